#include "tests/support/text.hpp"

#include <fstream>
#include <sstream>
#include <stdexcept>

namespace sate::testing {

std::string file_text(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

bool mentions(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

std::string replaced(std::string text, std::string_view old, std::string_view by) {
  return text.replace(text.find(old), old.size(), by);
}

std::string replaced_all(std::string text, std::string_view old, std::string_view by) {
  std::size_t at = text.find(old);
  do {
    text.replace(at, old.size(), by);
    at = text.find(old, at + by.size());
  } while (at != std::string::npos);
  return text;
}

}  // namespace sate::testing
