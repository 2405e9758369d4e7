// Effort grows in rounds, and goals and methods take turns, so that a hard proof does not hold up an easy
// attack and neither method holds up the other.
#include "engine/portfolio/goals.hpp"

#include <deque>
#include <future>

#include "engine/result.hpp"
#include "sate/format.hpp"
#include "sate/host.hpp"
#include "sate/query.hpp"
#include "sate/replay/protocol/guessing.hpp"
#include "symbolic/guessing/rules.hpp"

namespace sate::portfolio {
namespace {

// What each of some goals gets, so that together they take at most twice the effort.
Effort share_of(Effort effort, std::size_t goals) {
  return effort == any_effort ? effort : 2 * effort / std::max<std::size_t>(goals, 2);
}

}  // namespace

// A certificate is about the formula with all rules for guessing.
GoalSearch::GoalSearch(const Protocol& protocol, const Options& options, Budget& budget,
                       std::vector<GoalResult>& goals)
    : context(protocol, options, budget), goals_(goals), caveats_(goals.size()) {
  if (!guessing_goals(protocol).empty() && !symbolic::reach_of(protocol) && options.certificate.empty())
    set_reach(context.protocol, symbolic::GuessReach::no_step);
}

std::vector<std::size_t> GoalSearch::with(Verdict verdict) const {
  return positions_where(goals_.size(), [&](std::size_t goal) {
    return context.selected[goal] && goals_[goal].verdict == verdict;
  });
}

std::vector<std::size_t> GoalSearch::open() const {
  return filtered(with(Verdict::inconclusive),
                  [&](std::size_t goal) { return !is_obstructed(goals_[goal]); });
}

std::vector<std::size_t> GoalSearch::unproved() const {
  return filtered(with(Verdict::no_attack), [&](std::size_t goal) { return !goals_[goal].proved; });
}

bool GoalSearch::has_attack() const {
  return contains(mapped(goals_, &GoalResult::verdict), Verdict::attack);
}

std::vector<Omission> GoalSearch::omissions() const {
  std::vector<Omission> found;
  for (const std::size_t goal : unproved())
    for (const std::string& caveat : caveats_[goal])
      found.push_back({.what = caveat, .goal = goals_[goal].name});
  return found;
}

void FormulaSize::add(const FormulaSize& other) {
  events += other.events;
  variables += other.variables;
  for (std::size_t family = 0; family < clauses.size(); ++family) clauses[family] += other.clauses[family];
}

FormulaSize GoalSearch::size_of_formulas() const {
  FormulaSize total = sizes_in_threads_;
  for (const auto& [formula, size] : sizes_) total.add(size);
  return total;
}

void GoalSearch::accept_attack(const Run& attack, std::string_view engine) {
  context.budget.enter("replaying");
  for (auto& [goal, trace, rejection] : replayed_attacks(context, attack, open())) {
    if (rejection) {
      record_rejection(goals_[goal], *rejection);
      continue;
    }
    record_attack(goals_[goal], std::move(trace), engine);
    coverage.goals[goal] = Seen::happens;
  }
}

// Returns the engine that has just answered. The analysis before a formula may rule a goal out by itself.
std::string_view GoalSearch::note_answer(ScopeSearch& scope, std::size_t goal) {
  auto* const causal = dynamic_cast<CausalSearch*>(&scope);
  if (causal == nullptr) return decided_by::backward;
  if (causal->attack_on(goal) == impossible) return decided_by::approximation;
  const Graph& graph = causal->formula().graph();
  sizes_[causal] = {scope.scenario().events.size(), static_cast<std::uint64_t>(graph.variables()),
                    graph.clause_counts()};
  return decided_by::causal;
}

// Only the whole scenario is searched to the end, and only while no goal is broken or the user has named the
// goals.
Effort GoalSearch::most_effort(bool is_whole) const {
  if (!is_whole) return efforts::in_a_part;
  return has_attack() && context.options.goals.empty() ? efforts::after_an_attack : any_effort;
}

// Returns false if the effort did not suffice for an answer.
bool GoalSearch::search(ScopeSearch& scope, std::size_t goal, Effort effort, bool is_whole) {
  if (goals_[goal].verdict == Verdict::attack) return true;  // by the attack on an earlier goal
  if (is_only_suspected(goal) || is_obstructed(goals_[goal])) return true;
  context.budget.enter(has_attack() ? "found an attack (Ctrl-C shows it); solving the other goals"
                                    : "solving");
  Reply reply = scope.find_attack(goal, effort);
  if (reply.answer == Answer::satisfiable) {
    scope.simplify(goal, reply.solution, efforts::simplifying);
    coverage.note(context, scope, reply.solution);
    const Budget unlimited;  // an attack that was found in time is not lost to the limit
    const Run run = scope.run_of(reply.solution);
    if (const auto attack = confirmed(context.protocol, run, context.options, unlimited))
      accept_attack(*attack, note_answer(scope, goal));
    else
      note_suspicion(run.violation.value(), note_answer(scope, goal));
  }
  if (reply.answer == Answer::unsatisfiable && is_whole) {
    goals_[goal].verdict = Verdict::no_attack;
    goals_[goal].engine = note_answer(scope, goal);
    caveats_[goal] = scope.caveats();
    if (contains(scope.scenario().goals_with_more_occurrences, goal))
      caveats_[goal].push_back(more_occurrences_caveat(context.protocol.goals[goal]));
  }
  return reply.answer != Answer::unknown;
}

// An attack that the solver does not find in its first few models is often an easy one for the backward
// search.
void GoalSearch::glance() {
  for (const std::size_t goal : open())
    if (scopes.avoids_formulas())
      search(*scopes.backward(), goal, efforts::glance_alone, true);
    else if (!search(scopes[0], goal, efforts::glance_in_turn, scopes.is_last(0)) &&
             scopes.backward() != nullptr)
      search(*scopes.backward(), goal, efforts::glance_in_turn, true);
}

// Where the solver fails, the backward search has a turn too, and so have the smaller scopes: an attack that
// was too hard to find there is no easier in the whole.
void GoalSearch::take_turns(CausalSearch& scope, std::vector<std::size_t> goals, bool is_whole,
                            Effort limit) {
  for (Effort effort = efforts::first_round;
       !goals.empty() && effort <= std::min(limit, most_effort(is_whole)); effort = next_effort(effort))
    std::erase_if(goals, [&](std::size_t goal) {
      if (search(scope, goal, effort, is_whole)) return true;
      if (effort > most_effort(false))
        for (CausalSearch* part : scopes.parts())
          if (search(*part, goal, effort, false) && goals_[goal].verdict == Verdict::attack) return true;
      return scopes.backward() != nullptr && search(*scopes.backward(), goal, effort, true);
    });
}

void GoalSearch::search_scopes(Effort limit) {
  const auto backward_turn = [&](BackwardScope& scope, Effort effort) {
    const std::vector<std::size_t> goals = open();
    const Effort share = share_of(effort, goals.size());
    if (share > std::min(limit, most_effort(true))) return false;
    for (const std::size_t goal : goals) search(scope, goal, share, true);
    return !open().empty();
  };
  for (std::size_t position = 0; position < scopes.size() && !open().empty(); ++position) {
    CausalSearch* scope = scopes.after_turns(position, backward_turn);
    if (scope == nullptr) return;
    take_turns(*scope, open(), scopes.is_last(position), limit);
  }
}

// The goals that the formula has left unbroken with a caveat are searched again: backwards, which may remove
// the caveat, and with a formula that lets one untyped variable end inside another. They count as open
// meanwhile, so that a limit leaves them inconclusive.
void GoalSearch::revisit_caveats() {
  const Effort backward_effort = context.options.untyped ? efforts::untyped_caveats : efforts::typed_caveats;
  const auto unbroken = filtered(
      unproved(), [&](std::size_t goal) { return !caveats_[goal].empty() && !is_only_suspected(goal); });
  for (const std::size_t goal : unbroken) goals_[goal].verdict = Verdict::inconclusive;
  std::vector<std::size_t> left = unbroken;
  if (!left.empty() && scopes.backward() != nullptr)
    std::erase_if(left, [&](std::size_t goal) {
      return search(*scopes.backward(), goal, share_of(backward_effort, unbroken.size()), true);
    });
  if (!left.empty() && scopes.overlapping() != nullptr)
    take_turns(*scopes.overlapping(), left, false, any_effort);
  for (const std::size_t goal : unbroken)
    if (contains(open(), goal)) goals_[goal].verdict = Verdict::no_attack;
}

// The goals are dealt out in turn and the threads share nothing, so the answers do not depend on timing. If
// one thread ends in a limit, what all have established is kept.
void GoalSearch::settle_in_threads(std::size_t threads) {
  const std::vector<std::size_t> goals = open();
  std::vector<std::vector<GoalResult>> answers(threads, goals_);
  std::deque<GoalSearch> workers;
  std::vector<std::future<void>> jobs;
  jobs.reserve(threads);
  for (std::size_t thread = 0; thread < threads; ++thread) {
    GoalSearch& worker =
        workers.emplace_back(context.protocol, context.options, context.budget, answers[thread]);
    worker.context.selected.assign(goals_.size(), false);
    for (std::size_t next = thread; next < goals.size(); next += threads)
      worker.context.selected[goals[next]] = true;
    jobs.push_back(context.budget.host().start_thread([&worker] { worker.search_scopes(); }));
  }
  for (const std::future<void>& job : jobs) job.wait();
  for (std::size_t next = 0; next < goals.size(); ++next) {
    goals_[goals[next]] = std::move(answers[next % threads][goals[next]]);
    caveats_[goals[next]] = workers[next % threads].caveats_[goals[next]];
  }
  context.has_cut_loop = std::ranges::any_of(
      workers, [](const GoalSearch& worker) { return worker.context.has_cut_loop.value_or(true); });
  for (const GoalSearch& worker : workers) {
    context.loops = std::min(context.loops, worker.context.loops);
    sizes_in_threads_.add(worker.size_of_formulas());
    adopt_suspicions(worker);
    context.rounds += worker.context.rounds;
    context.solving_seconds += worker.context.solving_seconds;
  }
  for (std::future<void>& job : jobs) job.get();
}

void GoalSearch::settle() {
  const std::size_t threads = std::min<std::size_t>(context.options.jobs, open().size());
  // A certificate is written from this search's own formula.
  if (threads > 1 && context.options.certificate.empty())
    settle_in_threads(threads);
  else
    search_scopes();
  revisit_caveats();
  follow_suspicions(any_effort);
  search_past_rejections();
}

void GoalSearch::try_with(const std::vector<std::size_t>& goals, Effort effort) {
  context.selected.assign(goals_.size(), false);
  for (const std::size_t goal : goals) context.selected[goal] = true;
  scopes.before_a_formula_of_processes = efforts::before_a_formula_of_copies;
  const auto backward_turn = [&](BackwardScope& scope, Effort share) {
    if (share > effort) return false;
    for (const std::size_t goal : open()) search(scope, goal, share, true);
    return !open().empty();
  };
  for (std::size_t position = 0; position < scopes.size() && !open().empty(); ++position)
    if (CausalSearch* scope = scopes.after_turns(position, backward_turn))
      for (const std::size_t goal : open()) search(*scope, goal, effort, scopes.is_last(position));
  follow_suspicions(effort);
  search_past_rejections();
}

}  // namespace sate::portfolio
