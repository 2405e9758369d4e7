#include "frontend/aviss/choices.hpp"

#include <algorithm>

#include "sate/lists.hpp"
#include "sate/logic/matching.hpp"

namespace sate::aviss {

IntruderChoices::IntruderChoices(const RuleSystem& system, const FormatSymbols& words) : words_(words) {
  for (const Rule& rule : system.rules)
    for (const TermId fact : rule.pre)
      if (!rule.role.empty() && words.is_message(fact)) awaited_.push_back(fact);
  const auto known =
      std::ranges::find_if(system.initial, [&](TermId fact) { return words.is_knowledge(fact); });
  if (known != system.initial.end()) filler_ = words.terms.arg(*known, 0);
}

// A compound term where the receiver has a variable is a part that the receiver does not open.
void IntruderChoices::collect_inspected(TermId sent, TermId expected, std::vector<TermId>& variables) const {
  const Terms& terms = words_.terms;
  if (terms.is_variable(sent)) variables.push_back(sent);
  for (std::size_t i = 0; i < std::min(terms.args(sent).size(), terms.args(expected).size()); ++i)
    collect_inspected(terms.arg(sent, i), terms.arg(expected, i), variables);
}

std::map<TermId, bool> IntruderChoices::of(const Rule& rule) const {
  const Terms& terms = words_.terms;
  std::vector<TermId> constrained;
  for (const TermId fact : rule.pre)
    if (!words_.is_knowledge(fact) || !terms.is_variable(terms.arg(fact, 0)))
      terms.collect_variables(fact, constrained);
  std::vector<TermId> inspected;
  for (const TermId fact : rule.add) {
    if (!words_.is_message(fact)) terms.collect_variables(fact, inspected);
    for (const TermId expected : awaited_)
      if (may_unify(terms, fact, expected)) collect_inspected(fact, expected, inspected);
  }
  std::map<TermId, bool> choices;
  for (const TermId variable : terms.args(rule.action))
    if (!contains(constrained, variable)) choices[variable] = !contains(inspected, variable);
  return choices;
}

}  // namespace sate::aviss
