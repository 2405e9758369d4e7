// The instances come in generations: those for the scenario's terms, then those for the terms in these, and
// so on until there are no more.
#include "symbolic/unrolling/schemas.hpp"

namespace sate::symbolic {
namespace {

class SchemaInstantiator {
 public:
  SchemaInstantiator(const TermList& schemas, Theory& theory, Leaves& leaves, Scenario& scenario)
      : theory_(theory), terms_(theory.terms), leaves_(leaves), scenario_(scenario) {
    for (const TermId written : schemas) add_parts(theory.normal(written), theory.normal(written));
  }

  void run(const TermList& schemas, const Budget& budget) {
    constexpr unsigned most_generations = 4;
    for (const TermId term : scenario_.subterms(terms_)) {
      want(term);
      want_keys_to(term);
    }
    for (const TermId schema : schemas) {
      add_instance(theory_.normal(schema), {});
      scenario_.schema_instances.back().is_generic = true;
    }
    for (unsigned generation = 0; generation < most_generations && !wanted_.empty(); ++generation)
      for (const TermId term : std::exchange(wanted_, {})) {
        budget.poll();
        for (const Part& part : parts_) serve(term, part);
      }
    scenario_.lacks_schema_instances = !wanted_.empty();
  }

 private:
  struct Part {
    TermId schema = no_term;
    TermId term = no_term;
  };

  // What he may be able to take out of `term`. He has an agent's name before he has an instance with it.
  void add_parts(TermId schema, TermId term) {
    const Op op = terms_.op(term);
    if (op != Op::pair && op != Op::variable) parts_.push_back({schema, term});
    for (const Opening& opening : theory_.openings(term)) add_parts(schema, opening.part);
    if (op == Op::exp) add_parts(schema, theory_.power(term).base);
    if (op == Op::pair || op == Op::xor_)
      for (const TermId part : terms_.args(term)) add_parts(schema, part);
  }

  void want(TermId term) {
    const Op op = terms_.op(term);
    if (op == Op::variable || op == Op::pair || scenario_.has_universal(terms_, term)) return;
    if (!seen_.insert(term).second) return;
    wanted_.push_back(term);
    if (op == Op::exp) want(theory_.inverse(terms_.arg(term, 1)));
    if (op == Op::exp && theory_.is_general(terms_.arg(term, 0)) && seen_.insert(terms_.arg(term, 0)).second)
      wanted_.push_back(terms_.arg(term, 0));
  }

  void want_keys_to(TermId term) {
    for (const Opening& opening : theory_.openings(term))
      for (const TermList& asked : {opening.needs, mapped(opening.narrowing, &Comparison::right)})
        for (const TermId part : subterms_of(terms_, asked)) want(part);
  }

  void serve(TermId term, const Part& part) {
    const bool is_raised = terms_.op(part.term) == Op::exp && terms_.op(term) == Op::exp;
    if (!is_raised &&
        (theory_.clash(term, part.term) || (terms_.is_variable(term) && terms_.op(part.term) != Op::exp)))
      return;
    Substitution values;
    align(part.term, term, values);
    add_instance(part.schema, std::move(values));
  }

  // The order of exponents and of factors says nothing, so no agent under those is in a fixed place.
  void align(TermId pattern, TermId term, Substitution& values) const {
    if (terms_.is_variable(pattern) && terms_.type(term) == type::agent && values.find(pattern) == no_term)
      values.bind(pattern, term);
    const Op op = terms_.op(pattern);
    const bool is_free = op == Op::pair || op == Op::constructor || op == Op::inv;
    if (!is_free || op != terms_.op(term) || terms_.head(pattern) != terms_.head(term)) return;
    for (std::size_t position = 0; position < terms_.args(pattern).size(); ++position)
      align(terms_.arg(pattern, position), terms_.arg(term, position), values);
  }

  void add_instance(TermId schema, Substitution values) {
    SchemaInstance instance;
    for (const TermId variable : variables_of(terms_, {schema})) {
      if (values.find(variable) == no_term) values.bind(variable, leaves_.any_value(variable, type::agent));
      add_once(instance.agents, values.find(variable));
    }
    instance.message = theory_.normal(values.apply(terms_, schema));
    if (!made_.insert(instance.message).second) return;
    // He needs no other instance for the message itself.
    for_each_subterm(terms_, instance.message, [&](TermId inside) {
      if (inside != instance.message) want(inside);
      want_keys_to(inside);
    });
    scenario_.schema_instances.push_back(std::move(instance));
  }

  Theory& theory_;
  Terms& terms_;
  Leaves& leaves_;
  Scenario& scenario_;
  std::vector<Part> parts_;
  TermList wanted_;  // by the next generation
  IdSet<TermId> seen_;
  IdSet<TermId> made_;
};

}  // namespace

void instantiate_schemas(const TermList& schemas, Theory& theory, Leaves& leaves, Scenario& scenario,
                         const Budget& budget) {
  if (!schemas.empty()) SchemaInstantiator(schemas, theory, leaves, scenario).run(schemas, budget);
}

}  // namespace sate::symbolic
