#include "frontend/avispa/translated_variables.hpp"

#include <algorithm>
#include <utility>

#include "sate/format.hpp"
#include "sate/hash.hpp"
#include "sate/lists.hpp"

namespace sate::avispa {
namespace {

std::vector<TermId> arguments_of(const Terms& terms, TermId fact) {
  return {terms.args(fact).begin(), terms.args(fact).end()};
}

}  // namespace

TranslatedVariables::TranslatedVariables(Terms& terms, DiagnosticLog& log, TermReader& reader,
                                         const Node& file)
    : terms_(terms), log_(log), reader_(reader) {
  // Version 2.0 has a shorter name for the dummy of hash_func.
  namer_ = [shorter = reader.is_declared("dummy_hash")](const std::string& usual) {
    return shorter && usual == "dummy_hash_func" ? "dummy_hash" : usual;
  };
  for (const Node& item : file.children)
    if (item.kind == Kind::transition)
      for (const Node& fact : item[2].children)
        if (fact.kind == Kind::call && fact[0].text.starts_with(state_prefix)) find_number_slots(fact);
}

// The instance's number. If the role has a variable SID of its own, hlpsl2if adds no last argument, and
// overwrites the first value of that variable with the number.

void TranslatedVariables::find_number_slots(const Node& state) {
  for (std::size_t position = 1; position < state.size(); ++position) {
    const bool changes = state[position].text == "Dummy_SID";
    if (!changes && state[position].text != "SID") continue;
    NumberSlots& found = number_slots_[state[0].text];
    add_once(found.slots, position - 1);
    found.is_own_variable = found.is_own_variable || changes || position + 1 != state.size();
  }
}

TranslatedVariables::NumberSlots* TranslatedVariables::own_number_slots(TermId state) {
  const auto found = number_slots_.find(terms_.name(state));
  return found != number_slots_.end() && found->second.is_own_variable ? &found->second : nullptr;
}

void TranslatedVariables::add_instance_number(Transition& transition) {
  const TermId number = terms_.variable("SID#", type::nat);
  for (TermId* state : {&transition.before, &transition.after}) {
    std::vector<TermId> slots = arguments_of(terms_, *state);
    slots.push_back(number);
    *state = terms_.make(terms_.head(*state), slots);
  }
  for (TermId& fact : transition.adds) {
    if (terms_.head(fact) != sym::request && terms_.head(fact) != sym::wrequest) continue;
    std::vector<TermId> arguments = arguments_of(terms_, fact);
    arguments.back() = number;
    fact = terms_.make(terms_.head(fact), arguments);
  }
}

TermId TranslatedVariables::initial_state(TermId written, std::string_view where) {
  std::vector<TermId> values = arguments_of(terms_, written);
  for (std::size_t slot = 0; slot < values.size(); ++slot)
    values[slot] = with_typed_dummies(terms_, values[slot], reader_.slot_type(written, slot), namer_);
  if (NumberSlots* own = own_number_slots(written)) {
    const auto slot = std::ranges::find_if(own->slots, [&](std::size_t candidate) {
      return candidate < values.size() && is_digit(terms_.name(values[candidate])[0]);
    });
    if (slot == own->slots.end()) return written;
    values.push_back(values[*slot]);
    values[*slot] = dummy_value(terms_, reader_.slot_type(written, *slot), namer_);
    log_.omit(log_.place(where), "runs with the first value of the variable SID are not searched");
    if (!std::exchange(own->reported, true))
      log_.warn(where, "lost-in-translation",
                "hlpsl2if wrote the instance's number over the first value of this role's variable SID, "
                "so that variable is read as unset",
                "check the HLPSL file, or rename SID there");
  }
  return terms_.make(terms_.head(written), values);
}

// Rules.

Substitution TranslatedVariables::mend_rule(Transition& transition, const Node& rule) {
  separate_old_values(transition, rule);
  report_functions(transition, rule[0].text);
  const std::vector<TermId> old_values = variables_of(terms_, {transition.before});
  std::vector<TermId> variables;
  for_each_term(transition, [&](TermId term) { terms_.collect_variables(term, variables); });
  Substitution retyped;
  for (const TermId variable : variables) {
    TermId type = type_in_role(transition, variable);
    if (contains(old_values, variable)) type = type_of_old_value(terms_, type, namer_);
    if (type != terms_.type(variable)) retyped.bind(variable, terms_.variable(terms_.name(variable), type));
  }
  for_each_term(transition, [&](TermId& term) { term = retyped.apply(terms_, term); });
  if (own_number_slots(transition.before) != nullptr) add_instance_number(transition);
  return retyped;
}

// A rule lists a name twice if the role has both X and Dummy_X, and X changes. The two can be told apart
// only in the state, where the old value of X is the one that the rule replaces.
void TranslatedVariables::separate_old_values(Transition& transition, const Node& rule) {
  std::unordered_set<std::string_view> listed;
  std::vector<TermId> before = arguments_of(terms_, transition.before);
  for (const Node& name : rule[1].children) {
    if (listed.insert(name.text).second) continue;
    for (std::size_t slot = 0; slot < before.size(); ++slot)
      if (terms_.is_variable(before[slot]) && terms_.name(before[slot]) == name.text &&
          name.text.starts_with(old_value_prefix) && terms_.arg(transition.after, slot) != before[slot])
        before[slot] =
            terms_.variable(formatted("{}#", name.text), reader_.slot_type(transition.before, slot));
    log_.omit(log_.place(name.text),
              formatted("runs in which the two values called {} differ may be lost", name.text));
    if (reported_.insert(name.text).second)
      log_.warn(name.text, "lost-in-translation",
                about("hlpsl2if gave the name of the variable '{}' to a value of its own as well, so "
                      "this rule may confuse the two",
                      name.text),
                "check the HLPSL file, or rename the variable there");
  }
  transition.before = terms_.make(terms_.head(transition.before), before);
}

// A name that the file declares with several types has, in this rule, the type of its slot in the state. An
// equation or an assignment can put a variable into the slots of others too; in doubt it takes any message.
TermId TranslatedVariables::type_in_role(const Transition& transition, TermId variable) {
  const std::string_view name = terms_.name(variable);
  const std::string_view plain =
      name.substr(name.starts_with(old_value_prefix) ? old_value_prefix.size() : 0);
  if (!reader_.has_several_types(name) && !reader_.has_several_types(plain)) return terms_.type(variable);
  const std::string old_name = formatted("{}{}", old_value_prefix, name);
  IdSet<TermId> held;
  IdSet<TermId> replaced;
  IdSet<TermId> stored;
  for (std::size_t slot = 0; slot < terms_.args(transition.before).size(); ++slot) {
    const TermId before = terms_.arg(transition.before, slot);
    const TermId after = terms_.arg(transition.after, slot);
    const TermId type = reader_.slot_type(transition.before, slot);
    if (before == variable) held.insert(type);
    if (terms_.stem(before) == old_name && after != before) replaced.insert(type);
    if (after == variable) stored.insert(type);
  }
  for (const IdSet<TermId>* types : {&held, &replaced, &stored})
    if (!types->empty()) return types->size() == 1 ? *types->begin() : type::message;
  return type::message;
}

// hlpsl2if leaves a variable of a function type out of the state and the declarations. On the right of a
// rule it is reported as unbound; on the left it would match any function in silence.
void TranslatedVariables::report_functions(const Transition& transition, std::string_view where) {
  for_each_guard_term(transition.guard, [&](TermId tested) {
    for_each_subterm(terms_, tested, [&](TermId part) {
      if (!terms_.is(part, sym::apply)) return;
      const TermId function = terms_.arg(part, 0);
      if (terms_.is_variable(function) && !reader_.is_declared(terms_.name(function)) &&
          !occurs(terms_, function, transition.before) && reported_.insert(terms_.name(function)).second)
        log_.warn(where, "lost-in-translation",
                  about("hlpsl2if left out the value of the function '{}', so any function matches it",
                        terms_.name(function)),
                  "check the HLPSL file, or declare the function there as hash_func");
    });
  });
}

}  // namespace sate::avispa
