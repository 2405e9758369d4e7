// The true links are joined by union and find. The formula may have gained links since a variable became a
// source, so its clauses are completed each time that it fails.
#include "encodings/causal/checks/transitivity.hpp"

#include <algorithm>

namespace sate::causal {

bool Transitivity::check(const Assignment& model) {
  if (values_.unlinks.empty()) return true;
  IdMap<TermId, TermId> parents;
  const auto root = [&](TermId variable) {
    for (auto parent = parents.find(variable); parent != parents.end(); parent = parents.find(variable))
      variable = parent->second;
    return variable;
  };
  for (const auto [lit, left, right] : values_.links)
    if (model(lit) && root(left) != root(right)) parents.emplace(root(left), root(right));
  TermList failed;
  for (const auto [lit, left, right] : values_.unlinks) {
    if (!model(lit) || root(left) != root(right)) continue;
    // The older variable is that of the first equal instance, which the queries are about.
    add_once(failed,
             sources_.contains(std::max(left, right)) ? std::max(left, right) : std::min(left, right));
  }
  for (const TermId variable : failed) rule_out_chains(variable);
  return failed.empty();
}

void Transitivity::rule_out_chains(TermId variable) {
  IdMap<TermId, std::vector<std::pair<TermId, Lit>>> neighbours;
  for (const auto [lit, left, right] : values_.links) {
    neighbours[left].emplace_back(right, lit);
    neighbours[right].emplace_back(left, lit);
  }
  Source& source = sources_[variable];
  source.reached[variable] = truth;
  IdSet<TermId> seen{variable};
  for (TermList open{variable}; !open.empty();) {
    const TermId from = open.back();
    open.pop_back();
    for (const auto& [to, link] : neighbours[from]) {
      if (seen.insert(to).second) open.push_back(to);
      if (!source.reached.contains(to)) source.reached[to] = graph_.fresh();
      if (source.steps.insert(key_of(from, to)).second)
        graph_.add(Family::lemmas, {~source.reached.at(from), ~link, source.reached.at(to)});
    }
  }
  for (const auto [lit, left, right] : values_.unlinks) {
    const TermId other = left == variable ? right : left;
    if ((left == variable || right == variable) && seen.contains(other) &&
        source.differences.insert(lit.code).second)
      graph_.add(Family::lemmas, {~lit, ~source.reached.at(other)});
  }
}

}  // namespace sate::causal
