// Runs the built program as a user does: from a shell, in a scratch folder.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sate::testing {

struct Ran {
  int exit = 0;  // 128 and the signal's number if one ended the shell
  std::string output;
  std::string errors;
};

// A new folder, removed at the end. `protocols` in it is a link to the project's.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(std::string_view name) const;
  void write(std::string_view name, std::string_view content) const;
  std::string read(std::string_view name) const;
  // Sorted, hidden ones included, `protocols` left out.
  std::vector<std::string> files() const;

  // `script` is run by bash in the folder, with the program first on its PATH and an empty standard input.
  Ran run(std::string_view script) const;

 private:
  std::string top_;
};

}  // namespace sate::testing
