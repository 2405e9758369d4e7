// The rounds are counted and so is the work in each, so without a limit the answer is the same on every
// machine.
#include "engine/portfolio/settle.hpp"

#include <algorithm>
#include <deque>

#include "engine/portfolio/check.hpp"
#include "engine/portfolio/efforts.hpp"
#include "engine/prover/prover.hpp"
#include "engine/prover/sessions.hpp"
#include "engine/restrictions.hpp"
#include "engine/result.hpp"
#include "sate/format.hpp"

namespace sate {
namespace portfolio {
namespace {

struct OpenGoal {
  std::size_t number = 0;  // in the protocol
  GoalResult* result = nullptr;
  ProofAttempt attempt;
  std::string searched;  // the largest scenario that has no attack on it, beyond that of the check
};

std::string size_of(const Protocol& protocol, const Options& options) {
  if (protocol.most_runs) return counted(*protocol.most_runs, "run");
  const auto is_run = [&](const Instance& instance) { return !is_leak(protocol.roles[instance.role]); };
  std::string instances = counted(std::ranges::count_if(protocol.instances, is_run), "role instance");
  if (has_only_templates(protocol)) return instances;
  return formatted("{} and {}", instances,
                   counted(options.loops.value_or(default_protocol_loops), "loop turn"));
}

class Settler {
 public:
  Settler(const Protocol& protocol, const Options& options, const ReadAgain& read_again, Budget& budget,
          Result& result)
      : protocol_(protocol), options_(options), read_again_(read_again), budget_(budget), result_(result) {
    // The result has the selected goals in the protocol's order.
    std::size_t number = 0;
    for (GoalResult& goal : result.goals) {
      while (protocol.goals.at(number).name != goal.name) ++number;
      if (goal.verdict != Verdict::attack && !goal.proved && !is_obstructed(goal))
        open_.push_back({number, &goal});
      numbers_.push_back(number++);
    }
  }

  void run() {
    try {
      std::uint64_t effort = efforts::proof;
      for (unsigned round = 1; round <= efforts::rounds && !open_.empty() && result_.stop == Stop::none;
           ++round) {
        if (round <= efforts::rounds_with_proofs) try_proofs(effort);
        effort *= efforts::growth;
        std::erase_if(open_, [](const OpenGoal& goal) { return goal.result->proved; });
        for (OpenGoal& goal : open_) search(goal, round);
        std::erase_if(open_, [](const OpenGoal& goal) {
          return goal.result->verdict == Verdict::attack || is_obstructed(*goal.result);
        });
      }
      if (result_.stop == Stop::none) get_second_opinion();
    } catch (const LimitReached& limit) {
      note_limit(result_, limit.followed_by(" while settling the goals"));
    }
    for (const OpenGoal& goal : open_)
      if (goal.result->verdict != Verdict::attack && !goal.result->proved && !is_obstructed(*goal.result))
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
        record_proof(*hopeful[position]->result);
    }
  }

  // The scenario with this many more copies of each session, as --sessions gives it. Nothing if the language
  // has no such option, or if that is beyond the reader's limits.
  const Protocol* as_read_with(unsigned copies) {
    try {
      while (as_read_.size() < copies) {
        const std::optional<unsigned> sessions =
            (as_read_.empty() ? protocol_ : as_read_.back()).sessions_with_a_copy;
        if (!sessions || !read_again_) return nullptr;
        as_read_.push_back(read_again_(*sessions));
      }
    } catch (const InputError&) {
      return nullptr;
    }
    return &as_read_[copies - 1];
  }

  Protocol copied(std::uint64_t kinds, unsigned copies) const {
    Protocol larger = prover::with_copies(protocol_, kinds, copies);
    if (larger.most_runs) *larger.most_runs += copies;
    return larger;
  }

