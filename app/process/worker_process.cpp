#include "app/process/worker_process.hpp"

#include <sys/wait.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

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

// A message on the pipe is one letter, a list of texts, each after its length, and a full stop. The texts of
// an included file are its path and its version. The letter of the Outcome is the digit of its exit code, and
// its texts are four of its fields, and then the path and the content of each file. Before it comes a message
// with the five fields of each of its cells.
constexpr char included_letter = 'i';
constexpr char cells_letter = 'c';

struct Message {
  char letter = 0;
  std::vector<std::string> texts;
};

void send(int pipe, char letter, const std::vector<std::string_view>& texts) {
  std::string bytes(1, letter);
  for (const std::string_view text : texts) bytes += formatted("{} {}", text.size(), text);
  write_all(pipe, bytes + '.');
}

// Takes the first message out of `bytes`, if all of it has arrived.
std::optional<Message> take_message(std::string& bytes) {
  Message message;
  std::size_t position = 1;
  while (position < bytes.size() && bytes[position] != '.') {
    const std::size_t blank = bytes.find(' ', position);
    if (blank == std::string::npos) return std::nullopt;
    const std::size_t size = std::strtoull(bytes.c_str() + position, nullptr, 10);
    if (size >= bytes.size() - blank) return std::nullopt;
    message.texts.push_back(bytes.substr(blank + 1, size));
    position = blank + 1 + size;
  }
  if (position >= bytes.size()) return std::nullopt;
  message.letter = bytes.front();
  bytes.erase(0, position + 1);
  return message;
}

void send_cells(int pipe, const std::vector<GoalCell>& cells) {
  std::vector<std::string> texts;
  for (const auto& [file, goal, kind, mark, extent] : cells)
    texts.insert(texts.end(), {file, goal, kind, std::to_string(static_cast<int>(mark)), extent});
  send(pipe, cells_letter, {texts.begin(), texts.end()});
}

std::vector<GoalCell> cells_in(const Message& message) {
  std::vector<GoalCell> cells;
  for (auto text = message.texts.begin(); text != message.texts.end(); text += 5)
    cells.push_back({text[0], text[1], text[2], static_cast<Mark>(std::stoi(text[3])), text[4]});
  return cells;
}

Outcome outcome_in(const Message& message, std::vector<GoalCell> cells) {
  const auto& [letter, texts] = message;
  Outcome outcome{
      static_cast<Exit>(letter - '0'), texts[0], texts[1], {}, false, texts[2], texts[3], std::move(cells)};
  for (std::size_t at = 4; at < texts.size(); at += 2) outcome.files.push_back({texts[at], texts[at + 1]});
  return outcome;
}

// A parent that is killed cannot end its workers, so the system is asked to.
void end_with(pid_t parent) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGTERM);
#endif
  if (getppid() != parent) raise(SIGTERM);
}

[[noreturn]] void work_as_child(const WorkerProcess::Work& work, int pipe) noexcept {
  const auto announce = [&](const IncludedFile& file) {
    send(pipe, included_letter, {file.path, file.version});
  };
  const auto deliver = [&](const Outcome& outcome) {
    std::vector<std::string_view> texts{outcome.output, outcome.errors, outcome.verdict, outcome.note};
    for (const OutputFile& file : outcome.files) texts.insert(texts.end(), {file.path, file.content});
    send_cells(pipe, outcome.cells);
    send(pipe, static_cast<char>('0' + static_cast<int>(outcome.exit)), texts);
    return outcome.exit;
  };
  work({.announce = announce, .deliver = deliver});
  std::_Exit(0);  // the code that counts has gone through the pipe
}

}  // namespace

WorkerProcess::WorkerProcess(const Work& work) {
  Descriptor sending;
  if (!open_pipe(pipe_, sending))
    throw std::system_error(errno, std::generic_category(), "cannot start a worker");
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

std::vector<IncludedFile> WorkerProcess::take_included() {
  std::vector<IncludedFile> files;
  while (received_.starts_with(included_letter)) {
    const std::optional<Message> message = take_message(received_);
    if (!message) break;
    files.push_back({message->texts.at(0), message->texts.at(1)});
  }
  return files;
}

void WorkerProcess::interrupt() const { kill(child_, SIGINT); }

void WorkerProcess::abandon() const { kill(child_, SIGKILL); }

int WorkerProcess::wait() {
  int status = 0;
  while (waitpid(child_, &status, 0) < 0 && errno == EINTR) continue;
  child_ = 0;
  return status;
}

Outcome WorkerProcess::finish(const Reporter& reporter) {
  try {
    return finish();
  } catch (...) {
    return reporter.failure(seconds());
  }
}

Outcome WorkerProcess::finish() {
  const int status = wait();
  std::vector<GoalCell> cells;
  while (const std::optional<Message> message = take_message(received_))
    if (message->letter == cells_letter)
      cells = cells_in(*message);
    else if (message->letter != included_letter)
      return outcome_in(*message, std::move(cells));
  if (!WIFSIGNALED(status)) throw InternalError("the run ended without an answer");
  const int signal = WTERMSIG(status);
  if (signal == SIGKILL)
    throw LimitReached(Stop::memory, "the run was killed, as the system does when memory runs out");
  if (signal == SIGXCPU) throw LimitReached(Stop::time, "the system's limit on CPU time was reached");
  throw InternalError(formatted("the run ended with the signal '{}'", strsignal(signal)));
}

}  // namespace sate
