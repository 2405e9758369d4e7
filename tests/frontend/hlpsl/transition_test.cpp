#include "tests/frontend/hlpsl/models.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

// The first transition of a sketch, part by part.
struct Made {
  explicit Made(const Sketch& sketch)
      : protocol(hlpsl(sketch.text())), transition(protocol.roles.at(0).transitions.at(0)) {}

  std::string before() const { return shown(protocol, {transition.before}); }
  std::string after() const { return shown(protocol, {transition.after}); }
  std::string sends() const { return shown(protocol, transition.sends); }
  std::string adds() const { return shown(protocol, transition.adds); }
  std::string deletes() const { return shown(protocol, transition.deletes); }
  std::string fresh() const { return shown(protocol, transition.fresh); }
  std::string receives() const { return shown(protocol, transition.guard.known); }

  Protocol protocol;
  Transition transition;
};

std::string sent(const std::string& message) { return Made({.actions = "Snd(" + message + ")"}).sends(); }

}  // namespace

TEST_CASE("a state fact holds the player, the other variables but no channels, and the instance") {
  const Made made({.conditions = "Rcv({N'.A}_K)"});
  CHECK(made.protocol.roles[0].slots ==
        std::vector<std::string>{"A", "B", "K", "P", "H", "State", "N", "M", "SID"});
  CHECK(made.before() == "state_r(A,B,K,P,H,0,N,M,SID)");
  CHECK(made.after() == "state_r(A,B,K,P,H,1,N',M,SID)");
  CHECK(made.receives() == "scrypt(K,pair(N',A))");
  CHECK(made.transition.place.line == 4);
  const Protocol second = hlpsl(replaced(Sketch().text(), "played_by A", "played_by B"));
  CHECK(shown(second, {second.instances[0].state}) == "state_r(b,a,k,p,h,0,dummy_nonce,dummy_msg,2)");
}

TEST_CASE("the declared type of the key chooses the encryption") {
  CHECK(sent("{t}_P.{t}_inv(P)") == "pair(crypt(P,t),crypt(inv(P),t))");
  CHECK(sent("{t}_inv(K)") == "crypt(inv(K),t)");
  CHECK(sent("{t}_H(P)") == "scrypt(apply(H,P),t)");
  CHECK(sent("{t}_(P.P)") == "scrypt(pair(P,P),t)");
  CHECK(Made({.actions = "M' := P /\\ Snd({t}_M')"}).sends() == "scrypt(P,t)");
}

TEST_CASE("functions take a concatenation, and xor and exp stay binary") {
  CHECK(sent("H(A,B,t)") == "apply(H,pair(A,pair(B,t)))");
  CHECK(sent("(A.B).t") == "pair(pair(A,B),t)");
  CHECK(sent("xor(A,B,t)") == "xor(xor(A,B),t)");
  CHECK(sent("xor(t)") == "t");
  CHECK(sent("exp(t,A,B)") == "exp(exp(t,A),B)");
}

TEST_CASE("assignments happen at once, in whatever order they are written") {
  const Made made({.actions = "Snd(M'.M) /\\ M' := H(N'.N) /\\ N' := new()"});
  CHECK(made.sends() == "pair(apply(H,pair(N',N)),M)");
  CHECK(made.after() == "state_r(A,B,K,P,H,1,N',apply(H,pair(N',N)),SID)");
  CHECK(made.fresh() == "N'");
}

TEST_CASE("an assignment replaces a received value, which only the assignment itself sees") {
  const Made made({.conditions = "Rcv(M')", .actions = "M' := H(M') /\\ Snd(M')"});
  CHECK(made.sends() == "apply(H,M')");
  CHECK(made.fresh().empty());
  CHECK(Made({.conditions = "Rcv(N')", .actions = "N' := new() /\\ Snd(N')"}).sends() == "N''");
}

TEST_CASE("a new value that nothing gives is fresh, and is kept") {
  const Made made({.actions = "Snd(N')"});
  CHECK(made.fresh() == "N'");
  CHECK(made.after() == "state_r(A,B,K,P,H,1,N',M,SID)");
}

TEST_CASE("new() of a compound type has that shape") {
  CHECK(Made({.actions = "X' := new() /\\ Snd(X')", .locals = ", X: hash(text)"}).sends() ==
        "apply(X#1',X#2')");
}

