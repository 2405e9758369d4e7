// The wanted term fixes the agents that stand in its free positions. The others take every value.
#include "sate/replay/protocol/schemas.hpp"

#include <algorithm>

#include "sate/subterms.hpp"

namespace sate {

Schemas::Schemas(Algebra& algebra, const std::vector<TermId>& schemas, const Budget& budget)
    : algebra_(&algebra), budget_(&budget) {
  for (const TermId schema : schemas) add_schema(algebra.normal(schema));
}

// Each half of a pair is a schema of its own, so the agents of the other half need no values.
void Schemas::add_schema(TermId schema) {
  const Terms& terms = algebra_->terms();
  if (terms.op(schema) != Op::pair) return add_parts(schema, schema);
  for (const TermId half : terms.args(schema)) add_schema(half);
}

// A variable is no help: the intruder knows an agent before it has an instance with that agent.
void Schemas::add_parts(TermId schema, TermId term) {
  const Terms& terms = algebra_->terms();
  const Op op = terms.op(term);
  if (op != Op::variable && op != Op::xor_) parts_.push_back({schema, term});
  for (std::size_t position = 0; op == Op::constructor && position < terms.args(term).size(); ++position)
    if (may_reveal(terms, terms.head(term), position)) add_parts(schema, terms.arg(term, position));
  if (op == Op::exp) add_parts(schema, algebra_->power(term).base);
  if (op == Op::pair || op == Op::xor_)
    for (const TermId part : terms.args(term)) add_parts(schema, part);
}

// Factors and exponents may change places or cancel, so a sum or a power may match anything. So may the
// arguments of a commutative constructor.
bool Schemas::may_match(TermId pattern, TermId term, const std::vector<TermId>& agents,
                        Substitution& values) const {
  const Terms& terms = algebra_->terms();
  if (terms.is_variable(term)) return true;  // of a destructor, which takes any value there
  if (terms.is_ground(pattern) && terms.is_ground(term)) return pattern == term;
  if (terms.is_variable(pattern)) {
    if (values.find(pattern) == no_term) values.bind(pattern, term);
    return values.find(pattern) == term && contains(agents, term);
  }
  if (terms.op(pattern) == Op::exp || terms.op(pattern) == Op::xor_) return true;
  if (terms.commutes(pattern)) return terms.is(term, terms.head(pattern));
  if (terms.op(pattern) == Op::inv)
    return may_match(terms.arg(pattern, 0), algebra_->inverse(term), agents, values);
  return terms.head(pattern) == terms.head(term) &&
         std::ranges::equal(terms.args(pattern), terms.args(term),
                            [&](TermId one, TermId other) { return may_match(one, other, agents, values); });
}

void Schemas::add_instances(TermId schema, const std::vector<TermId>& agents,
                            std::vector<TermId>& found) const {
  budget_->poll();
  Terms& terms = algebra_->terms();
  if (terms.is_ground(schema)) return found.push_back(algebra_->normal(schema));
  const TermId variable = variables_of(terms, {schema}).front();
  for (const TermId agent : agents) {
    Substitution value;
    value.bind(variable, agent);
    add_instances(value.apply(terms, schema), agents, found);
  }
}

std::vector<TermId> Schemas::instances_for(TermId wanted, const std::vector<TermId>& agents) const {
  Terms& terms = algebra_->terms();
  std::vector<TermId> found;
  for (const auto [schema, part] : parts_) {
    Substitution values;
    const bool may_help =
        terms.op(part) == Op::exp
            ? terms.op(wanted) == Op::exp &&
                  may_match(algebra_->power(part).base, algebra_->power(wanted).base, agents, values)
            : may_match(part, wanted, agents, values);
    if (may_help) add_instances(values.apply(terms, schema), agents, found);
  }
  return found;
}

}  // namespace sate
