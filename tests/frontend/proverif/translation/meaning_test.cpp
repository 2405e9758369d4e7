// What each construct of ProVerif's language means, shown by the answers for small models.
#include "api/commands.hpp"
#include "sate/lists.hpp"
#include "tests/frontend/proverif/syntax/reading.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

Result checked(std::string_view text) {
  Budget budget;
  return check(Source("m.pv", formatted("{}{}", pv_prelude, text)), {}, budget);
}

std::string_view answer_of(const GoalResult& goal) {
  if (goal.verdict == Verdict::attack) return "attack";
  if (goal.verdict == Verdict::inconclusive) return "open";
  if (!goal.exercised) return "idle";
  return goal.proved ? "proved" : "bounded";
}

// Each row has the answers, and the model after the prelude.
void check_answers(std::initializer_list<std::pair<const char*, std::string>> rows) {
  for (const auto& [answers, text] : rows) {
    INFO(text);
    CHECK(joined(checked(text).goals, " ", answer_of) == answers);
  }
}

// The same for a question about the secret s.
void check_leaks(std::initializer_list<std::pair<const char*, std::string>> rows) {
  for (const auto& [answer, text] : rows) check_answers({{answer, "query attacker(s). " + text}});
}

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
    CHECK(checked("query attacker(s). " + own + waiting).verdict == Verdict::no_attack);
}

TEST_CASE("a table is hidden, and the 'else' of a 'get' needs that no row fits") {
  check_leaks({{"proved", "process insert t(s) | get t(x) in out(c, h(x))"},
               {"attack", "process insert t(s) | get t(x) in out(c, x)"},
               {"attack", "process insert t(a) | get t(=a) in 0 else out(c, s)"}});
  CHECK(checked("query attacker(s). process insert t(a); get t(=a) in 0 else out(c, s)").verdict == Verdict::no_attack);
}

TEST_CASE("a new phase stops the processes of the earlier ones, and keeps what the intruder knows") {
  check_answers({{"proved attack", "query attacker(s) phase 0; attacker(s). "
                                   "process new k: key; (out(c, enc(s, k)) | phase 1; out(c, k))"}});
  check_leaks({{"proved", "process new n: bitstring; ((in(c, =n); out(c, s)) | phase 1; out(c, n))"}});
}

TEST_CASE("a query about a fresh name covers the copies in which its scope has these values") {
  check_answers({{"attack proved attack",
                  "query attacker(new n); attacker(new n[x = a]); attacker(new n[x = h(new m)]). "
                  "process new m: bitstring; out(c, m); !in(c, x: bitstring); new n: bitstring; if x <> a then out(c, n) else out(c, h(n))"}});
}

TEST_CASE("a correspondence asks for a witness that comes no later than its premise") {
  const std::string query = "query x: bitstring; event(e(x)) ==> event(f(x)); inj-event(e(x)) ==> inj-event(f(x)). "
                            "process new k: key; (";
  const std::string accept = "!(in(c, y: bitstring); event e(dec(y, k))))";
  check_answers({
      {"proved attack", query + "!(new n: bitstring; event f(n); out(c, enc(n, k))) | " + accept},
      {"attack attack", query + "!(new n: bitstring; out(c, enc(n, k)); event f(n)) | " + accept},
      {"proved proved", query + "!(in(c, n: bitstring); event f(n); out(c, enc(n, k))) | "
                                "!(new n: bitstring; out(c, n); in(c, =enc(n, k)); event e(n)))"},
      {"idle idle", query + accept}});
}

TEST_CASE("a conclusion may compare values, and nest") {
  check_answers({
      {"proved attack", "query x: bitstring; event(e(x)) ==> x = a || event(f(x)); event(e(x)) ==> x <> a. "
                        "process in(c, x: bitstring); if x = a then event e(x) else (event f(x); event e(x))"},
      {"proved attack", "event z(bitstring). query x: bitstring; event(z(x)) ==> (event(e(x)) ==> event(f(x))); "
                        "event(z(x)) ==> (event(f(x)) ==> event(e(x))). process event f(a); event e(a); event z(a)"},
      {"proved attack", "query x: bitstring, y: bitstring, k: key; event(e(x)) ==> event(f(y)) && x = enc(y, k); "
                        "event(e(x)) ==> event(f(y)) && x = enc(h(y), k). "
                        "process new k: key; !in(c, y: bitstring); event f(y); event e(enc(y, k))"},
      {"idle", "query x: bitstring; event(e(x)) ==> x = a || x = h(a) && event(f(x)). "
               "process new n: bitstring; in(c, =n); event e(n)"}});
}

TEST_CASE("the later of two ordered events may come long before the next step of its process") {
  check_answers({{"attack", "event z. query event(z) ==> (event(e(a)) ==> event(f(a))). "
                            "process (event f(a); out(c, s)) | (event e(a); in(c, =s); event z)"}});
}

