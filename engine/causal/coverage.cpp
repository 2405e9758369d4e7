// Each thing that is not yet known to happen is one query to the solver. A solution settles all the events in
// it, so few queries are needed.
#include "engine/causal/coverage.hpp"

#include <algorithm>

#include "engine/prover/prover.hpp"
#include "sate/format.hpp"

namespace sate::causal {

Coverage::Coverage(const Protocol& protocol) {
  for (const Role& role : protocol.roles)
    transitions.emplace_back(role.transitions.size(), is_auxiliary(role) ? Seen::happens : Seen::unknown);
  for (const Goal& goal : protocol.goals)
    goals.push_back(goal.kind == Goal::Kind::other ? Seen::happens : Seen::unknown);
}

void Coverage::note(const CheckContext& context, const ScopeSearch& search, const Solution& solution) {
  for (const EventId id : solution.events) {
    const Event& event = search.scenario().events[id];
    if (event.kind != Event::Kind::step) {
      goals[event.owner] = Seen::happens;
      continue;
    }
    // The user has written one step, and it is enough that it can be taken in some way.
    const std::size_t role = context.protocol.instances[event.owner].role;
    for (std::size_t other = 0; other < transitions[role].size(); ++other)
      if (are_alternatives(context.protocol.roles[role], event.rule, other))
        transitions[role][other] = Seen::happens;
  }
}

bool Coverage::is_settled(const CheckContext& context) const {
  for (std::size_t goal = 0; goal < goals.size(); ++goal)
    if (context.selected[goal] && goals[goal] == Seen::unknown) return false;
  return std::ranges::none_of(transitions,
                              [](const std::vector<Seen>& role) { return contains(role, Seen::unknown); });
}

void Coverage::explore(CheckContext& context, ScopeSearch& search, Effort effort, bool is_whole) {
  constexpr unsigned most_in_vain = 8;  // after so many searches, one proof may spare the rest
  unsigned in_vain = 0;
  const auto ask = [&](Seen& seen, std::vector<EventId> events) {
    const Reply reply = search.find({.events = std::move(events)}, effort);
    if (reply.answer == Answer::satisfiable) return note(context, search, reply.solution);
    if (reply.answer == Answer::unknown) effort /= 2;  // so all the hard ones together take twice the effort
    if (reply.answer == Answer::unsatisfiable && is_whole && !search.has_met_doubt()) {
      seen = Seen::never_happens;
      for (const std::string& caveat : search.caveats()) add_once(caveats, caveat);
    }
    if (++in_vain == most_in_vain) rule_out_by_proof(context);
  };
  // The last transitions first: a run that reaches one shows those before it.
  for (std::size_t role = 0; role < transitions.size(); ++role)
    for (std::size_t transition = transitions[role].size(); transition-- > 0;)
      if (transitions[role][transition] == Seen::unknown)
        ask(transitions[role][transition], search.iterations(role, transition));
  for (std::size_t goal = 0; goal < goals.size(); ++goal)
    if (context.selected[goal] && goals[goal] == Seen::unknown)
      ask(goals[goal], search.queries(Event::Kind::exercise, goal));
}

// Each transition in question gets a fact of its own to add, and a goal that this fact breaks. Each goal in
// question is replaced by one that its premise breaks.
void Coverage::rule_out_by_proof(const CheckContext& context) {
  if (std::exchange(has_asked_prover_, true) || !context.options.uses(Reduction::prover)) return;
  Protocol marked = context.protocol;
  marked.goals.clear();
  std::vector<Seen*> asked;
  std::vector<std::size_t> numbers;
  for (std::size_t role = 0; role < transitions.size(); ++role)
    for (std::size_t transition = 0; transition < transitions[role].size(); ++transition) {
      if (transitions[role][transition] != Seen::unknown) continue;
      const Symbol fired = marked.terms.symbol(formatted("fired#{}", numbers.emplace_back(asked.size())));
      const TermId mark = marked.terms.make(fired, {intruder_name});
      marked.roles[role].transitions[transition].adds.push_back(mark);
      marked.goals.push_back({.attacks = {{.guard = {.present = {mark}}}}});
      asked.push_back(&transitions[role][transition]);
    }
  for (std::size_t goal = 0; goal < goals.size(); ++goal) {
    if (!context.selected[goal] || goals[goal] != Seen::unknown) continue;
    const std::optional<Guard> premise = premise_of(marked.terms, context.protocol.goals[goal]);
    if (!premise) continue;
    numbers.push_back(asked.size());
    marked.goals.push_back({.attacks = {{.guard = *premise}}});
    asked.push_back(&goals[goal]);
  }
  if (asked.empty()) return;
  const std::vector<ProofAttempt> attempts =
      prove(marked, numbers, context.options, default_proof_effort, context.budget);
  for (const std::size_t number : numbers)
    if (attempts[number].outcome == ProofAttempt::Outcome::proved) *asked[number] = Seen::never_happens;
}

bool Coverage::has_dead() const {
  return contains(goals, Seen::never_happens) ||
         std::ranges::any_of(
             transitions, [](const std::vector<Seen>& role) { return contains(role, Seen::never_happens); });
}

void Coverage::reconsider(CheckContext& context, CausalSearch& search) {
  Coverage again(context.protocol);
  again.has_asked_prover_ = true;
  again.explore(context, search, short_cut_effort, false);
  const auto merge = [](std::vector<Seen>& ours, const std::vector<Seen>& theirs) {
    for (std::size_t item = 0; item < ours.size(); ++item)
      if (theirs[item] == Seen::happens) ours[item] = Seen::happens;
  };
  merge(goals, again.goals);
  for (std::size_t role = 0; role < transitions.size(); ++role)
    merge(transitions[role], again.transitions[role]);
}

std::vector<Diagnostic> repeated_requests(const CheckContext& context, ScopeSearch& search) {
  constexpr Effort effort = 1'000;
  std::vector<Diagnostic> warnings;
  for (std::size_t goal = 0; goal < context.protocol.goals.size(); ++goal) {
    if (!context.selected[goal]) continue;
    const Target twice{.events = search.queries(Event::Kind::repetition, goal)};
    if (search.find(twice, effort).answer != Answer::satisfiable) continue;
    warnings.push_back(
        {context.protocol.goals[goal].place,
         "one role instance can make the same request twice, which " + context.protocol.goals[goal].name +
             " does not count as a replay",
         "if a message must not be accepted twice, this is an attack: add a challenge or a replay cache",
         "repeated-request"});
  }
  return warnings;
}

bool reaches_loop_bound(ScopeSearch& whole) {
  constexpr Effort effort = 400;  // when in doubt, the bound counts as reached
  const Scenario& scenario = whole.scenario();
  std::vector<LocationId> locations;
  for (LocationId id = 0; id < scenario.locations.size(); ++id) {
    const Location& location = scenario.locations[id];
    if (location.at_bound &&
        (location.in.empty() || scenario.is_original(scenario.edges[location.in[0]].event)))
      locations.push_back(id);
  }
  return !locations.empty() && whole.find({.locations = locations}, effort).answer != Answer::unsatisfiable;
}

}  // namespace sate::causal