TEST_CASE("an equation defines a new value, fixes an old one, or stays") {
  const Made defined({.conditions = "Rcv(M') /\\ M' = H(N')"});
  CHECK(defined.receives() == "apply(H,N')");
  CHECK(defined.after() == "state_r(A,B,K,P,H,1,N',apply(H,N'),SID)");
  CHECK(Made({.conditions = "t = N", .actions = "Snd(N)"}).before() == "state_r(A,B,K,P,H,0,t,M,SID)");
  const Made kept({.conditions = "A = B /\\ not(N = t) /\\ A /= i /\\ not(M /= H(A))"});
  CHECK(kept.transition.guard.equal.size() == 2);
  CHECK(kept.transition.guard.unequal.size() == 2);
}

TEST_CASE("an equation that defines a new value wins over an assignment") {
  const Made made({.conditions = "N' = t", .actions = "N' := u /\\ Snd(N')"});
  CHECK(made.sends() == "t");
  CHECK(warnings_in(made.protocol, "assigned-twice").starts_with("6:1:"));
}

TEST_CASE("an equation overrides the declared type of its variable") {
  const Made made({.conditions = "N = H(A)"});
  CHECK(made.protocol.terms.type(made.protocol.terms.arg(made.transition.before, 6)) == type::message);
}

TEST_CASE("cons and delete change the set that they are given") {
  const std::string sets = ", L, L2: text set";
  const Made other({.actions = "L2' := cons(t, cons(u, L))", .locals = sets});
  CHECK(other.adds() == "contains(u,L) contains(t,L)");
  CHECK(other.after() == "state_r(A,B,K,P,H,1,N,M,L,L,SID)");
  const Made taken({.conditions = "in(N', L)", .actions = "L' := delete(N', L)", .locals = sets});
  CHECK(taken.deletes() == "contains(N',L)");
  CHECK(Made({.conditions = "in(N', L)", .locals = sets}).deletes().empty());
  CHECK(Made({.actions = "L' := cons(t, L) /\\ L' := cons(u, L)", .locals = sets}).adds() ==
        "contains(t,L) contains(u,L)");
  CHECK(Made({.actions = "L' := delete(t, cons(t, L))", .locals = sets}).adds().empty());
}

TEST_CASE("a new value that occurs only in a negated test is not stored") {
  const Made made({.conditions = "not(in(N', L))", .locals = ", L: text set"});
  CHECK(shown(made.protocol, made.transition.guard.absent) == "contains(N',L)");
  CHECK(made.after() == "state_r(A,B,K,P,H,1,N,M,L,SID)");
  CHECK(warnings_in(made.protocol, "unassigned-prime").empty());
}

TEST_CASE("the agents of a secret are a fresh set") {
  const Made made({.actions = "secret(t, s, {A,B}) /\\ request(A, B, auth, t)"});
  CHECK(made.fresh() == "Set1");
  CHECK(made.adds() == "contains(A,Set1) contains(B,Set1) secret(t,s,Set1) request(A,B,auth,t,SID)");
  CHECK(Made({.actions = "secret(t, s, B)"}).adds() == "secret(t,s,Set1)");
}

TEST_CASE("a test uses up a fact of the user's own predicate, and iknows is the network") {
  const Made made(
      {.conditions = "ticket(N') /\\ iknows(t)", .actions = "used(N') /\\ iknows(u) /\\ contains(t, u)"});
  CHECK(made.deletes() == "ticket(N')");
  CHECK(made.adds() == "used(N') idcontains(t,u)");
  CHECK(made.receives() == "t");
  CHECK(made.sends() == "u");
}

TEST_CASE("strong authentication has two attack states") {
  const Protocol protocol =
      hlpsl(Sketch{.goals = "secrecy_of s, s authentication_on auth weak_authentication_on s"}.text());
  REQUIRE(protocol.goals.size() == 3);
  CHECK(protocol.goals[1].name == "authentication_on_auth");
  CHECK(protocol.goals[1].attacks.at(1).name == "replay_protection_on_auth");
  CHECK(shown(protocol, protocol.goals[2].attacks.at(0).guard.present) ==
        "wrequest(A1Goal,A2Goal,s,MGoal,SID)");
  CHECK(shown(protocol, protocol.goals[2].attacks.at(0).guard.absent) == "witness(A2Goal,A1Goal,s,MGoal)");
}

TEST_CASE("the spellings of AVISPA 1.0 are read") {
  const Made made(
      {.actions = "Snd(F(X').G(t))", .locals = ", F: function, G: hash, X: text (fresh), C: channel"});
  CHECK(made.sends() == "pair(apply(F,X'),apply(G,t))");
  CHECK(warnings_in(made.protocol, "unassigned-prime").empty());
}

}  // namespace sate::testing
