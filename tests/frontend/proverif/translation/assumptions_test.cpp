// Restrictions, axioms and key compromise, which change the runs that a query is about.
#include "tests/frontend/proverif/translation/answers.hpp"

namespace sate::testing {
namespace {

// clang-format off

TEST_CASE("an event before one that a restriction blocks is not said never to run") {
  const Result result = checked_pv("event z. restriction event(e(a)) ==> event(f(a)). query attacker(s). "
                                "process\nevent z;\nevent e(a);\nout(c, s)");
  CHECK(mapped(result.dead_transitions, [](const DeadTransition& dead) { return dead.place.line; }) ==
        std::vector<std::uint32_t>{4, 5});
}

TEST_CASE("a restriction removes just the runs that break it") {
  const auto has_attack = [](std::string_view restriction, std::string_view process) {
    INFO(restriction << ' ' << process);
    const Verdict verdict = checked_pv(formatted("event z(bitstring, bitstring). query attacker(s). "
                                              "restriction x, y, w: bitstring; {}. process {}", restriction, process)).verdict;
    CHECK(verdict != Verdict::inconclusive);
    return verdict == Verdict::attack;
  };
  CHECK_FALSE(has_attack("event(e(x)) ==> x = a", "event e(h(a)); out(c, s)"));
  CHECK(has_attack("event(e(x)) ==> x = a", "in(c, x: bitstring); event e(x); out(c, s)"));
  CHECK(has_attack("event(e(x)) ==> x = a", "out(c, s); event e(h(a))"));
  CHECK_FALSE(has_attack("event(e(x)) ==> event(f(x))", "event f(a) | event e(h(a)); out(c, s)"));
  CHECK(has_attack("event(e(x)) ==> event(f(x))", "event f(a) | event e(a); out(c, s)"));
  CHECK_FALSE(has_attack("event(e(x)) && event(f(x)) ==> false", "event f(a); event e(a); out(c, s)"));
  CHECK(has_attack("event(e(x)) && event(f(x)) ==> false", "event f(h(a)); event e(a); out(c, s)"));
  const char* const one_value = "event(z(x, y)) && event(z(x, w)) ==> y = w";
  CHECK_FALSE(has_attack(one_value, "event z(a, a); event z(a, h(a)); out(c, s)"));
  CHECK(has_attack(one_value, "event z(a, a); event z(a, a); event z(h(a), h(a)); out(c, s)"));
}

TEST_CASE("an axiom is used last, and a proof that needs it says so") {
  const std::string axiom = "event z(bitstring, bitstring). query attacker(s). "
                            "axiom x, y, w: bitstring; event(z(x, y)) && event(z(x, w)) ==> y = w. ";
  const std::string counter = "fun mac(bitstring, key): bitstring. process new d: channel; new k: key; (out(d, a) | "
                              "!(in(d, x: bitstring); new n: bitstring; event z(x, n); out(c, mac(x, k)); out(d, h(x))) | "
                              "!(in(d, x: bitstring); new m: bitstring; event z(x, m); in(c, =mac(x, k)); out(c, s)))";
  check_answers({{"assumed", axiom + counter},
                 {"proved", axiom + "process event z(a, a); out(c, h(s))"},
                 {"attack", axiom + "process event z(a, a); event z(a, h(a)); out(c, s)"}});
  CHECK_THAT(checked_pv(axiom + counter).brief_proof_scope, Catch::Contains("axioms"));
}

TEST_CASE("under key compromise the names of old sessions leak, and the queries are about the others") {
  const std::string head = "query attacker(new m). process new k: key; (";
  const std::string use = "new m: bitstring; out(c, enc(m, n))))";
  const std::string stale = head + "!(new n: key; out(c, enc((a, n), k))) | "
                                   "!(in(c, x: bitstring); let (=a, n: key) = dec(x, k) in " + use;
  const std::string fresh = head + "!(in(c, y: bitstring); new n: key; out(c, enc((y, n), k))) | "
                                   "!(new y: bitstring; out(c, y); in(c, x: bitstring); let (=y, n: key) = dec(x, k) in " + use;
  const std::string witnessed = "query x: bitstring; event(e(x)) ==> event(f(x)). process new k: key; "
                                "(!(new n: bitstring; event f(n); out(c, enc(n, k))) | !(in(c, y: bitstring); event e(dec(y, k))))";
  for (const std::string setting : {"set keyCompromise = strict. ", "set keyCompromise = approx. "}) {
    check_answers({{"attack", setting + stale}, {"proved", setting + fresh}, {"proved", setting + witnessed}});
    CHECK_THROWS_AS(checked_pv(setting + "process phase 1; 0"), InputError);
  }
}

TEST_CASE("only under 'approx' does a compromised session go on beside the others") {
  const std::string rest = "query attacker(new m). process new k: key; ("
                           "!(new n: key; in(c, y: bitstring); out(c, enc((y, n), k))) | "
                           "!(new y: bitstring; out(c, y); in(c, x: bitstring); let (=y, n: key) = dec(x, k) in "
                           "new m: bitstring; out(c, enc(m, n))))";
  check_answers({{"proved", "set keyCompromise = strict. " + rest}, {"attack", "set keyCompromise = approx. " + rest}});
}

TEST_CASE("what a process has sent counts although a restriction or an axiom forbids its next statement") {
  const std::string gate = "fun p(bitstring): bitstring [private]. query attacker(s). "
                           "process (in(c, =p(a)); in(c, =p(h(a))); out(c, s)) | !(in(c, y: bitstring); out(c, p(y)); ";
  check_answers({{"attack", "restriction x, y: bitstring; table(t(x)) && table(t(y)) ==> x = y. " + gate + "insert t(y))"},
                 {"attack", "restriction x, y: bitstring; event(e(x)) && event(e(y)) ==> x = y. " + gate + "event e(y))"},
                 {"attack", "axiom x, y: bitstring; event(e(x)) && event(e(y)) ==> x = y. " + gate + "event e(y))"}});
}

TEST_CASE("a late compromised session breaks a conclusion that names the names of the others") {
  check_answers({{"attack", "set keyCompromise = approx. fun p(bitstring, bitstring): bitstring [private]. "
                            "event z(bitstring, bitstring). query y: bitstring; event(z(new m, y)) ==> y = new n. "
                            "process !(new m: bitstring; out(c, m)) | !(in(c, x: bitstring); new n: bitstring; out(c, (n, p(x, n)))) | "
                            "!(in(c, (x: bitstring, y: bitstring)); in(c, =p(x, y)); event z(x, y))"},
                 {"attack", "set keyCompromise = approx. query attacker(new n) phase 0. process !(new n: bitstring; out(c, n))"}});
}

// clang-format on

}  // namespace
}  // namespace sate::testing
