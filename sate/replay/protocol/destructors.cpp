// A pattern has only constructors above its variables, so it is matched without any equation. The reference
// search has variables in its messages, and they count as atoms here.
#include "sate/replay/protocol/destructors.hpp"

#include <algorithm>

#include "sate/subterms.hpp"

namespace sate {
namespace {

bool match(Algebra& algebra, TermId pattern, TermId term, const std::vector<TermId>& unknowns,
           Substitution& values) {
  const Terms& terms = algebra.terms();
  if (!mentions_any(terms, pattern, unknowns)) return algebra.normal(pattern) == term;
  if (terms.is_variable(pattern)) {
    if (values.find(pattern) == no_term) values.bind(pattern, term);
    return values.find(pattern) == term;
  }
  return terms.is(term, terms.head(pattern)) &&
         std::ranges::equal(terms.args(pattern), terms.args(term), [&](TermId part, TermId value) {
           return match(algebra, part, value, unknowns, values);
         });
}

// Each pattern is either a message that the intruder has, or he composes it. A bare unknown may be anything,
// so it waits until the other patterns have had their say.
struct Supplier {
  bool supply(std::vector<TermId> patterns) {
    const Terms& terms = algebra.terms();
    for (TermId& pattern : patterns) pattern = algebra.value(pattern, values);
    const auto next = std::ranges::find_if(patterns, [&](TermId one) { return !contains(unknowns, one); });
    if (next == patterns.end()) return true;
    const TermId pattern = *next;
    patterns.erase(next);
    if (is_known(pattern)) return supply(patterns);
    const std::size_t count = values.size();
    if (mentions_any(terms, pattern, unknowns))
      for (const TermId message : known) {
        if (match(algebra, pattern, message, unknowns, values) && supply(patterns)) return true;
        values.truncate(count);
      }
    patterns.insert(patterns.end(), terms.args(pattern).begin(), terms.args(pattern).end());
    return terms.is_composable(pattern) && supply(std::move(patterns));
  }

  Algebra& algebra;
  const std::vector<TermId>& unknowns;
  const std::vector<TermId>& known;
  const std::function<bool(TermId)>& is_known;
  Substitution values;
};

}  // namespace

std::vector<DestructorCall> calls_on(Algebra& algebra, TermId message) {
  const Terms& terms = algebra.terms();
  std::vector<DestructorCall> found;
  if (terms.op(message) != Op::constructor) return found;
  for (const Destructor& rule : terms.signature.destructors) {
    const auto try_at = [&](TermId pattern) {
      if (!rule.is_public || !terms.is(pattern, terms.head(message)) || pattern == rule.result) return;
      const bool holds_result = has_subterm(terms, pattern, [&](TermId part) { return part == rule.result; });
      std::vector<TermId> unknowns = variables_of(terms, rule.arguments);
      Substitution values;
      if (!holds_result || !match(algebra, pattern, message, unknowns, values)) return;
      std::erase_if(unknowns, [&](TermId variable) { return values.find(variable) != no_term; });
      const auto value = [&](TermId term) { return term == pattern ? message : algebra.value(term, values); };
      found.push_back({rule.head, mapped(rule.arguments, value), value(rule.result), std::move(unknowns)});
    };
    for (const TermId argument : rule.arguments) for_each_subterm(terms, argument, try_at);
  }
  return found;
}

bool complete(Algebra& algebra, DestructorCall& call, const std::vector<TermId>& known,
              const std::function<bool(TermId)>& is_known) {
  Supplier supplier{algebra, call.unknowns, known, is_known, {}};
  if (!supplier.supply(call.arguments)) return false;
  for (const TermId unknown : call.unknowns) supplier.values.bind(unknown, intruder_name);
  for (TermId& argument : call.arguments) argument = algebra.value(argument, supplier.values);
  call.unknowns.clear();
  return true;
}

}  // namespace sate
