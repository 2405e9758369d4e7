#include "sate/term.hpp"

#include "tests/support/catch.hpp"

namespace sate {

TEST_CASE("equal terms have one id") {
  Terms terms;
  const TermId key = terms.constant("k", type::symmetric_key);
  CHECK(terms.make(sym::pair, {key, key}) == terms.make(terms.symbol("pair"), {key, key}));
  CHECK(terms.constant("k", type::text) != key);
  CHECK(terms.variable("k", type::symmetric_key) != key);
}

TEST_CASE("the built-in ids have their names") {
  Terms terms;
  CHECK(terms.symbol("xor") == sym::xor_);
  CHECK(terms.symbol("enumeration") == sym::enumeration);
  CHECK(terms.constant("channel") == type::channel);
  CHECK(terms.constant("i", type::agent) == intruder_name);
  CHECK(terms.name(start_signal) == "start");
}

TEST_CASE("a copy outlives its store and keeps the ids") {
  Terms first;
  TermId chain = first.variable("X");
  for (int depth = 0; depth < 5000; ++depth) chain = first.make(sym::pair, {start_signal, chain});
  Terms copy = first;
  first = Terms();
  CHECK(copy.depth(chain) == 5000);
  CHECK(copy.make(sym::pair, {start_signal, copy.arg(chain, 1)}) == chain);
  CHECK_FALSE(copy.is_ground(chain));
}

}  // namespace sate
