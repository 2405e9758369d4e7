// Multiplicities and parents.
#include "frontend/protocol/templates.hpp"
#include "tests/engine/model/sketch.hpp"
#include "tests/support/script.hpp"
#include "tests/support/searched.hpp"
#include "tests/support/trial.hpp"

namespace sate::testing {
namespace {

using enum Multiplicity;

TEST_CASE("The instances follow from the multiplicities") {
  const Sketch sketch{{{{"new:K"}, once},
                       {{"new:N"}, once, Parent{0, 0}},
                       {{"new:T"}, many, Parent{0, 0}},
                       {{"out:T"}, once, Parent{2, 0}},
                       {{"out:T"}, many, Parent{2, 0}}}};
  std::vector<unsigned> counts(sketch.roles.size());
  for (const Instance& instance : sketch.with_sessions(3).instances) {
    ++counts[instance.role];
    CHECK(instance.is_single == (instance.role < 2));
    CHECK(instance.session <= 3);
  }
  CHECK(counts == std::vector<unsigned>{1, 1, 3, 3, 9});
}

TEST_CASE("A child has the names of its parent and of its parent's parent") {
  Sketch sketch{{{{"new:K"}},
                 {{"new:N event:claim(N) out:scrypt(K,N)"}, many, Parent{0, 0}},
                 {{"new:T"}, once, Parent{0, 0}}}};
  expect_proof(sketch.with_sessions(2));
  sketch.roles.push_back({{"out:K"}, once, Parent{2, 0}});
  CHECK(expect_attack(sketch.with_sessions(1)).size() == 4);
}

TEST_CASE("A child starts only once its parent has come to where it is spawned") {
  const auto spawned_after = [](std::size_t step) {
    return Sketch{{{{"new:N event:claim(N)", "in:k"}}, {{"out:N"}, many, Parent{0, step}}}}.with_sessions(2);
  };
  expect_attack(spawned_after(0));
  expect_proof(spawned_after(1));
  CHECK(dead_names(searched(spawned_after(1), {})) == std::set<std::string>{"r0.s1", "r1.s0"});
}

// The secret is under two layers of the parent's key, and a child takes one off.
TEST_CASE("A child that runs once does so once for each parent") {
  const auto with_child = [](Multiplicity multiplicity) {
    return Sketch{{{{"new:K new:N event:claim(N) out:scrypt(K,scrypt(K,N))"}},
                   {{"in:scrypt(K,M) out:M"}, multiplicity, Parent{0, 0}}}};
  };
  CHECK(searched(with_child(once).with_sessions(3), {}).verdict == Verdict::no_attack);
  CHECK(searched(with_child(many).with_sessions(1), {}).verdict == Verdict::no_attack);
  CHECK_FALSE(is_proved(with_child(many).with_sessions(1)));
  CHECK(expect_attack(with_child(many).with_sessions(2)).size() == 3);
}

TEST_CASE("The names of different parents are different, for the search and for the prover") {
  // The child accepts its own parent's nonce, if the parent of the message has offered one.
  const auto under = [](const std::string& key) {
    return Sketch{{{{"new:K new:N"}},
                   {{"event:offered(N) out:scrypt(" + key + ",c)"}, many, Parent{0, 0}},
                   {{"in:scrypt(" + key + ",c) event:accepted(N)"}, many, Parent{0, 0}}},
                  {Asked::agreement}};
  };
  expect_proof(under("K").with_sessions(2));
  CHECK(searched(under("k").with_sessions(1), {}).verdict == Verdict::no_attack);
  CHECK_FALSE(is_proved(under("k").with_sessions(1)));
  CHECK(expect_attack(under("k").with_sessions(2)).size() == 4);
}

TEST_CASE("Templates may stand beside roles whose instances name their agents") {
  const auto with_template = [](const std::string& step) {
    Protocol protocol = protocol_of(script_model({"RCV(start) => SND({s}_k1)"}));
    add_roles(protocol, {{{step}}});
    protocol::add_instances(protocol, {}, {.sessions = 4});
    return protocol;
  };
  const Protocol mixed = with_template("in:T out:scrypt(k1,T)");
  CHECK((has_templates(mixed) && !has_only_templates(mixed)));
  expect_proof(mixed);
  CHECK(contains(mapped(searched(mixed, {}).bounds, &Bound::name), Bound::loops));
  expect_attack(with_template("in:scrypt(k1,T) out:T"));
}

}  // namespace
}  // namespace sate::testing
