// The interface of an incremental SAT solver, and the choice among the solvers that implement it.
#pragma once

#include <array>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "sate/budget.hpp"
#include "sate/cnf.hpp"
#include "sate/options.hpp"

namespace sate {

enum class Answer : std::uint8_t { satisfiable, unsatisfiable, unknown };

// An exit status of the SAT competitions, which is also what CaDiCaL returns.
constexpr Answer answer_of_status(int status) {
  return status == 10 ? Answer::satisfiable : status == 20 ? Answer::unsatisfiable : Answer::unknown;
}

// The kind of formula that a solver is set up for.
enum class Workload : std::uint8_t { steps, causal };

class Solver : public ClauseSink {
 public:
  static constexpr std::int64_t no_limit = -1;

  // `unknown` only when `conflicts` ran out. Throws LimitReached when the budget does, or when an outside
  // solver gives up.
  virtual Answer solve(std::span<const Lit> assumptions, std::int64_t conflicts) = 0;
  // After `satisfiable`, until the next clause is added. A variable in no clause is false.
  virtual bool value(Lit lit) = 0;
  // In all calls so far; 0 if the solver does not tell.
  virtual std::uint64_t conflicts() const { return 0; }
};

using SolverFactory = std::unique_ptr<Solver>(Workload workload, const Budget& budget);

struct LinkedSolver {
  std::string_view name;  // for --solver, the statistics and `sate compare`
  SolverKind kind;
  SolverFactory* make;
};

// The solvers that are linked into the program; SolverKind::automatic means the first. To add one, define its
// factory in a file beside cadical.cpp and list it here. Its kind is any value that no other row has.
SolverFactory make_cadical, make_minisat;
inline constexpr std::array linked_solvers{
    LinkedSolver{"cadical", SolverKind::cadical, make_cadical},
    LinkedSolver{"minisat", SolverKind::minisat, make_minisat},
};

// The solver that the options choose, and its name: that of a linked solver, or "command".
std::unique_ptr<Solver> make_solver(const Options& options, Workload workload, const Budget& budget);
std::string_view solver_name(const Options& options);

// A copy of the options for each linked solver, and then one for the solver command if they have one.
std::vector<Options> with_each_solver(const Options& options);

// Writes a DRAT proof as it solves. It answers `unknown` as soon as the proof cannot be written.
std::unique_ptr<Solver> make_proving_cadical(std::FILE* proof, const Budget& budget);
// Runs the command on a DIMACS file for each query.
std::unique_ptr<Solver> make_command_solver(const std::string& command, const Budget& budget);

}  // namespace sate
