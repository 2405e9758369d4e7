// The files that an SPDL model may include.
#include "api/sate.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

TEST_CASE("a model includes only regular files below its folder") {
  const Scratch scratch;
  REQUIRE(scratch
              .run("mkdir -p models/lib models-2 && cp protocols/spdl/nspk.spdl models/lib/in && "
                   "cp models/lib/in models-2/out && cd models && ln -s lib/in near && ln -s ../models-2/out "
                   "far && "
                   "ln -s ../models-2 door && mkfifo pipe")
              .exit == 0);
  const auto including = [&](const std::string& path) {
    scratch.write("models/main.spdl", "include \"" + path + "\";");
    return scratch.run("sate check models/main.spdl");
  };
  for (const std::string path : {"lib/in", "near", "lib/../lib/in"}) CHECK(including(path).exit == 1);
  for (const auto& [path, reason] :
       {std::pair<std::string, std::string>{"../models-2/out", "only files below"},
        {scratch.path("models-2/out"), "only files below"},
        {"far", "a link leads out"},
        {"door/out", "a link leads out"},
        {"pipe", "not a regular file"},
        {"lib", "not a regular file"},
        {"none", "No such file"}}) {
    const Ran ran = including(path);
    INFO(path << ": " << ran.errors);
    CHECK((ran.exit == 2 && mentions(ran.errors, reason)));
  }
  including("lib/in");
  CHECK(scratch.run("cd models && sate check main.spdl").exit == 1);
  CHECK(mentions(scratch.run("cd models && sate check - <main.spdl").errors, "has no folder"));
  CHECK(mentions(scratch.run("sate check /dev/stdin <models/main.spdl").errors, "has no folder"));
  CHECK_THROWS_WITH(check_source(scratch.path("models/main.spdl"), scratch.read("models/main.spdl")),
                    Catch::Contains("has no folder"));
}

}  // namespace
}  // namespace sate::testing
