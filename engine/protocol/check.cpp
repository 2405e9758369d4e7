#include "engine/protocol/check.hpp"

#include <algorithm>

#include "engine/protocol/dead.hpp"
#include "engine/protocol/stages.hpp"
#include "engine/solver/certificate.hpp"
#include "engine/trace/trace.hpp"
#include "sate/format.hpp"
#include "sate/intruder/replay.hpp"

namespace sate {
namespace causal {
namespace {

class Checker {
 public:
  Checker(const Protocol& protocol, const Options& options, Budget& budget)
      : context_(protocol, options, budget), stages_(context_), coverage_(protocol) {
    for (const Goal& goal : protocol.goals) goals_.push_back({.name = goal.name, .place = goal.place});
  }

  Result run() {
    result_.warnings = context_.protocol.warnings;
    bool goals_done = false;
    try {
      for (std::size_t stage = 0; stage < stages_.size() && !open_goals().empty(); ++stage)
        search_goals(stage);
      goals_done = true;
      if (!has_attack()) bound_reached_ = reaches_loop_bound(stages_.whole());
      if (!has_attack() && !context_.options.certificate.empty()) certify();
      diagnose();
    } catch (const LimitReached& limit) {
      result_.stop = limit.why();
      result_.caveats.push_back(
          goals_done ? formatted("{} before dead transitions had been looked for", limit.what())
                     : limit.what());
    }
    conclude();
    add_statistics();
    return std::move(result_);
  }

 private:
  std::vector<std::size_t> open_goals() const {
    std::vector<std::size_t> open;
    for (std::size_t goal = 0; goal < goals_.size(); ++goal)
      if (context_.selected[goal] && goals_[goal].verdict == Verdict::inconclusive) open.push_back(goal);
    return open;
  }

  bool has_attack() const {
    return std::ranges::any_of(goals_,
                               [](const GoalResult& goal) { return goal.verdict == Verdict::attack; });
  }

  // The goals take turns, with growing effort, so that a hard proof does not hold up an easy attack.
  void search_goals(std::size_t stage) {
    constexpr Effort most_in_a_part = 2'000;
    Search& search = stages_[stage];
    std::vector<std::size_t> open = open_goals();
    for (Effort effort = 100; !open.empty() && (stages_.is_last(stage) || effort <= most_in_a_part);
         effort *= 4)
      std::erase_if(open, [&](std::size_t goal) {
        context_.budget.enter("solving");
        const Finding finding = search.find(search.attack_on(goal), std::min(effort, any_effort));
        if (finding.answer == Answer::satisfiable) record_attack(search, goal, finding.witness);
        if (finding.answer == Answer::unsatisfiable && stages_.is_last(stage))
          goals_[goal].verdict = Verdict::no_attack;
        return finding.answer != Answer::unknown;
      });
  }

  void record_attack(const Search& search, std::size_t goal, const Witness& witness) {
    context_.budget.enter("replaying");
    coverage_.note(context_, search, witness);
    const Run attack =
        shortened(context_.protocol, search.run_of(witness), context_.options, context_.budget);
    goals_[goal].trace = attack_trace(context_.protocol, attack, context_.options, context_.budget);
    goals_[goal].verdict = Verdict::attack;
  }

  void certify() {
    context_.budget.enter("writing the certificate");
    Search& whole = stages_.whole();
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      if (!context_.selected[goal]) continue;
      const Lit broken = whole.formula().graph().lit(whole.attack_on(goal));
      write_certificate(context_.options.certificate, goals_[goal].name, whole.clauses(), {&broken, 1},
                        context_.budget);
    }
  }

