// `sate compare`: every step encoding with every solver, one horizon after another, each under a limit.
#pragma once

#include "engine/steps/search.hpp"
#include "sate/comparison.hpp"
#include "sate/transition_system.hpp"

namespace sate {

// A row ends at the first horizon at which any goal is reached. Options::encoding, unless automatic, picks
// one encoding. When `budget` itself runs out, the remaining rows are inconclusive.
std::vector<ComparisonRow> compare(const Task& task, const Options& options, double seconds_each,
                                   Budget& budget);
std::vector<ComparisonRow> compare(const TransitionSystem& system, const Options& options,
                                   double seconds_each, Budget& budget);

}  // namespace sate
