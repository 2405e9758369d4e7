#include <algorithm>
#include <random>

#include "sate/format.hpp"
#include "tests/frontend/hlpsl/models.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

// The text has one error, at `place`, whose message or hint says `words`.
void check_one_error(const std::string& text, const std::string& place, const std::string& words) {
  const std::string errors = errors_in(text);
  INFO("wanted " << place << " " << words << "\nfound " << errors);
  CHECK(std::ranges::count(errors, '\n') == 1);
  CHECK(errors.starts_with(place + ":"));
  CHECK(mentions(errors, words));
}

void check_action(const std::string& actions, const std::string& place, const std::string& words) {
  check_one_error(Sketch{.actions = actions}.text(), place, words);
}

void check_condition(const std::string& conditions, const std::string& place, const std::string& words) {
  check_one_error(Sketch{.conditions = conditions}.text(), place, words);
}

void check_edit(const std::string& right, const std::string& wrong, const std::string& place,
                const std::string& words) {
  check_one_error(replaced(Sketch().text(), right, wrong), place, words);
}

}  // namespace

TEST_CASE("a wrong or missing connective is named, with the right one") {
  check_action("Snd(A) / Snd(B)", "6:8", "write /\\");
  check_action("Snd(A) & Snd(B)", "6:8", "write /\\");
  check_action("Snd(A), Snd(B)", "6:7", "write /\\");
  check_action("Snd(A) Snd(B)", "6:7", "a /\\ is missing");
  check_action("Snd(A) /\\", "6:8", "nothing after it");
  check_condition("A = a \\/ A = b", "5:7", "one transition for each case");
  check_condition("A != B", "5:3", "write /=");
  check_condition("A == B", "5:3", "write =");
  check_edit("=|>", "=>", "5:12", "write =|>");
}

TEST_CASE("a wrong assignment is named, with the right one") {
  check_action("N' = t", "6:1", "write N' := t");
  check_action("N := t", "6:1", "write N' :=");
  check_action("N' new()", "6:3", "':=' is missing");
  check_action("N' := new", "6:7", "write new()");
  check_action("Snd(new())", "6:5", "N' := new()");
  check_action("n' := t", "6:1", "did you mean 'N'?");
  check_condition("N' := t", "5:1", "move the assignment after =|>");
  check_edit("init State :=", "init State =", "3:6", "write State := 0");
}

TEST_CASE("the notation of papers is translated") {
  check_action("Snd(A || B)", "6:7", "concatenate with a dot");
  check_action("Snd(A xor B)", "6:7", "xor(A,B)");
  check_action("Snd(t^N)", "6:6", "exp(Base,Exponent)");
  check_action("Snd({A,B}_K)", "6:5", "{A.B}_K");
  check_action("Snd({A}K)", "6:8", "underscore");
  check_action("Snd(A) // first", "6:8", "a comment starts with %");
}

TEST_CASE("an open bracket is shown where it opened") {
  check_action("Snd(H(A) /\\ N' := t", "6:10", "'(' at line 6, column 4 is still open");
  check_action("Snd({A.B}_K", "6:11", "at the end of this line");
}

TEST_CASE("a misspelt name gets the near one, once") {
  check_action("SND(A) /\\ SND(B)", "6:1", "did you mean 'Snd'?");
  check_action("Snd(Stat)", "6:5", "did you mean 'State'?");
  check_action("Witness(A, B, auth, t)", "6:1", "did you mean 'witness'?");
  check_action("Snd({t}_kk)", "6:9", "the key 'kk' is not declared");
  check_edit("r(a,", "R(a,", "12:1", "did you mean 'r'?");
  check_edit("N: text", "N: txet", "2:22", "did you mean 'text'?");
  check_edit("N: text", "N: nonce", "2:22", "write 'text'");
  check_edit("channel(dy)) played", "Channel(dy)) played", "1:78", "did you mean 'channel'?");
  check_edit("transition", "transitions", "4:1", "did you mean 'transition'?");
  check_edit("secrecy_of", "secrecy_on", "14:6", "did you mean 'secrecy_of'?");
}

TEST_CASE("declarations are checked") {
  check_edit("N: text", "n: text", "2:19", "write 'N'");
  check_edit("t, u:", "t, U:", "10:70", "write 'u'");
  check_edit("N: text,", "N: text", "2:26", "',' is missing");
  check_edit("N: text", "N text", "2:20", "':' is missing");
  check_edit("N: text", "K: text", "2:19", "already declared in this role, at line 1");
  check_edit("t, u:", "t, a:", "10:70", "already declared as agent");
  check_edit("played_by A", "played_by K", "1:101", "not a parameter of type agent");
  check_edit(" played_by A", "", "1:6", "write 'played_by A'");
}

