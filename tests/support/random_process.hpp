// Small random files of ProVerif, which are well typed by construction. A seed first chooses a few features,
// such as tables, phases or the Diffie-Hellman equation, so that those which it has meet each other often.
#pragma once

#include <string>

namespace sate {

// The same seed gives the same text. Each of its queries stands on a line of its own.
std::string random_process(unsigned seed);

}  // namespace sate
