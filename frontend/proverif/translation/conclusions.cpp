#include "frontend/proverif/translation/conclusions.hpp"

#include <algorithm>
#include <ranges>

#include "frontend/proverif/translation/theory.hpp"
#include "sate/lists.hpp"

namespace sate::proverif {
namespace {

Conjunction both(Conjunction first, const Conjunction& second) {
  for (const auto& [earlier, later] : second.order)
    first.order.emplace_back(first.facts.size() + earlier, first.facts.size() + later);
  append_all(first.facts, second.facts);
  append_all(first.comparisons, second.comparisons);
  return first;
}

std::vector<Conjunction> multiplied_out(const Formula& formula) {
  using enum Formula::Kind;
  constexpr std::size_t most_alternatives = 500;
  std::vector<Conjunction> found;
  switch (formula.kind) {
    case event:
    case attacker:
    case message:
    case table: return {{.facts = {formula}}};
    case any:
      for (const Formula& part : formula.parts) append_all(found, multiplied_out(part));
      return found;
    case all:
      found = {{}};
      for (const Formula& part : formula.parts)
        for (const Conjunction& earlier : std::exchange(found, {})) {
          for (const Conjunction& added : multiplied_out(part)) found.push_back(both(earlier, added));
          if (found.size() > most_alternatives)
            throw Obstacle{"its conclusion has too many alternatives", formula.place};
        }
      return found;
    case implies:
      for (const Conjunction& inner : multiplied_out(formula.parts[1])) {
        Conjunction& nested = found.emplace_back(both({.facts = {formula.parts[0]}}, inner));
        for (std::size_t earlier = 1; earlier < nested.facts.size(); ++earlier) {
          const auto comes_first = [&](const auto& pair) { return pair.first == earlier; };
          if (std::ranges::none_of(nested.order, comes_first)) nested.order.emplace_back(earlier, 0);
        }
      }
      return found;
    default: return {{.comparisons = {formula}}};
  }
}

void replace(Tree& tree, VariableId variable, const Tree& value) {
  if (tree.kind == Tree::Kind::variable && tree.id == variable) return void(tree = value);
  for (Tree& child : tree.children) replace(child, variable, value);
}

// Returns whether it has solved one.
bool solve_an_equation(Conjunction& conjunction, const std::set<VariableId>& fixed) {
  for (std::size_t position = 0; position < conjunction.comparisons.size(); ++position)
    for (const std::size_t side : {0, 1}) {
      const Formula equation = conjunction.comparisons[position];
      if (equation.kind != Formula::Kind::equal) continue;
      const Tree& defined = equation.terms[side];
      std::set<VariableId> in_value;
      collect_variables(equation.terms[1 - side], in_value);
      if (defined.kind != Tree::Kind::variable || fixed.contains(defined.id) || in_value.contains(defined.id))
        continue;
      conjunction.comparisons = without(std::move(conjunction.comparisons), position);
      for (std::vector<Formula>* formulas : {&conjunction.facts, &conjunction.comparisons})
        for (Formula& formula : *formulas)
          for (Tree& term : formula.terms) replace(term, defined.id, equation.terms[1 - side]);
      for (Conjunction::Made& made : conjunction.names)
        for (Tree& term : made.values) replace(term, defined.id, equation.terms[1 - side]);
      return true;
    }
  return false;
}

// The scope of one `new` may mention another, which then comes before it in the assertion's list.
void add_names(Conjunction& alternative, const Assertion& assertion, const std::set<VariableId>& universal) {
  std::set<VariableId> mentioned;
  for (const std::vector<Formula>* formulas : {&alternative.facts, &alternative.comparisons})
    for (const Formula& formula : *formulas) collect_variables(formula, mentioned);
  for (const Assertion::BoundName& name : std::views::reverse(assertion.names))
    if (mentioned.contains(name.value) && !universal.contains(name.value))
      for (const Tree& value : alternative.names.emplace_back(made_by(name)).values)
        collect_variables(value, mentioned);
}

}  // namespace

Conjunction::Made made_by(const Assertion::BoundName& name) {
  Conjunction::Made made{&name, {{Tree::Kind::variable, name.value}}};
  for (const auto& [variable, value] : name.scope) made.values.push_back(value);
  return made;
}

std::vector<Conjunction> alternatives_of(const Assertion& assertion, const std::set<VariableId>& universal) {
  std::vector<Conjunction> alternatives = multiplied_out(assertion.formula.parts[1]);
  for (Conjunction& alternative : alternatives) {
    add_names(alternative, assertion, universal);
    std::set<VariableId> fixed = universal;
    for (const Formula& fact : alternative.facts)
      if (fact.time) fixed.insert(*fact.time);
    while (solve_an_equation(alternative, fixed)) continue;
  }
  return alternatives;
}

void collect_variables(const Tree& tree, std::set<VariableId>& variables) {
  if (tree.kind == Tree::Kind::variable) variables.insert(tree.id);
  for (const Tree& child : tree.children) collect_variables(child, variables);
}

void collect_variables(const Formula& formula, std::set<VariableId>& variables) {
  if (formula.time) variables.insert(*formula.time);
  for (const Tree& term : formula.terms) collect_variables(term, variables);
  for (const Formula& part : formula.parts) collect_variables(part, variables);
}

std::vector<Formula> conjuncts_of(const Formula& formula) {
  if (formula.kind != Formula::Kind::all) return {formula};
  std::vector<Formula> found;
  for (const Formula& part : formula.parts) append_all(found, conjuncts_of(part));
  return found;
}

}  // namespace sate::proverif
