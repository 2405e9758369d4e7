#include "engine/steps/plan.hpp"
#include "frontend/dimspec/read.hpp"
#include "frontend/sas/read.hpp"
#include "tests/engine/steps/tasks.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

// A '|' stands for a line end.
Source lines_of(std::string text) {
  std::replace(text.begin(), text.end(), '|', '\n');
  return {"input", std::move(text)};
}

// A lamp in the attic, two rooms away. Pressing the switch lights it only there.
std::string lamp(std::string_view from = {}, std::string_view to = {}) {
  std::string text =
      "begin_version|3|end_version|begin_metric|1|end_metric|2|"
      "begin_variable|room|-1|3|Atom in(hall)|Atom in(stairs)|Atom in(attic)|end_variable|"
      "begin_variable|lamp|-1|2|Atom lit()|NegatedAtom lit()|end_variable|"
      "0|begin_state|0|1|end_state|begin_goal|2|0 0|1 0|end_goal|4|"
      "begin_operator|climb hall stairs|0|1|0 0 0 1|2|end_operator|"
      "begin_operator|climb stairs attic|0|1|0 0 1 2|3|end_operator|"
      "begin_operator|press |0|1|1 0 2 1 -1 0|0|end_operator|"
      "begin_operator|slide|0|1|0 0 -1 0|10|end_operator|0|";
  if (!from.empty()) text.replace(text.find(from), from.size(), to);
  return text;
}

Task sas_task(const std::string& text) {
  Budget budget;
  return read_sas(lines_of(text), budget);
}

Result sas_plan(const std::string& text, Encoding encoding = Encoding::automatic) {
  Budget budget;
  return plan(sas_task(text), {.encoding = encoding, .shortest = true}, budget);
}

std::string sas_refusal(std::string_view from, std::string_view to) {
  return refusal([&] { sas_task(lamp(from, to)); });
}

Result dimspec_plan(const std::string& text) {
  Budget budget;
  return plan(read_dimspec(lines_of(text), budget), {.shortest = true}, budget);
}

std::string dimspec_refusal(const std::string& text) {
  return refusal([&] { dimspec_plan(text); });
}

}  // namespace

TEST_CASE("a SAS+ task with conditional effects is solved by every encoding") {
  const Result result = sas_plan(lamp(), GENERATE(from_range(step_encodings)));
  REQUIRE(result.length == 4U);
  CHECK(result.trace.steps[0].action == "(climb hall stairs)");
  CHECK(result.trace.steps[2].action == "(press)");
  CHECK(result.cost == 15U);
}

TEST_CASE("without a metric each action costs 1") {
  CHECK(sas_plan(lamp("begin_metric|1", "begin_metric|0")).cost == 4U);
}

TEST_CASE("of two effects on one variable the later wins") {
  CHECK(sas_plan(lamp("1|1 0 2 1 -1 0", "2|0 1 -1 0|1 0 0 1 -1 1")).length == 3U);
  CHECK(sas_plan(lamp("1|1 0 2 1 -1 0", "2|1 0 0 1 -1 1|0 1 -1 0")).length == 1U);
  CHECK(sas_plan(lamp("1|1 0 2 1 -1 0", "2|1 0 2 1 -1 0|0 1 -1 1")).verdict == Verdict::no_plan);
}

TEST_CASE("a mutex group is used only if it can be proved") {
  const auto with_group = [](const std::string& facts) {
    return lamp("0|begin_state", "1|begin_mutex_group|" + facts + "|end_mutex_group|begin_state");
  };
  CHECK(sas_plan(with_group("2|0 0|1 0")).length == 4U);
  CHECK(sas_task(with_group("2|0 0|1 0")).mutex_groups.size() == 1);
  std::string provable = with_group("3|0 0|0 1|0 2");
  provable.replace(provable.find("0 0 -1 0"), 8, "0 0 2 0");
  CHECK(sas_task(provable).mutex_groups.size() == 2);
}

TEST_CASE("axioms are refused by name") {
  CHECK(sas_refusal("lamp|-1", "lamp|0") == "18:1: axioms (derived predicates) are not supported");
  CHECK(sas_refusal("10|end_operator|0|", "10|end_operator|1|begin_rule|0|1 1 0|end_rule|") ==
        "62:1: axioms (derived predicates) are not supported");
}

