// Projects a narration onto its roles. A step receives one message of the narration and sends the next.
#pragma once

#include <utility>
#include <vector>

#include "frontend/anb/memory.hpp"
#include "frontend/anb/narration.hpp"

namespace sate::anb {

// A role that acts, before it becomes a session template.
struct Script {
  const Entry* entry = nullptr;
  std::vector<Transition> steps;
  std::vector<std::pair<const Action*, Memory::Account>> receipts;  // of each message that it is sent
};

// The roles in the order of the Knowledge section. This also gives the protocol its goals.
std::vector<Script> project(ProtocolDraft& draft, const Narration& narration);

}  // namespace sate::anb
