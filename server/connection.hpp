// The server's end of JSON-RPC 2.0.
#pragma once

#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string>

namespace sate::server {

using Json = nlohmann::json;

// A byte that is not UTF-8, as a file's name may have, becomes U+FFFD.
inline std::string text_of(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

// Ends a request with an error response.
struct Refusal : std::runtime_error {
  enum Code : int {
    parse_error = -32700,
    invalid_request = -32600,
    method_not_found = -32601,
    invalid_params = -32602,
    internal_error = -32603,
    not_initialized = -32002,
    cancelled = -32800,
    content_modified = -32801,
    failed = -32803,
  };

  Refusal(Code kind, const std::string& message) : std::runtime_error(message), code(kind) {}

  Code code;
};

class Connection {
 public:
  explicit Connection(std::function<void(const std::string&)> send) : send_(std::move(send)) {}

  void respond(const Json& id, Json result) const { send({{"id", id}, {"result", std::move(result)}}); }
  void refuse(const Json& id, const Refusal& refusal) const {
    send({{"id", id}, {"error", {{"code", refusal.code}, {"message", refusal.what()}}}});
  }
  void notify(const char* method, Json params) const {
    send({{"method", method}, {"params", std::move(params)}});
  }

  // `then` is called when the editor has answered, unless it answers with an error.
  void request(const char* method, Json params, std::function<void()> then = {}) {
    Json message{{"id", ++last_id_}, {"method", method}};
    if (!params.is_null()) message["params"] = std::move(params);
    if (then) awaited_[last_id_] = std::move(then);
    send(std::move(message));
  }
  void take_response(const Json& response) {
    const auto awaited = awaited_.extract(response.at("id"));
    if (awaited && !response.contains("error")) awaited.mapped()();
  }

 private:
  void send(Json message) const {
    message["jsonrpc"] = "2.0";
    send_(text_of(message));
  }

  std::function<void(const std::string&)> send_;
  unsigned last_id_ = 0;
  std::map<Json, std::function<void()>> awaited_;
};

}  // namespace sate::server
