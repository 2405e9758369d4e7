// How the Protocol that is made of a Program refers back to it: which statements each transition executes,
// and which symbol of the file each symbol of the model is. The replay on the source follows a run by this.
#pragma once

#include <cstdint>
#include <vector>

#include "frontend/proverif/program.hpp"
#include "sate/protocol.hpp"

namespace sate::proverif {

// One statement that has an effect or makes a choice. Tests and `let`s have no deed. The terms are over the
// variables of the transition, so a Firing gives them their values.
struct Deed {
  enum class Kind : std::uint8_t {
    // The process forks. `statement` is a part of it that lies below nothing but `|`, `!`, `call` and the
    // `phase`s that such a part starts with. There is one deed for each part that has a role.
    spawn,
    start,  // of a role: its first deed. It has the statement and the `ticket` of the spawn that it comes
            // from.
    fresh,
    reveal,  // of the name that a `new` has just made
    input,   // from the intruder, who knows `channel` and `value`
    output,  // to the intruder, who knows `channel`
    // The three parts of a rendezvous, which have the same `ticket`.
    offer,    // a sender comes to its `out`, and waits
    take,     // a receiver gets the `value`, whether or not that fits its pattern
    release,  // the sender goes on
    get,      // `value` is the row
    miss,     // a `get` finds no row
    insert,
    event,
  };

  Kind kind = Kind::fresh;
  const Tree* statement = nullptr;
  TermId value = no_term;  // an event or a row is its symbol on its arguments
  TermId channel = no_term;
  TermId ticket = no_term;  // no_term for a spawn of the opening, and its starts
};

struct Script {
  // What the main process does before it first depends on the intruder. Its terms are ground. The model has
  // no role for it: what it sends is known from the start, and what it inserts is there.
  std::vector<Deed> opening;
  // By role and by transition. The roles of the intruder's rules (rule_role.hpp) come after these.
  std::vector<std::vector<std::vector<Deed>>> deeds;

  // By SymbolId: the constant, or else a term with the symbol at its root. no_term for a destructor.
  std::vector<TermId> symbols;
  // Each commutative constructor on variables, on the left, and a term of the file's symbols that it stands
  // for.
  std::vector<Comparison> spellings;
  std::vector<std::size_t> assertions;  // by goal: its position in the Program
  std::vector<std::string> left_out;    // by goal: as in Stated
};

}  // namespace sate::proverif