  void diagnose() {
    context_.budget.enter("looking for dead transitions");
    HonestRun honest(context_, stages_.classes(), coverage_);
    if (context_.options.explain)
      result_.honest_run = honest_trace(context_.protocol, honest.search().run_of(honest.witness()),
                                        context_.options, context_.budget);
    for (std::size_t stage = 0; stage < stages_.size() && !coverage_.is_settled(context_); ++stage)
      coverage_.explore(context_, stages_[stage], stages_.is_last(stage));
    if (!coverage_.is_settled(context_))
      result_.caveats.emplace_back("it was too hard to tell whether every transition can fire");
    result_.dead_transitions = dead_transitions(context_, coverage_, honest);
    for (Diagnostic& warning : honest.warnings(coverage_)) result_.warnings.push_back(std::move(warning));
  }

  void conclude() {
    const bool attacked = has_attack();
    const bool decided = open_goals().empty();
    result_.verdict = attacked ? Verdict::attack : decided ? Verdict::no_attack : Verdict::inconclusive;
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      if (!context_.selected[goal]) continue;
      goals_[goal].exercised = coverage_.goals[goal] != Seen::never_happens;
      if (goals_[goal].verdict == Verdict::attack && !std::exchange(result_.replayed, true)) {
        result_.trace = goals_[goal].trace;
        result_.length = static_cast<unsigned>(result_.trace.steps.size() - 1);
      }
      result_.goals.push_back(std::move(goals_[goal]));
    }
    describe_scope(decided);
  }

  void describe_scope(bool decided) {
    const Options& options = context_.options;
    unsigned sessions = 0;
    for (const Instance& instance : context_.protocol.instances)
      sessions = std::max(sessions, instance.session);
    Search* largest = stages_.largest();
    const auto is_at_bound = [](const Point& point) { return point.at_bound; };
    const bool cut = bound_reached_.value_or(largest == nullptr ||
                                             std::ranges::any_of(largest->scenario().points, is_at_bound));
    result_.bounds = {{"sessions", sessions, false}, {"loops", context_.loops, cut}};
    result_.assumptions = {
        options.untyped ? "untyped model" : "typed model",
        options.intruder_keys ? "the intruder makes key pairs" : "the intruder makes no key pairs"};
    result_.exhaustive = decided && !cut && (largest == nullptr || largest->analysis().survey.gaps.empty());
    if (largest == nullptr || std::ranges::all_of(result_.goals, [](const GoalResult& goal) {
          return goal.verdict == Verdict::attack;
        }))
      if (!result_.goals.empty()) return;
    if (context_.loops < options.loops.value_or(default_protocol_loops))
      result_.caveats.push_back(
          formatted("a role has too many paths, so the loop bound was lowered to {}", context_.loops));
    if (cut)
      result_.caveats.push_back(formatted(
          "a role may take a transition more often than the loop bound of {} allows", context_.loops));
    if (largest != nullptr)
      for (const std::string& gap : largest->analysis().survey.gaps) result_.caveats.push_back(gap);
  }

  void add_statistics() {
    const auto add = [&](const char* stage, std::string name, auto value) {
      result_.statistics.push_back({stage, std::move(name), value});
    };
    add("encoding", "encoding", std::string("causal"));
    add("encoding", "role_instances", std::uint64_t{context_.protocol.instances.size()});
    if (Search* largest = stages_.largest()) {
      const Graph& graph = largest->formula().graph();
      add("encoding", "events", std::uint64_t{largest->scenario().events.size()});
      add("encoding", "variables", static_cast<std::uint64_t>(graph.variables()));
      std::uint64_t clauses = 0;
      for (const std::uint64_t count : graph.clause_counts()) clauses += count;
      add("encoding", "clauses", clauses);
      for (std::size_t family = 0; family < family_names.size(); ++family)
        add("encoding", formatted("clauses_{}", family_names[family]), graph.clause_counts()[family]);
    }
    add("solving", "solver_calls", context_.rounds);
    add("solving", "solving_seconds", context_.solving_seconds);
  }

  Context context_;
  Stages stages_;
  Coverage coverage_;
  std::vector<GoalResult> goals_;
  std::optional<bool> bound_reached_;
  Result result_;
};

}  // namespace
}  // namespace causal

Result check(const Protocol& protocol, const Options& options, Budget& budget) {
  return causal::Checker(protocol, options, budget).run();
}

}  // namespace sate
