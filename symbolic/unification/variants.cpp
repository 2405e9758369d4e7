// The variable of a variant is made when it is first asked for, and then kept for its term, so that all
// equations about one term speak of the same variable.
#include "symbolic/unification/variants.hpp"

#include <algorithm>

#include "sate/format.hpp"

namespace sate::symbolic {

// It is named after the term's first variable, since that is the name that a trace should show for its value.
TermId Variants::variable_for(TermId term, Sort sort) {
  const auto [entry, is_new] = variables_.try_emplace(key_of(term, sort));
  if (is_new) {
    const std::string_view stem = terms_.stem(variables_of(terms_, {term}).at(0));
    const std::string name = formatted("{}#{}.{}", stem, index(term), static_cast<int>(sort));
    entry.value() =
        sort == Sort::atom ? terms_.variable(name, type::public_key) : theory_.variable(name, sort);
  }
  return entry->second;
}

TermId Variants::power_variable_of(TermId term) const {
  while (terms_.op(term) == Op::exp) term = terms_.arg(term, 0);
  return is_power_variable(term) ? term : no_term;
}

TermId Variants::root(TermId term) {
  while (terms_.op(term) == Op::exp) term = terms_.arg(term, 0);
  return is_power_variable(term) ? variable_for(term, Sort::no_power) : term;
}

TermList Variants::unknowns_in(TermId sum) const {
  return filtered(theory_.factors(sum), [&](TermId factor) { return is_linear(factor); });
}

std::vector<Comparison> Variants::definitions_in(TermId sum) const {
  const TermList sides = theory_.factors(sum);
  std::vector<Comparison> definitions;
  for (std::size_t side = 0; side < 2 && sides.size() == 2; ++side)
    if (is_linear(sides[side])) definitions.push_back({sides[side], sides[1 - side]});
  return definitions;
}

Variant Variants::collapsed(TermId term) {
  if (terms_.op(term) == Op::exp) {
    const TermId value = variable_for(term, Sort::message);
    add_sum_variable(value);
    return {{term, value}, value};
  }
  const TermId inverted = terms_.arg(term, 0);
  const TermId value = variable_for(inverted, Sort::no_inverse);
  const auto is_solved_for = [&](TermId variable) { return is_linear(variable); };
  if (is_linear(inverted) || std::ranges::any_of(variables_of(terms_, {inverted}), is_solved_for))
    add_sum_variable(value);
  return {{inverted, theory_.inverse(value)}, value};
}

std::optional<Variant> Variants::with_power_as_base(TermId term) {
  const Power tower = theory_.power(term);
  if (is_power_variable(tower.base) || !theory_.may_hide_exponents(tower.base)) return std::nullopt;
  const TermId power = variable_for(tower.base, Sort::power);
  power_variables_.insert(power);
  return Variant{{tower.base, power}, theory_.raised(power, tower.exponents)};
}

std::vector<Variant> Variants::of(TermId term) {
  std::vector<Variant> variants;
  if (terms_.op(term) == Op::inv && theory_.is_open(term)) variants.push_back(collapsed(term));
  if (terms_.op(term) == Op::exp)
    if (const std::optional<Variant> variant = with_power_as_base(term)) variants.push_back(*variant);
  if (terms_.op(term) == Op::xor_)
    for (const TermId factor : terms_.args(term)) {
      if (terms_.is_variable(factor) || !theory_.is_open(factor)) continue;
      const Variant variant = collapsed(factor);
      variants.push_back({variant.condition, theory_.sum(TermList{term, factor, variant.term})});
    }
  return variants;
}

}  // namespace sate::symbolic