  // A derivation that is no run may use other sessions than an attack does, so every fourth round copies all.
  // Only the reader knows what a further session of HLPSL is, so an attack there must be one on its scenario.
  void search(OpenGoal& goal, unsigned round) {
    if (protocol_.goals[goal.number].attacks.empty()) return;
    const bool is_guided = round % 4 != 0;
    const std::uint64_t kinds = is_guided ? goal.attempt.sessions : UINT64_MAX;
    Options options = options_;
    if (goal.attempt.has_loop || !is_guided)
      options.loops = options.loops.value_or(default_protocol_loops) + round;
    GoalResult found;
    std::string size;
    const auto has_attack = [&](const Protocol& larger) {
      found = search_for_attacks(larger, {goal.number}, options, efforts::larger_scenario * round, budget_)
                  .front();
      budget_.poll();
      size = size_of(larger, options);
      if (found.verdict == Verdict::no_attack) goal.searched = size;
      if (is_obstructed(found)) *goal.result = found;
      return found.verdict == Verdict::attack;
    };
    const Protocol* const read = as_read_with(round);
    if ((read == nullptr || kinds != UINT64_MAX) && !has_attack(copied(kinds, round))) return;
    if (read != nullptr && !has_attack(*read)) return;
    record_attack(*goal.result, std::move(found.trace), found.engine);
    result_.caveats.push_back(formatted("the attack on {} lies beyond these bounds; it was found with {}",
                                        goal.result->name, size));
    // IF does not tell a session's own set from one of the main role's that a single session uses.
    if (read == nullptr && prover::has_own_sets(protocol_))
      add_once(result_.caveats,
               "there, each copy of a session has a new set for each one that no other session mentions; "
               "if the sessions should share it, the attack may not be real");
  }

  // Searches for attacks on the proved goals. Finding one throws InternalError, and running out of effort
  // leaves the proofs as they are. The reader's copies come first, since with_copies() shares the prover's
  // idea of a copy.
  void get_second_opinion() {
    const std::vector<std::size_t> proved = positions_where(result_.goals.size(), [&](std::size_t at) {
      return result_.goals[at].proved && !result_.goals[at].rests_on_axioms &&
             !protocol_.goals[numbers_[at]].attacks.empty();
    });
    if (proved.empty()) return;
    Options options = options_;
    options.loops = options.loops.value_or(default_protocol_loops) + 1;
    const Protocol* const read = as_read_with(1);
    Budget share(budget_, efforts::second_opinion);
    std::vector<GoalResult> found =
        search_for_attacks(read != nullptr ? *read : copied(UINT64_MAX, 1),
                           mapped(proved, [&](std::size_t at) { return numbers_[at]; }), options,
                           efforts::larger_scenario, share);
    budget_.poll();
    for (std::size_t next = 0; next < proved.size(); ++next)
      if (found[next].verdict == Verdict::attack)
        record_attack(result_.goals[proved[next]], std::move(found[next].trace), found[next].engine);
    const std::uint64_t confirmed = std::ranges::count(found, Verdict::no_attack, &GoalResult::verdict);
    result_.statistics.push_back({"second_opinion", "goals_searched", std::uint64_t{proved.size()}});
    result_.statistics.push_back({"second_opinion", "goals_searched_to_the_end", confirmed});
  }

  static std::string obstacle_to(const OpenGoal& goal) {
    const std::string why =
        goal.attempt.obstacle.empty() ? "a limit came before the prover could finish" : goal.attempt.obstacle;
    return goal.searched.empty() ? why : formatted("{}; no attack was found with {}", why, goal.searched);
  }

  const Protocol& protocol_;
  const Options& options_;
  const ReadAgain& read_again_;
  Budget& budget_;
  Result& result_;
  std::vector<std::size_t> numbers_;  // of the result's goals, in the protocol
  std::vector<OpenGoal> open_;
  std::deque<Protocol> as_read_;  // with one more copy of each session, with two, and so on
};

}  // namespace
}  // namespace portfolio

void settle_goals(const Protocol& protocol, const Options& options, Budget& budget, Result& result,
                  const ReadAgain& read_again) {
  portfolio::Settler(protocol, options, read_again, budget, result).run();
  conclude(result, {.complete = result.exhaustive, .needs_proofs = true, .omissions = protocol.omissions});
  state_restrictions(result, protocol, options);
}

}  // namespace sate
