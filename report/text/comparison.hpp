// The rows of `sate compare` as a table and as CSV.
#pragma once

#include "report/text/lines.hpp"
#include "sate/comparison.hpp"

namespace sate {

void add_comparison(Lines& lines, const std::vector<ComparisonRow>& rows);
void add_comparison_csv(Lines& lines, const std::vector<ComparisonRow>& rows);

}  // namespace sate
