// Reads ProVerif's typed language: parses a model and its libraries, resolves names, checks types and expands
// macros. The rules for what is an error are those of ProVerif 2.05; docs/proverif.md lists the exceptions.
#pragma once

#include "frontend/diagnostic_log.hpp"
#include "frontend/proverif/program.hpp"
#include "sate/budget.hpp"
#include "sate/options.hpp"

namespace sate::proverif {

// `log` is that of `source`, and gains the warnings. Throws InputError.
Program read_program(const Source& source, const Options& options, DiagnosticLog& log, Budget& budget);

}  // namespace sate::proverif
