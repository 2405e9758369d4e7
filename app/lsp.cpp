// Each job is a child process, so an edit ends a check at once, and no check can end the server.
#include "app/lsp.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <map>
#include <system_error>

#include "app/process/files.hpp"
#include "app/process/signals.hpp"
#include "app/process/terminal.hpp"
#include "app/process/worker_process.hpp"
#include "frontend/characters.hpp"
#include "host/system.hpp"
#include "sate/format.hpp"
#include "server/server.hpp"
#include "server/work.hpp"

namespace sate {
namespace {

// Takes the content of the first message out of `bytes`, if all of it has arrived. A header without a length
// gives an empty content, which the server refuses.
std::optional<std::string> take_content(std::string& bytes) {
  constexpr std::string_view end_of_header = "\r\n\r\n";
  constexpr std::string_view field = "content-length:";
  const std::size_t header_size = bytes.find(end_of_header);
  if (header_size == std::string::npos) return std::nullopt;
  std::string header = bytes.substr(0, header_size);
  for (char& c : header) c = in_lower_case(c);
  const std::size_t found = header.find(field);
  const std::size_t size =
      found == std::string::npos ? 0 : std::strtoull(header.c_str() + found + field.size(), nullptr, 10);
  const std::size_t start = header_size + end_of_header.size();
  if (bytes.size() - start < size) return std::nullopt;
  std::string content = bytes.substr(start, size);
  bytes.erase(0, start + size);
  return content;
}

void do_job(const std::string& job, const Listener& parent) {
  const auto include_reader = [](const std::string& path, const Budget& budget) {
    return path.empty() ? IncludeReader() : include_reader_for(path, budget);
  };
  parent.deliver({.output = server::work_on(job, {system_host, include_reader, &interrupt_flag()})});
}

class StandardStreams {
 public:
  Exit run() {
    while (is_connected_ && !server_->exit_code() && !interrupt_flag()) {
      start_jobs();
      wait_a_moment();
    }
    for (const auto& [id, worker] : running_) worker->abandon();
    return server_->exit_code() == 0 ? Exit::success : Exit::failure;
  }

 private:
  void send(const std::string& message) {
    is_connected_ =
        is_connected_ && print_output(formatted("Content-Length: {}\r\n\r\n{}", message.size(), message));
  }

  void stop(server::JobId id) {
    to_start_.erase(id);
    if (const auto worker = running_.extract(id)) worker.mapped()->abandon();
  }

  // Only once all input has been read, so that a burst of edits starts one check.
  void start_jobs() {
    while (!to_start_.empty()) {
      const auto job = to_start_.extract(to_start_.begin());
      try {
        running_.emplace(job.key(), std::make_unique<WorkerProcess>(
                                        [&](const Listener& parent) { do_job(job.mapped(), parent); }));
      } catch (const std::system_error& error) {
        server_->fail(job.key(), error.what());
      }
    }
  }

  void wait_a_moment() {
    constexpr int milliseconds = 250;
    std::vector<pollfd> watched;
    std::vector<server::JobId> ids;
    for (const auto& [id, worker] : running_) {
      watched.push_back({worker->descriptor(), POLLIN});
      ids.push_back(id);
    }
    watched.push_back({input_.number(), POLLIN});
    if (poll(watched.data(), watched.size(), milliseconds) < 0) return;
    for (std::size_t slot = 0; slot < ids.size(); ++slot) attend(ids[slot], watched[slot].revents != 0);
    if (watched.back().revents != 0) read_input();
  }

  void attend(server::JobId id, bool has_news) {
    constexpr double patience_seconds = 0.4;
    WorkerProcess& worker = *running_.at(id);
    if (!has_news || !worker.receive()) {
      if (worker.seconds() >= patience_seconds) server_->progress(id, "checking");
      return;
    }
    const auto ended = running_.extract(id);
    try {
      server_->finish(id, worker.finish().output);
    } catch (const LimitReached& limit) {
      server_->fail(id, limit.what());
    } catch (const InternalError& error) {
      server_->fail(id, formatted("internal error in sate: {}", error.what()));
    }
  }

  void read_input() {
    const ssize_t count = input_.read_into(received_);
    if (count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN)) is_connected_ = false;
    while (!server_->exit_code()) {
      const std::optional<std::string> content = take_content(received_);
      if (!content) break;
      server_->receive(*content);
    }
  }

  Descriptor input_{dup(STDIN_FILENO)};
  bool is_connected_ = input_.valid();
  std::string received_;
  std::map<server::JobId, std::string> to_start_;
  std::map<server::JobId, std::unique_ptr<WorkerProcess>> running_;
  std::unique_ptr<server::Server> server_ =
      server::make_server({.send = [this](const std::string& message) { send(message); },
                           .start = [this](server::JobId id, const std::string& job) { to_start_[id] = job; },
                           .stop = [this](server::JobId id) { stop(id); }});
};

}  // namespace

Exit run_language_server() { return StandardStreams().run(); }

}  // namespace sate
