#include "sate/openings.hpp"

#include "sate/format.hpp"
#include "sate/subterms.hpp"

namespace sate {
namespace {

// Follows the pattern down the term. Where they part, the term's value may still fit, and an equation says
// so. Returns false if it cannot. A commutative constructor is taken in the order in which it is written,
// since the other order has a deconstruction of its own.
bool align(const Terms& terms, TermId pattern, TermId term, Substitution& values,
           std::vector<Comparison>& equations) {
  if (terms.is_variable(pattern) && values.find(pattern) == no_term) {
    values.bind(pattern, term);
  } else if (terms.op(pattern) == Op::constructor && terms.is(term, terms.head(pattern))) {
    for (std::size_t position = 0; position < terms.args(pattern).size(); ++position)
      if (!align(terms, terms.arg(pattern, position), terms.arg(term, position), values, equations))
        return false;
  } else if (terms.is_variable(pattern) ? values.find(pattern) != term : pattern != term) {
    const bool has_fixed_root = terms.op(term) == Op::constant || terms.op(term) == Op::constructor;
    if (has_fixed_root && !terms.is_variable(pattern)) return false;
    equations.push_back({term, pattern});
  }
  return true;
}

}  // namespace

std::vector<Opening> openings_of(Terms& terms, TermId term) {
  std::vector<Opening> found;
  for (std::size_t number = 0; number < terms.signature.deconstructions.size(); ++number) {
    const Deconstruction& rule = terms.signature.deconstructions[number];
    Substitution values;
    Opening opening{.deconstruction = number};
    if (!terms.is(term, terms.head(rule.pattern)) ||
        !align(terms, rule.pattern, term, values, opening.narrowing))
      continue;
    const auto instance = [&](TermId pattern) {
      return full_instance(terms, pattern, values, [&](TermId variable) {
        return terms.variable(formatted("{}#{}/{}", terms.name(variable), index(term), number),
                              type::message);
      });
    };
    opening.part = instance(rule.hole);
    if (rule.result != rule.hole && !align(terms, rule.result, opening.part, values, opening.narrowing))
      continue;
    for (Comparison& equation : opening.narrowing) equation.right = instance(equation.right);
    opening.needs = mapped(rule.needs, instance);
    found.push_back(std::move(opening));
  }
  return found;
}

}  // namespace sate
