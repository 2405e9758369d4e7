// Injective queries that have several cases, alternatives or premises.
#include "tests/frontend/proverif/translation/answers.hpp"

namespace sate::testing {
namespace {

// clang-format off

TEST_CASE("two cases of an injective query do not share a witness") {
  const std::string query = "query x: bitstring; inj-event(e(x)) ==> inj-event(f(a)) && (x = a || x = h(a)). process ";
  check_answers({{"attack", query + "event f(a); (event e(a) | event e(h(a)))"},
                 {"proved", query + "!(event f(a); event e(a)) | !(event f(a); event e(h(a)))"}});
}

TEST_CASE("an injective event with a shape serves once, in whichever alternative") {
  const std::string query = "event z(bitstring). query x, y: bitstring; "
                            "inj-event(e(x)) ==> inj-event(f((y, y))) && (event(z(x)) || event(z((x, x)))). "
                            "process event z(a); event z((s, s)); event f((a, a)); event e(a); ";
  check_answers({{"attack", query + "event e(s)"}, {"proved", query + "0"}});
}

TEST_CASE("an injective event serves once, although an equation lets it fit in two ways") {
  const std::string wrapping = "fun wrap(bitstring, key): bitstring. fun unwrap(bitstring, key): bitstring. free k: key. "
                               "equation forall m: bitstring, y: key; unwrap(wrap(m, y), y) = m. query x: bitstring, y: key; ";
  const std::string twice = "process event f(unwrap(a, k)); event e(a); event e(wrap(unwrap(a, k), k))";
  check_answers({{"attack", wrapping + "inj-event(e(x)) ==> inj-event(f(unwrap(x, k))). " + twice}});
  CHECK_FALSE(checked_pv(wrapping + "inj-event(e(x)) ==> inj-event(f(unwrap(x, y))). " + twice).goals.at(0).proved);
}

TEST_CASE("an injective event may have a Diffie-Hellman key of the premise's values") {
  check_answers({{"proved", "const g: bitstring. fun exp(bitstring, bitstring): bitstring. event z(bitstring, bitstring). "
                            "equation forall x, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x). "
                            "query x, y: bitstring; inj-event(z(x, y)) ==> inj-event(f(exp(exp(g, x), y))). "
                            "process !new m: bitstring; new n: bitstring; event f(exp(exp(g, n), m)); event z(m, n)"}});
}

TEST_CASE("a witness comes before the very execution that it serves") {
  const std::string query = "event z(bitstring, bitstring). query x, y: bitstring; "
                            "inj-event(z(x, y)) ==> inj-event(e(x)) || inj-event(f(y)). process event e(a); ";
  check_answers({{"attack", query + "event z(a, s); event f(s); event z(a, a)"}});
  CHECK(checked_pv(query + "event f(s); event z(a, s); event z(a, a)").verdict == Verdict::no_attack);
}

TEST_CASE("a search is not exhaustive if a late excuse may hide an attack on injectivity") {
  const Result result = checked_pv("event z(bitstring, bitstring). query x, y: bitstring; "
                                   "inj-event(z(x, y)) ==> inj-event(e(x)) || event(f(y)). "
                                   "process event e(a); event z(a, s); event f(s); event z(a, a)");
  CHECK_FALSE(result.goals.at(0).proved);
  CHECK_FALSE(result.exhaustive);
}

TEST_CASE("each combination of several injective premises needs a witness of its own") {
  const std::string query = "event z(bitstring). query x: bitstring; "
                            "inj-event(e(x)) && inj-event(f(x)) ==> inj-event(z(x)). process !new n: bitstring; ";
  check_answers({{"proved", query + "event z(n); (event e(n) | event f(n))"},
                 {"proved", query + "event e(n); event z(n); event f(n)"},
                 {"attack", query + "event z(n); (event e(n) | !event f(n))"},
                 {"attack", query + "event z(n); (!event e(n) | event f(n))"},
                 {"attack", query + "event e(n); event f(n); event z(n)"}});
}

TEST_CASE("an attack on injectivity is told in the file's own events") {
  const Result result = checked_pv("query x: bitstring; inj-event(e(x)) ==> inj-event(f(x)). process event f(a); !event e(a)");
  CHECK_THAT(result.goals.at(0).trace.steps.back().events.at(0),
             Catch::EndsWith("event e(a) is executed; these 2 executions do not each have a witness of their own"));
}

// clang-format on

}  // namespace
}  // namespace sate::testing
