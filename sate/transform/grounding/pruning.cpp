// Makes a task smaller without changing the goals that it reaches, or the fewest actions that reach them.

#include "sate/lists.hpp"
#include "sate/transform/grounding/partial_task.hpp"
#include "sate/transform/planning/relevance.hpp"

namespace sate::grounding {
namespace {

// What becomes of a fluent.
enum class FluentStatus : std::uint8_t { kept, always_true, always_false };

class Renumbering {
 public:
  Renumbering(PartialTask& partial, const std::vector<FluentStatus>& statuses)
      : statuses_(statuses), numbers_(statuses.size()) {
    std::vector<TermId> kept;
    for (std::size_t fluent = 0; fluent < statuses.size(); ++fluent) {
      numbers_[fluent] = static_cast<Fluent>(kept.size());
      if (statuses[fluent] == FluentStatus::kept) kept.push_back(partial.fluents[fluent]);
    }
    partial.task.fluent_count = kept.size();
    partial.fluents = std::move(kept);
  }

  void apply(std::vector<Fluent>& fluents) const {
    std::erase_if(fluents, [&](Fluent fluent) { return statuses_[index(fluent)] != FluentStatus::kept; });
    for (Fluent& fluent : fluents) fluent = numbers_[index(fluent)];
  }

  // Drops the literals that have a value; tells whether one of them has the value `decisive`.
  bool apply(std::vector<FluentLiteral>& literals, bool decisive) const {
    bool decided = false;
    std::erase_if(literals, [&](FluentLiteral literal) {
      const FluentStatus status = statuses_[index(literal.fluent)];
      decided = decided || (status != FluentStatus::kept &&
                            ((status == FluentStatus::always_true) == literal.positive) == decisive);
      return status != FluentStatus::kept;
    });
    for (FluentLiteral& literal : literals) literal.fluent = numbers_[index(literal.fluent)];
    return decided;
  }

  void apply(Condition& condition) const {
    const bool is_any = condition.kind == Condition::Kind::any;
    bool decided = apply(condition.literals, is_any);
    for (Condition& part : condition.parts) apply(part);
    std::erase_if(condition.parts, [&](const Condition& part) {
      const bool constant = part.literals.empty() && part.parts.empty();
      decided = decided || (constant && part.kind != condition.kind);
      return constant;
    });
    if (decided) condition = {.kind = is_any ? Condition::Kind::all : Condition::Kind::any};
  }

 private:
  const std::vector<FluentStatus>& statuses_;
  std::vector<Fluent> numbers_;
};

void keep_actions(PartialTask& partial, const std::vector<bool>& keep) {
  keep_where(partial.task.actions, keep);
  keep_where(partial.instances, keep);
}

// Also drops the actions that can no longer apply or do anything.
void apply_statuses(PartialTask& partial, const std::vector<FluentStatus>& statuses, const Budget& budget) {
  const Renumbering renumbering(partial, statuses);
  renumbering.apply(partial.task.initial);
  for (TaskGoal& goal : partial.task.goals) renumbering.apply(goal.condition);
  std::vector<bool> keep;
  for (Action& action : partial.task.actions) {
    budget.poll();
    const bool blocked = renumbering.apply(action.pre, false);
    renumbering.apply(action.add);
    renumbering.apply(action.del);
    keep.push_back(!blocked && !(action.add.empty() && action.del.empty()));
  }
  keep_actions(partial, keep);
}

void drop_duplicates(PartialTask& partial, const Budget& budget) {
  auto hash = [](const Action* action) {
    std::uint64_t bits = action->add.size();
    for (const FluentLiteral literal : action->pre)
      bits = scrambled(bits + index(planning::literal_of(literal)));
    for (const Fluent fluent : action->add) bits = scrambled(bits + index(fluent));
    return bits;
  };
  auto equal = [](const Action* one, const Action* other) {
    return one->pre == other->pre && one->add == other->add && one->del == other->del;
  };
  tsl::robin_set<const Action*, decltype(hash), decltype(equal)> seen(2 * partial.task.actions.size());
  std::vector<bool> keep;
  for (const Action& action : partial.task.actions) {
    budget.poll();
    keep.push_back(seen.insert(&action).second);
  }
  keep_actions(partial, keep);
}

}  // namespace

void drop_constant_fluents(PartialTask& partial, const Budget& budget) {
  std::vector<FluentStatus> initially(partial.task.fluent_count, FluentStatus::always_false);
  for (const Fluent fluent : partial.task.initial) initially[index(fluent)] = FluentStatus::always_true;
  std::vector<FluentStatus> statuses = initially;
  for (const Action& action : partial.task.actions) {
    for (const Fluent fluent : action.add)
      if (initially[index(fluent)] == FluentStatus::always_false)
        statuses[index(fluent)] = FluentStatus::kept;
    for (const Fluent fluent : action.del)
      if (initially[index(fluent)] == FluentStatus::always_true) statuses[index(fluent)] = FluentStatus::kept;
  }
  apply_statuses(partial, statuses, budget);
}

void drop_irrelevant(PartialTask& partial, const Budget& budget) {
  const planning::Relevance relevance = planning::relevance_to_goals(partial.task, budget);
  std::vector<FluentStatus> statuses(partial.task.fluent_count, FluentStatus::always_false);
  for (std::size_t literal = 0; literal < relevance.literals.size(); ++literal)
    if (relevance.literals[literal])
      statuses[index(fluent_of(planning::literal_at(literal)))] = FluentStatus::kept;
  keep_actions(partial, relevance.operators);
  apply_statuses(partial, statuses, budget);
  drop_duplicates(partial, budget);
}

}  // namespace sate::grounding
