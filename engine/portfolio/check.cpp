// Checker::run() is the schedule of check.hpp. Last, the result is told what bounds and caveats it has.
#include "engine/portfolio/check.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/portfolio/diagnosis.hpp"
#include "engine/portfolio/goals.hpp"
#include "engine/prover/powers.hpp"
#include "engine/prover/prover.hpp"
#include "engine/prover/sessions.hpp"
#include "engine/restrictions.hpp"
#include "engine/result.hpp"
#include "engine/steps/check_protocol.hpp"
#include "engine/trace/protocol_trace.hpp"
#include "sate/applied_names.hpp"
#include "sate/format.hpp"
#include "sate/guessing.hpp"
#include "sate/host.hpp"
#include "sate/lists.hpp"
#include "sate/replay/protocol/eavesdrop.hpp"
#include "sate/replay/protocol/source.hpp"
#include "sate/transform/compromise/disclosure.hpp"
#include "sate/transform/rule_role.hpp"

namespace sate {
namespace portfolio {
namespace {

constexpr std::string_view left_open =
    "with an attack found, goals that proved hard were left open; --goal checks one to the end";

class Checker {
 public:
  Checker(const Protocol& protocol, const Options& options, Budget& budget)
      : source_(protocol),
        result_{.goals = open_goals(protocol.goals)},
        search_(protocol, options, budget, result_.goals),
        without_leaks_(protocol.uncompromised ? std::make_unique<GoalSearch>(without_leaks(protocol), options,
                                                                             budget, result_.goals)
                                              : nullptr) {}

  Result run() {
    const bool certifies = !context_.options.certificate.empty();
    for (const std::size_t goal : search_.with(Verdict::inconclusive))
      context_.budget.host().remove_certificate(context_.options.certificate, result_.goals[goal].name);
    try {
      listen_to_honest_run();
      accept_overheard_guesses();
      if (!certifies) prove_after_a_glance();
      search_.settle();
      if (!search_.open().empty()) result_.caveats.emplace_back(left_open);
      accept_overheard_attacks();
      if (!certifies) prove_patiently();
      if (!search_.has_attack() && !rests_on_proofs())
        bound_reached_ = reaches_loop_bound(scopes_.of_the_whole());
      if (certifies) certify();
      if (certifies) prove_unbroken();
    } catch (const LimitReached& limit) {
      note_limit(result_, limit);
      accept_overheard_attacks();
      if (certifies && !search_.with(Verdict::no_attack).empty())
        result_.caveats.emplace_back("the certificate is incomplete");
    }
    add_diagnosis();
    describe_scope();
    add_statistics();
    return finish(coverage_.caveats.empty());
  }

  // The schedule for a file of processes, which names no scenario and has no honest run to start from.
  Result run_processes() {
    try {
      search_.glance();
      prove_unbroken(efforts::proof_of_processes);
      search_.search_briefly();
      if (!context_.options.sessions && !context_.options.runs) search_more_sessions();
      prove_again(efforts::patient_proof_of_processes);
      search_.settle();
      prove_with_axioms();
      if (!search_.open().empty()) result_.caveats.emplace_back(left_open);
      if (has_rule_roles(source_) && !search_.unproved().empty())
        bound_reached_ = reaches_loop_bound(scopes_.of_the_whole());
    } catch (const LimitReached& limit) {
      note_limit(result_, limit);
    }
    add_diagnosis();
    describe_scope();
    add_statistics();
    return finish(true);
  }

  // A step encoding gives the verdicts, and the causal one says what never happens.
  Result run_by_steps() {
    const std::vector<std::size_t> selected = search_.with(Verdict::inconclusive);
    Result by_steps = check_by_steps(source_, context_.options, context_.budget);
    for (std::size_t position = 0; position < selected.size(); ++position)
      result_.goals[selected[position]] = by_steps.goals.at(position);
    by_steps.goals = std::move(result_.goals);
    result_ = std::move(by_steps);
    describe_scenario();
    add_diagnosis();
    accept_overheard_attacks();
    try {
      if (result_.stop == Stop::none) prove_unbroken();
    } catch (const LimitReached& limit) {
      note_limit(result_, limit.followed_by(" while proving"));
    }
    return finish(result_.exhaustive);
  }

 private:
  bool asks_for_a_run(std::size_t goal) const { return source_.goals[goal].kind == Goal::Kind::reachability; }

