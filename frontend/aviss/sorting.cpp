// Infers sorts for the rules of an IF file.
//
// Each place in a fact has a sort that holds every term that can stand there. A variable takes the sort of a
// place where a premise has it. Then everything that a rule adds is declared to be of the sort of its place,
// so by induction no run leaves the sorts. With message sorts, each shape of message gets a sort of its own,
// such as crypt(pk,pair_1); without them every message operator applies to all messages.
#include <algorithm>
#include <map>
#include <set>

#include "frontend/aviss/choices.hpp"
#include "frontend/aviss/translation.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/logic/sorts.hpp"

namespace sate::aviss {
namespace {

class SortInference {
 public:
  SortInference(const FormatSymbols& words, SortChoices choices)
      : words_(words), terms_(words.terms), choices_(choices) {
    describe("w", {"wstep", "agent", "agent", "knw", "knw", "bool", "session"});
    describe("wk", {"wstep", "agent", "agent", "knw_el", "acq_index", "bool", "session"});
    describe("inknw", {"agent", "inknw_el", "in_index", "session"});
    describe("m", {"mstep", "agent", "agent", "agent", "msg", "session"});
    for (const char* fact : {"secret", "give"}) describe(fact, {"knw_el", "fsecrecy"});
    for (const char* fact : {"witness", "request"}) describe(fact, {"agent", "agent", "knw_el", "knw_el"});
    describe("mr", {"user"});
    describe("nonce", {"nonce_value"});
    describe("pk", {"public_key"});
    describe("sk", {"symmetric_key"});
    describe("fu", {"fu_symbol"});
    include(element_, atom_);
    include(element_, sort("inknw_el"));
    for (unsigned turn = 0; turn <= choices.loops; ++turn) {
      include(session_, counter(turn));
      if (turn < choices.loops) include(run_, counter(turn));
      if (turn > 0) declare(words_.s, {counter(turn - 1)}, counter(turn));
    }
  }

  void add_facts(const std::vector<TermId>& facts) {
    for (const TermId fact : facts) add_fact(fact);
  }

  VariableSorts add_rule(const Rule& rule, const IntruderChoices& free) {
    assign_variables(rule.pre, rule.add);
    for (const Formula& bound : rule.condition.parts)
      if (terms_.is_variable(bound.left) && variables_[bound.left] == session_) variables_[bound.left] = run_;
    if (choices_.message_sorts && !choices_.typed) restrict_choices(rule, free);
    add_facts(rule.add);
    if (!rule.role.empty()) add_facts(rule.pre);
    VariableSorts sorts;
    for (const auto& [variable, inferred] : variables_) sorts[variable] = {inferred};
    return sorts;
  }

  void add_goal_fact(TermId fact) {
    assign_variables({fact}, {});
    add_fact(fact);
  }

  Sorting result;

 private:
  Symbol sort(std::string_view name) { return terms_.symbol(name); }
  Symbol counter(unsigned turn) { return sort(formatted("turn_{}", turn + 1)); }

  void describe(std::string_view name, std::initializer_list<std::string_view> sorts) {
    for (const std::string_view inner : sorts)
      fields_[key_of(terms_.symbol(name), sorts.size())].push_back(sort(inner));
  }

  void include(Symbol upper, Symbol lower) {
    if (upper != lower && inclusions_.insert(key_of(upper, lower)).second)
      result.signature.super_sorts.push_back({upper, lower});
  }

  void declare(Symbol name, const std::vector<Symbol>& arguments, Symbol target) {
    if (declared_.emplace(name, target, arguments).second)
      result.signature.constants.push_back({name, arguments, target});
  }

  // The sort that holds every proper part of a term of sort `place`, wrappers and list tails aside.
  Symbol inside(Symbol place) const {
    if (place == session_ || place == run_ || place == secrecy_) return session_;
    return place == name_part_ || name_sorts_.contains(place) ? name_part_ : element_;
  }

  // Agents and the like have parts only in odd files, and then they are declared as parts of messages.
  bool may_be_compound(Symbol place) const {
    return place == element_ || place == message_ || inside(place) != element_;
  }

  Symbol place_of(TermId term, std::size_t position, Symbol place) const {
    if (place == fluent_ || words_.is_wrapper(term))
      if (const auto known = fields_.find(key_of(terms_.head(term), terms_.args(term).size()));
          known != fields_.end())
        return known->second[position];
    return place == list_ && position == 1 ? list_ : inside(place);
  }

