// The life of a connection, and which part of the server each method goes to.
#include "server/server.hpp"

#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "server/workspace.hpp"

namespace sate::server {
namespace {

constexpr const char* run_command = "sate.run";

// Null if the path leads nowhere.
Json optional_at(const Json& object, const char* path) {
  const Json::json_pointer pointer(path);
  return object.contains(pointer) ? object.at(pointer) : Json();
}

Abilities abilities_in(const Json& params) {
  const Json formats = optional_at(params, "/capabilities/textDocument/hover/contentFormat");
  return {
      .inlay_hints = !optional_at(params, "/capabilities/textDocument/inlayHint").is_null(),
      .inlay_refresh = optional_at(params, "/capabilities/workspace/inlayHint/refreshSupport") == true,
      .markdown = std::find(formats.begin(), formats.end(), "markdown") != formats.end(),
      .progress = optional_at(params, "/capabilities/window/workDoneProgress") == true,
      .quick_fixes =
          !optional_at(params, "/capabilities/textDocument/codeAction/codeActionLiteralSupport").is_null(),
      .watches_files =
          optional_at(params, "/capabilities/workspace/didChangeWatchedFiles/dynamicRegistration") == true,
      .pane = optional_at(params, "/initializationOptions/pane") == true};
}

bool wants_quick_fixes(const Json& params) {
  const Json kinds = optional_at(params, "/context/only");
  return kinds.is_null() || std::find(kinds.begin(), kinds.end(), "quickfix") != kinds.end();
}

Json capabilities() {
  constexpr int whole_text = 1;
  return {{"positionEncoding", "utf-16"},
          {"textDocumentSync", {{"openClose", true}, {"change", whole_text}, {"save", true}}},
          {"hoverProvider", true},
          {"definitionProvider", true},
          {"completionProvider", Json::object()},
          {"codeActionProvider", {{"codeActionKinds", Json::array({"quickfix"})}}},
          {"inlayHintProvider", true},
          {"semanticTokensProvider", {{"legend", Navigation::token_legend()}, {"full", true}}},
          {"executeCommandProvider", {{"commands", Json::array({run_command})}}}};
}

// The text of a file in any encoding, for an editor that has only its bytes.
Json decoded(const Json& params) {
  const auto bytes = params.at("bytes").get<std::vector<unsigned char>>();
  try {
    const Source source("", {bytes.begin(), bytes.end()});
    return source.as_saved(source.text());
  } catch (const InputError& error) {
    const std::string& hint = error.errors().front().hint;
    throw Refusal(Refusal::failed, formatted("{}{}{}", error.what(), hint.empty() ? "" : "; ", hint));
  }
}

class Session final : public Server {
 public:
  explicit Session(Surroundings surroundings) : host_(std::move(surroundings)) {}

  void receive(std::string_view text) override {
    // Copying a value takes a stack as deep as the value, and no message of the protocol is deep.
    constexpr int deepest = 64;
    const auto is_shallow = [](int depth, Json::parse_event_t, const Json&) { return depth < deepest; };
    const Json message = Json::parse(text, is_shallow, false);
    if (message.is_discarded()) return connection_.refuse({}, {Refusal::parse_error, "this is not JSON"});
    const bool has_id = message.contains("id");
    const Json id = has_id ? message.at("id") : Json();
    if (has_id && (message.contains("result") || message.contains("error")))
      return connection_.take_response(message);
    if (!message.contains("method") || !message.at("method").is_string())
      return connection_.refuse(id, {Refusal::invalid_request, "a request needs a method"});
    const auto fail = [&](const Refusal& refusal) {
      if (has_id) return connection_.refuse(id, refusal);
      connection_.notify("window/logMessage", {{"type", Gravity::error}, {"message", refusal.what()}});
    };
    try {
      const auto method = message.at("method").get<std::string>();
      const Json params = message.value("params", Json::object());
      has_id ? take_request(id, method, params) : take_notification(method, params);
    } catch (const Refusal& refusal) {
      fail(refusal);
    } catch (const Json::exception& error) {
      fail({Refusal::invalid_params, error.what()});
    } catch (const std::exception& error) {
      fail({Refusal::internal_error, error.what()});
    }
  }

  void progress(JobId job, const std::string& stage) override {
    workspace_.note_slow(job);
    if (abilities_.progress) jobs_.show_progress(job, stage);
  }
  void finish(JobId job, std::string_view answer) override {
    jobs_.finish(job, Json::parse(answer).get<Answer>());
  }
  void fail(JobId job, const std::string& reason) override { jobs_.finish(job, inconclusive_answer(reason)); }
  std::optional<int> exit_code() const override { return exit_code_; }

 private:
  enum class Phase : std::uint8_t { uninitialized, serving, shut_down };

