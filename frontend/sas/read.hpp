// The output format of Fast Downward's translator, version 3.
#pragma once

#include "frontend/outline.hpp"
#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/task.hpp"

namespace sate {

// Throws InputError; axioms are refused. The task does not refer to `source`.
Task read_sas(const Source& source, Budget& budget);

void outline_sas(const Source& source, Budget& budget, Outline& outline);

}  // namespace sate