TEST_CASE("an injective query is not proved case by case, since the cases may share a witness") {
  check_answers({
      {"bounded", "query x: bitstring; inj-event(e(x)) ==> inj-event(f(a)) && (x = a || x = h(a)). "
                  "process event f(a); (event e(a) | event e(h(a)))"},
      {"bounded", "event z(bitstring). query x, y: bitstring; "
                  "inj-event(e(x)) ==> inj-event(f((y, y))) && (event(z(x)) || event(z((x, x)))). "
                  "process event z(a); event z((s, s)); event f((a, a)); event e(a); event e(s)"}});
}

TEST_CASE("a comparison of numbers does not bar the 'else' of a 'get'") {
  check_leaks({{"attack", "table u(nat). process insert u(5); get u(n) suchthat n <= 3 in 0 else out(c, s)"}});
}

TEST_CASE("no proof overlooks that the intruder may pass a failure to a rule") {
  const std::string rules = "query attacker(s). const no: bitstring. fun seal(bitstring): bitstring [private]. "
                            "fun peek(bitstring, bitstring): bitstring reduc forall x, y: bitstring; peek(seal(x), y) = no ";
  for (const char* const last : {"otherwise forall x: bitstring; peek(seal(x), fail) = x. ",
                                 "otherwise forall x: bitstring, y: bitstring or fail; peek(seal(x), y) = x. "})
    CHECK(checked(rules + last + "process out(c, seal(s))").verdict != Verdict::no_attack);
}

TEST_CASE("a premise whose equation erases a variable of the conclusion cannot be stated") {
  check_answers({{"open", "const o: bitstring. fun p(bitstring): bitstring. equation forall x: bitstring; p(h(x)) = o. "
                          "query x: bitstring; event(e(p(x))) ==> event(f(x)). process event f(h(a)); event e(o)"}});
}

TEST_CASE("an event before one that a restriction blocks is not said never to run") {
  const Result result = checked("event z. restriction event(e(a)) ==> event(f(a)). query attacker(s). "
                                "process\nevent z;\nevent e(a);\nout(c, s)");
  CHECK(mapped(result.dead_transitions, [](const DeadTransition& dead) { return dead.place.line; }) ==
        std::vector<std::uint32_t>{4, 5});
}

TEST_CASE("a restriction removes just the runs that break it") {
  const auto has_attack = [](std::string_view restriction, std::string_view process) {
    INFO(restriction << ' ' << process);
    const Verdict verdict = checked(formatted("event z(bitstring, bitstring). query attacker(s). "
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

TEST_CASE("an attack may take more copies of a process than the first scenario has") {
  const Result result = checked("query attacker(s). process new k: key; "
                                "(out(c, enc(enc(enc(s, k), k), k)) | !in(c, x: bitstring); out(c, dec(x, k)))");
  CHECK(result.verdict == Verdict::attack);
}

TEST_CASE("decrypting with a wrong guess fails under a rule, and gives noise under two equations") {
  const std::string weak = "free w: key [private]. weaksecret w. fun wrap(bitstring, key): bitstring. "
                           "fun unwrap(bitstring, key): bitstring. "
                           "equation forall m: bitstring, k: key; unwrap(wrap(m, k), k) = m. ";
  const std::string onto = "equation forall m: bitstring, k: key; wrap(unwrap(m, k), k) = m. ";
  check_answers({{"attack", weak + "process out(c, enc(s, w))"},
                 {"attack", weak + "process out(c, wrap(s, w))"},
                 {"bounded", weak + onto + "process out(c, wrap(s, w))"},
                 {"attack", weak + onto + "process out(c, wrap((s, a), w))"},
                 {"attack", weak + onto + "process out(c, (wrap(s, w), h(s)))"}});
}

TEST_CASE("no weak secret is proved while a rule that the intruder needs for nothing else may test it") {
  Budget budget;
  const Source source("m.pv", "free c: channel. free w: bitstring [private]. weaksecret w. "
                              "fun tag(bitstring, bitstring): bitstring. "
                              "reduc forall x: bitstring, y: bitstring; fits(tag(x, y), y) = true. "
                              "process new n: bitstring; out(c, tag(n, w))");
  CHECK_FALSE(check(source, {}, budget).goals.at(0).proved);
}

TEST_CASE("a query that cannot be stated stays open, and the others are answered") {
  check_answers({{"open attack", "query x: bitstring; event(e(x)) ==> table(t(x)); attacker(s). "
                                 "process event e(a); out(c, s)"}});
}

TEST_CASE("a secret that a 'new' hides is not called proved without a word") {
  const GoalResult goal = checked("query attacker(s). process new s: bitstring; out(c, s)").goals.at(0);
  CHECK_FALSE(goal.exercised);
  CHECK_THAT(goal.why_unexercised, Catch::Contains("query secret s"));
}

// clang-format on

}  // namespace
}  // namespace sate::testing
