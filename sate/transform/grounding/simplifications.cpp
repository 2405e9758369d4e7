// Compulsory simplification, compiled away. Every state is fully simplified, so a rule can apply after an
// action only through a fluent that the action added. The rules are run on what is known of the state after
// the action; where a premise is unknown, the action splits into one that requires it and one that forbids
// it. An action that adds request(b,a,n) becomes two: one needs witness(a,b,n) and deletes it, the other
// needs its absence and adds the request.
#include <algorithm>
#include <utility>

#include "sate/lists.hpp"
#include "sate/transform/grounding/partial_task.hpp"

namespace sate::grounding {
namespace {

constexpr std::size_t most_simplification_steps = 100'000;

// An action with the simplifications that follow it so far.
struct Branch {
  std::vector<FluentLiteral> pre;
  std::vector<FluentLiteral> effects;  // in the order of the rules, which token_groups() goes by

  void apply(const Action& action) {
    const auto is_overridden = [&](FluentLiteral effect) {
      return contains(action.del, effect.fluent) || contains(action.add, effect.fluent);
    };
    std::erase_if(effects, is_overridden);
    for (const Fluent fluent : action.del) effects.push_back({fluent, false});
    for (const Fluent fluent : action.add) effects.push_back({fluent, true});
  }
};

class Simplifier {
 public:
  Simplifier(const std::vector<GroundSimplification>& rules, const Budget& budget)
      : rules_(rules), budget_(budget) {
    for (std::size_t rule = 0; rule < rules.size(); ++rule)
      for (const FluentLiteral premise : rules[rule].action.pre) readers_[premise.fluent].push_back(rule);
  }

  bool follows(const Action& action) const {
    return std::ranges::any_of(action.add, [&](Fluent fluent) { return readers_.contains(fluent); });
  }

  // With `nothing_else`, a fluent that the action does not add is absent.
  std::vector<Action> variants(const Action& action, bool nothing_else) const {
    std::vector<Action> done;
    std::vector<Branch> open{{action.pre, {}}};
    open.back().apply(action);
    for (std::size_t steps = 0; !open.empty(); ++steps) {
      budget_.poll();
      Branch& branch = open.back();
      const GroundSimplification* rule = first_candidate(branch, nothing_else);
      if (rule == nullptr) {
        done.push_back(action_of(std::move(branch)));
        open.pop_back();
        continue;
      }
      if (steps > most_simplification_steps)
        throw InputError(rule->place, "simplification does not come to an end",
                         "this rule applies again and again");
      const auto unknown = std::ranges::find_if(rule->action.pre, [&](FluentLiteral premise) {
        return !value(branch, premise.fluent, nothing_else);
      });
      if (unknown == rule->action.pre.end()) {
        branch.apply(rule->action);
        continue;
      }
      Branch without = branch;
      without.pre.push_back({unknown->fluent, false});
      branch.pre.push_back(*unknown);
      open.push_back(std::move(without));
    }
    return done;
  }

 private:
  static std::optional<bool> value(const Branch& branch, Fluent fluent, bool nothing_else) {
    for (const auto* known : {&branch.effects, &branch.pre})
      if (const auto literal = std::ranges::find(*known, fluent, &FluentLiteral::fluent);
          literal != known->end())
        return literal->positive;
    return nothing_else ? std::optional(false) : std::nullopt;
  }

  // The first rule that reads an added fluent and has no premise that is known to be absent.
  const GroundSimplification* first_candidate(const Branch& branch, bool nothing_else) const {
    std::size_t first = rules_.size();
    const auto is_absent = [&](FluentLiteral premise) {
      return value(branch, premise.fluent, nothing_else) == false;
    };
    for (const auto& [fluent, added] : branch.effects)
      if (const auto readers = readers_.find(fluent); added && readers != readers_.end())
        for (const std::size_t rule : readers->second)
          if (rule < first && std::ranges::none_of(rules_[rule].action.pre, is_absent)) first = rule;
    return first < rules_.size() ? &rules_[first] : nullptr;
  }

  static Action action_of(Branch branch) {
    Action action{.pre = std::move(branch.pre)};
    for (const auto& [fluent, added] : branch.effects) (added ? action.add : action.del).push_back(fluent);
    return action;
  }

  const std::vector<GroundSimplification>& rules_;
  const Budget& budget_;
  IdMap<Fluent, std::vector<std::size_t>> readers_;
};

}  // namespace

void fold_simplifications(PartialTask& partial, const std::vector<GroundSimplification>& rules,
                          const Budget& budget) {
  if (rules.empty()) return;
  const Simplifier simplifier(rules, budget);
  Task& task = partial.task;
  task.initial = simplifier.variants({.add = task.initial}, true).front().add;
  for (std::size_t action = 0, count = task.actions.size(); action < count; ++action) {
    if (!simplifier.follows(task.actions[action])) continue;
    std::vector<Action> variants = simplifier.variants(task.actions[action], false);
    task.actions[action] = std::move(variants.front());
    for (std::size_t variant = 1; variant < variants.size(); ++variant) {
      task.actions.push_back(std::move(variants[variant]));
      partial.instances.push_back(partial.instances[action]);
    }
  }
}

}  // namespace sate::grounding
