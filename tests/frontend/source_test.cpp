#include "frontend/source.hpp"

#include "frontend/language.hpp"
#include "frontend/spelling.hpp"
#include "sate/format.hpp"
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

// The range that the first `part` of the text has in the file.
std::string range_of(const std::string& bytes, std::string_view part) {
  const Source source("f", bytes);
  const Place place = source.place(source.text().find(part), part.size());
  CHECK(source.line_around(place)[1] == part.substr(0, part.find('\n')));
  return formatted("{}:{}-{}:{}", place.line, place.column, place.end_line, place.end_column);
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

TEST_CASE("a tab is one column, and line ends and a byte-order mark are none") {
  CHECK(range_of("\t\tNa = Nb", "Nb") == "1:8-1:10");
  CHECK(range_of("one\r\n\r\n  Na\r\n", "Na") == "3:3-3:5");
  CHECK(range_of("\uFEFFNa", "Na") == "1:1-1:3");
}

TEST_CASE("a column counts the characters of a file in UTF-16 or Windows-1252") {
  std::string bytes;
  for (const char16_t unit : std::u16string(u"\uFEFFx\r\né\U0001F511ﬁ Na"))
    bytes += {static_cast<char>(unit), static_cast<char>(unit >> 8U)};
  CHECK(range_of(bytes, "Na") == "2:5-2:7");
  CHECK(range_of("\xE9\x92 Na", "Na") == "1:4-1:6");
}

TEST_CASE("a column counts the characters that are replaced or dropped as they were saved") {
  CHECK(range_of("A ∧ B ≠ C", "C") == "1:9-1:10");
  CHECK(range_of("A ∧ B ≠ C", "/\\ B /=") == "1:3-1:8");
  CHECK(range_of("x oﬃce", "office") == "1:3-1:7");
  CHECK(range_of("ﬃ\u200B\n\u200B\u00ADN\u200Ba = b", "Na") == "2:3-2:6");
}

TEST_CASE("a range may cover several lines") {
  CHECK(range_of("ﬁ A ->\r\n\r\n ≠ B: M", "A ->\n\n /= B") == "1:3-3:5");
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
