#include <unistd.h>

#include <filesystem>
#include <sstream>

#include "engine/causal/export.hpp"
#include "engine/solver/solver.hpp"
#include "tests/engine/causal/models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rup.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

// What a solver that knows nothing of the lemmas makes of the exported formula.
std::optional<SatModel> outside_model(const Protocol& protocol, const Options& options) {
  Budget budget;
  std::ostringstream dimacs;
  export_dimacs(dimacs, protocol, options, budget);
  const Cnf cnf = testing::clauses_in(dimacs.str());
  const std::unique_ptr<Solver> solver = make_cadical(Workload::steps, budget);
  for (std::size_t clause = 0; clause < cnf.size(); ++clause) solver->add_clause(cnf[clause]);
  if (solver->solve({}, Solver::no_limit) != Answer::satisfiable) return std::nullopt;
  std::vector<Lit> true_variables;
  for (int variable = 1; variable <= cnf.variables(); ++variable)
    if (solver->value({variable})) true_variables.push_back({variable});
  return SatModel(true_variables);
}

}  // namespace

TEST_CASE("a model of the exported formula decodes to a replayed attack") {
  const Protocol protocol = protocol_of(library_model(GENERATE("nspk", "diffie-hellman", "woo-lam")));
  const std::optional<SatModel> model = outside_model(protocol, {});
  REQUIRE(model);
  Budget budget;
  const Result result = decode_attack(protocol, *model, {}, budget);
  CHECK(result.verdict == Verdict::attack);
  CHECK(result.trace.steps.back().is_goal);
  CHECK_THROWS_AS(decode_attack(protocol, SatModel(), {}, budget), InputError);
}

TEST_CASE("the exported formula of a safe protocol has no model") {
  Options options;
  options.turn_off(Reduction::approximation);
  CHECK_FALSE(outside_model(protocol_of(library_model("nsl")), options));
}

TEST_CASE("the certificate of a safe protocol checks, and not against another formula") {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("sate-causal-" + std::to_string(getpid()));
  REQUIRE(checked(library_model("nsl"), {.certificate = folder.string()}).verdict == Verdict::no_attack);
  const std::string formula = file_text(folder / "secrecy_of_nb.cnf");
  const std::string proof = file_text(folder / "secrecy_of_nb.drat");
  std::filesystem::remove_all(folder);
  CHECK(testing::clauses_in(formula).size() > 50);
  CHECK(testing::proof_refutes(formula, proof));
  // The last clause asks for the attack.
  CHECK_FALSE(testing::proof_refutes(formula.substr(0, formula.rfind('\n', formula.size() - 2) + 1), proof));
}

TEST_CASE("each unbroken goal is certified, and a broken one keeps no older proof") {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("sate-stale-" + std::to_string(getpid()));
  checked(library_model("nsl"), {.certificate = folder.string()});
  const std::string of_nsl = file_text(folder / "secrecy_of_na.cnf");
  CHECK(std::filesystem::exists(folder / "secrecy_of_nb.drat"));
  CHECK(checked(library_model("nspk"), {.certificate = folder.string()}).verdict == Verdict::attack);
  CHECK_FALSE(std::filesystem::exists(folder / "secrecy_of_nb.cnf"));
  CHECK_FALSE(std::filesystem::exists(folder / "secrecy_of_nb.drat"));
  const std::string of_nspk = file_text(folder / "secrecy_of_na.cnf");
  CHECK(of_nspk != of_nsl);
  CHECK(testing::proof_refutes(of_nspk, file_text(folder / "secrecy_of_na.drat")));
  std::filesystem::remove_all(folder);
}

}  // namespace sate::testing
