// Any competition-style solver. Each query is a DIMACS file of its own, with the assumptions as unit clauses,
// and runs to its end. A model is checked against that formula; "unsatisfiable" is taken on trust. A
// solver that gives up ends the run as a limit does, because asking it again would change nothing.
#include <csignal>

#include "engine/solver/model.hpp"
#include "engine/solver/solver.hpp"
#include "sate/diagnostic.hpp"
#include "sate/format.hpp"
#include "sate/host.hpp"

namespace sate {
namespace {

// Whether the file may have gone to another program than the solver, as in "kissat | tee log".
bool may_misplace_file(std::string_view command) {
  return command.find("{}") == command.npos && command.find_first_of("|;&#\n") != command.npos;
}

// `timeout` exits with 124, and the signals are those that limits on time and memory send.
bool tells_of_limit(int status) {
  return status == 124 || status == 128 + SIGKILL || status == 128 + SIGTERM || status == 128 + SIGXCPU;
}

class CommandSolver final : public Solver {
 public:
  CommandSolver(std::string command, const Budget& budget) : command_(std::move(command)), budget_(budget) {}

  void add_clause(std::span<const Lit> clause) override { cnf_.add_clause(clause); }

  Answer solve(std::span<const Lit> assumptions, std::int64_t /*conflicts*/) override {
    const CommandOutput ended = budget_.host().run_solver(command_, cnf_, assumptions, budget_);
    SolverOutput output = read_solver_output(ended.text);
    const Answer answer = agreed_answer(output.answer, ended.status);
    if (answer == Answer::unknown) throw LimitReached(Stop::solver, "the solver command gave up");
    if (answer == Answer::unsatisfiable) return answer;
    model_ = std::move(output.model);
    bool satisfied = model_.satisfies(cnf_);
    for (const Lit lit : assumptions) satisfied = satisfied && model_.value(lit);
    if (satisfied) return answer;
    if (!output.has_values)
      refuse("the solver command found the formula satisfiable, but printed no model",
             "turn on its 'v' lines; MiniSat prints its model with 'minisat -verb=0 {} /dev/stdout'");
    refuse("the solver command's model does not satisfy the formula",
           "it must print the whole model, in lines that start with 'v'");
  }

  bool value(Lit lit) override { return model_.value(lit); }

 private:
  [[noreturn]] void refuse(std::string message, std::string hint) const {
    if (may_misplace_file(command_))
      hint +=
          "; the formula's file goes at the very end unless {} marks its place, as in 'kissat {} | tee log'";
    throw InputError({}, std::move(message), std::move(hint));
  }

  // Status 0 says nothing, since a pipe or a wrapper hides the solver's own. A refutation cannot be checked,
  // so it does not count if the command failed.
  Answer agreed_answer(std::optional<Answer> printed, int status) const {
    const Answer by_status = answer_of_status(status);
    if (!printed) {
      if (by_status != Answer::unknown || tells_of_limit(status)) return by_status;
      const bool cannot_run = status == 126 || status == 127;
      refuse(formatted("the solver command ended with status {} and no answer", status),
             cannot_run ? "the shell could not find or run the program"
                        : "it must print 's SATISFIABLE' and 'v' lines, or 's UNSATISFIABLE'");
    }
    const bool says_nothing =
        by_status == Answer::unknown && (status == 0 || printed != Answer::unsatisfiable);
    if (printed != by_status && !says_nothing)
      refuse(formatted("the solver command's answer disagrees with its exit status {}", status),
             "SATISFIABLE goes with status 10, UNSATISFIABLE with 20, and any answer with 0");
    return *printed;
  }

  std::string command_;
  const Budget& budget_;
  Cnf cnf_;
  SatModel model_;
};

}  // namespace

std::unique_ptr<Solver> make_command_solver(const std::string& command, const Budget& budget) {
  return std::make_unique<CommandSolver>(command, budget);
}

}  // namespace sate
