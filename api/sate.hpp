// sate as a library: a source goes in and a Result comes out. Installed as <sate/sate.hpp>.
//
//   find_package(sate REQUIRED)
//   target_link_libraries(program PRIVATE sate::sate)
//
//   const sate::Result result = sate::check_source("nspk.hlpsl", text);
//   if (result.verdict == sate::Verdict::attack) show(result.trace);
//
// The interface is these two functions, the types that they name, and InputError and InternalError, which
// they throw. An option outside the range that the command line allows, such as 0 sessions, is an InputError.
//
// With default Options and Limits they start no thread or process and open no file. Any limit starts a thread
// that watches it and reads /proc; `jobs`, `solver_command` and `certificate` do too, beside their own work.
//
// They print nothing, and several threads may call them at once. But the memory limit measures the whole
// process, so each call counts what the caller and the other calls hold too.
#pragma once

#include <cstddef>
#include <string>

#include "sate/diagnostic.hpp"
#include "sate/options.hpp"
#include "sate/result.hpp"
#include "sate/stop.hpp"

namespace sate {

// The stack that a calling thread needs, and with Options::jobs above 1 each new thread of the process. Terms
// are walked by recursion, and this suffices for the deepest that a file may hold. A main thread usually has
// 8 MB, but any other has only 128 KB with musl and 512 KB on macOS, unless more is asked for.
inline constexpr std::size_t needed_stack_bytes = std::size_t{1} << 20U;

// Looks for attacks and proofs in AnB, SPDL, HLPSL, ProVerif, AVISPA IF, AVISS IF or SATE. `content` is the
// file as it was saved; the extension of `name` is a hint of its language. A limit gives the verdict
// `inconclusive`.
Result check_source(std::string name, std::string content, const Options& options = {},
                    const Limits& limits = {});

// The same for a plan in SAS+, DIMSPEC or SATE.
Result plan_source(std::string name, std::string content, const Options& options = {},
                   const Limits& limits = {});

}  // namespace sate
