// An editor and a host for the language server, in one thread. A job runs only when a test says so.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/connection.hpp"
#include "server/server.hpp"
#include "tests/app/expect.hpp"

namespace sate::testing {

class Editor {
 public:
  // Without capabilities, the server is left uninitialized.
  explicit Editor(
      const Json& capabilities = Json::parse(
          R"({"textDocument": {"inlayHint": {}, "codeAction": {"codeActionLiteralSupport": {}}}})"));

  void notify(const std::string& method, const Json& params);
  // Gives the id. The response may come later.
  int send_request(const std::string& method, const Json& params);
  // Null if it has not come.
  Json response_to(int id) const;
  Json result_of(const std::string& method, const Json& params);
  // The parameters of each notification or request of the server's with this method.
  std::vector<Json> received(const std::string& method) const;

  // These are about one document. Opening it and changing it do not run its check.
  void open(const std::string& name, const std::string& content);
  void change(const std::string& content);
  Json about_document(Json params = Json::object()) const;
  // A request at the place that `marked` has at its '@', where the text has the rest of `marked`.
  Json ask_at(const std::string& method, std::string marked);
  std::string text_in(const Json& range) const;
  Json whole_range() const;

  void run_jobs();
  // Runs the jobs, and gives the diagnostics that were published last.
  Json diagnostics();
  // Applies the first quick fix, and tells whether there was one.
  bool apply_a_fix();

  std::string uri;
  std::string text;
  int version = 0;
  std::vector<Json> messages;
  std::map<server::JobId, std::string> jobs;
  std::vector<server::JobId> stopped;
  std::map<std::string, std::string> included;
  std::unique_ptr<server::Server> server;

 private:
  Json position_at(std::size_t offset) const;
  std::size_t offset_of(const Json& position) const;

  int last_id_ = 0;
};

}  // namespace sate::testing
