#include "server/workspace.hpp"

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::server {
namespace {

Json inlay_hints(const Findings& findings, Range range) {
  Json hints = Json::array();
  for (const Findings::Fate& fate : findings.fates)
    if (range.touches({fate.position, fate.position}))
      hints.push_back({{"position", fate.position},
                       {"label", fate.label},
                       {"tooltip", fate.summary},
                       {"paddingLeft", true}});
  return hints;
}

bool may_include(const std::string& text) { return text.find("include") != std::string::npos; }

// No text can end a block that is fenced with more backticks than it has.
std::string as_code_block(const std::string& text) {
  const std::string fence(3 + static_cast<std::size_t>(std::ranges::count(text, '`')), '`');
  return formatted("{0}text\n{1}\n{0}", fence, text);
}

}  // namespace

Workspace::OpenDocument& Workspace::document_at(const std::string& uri) {
  const auto found = documents_.find(uri);
  if (found == documents_.end()) throw Refusal(Refusal::invalid_params, "the document is not open: " + uri);
  return found->second;
}

void Workspace::set_text(const std::string& uri, Json version, std::string text) {
  drop_pending(uri);
  OpenDocument& document = documents_[uri];
  document.version = std::move(version);
  document.text = std::move(text);
  document.navigation.reset();
  if (may_include(document.text)) watch_files();
  check(uri, document);
}

void Workspace::close(const std::string& uri) {
  drop_pending(uri);
  jobs_.cancel(document_at(uri).check);
  connection_.notify("textDocument/publishDiagnostics", {{"uri", uri}, {"diagnostics", Json::array()}});
  documents_.erase(uri);
}

void Workspace::close_all() {
  while (!documents_.empty()) close(std::string(documents_.begin()->first));
}

void Workspace::set_options(std::vector<std::string> options) {
  if (options == options_) return;
  options_ = std::move(options);
  for (auto& [uri, document] : documents_) check(uri, document);
  refresh_inlay_hints();
}

void Workspace::recheck_includers() {
  for (auto& [uri, document] : documents_) {
    if (!may_include(document.text)) continue;
    check(uri, document);
    refresh_inlay_hints();
  }
}

// An included file may have any name.
void Workspace::watch_files() {
  if (!abilities_.watches_files || std::exchange(is_watching_, true)) return;
  const Json registration{{"id", "includes"},
                          {"method", "workspace/didChangeWatchedFiles"},
                          {"registerOptions", {{"watchers", Json::array({{{"globPattern", "**/*"}}})}}}};
  connection_.request("client/registerCapability", {{"registrations", Json::array({registration})}});
}

void Workspace::note_slow(JobId job) {
  for (auto& [uri, document] : documents_) {
    if (document.check != job || document.findings || std::exchange(document.is_slow, true)) continue;
    const Json notice = diagnostic_at({}, Gravity::information, "still checking", "inconclusive");
    connection_.notify("textDocument/publishDiagnostics",
                       {{"uri", uri}, {"version", document.version}, {"diagnostics", Json::array({notice})}});
    if (abilities_.inlay_refresh) answer_pending_hints(uri, {});
  }
}

void Workspace::refresh_inlay_hints() {
  if (abilities_.inlay_refresh && !documents_.empty()) connection_.request("workspace/inlayHint/refresh", {});
}

// Nobody waits for the check of a file that is merely open, so it has a time limit, which the options may
// override.
void Workspace::check(const std::string& uri, OpenDocument& document) {
  std::vector<std::string> arguments{"check", "--timeout", "30"};
  append_all(arguments, options_);
  jobs_.cancel(document.check);
  document.findings.reset();
  document.check = jobs_.add({uri, document.text, std::move(arguments), true, abilities_.pane},
                             [this, uri](Answer answer) { publish(uri, std::move(answer)); });
}

void Workspace::publish(const std::string& uri, Answer answer) {
  OpenDocument& document = document_at(uri);
  const Findings& findings = document.findings.emplace(std::move(answer.findings));
  Json diagnostics = findings.diagnostics;
  // An attack and a goal that is never exercised have a diagnostic already.
  for (const Findings::Fate& fate : findings.fates)
    if (!abilities_.inlay_hints && (fate.tone == "good" || fate.tone == "bounded"))
      diagnostics.push_back(diagnostic_at(fate.range, Gravity::information, fate.summary, "verdict"));
  connection_.notify("textDocument/publishDiagnostics",
                     {{"uri", uri}, {"version", document.version}, {"diagnostics", diagnostics}});
  if (abilities_.pane)
    connection_.notify(
        "sate/checked",
        {{"uri", uri}, {"version", document.version}, {"findings", findings}, {"pane", answer.pane}});
  answer_pending_hints(uri, findings);
  if (std::exchange(document.is_slow, false)) refresh_inlay_hints();
}

void Workspace::answer_pending_hints(const std::string& uri, const Findings& findings) {
  std::erase_if(pending_, [&](const auto& entry) {
    const auto& [id, pending] = entry;
    if (pending.uri != uri || pending.run != 0) return false;
    connection_.respond(id, inlay_hints(findings, pending.range));
    return true;
  });
}

void Workspace::drop_pending(const std::string& uri) {
  std::erase_if(pending_, [&](const auto& entry) {
    const auto& [id, pending] = entry;
    if (pending.uri != uri) return false;
    jobs_.cancel(pending.run);
    connection_.refuse(id, {Refusal::content_modified, "the document has changed"});
    return true;
  });
}

void Workspace::cancel(const Json& id) {
  const auto pending = pending_.extract(id);
  if (!pending) return;
  jobs_.cancel(pending.mapped().run);
  connection_.refuse(id, {Refusal::cancelled, "cancelled"});
}

void Workspace::answer_inlay_hints(const Json& id, const std::string& uri, Range range) {
  if (const OpenDocument& document = document_at(uri); document.findings)
    connection_.respond(id, inlay_hints(*document.findings, range));
  else if (document.is_slow && abilities_.inlay_refresh)
    connection_.respond(id, Json::array());
  else
    pending_[id] = {uri, range};
}

void Workspace::answer_run(const Json& id, const std::string& uri, std::vector<std::string> arguments) {
  const JobId run =
      jobs_.add({uri, document_at(uri).text, std::move(arguments)}, [this, id](const Answer& answer) {
        pending_.erase(id);
        connection_.respond(id, {{"exit", answer.exit},
                                 {"output", answer.output},
                                 {"errors", answer.errors},
                                 {"files", answer.files}});
      });
  pending_[id] = {.uri = uri, .run = run};
}

const Navigation* Workspace::navigation(const std::string& uri) {
  OpenDocument& document = document_at(uri);
  try {
    if (!document.navigation) document.navigation = std::make_unique<Navigation>(uri, document.text);
  } catch (const InputError&) {
    // The check reports it.
  }
  return document.navigation.get();
}

Json Workspace::hover(const std::string& uri, Position position) {
  const Navigation* const names = navigation(uri);
  std::vector<Remark> remarks = names == nullptr ? std::vector<Remark>() : names->remarks(position);
  if (const std::optional<Findings>& findings = document_at(uri).findings)
    for (const Findings::Fate& fate : findings->fates)
      if (fate.range.touches({position, position}))
        remarks.push_back({fate.range, fate.details.empty() ? fate.summary : fate.details});
  if (remarks.empty()) return {};
  std::string text = joined(remarks, "\n\n", [](const Remark& remark) { return remark.text; });
  if (text.ends_with('\n')) text.pop_back();
  return {{"range", remarks.front().range},
          {"contents",
           {{"kind", abilities_.markdown ? "markdown" : "plaintext"},
            {"value", abilities_.markdown ? as_code_block(text) : text}}}};
}

Json Workspace::code_actions(const std::string& uri, Range range) {
  Json actions = Json::array();
  const std::optional<Findings>& findings = document_at(uri).findings;
  if (!findings || !abilities_.quick_fixes) return actions;
  for (const Findings::Fix& fix : findings->fixes) {
    const Json& diagnostic = findings->diagnostics.at(fix.diagnostic);
    if (!range.touches(diagnostic.at("range").get<Range>())) continue;
    const Json edit{{"range", fix.range}, {"newText", fix.text}};
    actions.push_back({{"title", fix.title},
                       {"kind", "quickfix"},
                       {"isPreferred", diagnostic.at("severity") == Json(Gravity::error)},
                       {"diagnostics", Json::array({diagnostic})},
                       {"edit", {{"changes", {{uri, Json::array({edit})}}}}}});
  }
  return actions;
}

}  // namespace sate::server
