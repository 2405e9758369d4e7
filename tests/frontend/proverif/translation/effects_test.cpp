// When the events, insertions and lookups within a term happen.
#include "tests/frontend/proverif/translation/answers.hpp"

namespace sate::testing {
namespace {

// clang-format off

TEST_CASE("the second operand of '&&' and '||' has its effects whatever the first is") {
  check_leaks({{"attack", "letfun mark() = insert t(a); true. "
                          "process (in(c, x: bitstring); if x = s && mark() then 0) | get t(y) in out(c, s)"}});
  check_answers({{"proved", "letfun noted(x: bitstring) = event f(x); true. query x: bitstring; event(e(x)) ==> event(f(x)). "
                            "process in(c, x: bitstring); if x = a || noted(x) then event e(x)"}});
}

TEST_CASE("an operand that is evaluated only for its effect may fail") {
  check_leaks({{"attack", "free k: key. process if a = a || (event e(a); dec(a, k) = a) then (out(c, s) | out(c, a))"},
               {"attack", "set ignoreTypes = false. process if a = s && (event e(a); true) then 0 else out(c, s)"}});
}

TEST_CASE("a failure before a term does not keep its event from happening") {
  const std::string asked = "free k: key. query event(e(a)). ";
  check_answers({{"attack", asked + "process out(let x = dec(a, k) in c, (event e(a); a))"},
                 {"attack", asked + "let P(x: bitstring, y: bitstring) = 0. process P(dec(a, k), (event e(a); a))"},
                 {"attack", asked + "process let (=s, =(event e(a); a)) = (a, a) in 0"},
                 {"attack", asked + "process let (=(event e(a); a)) = dec(a, k) in 0"}});
}

TEST_CASE("a branch, a later argument of a letfun and the pattern of an input keep their events") {
  const std::string asked = "free k: key. query event(e(a)). ";
  check_answers({{"proved", asked + "process out(c, if a = s then (event e(a); a) else a)"},
                 {"proved", asked + "letfun two(x: bitstring, y: bitstring) = a. process out(c, two(dec(a, k), (event e(a); a)))"},
                 {"proved", asked + "process new d: channel; in(d, =(event e(a); a))"}});
}

TEST_CASE("the sides of '>' have their events in the order in which they are written") {
  check_answers({{"proved", "query event(e(a)) ==> event(f(a)). process if (event f(a); 1) > (event e(a); 0) then 0"}});
}

TEST_CASE("a 'get' in the pattern or the condition of another comes before that one") {
  const std::string filled = "table u(bitstring). letfun other() = get u(y) in y else a. process insert t(a); ";
  check_leaks({{"attack", filled + "insert u(h(a)); get t(=other()) in 0 else out(c, s)"},
               {"attack", filled + "insert u(a); get t(x) suchthat (get u(=a) in false else true) in 0 else out(c, s)"},
               {"attack", filled + "insert u(h(a)); get t(x) suchthat x = other() in 0 else out(c, s)"},
               {"open", filled + "get t(x) suchthat (get u(=x) in false else true) in out(c, s)"}});
}

TEST_CASE("no row has a name that the pattern of its 'get' makes") {
  check_leaks({{"attack", "process !(insert t(a); get t(=(new n: bitstring; n)) in 0 else out(c, s))"}});
}

TEST_CASE("a table may have no columns") {
  check_leaks({{"attack", "table u(). process get u() in 0 else out(c, s)"},
               {"attack", "table u(). process insert u(); get u() in out(c, s) else 0"}});
}

// clang-format on

}  // namespace
}  // namespace sate::testing
