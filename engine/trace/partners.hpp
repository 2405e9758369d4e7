// Whom an instance believes it is talking to. HLPSL does not say, so it is worked out in two steps: which
// roles handle a message of this shape, and which of the instance's variables names their player. Unless
// both steps have one answer, there is none.
#pragma once

#include <cstdint>
#include <optional>

#include "sate/protocol.hpp"

namespace sate {

enum class Direction : std::uint8_t { sent, received };

// The position in the state fact of `role` that names the other end of the message `pattern`.
std::optional<std::size_t> partner_slot(const Protocol& protocol, std::size_t role, TermId pattern,
                                        Direction direction);

}  // namespace sate
