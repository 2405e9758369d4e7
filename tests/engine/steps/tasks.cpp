#include "tests/engine/steps/tasks.hpp"

#include <algorithm>
#include <set>

#include "host/system.hpp"
#include "sate/format.hpp"

namespace sate::testing {
namespace {

using Bitmask = std::uint64_t;

Bitmask bit(Fluent fluent) { return Bitmask{1} << index(fluent); }

Bitmask mask_of(const std::vector<Fluent>& fluents) {
  Bitmask mask = 0;
  for (const Fluent fluent : fluents) mask |= bit(fluent);
  return mask;
}

std::size_t true_count(const std::vector<FluentLiteral>& literals, Bitmask state) {
  std::size_t count = 0;
  for (const FluentLiteral literal : literals)
    count += ((state & bit(literal.fluent)) != 0) == literal.positive;
  return count;
}

bool is_true(const Condition& condition, Bitmask state) {
  std::size_t count = true_count(condition.literals, state);
  for (const Condition& part : condition.parts) count += is_true(part, state);
  return condition.kind == Condition::Kind::any ? count > 0
                                                : count == condition.literals.size() + condition.parts.size();
}

std::optional<Bitmask> successor(const Action& action, Bitmask state) {
  if (true_count(action.pre, state) != action.pre.size()) return std::nullopt;
  Bitmask add = mask_of(action.add);
  Bitmask del = mask_of(action.del);
  for (const ConditionalEffect& effect : action.conditional)
    if (true_count(effect.condition, state) == effect.condition.size()) {
      add |= mask_of(effect.add);
      del |= mask_of(effect.del);
    }
  return (state & ~del) | add;
}

std::optional<Bitmask> after(const Task& task, const std::vector<ActionId>& actions, Bitmask start) {
  std::optional<Bitmask> state = start;
  for (const ActionId action : actions)
    if (state) state = successor(task.actions[index(action)], *state);
  return state;
}

// A set of actions is a step if, whichever of them comes last, the others are a step and the result is the
// same.
void forall_successors(const Task& task, Bitmask state, std::vector<Bitmask>& found) {
  std::vector<const Action*> usable;
  for (const Action& action : task.actions)
    if (successor(action, state)) usable.push_back(&action);
  std::vector<std::optional<Bitmask>> results(std::size_t{1} << usable.size());
  results[0] = state;
  for (std::size_t step = 1; step < results.size(); ++step) {
    for (std::size_t last = 0; last < usable.size(); ++last) {
      if ((step >> last & 1U) == 0) continue;
      const std::optional<Bitmask> others = results[step ^ std::size_t{1} << last];
      const std::optional<Bitmask> result = others ? successor(*usable[last], *others) : std::nullopt;
      results[step] = results[step] && results[step] != result ? std::nullopt : result;
      if (!results[step]) break;
    }
    if (results[step]) found.push_back(*results[step]);
  }
}

std::optional<unsigned> breadth_first(std::vector<Bitmask> layer, const std::function<bool(Bitmask)>& is_goal,
                                      const std::function<void(Bitmask, std::vector<Bitmask>&)>& expand) {
  std::set<Bitmask> seen;
  for (unsigned depth = 0; !layer.empty(); ++depth) {
    std::vector<Bitmask> next;
    for (const Bitmask state : layer) {
      if (is_goal(state)) return depth;
      if (seen.insert(state).second) expand(state, next);
    }
    layer = std::move(next);
  }
  return std::nullopt;
}

bool satisfied_by(const Cnf& cnf, Bitmask values) {
  const auto holds = [&](Lit lit) {
    return ((values >> (variable_of(lit) - 1) & 1U) != 0) == (lit.code > 0);
  };
  for (std::size_t clause = 0; clause < cnf.size(); ++clause)
    if (std::none_of(cnf[clause].begin(), cnf[clause].end(), holds)) return false;
  return true;
}

std::vector<Fluent> fluents_numbered(const std::vector<int>& numbers) {
  std::vector<Fluent> fluents;
  fluents.reserve(numbers.size());
  for (const int number : numbers) fluents.push_back(static_cast<Fluent>(number));
  return fluents;
}

}  // namespace

Task named_task(std::size_t fluents) {
  return {.fluent_count = fluents,
          .fluent_name = [](Fluent fluent) { return formatted("f{}", index(fluent)); },
          .action_name = [](ActionId action) { return formatted("act({})", index(action)); }};
}

Action strips_action(const std::vector<int>& pre, const std::vector<int>& add, const std::vector<int>& del) {
  return {goal_of(pre).condition.literals, fluents_numbered(add), fluents_numbered(del)};
}

TaskGoal goal_of(const std::vector<int>& fluents, std::string name) {
  TaskGoal goal{std::move(name), {}};
  for (const Fluent fluent : fluents_numbered(fluents)) goal.condition.literals.push_back({fluent});
  return goal;
}

// The actions are listed against the order in which they must execute.
Task russian_dolls(int dolls) {
  Task task = named_task(3 * dolls);
  const auto out = [](int doll) { return 3 * doll; };
  const auto empty = [](int doll) { return 3 * doll + 1; };
  const auto nested = [](int doll) { return 3 * doll + 2; };
  std::vector<int> wanted;
  for (int doll = dolls - 1; doll >= 0; --doll) {
    for (const Fluent fluent : fluents_numbered({out(doll), empty(doll)})) task.initial.push_back(fluent);
    if (doll == dolls - 1) continue;
    task.actions.push_back(strips_action({out(doll), out(doll + 1), empty(doll + 1)}, {nested(doll)},
                                         {out(doll), empty(doll + 1)}));
    wanted.push_back(nested(doll));
  }
  task.goals.push_back(goal_of(wanted));
  return task;
}

Task pigeons(int birds, int holes) {
  Task task = named_task(birds + holes);
  std::vector<int> housed;
  for (int hole = 0; hole < holes; ++hole) task.initial.push_back(static_cast<Fluent>(birds + hole));
  for (int bird = 0; bird < birds; ++bird) {
    housed.push_back(bird);
    for (int hole = 0; hole < holes; ++hole) {
      task.actions.push_back(strips_action({birds + hole}, {bird}, {birds + hole}));
      task.actions.back().factors = {0, static_cast<unsigned>(bird), static_cast<unsigned>(hole)};
    }
  }
  task.goals.push_back(goal_of(housed));
  return task;
}

Task corridor(int length) {
  Task task = named_task(length + 1);
  task.initial = fluents_numbered({0});
  for (int place = 0; place < length; ++place) {
    task.actions.push_back(strips_action({place}, {place + 1}, {place}));
    task.actions.push_back(strips_action({place + 1}, {place}, {place + 1}));
  }
  task.goals.push_back(goal_of({length}));
  return task;
}

bool is_plan(const Task& task, const std::vector<ActionId>& plan, const Condition& goal) {
  const std::optional<Bitmask> last = after(task, plan, mask_of(task.initial));
  return last && is_true(goal, *last);
}

std::optional<unsigned> fewest_actions(const Task& task, const Condition& goal) {
  return breadth_first(
      {mask_of(task.initial)}, [&](Bitmask state) { return is_true(goal, state); },
      [&](Bitmask state, std::vector<Bitmask>& found) {
        for (const Action& action : task.actions)
          if (const std::optional<Bitmask> next = successor(action, state)) found.push_back(*next);
      });
}

std::optional<unsigned> fewest_forall_steps(const Task& task, const Condition& goal) {
  return breadth_first(
      {mask_of(task.initial)}, [&](Bitmask state) { return is_true(goal, state); },
      [&](Bitmask state, std::vector<Bitmask>& found) { forall_successors(task, state, found); });
}

std::optional<unsigned> fewest_transitions(const TransitionSystem& system) {
  std::vector<Bitmask> states;
  for (Bitmask state = 0; state < Bitmask{1} << system.width; ++state)
    if (satisfied_by(system.universal, state)) states.push_back(state);
  std::vector<Bitmask> first = states;
  std::erase_if(first, [&](Bitmask state) { return !satisfied_by(system.initial, state); });
  return breadth_first(
      first, [&](Bitmask state) { return satisfied_by(system.goal, state); },
      [&](Bitmask state, std::vector<Bitmask>& found) {
        for (const Bitmask next : states)
          if (satisfied_by(system.transition, state | next << system.width)) found.push_back(next);
      });
}

PlanSearch searched(const Task& task, const Options& options) {
  Budget budget(system_host);
  return search(task, options, budget);
}

std::string refusal(const std::function<void()>& read) {
  try {
    read();
  } catch (const InputError& error) {
    const Diagnostic& first = error.errors().front();
    return formatted("{}:{}: {}", first.place.line, first.place.column, first.message);
  }
  return "accepted";
}

}  // namespace sate::testing
