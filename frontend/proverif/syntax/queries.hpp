// Queries, lemmas, axioms, restrictions and assumptions. They are read last, since they may speak of all that
// the file declares and of the binders of its main process.
#pragma once

#include "frontend/proverif/syntax/context.hpp"

namespace sate::proverif::reading {

void add_assertions(Context& context, const Node& declaration);
// `new n[x = M]` in the assertion that is being read.
Checked check_bound_name(Context& context, const Node& node);

}  // namespace sate::proverif::reading
