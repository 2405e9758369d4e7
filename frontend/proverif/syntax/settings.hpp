// `set name = value.`, which governs the whole file wherever it stands.
#pragma once

#include "frontend/proverif/syntax/context.hpp"

namespace sate::proverif::reading {

// Of several for one name, the last counts.
void apply_settings(Context& context, const std::vector<const Node*>& settings);

}  // namespace sate::proverif::reading
