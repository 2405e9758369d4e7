// Keeps a slip on the command line, such as `-o *.hlpsl`, from destroying a model.
#pragma once

#include <string>

#include "app/request.hpp"

namespace sate {

// Whether the existing file at `path` is a model, by its first lines or its extension. A translation may
// replace what could be an earlier translation, so such a file does not count when the request is for one.
bool would_destroy_model(const Request& request, const std::string& path);

}  // namespace sate
