// What a role checks, what it sends, and what the intruder starts with.
#include "sate/lists.hpp"
#include "tests/frontend/anb/story.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

// An opaque part is shown as '?', since its number means nothing.
std::string written(const Protocol& protocol, const std::vector<TermId>& terms) {
  const auto leaf = [&](TermId atom) {
    const std::string name(protocol.terms.name(atom));
    return name.find('#') == std::string::npos ? name : "?";
  };
  const TermPrinter printer{protocol.terms, TermPrinter::Style::anb, leaf,
                            &protocol.notes.spelling.functions};
  return joined(terms, "; ", [&](TermId term) { return printer.write(term).text; });
}

// The last step of the second role: "received where checks => sent".
std::string last_step(const Story& story) {
  const Protocol protocol = anb_model(story.text());
  const Transition& step = protocol.roles[1].transitions.back();
  std::string text = written(protocol, {step.guard.known.back()});
  for (const auto [left, right] : step.guard.equal)
    text += formatted(" where {} = {}", written(protocol, {left}), written(protocol, {right}));
  return step.sends.empty() ? text : text + " => " + written(protocol, step.sends);
}

std::string last_step(const std::string& actions, const std::string& knowledge_of_b = "B") {
  return last_step({actions, "B secret between B", "A: A,B,pk,sk,h,g,inv(pk(A)); B: " + knowledge_of_b});
}

}  // namespace

TEST_CASE("a role opens what it has the key for, and recomputes what it has the parts of") {
  CHECK(last_step("A->B: {|N|}M, h(N), M", "B,h") == "{|N|}M, h(N), M");
  CHECK(last_step("A->B: {|N|}M, h(N), M") == "{|N|}M, ?, M");
  CHECK(last_step("A->B: {N}pk(B), {M}pk(A)", "B,inv(pk(B))") == "{N}pk(B), ?");
  CHECK(last_step("A->B: {N}inv(pk(A)), A", "B,pk") == "{N}inv(pk(A)), A");
  CHECK(last_step("A->B: {N}inv(pk(A)), pk(A)") == "{N}inv(?), ?");
  CHECK(last_step("A->B: f1(N, h(M))") == "f1(N, ?)");
  CHECK(last_step("A->B: inv(P), {N}P") == "inv(P), {N}P");
}

TEST_CASE("a stored part is checked when a later message allows it") {
  CHECK(last_step("A->B: h(N) B->A: B A->B: N", "B,h") == "N where ? = h(N)");
  CHECK(last_step("A->B: h(N) B->A: B A->B: N") == "N");
  CHECK(last_step("A->B: {|M|}N B->A: B A->B: N B->A: M") == "N where ? = {|M|}N => M");
  CHECK(last_step("A->B: sk(A,B)", "A,B,h,h(sk(A,B))") == "? where h(sk(A, B)) = h(?)");
  CHECK(last_step("A->B: pk(B)", "B,inv(pk(B))") == "pk(B)");
}

TEST_CASE("a ciphertext for another is opaque, unless the role made it") {
  CHECK(last_step("A->B: N, {N}pk(A) B->A: {N}pk(A)", "A,B,pk") == "N, ? => ?");
  CHECK(last_step("B->A: {N}pk(A) A->B: {N}pk(A)", "A,B,pk") == "{N}pk(A)");
}

TEST_CASE("a role reasons with commuting exponents and with sums") {
  CHECK(last_step("A->B: exp(g,X) B->A: exp(exp(g,Y),X)") == "? => exp(?, Y)");
  CHECK(last_step("A->B: exp(N,X), X") == "?, X");
  CHECK(last_step("A->B: xor(N,M), M B->A: N") == "xor(N, M), M => N");
  CHECK(last_step("A->B: xor(N,M), xor(M,X) B->A: xor(X,N)") == "?, ? => xor(?, ?)");
  CHECK(last_step("A->B: xor(N,xor(X,Y)), xor(X,M), xor(M,Y) B->A: N") == "xor(N, ?, ?), ?, ? => N");
  CHECK(last_step("A->B: xor(xor(N,e),xor(M,M))") == "N");
}

TEST_CASE("channels become signatures and encryption") {
  CHECK(last_step("A *->* B: N", "A,B") == "(A *->* B: N)");
  CHECK(last_step("A *-> B: A, N") == "(A *->: A, N)");
  CHECK(last_step("A *-> B: N B->A: N A->B: A") == "A where ? = authChCr(A)");
  CHECK(last_step("[A] *-> B: N B ->* [A]: M", "A,B") == "?, {N}inv(?) => {M}?");
}

TEST_CASE("the intruder is given each key once, and nothing that it can build") {
  const Protocol protocol = anb_model(
      Story{.knowledge = "A: A,B,s,pk,pk(B),inv(pk(A)),sk(A,B); B: B,C,(h,sk(B,C)),inv(pk(B)); s: s,g"}
          .text());
  CHECK(written(protocol, protocol.knowledge) == "s; pk; h; f1; f2; inv(pk(i))");
  CHECK(written(protocol, protocol.schemas) == "sk(i, B)");
  CHECK(protocol.roles.size() == 2);
  CHECK(protocol.instances.size() == 4);
}

TEST_CASE("a role sends a power with nothing hidden beside it") {
  CHECK(last_step("A->B: A B->A: exp(g,Y), Y", "B,g") == "A => exp(g, Y), Y");
  CHECK(last_step("A->B: A B->A: exp(N,Y), h(Y)", "B,h") == "A => exp(N, Y), h(Y)");
  CHECK(last_step("A->B: X B->A: exp(N,X)") == "X => exp(N, X)");
}

TEST_CASE("a goal is named by its text, and counts once") {
  const Protocol protocol =
      anb_model(Story{.goals = "N  secret # why\n\tbetween A,B; A *->* B: N; N secret between A,B"}.text());
  CHECK(mapped(protocol.goals, &Goal::name) ==
        std::vector<std::string>{"N secret between A,B", "A *->* B: N"});
}

}  // namespace sate::testing
