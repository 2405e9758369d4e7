// Seeded random tasks and transition systems, small enough for breadth-first search.
#include "tests/engine/steps/tasks.hpp"

namespace sate::testing {
namespace {

// The standard distributions differ between libraries, so a seed would not name one task.
class TaskDice {
 public:
  explicit TaskDice(unsigned seed) : engine_(seed) {}
  unsigned below(unsigned limit) { return static_cast<unsigned>(engine_() % limit); }

 private:
  std::mt19937 engine_;
};

// Fluents 0 to 2 are the places of one token, 3 and 4 are never deleted, and the others are free.
class TaskMaker {
 public:
  TaskMaker(unsigned seed, bool conditional) : dice_(seed), conditional_(conditional) {}

  Task make() {
    Task task = named_task(fluents_);
    task.initial.push_back(Fluent{0});
    for (unsigned fluent = first_free; fluent < fluents_; ++fluent)
      if (dice_.below(3) == 0) task.initial.push_back(static_cast<Fluent>(fluent));
    if (dice_.below(2) == 0) task.mutex_groups.push_back({Fluent{0}, Fluent{1}, Fluent{2}});
    for (unsigned left = 8 + dice_.below(14); left > 0; --left) task.actions.push_back(action());
    task.goals.push_back({"first", {.literals = literals(3 + dice_.below(3), 8)}});
    if (dice_.below(3) == 0) task.goals.push_back({"second", condition(2)});
    return task;
  }

 private:
  static constexpr unsigned places = 3;
  static constexpr unsigned first_free = 5;

  Fluent from(unsigned first) { return static_cast<Fluent>(first + dice_.below(fluents_ - first)); }

  // Of different fluents, mostly; one in `odds` is negative.
  std::vector<FluentLiteral> literals(unsigned count, unsigned odds) {
    std::vector<FluentLiteral> all;
    for (; count > 0; --count) all.push_back({from(all.empty() ? 0 : places), dice_.below(odds) != 0});
    return all;
  }

  void changes(std::vector<Fluent>& add, std::vector<Fluent>& del) {
    for (unsigned left = dice_.below(4) == 0 ? 2 : 1; left > 0; --left) add.push_back(from(places));
    for (unsigned left = dice_.below(3); left > 0; --left) del.push_back(from(first_free));
  }

  Action action() {
    Action made{.pre = literals(dice_.below(3), 4)};
    changes(made.add, made.del);
    if (dice_.below(3) == 0) {
      const auto place = static_cast<Fluent>(dice_.below(places));
      made.pre.push_back({place});
      made.del.push_back(place);
      made.add.push_back(static_cast<Fluent>(dice_.below(places)));
    }
    for (unsigned left = conditional_ ? dice_.below(3) : 0; left > 0; --left) {
      ConditionalEffect& effect = made.conditional.emplace_back();
      effect.condition = literals(1 + dice_.below(2), 3);
      changes(effect.add, effect.del);
    }
    if (dice_.below(8) != 0) made.factors = {dice_.below(2), dice_.below(3), dice_.below(3)};
    return made;
  }

  Condition condition(unsigned depth) {
    Condition made{dice_.below(2) == 0 ? Condition::Kind::all : Condition::Kind::any,
                   literals(dice_.below(3), 4)};
    for (unsigned left = depth == 0 ? 0 : dice_.below(3); left > 0; --left)
      made.parts.push_back(condition(depth - 1));
    return made;
  }

  TaskDice dice_;
  bool conditional_;
  unsigned fluents_ = 7 + dice_.below(3);
};

}  // namespace

Task random_task(unsigned seed, bool conditional_effects) {
  return TaskMaker(seed, conditional_effects).make();
}

// Its transitions cannot idle, and some states have no successor.
TransitionSystem random_system(unsigned seed) {
  constexpr unsigned width = 4;
  TaskDice dice(seed);
  const auto with_sign = [&](unsigned variable) {
    return Lit{static_cast<int>(variable) * (dice.below(2) == 0 ? 1 : -1)};
  };
  const auto now = [&] { return with_sign(1 + dice.below(width)); };
  TransitionSystem system{.width = width};
  for (unsigned variable = 1; variable <= width; ++variable) {
    system.initial.add({with_sign(variable)});
    system.goal.add({with_sign(variable)});
  }
  if (dice.below(2) == 0) system.universal.add({now(), now(), now()});
  for (unsigned left = 8 + dice.below(8); left > 0; --left)
    system.transition.add({now(), now(), with_sign(width + 1 + dice.below(width))});
  return system;
}

}  // namespace sate::testing
