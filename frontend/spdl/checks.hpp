// What Scyther demands of the events: a variable gets its value before it is used, and each recv fits the
// send that has its label.
#pragma once

#include "frontend/spdl/model.hpp"

namespace sate::spdl {

void check_events(Model& model);

// Whether values of the right types make the two terms equal, for the roles in which they stand. Role names
// take no values here, and the fresh names of two roles are equal if they are spelt alike.
bool may_fit(const Model& model, TermId left, TermId right);

// Removes each match that only gives a name to a term, and writes the term in the place of that name.
void inline_assignments(Model& model);

}  // namespace sate::spdl
