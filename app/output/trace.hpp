// A trace in Alice-and-Bob notation: "1.  a -> i : {Na, a}ki".
#pragma once

#include "app/output/lines.hpp"
#include "sate/result.hpp"

namespace sate {

// A line for each message, and one for each step that has no message.
void add_moves(Lines& lines, const Trace& trace);

// What the goal step of an attack says is violated.
void add_violation(Lines& lines, const Trace& trace);

// Whether two traces take the same steps with the same messages, their goals aside.
bool same_moves(const Trace& left, const Trace& right);

}  // namespace sate
