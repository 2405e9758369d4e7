// The rounds are counted and so is the work in each, so without a limit the answer is the same on every
// machine.
#include "engine/prover/settle.hpp"

#include <algorithm>

#include "engine/causal/check.hpp"
#include "engine/prover/prover.hpp"
#include "engine/prover/sessions.hpp"
#include "engine/result.hpp"
#include "sate/format.hpp"

namespace sate {
namespace prover {
namespace {

constexpr unsigned most_rounds = 8;
constexpr unsigned rounds_of_effort = 3;  // each quadruples that of the prover

struct OpenGoal {
  std::size_t number = 0;  // in the protocol
  GoalResult* result = nullptr;
  ProofAttempt attempt;
  std::string searched;  // the largest scenario that has no attack on it, beyond that of the check
};

std::string size_of(const Protocol& protocol, const Options& options) {
  if (protocol.most_runs) return counted(*protocol.most_runs, "run");
  std::string instances = counted(protocol.instances.size(), "role instance");
  if (has_templates(protocol)) return instances;
  return formatted("{} and {}", instances,
                   counted(options.loops.value_or(default_protocol_loops), "loop turn"));
}

class Settler {
 public:
  Settler(const Protocol& protocol, const Options& options, Budget& budget, Result& result)
      : protocol_(protocol), options_(options), budget_(budget), result_(result) {
    // The result has the selected goals in the protocol's order.
    std::size_t number = 0;
    for (GoalResult& goal : result.goals) {
      while (protocol.goals.at(number).name != goal.name) ++number;
      if (goal.verdict != Verdict::attack && !goal.proved) open_.push_back({number, &goal});
      ++number;
    }
  }

  void run() {
    try {
      for (unsigned round = 1; round <= most_rounds && !open_.empty() && result_.stop == Stop::none;
           ++round) {
        if (round <= rounds_of_effort + 1) try_proofs(default_proof_effort << (2 * (round - 1)));
        std::erase_if(open_, [](const OpenGoal& goal) { return goal.result->proved; });
        for (OpenGoal& goal : open_) search(goal, round);
        std::erase_if(open_, [](const OpenGoal& goal) { return goal.result->verdict == Verdict::attack; });
      }
    } catch (const LimitReached& limit) {
      note_limit(result_, limit.why(), formatted("{} while settling the goals", limit.what()));
    }
    for (const OpenGoal& goal : open_)
      if (goal.result->verdict != Verdict::attack && !goal.result->proved)
        goal.result->obstacle = obstacle_to(goal);
  }

 private:
  void try_proofs(std::uint64_t effort) {
    std::vector<OpenGoal*> hopeful;
    for (OpenGoal& goal : open_)
      if (goal.attempt.may_gain_from_effort) hopeful.push_back(&goal);
    if (hopeful.empty()) return;
    budget_.enter("proving");
    const std::vector<ProofAttempt> attempts =
        prove(protocol_, mapped(hopeful, &OpenGoal::number), options_, effort, budget_);
    for (std::size_t position = 0; position < hopeful.size(); ++position) {
      hopeful[position]->attempt = attempts[position];
      if (attempts[position].outcome == ProofAttempt::Outcome::proved)
        record_proof(result_, *hopeful[position]->result, proof_scope(protocol_));
    }
  }

  // A derivation that is no run may use other sessions than an attack does, so every fourth round copies all.
  void search(OpenGoal& goal, unsigned round) {
    constexpr std::uint64_t models_in_a_round = 500;
    const bool is_guided = round % 4 != 0;
    const std::uint64_t kinds = is_guided ? goal.attempt.sessions : UINT64_MAX;
    Protocol larger = with_copies(protocol_, kinds, round);
    if (larger.most_runs) *larger.most_runs += round;
    Options options = options_;
    if (goal.attempt.has_loop || !is_guided)
      options.loops = options.loops.value_or(default_protocol_loops) + round;
    GoalResult found = search_for_attack(larger, goal.number, options, models_in_a_round * round, budget_);
    if (found.verdict == Verdict::no_attack) goal.searched = size_of(larger, options);
    if (found.verdict != Verdict::attack) return;
    record_attack(*goal.result, std::move(found.trace));
    result_.caveats.push_back(formatted("the attack on {} lies beyond these bounds; it was found with {}",
                                        goal.result->name, size_of(larger, options)));
  }

  static std::string obstacle_to(const OpenGoal& goal) {
    const std::string why =
        goal.attempt.obstacle.empty() ? "a limit came before the prover could finish" : goal.attempt.obstacle;
    return goal.searched.empty() ? why : formatted("{}; no attack was found with {}", why, goal.searched);
  }

  const Protocol& protocol_;
  const Options& options_;
  Budget& budget_;
  Result& result_;
  std::vector<OpenGoal> open_;
};

}  // namespace
}  // namespace prover

void settle_goals(const Protocol& protocol, const Options& options, Budget& budget, Result& result) {
  prover::Settler(protocol, options, budget, result).run();
  conclude(result, {.complete = result.exhaustive, .needs_proofs = true});
}

}  // namespace sate
