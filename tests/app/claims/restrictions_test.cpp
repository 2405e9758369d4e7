// A proof names whatever narrows it, and a report names what gave each answer.
#include "command/report.hpp"
#include "tests/app/claims/models.hpp"
#include "tests/app/expect.hpp"
#include "tests/support/script.hpp"
#include "tests/support/statistic.hpp"

namespace sate::testing {
namespace {

// The restriction is in the headline, the scope of the proofs and the assumptions.
void expect_restriction(const std::string& name, const std::string& text, const std::string& words,
                        const Options& options = {}) {
  INFO(text);
  const Result result = check_source(name, text, options);
  expect_text(result.brief_proof_scope, "if " + words + ", in any number of");
  expect_text(result.proof_scope, words);
  CHECK(contains(result.assumptions, words));
}

std::vector<std::string> warning_codes(const std::string& anb) {
  return mapped(check_source("m.AnB", anb).warnings, &Diagnostic::code);
}

TEST_CASE("A proof without a particular restriction still says that one agent is dishonest") {
  for (const char* file : {"protocols/anb/nsl.AnB", "protocols/spdl/nsl.spdl"}) {
    const Result result = check_source(file, file_text(file));
    CHECK(result.brief_proof_scope == "in any number of sessions");
    expect_text(result.proof_scope, "any number of sessions, if i is the only dishonest agent");
  }
}

TEST_CASE("A where clause and constant roles restrict a proof in AnB") {
  const std::string flawed = file_text("protocols/anb/nspk.AnB");
  expect_restriction("m.AnB", replaced(flawed, "Actions:", "where B != i\nActions:"), "B != i");
  const std::string fixed = R"(Protocol: Digest
Types: Agent u, v; Number N, M; Function h
Knowledge: u: u, v, h; v: u, v, h
Actions: u -> v: N, {|M|}h(N)
Goals: M secret between u
)";
  expect_restriction("m.AnB", fixed, "only u and v take part");
  const std::vector<std::string> warned{"constant-roles"};
  CHECK(warning_codes(fixed) == warned);
  const std::string relayed = replaced(replaced(fixed, "u, v;", "u, v, W;"), "Goals", "v -> W: N\nGoals");
  CHECK(warning_codes(replaced(relayed, "Knowledge: ", "Knowledge: W: W; ")) == warned);
  expect_restriction("m.AnB", replaced(relayed, "Knowledge: ", "Knowledge: W: W, v; "),
                     "no variable stands for u until i learns the name");
  CHECK(warning_codes(replaced(relayed, "Knowledge: ", "Knowledge: W: W, h; ")).empty());
}

TEST_CASE("Eve's keys, her being alone, and a switch restrict a proof in SPDL") {
  const auto model = [](std::string_view head, std::string_view key, std::string_view more = "") {
    return formatted(
        "{} protocol p(I,R) {{ role I {{ fresh n: Nonce; {} send_!1(I,R,{{n}}{}); claim(I,Secret,n); }} }}\n",
        head, more, key);
  };
  expect_restriction("m.spdl", model("const Hub: Agent;", "k(I,Hub)"), "i has no key k(I, Hub)");
  expect_restriction("m.spdl", model("const Bob: Agent;", "k(I,Bob)"), "i has no key k(I, Bob)");
  expect_restriction("m.spdl", model("", "k(I,R)", "not match(I,R);"), "i is the only dishonest agent");
  expect_restriction("m.spdl", model("option \"--one-role-per-agent\";", "k(I,R)"),
                     "there is one role per agent");
  expect_restriction("m.spdl", replaced(model("", "k(I,R)"), "role I", "singular role I"),
                     "I has only one instance");
  CHECK(check_source("m.spdl", model("const Hub: Agent;", "pk(Hub)")).brief_proof_scope ==
        "in any number of sessions");
}

TEST_CASE("A proof in HLPSL is about copies of its sessions") {
  const std::string repaired = file_text("protocols/nsl.hlpsl");
  CHECK(check_source("m.hlpsl", repaired).brief_proof_scope == "in any number of copies of these sessions");
  expect_restriction("m.hlpsl", repaired, "an insider has only what was derived for it",
                     {.sessions = 1, .insiders = true});
  expect_restriction("m.hlpsl", script_model({"RCV(P') => SND({s}_P')"}), "the intruder makes no key pairs");
  const std::string compound =
      replaced(script_model({"RCV(P') => SND(s)"}), "P : public_key", "P : inv(public_key)");
  expect_restriction("m.hlpsl", replaced(compound, "inv(q)", "q"), "the intruder makes no key pairs");
  expect_text(check_source("m.hlpsl", repaired).proof_scope, "if the intruder makes no key pairs");
}

TEST_CASE("A goal names its engine, and the sizes are those of the formulas that answered") {
  const std::string flawed = file_text("protocols/anb/nspk.AnB");
  const auto engines = [](const Result& result) {
    return joined(mapped(result.goals, &GoalResult::engine), " ");
  };
  const Result by_formula = check_source("m.AnB", flawed, {.encoding = Encoding::causal});
  CHECK(engines(by_formula) == "causal causal");
  CHECK(std::stoul(statistic_of(by_formula.statistics, "clauses")) > 100);
  const Result proved = check_source("m.AnB", file_text("protocols/anb/nsl.AnB"));
  CHECK(std::ranges::count(proved.goals, "prover", &GoalResult::engine) == std::ssize(proved.goals));
  CHECK(statistic_of(proved.statistics, "clauses") == "0");
  const std::string leak = script_model({"RCV(T') => SND({s}_T')"});
  CHECK(engines(check_source("m.hlpsl", leak, {.untyped = true})) == "backward");
  CHECK(engines(check_source("m.hlpsl", leak, {.encoding = Encoding::exists})) == "steps");

  const Scratch folder;
  const Json row = expect_json(folder, "sate compare protocols/anb/nspk.AnB", 0)["rows"][0];
  CHECK(row["clauses"] > 100);
  expect_text(expect_exit(folder, "sate compare protocols/anb/nsl.AnB", 0).output, "decided by prover");
  expect_text(expect_exit(folder, "sate -v protocols/anb/nsl.AnB", 0).output, "decided by  prover");
}

TEST_CASE("--strict does not pass unless the search for what never happens has ended") {
  const auto exit_for = [](const Result& result, bool strict) {
    const Request request{.strict = strict};
    return Reporter(request, "m").result({result}, 0).exit;
  };
  CHECK(exit_for({.verdict = Verdict::no_attack}, true) == Exit::success);
  for (const Result& cut :
       {Result{.verdict = Verdict::no_attack, .stop = Stop::time},
        Result{.verdict = Verdict::no_attack, .caveats = {Result::transitions_unsettled}}}) {
    CHECK(exit_for(cut, true) == Exit::inconclusive);
    CHECK(exit_for(cut, false) == Exit::success);
  }
  CHECK(exit_for({.verdict = Verdict::attack, .stop = Stop::time}, true) == Exit::failure);
}

}  // namespace
}  // namespace sate::testing
