// Small random protocols whose agents the checker chooses. One narration is drawn and written in AnB, which
// brings knowledge schemas and channels, or in SPDL, which brings correspondences and a bound on the runs.
#pragma once

#include <string>

namespace sate {

// The same seed gives the same text. Its first line names the options: "# check --sessions 1".
std::string random_anb(unsigned seed);
std::string random_spdl(unsigned seed);

}  // namespace sate
