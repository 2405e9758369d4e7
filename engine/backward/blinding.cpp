#include "engine/backward/blinding.hpp"

#include <algorithm>

#include "engine/backward/sources.hpp"

namespace sate::backward {

bool may_need_blinding(const Scenario& scenario, Theory& theory, bool intruder_keys) {
  const Terms& terms = theory.terms;
  const auto may_raise_blinded = [&](TermId term) {
    return terms.op(term) == Op::exp && theory.may_hide_exponents(theory.power(term).base);
  };
  const TermList written = scenario.subterms(terms);
  const bool may_have_inverse =
      intruder_keys || std::ranges::any_of(written, [&](TermId term) { return terms.op(term) == Op::inv; });
  if (!may_have_inverse || std::ranges::none_of(written, may_raise_blinded)) return false;
  const Sources sources(scenario, theory, {}, Sums::transparent);
  return std::ranges::any_of(sources.all(), [&](const Source& source) {
    return may_raise_blinded(source.part->term) || (source.part->may_hold_more && !source.is_passed_on);
  });
}

}  // namespace sate::backward
