// A received message, a fact that is found and a side of an equation whose other side is fixed all have a
// fixed value. That fixes their parts in turn, until no more variables are struck from the list.
#include "symbolic/determination.hpp"

#include <algorithm>

namespace sate::symbolic {
namespace {

// Strikes the determined variables from a list of all that the event binds.
struct Determination {
  TermList undetermined() && {
    for (std::size_t left = SIZE_MAX; !open_variables.empty() && open_variables.size() < left;) {
      left = open_variables.size();
      for (const TermId message : event.guard.known) strike(message);
      for (const TermId fact : event.guard.present) strike(fact);
      for (const auto& [one, other] : event.guard.equal) {
        if (is_determined(one)) strike(other);
        if (is_determined(other)) strike(one);
      }
    }
    return std::move(open_variables);
  }

  bool is_determined(TermId term) const { return !mentions_any(terms, term, open_variables); }

  // The value of `term` is fixed.
  void strike(TermId term) {
    if (terms.is_variable(term)) std::erase(open_variables, term);
    TermList parts(terms.args(term).begin(), terms.args(term).end());
    if (terms.op(term) == Op::exp) {
      Power tower = theory.power(term);
      if (!fixes_parts(tower)) return;
      parts = std::move(tower.exponents);
      parts.push_back(tower.base);
    }
    std::erase_if(parts, [&](TermId part) { return is_determined(part); });
    if (terms.op(term) == Op::xor_ && parts.size() > 1) return;
    for (const TermId part : parts) strike(part);
  }

  // The value of a power fixes its parts, unless two that are still open can make up for each other.
  bool fixes_parts(const Power& tower) const {
    const bool hides_exponents = theory.may_hide_exponents(tower.base);
    const TermList open = filtered(tower.exponents, [&](TermId one) { return !is_determined(one); });
    if (hides_exponents && !is_determined(tower.base)) return may_undo_exponents && open.empty();
    const bool has_others = hides_exponents || tower.exponents.size() > 1;
    for (std::size_t one = 0; one < open.size(); ++one) {
      if (!may_undo_exponents && has_others && theory.is_open(open[one])) return false;
      for (std::size_t other = 0; other < one; ++other)
        if (theory.may_cancel(open[one], open[other])) return false;
    }
    return true;
  }

  const Theory& theory;
  const Event& event;
  bool may_undo_exponents;
  const Terms& terms = theory.terms;
  TermList open_variables = event.binds;
};

}  // namespace

TermList undetermined_in(const Theory& theory, const Event& event) {
  return Determination{theory, event, true}.undetermined();
}

bool may_invent_inverses(const Theory& theory, const Event& event) {
  const TermList without_undoing = Determination{theory, event, false}.undetermined();
  return std::ranges::any_of(without_undoing, [&](TermId variable) { return theory.is_general(variable); });
}

}  // namespace sate::symbolic
