#include "tests/support/program.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "sate/format.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {

namespace fs = std::filesystem;

Scratch::Scratch() : top_(fs::temp_directory_path() / "sate-test-XXXXXX") {
  if (mkdtemp(top_.data()) == nullptr) throw std::runtime_error("cannot make " + top_);
  fs::create_directory(path(""));
  fs::create_directory_symlink(fs::absolute("protocols"), path("protocols"));
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(top_, ignored);
}

std::string Scratch::path(std::string_view name) const { return formatted("{}/work/{}", top_, name); }

void Scratch::write(std::string_view name, std::string_view content) const {
  std::ofstream(path(name), std::ios::binary) << content;
}

std::string Scratch::read(std::string_view name) const { return file_text(path(name)); }

std::vector<std::string> Scratch::files() const {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(path("")))
    if (entry.path().filename() != "protocols") names.push_back(entry.path().filename());
  std::ranges::sort(names);
  return names;
}

Ran Scratch::run(std::string_view script) const {
  write("../script",
        formatted("PATH=\"{}:$PATH\"\n{}\n", fs::path(SATE_PROGRAM).parent_path().string(), script));
  const std::string command =
      formatted("cd '{}' && bash ../script </dev/null >../output 2>../errors", path(""));
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("../output"),
          read("../errors")};
}

}  // namespace sate::testing
