// What each form of query means, shown by the answers for small models.
#include "tests/frontend/proverif/translation/answers.hpp"

namespace sate::testing {
namespace {

// clang-format off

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

TEST_CASE("a premise whose equation erases a variable of the conclusion cannot be stated") {
  check_answers({{"open", "const o: bitstring. fun p(bitstring): bitstring. equation forall x: bitstring; p(h(x)) = o. "
                          "query x: bitstring; event(e(p(x))) ==> event(f(x)). process event f(h(a)); event e(o)"}});
}

TEST_CASE("a query that cannot be stated stays open, and the others are answered") {
  check_answers({{"open attack", "noninterf s. query attacker(s). process out(c, s)"}});
}

TEST_CASE("what the model cannot say of a query is left to the replay on the file") {
  const std::string row = "query x: bitstring; event(e(x)) ==> table(t(x)) || event(f(x)). process ";
  const std::string count = "event z(nat). query n: nat; event(z(n)) ==> n <= 2. process ";
  check_answers({{"attack", row + "event e(a)"},
                 {"proved", row + "event f(a); event e(a)"},
                 {"open", row + "insert t(a); event e(a)"},
                 {"attack", count + "event z(3)"},
                 {"open", count + "event z(2)"}});
  CHECK_THAT(checked_pv(count + "event z(2)").goals.at(0).obstacle, Catch::Contains("compares numbers"));
}

TEST_CASE("a conclusion may say that the intruder knows something by then") {
  const std::string excused = "free k: key [private]. query attacker(s) ==> attacker(k). process out(c, enc(s, k)); ";
  const std::string known = "query x: bitstring; event(e(x)) ==> attacker(x). process new n: bitstring; new k: key; ";
  check_answers({{"proved", excused + "(0 | in(c, =a); out(c, k))"},
                 {"attack", excused + "(out(c, k) | in(c, =a); out(c, s))"},
                 {"proved", known + "!(in(c, x: bitstring); event e(h(x)))"},
                 {"attack", known + "event e(n); out(c, n)"},
                 {"attack", known + "(out(c, n) | event e(n))"},
                 {"open", known + "out(c, enc(n, k)); out(c, k); event e(n); out(c, n)"}});
}

TEST_CASE("a conclusion may say that a value is a certain name") {
  const std::string query = "query x: bitstring; event(e(x)) ==> x = new n. process new k: key; ";
  const std::string accept = " | !(in(c, y: bitstring); event e(dec(y, k))))";
  check_answers({{"proved", query + "(!(new n: bitstring; out(c, enc(n, k)))" + accept},
                 {"proved", query + "new n: bitstring; (out(c, enc(n, k))" + accept},
                 {"attack", query + "(!(new n: bitstring; out(c, enc(n, k)); out(c, enc(a, k)))" + accept}});
}

TEST_CASE("the time at which the intruder knows something can be compared with that of an event") {
  const std::string query = "query i, j: time; event(e(a)) && attacker(s)@j ==> event(f(a))@i && i < j. process ";
  check_answers({{"proved", query + "event e(a) | event f(a); out(c, s)"},
                 {"attack", query + "out(c, s); event f(a); event e(a)"}});
}

TEST_CASE("the first outputs of the main process come one after the other") {
  check_answers({{"open", "set ignoreTypes = false. free k: key [private]. query attacker(s) ==> attacker(k). "
                          "process out(c, s); out(c, k)"},
                 {"attack", "free k: key [private]. query event(e(a)) ==> attacker(k). "
                            "process (out(c, s); out(c, k)) | (in(c, =s); event e(a))"}});
}

TEST_CASE("two events do not happen at one time") {
  check_answers({{"attack", "query i: time; event(e(a))@i ==> event(f(a))@i. process event f(a); event e(a)"}});
}

TEST_CASE("a premise that happens is exercised, although it always meets the comparison") {
  check_answers({{"proved proved", "query x: bitstring; event(e(x)) ==> x = a; event(e(x)) ==> x <> s. process event e(a)"}});
}

TEST_CASE("'mess' is about one phase, by default the last") {
  check_answers({{"proved attack", "free d: channel [private]. query mess(d, s); mess(d, s) phase 0. "
                                 "process out(d, s) | in(d, x: bitstring) | phase 1; 0"}});
}

TEST_CASE("a macro that is never called adds no phase") {
  check_answers({{"attack", "free d: channel [private]. query mess(d, s). let Unused = phase 1; out(c, a). "
                            "process out(d, s) | in(d, x: bitstring)"}});
}

TEST_CASE("a passive intruder puts no message on a channel") {
  check_answers({{"idle", "set attacker = passive. query mess(c, a). process out(c, s) | in(c, x: bitstring)"},
                 {"attack", "query mess(c, a). process out(c, s) | in(c, x: bitstring)"}});
}

TEST_CASE("one of several premises may be about an earlier phase than the others") {
  const std::string queries = "query x: bitstring; event(e(x)) && attacker(x) phase 0 ==> false; "
                              "event(e(x)) && attacker(x) phase 1 ==> false. process !new n: bitstring; ";
  check_answers({{"proved attack", queries + "phase 1; out(c, n); event e(n)"},
                 {"attack attack", queries + "out(c, n); phase 1; event e(n)"},
                 {"proved proved", queries + "out(c, h(n)); phase 1; event e(n)"}});
}

TEST_CASE("a row may be asked for in a phase") {
  check_answers({{"idle attack", "query table(t(a)) phase 0; table(t(a)). process phase 1; insert t(a)"},
                 {"attack", "query table(t(a)) phase 0. process insert t(a); phase 1; 0"}});
}

TEST_CASE("a row that fails the condition of a 'get' gives no value to a secret") {
  const std::string rows = "query secret x. process insert t(a); insert t(s); get t(x) suchthat ";
  check_answers({{"proved", rows + "x = s in 0"}, {"attack", rows + "x <> s in 0"}});
}

TEST_CASE("a witness fits a conclusion in either order of its exponents") {
  check_answers({{"proved", "const g: bitstring. fun exp(bitstring, bitstring): bitstring. "
                            "equation forall x, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x). "
                            "query x, y: bitstring; event(e(x)) ==> event(f(exp(exp(g, x), y))). "
                            "process event f(exp(exp(g, s), a)); event e(s); event e(a)"}});
}

TEST_CASE("a witness may be what an equation leaves of the conclusion's term") {
  const std::string wrapping = "fun wrap(bitstring, key): bitstring. fun unwrap(bitstring, key): bitstring. free k: key. "
                               "equation forall m: bitstring, y: key; unwrap(wrap(m, y), y) = m. query x: bitstring, y: key; ";
  const std::string known = wrapping + "event(e(x)) ==> event(f(unwrap(x, k))). process ";
  check_answers({{"proved", known + "event f(a); event e(wrap(a, k))"},
                 {"proved", known + "!in(c, x: bitstring); event f(unwrap(x, k)); event e(x)"},
                 {"attack", known + "event f(s); event e(wrap(a, k))"}});
  CHECK(checked_pv(wrapping + "event(e(x)) ==> event(f(unwrap(x, y))). process event f(a); event e(wrap(a, k))").verdict !=
        Verdict::attack);
}

TEST_CASE("a secret may be the parameter of a letfun that gets a new name") {
  check_answers({{"attack", "query secret x. letfun paired(x: bitstring) = (x, a). "
                            "process new x: bitstring; new n: bitstring; out(c, paired(n))"}});
}

TEST_CASE("the time of an observer may lie between the first outputs of the main process") {
  check_answers({{"open", "free k: key [private]. restriction attacker(k) ==> false. "
                          "query i, j: time; attacker(s)@i ==> (event(e(a))@j && j < i) || attacker(k). "
                          "process out(c, s); out(c, k); event e(a)"}});
}

TEST_CASE("a 'new' in the scope of another must fit too") {
  check_answers({{"attack", "query x: bitstring; event(e(x)) ==> x = new n[u = new m]. "
                            "process (new m: bitstring; out(c, m)) | (in(c, u: bitstring); new n: bitstring; event e(n))"}});
}

TEST_CASE("a file without a query gets a warning") {
  CHECK(mapped(checked_pv("process out(c, a)").warnings, &Diagnostic::code) == std::vector<std::string>{"no-goals"});
}

TEST_CASE("a secret that a 'new' hides is not called proved without a word") {
  const GoalResult goal = checked_pv("query attacker(s). process new s: bitstring; out(c, s)").goals.at(0);
  CHECK_FALSE(goal.exercised);
  CHECK_THAT(goal.why_unexercised, Catch::Contains("query secret s"));
}

// clang-format on

}  // namespace
}  // namespace sate::testing
