// A term is followed up only when it is first needed or first analysed. Later rules for it just join its
// list.
#include "symbolic/deduction/derivations.hpp"

#include <algorithm>

namespace sate::symbolic {

Derivations::Derivations(const DeductionContext& context, Candidates& candidates)
    : DeductionContext(context), candidates_(candidates) {
  TermList given;
  for (const TermId message : scenario.knowledge) theory.split(message, given);
  for (const TermId part : given) is_public_[part] = true;
}

bool Derivations::is_public(TermId term) {
  if (!terms.is_ground(term)) return false;
  if (const auto known = is_public_.find(term); known != is_public_.end()) return known->second;
  const Op op = terms.op(term);
  const bool is_private_key =
      intruder_keys && op == Op::inv && terms.type(terms.arg(term, 0)) == type::public_key;
  const bool result =
      theory.is_composable(term) || op == Op::exp || op == Op::xor_
          ? std::ranges::all_of(terms.args(term), [&](TermId part) { return is_public(part); })
          : terms.origin(is_private_key ? terms.arg(term, 0) : term) == Origin::intruder;
  return is_public_[term] = result;
}

void Derivations::need(TermId term) {
  if (std::exchange(entries_[term].is_needed, true) || is_public(term) || !approximation.may_synthesise(term))
    return;
  add_task(ClosureTask::Kind::synthesise, term);
}

// If the premises are possible, this sees to it that they are followed up.
bool Derivations::admit(const DerivationRule& rule) {
  if (rule.equation == never) return false;
  for (const TermId part : rule.synthesised)
    if (!approximation.may_synthesise(part)) return false;
  candidates_.demand(rule.equation);
  for (const TermId part : rule.synthesised) need(part);
  return true;
}

void Derivations::add_synthesis(TermId term, DerivationRule rule) {
  if (admit(rule)) entries_[term].to_synthesise.push_back(std::move(rule));
}

void Derivations::add_analysis(TermId term, DerivationRule rule) {
  // The intruder learns nothing by getting back what he sent in the clear.
  if (statics.in_clear.contains(term) || !approximation.may_synthesise(term) || !admit(rule)) return;
  DerivationRules& rules = entries_[term].to_analyse;
  if (rules.empty()) add_task(ClosureTask::Kind::analyse, term);
  rules.push_back(std::move(rule));
}

}  // namespace sate::symbolic
