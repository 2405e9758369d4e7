#include "frontend/source.hpp"

#include "frontend/language.hpp"
#include "frontend/spelling.hpp"
#include "tests/support/catch.hpp"

namespace sate {
namespace {

std::string told(const char* name, const char* text) {
  try {
    return std::string(language_of(Source(name, text)).name);
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string nearest_to(const char* word) {
  Speller speller(word);
  for (const char* name : {"check", "plan", "compare", "Kab"}) speller.consider(name);
  return speller.nearest();
}

}  // namespace

TEST_CASE("a last line without a newline is a line") {
  const Source source("f", "one\r\ntwo");
  CHECK(source.text() == "one\ntwo\n");
  CHECK(source.line_count() == 2);
  CHECK(source.line(2) == "two");
  CHECK(source.line(3).empty());
}

TEST_CASE("a place counts characters, and stops at the end of its line") {
  const Source source("f", "first\né中 naïve\nlast\n");
  CHECK(source.place(source.text().find("na"), 6) == Place{2, 4, 5});
  CHECK(source.place(source.text().find("na"), std::string::npos) == Place{2, 4, 5});
  CHECK(source.place(1000) == Place{3, 5, 1});
}

TEST_CASE("every place in a long line has the right column") {
  std::string text = "x\n";
  for (int k = 0; k < 200; ++k) text += "é中a";
  const Source source("f", text);
  for (std::uint32_t k = 0; k < 200; ++k) REQUIRE(source.place(2 + 6 * k + 2, 4) == Place{2, 3 * k + 2, 2});
}

TEST_CASE("the language is told from the content, past comments and whatever the spacing") {
  CHECK(told("-", "%% section one\n\n  role\n alice(A: agent)") == "HLPSL");
  CHECK(told("-", "%% role\nsection signature:") == "AVISPA IF");
  CHECK(told("-", "## role\n#option=typed") == "AVISS IF");
  CHECK(told("-", "(untyped)\n# lb=Init, type=Init") == "AVISS IF");
  CHECK(told("-", "/* rooms\n */\nsort (room).") == "SATE");
  CHECK(told("-", "const c;\nusertype A, B;") == "SPDL");
  CHECK(told("-", "const c;\nprotocol p\n(I,R)") == "SPDL");
  CHECK(told("-", "begin_version\n3") == "SAS+");
  CHECK(told("-", "c role\nt  cnf 4 1") == "DIMSPEC");
}

TEST_CASE("what stands in a comment does not tell the language") {
  CHECK(told("-", "/*\nProtocol: NSL\n*/\nprotocol nsl(I,R) {") == "SPDL");
  CHECK(told("-", "const c; /* the\nrole alice(A)\n*/ protocol nsl(I,R) {") == "SPDL");
  CHECK(told("-", "// not /* a block\nprotocol nsl(I,R) {\n/* */ role a(A)") == "SPDL");
  CHECK(told("-", "/* never closed\nprotocol nsl(I,R) {") == "SPDL");
  CHECK(told("-", "# option = none\nProtocol: NSL") == "AnB");
  CHECK(told("-", "# lb = 1\nconst c;\nprotocol nsl(I,R) {") == "SPDL");
  CHECK(told("-", "/* role a(A) */ // role b(B)") == "the file has nothing but comments");
}

TEST_CASE("an extension of one language decides, whatever the first line suggests") {
  CHECK(told("m.AnB", "protocol: NSL") == "AnB");
  CHECK(told("m.AnB", "protocol NSL\nTypes: Agent A") == "AnB");
  CHECK(told("m.AnB", "# option = none\nProtocl: NSL") == "AnB");
  CHECK(told("m.spdl", "Protocol: NSL\nprotocol nsl(I,R) {") == "SPDL");
  CHECK(told("m.spdl", "role I { }\nprotocol nsl(I,R) {") == "SPDL");
  CHECK(told("m.hlpsl", "protocol NSL\nrole\nalice() def=\nend role") == "HLPSL");
}

TEST_CASE("prose and reports that use a language's keywords are in no language") {
  CHECK(told("-", "role.hlpsl: no attack\n  transition 1 of\n  role bob never fires")
            .starts_with("this is not"));
  CHECK(told("-", "PROTOCOL\n  section-3.if").starts_with("this is not"));
}

TEST_CASE("a file that is plainly misnamed is read in its own language") {
  CHECK(told("model.sate", "role alice()") == "HLPSL");
  CHECK(told("model.hlpsl", "section signature:") == "AVISPA IF");
}

TEST_CASE("the extension decides when the opening is damaged") {
  CHECK(told("MODEL.HLPSL", "rol alice()\ngoal (x)") == "HLPSL");
  CHECK(told("model.if", "# optoin=typed") == "AVISS IF");
  CHECK(told("model.if", "sectoin signature:") == "AVISPA IF");
}

TEST_CASE("a file in no language is refused with the reason") {
  CHECK(told("model.hlpsl", "") == "the file is empty");
  CHECK(told("model.hlpsl", "\uFEFF \r\n\t") == "the file is empty");
  CHECK(told("model.hlpsl", "% role alice()") == "the file has nothing but comments");
  CHECK(told("notes.txt", "roles of a protocol").starts_with("this is not HLPSL"));
  CHECK(told("domain.pddl", "; blocks\n(define (domain blocks)").starts_with("this is PDDL"));
  CHECK(told("formula.cnf", "c x\np cnf 1 1").starts_with("this is a DIMACS formula"));
}

TEST_CASE("the speller forgives case, a swap and a slip, but suggests nothing far off") {
  CHECK(nearest_to("KAB") == "Kab");
  CHECK(nearest_to("chekc") == "check");
  CHECK(nearest_to("compre") == "compare");
  CHECK(nearest_to("prove").empty());
}

}  // namespace sate
