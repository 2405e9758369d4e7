// The statements of a file that the diagnosis watches, and the transitions that execute each.
#pragma once

#include <vector>

#include "frontend/proverif/script.hpp"
#include "sate/replay/protocol/source.hpp"

namespace sate::proverif {

// An event is none if a query asks whether it can happen, since that query has an answer of its own.
std::vector<Milestone> milestones_of(const Program& program, const Script& script);

}  // namespace sate::proverif
