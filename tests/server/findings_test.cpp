// What an editor is shown of a check: diagnostics, verdicts and quick fixes, each at its range.
#include "tests/server/editor.hpp"

namespace sate::testing {
namespace {

std::string with_line_ends(const std::string& text, std::string_view end) {
  std::string changed;
  for (const char c : text) changed += c == '\n' ? end : std::string_view(&c, 1);
  return changed;
}

Json hints_of(Editor& editor) {
  return editor.result_of("textDocument/inlayHint", editor.about_document({{"range", editor.whole_range()}}));
}

}  // namespace

TEST_CASE("each goal has its verdict at its line, and an attack is an error there") {
  Editor editor;
  editor.open("p.AnB", replaced(file_text("protocols/anb/nspk.AnB"), "Goals:\n",
                                "Goals:\n  A authenticates B on NB\n"));
  std::string shown;
  for (const Json& hint : hints_of(editor)) {
    const Json line_start{{"line", hint["position"]["line"]}, {"character", 2}};
    shown += formatted("{} [{}]\n", editor.text_in({{"start", line_start}, {"end", hint["position"]}}),
                       hint["label"].get<std::string>());
  }
  CHECK(shown ==
        "A authenticates B on NB [proved]\nB authenticates A on NA [attack]\nNB secret between A, B "
        "[attack]\n");
  const Json attacks = editor.diagnostics();
  REQUIRE(attacks.size() == 2);
  CHECK(editor.text_in(attacks[1]["range"]) == "NB secret between A, B");
  CHECK(attacks[1]["message"] == "attack: the intruder knows NB, which is meant only for a and b");
  expect_text(editor.ask_at("hover", "NB sec@ret")["contents"]["value"], "2. i(a) -> b    : {NA, a}pk(b)");
  expect_text(editor.ask_at("hover", "A authen@ticates B")["contents"]["value"],
              "proved for any number of sessions");
}

TEST_CASE("an editor without inlay hints gets the other verdicts as diagnostics") {
  Editor editor(Json::object());
  editor.open("p.spdl", file_text("protocols/spdl/nsl.spdl"));
  const Json verdicts = editor.diagnostics();
  CHECK(verdicts.size() == 5);
  for (const Json& verdict : verdicts) {
    CHECK(verdict["severity"] == 3);
    expect_text(verdict["message"], "proved for");
    expect_text(editor.text_in(verdict["range"]), "claim");
  }
}

TEST_CASE("a model that cannot run has a warning at the cause, and no goal of it looks safe") {
  Editor editor;
  editor.open("p.hlpsl", file_text("protocols/cannot-run.hlpsl"));
  const Json found = editor.diagnostics();
  const auto cause = std::ranges::find(found, 2, [](const Json& one) { return one["severity"].get<int>(); });
  REQUIRE(cause != found.end());
  expect_text((*cause)["message"], "waits for: {Sk'.Na}_Kab\nnearest sent: {Na'.Sk'}_Kab");
  expect_text(hints_of(editor).dump(), "never exercised");
}

TEST_CASE("a planning task is searched for a plan") {
  Editor editor;
  editor.open("bit.dimspec", "i cnf 1 1\n-1 0\ng cnf 1 1\n1 0\nt cnf 2 0\n");
  CHECK(hints_of(editor).at(0)["label"] == "plan");
}

TEST_CASE("ranges count code units of UTF-16, whatever comes before them") {
  const std::string line_end = GENERATE("\n", "\r\n", "\r", "\r\r\n");
  const std::string start = GENERATE("", "\uFEFF", "# \u2028 \u0085\n");
  CAPTURE(line_end, start);
  const std::string model = with_line_ends(
      start +
          "protocol p(A,B) { /* 🔑é🔑 */ role A { fresh nonce: Nonce;\n"
          "/* 𝔸 */\u00A0send_1(A,B,\u200B nonse); } role B { var x: Nonce; recv_1(A,B, x); } }\n",
      line_end);
  Editor editor;
  editor.open("p.spdl", model);
  const Json errors = editor.diagnostics();
  REQUIRE(errors.size() == 1);
  CHECK(editor.text_in(errors[0]["range"]) == "nonse");
  REQUIRE(editor.apply_a_fix());
  CHECK(editor.text == replaced(model, "nonse", "nonce"));
  CHECK(editor.text_in(editor.ask_at("definition", "\u200B n@once")["range"]) == "nonce");
}

TEST_CASE("a quick fix gives back the model as it was meant") {
  const auto [file, right, wrong] = GENERATE(table<std::string, std::string, std::string>({
      {"anb/nspk.AnB", "Agent A, B;", "Agent A, B"},
      {"anb/nspk.AnB", "Knowledge:", "knowledge:"},
      {"anb/nspk.AnB", "Actions:", "Actions"},
      {"anb/nspk.AnB", "inv(pk(A));", "inv(pk(A)),"},
      {"anb/nspk.AnB", "B -> A", "B --> A"},
      {"anb/nspk.AnB", "{NB}pk(B)", "{NB}_pk(B)"},
      {"anb/nspk.AnB", "{NB}pk(B)", "{NB}pk(B);"},
      {"anb/nspk.AnB", "{NB}pk(B)", "{Nb}pk(B)"},
      {"anb/nspk.AnB", "Number NA", "Nunber NA"},
      {"anb/nspk.AnB", "secret between", "secret betwen"},
      {"anb/nspk.AnB", "# verdict", "// verdict"},
      {"nspk.hlpsl", "=|>", "=>"},
      {"nspk.hlpsl", " /\\ ", " & "},
      {"nspk.hlpsl", " def=", ""},
      {"nspk.hlpsl", "end role", "end"},
      {"nspk.hlpsl", "public_key", "publickey"},
      {"nspk.hlpsl", ": text", ": nonce"},
      {"nspk.hlpsl", "transition", "transitions"},
      {"nspk.hlpsl", "witness(", "witnes("},
      {"spdl/nspk.spdl", "Nonce;", "Nonce"},
      {"spdl/nspk.spdl", "Nisynch", "Nisync"},
      {"sate/old-key.sate", "\ngoal(", "\ngaol("},
  }));
  CAPTURE(file, wrong);
  const std::string model = file_text("protocols/" + file);
  const std::size_t place = model.find(right);
  REQUIRE(place != std::string::npos);
  Editor editor;
  editor.open(file, std::string(model).replace(place, right.size(), wrong));
  INFO(editor.diagnostics());
  REQUIRE(editor.apply_a_fix());
  CHECK(editor.text == model);
}

TEST_CASE("there is no quick fix where the mend is in doubt") {
  const auto [file, right, wrong] = GENERATE(table<std::string, std::string, std::string>({
      {"anb/nspk.AnB", "B -> A", "B <- A"},
      {"anb/nspk.AnB", "{NB}pk", "{NB, NB2}pk"},
      {"anb/key-server.AnB", "Format grant, ticket", "Format grant, ticked, tickets"},
      {"nspk.hlpsl", "Kb, Snd, Rcv)", "Kb Snd, Rcv)"},
      {"nspk.hlpsl", "=|>", ""},
      {"sate/nsl.sate", "constant(ka,", "constantka,"},
  }));
  CAPTURE(file, wrong);
  Editor editor;
  editor.open(file, replaced(file_text("protocols/" + file), right, wrong));
  CHECK_FALSE(editor.diagnostics().at(0).value("code", "") == "attack");
  CHECK_FALSE(editor.apply_a_fix());
}

TEST_CASE("a mistake in an included file is shown at the include, until that file is saved anew") {
  Editor editor;
  editor.included["types.h"] = "usertype Key";
  editor.open("p.spdl", "include \"types.h\";\n" + file_text("protocols/spdl/nsl.spdl"));
  CHECK(editor.text_in(editor.diagnostics().at(0)["range"]) == "include \"types.h\";");
  CHECK_FALSE(editor.apply_a_fix());
  editor.included["types.h"] += ";";
  editor.notify(GENERATE("textDocument/didSave", "workspace/didChangeWatchedFiles"), Json::object());
  CHECK(editor.diagnostics().empty());
}

TEST_CASE("a text that is no model gets an error, and every request an answer") {
  const std::string text = GENERATE(as<std::string>(), "", "%PDF-1.4", std::string("a\0b\0\0", 5), "hello");
  Editor editor;
  editor.open("notes", text);
  CHECK(editor.diagnostics().at(0)["severity"] == 1);
  const Json far_away{{"line", 70}, {"character", 70}};
  for (const char* method : {"hover", "definition", "completion"})
    CHECK(
        editor
            .result_of(formatted("textDocument/{}", method), editor.about_document({{"position", far_away}}))
            .empty());
}

}  // namespace sate::testing
