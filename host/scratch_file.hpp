// A new file that is removed again unless it is given its final name, so that none is left half written.
#pragma once

#include <sys/types.h>

#include <cstdio>
#include <string>

#include "sate/cnf.hpp"
#include "sate/diagnostic.hpp"

namespace sate {

class ScratchFile {
 public:
  // Thrown when the system refuses. The message names the folder.
  struct Error : InputError {
    Error(std::string message, int fault) : InputError({}, std::move(message)), number(fault) {}
    int number;  // the errno
  };

  // The umask applies to `mode`.
  ScratchFile(std::string folder, const std::string& extension, mode_t mode = 0666);
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  const std::string& path() const { return path_; }
  std::FILE* stream() const { return stream_; }

  // Writes a DIMACS formula and closes the file.
  void write_formula(const Cnf& cnf, std::span<const Lit> units);
  void close();
  // After closing. The name is within the same folder.
  void keep_as(const std::string& name);

 private:
  [[noreturn]] void refuse() const;

  std::string folder_;
  std::string path_;  // empty once it is kept
  std::FILE* stream_ = nullptr;
};

}  // namespace sate
