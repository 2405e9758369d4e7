#include "encodings/relaxed/abstraction.hpp"

#include <utility>

#include "encodings/at_most_one.hpp"

namespace sate::relaxed {

Abstraction::Abstraction(const RelaxedTask& relaxed, ClauseSink& sink, const Budget& budget)
    : relaxed_(relaxed),
      task_(relaxed.task()),
      sink_(sink),
      budget_(budget),
      variables_(static_cast<int>(task_.actions.size() + task_.fluent_count)) {
  for (const TaskGoal& goal : task_.goals) goals_.push_back(encoded(goal.condition));
  for (std::size_t number = 0; number < task_.actions.size(); ++number) {
    budget.poll();
    const auto action = static_cast<ActionId>(number);
    for (const auto [fluent, positive] : task_.actions[number].pre) {
      if (positive && !relaxed.is_initial(fluent)) sink_.add({~used(action), ever(fluent)});
      if (!positive && relaxed.is_initial(fluent)) sink_.add({~used(action), deleted(fluent)});
    }
  }
  for (std::size_t number = 0; number < task_.fluent_count; ++number) {
    budget.poll();
    const auto fluent = static_cast<Fluent>(number);
    if (!relaxed.is_initial(fluent)) add({~ever(fluent)}, relaxed.adders(fluent));
  }
  for (const RelaxedTask::Levels& token : relaxed.tokens()) limit_moves(token);
}

void Abstraction::add(std::vector<Lit> clause, std::span<const ActionId> actions) {
  for (const ActionId action : actions) clause.push_back(used(action));
  sink_.add_clause(clause);
}

Lit Abstraction::deleted(Fluent fluent) {
  if (!deleted_.contains(fluent)) {
    deleted_[fluent] = fresh();
    add({~deleted_[fluent]}, relaxed_.deleters(fluent));
  }
  return deleted_[fluent];
}

// A literal that implies that `fluent` can be added twice: two of its adders are used, where the initial
// state counts as one, or an adder is used that may fire again.
Lit Abstraction::added_twice(Fluent fluent) {
  const Lit twice = fresh();
  std::vector<Lit> reasons{~twice};
  Lit earlier = fresh();
  sink_.add({relaxed_.is_initial(fluent) ? earlier : ~earlier});
  for (const ActionId adder : relaxed_.adders(fluent)) {
    if (!relaxed_.fires_once(adder)) {
      reasons.push_back(used(adder));
      continue;
    }
    const Lit second = reasons.emplace_back(fresh());
    const Lit so_far = fresh();
    sink_.add({~second, used(adder)});
    sink_.add({~second, earlier});
    sink_.add({~so_far, earlier, used(adder)});
    earlier = so_far;
  }
  sink_.add_clause(reasons);
  return twice;
}

// At most one of `uses` is true, or else one of `unless` is. Returns a literal that each of the uses implies.
Lit Abstraction::at_most_one(const std::vector<Lit>& uses, std::vector<Lit> unless) {
  constexpr std::size_t group_size = 4;
  const auto exclude = [&](Lit earlier, Lit later) {
    budget_.poll();
    unless.insert(unless.end(), {~later, ~earlier});
    sink_.add_clause(unless);
    unless.resize(unless.size() - 2);
  };
  const auto summarise = [&](std::span<const Lit> group) {
    const Lit any = fresh();
    for (const Lit use : group) sink_.add({~use, any});
    return any;
  };
  return summarise(AtMostOne{exclude, summarise}.sequential(uses, group_size));
}

bool Abstraction::limit_uses(Fluent fluent) {
  if (!limited_.insert(fluent).second) return false;
  std::vector<Lit> uses;
  if (const auto kept = final_.find(key_of(fluent, true)); kept != final_.end()) uses.push_back(kept->second);
  for (const ActionId consumer : relaxed_.consumers(fluent)) uses.push_back(used(consumer));
  at_most_one(uses, {added_twice(fluent)});
  return true;
}

// A token leaves each level at most once, and if it ends in a level it leaves neither that nor a later one.
void Abstraction::limit_moves(const RelaxedTask::Levels& token) {
  Lit goes_on = fresh();
  for (std::size_t number = token.size(); number > 0; --number) {
    const std::vector<Fluent>& level = token[number - 1];
    std::vector<Lit> moves;
    for (const Fluent state : level)
      for (const ActionId move : relaxed_.consumers(state)) moves.push_back(used(move));
    const Lit later = std::exchange(goes_on, fresh());
    sink_.add({~later, goes_on});
    sink_.add({~departures_.emplace_back(at_most_one(moves, {})), goes_on});
    for (const Fluent state : level)
      if (const auto kept = final_.find(key_of(state, true)); kept != final_.end())
        sink_.add({~kept->second, ~goes_on});
    limited_.insert(level.begin(), level.end());
  }
}

Lit Abstraction::final(FluentLiteral literal) {
  const auto [fluent, positive] = literal;
  if (const auto known = final_.find(key_of(fluent, positive)); known != final_.end()) return known->second;
  const Lit holds = fresh();
  if (positive) {
    sink_.add({~holds, ever(fluent)});
  } else {
    if (relaxed_.is_initial(fluent)) sink_.add({~holds, deleted(fluent)});
    for (const ActionId adder : relaxed_.adders(fluent)) sink_.add({~holds, ~used(adder), deleted(fluent)});
  }
  return final_[key_of(fluent, positive)] = holds;
}

Lit Abstraction::encoded(const Condition& condition) {
  budget_.poll();
  const Lit holds = fresh();
  std::vector<Lit> parts;
  parts.reserve(condition.literals.size() + condition.parts.size() + 1);
  for (const FluentLiteral literal : condition.literals) parts.push_back(final(literal));
  for (const Condition& part : condition.parts) parts.push_back(encoded(part));
  if (condition.kind == Condition::Kind::all) {
    for (const Lit part : parts) sink_.add({~holds, part});
  } else {
    parts.push_back(~holds);
    sink_.add_clause(parts);
  }
  return holds;
}

}  // namespace sate::relaxed
