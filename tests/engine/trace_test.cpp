// How runs and messages are put into words.
#include "engine/trace/notation.hpp"
#include "engine/trace/protocol_trace.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/handshake.hpp"
#include "tests/support/terms.hpp"

namespace sate {
namespace {

using Lines = std::vector<std::string>;

TEST_CASE("Lowe's attack is told in Alice-and-Bob notation") {
  Protocol protocol = protocol_of(needham_schroeder);
  const Trace trace = attack_trace(protocol, minimal_attack(protocol, 1), {}, Budget());
  CHECK(arrows_of(trace) == Lines{"a -> i : {Na, a}ki", "i(a) -> b : {Na, a}kb", "b -> i(a) : {Na, Nb}ka",
                                  "i -> a : {Na, Nb}ka", "a -> i : {Nb}ki", "i(a) -> b : {Nb}kb"});
  CHECK(trace.steps[0].action == "alice.1");
  CHECK(trace.steps[0].arrows[0].native == "{Na.a}_ki");
  CHECK(trace.steps[0].events == Lines{"witness(a,i,na,Na)"});
  CHECK(trace.steps[1].events == Lines{"secret(Nb,nb,{a,b})"});
  CHECK(trace.steps.back().is_goal);
  CHECK(trace.steps.back().events == Lines{"b accepts Na as coming from a, but a has not offered it to b"});
}

TEST_CASE("An explained attack says what the intruder learns and how it builds each message") {
  Protocol protocol = protocol_of(needham_schroeder);
  const Trace trace = attack_trace(protocol, minimal_attack(protocol), {.explain = true}, Budget());
  CHECK(trace.steps[0].learnt == Lines{"Na"});
  CHECK(trace.steps[1].arrows[0].built ==
        Lines{"(Na, a): decrypt {Na, a}ki with inv(ki)", "{Na, a}kb: encrypt (Na, a) with kb"});
  CHECK(trace.steps[1].learnt == Lines{"{Na, Nb}ka"});
  CHECK(trace.steps.back().events ==
        Lines{"the intruder knows Nb, which only a and b may know", "Nb: decrypt {Nb}ki with inv(ki)"});
}

TEST_CASE("In an honest run the agents talk to each other") {
  std::string text = needham_schroeder;
  text.replace(text.find("witness(A,B,na"), 14, "witness(B,A,na");  // so the honest run ends in an attack
  text.erase(text.find("/\\ session(a,i"), 21);
  Protocol protocol = protocol_of(text);
  Run run = minimal_attack(protocol, 1);
  run.violation.reset();
  CHECK(arrows_of(honest_trace(protocol, run, {}, Budget())) ==
        Lines{"a -> b : {Na, a}kb", "b -> a : {Na, Nb}ka", "a -> b : {Nb}kb"});
}

TEST_CASE("A trace has the leaks that the attack needs, and none of them as a message") {
  std::string text = needham_schroeder;
  text.erase(text.find("/\\ session(a,i"), 21);  // so there is no attack without a leak
  Protocol protocol = protocol_of(text);
  Terms& terms = protocol.terms;
  Transition& last = protocol.roles[0].transitions[1];
  const auto slot = [&](const char* name) {
    return terms.arg(last.after, position_of(protocol.roles[0].slots, name));
  };
  const Leak key_of_b{terms.make(sym::inv, {slot("Kb")}), slot("B"), Compromise::after};
  const Leak nonce{slot("Na"), no_term, Compromise::ephemeral};
  const Leak own_key{terms.make(sym::inv, {slot("Ka")}), no_term, Compromise::actor};
  const bool is_own_key_first = GENERATE(false, true);  // either key gives Nb away, and the nonce does not
  last.leaks =
      is_own_key_first ? std::vector{nonce, own_key, key_of_b} : std::vector{key_of_b, nonce, own_key};
  for (const Leak& leak : last.leaks) last.sends.push_back(leak.value);

  Run run = minimal_attack(protocol);
  const Trace trace = attack_trace(protocol, run, {.explain = true}, Budget());
  CHECK(arrows_of(trace) == Lines{"a -> i(b) : {Na, a}kb", "i(a) -> b : {Na, a}kb", "b -> i(a) : {Na, Nb}ka",
                                  "i(b) -> a : {Na, Nb}ka", "a -> i(b) : {Nb}kb",
                                  is_own_key_first ? "a -> i : inv(ka)" : "b -> i : inv(kb)"});
  const Step& leaking = trace.steps.at(2);
  CHECK(mapped(leaking.arrows, &Arrow::leak) == Lines{"", "", is_own_key_first ? "actor" : "after"});
  CHECK(contains(leaking.learnt, "inv(ka)") == is_own_key_first);
  CHECK(contains(leaking.learnt, "inv(kb)") != is_own_key_first);

  run.violation.reset();
  CHECK(arrows_of(honest_trace(protocol, run, {}, Budget())) ==
        Lines{"a -> b : {Na, a}kb", "b -> a : {Na, Nb}ka", "a -> b : {Nb}kb"});
}

TEST_CASE("Made-up values are numbered only when their names clash") {
  Terms terms;
  const std::vector<TermId> values{
      terms.constant("Na#7", type::text, Origin::fresh), terms.constant("Na#2", type::text, Origin::fresh),
      terms.constant("Nb#3", type::text, Origin::fresh), terms.constant("Nb#4", type::text, Origin::intruder),
      terms.constant("Na_1#5", type::text, Origin::fresh)};
  Notation notation(terms);
  for (const TermId value : values) notation.introduce(value);
  CHECK(joined(values, " ", [&](TermId value) { return notation.message(value).text; }) ==
        "Na__1 Na_2 Nb Nb_i Na_1");
}

TEST_CASE("Both notations keep the structure of a message") {
  Terms terms;
  const Notation notation(terms);
  const TermId message =
      term_of(terms, "scrypt(pair(k,X),pair(pair(a,b),xor(x,apply(h,pair(y,z)),exp(g,Y))))");
  CHECK(notation.message(message).text == "{(a, b), xor(x, h(y, z), exp(g, Y))}(k, X)");
  CHECK(notation.native(message).text == "{(a.b).xor(x,xor(h(y.z),exp(g,Y)))}_(k.X)");
  CHECK(notation.message(terms.variable("Nb'#12")).text == "Nb'");
}

}  // namespace
}  // namespace sate
