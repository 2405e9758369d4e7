// Reading the input and writing the output, with the system's reason when either fails.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "app/request.hpp"
#include "frontend/source.hpp"

namespace sate {

class WriteError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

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

// Before the run, so that none is wasted: throws WriteError for an output that is an input, any other model
// or another output, or that has no folder to go in.
void vet_outputs(const Request& request);

}  // namespace sate
