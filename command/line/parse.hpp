// From the command line to a Request.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "command/line/flags.hpp"

namespace sate {

// What a path names. A stream is a device or a pipe, which can be read only once.
enum class FileKind : std::uint8_t { missing, regular, stream };
using FileKinds = FileKind (*)(const std::string& path);

// The request, or the text that --help or --version asks for. Throws UsageError.
std::variant<Request, std::string> parse_command_line(
    std::vector<std::string> arguments,
    FileKinds kind_of = [](const std::string&) { return FileKind::missing; });

}  // namespace sate
