#include "tests/server/editor.hpp"

#include "frontend/characters.hpp"
#include "server/work.hpp"

namespace sate::testing {

Editor::Editor(const Json& capabilities)
    : server(server::make_server(
          {.send = [this](const std::string& message) { messages.push_back(Json::parse(message)); },
           .start = [this](server::JobId id, const std::string& job) { jobs[id] = job; },
           .stop =
               [this](server::JobId id) {
                 jobs.erase(id);
                 stopped.push_back(id);
               }})) {
  if (!capabilities.is_null()) result_of("initialize", {{"capabilities", capabilities}});
}

void Editor::notify(const std::string& method, const Json& params) {
  server->receive(Json{{"jsonrpc", "2.0"}, {"method", method}, {"params", params}}.dump());
}

int Editor::send_request(const std::string& method, const Json& params) {
  server->receive(
      Json{{"jsonrpc", "2.0"}, {"id", ++last_id_}, {"method", method}, {"params", params}}.dump());
  return last_id_;
}

Json Editor::response_to(int id) const {
  Json found;
  for (const Json& message : messages)
    if (!message.contains("method") && message.at("id") == id) {
      REQUIRE(found.is_null());
      found = message;
    }
  return found;
}

Json Editor::result_of(const std::string& method, const Json& params) {
  const int id = send_request(method, params);
  if (response_to(id).is_null()) run_jobs();
  const Json response = response_to(id);
  INFO(response);
  REQUIRE(response.contains("result"));
  return response.at("result");
}

std::vector<Json> Editor::received(const std::string& method) const {
  std::vector<Json> found;
  for (const Json& message : messages)
    if (message.value("method", "") == method) found.push_back(message.value("params", Json()));
  return found;
}

void Editor::open(const std::string& name, const std::string& content) {
  uri = "file:///lab/" + name;
  text = content;
  notify("textDocument/didOpen", {{"textDocument", {{"uri", uri}, {"version", ++version}, {"text", text}}}});
}

void Editor::change(const std::string& content) {
  text = content;
  notify("textDocument/didChange", {{"textDocument", {{"uri", uri}, {"version", ++version}}},
                                    {"contentChanges", Json::array({{{"text", text}}})}});
}

Json Editor::about_document(Json params) const {
  params["textDocument"] = {{"uri", uri}};
  return params;
}

// As the protocol defines it, and with none of the server's code.
Json Editor::position_at(std::size_t offset) const {
  int line = 0;
  int character = 0;
  for (std::size_t at = 0; at < offset; ++at) {
    if (!continues_character(text[at])) character += static_cast<unsigned char>(text[at]) >= 0xF0 ? 2 : 1;
    if (text[at] != '\n' && (text[at] != '\r' || text[at + 1] == '\n')) continue;
    ++line;
    character = 0;
  }
  return {{"line", line}, {"character", character}};
}

std::size_t Editor::offset_of(const Json& position) const {
  const int line = position.at("line");
  std::size_t offset = 0;
  for (int passed = 0; passed < line && offset < text.size(); ++offset)
    if (text[offset] == '\n' || (text[offset] == '\r' && text[offset + 1] != '\n')) ++passed;
  while (offset <= text.size() && (continues_character(text[offset]) || position_at(offset) != position))
    ++offset;
  INFO(position);
  REQUIRE(offset <= text.size());
  return offset;
}

Json Editor::ask_at(const std::string& method, std::string marked) {
  const std::size_t mark = marked.find('@');
  const std::size_t start = text.find(marked.erase(mark, 1));
  INFO(marked);
  REQUIRE(start != std::string::npos);
  return result_of("textDocument/" + method, about_document({{"position", position_at(start + mark)}}));
}

std::string Editor::text_in(const Json& range) const {
  const std::size_t start = offset_of(range.at("start"));
  return text.substr(start, offset_of(range.at("end")) - start);
}

Json Editor::whole_range() const { return {{"start", position_at(0)}, {"end", position_at(text.size())}}; }

void Editor::run_jobs() {
  const auto include_reader = [this](const std::string& /*path*/, const Budget& /*budget*/) {
    return [this](const std::string& name) { return included.at(name); };
  };
  while (!jobs.empty()) {
    const auto job = jobs.extract(jobs.begin());
    server->finish(job.key(), server::work_on(job.mapped(), {bare_host(), include_reader}));
  }
}

Json Editor::diagnostics() {
  run_jobs();
  const std::vector<Json> published = received("textDocument/publishDiagnostics");
  REQUIRE_FALSE(published.empty());
  CHECK(published.back().at("version") == version);
  return published.back().at("diagnostics");
}

bool Editor::apply_a_fix() {
  run_jobs();
  const Json actions = result_of("textDocument/codeAction", about_document({{"range", whole_range()}}));
  if (actions.empty()) return false;
  const Json& edit = actions[0].at("edit").at("changes").at(uri).at(0);
  std::string mended = text;
  change(mended.replace(offset_of(edit["range"]["start"]), text_in(edit["range"]).size(),
                        edit["newText"].get<std::string>()));
  return true;
}

}  // namespace sate::testing
