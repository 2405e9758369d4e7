// What goes to other tools and comes back: exports, models, certificates and solver commands.
#include <sstream>

#include "engine/steps/export.hpp"
#include "engine/steps/plan.hpp"
#include "frontend/dimspec/read.hpp"
#include "host/system.hpp"
#include "sate/format.hpp"
#include "tests/engine/steps/tasks.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/rup.hpp"

namespace sate::testing {
namespace {

template <class Input>
std::string dimacs_of(const Input& input, const Options& options) {
  std::ostringstream out;
  Budget budget;
  export_dimacs(out, input, options, budget);
  return out.str();
}

// What a competition solver would print.
std::string answer_to(const std::string& dimacs) {
  const Budget budget;
  const Cnf cnf = clauses_in(dimacs);
  const auto solver = make_minisat(Workload::steps, budget);
  for (std::size_t clause = 0; clause < cnf.size(); ++clause) solver->add_clause(cnf[clause]);
  if (solver->solve({}, Solver::no_limit) == Answer::unsatisfiable) return "s UNSATISFIABLE\n";
  std::string text = "c solved\ns SATISFIABLE\n";
  for (int variable = 1; variable <= cnf.variables(); ++variable)
    text += formatted("v {}\n", solver->value({variable}) ? variable : -variable);
  return text + "v 0\n";
}

bool certified(const Scratch& scratch, const std::string& name) {
  return proof_refutes(scratch.read(name + ".cnf"), scratch.read(name + ".drat"));
}

// Asks the command about the formula (1 | 2) & ~1.
Answer ask(const std::string& command, const Budget& budget = Budget(system_host)) {
  const auto solver = make_solver({.solver_command = command}, Workload::steps, budget);
  solver->add({{1}, {2}});
  const Lit assumed{-1};
  return solver->solve({&assumed, 1}, Solver::no_limit);
}

}  // namespace

TEST_CASE("a model of an exported formula decodes to a plan") {
  for (unsigned seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    Task task = random_task(seed, seed % 3 == 0);
    task.goals.resize(1);
    const Options options{.encoding = step_encodings[seed % 4], .steps = 3, .factored = seed % 8 < 2};
    const std::string answer = answer_to(dimacs_of(task, options));
    const bool reached = searched(task, options).goals[0].reach == Reach::reached;
    REQUIRE(reached == (answer != "s UNSATISFIABLE\n"));
    if (!reached) continue;
    Budget budget;
    REQUIRE(
        is_plan(task, decode_actions(task, read_model(answer), options, budget), task.goals[0].condition));
  }
}

TEST_CASE("a model of an exported transition system decodes to a run") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    const TransitionSystem system = random_system(seed);
    const Options options{.steps = 3};
    const std::string answer = answer_to(dimacs_of(system, options));
    REQUIRE((fewest_transitions(system).value_or(4) <= 3) == (answer != "s UNSATISFIABLE\n"));
    Budget budget;
    if (answer != "s UNSATISFIABLE\n")
      REQUIRE(decode_plan(system, read_model(answer), options, budget).replayed);
  }
}

