// Makes a task smaller without changing the goals that it reaches, or the fewest actions that reach them.
//
// Relevance runs backwards from the goals. A literal is needed if it is in a goal or in the precondition of
// a relevant action, and an action is relevant if it brings about a needed literal.
#include <algorithm>

#include "sate/ground/draft.hpp"

namespace sate::grounder {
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
  std::size_t kept = 0;
  for (std::size_t action = 0; action < keep.size(); ++action) {
    if (!keep[action]) continue;
    std::swap(draft.task.actions[kept], draft.task.actions[action]);
    draft.instances[kept++] = draft.instances[action];
  }
  draft.task.actions.resize(kept);
  draft.instances.resize(kept);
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

std::size_t code_of(FluentLiteral literal) { return 2 * index(literal.fluent) + (literal.positive ? 1 : 0); }

void append_literals(const Condition& condition, std::vector<FluentLiteral>& literals) {
  literals.insert(literals.end(), condition.literals.begin(), condition.literals.end());
  for (const Condition& part : condition.parts) append_literals(part, literals);
}

void drop_duplicates(Draft& draft, const Budget& budget) {
  auto hash = [](const Action* action) {
    std::uint64_t bits = action->add.size();
    for (const FluentLiteral literal : action->pre) bits = scrambled(bits + code_of(literal));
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
  const Task& task = draft.task;
  std::vector<std::vector<std::uint32_t>> achievers(2 * task.fluent_count);
  for (std::uint32_t action = 0; action < task.actions.size(); ++action) {
    for (const Fluent fluent : task.actions[action].add) achievers[code_of({fluent, true})].push_back(action);
    for (const Fluent fluent : task.actions[action].del)
      achievers[code_of({fluent, false})].push_back(action);
  }
  std::vector<FluentLiteral> needed;
  for (const TaskGoal& goal : task.goals) append_literals(goal.condition, needed);
  std::vector<Fate> fates(task.fluent_count, Fate::always_false);
  std::vector<bool> relevant(task.actions.size());
  while (!needed.empty()) {
    budget.poll();
    const FluentLiteral literal = needed.back();
    needed.pop_back();
    fates[index(literal.fluent)] = Fate::kept;
    for (const std::uint32_t action : achievers[code_of(literal)]) {
      if (!relevant[action])
        needed.insert(needed.end(), task.actions[action].pre.begin(), task.actions[action].pre.end());
      relevant[action] = true;
    }
    achievers[code_of(literal)].clear();
  }
  keep_actions(draft, relevant);
  apply_fates(draft, fates, budget);
  drop_duplicates(draft, budget);
}

}  // namespace sate::grounder
