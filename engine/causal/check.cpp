#include "engine/causal/check.hpp"

#include <algorithm>

#include "engine/causal/dead.hpp"
#include "engine/causal/stages.hpp"
#include "engine/solver/certificate.hpp"
#include "engine/steps/check_protocol.hpp"
#include "engine/trace/protocol_trace.hpp"
#include "sate/format.hpp"
#include "sate/replay/protocol/eavesdrop.hpp"

namespace sate {
namespace causal {
namespace {

class Checker {
 public:
  Checker(const Protocol& protocol, const Options& options, Budget& budget)
      : context_(protocol, options, budget),
        stages_(context_, !options.certificate.empty()),
        coverage_(protocol) {
    for (const Goal& goal : protocol.goals) goals_.push_back({.name = goal.name, .place = goal.place});
  }

  Result run() {
    const bool certifies = !context_.options.certificate.empty();
    if (certifies)
      for (const std::size_t goal : open_goals())
        remove_certificate(context_.options.certificate, goals_[goal].name);
    try {
      listen_to_honest_run();
      for (std::size_t stage = 0; stage < stages_.size() && !open_goals().empty(); ++stage)
        search_goals(stages_[stage], open_goals(), stages_.is_last(stage));
      search_overlaps();
      accept_overheard_attacks();
      if (!has_attack()) bound_reached_ = reaches_loop_bound(stages_.whole());
      if (certifies) certify();
    } catch (const LimitReached& limit) {
      result_.stop = limit.why();
      result_.caveats.emplace_back(limit.what());
      accept_overheard_attacks();
      if (certifies && !goals_with(Verdict::no_attack).empty())
        result_.caveats.emplace_back("the certificate is incomplete");
    }
    add_diagnosis();
    report_goals();
    describe_scope();
    add_statistics();
    return std::move(result_);
  }

  // A step encoding gives the verdicts, and the causal one says what never happens.
  Result run_by_steps() {
    Options named = context_.options;
    named.goals.clear();
    const std::vector<std::size_t> selected = open_goals();
    for (const std::size_t goal : selected) named.goals.push_back(goals_[goal].name);
    result_ = check_by_steps(context_.protocol, named, context_.budget);
    for (std::size_t position = 0; position < selected.size(); ++position)
      goals_[selected[position]] = result_.goals.at(position);
    add_diagnosis();
    accept_overheard_attacks();
    report_goals();
    return std::move(result_);
  }

 private:
  // Dead transitions, goals that are never exercised, and the warnings.
  void add_diagnosis() {
    result_.warnings.insert(result_.warnings.begin(), context_.protocol.warnings.begin(),
                            context_.protocol.warnings.end());
    if (result_.stop != Stop::none) return;
    try {
      diagnose();
    } catch (const LimitReached& limit) {
      result_.stop = limit.why();
      result_.caveats.push_back(formatted("{} while looking for dead transitions", limit.what()));
    }
  }

  // The safety net. It comes first so that no limit can keep it from being tried, but its attacks are kept
  // until the search has had its turn, since that finds shorter ones.
  void listen_to_honest_run() {
    if (honest_) return;
    honest_.emplace(context_, stages_.classes(), coverage_);
    overheard_ = attacks_within(context_.protocol, honest_->run(), context_.options, context_.budget);
  }

  void accept_overheard_attacks() {
    for (std::size_t goal = 0; goal < overheard_.size(); ++goal) {
      if (!overheard_[goal] || !context_.selected[goal] || goals_[goal].verdict == Verdict::attack) continue;
      if (goals_[goal].verdict == Verdict::no_attack && context_.options.steps == std::nullopt) {
        has_missed_attack_ = true;
        result_.exhaustive = false;
        result_.caveats.push_back(formatted(
            "the honest run breaks {}, which the search missed; it may have missed more", goals_[goal].name));
      }
      record_attack(goal, *overheard_[goal]);
      if (!context_.options.certificate.empty())
        remove_certificate(context_.options.certificate, goals_[goal].name);
    }
  }

  std::vector<std::size_t> goals_with(Verdict verdict) const {
    std::vector<std::size_t> found;
    for (std::size_t goal = 0; goal < goals_.size(); ++goal)
      if (context_.selected[goal] && goals_[goal].verdict == verdict) found.push_back(goal);
    return found;
  }

