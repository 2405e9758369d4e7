// Evidence for a negative answer that an outside tool can check: the formula and a DRAT refutation.
//
// The user names only the folder, and the goals name the files. So neither function replaces or removes
// anything but an earlier certificate: a file that happens to have such a name, as the model itself may, is
// an InputError.
#pragma once

#include <string>
#include <string_view>

#include "sate/budget.hpp"
#include "sate/cnf.hpp"

namespace sate {

// Refutes `cnf` with a unit clause for each of `units` afresh, and writes FOLDER/NAME.cnf and
// FOLDER/NAME.drat (as text), each whole or not at all. The folder is made if need be, and characters that
// do not suit a file name are escaped as %XX. Throws InputError if a file cannot be written, InternalError
// if the formula is satisfiable, and LimitReached.
void write_certificate(const std::string& folder, std::string_view name, const Cnf& cnf,
                       std::span<const Lit> units, const Budget& budget);

// Removes FOLDER/NAME.cnf and FOLDER/NAME.drat, which an earlier run may have left and which would be taken
// for this run's. They need not exist, and without a folder nothing happens. Throws InputError if one exists
// and cannot be removed.
void remove_certificate(const std::string& folder, std::string_view name);

}  // namespace sate
