#include "app/process/worker_process.hpp"

#include <fcntl.h>
#include <sys/wait.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <system_error>

#include "app/process/files.hpp"
#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

// On the pipe the exit code is one digit. Then come texts, each after its length: these, the path and the
// content of each file, and after an empty text the included paths. A full stop ends them.
constexpr std::array<std::string Outcome::*, 4> sent_fields{&Outcome::output, &Outcome::errors,
                                                            &Outcome::verdict, &Outcome::note};

std::string packed(const Outcome& outcome) {
  std::string bytes = std::to_string(static_cast<int>(outcome.exit));
  const auto add = [&](std::string_view text) { bytes += formatted("{} {}", text.size(), text); };
  for (const auto field : sent_fields) add(outcome.*field);
  for (const OutputFile& file : outcome.files) {
    add(file.path);
    add(file.content);
  }
  add("");
  std::ranges::for_each(outcome.included, add);
  return bytes + '.';
}

// Nothing if the child has died before it had sent all.
std::optional<Outcome> unpacked(const std::string& bytes) {
  std::vector<std::string> texts;
  for (std::size_t position = 1; position + 1 != bytes.size() || bytes.back() != '.';) {
    const std::size_t blank = bytes.find(' ', position);
    if (blank == std::string::npos) return std::nullopt;
    const std::size_t size = std::strtoull(bytes.c_str() + position, nullptr, 10);
    if (size >= bytes.size() - blank) return std::nullopt;
    texts.push_back(bytes.substr(blank + 1, size));
    position = blank + 1 + size;
  }
  Outcome outcome{.exit = static_cast<Exit>(bytes.front() - '0')};
  auto next = texts.begin();
  for (const auto field : sent_fields) outcome.*field = *next++;
  for (; !next->empty(); next += 2) outcome.files.push_back({next[0], next[1]});
  outcome.included.assign(next + 1, texts.end());
  return outcome;
}

// A parent that is killed cannot end its workers, so the system is asked to.
void end_with(pid_t parent) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGTERM);
#endif
  if (getppid() != parent) raise(SIGTERM);
}

[[noreturn]] void work_as_child(const std::function<void(const WorkerProcess::Send&)>& work,
                                int pipe) noexcept {
  Exit code = Exit::internal_error;
  work([&](const Outcome& outcome) {
    write_all(pipe, packed(outcome));
    return code = outcome.exit;
  });
  std::_Exit(static_cast<int>(code));
}

}  // namespace

WorkerProcess::WorkerProcess(const std::function<void(const Send&)>& work) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot start a worker");
  pipe_ = Descriptor(ends[0]);
  const Descriptor sending(ends[1]);
  const pid_t parent = getpid();
  child_ = fork();
  if (child_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start a worker");
  if (child_ == 0) {
    pipe_.close();
    end_with(parent);
    work_as_child(work, sending.number());
  }
}

WorkerProcess::~WorkerProcess() {
  if (child_ == 0) return;
  interrupt();
  while (!receive()) received_.clear();
  wait();
}

bool WorkerProcess::receive() {
  const ssize_t count = pipe_.read_into(received_);
  return count == 0 || (count < 0 && errno != EINTR);
}

void WorkerProcess::interrupt() const { kill(child_, SIGINT); }

int WorkerProcess::wait() {
  int status = 0;
  while (waitpid(child_, &status, 0) < 0 && errno == EINTR) continue;
  child_ = 0;
  return status;
}

Outcome WorkerProcess::finish() {
  const int status = wait();
  if (std::optional<Outcome> outcome = unpacked(received_)) return *outcome;
  if (!WIFSIGNALED(status)) throw InternalError("the run ended without an answer");
  const int signal = WTERMSIG(status);
  if (signal == SIGKILL)
    throw LimitReached(Stop::memory, "the run was killed, as the system does when memory runs out");
  if (signal == SIGXCPU) throw LimitReached(Stop::time, "the system's limit on CPU time was reached");
  throw InternalError(formatted("the run ended with the signal '{}'", strsignal(signal)));
}

}  // namespace sate