  std::vector<std::size_t> open_goals() const { return goals_with(Verdict::inconclusive); }

  bool has_attack() const { return !goals_with(Verdict::attack).empty(); }

  // The goals take turns, with growing effort, so that a hard proof does not hold up an easy attack. Only the
  // whole scenario is searched to the end, and only for as long as no goal is broken.
  void search_goals(CausalSearch& search, std::vector<std::size_t> open, bool is_whole) {
    const auto most = [&] {
      return !is_whole                                        ? ModelLimit{400}
             : has_attack() && context_.options.goals.empty() ? ModelLimit{6'400}
                                                              : UINT64_MAX;
    };
    for (ModelLimit effort = 100; !open.empty() && effort <= most();
         effort = std::min(4 * effort, any_effort))
      std::erase_if(open, [&](std::size_t goal) {
        context_.budget.enter(has_attack() ? "found an attack (Ctrl-C shows it); solving the other goals"
                                           : "solving");
        const Reply reply = search.find(search.attack_on(goal), effort);
        if (reply.answer == Answer::satisfiable) {
          const Solution solution = search.smallest(search.attack_on(goal), reply.solution);
          coverage_.note(context_, search, solution);
          record_attack(goal, search.run_of(solution));
        }
        if (reply.answer == Answer::unsatisfiable && is_whole) goals_[goal].verdict = Verdict::no_attack;
        return reply.answer != Answer::unknown;
      });
    if (is_whole && !open.empty())
      result_.caveats.emplace_back(
          "with an attack found, goals that proved hard were left open; --goal checks one to the end");
  }

  // The goals are open again meanwhile, so that a limit leaves them inconclusive.
  void search_overlaps() {
    const std::vector<std::size_t> unbroken = goals_with(Verdict::no_attack);
    if (unbroken.empty() || !context_.options.untyped) return;
    for (const std::size_t goal : unbroken) goals_[goal].verdict = Verdict::inconclusive;
    if (CausalSearch* search = stages_.overlapping()) search_goals(*search, unbroken, false);
    for (const std::size_t goal : unbroken)
      if (goals_[goal].verdict == Verdict::inconclusive) goals_[goal].verdict = Verdict::no_attack;
  }

  void record_attack(std::size_t goal, const Run& attack) {
    context_.budget.enter("replaying");
    goals_[goal].trace = replayed_attack(context_, attack);
    goals_[goal].verdict = Verdict::attack;
  }

  void certify() {
    context_.budget.enter("writing the certificate");
    for (const std::size_t goal : goals_with(Verdict::no_attack)) {
      CausalSearch& whole = stages_.whole();
      const Lit broken = whole.formula().graph().lit(whole.attack_on(goal));
      write_certificate(context_.options.certificate, goals_[goal].name, whole.clauses(), {&broken, 1},
                        context_.budget);
    }
  }

  void diagnose() {
    context_.budget.enter(has_attack() ? "found an attack (Ctrl-C shows it); looking for dead transitions"
                                       : "looking for dead transitions");
    listen_to_honest_run();
    HonestRun& honest = *honest_;
    if (context_.options.explain)
      result_.honest_run = honest_trace(context_.protocol, honest.run(), context_.options, context_.budget);
    for (std::size_t stage = 0; stage < stages_.size() && !coverage_.is_settled(context_); ++stage)
      coverage_.explore(context_, stages_[stage], stages_.is_last(stage));
    if (coverage_.has_dead() && stages_.overlapping() != nullptr)
      coverage_.reconsider(context_, *stages_.overlapping());
    for (std::size_t goal = 0; goal < goals_.size(); ++goal)
      goals_[goal].exercised = coverage_.goals[goal] != Seen::never_happens;
    if (!coverage_.is_settled(context_))
      result_.caveats.emplace_back("it was too hard to tell whether every transition can fire");
    if (CausalSearch* largest = stages_.largest())
      for (Diagnostic& warning : repeated_requests(context_, *largest))
        result_.warnings.push_back(std::move(warning));
    result_.dead_transitions = dead_transitions(context_, coverage_, honest);
    for (Diagnostic& warning : stalled_roles(context_, coverage_, honest))
      result_.warnings.push_back(std::move(warning));
  }

  void report_goals() {
    result_.verdict = has_attack()           ? Verdict::attack
                      : open_goals().empty() ? Verdict::no_attack
                                             : Verdict::inconclusive;
    result_.goals.clear();
    for (std::size_t goal = 0; goal < goals_.size(); ++goal)
      if (context_.selected[goal]) result_.goals.push_back(goals_[goal]);
    if (!has_attack()) return;
    result_.trace = goals_[goals_with(Verdict::attack)[0]].trace;
    result_.length = static_cast<unsigned>(result_.trace.steps.size() - 1);
    result_.replayed = true;
  }

  void describe_scope() {
    const Options& options = context_.options;
    unsigned sessions = 0;
    for (const Instance& instance : context_.protocol.instances)
      sessions = std::max(sessions, instance.session);
    CausalSearch* largest = stages_.largest();
    const auto is_at_bound = [](const Location& location) { return location.at_bound; };
    const bool cut = bound_reached_.value_or(largest == nullptr ||
                                             std::ranges::any_of(largest->scenario().locations, is_at_bound));
    result_.bounds = {{"sessions", sessions, false}, {"loops", context_.loops, cut}};
    result_.assumptions = {
        options.untyped ? "untyped model" : "typed model",
        options.intruder_keys ? "the intruder makes key pairs" : "the intruder makes no key pairs"};
    result_.exhaustive = open_goals().empty() && !cut && !has_missed_attack_ &&
                         (largest == nullptr || largest->formula().caveats().empty());
    const bool all_broken = goals_with(Verdict::attack).size() == result_.goals.size();
    if (!result_.goals.empty() && (largest == nullptr || all_broken))
      return;  // no negative answer to qualify
    if (context_.loops < options.loops.value_or(default_protocol_loops))
      result_.caveats.push_back(
          formatted("a role has too many paths, so the loop bound was lowered to {}", context_.loops));
    if (cut)
      result_.caveats.push_back(formatted(
          "a role may take a transition more often than the loop bound of {} allows", context_.loops));
    if (largest != nullptr)
      for (const std::string& gap : largest->formula().caveats()) result_.caveats.push_back(gap);
  }

  void add_statistics() {
    const auto add = [&](const char* stage, std::string name, auto value) {
      result_.statistics.push_back({stage, std::move(name), value});
    };
    add("encoding", "encoding", std::string("causal"));
    add("encoding", "role_instances", std::uint64_t{context_.protocol.instances.size()});
    if (CausalSearch* largest = stages_.largest()) {
      const Graph& graph = largest->formula().graph();
      add("encoding", "events", std::uint64_t{largest->scenario().events.size()});
      add("encoding", "variables", static_cast<std::uint64_t>(graph.variables()));
      add("encoding", "clauses", graph.clauses());
      for (std::size_t family = 0; family < family_names.size(); ++family)
        add("encoding", formatted("clauses_{}", family_names[family]), graph.clause_counts()[family]);
    }
    add("solving", "solver_calls", context_.rounds);
    add("solving", "solving_seconds", context_.solving_seconds);
  }

  CheckContext context_;
  Scopes stages_;
  Coverage coverage_;
  std::vector<GoalResult> goals_;
  std::optional<HonestRun> honest_;
  std::vector<std::optional<Run>> overheard_;  // by goal: the attack that the honest run is
  bool has_missed_attack_ = false;
  std::optional<bool> bound_reached_;
  Result result_;
};

}  // namespace
}  // namespace causal

Result check(const Protocol& protocol, const Options& options, Budget& budget) {
  if (options.encoding != Encoding::automatic && options.encoding != Encoding::causal)
    return causal::Checker(protocol, options, budget).run_by_steps();
  // A proof of the formula says little if the formula is what the reductions left over.
  Options certifying = options;
  if (!options.certificate.empty())
    for (const Reduction reduction : {Reduction::approximation, Reduction::symmetry})
      certifying.turn_off(reduction);
  return causal::Checker(protocol, certifying, budget).run();
}

}  // namespace sate
