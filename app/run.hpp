// One command on one file, under its limits.
#pragma once

#include <functional>
#include <string>

#include "app/request.hpp"

namespace sate {

// Hands an Outcome on, and gives the code to exit with.
using Delivery = std::function<Exit(Outcome)>;

// Calls `delivery` exactly once, however the run ends. If the run overstays a limit, the call comes from
// another thread and the process ends after it.
Exit run_file(const Request& request, const std::string& path, const Delivery& delivery);

}  // namespace sate
