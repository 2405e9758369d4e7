#include "sate/format.hpp"
#include "tests/frontend/hlpsl/models.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

// "a3/1": agent, id and session.
std::string instances_of(const Protocol& protocol) {
  return joined(protocol.instances, " ", [&](const Instance& instance) {
    return formatted("{}{}/{}", protocol.terms.name(instance.agent), protocol.terms.name(instance.id),
                     instance.session);
  });
}

Options with_sessions(unsigned count) {
  Options options;
  options.sessions = count;
  return options;
}

const char* const session_role =
    "role session(A, B: agent) def= local S, R: channel(dy) composition r(A, B, k, p, h, S, R) end role";

}  // namespace

TEST_CASE("instances are numbered as in AVISPA, and the intruder's do not run") {
  const Protocol protocol = hlpsl(file_text("protocols/nspk.hlpsl"));
  CHECK(instances_of(protocol) == "a3/1 b4/1 a6/2 b10/3");
  CHECK(shown(protocol, protocol.knowledge) == "a b ka kb ki inv(ki)");
}

TEST_CASE("--sessions repeats the sessions in turn, or keeps the first") {
  const std::string text = file_text("protocols/nspk.hlpsl");
  CHECK(instances_of(hlpsl(text, with_sessions(5))) == "a3/1 b4/1 a6/2 b10/3 a12/4 b13/4 a15/5");
  CHECK(instances_of(hlpsl(text, with_sessions(1))) == "a3/1 b4/1");
}

TEST_CASE("--sessions leaves a lone server single") {
  const Sketch sketch{.composition = "session(a, b) /\\ r(b, a, k, p, h, S, R)", .roles = session_role};
  CHECK(instances_of(hlpsl(sketch.text(), with_sessions(3))) == "a3/1 b4/2 a6/3 a8/4");
}

TEST_CASE("--sessions repeats a composition of basic roles as a whole") {
  const Sketch sketch{.composition = "r(a, b, k, p, h, S, R) /\\ r(b, a, k, p, h, S, R)"};
  CHECK(hlpsl(sketch.text(), with_sessions(2)).instances.size() == 4);
}

TEST_CASE("a set made in a session is new in each copy, and one made in the environment is shared") {
  const auto sets = [](const Protocol& protocol, std::size_t role, std::size_t slot) {
    std::vector<TermId> held;
    for (const Instance& instance : protocol.instances)
      if (instance.role == role) held.push_back(protocol.terms.arg(instance.state, slot));
    return shown(protocol, held);
  };
  const Sketch own{.locals = ", L: text set",
                   .init = " /\\ L := {t}",
                   .composition = "session(a, b)",
                   .roles = session_role};
  const Protocol protocol = hlpsl(own.text(), with_sessions(2));
  CHECK(sets(protocol, 0, 8) == "l_1 l_2");
  CHECK(shown(protocol, protocol.facts) == "contains(t,l_1) contains(t,l_2)");
  CHECK(sets(hlpsl(file_text("protocols/kerberos-fixed.hlpsl"), with_sessions(3)), 3, 2) ==
        "seen_1 seen_1 seen_1");
}

TEST_CASE("an iteration runs over a set, and a function may be a set of pairs") {
  const Sketch sketch{
      .composition = "all({a.b, b.a}, {a.k, b.k2})",
      .roles =
          "role all(Pairs: (agent.agent) set, Key: agent -> symmetric_key) def= local A, B: agent, S: "
          "channel(dy) "
          "const k2: symmetric_key composition /\\_{in(A.B, Pairs)} r(A, B, Key(A), p, h, S, S) end role"};
  const Protocol protocol = hlpsl(sketch.text());
  REQUIRE(protocol.instances.size() == 2);
  CHECK(shown(protocol, {protocol.instances[1].state}) == "state_r(b,a,k2,p,h,0,dummy_nonce,dummy_msg,4)");
  CHECK(errors_in(replaced(sketch.text(), ", b.k2", "")).find("no value for 'b'") != std::string::npos);
}

TEST_CASE("an unset variable holds dummies in the shape of its type") {
  const Protocol protocol =
      hlpsl(Sketch{.locals = ", X: {agent.text}_inv(public_key), Y: hash(nat), Z: agent.text set"}.text());
  CHECK(shown(protocol, {protocol.instances[0].state}) ==
        "state_r(a,b,k,p,h,0,dummy_nonce,dummy_msg,crypt(inv(dummy_pk),pair(dummy_agent,dummy_nonce)),"
        "apply(dummy_hash_func,dummy_nat),dummy_set,2)");
}

TEST_CASE("an undeclared constant takes the type of its parameter") {
  const Protocol protocol = hlpsl(Sketch{.composition = "r(a, carol, k, p, h, S, R)"}.text());
  CHECK(protocol.terms.type(protocol.terms.arg(protocol.instances[0].state, 1)) == type::agent);
}

TEST_CASE(
    "a role tells the intruder its knowledge even when played by i, and a known set gives its elements") {
  const Protocol protocol = hlpsl(Sketch{.locals = ", L: text set",
                                         .init = " /\\ L := {t} /\\ iknows(K) intruder_knowledge = {L}",
                                         .composition = "r(i, b, k, p, h, S, R)"}
                                      .text());
  CHECK(shown(protocol, protocol.knowledge) == "a b k l_1 t");
}

}  // namespace sate::testing
