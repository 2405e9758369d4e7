// Primitives that no engine knows, given as rows of the signature.
#include "engine/portfolio/check.hpp"
#include "tests/support/cross_check.hpp"
#include "tests/support/expect_script.hpp"
#include "tests/support/expect_trial.hpp"
#include "tests/support/proof_check.hpp"
#include "tests/support/random_signature.hpp"

namespace sate {
namespace {

Result checked(const std::string& text, const Options& options = {}) {
  Budget budget(polls_of_a_run);
  Result result = check(protocol_of(text), options, budget);
  CHECK(result.stop == Stop::none);
  return result;
}

std::string messages_of(const Trace& trace) {
  std::string text;
  for (const Step& step : trace.steps)
    for (const Arrow& arrow : step.arrows)
      text += formatted("{}\n{}\n", arrow.message, joined(arrow.built, "\n"));
  return text;
}

// A sends the public key of a KEM, and B answers with a message under the key that B encapsulates for that
// public key.
std::string kem_exchange(std::string_view offer) {
  return formatted(R"(# constructor kempk/1
# constructor encap/2
# constructor aead/4
# rule decap(encap(K,kempk(S)),S) -> K
# rule unseal(aead(K,N,D,M),K,N,D) -> M
Protocol: Kem
Types: Agent A, B; Number S, N, M; Symmetric_key K; Function pk
Knowledge: A: A, B, pk, inv(pk(A)); B: A, B, pk
Actions: A -> B: {}
         B -> A: encap(K, kempk(S)), N, aead(K, N, B, M)
Goals: B ->* A: M
       A weakly authenticates B on M
)",
                   offer);
}

TEST_CASE("A KEM and an AEAD that are only rows of the signature get an attack and a proof") {
  const Result bare = checked(kem_exchange("kempk(S)"), {.explain = true});
  CHECK(bare.goals.at(0).verdict == Verdict::attack);
  CHECK(bare.replayed);
  CHECK(bare.dead_transitions.empty());
  CHECK(messages_of(bare.goals.at(0).trace).find("apply kempk to its arguments") != std::string::npos);

  const Result signed_key = checked(kem_exchange("{A, B, kempk(S)}inv(pk(A))"));
  CHECK(signed_key.goals.at(0).proved);
  CHECK(signed_key.goals.at(0).exercised);
  CHECK(signed_key.goals.at(1).verdict == Verdict::attack);  // anybody can encapsulate a key
  CHECK(signed_key.dead_transitions.empty());
}

TEST_CASE("A role checks a signature by the rule for it") {
  const auto notarised = [](std::string_view key) {
    return checked(formatted(R"(# constructor vk/1
# constructor sign/2
# rule verify(sign(M,K),vk(K)) -> M
Protocol: Notary
Types: Agent A, B; Number M, S; Function sk
Knowledge: A: A, B, sk(A); B: A, B, vk(sk(A))
Actions: A -> B: vk({0}), sign(M, {0})
Goals: B weakly authenticates A on M
)",
                             key));
  };
  CHECK(notarised("S").verdict == Verdict::attack);
  const Result with_known_key = notarised("sk(A)");
  CHECK(with_known_key.dead_transitions.empty());
  CHECK(with_known_key.verdict == Verdict::attack);  // M is not tied to B
  CHECK(messages_of(with_known_key.trace).find("sign(M, sk(a))") != std::string::npos);
}

struct Case {
  const char* why;
  bool is_broken;
  const char* rows;
  Script lines;
};

// Every search, the reference and the prover must all give the verdict.
void expect_everywhere(const Case& row) {
  const std::string text = script_model(row.lines) + row.rows;
  CAPTURE(row.why, text);
  Trial trial;
  const CrossCheck report = cross_check(protocol_of(text), {}, {.variants = SIZE_MAX}, trial);
  expect_no_faults(trial);
  REQUIRE(report.causal);
  CHECK(report.causal->verdict == (row.is_broken ? Verdict::attack : Verdict::no_attack));
  CHECK((row.is_broken || report.causal->exhaustive));
  CHECK(report.reference_attacks == (row.is_broken ? 1 : 0));
  CHECK(check_proofs(Source("model", text), Attacked::proved_goals, trial).at(0).is_proved == !row.is_broken);
}

