#include "sate/constructions.hpp"

#include <algorithm>

#include "sate/commutativity.hpp"
#include "sate/subterms.hpp"

namespace sate {

bool is_constructed(const Terms& terms, TermId term) {
  return std::ranges::any_of(terms.signature.constructions,
                             [&](const Construction& row) { return terms.is(term, terms.head(row.result)); });
}

std::vector<std::vector<TermId>> constructions_of(Terms& terms, TermId term) {
  std::vector<std::vector<TermId>> ways;
  for (const auto& [result, needs] : terms.signature.constructions) {
    if (!terms.is(term, terms.head(result))) continue;
    for (const ArgumentOrder order : orders_of(terms, term)) {
      Substitution values;
      for (std::size_t position = 0; position < terms.args(result).size(); ++position)
        values.bind(terms.arg(result, position), terms.arg(term, opposite(position, order)));
      add_once(ways, mapped(needs, [&](TermId need) { return values.apply(terms, need); }));
    }
  }
  return ways;
}

std::vector<bool> transparent_constructors(const Terms& terms) {
  std::vector<bool> found;
  IdMap<Symbol, std::vector<std::size_t>> projected;  // the positions that have a projection
  for (const Deconstruction& rule : terms.signature.deconstructions) {
    const std::span<const TermId> parts = terms.args(rule.pattern);
    if (!rule.needs.empty() || rule.result != rule.hole || !terms.is_composable(rule.pattern) ||
        !is_on_distinct_variables(terms, rule.pattern))
      continue;
    const Symbol head = terms.head(rule.pattern);
    add_once(projected[head], position_of(parts, rule.hole));
    if (projected[head].size() < parts.size()) continue;
    found.resize(std::max(found.size(), index(head) + 1));
    found[index(head)] = true;
  }
  return found;
}

bool has_own_equations(const Terms& terms) {
  return !terms.signature.constructions.empty() ||
         std::ranges::any_of(terms.signature.constructors,
                             [](const Constructor& row) { return row.commuting > 0; });
}

}  // namespace sate
