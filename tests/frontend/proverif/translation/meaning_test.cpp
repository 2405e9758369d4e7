// What the terms and processes of ProVerif's language mean, shown by the answers for small models.
#include "tests/frontend/proverif/translation/answers.hpp"

namespace sate::testing {
namespace {

// clang-format off

TEST_CASE("a term that fails selects the 'else' of a 'let', and neither branch of an 'if'") {
  check_leaks({
      {"attack", "process new k: key; in(c, x: bitstring); let y = dec(x, k) in 0 else out(c, s)"},
      {"proved", "process new k: key; in(c, x: bitstring); let y = dec(x, k) in out(c, s)"},
      {"proved", "process new k: key; in(c, x: bitstring); if dec(x, k) <> a then out(c, s) else out(c, s)"},
      {"attack", "process new k: key; in(c, x: bitstring); if x = a || dec(x, k) = a then out(c, s)"},
      {"proved", "process new k: key; in(c, x: bitstring); if dec(x, k) = a || x = a then out(c, s)"},
      {"proved", "process new k: key; in(c, x: bitstring); event e(dec(x, k)); out(c, s)"}});
}

TEST_CASE("the rules of a destructor with 'otherwise' are tried in order") {
  const std::string pick = "const yes: bitstring. fun pick(bitstring, bitstring): bitstring "
                           "reduc forall x: bitstring; pick(h(x), yes) = yes "
                           "otherwise forall x: bitstring, y: bitstring; pick(h(x), y) = x. ";
  check_leaks({{"attack", pick + "process out(c, h(s))"}});
  check_answers({{"attack", pick + "query event(e(a)). process event e(pick(h(a), a))"},
                 {"proved", pick + "query event(e(a)). process event e(pick(h(a), yes))"}});
}

TEST_CASE("the equations of the file hold, and no others") {
  const std::string group = "const g: bitstring. fun exp(bitstring, key): bitstring. fun kdf(bitstring): key. "
                            "equation forall x: key, y: key; exp(exp(g, x), y) = exp(exp(g, y), x). ";
  const std::string sum = "fun xor(bitstring, bitstring): bitstring. "
                          "equation forall x: bitstring, y: bitstring; xor(xor(x, y), y) = x. ";
  check_leaks({
      {"attack", group + "process new x: key; out(c, exp(g, x)); in(c, y: bitstring); out(c, enc(s, kdf(exp(y, x))))"},
      {"proved", group + "process new x: key; new y: key; out(c, (exp(g, x), exp(g, y), enc(s, kdf(exp(exp(g, x), y)))))"},
      {"attack", group + "process new x: key; new y: key; out(c, (exp(g, y), x, enc(s, kdf(exp(exp(g, x), y)))))"},
      {"proved", group + "process new x: key; new y: key; out(c, (exp(a, y), x, enc(s, kdf(exp(exp(a, x), y)))))"},
      {"attack", sum + "process out(c, xor(s, a))"},
      {"proved", sum + "process out(c, xor(a, s))"},
      {"open", "fun cat(bitstring, bitstring): bitstring. equation forall x: bitstring, y: bitstring, z: bitstring; "
               "cat(cat(x, y), z) = cat(x, cat(y, z)). process out(c, cat(s, a))"}});
}

TEST_CASE("a name of the file is none of the symbols that the model makes for itself") {
  check_answers({{"attack", "event spawned. query event(e(a)) ==> event(spawned). process out(c, a) | in(c, =a); event e(a)"},
                 {"attack", "fun testable(bitstring): bitstring. query attacker(testable(s)). process out(c, s)"},
                 {"attack", "fun guess(bitstring): bitstring. weaksecret s. process in(c, x: bitstring); out(c, guess(s))"}});
}

TEST_CASE("the intruder applies a destructor without arguments") {
  check_answers({{"attack", "const z: bitstring [private]. reduc given() = z. query attacker(z). process 0"}});
}

TEST_CASE("the intruder applies a rule that builds a new term") {
  check_leaks({{"attack", "fun cat(bitstring, bitstring): bitstring. "
                          "reduc forall x: bitstring, y: bitstring; halves(cat(x, y)) = (x, y). process out(c, cat(a, s))"},
               {"attack", "fun blind(bitstring, key): bitstring. "
                          "reduc forall m: bitstring, r: key, k: key; unblind(enc(blind(m, r), k), r) = enc(m, k). "
                          "process new k: key; ((in(c, x: bitstring); if x <> a then out(c, enc(x, k))) | "
                          "(in(c, =enc(a, k)); out(c, s)))"}});
}

TEST_CASE("a private channel is a rendezvous, until it leaks") {
  const std::string own = "free d: channel [private]. process ";
  check_leaks({{"proved", own + "out(d, s) | in(d, x: bitstring); out(c, h(x))"},
               {"attack", own + "out(d, s) | in(d, x: bitstring); out(c, x)"},
               {"attack", own + "out(d, s) | out(c, d)"},
               {"attack", own + "(out(d, a); out(c, s)) | in(d, =h(a))"}});
  check_answers({{"attack proved attack proved",
                  "query mess(d, s); mess(d, a); mess(c, a); mess(c, s). " + own + "out(d, s)"}});
  for (const char* const waiting : {"out(d, a); in(d, x: bitstring); out(c, s)",
                                    "out(d, a) | in(d, x: bitstring); in(d, y: bitstring); out(c, s)"})
    CHECK(checked_pv("query attacker(s). " + own + waiting).verdict == Verdict::no_attack);
}

TEST_CASE("a table is hidden, and the 'else' of a 'get' needs that no row fits") {
  check_leaks({{"proved", "process insert t(s) | get t(x) in out(c, h(x))"},
               {"attack", "process insert t(s) | get t(x) in out(c, x)"},
               {"attack", "process insert t(a) | get t(=a) in 0 else out(c, s)"}});
  CHECK(checked_pv("query attacker(s). process insert t(a); get t(=a) in 0 else out(c, s)").verdict == Verdict::no_attack);
}

TEST_CASE("a new phase stops the processes of the earlier ones, and keeps what the intruder knows") {
  check_answers({{"proved attack", "query attacker(s) phase 0; attacker(s). "
                                   "process new k: key; (out(c, enc(s, k)) | phase 1; out(c, k))"}});
  check_leaks({{"proved", "process new n: bitstring; ((in(c, =n); out(c, s)) | phase 1; out(c, n))"}});
}

TEST_CASE("a comparison of numbers does not bar the 'else' of a 'get'") {
  check_leaks({{"attack", "table u(nat). process insert u(5); get u(n) suchthat n <= 3 in 0 else out(c, s)"}});
}

TEST_CASE("no proof overlooks that the intruder may pass a failure to a rule") {
  const std::string rules = "query attacker(s). const no: bitstring. fun seal(bitstring): bitstring [private]. "
                            "fun peek(bitstring, bitstring): bitstring reduc forall x, y: bitstring; peek(seal(x), y) = no ";
  for (const char* const last : {"otherwise forall x: bitstring; peek(seal(x), fail) = x. ",
                                 "otherwise forall x: bitstring, y: bitstring or fail; peek(seal(x), y) = x. "})
    CHECK(checked_pv(rules + last + "process out(c, seal(s))").verdict != Verdict::no_attack);
}

TEST_CASE("an attack may take more copies of a process than the first scenario has") {
  const Result result = checked_pv("query attacker(s). process new k: key; "
                                "(out(c, enc(enc(enc(s, k), k), k)) | !in(c, x: bitstring); out(c, dec(x, k)))");
  CHECK(result.verdict == Verdict::attack);
}

TEST_CASE("three exponents commute if the file says so") {
  const std::string two = "const g: bitstring. fun exp(bitstring, key): bitstring. fun kdf(bitstring): key. "
                          "equation forall x, y: key; exp(exp(g, x), y) = exp(exp(g, y), x). ";
  const std::string three = "equation forall x, y, z: key; exp(exp(exp(g, x), y), z) = exp(exp(exp(g, y), z), x). ";
  const std::string start = "process new x: key; new y: key; new z: key; out(c, enc(s, kdf(exp(exp(exp(g, x), y), z)))); ";
  check_leaks({{"proved", two + start + "out(c, (exp(exp(g, z), y), x))"},
               {"attack", two + three + start + "out(c, (exp(exp(g, z), y), x))"},
               {"attack", two + three + start + "out(c, exp(exp(g, z), x)); in(c, w: bitstring); out(c, exp(w, y))"},
               {"proved", two + three + start + "out(c, (exp(exp(g, z), y), exp(exp(g, z), x), exp(exp(g, x), y), exp(g, x)))"}});
}

TEST_CASE("the equations of a trapdoor commitment have finitely many variants") {
  const std::string commitment =
      "fun com(bitstring, bitstring, key): bitstring. fun fake(bitstring, bitstring, key, key): key. fun td(key): bitstring. "
      "equation forall x, y: bitstring, t, r: key; com(y, td(t), fake(x, y, t, r)) = com(x, td(t), r); "
      "forall x, y, z: bitstring, t, r: key; fake(y, z, t, fake(x, y, t, r)) = fake(x, z, t, r). "
      "process new t: key; new r: key; out(c, r); ";
  const std::string open = "in(c, w: key); if com(h(a), td(t), w) = com(a, td(t), r) then out(c, s)";
  check_leaks({{"proved", commitment + "out(c, td(t)); " + open}, {"attack", commitment + "out(c, t); " + open}});
}

TEST_CASE("a search that the bound on an intruder's rule has cut off is not exhaustive") {
  const std::string text = "query attacker(s). fun crate(bitstring): bitstring [private]. "
                           "reduc forall m: bitstring; peel(crate(h(m))) = crate(m). "
                           "process out(c, crate(h(h(h(h(a)))))); in(c, =crate(a)); out(c, s)";
  const Result cut = checked_pv(text, {.sessions = 1});
  CHECK(cut.verdict == Verdict::no_attack);
  CHECK_FALSE(cut.exhaustive);
  Options further{.sessions = 1};
  further.loops = 4;
  CHECK(checked_pv(text, further).verdict == Verdict::attack);
}

TEST_CASE("in the honest run a process is told its partner") {
  Options options;
  options.explain = true;
  const Result result = checked_pv("query attacker(s). process new k: key; "
                                   "((in(c, (x: bitstring, y: bitstring)); if x = a then out(c, enc(y, k))) | "
                                   "(in(c, z: bitstring); event e(dec(z, k)); out(c, h(s))))", options);
  REQUIRE(result.honest_run);
  CHECK(result.honest_run.value_or(Trace()).steps.back().action == "out(c, h(s))");
}

TEST_CASE("where types count, a name of the intruder's has one, and a number need not be 0") {
  const std::string typed = "set ignoreTypes = false. free d: channel [private]. process ";
  check_leaks({{"open", typed + "(in(c, x: key); out(d, x)) | (in(d, y: bitstring); out(c, s))"},
               {"attack", typed + "(in(c, x: key); out(d, x)) | (in(d, y: key); out(c, s))"},
               {"attack", typed + "in(c, x: nat); if x <> 0 then out(c, s)"}});
}

TEST_CASE("an event before a 'phase' is not put off into it") {
  check_leaks({{"attack", "free k, l: key [private]. process (event e(a); phase 1; out(c, k)) | "
                          "(event e(a); phase 1; out(c, l)) | (phase 1; in(c, =k); in(c, =l); out(c, s))"}});
}

// clang-format on

}  // namespace
}  // namespace sate::testing