  // A run in the scenario is one in every larger scenario too.
  void prove_by_runs() {
    for (const std::size_t goal : search_.with(Verdict::no_attack)) {
      if (!asks_for_a_run(goal) || coverage_.goals[goal] == Seen::unknown) continue;
      result_.goals[goal].engine = decided_by::diagnosis;
      if (coverage_.goals[goal] == Seen::happens && context_.options.uses(Reduction::prover))
        record_proof(result_.goals[goal], decided_by::diagnosis);
    }
  }

  // The glance spares the prover the goals that have an easy attack.
  void prove_after_a_glance() {
    if (!context_.options.uses(Reduction::prover)) return;
    for (const std::size_t goal : search_.open())  // it has no attack states to search for
      if (asks_for_a_run(goal)) result_.goals[goal].verdict = Verdict::no_attack;
    search_.glance();
    prove_unbroken();
  }

  // The prover has failed at these goals, so an attack is likely, and it may take further copies of a
  // process. A goal goes on to the next scenario only if the search of this one has come to its end.
  void search_more_sessions() {
    std::vector<std::size_t> goals = undecided();
    for (const unsigned copies : efforts::further_copies) {
      const Protocol larger = prover::with_copies(source_, UINT64_MAX, copies);
      if (goals.empty() || larger.instances.size() == source_.instances.size()) return;
      const Effort effort = std::max<Effort>(efforts::in_a_part, efforts::with_further_copies / goals.size());
      std::vector<GoalResult> found =
          search_for_attacks(larger, goals, context_.options, effort, context_.budget);
      std::size_t position = 0;
      for (const std::size_t goal : std::exchange(goals, {})) {
        GoalResult& answer = found[position++];
        if (is_obstructed(answer)) result_.goals[goal] = answer;
        if (answer.verdict == Verdict::no_attack) goals.push_back(goal);
        if (answer.verdict != Verdict::attack) continue;
        // In a trace the main process is instance 1, and those of the scenario follow it.
        const auto is_copy = [&](const Step& step) { return step.instance > source_.instances.size() + 1; };
        if (std::ranges::any_of(answer.trace.steps, is_copy))
          add_once(result_.caveats, "an attack may have more copies of a process than the bounds say");
        record_attack(result_.goals[goal], std::move(answer.trace), answer.engine);
      }
      context_.budget.poll();
    }
  }

  // Those without an attack or a proof, unless the reader cannot state them.
  std::vector<std::size_t> undecided() const {
    std::vector<std::size_t> goals = filtered(search_.with(Verdict::inconclusive), [&](std::size_t goal) {
      return source_.goals[goal].obstacle.empty();
    });
    append_all(goals, search_.unproved());
    return goals;
  }

  void prove_unbroken(std::uint64_t effort = efforts::proof) { prove_goals(source_, undecided(), effort); }

  void prove_again(std::uint64_t effort) {
    const auto is_hopeful = [&](std::size_t goal) { return contains(lacked_effort_, goal); };
    prove_goals(source_, filtered(undecided(), is_hopeful), effort);
  }

  // Each power that a role receives and raises splits its clauses into several cases, so a handshake needs
  // far more effort than other protocols of its size. By now the search has made it likely that the goals
  // hold.
  void prove_patiently() {
    if (has_templates(source_) && prover::has_powers(source_)) prove_again(efforts::patient_proof);
  }

  // This comes last, so that a false axiom hides no attack that the search can find.
  void prove_with_axioms() {
    if (source_.axioms.empty()) return;
    Protocol trusting = source_;
    append_all(trusting.invariants, source_.axioms);
    const std::vector<std::size_t> goals = undecided();
    prove_goals(trusting, goals, efforts::proof_of_processes);
    for (const std::size_t goal : goals) result_.goals[goal].rests_on_axioms = result_.goals[goal].proved;
  }

  void prove_goals(const Protocol& protocol, const std::vector<std::size_t>& goals, std::uint64_t effort) {
    if (goals.empty() || !context_.options.uses(Reduction::prover)) return;
    context_.budget.enter(search_.has_attack() ? "found an attack (Ctrl-C shows it); proving the other goals"
                                               : "proving");
    const std::vector<ProofAttempt> attempts =
        prove(protocol, goals, context_.options, effort, context_.budget);
    for (std::size_t position = 0; position < goals.size(); ++position) {
      if (attempts[position].outcome == ProofAttempt::Outcome::proved)
        record_proof(result_.goals[goals[position]]);
      if (attempts[position].may_gain_from_effort) add_once(lacked_effort_, goals[position]);
    }
  }

  bool has_proof() const { return std::ranges::any_of(result_.goals, &GoalResult::proved); }

