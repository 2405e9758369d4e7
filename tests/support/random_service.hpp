// Random services: small models whose goals hinge on what further sessions and loop turns add, and so the
// models on which a proof for any number of sessions can go wrong.
//
// One or two *oracles* each obtain a value, test it, compute with it and hand out the result. A *gate* has a
// goal for each thing that the intruder might get from them: several different results, the result for an
// input that the oracle refuses, a result of another session, or the same result twice.
//
// Each model leaves most ingredients out and uses the others often, so that they meet. This is swarm testing
// (Groce, Zhang, Eide, Chen and Regehr, 2012).
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sate {

namespace ingredient {
// The set that each session has anew is also a value: a message, an operand, or an element of another set.
inline constexpr std::string_view escaping_set = "escaping-set";
// That set is held in a variable with a name that hlpsl2if or a reader might give to something of its own.
inline constexpr std::string_view reserved_name = "reserved-name";
// A session's `init` changes the sets of the environment, over which a session may also iterate.
inline constexpr std::string_view shared_init = "shared-init";
// An oracle loops, and solves an equation for the value that it kept from the last turn.
inline constexpr std::string_view solving_loop = "solving-loop";
// The oracles compute powers and refuse some input, and the intruder has an exponent with its inverse.
inline constexpr std::string_view blinding = "blinding";
}  // namespace ingredient

// HLPSL, whose first line names the options and then the ingredients: "% check --loops 1 with shared-init".
// The same seed gives the same text.
std::string random_service(unsigned seed);

// The first `count` seeds whose models have the ingredient.
std::vector<unsigned> seeds_with(std::string_view ingredient, std::size_t count);

}  // namespace sate
