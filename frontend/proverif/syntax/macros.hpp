// Process macros and `letfun`s. After `letfun f(x: key) = new r: seed; enc(x, r)`, the term `f(h(k))` becomes
// `let x = h(k) in new r: seed; enc(x, r)`, with an x and an r that no other call has.
#pragma once

#include "frontend/proverif/syntax/context.hpp"

namespace sate::proverif::reading {

void declare_macro(Context& context, const Node& declaration);
Checked expand_macro(Context& context, const Node& call, const Meaning& meaning,
                     std::vector<Checked> arguments);

}  // namespace sate::proverif::reading
