// Errors and warnings: their place, their words and their hints.
#include <algorithm>
#include <random>

#include "sate/lists.hpp"
#include "tests/frontend/anb/story.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

// The errors, or else the warnings.
std::vector<Diagnostic> complaints(const std::string& text) {
  try {
    return anb_model(text).notes.warnings;
  } catch (const InputError& refusal) {
    return refusal.errors();
  }
}

std::string listed(const std::vector<Diagnostic>& found) {
  return joined(found, "\n", [](const Diagnostic& item) {
    return formatted("{}:{} {} [{}] {}", item.place.line, item.place.column, item.message, item.hint,
                     item.code);
  });
}

struct Case {
  std::string text;
  std::string place;
  std::string words;  // of the message, the hint or the code
};

void expect_one_each(const std::vector<Case>& cases) {
  for (const auto& [text, place, words] : cases) {
    const std::vector<Diagnostic> found = complaints(text);
    INFO(text << "wanted " << place << " " << words << "\nfound " << listed(found));
    CHECK((found.size() == 1 && listed(found).starts_with(place + " ") && mentions(listed(found), words)));
  }
}

std::string acting(const std::string& actions) { return Story{actions}.text(); }
std::string wanting(const std::string& goals) { return Story{.goals = goals}.text(); }
std::string knowing(const std::string& knowledge) { return Story{.knowledge = knowledge}.text(); }
std::string edited(std::string_view right, std::string_view wrong) {
  return replaced(Story().text(), right, wrong);
}

}  // namespace

TEST_CASE("a slip of syntax is named where it is") {
  expect_one_each({
      {acting("A -> B: N,\nB -> A: N"), "4:21", "',' has nothing after it"},
      {acting("A -> B: N; B -> A: N"), "4:21", "does not end an action"},
      {acting("A -> B: N M"), "4:22", "expected ',' or the next action"},
      {acting("A -> B: N.M"), "4:21", "joined by commas"},
      {acting("1. A -> B: N"), "4:12", "numbers an action"},
      {acting("A --> B: N"), "4:14", "is not a channel"},
      {acting("A *->> B: N"), "4:14", "is not a channel"},
      {acting("A -> B: {N}_pk(B)"), "4:23", "write {M}K"},
      {acting("A -> B: {|N}pk(B)"), "4:23", "column 20 is still open"},
      {acting("A -> B: {N}\nB -> A: N"), "5:1", "expected a key"},
      {acting("A -> B: N // why\n// because"), "4:22", "with '#'"},
      {acting("(* A -> B *) A -> B: N"), "4:12", "'(*' does not start a comment"},
      {edited("Story", "Short story"), "1:18", "a name is one word"},
      {edited("Goals", "Goal"), "5:1", "is not a heading"},
      {edited("Actions:", "Actions"), "4:8", "a ':' is missing"},
      {edited("Agent", "Agent:"), "2:17", "does not follow a type"},
      {edited("; Number", "\nNumber"), "2:27", "a ';' is missing"},
      {knowing("A: A, B: B"), "3:16", "write a semicolon"},
      {wanting("B authentcates A on N"), "5:14", "did you mean 'authenticates'?"},
      {wanting(""), "5:6", "expected a goal, but the file ends"},
  });
}

TEST_CASE("what only AnBx has is called by that name") {
  expect_one_each({
      {edited("Story", "Story AnB"), "1:18", "not AnBx"},
      {edited("Story", "Story AnBx"), "1:18", "not AnBx"},
      {edited("Function pk", "Function [Agent -> PublicKey] pk"), "2:82", "this is AnBx"},
      {edited("Knowledge:", "Definitions: T: h(N)\nKnowledge:"), "3:1", "this is AnBx"},
      {edited("Knowledge:", "Equations: h(h(N)) = N\nKnowledge:"), "3:1", "this is AnBx"},
      {edited("Format f1,f2", "Certified A"), "3:12", "this is AnBx"},
      {knowing("A: A,B; B: A,B; A,B share sk(A,B)"), "3:28", "this is AnBx"},
      {knowing("A: A,B; B: A,B; Shares: A,B agree sk(A,B);"), "3:28", "this is AnBx"},
      {acting("A -> B, @(A|B|B): N"), "4:18", "this is AnBx"},
  });
}

TEST_CASE("a role that neither opens a part nor passes it on gets a warning") {
  const auto with_keys = [](const std::string& actions) {
    return Story{.actions = actions, .knowledge = "A: A,B,pk,sk(A,B),h; B: A,B,pk,inv(pk(B)),sk(B,A),h"}
        .text();
  };
  expect_one_each({
      {with_keys("A -> B: A, {|N|}sk(A,B)"), "4:23", "B lacks sk(A, B), so B stores this part unread"},
      {with_keys("A -> B: {|N|}sk(A,B)"), "4:20", "B has sk(B, A), which is not sk(A, B)"},
      {with_keys("A -> B: N, h(sk(A,B),N)"), "4:23", "stores this part unchecked"},
      {replaced(with_keys("A -> B: {|N|}sk(A,B)"), "between A", "between B"), "5:12",
       "B never learns N [B has sk(B, A), which is not"},
      {with_keys("A -> B: {N}pk(A)"), "4:20", "B lacks inv(pk(A))"},
      {with_keys("A -> B: N B -> A: {|N|}sk(A,B)"), "4:35", "the order of the arguments counts"},
  });
  for (const char* actions :
       {"A -> B: {|N|}sk(A,B) B -> A: B, {|N|}sk(A,B)", "A -> B: h(N)", "A -> B: {|N|}M B -> A: B A -> B: M",
        "A ->* B: N", "A -> B: {N}pk(B), {|N|}h(M)"})
    CHECK(listed(complaints(with_keys(actions))).empty());
}

