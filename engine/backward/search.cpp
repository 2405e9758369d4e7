// Depth-first search over partial runs, with more and more instances allowed, so that small runs are found
// first. It takes the flaw with the fewest repairs, and prefers those that have often led to a contradiction
// (Boussemart, Hemery, Lecoutre and Sais, "Boosting systematic search by weighting constraints", 2004).
// docs/backward.md follows the rules through one protocol, and gives the argument that no run is lost.
#include "engine/backward/search.hpp"

#include "engine/backward/blinding.hpp"
#include "engine/backward/composition.hpp"
#include "engine/backward/equations.hpp"
#include "engine/backward/tests.hpp"
#include "symbolic/inverses.hpp"
#include "symbolic/static_analysis.hpp"

namespace sate::backward {

// What holds however sums are treated.
struct BackwardSearch::Setting {
  Setting(const Scenario& unrolled, const Theory& full_theory, const Options& chosen, Replays test,
          const Budget& limits)
      : scenario(unrolled),
        options(chosen),
        replays(std::move(test)),
        budget(limits),
        theory(full_theory.with_cancelling(false)),
        statics(scenario, theory, options.uses(Reduction::forwarding)),
        powers_cancel(powers_may_cancel(scenario, full_theory, options.intruder_keys) ||
                      may_need_blinding(scenario, theory, options.intruder_keys)) {}

  const Scenario& scenario;
  const Options& options;
  Replays replays;
  const Budget& budget;
  Theory theory;
  StaticAnalysis statics;
  bool powers_cancel;  // a run may need an exponent to meet its inverse, for which there is no rule here
};

class BackwardSearch::Searcher {
 public:
  Searcher(Setting& setting, Sums sums)
      : replays_(setting.replays),
        only_refutes_(sums == Sums::transparent),
        is_complete_(!setting.powers_cancel && (only_refutes_ || !setting.statics.has_sums)),
        run_(setting.scenario, setting.theory, setting.statics, sums, setting.options.intruder_keys,
             setting.budget) {}

  // A limit on instances leads to small runs, but it also makes the reason of nearly every contradiction
  // long. So most of the effort is spent without one. Where only runs can be found, less effort is spent.
  Finding find(const Target& target, std::uint64_t effort) {
    Repairs ways;
    for (const EventId id : target.events) control_.add_ways_to(id, end_, ways);
    for (const LocationId id : target.locations) ways.add([this, id] { run_.add(Arrival{id, end_}); });
    if (!is_complete_) return {deepen(ways, 1, effort / 4), std::exchange(solution_, {})};
    Outcome outcome = deepen(ways, 1, effort / 5);
    if (outcome == Outcome::out_of_effort) outcome = deepen(ways, no_limit, effort - effort / 5);
    return {outcome, std::exchange(solution_, {})};
  }

  std::uint64_t choices = 0;

 private:
  static constexpr std::uint32_t no_limit = UINT32_MAX;
  static constexpr std::uint64_t steps_per_repair = 10;

  struct Failure {
    Reason reason;              // the earlier choices under which all the repairs fail
    bool is_unrelated = false;  // they fail whatever is done about this flaw
  };

  Outcome deepen(const Repairs& ways, std::uint32_t limit, std::uint64_t effort) {
    last_step_ = run_.bindings.steps() + effort;
    ending_.reset();
    for (;; limit += 1 + limit / 4) {
      control_.most_instances = limit;
      doubts_ = 0;
      nogoods_.forget_if_full();
      nogoods_.choose(claim_of([&] { run_.state(PartialRun::Statement::limit, limit); }), by_limit);
      const Reason reason = try_each(ways, by_limit + 1).reason;
      nogoods_.retract(by_limit);
      if (ending_) return *ending_;
      if (!reason[by_limit]) return doubts_ > 0 || !is_complete_ ? Outcome::undecided : Outcome::impossible;
    }
  }

  // Hands the flaw to the rules for its kind, which fill in the repairs if it is open. The run's grounds then
  // tell why there are no others. The rules that may add an event do so through `control_`.
  Status apply_rules(const Flaw& flaw, Repairs& repairs) {
    const auto by_kind = [&](const auto& kind) {
      if constexpr (requires { control_.examine(kind, repairs); })
        return control_.examine(kind, repairs);
      else if constexpr (requires { examine(run_, control_, kind, repairs); })
        return examine(run_, control_, kind, repairs);
      else
        return examine(run_, kind, repairs);
    };
    control_.has_used_symmetry = false;
    const Status status = std::visit(by_kind, flaw);
    if (control_.has_used_symmetry) repairs.takes_a_choice = true;
    return status;
  }

  const Claim& claim_of(const std::function<void()>& repair) {
    run_.claim.clear();
    run_.is_claiming = true;
    repair();
    run_.is_claiming = false;
    return run_.claim;
  }

