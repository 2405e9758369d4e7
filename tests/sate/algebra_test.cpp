// Normal forms, types and unification.
#include "sate/replay/protocol/algebra.hpp"

#include "sate/replay/protocol/unify.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/terms.hpp"

namespace sate {
namespace {

bool are_equal(std::string_view left, std::string_view right, bool untyped = false) {
  Terms terms;
  Algebra algebra(terms, untyped);
  return algebra.normal(term_of(terms, left)) == algebra.normal(term_of(terms, right));
}

bool can_be_equal(std::string_view left, std::string_view right, bool untyped = false) {
  Terms terms;
  Algebra algebra(terms, untyped);
  return unifiable(algebra, term_of(terms, left), term_of(terms, right), Budget());
}

TEST_CASE("Messages are equal under the prelude's equations and no others") {
  CHECK(are_equal("inv(inv(p))", "p"));
  CHECK(are_equal("xor(x,xor(y,x))", "y"));
  CHECK(are_equal("xor(x,y,z)", "xor(xor(z,y),x)"));
  CHECK(are_equal("xor(x,x)", "xor(y,y)"));
  CHECK(are_equal("exp(exp(g,x),y)", "exp(exp(g,y),x)"));
  CHECK(are_equal("exp(exp(exp(g,inv(x)),y),x)", "exp(g,y)"));
  CHECK(are_equal("xor(exp(exp(xor(x,y),z),inv(z)),x)", "y"));
  CHECK_FALSE(are_equal("exp(exp(g,x),x)", "g"));
  CHECK_FALSE(are_equal("exp(g,x)", "exp(x,g)"));
  CHECK_FALSE(are_equal("scrypt(k,scrypt(k,x))", "x"));
}

TEST_CASE("Pairs are associative in the untyped model only") {
  CHECK_FALSE(are_equal("pair(pair(x,y),z)", "pair(x,pair(y,z))"));
  CHECK(are_equal("pair(pair(x,y),z)", "pair(x,pair(y,z))", true));
  CHECK(are_equal("pair(xor(pair(x,y),n,n),z)", "pair(x,pair(y,z))", true));
}

TEST_CASE("A simple type takes its own atoms, a compound type its shape") {
  Terms terms;
  Algebra algebra(terms, false);
  const auto fits = [&](std::string_view value, TermId type) {
    return algebra.has_type(term_of(terms, value), type);
  };
  CHECK(fits("x", type::text));
  CHECK_FALSE(fits("a", type::text));
  CHECK_FALSE(fits("xor(x,y)", type::text));
  CHECK_FALSE(fits("inv(p)", type::public_key));
  CHECK(fits("pair(a,x)", type::message));
  const TermId signature = terms.make(sym::crypt, {terms.make(sym::inv, {type::public_key}), type::text});
  CHECK(fits("crypt(inv(p),x)", signature));
  CHECK_FALSE(fits("crypt(p,x)", signature));
  CHECK_FALSE(fits("crypt(inv(p),a)", signature));
  CHECK_FALSE(fits("x", signature));
  const TermId choice = terms.make(sym::enumeration, {term_of(terms, "x"), term_of(terms, "y")});
  CHECK(fits("y", choice));
  CHECK_FALSE(fits("z", choice));
}

TEST_CASE("A variable of the type inv(message) takes anything, also as the base of a power") {
  Terms terms;
  Algebra algebra(terms, false);
  const TermId variable = terms.variable("V", terms.make(sym::inv, {type::message}));
  const TermId power = terms.make(sym::exp, {terms.make(sym::inv, {variable}), term_of(terms, "x")});
  CHECK(unifiable(algebra, power, term_of(terms, "g"), Budget()));
}

TEST_CASE("Unification respects the equations and the types") {
  CHECK(can_be_equal("pair(X,X)", "pair(x,x)"));
  CHECK_FALSE(can_be_equal("pair(X,X)", "pair(x,y)"));
  CHECK_FALSE(can_be_equal("X", "a"));
  CHECK_FALSE(can_be_equal("M", "pair(M,x)"));
  CHECK(can_be_equal("inv(M)", "p"));
  CHECK_FALSE(can_be_equal("inv(P)", "p"));
  CHECK(can_be_equal("xor(M,x)", "y"));
  CHECK_FALSE(can_be_equal("xor(X,x)", "y"));
  CHECK(can_be_equal("xor(X,Y,x)", "x"));
  CHECK(can_be_equal("xor(scrypt(k,X),X)", "xor(y,scrypt(k,y))"));
  CHECK(can_be_equal("exp(M,x)", "g"));
  CHECK(can_be_equal("exp(exp(g,X),y)", "exp(exp(g,y),z)"));
  CHECK_FALSE(can_be_equal("exp(G,x)", "exp(exp(g,x),y)"));
  CHECK_FALSE(can_be_equal("pair(M,z)", "pair(x,pair(y,z))"));
  CHECK(can_be_equal("pair(X,z)", "pair(x,pair(y,z))", true));
}

}  // namespace
}  // namespace sate