TEST_CASE("the sign for 'not equal' is read in a condition") {
  const Protocol protocol = anb_model(knowing("A: A,B; B: A,B where A ≠ B"));
  CHECK(protocol.roles[0].transitions[0].guard.unequal.size() ==
        anb_model(knowing("A: A,B; B: A,B")).roles[0].transitions[0].guard.unequal.size() + 1);
}

TEST_CASE("a model that means nothing is refused with the reason") {
  expect_one_each({
      {acting("A -> B: N A -> B: M"), "4:22", "it is not the turn of A"},
      {acting("A -> C: N"), "4:17", "'C' has no entry"},
      {acting("[A] ->* B: N"), "4:12", "needs a star"},
      {acting("[A] *->* [B]: N"), "4:21", "only one end"},
      {acting("A -> B: N, inv(N,M)"), "4:23", "takes 1 argument"},
      {acting("A -> B: N, SID"), "4:23", "reserved"},
      {knowing("A: A,exp; B: B"), "3:17", "predefined"},
      {knowing("A: A,M; B: B"), "3:17", "must be an Agent"},
      {knowing("A: A,D; B: B"), "3:17", "'Agent D;'"},
      {knowing("A: A,sk(A,B); B: B"), "3:22", "add B to the Knowledge of A"},
      {knowing("A: A; B: B; i: A"), "3:24", "is the intruder"},
      {knowing("A: A; B: B where s!=A"), "3:29", "write A!=s"},
      {edited("Number N", "Number A,N"), "3:12", "both as Agent and as Number"},
      {edited("Format f1", "Format F"), "2:98", "small letter"},
      {wanting("M secret between A"), "5:12", "A never learns M"},
      {wanting("N secret between A,C"), "5:31", "'C' is in no action"},
      {Story{"A -> B: xor(N,sk(A,B))", "sk(A,B) guessable secret between A"}.text(), "5:12", "in an xor"},
  });
}

TEST_CASE("a role that cannot build its message is told which part it lacks") {
  expect_one_each({
      {acting("A -> B: {N}inv(pk(B))"), "4:23", "A cannot build this message: it lacks inv(pk(B))"},
      {acting("A -> B: {N}inv(pk(B))"), "4:23", "another role's private key"},
      {acting("A -> B: N, ok B -> A: ok"), "4:23", "no role knows the constant ok"},
      {acting("A -> B: N, na"), "4:23", "a value that A creates starts with a capital, as in Na"},
      {acting("A -> B: N, mac(N)"), "4:23", "add the function mac"},
      {acting("A -> B: h(N) B -> A: N"), "4:33", "another role creates N"},
      {Story{.actions = "A ->* B: N", .knowledge = "A: A; B: B"}.text(), "4:18", "it lacks B"},
  });
}

TEST_CASE("what is legal but probably not meant gets a warning") {
  expect_one_each({
      {edited("PublicKey", "SymmetricKey"), "2:47", "did you mean 'Symmetric_key'?"},
      {edited("PublicKey", "Constant"), "2:47", "starts with a small letter"},
      {edited("PublicKey P", "PublicKey N"), "2:57", "two-types"},
      {acting("A -> B: N, Nonce"), "4:23", "matches any message"},
      {knowing("A: A; B: B; A: B"), "3:24", "second-entry"},
      {Story{.actions = "A -> B: xOR(N,M)", .knowledge = "A: A,xOR; B: B"}.text(), "4:20",
       "none of the laws of xor"},
      {wanting("A -> B: N"), "5:14", "asks for nothing"},
      {Story{.goals = "B authenticates A on N", .knowledge = "A: A,B; B: B"}.text(), "5:28",
       "B does not know who A is"},
  });
  CHECK(complaints(edited("PublicKey", "Ticket") + "Abstraction: N -> h(A)").empty());
}

TEST_CASE("one run reports the errors of every section") {
  const Story story{"A -> B: {N\nB -> A N\nA -> B: N", "N secret A", "A: A,(;\nB: B",
                    "Agent A,B,[;\nNumber N"};
  const std::vector<Diagnostic> found = complaints(story.text());
  INFO(listed(found));
  CHECK(mapped(found, [](const Diagnostic& error) { return error.place.line; }) ==
        std::vector<std::uint32_t>{2, 4, 6, 7, 9});
}

TEST_CASE("an AnB file over a limit is refused") {
  std::string sums;
  for (int number = 0; number < 70; ++number) sums += formatted(",xor(U{0},V{0})", number);
  for (const std::string& actions :
       {"A -> B: " + repeated("h(", 2000), "A -> B: " + repeated("{N}", 2000) + "N",
        "A -> B: N" + repeated(",N", 2000), repeated("A -> A: N ", 1001), "A -> B: N" + sums})
    CHECK(mentions(listed(complaints(acting(actions))), "the limit is"));
}

TEST_CASE("a damaged AnB file is read, or refused with a place in it") {
  const std::string model = file_text("protocols/anb/password-fixed.AnB");
  std::mt19937 random(1);
  for (int round = 0; round < 300; ++round) {
    std::string text = model;
    for (int edit = 0; edit < 2; ++edit)
      text.replace(random() % text.size(), random() % 6, model.substr(random() % model.size(), random() % 6));
    INFO(text);
    for (const Diagnostic& item : complaints(text))
      CHECK((item.place.line >= 1 && item.place.line <= std::ranges::count(text, '\n') + 1));
  }
}

}  // namespace sate::testing