  Failure try_each(const Repairs& repairs, std::size_t depth) {
    if (depth == most_choices) return {doubt(depth)};
    const PartialRun::Mark mark = run_.mark();
    Reason all;
    for (const std::function<void()>& repair : repairs.ways) {
      const Reason reason = choose(repair, depth);
      run_.undo(mark);
      if (ending_ || !reason[depth]) return {reason, true};
      all |= reason;
    }
    return {all.reset(depth)};
  }

  // A failure becomes a nogood if it took further choices to find, and if no branch below was left in doubt.
  Reason choose(const std::function<void()>& repair, std::size_t depth) {
    const std::uint64_t number = ++choices;
    const std::uint64_t doubts = doubts_;
    run_.grounds.reason = Reason().set(depth);
    const std::optional<Reason> nogood = nogoods_.choose(claim_of(repair), depth);
    const Reason reason = nogood ? *nogood : search(depth + 1);
    if (choices > number && reason[depth] && doubts_ == doubts && !ending_) nogoods_.learn(reason, depth);
    nogoods_.retract(depth);
    return reason;
  }

  // Returns the choices under which no run extends the partial run.
  Reason search(std::size_t depth) {
    run_.budget.poll();
    const std::optional<std::size_t> position = propagate();
    if (is_tired()) return end_with(Outcome::out_of_effort);
    if (run_.contradiction) return *run_.contradiction;
    if (!position) return finish(depth);
    Flaw flaw = run_.flaws[*position].flaw;
    run_.grounds.reason = run_.flaws[*position].reason;
    run_.flaws = without(std::move(run_.flaws), *position);
    const std::uint64_t key = failure_key(flaw);
    auto* derivation = std::get_if<Derivation>(&flaw);
    const bool is_derivation = derivation != nullptr && derivation->way == Derivation::Way::any;
    if (is_derivation) derivation->term = run_.bindings.instance(derivation->term);
    const Reason arising = std::exchange(run_.grounds.reason, {});
    Repairs repairs;
    if (apply_rules(flaw, repairs) == Status::settled && !run_.contradiction) return search(depth);
    const Reason exclusions = run_.grounds.reason;
    const auto [reason, is_unrelated] = try_each(repairs, depth);
    if (is_unrelated) return reason;
    ++failures_[key];
    // If no earlier choice has had a part in this failure, the term cannot be derived in any run.
    if (is_derivation && (reason | exclusions).none()) run_.never_known.insert(derivation->term);
    return reason | exclusions | arising;
  }

  // Draws all the consequences that need no choice. Returns the position of the flaw to repair next, if any.
  std::optional<std::size_t> propagate() {
    std::optional<std::size_t> best;
    do {
      while (!run_.agenda.empty() && !is_over()) {
        Pending pending = run_.agenda.back();
        run_.agenda.pop_back();
        if (is_about_a_moment(pending) || weigh(pending)) run_.flaws.push_back(pending);
      }
      if (!is_over()) merge_twins(run_);
      best = pick_flaw();
    } while (!run_.agenda.empty() && !is_over());
    return best;
  }

  bool is_tired() const { return run_.bindings.steps() > last_step_; }
  bool is_over() const { return run_.contradiction || is_tired(); }

  static bool is_about_a_moment(const Pending& pending) {
    return std::holds_alternative<Derivation>(pending.flaw);
  }

  // Failures are counted by the kind of a flaw and its term. Each way of a derivation is a kind of its own.
  static std::uint64_t failure_key(const Flaw& flaw) {
    const auto key = [&](const auto& fields) {
      std::size_t kind = flaw.index();
      if constexpr (requires { fields.way; })
        kind = std::variant_size_v<Flaw> + static_cast<std::size_t>(fields.way);
      if constexpr (requires { fields.term; }) return key_of(kind, fields.term);
      return key_of(kind, no_term);
    };
    return std::visit(key, flaw);
  }

  // Derivations take longest to weigh, so they wait until nothing else has consequences.
  std::optional<std::size_t> pick_flaw() {
    for (const bool of_moments : {false, true})
      for (std::size_t position = run_.flaws.size(); position-- > 0;) {
        if (is_over() || (of_moments && !run_.agenda.empty())) return std::nullopt;
        if (is_about_a_moment(run_.flaws[position]) == of_moments && !weigh(run_.flaws[position]))
          run_.flaws = without(std::move(run_.flaws), position);
      }
    std::optional<std::size_t> best;
    double least = Pending::idle;
    for (std::size_t position = 0; position < run_.flaws.size(); ++position) {
      const Pending& pending = run_.flaws[position];
      if (pending.cost == Pending::idle) continue;
      const auto failures = pending.is_last ? failures_.end() : failures_.find(failure_key(pending.flaw));
      const double cost = pending.cost / (failures == failures_.end() ? 1 : 1 + failures->second);
      if (cost >= least) continue;
      least = cost;
      best = position;
    }
    return best;
  }

