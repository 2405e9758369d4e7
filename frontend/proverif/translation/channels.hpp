// The channels that the intruder can never have, as far as the text alone tells. Communication on any other
// private channel has a second case, in which the intruder knows the channel.
#pragma once

#include <vector>

#include "frontend/proverif/program.hpp"

namespace sate::proverif {

// A name is *confined* if it, and every variable that a `let` makes of it, is only ever used as a channel. It
// is then in no message and no row.
struct Confinement {
  explicit Confinement(const Program& program);

  std::vector<bool> of_symbols;    // for a private free name
  std::vector<bool> of_variables;  // for one that `new` binds
};

}  // namespace sate::proverif
