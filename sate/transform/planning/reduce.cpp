#include "sate/transform/planning/reduce.hpp"

#include "sate/lists.hpp"
#include "sate/transform/planning/layers.hpp"
#include "sate/transform/planning/relevance.hpp"

namespace sate::planning {
namespace {

// Leaves out what needs an impossible literal, then conditions that always hold and effects on constants.
void drop_constants(ReducedTask& reduced) {
  const auto impossible = [&](const Literals& literals) {
    return std::ranges::any_of(literals, [&](Literal literal) { return !reduced.possible[index(literal)]; });
  };
  const auto constant = [&](Literal literal) { return !reduced.varies(fluent_of(literal)); };
  std::erase_if(reduced.operators, [&](const Operator& op) { return impossible(op.pre); });
  for (Operator& op : reduced.operators) {
    std::erase_if(op.pre, constant);
    std::erase_if(op.effects, [&](const Effect& effect) { return impossible(effect.condition); });
    for (Effect& effect : op.effects) {
      std::erase_if(effect.makes, constant);
      // Only the first effect may be left without a condition.
      if (!std::ranges::all_of(effect.condition, constant)) std::erase_if(effect.condition, constant);
    }
  }
}

void drop_unreachable(ReducedTask& reduced, const Budget& budget) {
  const Occurrences occurrences(reduced.operators, reduced.task.fluent_count);
  const Layers layers = reachability_layers(reduced.operators, occurrences, reduced.initial, {}, budget);
  for (std::size_t literal = 0; literal < layers.of_literal.size(); ++literal)
    if (layers.of_literal[literal] == never) reduced.possible[literal] = false;
  drop_constants(reduced);
}

// Leaves out operators whose preconditions exclude each other, and effects that are true beforehand.
void apply_invariants(ReducedTask& reduced, const Budget& budget) {
  const Invariants& invariants = reduced.invariants;
  Bits before;
  std::erase_if(reduced.operators, [&](const Operator& op) {
    budget.poll();
    invariants.companions(op.pre, before);
    return !invariants.among(op.pre, before);
  });
  for (Operator& op : reduced.operators) {
    if (!op.overridable.empty()) continue;
    invariants.companions(op.pre, before);
    for (Effect& effect : op.effects)
      std::erase_if(effect.makes, [&](Literal literal) { return !invariants.among(~literal, before); });
  }
  for (std::size_t literal = 0; literal < reduced.possible.size(); ++literal)
    if (!invariants.possible(literal_at(literal))) reduced.possible[literal] = false;
  drop_constants(reduced);
}

}  // namespace

std::vector<Literals> mutex_groups_of(const ReducedTask& reduced) {
  std::vector<Literals> groups;
  for (const std::vector<Fluent>& given : reduced.task.mutex_groups) {
    Literals group;
    for (const Fluent fluent : given)
      if (reduced.varies(fluent)) group.push_back(literal_of(fluent));
    make_set(group);
    if (group.size() > 1) groups.push_back(std::move(group));
  }
  return groups;
}

bool ReducedTask::may_hold(const Condition& condition) const {
  const auto part_may_hold = [&](const Condition& part) { return may_hold(part); };
  const auto is_possible = [&](Literal literal) { return possible[index(literal)]; };
  const Literals literals = mapped(condition.literals, [](FluentLiteral each) { return literal_of(each); });
  if (condition.kind == Condition::Kind::any)
    return std::ranges::any_of(literals, is_possible) || std::ranges::any_of(condition.parts, part_may_hold);
  Bits companions;
  invariants.companions(literals, companions);
  return invariants.among(literals, companions) && std::ranges::all_of(literals, is_possible) &&
         std::ranges::all_of(condition.parts, part_may_hold);
}

std::optional<unsigned> ReducedTask::longest_plan() const {
  constexpr double too_many = 1e6;
  std::vector<bool> counted(task.fluent_count);
  double states = 1;
  for (const Literals& group : groups) {
    double values = 1;
    for (const Literal literal : group) {
      if (!counted[index(fluent_of(literal))]) ++values;
      counted[index(fluent_of(literal))] = true;
    }
    states = std::min(too_many, states * values);
  }
  for (std::size_t fluent = 0; fluent < task.fluent_count; ++fluent)
    if (!counted[fluent] && varies(static_cast<Fluent>(fluent))) states = std::min(too_many, 2 * states);
  return states < too_many ? std::optional(static_cast<unsigned>(states) - 1) : std::nullopt;
}

ReducedTask reduce(const Task& task, const Options& options, const Budget& budget) {
  ReducedTask reduced{task, initial_literals(task), operators_of(task, budget),
                      std::vector(2 * task.fluent_count, true), Invariants(task.fluent_count)};
  if (options.uses(Reduction::layers)) drop_unreachable(reduced, budget);
  if (options.uses(Reduction::mutexes)) {
    const std::size_t before = reduced.operators.size();
    reduced.invariants = Invariants(task, reduced.operators, budget);
    apply_invariants(reduced, budget);
    if (options.uses(Reduction::layers) && reduced.operators.size() < before)
      drop_unreachable(reduced, budget);
    reduced.groups = mutex_groups_of(reduced);
  }
  if (options.uses(Reduction::relevance))
    keep_where(reduced.operators, relevance_to_goals(task, reduced.operators, budget).operators);
  return reduced;
}

}  // namespace sate::planning
