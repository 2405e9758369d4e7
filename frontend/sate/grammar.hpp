// The syntax of SATE.
#pragma once

#include <vector>

#include "frontend/source.hpp"
#include "frontend/syntax/tree.hpp"
#include "sate/budget.hpp"

namespace sate::spec {

enum class Part : std::uint8_t {
  // Assertions. Their children are their arguments.
  sort,
  super_sort,
  constant,
  invariant,
  facts,
  goal,
  action,
  simplification,
  prolog_fact,
  prolog_rule,
  // Formulas. `all` and `any` may have any number of children, and `relation` is one operand, or two with
  // the operator between them.
  term,
  all,
  any,
  negation,
  relation,
  equal,
  unequal,
  implies,
  equivalent,
};

using Node = syntax::Node<Part>;

// The assertions, one subtree after another.
std::vector<Node> parse_spec(const Source& source, const Budget& budget);

}  // namespace sate::spec
