#include <algorithm>

#include "tests/frontend/hlpsl/models.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

void check_warning(const Sketch& sketch, const std::string& code, const std::string& place,
                   const std::string& words) {
  const std::string warnings = warnings_in(hlpsl(sketch.text()), code);
  INFO("wanted " << code << " " << place << " " << words << "\nfound " << warnings);
  CHECK(std::ranges::count(warnings, '\n') == 1);
  CHECK(warnings.starts_with(place + ":"));
  CHECK(mentions(warnings, words));
}

bool warns(const Sketch& sketch, const std::string& code) {
  return !warnings_in(hlpsl(sketch.text()), code).empty();
}

}  // namespace

TEST_CASE("the old value beside its new() is a slip, unless the new one is sent too") {
  const auto with = [](const char* actions) { return Sketch{.actions = actions, .init = " /\\ N := t"}; };
  check_warning(with("N' := new() /\\ Snd(N)"), "old-value-sent", "6:20", "write N'");
  check_warning(with("N' := new() /\\ M' := H(N) /\\ Snd(M')"), "old-value-sent", "6:24", "write N'");
  CHECK_FALSE(warns(with("N' := new() /\\ Snd({N'}_N)"), "old-value-sent"));
  CHECK_FALSE(warns({.actions = "N' := new() /\\ Snd(N)"}, "old-value-sent"));  // it is read before it is set
}

TEST_CASE("an event is raised by its first agent") {
  check_warning({.actions = "request(B, A, auth, K)"}, "event-by-other-agent", "6:9",
                "write request(A, B, ...)");
  CHECK_FALSE(warns({.actions = "witness(A, B, auth, K)"}, "event-by-other-agent"));
  CHECK_FALSE(warns({.actions = "witness(B, B, auth, K)"}, "event-by-other-agent"));
}

TEST_CASE("a channel that goes both ways is reported where it goes the wrong way") {
  check_warning({.conditions = "Snd(A)"}, "channel-both-ways", "5:1", "write Rcv");
  check_warning({.actions = "Rcv(A)"}, "channel-both-ways", "6:1", "write Snd");
  CHECK_FALSE(warns({}, "channel-both-ways"));
}

TEST_CASE("a constant that is assigned but not declared is the cause of the type mismatch") {
  const Sketch sketch{.actions = "N' := hello", .more = "2. State = 1 /\\ Rcv(N) =|> State' := 2"};
  check_warning(sketch, "undeclared-constant", "6:7", "declare hello: text");
  const std::vector<Diagnostic> warnings = hlpsl(sketch.text()).notes.warnings;
  CHECK(std::ranges::find(warnings, "type-mismatch", &Diagnostic::code)->cause == Place{6, 7, 5});
}

TEST_CASE("the shipped models have no static warnings") {
  for (const std::string& path : shipped_models()) {
    INFO(path);
    CHECK(hlpsl(file_text(path)).notes.warnings.empty());
  }
}

TEST_CASE("goals and events that do not meet are reported") {
  check_warning({}, "goal-without-events", "14:17", "cannot fail");
  check_warning({.actions = "secret(t, auth, {A})"}, "event-without-goal", "6:1", "add 'secrecy_of auth'");
  check_warning({.actions = "request(A, B, auth, t)", .goals = "weak_authentication_on auth"},
                "wrong-request", "6:1", "write wrequest");
  check_warning({.actions = "wrequest(A, B, auth, t)", .goals = "authentication_on auth"}, "wrong-request",
                "6:1", "write request");
  check_warning({.actions = "request(A, B, auth, t)", .goals = "authentication_on auth"},
                "request-without-witness", "14:24", "witness(");
  check_warning({.actions = "witness(A, B, N, auth)"}, "event-without-goal", "6:15", "'N' is not a label");
  check_warning({.actions = "witness(A, B, t)"}, "argument-count", "6:1", "takes 4 arguments");
  check_warning({.conditions = "witness(A, B, auth, t)"}, "event-as-condition", "5:1", "after =|>");
}

