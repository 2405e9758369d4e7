// Runs each process of a run by itself, from where it was forked to where it has no act left. The acts supply
// what it receives and which rows it finds. So this checks all that one process can tell: that its tests lead
// to these statements, in this order, and with these values. history.hpp checks the rest.
#pragma once

#include <utility>
#include <vector>

#include "frontend/proverif/replay/acts.hpp"

namespace sate::proverif::concrete {

// Each value that some copy of a binder has got.
using BoundValues = std::vector<std::pair<VariableId, Value>>;

// Fills in what the acts have found. Throws a Rejection if one of them does not happen as it claims.
BoundValues run_processes(const Program& program, Values& values, Importer& importer, std::vector<Act>& acts);

}  // namespace sate::proverif::concrete
