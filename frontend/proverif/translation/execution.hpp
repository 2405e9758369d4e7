// Executes the processes of a program symbolically. Each part that a `|` or a `!` starts becomes a role, and
// each way through it a path of steps.
//
//   a public channel    the intruder builds each input, and gets each output
//   a private channel   the sender adds offer(channel, message, T) for a fresh T, and waits for taken(T). A
//                       receiver needs the offer and that taken(T) is absent, and adds it. If the intruder
//                       may come to know the channel, that is a second case.
//   a table             each row is a fact. The `else` of a `get` needs the rows that would fit to be absent.
//   an event            is a fact if a goal watches it (watch.hpp)
#pragma once

#include <deque>

#include "frontend/proverif/translation/steps.hpp"
#include "frontend/proverif/translation/watch.hpp"

namespace sate::proverif {

// The first role is the main process, and a parent comes before its children. Throws Obstacle.
std::deque<RoleTree> execute(const Program& program, Theory& theory, Splitter& splitter, const Watch& watch);

}  // namespace sate::proverif
