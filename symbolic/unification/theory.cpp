// Terms are normalised from the leaves up, so each operator sees normal arguments. The predicates on terms
// with variables all err on one side, which the header names for each.
#include "symbolic/unification/theory.hpp"

#include <algorithm>

#include "sate/commutativity.hpp"
#include "sate/constructions.hpp"
#include "sate/logic/agreement.hpp"

namespace sate::symbolic {

Theory::Theory(Terms& store, bool is_untyped, UnificationLimits chosen, bool may_cancel)
    : terms(store),
      untyped(is_untyped),
      powers_cancel(may_cancel),
      limits(chosen),
      sort_types_{no_term, type::message, store.constant("#no_inverse"), store.constant("#no_power"),
                  store.constant("#power")},
      is_transparent_(transparent_constructors(store)) {}

Sort Theory::sort(TermId variable) const {
  const std::size_t position = position_of(sort_types_, terms.type(variable));
  return position < sort_types_.size() ? static_cast<Sort>(position) : Sort::atom;
}

TermId Theory::combined(Symbol head, std::span<const TermId> parts) {
  if (head == sym::xor_) return sum(parts);
  if (head == sym::inv && parts.size() == 1) return inverse(parts[0]);
  if (head == sym::exp && parts.size() == 2) return raised(parts[0], parts.subspan(1));
  if (head == sym::pair && parts.size() == 2) return concatenated(parts);
  return with_sorted_arguments(terms, terms.make(head, parts));
}

std::vector<TermList> Theory::constructions(TermId term) {
  std::vector<TermList> ways = constructions_of(terms, term);
  for (TermList& needs : ways)
    for (TermId& need : needs)
      if (!contains(terms.args(term), need)) need = normal(need);
  return ways;
}

TermId Theory::inverse(TermId key) {
  return terms.op(key) == Op::inv ? terms.arg(key, 0) : terms.make(sym::inv, {key});
}

TermId Theory::sum(std::span<const TermId> summands) {
  TermList all;
  for (const TermId summand : summands) append_all(all, factors(summand));
  std::ranges::sort(all);
  TermList left;
  for (const TermId factor : all) {
    if (!left.empty() && left.back() == factor)
      left.pop_back();
    else
      left.push_back(factor);
  }
  if (left.empty()) return xor_zero;
  return left.size() == 1 ? left[0] : terms.make(sym::xor_, left);
}

TermId Theory::raised(TermId base, std::span<const TermId> exponents) {
  Power tower = power(base);
  for (const TermId exponent : exponents) {
    const auto opposite = std::ranges::find_if(tower.exponents, [&](TermId other) {
      return (terms.op(other) == Op::inv && terms.arg(other, 0) == exponent) ||
             (terms.op(exponent) == Op::inv && terms.arg(exponent, 0) == other);
    });
    if (opposite == tower.exponents.end())
      tower.exponents.push_back(exponent);
    else
      tower.exponents.erase(opposite);
  }
  std::ranges::sort(tower.exponents);
  TermId result = tower.base;
  for (const TermId exponent : tower.exponents) result = terms.make(sym::exp, {result, exponent});
  return result;
}

TermId Theory::concatenated(std::span<const TermId> parts) {
  TermId result = parts.back();
  for (std::size_t left = parts.size() - 1; left-- > 0;) {
    if (untyped && terms.op(parts[left]) == Op::pair) {
      TermList inner = spine(parts[left]);
      inner.push_back(result);
      result = concatenated(inner);
    } else {
      result = terms.make(sym::pair, {parts[left], result});
    }
  }
  return result;
}

TermList Theory::factors(TermId term) const {
  if (term == xor_zero) return {};
  if (terms.op(term) != Op::xor_) return {term};
  return {terms.args(term).begin(), terms.args(term).end()};
}

Power Theory::power(TermId term) const {
  Power tower{term, {}};
  for (; terms.op(tower.base) == Op::exp; tower.base = terms.arg(tower.base, 0))
    tower.exponents.push_back(terms.arg(tower.base, 1));
  return tower;
}

TermList Theory::quotient(TermId to, TermId from) {
  TermList exponents = power(to).exponents;
  for (const TermId exponent : power(from).exponents) exponents.push_back(inverse(exponent));
  return power(raised(xor_zero, exponents)).exponents;
}

TermList Theory::spine(TermId term) const {
  TermList parts;
  for (; terms.op(term) == Op::pair; term = terms.arg(term, 1)) parts.push_back(terms.arg(term, 0));
  parts.push_back(term);
  return parts;
}

void Theory::split(TermId term, TermList& parts) const {
  walk(terms, term, [&](TermId part) {
    if (!is_transparent(part)) add_once(parts, part);
    return is_transparent(part);
  });
}

bool Theory::has_general(TermId term) const {
  return has_variable(terms, term, [this](TermId variable) { return is_general(variable); });
}

bool Theory::is_open(TermId term) const {
  if (terms.is_ground(term)) return false;
  switch (terms.op(term)) {
    case Op::variable: return is_general(term) && sort(term) != Sort::power;
    case Op::xor_: return true;
    case Op::inv: return is_open(terms.arg(term, 0)) && !has_sort(terms.arg(term, 0), Sort::no_inverse);
    case Op::exp: return powers_cancel && may_collapse(term);
    default: return false;
  }
}

// Whether all the exponents that are written may be cancelled. The outermost one needs a partner for that.
bool Theory::may_collapse(TermId power) const {
  const TermId outermost = terms.arg(power, 1);
  TermId base = terms.arg(power, 0);
  for (; terms.op(base) == Op::exp; base = terms.arg(base, 0))
    if (may_cancel(outermost, terms.arg(base, 1))) return true;
  return may_hide_exponents(base);
}

bool Theory::may_hide_exponents(TermId base) const {
  if (terms.is_variable(base)) return is_general(base) && sort(base) != Sort::no_power;
  if (terms.op(base) != Op::xor_ || terms.is_ground(base)) return is_open(base);
  return std::ranges::any_of(terms.args(base),
                             [&](TermId factor) { return terms.op(factor) == Op::exp || is_open(factor); });
}

bool Theory::may_cancel(TermId exponent, TermId other) const {
  if (exponent == other) return false;
  if (terms.op(exponent) == Op::inv) return !clash(terms.arg(exponent, 0), other);
  if (terms.op(other) == Op::inv) return !clash(terms.arg(other, 0), exponent);
  return is_open(exponent) || is_open(other);
}

const std::vector<Opening>& Theory::openings(TermId term) {
  static const std::vector<Opening> none;
  if (terms.op(term) != Op::constructor) return none;
  const auto [entry, is_new] = openings_.try_emplace(term);
  if (!is_new) return entry->second;
  for (Opening& opening : openings_of(terms, term)) {
    for (TermId& need : opening.needs)
      if (!contains(terms.args(term), need)) need = normal(need);
    for (Comparison& equation : opening.narrowing) equation.right = normal(equation.right);
    if (std::ranges::none_of(opening.narrowing,
                             [&](Comparison sides) { return clash(sides.left, sides.right); }))
      entry->second.push_back(std::move(opening));
  }
  return entry->second;
}

bool Theory::clash(TermId left, TermId right) const {
  if (left == right) return false;
  if (terms.is_ground(left) && terms.is_ground(right)) return true;
  if (terms.op(left) == Op::other && terms.op(right) == Op::other && !may_agree(terms, left, right))
    return true;
  if (is_general(left) || is_general(right)) return false;
  if (terms.is_variable(left)) return fit(right, terms.type(left)) == Fit::no;
  if (terms.is_variable(right)) return fit(left, terms.type(right)) == Fit::no;
  if (is_open(left) || is_open(right)) return false;
  if (terms.head(left) != terms.head(right) || terms.op(left) != terms.op(right)) return true;
  if (terms.op(left) == Op::exp) return false;
  if (untyped && terms.op(left) == Op::pair) return lists_clash(left, right);
  return !arguments_agree(terms, left, right, [&](TermId one, TermId other) { return !clash(one, other); });
}

// An open part may stand for several, so only the parts before the first open one can be compared.
bool Theory::lists_clash(TermId left, TermId right) const {
  if (is_open(terms.arg(left, 0)) || is_open(terms.arg(right, 0))) return false;
  return clash(terms.arg(left, 0), terms.arg(right, 0)) || clash(terms.arg(left, 1), terms.arg(right, 1));
}

bool Theory::is_stuck_in(TermId part, TermId whole) const {
  if (terms.is_ground(whole)) return false;
  const auto holds = [&](TermId argument) { return argument == part || is_stuck_in(part, argument); };
  const std::span<const TermId> arguments = terms.args(whole);
  if (terms.op(whole) == Op::xor_)
    return std::ranges::any_of(arguments, [&](TermId factor) {
      const auto stays_apart = [&](TermId other) {
        return other == factor || (!is_open(other) && clash(factor, other));
      };
      return !is_open(factor) && is_stuck_in(part, factor) && std::ranges::all_of(arguments, stays_apart);
    });
  if (terms.op(whole) != Op::exp || !powers_cancel) return std::ranges::any_of(arguments, holds);
  const Power tower = power(whole);
  // A value has no exponent with the value itself inside, so it hides none that could cancel such a one.
  if (may_hide_exponents(tower.base) && tower.base != part) return false;
  return is_stuck_in(part, tower.base) || std::ranges::any_of(tower.exponents, [&](TermId exponent) {
           const auto cancels = [&](TermId other) { return may_cancel(exponent, other); };
           return holds(exponent) && std::ranges::none_of(tower.exponents, cancels);
         });
}

Fit Theory::fit(TermId value, TermId type) const {
  if (untyped || type == type::message || type == no_term) return Fit::yes;
  if (is_open(value)) return Fit::maybe;
  if (terms.args(value).empty() && terms.type(value) == type) return Fit::yes;
  if (terms.op(type) == Op::inv) {
    const TermId inner = terms.arg(type, 0);
    if (terms.op(value) == Op::inv) return fit(terms.arg(value, 0), inner);
    // Any other t is inv(inv(t)), so inv(t) must be of the inner type.
    if (terms.op(inner) == Op::inv) return fit(value, terms.arg(inner, 0));
    return inner == type::message ? Fit::yes : Fit::no;
  }
  if (terms.args(value).empty()) return leaf_fit(value, type);
  if (terms.head(value) != terms.head(type) || terms.args(value).size() != terms.args(type).size())
    return Fit::no;
  Fit all = Fit::yes;
  for (std::size_t position = 0; position < terms.args(type).size(); ++position)
    all = std::min(all, fit(terms.arg(value, position), terms.arg(type, position)));
  return all;
}

Fit Theory::leaf_fit(TermId leaf, TermId type) const {
  const TermId own = terms.type(leaf);
  const auto is = [&](TermId some_type, Symbol head) { return terms.head(some_type) == head; };
  if (is(own, sym::set) && is(type, sym::set)) return Fit::yes;
  if (terms.is_variable(leaf))
    return is(own, sym::enumeration) || is(type, sym::enumeration) ? Fit::maybe : Fit::no;
  return is(type, sym::enumeration) && contains(terms.args(type), leaf) ? Fit::yes : Fit::no;
}

}  // namespace sate::symbolic