TEST_CASE("A rule applies wherever the intruder can make it fit") {
  const char* const key_pairs = "% constructor f/2\n% constructor h/1\n% rule d(f(M,h(K)),K) -> M\n";
  const char* const deep = "% private constructor f/1\n% constructor h/2\n% rule d(f(h(M,K))) -> M\n";
  const char* const deep_public = "% constructor f/1\n% constructor h/2\n% rule d(f(h(M,K))) -> M\n";
  const char* const twice = "% constructor f/3\n% rule d(f(M,K,K)) -> M\n";
  const char* const token = "% constructor f/1\n% private constructor h/1\n% rule d(f(M),h(T)) -> M\n";
  const char* const compound =
      "% constructor f/1\n% private constructor h/2\n% rule d(f(h(M,K))) -> h(M,K)\n";
  for (const Case& row : std::initializer_list<Case>{
           {"the intruder sends its own public key", true, key_pairs, {"RCV(X') => SND(f(s.X'))"}},
           {"a text is no public key", false, key_pairs, {"RCV(T') => SND(f(s.T'))"}},
           {"the intruder lacks the private key", false, key_pairs, {"RCV(start) => SND(f(s.h(n1)).h(n1))"}},
           {"an agent wraps the hash", true, deep, {"RCV(start) => SND(h(s.n1))", "RCV(X') => SND(f(X'))"}},
           {"but not a text", false, deep, {"RCV(start) => SND(h(s.n1))", "RCV(T') => SND(f(T'))"}},
           {"the intruder wraps the hash", true, deep_public, {"RCV(start) => SND(h(s.n1))"}},
           {"the intruder repeats a public value", true, twice, {"RCV(T') => SND(f(s.T'.c1))"}},
           {"the intruder cannot repeat a secret", false, twice, {"RCV(T') => SND(f(s.T'.n1))"}},
           {"any token will do", true, token, {"RCV(start) => SND(f(s).h(n1))"}},
           {"the intruder cannot make a token", false, token, {"RCV(start) => SND(f(s))"}},
           {"the result is compound", true, compound, {"RCV(start) => SND(f(h(n1.n2)).{s}_h(n1.n2))"}},
           {"and stays closed", false, compound, {"RCV(start) => SND(f(h(s.n2)))"}},
           {"the rule is private",
            false,
            "% constructor f/1\n% private rule d(f(M)) -> M\n",
            {"RCV(start) => SND(f(s))"}},
           {"the rule names a key",
            true,
            "% constructor f/1\n% rule d(f(M),k1) -> M\n",
            {"RCV(start) => SND(f(s).k1)"}},
           {"and no other",
            false,
            "% constructor f/1\n% rule d(f(M),k1) -> M\n",
            {"RCV(start) => SND(f(s).k2)"}},
           {"the intruder takes a root", true, "% roots\n", {"RCV(start) => SND(exp(s,n1).n1)"}},
           {"from under another exponent",
            true,
            "% roots\n",
            {"RCV(start) => SND({exp(g,c1)}_k1)", "RCV({X'}_k1) => SND(exp(X',n1).{s}_exp(g,n1))"}},
           {"and needs the exponent for it", false, "% roots\n", {"RCV(start) => SND(exp(s,n1).h(n1))"}}})
    expect_everywhere(row);
}

TEST_CASE("Commuting arguments, constructions and tuples are followed everywhere") {
  const char* const commuting = "% private constructor f/2 commutes\n";
  const char* const either = "% private constructor f/2 commutes\n% rule d(f(M,K),K) -> M\n";
  const char* const wrapped =
      "% private constructor f/2 commutes\n% private constructor h/1\n% rule d(h(f(M,K))) -> M\n";
  const std::string keys =
      "% constructor h/2\n% private constructor f/2 commutes\n% build f(X,Y) from h(g,X) Y\n";
  const std::string logarithm = keys + "% rule d(f(M,K),K) -> M\n";
  const char* const tuple = "% constructor f/2\n% rule d1(f(X,Y)) -> X\n% rule d2(f(X,Y)) -> Y\n";
  const std::string in_tuple = std::string(tuple) + "% private constructor h/2\n% rule d(f(h(M,K),K)) -> M\n";
  for (const Case& row : std::initializer_list<Case>{
           {"a key in the other order", true, commuting, {"RCV(start) => SND(f(n1.n2).{s}_f(n2.n1))"}},
           {"a pattern takes the first",
            true,
            commuting,
            {"RCV(start) => SND(f(s.n1))", "RCV(f(X'.Y')) => SND(X')"}},
           {"and the second", true, commuting, {"RCV(start) => SND(f(n1.s))", "RCV(f(X'.Y')) => SND(X')"}},
           {"a disequation sees both orders",
            false,
            commuting,
            {"RCV(start) => SND(f(n1.n2))", "RCV(f(X'.Y')) & not(f(X'.Y') = f(n2.n1)) => SND(s)"}},
           {"a fact matches in both",
            true,
            commuting,
            {"RCV(start) => M' := cons(f(s.n1),M)", "RCV(start) & in(f(n1.X'),M) => SND(X')"}},
           {"a rule gives the first", true, either, {"RCV(start) => SND(f(s.c1))"}},
           {"or the second", true, either, {"RCV(start) => SND(f(c1.s))"}},
           {"but needs the other", false, either, {"RCV(start) => SND(f(n1.s))"}},
           {"one value is opened both ways",
            true,
            wrapped,
            {"RCV(start) => SND(f(n1.n2).{s}_(n1.n2))", "RCV(X') => SND(h(X'))"}},
           {"a key is built from one half",
            true,
            keys.c_str(),
            {"RCV(start) => SND(h(g.n1).n2.{s}_f(n1.n2))"}},
           {"or from the other", true, keys.c_str(), {"RCV(start) => SND(h(g.n2).n1.{s}_f(n1.n2))"}},
           {"but not from both", false, keys.c_str(), {"RCV(start) => SND(h(g.n1).h(g.n2).{s}_f(n1.n2))"}},
           {"a built term carries a secret",
            true,
            keys.c_str(),
            {"RCV(start) => SND(h(g.s))", "RCV(f(X'.c1)) => SND(X')"}},
           {"a rule opens what is built", true, logarithm.c_str(), {"RCV(start) => SND(h(g.s))"}},
           {"on the right base only", false, logarithm.c_str(), {"RCV(start) => SND(h(c1.s))"}},
           {"a tuple in a variable is split",
            true,
            tuple,
            {"RCV(start) => SND({f(n1.f(s.n2))}_k1)", "RCV({X'}_k1) => SND(X')"}},
           {"a rule asks for a tuple", true, in_tuple.c_str(), {"RCV(start) => SND(h(s.n1).n1)"}}})
    expect_everywhere(row);
}

