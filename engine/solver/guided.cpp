#include "engine/solver/guided.hpp"

#include "engine/solver/minisat.hpp"

namespace sate {
namespace {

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
      const PartialAssignment assignment(reinterpret_cast<const std::uint8_t*>(&assigns[0]), &activity[0]);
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

}  // namespace sate
