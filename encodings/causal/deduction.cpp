// The intruder's rules, applied to terms with variables: which ways lead to a needed term, and what an
// obtained term gives away.
#include <algorithm>

#include "encodings/causal/closure.hpp"

namespace sate::causal {

void Closure::need(TermId term) {
  if (std::exchange(entry(term).needed, true) || is_public(term) || !approximation_.may_know(term)) return;
  tasks_.push_back({Task::Kind::need, static_cast<std::uint32_t>(term)});
}

bool Closure::admit(const Way& way) {
  if (way.equation == never) return false;
  if (!std::ranges::all_of(way.known, [&](TermId part) { return approximation_.may_know(part); }))
    return false;
  demand(way.equation);
  for (const TermId part : way.known) need(part);
  return true;
}

void Closure::add_way_to_know(TermId term, Way way) {
  if (admit(way)) entry(term).to_know.push_back(std::move(way));
}

void Closure::add_way_to_obtain(TermId term, Way way) {
  // The intruder learns nothing by getting back what he sent in the clear.
  if (survey_.in_clear.contains(term) || !approximation_.may_obtain(term) || !admit(way)) return;
  Entry& held = entry(term);
  held.to_obtain.push_back(std::move(way));
  if (!std::exchange(held.obtained, true))
    tasks_.push_back({Task::Kind::analyse, static_cast<std::uint32_t>(term)});
}

// Whether a needed term and an obtained one with these operators are worth an equation.
bool Closure::may_match(Op one, Op other) const {
  if (theory_.powers_cancel && (one == Op::exp || other == Op::exp)) return true;
  return one == other && one != Op::constant && one != Op::pair;
}

void Closure::match(TermId needed, TermId obtained) {
  const EquationId equation = equations_.between(needed, obtained);
  if (equation != never) add_way_to_know(needed, {.equation = equation, .obtained = obtained});
}

void Closure::find_ways(TermId term) {
  if (equations_.has_candidates(term)) return on_candidates(term, [this](TermId value) { need(value); });
  if (equations_.is_linear(term)) return find_ways_to_sum(term);
  const Op op = terms_.op(term);
  if (theory_.is_composable(term))
    add_way_to_know(term, {.known = {terms_.arg(term, 0), terms_.arg(term, 1)}});
  if (op == Op::inv) find_ways_to_inverse(term);
  if (op == Op::exp) find_ways_to_power(term);
  // An obtained pair is split, so a known pair can always be composed.
  if (op == Op::pair && !theory_.powers_cancel) return;
  needed_[static_cast<std::size_t>(op)].push_back(term);
  if (op == Op::constant) add_way_to_know(term, {.obtained = term});
  for (std::size_t other = 0; other < obtained_.size(); ++other)
    if (may_match(op, static_cast<Op>(other)))
      for (const TermId obtained : obtained_[other]) match(term, obtained);
}

void Closure::find_ways_to_inverse(TermId term) {
  const TermId key = terms_.arg(term, 0);
  if (intruder_keys_ && equations_.has_candidates(key) &&
      (theory_.is_general(key) || terms_.type(key) == type::public_key))
    add_way_to_know(term, {.own = key});
  if (!theory_.is_general(key)) return;
  // The key may be a private one.
  for (const TermId message : scenario_.knowledge)
    if (terms_.op(message) == Op::inv) demand(equations_.between(key, message));
  on_candidates(key, [this, term, key](TermId value) {
    if (terms_.op(value) == Op::inv || terms_.is_variable(value))
      add_way_to_know(term, {.equation = equations_.between(key, value), .known = {theory_.inverse(value)}});
  });
}

// He applies some exponent last: one that is written, or one that is in the base's value.
void Closure::find_ways_to_power(TermId term) {
  const Power tower = theory_.power(term);
  const auto add_peeled = [this, term](EquationId equation, const Power& whole, const TermList& last) {
    if (whole.exponents.size() > equations_.most_exponents()) return;
    for (const TermId exponent : last) {
      const auto position = position_of(whole.exponents, exponent);
      const TermId rest = theory_.raised(whole.base, without(whole.exponents, position));
      add_way_to_know(term, {.equation = equation, .known = {exponent, rest}});
    }
  };
  add_peeled(always, tower, tower.exponents);
  if (!theory_.is_general(tower.base)) return;
  for (const TermId base : equations_.bases_under(tower.exponents))
    if (!theory_.is_open(theory_.power(base).base)) demand(equations_.between(tower.base, base));
  on_candidates(tower.base, [this, tower, add_peeled](TermId value) {
    const Power inner = theory_.power(value);
    Power whole = inner;
    whole.exponents.insert(whole.exponents.end(), tower.exponents.begin(), tower.exponents.end());
    add_peeled(equations_.between(tower.base, value), whole, inner.exponents);
  });
}

void Closure::find_ways_to_sum(TermId term) {
  const TermList parts = theory_.factors(term);
  add_factors(term, false);
  add_way_to_know(term, {.by_sums = true});
  if (parts.size() > 1) add_way_to_know(term, {.known = parts});
  // He may send an atom of his own, which then fixes a variable of the sum.
  const auto variable = std::ranges::find_if(parts, [&](TermId part) { return equations_.is_linear(part); });
  if (variable == parts.end()) return;
  const std::string name = std::string(terms_.name(*variable)) + '0' + std::to_string(index(term));
  add_way_to_know(
      term, {.equation = equations_.between(term, terms_.constant(name, type::message, Origin::intruder))});
}

void Closure::analyse(TermId term) {
  const auto leak = [this, term](TermId variable, bool inverted) {
    on_candidates(variable, [this, term, variable, inverted](TermId value) {
      if (!survey_.only_awaited.contains(value))
        add_way_to_obtain(inverted ? theory_.inverse(value) : value,
                          {.equation = equations_.between(variable, value), .obtained = term});
    });
  };
  // Nothing ties such a variable down, so it may as well hold a secret.
  if (theory_.is_general(term) && contains(survey_.undetermined, term))
    for (const TermId secret : survey_.atoms)
      if (!is_public(secret)) demand(equations_.between(term, secret));
  if (equations_.has_candidates(term)) return leak(term, false);
  if (equations_.is_linear(term)) {
    obtained_sums.push_back(term);
    return add_factors(term, true);
  }
  const Op op = terms_.op(term);
  const std::span<const TermId> parts = terms_.args(term);
  if (op == Op::pair)
    for (const TermId part : parts) add_way_to_obtain(part, {.obtained = term});
  if (op == Op::crypt) add_way_to_obtain(parts[1], {.obtained = term, .known = {theory_.inverse(parts[0])}});
  if (op == Op::scrypt) add_way_to_obtain(parts[1], {.obtained = term, .known = {parts[0]}});
  if (op == Op::inv && theory_.is_general(parts[0])) leak(parts[0], true);
  if (op == Op::exp && theory_.powers_cancel) analyse_power(term);
  obtained_[static_cast<std::size_t>(op)].push_back(term);
  for (std::size_t other = 0; other < needed_.size(); ++other)
    if (may_match(op, static_cast<Op>(other)))
      for (const TermId needed : needed_[other]) match(needed, term);
}

// He undoes an exponent with its inverse, and the base's value may undo one too.
void Closure::analyse_power(TermId term) {
  const Power tower = theory_.power(term);
  for (std::size_t position = 0; position < tower.exponents.size(); ++position)
    add_way_to_obtain(theory_.raised(tower.base, without(tower.exponents, position)),
                      {.obtained = term, .known = {theory_.inverse(tower.exponents[position])}});
  if (!theory_.is_general(tower.base)) return;
  // The base may be any power that was sent, so that the agent raises it for him.
  for (const TermId sent : survey_.powers)
    if (!theory_.is_open(theory_.power(sent).base)) demand(equations_.between(tower.base, sent));
  on_candidates(tower.base, [this, term, tower](TermId value) {
    const TermId whole = theory_.raised(value, tower.exponents);
    const Power result = theory_.power(whole);
    if (!theory_.is_open(theory_.power(value).base) && result.exponents.size() <= equations_.most_exponents())
      add_way_to_obtain(whole, {.equation = equations_.between(tower.base, value), .obtained = term});
  });
}

void Closure::add_factors(TermId sum, bool extractable) {
  if (is_passive()) extractable = false;
  for (const TermId factor : theory_.factors(sum)) {
    if (equations_.is_linear(factor)) {
      if (!std::exchange(entry(factor).factor, true)) sum_variables.push_back(factor);
      continue;
    }
    add_factor(factor);
    if (extractable && !std::exchange(entry(factor).extractable, true))
      add_way_to_obtain(factor, {.by_sums = true});
  }
}

// A value that seems to contain its own variable may get rid of it in a sum further in.
void Closure::add_inner_factors(TermId value) {
  if (!survey_.has_sums) return;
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
    if (!terms_.is_variable(factor) || !terms_.is_variable(other)) demand(equations_.between(factor, other));
  factors.push_back(factor);
  if (terms_.is_variable(factor)) on_candidates(factor, [this](TermId value) { add_factor(value); });
}

}  // namespace sate::causal
