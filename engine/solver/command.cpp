// Any competition-style solver. Each query is a DIMACS file of its own, with the assumptions as unit clauses,
// and runs to its end. A model is checked against that formula; "unsatisfiable" is taken on trust.
#include <cstdlib>

#include "engine/solver/model.hpp"
#include "engine/solver/process.hpp"
#include "engine/solver/scratch_file.hpp"
#include "engine/solver/solver.hpp"
#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

// The file's name takes the place of each {}, or else goes last.
std::string with_file_argument(std::string command) {
  constexpr std::string_view file = "\"$1\"";
  if (command.find("{}") == std::string::npos) command += " {}";
  for (std::size_t at = command.find("{}"); at != std::string::npos; at = command.find("{}", at))
    command.replace(at, 2, file);
  return command;
}

std::string temporary_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

class CommandSolver final : public Solver {
 public:
  CommandSolver(const std::string& command, const Budget& budget)
      : command_(with_file_argument(command)), budget_(budget) {}

  void add_clause(std::span<const Lit> clause) override { cnf_.add_clause(clause); }

  Answer solve(std::span<const Lit> assumptions, std::int64_t /*conflicts*/) override {
    ScratchFile file(temporary_folder(), ".cnf");
    file.write_formula(cnf_, assumptions);
    const CommandOutput ended = run_shell(command_, file.path(), budget_);
    SolverOutput output = read_solver_output(ended.text);
    if (output.answer == Answer::unknown && answer_of_status(ended.status) != Answer::unsatisfiable)
      throw InputError({}, formatted("the solver command ended with status {} and no answer", ended.status),
                       "it must print 's SATISFIABLE' and 'v' lines, or 's UNSATISFIABLE'");
    if (output.answer != Answer::satisfiable) return Answer::unsatisfiable;
    model_ = std::move(output.model);
    bool satisfied = model_.satisfies(cnf_);
    for (const Lit lit : assumptions) satisfied = satisfied && model_.value(lit);
    if (!satisfied)
      throw InputError({}, "the solver command's model does not satisfy the formula",
                       "it must print the whole model, in lines that start with 'v'");
    return Answer::satisfiable;
  }

  bool value(Lit lit) override { return model_.value(lit); }

 private:
  std::string command_;
  const Budget& budget_;
  Cnf cnf_;
  Model model_;
};

}  // namespace

std::unique_ptr<Solver> make_command_solver(const std::string& command, const Budget& budget) {
  return std::make_unique<CommandSolver>(command, budget);
}

}  // namespace sate
