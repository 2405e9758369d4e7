// The protocol is lowered to a Problem, and that is checked. Each attack is then lifted back to the protocol,
// shortened, and replayed again there.
#include "engine/steps/check_protocol.hpp"

#include "engine/result.hpp"
#include "engine/steps/check_problem.hpp"
#include "engine/steps/export.hpp"
#include "engine/trace/protocol_trace.hpp"
#include "sate/goal_choice.hpp"
#include "sate/host.hpp"
#include "sate/lists.hpp"
#include "sate/replay/protocol/source.hpp"
#include "symbolic/lowering/lower.hpp"

namespace sate {

Result lifted_attacks(Lowering& lowering, CheckedProblem checked, const Options& chosen) {
  const Budget unlimited;  // an attack that was found in time is not lost to the limit
  Protocol& protocol = lowering.protocol;
  const Options options = options_for(protocol, chosen);
  Result result = std::move(checked.result);
  const std::vector<GoalResult> entries = open_goals(protocol.goals);
  for (std::size_t position = 0; position < result.goals.size(); ++position) {
    GoalResult& goal = result.goals[position];
    // A Problem does not know these two things about a goal.
    if (const auto entry = std::ranges::find(entries, goal.name, &GoalResult::name); entry != entries.end()) {
      goal.asks_if_reachable = entry->asks_if_reachable;
      if (is_obstructed(*entry)) goal = *entry;
    }
    if (!checked.attacks[position]) continue;
    const VettedAttack attack =
        vetted(protocol, lift(lowering, checked.terms, *checked.attacks[position]), options);
    if (attack.rejection) {
      record_rejection(goal, *attack.rejection);
      goal.trace = {};
    } else {
      record_attack(goal, attack_trace(protocol, attack.run, options, unlimited), decided_by::steps);
    }
  }
  result.trace = {};  // it is that of the Problem
  result.length.reset();
  result.replayed = false;
  conclude(result, {.complete = result.exhaustive});
  return result;
}

Result check_by_steps(const Protocol& protocol, const Options& options, Budget& budget) {
  try {
    budget.enter("lowering");
    Lowering lowering = lower(protocol, options, budget);
    return lifted_attacks(lowering, find_attacks(lowering.problem, after_lowering(options), budget), options);
  } catch (const LimitReached& limit) {
    Result result = inconclusive(limit);
    result.goals = open_goals(protocol.goals);
    keep_where(result.goals, chosen_goals(protocol, options.goals));
    for (const GoalResult& goal : result.goals)
      budget.host().remove_certificate(options.certificate, goal.name);
    return result;
  }
}

Result decode_by_steps(const Protocol& protocol, const SatModel& model, const Options& options,
                       Budget& budget) {
  Lowering lowering = lower(protocol, options, budget);
  const Grounding grounding = ground(lowering.problem, after_lowering(options), budget);
  const std::vector<ActionId> actions = decode_actions(grounding.task, model, options, budget);
  return lifted_attacks(lowering, decode_attacks(grounding, actions, budget), options);
}

}  // namespace sate
