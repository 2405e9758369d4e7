// Type checking of processes, and of the statements that they share with terms.
#pragma once

#include "frontend/proverif/syntax/context.hpp"

namespace sate::proverif::reading {

enum class Position : std::uint8_t { process, term };

Checked check_process(Context& context, const Node& node);
Checked check_sequence(Context& context, const Node& node, Position position);

// The process that is being read waits for this phase somewhere.
void note_phase(Context& context, unsigned phase);

}  // namespace sate::proverif::reading
