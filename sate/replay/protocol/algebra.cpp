// Normal forms by counting. A sum is determined by the parity of each factor, and a power by its base and a
// signed count of each exponent, in which inv(x) counts against x. So nothing here searches for a pair that
// cancels. symbolic/ has its own normaliser by another method, so that the replay does not share a mistake
// with the encoding that it checks.
#include "sate/replay/protocol/algebra.hpp"

#include <algorithm>

#include "sate/commutativity.hpp"
#include "sate/lists.hpp"

namespace sate {

TermId Algebra::normal(TermId term) {
  if (terms_.args(term).empty()) return term;
  if (const auto known = normal_forms_.find(term); known != normal_forms_.end()) return known->second;
  TermId result = map_arguments(terms_, term, [&](TermId part) { return normal(part); });
  const std::span<const TermId> parts = terms_.args(result);
  switch (terms_.op(term)) {
    case Op::inv: result = inverse(parts[0]); break;
    case Op::xor_: result = sum(parts); break;
    case Op::exp: result = raised(parts[0], parts.subspan(1)); break;
    case Op::pair: result = prepended(parts[0], parts[1]); break;
    case Op::constructor: result = with_sorted_arguments(terms_, result); break;
    default: break;
  }
  return normal_forms_[term] = result;
}

std::vector<std::vector<TermId>> Algebra::constructions(TermId term) {
  std::vector<std::vector<TermId>> ways;
  for (const Construction& row : terms_.signature.constructions) {
    if (!terms_.is(term, terms_.head(row.result))) continue;
    for (const ArgumentOrder order : orders_of(terms_, term)) {
      Substitution values;
      for (const TermId variable : terms_.args(row.result))
        values.bind(variable, terms_.arg(term, opposite(values.size(), order)));
      add_once(ways, mapped(row.needs, [&](TermId need) { return value(need, values); }));
    }
  }
  return ways;
}

TermId Algebra::inverse(TermId key) {
  return terms_.op(key) == Op::inv ? terms_.arg(key, 0) : terms_.make(sym::inv, {key});
}

TermId Algebra::sum(std::span<const TermId> summands) {
  Counts counts;
  for (const TermId summand : summands)
    for (const TermId factor : factors(summand)) ++counts[factor];
  std::vector<TermId> odd;
  for (const auto& [factor, count] : counts)
    if (count % 2 == 1) odd.push_back(factor);
  if (odd.size() > 1) return terms_.make(sym::xor_, odd);
  return odd.empty() ? xor_zero : odd[0];
}

// The count of inv(x) is always minus that of x.
Algebra::Counts Algebra::signed_counts(std::span<const TermId> exponents) {
  Counts counts;
  for (const TermId exponent : exponents) {
    ++counts[exponent];
    --counts[inverse(exponent)];
  }
  return counts;
}

TermId Algebra::raised(TermId base, std::span<const TermId> exponents) {
  auto [tower, all] = power(base);
  all.insert(all.end(), exponents.begin(), exponents.end());
  for (const auto& [exponent, count] : signed_counts(all))
    for (int copy = 0; copy < count; ++copy) tower = terms_.make(sym::exp, {tower, exponent});
  return tower;
}

// In the untyped model, the leaves of `front` are visited from right to left and put before `rest`.
TermId Algebra::prepended(TermId front, TermId rest) {
  if (!untyped_ || terms_.op(front) != Op::pair) return terms_.make(sym::pair, {front, rest});
  return prepended(terms_.arg(front, 0), prepended(terms_.arg(front, 1), rest));
}

TermId Algebra::concatenation(std::span<const TermId> parts) {
  return parts.size() == 1 ? parts[0] : prepended(parts[0], concatenation(parts.subspan(1)));
}

std::vector<TermId> Algebra::factors(TermId sum) const {
  if (sum == xor_zero) return {};
  if (terms_.op(sum) != Op::xor_) return {sum};
  return {terms_.args(sum).begin(), terms_.args(sum).end()};
}

Algebra::Power Algebra::power(TermId term) const {
  Power result{term, {}};
  for (; terms_.op(result.base) == Op::exp; result.base = terms_.arg(result.base, 0))
    result.exponents.push_back(terms_.arg(result.base, 1));
  std::ranges::reverse(result.exponents);
  return result;
}

std::vector<TermId> Algebra::components(TermId term) const {
  std::vector<TermId> parts;
  for (; terms_.op(term) == Op::pair; term = terms_.arg(term, 1)) parts.push_back(terms_.arg(term, 0));
  parts.push_back(term);
  return parts;
}

std::vector<TermId> Algebra::quotient(const Power& to, const Power& from) {
  std::vector<TermId> all = to.exponents;
  for (const TermId exponent : from.exponents) all.push_back(inverse(exponent));
  Counts counts = signed_counts(all);
  std::vector<TermId> remaining;
  for (const TermId exponent : all)
    if (counts[exponent]-- > 0) remaining.push_back(exponent);
  return remaining;
}

bool Algebra::has_type(TermId value, TermId type) {
  if (takes_anything(type)) return true;
  const std::span<const TermId> shape = terms_.args(type);
  if (terms_.is_variable(value)) return takes_anything(terms_.type(value)) || terms_.type(value) == type;
  if (terms_.head(type) == sym::enumeration) return contains(shape, value);
  if (terms_.op(value) == Op::constant) {
    const TermId own = terms_.type(value);
    if (terms_.head(type) == sym::set) return own != no_term && terms_.head(own) == sym::set;
    if (own == type) return shape.empty() || terms_.origin(value) != Origin::intruder;
  }
  if (terms_.op(type) == Op::inv) return has_type(inverse(value), shape[0]);
  if (shape.empty() || terms_.head(value) != terms_.head(type)) return false;
  return std::ranges::equal(terms_.args(value), shape,
                            [&](TermId part, TermId part_type) { return has_type(part, part_type); });
}

}  // namespace sate
