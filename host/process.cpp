// Runs a solver command on a file, so that neither the command nor the file outlives the run.
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <optional>
#include <system_error>
#include <utility>

#include "host/descriptor.hpp"
#include "host/scratch_file.hpp"
#include "host/system.hpp"
#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

// POSIX leaves it to the program to declare this.
extern "C" char** environ;

namespace sate {
namespace {

[[noreturn]] void refuse_to_start(int error) {
  throw InputError({},
                   formatted("cannot start the solver command: {}", std::generic_category().message(error)));
}

// Starts /bin/sh on `script`, as the leader of a new session. The shell's standard input or output, as
// `piped` says, is a pipe whose other end is stored in `our_end`. The other of the two is `other`, if
// that is given, or else /dev/null.
pid_t start_shell(std::string script, std::string argument, int piped, Descriptor& our_end, int other = -1) {
  // A shell that another thread started while the pipe is being opened would inherit it, and hold it open.
  static std::mutex starting;
  const std::scoped_lock lock(starting);
  Descriptor theirs;
  if (!(piped == STDIN_FILENO ? open_pipe(theirs, our_end) : open_pipe(our_end, theirs)))
    refuse_to_start(errno);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, theirs.number(), piped);
  const int unpiped = piped == STDIN_FILENO ? STDOUT_FILENO : STDIN_FILENO;
  if (other >= 0) posix_spawn_file_actions_adddup2(&files, other, unpiped);
  if (other < 0) posix_spawn_file_actions_addopen(&files, unpiped, "/dev/null", O_RDWR, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
  std::string name = "sh";
  std::string flag = "-c";
  const std::array<char*, 6> arguments{name.data(), flag.data(), script.data(), name.data(), argument.data()};
  pid_t id = 0;
  const int error = posix_spawn(&id, "/bin/sh", &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) refuse_to_start(error);
  return id;
}

// Waits a moment for output, and closes the pipe at its end. False if none came.
bool read_into(std::string& text, Descriptor& pipe) {
  pollfd waiting{pipe.number(), POLLIN, 0};
  if (poll(&waiting, 1, pipe.valid() ? 10 : 1) <= 0) return false;
  const ssize_t count = pipe.read_into(text);
  if (count == 0) pipe.close();
  return count > 0;
}

// Empty while the process runs. It is left to be collected, so that its number stays ours.
std::optional<int> exit_status(pid_t id) {
  constexpr int first_signal_status = 128;
  siginfo_t info{};
  if (waitid(P_PID, static_cast<id_t>(id), &info, WEXITED | WNOHANG | WNOWAIT) != 0) return 0;
  if (info.si_pid == 0) return std::nullopt;
  return info.si_status + (info.si_code == CLD_EXITED ? 0 : first_signal_status);
}

void collect(pid_t id) {
  while (waitpid(id, nullptr, 0) < 0 && errno == EINTR) continue;
}

// The guard reads the number of the command's session, and waits for the end of the lifeline. It then ends
// every process of that session, since a wrapper such as `timeout` leaves the shell's process group. A
// launcher such as mpirun gets a moment to pass the signal on. In /proc, the session is the fourth field
// after the name.
constexpr const char* guard_script = R"sh(exec 2>/dev/null
signal_all() {
  kill -s "$1" -- "-$session"
  for file in /proc/[0-9]*/stat; do
    read -r line <"$file" && set -- "$1" ${line##*) } && [ "$5" = "$session" ] && kill -s "$1" "${line%% *}"
  done
}
read -r session; read -r nothing
rm -f -- "$1"
[ -n "$session" ] && { signal_all TERM; sleep 0.2; signal_all KILL; })sh";

// The command and all that it starts end with this object. A guard process sees to that, and also removes the
// file, even if our own process is killed. Throws InputError if no process can be started.
class GuardedCommand {
 public:
  explicit GuardedCommand(const std::string& file)
      : file_(file), guard_(start_shell(guard_script, file, STDIN_FILENO, lifeline_)) {}

  // After a command that has ended by itself, the guard's slow search is not worth its time.
  ~GuardedCommand() {
    output_.close();
    if (shell_ != 0 && exit_status(shell_)) {
      kill(-shell_, SIGKILL);
      kill(guard_, SIGKILL);
    }
    lifeline_.close();
    collect(guard_);
    if (shell_ == 0) return;
    kill(-shell_, SIGKILL);
    collect(shell_);
  }

  // May be called once. The file is the command's $1. Throws LimitReached when the budget ends.
  CommandOutput run(const std::string& command, const Budget& budget) {
    constexpr std::size_t most_bytes = std::size_t{1} << 30U;
    // The shell itself tells the guard its number, since we may be killed as soon as it has started.
    shell_ = start_shell("echo $$ >&0; exec </dev/null; " + command, file_, STDOUT_FILENO, output_,
                         lifeline_.number());
    std::string text;
    for (;;) {
      budget.poll();
      const std::optional<int> status = exit_status(shell_);
      if (!read_into(text, output_) && status) return {std::move(text), *status};
      if (text.size() > most_bytes) throw InputError({}, "the solver command has printed more than 1 GB");
    }
  }

 private:
  const std::string& file_;
  Descriptor lifeline_;  // the pipe that the guard reads, which closes when our process ends in any way
  pid_t guard_;
  pid_t shell_ = 0;
  Descriptor output_;
};

// Puts $1, the file's name, in the place of each {}, or else last. How $1 must be written depends on the
// quotes that are open there.
std::string with_file_argument(std::string_view command) {
  std::string script;
  char quote = 0;
  bool placed = false;
  while (!command.empty()) {
    const std::size_t length = command.starts_with("{}") ? 2 : command.starts_with(R"(\{\})") ? 4 : 0;
    if (length != 0) {
      script += quote == '\'' ? R"('"$1"')" : quote == '"' ? "${1}" : R"("$1")";
      command.remove_prefix(length);
      placed = true;
      continue;
    }
    const char next = command.front();
    const std::string_view taken = command.substr(0, next == '\\' && quote != '\'' ? 2 : 1);
    if (next == quote)
      quote = 0;
    else if (quote == 0 && (next == '\'' || next == '"'))
      quote = next;
    script += taken;
    command.remove_prefix(taken.size());
  }
  return placed ? script : script + R"( "$1")";
}

std::string temporary_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

}  // namespace

CommandOutput SystemHost::run_solver(const std::string& command, const Cnf& cnf, std::span<const Lit> units,
                                     const Budget& budget) const {
  ScratchFile file(temporary_folder(), ".cnf");
  GuardedCommand guarded(file.path());
  file.write_formula(cnf, units);
  return guarded.run(with_file_argument(command), budget);
}

}  // namespace sate
