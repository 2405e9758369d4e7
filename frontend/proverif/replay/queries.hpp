// Decides a correspondence on one finished run, as the file states it.
//
// Each way to satisfy the premise needs a way to satisfy the conclusion with facts that are no later than the
// last fact of the premise. In a nested conclusion they are no later than its own event. An execution of an
// `inj-event` of the conclusion serves only one execution of the premise's events.
#pragma once

#include <vector>

#include "frontend/proverif/replay/knowledge.hpp"

namespace sate::proverif::concrete {

// A variable that occurs only under `attacker` ranges over the values that exist by now. Throws a Rejection
// if it cannot tell.
bool holds_in_run(const Program& program, const Assertion& assertion, const std::vector<Act>& acts,
                  Values& values, Knowledge& knowledge);

}  // namespace sate::proverif::concrete
