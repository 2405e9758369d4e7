// Sequential composition, expressed with shared facts.
#pragma once

#include <vector>

#include "frontend/hlpsl/compose.hpp"

namespace sate::hlpsl {

// Makes each instance wait for those that `awaited` lists for it. The protocol's roles must still be in the
// order of the definitions.
void order_instances(Specification& spec, const std::vector<InstanceList>& awaited);

}  // namespace sate::hlpsl
