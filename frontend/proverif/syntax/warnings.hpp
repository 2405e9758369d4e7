// Mistakes that ProVerif passes over, and that make a query hold or fail for no reason of the protocol's.
#pragma once

#include "frontend/diagnostic_log.hpp"
#include "frontend/proverif/program.hpp"

namespace sate::proverif::reading {

void warn_about_queries(const Program& program, DiagnosticLog& log);

}  // namespace sate::proverif::reading
