// The relaxed abstraction of a ground task: a formula without a horizon that every run satisfies. It says
// which actions a run uses, but not when. So it is as small as one step of a step encoding, and if it has no
// model then the goal is out of reach at every horizon.
//
//   used(a) -> ever(p)                 for each precondition p of a that does not hold initially
//   used(a) -> deleted(f)              if a needs f absent and f holds initially
//   ever(f) -> some adder of f is used, and deleted(f) -> some deleter of f is used
//   final(f) -> ever(f)                where the goal is a formula over final(f) and final(~f)
//   at most one of final(f) and used(c), for the consumers c of f, unless f is added twice
//
// These are operator-counting constraints (Pommerening, Roeger, Helmert and Bonet, "LP-based heuristics for
// cost-optimal planning", 2014) whose counts are only "never" and "at least once". A model need not be a run:
// refinement.hpp adds further constraints on demand, and engine/steps/candidates.hpp does the solving.
#pragma once

#include <span>
#include <vector>

#include "encodings/relaxed/relaxed_task.hpp"
#include "sate/cnf.hpp"
#include "sate/hash.hpp"

namespace sate::relaxed {

class Abstraction {
 public:
  // Writes the formula to `sink`, which also takes all later clauses.
  Abstraction(const RelaxedTask& relaxed, ClauseSink& sink, const Budget& budget);

  const RelaxedTask& relaxed() const { return relaxed_; }
  // Implies that the goal of this number holds in the end.
  Lit goal(std::size_t number) const { return goals_[number]; }
  // One literal for each level of each token. It is true if a used action takes the token from that level.
  std::span<const Lit> departures() const { return departures_; }

  static Lit used(ActionId action) { return {static_cast<int>(index(action)) + 1}; }
  Lit ever(Fluent fluent) const { return {static_cast<int>(task_.actions.size() + index(fluent)) + 1}; }
  // These two write the variable's clauses when it is first asked for.
  Lit deleted(Fluent fluent);
  Lit final(FluentLiteral literal);
  Lit fresh() { return {++variables_}; }

  // Writes: one of `clause` is true, or one of `actions` is used.
  void add(std::vector<Lit> clause, std::span<const ActionId> actions = {});
  // Writes the at-most-one constraint of `fluent`. Returns false if the formula has it already.
  bool limit_uses(Fluent fluent);

 private:
  Lit encoded(const Condition& condition);
  Lit added_twice(Fluent fluent);
  Lit at_most_one(const std::vector<Lit>& uses, std::vector<Lit> unless);
  void limit_moves(const RelaxedTask::Levels& token);

  const RelaxedTask& relaxed_;
  const Task& task_;
  ClauseSink& sink_;
  const Budget& budget_;
  int variables_;
  IdMap<Fluent, Lit> deleted_;
  IdMap<std::uint64_t, Lit> final_;  // by fluent and sign
  IdSet<Fluent> limited_;
  std::vector<Lit> departures_;
  std::vector<Lit> goals_;
};

}  // namespace sate::relaxed
