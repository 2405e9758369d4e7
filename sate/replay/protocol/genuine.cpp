// Where an agent cannot check a part of a message, a search is free to put anything there. A reader expects
// what the honest sender wrote, such as the ticket that a Kerberos client only passes on. So each made-up
// part is tried against the part in the same position of an earlier message, and is replaced if the attack
// still replays.
#include <algorithm>

#include "sate/lists.hpp"
#include "sate/replay/protocol/replay.hpp"

namespace sate {
namespace {

// How a received message lines up with a sent one.
struct Alignment {
  // It is the same message but for the made-up parts, or the two share a ciphertext or a hash.
  bool is_close() const { return shares_compound || (!differs && shares_atom); }

  void walk_both(TermId received, TermId sent) {
    const std::span<const TermId> parts = terms.args(received);
    if (received == sent && terms.op(sent) != Op::pair) {
      (parts.empty() ? shares_atom : shares_compound) = true;
    } else if (received != sent && contains(made_up, received)) {
      replacements.push_back({received, sent});
    } else if (parts.empty() || terms.head(received) != terms.head(sent) ||
               parts.size() != terms.args(sent).size()) {
      differs = true;
    } else {
      for (std::size_t position = 0; position < parts.size(); ++position)
        walk_both(parts[position], terms.arg(sent, position));
    }
  }

  const Terms& terms;
  const std::vector<TermId>& made_up;
  std::vector<Comparison> replacements;
  bool shares_atom = false;
  bool shares_compound = false;
  bool differs = false;
};

// A filling is a value that the intruder has made up. The agents that the intruder chooses are its constants
// too, but they do not count.
bool has_filling(const Terms& terms, TermId value) {
  return has_subterm(terms, value, [&](TermId part) {
    return terms.origin(part) == Origin::intruder && terms.type(part) != type::agent;
  });
}

// A value of the intruder's making is replaced wherever it occurs.
Run replaced_everywhere(Algebra& algebra, Run run, Comparison replacement) {
  IdMap<TermId, TermId> done{{replacement.left, replacement.right}};
  const auto rewrite = [&](Substitution& values) {
    Substitution changed;
    for (const auto& [variable, value] : values)
      changed.bind(variable, with_replacements(algebra.terms(), algebra.normal(value), done));
    values = std::move(changed);
  };
  for (Firing& firing : run.firings) rewrite(firing.values);
  if (run.violation) rewrite(run.violation->values);
  return run;
}

// Any other value, such as an older ticket, has its own uses. It is replaced only where the instance receives
// it, and in the states that the instance has from then on.
Run replaced_in_instance(Protocol& protocol, Algebra& algebra, Run run, std::size_t step,
                         Comparison replacement) {
  const Terms& terms = protocol.terms;
  const std::size_t instance = run.firings[step].instance;
  TermId state = no_term;
  for (Firing& firing : std::span(run.firings).subspan(step)) {
    if (firing.instance != instance) continue;
    const Transition& transition = transition_of(protocol, firing);
    Substitution changed;
    for (auto [variable, value] : firing.values) {
      const std::size_t slot = position_of(terms.args(transition.before), variable);
      const bool is_held = slot < terms.args(transition.before).size();
      if (state == no_term && !is_held && algebra.normal(value) == replacement.left)
        value = replacement.right;
      changed.bind(variable, state != no_term && is_held ? terms.arg(state, slot) : value);
    }
    firing.values = std::move(changed);
    state = firing.values.apply(protocol.terms, transition.after);
  }
  return run;
}

// The replacements that are worth a trial for one firing, those from the latest messages first.
std::vector<Comparison> replacements_for(Protocol& protocol, Algebra& algebra, const Run& run,
                                         std::size_t step) {
  const Terms& terms = protocol.terms;
  const Firing& firing = run.firings[step];
  const Transition& transition = transition_of(protocol, firing);
  std::vector<TermId> made_up;
  for (const TermId variable : variables_of(terms, transition.guard.known))
    if (const TermId value = algebra.value(variable, firing.values);
        !occurs(terms, variable, transition.before) &&
        (has_filling(terms, value) || !terms.args(value).empty()))
      made_up.push_back(value);
  std::vector<Comparison> found;
  for (std::size_t earlier = step; earlier-- > 0 && !made_up.empty();)
    for (const TermId sent : transition_of(protocol, run.firings[earlier]).sends)
      for (const TermId received : transition.guard.known) {
        const TermId delivered = algebra.value(received, firing.values);
        const TermId original = algebra.value(sent, run.firings[earlier].values);
        if (delivered == original) return {};
        Alignment alignment{terms, made_up};
        alignment.walk_both(delivered, original);
        if (alignment.is_close()) append_all(found, alignment.replacements);
      }
  return found;
}

}  // namespace

Run with_genuine_parts(Protocol& protocol, Run attack, const Options& options, const Budget& budget) {
  constexpr std::size_t most_trials = 200;
  Algebra algebra(protocol.terms, options.untyped);
  const Execution start(protocol, algebra, options, budget);
  std::size_t trials = 0;
  for (std::size_t step = 0; step < attack.firings.size(); ++step) {
    std::vector<TermId> replaced;
    for (const Comparison replacement : replacements_for(protocol, algebra, attack, step)) {
      if (contains(replaced, replacement.left) || ++trials > most_trials) continue;
      Run changed = has_filling(protocol.terms, replacement.left)
                        ? replaced_everywhere(algebra, attack, replacement)
                        : replaced_in_instance(protocol, algebra, attack, step, replacement);
      if (Execution(start).replay(changed)) continue;
      attack = std::move(changed);
      replaced.push_back(replacement.left);
    }
  }
  return attack;
}

}  // namespace sate
