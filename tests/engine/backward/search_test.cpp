// The backward search on its own, on models whose answers can be worked out by hand. The cross-checks of
// tests/engine compare it with the reference on random models.
#include "engine/portfolio/backward.hpp"
#include "host/system.hpp"
#include "symbolic/unrolling/symmetry.hpp"
#include "tests/support/expect_script.hpp"
#include "tests/support/handshake.hpp"
#include "tests/support/text.hpp"

namespace sate {
namespace {

constexpr Answer attack = Answer::satisfiable;
constexpr Answer none = Answer::unsatisfiable;
constexpr Answer unknown = Answer::unknown;

std::vector<Answer> answers_on(const std::string& text, causal::Effort effort = 1'000) {
  Budget budget;
  causal::CheckContext context(protocol_of(text), options_of_model(text), budget);
  portfolio::BackwardScope search(context, {symbolic::equal_instances(context.protocol), context.loops});
  std::vector<Answer> answers;
  answers.reserve(context.protocol.goals.size());
  for (std::size_t goal = 0; goal < context.protocol.goals.size(); ++goal)
    answers.push_back(search.find_attack(goal, effort).answer);
  return answers;
}

Answer answer_on(const Script& lines, std::string_view flags = {}) {
  return answers_on(script_model(lines, flags)).at(0);
}

TEST_CASE("It finds Lowe's attack and none on his repair, in each language") {
  for (const char* path : {"protocols/{}.hlpsl", "protocols/anb/{}.AnB", "protocols/spdl/{}.spdl"}) {
    INFO(path);
    const auto answers = [&](const char* name) {
      return answers_on(testing::file_text(testing::replaced(path, "{}", name)));
    };
    CHECK(contains(answers("nspk"), attack));
    CHECK(std::ranges::all_of(answers("nsl"), [](Answer answer) { return answer == none; }));
  }
}

TEST_CASE("Without effort nothing is called impossible") {
  CHECK(std::ranges::count(answers_on(testing::file_text("protocols/nsl.hlpsl"), 0), none) == 0);
}

TEST_CASE("A secret is followed through the variables that pass it on") {
  const std::string sealed = "RCV(start) => SND({c1.{s}_k2}_k1)";
  CHECK(answer_on({sealed, "RCV({c1.X'}_k1) => SND({X'}_k3)", "RCV({Y'}_k3) => SND(Y'.k2)"}) == attack);
  CHECK(answer_on({sealed, "RCV({c1.X'}_k1) => SND({X'}_k3)", "RCV({Y'}_k3) => SND(Y')"}) == none);
  CHECK(answer_on({"RCV(start) => SND({s}_k1)", "RCV({X'}_k1) => SND({X'}_k2)",
                   "RCV({Y'}_k2) => SND({Y'}_k1)"}) == none);
}

TEST_CASE("A variable can be the origin of what was only a key, a hashed value or a member of a set") {
  CHECK(answer_on({"RCV(start) => SND({c1}_s)", "RCV({c1}_X') & not(X' = c1) => SND(X')"}) == attack);
  CHECK(answer_on({"RCV(start) => SND(f(s))", "RCV(f(X')) => SND(X')"}) == attack);
  CHECK(answer_on({"RCV(start) => M' := cons(c1.s,M)", "RCV(c1) & in(X',M) => SND(X')"}) == attack);
}

TEST_CASE("Keys that lock each other stay locked") {
  CHECK(answer_on({"RCV(start) => SND({k1}_k2.{k2}_k1.{s}_k1)"}) == none);
  CHECK(answer_on({"RCV(start) => SND({k1}_k2.{k2}_k1.{k2}_c1.{s}_k1)"}) == attack);
}

TEST_CASE("A variable may be an inverse, or a key of the intruder's making") {
  CHECK(answer_on({"RCV(X') => SND({inv(X')}_k1)", "RCV({q}_k1) => SND(s)"}) == attack);
  CHECK(answer_on({"RCV(X') => SND({inv(X')}_k1)", "RCV({p}_k1) => SND(s)"}) == none);
  CHECK(answer_on({"RCV(start) => SND(inv(s.c1))", "RCV(X') => SND(inv(X'))"}) == attack);
  CHECK(answer_on({"RCV(P') => SND({s}_P')"}) == none);
  CHECK(answer_on({"RCV(P') => SND({s}_P')"}, "--intruder-keys") == attack);
}

TEST_CASE("Untyped variables may overlap, and an equation without an end is not called impossible") {
  const Script overlap{"RCV(T') => SND({T'.n1}_k1)", "RCV({c2.U'}_k1) & not(U' = n1) => SND(s)"};
  CHECK(answer_on(overlap) == none);
  CHECK(answer_on(overlap, "--untyped") == attack);
  CHECK(answer_on({"RCV(T') => SND({T'.n1}_k1)", "RCV({c2.U'.n2}_k1) => SND(s)"}, "--untyped") == none);
  CHECK(answer_on({"RCV(T') & T'.c1 = c2.T' => SND(s)"}, "--untyped") == unknown);
}

TEST_CASE("An equation that repeats at one end is refuted by its other end, or by its length") {
  CHECK(answer_on({"RCV(T'.U') & T'.c1.n1 = c2.T'.U' => SND(s)"}, "--untyped") == none);
  CHECK(answer_on({"RCV(T'.U') & T'.c1.c2 = c1.T'.U' => SND(s)"}, "--untyped") == attack);
  CHECK(answer_on({"RCV(T'.U') & T'.U' = U'.c1.T' => SND(s)"}, "--untyped") == none);
  CHECK(answer_on({"RCV(T'.U') & T'.c1.U' = U'.c1.T' & not(T' = U') => SND(s)"}, "--untyped") != none);
}

TEST_CASE("A part of a list may end up in any variable of an equal one") {
  const std::string sealed = "RCV(X'.Y') => SND({X'.s.Y'}_k1)";
  const std::string in_clear = "RCV({T'.U'.V'}_k1.T'.U'.V') => SND(s)";
  CHECK(answer_on({sealed, "RCV({T'.U'.V'}_k1.T'.U') => SND(V')"}, "--untyped") == attack);
  CHECK(answer_on({sealed, "RCV({T'.U'.V'}_k1.T'.V') => SND(U')"}, "--untyped") == attack);
  CHECK(answer_on({sealed, "RCV({T'.U'.V'}_k1.T'.V') => SND(f(U'))"}, "--untyped") == none);
  CHECK(answer_on({sealed, in_clear}, "--untyped") == none);
}

TEST_CASE("Exponents commute, and a base may hide some") {
  const std::string oracle = "RCV(X') => SND(f(exp(X',n1)))";
  CHECK(answer_on({oracle, "RCV(f(exp(exp(exp(g,c1),n1),c2))) => SND(s)"}) == attack);
  CHECK(answer_on({oracle, "RCV(f(exp(exp(exp(g,c1),n2),n1))) => SND(s)"}) == none);
  CHECK(answer_on({"RCV(start) => SND(exp(g,n1))", "RCV(X') & not(X' = g) => SND({s}_exp(X',n1))"}) ==
        attack);
}

TEST_CASE("A base that the intruder has supplied is no use unless the intruder knows what was raised") {
  const std::string oracle = "RCV(X') => SND({s}_exp(X',n1))";
  const std::string gated = "RCV(X') & not(X' = g) & not(X' = exp(g,Y')) => SND({s}_exp(X',n1))";
  CHECK(answer_on({"RCV(start) => SND(exp(n3,n1).exp(n3,n2))", oracle}) == none);
  CHECK(answer_on({"RCV(start) => SND(exp(n3,n1).exp(n3,n2).n2)", oracle}) == attack);
  CHECK(answer_on({"RCV(start) => SND(exp(n3,n1).exp(exp(n3,n2),n1).exp(n3,n2))", oracle}) == attack);
  CHECK(answer_on({"RCV(start) => SND(exp(g,n1))", gated}) != none);
}

TEST_CASE("A variable that is received only in one sum is as good as that sum") {
  const std::string unmask = "RCV(xor(X',n1)) => SND({X'}_k1)";
  CHECK(answer_on({unmask, "RCV({xor(n1,c1)}_k1) => SND(s)"}) == attack);
  CHECK(answer_on({unmask, "RCV({c1}_k1) => SND(s)"}) == none);
  CHECK(answer_on({"RCV(start) => SND(xor(n1,n2))", unmask, "RCV({n2}_k1) => SND(s)"}) == attack);
}

TEST_CASE("A sum cannot cancel a factor that it is inside, unless it cancels there too") {
  CHECK(answer_on({"RCV(X') & xor(X',c1) = f(X') => SND(s)"}) == none);
  CHECK(answer_on({"RCV(start) => SND(f(c1))", "RCV(X'.Y') & xor(X',c1) = f(xor(X',Y')) => SND(s)"}) != none);
}

TEST_CASE("It finds a chain of commands that change the type of a key under a master key") {
  const Script device{"RCV(start) => SND({s}_xor(k2,n1).{k2}_xor(k1,c1).n1)",
                      "*RCV(X'.{Y'}_xor(k1,c1)) => SND({xor(X',Y')}_xor(k1,c2))",
                      "*RCV({X'}_xor(Y',Z').Z'.{Y'}_xor(k1,c2)) => SND({X'}_xor(k1,Z'))",
                      "*RCV({X'}_Y'.{Y'}_xor(k1,g)) => SND(X')",
                      "*RCV({X'}_xor(k1,h).{Y'}_xor(k1,a)) => SND({X'}_Y')"};
  CHECK(answer_on(device) == attack);
}

TEST_CASE("With xor it finds attacks, and denies one only if no mask is needed for that") {
  const std::string masked = "RCV(X') => SND({xor(X',n1)}_k1)";
  CHECK(answer_on({"RCV(start) => SND(xor(n1,n3).xor(n3,n2))", masked, "RCV({n2}_k1) => SND(s)"}) == attack);
  CHECK(answer_on({"RCV(start) => SND(xor(n1,n3))", masked, "RCV({n2}_k1) => SND(s)"}) == none);
  CHECK(answer_on({"RCV(start) => SND(xor(s,n1))"}) == unknown);
  CHECK(answer_on({"RCV(X'.Y') & X' = f(xor(X',Y')) => SND(s)"}) != none);
}

TEST_CASE("Where exponents may cancel it denies no attack") {
  CHECK(answer_on({"RCV(start) => SND(exp(s,q))"}) == unknown);
}

TEST_CASE("A deletion comes before a test or after it") {
  const std::string add = "RCV(start) => L' := cons(c1,L)";
  const std::string remove = "RCV(c1) => L' := delete(c1,L)";
  CHECK(answer_on({add, remove, "RCV(c2) & in(c1,L) => SND(s)"}) == none);
  CHECK(answer_on({add, "*" + remove, "RCV(c2) & in(c1,L) => SND(s)"}) == attack);
  CHECK(answer_on({add, "RCV(c2) & not(in(c1,L)) => SND(s)"}) == none);
  CHECK(answer_on({add, "*" + remove, "RCV(c2) & not(in(c1,L)) => SND(s)"}) == attack);
}

TEST_CASE(
    "An untyped answer is exhaustive if the backward search gives it, and the formula alone says why not") {
  const std::string text =
      script_model({"RCV(T') => SND({T'.n1}_k1)", "RCV({U'.n2}_k1) => SND(s)"}, "--untyped");
  Options options = options_of_model(text);
  options.turn_off(Reduction::prover);
  Budget budget;
  CHECK(check(protocol_of(text), options, budget).exhaustive);
  options.encoding = Encoding::causal;
  const Result alone = check(protocol_of(text), options, budget);
  CHECK_FALSE(alone.exhaustive);
  CHECK(testing::mentions(joined(alone.caveats, "\n"), "several parts"));
}

TEST_CASE("Goals that are spread over threads keep their verdicts") {
  const Protocol protocol = protocol_of(testing::file_text("protocols/nspk.hlpsl"));
  Options options;
  options.turn_off(Reduction::prover);
  Budget budget(system_host);
  const Result alone = check(protocol, options, budget);
  options.jobs = 3;
  const Result spread = check(protocol, options, budget);
  CHECK(contains(mapped(alone.goals, &GoalResult::verdict), Verdict::no_attack));
  CHECK(mapped(spread.goals, &GoalResult::verdict) == mapped(alone.goals, &GoalResult::verdict));
  CHECK(spread.replayed);
}

}  // namespace
}  // namespace sate
