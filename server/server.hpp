// The language server, as messages in and messages out (Language Server Protocol 3.17). It has no thread and
// never blocks. What takes no time, such as a hover, it answers at once. A check it hands to its host as a
// job, which the host does with work_on() wherever it can end it: in a child process, or in a worker of the
// browser.
//
//   editor --receive()--> Server --start()--> host: work_on(job)
//   editor <---send()---- Server <-finish()-- host
//
// app/lsp.cpp and web/module.cpp are the hosts. docs/editors.md lists what an editor gets.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace sate::server {

using JobId = std::uint32_t;

// None of these may call the server back before it returns.
struct Surroundings {
  std::function<void(const std::string& message)> send;
  std::function<void(JobId, const std::string& job)> start;
  std::function<void(JobId)> stop;  // the server ignores whatever it hears of the job afterwards
};

class Server {
 public:
  virtual ~Server() = default;

  // One message of JSON-RPC, without its header.
  virtual void receive(std::string_view message) = 0;

  // A job has taken long enough for the user to be told. `stage` says what it is doing.
  virtual void progress(JobId job, const std::string& stage) = 0;
  // `answer` is what work_on() has returned.
  virtual void finish(JobId job, std::string_view answer) = 0;
  // The job has ended without an answer. `reason` is a phrase such as "out of memory".
  virtual void fail(JobId job, const std::string& reason) = 0;

  // Set once the editor has told the server to exit.
  virtual std::optional<int> exit_code() const = 0;
};

std::unique_ptr<Server> make_server(Surroundings surroundings);

}  // namespace sate::server
