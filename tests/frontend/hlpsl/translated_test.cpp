// IF in the manner of hlpsl2if: each test has one of the translator's habits, and asks for the meaning of the
// HLPSL that it stands for.
#include "sate/format.hpp"
#include "tests/frontend/hlpsl/models.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

const char* const translator_comment = "%% IF specification of model.hlpsl\n";

// A file whose goal is that nothing under the label `sec` leaks. The set `us` of sharers is empty.
struct Translation {
  std::string signature;
  std::string types;
  std::string initial;
  std::string rules;
  std::string goal =
      "attack_state secrecy_of_sec (MGoal,ASGoal) := iknows(MGoal).secret(MGoal,sec,ASGoal) & "
      "not(contains(i,ASGoal))";

  std::string text() const {
    return formatted(
        "{}section signature: {}\n"
        "section types: a, b, A: agent  0, 1, 2, 3, 4, SID: nat  s, t, u: text  k: symmetric_key\n"
        "sec: protocol_id  us, ASGoal: set(agent)  {}\n"
        "section inits: initial_state init1 := iknows(a).{}\n"
        "section rules:\n{}\n"
        "section attack_states: {}\n",
        translator_comment, signature, types, initial, rules, goal);
  }

  Protocol read() const { return avispa_if(text()); }
  // The same rules, as if someone else had written them.
  std::string untranslated() const { return replaced(text(), translator_comment, "\n"); }
};

bool has_attack(const Protocol& protocol) { return verdict_of(protocol) == Verdict::attack; }

// A role that leaks the secret at once, and has a variable of this type and value.
Translation leak_beside(const std::string& type, const std::string& value) {
  return {
      .signature = "state_r: agent * nat * " + type + " * nat -> fact",
      .types = "dummy_nonce: text  X: " + type,
      .initial = "state_r(a,0," + value + ",2)",
      .rules = "step leak (A,X,SID) := state_r(A,0,X,SID) => state_r(A,1,X,SID).iknows(s).secret(s,sec,us)"};
}

// A role with the sets l and m, which both hold t. Each case is a rule's conditions, an arrow, and facts.
Translation with_cases(const std::vector<std::string>& cases) {
  Translation made{.signature = "state_r: agent * nat * set(text) * set(text) * nat -> fact",
                   .types = "X, Y: text  l, m, L, M: set(text)",
                   .initial = "state_r(a,0,l,m,2).contains(t,l).contains(t,m).iknows(t)"};
  for (const std::string& one : cases)
    made.rules += formatted("step step_{} (A,L,M,SID,X,Y) := state_r(A,0,L,M,SID).iknows(pair(X,Y)){}\n",
                            &one - cases.data(), replaced(one, "=>", "=> state_r(A,1,L,M,SID)"));
  return made;
}

}  // namespace

TEST_CASE("dummy_msg stands for an unset variable of any compound type or enumeration") {
  CHECK(has_attack(leak_beside("apply(hash_func,text)", "dummy_msg").read()));
  CHECK(has_attack(leak_beside("pair(text,apply(hash_func,agent))", "pair(dummy_nonce,dummy_msg)").read()));
  CHECK(has_attack(leak_beside("inv(text)", "dummy_msg").read()));
  CHECK(has_attack(leak_beside("{t,u}", "dummy_msg").read()));
  CHECK(has_attack(leak_beside("pair({t,u},text)", "pair(dummy_msg,dummy_nonce)").read()));
  CHECK_FALSE(has_attack(leak_beside("apply(hash_func,text)", "t").read()));
}

TEST_CASE("only a file with the translator's comment or a property is read as a translation") {
  const std::string plain = leak_beside("apply(hash_func,text)", "dummy_msg").untranslated();
  CHECK_FALSE(has_attack(avispa_if(plain)));
  CHECK(has_attack(avispa_if(plain + "section properties: property secrecy_of_sec () := [] ~ iknows(s)")));
}

TEST_CASE("a variable with several types has in each role the type of its slot") {
  const auto opener = [](const std::string& type, const std::string& value) {
    return Translation{
        .signature =
            "state_r: agent * nat * text * nat -> fact  state_q: agent * nat * " + type + " * nat -> fact",
        .types = "X, Dummy_X: text  X: message",
        .initial = "state_r(a,0,t,2).state_q(b,0," + value + ",3)",
        .rules =
            "step seal (A,Dummy_X,SID,X) := state_r(A,0,Dummy_X,SID) =[exists X]=> state_r(A,1,X,SID)."
            "iknows(scrypt(k,pair(X,X))).secret(X,sec,us)\n"
            "step open (A,Dummy_X,SID,X) := state_q(A,0,Dummy_X,SID).iknows(scrypt(k,X)) => "
            "state_q(A,1,X,SID).iknows(X)"};
  };
  const Protocol protocol = opener("message", "dummy_msg").read();
  CHECK(protocol.terms.type(protocol.roles.at(0).transitions.at(0).fresh.at(0)) == type::text);
  CHECK(has_attack(protocol));
  CHECK_FALSE(has_attack(opener("text", "t").read()));
  CHECK(mentions(errors_in_if(opener("text", "t").untranslated()), "'X' already has the type text"));
}

