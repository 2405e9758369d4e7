// Which terms have which sorts. The declarations are a tree automaton that is run from the leaves up, so
// recursive sorts and cycles of super-sorts need no special care.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "sate/budget.hpp"
#include "sate/hash.hpp"
#include "sate/problem.hpp"

namespace sate {

// The sorts that each variable of a rule is declared with. A variable that is not listed may be anything.
using VariableSorts = IdMap<TermId, std::vector<Symbol>>;

class Sorts {
 public:
  Sorts(Terms& terms, const SortDeclarations& signature, const Budget& budget);

  Symbol fluent() const { return fluent_; }
  Symbol action() const { return action_; }
  bool unsorted() const { return by_root_.empty(); }
  void declare(const ConstantDeclaration& constant);

  // For a ground term.
  bool has(TermId term, Symbol sort);
  // The same for an instance of `pattern`, without making it.
  bool has(TermId pattern, const Substitution& values, Symbol sort);
  // False only if no instance of `pattern` has the sort.
  bool may_have(TermId pattern, Symbol sort, const VariableSorts& variables);
  // The sorts that a ground term has, in ascending order.
  const std::vector<Symbol>& of(TermId term) { return *set_of(term); }
  // Adds the sorts that the variables of `pattern` take in its instances of `sort`.
  void infer(TermId pattern, Symbol sort, VariableSorts& variables);

  // The declarations of the root of `term`, until the next declare().
  std::span<const ConstantDeclaration> declarations_of(TermId term) const;
  // The declarations that make terms of `sort` or of a sort below it, without repetitions.
  const std::vector<ConstantDeclaration>& makers(Symbol sort);
  bool is_within(Symbol lower, Symbol upper);

 private:
  using SortSet = std::vector<Symbol>;
  using Edges = IdMap<Symbol, SortSet>;

  SortSet closure(SortSet sorts, const Edges& edges) const;
  const SortSet* with_uppers(const SortSet& sorts);
  const SortSet* overlapping(const SortSet& sorts);
  const SortSet* set_of(TermId term);
  // Null stands for every sort.
  template <class OfVariable>
  const SortSet* possible(TermId pattern, const OfVariable& of_variable);
  const SortSet* combine(TermId term, std::span<const SortSet* const> arguments);

  const Terms& terms_;
  const Budget& budget_;
  Symbol fluent_;
  Symbol action_;
  IdMap<std::uint64_t, std::vector<ConstantDeclaration>> by_root_;  // by name and arity
  IdMap<Symbol, std::vector<ConstantDeclaration>> by_sort_;
  Edges uppers_;
  Edges lowers_;

  std::map<SortSet, SortSet> upward_;
  std::map<SortSet, const SortSet*> overlaps_;
  std::map<Symbol, std::vector<ConstantDeclaration>> makers_;
  std::vector<const SortSet*> known_;  // by ground term
};

}  // namespace sate