  // Sets the flaw's cost, or else settles it and returns false. A derivation stays a choice even if it has
  // only one repair, so that the search can learn from its failure. Its cost is only worked out again when
  // its term has changed.
  bool weigh(Pending& pending) {
    if (const auto* derivation = std::get_if<Derivation>(&pending.flaw)) {
      const TermId term =
          run_.bindings.instance(pending.weighed == no_term ? derivation->term : pending.weighed);
      if (std::exchange(pending.weighed, term) == term && !contains(run_.twins, derivation->by)) return true;
    }
    run_.grounds.reason = pending.reason;
    Repairs repairs;
    const Status status = apply_rules(pending.flaw, repairs);
    run_.bindings.count_steps(steps_per_repair * repairs.ways.size());
    pending.cost = Pending::idle;
    if (status != Status::open) return status == Status::idle;
    const bool is_forced = repairs.ways.size() <= 1 && !is_about_a_moment(pending) && !repairs.is_last;
    if (is_forced && !repairs.takes_a_choice) {
      if (repairs.ways.empty())
        run_.fail();
      else
        repairs.ways[0]();
      return false;
    }
    pending.cost = is_forced ? 0 : static_cast<double>(repairs.ways.size()) + repairs.delay;
    pending.is_last = repairs.is_last;
    return true;
  }

  // No flaw is open, so each variable that is left becomes an atom of the intruder's, and the result is
  // replayed. A search with transparent sums can refute nothing once it has come here, but its run may be a
  // real one.
  Reason finish(std::size_t depth) {
    if (run_.is_relaxed && !only_refutes_) return doubt(depth);
    Terms& terms = run_.terms;
    TermList keys;
    for (const Pending& pending : run_.flaws)
      if (const auto* key = std::get_if<OwnKey>(&pending.flaw))
        keys.push_back(run_.bindings.resolved(key->term));
    const auto atom_for = [&](TermId leaf) {
      if (contains(keys, leaf)) return terms.constant(terms.name(leaf), type::public_key, Origin::intruder);
      return terms.is_variable(leaf) ? run_.theory.own_atom(leaf) : leaf;
    };
    solution_ = {};
    TermList variables;
    for (const Point point : run_.order.leading_to(end_))
      if (point < run_.scenario.events.size())
        for (const auto& [name, value] : run_.scenario.events[solution_.events.emplace_back(point)].values)
          terms.collect_variables(value, variables);
    for (const TermId variable : variables)
      solution_.values[variable] = run_.theory.rebuilt(run_.bindings.instance(variable), atom_for);
    if (replays_(solution_)) return end_with(Outcome::found);
    return only_refutes_ ? end_with(Outcome::undecided) : doubt(depth);
  }

  Reason end_with(Outcome outcome) {
    ending_ = outcome;
    return {};
  }

  // The branch is neither a run nor refuted. Every choice counts as its reason, so that none is jumped over.
  Reason doubt(std::size_t depth) {
    ++doubts_;
    return (~Reason() >> (most_choices - depth)).reset(by_limit);
  }

  const Replays& replays_;
  bool only_refutes_;
  bool is_complete_;
  PartialRun run_;
  ControlRules control_{run_};
  Point end_ = run_.new_point(PartialRun::Happening::end, no_term);
  Nogoods nogoods_;
  IdMap<std::uint64_t, double> failures_;  // by failure_key()

  std::uint64_t last_step_ = 0;
  std::uint64_t doubts_ = 0;
  std::optional<Outcome> ending_;
  Solution solution_;
};

BackwardSearch::BackwardSearch(const Scenario& scenario, const Theory& theory, const Options& options,
                               Replays replays, const Budget& budget)
    : setting_(std::make_unique<Setting>(scenario, theory, options, std::move(replays), budget)),
      searcher_(std::make_unique<Searcher>(*setting_, Sums::masking)) {
  if (setting_->statics.has_sums && !setting_->powers_cancel)
    refuter_ = std::make_unique<Searcher>(*setting_, Sums::transparent);
}

BackwardSearch::~BackwardSearch() = default;

Finding BackwardSearch::find(const Target& target, std::uint64_t effort) {
  if (!refuter_) return searcher_->find(target, effort);
  Finding relaxed = refuter_->find(target, effort);
  if (relaxed.outcome == Outcome::impossible || relaxed.outcome == Outcome::found) return relaxed;
  Finding finding = searcher_->find(target, effort);
  if (finding.outcome == Outcome::undecided) finding.outcome = relaxed.outcome;
  return finding;
}

std::uint64_t BackwardSearch::choices() const {
  return searcher_->choices + (refuter_ ? refuter_->choices : 0);
}

}  // namespace sate::backward
