// Whether a weak secret can be guessed under the rules and equations of a file. An attack in a small model is
// often found by luck, on a run that the rules only suspect. So these tests ask the prover by itself too.
#include "engine/prover/prover.hpp"
#include "frontend/proverif/read.hpp"
#include "tests/frontend/proverif/translation/answers.hpp"

namespace sate::testing {
namespace {

// clang-format off

const std::string weak = "free w: key [private]. weaksecret w. fun wrap(bitstring, key): bitstring. "
                         "fun unwrap(bitstring, key): bitstring. "
                         "equation forall m: bitstring, k: key; unwrap(wrap(m, k), k) = m. ";
const std::string onto = "equation forall m: bitstring, k: key; wrap(unwrap(m, k), k) = m. ";

// Each row has the answer, the declarations, and what is sent once the names n and r are made.
void check_guesses(std::initializer_list<std::tuple<std::string_view, std::string, std::string>> rows) {
  for (const auto& [answer, declarations, sent] : rows) {
    const std::string text =
        formatted("{}{}{} process new n: bitstring; new r: key; out(c, ({}))", weak, onto, declarations, sent);
    INFO(text);
    CHECK(word_for(checked_pv(text).goals.at(0)) == answer);
    Budget budget;
    const Protocol protocol = read_proverif(Source("m.pv", formatted("{}{}", pv_prelude, text)), {}, budget);
    const ProofAttempt attempt = prove(protocol, {0}, {}, 1'000'000, budget).at(0);
    CHECK((attempt.outcome == ProofAttempt::Outcome::proved) == (answer == "proved"));
  }
}

TEST_CASE("decrypting with a wrong guess fails under a rule, and gives noise under two equations") {
  check_answers({{"attack", weak + "process out(c, wrap(s, w))"}});
  check_guesses({{"attack", "", "enc(s, w)"},
                 {"proved", "", "wrap(s, w)"},
                 {"attack", "", "wrap((s, a), w)"},
                 {"attack", "", "wrap(s, w), h(s)"}});
}

TEST_CASE("a rule that gives the intruder nothing new may test a guess") {
  const std::string tag = "fun tag(bitstring, key): bitstring. reduc forall x: bitstring, y: key; fits(tag(x, y), y) = true.";
  const std::string same = "fun tag(bitstring, key): bitstring. "
                           "reduc forall x, y: bitstring, k: key; same(tag(x, k), tag(y, k)) = true.";
  const std::string constant = "const z: bitstring [private]. reduc is_z(z) = true.";
  check_guesses({{"attack", tag, "tag(n, w)"},
                 {"attack", tag, "wrap(tag(n, r), w), r"},
                 {"proved", tag, "wrap(tag(n, r), w)"},
                 {"attack", same, "tag(n, w)"},
                 {"attack", constant, "wrap(z, w)"}});
}

TEST_CASE("a guess may be tested with a key that no message has, or on a cipher of the intruder's own") {
  const std::string keys = "fun pk(key): bitstring. fun aenc(bitstring, bitstring): bitstring. "
                           "reduc forall m: bitstring, k: key; adec(aenc(m, pk(k)), k) = m.";
  const std::string signatures = "fun pk(key): bitstring. fun sign(bitstring, key): bitstring. "
                                 "reduc forall m: bitstring, k: key; open(sign(m, k), pk(k)) = m.";
  const std::string token = "fun token(key): bitstring [private]. fun crate(bitstring, key): bitstring. "
                            "fun uncrate(bitstring, bitstring): bitstring. "
                            "equation forall m: bitstring, k: key; uncrate(crate(m, k), token(k)) = m.";
  check_guesses({{"proved", keys, "wrap(pk(r), w), wrap(aenc(n, pk(r)), w)"},
                 {"attack", keys, "wrap(aenc(n, pk(r)), w), r"},
                 {"attack", signatures, "sign(n, w)"},
                 {"attack", token, "wrap(token(r), w), r"},
                 {"proved", token, "wrap(token(r), w)"}});
}

TEST_CASE("a guess may be tested by two ways to one term that no message has") {
  const std::string power = "fun exp(bitstring, key): bitstring. "
                            "equation forall x, y: key; exp(exp(g, x), y) = exp(exp(g, y), x).";
  const std::string twins = "fun p(bitstring, key): bitstring [private]. fun q(bitstring, key): bitstring. "
                            "fun u(bitstring, key): bitstring. fun v(bitstring, key): bitstring. "
                            "equation forall x: bitstring, y: key; u(q(x, y), y) = p(x, y). ";
  check_guesses({{"proved", "const g: bitstring. " + power, "wrap(exp(g, r), w)"},
                 {"attack", "const g: bitstring. " + power, "wrap(exp(g, r), w), r"},
                 {"attack", "const g: bitstring [private]. " + power, "exp(g, w), exp(g, r), r"},
                 {"proved", twins, "q(n, w)"},
                 {"attack", twins + "equation forall x: bitstring, y: key; v(q(x, y), y) = p(x, y).", "q(n, w)"}});
}

TEST_CASE("two equations that take one value out of one message test a guess") {
  const std::string one = "fun crate(bitstring, key, key): bitstring. fun d1(bitstring, key): bitstring. "
                          "fun d2(bitstring, key): bitstring. "
                          "equation forall x: bitstring, y, z: key; d1(crate(x, y, z), y) = x. ";
  check_guesses({{"proved", one, "crate(n, w, r)"},
                 {"attack", one + "equation forall x: bitstring, y, z: key; d2(crate(x, y, z), y) = x.", "crate(n, w, r)"}});
}

TEST_CASE("no weak secret is proved while a failure or a rule that builds a term may test it") {
  check_guesses({{"bounded", "const o: bitstring. fun q(bitstring): bitstring. fun z(bitstring, bitstring): bitstring "
                             "reduc forall x, y: bitstring; z(x, y) = o "
                             "otherwise forall x: bitstring, u: bitstring or fail; z(q(x), u) = u "
                             "otherwise forall x: bitstring, u: bitstring or fail; z(x, u) = o.", "wrap(q(n), w)"},
                 {"attack", "fun blind(bitstring, key): bitstring. fun sign(bitstring, key): bitstring. "
                            "reduc forall m: bitstring, u, k: key; unblind(sign(blind(m, u), k), u) = sign(m, k).",
                  "sign(blind(n, w), r)"}});
}

TEST_CASE("each weak secret of a file is guessed by itself") {
  check_answers({{"proved proved", weak + "free v: key [private]. weaksecret v. process out(c, h((w, v)))"},
                 {"attack attack", weak + "free v: key [private]. weaksecret v. process out(c, (h((w, v)), v))"}});
}

TEST_CASE("a cipher that gives noise may have its key first") {
  check_answers({{"proved", "fun lock(bitstring, bitstring): bitstring. fun unlock(bitstring, bitstring): bitstring. "
                            "equation forall m, k: bitstring; unlock(k, lock(k, m)) = m; "
                            "forall m, k: bitstring; lock(k, unlock(k, m)) = m. "
                            "weaksecret s. process !new n: bitstring; out(c, lock(s, n))"}});
}

TEST_CASE("the intruder tests a guess with a key pair that it has supplied") {
  check_answers({{"attack", "fun lock(bitstring, bitstring): bitstring. fun unlock(bitstring, bitstring): bitstring. "
                            "fun seal(bitstring, bitstring): bitstring. fun unseal(bitstring, bitstring): bitstring. "
                            "equation forall m, k: bitstring; unlock(lock(m, k), k) = m; "
                            "forall m, k: bitstring; lock(unlock(m, k), k) = m; forall m, k: bitstring; unseal(seal(m, h(k)), k) = m. "
                            "weaksecret s. process new n: bitstring; in(c, x: bitstring); out(c, lock(seal(n, x), s))"}});
}

TEST_CASE("a guess that takes two copies of a process is found") {
  check_answers({{"attack", "fun stamp(bitstring): bitstring [private]. weaksecret s. "
                            "process (!in(c, x: bitstring); out(c, stamp(x))) | in(c, =stamp(stamp(a))); out(c, h(s))"}});
}

TEST_CASE("a public function tests a guess, on whichever side its equation has it") {
  const std::string functions = "fun own(bitstring): bitstring [private]. fun pub(bitstring): bitstring. weaksecret s. ";
  check_answers({{"attack", functions + "equation forall x: bitstring; pub(x) = h(own(x)). process out(c, pub(s))"},
                 {"attack", functions + "equation forall x: bitstring; h(own(x)) = pub(x). process out(c, pub(s))"}});
}

TEST_CASE("a function that an equation defines by public ones hides no test") {
  check_answers({{"proved", "fun mac(bitstring, bitstring): bitstring. equation forall x, y: bitstring; mac(x, y) = h((x, h((x, y)))). "
                            "weaksecret s. process new n: bitstring; out(c, mac(s, n))"}});
}

// clang-format on

}  // namespace
}  // namespace sate::testing
