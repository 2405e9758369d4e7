#include "encodings/causal/valuation.hpp"

#include <algorithm>

namespace sate::causal {

Valuation::Valuation(Analysis& analysis, Values& values, Graph& graph, const Assignment& model)
    : analysis_(analysis),
      theory_(analysis.theory),
      terms_(theory_.terms),
      values_(values),
      graph_(graph),
      model_(model) {
  read_choices();
  join_free_variables();
  solve_linear_equations();
}

void Valuation::read_choices() {
  for (const auto [variable, first] : values_.choices) {
    Lit chosen{first};
    for (const TermId candidate : analysis_.closure.candidates(variable)) {
      if (model_(chosen)) definitions_[variable] = {candidate, {chosen}};
      ++chosen.code;
    }
  }
}

// Linked variables without a value get the same atom: each is defined by its parent in a spanning tree.
void Valuation::join_free_variables() {
  IdMap<TermId, std::vector<Definition>> neighbours;
  TermList linked;
  for (const auto [lit, left, right] : values_.links) {
    if (!model_(lit) || definitions_.contains(left)) continue;
    neighbours[left].push_back({right, {lit}});
    neighbours[right].push_back({left, {lit}});
    linked.push_back(left);
  }
  IdSet<TermId> seen;
  for (const TermId root : linked) {
    if (!seen.insert(root).second) continue;
    TermList tree{root};
    for (std::size_t next = 0; next < tree.size(); ++next)
      for (const Definition& edge : neighbours.at(tree[next]))
        if (seen.insert(edge.term).second) {
          definitions_[edge.term] = {tree[next], edge.reasons};
          tree.push_back(edge.term);
        }
  }
}

void Valuation::add_to(Definition& row, const Definition& other) {
  row.term = theory_.sum(TermList{row.term, other.term});
  for (const Lit reason : other.reasons)
    if (!add_once(row.reasons, reason)) std::erase(row.reasons, reason);
}

// Gauss-Jordan elimination on the variables that are under xor.
void Valuation::solve_linear_equations() {
  std::vector<std::pair<TermId, Definition>> rows;
  for (const auto [lit, sum, zero] : values_.zero_sums) {
    if (!model_(lit)) continue;
    Definition row{sum, {lit}};
    for (const auto& [pivot, solved] : rows)
      if (contains(theory_.factors(row.term), pivot)) add_to(row, solved);
    TermList unknowns = theory_.factors(row.term);
    std::erase_if(unknowns, [&](TermId factor) { return !analysis_.equations.is_linear(factor); });
    if (unknowns.empty()) {
      leftovers_.push_back(std::move(row));
      continue;
    }
    // Solving for a variable that is also inside a factor would make it contain itself.
    const auto outside = std::ranges::find_if(unknowns.rbegin(), unknowns.rend(), [&](TermId unknown) {
      return std::ranges::none_of(theory_.factors(row.term),
                                  [&](TermId factor) { return theory_.is_stuck_in(unknown, factor); });
    });
    const TermId chosen = outside == unknowns.rend() ? unknowns.back() : *outside;
    for (auto& [pivot, solved] : rows)
      if (contains(theory_.factors(solved.term), chosen)) add_to(solved, row);
    rows.emplace_back(chosen, std::move(row));
  }
  for (auto& [pivot, row] : rows) {
    if (Definition whole = row; cancel_equal_factors(row)) leftovers_.push_back(std::move(whole));
    definitions_[pivot] = {theory_.sum(TermList{row.term, pivot}), std::move(row.reasons)};
  }
}

// X + h(X) + t + h(t) = 0 defines X only once the two hashes have cancelled.
bool Valuation::cancel_equal_factors(Definition& row) {
  TermList compound = theory_.factors(row.term);
  std::erase_if(compound, [&](TermId factor) { return terms_.args(factor).empty(); });
  for (std::size_t second = 1; second < compound.size(); ++second)
    for (std::size_t first = 0; first < second; ++first)
      if (const Lit equal = values_.equal(analysis_.equations.between(compound[first], compound[second]));
          model_(equal)) {
        row.term = theory_.sum(TermList{row.term, compound[first], compound[second]});
        row.reasons.push_back(equal);
        cancel_equal_factors(row);
        return true;
      }
  return false;
}

TermId Valuation::of(TermId term) {
  if (terms_.is_ground(term)) return term;
  return theory_.rebuilt(term,
                         [&](TermId leaf) { return terms_.is_variable(leaf) ? of_variable(leaf) : leaf; });
}

TermId Valuation::of_variable(TermId variable) {
  if (analysis_.scenario.universal.contains(variable)) return variable;
  const auto own = [&] {
    return terms_.constant(terms_.name(variable), terms_.type(variable), Origin::intruder);
  };
  if (const auto [entry, is_new] = ground_.try_emplace(variable, no_term); !is_new) {
    if (entry->second != no_term) return entry->second;
    learn_cycle(variable);
    return own();
  }
  const auto definition = definitions_.find(variable);
  path_.push_back(variable);
  const TermId value = definition == definitions_.end() ? own() : of(definition->second.term);
  path_.pop_back();
  return ground_[variable] = value;
}

void Valuation::learn(const Clause& lemma) {
  faulty_ = true;
  if (std::ranges::any_of(lemma, model_)) return;
  progressed_ = true;
  graph_.add(Family::lemmas, lemma);
}

void Valuation::learn_cycle(TermId variable) {
  Clause lemma;
  for (auto member = std::ranges::find(path_, variable); member != path_.end(); ++member) {
    const Definition& definition = definitions_.at(*member);
    for (const Lit reason : definition.reasons) add_once(lemma, ~reason);
    if (!analysis_.equations.is_linear(*member)) continue;
    // Or the factor that closes the cycle cancels.
    const TermId next = member + 1 == path_.end() ? variable : member[1];
    const TermList factors = theory_.factors(definition.term);
    for (const TermId closing : factors)
      for (const TermId other : factors)
        if (other != closing && !terms_.args(other).empty() && theory_.is_stuck_in(next, closing))
          lemma.push_back(values_.equal(analysis_.equations.between(closing, other)));
  }
  learn(lemma);
}

// Each class of equal factors has even size, so one of odd size must take in another factor.
void Valuation::check_sum(const Definition& row) {
  const TermId value = of(row.term);
  if (value == xor_zero) return;
  const TermId odd = theory_.factors(value)[0];
  const TermList factors = theory_.factors(row.term);
  Clause lemma;
  for (const Lit reason : row.reasons) lemma.push_back(~reason);
  for (const TermId inside : factors)
    for (const TermId outside : factors)
      if (of(inside) == odd && of(outside) != odd)
        lemma.push_back(values_.equal(analysis_.equations.between(inside, outside)));
  learn(lemma);
}

// The only variables left in `pattern` and `term` are universal ones.
bool Valuation::matches(TermId pattern, TermId term, Substitution& values) {
  if (values.size() != 0) pattern = theory_.normal(values.apply(terms_, pattern));
  if (pattern == term) return true;
  if (terms_.is_ground(pattern)) return !terms_.is_ground(term) && matches(term, pattern, values);
  if (terms_.op(pattern) == Op::xor_)
    for (const TermId factor : terms_.args(pattern))
      if (!terms_.is_ground(factor))
        return matches(factor, theory_.sum(TermList{term, pattern, factor}), values);
  if (terms_.is_variable(pattern)) {
    values.bind(pattern, term);
    return theory_.fit(term, terms_.type(pattern)) != Fit::no;
  }
  if (terms_.op(pattern) == Op::inv) return matches(terms_.arg(pattern, 0), theory_.inverse(term), values);
  if (terms_.head(pattern) != terms_.head(term) || terms_.op(pattern) != terms_.op(term)) return false;
  if (theory_.untyped && terms_.op(pattern) == Op::pair) return matches_list(pattern, term, values);
  return std::ranges::equal(terms_.args(pattern), terms_.args(term),
                            [&](TermId part, TermId other) { return matches(part, other, values); });
}

bool Valuation::matches_list(TermId pattern, TermId term, Substitution& values) {
  const TermList list = theory_.spine(term);
  const std::span<const TermId> parts = list;
  const std::size_t bound = values.size();
  for (std::size_t taken = 1; taken < parts.size(); ++taken) {
    if (matches(terms_.arg(pattern, 0), theory_.concatenated(parts.first(taken)), values) &&
        matches(terms_.arg(pattern, 1), theory_.concatenated(parts.subspan(taken)), values))
      return true;
    values.truncate(bound);
  }
  return false;
}

void Valuation::explain(TermId term, IdSet<TermId>& seen, Clause& lemma) const {
  walk(terms_, term, [&](TermId part) {
    if (terms_.is_ground(part) || !seen.insert(part).second) return false;
    if (const auto definition = definitions_.find(part); definition != definitions_.end()) {
      for (const Lit reason : definition->second.reasons) add_once(lemma, ~reason);
      explain(definition->second.term, seen, lemma);
    }
    return true;
  });
}

Clause Valuation::otherwise(TermId term) const {
  Clause lits;
  IdSet<TermId> seen;
  explain(term, seen, lits);
  return lits;
}

void Valuation::check_separation(const Values::Assertion& separation) {
  if (Substitution universal; !matches(of(separation.left), of(separation.right), universal)) return;
  Clause lemma = otherwise(terms_.make(sym::pair, {separation.left, separation.right}));
  lemma.push_back(~separation.lit);
  learn(lemma);
}

bool Valuation::check() {
  for (const auto& [variable, definition] : definitions_) of_variable(variable);
  if (faulty_) return false;
  for (const Definition& row : leftovers_) check_sum(row);
  if (faulty_ && !progressed_) {
    // Each broken sum blames an equality that rests on another; together they cannot all hold.
    Clause lemma;
    for (const Values::Assertion& sum : values_.zero_sums)
      if (model_(sum.lit)) lemma.push_back(~sum.lit);
    learn(lemma);
  }
  if (faulty_) return false;
  for (const Values::Assertion& separation : values_.separations)
    if (model_(separation.lit)) check_separation(separation);
  return !faulty_;
}

}  // namespace sate::causal
