// The goals of --weak NAME, each a guessing query (sate/guessing.hpp) named weak_secret_NAME.
//
//   NAME is                    the weak secrets are
//   a constant                 that constant
//   a function                 its applications, as pw(a,b), unless i is an agent in them
//   a parameter of a role      the values that sessions give it, unless the intruder starts with them
//   a value that a role makes  those that it makes in sessions without i
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "sate/budget.hpp"
#include "sate/protocol.hpp"

namespace sate::protocol {

// What only the reader of a language can tell.
struct WeakContext {
  std::vector<TermId> dishonest{intruder_name};
  std::vector<TermId> functions;                               // beside the constants of type hash_func
  std::vector<std::pair<std::string_view, TermId>> arguments;  // of composed roles, by parameter
};

// Adds a goal for each name in Options::weak, and the omissions of all guessing goals. The protocol must have
// its instances. Throws InputError for a name that stands for no secret.
void add_guessing(Protocol& protocol, const Options& options, const Budget& budget,
                  const WeakContext& context = {});

}  // namespace sate::protocol
