// MiniSat behind the Solver interface, with its own search or with that of a class derived from it.
#pragma once

#include <algorithm>

#include "engine/solver/solver.hpp"

#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wreserved-user-defined-literal"
#endif
#include <minisat/core/Solver.h>
#ifdef __clang__
#pragma clang diagnostic pop
#endif

namespace sate {

// MiniSat has no callback, so it runs in slices, with the budget polled in between.
template <class Core>
class MiniSat final : public Solver {
 public:
  explicit MiniSat(const Budget& budget, auto&... arguments) : budget_(budget), solver_(arguments...) {}

  void add_clause(std::span<const Lit> clause) override {
    guarded([&] { solver_.addClause_(converted(clause)); });
  }

  Answer solve(std::span<const Lit> assumptions, std::int64_t conflicts) override {
    constexpr std::int64_t propagations_per_slice = 2'000'000;
    const auto first_conflict = static_cast<std::int64_t>(solver_.conflicts);
    for (;;) {
      budget_.poll();
      solver_.budgetOff();
      solver_.setPropBudget(propagations_per_slice + 4 * std::int64_t{solver_.nVars()});
      if (conflicts != no_limit) {
        const std::int64_t left = first_conflict + conflicts - static_cast<std::int64_t>(solver_.conflicts);
        if (left <= 0) return Answer::unknown;
        solver_.setConfBudget(left);
      }
      Minisat::lbool status;
      guarded([&] { status = solver_.solveLimited(converted(assumptions)); });
      if (status == Minisat::lbool(true)) return Answer::satisfiable;
      if (status == Minisat::lbool(false)) return Answer::unsatisfiable;
    }
  }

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

}  // namespace sate
