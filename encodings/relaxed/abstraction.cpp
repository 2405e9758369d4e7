// The clauses that the outline formula starts with.
#include "encodings/relaxed/abstraction.hpp"

#include <algorithm>
#include <utility>

namespace sate::relaxed {
namespace {

// Past these the search is left to the step encodings.
constexpr unsigned most_outline_rounds = 3000;
constexpr std::int64_t most_outline_conflicts = 200'000;
constexpr std::int64_t most_economising_conflicts = 2000;

std::unique_ptr<Solver> linked_solver(const Options& options, const Budget& budget) {
  return make_solver({.solver = options.solver}, Workload::causal, budget);
}

}  // namespace

Outliner::Outliner(const RelaxedTask& relaxed, const Options& options, const Budget& budget)
    : relaxed_(relaxed),
      task_(relaxed.task()),
      budget_(budget),
      solver_(linked_solver(options, budget)),
      variables_(static_cast<int>(task_.actions.size() + task_.fluent_count)) {
  for (const TaskGoal& goal : task_.goals) aims_.push_back(encoded(goal.condition));
  for (std::size_t number = 0; number < task_.actions.size(); ++number) {
    budget.poll();
    const auto action = static_cast<ActionId>(number);
    for (const auto [fluent, positive] : task_.actions[number].pre) {
      if (positive && !relaxed.is_initial(fluent)) solver_->add({~used(action), ever(fluent)});
      if (!positive && relaxed.is_initial(fluent)) solver_->add({~used(action), deleted(fluent)});
    }
  }
  for (std::size_t number = 0; number < task_.fluent_count; ++number) {
    budget.poll();
    const auto fluent = static_cast<Fluent>(number);
    if (!relaxed.is_initial(fluent)) add_with_any_of({~ever(fluent)}, relaxed.adders(fluent));
  }
  for (const RelaxedTask::Stages& token : relaxed.tokens()) limit_moves(token);
}

void Outliner::add_with_any_of(std::vector<Lit> clause, std::span<const ActionId> actions) {
  for (const ActionId action : actions) clause.push_back(used(action));
  solver_->add_clause(clause);
}

Lit Outliner::deleted(Fluent fluent) {
  if (!deleted_.contains(fluent)) {
    deleted_[fluent] = fresh();
    add_with_any_of({~deleted_[fluent]}, relaxed_.deleters(fluent));
  }
  return deleted_[fluent];
}

// Implies that two adders are used, the initial state being one, or one that may fire again.
Lit Outliner::added_twice(Fluent fluent) {
  const Lit twice = fresh();
  std::vector<Lit> reasons{~twice};
  Lit earlier = fresh();
  solver_->add({relaxed_.is_initial(fluent) ? earlier : ~earlier});
  for (const ActionId adder : relaxed_.adders(fluent)) {
    if (!relaxed_.fires_once(adder)) {
      reasons.push_back(used(adder));
      continue;
    }
    const Lit second = reasons.emplace_back(fresh());
    const Lit so_far = fresh();
    solver_->add({~second, used(adder)});
    solver_->add({~second, earlier});
    solver_->add({~so_far, earlier, used(adder)});
    earlier = so_far;
  }
  solver_->add_clause(reasons);
  return twice;
}

// A sequential counter with one variable for every few uses. Returns what any of the uses implies.
Lit Outliner::at_most_one(const std::vector<Lit>& uses, std::vector<Lit> unless) {
  constexpr std::size_t stride = 4;
  std::vector<Lit> earlier;
  const auto summary = [&] {
    const Lit any = fresh();
    for (const Lit use : earlier) solver_->add({~use, any});
    return any;
  };
  for (const Lit use : uses) {
    budget_.poll();
    if (earlier.size() == stride) earlier = {summary()};
    for (const Lit other : earlier) {
      unless.insert(unless.end(), {~use, ~other});
      solver_->add_clause(unless);
      unless.resize(unless.size() - 2);
    }
    earlier.push_back(use);
  }
  return summary();
}

void Outliner::count_uses(Fluent fluent) {
  std::vector<Lit> uses;
  if (const auto kept = final_.find(key_of(fluent, true)); kept != final_.end()) uses.push_back(kept->second);
  for (const ActionId consumer : relaxed_.consumers(fluent)) uses.push_back(used(consumer));
  at_most_one(uses, {added_twice(fluent)});
  counted_.insert(fluent);
}

// A token leaves each stage at most once, and if it ends in a stage it leaves neither that nor a later one.
void Outliner::limit_moves(const RelaxedTask::Stages& token) {
  Lit goes_on = fresh();
  for (std::size_t number = token.size(); number > 0; --number) {
    const std::vector<Fluent>& stage = token[number - 1];
    std::vector<Lit> moves;
    for (const Fluent state : stage)
      for (const ActionId move : relaxed_.consumers(state)) moves.push_back(used(move));
    const Lit later = std::exchange(goes_on, fresh());
    solver_->add({~later, goes_on});
    solver_->add({~stages_left_.emplace_back(at_most_one(moves, {})), goes_on});
    for (const Fluent state : stage)
      if (const auto kept = final_.find(key_of(state, true)); kept != final_.end())
        solver_->add({~kept->second, ~goes_on});
    counted_.insert(stage.begin(), stage.end());
  }
}

Lit Outliner::final(FluentLiteral literal) {
  const auto [fluent, positive] = literal;
  if (const auto known = final_.find(key_of(fluent, positive)); known != final_.end()) return known->second;
  const Lit holds = fresh();
  if (positive) {
    solver_->add({~holds, ever(fluent)});
  } else {
    if (relaxed_.is_initial(fluent)) solver_->add({~holds, deleted(fluent)});
    for (const ActionId adder : relaxed_.adders(fluent))
      solver_->add({~holds, ~used(adder), deleted(fluent)});
  }
  return final_[key_of(fluent, positive)] = holds;
}

Lit Outliner::encoded(const Condition& condition) {
  budget_.poll();
  const Lit holds = fresh();
  std::vector<Lit> parts;
  parts.reserve(condition.literals.size() + condition.parts.size() + 1);
  for (const FluentLiteral literal : condition.literals) parts.push_back(final(literal));
  for (const Condition& part : condition.parts) parts.push_back(encoded(part));
  if (condition.kind == Condition::Kind::all) {
    for (const Lit part : parts) solver_->add({~holds, part});
  } else {
    parts.push_back(~holds);
    solver_->add_clause(parts);
  }
  return holds;
}

void Outliner::aim_at(std::size_t goal) {
  goal_ = goal;
  has_given_one_ = refuted_ = false;
}

Answer Outliner::solve(const std::vector<Lit>& assumptions, std::int64_t conflicts, Found& found) {
  for (unsigned round = 0; round < most_outline_rounds; ++round) {
    ++rounds_;
    const Answer answer = solver_->solve(assumptions, conflicts);
    if (answer != Answer::satisfiable) return answer;
    used_.resize(task_.actions.size());
    for (std::size_t action = 0; action < used_.size(); ++action)
      used_[action] = solver_->value(used(static_cast<ActionId>(action)));
    Found model;
    for (const Lit stage : stages_left_)
      (solver_->value(stage) ? model.stages_left : model.stages_not_left).push_back(stage);
    select(task_.goals[goal_].condition, model.outline.goal);
    if (exclude(model.outline)) continue;
    found = std::move(model);
    return answer;
  }
  return Answer::unknown;
}

// Asks for outlines that leave ever fewer stages, so that an attack has no needless run and no needless
// relay.
void Outliner::economise(Found& found) {
  for (Answer answer = Answer::satisfiable; answer == Answer::satisfiable;) {
    const Lit fewer = fresh();
    std::vector<Lit> one_less{~fewer};
    for (const Lit stage : found.stages_left) one_less.push_back(~stage);
    solver_->add_clause(one_less);
    std::vector<Lit> assumptions{aims_[goal_], fewer};
    for (const Lit stage : found.stages_not_left) assumptions.push_back(~stage);
    answer = solve(assumptions, most_economising_conflicts, found);
  }
}

std::optional<Outline> Outliner::next() {
  Found found;
  const Answer answer = solve({aims_[goal_]}, most_outline_conflicts, found);
  refuted_ = answer == Answer::unsatisfiable && !has_given_one_;
  if (answer != Answer::satisfiable) return std::nullopt;
  economise(found);
  std::vector<Lit> another{~aims_[goal_]};
  for (const ActionId action : found.outline.actions) another.push_back(~used(action));
  solver_->add_clause(another);
  has_given_one_ = true;
  return std::move(found.outline);
}

}  // namespace sate::relaxed
