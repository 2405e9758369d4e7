// What keeps large models cheap, each on a small model: an attack beside a near miss.
#include "engine/portfolio/efforts.hpp"
#include "sate/replay/protocol/intruder.hpp"
#include "tests/support/expect_script.hpp"
#include "tests/support/terms.hpp"

namespace sate {
namespace {

// Besides the schemas, the intruder knows the agents a and b, but not a2.
bool has_by_schemas(std::initializer_list<std::string_view> schemas, std::string_view wanted) {
  Terms terms;
  Algebra algebra(terms, false);
  const Budget budget;
  const auto read = [&](std::string_view text) { return algebra.normal(term_of(terms, text)); };
  Intruder intruder(algebra, false, Schemas(algebra, mapped(schemas, read), budget));
  intruder.learn(read("pair(a,b)"));
  return intruder.knows(read(wanted));
}

std::string power_of_g(std::string_view exponents) {
  std::string tower = "g";
  for (; !exponents.empty(); exponents.remove_prefix(2))
    tower = formatted("exp({},{})", tower, exponents.substr(0, 2));
  return tower;
}

}  // namespace

TEST_CASE("The intruder gets the instance of a schema that it needs, for agents that it knows") {
  CHECK(has_by_schemas({"apply(f,pair(A,B))"}, "apply(f,pair(b,a))"));
  CHECK_FALSE(has_by_schemas({"apply(f,pair(A,A))"}, "apply(f,pair(b,a))"));
  CHECK_FALSE(has_by_schemas({"apply(f,A)"}, "apply(f,a2)"));
  CHECK_FALSE(has_by_schemas({"apply(f,A)"}, "apply(f,start)"));
  CHECK(has_by_schemas({"apply(f,A)", "scrypt(apply(f,B),a2)"}, "apply(f,a2)"));
  CHECK(has_by_schemas({"scrypt(apply(f,B),apply(n,A))", "apply(f,b)"}, "apply(n,a)"));
  CHECK_FALSE(has_by_schemas({"scrypt(apply(f,B),apply(n,A))"}, "apply(n,a)"));
  CHECK(has_by_schemas({"xor(apply(f,A),apply(n,B))"}, "xor(apply(f,a),apply(f,b))"));
  CHECK_FALSE(has_by_schemas({"xor(apply(f,A),apply(n,B))"}, "apply(f,a)"));
  CHECK(has_by_schemas({"exp(g,apply(f,A))"}, "exp(exp(g,a),apply(f,b))"));
}

TEST_CASE("Powers with many exponents are equal only if all their counts are") {
  const std::string sent = formatted("RCV(start) => SND({{{}}}_k1)", power_of_g("n1n1n2n2n3c1c2"));
  const auto then = [&](std::string_view exponents, std::string_view test = "") {
    return Script{sent, formatted("RCV({{{}}}_k1){} => SND(s)", power_of_g(exponents), test)};
  };
  broken("T, U and V are n1, n2 and c1", then("T'T'U'U'n3V'c2"));
  exhaustively_safe("no exponent is there three times", then("T'T'T'U'n3V'c2"));
  exhaustively_safe("one exponent is missing", then("T'T'U'U'n3V'"));
  exhaustively_safe("the only solution is forbidden", then("T'T'U'U'n3V'c2", " & not(V' = c1)"));
}

TEST_CASE("An atom that no message has as a part stays secret, unless a variable can bring it out") {
  const std::string cancelling = "RCV(exp(X',X')) => SND(exp(X',s).f(s))";
  safe("s is only an exponent and an argument", {cancelling});
  broken("an exponent is passed on",
         {cancelling, "RCV(exp(exp(g,c1),T')) => SND(c1)", "RCV(f(U')) => SND(U')"});
  broken("a key is passed on",
         {"RCV(start) => SND({c1}_s.exp(g,inv(c1)).exp(g,c1))", "RCV({c1}_T') => SND(T')"});
  broken("it cancels in what is awaited",
         {"RCV(start) => SND(f(n1).exp(g,inv(c1)))", "RCV(f(T')) => SND(c1)", "RCV(xor(T,n1)) => SND(s)"});
}

TEST_CASE("The prover does not lose a leak that lies deeper than it keeps terms") {
  std::string deep = "T'";
  for (int level = 0; level < 8; ++level) deep = formatted("f({})", deep);
  const std::string text = script_model({"RCV(start) => SND({s}_k1)", "*RCV({X'}_k1) => SND({f(X')}_k1)",
                                         formatted("RCV({{{}}}_k1) => SND(T')", deep)});
  for (const std::uint64_t effort : {efforts::proof, 16 * efforts::proof})
    CHECK(prove(protocol_of(text), {0}, {}, effort, Budget()).at(0).outcome != ProofAttempt::Outcome::proved);
}

}  // namespace sate
