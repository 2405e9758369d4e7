#include "symbolic/public_terms.hpp"

#include <algorithm>

namespace sate::symbolic {

PublicTerms::PublicTerms(const Scenario& scenario, const Theory& theory, bool intruder_keys)
    : terms_(theory.terms), intruder_keys_(intruder_keys) {
  TermList given;
  for (const TermId message : scenario.knowledge) theory.split(message, given);
  for (const TermId part : given) answers_[part] = true;
}

bool PublicTerms::contains(TermId term) {
  if (!terms_.is_ground(term)) return false;
  if (const auto known = answers_.find(term); known != answers_.end()) return known->second;
  const Op op = terms_.op(term);
  const bool is_private_key =
      intruder_keys_ && op == Op::inv && terms_.type(terms_.arg(term, 0)) == type::public_key;
  const bool result =
      terms_.is_composable(term) || op == Op::exp || op == Op::xor_
          ? std::ranges::all_of(terms_.args(term), [&](TermId part) { return contains(part); })
          : terms_.origin(is_private_key ? terms_.arg(term, 0) : term) == Origin::intruder;
  return answers_[term] = result;
}

}  // namespace sate::symbolic
