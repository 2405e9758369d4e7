// Reads the Intermediate Format of the AVISS project.
#pragma once

#include <iosfwd>

#include "frontend/outline.hpp"
#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/problem.hpp"

namespace sate {

inline constexpr unsigned default_aviss_loops = 2;

// The file as a SATE problem, within the loop bound of `options` and with the optimisations it leaves on.
Problem read_aviss_if(const Source& source, const Options& options, Budget& budget);

// The file in the Prolog Intermediate Format.
void write_pif(std::ostream& out, const Source& source, Budget& budget);

void outline_aviss_if(const Source& source, Budget& budget, Outline& outline);

}  // namespace sate
