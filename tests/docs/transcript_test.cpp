// Follows each page of the manual as a reader would, in a scratch folder. The fenced blocks that count are:
//
//   ```console           a line after "$ " is run; the lines up to the next are its output ("..." is any)
//   ```hlpsl file=NAME   is added to the file
//   ```diff file=NAME    the lines after "-" are replaced in the file by those after "+"
#include <algorithm>
#include <filesystem>
#include <map>
#include <span>
#include <sstream>
#include <utility>

#include "sate/format.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

namespace fs = std::filesystem;
using Text = std::vector<std::string>;

struct Block {
  std::string info;  // what follows the opening fence
  Text lines;
};

Text lines_of(const std::string& text) {
  std::istringstream stream(text);
  Text lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::vector<Block> blocks_of(const fs::path& page) {
  std::vector<Block> blocks;
  bool inside = false;
  for (const std::string& line : lines_of(file_text(page))) {
    if (line.starts_with("```")) {
      inside = !inside;
      if (inside) blocks.push_back({line.substr(3)});
    } else if (inside) {
      blocks.back().lines.push_back(line);
    }
  }
  return blocks;
}

bool matches(std::span<const std::string> shown, std::span<const std::string> printed) {
  if (shown.empty()) return printed.empty();
  if (shown.front() == "...")
    return matches(shown.subspan(1), printed) || (!printed.empty() && matches(shown, printed.subspan(1)));
  return !printed.empty() && shown.front() == printed.front() &&
         matches(shown.subspan(1), printed.subspan(1));
}

class Reader {
 public:
  // The build is there already, so scripts/run has only the program to start.
  Reader() { scratch_.run(R"(mkdir scripts; echo 'exec sate "$@"' >scripts/run; chmod +x scripts/run)"); }

  // Gives the number of commands that were run.
  int follow(const fs::path& page) {
    for (const Block& block : blocks_of(page)) {
      const std::size_t name = block.info.find(" file=");
      if (block.info == "console") run(block.lines);
      if (name != std::string::npos) edit(block.info.substr(name + 6), block);
    }
    return commands_;
  }

  const Scratch& scratch() const { return scratch_; }

 private:
  void run(const Text& session) {
    const auto is_command = [](const std::string& line) { return line.starts_with("$ "); };
    for (auto line = session.begin(); line != session.end(); ++commands_) {
      const std::string command = *line;
      REQUIRE(is_command(command));
      const auto next = std::find_if(++line, session.end(), is_command);
      const Text shown(std::exchange(line, next), next);
      const std::string printed = scratch_.run("exec 2>&1; " + command.substr(2)).output;
      INFO(formatted("{}\nThe page shows:\n{}\nIt prints:\n{}", command, joined(shown, "\n"), printed));
      CHECK(matches(shown, lines_of(printed)));
    }
  }

  void edit(const std::string& name, const Block& block) {
    std::string& text = files_[name];
    if (block.info.starts_with("diff")) {
      std::string before;
      std::string after;
      for (const std::string& line : block.lines) {
        if (!line.starts_with('+')) before += line.substr(1) + "\n";
        if (!line.starts_with('-')) after += line.substr(1) + "\n";
      }
      INFO(before);
      text = replaced(text, before, after);
    } else {
      text += (text.empty() ? "" : "\n") + joined(block.lines, "\n") + "\n";
    }
    scratch_.write(name, text);
  }

  Scratch scratch_;
  std::map<std::string, std::string> files_;
  int commands_ = 0;
};

}  // namespace

TEST_CASE("shown output must match line by line, but for what the dots leave out") {
  CHECK(matches(Text{"a", "...", "d"}, Text{"a", "b", "c", "d"}));
  CHECK_FALSE(matches(Text{"a", "...", "d"}, Text{"a", "d", "e"}));
  CHECK_FALSE(matches(Text{"a"}, Text{"a", "b"}));
}

TEST_CASE("the README's commands print what it shows, and draw its chart") {
  Reader reader;
  CHECK(reader.follow("README.md") > 0);
  INFO("to redraw it: scripts/run protocols/anb/nspk.AnB --svg docs/images/nspk.svg");
  CHECK(reader.scratch().read("nspk.svg") == file_text("docs/images/nspk.svg"));
}

TEST_CASE("the README shows the whole of the model that it checks") {
  Text model = lines_of(file_text("protocols/anb/nspk.AnB"));
  std::erase_if(model, [](const std::string& line) { return line.empty() || line.starts_with('#'); });
  CHECK(mentions(file_text("README.md"), "```anb\n" + joined(model, "\n") + "\n```"));
}

TEST_CASE("the commands of the guides print what they show") {
  const std::string page = GENERATE(
      "docs/tutorial.md", "docs/languages.md", "docs/anb.md", "docs/avispa.md", "docs/causal.md",
      "docs/backward.md", "docs/architecture.md", "docs/prover.md", "docs/frame-axioms.md", "docs/compare.md",
      "docs/tables.md", "docs/forward-secrecy.md", "docs/compromise.md", "docs/teaching.md",
      "docs/proverif.md", "docs/lowering.md", "docs/spdl.md", "docs/guessing.md");
  INFO(page);
  CHECK(Reader().follow(page) > 0);
}

TEST_CASE("every link in the manual leads to a file") {
  std::vector<fs::path> pages{"README.md", "CONTRIBUTING.md", "protocols/README.md", "bench/README.md"};
  for (const fs::directory_entry& entry : fs::directory_iterator("docs"))
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  for (const fs::path& page : pages) {
    const std::string text = file_text(page);
    for (std::size_t at = 0; (at = text.find("](", at)) != std::string::npos;) {
      at += 2;
      const std::string target = text.substr(at, text.find_first_of("#)", at) - at);
      INFO(page << " links to " << target);
      CHECK((target.starts_with("http") || fs::exists(fs::absolute(page).parent_path() / target)));
    }
  }
}

}  // namespace sate::testing
