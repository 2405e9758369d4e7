// Terms are normalised from the leaves up, so each operator sees normal arguments.
#include "sate/replay/protocol/algebra.hpp"

#include <algorithm>

#include "sate/lists.hpp"

namespace sate {

TermId Algebra::normal(TermId term) {
  if (terms_.args(term).empty()) return term;
  if (const auto known = normal_forms_.find(term); known != normal_forms_.end()) return known->second;
  const TermId result = normal_root(map_arguments(terms_, term, [&](TermId part) { return normal(part); }));
  normal_forms_.emplace(term, result);
  return result;
}

TermId Algebra::normal_root(TermId term) {
  const std::span<const TermId> parts = terms_.args(term);
  switch (terms_.op(term)) {
    case Op::inv: return inverse(parts[0]);
    case Op::xor_: return sum(parts);
    case Op::exp: return raised(parts[0], parts.subspan(1));
    case Op::pair: return concatenation(parts);
    default: return term;
  }
}

TermId Algebra::inverse(TermId key) {
  return terms_.op(key) == Op::inv ? terms_.arg(key, 0) : terms_.make(sym::inv, {key});
}

TermId Algebra::sum(std::span<const TermId> summands) {
  std::vector<TermId> all;
  for (const TermId summand : summands)
    for (const TermId factor : factors(summand)) all.push_back(factor);
  std::ranges::sort(all);
  std::vector<TermId> odd;
  for (const TermId factor : all) {
    if (!odd.empty() && odd.back() == factor)
      odd.pop_back();
    else
      odd.push_back(factor);
  }
  if (odd.empty()) return xor_zero;
  return odd.size() == 1 ? odd[0] : terms_.make(sym::xor_, odd);
}

TermId Algebra::raised(TermId base, std::span<const TermId> exponents) {
  Power result = power(base);
  for (const TermId exponent : exponents) multiply(result.exponents, exponent);
  std::ranges::sort(result.exponents);
  TermId tower = result.base;
  for (const TermId exponent : result.exponents) tower = terms_.make(sym::exp, {tower, exponent});
  return tower;
}

TermId Algebra::concatenation(std::span<const TermId> parts) {
  std::vector<TermId> flat;
  for (const TermId part : parts.first(parts.size() - 1)) {
    if (untyped_)
      for (const TermId component : components(part)) flat.push_back(component);
    else
      flat.push_back(part);
  }
  TermId result = parts.back();
  for (; !flat.empty(); flat.pop_back()) result = terms_.make(sym::pair, {flat.back(), result});
  return result;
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
  std::vector<TermId> exponents = to.exponents;
  for (const TermId exponent : from.exponents) multiply(exponents, inverse(exponent));
  return exponents;
}

void Algebra::multiply(std::vector<TermId>& exponents, TermId exponent) {
  const auto cancelled = std::ranges::find(exponents, inverse(exponent));
  if (cancelled == exponents.end())
    exponents.push_back(exponent);
  else
    exponents.erase(cancelled);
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
