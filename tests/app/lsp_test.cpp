// `sate lsp` as a process: with a real editor, and with its own standard input.
#include "tests/app/expect.hpp"

namespace sate::testing {
namespace {

std::string framed(const Json& message) {
  const std::string content = message.dump();
  return formatted("Content-Length: {}\r\n\r\n{}", content.size(), content);
}

std::string opening(const std::string& uri, const std::string& text) {
  return framed({{"method", "textDocument/didOpen"},
                 {"params", {{"textDocument", {{"uri", uri}, {"version", 1}, {"text", text}}}}}});
}

const char* const initialize =
    "content-length:  46\r\nContent-Type: x\r\n\r\n"
    R"({"id":1,"method":"initialize","params":{"":0}})";

}  // namespace

TEST_CASE("Neovim shows a mistake, mends it, and follows the attack to its repair") {
  const Scratch folder;
  // A word processor has been at this file: the arrow is one character, and three bytes.
  folder.write("p.AnB", replaced(file_text("protocols/anb/nspk.AnB"), "A -> B: {NB}", "A → B: {NB}_"));
  const Ran ran =
      folder.run("HOME=$PWD nvim --headless --clean -n p.AnB -c 'luafile protocols/../tests/app/neovim.lua'");
  CHECK(ran.output == R"(opened:
  [_] '_' does not stand before a key in AnB
fixed:
  [B authenticates A on NA] attack: b accepts NA as coming from a, but a has not offered it to b
  [NB secret between A, B] attack: the intruder knows NB, which is meant only for a and b
```text
Agent B

On receiving this message, A
  opens          {NA, NB}pk(A)
  checks         NA
  learns         NB
  stores unread  nothing
```
declared at: NB;
repaired:
  [B authenticates A on NA] proved for any number of sessions, if i is the only dishonest agent
  [NB secret between A, B] proved for any number of sessions, if i is the only dishonest agent
exit 0
)");
}

TEST_CASE("the server answers while a check runs that would never end, and takes it along when it exits") {
  const Inputs folder;
  folder.write("first", initialize + opening("untitled:pigeons.dimspec", folder.read("pigeons.dimspec")));
  folder.write("last", framed({{"id", 2}, {"method", "shutdown"}}) + framed({{"method", "exit"}}));
  // The second message arrives in two pieces. `cat` ends only when no process holds the server's output.
  const Ran ran = expect_exit(folder, R"(set -o pipefail
    { cat first; until grep -qs capabilities out; do sleep 0.02; done; head -c 30 last; sleep 0.1; tail -c +31 last; } |
      sate lsp | cat >out)",
                              0);
  CHECK(ran.errors.empty());
  expect_text(folder.read("out"), framed({{"id", 2}, {"jsonrpc", "2.0"}, {"result", nullptr}}));
}

TEST_CASE("an open model includes the files of its folder") {
  const Scratch folder;
  folder.run("mkdir 'a lab'; cp protocols/spdl/nspk.spdl 'a lab/inner.spdl'");
  folder.write("first",
               initialize + opening("file://" + folder.path("a%20lab/p.spdl"), "include \"inner.spdl\";"));
  expect_exit(folder,
              "{ cat first; until grep -qs publishDiagnostics out; do sleep 0.02; done; } | sate lsp >out",
              1);
  expect_text(folder.read("out"), R"("code":"attack")");
}

TEST_CASE("an editor's --lib reaches only below the model's folder") {
  const Scratch folder;
  folder.run("mkdir lab; echo 'free s: bitstring.' | tee far.pvl >lab/near.pvl");
  const auto diagnostics_with = [&](const std::string& library) {
    const Json options{{"options", {"--lib", library}}};
    folder.write(
        "first",
        framed({{"id", 1}, {"method", "initialize"}, {"params", {{"initializationOptions", options}}}}) +
            opening("file://" + folder.path("lab/p.pv"), "query attacker(s). process 0"));
    folder.run(
        "rm -f out; { cat first; until grep -qs publishDiagnostics out; do sleep 0.02; done; } | sate lsp "
        ">out");
    return folder.read("out");
  };
  expect_text(diagnostics_with("near"), R"("code":"attack")");
  expect_text(diagnostics_with("../far"), "only files below the model's folder");
  expect_text(diagnostics_with(folder.path("far")), "only files below the model's folder");
}

TEST_CASE("the server ends with its input, and takes no file") {
  const Scratch folder;
  CHECK(expect_exit(folder, "sate lsp", 1).output.empty());
  expect_text(expect_exit(folder, R"(printf 'hello\r\n\r\n' | sate lsp)", 1).output, "-32700");
  expect_refusal(folder, "sate lsp protocols/nspk.hlpsl", "lsp takes no file");
}

}  // namespace sate::testing