TEST_CASE("a DIMACS export names its variables, and a name cannot leave its comment") {
  Task task = corridor(1);
  task.action_name = [](ActionId) { return "go\np cnf"; };
  const std::string text = dimacs_of(task, {.steps = 1});
  CHECK(text.find("\nc 1 0:action go?p cnf\n") != std::string::npos);
  CHECK(text.find("\nc 3 1:fluent f1\n") != std::string::npos);
  CHECK(refusal([&] { dimacs_of(task, {}); }) == "0:0: a DIMACS formula needs a horizon");
  CHECK_THROWS_AS(dimacs_of(task, {.steps = 4'000'000'000U}), LimitReached);
}

TEST_CASE("a DIMSPEC export of any encoding reads back to the same least horizon") {
  for (unsigned seed = 0; seed < 160; ++seed) {
    CAPTURE(seed);
    const Task task = random_task(seed, seed % 3 == 0);
    const Options options{.encoding = step_encodings[seed % 4],
                          .solver = SolverKind::minisat,
                          .steps = 8,
                          .factored = seed % 8 < 2,
                          .schedule = Schedule::sequential};
    std::optional<unsigned> least;
    for (const GoalSearch& goal : searched(task, options).goals)
      if (goal.reach == Reach::reached) least = std::min(least.value_or(goal.horizon), goal.horizon);
    std::ostringstream out;
    Budget budget;
    export_dimspec(out, task, options, budget);
    const TransitionSystem system = read_dimspec(Source("export", out.str()), budget);
    REQUIRE(system.warnings.empty());
    REQUIRE(plan(system, options, budget).length == least);
  }
}

TEST_CASE("the steps of a refuted horizon still bind the runs of longer ones") {
  std::ostringstream out;
  Budget budget;
  export_dimspec(out, corridor(12), {}, budget);
  const Result result = plan(read_dimspec(Source("export", out.str()), budget), {.stride = 5}, budget);
  CHECK(result.length >= 12U);
}

TEST_CASE("models are read in the competitions' format and in MiniSat's") {
  CHECK(read_model("c hello\r\ns SATISFIABLE\r\nv 1 -2\r\nv 3 0\r\n").value({3}));
  CHECK(read_model("SAT\n1 -2 0\n").value({-2}));
  CHECK(read_solver_output("UNSAT\n").answer == Answer::unsatisfiable);
  CHECK(refusal([] { read_model("s SATISFIABLE\nv 1 x\n"); }) ==
        "0:0: line 2 of the solver's output: expected a literal");
  CHECK(refusal([] { read_model("v 1 -1 0"); }) == "0:0: the solver's output gives variable 1 both values");
  CHECK(refusal([] { read_model(""); }) == "0:0: the solver's output holds no model");
  Budget budget;
  CHECK(refusal([&] { decode_plan(corridor(2), read_model("v 1 0"), {.steps = 2}, budget); }) ==
        "0:0: the model does not satisfy the formula");
}

TEST_CASE("the proof of no-plan checks, and a damaged one does not") {
  const Scratch scratch;
  const Encoding encoding = GENERATE(from_range(step_encodings));
  searched(pigeons(4, 3), {.encoding = encoding, .certificate = scratch.path("new/proofs"), .steps = 4});
  const std::string formula = scratch.read("new/proofs/goal.cnf");
  const std::string proof = scratch.read("new/proofs/goal.drat");
  CHECK(proof_refutes(formula, proof));
  CHECK_FALSE(proof_refutes(formula, "0\n"));
  CHECK_FALSE(proof_refutes(formula, proof.substr(0, proof.find('\n', proof.size() / 8) + 1)));
  const std::string without_goal = formula.substr(0, formula.rfind('\n', formula.size() - 2) + 1);
  CHECK_FALSE(proof_refutes(without_goal, proof));
}

TEST_CASE("each goal that is not reached gets a certificate, also when invariants rule it out") {
  unsigned impossible = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const Scratch scratch;
    const Task task = random_task(seed, seed % 3 == 0);
    const PlanSearch found =
        searched(task, {.encoding = step_encodings[seed % 4], .certificate = scratch.path(""), .steps = 2});
    std::size_t files = 0;
    for (std::size_t goal = 0; goal < task.goals.size(); ++goal) {
      if (found.goals[goal].reach == Reach::reached) continue;
      impossible += found.goals[goal].reach == Reach::impossible;
      files += 2;
      REQUIRE(certified(scratch, task.goals[goal].name));
    }
    REQUIRE(scratch.files().size() == files);
  }
  CHECK(impossible > 10);
}

TEST_CASE("a transition system's certificate covers every horizon up to the bound") {
  const Scratch scratch;
  TransitionSystem toggle{.width = 1};
  toggle.initial.add({{1}});
  toggle.universal.add({{1}});
  toggle.goal.add({{-1}});
  Budget budget(system_host);
  CHECK(plan(toggle, {.certificate = scratch.path("")}, budget).exhaustive);
  CHECK(certified(scratch, "goal"));
}

TEST_CASE("a certificate stays in its folder, and is written whole or not at all") {
  const Scratch scratch;
  Cnf cnf;
  cnf.add({{1}});
  CHECK_THROWS_AS(system_host.write_certificate(scratch.path(""), "goal", cnf, {}, Budget()), InternalError);
  CHECK(scratch.files().empty());
  const Lit unit{-1};
  system_host.write_certificate(scratch.path(""), "../a b", cnf, {&unit, 1}, Budget());
  CHECK(scratch.files() == std::vector<std::string>{"%2E.%2Fa%20b.cnf", "%2E.%2Fa%20b.drat"});
  scratch.write("file", "");
  CHECK_THROWS_AS(
      system_host.write_certificate(scratch.path("file/below"), "goal", cnf, {&unit, 1}, Budget()),
      InputError);
}

TEST_CASE("a solver command gets the formula as a file, and its model is checked") {
  const Scratch scratch;
  CHECK(ask("cp {} " + scratch.path("seen") + "; echo 's SATISFIABLE'; echo v -1 2 0") ==
        Answer::satisfiable);
  CHECK(scratch.read("seen") == "p cnf 2 2\n1 2 0\n-1 0\n");
  CHECK(ask("echo 's UNSATISFIABLE'; test -f") == Answer::unsatisfiable);
  CHECK(ask("exit 20; : ") == Answer::unsatisfiable);
  CHECK(refusal([] { ask("echo v 1 2 0; : "); }) ==
        "0:0: the solver command's model does not satisfy the formula");
  CHECK(refusal([] { ask("exit 7; : "); }) == "0:0: the solver command ended with status 7 and no answer");
}

TEST_CASE("a solver command ends with the budget") {
  CHECK_THROWS_AS(ask("trap '' TERM; sleep 1000; : ", Budget(Polls{3}, system_host)), LimitReached);
}

}  // namespace sate::testing
