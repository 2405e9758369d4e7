// One command on one file, under its limits.
#pragma once

#include <string>

#include "command/request.hpp"

namespace sate {

// Delivers exactly one Outcome, however the run ends, unless the listener itself ends it. If the run
// overstays a limit, the Outcome comes from another thread and the process ends after it.
Exit run_file(const Request& request, const std::string& path, const Listener& listener);

}  // namespace sate
