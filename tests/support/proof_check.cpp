// The search runs without the prover, so it shares with it only the reader and the symbolic execution of a
// step.
#include "tests/support/proof_check.hpp"

#include <numeric>

#include "engine/prover/prover.hpp"
#include "engine/prover/sessions.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

Result proofs_only(const Protocol& protocol, const Options& options, Budget& budget) {
  std::vector<std::size_t> goals(protocol.goals.size());
  std::iota(goals.begin(), goals.end(), 0);
  return {.goals = mapped(prove(protocol, goals, options, default_proof_effort, budget),
                          [](const ProofAttempt& attempt) {
                            return GoalResult{.proved = attempt.outcome == ProofAttempt::Outcome::proved};
                          })};
}

Result attacks_only(const Protocol& protocol, const Options& options, Budget& budget) {
  Result result;
  for (std::size_t goal = 0; goal < protocol.goals.size(); ++goal)
    result.goals.push_back(search_for_attack(protocol, goal, options, UINT32_MAX, budget));
  return result;
}

}  // namespace

std::size_t check_proofs(const Protocol& protocol, Options options, Trial& trial) {
  const std::optional<Result> proofs = trial.answer("the prover", protocol, options, proofs_only);
  if (!proofs) return 0;
  Protocol proved = protocol;
  keep_where(proved.goals, mapped(proofs->goals, &GoalResult::proved));
  const unsigned loops = options.loops.value_or(default_protocol_loops);
  for (unsigned more = 0; more <= 2 && !proved.goals.empty(); ++more) {
    Protocol larger = prover::with_copies(proved, UINT64_MAX, more);
    if (larger.most_runs) *larger.most_runs += more;
    options.loops = loops + more;
    const std::optional<Result> search =
        trial.answer(formatted("{} more copies and turns", more), larger, options, attacks_only);
    if (!search) break;
    for (const GoalResult& goal : search->goals)
      if (goal.verdict == Verdict::attack)
        trial.report("a false proof", formatted("{}, with {} more copies and turns", goal.name, more));
  }
  return proved.goals.size();
}

}  // namespace sate
