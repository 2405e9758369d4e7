// Reading the input and writing the output, with the system's reason when either fails.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

#include "command/request.hpp"
#include "frontend/source.hpp"

namespace sate {

class WriteError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  // "cannot write WHAT: REASON".
  WriteError(std::string_view what, std::string_view reason);
};

std::filesystem::path folder_of(const std::filesystem::path& path);
// With links followed, as far as the path exists.
std::filesystem::path resolved(const std::filesystem::path& path);

// "-" is standard input. Throws InputError.
std::string read_file(const std::string& path, const Budget& budget);

// Reads the regular files below the folder of the model at `path`, and no others, wherever links may lead. A
// model that comes from standard input or a pipe has no folder and gets no reader.
IncludeReader include_reader_for(const std::string& path, const Budget& budget);

// 0, or the errno of the failure.
int write_all(int descriptor, std::string_view bytes);

// The file gets all of its content or stays as it was. A device or a pipe is written directly.
void write_file(const OutputFile& file);

// Whether `path` is a device, a pipe, or the file that standard output or standard error goes to.
bool is_stream(const std::string& path);

// Removes the file that write_file() would replace, if there is one. Throws WriteError.
void remove_file(const std::string& path);

// Whether writing `output` would replace `input`, by whatever names or links. An input of "-" is standard
// input.
bool is_same_regular_file(const std::string& output, const std::string& input);

// A text that changes whenever the file is saved, however that is done. Empty while there is no such file.
std::string version_of(const std::string& path);

}  // namespace sate
