// The standard output format of AVISPA's back ends, for the tools and the readers that know it.
#pragma once

#include "app/output/lines.hpp"
#include "sate/result.hpp"

namespace sate {

void add_avispa_report(Lines& lines, const std::string& file, const Result& result, double seconds);

}  // namespace sate
