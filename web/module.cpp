// The language server and its jobs as a WebAssembly module. web/host/module.d.ts declares the same for
// TypeScript.
#include <emscripten/bind.h>
#include <unistd.h>

#include <chrono>
#include <cstdint>

#include "server/server.hpp"
#include "server/work.hpp"

namespace sate::server {
namespace {

using emscripten::val;

// A worker has one thread, so the budget of a run tells the stage from within.
class WorkerHost final : public Host {
 public:
  explicit WorkerHost(val report) : report_(std::move(report)) {}

  // The heap never shrinks, so a worker that has grown is not used again.
  double used_bytes() const override {
    return static_cast<double>(reinterpret_cast<std::uintptr_t>(sbrk(0)));
  }
  // Three quarters of what the module may have.
  std::uint64_t default_megabytes() const override { return 1536; }
  void note_stage(const char* stage) const override {
    if (std::exchange(stage_, stage) != stage) report_(val::u8string(stage));
  }

 private:
  val report_;
  mutable const char* stage_ = nullptr;
};

// `read` gives the bytes of an included file, or else a string that says why it cannot.
std::string work(const std::string& job, val report, val read) {
  const auto include_reader = [&read](const std::string& /*path*/, const Budget& /*budget*/) {
    return [&read](const std::string& included) {
      const val answer = read(included);
      if (answer.isString()) throw InputError({}, answer.as<std::string>());
      return answer.as<std::string>();
    };
  };
  return work_on(job, {WorkerHost(std::move(report)), include_reader});
}

std::unique_ptr<Server> serve(val host) {
  return make_server(
      {.send = [host](const std::string& message) { host.call<void>("send", message); },
       .start = [host](JobId id, const std::string& job) { host.call<void>("start", id, job); },
       .stop = [host](JobId id) { host.call<void>("stop", id); }});
}

void receive(Server& server, const std::string& message) { server.receive(message); }
void finish(Server& server, JobId job, const std::string& answer) { server.finish(job, answer); }

}  // namespace

EMSCRIPTEN_BINDINGS(sate) {
  emscripten::function("work", &work);
  emscripten::function("serve", &serve);
  emscripten::class_<Server>("Server")
      .function("receive", &receive)
      .function("progress", &Server::progress)
      .function("finish", &finish)
      .function("fail", &Server::fail);
}

}  // namespace sate::server
