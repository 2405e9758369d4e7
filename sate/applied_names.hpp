// How the model names what a file in the applied pi calculus declares. The symbol f of the file is f#@, a
// name that its `new n` makes once is n#@7, and a tuple of three is #3.
#pragma once

#include <string>
#include <string_view>

namespace sate {

// It follows each name that comes from the file, and no other. So whatever the file calls a function, it is
// neither a built-in operator nor one of the symbols that the model and the engines make for themselves, such
// as spawned#.
inline constexpr std::string_view source_mark = "#@";

inline std::string marked(std::string_view name) { return std::string(name).append(source_mark); }

// The two symbols of the natural numbers, before their mark.
inline constexpr std::string_view zero_name = "0", successor_name = "+1";

// The assumption of a result whose file has `ignoreTypes`. There, "untyped" would name another language.
inline constexpr const char* ignored_types = "runs ignore types";

// The file's own part of a name. Unlike Terms::stem, it may end in a prime.
inline std::string_view name_in_source(std::string_view name) { return name.substr(0, name.find('#')); }

}  // namespace sate
