// A formula without a horizon that every run satisfies. It says only which actions a run uses, so it is as
// small as one step, and if it has no model then the goal is out of reach at every horizon.
//
//   used(a) -> ever(p)                              for each precondition p of a
//   ever(f) -> some adder of f is used              unless f holds initially
//   at most one of: used(c) for the consumers c of f, and final(f)      unless f is added twice
//
// A model may still support a fluent in a circle, or need a fluent absent that must have come before. Such
// a model is excluded by a clause that every run satisfies, and the solver is asked again. What remains is an
// outline: a few actions that probably make an attack, if a step encoding can put them in order.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "encodings/relaxed/relaxed_task.hpp"
#include "engine/solver/solver.hpp"
#include "sate/hash.hpp"

namespace sate::relaxed {

struct Outline {
  std::vector<ActionId> actions;    // ascending
  std::vector<FluentLiteral> goal;  // a conjunction that implies the goal
};

class Outliner {
 public:
  Outliner(const RelaxedTask& relaxed, const Options& options, const Budget& budget);

  void aim_at(std::size_t goal);
  // Each call gives another outline for the goal aimed at, or nothing.
  std::optional<Outline> next();
  // Whether the first call of next() has shown that there is no outline at all.
  bool refuted() const { return refuted_; }
  std::uint64_t rounds() const { return rounds_; }

 private:
  struct Found {
    Outline outline;
    std::vector<Lit> stages_left;
    std::vector<Lit> stages_not_left;
  };

  // Solves until a model stands or none is left.
  Answer solve(const std::vector<Lit>& assumptions, std::int64_t conflicts, Found& found);
  void economise(Found& found);

  Lit used(ActionId action) const { return {static_cast<int>(index(action)) + 1}; }
  Lit ever(Fluent fluent) const { return {static_cast<int>(task_.actions.size() + index(fluent)) + 1}; }
  Lit fresh() { return {++variables_}; }
  void add_with_any_of(std::vector<Lit> clause, std::span<const ActionId> actions);
  Lit deleted(Fluent fluent);
  Lit final(FluentLiteral literal);
  Lit encoded(const Condition& condition);
  Lit added_twice(Fluent fluent);
  Lit at_most_one(const std::vector<Lit>& uses, std::vector<Lit> unless);
  void count_uses(Fluent fluent);
  void limit_moves(const RelaxedTask::Stages& token);

  // Reading a model. The functions that return a bool tell whether they have excluded it.
  bool select(const Condition& condition, std::vector<FluentLiteral>& literals);
  std::vector<Fluent> gather(Outline& outline, const std::vector<ActionId>& achievers) const;
  std::vector<Fluent> unfounded_behind(Fluent fluent, const std::vector<ActionId>& achievers,
                                       const std::vector<bool>& allowed) const;
  std::vector<ActionId> entries(const std::vector<Fluent>& fluents, const std::vector<bool>& allowed) const;
  bool exclude_circles(const std::vector<Fluent>& unfounded, const std::vector<ActionId>& achievers);
  bool exclude_overuse(const Outline& outline);
  bool exclude_lateness(ActionId action, Fluent absent);
  bool exclude(Outline& outline);

  const RelaxedTask& relaxed_;
  const Task& task_;
  const Budget& budget_;
  std::unique_ptr<Solver> solver_;
  int variables_;
  IdMap<Fluent, Lit> deleted_;
  IdMap<std::uint64_t, Lit> final_;  // by fluent and sign
  IdSet<Fluent> counted_;
  std::vector<Lit> stages_left_;  // for each stage of each token, follows if a used action leaves it
  std::vector<Lit> aims_;         // by goal
  std::vector<bool> used_;        // in the last model
  std::size_t goal_ = 0;
  bool has_given_one_ = false;
  bool refuted_ = false;
  std::uint64_t rounds_ = 0;
};

}  // namespace sate::relaxed
