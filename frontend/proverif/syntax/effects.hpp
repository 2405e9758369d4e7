// A term may raise an event, insert a row or look one up. ProVerif performs these *effects* before the
// statement or the operator that has the term, from left to right, and whether or not the value is then
// needed. So the reader moves them ahead, into a variable that may hold a failure:
//
//   A && (event e; B)    becomes    let T = (event e; B) in A && T
//
// The branches of `if`, `let` and `get` keep their effects to themselves. So does an argument of a letfun,
// which is not evaluated once an earlier one has failed. Each =M in the pattern of `let` or `in` is evaluated
// before the match.
#pragma once

#include <vector>

#include "frontend/proverif/syntax/context.hpp"

namespace sate::proverif::reading {

class EarlyEffects {
 public:
  // `operands` are in the order in which they are written. The first is evaluated in any case.
  EarlyEffects(Context& context, const Node& node, std::vector<Checked>& operands);
  // Those of a `get`, which have their values before any row is looked at. Here a `new` counts as an effect
  // too.
  EarlyEffects(Context& context, const Node& node, Checked& row, Checked& condition);

  // The statement or the term, after the effects that were taken from its operands.
  Checked before(Checked rest) &&;

 private:
  bool has_effect(const Tree& tree) const;
  void take_from(Tree& tree, std::size_t depth);

  Context* context_;
  const Node* node_;
  bool counts_names_ = false;
  std::vector<VariableId> columns_;  // the variables of the row
  std::vector<std::pair<VariableId, Checked>> taken_;
};

}  // namespace sate::proverif::reading
