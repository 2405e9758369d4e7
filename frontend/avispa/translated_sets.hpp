// Gives set literals the meaning that they had in HLPSL, in IF that hlpsl2if wrote.
//
// IF has no set literals. For each one in a transition, hlpsl2if adds a slot Set_n to the role's state. The
// rule that has the literal calls the slot Dummy_Set_n, and adds the elements as contains facts.
#pragma once

#include <string_view>

#include "frontend/avispa/term_reader.hpp"
#include "sate/budget.hpp"

namespace sate::avispa {

// A literal that is part of a message shows its elements, as in HLPSL: it becomes the pair of the set and
// the elements.
void spell_out_sent_sets(Terms& terms, DiagnosticLog& log, TermReader& reader, Transition& transition,
                         std::string_view where);

// Each firing makes a new set of a literal. With one set for all turns of a loop, a secret that is shared
// with the intruder in one turn would exempt the secrets of the others.
void renew_set_literals(Protocol& protocol, Budget& budget);

}  // namespace sate::avispa
