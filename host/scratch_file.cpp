#include "host/scratch_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include "encodings/dimacs.hpp"
#include "sate/format.hpp"

namespace sate {

ScratchFile::ScratchFile(std::string folder, const std::string& extension, mode_t mode)
    : folder_(std::move(folder)) {
  int file = -1;
  for (unsigned attempt = 0; file < 0; ++attempt) {
    path_ = formatted("{}/.sate-{}-{}{}", folder_, getpid(), attempt, extension);
    file = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (file < 0 && errno != EEXIST) refuse();
  }
  stream_ = fdopen(file, "w");
  if (stream_ != nullptr) return;
  ::close(file);
  std::remove(path_.c_str());
  throw std::bad_alloc();
}

ScratchFile::~ScratchFile() {
  if (stream_ != nullptr) std::fclose(stream_);
  if (!path_.empty()) std::remove(path_.c_str());
}

void ScratchFile::refuse() const {
  const int number = errno;
  throw Error(formatted("cannot write in {}: {}", folder_, std::generic_category().message(number)), number);
}

void ScratchFile::write_formula(const Cnf& cnf, std::span<const Lit> units) {
  close();
  std::ofstream out(path_);
  write_dimacs(out, cnf, units);
  out.close();
  if (!out) refuse();
}

void ScratchFile::close() {
  const bool failed = std::ferror(stream_) != 0;
  if (std::fclose(std::exchange(stream_, nullptr)) != 0 || failed) refuse();
}

void ScratchFile::keep_as(const std::string& name) {
  if (std::rename(path_.c_str(), formatted("{}/{}", folder_, name).c_str()) != 0) refuse();
  path_.clear();
}

}  // namespace sate
