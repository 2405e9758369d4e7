// The rewrite rules of the signature on ground messages. The replay reads the rules as they are written, and
// uses neither the deconstructions nor the openings that the engines derive from them.
#pragma once

#include <functional>
#include <vector>

#include "sate/replay/protocol/algebra.hpp"

namespace sate {

// An instance of a rule. The intruder gets the result once it has the arguments.
struct DestructorCall {
  Symbol destructor{};
  std::vector<TermId> arguments;
  TermId result = no_term;
  // The rule's variables that are still in the arguments. Only the intruder's choice gives them a value, as
  // it does to y in reveal(seal(m), token(y)) -> m.
  std::vector<TermId> unknowns;
};

// The calls of public destructors that have the message somewhere in an argument, or in what an argument can
// be constructed from, around the result.
std::vector<DestructorCall> calls_on(Algebra& algebra, TermId message);
// The calls of this rule that have the message at any such place, whether or not the result is in it.
std::vector<DestructorCall> calls_with(Algebra& algebra, const Destructor& rule, TermId message);

// The first ways to give the unknowns values with which the arguments can be composed from `known`.
std::vector<DestructorCall> completions(Algebra& algebra, const DestructorCall& call, std::size_t most,
                                        const std::vector<TermId>& known,
                                        const std::function<bool(TermId)>& is_known);

}  // namespace sate