TEST_CASE("without goals, every secret and request is one") {
  const Protocol protocol =
      hlpsl(Sketch{.actions = "secret(t, s, {A}) /\\ wrequest(A, B, auth, t)", .goals = ""}.text());
  REQUIRE(protocol.goals.size() == 2);
  CHECK(protocol.goals[1].name == "weak_authentication_on_auth");
  CHECK_FALSE(warnings_in(protocol, "no-goals").empty());
}

TEST_CASE("a variable that no path has set is reported where it is read") {
  check_warning({.actions = "N' := new() /\\ Snd(N)"}, "read-before-set", "6:20", "write N' for the value");
  check_warning({.conditions = "Rcv(N)"}, "read-before-set", "5:5", "write N' to receive");
  check_warning({.conditions = "in(t, L)", .locals = ", L: text set"}, "read-before-set", "5:7",
                "init L := {}");
  const std::string later = "2. State = 1 /\\ Rcv(N') =|> State' := ";
  CHECK(warns({.actions = "Snd(N)", .more = later + "2"}, "read-before-set"));
  CHECK_FALSE(warns({.actions = "Snd(N)", .more = later + "0"}, "read-before-set"));
  CHECK_FALSE(warns({.actions = "Snd(N)", .init = " /\\ N := t"}, "read-before-set"));
}

TEST_CASE("a primed variable that gets no value is reported") {
  check_warning({.actions = "Snd(A.N')"}, "unassigned-prime", "6:7", "N' := new()");
  check_warning({.conditions = "N' /= t"}, "unassigned-prime", "5:1", "write N");
}

TEST_CASE("a value of the wrong type is reported if it blocks a transition") {
  const std::string next = "2. State = 1 /\\ Rcv(start) =|> State' := 2";
  check_warning({.actions = "N' := H(A)", .more = next}, "type-mismatch", "6:1",
                "transition 2 cannot follow");
  check_warning({.actions = "N' := xor(t, H(A))", .more = next}, "type-mismatch", "6:1",
                "declare N as message");
  check_warning({.composition = "r(a, b, h(a), p, h, S, R)"}, "type-mismatch", "12:9", "cannot run");
  CHECK_FALSE(warns({.actions = "N' := H(A)"}, "type-mismatch"));
  CHECK_FALSE(
      warns({.conditions = "Rcv(M')", .actions = "N' := xor(M', H(A))", .more = next}, "type-mismatch"));
  CHECK_FALSE(warns({.actions = "X' := H(A)", .locals = ", X: hash(agent)", .more = next}, "type-mismatch"));
}

TEST_CASE("what AVISPA accepts with a surprising meaning is reported") {
  check_warning({.actions = "Snd(A, B)"}, "argument-count", "6:8", "the rest is ignored");
  check_warning({.actions = "Snd({A, B})"}, "set-as-message", "6:5", "concatenate with dots");
  check_warning({.actions = "secret({t, u}, s, {A})"}, "set-as-message", "6:8",
                "one secret(...) for each value");
  check_warning({.actions = "secret(t, s, A)"}, "type-mismatch", "6:14", "{A,B}");
  check_warning({.actions = "Snd(A.Rcv)"}, "type-mismatch", "6:7", "the channel 'Rcv'");
  check_warning({.conditions = "in(t, K)"}, "type-mismatch", "5:7", "nothing is in it");
  check_warning({.composition = "r(a, b, k, p, h, S', R)"}, "unassigned-prime", "12:18", "write S");
  check_warning({.actions = "snd(A)"}, "unknown-predicate", "6:1", "did you mean 'Snd'?");
  check_warning({.actions = "Snd(n)"}, "undeclared-constant", "6:5", "did you mean 'N'?");
  check_warning({.actions = "M' := A /\\ M' := B"}, "assigned-twice", "6:12", "keeps that value");
  check_warning({.composition = "r(i, b, k, p, h, S, R)"}, "idle-role", "1:6", "never runs");
  CHECK(warnings_in(hlpsl(Sketch().text() + "the end"), "ignored-text").starts_with("16:1:"));
}

}  // namespace sate::testing
