#include "engine/solver/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <optional>
#include <system_error>
#include <utility>

#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

[[noreturn]] void refuse_to_start(int error) {
  throw InputError({},
                   formatted("cannot start the solver command: {}", std::generic_category().message(error)));
}

// A shell in a process group of its own, which does not outlive this object.
class Shell {
 public:
  Shell(std::string command, std::string argument) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) refuse_to_start(errno);
    output_ = ends[0];
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    std::string name = "sh";
    std::string flag = "-c";
    const std::array<char*, 6> arguments{name.data(), flag.data(), command.data(), name.data(),
                                         argument.data()};
    const int error = posix_spawn(&id_, "/bin/sh", &files, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    close(ends[1]);
    if (error == 0) return;
    close(output_);
    refuse_to_start(error);
  }
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;

  // A launcher such as mpirun gets a moment to pass the signal on.
  ~Shell() {
    constexpr int grace_milliseconds = 200;
    if (output_ >= 0) close(output_);
    kill(-id_, SIGTERM);
    for (int waited = 0; waited < grace_milliseconds && !exit_status(); ++waited) poll(nullptr, 0, 1);
    kill(-id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }

  // Waits a moment for output. False if none came.
  bool read_into(std::string& text) {
    pollfd waiting{output_, POLLIN, 0};
    if (poll(&waiting, 1, output_ < 0 ? 1 : 10) <= 0) return false;
    std::array<char, 1U << 16U> buffer{};
    const ssize_t count = read(output_, buffer.data(), buffer.size());
    if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
    if (count == 0) close(std::exchange(output_, -1));
    return count > 0;
  }

  // Leaves the process to be collected, so that its group's number stays ours.
  std::optional<int> exit_status() const {
    constexpr int first_signal_status = 128;
    siginfo_t info{};
    if (waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0) return 0;
    if (info.si_pid == 0) return std::nullopt;
    return info.si_status + (info.si_code == CLD_EXITED ? 0 : first_signal_status);
  }

 private:
  pid_t id_ = 0;
  int output_ = -1;
};

}  // namespace

CommandOutput run_shell(const std::string& command, const std::string& argument, const Budget& budget) {
  constexpr std::size_t most_bytes = std::size_t{1} << 30U;
  Shell shell(command, argument);
  std::string text;
  for (;;) {
    budget.poll();
    const std::optional<int> status = shell.exit_status();
    if (!shell.read_into(text) && status) return {std::move(text), *status};
    if (text.size() > most_bytes) throw InputError({}, "the solver command has printed more than 1 GB");
  }
}

}  // namespace sate
