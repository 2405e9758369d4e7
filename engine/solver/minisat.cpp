// MiniSat behind the Solver interface, with its own search or with that of guided.hpp.
#include <algorithm>

#include "engine/solver/guided.hpp"
#include "sate/host.hpp"

#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wreserved-user-defined-literal"
#endif
#include <minisat/core/Solver.h>
#ifdef __clang__
#pragma clang diagnostic pop
#endif

namespace sate {
namespace {

// MiniSat has no callback, so a thread of the host watches the budget for it. Without one it solves in
// slices, each of which restarts its search. Most queries end within a short first attempt, which needs
// neither.
template <class Core>
class MiniSat final : public Solver {
 public:
  explicit MiniSat(const Budget& budget, auto&... arguments) : budget_(budget), solver_(arguments...) {}

  void add_clause(std::span<const Lit> clause) override {
    guarded([&] { solver_.addClause_(converted(clause)); });
  }

  Answer solve(std::span<const Lit> assumptions, std::int64_t conflicts) override {
    constexpr std::int64_t quick_conflicts = 1000;
    constexpr std::int64_t quick_propagations = 2'000'000;
    constexpr std::uint64_t slice_conflicts = 5000;
    budget_.poll();
    const std::uint64_t before = solver_.conflicts;
    solver_.setPropBudget(quick_propagations);
    solver_.setConfBudget(conflicts == no_limit ? quick_conflicts : std::min(conflicts, quick_conflicts));
    if (const Answer answer = attempt(assumptions); answer != Answer::unknown) return answer;

    const std::uint64_t end = conflicts == no_limit ? UINT64_MAX : before + conflicts;
    if (solver_.conflicts >= end) return Answer::unknown;
    const auto interrupter = budget_.host().repeat(std::chrono::milliseconds(5), [this] {
      if (budget_.stop() != Stop::none) solver_.interrupt();
    });
    const std::uint64_t longest = interrupter ? INT64_MAX / 2 : slice_conflicts;
    solver_.budgetOff();
    while (solver_.conflicts < end) {
      // A budget that counts its polls is charged one for each conflict, so it bounds them as well.
      solver_.setConfBudget(static_cast<std::int64_t>(
          std::min({end - solver_.conflicts, longest, budget_.polls_left().value_or(longest)})));
      if (const Answer answer = attempt(assumptions); answer != Answer::unknown) return answer;
      budget_.poll();
    }
    return Answer::unknown;
  }

  std::uint64_t conflicts() const override { return solver_.conflicts; }

  bool value(Lit lit) override {
    const int variable = variable_of(lit) - 1;
    const bool holds = variable < solver_.model.size() && solver_.model[variable] == Minisat::lbool(true);
    return holds == (lit.code > 0);
  }

 private:
  // MiniSat's out-of-memory exception is no std::exception.
  template <class Call>
  static void guarded(Call call) {
    try {
      call();
    } catch (const Minisat::OutOfMemoryException&) {
      throw LimitReached(Stop::memory, "MiniSat ran out of memory");
    }
  }

  Answer attempt(std::span<const Lit> assumptions) {
    Minisat::lbool status;
    const std::uint64_t before = solver_.conflicts;
    guarded([&] { status = solver_.solveLimited(converted(assumptions)); });
    budget_.spend(solver_.conflicts - before);
    if (status == Minisat::lbool(true)) return Answer::satisfiable;
    return status == Minisat::lbool(false) ? Answer::unsatisfiable : Answer::unknown;
  }

  Minisat::vec<Minisat::Lit>& converted(std::span<const Lit> lits) {
    buffer_.clear();
    for (const Lit lit : lits) {
      while (solver_.nVars() < variable_of(lit)) solver_.newVar();
      buffer_.push(Minisat::mkLit(variable_of(lit) - 1, lit.code < 0));
    }
    return buffer_;
  }

