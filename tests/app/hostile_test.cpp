// Files that are damaged or made to hurt.
#include "tests/app/expect.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

// Little memory, stack and time: a refusal must come before any of them runs out.
#ifdef __SANITIZE_ADDRESS__
const std::string confined = "ulimit -t 60; ";
#else
const std::string confined = "ulimit -t 20 -v 400000 -s 8192; ";
#endif

bool has_control_characters(std::string_view text) {
  return text.find_first_of("\x1B\a\b\r\x7F") != std::string_view::npos ||
         text.find("\xC2\x9B") != std::string_view::npos;
}

}  // namespace

TEST_CASE_METHOD(Inputs, "what is no text file is refused by its kind") {
  expect_refusal(*this, ": >empty.hlpsl; sate empty.hlpsl", "empty.hlpsl: error: the file is empty");
  expect_refusal(*this, "sate -", "<stdin>: error: the file is empty");
  expect_refusal(*this, "head -c 5000 \"$(command -v sate)\" | sate -", "binary file");
  expect_refusal(*this, "sate .", "this is a directory");
  expect_refusal(*this, "sate absent", "No such file");
  expect_refusal(*this, confined + "truncate -s 300M huge; sate huge", "the limit is 256 MB");
}

TEST_CASE_METHOD(Inputs, "a million nested brackets are refused in every language that has brackets") {
  const std::string deep = repeated("f(", 1'000'000) + "a" + repeated(")", 1'000'000);
  const std::string text =
      GENERATE_REF(one_message(deep, "S'"), one_message(repeated("{", 1'000'000), "S'"),
                   one_message(repeated("A.", 1'000'000) + "A", "S'"),
                   "section inits:\ninitial_state init1 := iknows(" + deep + ")\n",
                   "# option=typed\n# lb=Init, type=Init\ni(" + deep + ")\n", "facts([" + deep + "]).\n");
  write("deep", text);
  const Ran ran = expect_exit(*this, confined + "sate deep", 2);
  expect_text(ran.errors, "500");
  CHECK(ran.errors.size() < 1000);
}

TEST_CASE_METHOD(Inputs, "roles that call themselves or multiply are refused") {
  write("loop.hlpsl", "role r() def= composition r() end role\ngoal end goal\nr()\n");
  expect_refusal(*this, confined + "sate loop.hlpsl", "loop.hlpsl:1:");
  std::string text =
      "role r0(A: agent) played_by A def= local S: nat init S := 0 transition 1. S = 0 =|> S' := 1 end "
      "role\n";
  for (int level = 1; level <= 60; ++level)
    text +=
        formatted("role r{0}(A: agent) def= composition r{1}(A) /\\ r{1}(A) end role\n", level, level - 1);
  write("bomb.hlpsl",
        text + "role top() def= const a: agent composition r60(a) end role\ngoal end goal\ntop()\n");
  expect_refusal(*this, confined + "sate bomb.hlpsl", "10000");
}

TEST_CASE_METHOD(Inputs, "cyclic sorts and looping invariants end in an answer or a refusal") {
  const std::string addition =
      GENERATE("sort(place). super_sort(room,place). super_sort(place,room).",
               "constant(up(room),room). invariant(up(X) = up(up(X))). invariant(up(up(X)) = X).",
               "invariant(hall = stairs). invariant(stairs = hall).");
  write("odd.sate", read("rooms.sate") + addition);
  const Ran ran = run(confined + "sate odd.sate");
  INFO(addition << "\n" << ran.output << ran.errors);
  CHECK((ran.exit == 1 || (ran.exit == 2 && ran.errors.starts_with("odd.sate:7:"))));
}

TEST_CASE_METHOD(Inputs, "huge counts in a header are refused without being allocated") {
  expect_refusal(*this, confined + "sed '7s/.*/4000000000/' lamp.sas | sate plan -", "<stdin>:7:");
  expect_refusal(*this, confined + "sed '7s/.*/40000000/' lamp.sas | sate plan -", "<stdin>:");
  expect_refusal(*this, confined + "echo 'i cnf 99999999999999999999 1' | sate plan -", "<stdin>:1:");
}

TEST_CASE_METHOD(Inputs, "control characters from a file or its name never reach the terminal") {
  write("e\x1B[2J.hlpsl", "role \x1B]0;title\a \xC2\x9B\b()\n");
  write("names.sas", run(R"(sed 's/plug lamp/plug \x1b[31m\xc2\x9b/' lamp.sas)").output);
  for (const char* script :
       {"sate e*.hlpsl", "sate e*.hlpsl leak.hlpsl", "sate --format json e*.hlpsl", "sate plan names.sas",
        "sate plan --format json names.sas", "sate --solver $'\\e[2J' leak.hlpsl"}) {
    const Ran ran = run(script);
    INFO(script);
    CHECK_FALSE(has_control_characters(ran.output + ran.errors));
    CHECK((ran.output + ran.errors).find("1b[") != std::string::npos);
  }
}

}  // namespace sate::testing
