// `sate lsp`: the language server on standard input and output.
#pragma once

#include "command/request.hpp"

namespace sate {

// Serves until the editor says `exit` or closes the input. Throws WriteError.
Exit run_language_server();

}  // namespace sate
