// Prints a problem in the SATE language, so that read_sate gives back a problem with the same runs.
// Names that SATE would misread are respelt.
#pragma once

#include <iosfwd>

#include "sate/problem.hpp"

namespace sate {

void write_sate(std::ostream& out, const Problem& problem);

}  // namespace sate
