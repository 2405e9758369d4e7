#include "engine/backward/nogoods.hpp"

#include "tests/support/catch.hpp"

namespace sate::backward {
namespace {

// Has learnt that a and c exclude each other, on a branch that also had b.
Nogoods after_a_failure() {
  Nogoods nogoods;
  nogoods.choose(U"a", 1);
  nogoods.choose(U"b", 2);
  nogoods.choose(U"c", 3);
  nogoods.learn(Reason().set(1).set(3), 3);
  for (const std::size_t depth : {3U, 2U, 1U}) nogoods.retract(depth);
  return nogoods;
}

TEST_CASE("A nogood is met again in any order, and gives the depths that its choices have now") {
  Nogoods nogoods = after_a_failure();
  CHECK_FALSE(nogoods.choose(U"d", 1));
  CHECK_FALSE(nogoods.choose(U"c", 2));
  CHECK_FALSE(nogoods.choose(U"b", 3));
  CHECK(nogoods.choose(U"a", 4) == Reason().set(2).set(4));
  nogoods.retract(4);
  CHECK(nogoods.choose(U"a", 4) == Reason().set(2).set(4));
}

TEST_CASE("A choice that has been retracted completes no nogood") {
  Nogoods nogoods = after_a_failure();
  CHECK_FALSE(nogoods.choose(U"c", 1));
  nogoods.retract(1);
  CHECK_FALSE(nogoods.choose(U"a", 1));
  CHECK(nogoods.choose(U"c", 2) == Reason().set(1).set(2));
}

TEST_CASE("A choice that is made twice counts until the first is retracted") {
  Nogoods nogoods = after_a_failure();
  CHECK_FALSE(nogoods.choose(U"a", 1));
  CHECK_FALSE(nogoods.choose(U"a", 2));
  nogoods.retract(2);
  CHECK(nogoods.choose(U"c", 2) == Reason().set(1).set(2));
}

}  // namespace
}  // namespace sate::backward
