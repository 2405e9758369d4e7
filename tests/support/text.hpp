// Small things that tests do with text.
#pragma once

#include <string>
#include <string_view>

namespace sate::testing {

// Throws if the file cannot be read.
std::string file_text(const std::string& path);
bool mentions(std::string_view text, std::string_view part);
std::string repeated(std::string_view text, std::size_t times);
// These throw if `old` is not in the text.
std::string replaced(std::string text, std::string_view old, std::string_view by);
std::string replaced_all(std::string text, std::string_view old, std::string_view by);

}  // namespace sate::testing
