// The replay refuses each kind of damage to a true attack, and cuts an attack down to what it needs.
#include "tests/support/catch.hpp"
#include "tests/support/handshake.hpp"

namespace sate {
namespace {

using Catch::Contains;

std::string refusal_of(Protocol& protocol, const Run& run, const Options& options = {}) {
  return replay(protocol, run, options, Budget()).value_or("it replays");
}

// The run with one constant in the place of another, everywhere.
Run with_value(const Run& run, TermId old_value, TermId new_value) {
  Run changed = run;
  for (Firing& firing : changed.firings) {
    Substitution values;
    for (const auto& [variable, value] : firing.values)
      values.bind(variable, value == old_value ? new_value : value);
    firing.values = values;
  }
  return changed;
}

TermId fresh_value_of(const Protocol& protocol, const Firing& firing) {
  return firing.values.find(transition_of(protocol, firing).fresh.at(0));
}

TEST_CASE("Lowe's attack replays, and no damaged copy of it does") {
  Protocol protocol = protocol_of(needham_schroeder);
  Run attack = minimal_attack(protocol);
  REQUIRE(attack.firings.size() == 3);
  REQUIRE(refusal_of(protocol, attack) == "it replays");
  const TermId na = fresh_value_of(protocol, attack.firings[0]);
  const TermId nb = fresh_value_of(protocol, attack.firings[1]);

  SECTION("the secret is still unknown") {
    attack.firings.pop_back();
    CHECK_THAT(refusal_of(protocol, attack), Contains("not violated") && Contains("cannot build"));
    CHECK_THROWS_AS(shortened(protocol, attack, {}, Budget()), InternalError);
  }
  SECTION("a nonce comes from the future") {
    std::swap(attack.firings[0], attack.firings[1]);
    CHECK_THAT(refusal_of(protocol, attack), Contains("before it is made"));
  }
  SECTION("an instance is in another state") {
    attack.firings.push_back(attack.firings.back());
    CHECK_THAT(refusal_of(protocol, attack), Contains("the instance is in"));
  }
  SECTION("two nonces are the same") {
    CHECK_THAT(refusal_of(protocol, with_value(attack, nb, na)), Contains("not fresh"));
  }
  SECTION("a value has the wrong type") {
    const Run mistyped = with_value(attack, na, protocol.terms.constant("Na#0", type::agent, Origin::fresh));
    CHECK_THAT(refusal_of(protocol, mistyped), Contains("not of type text"));
  }
  SECTION("a value is missing") {
    attack.firings[1].values.truncate(1);
    CHECK_THAT(refusal_of(protocol, attack), Contains("no ground value"));
  }
  SECTION("the instance does not exist") {
    attack.firings[0].instance = 7;
    CHECK_THAT(refusal_of(protocol, attack), Contains("no such instance"));
  }
}

TEST_CASE("The replay enforces the loop bound") {
  Protocol protocol = protocol_of(script_model({"*RCV(T') => SND(f(T'))", "RCV(f(c1).f(c2)) => SND(s)"}));
  const Run attack = reference_attack(protocol, 0, {.loops = 2});
  CHECK(refusal_of(protocol, attack, {.loops = 2}) == "it replays");
  CHECK_THAT(refusal_of(protocol, attack, {.loops = 1}), Contains("loop bound"));
}

TEST_CASE("The replay enforces each kind of guard") {
  const auto can_pass = [](const std::string& guard) {
    Protocol protocol = protocol_of(script_model(
        {"RCV(start) => M' := cons(c1.n1,M) & T' := c2", "RCV(start) & " + guard + " => SND(s)"}));
    // The run is that of the model without the guard, so that only the replay judges the guard.
    Guard& last = protocol.roles[0].transitions.back().guard;
    const Guard tested = std::exchange(last, {});
    const Run run = reference_attack(protocol);
    last = tested;
    return refusal_of(protocol, run) == "it replays";
  };
  CHECK(can_pass("in(c1.n1,M)"));
  CHECK_FALSE(can_pass("in(c2.n1,M)"));
  CHECK(can_pass("not(in(c2.U',M))"));
  CHECK_FALSE(can_pass("not(in(c1.U',M))"));
  CHECK(can_pass("not(in(c1.P',M))"));
  CHECK(can_pass("not(T = c1)"));
  CHECK_FALSE(can_pass("not(T = xor(c1,xor(c2,c1)))"));
}

TEST_CASE("A shortened attack needs every one of its firings") {
  Protocol protocol = protocol_of(needham_schroeder);
  const Run attack = minimal_attack(protocol, 1);
  CHECK(attack.firings.size() == 4);
  for (std::size_t dropped = 0; dropped < attack.firings.size(); ++dropped) {
    Run rest = attack;
    rest.firings.erase(rest.firings.begin() + static_cast<std::ptrdiff_t>(dropped));
    CHECK(refusal_of(protocol, rest) != "it replays");
  }
}

}  // namespace
}  // namespace sate
