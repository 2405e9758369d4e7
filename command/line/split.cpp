#include "command/line/split.hpp"

#include "sate/format.hpp"

namespace sate {

SplitLine split_line(std::span<const std::string> arguments, std::span<const Flag> flags) {
  SplitLine line;
  const auto flag_named = [&](std::string_view name) -> const Flag* {
    for (const Flag& flag : flags)
      if (flag.name == name || (!name.empty() && flag.letter == name)) return &flag;
    return nullptr;
  };
  auto next = arguments.begin();
  // An option in the place of the value means that the value was forgotten.
  const auto take_value = [&](const Flag& flag) {
    if (next == arguments.end() || flag_named(next->substr(0, next->find('='))) != nullptr)
      throw UsageError(formatted("{} needs a value: {} {}", flag.name, flag.name, flag.value));
    return *next++;
  };
  const auto read_long_option = [&](const std::string& word) {
    const std::size_t equals = word.find('=');
    const Flag* flag = flag_named(word.substr(0, equals));
    if (flag == nullptr) return line.unknown.push_back(word.substr(0, equals));
    const bool has_value = equals != std::string::npos;
    if (!flag->value.empty())
      return line.given.push_back({flag, has_value ? word.substr(equals + 1) : take_value(*flag)});
    if (has_value && word.substr(equals) != "=true")
      throw UsageError(formatted("{} takes no value", flag->name));
    line.given.push_back({flag});
  };
  // Switches may share one dash. The first letter that takes a value takes the rest of the word.
  const auto read_letters = [&](const std::string& word) {
    for (std::size_t at = 1; at < word.size(); ++at) {
      const Flag* flag = flag_named(std::string{'-', word[at]});
      if (flag == nullptr) return line.unknown.push_back(word.substr(0, word.find('=')));
      if (!flag->value.empty())
        return line.given.push_back({flag, at + 1 < word.size() ? word.substr(at + 1) : take_value(*flag)});
      line.given.push_back({flag});
    }
  };
  while (next != arguments.end()) {
    const std::string& word = *next++;
    if (word == "--") break;
    if (word.starts_with("--"))
      read_long_option(word);
    else if (word.size() > 1 && word.front() == '-')
      read_letters(word);
    else
      line.operands.push_back(word);
  }
  line.operands.insert(line.operands.end(), next, arguments.end());
  return line;
}

}  // namespace sate
