// Reads the SATE specification language, and the dialect of it that SATMC wrote.
#pragma once

#include "frontend/outline.hpp"
#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/problem.hpp"

namespace sate {

Problem read_sate(const Source& source, const Options& options, Budget& budget);

void outline_sate(const Source& source, Budget& budget, Outline& outline);

}  // namespace sate
