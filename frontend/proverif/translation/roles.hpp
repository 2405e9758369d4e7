// Makes session templates of the trees of steps. The state of a role has the number of its last step, and a
// slot for each variable that a later step or a child still uses. A parent hands such variables to a child in
// a fact, as frontend/protocol/templates.hpp describes.
#pragma once

#include <deque>

#include "frontend/proverif/translation/steps.hpp"
#include "frontend/proverif/translation/watch.hpp"

namespace sate::proverif {

// Also fills in the opening and the deeds of the script.
void add_roles(Protocol& protocol, Script& script, std::deque<RoleTree> trees, const Watch& watch,
               const Splitter& splitter);

}  // namespace sate::proverif
