// Executes an attack on the ProVerif file itself. This shares nothing with the translation but the Program.
//
// The Script says which statements each firing stands for. Only the choices are taken from it: which process
// moves, what the intruder sends, which row a `get` finds, and what a new name is called. All else is
// computed again, with the file's own rules and equations:
//
//   acts.hpp        the deeds of a run, in order
//   values.hpp      ground terms modulo the equations, and the rewrite rules on them
//   processes.hpp   runs each process by itself
//   history.hpp     fits the processes together: phases, rendezvous, and what the intruder may send
//   knowledge.hpp   what the intruder can compute, and since when
//   queries.hpp     whether a query or a restriction holds in the end
//   guesses.hpp     the same for a weak secret
//
// milestones.hpp uses the same links between statements and transitions for the diagnosis.
#pragma once

#include <memory>

#include "frontend/proverif/program.hpp"
#include "frontend/proverif/script.hpp"
#include "sate/replay/protocol/source.hpp"

namespace sate::proverif {

// The deeds of the script point into this very program.
std::shared_ptr<const SourceReplay> replay_on_source(std::shared_ptr<const Program> program, Script script);

}  // namespace sate::proverif
