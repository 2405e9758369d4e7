// Uses what engine/solver/ needs of MiniSat and what not every version has. CMake compiles it as a check.
#ifdef __clang__
#pragma clang diagnostic ignored "-Wreserved-user-defined-literal"
#endif
#include <minisat/core/Solver.h>

struct Probe : Minisat::Solver {
  bool try_out() {
    const Minisat::Var variable = newVar(Minisat::lbool(true), false);
    return withinBudget() && assigns[variable] == value(variable) && activity[variable] == 0;
  }
};

int main() { return Probe().try_out() ? 0 : 1; }
