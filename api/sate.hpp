// sate as a library: a source goes in and a Result comes out. Installed as <sate/sate.hpp>.
//
//   find_package(sate REQUIRED)
//   target_link_libraries(program PRIVATE sate::sate)
//
//   const sate::Result result = sate::check_source("nspk.hlpsl", text);
//   if (result.verdict == sate::Verdict::attack) show(result.trace);
//
// The interface is these two functions, the types that they name, and InputError and InternalError, which
// they throw. They print nothing and share no state, so several threads may call them at once.
#pragma once

#include <string>

#include "sate/diagnostic.hpp"
#include "sate/options.hpp"
#include "sate/result.hpp"
#include "sate/stop.hpp"

namespace sate {

// Looks for attacks and proofs in AnB, SPDL, HLPSL, AVISPA IF, AVISS IF or SATE. `content` is the file as it
// was saved; the extension of `name` is a hint of its language. A limit gives the verdict `inconclusive`.
Result check_source(std::string name, std::string content, const Options& options = {},
                    const Limits& limits = {});

// The same for a plan in SAS+, DIMSPEC or SATE.
Result plan_source(std::string name, std::string content, const Options& options = {},
                   const Limits& limits = {});

}  // namespace sate
