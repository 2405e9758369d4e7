#include "tests/frontend/hlpsl/models.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

const char* const counter_if = R"(section signature:
state_clerk: agent * nat * text * set(text) * nat -> fact
section types:
a, A: agent
0, 1, 7, SID: nat
t, N, Dummy_N, T: text
stock: set
Stock: set(text)
section inits:
initial_state init1 := iknows(a).iknows(i).state_clerk(a,0,t,stock,7).contains(t,stock).open(a)
section rules:
step sell (A,Dummy_N,Stock,SID,T,N) :=
 state_clerk(A,0,Dummy_N,Stock,SID).iknows(xor(A,T,T)).contains(T,Stock).open(A) & not(equal(A,i))
 =[exists N]=> state_clerk(A,1,N,Stock,SID).iknows(N).open(A).sold(N)
section properties:
property leak (N) := [] (sold(N) => ~iknows(N))
section attack_states:
attack_state leak (N) := sold(N).iknows(N)
)";

void check_if_error(const std::string& right, const std::string& wrong, const std::string& place,
                    const std::string& words) {
  const std::string errors = errors_in_if(replaced(counter_if, right, wrong));
  INFO("wanted " << place << " " << words << "\nfound " << errors);
  CHECK(errors.starts_with(place + ":"));
  CHECK(errors.find(words) < errors.find('\n'));
}

}  // namespace

TEST_CASE("a constant of a compound type is a message that a variable of that type can take") {
  const Protocol protocol = avispa_if(replaced(
      replaced(counter_if, "stock: set", "stock: set\ncoin: pair(text,nat)"), "iknows(a).", "iknows(coin)."));
  const TermId coin = protocol.knowledge.at(0);
  REQUIRE(protocol.terms.op(coin) == Op::pair);
  CHECK(protocol.terms.is_ground(coin));
  CHECK(protocol.terms.type(protocol.terms.arg(coin, 0)) == type::text);
  CHECK(protocol.terms.type(protocol.terms.arg(coin, 1)) == type::nat);
}

TEST_CASE("an IF rule deletes the facts that it does not repeat") {
  const Protocol protocol = avispa_if(counter_if);
  const Transition& sell = protocol.roles.at(0).transitions.at(0);
  CHECK(protocol.roles[0].slots == std::vector<std::string>{"A", "State", "N", "Stock", "SID"});
  CHECK(shown(protocol, sell.guard.known) == "xor(xor(A,T),T)");
  CHECK(shown(protocol, sell.deletes) == "contains(T,Stock)");
  CHECK(shown(protocol, sell.adds) == "sold(N)");
  CHECK(shown(protocol, sell.fresh) == "N");
  CHECK(shown(protocol, protocol.knowledge) == "a");
  CHECK(shown(protocol, protocol.facts) == "contains(t,stock) open(a)");
  CHECK(protocol.goals.at(0).kind == Goal::Kind::other);
}

TEST_CASE("the intruder chooses a value that a rule does not bind") {
  const Protocol protocol = avispa_if(replaced(counter_if, "[exists N]=", ""));
  CHECK(shown(protocol, protocol.roles.at(0).transitions.at(0).guard.known) == "xor(xor(A,T),T) N");
  CHECK(warnings_in(protocol, "unbound-variable").starts_with("12:6:"));
}

TEST_CASE("IF that does not fit the model is refused by name") {
  check_if_error("not(equal(A,i))", "leq(0,1)", "13:84", "leq");
  check_if_error("not(equal(A,i))", "not(iknows(t))", "13:88", "negated iknows");
  check_if_error("state_clerk(A,1,N,Stock,SID).", "", "12:6", "state of one role instance");

  check_if_error("iknows(N).open", "iknows(sign(N)).open", "14:52", "operator 'sign'");
  check_if_error("property leak", "property ltl_1", "16:10", "LTL property");
  check_if_error("sold(N).iknows(N)\n", "state_clerk(A,1,N,Stock,SID)\n", "18:14", "role's state");
  check_if_error("section inits:", "section equations: t = t section inits:", "9:9", "prelude");
  check_if_error("stock,7)", "stock,t)", "10:44", "number of its own");
  check_if_error("t, N,", "t, a, N,", "6:4", "already has the type agent");
  check_if_error("iknows(a)", "iknows(" + repeated("inv(", 1'000'000), "10", "levels of nesting");
}

TEST_CASE("written IF reads back to the same roles, instances and goals") {
  for (const std::string& path : shipped_models()) {
    INFO(path);
    const Protocol first = hlpsl(file_text(path));
    const Protocol second = avispa_if(as_if(first));
    CHECK(second.notes.warnings.empty());
    REQUIRE(second.instances.size() == first.instances.size());
    for (std::size_t position = 0; position < first.instances.size(); ++position)
      CHECK(shown(second, {second.instances[position].state}) ==
            shown(first, {first.instances[position].state}));
    REQUIRE(second.goals.size() == first.goals.size());
    for (std::size_t goal = 0; goal < first.goals.size(); ++goal) {
      CHECK(second.goals[goal].name == first.goals[goal].name);
      CHECK(second.goals[goal].kind == first.goals[goal].kind);
      CHECK(second.goals[goal].attacks.size() == first.goals[goal].attacks.size());
    }
  }
}

TEST_CASE("names that clash in IF are changed") {
  const Sketch sketch{.conditions = "Rcv(N'.Dummy_N'.step)",
                      .locals = ", Dummy_N: agent, SID: text",
                      .composition = "r(a, b, k, p, h, S, R)"};
  const Protocol protocol = avispa_if(as_if(hlpsl(sketch.text())));
  const Transition& transition = protocol.roles.at(0).transitions.at(0);
  CHECK(shown(protocol, transition.guard.known) == "pair(N,pair(Dummy_N_2,idstep))");
  CHECK(shown(protocol, {transition.before}) == "state_r(A,B,K,P,H,0,Dummy_N,M,Dummy_Dummy_N,SID,SID_)");
}

TEST_CASE("an untested deletion is written as two rules") {
  const Protocol protocol =
      avispa_if(as_if(hlpsl(Sketch{.actions = "L' := delete(t, L)", .locals = ", L: text set"}.text())));
  const std::vector<Transition>& rules = protocol.roles.at(0).transitions;
  REQUIRE(rules.size() == 2);
  CHECK(shown(protocol, rules[0].deletes) == "contains(t,L)");
  CHECK(shown(protocol, rules[1].guard.absent) == "contains(t,L)");
}

TEST_CASE("a sequence is written as a message that the intruder cannot make") {
  const Sketch sketch{.composition = "r(a, b, k, p, h, S, R) ; r(b, a, k, p, h, S, R)"};
  const Protocol protocol = avispa_if(as_if(hlpsl(sketch.text())));
  const Transition& transition = protocol.roles.at(0).transitions.at(0);
  CHECK(shown(protocol, transition.guard.known) == "start apply(instance_finished,After1)");
  CHECK(shown(protocol, transition.sends) == "A apply(instance_finished,Ticket)");
  CHECK(shown(protocol, protocol.knowledge) == "a b apply(instance_finished,0)");
  CHECK(protocol.facts.empty());
}

TEST_CASE("events that no goal looks at are not written") {
  const std::string text =
      as_if(hlpsl(Sketch{.actions = "secret(t, s, {A}) /\\ secret(u, auth, {A})"}.text()));
  CHECK(text.find("secret(t,s,") != std::string::npos);
  CHECK(text.find("secret(u,") == std::string::npos);
}

}  // namespace sate::testing