// The prover drops such a test.
TEST_CASE("A disequation for every value sees both orders") {
  const auto verdict = [](const char* name) {
    const Script lines{"RCV(start) => SND(f(n1.n2))",
                       formatted("RCV(f(X'.Y')) & not(f(X'.Y') = f(Z'.{})) => SND(s)", name)};
    return testing::searched(protocol_of(script_model(lines) + "% private constructor f/2 commutes\n"), {})
        .verdict;
  };
  CHECK(verdict("n1") == Verdict::no_attack);
  CHECK(verdict("n2") == Verdict::no_attack);
  CHECK(verdict("n3") == Verdict::attack);
}

TEST_CASE("A root gives no negative count of an exponent") {
  const Script lines{"RCV(X') & exp(X',c1) = g => SND(s)"};
  CHECK(testing::searched(protocol_of(script_model(lines) + "% roots\n"), {}).verdict == Verdict::no_attack);
}

TEST_CASE("A rule that builds a new term gives attacks and proofs, but no exhaustive search") {
  const auto blind_signer = [](const char* awaited) {
    return script_model({"RCV(h(X'.Y')) => SND(f(h(X'.Y').k1))", formatted("RCV({}) => SND(s)", awaited)}) +
           "% constructor f/2\n% constructor h/2\n% rule unblind(f(h(M,R),K),R) -> f(M,K)\n";
  };
  CHECK(checked(blind_signer("f(c1.k1)")).verdict == Verdict::attack);
  CHECK(checked(blind_signer("f(c1.k2)")).goals.at(0).proved);
  const Result searched = testing::searched(protocol_of(blind_signer("f(c1.k2)")), {});
  CHECK(searched.verdict == Verdict::no_attack);
  CHECK_FALSE(searched.exhaustive);
}

TEST_CASE("A result under an inverse makes no subterm rule") {
  const std::string text = script_model({"RCV(start) => SND(f(n1).inv(h(n1)).{s}_h(n1))"}) +
                           "% constructor f/1\n% constructor h/1\n% rule d(f(K),inv(h(K))) -> h(K)\n";
  CHECK(checked(text).verdict == Verdict::attack);
}

TEST_CASE("On random signatures the searches agree with the reference, and no proved goal breaks") {
  const auto generator = GENERATE(random_signature, random_equations, puzzle_with_roots);
  constexpr unsigned models = 100;
  std::size_t finished = 0;
  std::size_t attacks = 0;
  std::size_t proofs = 0;
  for (unsigned seed = 1; seed <= models; ++seed) {
    const std::string text = generator(seed);
    CAPTURE(seed, text);
    Trial trial;
    const CrossCheck report =
        cross_check(protocol_of(text), options_of_model(text),
                    {.reference_steps = 2000, .variants = seed % 4 == 0 ? 1U : 0U}, trial);
    if (seed % 4 == 1)
      for (const GoalFate& fate : check_proofs(Source("model", text), Attacked::proved_goals, trial))
        proofs += fate.is_proved ? 1 : 0;
    expect_no_faults(trial);
    finished += report.reference_finished ? 1 : 0;
    attacks += report.reference_attacks;
  }
  CHECK(finished >= models * 3 / 4);
  CHECK(attacks >= models / 4);
  CHECK(proofs >= 10);
}

}  // namespace
}  // namespace sate
