// Turns each role into a session template, with its events merged into few transitions.
#pragma once

#include "frontend/spdl/claims.hpp"
#include "frontend/spdl/messages.hpp"

namespace sate::spdl {

void add_roles(Model& model, Messages& messages, const Facts& facts, Protocol& protocol);

}  // namespace sate::spdl
