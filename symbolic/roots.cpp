#include "symbolic/roots.hpp"

#include <algorithm>

#include "sate/constructions.hpp"
#include "symbolic/public_terms.hpp"

namespace sate::symbolic {
namespace {

// A factor of a received sum may cancel, and a received base may hide an inverse. So the value of a variable
// in such a place need not be inside the message.
enum class Places : std::uint8_t { all, certain };

void add_parts(const Terms& terms, TermId term, Places places, IdSet<TermId>& found) {
  if (!found.insert(term).second) return;
  const Op op = terms.op(term);
  for (std::size_t position = 0; position < terms.args(term).size(); ++position) {
    const bool is_algebraic = op == Op::xor_ || (op == Op::exp && position == 0);
    if (op == Op::pair || (is_algebraic && places == Places::all) ||
        (op == Op::constructor && may_reveal(terms, terms.head(term), position)))
      add_parts(terms, terms.arg(term, position), places, found);
  }
}

// Nothing if some agent sends a variable that may have its value from anywhere.
std::optional<IdSet<TermId>> exposed_terms(const Scenario& scenario, const Terms& terms) {
  IdSet<TermId> exposed;
  const auto expose = [&](TermId message) { add_parts(terms, message, Places::all, exposed); };
  std::ranges::for_each(scenario.knowledge, expose);
  for (const SchemaInstance& instance : scenario.schema_instances) expose(instance.message);
  for (const Event& event : scenario.events) std::ranges::for_each(event.sends, expose);
  for (const Event& event : scenario.events) {
    IdSet<TermId> received;
    for (const TermId message : event.guard.known) add_parts(terms, message, Places::certain, received);
    for (const TermId variable : event.binds)
      if (exposed.contains(variable) && !received.contains(variable)) return std::nullopt;
  }
  return exposed;
}

bool may_have(const Theory& theory, const IdSet<TermId>& exposed, TermId term) {
  const Terms& terms = theory.terms;
  if (terms.op(term) == Op::constant) return exposed.contains(term) || terms.origin(term) == Origin::intruder;
  if (terms.op(term) != Op::constructor || is_constructed(terms, term)) return true;
  const auto may_be_it = [&](TermId part) { return !terms.is_variable(part) && !theory.clash(part, term); };
  return std::ranges::any_of(exposed, may_be_it) ||
         std::ranges::all_of(terms.args(term), [&](TermId part) { return may_have(theory, exposed, part); });
}

}  // namespace

bool roots_may_matter(const Scenario& scenario, const Theory& theory, bool intruder_keys) {
  const Terms& terms = theory.terms;
  if (!terms.signature.takes_roots) return false;
  const std::optional<IdSet<TermId>> exposed = exposed_terms(scenario, terms);
  if (!exposed) return true;
  PublicTerms given(scenario, theory, intruder_keys);
  const auto hides_base = [&](TermId term) {
    return terms.op(term) == Op::exp &&
           (terms.op(terms.arg(term, 0)) == Op::exp || !given.contains(terms.arg(term, 0)));
  };
  if (std::ranges::none_of(*exposed, hides_base)) return false;
  return !intruder_keys || std::ranges::any_of(scenario.subterms(terms), [&](TermId term) {
    return terms.op(term) == Op::exp && may_have(theory, *exposed, terms.arg(term, 1));
  });
}

}  // namespace sate::symbolic
