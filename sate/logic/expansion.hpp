// The expansion of sorts into ground terms up to a depth: counted, or listed.
//
//   |s|(d) = sum, over the declarations f(s1,...,sn) of s and the sorts below it, of |s1|(d-1) ... |sn|(d-1)
//
// A term that two different declarations make is counted twice, so a count is an upper bound.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "sate/logic/sorts.hpp"

namespace sate {

// No term is built beyond these, whatever the bound: terms are printed and compared by recursion.
inline constexpr unsigned deepest_term = 2000;
inline constexpr unsigned largest_term = 1'000'000;
inline constexpr unsigned unbounded = deepest_term + 2;

// Counts run to thousands of digits, and past that to infinity.
using TermCount = long double;

std::string show_count(TermCount count);

// The depth of the deepest argument of a fluent or action that the problem spells out.
unsigned written_depth(const Problem& problem);

// Visits every way to take one term from each of `choices`.
template <class Choice, class Visit>
void for_each_tuple(const std::vector<Choice>& choices, Visit visit) {
  std::vector<std::size_t> taken(choices.size());
  std::vector<TermId> tuple(choices.size());
  for (std::size_t carried = 0; carried < choices.size() || choices.empty();) {
    for (std::size_t i = 0; i < choices.size(); ++i) {
      if (choices[i].empty()) return;
      tuple[i] = choices[i][taken[i]];
    }
    visit(tuple);
    if (choices.empty()) return;
    for (carried = 0; carried < choices.size() && ++taken[carried] == choices[carried].size(); ++carried)
      taken[carried] = 0;
  }
}

class Expansion {
 public:
  Expansion(Terms& terms, Sorts& sorts, const Budget& budget)
      : terms_(terms), sorts_(sorts), budget_(budget) {}

  TermCount count(Symbol sort, unsigned depth);
  // Of fluents and of actions whose arguments are no deeper than `depth`. Fluents that an invariant such as
  // ~m(_,A,A) rules out are left out.
  TermCount count_fluents(const std::vector<Invariant>& invariants, unsigned depth);
  TermCount count_actions(unsigned depth) { return count(sorts_.action(), depth + 1); }
  // No term of the sort is deeper than this; `unbounded` for a recursive sort.
  unsigned height(Symbol sort) { return height(sort, 0); }

  // Throws LimitReached, with the count, if there are too many.
  const std::vector<TermId>& members(Symbol sort, unsigned depth);
  void require_feasible(TermCount count, const std::string& what) const;

 private:
  TermCount count_made(const ConstantDeclaration& maker, unsigned depth);
  TermCount count_matching(const ConstantDeclaration& maker, TermId pattern, unsigned depth);
  void list_made(const ConstantDeclaration& maker, unsigned depth, std::vector<TermId>& found);
  unsigned height(Symbol sort, unsigned level);

  Terms& terms_;
  Sorts& sorts_;
  const Budget& budget_;
  IdMap<std::uint64_t, TermCount> counts_;  // by sort and depth
  IdMap<Symbol, unsigned> heights_;
  std::map<std::pair<Symbol, unsigned>, std::vector<TermId>> members_;
};

}  // namespace sate
