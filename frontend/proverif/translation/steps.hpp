// The transitions of a process, before they are given states (roles.hpp).
//
// A step is as much of a process as can happen at once without hiding a run. It first receives and tests, and
// then sends, inserts and raises events. A new step begins
//
//   before it next receives or tests, since the process may stop there, and what it has sent stays sent;
//   before an event that a conclusion asks for, or an insertion that a `get ... else` may miss, since the
//   intruder may act before these;
//   before an event or an insertion that a restriction or an axiom speaks of (watch.hpp);
//   before it waits for something, if it has taken a message from a private channel and so released the
//   sender; after a `get` has missed, since another process may insert the row before this one goes on.
//
// An event that only conclusions ask for is put off as far as it can be: to the step of the next effect. Any
// run that raises it sooner breaks no goal that the later one does not.
//
// Otherwise an effect can only help the intruder, who loses nothing if it comes early; and an input can
// always be put off until the step that needs it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "frontend/proverif/script.hpp"
#include "frontend/proverif/translation/assumptions.hpp"

namespace sate::proverif {

struct StepDraft {
  // A part of the process that this step starts.
  struct Spawn {
    std::size_t role = 0;
    TermId ticket = no_term;
    // The step's own terms for the variables that the role has in the place of values which differ from path
    // to path.
    std::vector<Comparison> values;
  };

  std::optional<std::size_t> before;  // a step of the same role, which is a tree
  Transition transition;              // without its states, and without the facts of `spawns`
  std::vector<Deed> deeds;
  std::vector<Spawn> spawns;
  bool has_effect = false;     // another process or a goal can tell that it has happened
  bool has_event = false;      // that a goal speaks of
  bool only_releases = false;  // it takes a message from a private channel, and then stops
};

struct RoleTree {
  std::string name;
  const Tree* start = nullptr;
  std::optional<std::size_t> parent;
  Multiplicity multiplicity = Multiplicity::once;
  TermId ticket = no_term;       // of its spawn; every variable of its own is younger
  std::vector<StepDraft> steps;  // each after the one before it
};

}  // namespace sate::proverif
