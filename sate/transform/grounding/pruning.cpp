// Makes a task smaller without changing the goals that it reaches, or the fewest actions that reach them.
#include <algorithm>

#include "sate/lists.hpp"
#include "sate/transform/grounding/partial_task.hpp"
#include "sate/transform/planning/relevance.hpp"

namespace sate::grounding {
namespace {

// What becomes of a fluent.
enum class Fate : std::uint8_t { kept, always_true, always_false };

class Renumbering {
 public:
  Renumbering(Draft& draft, const std::vector<Fate>& fates) : fates_(fates), numbers_(fates.size()) {
    std::vector<TermId> kept;
    for (std::size_t fluent = 0; fluent < fates.size(); ++fluent) {
      numbers_[fluent] = static_cast<Fluent>(kept.size());
      if (fates[fluent] == Fate::kept) kept.push_back(draft.fluents[fluent]);
    }
    draft.task.fluent_count = kept.size();
    draft.fluents = std::move(kept);
  }

  void apply(std::vector<Fluent>& fluents) const {
    std::erase_if(fluents, [&](Fluent fluent) { return fates_[index(fluent)] != Fate::kept; });
    for (Fluent& fluent : fluents) fluent = numbers_[index(fluent)];
  }

  // Drops the literals that have a value; tells whether one of them has the value `decisive`.
  bool apply(std::vector<FluentLiteral>& literals, bool decisive) const {
    bool decided = false;
    std::erase_if(literals, [&](FluentLiteral literal) {
      const Fate fate = fates_[index(literal.fluent)];
      decided =
          decided || (fate != Fate::kept && ((fate == Fate::always_true) == literal.positive) == decisive);
      return fate != Fate::kept;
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
  const std::vector<Fate>& fates_;
  std::vector<Fluent> numbers_;
};

void keep_actions(Draft& draft, const std::vector<bool>& keep) {
  keep_where(draft.task.actions, keep);
  keep_where(draft.instances, keep);
}

// Also drops the actions that can no longer apply or do anything.
void apply_fates(Draft& draft, const std::vector<Fate>& fates, const Budget& budget) {
  const Renumbering renumbering(draft, fates);
  renumbering.apply(draft.task.initial);
  for (TaskGoal& goal : draft.task.goals) renumbering.apply(goal.condition);
  std::vector<bool> keep;
  for (Action& action : draft.task.actions) {
    budget.poll();
    const bool blocked = renumbering.apply(action.pre, false);
    renumbering.apply(action.add);
    renumbering.apply(action.del);
    keep.push_back(!blocked && !(action.add.empty() && action.del.empty()));
  }
  keep_actions(draft, keep);
}

void drop_duplicates(Draft& draft, const Budget& budget) {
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
  tsl::robin_set<const Action*, decltype(hash), decltype(equal)> seen(2 * draft.task.actions.size());
  std::vector<bool> keep;
  for (const Action& action : draft.task.actions) {
    budget.poll();
    keep.push_back(seen.insert(&action).second);
  }
  keep_actions(draft, keep);
}

}  // namespace

void drop_constant_fluents(Draft& draft, const Budget& budget) {
  std::vector<Fate> initially(draft.task.fluent_count, Fate::always_false);
  for (const Fluent fluent : draft.task.initial) initially[index(fluent)] = Fate::always_true;
  std::vector<Fate> fates = initially;
  for (const Action& action : draft.task.actions) {
    for (const Fluent fluent : action.add)
      if (initially[index(fluent)] == Fate::always_false) fates[index(fluent)] = Fate::kept;
    for (const Fluent fluent : action.del)
      if (initially[index(fluent)] == Fate::always_true) fates[index(fluent)] = Fate::kept;
  }
  apply_fates(draft, fates, budget);
}

void drop_irrelevant(Draft& draft, const Budget& budget) {
  const planning::Relevance relevance = planning::relevance_to_goals(draft.task, budget);
  std::vector<Fate> fates(draft.task.fluent_count, Fate::always_false);
  for (std::size_t literal = 0; literal < relevance.literals.size(); ++literal)
    if (relevance.literals[literal]) fates[index(fluent_of(planning::literal_at(literal)))] = Fate::kept;
  keep_actions(draft, relevance.operators);
  apply_fates(draft, fates, budget);
  drop_duplicates(draft, budget);
}

}  // namespace sate::grounding
