// The reference search on models whose answers can be worked out by hand.
#include "tests/support/catch.hpp"
#include "tests/support/handshake.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/text.hpp"

namespace sate {
namespace {

reference::Answers answers_on(const std::vector<std::string>& lines, std::string_view flags = {}) {
  const std::string text = script_model(lines, flags);
  Protocol protocol = protocol_of(text);
  return reference::search(protocol, options_of_model(text), 20'000);
}

bool finds_attack(const std::vector<std::string>& lines, std::string_view flags = {}) {
  return answers_on(lines, flags).attacks[0].run.has_value();
}

bool proves_safe(const std::vector<std::string>& lines, std::string_view flags = {}) {
  return answers_on(lines, flags).attacks[0].impossible;
}

TEST_CASE("The reference finds Lowe's attack, and proves his repair") {
  Protocol broken = protocol_of(needham_schroeder);
  CHECK(reference::search(broken, {}, 200'000).attacks[0].run);
  Protocol repaired = protocol_of(
      testing::replaced(testing::replaced(needham_schroeder, "RCV({Na.Nb'}_Ka)", "RCV({Na.Nb'.B}_Ka)"),
                        "{Na'.Nb'}", "{Na'.Nb'.B}"));
  const reference::Answers answers = reference::search(repaired, {}, 200'000);
  CHECK(answers.finished);
  CHECK(answers.attacks[0].impossible);
  CHECK(answers.attacks[1].impossible);
}

TEST_CASE("The reference calls nothing impossible when its steps run out") {
  Protocol protocol = protocol_of(needham_schroeder);
  const reference::Answers answers = reference::search(protocol, {}, 20);
  CHECK_FALSE(answers.finished);
  CHECK_FALSE(answers.attacks[0].impossible);
  CHECK_FALSE(answers.firings[1][1].impossible);
}

TEST_CASE("The reference stops wherever its steps run out, also inside a negated test") {
  const std::string text =
      script_model({"*RCV(X') & not(X' = h(Y')) & not(X' = f(Z')) => SND(f(X'))"}, "--loops 30");
  for (std::size_t steps = 1; steps <= 40; ++steps) {
    Protocol protocol = protocol_of(text);
    CHECK_FALSE(reference::search(protocol, options_of_model(text), steps).finished);
  }
}

TEST_CASE("The reference lets a message variable be an inverse") {
  CHECK(finds_attack({"RCV(X') => SND({inv(X')}_k1)", "RCV({q}_k1) => SND(s)"}));
  CHECK(proves_safe({"RCV(X') => SND({inv(X')}_k1)", "RCV({p}_k1) => SND(s)"}));
  CHECK(finds_attack({"RCV(start) => SND(inv(s.c1))", "RCV(X') => SND(inv(X'))"}));
  const std::vector<std::string> own_key{"RCV(P') => SND({s}_P')"};
  CHECK(proves_safe(own_key));
  CHECK(finds_attack(own_key, "--intruder-keys"));
}

TEST_CASE("The reference gives the intruder as many exponents as it needs") {
  const std::string oracle = "RCV(X') => SND(f(exp(X',n1)))";
  CHECK(finds_attack({oracle, "RCV(f(exp(exp(exp(exp(exp(g,c1),c1),c2),a),n1))) => SND(s)"}));
  CHECK(proves_safe({oracle, "RCV(f(exp(exp(exp(g,c1),n2),n1))) => SND(s)"}));
  CHECK(finds_attack({"RCV(exp(X',n1)) => SND(s)"}));
  CHECK(finds_attack({"RCV(start) => SND(exp(g,n1))", "RCV(X') & not(X' = g) => SND({s}_exp(X',n1))"}));
  CHECK(proves_safe({"RCV(start) => SND(exp(g,n1).{exp(g,n2)}_k1)", "RCV({X'}_k1) => SND({s}_exp(X',n1))"}));
  CHECK(finds_attack({"RCV(start) => SND(exp(s,q))"}));
  CHECK(proves_safe({"RCV(start) => SND(exp(s,p))"}));
}

TEST_CASE("The reference solves sums and words") {
  const std::vector<std::string> masked{"RCV(X') => SND({xor(X',n1)}_k1)", "RCV({n2}_k1) => SND(s)"};
  CHECK(finds_attack({"RCV(start) => SND(xor(n1,n3).xor(n3,n2))", masked[0], masked[1]}));
  CHECK(proves_safe({"RCV(start) => SND(xor(n1,n3))", masked[0], masked[1]}));
  const std::vector<std::string> overlap{"RCV(T') => SND({T'.n1}_k1)",
                                         "RCV({c2.U'}_k1) & not(U' = n1) => SND(s)"};
  CHECK(proves_safe(overlap));
  CHECK(finds_attack(overlap, "--untyped"));
}

TEST_CASE("The reference reads a variable that only a negated test has as every value") {
  CHECK(finds_attack({"RCV(X') & not(X' = h(Y')) => SND(s)"}));
  CHECK(proves_safe({"RCV(h(X')) & not(h(X') = h(Y')) => SND(s)"}));
  CHECK(finds_attack({"RCV(h(X')) & not(h(X') = h(T')) => SND(s)"}));
  CHECK(proves_safe({"RCV(X') & not(X' = exp(inv(Y'),n1)) => SND(s)"}));
}

}  // namespace
}  // namespace sate
