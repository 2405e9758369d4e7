#include "frontend/proverif/syntax/effects.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "sate/lists.hpp"

namespace sate::proverif::reading {
namespace {

bool is_pattern(const Tree& tree) {
  return tree.kind == Tree::Kind::bind || tree.kind == Tree::Kind::equal_to ||
         (tree.kind == Tree::Kind::apply && std::ranges::any_of(tree.children, is_pattern));
}

}  // namespace

EarlyEffects::EarlyEffects(Context& context, const Node& node, std::vector<Checked>& operands)
    : context_(&context), node_(&node) {
  if (std::ranges::none_of(operands | std::views::drop(1),
                           [&](const Checked& later) { return has_effect(later.tree); }))
    return;
  for (Checked& operand : operands) take_from(operand.tree, operand.depth);
}

EarlyEffects::EarlyEffects(Context& context, const Node& node, Checked& row, Checked& condition)
    : context_(&context), node_(&node), counts_names_(true) {
  take_from(row.tree, row.depth);
  for_each_tree(row.tree, [&](const Tree& part) {
    if (part.kind == Tree::Kind::bind) columns_.push_back(part.id);
  });
  take_from(condition.tree, condition.depth);
  if (has_effect(condition.tree))
    context.unsupported(
        node,
        "sate does not model a 'get' that depends on the row of the 'get' in whose condition it stands");
}

bool EarlyEffects::has_effect(const Tree& tree) const {
  using enum Tree::Kind;
  return tree.kind == get || tree.kind == insert || tree.kind == event ||
         (tree.kind == fresh && counts_names_) ||
         std::ranges::any_of(tree.children, [&](const Tree& child) { return has_effect(child); });
}

// Takes the largest terms that have an effect and need no variable of a pattern. It does not go into a
// statement, whose later parts may need the variables that it binds.
void EarlyEffects::take_from(Tree& tree, std::size_t depth) {
  using enum Tree::Kind;
  if (!has_effect(tree)) return;
  bool stays = false;
  for_each_tree(tree, [&](const Tree& part) {
    stays = stays || (part.kind == variable && contains(columns_, part.id));
  });
  if (stays || is_pattern(tree)) {
    if (tree.kind < fresh)
      for (Tree& child : tree.children) take_from(child, depth);
    return;
  }
  std::vector<Variable>& variables = context_->program.variables;
  const Tree held{variable, static_cast<VariableId>(variables.size()), {}, tree.place};
  variables.push_back({.place = tree.place, .may_fail = true, .is_temporary = true});
  taken_.emplace_back(held.id, Checked{std::exchange(tree, held), any_type, depth});
}

// The variables take any value, so no `else` is ever taken.
Checked EarlyEffects::before(Checked rest) && {
  for (auto& [variable, term] : std::views::reverse(taken_)) {
    const TypeId type = rest.type;
    rest =
        context_->make(*node_, Tree::Kind::let, 0, type,
                       list_of(context_->make(*node_, Tree::Kind::bind, variable, any_type), std::move(term),
                               std::move(rest), context_->make(*node_, Tree::Kind::fail, 0, any_type)));
  }
  return rest;
}

}  // namespace sate::proverif::reading
