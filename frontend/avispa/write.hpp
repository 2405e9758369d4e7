// A protocol as AVISPA IF, in the form that CL-AtSe, OFMC and read_avispa_if read.
#pragma once

#include <iosfwd>

#include "sate/budget.hpp"
#include "sate/protocol.hpp"

namespace sate {

void write_avispa_if(std::ostream& out, const Protocol& protocol, const Budget& budget);

}  // namespace sate
