// The instances of the intruder's knowledge schemas that a run can need. A schema such as sk(i,X) has one for
// every agent, and there is no end to the agents.
//
// A shortest derivation uses an instance only for a part that the intruder can take out of it. That part is
// then the value of a term that the scenario writes, or of what an opening of such a term asks for, or a
// factor of such a term, or the intruder raises it to a power that the scenario writes. (Were it only the
// value of a variable, an atom of the intruder's own would do as well.) Each term has one value in a run, and
// one earliest derivation. So it is enough to have one instance for each pair of a term and a part that may
// equal it, and one for each power and each variable that is a base. Where the term has an agent in the place
// of a variable of the schema, the instance takes that agent. Its other variables are new, and the solver
// chooses their values.
//
// The same goes for the terms in these instances, since one may hold the key to another. If that goes on
// bringing in new variables, it is cut off, and the search is not called exhaustive.
#pragma once

#include "symbolic/unrolling/binder.hpp"

namespace sate::symbolic {

// Fills in `schema_instances`, once the scenario has all its events.
void instantiate_schemas(const TermList& schemas, Theory& theory, Leaves& leaves, Scenario& scenario,
                         const Budget& budget);

}  // namespace sate::symbolic
