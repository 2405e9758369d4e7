// How included files are spliced in. tests/app tries the file system.
#include <map>

#include "frontend/spdl/read.hpp"
#include "sate/format.hpp"
#include "tests/frontend/spdl/models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

Source with_files(const std::string& text, const std::map<std::string, std::string>& files) {
  return {"model.spdl", text, [files](const std::string& path) {
            if (!files.contains(path)) throw InputError({}, "no " + path);
            return files.at(path);
          }};
}

TEST_CASE("an include splices in text, from the folder of the file that has it") {
  const std::string model =
      two_roles("include \"lib/all\"; // include \"none\"", "include \"send\" claim(I,Secret,n);");
  CHECK(spdl_verdicts(with_files(model, {{"lib/all", "include \"hash\"; # é\r\ninclude \"../macros\""},
                                         {"lib/hash", "hashfunction /* a\nb */ h; // c"},
                                         {"macros", "macro M = h(n);"},
                                         {"send", "send_1(I,R,M);"}})) == "I1 holds");
}

TEST_CASE("the name of an included file keeps the characters that only look like ASCII") {
  const std::string model =
      two_roles("include “deﬁnitions – v2.h”; include \"a—b\";", "send_1(I,R,h(n),c); claim(I,Secret,n);");
  CHECK(spdl_verdicts(with_files(model, {{"deﬁnitions – v2.h", "hashfunction h;"},
                                         {"definitions - v2.h", "const h: Function;"},
                                         {"a-b", "const c;"}})) == "I1 holds");
  CHECK(mentions(spdl_diagnostics(with_files(model, {})), "no deﬁnitions – v2.h"));
}

TEST_CASE("a mistake in an included file is reported at the include, with its own place") {
  const std::string model = two_roles("  include \"a\"; const d: Key;", "send_1(I,R,x);");
  const std::string found =
      spdl_diagnostics(with_files(model, {{"a", "// é\ninclude \"b\""}, {"b", "\n\n const c: Tag;"}}));
  CHECK(found.starts_with("1:3 error: in b:3:11: 'Tag' is not a type"));
  CHECK(mentions(found, "\n1:25 error: 'Key' is not a type"));
  CHECK(mentions(found, "\n3:12 error: 'x' is not declared"));
}

TEST_CASE("a mistake has its range in the included file, and one after an include has its own") {
  const std::string model = two_roles("include \"ﬁle\"; const d: Key;", "send_1(I,R,n);");
  Budget budget;
  std::vector<Diagnostic> errors;
  try {
    read_spdl(with_files(model, {{"ﬁle", "\r\n/* ≠ */ const c: Oﬃce;"}}), {}, budget);
  } catch (const InputError& refusal) {
    errors = refusal.errors();
  }
  const auto range = [](const Place& place) {
    return formatted("{}:{}:{}-{}:{}", place.file, place.line, place.column, place.end_line,
                     place.end_column);
  };
  REQUIRE(errors.size() == 2);
  CHECK(range(errors[0].place) == ":1:1-1:15");
  CHECK(joined(errors[0].related, " ", range) == "ﬁle:2:18-2:22");
  CHECK(range(errors[1].place) == ":1:25-1:28");
}

TEST_CASE("an include is refused if it leaves the folder, never ends, or has no folder to read from") {
  for (const std::string path : {"../a", "b/../../a", "/a"})
    CHECK(mentions(spdl_diagnostics(with_files("include \"" + path + "\"", {{"../a", ""}, {"/a", ""}})),
                   "only files below the model's folder"));
  CHECK(mentions(spdl_diagnostics(with_files("include \"a\"", {})), "1:1 error: cannot include \"a\": no a"));
  CHECK(mentions(spdl_diagnostics(with_files("include \"a\"", {{"a", "include \"a\""}})),
                 "too many levels of includes"));
  CHECK(mentions(spdl_diagnostics(with_files(repeated("include \"a\"", 1001), {{"a", ""}})),
                 "too many includes"));
  CHECK(mentions(spdl_diagnostics("include \"README.md\""), "has no folder"));
}

}  // namespace
}  // namespace sate::testing
