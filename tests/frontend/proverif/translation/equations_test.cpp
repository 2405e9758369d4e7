// The kinds of equation that become rewrite rules.
#include "tests/frontend/proverif/translation/answers.hpp"

namespace sate::testing {
namespace {

// clang-format off

// The two sides are equal to a process and to the intruder, who still cannot build them from nothing.
void check_equation(std::string_view functions, std::string_view left, std::string_view right) {
  const std::string start = formatted(
      "{} const g: bitstring. fun kdf(bitstring): key. equation forall x, y, z, w: bitstring; {} = {}. "
      "process new x: bitstring; new y: bitstring; new z: bitstring; new w: bitstring; ", functions, left, right);
  check_leaks({{"attack", formatted("{}if {} = {} then out(c, s)", start, left, right)},
               {"attack", formatted("{}out(c, (enc(s, kdf({})), {}))", start, left, right)},
               {"proved", formatted("{}out(c, enc(s, kdf({}))); in(c, u: bitstring); out(c, h(u))", start, left)}});
}

const std::string binary = "fun p(bitstring, bitstring): bitstring. fun q(bitstring, bitstring): bitstring. ";
const std::string ternary = "fun r(bitstring, bitstring, bitstring): bitstring. ";

TEST_CASE("an equation may define a function by a larger term") {
  check_equation(binary, "p(x, y)", "q(x, q(x, y))");
  check_equation(binary, "p(x, y)", "h((x, h((x, y))))");
  check_equation(binary, "p(x, y)", "(x, y)");
  check_equation(binary + ternary, "r(x, y, z)", "p(x, p(y, z))");
}

TEST_CASE("an equation may move a part of a term, and keep its size") {
  check_equation(binary + ternary, "p(r(x, y, z), w)", "r(x, q(y, w), z)");
  check_equation(binary, "p(q(x, g), y)", "p(g, q(x, y))");
}

TEST_CASE("an equation may swap several variables at once") {
  const std::string shared = "fun mqv(bitstring, bitstring, bitstring, bitstring): bitstring. ";
  check_equation(shared, "mqv(x, y, h(z), h(w))", "mqv(z, w, h(x), h(y))");
  const std::string exchange = shared + "fun kdf(bitstring): key. "
      "equation forall x, y, z, w: bitstring; mqv(x, y, h(z), h(w)) = mqv(z, w, h(x), h(y)). "
      "process new x: bitstring; new y: bitstring; new z: bitstring; new w: bitstring; "
      "out(c, (h(x), h(y), h(z), h(w), enc(s, kdf(mqv(x, y, h(z), h(w)))))); ";
  check_leaks({{"attack", exchange + "out(c, (z, w))"}, {"proved", exchange + "out(c, (x, w))"}});
}

TEST_CASE("two swaps of one function let three arguments stand in any order") {
  const std::string joux = ternary + "fun kdf(bitstring): key. equation forall x, y, z: bitstring; "
      "r(x, h(y), h(z)) = r(y, h(x), h(z)); forall x, y, z: bitstring; r(x, h(y), h(z)) = r(x, h(z), h(y)). "
      "process new x: bitstring; new y: bitstring; new z: bitstring; out(c, (h(x), h(y), h(z), enc(s, kdf(r(x, h(y), h(z))))))";
  check_leaks({{"proved", joux}, {"attack", joux + "; out(c, z)"}});
}

TEST_CASE("equations with endless variants are given up on after a little work") {
  Budget budget(Polls{200'000});
  const Source source("m.pv", formatted("{}{} equation forall x, y, z: bitstring; p(q(x, y), z) = q(x, p(y, z)). "
                                        "query attacker(s). process out(c, p(s, a))", pv_prelude, binary));
  CHECK_THAT(check(source, {}, budget).goals.at(0).obstacle, Catch::Contains("too many variants"));
}

// clang-format on

}  // namespace
}  // namespace sate::testing
