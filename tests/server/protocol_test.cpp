// The server keeps to the Language Server Protocol: its life cycle, its errors, cancellation and progress.
#include "tests/server/editor.hpp"

namespace sate::testing {
namespace {

Json code_of(const Json& response) { return response.at("error").at("code"); }

int ask_for_hints(Editor& editor) {
  return editor.send_request("textDocument/inlayHint",
                             editor.about_document({{"range", editor.whole_range()}}));
}

Json run_params(const Editor& editor, std::vector<std::string> words) {
  words.insert(words.begin(), editor.uri);
  return {{"command", "sate.run"}, {"arguments", words}};
}

}  // namespace

TEST_CASE("a server serves only between initialize and shutdown") {
  Editor editor{Json()};
  CHECK(code_of(editor.response_to(editor.send_request("shutdown", {}))) == -32002);
  editor.open("early.AnB", file_text("protocols/anb/nspk.AnB"));
  CHECK(editor.jobs.empty());
  const Json capabilities =
      editor.result_of("initialize", {{"capabilities", Json::object()}})["capabilities"];
  CHECK(capabilities["positionEncoding"] == "utf-16");
  CHECK(code_of(editor.response_to(editor.send_request("initialize", {}))) == -32600);

  editor.open("nspk.AnB", file_text("protocols/anb/nspk.AnB"));
  const int waiting = ask_for_hints(editor);
  CHECK(editor.result_of("shutdown", {}).is_null());
  CHECK(editor.jobs.empty());
  CHECK(editor.response_to(waiting).contains("error"));
  CHECK(code_of(editor.response_to(ask_for_hints(editor))) == -32600);
  CHECK_FALSE(editor.server->exit_code());
  editor.notify("exit", {});
  CHECK(editor.server->exit_code() == 0);
}

TEST_CASE("exit without shutdown is a failure") {
  Editor editor;
  editor.notify("exit", {});
  CHECK(editor.server->exit_code() == 1);
}

TEST_CASE("a bad message gets the error that the protocol names, and the server goes on") {
  const auto [message, code] = GENERATE(table<std::string, int>({
      {"{\"id\": 7, ", -32700},
      {"", -32700},
      {"[1, 2]", -32600},
      {R"({"id": 7, "method": 3})", -32600},
      {R"({"id": 7, "method": "textDocument/rename"})", -32601},
      {R"({"id": 7, "method": "$/unknown"})", -32601},
      {R"({"id": 7, "method": "textDocument/hover", "params": {"textDocument": 1}})", -32602},
      {R"({"id": "a", "method": "textDocument/definition", "params": {"textDocument": {"uri": "file:///x"}}})",
       -32602},
      {R"({"id": 7, "method": "workspace/executeCommand", "params": {"command": "other", "arguments": []}})",
       -32602},
      {R"({"id": 7, "method": "sate/decode", "params": )" + std::string(100'000, '[') +
           std::string(100'000, ']') + "}",
       -32602},
  }));
  Editor editor;
  editor.server->receive(message);
  CHECK(code_of(editor.messages.back()) == code);
  const std::size_t count = editor.messages.size();
  editor.notify("$/unknown", {});
  editor.notify("$/cancelRequest", {{"id", 99}});
  CHECK(editor.messages.size() == count);
  editor.open("nsl.AnB", file_text("protocols/anb/nsl.AnB"));
  CHECK(editor.diagnostics().empty());
}

TEST_CASE("an edit ends the check of the older text, and nothing is shown of that") {
  Editor editor;
  editor.open("p.AnB", file_text("protocols/anb/nspk.AnB"));
  const auto [older, job] = *editor.jobs.begin();
  const int hints = ask_for_hints(editor);
  CHECK(editor.response_to(hints).is_null());

  editor.change(file_text("protocols/anb/nsl.AnB"));
  CHECK(editor.stopped == std::vector{older});
  CHECK(code_of(editor.response_to(hints)) == -32801);
  editor.jobs[older] = job;  // it had ended just before it was stopped
  CHECK(editor.diagnostics().empty());
  CHECK(editor.received("textDocument/publishDiagnostics").size() == 1);
}

TEST_CASE("the verdicts on an older text go once the new check proves slow") {
  Editor editor(Json::parse(R"({"workspace": {"inlayHint": {"refreshSupport": true}}})"));
  editor.open("p.AnB", file_text("protocols/anb/nsl.AnB"));
  CHECK(editor.diagnostics().size() == 4);
  editor.change(file_text("protocols/anb/nspk.AnB"));
  const int hints = ask_for_hints(editor);
  editor.server->progress(editor.jobs.begin()->first, "solving");
  CHECK(editor.received("textDocument/publishDiagnostics").back()["diagnostics"].at(0)["message"] ==
        "still checking");
  CHECK(editor.response_to(hints)["result"] == Json::array());
  CHECK(editor.received("workspace/inlayHint/refresh").empty());
  CHECK(editor.diagnostics().size() == 2);
  CHECK(editor.received("workspace/inlayHint/refresh").size() == 1);
}

TEST_CASE("a cancelled request is answered once, and its job is stopped") {
  Editor editor;
  editor.open("p.AnB", file_text("protocols/anb/nspk.AnB"));
  const int hints = ask_for_hints(editor);
  const int run = editor.send_request("workspace/executeCommand", run_params(editor, {"compare"}));
  for (const int id : {hints, run, run}) editor.notify("$/cancelRequest", {{"id", id}});
  CHECK(editor.stopped.size() == 1);
  CHECK(editor.diagnostics().size() == 2);
  CHECK(code_of(editor.response_to(hints)) == -32800);
  CHECK(code_of(editor.response_to(run)) == -32800);
}

TEST_CASE("of many documents two are checked at once, and all in the end") {
  Editor editor;
  for (const char* name : {"a.AnB", "b.AnB", "c.AnB", "d.AnB"})
    editor.open(name, file_text("protocols/anb/nspk.AnB"));
  CHECK(editor.jobs.size() == 2);
  editor.run_jobs();
  CHECK(editor.received("textDocument/publishDiagnostics").size() == 4);
  editor.notify("textDocument/didClose", editor.about_document());
  CHECK(editor.received("textDocument/publishDiagnostics").back()["diagnostics"].empty());
}

TEST_CASE("a long check gets a progress bar once the editor agrees, and its button stops the check") {
  Editor editor(Json{{"window", {{"workDoneProgress", true}}}});
  editor.open("p.AnB", file_text("protocols/anb/nsl.AnB"));
  const server::JobId job = editor.jobs.begin()->first;
  editor.server->progress(job, "proving");
  CHECK(editor.received("$/progress").empty());
  editor.server->receive(Json{{"id", editor.messages.back().at("id")}, {"result", nullptr}}.dump());
  editor.server->progress(job, "solving");
  editor.notify("window/workDoneProgress/cancel", editor.received("window/workDoneProgress/create").at(0));

  std::string told;
  for (const Json& news : editor.received("$/progress"))
    told += formatted("{} {};", news["value"].value("kind", ""), news["value"].value("message", ""));
  CHECK(told == "begin proving;report solving;end ;");
  CHECK(editor.stopped == std::vector{job});
  CHECK(editor.diagnostics().at(0)["message"] == "no verdict: the check was stopped");
}

TEST_CASE("a job that its host cannot finish leaves a message, and no verdict") {
  Editor editor;
  editor.open("p.AnB", file_text("protocols/anb/nsl.AnB"));
  const int hints = ask_for_hints(editor);
  editor.server->fail(editor.jobs.extract(editor.jobs.begin()).key(), "out of memory");
  CHECK(editor.diagnostics().at(0)["message"] == "no verdict: out of memory");
  CHECK(editor.response_to(hints)["result"] == Json::array());
}

TEST_CASE("sate.run gives what the program would print and write") {
  Editor editor;
  editor.open("my%20model.AnB", file_text("protocols/anb/nspk.AnB"));
  const Json run =
      editor.result_of("workspace/executeCommand", run_params(editor, {"check", "--svg", "chart.svg"}));
  const Scratch folder;
  const Ran ran = folder.run("cp protocols/anb/nspk.AnB 'my model.AnB'; sate 'my model.AnB' --svg chart.svg");
  CHECK(run == Json{{"exit", 1},
                    {"output", ran.output},
                    {"errors", ""},
                    {"files", {{"chart.svg", folder.read("chart.svg")}}}});
}

TEST_CASE("the options apply to every check, and cannot run a program or touch a file") {
  Editor editor;
  const auto configure = [&](const std::vector<std::string>& options) {
    editor.notify("workspace/didChangeConfiguration", {{"settings", {{"sate", {{"options", options}}}}}});
    return editor.diagnostics();
  };
  editor.open("p.hlpsl", file_text("protocols/otway-rees.hlpsl"));
  CHECK(editor.diagnostics().empty());
  CHECK(configure({"--untyped"}).at(0)["code"] == "attack");
  editor.notify("workspace/didChangeConfiguration", {{"settings", {{"sate", Json::object()}}}});
  CHECK(editor.diagnostics().empty());
  expect_text(configure({"--untypd"}).at(0)["message"], "did you mean --untyped?");
  for (const char* option : {"--solver-command", "--certificate", "--output", "--expect"})
    expect_text(configure({option, "x"}).at(0)["message"], "an editor cannot use");
}

TEST_CASE("a file is decoded as on the command line, and keeps its own characters") {
  Editor editor;
  const std::vector<int> utf16{0xFF, 0xFE, 'A', 0, 0x92, 0x21, 0xE9, 0, '\r', 0, '\n', 0};
  CHECK(editor.result_of("sate/decode", {{"bytes", utf16}}) == "A→é\n");
  const int id = editor.send_request("sate/decode", {{"bytes", std::vector<int>{'%', 'P', 'D', 'F', '-'}}});
  expect_text(editor.response_to(id)["error"]["message"], "a PDF document");
}

}  // namespace sate::testing
