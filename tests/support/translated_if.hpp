// AVISPA IF with the habits of hlpsl2if, which the IF that sate writes does not have. Any random HLPSL model
// can so be put to the IF reader, and through it to the engines, in the shape in which users bring their
// files.
//
//   HLPSL                          IF
//   State = 0 /\ M = exp(X',k)     state_r(A,0,exp(X,k),...): the equation is a pattern in the state fact
//   secret(N,sec,{A,B})            a slot Set_1, which the rule that fills it calls Dummy_Set_1
//   L' := cons(N,L)                contains(N,Dummy_L), and every set of the initial state is called set_1,
//   ...
#pragma once

#include <string>

namespace sate {

// Keeps the model's first line, which names its options. Every goal has the verdict that it has in HLPSL,
// unless the model sends a set literal or has a variable with one of hlpsl2if's own names.
std::string translated_if(const std::string& hlpsl);

}  // namespace sate