  // Whether no answer depends on how far the search went. That something never happens is such an answer too,
  // but for a file of processes the prover gives it.
  bool rests_on_proofs() const {
    const auto is_by_run = [&](std::size_t goal) { return asks_for_a_run(goal); };
    return has_proof() && std::ranges::all_of(search_.unproved(), is_by_run) && search_.open().empty() &&
           (source_.source_replay || !coverage_.has_dead());
  }

  // Dead transitions, goals that are never exercised, and the warnings.
  void add_diagnosis() {
    result_.warnings.insert(result_.warnings.begin(), context_.protocol.notes.warnings.begin(),
                            context_.protocol.notes.warnings.end());
    if (result_.stop != Stop::none) return;
    try {
      context_.budget.enter(search_.has_attack()
                                ? "found an attack (Ctrl-C shows it); looking for dead transitions"
                                : "looking for dead transitions");
      for (const std::size_t goal : search_.with(Verdict::attack)) coverage_.goals[goal] = Seen::happens;
      if (context_.options.explain || !source_.source_replay) listen_to_honest_run();
      if (context_.options.explain)
        result_.honest_run =
            honest_trace(plain_.context.protocol, honest_->run(), context_.options, context_.budget);
      if (source_.source_replay) return diagnose_processes(context_, coverage_, result_);
      diagnose(plain_.context, plain_.scopes, coverage_, *honest_, result_);
      prove_by_runs();
      if (!bound_reached_ && !search_.has_attack() && coverage_.has_dead() && has_proof())
        bound_reached_ = reaches_loop_bound(scopes_.of_the_whole());
    } catch (const LimitReached& limit) {
      note_limit(result_, limit.followed_by(" while looking for dead transitions"));
    }
  }

  // A safety net: an intruder who only listens to the honest run may already break a goal. This is tried
  // first, so that no limit can prevent it. Its attacks are accepted only after the search, which finds
  // shorter ones.
  void listen_to_honest_run() {
    if (honest_) return;
    honest_.emplace(plain_.context, plain_.scopes.classes(), coverage_, efforts::honest_run);
    overheard_ = attacks_within(plain_.context.protocol, honest_->run(), context_.options, context_.budget);
  }

  // A search for one of these may take long, or end in a mere suspicion.
  void accept_overheard_guesses() {
    for (const std::size_t goal : guessing_goals(source_))
      if (overheard_[goal] && context_.selected[goal] && result_.goals[goal].verdict != Verdict::attack)
        plain_.accept_attack(*overheard_[goal], decided_by::honest_run);
  }

  void accept_overheard_attacks() {
    for (std::size_t goal = 0; goal < overheard_.size(); ++goal) {
      if (!overheard_[goal] || !context_.selected[goal] || result_.goals[goal].verdict == Verdict::attack)
        continue;
      if (result_.goals[goal].verdict == Verdict::no_attack && context_.options.steps == std::nullopt) {
        has_missed_attack_ = true;
        result_.caveats.push_back(
            formatted("the honest run breaks {}, which the search missed; it may have missed more",
                      result_.goals[goal].name));
      }
      plain_.accept_attack(*overheard_[goal], decided_by::honest_run);
      context_.budget.host().remove_certificate(context_.options.certificate, result_.goals[goal].name);
    }
  }

  void certify() {
    context_.budget.enter("writing the certificate");
    for (const std::size_t goal : search_.with(Verdict::no_attack)) {
      if (search_.is_only_suspected(goal)) continue;  // its formula has a model
      CausalSearch& whole = scopes_.whole();
      const Lit broken = whole.formula().graph().lit(whole.attack_on(goal));
      context_.budget.host().write_certificate(context_.options.certificate, result_.goals[goal].name,
                                               whole.clauses(), {&broken, 1}, context_.budget);
    }
  }

  // `complete` is false if the search itself knows of something that it left out.
  Result finish(bool complete) {
    std::vector<Omission> omissions = search_.omissions();
    append_all(omissions, source_.omissions);
    keep_where(result_.goals, context_.selected);
    conclude(result_, {.complete = complete && !has_missed_attack_, .omissions = omissions});
    state_restrictions(result_, source_, context_.options);
    return std::move(result_);
  }

  // The bounds and assumptions that every engine shares.
  void describe_scenario() {
    const Options& options = context_.options;
    const Protocol& protocol = context_.protocol;
    unsigned sessions = 0;
    for (const Instance& instance : protocol.instances) sessions = std::max(sessions, instance.session);
    std::vector<Bound>& bounds = result_.bounds;
    if (protocol.most_runs) bounds.insert(bounds.begin(), {Bound::runs, *protocol.most_runs, false});
    if (!protocol.most_runs || options.sessions)
      bounds.insert(bounds.begin(), {Bound::sessions, sessions, false});
    if (protocol.source_replay)  // such a file says itself which keys there are
      result_.assumptions = {protocol.source_replay->ignores_types() ? ignored_types : Result::typed_model};
    else
      result_.assumptions = {
          options.untyped || protocol.is_untyped ? Result::untyped_model : Result::typed_model,
          key_pair_assumption(options)};
  }

