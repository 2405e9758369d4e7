// Diffie-Hellman as a commutative constructor with a construction, for any number of sessions.
#include "sate/format.hpp"
#include "symbolic/lowering/lower.hpp"
#include "tests/engine/model/sketch.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

// The responder signs both halves with this key, and each side writes its own exponent first.
Protocol exchange(std::string_view key, Asked asked) {
  return Sketch{.roles = {{{"new:X out:pow(g,X)",
                            formatted("in:sign(two(pow(g,X),pow(g,MY)),{}) new:S out:scrypt(dh(X,MY),S) "
                                      "event:claim(S) event:accepted(dh(X,MY))",
                                      key)}},
                          {{formatted("in:pow(g,MX) new:Y event:offered(dh(Y,MX)) "
                                      "out:sign(two(pow(g,MX),pow(g,Y)),{})",
                                      key)}}},
                .asked = {asked},
                .knowledge = {"g", "kpublic"},
                .rows =
                    "% constructor pow/2\n% private constructor dh/2 commutes\n"
                    "% build dh(X,Y) from pow(g,X) Y\n"
                    "% constructor sign/2\n% rule content(sign(M,K)) -> M\n"
                    "% constructor two/2\n% rule first(two(X,Y)) -> X\n% rule second(two(X,Y)) -> Y\n"}
      .with_sessions(2);
}

TEST_CASE("Diffie-Hellman is attacked without a signature, and proved with one") {
  const Asked asked = GENERATE(Asked::secrecy, Asked::agreement, Asked::injective_agreement);
  CHECK(expect_attack(exchange("kpublic", asked)).size() == 2);
  expect_proof(exchange("ksecret", asked));
}

TEST_CASE("The step encodings refuse the equations of a model's own primitives") {
  const std::optional<Diagnostic> obstacle =
      lowering_obstacle(exchange("ksecret", Asked::secrecy), {}, Budget());
  REQUIRE(obstacle);
  CHECK(obstacle->message.find("equations") != std::string::npos);
}

}  // namespace
}  // namespace sate::testing
