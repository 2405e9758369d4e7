// A new file that is removed again unless it is given its final name, so that none is left half written.
#pragma once

#include <cstdio>
#include <string>

#include "sate/cnf.hpp"

namespace sate {

// Throws InputError, which names the folder, when the system refuses.
class ScratchFile {
 public:
  ScratchFile(std::string folder, const std::string& extension);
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