TEST_CASE("an instance keeps its number when the role has a variable SID") {
  const Protocol protocol =
      Translation{.signature = "state_r: agent * nat * nat * text -> fact",
                  .types = "Dummy_SID, SID1, SID2: nat  N: text",
                  .initial = "state_r(a,0,2,t).state_r(a,0,3,t).iknows(scrypt(k,4))",
                  .rules =
                      "step accept (A,Dummy_SID,N,SID) := state_r(A,0,Dummy_SID,N).iknows(scrypt(k,SID)) => "
                      "state_r(A,1,SID,N).request(A,b,sec,N,SID)",
                  .goal =
                      "attack_state replay_protection_on_sec (N,SID1,SID2) := request(a,b,sec,N,SID1)."
                      "request(a,b,sec,N,SID2) & not(equal(SID1,SID2))"}
          .read();
  CHECK(shown(protocol, {protocol.instances.at(1).state}) == "state_r(a,0,dummy_nat,t,3)");
  CHECK(mentions(warnings_in(protocol, "lost-in-translation"), "variable SID"));
  CHECK(has_attack(protocol));
}

TEST_CASE("a variable Dummy_X is kept apart from the old value of X") {
  const Protocol protocol =
      Translation{.signature = "state_r: agent * nat * text * agent * nat -> fact",
                  .types = "Dummy_X: text  X, Dummy_X: agent",
                  .initial = "state_r(a,0,s,b,2)",
                  .rules =
                      "step leak (A,Dummy_X,Dummy_X,SID,X) := state_r(A,0,Dummy_X,Dummy_X,SID).iknows(X) => "
                      "state_r(A,1,Dummy_X,X,SID).iknows(Dummy_X).secret(s,sec,us)"}
          .read();
  CHECK(mentions(warnings_in(protocol, "lost-in-translation"), "'Dummy_X'"));
  CHECK(has_attack(protocol));
}

TEST_CASE("a function that the translator left without a value is reported") {
  const std::string text = replaced(leak_beside("text", "t").text(), " => ", ".iknows(apply(F,A)) => ");
  CHECK(mentions(warnings_in(avispa_if(text), "lost-in-translation"), "function 'F'"));
  CHECK(warnings_in(avispa_if(replaced(text, "X: text", "X: text F: hash_func")), "lost-in-translation")
            .empty());
}

TEST_CASE("a predicate is no state fact unless the signature declares it") {
  const Protocol protocol =
      avispa_if(replaced(leak_beside("text", "t").text(), ".iknows(s).", ".state_known(A)."));
  CHECK(shown(protocol, protocol.roles.at(0).transitions.at(0).adds) == "idstate_known(A) secret(s,sec,us)");
}

TEST_CASE("each turn of a loop has its own set of sharers") {
  // The first turn must be with i, and only it lets the intruder start one with b.
  const Translation loop{
      .signature = "state_r: agent * set(agent) * nat -> fact",
      .types = "B: agent  N: text  set_9: set  Dummy_Set_5: set(agent)",
      .initial = "state_r(a,set_9,2).iknows(scrypt(k,i))",
      .rules =
          "step turn (A,Dummy_Set_5,SID,B,N) := state_r(A,Dummy_Set_5,SID).iknows(scrypt(k,B)) =[exists N]=> "
          "state_r(A,Dummy_Set_5,SID).iknows(pair(N,scrypt(k,b))).secret(N,sec,Dummy_Set_5)."
          "contains(B,Dummy_Set_5)"};
  CHECK(has_attack(loop.read()));
  CHECK_FALSE(has_attack(avispa_if(replaced(loop.text(), "iknows(a).", "shared(set_9)."))));
}

TEST_CASE("a set literal in a message shows its elements, and a set variable does not") {
  const auto sender = [](const std::string& stored) {
    return Translation{
        .signature = "state_r: agent * nat * set(text) * set * nat -> fact",
        .types = "l, L: set(text)  set_9, Dummy_Set_5: set",
        .initial = "state_r(a,0,l,set_9,2)",
        .rules = "step send (A,L,Dummy_Set_5,SID) := state_r(A,0,L,Dummy_Set_5,SID) => state_r(A,1," +
                 stored + ",Dummy_Set_5,SID).iknows(Dummy_Set_5).contains(s,Dummy_Set_5).secret(s,sec,us)"}
        .read();
  };
  CHECK(has_attack(sender("L")));
  CHECK(warnings_in(sender("L"), "set-as-message").starts_with("7:6:"));
  CHECK_FALSE(has_attack(sender("Dummy_Set_5")));
}

