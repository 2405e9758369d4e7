// The hints for what people bring along from papers, chats and other languages.
#include "frontend/language.hpp"
#include "sate/budget.hpp"
#include "sate/format.hpp"
#include "sate/protocol.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

struct Habit {
  const char* right;  // a text of the model, of which the first occurrence is replaced
  const char* wrong;
  const char* words;  // of the first error's message or hint
  std::size_t errors = 1;
};

std::vector<Diagnostic> errors_with(const std::string& path, const Habit& habit) {
  const std::string text = file_text(path);
  REQUIRE(mentions(text, habit.right));
  try {
    Budget budget;
    const Source source(path, replaced(text, habit.right, habit.wrong));
    std::get<Reader<Protocol>>(language_of(source).reader)(source, {}, budget);
  } catch (const InputError& refusal) {
    return refusal.errors();
  }
  return {};
}

void check_habits(const std::string& path, std::vector<Habit> habits) {
  habits.push_back({"", "```\n", "Markdown"});
  habits.push_back({"", "<<<<<<< HEAD\n=======\n>>>>>>> topic\n", "merge conflict"});
  for (const Habit& habit : habits) {
    const std::vector<Diagnostic> errors = errors_with(path, habit);
    const std::string all =
        joined(errors, "\n", [](const Diagnostic& one) { return one.message + " [" + one.hint + "]"; });
    INFO(habit.wrong << "\n" << all);
    CHECK(errors.size() == habit.errors);
    CHECK(mentions(all.substr(0, all.find('\n')), habit.words));
  }
}

}  // namespace

TEST_CASE("HLPSL has a hint for each habit") {
  check_habits(
      "protocols/nspk.hlpsl",
      {{"Rcv({Nb}_Kb)", "Rcv({Nb}_{Kb})", "drop the braces round the key"},
       {"Rcv({Nb}_Kb)", "Rcv({Nb}_K_{b})", "a name has no braces"},
       {"Rcv({Nb}_Kb)", "Rcv(\\{Nb\\}_Kb)", "LaTeX"},
       {"Rcv({Nb}_Kb)", "Rcv({Nb XOR A}_Kb)", "write xor(A,B)"},
       {"Rcv({Nb}_Kb)", "Rcv({Nb \\oplus A}_Kb)", "write xor(A,B)"},
       {"Rcv({Nb}_Kb)", "Rcv({XOR(Nb,A)}_Kb)", "is written xor"},
       {"Rcv({Nb}_Kb)", "Rcv(<Nb,A>)", "concatenate with a dot"},
       {"Rcv({Nb}_Kb)", "Rcv({Nb.init}_Kb)", "'init' is a reserved word"},
       {"Rcv({Nb}_Kb)", "Rcv({Nb Nb}_Kb)", "found 'Nb' []"},
       {"Rcv({Nb}_Kb)", "Rcv({Nb}_Kb", "is still open"},
       {"/\\ Rcv({Nb}_Kb)", "/\\\\ Rcv({Nb}_Kb)", "a backslash too many"},
       {"  const ", "  const accept: text, ", "'accept' is a reserved word"},
       {"  transition\n", "  transition:\n", "no colon follows"},
       {"end role\n", "  secrecy_of na\nend role\n", "between 'goal' and 'end goal'"},
       {"end role\n", "end role\nconst c: text\n", "'const' is a section of a role"},
       {"end role\n\ngoal", "  /\\ intruder_knowledge = {a}\nend role\n\ngoal", "a section of its own"},
       {"", "protocol NSPK\n", "delete the text before the first role"},
       {"", "Here is the model:\n```hlpsl\n", "Markdown"}});
}

TEST_CASE("AnB has a hint for each habit") {
  check_habits("protocols/anb/nspk.AnB",
               {{"{NB}pk(B)", "{NB}_{pk(B)}", "write {M}K"},
                {"{NB}pk(B)", "{NB XOR NA}pk(B)", "write xor(A,B)"},
                {"{NB}pk(B)", "\\{NB\\}pk(B)", "LaTeX"},
                {"{NB}pk(B)", "{NB, secret}pk(B)", "'secret' is a reserved word"},
                {"{NB}pk(B)", "{NB-1}pk(B)", "no arithmetic"},
                {"{NB}pk(B)", "{NB}pk(B), NB + NA", "no arithmetic"},
                {"{NB}pk(B)", "{NB * NA}pk(B)", "no arithmetic"},
                {"{NB}pk(B)", "{NB || NA}pk(B)", "joined by commas"},
                {"{NB}pk(B)", "{|NB | NA|}pk(B)", "joined by commas"},
                {"{NB}pk(B)", "{NB ‖ NA}pk(B)", "joined by commas"},
                {"{NB}pk(B)", "{NA^NB}pk(B)", "exp(g,X)"},
                {"{NB}pk(B)", "{NB}pk(A)^-1", "inv(K)"},
                {"{NB}pk(B)", "{<NB, NA>}pk(B)", "a tuple is written"},
                {"{NB}pk(B)", "{NB and NA}pk(B)", "write a comma"},
                {"{NB}pk(B)", "{NB AND NA}pk(B)", "write a comma"},
                {"{NB}pk(B)", "{NB; NA}pk(B)", "joined by commas"},
                {"{NB}pk(B)", "{NB NA}pk(B)", "joined by commas"},
                {"Actions:", "where A <> B\nActions:", "A != B"},
                {"{NB}pk(B)", "{Né}pk(B)", "ASCII"},
                {"Agent A", "Agent C and A", "write a comma"},
                {"between A", "between B and A", "write a comma"},
                {"between A", "between B, A, and A", "write a comma"},
                {"Actions:", "Types: Number N\nActions:", "the sections come once each"}});
}

TEST_CASE("SPDL has a hint for each habit") {
  check_habits("protocols/spdl/nspk.spdl", {{"}pk(R)", "}_{pk(R)}", "without braces"},
                                            {"}pk(R)", " xor I}pk(R)", "no infix operators"},
                                            {"}pk(R)", " || I}pk(R)", "joined by commas"},
                                            {"}pk(R)", " and I}pk(R)", "joined by commas"},
                                            {"}pk(R)", "+1}pk(R)", "no arithmetic"},
                                            {"}pk(R)", ", Ni-1}pk(R)", "no arithmetic"},
                                            {"}pk(R)", ", Né}pk(R)", "ASCII"},
                                            {"}pk(R)", ", secret}pk(R)", "'secret' is a reserved word"}});
}

}  // namespace sate::testing