  // Any place would do, so a narrow one is preferred.
  void assign(TermId term, Symbol place, IdMap<TermId, Symbol>& found) const {
    if (terms_.is_ground(term)) return;
    if (terms_.is_variable(term) && (!found.contains(term) || found[term] == element_)) found[term] = place;
    for (std::size_t i = 0; i < terms_.args(term).size(); ++i)
      assign(terms_.arg(term, i), place_of(term, i, place), found);
  }

  void assign_variables(const std::vector<TermId>& premises, const std::vector<TermId>& added) {
    variables_.clear();
    shapes_.clear();
    for (const TermId fact : premises) assign(fact, fluent_, variables_);
    IdMap<TermId, Symbol> unbound;
    for (const TermId fact : added) assign(fact, fluent_, unbound);
    variables_.insert(unbound.begin(), unbound.end());
  }

  void restrict_choices(const Rule& rule, const IntruderChoices& free) {
    for (const auto& [variable, is_opaque] : free.of(rule)) {
      if (variables_[variable] != element_) continue;
      variables_[variable] = atom_;
      if (is_opaque && free.filler() != no_term) variables_[variable] = singleton(free.filler());
      result.restricts_choices = true;
    }
  }

  // A sort with just this ground term.
  Symbol singleton(TermId term) {
    return shape_named(term, mapped(terms_.args(term), [&](TermId part) { return singleton(part); }));
  }

  Symbol shape_named(TermId term, const std::vector<Symbol>& arguments) {
    const auto [entry, is_new] = named_shapes_.try_emplace({terms_.head(term), arguments});
    if (is_new) {
      const std::string_view name = words_.is(term, words_.c, 2) ? "pair" : terms_.name(term);
      entry->second =
          sort(arguments.empty() ? formatted("id_{}", name) : formatted("{}_{}", name, ++shape_count_));
      declare(terms_.head(term), arguments, entry->second);
    }
    return entry->second;
  }

  // c(Na,time(...)) or c(ni,ni), which an untyped file may write without a wrapper.
  bool is_fresh_name(TermId term) const {
    return words_.is(term, words_.c, 2) && terms_.op(terms_.arg(term, 0)) == Op::constant &&
           (terms_.arg(term, 0) == terms_.arg(term, 1) || terms_.name(terms_.arg(term, 1)) == "time");
  }

  // A sort that holds every instance of `term`. All its proper parts are in `parts`.
  Symbol shape(TermId term, Symbol parts) {
    if (terms_.is_variable(term)) {
      if (may_be_compound(variables_[term])) include(parts, inside(variables_[term]));
      if (variables_[term] == list_) include(parts, list_);
      return variables_[term];
    }
    if (const auto known = shapes_.find(key_of(term, parts)); known != shapes_.end()) return known->second;
    const Symbol found = words_.is_wrapper(term) ? atom_shape(term) : compound_shape(term, parts);
    return shapes_[key_of(term, parts)] = found;
  }

  Symbol atom_shape(TermId term) {
    const Symbol value = place_of(term, 0, element_);
    add(terms_.arg(term, 0), value);
    declare(terms_.head(term), {value}, terms_.head(term));
    include(atom_, terms_.head(term));
    return terms_.head(term);
  }

  Symbol compound_shape(TermId term, Symbol parts) {
    std::vector<Symbol> arguments;
    for (const TermId argument : terms_.args(term)) {
      arguments.push_back(shape(argument, parts));
      include(parts, arguments.back());
    }
    const bool is_atom =
        parts == element_ && (arguments.empty() || is_fresh_name(term) ||
                              (words_.is(term, words_.primed, 1) && arguments[0] == words_.pk));
    if (parts == element_ && !is_atom && !choices_.message_sorts) {
      declare(terms_.head(term), std::vector(arguments.size(), element_), message_);
      include(element_, message_);
      return message_;
    }
    const Symbol found = shape_named(term, arguments);
    if (is_atom) include(atom_, found);
    return found;
  }

  void add_counter(TermId term) {
    if (words_.is(term, words_.s, 1)) {
      const TermId inner = terms_.arg(term, 0);
      add_counter(inner);
      const bool is_counted = terms_.is_variable(inner)
                                  ? variables_[inner] == run_
                                  : terms_.is_ground(term) && terms_.depth(term) <= choices_.loops;
      if (!is_counted) declare(words_.s, {session_}, session_);
    } else if (terms_.op(term) == Op::constant) {
      declare(terms_.head(term), {}, counter(0));
    } else if (!terms_.is_variable(term) || (variables_[term] != run_ && variables_[term] != session_)) {
      include(counter(0), shape(term, session_));
    }
  }

