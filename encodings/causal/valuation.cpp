#include "encodings/causal/valuation.hpp"

#include <algorithm>

namespace sate::causal {

Valuation::Valuation(Analysis& analysis, Values& values, Graph& graph, const Assignment& model)
    : analysis_(analysis),
      theory_(analysis.theory),
      terms_(theory_.terms),
      values_(values),
      graph_(graph),
      model_(model),
      elimination_(analysis, values, model, definitions_) {
  read_choices();
  join_free_variables();
}

void Valuation::read_choices() {
  for (const auto [variable, first] : values_.choices) {
    Lit chosen{first};
    for (const TermId candidate : analysis_.closure.candidates(variable)) {
      if (model_(chosen)) definitions_[variable] = {{candidate}, {chosen}};
      ++chosen.code;
    }
  }
}

// Linked variables without a value get the same atom: each is defined by its parent in a spanning tree.
void Valuation::join_free_variables() {
  IdMap<TermId, std::vector<std::pair<TermId, Lit>>> neighbours;
  TermList linked;
  for (const auto [lit, left, right] : values_.links) {
    if (!model_(lit) || definitions_.contains(left)) continue;
    neighbours[left].emplace_back(right, lit);
    neighbours[right].emplace_back(left, lit);
    linked.push_back(left);
  }
  IdSet<TermId> seen;
  for (const TermId root : linked) {
    if (!seen.insert(root).second) continue;
    TermList tree{root};
    for (std::size_t next = 0; next < tree.size(); ++next)
      for (const auto& [neighbour, link] : neighbours.at(tree[next]))
        if (seen.insert(neighbour).second) {
          definitions_[neighbour] = {{tree[next]}, {link}};
          tree.push_back(neighbour);
        }
  }
}

TermId Valuation::of(TermId term) {
  if (terms_.is_ground(term)) return term;
  if (terms_.is_variable(term) || elimination_.is_unknown_sum(term)) return of_unknown(term);
  const std::span<const TermId> parts = terms_.args(term);
  if (parts.size() == 2) return theory_.combined(terms_.head(term), std::array{of(parts[0]), of(parts[1])});
  TermList values;
  for (const TermId part : parts) values.push_back(of(part));
  return theory_.combined(terms_.head(term), values);
}

TermId Valuation::sum_of(const TermList& summands) {
  if (summands.size() == 1) return of(summands[0]);
  TermList values;
  for (const TermId summand : summands) values.push_back(of(summand));
  return theory_.sum(values);
}

TermId Valuation::of_unknown(TermId unknown) {
  if (analysis_.scenario.universal.contains(unknown)) return unknown;
  const auto own = [&] {
    if (!terms_.is_variable(unknown))
      return terms_.constant("Sum#" + std::to_string(index(unknown)), type::message, Origin::intruder);
    return terms_.constant(terms_.name(unknown), terms_.type(unknown), Origin::intruder);
  };
  if (const auto [entry, is_new] = ground_.try_emplace(unknown, no_term); !is_new) {
    if (entry->second != no_term) return entry->second;
    learn_cycle(unknown);
    return own();
  }
  const auto definition = definitions_.find(unknown);
  path_.push_back(unknown);
  const TermId value = definition == definitions_.end() ? own() : sum_of(definition->second.summands);
  path_.pop_back();
  return ground_[unknown] = value;
}

void Valuation::learn(const Clause& lemma) {
  faulty_ = true;
  if (std::ranges::any_of(lemma, model_)) return;
  progressed_ = true;
  graph_.add(Family::lemmas, lemma);
}

// The elimination leaves only cycles that pass through no sum, so nothing in them can cancel.
void Valuation::learn_cycle(TermId variable) {
  Clause lemma;
  for (const TermId member : std::span(path_).subspan(position_of(path_, variable)))
    for (const Lit reason : definitions_.at(member).reasons) add_once(lemma, ~reason);
  learn(lemma);
}

// Each class of equal factors has even size, so one of odd size must take in another factor.
void Valuation::check_sum(const Row& row) {
  const TermId value = sum_of(row.summands);
  if (value == xor_zero) return;
  const TermId odd = theory_.factors(value)[0];
  for (const TermId summand : row.summands)
    if (of(summand) == odd) add_once(left_over_, summand);
  Clause lemma;
  for (const Lit reason : row.reasons) lemma.push_back(~reason);
  for (const TermId inside : row.summands)
    for (const TermId outside : row.summands)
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
      for (const TermId summand : definition->second.summands) explain(summand, seen, lemma);
    }
    return !elimination_.is_unknown_sum(part);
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
  if (const std::optional<Clause> lemma = elimination_.solve()) {
    learn(*lemma);
    return false;
  }
  for (auto& [unknown, row] : elimination_.solved) definitions_[unknown] = std::move(row);
  for (const auto& [unknown, definition] : definitions_) of_unknown(unknown);
  if (faulty_) return false;
  for (const Row& row : elimination_.leftovers) check_sum(row);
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
