// Tests that need no oracle (metamorphic testing; Chen, Cheung and Yiu, 1998). The engine checks a model and
// changed copies of it, and its answers must be related:
//
//   - a transition leaks a new secret exactly if it is not dead;
//   - more knowledge, another instance or --untyped removes no attack, and kills no transition;
//   - renaming and reordering change no verdict and no dead transition;
//   - neither a reduction nor the solver changes those, or whether the answer is exhaustive.
//
// A run that hits a limit is compared with nothing, and neither is a goal that it leaves open.
#pragma once

#include "tests/support/trial.hpp"

namespace sate::metamorphic {

// Tests all the relations. The seed picks what is added, and the new names and orders. Returns the answer for
// the model itself.
std::optional<Result> check_relations(const Protocol& protocol, Options options, unsigned seed, Trial& trial);

// Tests the last relation against `result`, for at most `count` variants from one that the model picks.
void compare_variants(const Protocol& protocol, const Options& options, const Result& result,
                      std::size_t count, Trial& trial);

}  // namespace sate::metamorphic
