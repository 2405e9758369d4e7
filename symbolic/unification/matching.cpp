// These are the rules of Martelli and Montanari, with more for the equations of the prelude (see Baader and
// Snyder). A binding is applied to the rest of the system at once, so no substitution has to be kept.
#include "symbolic/unification/matching.hpp"

#include <algorithm>

#include "sate/commutativity.hpp"
#include "sate/format.hpp"
#include "symbolic/unification/cases.hpp"

namespace sate::symbolic {
namespace {

constexpr unsigned most_guesses = 8;  // steps in a row that may lose solutions

}  // namespace

Match Matcher::match(TermId left, TermId right) {
  if (terms_.is_ground(left) && terms_.is_ground(right)) return left == right ? Match::yes : Match::no;
  for (const TermId variable : variables_of(terms_, {left, right})) {
    if (theory_.members(variable).empty()) continue;
    budget_.poll();
    Match best = Match::no;
    for (const TermId member : theory_.members(variable)) {
      const Comparison instance = substituted({{left, right}}, variable, member)[0];
      best = std::max(best, match(instance.left, instance.right));
    }
    return best;
  }
  return solve({{left, right}}, most_guesses);
}

Matcher::System Matcher::substituted(const System& system, TermId variable, TermId value) {
  const auto replace = [&](TermId leaf) { return leaf == variable ? value : leaf; };
  System result;
  for (const auto& [left, right] : system)
    result.push_back({theory_.rebuilt(left, replace), theory_.rebuilt(right, replace)});
  return result;
}

Match Matcher::solve(System system, unsigned guesses_left) {
  budget_.poll();
  std::erase_if(system, [](Comparison equation) { return equation.left == equation.right; });
  if (system.empty()) return Match::yes;
  Step step;
  std::size_t position = 0;
  for (std::size_t next = system.size(); next-- > 0;) {
    position = next;
    step = reduce(system[next].left, system[next].right);
    if (step.is_complete) break;
  }
  if (!step.is_complete) {
    if (const std::optional<Match> by_cases = try_atoms(system, guesses_left)) return *by_cases;
    if (guesses_left-- == 0) return Match::undecided;
    if (const std::optional<System> changed = with_other_variables(system))
      return solve(*changed, guesses_left);
    if (const std::optional<Match> by_cases = try_cancelling(system, guesses_left)) return *by_cases;
  }
  system = without(std::move(system), position);
  if (step.binds) {
    const auto [variable, value] = step.alternatives[0][0];
    return solve(substituted(system, variable, value), guesses_left);
  }
  Match best = step.is_complete ? Match::no : Match::undecided;
  for (System& alternative : step.alternatives) {
    alternative.insert(alternative.begin(), system.begin(), system.end());
    best = std::max(best, solve(std::move(alternative), guesses_left));
    if (best == Match::yes) break;
  }
  return best;
}

TermList Matcher::subterms_of(const System& system) const {
  TermList parts;
  for (const auto& [left, right] : system)
    for (const TermId side : {left, right})
      for_each_subterm(terms_, side, [&](TermId part) { add_once(parts, part); });
  return parts;
}

// An atomic variable, if there is one, is a constant of the system or another; all others are alike.
std::optional<Match> Matcher::try_atoms(const System& system, unsigned guesses_left) {
  TermId variable = no_term;
  TermList atoms;
  for (const TermId part : subterms_of(system)) {
    if (theory_.is_atomic_variable(part)) variable = part;
    if (terms_.op(part) == Op::constant) atoms.push_back(part);
  }
  if (variable == no_term) return std::nullopt;
  atoms.push_back(theory_.own_atom(variable));
  Match best = Match::no;
  for (const TermId atom : atoms)
    if (best != Match::yes && !theory_.clash(variable, atom))
      best = std::max(best, solve(substituted(system, variable, atom), guesses_left));
  return best;
}

// A sum or a power that can be solved for X may as well be the variable, with X written in terms of it. This
// looks for such a change after which a step keeps every solution.
std::optional<Matcher::System> Matcher::with_other_variables(const System& system) {
  const TermId whole = theory_.variable(formatted("V#{}", terms_.size()), Sort::message);
  for (const TermId part : subterms_of(system)) {
    System changes;
    if (!terms_.is_variable(part)) isolate(part, whole, changes);
    for (const auto [variable, value] : changes) {
      if (occurs(terms_, variable, value)) continue;
      System changed = substituted(system, variable, value);
      for (const auto& [left, right] : changed)
        if (reduce(left, right).is_complete) return changed;
    }
  }
  return std::nullopt;
}

// The equations that make two written exponents of a power cancel; nothing if some base may hide more.
std::optional<Matcher::System> Matcher::cancellations_in(Comparison equation) {
  System opposites;
  for (const TermId part : subterms_of({equation})) {
    if (terms_.op(part) != Op::exp) continue;
    const Power inner = theory_.power(terms_.arg(part, 0));
    if (theory_.may_hide_exponents(inner.base)) return std::nullopt;
    for (const TermId exponent : inner.exponents)
      opposites.push_back({exponent, theory_.inverse(terms_.arg(part, 1))});
  }
  return opposites;
}

// If some X = t has X inside t for as long as no exponents cancel, then some do.
std::optional<Match> Matcher::try_cancelling(const System& system, unsigned guesses_left) {
  System solved_forms;
  for (const auto& [left, right] : system) {
    isolate(left, right, solved_forms);
    isolate(right, left, solved_forms);
  }
  for (const Comparison solved : solved_forms) {
    const std::optional<System> cases = cancellations_in(solved);
    if (!cases || !theory_.with_cancelling(false).is_stuck_in(solved.left, solved.right)) continue;
    Match best = Match::no;
    for (const Comparison cancellation : *cases) {
      System with_it = system;
      with_it.push_back(cancellation);
      best = std::max(best, solve(std::move(with_it), guesses_left));
    }
    return best;
  }
  return std::nullopt;
}

Matcher::Step Matcher::reduce(TermId left, TermId right) {
  if (theory_.clash(left, right) || theory_.is_stuck_in(left, right) || theory_.is_stuck_in(right, left))
    return {};
  System solved_forms;
  for (const auto [term, value] : {Comparison{left, right}, Comparison{right, left}}) {
    if (terms_.is_variable(term) && terms_.args(value).empty() && !theory_.is_general(value))
      return {{{{term, value}}}, true, true};
    isolate(term, value, solved_forms);
  }
  for (const auto [variable, value] : solved_forms) {
    if (variable == value) return {.alternatives = {System{}}};
    if (!occurs(terms_, variable, value)) return {{{{variable, value}}}, true, true};
    if (theory_.is_stuck_in(variable, value)) return {};
  }
  for (const auto [variable, value] : solved_forms)
    if (terms_.op(value) == Op::exp || terms_.op(value) == Op::xor_)
      if (Step step = reduce_by_operator(variable, value); step.is_complete) return step;
  return reduce_by_operator(left, right);
}

Matcher::Step Matcher::reduce_by_operator(TermId left, TermId right) {
  const auto either_is = [&](Op op) { return terms_.op(left) == op || terms_.op(right) == op; };
  for (const auto [term, value] : {Comparison{left, right}, Comparison{right, left}}) {
    if (!theory_.is_open(term) || theory_.is_open(value)) continue;
    if (terms_.op(term) == Op::inv) return {{{{terms_.arg(term, 0), theory_.inverse(value)}}}};
    if (terms_.op(term) == Op::exp) return reduce_powers(term, value);
  }
  if (either_is(Op::xor_)) return reduce_sum(theory_.sum(TermList{left, right}));
  if (either_is(Op::exp)) return reduce_powers(left, right);
  if (terms_.head(left) != terms_.head(right) || terms_.args(left).size() != terms_.args(right).size())
    return {.is_complete = !theory_.is_open(left) && !theory_.is_open(right)};
  if (theory_.untyped && terms_.op(left) == Op::pair) return reduce_lists(left, right);
  Step step;
  for (const ArgumentOrder order : orders_of(terms_, left)) {
    System& arguments = step.alternatives.emplace_back();
    for (std::size_t position = 0; position < terms_.args(left).size(); ++position)
      arguments.push_back({terms_.arg(left, position), terms_.arg(right, opposite(position, order))});
  }
  return step;
}

// Rewrites term = value as X = t, for each general variable X above which all operators can be undone. The
// equations have the same solutions.
void Matcher::isolate(TermId term, TermId value, System& solved_forms) {
  if (terms_.is_ground(term)) return;
  const std::span<const TermId> parts = terms_.args(term);
  if (theory_.is_general(term)) solved_forms.push_back({term, value});
  if (terms_.op(term) == Op::inv) isolate(parts[0], theory_.inverse(value), solved_forms);
  if (terms_.op(term) == Op::exp)
    isolate(parts[0], theory_.raised(value, TermList{theory_.inverse(parts[1])}), solved_forms);
  if (terms_.op(term) == Op::xor_)
    for (const TermId factor : parts)
      isolate(factor, theory_.sum(TermList{value, term, factor}), solved_forms);
}

bool Matcher::is_power_of(TermId base, TermId term) const {
  for (; terms_.op(term) == Op::exp && terms_.is_ground(terms_.arg(term, 1)); term = terms_.arg(term, 0))
    if (terms_.arg(term, 0) == base) return true;
  return false;
}

// Factors that stay what they are must cancel in pairs.
Matcher::Step Matcher::reduce_sum(TermId sum) {
  const TermList factors = theory_.factors(sum);
  const TermList open = filtered(factors, [&](TermId factor) { return theory_.is_open(factor); });
  if (open.size() == 1 && !terms_.is_variable(open[0]))
    if (const TermId rest = theory_.sum(TermList{sum, open[0]}); terms_.is_ground(rest))
      return reduce_by_operator(open[0], rest);
  // Of X and inv(X), or X and a power of X, the larger is a factor that the other cannot cancel.
  if (open.size() == 2 && terms_.is_variable(open[0]) &&
      (open[1] == theory_.inverse(open[0]) || is_power_of(open[0], open[1]))) {
    Step step;
    for (const TermId partner : factors)
      for (const TermId larger : open)
        if (!contains(open, partner)) step.alternatives.push_back({{sum, xor_zero}, {larger, partner}});
    if (terms_.is_ground(theory_.sum(TermList{sum, open[0], open[1]}))) return step;
  }
  const Pairing pairing(theory_, sum, [&](TermId factor) { return contains(open, factor); });
  Step step{.is_complete = pairing.is_complete};
  for (const TermId partner : pairing.partners)
    step.alternatives.push_back({pairing.with(partner).rests, {pairing.factor, partner}});
  return step;
}

// The left base is the right one raised to the quotient. If neither hides exponents, those of the quotient
// must cancel in pairs. If one does, it still cannot have itself inside an exponent, so such an exponent must
// cancel.
Matcher::Step Matcher::reduce_powers(TermId left, TermId right) {
  if (theory_.may_hide_exponents(theory_.power(right).base)) std::swap(left, right);
  const Comparison bases{theory_.power(left).base, theory_.power(right).base};
  TermList quotient = theory_.quotient(right, left);
  if (quotient.empty()) return {{{bases}}};
  Step step{.is_complete = bases.left == bases.right || !theory_.may_hide_exponents(bases.left)};
  const auto holds_base = [&](TermId exponent) {
    return without_inverse(terms_, exponent) == without_inverse(terms_, bases.left) ||
           theory_.is_stuck_in(bases.left, exponent);
  };
  if (const auto holder = std::ranges::find_if(quotient, holds_base);
      holder != quotient.end() && !theory_.may_hide_exponents(bases.right)) {
    std::swap(*holder, quotient[0]);
    step.is_complete = true;
  }
  for (std::size_t partner = 1; partner < quotient.size(); ++partner) {
    const TermId rest = theory_.raised(bases.right, without(without(quotient, partner), 0));
    step.alternatives.push_back({{bases.left, rest}, {quotient[0], theory_.inverse(quotient[partner])}});
  }
  return step;
}

// Whole parts are enough unless an open first part can end inside an open part of the other side.
Matcher::Step Matcher::reduce_lists(TermId left, TermId right) {
  const auto is_open = [&](TermId part) { return theory_.is_open(part); };
  const auto may_overlap = [&](TermId taker, TermId giver) {
    return is_open(terms_.arg(taker, 0)) && std::ranges::any_of(theory_.spine(giver), is_open);
  };
  Step step{.is_complete = !may_overlap(left, right) && !may_overlap(right, left)};
  for (const Split& split : whole_splits(theory_, left, right))
    step.alternatives.push_back({split.rests, split.parts});
  return step;
}

}  // namespace sate::symbolic
