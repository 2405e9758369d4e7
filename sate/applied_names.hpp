// How the model names what a file in the applied pi calculus declares. The symbol f of the file is f#, which
// keeps it apart from the built-in operators. A name that `new n` has made is n#7, and a tuple of three is
// #3.
#pragma once

#include <string_view>

namespace sate {

// The two symbols of the natural numbers, before their '#'.
inline constexpr std::string_view zero_name = "0", successor_name = "+1";

// The assumption of a result whose file has `ignoreTypes`. There, "untyped" would name another language.
inline constexpr const char* ignored_types = "runs ignore types";

// The file's own part of a name. Unlike Terms::stem, it may end in a prime.
inline std::string_view name_in_source(std::string_view name) { return name.substr(0, name.find('#')); }

}  // namespace sate
