// The equations of inv and exp, and negated tests, in full: each attack beside a near miss that is proved
// safe.
#include "tests/support/expect_script.hpp"

namespace sate {
namespace {

TEST_CASE("An inverse of a message variable may be any message") {
  broken("X = inv(q) comes back as q", {"RCV(X') => SND(inv(X'))", "RCV(q) => SND(s)"});
  broken("X = p gives the private key", {"RCV(X') => SND(inv(X').{s}_p)"});
  exhaustively_safe("the intruder lacks n1 and inv(n1)", {"RCV(X') => SND(inv(X'))", "RCV(n1) => SND(s)"});
  broken("X = inv(h(c1)) is received as h(c1)", {"RCV(inv(X')) => SND(X')", "RCV(inv(h(c1))) => SND(s)"});
  broken("X = inv(n1) is only ever awaited",
         {"RCV(start) => SND({n1}_k1)", "RCV({inv(X')}_k1) => SND(X')", "RCV(inv(n1)) => SND(s)"});
  broken("each is the inverse of the other",
         {"RCV(X') => SND({X'.inv(X')}_k1)", "RCV({inv(Y').Y'}_k1) => SND(s)"});
  broken("X = inv(n1+c1) turns a factor into a sum",
         {"RCV(start) => SND({inv(xor(n1,c1))}_k1)", "RCV({X'}_k1) => SND(xor(inv(X'),c2))",
          "RCV(n1) => SND(s)"});
}

TEST_CASE("A message that serves as a public key may be a private one") {
  broken("X = inv(h(c1)), which came inside a pair",
         {"RCV(start) => SND(c2.inv(h(c1)))", "RCV(X') & not(X' = h(c1)) => SND({s}_inv(inv(X')))"});
  exhaustively_safe("the intruder has no key with its inverse", {"RCV(X') => SND({s}_inv(inv(X')))"});
  broken("unless the intruder makes one", {"RCV(X') => SND({s}_inv(inv(X')))"}, "--intruder-keys");
  broken("also where it is the base of a power", {"RCV(X') => SND({s}_inv(inv(X')).exp(X',n1))"},
         "--intruder-keys");
}

TEST_CASE("Diffie-Hellman is searched exhaustively") {
  broken("both half keys are encrypted, and the keys agree",
         {"RCV(start) => SND({c1.exp(g,n1)}_k1.{c2.exp(g,n2)}_k1)",
          "RCV({c1.X'}_k1.{c2.Y'}_k1) => SND(f(exp(X',n2)))", "RCV(f(exp(Y,n1))) => SND(s)"});
  exhaustively_safe("an authentic half key", {"RCV(start) => SND(exp(g,n1).exp(g,n2).f(exp(g,n1)))",
                                              "RCV(X'.f(X')) => SND({s}_exp(X',n2))"});
  broken("a half key of the intruder's", {"RCV(start) => SND(exp(g,n2))", "RCV(X') => SND({s}_exp(X',n2))"});
  exhaustively_safe("nothing was ever raised to n2", {"RCV(X') => SND({s}_exp(X',n2))"});
}

TEST_CASE("The intruder applies as many exponents as it needs") {
  broken("X = g^(c1 c1 c2 c2 c2)", {"RCV(X') => SND(f(exp(X',n1)))",
                                    "RCV(f(exp(exp(exp(exp(exp(exp(g,c2),c1),n1),c2),c1),c2))) => SND(s)"});
  broken("three half keys that differ from each other and from g",
         {"RCV(start) => SND(exp(g,n1))",
          "RCV(X'.Y'.Z') & not(X' = g) & not(Y' = g) & not(Z' = g) & not(X' = Y') & not(Y' = Z') & not(X' = "
          "Z') => "
          "SND({s}_(exp(X',n1).exp(Y',n1).exp(Z',n1)))"});
  const auto oracle_then = [](const char* awaited) {
    return Script{"*RCV(X') => SND(exp(X',n1))", formatted("RCV({}) => SND(s)", awaited)};
  };
  broken("three turns of an oracle", oracle_then("exp(exp(exp(exp(g,n1),n1),c1),n1)"));
  safe("but not four", oracle_then("exp(exp(exp(exp(g,n1),n1),n1),n1)"));
}

TEST_CASE("A message between two others has only the exponents that fit") {
  const auto between = [](const char* tests) {
    return Script{"RCV(start) => SND(exp(g,n1))", formatted("RCV(exp(g,n1).X') {} => SND(exp(X',n2))", tests),
                  "RCV(exp(exp(exp(g,n1),n2),c1)) => SND(s)"};
  };
  broken("X = g^(n1 c1)", between("& not(X' = exp(g,n1))"));
  exhaustively_safe("neither g^n1 nor g^(n1 c1)",
                    between("& not(X' = exp(g,n1)) & not(X' = exp(exp(g,n1),c1))"));
}

TEST_CASE("Exponents cancel wherever their inverses come from") {
  broken("the inverse leaves a key",
         {"RCV(start) => SND({c1}_(c2.inv(n1)).exp(s,n1))", "RCV({c1}_X') => SND(X')"});
  broken("a match invents it", {"RCV(start) => SND({s}_k1)", "RCV({exp(X',c1)}_k1) => SND(X')"});
  exhaustively_safe("but the intruder cannot put n1 back",
                    {"RCV(start) => SND({s}_k1)", "RCV({exp(X',n1)}_k1) => SND(X')"});
  broken("a message as an exponent",
         {"RCV(start) => SND({exp(s,q)}_k1)", "RCV(X'.{Y'}_k1) => SND(exp(Y',X'))"});
  broken("a mask is taken off by a later step",
         {"RCV(X') => SND(exp(exp(X',n1),n2))", "RCV(Y') => SND({s}_exp(Y',inv(n2)))",
          "RCV(Z') => SND(exp(Z',inv(n2)))"});
}

TEST_CASE("A message is not inside its own exponent") {
  exhaustively_safe("X = g^h(X)", {"RCV(X') & X' = exp(g,h(X')) => SND(s)"});
  broken("X = g^h(Y)", {"RCV(X'.Y') & X' = exp(g,h(Y')) => SND(exp(X',n1).s)"});
}

TEST_CASE("A negated test is decided modulo the equations and the types") {
  const auto unless = [](const char* held, const char* pattern) {
    return Script{formatted("RCV(start) => M' := cons({},M)", held),
                  formatted("RCV(start) & not(in({},M)) => SND(s)", pattern)};
  };
  exhaustively_safe("T = n2", unless("exp(exp(g,n1),n2)", "exp(exp(g,T'),n1)"));
  exhaustively_safe("T = n1", unless("exp(exp(g,n1),n2)", "exp(exp(g,T'),n2)"));
  broken("one exponent too many", unless("exp(exp(g,n1),n2)", "exp(g,T')"));
  broken("two texts add up to no ciphertext", unless("{n1}_k1", "xor(T',U')"));
  exhaustively_safe("T = U", unless("xor(n1,n1)", "xor(T',U')"));
  safe("X = n1^inv(c1)", unless("n1", "exp(X',c1)"));
  safe("X = inv(n1^inv(c1))", unless("n1", "exp(inv(X'),c1)"));
  broken("X would be its own exponent", unless("n1", "exp(exp(X',c1),X')"));
  broken("X would be inside an exponent of its own", unless("exp(n1,n2)", "exp(X',exp(X',X'))"));
  broken("X+c1 would be inside its own factor", unless("n1", "xor(X',h(xor(X',c1)))"));
  broken("X^c1 would be inside a factor of X", unless("n1", "xor(X',h(exp(X',c1)))"));
  broken("X is no exponent of the power, and cannot be inside one",
         unless("exp(n1,n2)", "exp(xor(X',c1),X')"));
  broken("neither X nor inv(X) can be n1", unless("n1", "xor(X',inv(X'))"));
  safe("X = n1", unless("xor(n1,inv(n1))", "xor(X',inv(X'))"));
  broken("neither X nor X^c1 can be n1", unless("n1", "xor(X',exp(X',c1))"));
  safe("X^c1 = n1", unless("xor(n1,exp(n1,inv(c1)))", "xor(X',exp(X',c1))"));
  broken("X would be inside its own factor", unless("n1", "xor(X',h(X'))"));
}

TEST_CASE("A negated test that cannot be decided ends the claim to be exhaustive") {
  const Result result = expect(Verdict::no_attack, "X is twice under xor",
                               {"RCV(start) & not(n1 = xor(inv(X'),exp(X',c1))) => SND(s)"}, "");
  CHECK_FALSE(result.exhaustive);
  CHECK(joined(result.caveats, "\n").find("could not be decided") != std::string::npos);
}

TEST_CASE("An untyped variable takes a run of parts that is also awaited elsewhere") {
  broken("X = n1.n2",
         {"RCV(start) => SND({c1.n1.n2}_k1)", "RCV({c1.X'}_k1) => SND(X')", "RCV(n1.n2) => SND(s)"},
         "--untyped");
}

TEST_CASE("A variable that nothing determines may be whatever is awaited") {
  broken("X = f(n1.n2)", {"RCV(xor(X',Y')) => SND(X')", "RCV(f(n1.n2)) => SND(s)"});
  broken("X = s leaks through Z", {"RCV(xor(X',Y')) => SND(f(X'))", "RCV(f(Z')) => SND(xor(Z',c1))"});
}

}  // namespace
}  // namespace sate
