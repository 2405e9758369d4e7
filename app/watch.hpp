// --watch: one file, checked again whenever it has been saved.
#pragma once

#include "command/request.hpp"

namespace sate {

// Returns when it is interrupted, or when nobody reads the output any more.
Exit run_watch(Request request);

}  // namespace sate
