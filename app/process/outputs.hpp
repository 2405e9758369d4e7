// Keeps a slip on the command line, such as `-o *.hlpsl`, from destroying a file. The names of certificates
// are known only to the engines, so host/certificate.cpp guards those.
#pragma once

#include <string>

#include "command/request.hpp"

namespace sate {

// Before the run, so that none is wasted: throws WriteError for an output that is an input, any other model
// or another output, or that has no folder to go in.
void vet_outputs(const Request& request);

// Throws WriteError if an output is this file, which the model includes.
void protect_included(const Request& request, const std::string& path);

}  // namespace sate