  const Budget& budget_;
  Core solver_;
  Minisat::vec<Minisat::Lit> buffer_;
};

// Hides the two members of Minisat::Solver through which its own decision heuristic comes in.
class GuidedCore : public Minisat::Solver {
 public:
  explicit GuidedCore(Guide& guide) : guide_(guide) {}

  void newVar() { Solver::newVar(unknown(), false); }

  Minisat::lbool solveLimited(const Minisat::vec<Minisat::Lit>& assumed) {
    Minisat::lbool status = unknown();
    while (status == unknown() && withinBudget()) {
      status = simplify() ? descend(assumed) : Minisat::lbool(false);
      if (status == Minisat::lbool(true)) keep_model();
      cancelUntil(0);
      if (learnts.size() < most_learnt_) continue;
      reduceDB();
      most_learnt_ += most_learnt_ / 20;
    }
    return status;
  }

 private:
  static Minisat::lbool unknown() { return Minisat::lbool(std::uint8_t{2}); }

  // The container of the assignment differs between versions of MiniSat, so it is copied value by value.
  void keep_model() {
    model.growTo(nVars());
    for (Minisat::Var variable = 0; variable < nVars(); ++variable) model[variable] = value(variable);
  }

  // From one restart to the next.
  Minisat::lbool descend(const Minisat::vec<Minisat::Lit>& assumed) {
    constexpr std::uint64_t conflicts_per_restart = 60;
    const std::uint64_t restart_at = conflicts + conflicts_per_restart;
    completed_ = -1;
    for (;;) {
      if (const Minisat::CRef conflicting = propagate(); conflicting != Minisat::CRef_Undef) {
        if (decisionLevel() == 0) return Minisat::lbool(ok = false);
        learn(conflicting);
        continue;
      }
      if (conflicts >= restart_at) return unknown();
      const Minisat::Lit next = decisionLevel() < assumed.size() ? assumed[decisionLevel()] : decision();
      if (next == Minisat::lit_Undef) return Minisat::lbool(true);
      if (value(next) == Minisat::lbool(false)) return Minisat::lbool(false);
      newDecisionLevel();
      if (value(next) == unknown()) uncheckedEnqueue(next);
    }
  }

  void learn(Minisat::CRef conflicting) {
    ++conflicts;
    int level = 0;
    learnt_.clear();
    analyze(conflicting, learnt_, level);
    cancelUntil(level);
    Minisat::CRef reason = Minisat::CRef_Undef;
    if (learnt_.size() > 1) {
      reason = ca.alloc(learnt_, true);
      learnts.push(reason);
      attachClause(reason);
      claBumpActivity(ca[reason]);
    }
    uncheckedEnqueue(learnt_[0], reason);
    varDecayActivity();
    claDecayActivity();
    completed_ = -1;
  }

  Minisat::Lit decision() {
    if (completed_ < 0) {
      static_assert(sizeof(Minisat::lbool) == 1);
      const PartialAssignment assignment{reinterpret_cast<const std::uint8_t*>(&assigns[0]), &activity[0]};
      if (const std::optional<Lit> lit = guide_.decide(assignment))
        return Minisat::mkLit(variable_of(*lit) - 1, lit->code < 0);
      completed_ = 0;
    }
    while (completed_ < nVars() && value(completed_) != unknown()) ++completed_;
    return completed_ < nVars() ? Minisat::mkLit(completed_, true) : Minisat::lit_Undef;
  }

  Guide& guide_;
  int completed_ = -1;  // once the guide is content: the variables before this one have values
  int most_learnt_ = 4000;
  Minisat::vec<Minisat::Lit> learnt_;
};

}  // namespace

std::unique_ptr<Solver> make_guided_minisat(Guide& guide, const Budget& budget) {
  return std::make_unique<MiniSat<GuidedCore>>(budget, guide);
}

std::unique_ptr<Solver> make_minisat(Workload /*workload*/, const Budget& budget) {
  return std::make_unique<MiniSat<Minisat::Solver>>(budget);
}

}  // namespace sate
