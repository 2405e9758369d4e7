#include "engine/result.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

// Returns whether some negative answer is touched. An attack has replayed, so no omission takes it away.
bool withhold_claims(Result& result, const SearchSummary& search) {
  bool is_touched = false;
  for (const Omission& omission : search.omissions) {
    const std::string caveat = omission.place.line == 0
                                   ? omission.what
                                   : formatted("line {}: {}", omission.place.line, omission.what);
    for (GoalResult& goal : result.goals) {
      if (goal.verdict != search.verdicts.unreached || (!omission.goal.empty() && omission.goal != goal.name))
        continue;
      is_touched = true;
      goal.proved = goal.rests_on_axioms = false;
      if (search.needs_proofs) goal.obstacle = caveat;
      add_once(result.caveats, caveat);
    }
  }
  return is_touched;
}

}  // namespace

void record_attack(GoalResult& goal, Trace attack, std::string_view engine) {
  if (goal.proved) throw InternalError(goal.name + " was proved, and yet it has an attack that replays");
  goal.verdict = Verdict::attack;
  goal.length = static_cast<unsigned>(attack.steps.size() - 1);
  goal.trace = std::move(attack);
  goal.engine = engine;
  goal.obstacle.clear();
}

// A proof stands: it is about the source too, and only the searches may allow more.
void record_rejection(GoalResult& goal, const std::string& reason) {
  if (goal.proved) return;
  goal.verdict = Verdict::inconclusive;
  goal.obstacle = "the run that was found does not replay on the file, because " + reason;
}

void record_proof(GoalResult& goal, std::string_view engine) {
  goal.verdict = Verdict::no_attack;
  goal.proved = true;
  goal.engine = engine;
  goal.obstacle.clear();
}

void note_limit(Result& result, const LimitReached& limit) {
  if (result.stop == Stop::none) result.caveats.emplace_back(limit.what());
  result.stop = limit.why();
}

Result inconclusive(const LimitReached& limit) { return {.stop = limit.why(), .caveats = {limit.what()}}; }

const GoalResult* conclude(Result& result, const SearchSummary& search) {
  const bool omits = withhold_claims(result, search);
  const GoalResult* shown = nullptr;
  bool has_open_goal = false;
  bool lacks_proof = false;
  for (GoalResult& goal : result.goals) {
    if (goal.verdict == Verdict::inconclusive) {
      has_open_goal = true;
      goal.engine.clear();  // a limit may have come while an answer was being checked again
    }
    if (goal.verdict == search.verdicts.unreached && !goal.proved) lacks_proof = search.needs_proofs;
    if (goal.verdict != search.verdicts.reached) continue;
    if (shown == nullptr || (search.prefers_shortest && goal.length < shown->length) ||
        (shown->asks_if_reachable && !goal.asks_if_reachable))
      shown = &goal;
  }
  result.exhaustive =
      search.complete && !omits && !has_open_goal && std::ranges::none_of(result.bounds, &Bound::reached);
  result.verdict = has_open_goal || lacks_proof ? Verdict::inconclusive : search.verdicts.unreached;
  if (shown == nullptr) return nullptr;
  result.verdict = search.verdicts.reached;
  result.trace = shown->trace;
  result.length = shown->length;
  result.replayed = true;
  return shown;
}

}  // namespace sate
