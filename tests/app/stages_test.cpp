// plan, translate, decode and compare.
#include "tests/app/expect.hpp"

namespace sate::testing {

TEST_CASE_METHOD(Inputs, "a plan is printed as an IPC plan file") {
  expect_exit(*this, "sate plan --verbose lamp.sas -o plan", 0);
  CHECK(run("grep -v -e '^;' -e '^$' plan").output == "(plug lamp)\n(light lamp)\n");
  CHECK(read("plan").starts_with("; lamp.sas: plan of length 2 (replayed)\n"));
  CHECK(expect_json(*this, "sate plan rooms.sate", 0)["length"] == 2);
  CHECK(expect_json(*this, "sate plan --shortest bit.dimspec", 0)["length"] == 1);
}

TEST_CASE_METHOD(Inputs, "no plan within a bound says so") {
  const Ran ran = expect_exit(*this, "sate plan --steps 1 lamp.sas", 1);
  expect_text(ran.output, "no plan found, but the search was not exhaustive");
  expect_text(ran.output, "steps 1 (reached)");
}

TEST_CASE_METHOD(Inputs, "a translation reads back to the same verdict") {
  for (const char* stage : {"if", "sate"}) {
    expect_exit(*this, formatted("sate translate leak.hlpsl --to {} | sate -", stage), 1);
    expect_exit(*this, formatted("sate translate safe.hlpsl --to {} | sate -", stage), 0);
  }
  expect_exit(*this, "sate translate protocols/aviss/nspk.if --to sate | sate -", 1);
  for (const char* file : {"leak.hlpsl", "rooms.sate", "lamp.sas", "bit.dimspec"})
    expect_exit(*this, formatted("sate translate {} --to dimspec | sate plan --steps 20 -", file), 0);
  CHECK_FALSE(expect_exit(*this, "sate translate protocols/aviss/nspk.if --to pif", 0).output.empty());
}

TEST_CASE_METHOD(Inputs, "an outside solver's model of an exported formula is decoded and replayed") {
  const auto [input, verdict] = GENERATE(
      std::pair{"leak.hlpsl", "attack"}, std::pair{"leak.hlpsl --encoding forall --steps 8", "attack"},
      std::pair{"rooms.sate --steps 3", "attack"}, std::pair{"lamp.sas --steps 3", "plan"},
      std::pair{"bit.dimspec --steps 1", "plan"});
  expect_exit(*this, formatted("sate translate {} --to dimacs -o formula && minisat formula answer", input),
              10);
  const Json decoded = expect_json(*this, formatted("sate decode {} answer", input),
                                   std::string_view(verdict) == "plan" ? 0 : 1);
  CHECK(decoded["verdict"] == verdict);
  CHECK(decoded["replayed"] == true);
  write("answer", "s SATISFIABLE\nv 0\n");
  expect_refusal(*this, formatted("sate decode {} answer", input), "error: ");
}

TEST_CASE_METHOD(Inputs, "compare gives each encoding and solver a row, in each format") {
  const Json rows = expect_json(*this, "sate compare lamp.sas", 0)["rows"];
  REQUIRE(rows.size() == 8);
  for (const Json& row : rows) CHECK(row["verdict"] == "plan");
  const std::string csv = expect_exit(*this, "sate compare --format csv rooms.sate", 0).output;
  CHECK(csv.starts_with("encoding,solver,verdict,horizon,variables,clauses,"));
  expect_text(csv, "\nclassical,minisat,attack,2,");
  expect_text(expect_exit(*this, "sate compare leak.hlpsl", 0).output, "causal       cadical  attack");
  expect_text(expect_exit(*this, "sate compare --each 0.05 pigeons.dimspec", 3).output, "inconclusive");
}

}  // namespace sate::testing
