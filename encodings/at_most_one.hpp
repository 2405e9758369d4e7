// At most one of the literals x1 .. xn is true. There are three methods:
//
//   pairwise     ~(xi & xj) for all i < j, which needs no auxiliary variable but is quadratic.
//   sequential   Pairwise within a short group. When the group is full, an auxiliary that each member
//                implies takes their place. This is Sinz's sequential counter ("Towards an optimal CNF
//                encoding of Boolean cardinality constraints", 2005), with fewer auxiliaries.
//   product      The literals stand in a grid, and each implies an auxiliary for its row and one for its
//                column. At most one row and at most one column is true (Chen, "A new SAT encoding of the
//                at-most-one constraint", 2010).
#pragma once

#include <cmath>
#include <functional>
#include <span>
#include <vector>

#include "sate/cnf.hpp"
#include "sate/lists.hpp"

namespace sate {

// Each encoding numbers its own variables and files its own clauses, so it supplies the two basic steps.
struct AtMostOne {
  // Writes that the two are not both true.
  std::function<void(Lit earlier, Lit later)> exclude;
  // Makes a new variable, and writes that each of `lits` implies it.
  std::function<Lit(std::span<const Lit> lits)> summarise;

  void pairwise(std::span<const Lit> lits) const { sequential(lits, lits.size()); }

  // Returns the last group. If any of `lits` is true, so is a member of that group.
  std::vector<Lit> sequential(std::span<const Lit> lits, std::size_t group_size) const {
    std::vector<Lit> group;
    for (const Lit next : lits) {
      if (group.size() == group_size) group = {summarise(group)};
      for (const Lit earlier : group) exclude(earlier, next);
      group.push_back(next);
    }
    return group;
  }

  void product(std::span<const Lit> lits) const {
    constexpr std::size_t largest_pairwise = 10;
    if (lits.size() <= largest_pairwise) return pairwise(lits);
    const auto width = static_cast<std::size_t>(std::ceil(std::sqrt(lits.size())));
    std::vector<std::vector<Lit>> rows((lits.size() + width - 1) / width);
    std::vector<std::vector<Lit>> columns(width);
    for (std::size_t cell = 0; cell < lits.size(); ++cell) {
      rows[cell / width].push_back(lits[cell]);
      columns[cell % width].push_back(lits[cell]);
    }
    product(mapped(rows, summarise));
    product(mapped(columns, summarise));
  }
};

}  // namespace sate
