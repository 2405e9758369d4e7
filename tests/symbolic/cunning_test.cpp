// Attacks in which a variable must take a value that is written nowhere in the model, each of which an
// encoding with finitely many candidate values could miss, and near misses that are safe.
#include "tests/support/expect_script.hpp"

namespace sate {
namespace {

TEST_CASE("A message variable takes a sum that the model never mentions") {
  broken("X = n1+n2, from two other sums", {"RCV(start) => SND(xor(n1,n3).xor(n3,n2))",
                                            "RCV(X') => SND({xor(X',n1)}_k1)", "RCV({n2}_k1) => SND(s)"});
  safe("n1+n2 is not in the span",
       {"RCV(start) => SND(xor(n1,n3))", "RCV(X') => SND({xor(X',n1)}_k1)", "RCV({n2}_k1) => SND(s)"});
  broken("X = 0", {"RCV(X') => SND({xor(X',n1)}_k1)", "RCV({n1}_k1) => SND(s)"});
  broken(
      "X = c1+c2+g, through a second variable",
      {"RCV(X') => SND({xor(X',c1)}_k1)", "RCV({xor(Y',c2)}_k1) => SND({Y'}_k2)", "RCV({g}_k2) => SND(s)"});
  broken("X = (T.c2)+c1", {"RCV(X') => SND({xor(X',c1)}_k1)", "RCV({T'.c2}_k1) => SND(s)"});
  broken("X = (h(Y+c2).Y)+c1", {"RCV(X') => SND({xor(X',c1)}_k1)", "RCV({h(xor(Y',c2)).Y'}_k1) => SND(s)"});
  broken("X = c1+c2 makes the key that the intruder has",
         {"RCV(start) => SND(f(c2))", "RCV(X') => SND({s}_f(xor(X',c1)))"});
  broken("X = c1+c2 reaches the sum through a copy",
         {"RCV(X') => SND({X'}_k1)", "RCV({Y'}_k1) => SND({xor(Y',c1)}_k2)", "RCV({c2}_k2) => SND(s)"});
  broken("X = Y+c1, where Y is chosen later",
         {"RCV(X') => SND(f(xor(X',c1)))", "RCV(Y'.f(Y')) & not(Y' = c1) => SND(s)"});
}

TEST_CASE("Factors of a sum cancel when the intruder makes them equal") {
  broken("X = c1.c2", {"RCV(X') => SND(xor(s,xor(f(X'),f(c1.c2))))"});
  safe("X cannot be n1", {"RCV(X') => SND(xor(s,xor(f(X'),f(n1))))"});
  broken("Y = X+c1", {"RCV(X'.Y') & not(X' = Y') => SND(xor(s,xor(f(xor(X',c1)),f(Y'))))"});
  broken("X = n1+n2 unmasks a ciphertext",
         {"RCV(start) => SND(xor(n1,n2).k1)", "RCV(X') => SND(xor(xor(X',n1),xor(n2,{s}_k1)))"});
  broken("a pair comes out of a sum", {"RCV(T') => SND(xor((n1.s),f(T')).f(c1))"});
  broken(
      "X = n1+n2 is known only by its mask",
      {"RCV(start) => SND(xor(n1,n2))", "RCV(xor(X',n1)) => SND({X'}_k1)", "RCV({xor(n2,c1)}_k1) => SND(s)"});
  broken("X = n1+c is echoed", {"RCV(xor(X',n1)) => SND(X'.{s}_n1)"});
  safe("X = n1+c keeps s masked", {"RCV(xor(X',n1)) => SND(xor(X',s))"});
  broken("a text is solved for across two sums",
         {"RCV(start) => SND(xor(n1,n2).xor(n2,n3))", "RCV(xor(T',n1)) => SND({T'}_k1)",
          "RCV({n3}_k1) => SND(s)"});
}

TEST_CASE("Several message variables in one sum are solved together") {
  broken("X = n1, which the intruder never learns, and Y = n1+c",
         {"RCV(xor(X',Y')) => SND({n1}_k1)", "RCV({X}_k1) => SND(s)"});
  const std::string sums = "RCV(X'.Y'.Z') => SND({xor(X',Y')}_k1.{xor(Y',Z')}_k2.{xor(X',Z')}_k3)";
  broken("three consistent equations", {sums, "RCV({c1}_k1.{c2}_k2.{xor(c1,c2)}_k3) => SND(s)"});
  safe("three inconsistent equations", {sums, "RCV({c1}_k1.{c2}_k2.{g}_k3) => SND(s)"});
  broken("Y = X+h(X)", {"RCV(X'.Y') => SND({xor(X',Y')}_k1)", "RCV({h(X)}_k1) => SND(s)"});
  broken("X = Y+h(Y)", {"RCV(X'.Y') => SND({xor(X',Y')}_k1)", "RCV({h(Y)}_k1) => SND(s)"});
  safe("X = X+h(X) has no solution", {"RCV(X') => SND({xor(X',h(X'))}_k1)", "RCV({X}_k1) => SND(s)"});
  broken("X = Y+c1 and Y = Z+c2 by guards",
         {"RCV(X'.Y'.Z') & X' = xor(Y',c1) & Y' = xor(Z',c2) & not(Z' = c1) & not(Z' = c2) => SND(s)"});
}

TEST_CASE("A variable may seem to contain itself, if a sum cancels it again") {
  broken("X = h(W) and Y = W+h(W)", {"RCV(X'.Y') & X' = h(xor(X',Y')) => SND(s)"});
  broken("X = h(c1), by a second equation", {"RCV(X'.Y') & X' = h(xor(X',Y')) & Y' = xor(X',c1) => SND(s)"});
  broken("X = Y = h(0), though neither is a factor", {"RCV(X'.Y') & X' = h(xor(h(X'),h(Y'))) => SND(s)"});
  safe("the hashes must stay apart", {"RCV(X'.Y') & X' = h(xor(h(X'),h(Y'))) & not(X' = Y') => SND(s)"});
  broken("Z takes up the circle of X and Y", {"RCV(Z'.X'.Y') & X' = xor(h(Y'),Z') & Y' = h(X') => SND(s)"});
  safe("nothing takes it up", {"RCV(X'.Y') & X' = xor(h(Y'),c1) & Y' = h(X') => SND(s)"});
  broken("X = c1 cancels its own hash", {"RCV(X') & X' = xor(h(X'),xor(h(c1),c1)) => SND(s)"});
  broken("X = inv(c1+c2)", {"RCV(start) => SND(inv(xor(c1,c2)))", "RCV(X') => SND({inv(X')}_k1)",
                            "RCV({xor(c1,c2)}_k1) => SND(s)"});
}

TEST_CASE("A message variable takes a power that the model never mentions") {
  broken("X = g^c", {"RCV(start) => SND(exp(g,n1))", "RCV(X') & not(X' = g) => SND({s}_exp(X',n1))"});
  safe("no power of n1 is public", {"RCV(X') => SND({s}_exp(X',n1))"});
  broken("X = g^n1, then Y = g^n1^n2",
         {"RCV(start) => SND(exp(g,n1))", "RCV(X') => SND(exp(X',n2))", "RCV(Y') => SND(exp(Y',n3))",
          "RCV(exp(exp(exp(g,n3),n2),n1)) => SND(s)"});
  broken("one exponent three times",
         {"*RCV(X') => SND(exp(X',n1))", "RCV(exp(exp(exp(g,n1),n1),n1)) => SND(s)"});
  broken("X = g^n2^c and Y = g^n1^c",
         {"RCV(start) => SND(exp(g,n1).exp(g,n2))",
          "RCV(X'.Y') & not(X' = exp(g,n2)) & exp(X',n1) = exp(Y',n2) => SND(s)"});
  broken("X = g^c1^c2 under a hash",
         {"RCV(X') => SND(f(exp(X',n1)))", "RCV(f(exp(exp(exp(g,n1),c1),c2))) => SND(s)"});
  broken("the base is a pair", {"RCV(X') => SND(exp(X',n1))", "RCV(exp(exp((T'.c1),c2),n1)) => SND(s)"});
  broken(
      "the inner exponent is the variable",
      {"RCV(start) => SND({exp(exp(g,s),n2)}_k1.{exp(exp(g,n3),s)}_k1)", "RCV({exp(X',T')}_k1) => SND(T')"});
  broken("X = g+c1 is the base", {"RCV(start) => SND(exp(g,n1))", "RCV(X') => SND({s}_exp(xor(X',c1),n1))"});
  broken("X = c1+c2 is the exponent",
         {"RCV(start) => SND(f(exp(n1,c2)))", "RCV(X') => SND({s}_f(exp(n1,xor(X',c1))))"});
}

TEST_CASE("An exponent cancels its inverse") {
  broken("X = g^inv(q)", {"RCV(X') => SND({s}_exp(X',q))"});
  broken("X = inv(q) is the exponent", {"RCV(X') => SND({exp(exp(n1,q),X')}_k1)", "RCV({n1}_k1) => SND(s)"});
  safe("inv(p) is unknown", {"RCV(X') => SND({exp(exp(n1,p),X')}_k1)", "RCV({n1}_k1) => SND(s)"});
  broken("X = s^inv(q), which is a power only by the equation",
         {"RCV(start) => SND({s}_k1)", "RCV({exp(X',q)}_k1) => SND(exp(X',q))"});
  broken("candidates could alternate inv and exp for ever",
         {"RCV(X') => SND(exp(exp(X'.c2,X'),n3))",
          "RCV(exp(exp((g.Y').c2,n3),X)) => SND({s}_h(exp(exp(Y',Y'),exp(Y',c1))))"});
  broken("the role removes the exponent for the intruder",
         {"RCV(start) => SND(exp(s,p))", "RCV(X') => SND(exp(X',inv(p)))"});
}

TEST_CASE("Untyped variables split and join associative pairs") {
  const std::string_view untyped = "--untyped";
  broken("T = c1.c2", {"RCV(T') => SND({T'.n1}_k1)", "RCV({c1.c2.n1}_k1) => SND(s)"}, untyped);
  safe("typed, T is an atom", {"RCV(T') => SND({T'.n1}_k1)", "RCV({c1.c2.n1}_k1) => SND(s)"});
  broken("U = n2.n3, from the middle",
         {"RCV(start) => SND({n1.n2.n3.c1}_k1)", "RCV({T'.U'.V'}_k1) => SND({U'}_k2)",
          "RCV({n2.n3}_k2) => SND(s)"},
         untyped);
  broken("T = c2.g.g overlaps U = g.g.c1",
         {"RCV(T') => SND({T'.c1}_k1)", "RCV({c2.U'}_k1) => SND({U'}_k2)", "RCV({g.g.c1}_k2) => SND(s)"},
         untyped);
  broken("T = c2.V and U = V.n1 for any V",
         {"RCV(T') => SND({T'.n1}_k1)", "RCV({c2.U'}_k1) & not(U' = n1) => SND(s)"}, untyped);
  broken("T = c1.c1 commutes with c1",
         {"RCV(T') & not(T' = c1) => SND({T'.c1}_k1)", "RCV({c1.T}_k1) => SND(s)"}, untyped);
  broken("T = c1.c1 overlaps itself twice",
         {"RCV(T') => SND(f(T'.T'))", "RCV(f(c1.T.c1)) & not(T = c1) => SND(s)"}, untyped);
  broken("T = g.V ends inside a sum",
         {"RCV(T') & not(T' = g) => SND(f(T'.c1))", "RCV(f(g.xor(U',c2))) => SND(s)"}, untyped);
  safe("no T has T.c1 = c2.T", {"RCV(T') => SND({T'.c1}_k1)", "RCV({c2.T}_k1) => SND(s)"}, untyped);

  broken("T = (c1.c2)+g", {"RCV(T') => SND({xor(T',g).n1}_k1)", "RCV({c1.c2.n1}_k1) => SND(s)"}, untyped);
  const std::vector<std::string> private_key{"RCV(start) => SND({inv(p)}_k1)", "RCV({P'}_k1) => SND({s}_P')"};
  broken("P = inv(p) turns encryption into signing", private_key, untyped);
  safe("typed, P is no inverse", private_key);
  broken("P = inv(q) makes a signature that the intruder can forge",
         {"RCV(start) => SND(q)", "RCV(P') & not(P' = q) => SND({s}_P')"}, untyped);
}

TEST_CASE("A search that misses the solution of a word equation does not claim to be exhaustive") {
  // T = V.V.V and U = V.V
  const std::string text = script_model({"RCV(T') => SND({T'.T'}_k1)", "RCV({U'.U'.U'}_k1) => SND(s)"});
  Budget budget;
  const Result result = check(protocol_of(text), {.untyped = true}, budget);
  CHECK((result.verdict == Verdict::attack || !result.exhaustive));
}

TEST_CASE("A message variable takes a shape that only later patterns demand") {
  broken("X = T.h(U)",
         {"RCV(X') => SND({X'}_k1)", "RCV({T'.Y'}_k1) => SND({Y'}_k2)", "RCV({h(U')}_k2) => SND(s)"});
  broken("X fits two patterns at once",
         {"RCV(X') => SND({X'}_k1)", "RCV({c1.Y'}_k1) => SND(c1)", "RCV({Z'.h(Z')}_k1) => SND(s)"});
  broken("three layers for a loop to peel",
         {"RCV(X') => SND({X'}_k1)", "*RCV({T'.Y'}_k1) => SND({Y'}_k1.f(T'))",
          "RCV(f(c1).f(c2).f(g)) => SND(s)"});
  safe("X would have to contain itself", {"RCV(X') => SND({X'}_k1)", "RCV({h(X)}_k1) => SND(s)"});
  safe("X is chosen before n1 is sent", {"RCV(X') => SND({X'}_k1.n1)", "RCV({n1.Y'}_k1) => SND(s)"});
  broken("X = inv(q) under inv", {"RCV(X') => SND({inv(X')}_k1)", "RCV({q}_k1) => SND(s)"});
}

TEST_CASE("Inequalities and sets get as many different values as they need") {
  broken("three texts of the intruder's own",
         {"RCV(start) => L' := cons(c1,cons(c2,cons(g,L)))", "*RCV(T') & not(in(T',L)) => SND(f(T'))",
          "RCV(f(T').f(U').f(V')) & not(T' = U') & not(U' = V') & not(T' = V') => SND(s)"});
  broken("two values of one shape",
         {"RCV(X'.Y') & not(X' = Y') => SND({X'}_k1.{Y'}_k2)", "RCV({h(T')}_k1.{h(U')}_k2) => SND(s)"});
  safe("the pattern makes them equal",
       {"RCV(X'.Y') & not(X' = Y') => SND({X'}_k1.{Y'}_k2)", "RCV({h(T')}_k1.{h(T')}_k2) => SND(s)"});
  safe("equal sums are not unequal",
       {"RCV(X'.Y') & not(xor(X',c1) = Y') => SND({xor(X',Y')}_k1)", "RCV({c1}_k1) => SND(s)"});
  safe("equal powers are not unequal", {"RCV(T') & not(exp(exp(g,T'),c1) = exp(exp(g,c1),T')) => SND(s)"});
  broken("a member is found modulo xor",
         {"RCV(X') => M' := cons(xor(X',c1),M)", "RCV(start) & in(c2,M) => SND(s)"});
  safe("a member is missed only if it differs",
       {"RCV(X') => M' := cons(xor(X',c1),M)", "RCV(start) & not(in(xor(c1,X),M)) => SND(s)"});
  broken("one deletion removes two equal members",
         {"RCV(T'.U') => L' := cons(T',cons(U',L))", "RCV(start) & in(T,L) => L' := delete(T,L)",
          "RCV(start) & not(in(U,L)) => SND(s)"});
  broken("a member comes back after its deletion",
         {"*RCV(T') & not(in(T',L)) => L' := cons(T',L)",
          "*RCV(U') & in(U',L) => L' := delete(U',L) & SND(f(U'))", "RCV(f(V')) & in(V',L) => SND(s)"});
  safe("a deleted member stays away",
       {"RCV(T') => L' := cons(T',L)", "RCV(U') & in(U',L) => L' := delete(U',L)",
        "RCV(V') & in(V',L) => SND(s)"});
}

}  // namespace
}  // namespace sate
