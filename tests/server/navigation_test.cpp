// What the outline of a text answers: hovers, definitions, completions and colours.
#include <filesystem>

#include "sate/lists.hpp"
#include "tests/server/editor.hpp"

namespace sate::testing {
namespace {

std::string hover_on_last_action(const std::string& knowledge, const std::string& actions) {
  Editor editor;
  editor.open(
      "p.AnB",
      formatted("Protocol: P Types: Agent A, B; Number N, M, X, g; Symmetric_key K; Function h, pk, sk\n"
                "Knowledge: A: A, B, h, g, pk, inv(pk(A)), sk(A,B); B: {}\n"
                "Actions: {}  \nGoals: N secret between A",
                knowledge, actions));
  return editor.ask_at("hover", "@ B" + actions.substr(actions.rfind(':')) + "  \n")["contents"]["value"];
}

std::vector<std::string> completions_at(Editor& editor, const std::string& marked) {
  return mapped(editor.ask_at("completion", marked),
                [](const Json& item) { return item["label"].get<std::string>(); });
}

// "keyword:Protocol", and so on.
std::vector<std::string> coloured_words(Editor& editor) {
  const Json types =
      editor.messages.front()["result"]["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
  const std::vector<int> data =
      editor.result_of("textDocument/semanticTokens/full", editor.about_document())["data"];
  std::vector<std::string> words;
  int line = 0;
  int character = 0;
  for (auto token = data.begin(); token != data.end(); token += 5) {
    line += token[0];
    character = token[1] + (token[0] == 0 ? character : 0);
    const Json range{{"start", {{"line", line}, {"character", character}}},
                     {"end", {{"line", line}, {"character", character + token[2]}}}};
    words.push_back(types.at(token[3]).get<std::string>() + ":" + editor.text_in(range));
  }
  return words;
}

}  // namespace

TEST_CASE("hovering over an action tells what its recipient checks, learns and stores unread") {
  const auto [knowledge, actions, lines] = GENERATE(table<std::string, std::string, std::string>({
      {"B, pk, inv(pk(B))", "A -> B: {N, A, B}pk(B)",
       "opens {N, A, B}pk(B)|checks B|learns N; A|stores unread nothing"},
      {"A, B, pk", "A -> B: A, {N}pk(A)", "checks A|learns nothing|stores unread {N}pk(A)"},
      {"A, B, h", "A -> B: N, h(N), h(M)", "checks h(N)|learns N|stores unread h(M)"},
      {"A, B, pk", "A -> B: {N}inv(pk(A))",
       "opens {N}inv(pk(A))|checks nothing|learns N|stores unread nothing"},
      {"A, B, sk(A,B)", "A -> B: xor(N, sk(A,B))",
       "opens xor(N, sk(A, B))|checks nothing|learns N|stores unread nothing"},
      {"A, B", "A -> B: g, N", "checks g|learns N|stores unread nothing"},
      {"A, B", "A *->* B: N", "checks nothing|learns N|stores unread nothing"},
      {"A, B, g", "A -> B: exp(g, X)", "checks nothing|learns nothing|stores unread exp(g, X)"},
      {"A, B, h", "A -> B: {|M|}K, h(K)\nB -> A: B\nA -> B: K",
       "opens {|M|}K|checks h(K)|learns K; M|stores unread nothing"},
  }));
  CAPTURE(actions);
  std::string told;
  for (const char c : hover_on_last_action(knowledge, actions))
    if (c != ' ' || !(told.ends_with(' ') || told.ends_with('|'))) told += c == '\n' ? '|' : c;
  CHECK(told == "On receiving this message, B|" + lines);
}

TEST_CASE("a hover in Markdown cannot be ended by the user's text") {
  Editor editor(Json{{"textDocument", {{"hover", {{"contentFormat", Json::array({"markdown"})}}}}}});
  editor.open("p.spdl", "macro m = /*\n```\n[x](y) */ a;\nprotocol p(A) { role A { send_1(A,A,m); } }");
  const std::string value = editor.ask_at("hover", "A,A,@m")["contents"]["value"];
  CHECK(value == "``````text\nmacro m = /*\n```\n[x](y) */ a\n``````");
}

TEST_CASE("a name leads to its declaration in the innermost scope") {
  const auto [file, marked, declaration] = GENERATE(table<std::string, std::string, std::string>({
      {"anb/nspk.AnB", "{N@B}pk", "Number NA, @NB"},
      {"anb/noise-nk.AnB", "\n  @A -> B", "Agent @A"},
      {"nspk.hlpsl", "secrecy_of n@a", "@na"},
      {"spdl/nspk.spdl", "recv_1(I, R, {N@i", "var @Ni"},
      {"spdl/nspk.spdl", "send_1(I, R, {N@i", "fresh @Ni"},
      {"spdl/nspk.spdl", "send_1(I, @R", "nspk(I, @R)"},
  }));
  CAPTURE(file, marked);
  Editor editor;
  editor.open(file, file_text("protocols/" + file));
  const Json found = editor.ask_at("definition", marked);
  CHECK(found["uri"] == editor.uri);
  if (declaration.starts_with('@'))
    CHECK(editor.text_in(found["range"]) == declaration.substr(1));
  else
    CHECK(found["range"] == editor.ask_at("hover", declaration)["range"]);
}

TEST_CASE("completion offers what is in scope, also while the text has an error") {
  Editor editor;
  editor.open("p.hlpsl",
              "role alice(A: agent) played_by A def= local Mine: text transition 1. Mi =|>\n"
              "end role % a comment\n"
              "role bob(B: agent) played_by B def= local Yours: text const label: protocol_id end role");
  const std::vector<std::string> offered = completions_at(editor, "1. Mi@");
  for (const char* word : {"Mine", "A", "label", "bob", "witness", "public_key", "transition"})
    CHECK(contains(offered, word));
  CHECK_FALSE(contains(offered, "Yours"));
  CHECK(completions_at(editor, "a com@ment").empty());
  CHECK(editor.ask_at("definition", "played@_by A").is_null());
  CHECK(editor.text_in(editor.ask_at("definition", "played_by @B")["range"]) == "B");
}

TEST_CASE("words are coloured by what they are, a line at a time") {
  Editor editor;
  editor.open(
      "p.spdl",
      "/* 🔑\r\n role */ usertype Key; protocol p(I) { role I { fresh n: Key; send_1(I, I, h(n)); } }");
  CHECK(joined(coloured_words(editor), " ") ==
        "comment:/* 🔑 comment: role */ keyword:usertype type:Key keyword:protocol class:I keyword:role "
        "class:I "
        "keyword:fresh variable:n type:Key keyword:send number:1 class:I class:I variable:n");
}

TEST_CASE("every model of protocols/ has keywords, whatever its language") {
  for (const auto& entry : std::filesystem::recursive_directory_iterator("protocols")) {
    if (!entry.is_regular_file() || entry.path().extension() == ".md") continue;
    Editor editor;
    editor.open(entry.path().filename(), file_text(entry.path()));
    const std::vector<int> data =
        editor.result_of("textDocument/semanticTokens/full", editor.about_document())["data"];
    std::vector<int> types;
    for (std::size_t at = 3; at < data.size(); at += 5) types.push_back(data[at]);
    INFO(entry.path());
    CHECK(contains(types, 0));
  }
}

}  // namespace sate::testing