  // Makes every instance of `term` a term of the sort `place`.
  void add(TermId term, Symbol place) {
    if (place == session_) return add_counter(term);
    const bool is_list = place == list_ && words_.is(term, words_.c, 2);
    if (is_list || (place == secrecy_ && words_.is(term, words_.f, 1))) {
      std::vector<Symbol> places;
      for (const TermId argument : terms_.args(term)) {
        places.push_back(place_of(term, places.size(), place));
        add(argument, places.back());
      }
      declare(terms_.head(term), places, place);
    } else if (terms_.op(term) == Op::constant && place != element_ && place != message_) {
      declare(terms_.head(term), {}, place);
    } else {
      include(place, shape(term, inside(place)));
    }
  }

  // With message sorts, the messages of each step have a sort of their own.
  void add_fact(TermId fact) {
    std::vector<Symbol> places;
    for (std::size_t i = 0; i < terms_.args(fact).size(); ++i) places.push_back(place_of(fact, i, fluent_));
    if (choices_.message_sorts && words_.is_message(fact) &&
        terms_.op(terms_.arg(fact, m_field::step)) == Op::constant)
      for (const std::size_t field : {m_field::step, m_field::body}) {
        const Symbol general = places[field];
        places[field] =
            sort(formatted("{}_of_{}", terms_.name(general), terms_.name(terms_.arg(fact, m_field::step))));
        include(general, places[field]);
      }
    for (std::size_t i = 0; i < places.size(); ++i) add(terms_.arg(fact, i), places[i]);
    declare(terms_.head(fact), places, fluent_);
  }

  const FormatSymbols& words_;
  Terms& terms_;
  SortChoices choices_;
  const Symbol fluent_ = sort("fluent"), element_ = sort("knw_el"), list_ = sort("knw"),
               message_ = sort("msg"), atom_ = sort("atom");
  const Symbol session_ = sort("session"), run_ = sort("running_session"), secrecy_ = sort("fsecrecy"),
               name_part_ = sort("name_part");
  const std::set<Symbol> name_sorts_{sort("user"), sort("nonce_value"), sort("public_key"),
                                     sort("symmetric_key"), sort("fu_symbol")};
  IdMap<std::uint64_t, std::vector<Symbol>> fields_;  // the places of facts and wrappers, by name and arity
  IdSet<std::uint64_t> inclusions_;
  std::set<std::tuple<Symbol, Symbol, std::vector<Symbol>>> declared_;
  std::map<std::pair<Symbol, std::vector<Symbol>>, Symbol> named_shapes_;
  unsigned shape_count_ = 0;
  IdMap<TermId, Symbol> variables_;      // of the rule at hand
  IdMap<std::uint64_t, Symbol> shapes_;  // of its terms
};

// Declares the actions of the rules whose premises can come about.
std::vector<bool> declare_actions(const std::vector<Rule>& rules, const std::vector<VariableSorts>& variables,
                                  const Terms& terms, Sorts& sorts, SortDeclarations& signature) {
  std::vector<bool> fitting;
  for (const Rule& rule : rules) {
    const VariableSorts& declared = variables[fitting.size()];
    fitting.push_back(std::ranges::all_of(
        rule.pre, [&](TermId fact) { return sorts.may_have(fact, sorts.fluent(), declared); }));
    if (!fitting.back()) continue;
    const auto sort_of = [&](TermId variable) { return declared.at(variable).front(); };
    signature.constants.push_back(
        {terms.head(rule.action), mapped(terms.args(rule.action), sort_of), sorts.action()});
  }
  return fitting;
}

}  // namespace

Sorting infer_sorts(const RuleSystem& system, const FormatSymbols& words, SortChoices choices,
                    const Budget& budget) {
  SortInference inference(words, choices);
  Sorting& result = inference.result;
  const IntruderChoices free(system, words);
  const auto add_rule = [&](const Rule& rule) {
    budget.poll();
    return inference.add_rule(rule, free);
  };
  inference.add_facts(system.initial);
  const std::vector<VariableSorts> of_rules = mapped(system.rules, add_rule);
  const std::vector<VariableSorts> of_simplifications = mapped(system.simplifications, add_rule);
  Sorts sorts(words.terms, result.signature, budget);
  for (const ProblemGoal& goal : system.goals)
    for (const Formula& fact : goal.formula.parts)
      if (!sorts.may_have(fact.left, sorts.fluent(), {})) inference.add_goal_fact(fact.left);
  result.fitting_rules = declare_actions(system.rules, of_rules, words.terms, sorts, result.signature);
  result.fitting_simplifications =
      declare_actions(system.simplifications, of_simplifications, words.terms, sorts, result.signature);
  return std::move(result);
}

}  // namespace sate::aviss
