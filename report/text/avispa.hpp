// The standard output format of AVISPA's back ends, for the tools and the readers that know it.
#pragma once

#include "report/text/lines.hpp"
#include "sate/result.hpp"

namespace sate {

void add_avispa_report(Lines& lines, const std::string& file, const Result& result, double seconds);

// The format has no verdict for bad input, so that is INCONCLUSIVE and NOT_SUPPORTED, with the errors as
// comments.
void add_avispa_refusal(Lines& lines, const std::string& file, const std::vector<Diagnostic>& errors);

}  // namespace sate