  static std::string uri_in(const Json& params) {
    return params.at("textDocument").at("uri").get<std::string>();
  }

  void take_request(const Json& id, const std::string& method, const Json& params) {
    if (phase_ == Phase::uninitialized && method == "initialize")
      return connection_.respond(id, initialize(params));
    if (phase_ == Phase::uninitialized)
      throw Refusal(Refusal::not_initialized, "'initialize' must come first");
    if (phase_ == Phase::shut_down || method == "initialize")
      throw Refusal(Refusal::invalid_request, formatted("'{}' comes too late", method));
    if (method == "textDocument/inlayHint")
      return workspace_.answer_inlay_hints(id, uri_in(params), params.at("range").get<Range>());
    if (method != "workspace/executeCommand") return connection_.respond(id, result_of(method, params));
    auto words = params.at("arguments").get<std::vector<std::string>>();
    if (params.at("command") != run_command || words.empty())
      throw Refusal(Refusal::invalid_params,
                    "the only command is sate.run, with a document and a command line");
    workspace_.answer_run(id, words.front(), {words.begin() + 1, words.end()});
  }

  Json initialize(const Json& params) {
    abilities_ = abilities_in(params);
    initial_options_ = optional_at(params, "/initializationOptions/options");
    take_options({});
    phase_ = Phase::serving;
    return {{"capabilities", capabilities()}, {"serverInfo", {{"name", "sate"}, {"version", SATE_VERSION}}}};
  }

  // Where the settings have none, those of the start count.
  void take_options(const Json& options) {
    const Json& chosen = options.is_null() ? initial_options_ : options;
    workspace_.set_options(chosen.is_null() ? std::vector<std::string>()
                                            : chosen.get<std::vector<std::string>>());
  }

  Json result_of(const std::string& method, const Json& params) {
    const auto position = [&] { return params.at("position").get<Position>(); };
    const auto navigated = [&](const auto& ask) {
      const Navigation* const navigation = workspace_.navigation(uri_in(params));
      return navigation == nullptr ? Json() : ask(*navigation);
    };
    if (method == "textDocument/hover") return workspace_.hover(uri_in(params), position());
    if (method == "textDocument/codeAction")
      return wants_quick_fixes(params)
                 ? workspace_.code_actions(uri_in(params), params.at("range").get<Range>())
                 : Json::array();
    if (method == "textDocument/definition")
      return navigated([&](const Navigation& text) { return text.definition(position()); });
    if (method == "textDocument/completion")
      return navigated([&](const Navigation& text) { return text.completion(position()); });
    if (method == "textDocument/semanticTokens/full")
      return navigated([](const Navigation& text) { return text.semantic_tokens(); });
    if (method == "sate/decode") return decoded(params);
    if (method != "shutdown")
      throw Refusal(Refusal::method_not_found, formatted("sate has no method '{}'", method));
    workspace_.close_all();
    phase_ = Phase::shut_down;
    return {};
  }

  // The protocol lets a server ignore a notification that it does not know.
  void take_notification(const std::string& method, const Json& params) {
    if (method == "exit") exit_code_ = phase_ == Phase::shut_down ? 0 : 1;
    if (phase_ != Phase::serving) return;
    const auto set_text = [&](const Json& holder) {
      workspace_.set_text(uri_in(params), params.at("textDocument").at("version"),
                          holder.at("text").get<std::string>());
    };
    if (method == "textDocument/didOpen") set_text(params.at("textDocument"));
    if (method == "textDocument/didChange" && !params.at("contentChanges").empty()) {
      const Json& change = params.at("contentChanges").back();
      if (!optional_at(change, "/range").is_null())
        throw Refusal(Refusal::invalid_params, "sate takes only whole texts, as its capabilities say");
      set_text(change);
    }
    if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles")
      workspace_.recheck_includers();
    if (method == "textDocument/didClose") workspace_.close(uri_in(params));
    if (method == "workspace/didChangeConfiguration")
      take_options(optional_at(params, "/settings/sate/options"));
    if (method == "$/cancelRequest") workspace_.cancel(params.at("id"));
    if (method == "window/workDoneProgress/cancel") jobs_.stop(params.at("token").get<JobId>());
  }

  Surroundings host_;
  Connection connection_{host_.send};
  Abilities abilities_;
  Json initial_options_;
  Jobs jobs_{host_, connection_};
  Workspace workspace_{connection_, jobs_, abilities_};
  Phase phase_ = Phase::uninitialized;
  std::optional<int> exit_code_;
};

}  // namespace

std::unique_ptr<Server> make_server(Surroundings surroundings) {
  return std::make_unique<Session>(std::move(surroundings));
}

}  // namespace sate::server