  void describe_scope() {
    const Options& options = context_.options;
    const bool cut = !rests_on_proofs() && bound_reached_.value_or(context_.has_cut_loop.value_or(true));
    result_.bounds.clear();
    describe_scenario();
    if (!has_only_templates(context_.protocol) || has_rule_roles(source_))
      result_.bounds.push_back({Bound::loops, context_.loops, cut});
    const bool all_broken =
        search_.has_attack() && search_.open().empty() && search_.with(Verdict::no_attack).empty();
    const bool has_goals = contains(context_.selected, true);
    const bool has_no_answer = has_goals && !context_.has_cut_loop.has_value();
    if (all_broken || has_no_answer || rests_on_proofs()) return;  // there is no bounded answer to qualify
    if (context_.loops < options.loops.value_or(default_protocol_loops))
      result_.caveats.push_back(fewer_loops_caveat(context_.loops));
    if (cut)
      result_.caveats.push_back(
          formatted("{} more often than the loop bound of {} allows",
                    source_.source_replay ? "the intruder may apply a rule" : "a role may take a transition",
                    context_.loops));
    append_all(result_.caveats, coverage_.caveats);
  }

  void add_statistics() {
    const auto add = [&](const char* stage, std::string name, auto value) {
      result_.statistics.push_back({stage, std::move(name), value});
    };
    add("encoding", "encoding", std::string("causal"));
    add("encoding", "role_instances", std::uint64_t{context_.protocol.instances.size()});
    const FormulaSize size = search_.size_of_formulas();
    add("encoding", "events", size.events);
    add("encoding", "variables", size.variables);
    add("encoding", "clauses", std::accumulate(size.clauses.begin(), size.clauses.end(), std::uint64_t{0}));
    for (std::size_t family = 0; family < family_names.size(); ++family)
      add("encoding", formatted("clauses_{}", family_names[family]), size.clauses[family]);
    if (scopes_.has_backward()) add("solving", "backward_choices", scopes_.backward()->choices());
    add("solving", Statistic::solver_calls, context_.rounds);
    add("solving", "solving_seconds", context_.solving_seconds);
  }

  const Protocol& source_;
  Result result_;  // until finish(), it has all goals of the protocol, selected or not
  GoalSearch search_;
  CheckContext& context_ = search_.context;
  Scopes& scopes_ = search_.scopes;
  // The honest run and the diagnosis are about the protocol as it is written, in which nothing leaks.
  std::unique_ptr<GoalSearch> without_leaks_;
  GoalSearch& plain_ = without_leaks_ ? *without_leaks_ : search_;
  Coverage& coverage_ = plain_.coverage;
  std::optional<HonestRun> honest_;
  std::vector<std::optional<Run>> overheard_;  // by goal: the attack that the honest run is
  std::vector<std::size_t> lacked_effort_;     // the goals that more effort may prove
  bool has_missed_attack_ = false;
  std::optional<bool> bound_reached_;
};

}  // namespace
}  // namespace portfolio

Result check(const Protocol& protocol, const Options& options, Budget& budget) {
  if (options.encoding != Encoding::automatic && options.encoding != Encoding::causal)
    return portfolio::Checker(protocol, options, budget).run_by_steps();
  if (protocol.source_replay && options.certificate.empty())
    return portfolio::Checker(protocol, options, budget).run_processes();
  // A proof of the formula says little if the formula is what the reductions left over.
  Options certifying = options;
  if (!options.certificate.empty())
    for (const Reduction reduction : {Reduction::approximation, Reduction::symmetry})
      certifying.turn_off(reduction);
  return portfolio::Checker(protocol, certifying, budget).run();
}

std::vector<GoalResult> search_for_attacks(const Protocol& protocol, const std::vector<std::size_t>& goals,
                                           const Options& options, std::uint64_t effort, Budget& budget) {
  std::vector<GoalResult> found = open_goals(protocol.goals);
  try {
    portfolio::GoalSearch(protocol, options, budget, found).try_with(goals, effort);
  } catch (const LimitReached&) {
    // What was settled stands, and the caller's budget tells whether the run is over.
  }
  return mapped(goals, [&](std::size_t goal) { return std::move(found[goal]); });
}

}  // namespace sate
