// The kinds of node in the syntax tree of SATE.
#pragma once

#include "frontend/syntax/tree.hpp"

namespace sate::spec {

enum class Part : std::uint8_t {
  file,  // Its children are the assertions.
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

}  // namespace sate::spec
