// The part of a report that shows traces: an attack beside the honest run, with a panel for each of its
// moves. All of it is in the page from the start; player.js only chooses what is seen.
#pragma once

#include "report/pages/markup.hpp"
#include "sate/result.hpp"

namespace sate::pages {

// Steps through the attack if there is one, and otherwise through the honest run. One of the two is given.
Markup player(const Trace* attack, const Trace* honest_run);

}  // namespace sate::pages
