// The rules for a needed xor. With masking sums they find many attacks, but nothing shows that they find all.
// So only the search with transparent sums (sources.hpp) may say that something is impossible.
#pragma once

#include "engine/backward/knowledge.hpp"

namespace sate::backward {

// The intruder needs the resolved sum before `point`.
Status meet_need_of_sum(PartialRun& run, TermId sum, Point point, Repairs& repairs);
void add_sum_compositions(PartialRun& run, TermId sum, Point moment, Repairs& repairs);
bool has_unsent_part(PartialRun& run, TermId term);

}  // namespace sate::backward
