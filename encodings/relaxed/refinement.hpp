// Checks a model of the relaxed abstraction, and cuts it off with a clause that every run satisfies if no run
// can use just its actions. There are three kinds of cut.
//
// Loop. The used actions may support a set U of fluents only in a circle, which makes U an unfounded set. Its
// external supports are the actions that add a fluent of U and can be reached without any. That gives the
// loop formula (Lin and Zhao, "ASSAT: computing answer sets of a logic program by SAT solvers", 2004):
//
//   ever(u) -> some external support of U is used,   for each u in U.
//
// Count. The model may consume a fluent twice. Only then is the fluent's at-most-one constraint written.
//
// Landmark. An action a that needs f absent, where no deleter of f is used, comes before every adder of f.
// If the other used actions do not reach some precondition of a, that lies in an unfounded set U, and
//
//   used(a) -> deleted(f), or an external support of U that can be reached without an adder of f is used.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "encodings/relaxed/abstraction.hpp"

namespace sate::relaxed {

// A few actions that probably make a plan, if a step encoding can put them in order.
struct Candidate {
  std::vector<ActionId> actions;    // ascending
  std::vector<FluentLiteral> goal;  // a conjunction that implies the goal
};

// The value of each literal. It is read in full before any clause is added.
using Valuation = std::function<bool(Lit)>;

// The part of `model` that `goal` depends on, or nothing if the model has been cut off.
std::optional<Candidate> accept_or_refine(Abstraction& abstraction, const Condition& goal,
                                          const Valuation& model);

}  // namespace sate::relaxed
