// A ground STRIPS task: what the step encodings see of a protocol or a planning problem.
//
// A state is a set of fluents. An action applies when its preconditions hold. It then removes its deleted
// fluents and adds its added ones, so a fluent in both ends up true; conditions of effects are read in
// the state before. A plan is a sequence of actions from the initial state to one where a goal holds.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "sate/lists.hpp"

namespace sate {

enum class Fluent : std::uint32_t {};
enum class ActionId : std::uint32_t {};

constexpr std::size_t index(Fluent fluent) { return static_cast<std::size_t>(fluent); }
constexpr std::size_t index(ActionId action) { return static_cast<std::size_t>(action); }

struct FluentLiteral {
  Fluent fluent{};
  bool positive = true;

  friend auto operator<=>(const FluentLiteral&, const FluentLiteral&) = default;
};

struct ConditionalEffect {
  std::vector<FluentLiteral> condition;
  std::vector<Fluent> add;
  std::vector<Fluent> del;
};

struct Action {
  std::vector<FluentLiteral> pre;
  std::vector<Fluent> add;
  std::vector<Fluent> del;
  std::vector<ConditionalEffect> conditional;
  std::uint32_t cost = 1;
  // The operator and its arguments as arbitrary numbers, for the factored representation. May be empty.
  std::vector<std::uint32_t> factors;
};

inline bool needs(const Action& action, Fluent fluent) {
  return contains(action.pre, FluentLiteral{fluent, true});
}

inline bool consumes(const Action& action, Fluent fluent) {
  return needs(action, fluent) && contains(action.del, fluent);
}

// A boolean combination of fluents in negation normal form. An empty `all` is true, an empty `any` false.
struct Condition {
  enum class Kind : std::uint8_t { all, any };

  Kind kind = Kind::all;
  std::vector<FluentLiteral> literals;
  std::vector<Condition> parts;
};

struct TaskGoal {
  std::string name;
  Condition condition;
};

struct Task {
  std::size_t fluent_count = 0;
  std::vector<Fluent> initial;
  std::vector<Action> actions;
  std::vector<TaskGoal> goals;
  // At most one fluent of a group holds in any reachable state.
  std::vector<std::vector<Fluent>> mutex_groups;
  // Names are made on demand: grounding and encoding handle no strings.
  std::function<std::string(Fluent)> fluent_name;
  std::function<std::string(ActionId)> action_name;
};

}  // namespace sate
