// What a partial run says about the intruder's knowledge. The rules for composing, for extracting and for xor
// all work on this.
//
// Each term that the intruder needs has one moment, at which it is first known. All that the term is derived
// from comes strictly before that moment. So if k can only be had from {k}k, the moment of k would have to
// precede itself, and the branch ends.
#pragma once

#include <functional>

#include "engine/backward/repairs.hpp"

namespace sate::backward {

// A new moment gets a Derivation flaw, unless the caller says how the term `is_derived`.
Point moment_of(PartialRun& run, TermId term, bool is_derived);
// Finds the moments whose terms have become equal.
void merge_twins(PartialRun& run);
bool is_never_known(PartialRun& run, TermId term);
// A Need of the variable, whose point passes the test, if the run has one.
const Need* need_of(
    PartialRun& run, TermId variable,
    const std::function<bool(Point)>& is_in_time = [](Point) { return true; });
bool knew_before(PartialRun& run, TermId variable, Point point);
// The sum without the factors that the intruder has at `point` anyway, and so can add or cancel at will.
TermId without_known(PartialRun& run, TermId sum, Point point);

}  // namespace sate::backward
