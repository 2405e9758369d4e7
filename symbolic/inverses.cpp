// The test is syntactic, and errs on the safe side: any written inverse that could be that of an exponent
// counts, wherever it stands.
#include "symbolic/inverses.hpp"

#include <algorithm>

#include "symbolic/determination.hpp"
#include "symbolic/roots.hpp"

namespace sate::symbolic {

bool powers_may_cancel(const Scenario& scenario, const Theory& theory, bool intruder_keys) {
  const Terms& terms = theory.terms;
  const TermList written = scenario.subterms(terms);
  const TermList powers = filtered(written, [&](TermId term) { return terms.op(term) == Op::exp; });
  const TermList inverses = filtered(written, [&](TermId term) { return terms.op(term) == Op::inv; });
  if (powers.empty()) return false;
  if (roots_may_matter(scenario, theory, intruder_keys)) return true;
  for (const Event& event : scenario.events)
    if (may_invent_inverses(theory, event)) return true;

  // A variable that stands for every value also stands for those with inverses in them.
  const auto is_any_message = [&](TermId part) {
    return theory.is_open(part) && scenario.has_universal(terms, part);
  };
  for (const TermId power : powers) {
    const TermId exponent = terms.arg(power, 1);
    if (terms.op(exponent) == Op::inv || std::ranges::any_of(terms.args(power), is_any_message)) return true;
    const bool may_be_key =
        theory.is_open(exponent) || (terms.is_variable(exponent) && terms.type(exponent) == type::public_key);
    if (intruder_keys && may_be_key) return true;
    for (const TermId inverse : inverses)
      if (theory.may_cancel(inverse, exponent)) return true;
  }
  return false;
}

}  // namespace sate::symbolic
