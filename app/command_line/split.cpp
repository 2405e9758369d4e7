#include "app/command_line/split.hpp"

#include <optional>

#include "sate/format.hpp"

namespace sate {
namespace {

class Splitter {
 public:
  Splitter(std::span<const std::string> arguments, std::span<const Flag> flags)
      : rest_(arguments), flags_(flags) {}

  SplitLine split() && {
    while (!rest_.empty()) {
      const std::string& word = take_word();
      if (word == "--") break;
      if (word.starts_with("--"))
        read_long_option(word);
      else if (word.size() > 1 && word.front() == '-')
        read_letters(word);
      else
        line_.operands.push_back(word);
    }
    line_.operands.insert(line_.operands.end(), rest_.begin(), rest_.end());
    return std::move(line_);
  }

 private:
  const std::string& take_word() {
    const std::string& word = rest_.front();
    rest_ = rest_.subspan(1);
    return word;
  }

  const Flag* flag_named(std::string_view name) const {
    for (const Flag& flag : flags_)
      if (flag.name == name || (!name.empty() && flag.letter == name)) return &flag;
    return nullptr;
  }

  // An option in the place of the value means that the value was forgotten.
  std::string take_value(const Flag& flag) {
    if (rest_.empty() || flag_named(rest_.front().substr(0, rest_.front().find('='))) != nullptr)
      throw UsageError(formatted("{} needs a value: {} {}", flag.name, flag.name, flag.value));
    return take_word();
  }

  void read_long_option(const std::string& word) {
    const std::size_t equals = word.find('=');
    const Flag* flag = flag_named(word.substr(0, equals));
    if (flag == nullptr) return line_.unknown.push_back(word.substr(0, equals));
    std::optional<std::string> attached;
    if (equals != std::string::npos) attached = word.substr(equals + 1);
    if (!flag->value.empty()) return line_.given.push_back({flag, attached ? *attached : take_value(*flag)});
    if (attached && attached != "true") throw UsageError(formatted("{} takes no value", flag->name));
    line_.given.push_back({flag});
  }

  // Switches may share one dash. The first letter that takes a value takes the rest of the word.
  void read_letters(const std::string& word) {
    for (std::size_t at = 1; at < word.size(); ++at) {
      const Flag* flag = flag_named(std::string{'-', word[at]});
      if (flag == nullptr) return line_.unknown.push_back(word.substr(0, word.find('=')));
      if (!flag->value.empty())
        return line_.given.push_back({flag, at + 1 < word.size() ? word.substr(at + 1) : take_value(*flag)});
      line_.given.push_back({flag});
    }
  }

  std::span<const std::string> rest_;
  std::span<const Flag> flags_;
  SplitLine line_;
};

}  // namespace

SplitLine split_line(std::span<const std::string> arguments, std::span<const Flag> flags) {
  return Splitter(arguments, flags).split();
}

}  // namespace sate
