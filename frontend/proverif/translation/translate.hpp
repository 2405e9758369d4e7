// From a checked ProVerif program to a Protocol. docs/proverif.md has the method.
//
//   theory.hpp      the equations become rewrite rules
//   goals.hpp       the queries, which say what the processes must tell them
//   execution.hpp   the processes become trees of steps
//   roles.hpp       those become session templates
//   intruder.hpp    the rules become abilities of the intruder
#pragma once

#include <memory>

#include "frontend/diagnostic_log.hpp"
#include "frontend/proverif/program.hpp"
#include "sate/budget.hpp"
#include "sate/protocol.hpp"

namespace sate::proverif {

// The protocol takes the log's warnings and omissions. If the model cannot say what the processes do, it has
// no roles, and each goal has the obstacle. Throws InputError.
Protocol translate(std::shared_ptr<const Program> program, const Options& options, DiagnosticLog& log,
                   Budget& budget);

}  // namespace sate::proverif
