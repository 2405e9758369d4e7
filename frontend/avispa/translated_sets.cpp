#include "frontend/avispa/translated_sets.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/hash.hpp"

namespace sate::avispa {
namespace {

// Whether the slot is called `prefix` and a number, and holds a set that the rule leaves in it.
bool keeps_set_named(const Terms& terms, const Transition& transition, std::size_t slot,
                     std::string_view prefix) {
  const TermId set = terms.arg(transition.before, slot);
  const std::string_view name = terms.name(set);
  return terms.is_variable(set) && is_set_type(terms, terms.type(set)) && name.starts_with(prefix) &&
         name.size() > prefix.size() && std::ranges::all_of(name.substr(prefix.size()), is_digit) &&
         terms.arg(transition.after, slot) == set;
}

bool fills_literal(const Terms& terms, const Transition& transition, std::size_t slot) {
  if (!keeps_set_named(terms, transition, slot, "Dummy_Set_")) return false;
  bool tested = false;
  for_each_guard_term(transition.guard, [&](TermId term) {
    tested = tested || occurs(terms, terms.arg(transition.before, slot), term);
  });
  return !tested;
}

bool passes_literal_on(const Terms& terms, const Transition& transition, std::size_t slot) {
  if (!keeps_set_named(terms, transition, slot, "Set_")) return false;
  const TermId set = terms.arg(transition.before, slot);
  bool used = std::ranges::count(terms.args(transition.after), set) != 1;
  for_each_rule_term(transition, [&](TermId term) { used = used || occurs(terms, set, term); });
  return !used;
}

// Calls `rewrite` on the messages that the rule sends, and on what it stores in any slot but `own`.
template <class Rewrite>
void rewrite_uses(Terms& terms, Transition& transition, std::size_t own, Rewrite rewrite) {
  for (TermId& message : transition.sends) message = rewrite(message);
  std::size_t slot = 0;
  transition.after = map_arguments(terms, transition.after,
                                   [&](TermId value) { return slot++ == own ? value : rewrite(value); });
}

// A literal that is assigned to a variable of a set type is a set, even if that variable is then sent.
bool is_message(const Terms& terms, TermReader& reader, const Transition& transition, std::size_t own) {
  const TermId set = terms.arg(transition.before, own);
  bool found = std::ranges::any_of(transition.sends, [&](TermId sent) { return occurs(terms, set, sent); });
  for (std::size_t slot = 0; slot < terms.args(transition.after).size(); ++slot) {
    if (slot == own || !occurs(terms, set, terms.arg(transition.after, slot))) continue;
    if (is_set_type(terms, reader.slot_type(transition.after, slot))) return false;
    found = true;
  }
  return found;
}

void renew(Terms& terms, Transition& transition, std::size_t slot) {
  const TermId set = terms.arg(transition.before, slot);
  const std::string_view name = terms.name(set).substr(old_value_prefix.size());
  Substitution renewed;
  renewed.bind(set, transition.fresh.emplace_back(terms.variable(formatted("{}'", name), terms.type(set))));
  rewrite_uses(terms, transition, slot, [&](TermId term) { return renewed.apply(terms, term); });
  for (TermId& fact : transition.adds) fact = renewed.apply(terms, fact);
}

// The constants that occur more than once in the initial state.
IdSet<TermId> shared_constants(const Protocol& protocol) {
  IdSet<TermId> seen;
  IdSet<TermId> shared;
  const auto count = [&](TermId term) {
    for_each_subterm(protocol.terms, term, [&](TermId part) {
      if (protocol.terms.op(part) == Op::constant && !seen.insert(part).second) shared.insert(part);
    });
  };
  for (const Instance& instance : protocol.instances) count(instance.state);
  std::ranges::for_each(protocol.knowledge, count);
  std::ranges::for_each(protocol.facts, count);
  return shared;
}

}  // namespace

void spell_out_sent_sets(Terms& terms, DiagnosticLog& log, TermReader& reader, Transition& transition,
                         std::string_view where) {
  // A literal comes after those inside it, which are part of the message only once it is spelt out.
  for (std::size_t slot = terms.args(transition.before).size(); slot-- > 0;) {
    if (!fills_literal(terms, transition, slot) || !is_message(terms, reader, transition, slot)) continue;
    const TermId set = terms.arg(transition.before, slot);
    std::vector<TermId> parts{set};
    for (const TermId fact : transition.adds)
      if (terms.head(fact) == sym::contains && terms.arg(fact, 1) == set) parts.push_back(terms.arg(fact, 0));
    Substitution spelt;
    spelt.bind(set, reader.limited(concatenate(terms, parts), where));
    const auto spell = [&](TermId term) { return reader.limited(spelt.apply(terms, term), where); };
    rewrite_uses(terms, transition, slot, spell);
    for (TermId& fact : transition.adds)
      if (terms.head(fact) != sym::contains || terms.arg(fact, 1) != set) fact = spell(fact);
    log.warn(where, "set-as-message",
             "a message of this rule holds a new set, which equals no other message and which the "
             "intruder cannot build",
             "in the HLPSL file, concatenate with dots, as in A.B, or encrypt, as in {A.B}_K");
  }
}

// A variable of the model's own may be called Set_1 too. It is left alone if anything else can see its set.
void renew_set_literals(Protocol& protocol, Budget& budget) {
  Terms& terms = protocol.terms;
  const IdSet<TermId> shared = shared_constants(protocol);
  for (std::size_t role = 0; role < protocol.roles.size(); ++role) {
    std::vector<Transition>& transitions = protocol.roles[role].transitions;
    for (std::size_t slot = 0; slot < protocol.roles[role].slots.size(); ++slot) {
      budget.poll();
      const auto has_literal = [&](const Transition& transition) {
        return fills_literal(terms, transition, slot) || passes_literal_on(terms, transition, slot);
      };
      const auto shares_set = [&](const Instance& instance) {
        return instance.role == role && shared.contains(terms.arg(instance.state, slot));
      };
      if (!std::ranges::all_of(transitions, has_literal) ||
          std::ranges::any_of(protocol.instances, shares_set))
        continue;
      for (Transition& transition : transitions)
        if (fills_literal(terms, transition, slot)) renew(terms, transition, slot);
    }
  }
}

}  // namespace sate::avispa
