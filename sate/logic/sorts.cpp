#include "sate/logic/sorts.hpp"

#include <algorithm>
#include <set>

#include "sate/lists.hpp"

namespace sate {

Sorts::Sorts(Terms& terms, const SortDeclarations& signature, const Budget& budget)
    : terms_(terms), budget_(budget), fluent_(terms.symbol("fluent")), action_(terms.symbol("action")) {
  for (const ConstantDeclaration& constant : signature.constants) declare(constant);
  for (const auto [upper, lower] : signature.super_sorts) {
    uppers_[lower].push_back(upper);
    lowers_[upper].push_back(lower);
  }
}

void Sorts::declare(const ConstantDeclaration& constant) {
  by_root_[key_of(constant.name, constant.arguments.size())].push_back(constant);
  by_sort_[constant.sort].push_back(constant);
  overlaps_.clear();
  makers_.clear();
  known_.clear();
}

Sorts::SortSet Sorts::closure(SortSet sorts, const Edges& edges) const {
  IdSet<Symbol> seen(sorts.begin(), sorts.end());
  sorts.assign(seen.begin(), seen.end());
  for (std::size_t next = 0; next < sorts.size(); ++next) {
    budget_.poll();
    const auto out = edges.find(sorts[next]);
    if (out == edges.end()) continue;
    for (const Symbol sort : out->second)
      if (seen.insert(sort).second) sorts.push_back(sort);
  }
  std::ranges::sort(sorts);
  return sorts;
}

const Sorts::SortSet* Sorts::with_uppers(const SortSet& sorts) {
  auto known = upward_.find(sorts);
  if (known == upward_.end()) known = upward_.emplace(sorts, closure(sorts, uppers_)).first;
  return &known->second;
}

// The sorts that may share a term with one of `sorts`: they have a sort, or a symbol, below them in common.
const Sorts::SortSet* Sorts::overlapping(const SortSet& sorts) {
  if (const auto known = overlaps_.find(sorts); known != overlaps_.end()) return known->second;
  SortSet shared = closure(sorts, lowers_);
  IdSet<std::uint64_t> roots;
  for (const Symbol sort : sorts)
    for (const ConstantDeclaration& maker : makers(sort))
      roots.insert(key_of(maker.name, maker.arguments.size()));
  for (const std::uint64_t root : roots)
    for (const ConstantDeclaration& constant : by_root_.at(root)) shared.push_back(constant.sort);
  return overlaps_[sorts] = with_uppers(shared);
}

const Sorts::SortSet* Sorts::combine(TermId term, std::span<const SortSet* const> arguments) {
  const auto admits = [](const SortSet* set, Symbol sort) {
    return set == nullptr || std::ranges::binary_search(*set, sort);
  };
  SortSet direct;
  for (const ConstantDeclaration& constant : declarations_of(term))
    if (std::ranges::equal(arguments, constant.arguments, admits)) direct.push_back(constant.sort);
  return with_uppers(direct);
}

const Sorts::SortSet* Sorts::set_of(TermId term) {
  if (index(term) < known_.size() && known_[index(term)] != nullptr) return known_[index(term)];
  const std::vector<const SortSet*> arguments =
      mapped(terms_.args(term), [&](TermId argument) { return set_of(argument); });
  if (known_.size() <= index(term)) known_.resize(2 * terms_.size());
  return known_[index(term)] = combine(term, arguments);
}

template <class OfVariable>
const Sorts::SortSet* Sorts::possible(TermId pattern, const OfVariable& of_variable) {
  if (terms_.is_ground(pattern)) return set_of(pattern);
  if (terms_.is_variable(pattern)) return of_variable(pattern);
  const std::vector<const SortSet*> arguments =
      mapped(terms_.args(pattern), [&](TermId argument) { return possible(argument, of_variable); });
  return combine(pattern, arguments);
}

bool Sorts::has(TermId term, Symbol sort) { return unsorted() || std::ranges::binary_search(of(term), sort); }

bool Sorts::has(TermId pattern, const Substitution& values, Symbol sort) {
  const auto of_variable = [&](TermId variable) { return set_of(values.find(variable)); };
  return unsorted() || std::ranges::binary_search(*possible(pattern, of_variable), sort);
}

bool Sorts::may_have(TermId pattern, Symbol sort, const VariableSorts& variables) {
  const auto of_variable = [&](TermId variable) {
    const auto declared = variables.find(variable);
    return declared == variables.end() ? nullptr : overlapping(declared->second);
  };
  const SortSet* set = unsorted() ? nullptr : possible(pattern, of_variable);
  return set == nullptr || std::ranges::binary_search(*set, sort);
}

void Sorts::infer(TermId pattern, Symbol sort, VariableSorts& variables) {
  if (terms_.is_ground(pattern)) return;
  budget_.poll();
  if (terms_.is_variable(pattern)) {
    add_once(variables[pattern], sort);
    return;
  }
  std::set<std::pair<std::size_t, Symbol>> positions;
  for (const ConstantDeclaration& declaration : declarations_of(pattern))
    if (is_within(declaration.sort, sort))
      for (std::size_t i = 0; i < declaration.arguments.size(); ++i)
        positions.emplace(i, declaration.arguments[i]);
  for (const auto& [position, inner] : positions) infer(terms_.arg(pattern, position), inner, variables);
}

std::span<const ConstantDeclaration> Sorts::declarations_of(TermId term) const {
  const auto root = by_root_.find(key_of(terms_.head(term), terms_.args(term).size()));
  return root == by_root_.end() ? std::span<const ConstantDeclaration>() : root->second;
}

const std::vector<ConstantDeclaration>& Sorts::makers(Symbol sort) {
  if (const auto known = makers_.find(sort); known != makers_.end()) return known->second;
  std::vector<ConstantDeclaration> found;
  std::set<std::pair<Symbol, SortSet>> seen;
  for (const Symbol lower : closure({sort}, lowers_))
    for (const ConstantDeclaration& constant : by_sort_[lower])
      if (seen.emplace(constant.name, constant.arguments).second) found.push_back(constant);
  return makers_[sort] = std::move(found);
}

bool Sorts::is_within(Symbol lower, Symbol upper) {
  return lower == upper || std::ranges::binary_search(*with_uppers({lower}), upper);
}

}  // namespace sate
