// An incremental SAT solver. docs/architecture.md says how to add a back end.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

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
};

std::unique_ptr<Solver> make_solver(const Options& options, Workload workload, const Budget& budget);

std::unique_ptr<Solver> make_cadical(Workload workload, const Budget& budget);
std::unique_ptr<Solver> make_minisat(const Budget& budget);
std::unique_ptr<Solver> make_command_solver(const std::string& command, const Budget& budget);

}  // namespace sate
