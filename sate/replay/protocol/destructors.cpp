// A pattern has only constructors above its variables, so the only equation in a match is that of a
// commutative constructor. The reference search has variables in its messages, and they count as atoms here.
#include "sate/replay/protocol/destructors.hpp"

#include <algorithm>

#include "sate/commutativity.hpp"
#include "sate/subterms.hpp"

namespace sate {
namespace {

struct PatternMatcher {
  // Gives the unknowns of the pattern values that make it the term, in each way, until one is accepted.
  template <class Accept>
  bool match(TermId pattern, TermId term, Accept accept) {
    const std::size_t count = values.size();
    std::vector<Comparison> commuting;
    if (match_rigid(pattern, term, commuting) && match_commuting(std::move(commuting), accept)) return true;
    values.truncate(count);
    return false;
  }

  // Leaves the terms with a commutative root for later.
  bool match_rigid(TermId pattern, TermId term, std::vector<Comparison>& commuting) {
    if (!mentions_any(terms, pattern, unknowns)) return algebra.normal(pattern) == term;
    if (terms.is_variable(pattern)) {
      if (values.find(pattern) == no_term) values.bind(pattern, term);
      return values.find(pattern) == term;
    }
    if (!terms.is(term, terms.head(pattern))) return false;
    if (!terms.commutes(pattern)) return match_arguments({pattern, term}, as_written, commuting);
    commuting.push_back({pattern, term});
    return true;
  }

  bool match_arguments(Comparison sides, ArgumentOrder order, std::vector<Comparison>& commuting) {
    return arguments_agree(terms, sides.left, sides.right, order,
                           [&](TermId part, TermId value) { return match_rigid(part, value, commuting); });
  }

  template <class Accept>
  bool match_commuting(std::vector<Comparison> open, Accept& accept) {
    if (open.empty()) return accept();
    const Comparison sides = open.back();
    open.pop_back();
    const std::size_t count = values.size();
    for (const ArgumentOrder order : orders_of(terms, sides.left)) {
      std::vector<Comparison> rest = open;
      if (match_arguments(sides, order, rest) && match_commuting(std::move(rest), accept)) return true;
      values.truncate(count);
    }
    return false;
  }

  Algebra& algebra;
  const std::vector<TermId>& unknowns;
  Substitution& values;
  const Terms& terms = algebra.terms();
};

// Visits the pattern and all from which the intruder might build it, whether or not the constructors are
// public.
template <class Visit>
void for_each_place(Algebra& algebra, TermId pattern, Visit& visit) {
  visit(pattern);
  for (const TermId part : algebra.terms().args(pattern)) for_each_place(algebra, part, visit);
  for (const std::vector<TermId>& needs : algebra.constructions(pattern))
    for (const TermId need : needs) for_each_place(algebra, need, visit);
}

// Each pattern is either a message that the intruder has, or is built. A bare unknown may be anything,
// so it waits until the other patterns have had their say.
struct Supplier {
  bool supply(std::vector<TermId> patterns) {
    const Terms& terms = algebra.terms();
    for (TermId& pattern : patterns) pattern = algebra.value(pattern, values);
    const auto next = std::ranges::find_if(patterns, [&](TermId one) { return !contains(unknowns, one); });
    if (next == patterns.end()) return accept(values);
    const TermId pattern = *next;
    patterns.erase(next);
    if (is_known(pattern)) return supply(patterns);
    if (mentions_any(terms, pattern, unknowns))
      for (const TermId message : known)
        if (PatternMatcher{algebra, unknowns, values}.match(pattern, message,
                                                            [&] { return supply(patterns); }))
          return true;
    for (const std::vector<TermId>& needs : algebra.constructions(pattern)) {
      std::vector<TermId> with_needs = patterns;
      append_all(with_needs, needs);
      if (supply(std::move(with_needs))) return true;
    }
    patterns.insert(patterns.end(), terms.args(pattern).begin(), terms.args(pattern).end());
    return terms.is_composable(pattern) && supply(std::move(patterns));
  }

  Algebra& algebra;
  const std::vector<TermId>& unknowns;
  const std::vector<TermId>& known;
  const std::function<bool(TermId)>& is_known;
  const std::function<bool(const Substitution&)>& accept;  // false asks for a further way
  Substitution values;
};

// The calls in which the message stands at one of the rule's places that are `wanted`.
template <class Wanted>
void add_calls(Algebra& algebra, const Destructor& rule, TermId message, const Wanted& wanted,
               std::vector<DestructorCall>& found) {
  const Terms& terms = algebra.terms();
  const auto try_at = [&](TermId pattern) {
    if (!rule.is_public || (pattern != message && !terms.is(pattern, terms.head(message))) ||
        !wanted(pattern))
      return;
    const std::vector<TermId> variables = variables_of(terms, rule.arguments);
    Substitution values;
    PatternMatcher{algebra, variables, values}.match(pattern, message, [&] {
      const auto value = [&](TermId term) { return term == pattern ? message : algebra.value(term, values); };
      found.push_back({rule.head, mapped(rule.arguments, value), value(rule.result),
                       filtered(variables, [&](TermId one) { return values.find(one) == no_term; })});
      return false;
    });
  };
  for (const TermId argument : rule.arguments) for_each_place(algebra, argument, try_at);
}

}  // namespace

std::vector<DestructorCall> calls_on(Algebra& algebra, TermId message) {
  const Terms& terms = algebra.terms();
  std::vector<DestructorCall> found;
  if (terms.op(message) != Op::constructor) return found;
  for (const Destructor& rule : terms.signature.destructors) {
    const auto is_result = [&](TermId part) { return algebra.normal(part) == algebra.normal(rule.result); };
    const auto holds_result = [&](TermId place) {
      return place != rule.result && has_subterm(terms, place, is_result);
    };
    add_calls(algebra, rule, message, holds_result, found);
  }
  return found;
}

std::vector<DestructorCall> calls_with(Algebra& algebra, const Destructor& rule, TermId message) {
  std::vector<DestructorCall> found;
  add_calls(
      algebra, rule, message, [](TermId) { return true; }, found);
  return found;
}

std::vector<DestructorCall> completions(Algebra& algebra, const DestructorCall& call, std::size_t most,
                                        const std::vector<TermId>& known,
                                        const std::function<bool(TermId)>& is_known) {
  std::vector<DestructorCall> found;
  const std::function accept = [&](const Substitution& chosen) {
    Substitution values = chosen;
    for (const TermId unknown : call.unknowns)
      if (values.find(unknown) == no_term) values.bind(unknown, intruder_name);
    const auto value = [&](TermId term) { return algebra.value(term, values); };
    found.push_back({call.destructor, mapped(call.arguments, value), value(call.result), {}});
    return found.size() == most;
  };
  Supplier{algebra, call.unknowns, known, is_known, accept, {}}.supply(call.arguments);
  return found;
}

}  // namespace sate
