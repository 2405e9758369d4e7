// The concrete intruder: examples, and a comparison with the prelude's rules applied blindly.
#include "sate/replay/protocol/intruder.hpp"

#include <algorithm>
#include <array>
#include <random>

#include "tests/support/catch.hpp"
#include "tests/support/terms.hpp"

namespace sate {
namespace {

bool derives(std::initializer_list<std::string_view> given, std::string_view wanted,
             bool makes_keys = false) {
  Terms terms;
  Algebra algebra(terms, false);
  Intruder intruder(algebra, makes_keys);
  for (const std::string_view message : given) intruder.learn(algebra.normal(term_of(terms, message)));
  return intruder.knows(algebra.normal(term_of(terms, wanted)));
}

TEST_CASE("The intruder opens what it has the key for") {
  CHECK(derives({"scrypt(pair(x,apply(h,y)),s)", "x", "h", "y"}, "s"));
  CHECK_FALSE(derives({"scrypt(pair(x,apply(h,y)),s)", "x", "y"}, "s"));
  CHECK_FALSE(derives({"scrypt(k1,k2)", "scrypt(k2,k1)"}, "k1"));
  CHECK(derives({"crypt(inv(p),s)", "p"}, "s"));
  CHECK_FALSE(derives({"crypt(p,s)", "p"}, "s"));
  CHECK_FALSE(derives({"apply(h,s)", "h"}, "s"));
}

TEST_CASE("The intruder has the inverse of its own public key only if it may make key pairs") {
  CHECK(derives({}, "p_i"));
  CHECK_FALSE(derives({}, "inv(p_i)"));
  CHECK(derives({"crypt(p_i,s)"}, "s", true));
  CHECK_FALSE(derives({"p"}, "inv(p)", true));
}

TEST_CASE("The intruder alternates between adding sums and opening them") {
  CHECK(derives({"xor(x,y)", "xor(y,z)", "scrypt(xor(x,z),s)"}, "s"));
  CHECK_FALSE(derives({"xor(x,y)", "xor(y,z)", "scrypt(xor(x,y,z),s)"}, "s"));
  CHECK(derives({"xor(pair(x,y),apply(h,n))", "h", "n", "xor(scrypt(y,s),x)"}, "s"));
  CHECK(derives({}, "xor(s,s)"));
}

TEST_CASE("The intruder raises in any order, and takes a root only with the inverse exponent") {
  CHECK(derives({"exp(g,y)", "x", "z"}, "exp(exp(exp(g,x),y),z)"));
  CHECK_FALSE(derives({"g", "exp(g,x)", "exp(g,y)"}, "exp(exp(g,x),y)"));
  CHECK(derives({"exp(s,x)", "inv(x)"}, "s"));
  CHECK_FALSE(derives({"exp(s,x)", "x"}, "s"));
  CHECK(derives({"exp(exp(g,x),y)", "inv(x)", "z"}, "exp(exp(g,y),z)"));
}

constexpr std::array binary_operators{sym::pair, sym::crypt, sym::scrypt, sym::apply,
                                      sym::exp,  sym::exp,   sym::xor_,   sym::xor_};

TermId random_message(Terms& terms, std::mt19937& random, unsigned depth) {
  if (depth == 0 || random() % 4 == 0) {
    const TermId atom = terms.constant(std::string(1, static_cast<char>('s' + random() % 5)), type::text);
    return random() % 5 == 0 ? terms.make(sym::inv, {atom}) : atom;
  }
  const TermId left = random_message(terms, random, depth - 1);
  const TermId right = random_message(terms, random, depth - 1);
  return terms.make(binary_operators.at(random() % binary_operators.size()), {left, right});
}

// What one rule of the prelude makes of two messages.
std::vector<TermId> consequences(Algebra& algebra, TermId first, TermId second) {
  Terms& terms = algebra.terms();
  std::vector<TermId> made;
  made.reserve(binary_operators.size() + 2);
  for (const Symbol head : binary_operators)
    made.push_back(algebra.normal(terms.make(head, {first, second})));
  const Op op = terms.op(first);
  if (op == Op::pair) made.insert(made.end(), {terms.arg(first, 0), terms.arg(first, 1)});
  if ((terms.is(first, sym::scrypt) && terms.arg(first, 0) == second) ||
      (terms.is(first, sym::crypt) && terms.arg(first, 0) == algebra.inverse(second)))
    made.push_back(terms.arg(first, 1));
  return made;
}

bool follows(Algebra& algebra, const Deduction& step) {
  const std::vector<TermId>& from = step.premises;
  if (algebra.sum(from) == step.term || algebra.raised(from[0], std::span(from).subspan(1)) == step.term)
    return true;
  return from.size() <= 2 && std::ranges::count(consequences(algebra, from[0], from.back()), step.term) > 0;
}

TEST_CASE("The intruder derives all that the prelude's rules give, and each of its steps is one of them") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Terms terms;
    Algebra algebra(terms, seed % 2 == 0);
    std::vector<TermId> given{intruder_name, start_signal, xor_zero};
    for (int count = 0; count < 6; ++count) given.push_back(algebra.normal(random_message(terms, random, 2)));
    Intruder start(algebra, false);
    for (const TermId message : given) start.learn(message);

    std::vector<TermId> derived(given.begin() + 3, given.end());
    for (int count = 0; count < 300; ++count) {
      const TermId first = derived[random() % derived.size()];
      for (const TermId made : consequences(algebra, first, derived[random() % derived.size()]))
        if (terms.depth(made) <= (random() % 8 == 0 ? 3 : 1) && std::ranges::count(derived, made) == 0)
          derived.push_back(made);
    }
    REQUIRE(std::ranges::all_of(derived, [&](TermId message) { return Intruder(start).knows(message); }));

    for (int count = 0; count < 20; ++count) start.knows(algebra.normal(random_message(terms, random, 2)));
    IdSet<TermId> earlier(given.begin(), given.end());
    REQUIRE(std::ranges::all_of(start.deductions(), [&](const Deduction& step) {
      if (step.premises.empty()) return earlier.contains(step.term);
      return std::ranges::all_of(step.premises, [&](TermId premise) { return earlier.contains(premise); }) &&
             follows(algebra, step) && (earlier.insert(step.term), true);
    }));
  }
}

}  // namespace
}  // namespace sate
