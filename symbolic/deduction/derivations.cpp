// A term is followed up only when it is first needed or first analysed. Later rules for it just join its
// list.
#include "symbolic/deduction/derivations.hpp"

#include <utility>

namespace sate::symbolic {

void Derivations::need(TermId term) {
  if (std::exchange(entries_[term].is_needed, true) || is_public(term) || !approximation.may_synthesise(term))
    return;
  add_task(ClosureTask::Kind::synthesise, term);
}

// Returns whether the premises are possible. If they are, the equation gives its variables their candidates,
// and each term that must be synthesised gets a task to find its own rules.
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
  // The intruder learns nothing by getting back what it sent in the clear.
  if (statics.in_clear.contains(term) || !approximation.may_synthesise(term) || !admit(rule)) return;
  DerivationRules& rules = entries_[term].to_analyse;
  if (rules.empty()) add_task(ClosureTask::Kind::analyse, term);
  rules.push_back(std::move(rule));
}

}  // namespace sate::symbolic
