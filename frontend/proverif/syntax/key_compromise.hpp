// `set keyCompromise`: beside the sessions that the queries are about, there are compromised ones, whose
// names the intruder gets (Blanchet, "Automatic verification of correspondences for security protocols",
// 2009).
//
// A session is a copy of an outermost replication. The setting is expanded as a macro is:
//
//   !(new k; event e(k); P)    becomes    !(phase 1; new k; event e(k); P) | !(new k'; event e'(k'); P')
//
// The second half is the compromised one. Its names are revealed if they are made in phase 0. Under `strict`
// it runs only in that phase, and under `approx` in both, as does all that is not replicated. A premise and a
// `new` in a query speak only of the first half. A conclusion is content with e' in the place of e.
#pragma once

#include "frontend/proverif/program.hpp"

namespace sate::proverif {

// The program has no phases of its own.
void expand_key_compromise(Program& program);

}  // namespace sate::proverif
