#include "engine/backward/blinding.hpp"

#include <algorithm>

#include "engine/backward/sources.hpp"

namespace sate::backward {

bool may_need_blinding(const Scenario& scenario, Theory& theory, bool intruder_keys) {
  const Terms& terms = theory.terms;
  const auto may_raise_blinded = [&](TermId term) {
    return terms.op(term) == Op::exp && theory.may_hide_exponents(theory.power(term).base);
  };
  bool has_such_power = false;
  bool may_have_inverse = intruder_keys;
  scenario.for_each_subterm(terms, [&](TermId term) {
    has_such_power = has_such_power || may_raise_blinded(term);
    may_have_inverse = may_have_inverse || terms.op(term) == Op::inv;
  });
  if (!has_such_power || !may_have_inverse) return false;
  const Sources sources(scenario, theory, {}, Sums::transparent);
  return std::ranges::any_of(sources.all(), [&](const Source& source) {
    return may_raise_blinded(source.part->term) || (source.part->may_hold_more && !source.is_passed_on);
  });
}

}  // namespace sate::backward
