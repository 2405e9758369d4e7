#include "engine/solver/scratch_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include "encodings/dimacs.hpp"
#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {

ScratchFile::ScratchFile(std::string folder, const std::string& extension) : folder_(std::move(folder)) {
  for (unsigned attempt = 0; stream_ == nullptr; ++attempt) {
    path_ = formatted("{}/.sate-{}-{}{}", folder_, getpid(), attempt, extension);
    stream_ = std::fopen(path_.c_str(), "wxe");
    if (stream_ == nullptr && errno != EEXIST) refuse();
  }
}

ScratchFile::~ScratchFile() {
  if (stream_ != nullptr) std::fclose(stream_);
  if (!path_.empty()) std::remove(path_.c_str());
}

void ScratchFile::refuse() const {
  throw InputError({}, formatted("cannot write in {}: {}", folder_, std::generic_category().message(errno)));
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