TEST_CASE("arguments are counted and typed") {
  check_edit("k, p, h, S", "k, h, S", "12:1", "takes 7 arguments, not 6");
  check_edit("b, k, p", "b, t, p", "12:9",
             "'t' has type text, but the parameter K of r has type symmetric_key");
  check_action("secret(t, s)", "6:1", "secret(Value, label, {A,B})");
  check_action("Snd(inv(P, K))", "6:5", "'inv' takes 1 argument, not 2");
  check_action("M' := cons(t, N)", "6:15", "'N' is not a set");
  check_action("K(A)", "6:1", "used as a channel");
}

TEST_CASE("a missing part of the frame is named") {
  check_edit("end role", "", "6:7", "'end role' is missing");
  check_edit("end role", "end", "8:1", "write 'end role'");
  check_edit("A def=", "A", "1:102", "'def=' is missing");
  check_edit(" end goal", "", "14:18", "'end goal' is missing");
  check_edit("\nenvironment()", "", "14:27", "end the file with environment()");
  check_edit("transition 1.", "1.", "4:1", "write 'transition'");
  check_edit("1. State", "State", "4:12", "no label");
  check_one_error("", "1", "no roles");
}

TEST_CASE("what is not supported is refused by name") {
  check_edit("S, R: channel(dy)", "S, R: channel(ota)", "9:45", "ota channels");
  check_edit("secrecy_of s", "[] (<-> seen(A) => ~iknows(M))", "14:6", "LTL goals");
  check_condition("State <= 1", "5:1", "<=");
  check_condition("not(Rcv(t))", "5:5", "negated reception");
}

TEST_CASE("one run reports mistakes of syntax, names and calls in the order of the file") {
  const Sketch sketch{.conditions = "Rcv(N') / A = B",
                      .actions = "Snd(Nb)",
                      .more = "2. State = 1 /\\ Rcv({A.) =|> State' := 2",
                      .composition = "r(a, b)"};
  const std::string errors = errors_in(sketch.text());
  std::size_t from = 0;
  for (const char* place : {"5:9:", "\n6:5:", "\n7:24:", "\n12:1:"}) {
    from = errors.find(place, from);
    REQUIRE(from != std::string::npos);
  }
  CHECK(std::ranges::count(errors, '\n') == 4);
}

TEST_CASE("deep, recursive and exploding models are refused") {
  check_action("Snd(" + repeated("(", 1'000'000), "6", "levels of nesting");
  check_action("Snd(" + repeated("{A}_", 100'000) + "K)", "6", "levels of nesting");
  check_action("Snd(A" + repeated(".A", 100'000) + ")", "6", "levels of nesting");
  check_edit("N: text", "N: text" + repeated(" set", 100'000), "2", "levels of nesting");
  check_one_error(Sketch{.composition = repeated("(", 1'000'000)}.text(), "12", "levels of nesting");
  check_one_error(Sketch{.composition = "environment()"}.text(), "12:1", "calls itself");

  Sketch doubling{.actions = "X0' := t", .locals = ", X0: message"};
  Sketch forking{.composition = "c40()", .roles = "role c0() def= composition end role"};
  for (int level = 1; level <= 40; ++level) {
    doubling.locals += formatted(", X{}: message", level);
    doubling.actions += formatted(" /\\ X{0}' := X{1}'.X{1}'", level, level - 1);
    forking.roles += formatted(" role c{0}() def= composition c{1}() /\\ c{1}() end role", level, level - 1);
  }
  check_one_error(doubling.text(), "4", "symbols in one message");
  check_one_error(forking.text(), "8", "calls of roles");

  Options many;
  many.sessions = 4'000'000'000U;
  CHECK_THROWS_WITH(hlpsl(file_text("protocols/nspk.hlpsl"), many),
                    "too many role instances: the limit is 10000");
}

TEST_CASE("a damaged model is read, or refused at a place in the file") {
  std::mt19937 random(1);
  const std::string model = file_text("protocols/kerberos-fixed.hlpsl");
  const std::string translated = as_if(hlpsl(model));
  int refused = 0;
  for (int round = 0; round < 400; ++round) {
    const bool is_if = round % 2 == 1;
    std::string text = is_if ? translated : model;
    for (int edit = 0; edit < 3; ++edit)
      text.replace(random() % text.size(), random() % 8, text.substr(random() % text.size(), random() % 8));
    const std::string errors = is_if ? errors_in_if(text) : errors_in(text);
    refused += errors.empty() ? 0 : 1;
    REQUIRE_FALSE(errors.starts_with("0:"));
  }
  CHECK(refused > 200);
}

}  // namespace sate::testing
