// The run is a solution of the causal formula over a passive network, for the instances of one session. It is
// made as long as it can be, greedily.
#include "engine/causal/honest.hpp"

#include <algorithm>

namespace sate::causal {
namespace {

// The instances of the first session without the intruder, and one of each role that it lacks.
std::vector<InstanceClass> one_session(const Protocol& protocol) {
  IdSet<unsigned> with_intruder;
  for (const Instance& instance : protocol.instances)
    if (contains(protocol.terms.args(instance.state), intruder_name)) with_intruder.insert(instance.session);
  std::vector<std::uint32_t> order(protocol.instances.size());
  for (std::uint32_t instance = 0; instance < order.size(); ++instance) order[instance] = instance;
  std::ranges::stable_partition(
      order, [&](std::uint32_t one) { return !with_intruder.contains(protocol.instances[one].session); });
  constexpr std::size_t most_of_a_role = 3;
  std::vector<InstanceClass> chosen;
  std::vector<std::size_t> count(protocol.roles.size());
  for (const std::uint32_t number : order) {
    const Instance& instance = protocol.instances[number];
    const bool in_first = instance.session == protocol.instances[order[0]].session;
    if (count[instance.role] >= (in_first ? most_of_a_role : 1)) continue;
    ++count[instance.role];
    chosen.push_back({number});
  }
  return chosen;
}

// Untyped, long messages fit each other in very many ways. The run that the author meant is then looked for
// among the well-typed ones.
std::unique_ptr<CausalSearch> passive_search(CheckContext& context, std::vector<InstanceClass> classes) {
  constexpr std::size_t most_comparisons = 20'000;
  const Network network = context.protocol.source_replay ? Network::prompting : Network::passive;
  Scope scope{std::move(classes), context.loops, network};
  if (context.options.untyped) scope.limits.comparisons = most_comparisons;
  try {
    return make_search<CausalSearch>(context, scope);
  } catch (const TooManyEquations&) {
    return make_search<CausalSearch>(context, {scope.classes, scope.loops, network, /*is_typed=*/true});
  }
}

// The events after which an instance of the role has nothing left to do.
std::vector<EventId> endings(const CheckContext& context, const Scenario& scenario, std::size_t role) {
  std::vector<EventId> events;
  for (const Edge& edge : scenario.edges) {
    const Location& location = scenario.locations[edge.to];
    if (location.out.empty() && !location.at_bound &&
        context.protocol.instances[location.instance].role == role)
      add_once(events, edge.event);
  }
  return events;
}

}  // namespace

// Asks for every transition and every goal event at once. If that is not possible, it adds them one after the
// other, in the order of the source, and keeps those that can be had.
HonestRun::HonestRun(CheckContext& context, const std::vector<InstanceClass>& classes, Coverage& coverage,
                     Effort effort)
    : context_(context),
      classes_(classes),
      effort_(effort),
      search_(passive_search(context, one_session(context.protocol))) {
  CausalFormula& formula = search_->formula();
  std::vector<std::vector<EventId>> wanted_events;
  for (std::size_t role = 0; role < coverage.transitions.size(); ++role)
    for (std::size_t transition = 0; transition < coverage.transitions[role].size(); ++transition)
      wanted_events.push_back(search_->iterations(role, transition));
  for (std::size_t goal = 0; goal < coverage.goals.size(); ++goal)
    if (context_.selected[goal]) wanted_events.push_back(search_->queries(Event::Kind::exercise, goal));
  std::erase(wanted_events, std::vector<EventId>{});
  const std::vector<NodeId> targets =
      mapped(wanted_events, [&](const std::vector<EventId>& events) { return formula.any_event(events); });

  const auto is_possible = [&](const std::vector<NodeId>& wanted) {
    Reply reply = search_->find(formula.all_of(wanted), effort_);
    if (reply.answer != Answer::satisfiable) return false;
    solution_ = std::move(reply.solution);
    coverage.note(context_, *search_, solution_);
    return true;
  };
  if (targets.empty() || is_possible(targets)) return;
  std::vector<NodeId> kept;
  for (std::size_t next = 0; next < wanted_events.size(); ++next) {
    kept.push_back(targets[next]);
    const bool in_run = std::ranges::any_of(wanted_events[next],
                                            [&](EventId event) { return contains(solution_.events, event); });
    if (!in_run && !is_possible(kept)) kept.pop_back();
  }
}

std::vector<std::size_t> HonestRun::roles_needing_intruder(const Coverage& coverage) {
  std::vector<std::size_t> found;
  // An auxiliary role stands for an equation, which even an honest run needs the intruder to apply.
  if (std::ranges::any_of(context_.protocol.roles, is_auxiliary)) return found;
  std::unique_ptr<CausalSearch> wider;
  const auto never_finishes = [&](CausalSearch& search, std::size_t role) {
    const NodeId target = search.formula().any_event(endings(context_, search.scenario(), role));
    return search.analysis().theory.untyped == context_.options.untyped &&
           search.find(target, effort_).answer == Answer::unsatisfiable;
  };
  for (std::size_t role = 0; role < coverage.transitions.size(); ++role) {
    const std::vector<EventId> ends = endings(context_, search_->scenario(), role);
    const auto live = std::ranges::find_if(ends, [&](EventId event) {
      return coverage.transitions[role][search_->scenario().events[event].rule] == Seen::happens;
    });
    const auto in_run = [&](EventId event) { return contains(solution_.events, event); };
    if (live == ends.end() || std::ranges::any_of(ends, in_run) || !never_finishes(*search_, role)) continue;
    if (!wider) wider = passive_search(context_, first_of_each(classes_));
    if (never_finishes(*wider, role)) found.push_back(role);
  }
  return found;
}

}  // namespace sate::causal