TEST_CASE("a fault in a SAS+ file is reported at its place") {
  CHECK(sas_refusal("3|end_version", "2|end_version") == "2:1: this is version 2 of the format, not 3");
  CHECK(sas_refusal("-1|3|", "-1|4|") == "11:1: 4 values are announced, but 3 follow");
  CHECK(sas_refusal("end_goal|4", "end_goal|5") == "33:1: 5 operators are announced, but 4 follow");
  CHECK(sas_refusal("0 0 1 2", "0 0 1 3") == "45:7: expected a value of the variable, from 0 to 2");
  CHECK(sas_refusal("0 0|1 0", "0 0|2 0") == "31:1: expected a variable, from 0 to 1");
  CHECK(sas_refusal("0|1|end_state", "0|end_state") == "26:1: expected a value of the variable");
  CHECK(sas_refusal("0|1|end_state", "0|1|1|end_state") == "27:1: expected end_state");
  CHECK(sas_refusal("0 0 0 1", "0 0 x 1") == "38:5: expected end_operator");
  CHECK(sas_refusal("10|end_operator|0|", "10|") == "60:3: expected end_operator, but the file ends");
}

TEST_CASE("a huge count is refused and not allocated") {
  CHECK(sas_refusal("end_metric|2", "end_metric|99999999999999999999") ==
        "7:1: expected the number of variables, from 0 to 50000000");
  CHECK(sas_refusal("-1|3|", "-1|40000000|") == "11:1: 40000000 values are announced, but 3 follow");
  CHECK(sas_refusal("begin_goal|2", "begin_goal|40000000") == "32:1: expected a variable");
  CHECK(dimspec_refusal("i cnf 99999999999999999999 1|1 0|") ==
        "1:7: too many variables: the limit is 50000000");
  CHECK(dimspec_plan("i cnf 49999999 1|-49999999 0|g cnf 49999999 1|49999999 0|").length == 1U);
}

TEST_CASE("every truncation of a SAS+ file is refused") {
  const std::string whole = lamp();
  for (std::size_t size = 0; size + 1 < whole.size(); ++size)
    REQUIRE(refusal([&] { sas_task(whole.substr(0, size)); }) != "accepted");
}

TEST_CASE("DIMSPEC sections come in any order, may be missing, and may miscount their clauses") {
  const Result result =
      dimspec_plan("c a shift register|t cnf 4 9|-1 4 0 1|-4 0|g cnf 2 1|2 0|i cnf 2 2|-1 0|-2 0");
  REQUIRE(result.length == 2U);
  CHECK(result.trace.steps[0].action == "state 0:");
  CHECK(result.trace.steps[1].action == "state 1: 1");
  REQUIRE(result.warnings.size() == 1);
  CHECK(result.warnings[0].message == "9 clauses are announced, but 2 follow");
  CHECK(dimspec_plan("i cnf 1 1|1 0|").length == 0U);
}

TEST_CASE("a system whose runs all end is decided without a bound") {
  std::string text = "i cnf 30 1|1 0|g cnf 30 2|-1 0|1 0|t cnf 60 31|-30 0|";
  for (int bit = 1; bit < 30; ++bit) text += std::to_string(-bit) + " " + std::to_string(bit + 31) + " 0|";
  const Result result = dimspec_plan(text);
  CHECK(result.verdict == Verdict::no_plan);
  CHECK(result.exhaustive);
}

TEST_CASE("a fault in a DIMSPEC file is reported at its place") {
  CHECK(dimspec_refusal("i cnf 2 1|1 -3 0|") == "2:3: this section has only 2 variables");
  CHECK(dimspec_refusal("i cnf 2 1|1 2|g cnf 2 0|") == "2:3: this clause does not end with 0");
  CHECK(dimspec_refusal("i cnf 2 0|t cnf 3 0|") == "2:7: expected 4 variables");
  CHECK(dimspec_refusal("i cnf 2 0|i cnf 2 0|") == "2:1: this is the second 'i cnf' section");
  CHECK(dimspec_refusal("i cnf 2 1|1 2x 0|").starts_with("2:3: expected a literal or a header"));
  CHECK(dimspec_refusal("i cnf 2|").starts_with("1:1: expected a header"));
}

}  // namespace sate::testing
