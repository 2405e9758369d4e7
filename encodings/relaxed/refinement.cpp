// Reads a model of the outline formula, and excludes it if no run can use just its actions.
//
// A set U of fluents that the used actions support only in a circle gives the loop formula
//
//   ever(u) -> some entry of U is used,
//
// where an entry adds a fluent of U and can be reached without any. An action a that needs f absent, where
// nothing that deletes f is used, comes before every adder of f. If the other used actions do not reach a
// precondition of a, which lies in U, that gives
//
//   used(a) -> f is deleted, or an entry of U that comes without an adder of f is used.
#include <algorithm>

#include "encodings/relaxed/abstraction.hpp"

namespace sate::relaxed {

// Appends the literals of a branch of `condition` that holds in the model.
bool Outliner::select(const Condition& condition, std::vector<FluentLiteral>& literals) {
  const auto take_literal = [&](FluentLiteral literal) {
    return solver_->value(final(literals.emplace_back(literal)));
  };
  const auto take_part = [&](const Condition& part) { return select(part, literals); };
  if (condition.kind == Condition::Kind::all)
    return std::ranges::all_of(condition.literals, take_literal) &&
           std::ranges::all_of(condition.parts, take_part);
  const std::size_t before = literals.size();
  const auto alone = [&](auto take) {
    return [&, take](const auto& branch) {
      literals.resize(before);
      return take(branch);
    };
  };
  return std::ranges::any_of(condition.literals, alone(take_literal)) ||
         std::ranges::any_of(condition.parts, alone(take_part));
}

// Collects the used actions that the goal depends on, and returns the fluents on the way that are unfounded.
// A fluent that can be deleted may be needed from each of its adders.
std::vector<Fluent> Outliner::gather(Outline& outline, const std::vector<ActionId>& achievers) const {
  std::vector<FluentLiteral> open = outline.goal;
  IdSet<std::uint64_t> seen;
  IdSet<ActionId> taken;
  const auto take = [&](ActionId action) {
    if (!used_[index(action)] || !taken.insert(action).second) return;
    outline.actions.push_back(action);
    open.insert(open.end(), relaxed_.action(action).pre.begin(), relaxed_.action(action).pre.end());
  };
  std::vector<Fluent> unfounded;
  while (!open.empty()) {
    const auto [fluent, positive] = open.back();
    open.pop_back();
    if (!seen.insert(key_of(fluent, positive)).second) continue;
    const ActionId first = achievers[index(fluent)];
    if (positive && first == RelaxedTask::never) unfounded.push_back(fluent);
    if (!positive)
      std::ranges::for_each(relaxed_.deleters(fluent), take);
    else if (first == RelaxedTask::never || !relaxed_.deleters(fluent).empty())
      std::ranges::for_each(relaxed_.adders(fluent), take);
    else if (first != RelaxedTask::initially)
      take(first);
  }
  std::ranges::sort(outline.actions);
  return unfounded;
}

// A set of fluents, `fluent` among them, such that each of their allowed adders needs one of them.
std::vector<Fluent> Outliner::unfounded_behind(Fluent fluent, const std::vector<ActionId>& achievers,
                                               const std::vector<bool>& allowed) const {
  const auto is_unfounded = [&](FluentLiteral premise) {
    return premise.positive && achievers[index(premise.fluent)] == RelaxedTask::never;
  };
  std::vector<Fluent> found{fluent};
  IdSet<Fluent> seen{fluent};
  // NOLINTNEXTLINE(modernize-loop-convert): the queue grows
  for (std::size_t next = 0; next < found.size(); ++next)
    for (const ActionId adder : relaxed_.adders(found[next])) {
      if (!allowed[index(adder)]) continue;
      const Fluent missing = std::ranges::find_if(relaxed_.action(adder).pre, is_unfounded)->fluent;
      if (seen.insert(missing).second) found.push_back(missing);
    }
  return found;
}

std::vector<ActionId> Outliner::entries(const std::vector<Fluent>& fluents,
                                        const std::vector<bool>& allowed) const {
  const std::vector<ActionId> without = relaxed_.achievers(allowed, fluents);
  const auto is_met = [&](FluentLiteral premise) {
    return !premise.positive || without[index(premise.fluent)] != RelaxedTask::never;
  };
  std::vector<ActionId> found;
  for (const Fluent fluent : fluents)
    for (const ActionId adder : relaxed_.adders(fluent))
      if (allowed[index(adder)] && std::ranges::all_of(relaxed_.action(adder).pre, is_met))
        found.push_back(adder);
  return found;
}

bool Outliner::exclude_circles(const std::vector<Fluent>& unfounded, const std::vector<ActionId>& achievers) {
  const std::vector<bool> all(task_.actions.size(), true);
  IdSet<Fluent> excluded;
  for (const Fluent start : unfounded) {
    std::vector<Fluent> circle = unfounded_behind(start, achievers, used_);
    for (std::size_t size = SIZE_MAX; circle.size() < size;) {
      size = circle.size();
      circle = unfounded_behind(circle.back(), achievers, used_);
    }
    if (std::ranges::any_of(circle, [&](Fluent fluent) { return excluded.contains(fluent); })) continue;
    excluded.insert(circle.begin(), circle.end());
    const Lit entered = fresh();
    add_with_any_of({~entered}, entries(circle, all));
    for (const Fluent fluent : circle) solver_->add({~ever(fluent), entered});
  }
  return !unfounded.empty();
}

// The uses of a fluent that is no state of a token are counted only once a model uses it twice.
bool Outliner::exclude_overuse(const Outline& outline) {
  IdSet<Fluent> taken;
  for (const FluentLiteral literal : outline.goal)
    if (literal.positive) taken.insert(literal.fluent);
  const std::size_t before = counted_.size();
  for (const ActionId id : outline.actions)
    for (const Fluent fluent : relaxed_.action(id).del)
      if (needs(relaxed_.action(id), fluent) && !taken.insert(fluent).second && !counted_.contains(fluent))
        count_uses(fluent);
  return counted_.size() > before;
}

bool Outliner::exclude_lateness(ActionId action, Fluent absent) {
  const auto is_used = [&](ActionId id) { return used_[index(id)]; };
  if (std::ranges::any_of(relaxed_.deleters(absent), is_used) ||
      std::ranges::none_of(relaxed_.adders(absent), is_used))
    return false;
  std::vector<bool> earlier = used_;
  std::vector<bool> possibly_earlier(used_.size(), true);
  for (const ActionId adder : relaxed_.adders(absent))
    earlier[index(adder)] = possibly_earlier[index(adder)] = false;
  const std::vector<ActionId> achievers = relaxed_.achievers(earlier, {});
  const std::vector<FluentLiteral>& pre = relaxed_.action(action).pre;
  const auto late = std::ranges::find_if(pre, [&](FluentLiteral premise) {
    return premise.positive && achievers[index(premise.fluent)] == RelaxedTask::never;
  });
  if (late == pre.end()) return false;
  add_with_any_of({~used(action), deleted(absent)},
                  entries(unfounded_behind(late->fluent, achievers, earlier), possibly_earlier));
  return true;
}

// Fills in the actions of `outline` on the way.
bool Outliner::exclude(Outline& outline) {
  const std::vector<ActionId> achievers = relaxed_.achievers(used_, {});
  const bool circular = exclude_circles(gather(outline, achievers), achievers);
  if (exclude_overuse(outline) || circular) return true;
  for (const ActionId action : outline.actions)
    for (const auto [fluent, positive] : relaxed_.action(action).pre)
      if (!positive && exclude_lateness(action, fluent)) return true;
  return false;
}

}  // namespace sate::relaxed
