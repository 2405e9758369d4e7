// Small SPDL models made around the part that a test is about, and ways to look at what comes of them.
#pragma once

#include <string>

#include "frontend/source.hpp"
#include "sate/options.hpp"

namespace sate::testing {

// A protocol p(I,R). The declarations are on line 1, role I on line 3 and role R on line 5. I makes the
// nonces n and m, and R has variables for them.
std::string two_roles(const std::string& declarations, const std::string& initiator,
                      const std::string& responder = "");

// For each goal, its label and then "fails", "holds" or "unreached".
std::string spdl_verdicts(const Source& source, const Options& options = {});
std::string spdl_verdicts(const std::string& text, const Options& options = {});
// A line "line:column code: message [hint]" for each error, or else for each warning of the reader.
std::string spdl_diagnostics(const Source& source);
std::string spdl_diagnostics(const std::string& text);

}  // namespace sate::testing
