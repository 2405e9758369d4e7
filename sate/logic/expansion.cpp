#include "sate/logic/expansion.hpp"

#include <algorithm>
#include <cmath>

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

constexpr TermCount most_listed = 2e7;

unsigned formula_depth(const Terms& terms, const Formula& formula) {
  unsigned depth = formula.left == no_term ? 0 : terms.depth(formula.left);
  if (formula.right != no_term) depth = std::max(depth, terms.depth(formula.right)) + 1;
  for (const Formula& part : formula.parts) depth = std::max(depth, formula_depth(terms, part));
  return depth;
}

}  // namespace

std::string show_count(TermCount count) {
  if (std::isinf(count)) return "over 1e4900";
  if (count < 1e15) return std::to_string(static_cast<std::uint64_t>(count));
  const TermCount exponent = std::floor(std::log10(count));
  return formatted("{:.1f}e{}", static_cast<double>(count / std::pow(10.0L, exponent)),
                   static_cast<int>(exponent));
}

unsigned written_depth(const Problem& problem) {
  unsigned depth = 1;
  const auto measure = [&](const std::vector<TermId>& fluents) {
    for (const TermId fluent : fluents) depth = std::max(depth, problem.terms.depth(fluent));
  };
  measure(problem.initial);
  for (const auto* rules : {&problem.rules, &problem.simplifications})
    for (const Rule& rule : *rules) {
      measure({rule.action});
      measure(rule.pre);
      measure(rule.add);
      depth = std::max(depth, formula_depth(problem.terms, rule.condition));
    }
  for (const ProblemGoal& goal : problem.goals)
    depth = std::max(depth, formula_depth(problem.terms, goal.formula));
  return depth - 1;
}

TermCount Expansion::count_made(const ConstantDeclaration& maker, unsigned depth) {
  TermCount product = 1;
  for (const Symbol argument : maker.arguments) {
    const TermCount factor = depth == 0 ? 0 : count(argument, depth - 1);
    if (factor == 0) return 0;
    product *= factor;
  }
  return product;
}

TermCount Expansion::count(Symbol sort, unsigned depth) {
  if (const auto known = counts_.find(key_of(sort, depth)); known != counts_.end()) return known->second;
  budget_.poll();
  TermCount sum = 0;
  for (const ConstantDeclaration& maker : sorts_.makers(sort)) sum += count_made(maker, depth);
  return counts_[key_of(sort, depth)] = sum;
}

// Zero unless the arguments of `pattern` are variables, and a repeated one has one sort.
TermCount Expansion::count_matching(const ConstantDeclaration& maker, TermId pattern, unsigned depth) {
  if (terms_.head(pattern) != maker.name || terms_.args(pattern).size() != maker.arguments.size()) return 0;
  IdMap<TermId, Symbol> sort_of;
  ConstantDeclaration free_part;
  for (std::size_t i = 0; i < maker.arguments.size(); ++i) {
    const auto [first, is_new] = sort_of.emplace(terms_.arg(pattern, i), maker.arguments[i]);
    if (!terms_.is_variable(first->first) || first->second != maker.arguments[i]) return 0;
    if (is_new) free_part.arguments.push_back(maker.arguments[i]);
  }
  return count_made(free_part, depth);
}

TermCount Expansion::count_fluents(const std::vector<Invariant>& invariants, unsigned depth) {
  TermCount sum = 0;
  for (const ConstantDeclaration& maker : sorts_.makers(sorts_.fluent())) {
    const TermCount all = count_made(maker, depth + 1);
    TermCount ruled_out = 0;
    for (const Invariant& invariant : invariants)
      if (invariant.kind == Invariant::Kind::never)
        ruled_out = std::max(ruled_out, count_matching(maker, invariant.left, depth + 1));
    sum += std::isinf(all) ? all : all - ruled_out;
  }
  return sum;
}

// A sort counts as recursive while it is being measured.
unsigned Expansion::height(Symbol sort, unsigned level) {
  if (const auto known = heights_.find(sort); known != heights_.end()) return known->second;
  if (level > deepest_term) return unbounded;
  budget_.poll();
  heights_[sort] = unbounded;
  unsigned highest = 0;
  for (const ConstantDeclaration& maker : sorts_.makers(sort)) {
    if (std::ranges::any_of(maker.arguments, [&](Symbol inner) { return sorts_.makers(inner).empty(); }))
      continue;
    for (const Symbol inner : maker.arguments)
      highest = std::max(highest, std::min(height(inner, level + 1) + 1, unbounded));
  }
  return heights_[sort] = highest;
}

void Expansion::require_feasible(TermCount count, const std::string& what) const {
  if (count > most_listed)
    throw LimitReached(Stop::memory,
                       formatted("{} has {} terms, and at most {} are built; lower --term-depth", what,
                                 show_count(count), show_count(most_listed)));
  budget_.reserve(static_cast<double>(count) * 64, formatted("{} ({} terms)", what, show_count(count)));
}

void Expansion::list_made(const ConstantDeclaration& maker, unsigned depth, std::vector<TermId>& found) {
  if (count_made(maker, depth) == 0) return;
  const auto members_of = [&](Symbol sort) { return std::span(members(sort, depth - 1)); };
  for_each_tuple(mapped(maker.arguments, members_of), [&](const std::vector<TermId>& arguments) {
    budget_.poll();
    found.push_back(terms_.make(maker.name, arguments));
  });
}

const std::vector<TermId>& Expansion::members(Symbol sort, unsigned depth) {
  if (const auto known = members_.find({sort, depth}); known != members_.end()) return known->second;
  require_feasible(count(sort, depth),
                   formatted("the expansion of the sort {} to depth {}", terms_.name(sort), depth));
  std::vector<TermId> found;
  for (const ConstantDeclaration& maker : sorts_.makers(sort)) list_made(maker, depth, found);
  make_set(found);
  return members_[{sort, depth}] = std::move(found);
}

}  // namespace sate
