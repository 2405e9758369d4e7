#include "app/process/files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "app/process/signals.hpp"
#include "frontend/limits.hpp"
#include "host/descriptor.hpp"
#include "host/scratch_file.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

using Status = struct stat;

std::optional<Status> status_of(const std::string& path) {
  Status status{};
  return stat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

std::optional<Status> status_of(int descriptor) {
  Status status{};
  return fstat(descriptor, &status) == 0 ? std::optional(status) : std::nullopt;
}

bool same_file(const std::optional<Status>& left, const std::optional<Status>& right) {
  return left && right && left->st_dev == right->st_dev && left->st_ino == right->st_ino;
}

[[noreturn]] void cannot_read(int fault) {
  if (fault == EISDIR)
    throw InputError({}, "this is a directory", "name the files in it, as in DIRECTORY/*.hlpsl");
  throw InputError({}, formatted("cannot read the file: {}", std::strerror(fault)));
}

std::string read_below(const std::filesystem::path& folder, const std::string& path, const Budget& budget) {
  const auto is_below = [&](const std::filesystem::path& file) {
    return std::mismatch(folder.begin(), folder.end(), file.begin(), file.end()).first == folder.end();
  };
  if (!is_below((folder / path).lexically_normal()))
    throw InputError({}, "only files below the model's folder are read", "copy the file into that folder");
  std::error_code error;
  const std::filesystem::path file = std::filesystem::canonical(folder / path, error);
  if (error) cannot_read(error.value());
  if (!is_below(file))
    throw InputError({}, "a link leads out of the model's folder", "copy the file into that folder");
  if (!std::filesystem::is_regular_file(file, error)) throw InputError({}, "it is not a regular file");
  return read_file(file, budget);
}

// Each gives 0 or an errno.
int write_in_place(const OutputFile& file) {
  Descriptor target(open(file.path.c_str(), O_WRONLY | O_CLOEXEC));
  return target.valid() ? write_all(target.number(), file.content) : errno;
}

// A file that is replaced keeps its permissions.
int write_and_rename(const OutputFile& file, const std::optional<Status>& old) {
  const std::filesystem::path path = resolved(file.path);
  const mode_t mode = old ? old->st_mode & 0777U : 0666U;
  try {
    ScratchFile draft(folder_of(path), "", mode);
    if (old) fchmod(fileno(draft.stream()), mode);
    if (const int fault = write_all(fileno(draft.stream()), file.content); fault != 0) return fault;
    draft.close();
    draft.keep_as(path.filename());
    return 0;
  } catch (const ScratchFile::Error& error) {
    return error.number;
  }
}

}  // namespace

WriteError::WriteError(std::string_view what, std::string_view reason)
    : std::runtime_error(formatted("cannot write {}: {}", what, reason)) {}

std::filesystem::path folder_of(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

std::filesystem::path resolved(const std::filesystem::path& path) {
  std::error_code error;
  if (std::filesystem::path whole = std::filesystem::canonical(path, error); !error) return whole;
  const std::filesystem::path folder = std::filesystem::canonical(folder_of(path), error);
  return error ? path : folder / path.filename();
}

std::string read_file(const std::string& path, const Budget& budget) {
  // Without O_NONBLOCK, opening a named pipe would wait for its writer beyond any limit.
  const Descriptor file(path == "-" ? dup(STDIN_FILENO)
                                    : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (!file.valid()) cannot_read(errno);
  std::string bytes;
  if (const auto status = status_of(file.number()); status && S_ISREG(status->st_mode)) {
    limits::require_file_size(static_cast<std::size_t>(status->st_size));
    bytes.reserve(static_cast<std::size_t>(status->st_size) + 1);
  }
  while (true) {
    budget.poll();
    if (pollfd wanted{file.number(), POLLIN}; poll(&wanted, 1, 20) <= 0) continue;
    std::string more;
    const ssize_t count = file.read_into(more);
    // Ctrl-C also kills the writer of a pipe, and the budget would notice it only a little later.
    if (count == 0 && interrupt_flag()) throw LimitReached(Stop::interrupt, "interrupted");
    if (count == 0) return bytes;
    if (count < 0 && errno != EINTR && errno != EAGAIN) cannot_read(errno);
    limits::require_file_size(bytes.size() + more.size());
    bytes += more;
  }
}

IncludeReader include_reader_for(const std::string& path, const Budget& budget) {
  std::error_code error;
  if (path == "-" || is_stream(path) || same_file(status_of(path), status_of(STDIN_FILENO))) return {};
  const std::filesystem::path folder = std::filesystem::canonical(folder_of(path), error);
  if (error) return {};
  return [folder, &budget](const std::string& included) { return read_below(folder, included, budget); };
}

int write_all(int descriptor, std::string_view bytes) {
  const bool already_interrupted = interrupt_flag();
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) return errno;
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    if (!bytes.empty() && !already_interrupted && interrupt_flag()) return EINTR;
    if (pollfd wanted{descriptor, POLLOUT}; count < 0) poll(&wanted, 1, 20);
  }
  return 0;
}

void write_file(const OutputFile& file) {
  const std::optional<Status> old = status_of(file.path);
  int fault = 0;
  if (same_file(old, status_of(STDOUT_FILENO)) && file.path.starts_with("/dev/"))
    fault = write_all(STDOUT_FILENO, file.content);
  else if (old && !S_ISREG(old->st_mode))
    fault = write_in_place(file);
  else
    fault = write_and_rename(file, old);
  if (fault != 0 && fault != EPIPE) throw WriteError(file.path, std::strerror(fault));
}

bool is_stream(const std::string& path) {
  const std::optional<Status> status = status_of(path);
  return status && (!S_ISREG(status->st_mode) || same_file(status, status_of(STDOUT_FILENO)) ||
                    same_file(status, status_of(STDERR_FILENO)));
}

void remove_file(const std::string& path) {
  if (status_of(path) && unlink(resolved(path).c_str()) != 0)
    throw WriteError(formatted("cannot remove the old {}: {}", path, std::strerror(errno)));
}

bool is_same_regular_file(const std::string& output, const std::string& input) {
  const std::optional<Status> old = status_of(output);
  return same_file(old, input == "-" ? status_of(STDIN_FILENO) : status_of(input)) && S_ISREG(old->st_mode);
}

std::string version_of(const std::string& path) {
  const std::optional<Status> status = status_of(path);
  if (!status) return "";
  std::error_code error;
  const auto written = std::filesystem::last_write_time(path, error).time_since_epoch();
  return formatted("{} {} {} {}", status->st_ino, status->st_size, status->st_ctime,
                   static_cast<std::int64_t>(written.count()));
}

}  // namespace sate