TEST_CASE("the two cases of an untested deletion are one transition") {
  const Protocol protocol = with_cases({".contains(X,L) =>", " & not(contains(X,L)) =>"}).read();
  REQUIRE(protocol.roles.at(0).transitions.size() == 1);
  const Transition& joined = protocol.roles[0].transitions[0];
  CHECK(joined.label == "step_0");
  CHECK(shown(protocol, joined.deletes) == "contains(X,L)");
  CHECK(joined.guard.present.empty());
  CHECK(joined.guard.absent.empty());
}

TEST_CASE("the cases in which a deleted element equals a tested one or not are one transition") {
  const Protocol protocol =
      with_cases(
          {".contains(X,L) & equal(X,Y) & equal(L,M) =>",
           ".contains(X,L).contains(Y,M).contains(X,L) & not(equal(X,Y)) => .contains(Y,M).contains(X,L)",
           ".contains(X,L).contains(Y,M) & not(equal(L,M)) => .contains(Y,M)"})
          .read();
  REQUIRE(protocol.roles.at(0).transitions.size() == 1);
  const Transition& joined = protocol.roles[0].transitions[0];
  CHECK(shown(protocol, joined.guard.present) == "contains(X,L) contains(Y,M)");
  CHECK(shown(protocol, joined.deletes) == "contains(X,L)");
  CHECK(joined.guard.unequal.empty());
  CHECK(joined.adds.empty());
}

TEST_CASE("rules that are not the cases of one deletion stay apart") {
  const auto count = [](const std::vector<std::string>& cases) {
    return with_cases(cases).read().roles.at(0).transitions.size();
  };
  CHECK(count({".contains(X,L) & equal(X,t) =>", " & not(contains(X,L)) =>"}) == 2);
  CHECK(count({".contains(X,L) =>", ".contains(Y,M) & not(contains(X,L)) => .contains(Y,M)"}) == 2);
  CHECK(count({".contains(X,L) => .contains(X,L)", " & not(contains(X,L)) =>"}) == 2);
  CHECK(count({".contains(X,L) & equal(X,Y) =>", ".contains(X,L) & not(equal(X,Y)) => .contains(X,L)"}) == 2);
  CHECK(count({".contains(X,L) =>", " & not(contains(X,L)) => .iknows(s)"}) == 2);
}

TEST_CASE("a tested element is not put back unless the transition also adds it") {
  const Protocol protocol = with_cases({".contains(X,L).contains(Y,L) => .contains(Y,L)"}).read();
  CHECK(shown(protocol, protocol.roles.at(0).transitions.at(0).deletes) == "contains(X,L)");
  CHECK(protocol.roles[0].transitions[0].adds.empty());
  const Protocol added = with_cases({".contains(X,L).contains(Y,L) => .contains(Y,L).contains(Y,L)"}).read();
  CHECK(shown(added, added.roles.at(0).transitions.at(0).adds) == "contains(Y,L)");
}

TEST_CASE("the intruder gets the elements of a set that it knows at first") {
  const Protocol protocol = avispa_if(replaced(with_cases({"=>"}).text(), ".iknows(t)", ".iknows(l)"));
  CHECK(shown(protocol, protocol.knowledge) == "a l t");
}

TEST_CASE("a secret whose sharers are no set is checked") {
  const Protocol protocol = avispa_if(replaced(leak_beside("text", "t").text(), "sec,us)", "sec,A)"));
  CHECK(mentions(warnings_in(protocol, "type-mismatch"), "not a set"));
  CHECK(has_attack(protocol));
}

TEST_CASE("exp of one message is a public hash in IF too") {
  const Protocol protocol =
      avispa_if(replaced(leak_beside("text", "t").text(), " => ", ".iknows(exp(A)) => "));
  CHECK(mentions(warnings_in(protocol, "argument-count"), "public hash"));
  CHECK(has_attack(protocol));
}

TEST_CASE("IF without attack states has a goal for each event") {
  Translation aimless = leak_beside("text", "t");
  aimless.goal.clear();
  const Protocol protocol = aimless.read();
  CHECK(protocol.goals.at(0).name == "secrecy_of_sec");
  CHECK(mentions(warnings_in(protocol, "no-goals"), "every secret and request is checked"));
  CHECK(has_attack(protocol));
}

}  // namespace sate::testing
