// The intruder's rules, applied to terms with variables: which ways lead to a needed term, and what an
// obtained term gives away.
#include <algorithm>

#include "symbolic/deduction/closure.hpp"

namespace sate::symbolic {

void Closure::need(TermId term) {
  if (std::exchange(entry(term).needed, true) || is_public(term) || !approximation_.may_know(term)) return;
  tasks_.push_back({Task::Kind::need, static_cast<std::uint32_t>(term)});
}

bool Closure::admit(const DerivationRule& way) {
  if (way.equation == never) return false;
  if (!std::ranges::all_of(way.known, [&](TermId part) { return approximation_.may_know(part); }))
    return false;
  demand(way.equation);
  for (const TermId part : way.known) need(part);
  return true;
}

void Closure::add_way_to_know(TermId term, DerivationRule way) {
  if (admit(way)) entry(term).to_know.push_back(std::move(way));
}

void Closure::add_way_to_obtain(TermId term, DerivationRule way) {
  // The intruder learns nothing by getting back what he sent in the clear.
  if (statics_.in_clear.contains(term) || !approximation_.may_know(term) || !admit(way)) return;
  Entry& held = entry(term);
  held.to_obtain.push_back(std::move(way));
  if (!std::exchange(held.obtained, true))
    tasks_.push_back({Task::Kind::analyse, static_cast<std::uint32_t>(term)});
}

void Closure::match(TermId needed, TermId obtained) {
  const EquationId equation = equations_.between(needed, obtained);
  if (equation != never) add_way_to_know(needed, {.equation = equation, .obtained = obtained});
}

// Nothing ties down a variable that its event leaves undetermined, so a term that it can turn into anything
// may as well be a secret, or whatever else the intruder is short of.
void Closure::add_wildcard(TermId term) {
  if (!add_once(wildcards_, term)) return;
  for (const TermId wanted : wanted_) demand(equations_.between(term, wanted));
}

void Closure::add_wanted(TermId term) {
  if (is_public(term) || !add_once(wanted_, term)) return;
  for (const TermId wildcard : wildcards_) demand(equations_.between(wildcard, term));
}

void Closure::find_ways(TermId term) {
  if (variants_.has_candidates(term)) return on_candidates(term, [this](TermId value) { need(value); });
  if (!free_variables_.empty() && !theory_.is_open(term) && !mentions_any(terms_, term, free_variables_))
    add_wanted(term);
  for (const Variant& variant : variants_.of(term))
    add_way_to_know(term, {.equation = equations_.of(variant.condition), .known = {variant.term}});
  if (variants_.is_linear(term)) return find_ways_to_sum(term);
  if (variants_.is_power(term)) return find_ways_to_power(term);
  const Op op = terms_.op(term);
  if (op == Op::constant) return add_way_to_know(term, {.obtained = term});
  if (theory_.is_composable(term))
    add_way_to_know(term, {.known = {terms_.arg(term, 0), terms_.arg(term, 1)}});
  // An obtained pair is split, so a known pair can always be composed.
  if (op == Op::pair) return;
  if (op == Op::inv && intruder_keys_) find_ways_to_private_key(term);
  needed_[static_cast<std::size_t>(op)].push_back(term);
  for (const TermId obtained : obtained_[static_cast<std::size_t>(op)]) match(term, obtained);
}

// He has the inverse of a key that he made.
void Closure::find_ways_to_private_key(TermId term) {
  const TermId key = terms_.arg(term, 0);
  const bool is_general = theory_.is_general(key) && variants_.has_candidates(key);
  if (is_general || (terms_.is_variable(key) && terms_.type(key) == type::public_key))
    add_way_to_know(term, {.own = key});
  if (!theory_.is_open(key)) return;
  const TermId made = variants_.public_key_for(key);
  add_way_to_know(term, {.equation = equations_.between(key, made), .own = made});
}

void Closure::find_ways_to_sum(TermId term) {
  const TermList parts = theory_.factors(term);
  add_factors(term, false);
  add_way_to_know(term, {.by_sums = true});
  if (parts.size() > 1) add_way_to_know(term, {.known = parts});
  // He may send an atom of his own, which then fixes a variable of the sum.
  const auto variable = std::ranges::find_if(parts, [&](TermId part) { return variants_.is_linear(part); });
  if (variable == parts.end()) return;
  const std::string name = std::string(terms_.name(*variable)) + '0' + std::to_string(index(term));
  add_way_to_know(
      term, {.equation = equations_.between(term, terms_.constant(name, type::message, Origin::intruder))});
}

void Closure::analyse(TermId term) {
  if (theory_.is_open(term) && mentions_any(terms_, term, free_variables_)) add_wildcard(term);
  if (variants_.has_candidates(term))
    return on_candidates(term, [this, term](TermId value) {
      add_way_to_obtain(value, {.equation = equations_.between(term, value), .obtained = term});
    });
  for (const Variant& variant : variants_.of(term))
    add_way_to_obtain(variant.term, {.equation = equations_.of(variant.condition), .obtained = term});
  if (variants_.is_linear(term)) {
    obtained_sums.push_back(term);
    return add_factors(term, true);
  }
  if (variants_.is_power(term)) return analyse_power(term);
  const Op op = terms_.op(term);
  const std::span<const TermId> parts = terms_.args(term);
  if (op == Op::pair)
    for (const TermId part : parts) add_way_to_obtain(part, {.obtained = term});
  if (op == Op::crypt) add_way_to_obtain(parts[1], {.obtained = term, .known = {theory_.inverse(parts[0])}});
  if (op == Op::scrypt) add_way_to_obtain(parts[1], {.obtained = term, .known = {parts[0]}});
  // With a term and its inverse he can put an exponent on and take it off again.
  if (op == Op::inv && !statics_.exponents.empty()) add_exponent(term);
  obtained_[static_cast<std::size_t>(op)].push_back(term);
  for (const TermId needed : needed_[static_cast<std::size_t>(op)]) match(needed, term);
}

void Closure::add_factors(TermId sum, bool extractable) {
  if (is_passive()) extractable = false;
  for (const TermId factor : theory_.factors(sum)) {
    if (variants_.is_linear(factor)) {
      if (!std::exchange(entry(factor).factor, true)) sum_variables.push_back(factor);
      continue;
    }
    add_factor(factor);
    // Where nothing cancels, the variant's power only gives a name to a value that has its origin elsewhere.
    if (theory_.has_sort(factor, Sort::power) && !theory_.powers_cancel) continue;
    if (extractable && !std::exchange(entry(factor).extractable, true))
      add_way_to_obtain(factor, {.by_sums = true});
  }
}

// A value that seems to contain its own variable may get rid of it in a sum further in.
void Closure::add_inner_factors(TermId value) {
  if (!statics_.has_sums) return;
  walk(terms_, value, [&](TermId part) {
    if (!theory_.has_general(part)) return false;
    if (terms_.op(part) == Op::xor_) add_factors(part, false);
    return true;
  });
}

// Any two factors may cancel. Two atomic variables do so through the constant that is their value.
void Closure::add_factor(TermId factor) {
  if (std::exchange(entry(factor).factor, true)) return;
  if (!is_passive()) need(factor);
  for (const TermId other : factors)
    if (!theory_.is_atomic_variable(factor) || !theory_.is_atomic_variable(other))
      demand(equations_.between(factor, other));
  factors.push_back(factor);
  if (theory_.is_atomic_variable(factor)) on_candidates(factor, [this](TermId value) { add_factor(value); });
}

}  // namespace sate::symbolic
