// The command-line switches of Scyther that an `option` line holds.
#pragma once

#include <string_view>

#include "frontend/spdl/model.hpp"

namespace sate::spdl {

// `text` is what stands between the quotes.
void read_switches(std::string_view text, Switches& switches, DiagnosticLog& log);

}  // namespace sate::spdl
