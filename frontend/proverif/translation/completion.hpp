// Turns equations into rewrite rules that give every term one normal form, by Knuth and Bendix's completion
// ("Simple word problems in universal algebras", 1970).
//
// Each rule goes down in a reduction order (reduction_order.hpp), so rewriting ends.
// Where the left sides of two rules overlap, the two results must have the same normal form. If they do not,
// their equation becomes a further rule. With dec(enc(x, k), k) -> x and enc(dec(x, k), k) -> x, both ways to
// rewrite dec(enc(dec(x, k), k), k) give dec(x, k), and so there is nothing to add.
#pragma once

#include <optional>
#include <vector>

#include "frontend/proverif/translation/assumptions.hpp"
#include "frontend/proverif/translation/reduction_order.hpp"

namespace sate::proverif {

struct Completion {
  std::vector<Comparison> rules;      // over placeholders; no part of a left side can be rewritten
  std::vector<Comparison> spellings;  // each new commutative constructor, and a term that it stands for
};

// The equations are over variables. Nothing if no such rules are found, as for an associative operator.
std::optional<Completion> complete(const std::vector<Comparison>& equations, ReductionOrder::Kind kind,
                                   Splitter& splitter);

}  // namespace sate::proverif
