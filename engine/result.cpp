#include "engine/result.hpp"

#include <algorithm>

namespace sate {

void record_attack(GoalResult& goal, Trace attack) {
  if (goal.proved) throw InternalError(goal.name + " was proved, and yet it has an attack that replays");
  goal.verdict = Verdict::attack;
  goal.length = static_cast<unsigned>(attack.steps.size() - 1);
  goal.trace = std::move(attack);
}

void record_proof(Result& result, GoalResult& goal, std::string scope) {
  goal.verdict = Verdict::no_attack;
  goal.proved = true;
  result.proof_scope = std::move(scope);
}

void note_limit(Result& result, Stop stop, const std::string& reason) {
  if (stop == Stop::none) return;
  if (result.stop == Stop::none) result.caveats.push_back(reason);
  result.stop = stop;
}

Result inconclusive(const LimitReached& limit) { return {.stop = limit.why(), .caveats = {limit.what()}}; }

const GoalResult* conclude(Result& result, const SearchSummary& search) {
  const GoalResult* shown = nullptr;
  bool has_open_goal = false;
  bool lacks_proof = false;
  for (const GoalResult& goal : result.goals) {
    if (goal.verdict == Verdict::inconclusive) has_open_goal = true;
    if (goal.verdict == search.verdicts.unreached && !goal.proved) lacks_proof = search.needs_proofs;
    if (goal.verdict != search.verdicts.reached) continue;
    if (shown == nullptr || (search.prefers_shortest && goal.length < shown->length)) shown = &goal;
  }
  result.exhaustive =
      search.complete && !has_open_goal && std::ranges::none_of(result.bounds, &Bound::reached);
  result.verdict = has_open_goal || lacks_proof ? Verdict::inconclusive : search.verdicts.unreached;
  if (shown == nullptr) return nullptr;
  result.verdict = search.verdicts.reached;
  result.trace = shown->trace;
  result.length = shown->length;
  result.replayed = true;
  return shown;
}

}  // namespace sate
