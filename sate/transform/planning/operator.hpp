// Actions in the normal form that the analyses and encodings work on: sorted sets of literals, in which
// deleting a fluent is making its negation.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "sate/budget.hpp"
#include "sate/task.hpp"

namespace sate::planning {

// 2f for the fluent f, 2f + 1 for its negation.
enum class Literal : std::uint32_t {};

constexpr std::size_t index(Literal literal) { return static_cast<std::size_t>(literal); }
constexpr Literal literal_at(std::size_t number) { return static_cast<Literal>(number); }
constexpr Literal literal_of(Fluent fluent, bool positive = true) {
  return literal_at(2 * index(fluent) + (positive ? 0 : 1));
}
constexpr Literal literal_of(FluentLiteral literal) { return literal_of(literal.fluent, literal.positive); }
constexpr Literal operator~(Literal literal) { return literal_at(index(literal) ^ 1U); }
constexpr Fluent fluent_of(Literal literal) { return static_cast<Fluent>(index(literal) / 2); }
constexpr bool is_positive(Literal literal) { return index(literal) % 2 == 0; }

using Literals = std::vector<Literal>;

inline bool contains(const Literals& sorted, Literal literal) {
  return std::binary_search(sorted.begin(), sorted.end(), literal);
}

// Visits the literals of a Condition, which may be const, at every depth.
template <class AnyCondition, class Visit>
void for_each_literal(AnyCondition& condition, Visit visit) {
  std::ranges::for_each(condition.literals, visit);
  for (auto& part : condition.parts) for_each_literal(part, visit);
}

struct Effect {
  Literals condition;
  Literals makes;
};

struct Operator {
  ActionId action{};
  Literals pre;
  std::vector<Effect> effects;  // the first is unconditional, and may be empty
  Literals overridable;         // deletions that another of these effects may undo, since adding wins
};

struct EffectId {
  std::uint32_t op = 0;
  std::uint32_t effect = 0;
};

// Leaves out actions and effects with contradictory conditions, and deletions that are always undone.
std::vector<Operator> operators_of(const Task& task, const Budget& budget);

// The literals that are true at first, by fluent.
Literals initial_literals(const Task& task);

// Where each literal occurs, in the order of the operators.
struct Occurrences {
  Occurrences(const std::vector<Operator>& operators, std::size_t fluent_count);

  // Once true, it stays true.
  bool lasting(Literal literal) const { return makers[index(~literal)].empty(); }

  std::vector<std::vector<std::uint32_t>> requirers;
  std::vector<std::vector<EffectId>> makers;
  std::vector<std::vector<EffectId>> conditioned;  // the effects with it in their condition
};

}  // namespace sate::planning
