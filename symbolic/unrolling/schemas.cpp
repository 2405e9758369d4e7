// The instances come in generations: those for the scenario's terms, then those for the terms in these, and
// so on until there are no more.
#include "symbolic/unrolling/schemas.hpp"

namespace sate::symbolic {
namespace {

struct SchemaInstantiator {
  void run(const TermList& schemas, const Budget& budget) {
    constexpr unsigned most_generations = 4;
    for (const TermId written : schemas) add_parts(theory.normal(written), theory.normal(written));
    for (const TermId term : scenario.subterms(terms)) {
      want(term);
      want_keys_to(term);
    }
    for (const TermId schema : schemas) {
      add_instance(theory.normal(schema), {});
      scenario.schema_instances.back().is_generic = true;
    }
    for (unsigned generation = 0; generation < most_generations && !wanted.empty(); ++generation)
      for (const TermId term : std::exchange(wanted, {})) {
        budget.poll();
        for (const Part& part : parts) serve(term, part);
      }
    scenario.lacks_schema_instances = !wanted.empty();
  }

  struct Part {
    TermId schema = no_term;
    TermId term = no_term;
  };

  // What the intruder may be able to take out of `term`. It has an agent's name before it has an instance
  // with that name, and a sum helps only through one of its factors.
  void add_parts(TermId schema, TermId term) {
    const Op op = terms.op(term);
    if (op != Op::pair && op != Op::xor_ && op != Op::variable) parts.push_back({schema, term});
    for (const Opening& opening : theory.openings(term)) add_parts(schema, opening.part);
    if (op == Op::exp) add_parts(schema, theory.power(term).base);
    if (op == Op::pair || op == Op::xor_)
      for (const TermId part : terms.args(term)) add_parts(schema, part);
  }

  void want(TermId term) {
    const Op op = terms.op(term);
    if (op == Op::variable || op == Op::pair || scenario.has_universal(terms, term)) return;
    if (!seen.insert(term).second) return;
    wanted.push_back(term);
    for (const TermList& needs : theory.constructions(term))
      for (const TermId part : subterms_of(terms, needs)) want(part);
    if (op == Op::exp) want(theory.inverse(terms.arg(term, 1)));
    if (op == Op::exp && theory.is_general(terms.arg(term, 0)) && seen.insert(terms.arg(term, 0)).second)
      wanted.push_back(terms.arg(term, 0));
  }

  void want_keys_to(TermId term) {
    for (const Opening& opening : theory.openings(term))
      for (const TermList& asked : {opening.needs, mapped(opening.narrowing, &Comparison::right)})
        for (const TermId part : subterms_of(terms, asked)) want(part);
  }

  void serve(TermId term, const Part& part) {
    const bool is_raised = terms.op(part.term) == Op::exp && terms.op(term) == Op::exp;
    if (!is_raised &&
        (theory.clash(term, part.term) || (terms.is_variable(term) && terms.op(part.term) != Op::exp)))
      return;
    Substitution values;
    align(part.term, term, values);
    add_instance(part.schema, std::move(values));
  }

  // The order of exponents, factors and commuting arguments says nothing, so no agent there is in a fixed
  // place.
  void align(TermId pattern, TermId term, Substitution& values) const {
    if (terms.is_variable(pattern) && terms.type(term) == type::agent && values.find(pattern) == no_term)
      values.bind(pattern, term);
    const Op op = terms.op(pattern);
    const bool is_free =
        op == Op::pair || (op == Op::constructor && !terms.commutes(pattern)) || op == Op::inv;
    if (!is_free || op != terms.op(term) || terms.head(pattern) != terms.head(term)) return;
    for (std::size_t position = 0; position < terms.args(pattern).size(); ++position)
      align(terms.arg(pattern, position), terms.arg(term, position), values);
  }

  void add_instance(TermId schema, Substitution values) {
    SchemaInstance instance;
    for (const TermId variable : variables_of(terms, {schema})) {
      if (values.find(variable) == no_term) values.bind(variable, leaves.any_value(variable, type::agent));
      add_once(instance.agents, values.find(variable));
    }
    instance.message = theory.normal(values.apply(terms, schema));
    if (!made.insert(instance.message).second) return;
    // The intruder needs no other instance for the message itself, nor for the content that opening the
    // message gives.
    TermList given = mapped(theory.openings(instance.message), &Opening::part);
    given.push_back(instance.message);
    for_each_subterm(terms, instance.message, [&](TermId inside) {
      if (!contains(given, inside)) want(inside);
      want_keys_to(inside);
    });
    scenario.schema_instances.push_back(std::move(instance));
  }

  Theory& theory;
  Leaves& leaves;
  Scenario& scenario;
  Terms& terms = theory.terms;
  std::vector<Part> parts;
  TermList wanted;  // by the next generation
  IdSet<TermId> seen;
  IdSet<TermId> made;
};

}  // namespace

void instantiate_schemas(const TermList& schemas, Theory& theory, Leaves& leaves, Scenario& scenario,
                         const Budget& budget) {
  if (!schemas.empty()) SchemaInstantiator{theory, leaves, scenario}.run(schemas, budget);
}

}  // namespace sate::symbolic
