#include "encodings/relaxed/refinement.hpp"

#include <algorithm>

namespace sate::relaxed {
namespace {

using Achievers = RelaxedTask::Achievers;

// The check of one model. Each function whose name starts with `cut` tells whether it has cut the model off.
class Refinement {
 public:
  Refinement(Abstraction& abstraction, const Valuation& model)
      : abstraction_(abstraction), relaxed_(abstraction.relaxed()), model_(model) {
    used_.resize(relaxed_.task().actions.size());
    for (std::size_t action = 0; action < used_.size(); ++action)
      used_[action] = model(Abstraction::used(static_cast<ActionId>(action)));
    achievers_ = relaxed_.explore(used_).achievers;
  }

  std::optional<Candidate> run(const Condition& goal) && {
    select_branch(goal);
    const bool circular = cut_loops(collect_actions());
    if (cut_double_uses() || circular) return std::nullopt;
    for (const ActionId action : candidate_.actions)
      for (const auto [fluent, positive] : relaxed_.action(action).pre)
        if (!positive && cut_by_landmark(action, fluent)) return std::nullopt;
    return std::move(candidate_);
  }

 private:
  // Tells whether `condition` holds in the model. If it does, the literals of its first true branch are
  // appended to the candidate's goal.
  bool select_branch(const Condition& condition) {
    const bool is_any = condition.kind == Condition::Kind::any;
    const std::size_t before = candidate_.goal.size();
    const std::size_t literals = condition.literals.size();
    for (std::size_t member = 0; member < literals + condition.parts.size(); ++member) {
      if (is_any) candidate_.goal.resize(before);
      const bool is_true =
          member < literals
              ? model_(abstraction_.final(candidate_.goal.emplace_back(condition.literals[member])))
              : select_branch(condition.parts[member - literals]);
      if (is_true == is_any) return is_true;
    }
    return !is_any;
  }

  // Gives the candidate the used actions that its goal depends on, and returns the unfounded fluents on the
  // way. A fluent that can be deleted may be needed from each of its adders.
  std::vector<Fluent> collect_actions() {
    std::vector<FluentLiteral> open = candidate_.goal;
    IdSet<std::uint64_t> seen;
    IdSet<ActionId> taken;
    std::vector<Fluent> unfounded;
    while (!open.empty()) {
      const auto [fluent, positive] = open.back();
      open.pop_back();
      if (!seen.insert(key_of(fluent, positive)).second) continue;
      const ActionId first = achievers_[index(fluent)];
      if (positive && first == RelaxedTask::never) unfounded.push_back(fluent);
      std::span<const ActionId> suppliers;
      if (!positive)
        suppliers = relaxed_.deleters(fluent);
      else if (first == RelaxedTask::never || !relaxed_.deleters(fluent).empty())
        suppliers = relaxed_.adders(fluent);
      else if (first != RelaxedTask::initially)
        suppliers = {&first, 1};
      for (const ActionId action : suppliers) {
        if (!used_[index(action)] || !taken.insert(action).second) continue;
        candidate_.actions.push_back(action);
        open.insert(open.end(), relaxed_.action(action).pre.begin(), relaxed_.action(action).pre.end());
      }
    }
    std::ranges::sort(candidate_.actions);
    return unfounded;
  }

  // The first precondition of `action` that has no achiever.
  std::optional<Fluent> unmet(ActionId action, const Achievers& achievers) const {
    for (const auto [fluent, positive] : relaxed_.action(action).pre)
      if (positive && achievers[index(fluent)] == RelaxedTask::never) return fluent;
    return std::nullopt;
  }

  // A set of fluents, `fluent` first, such that each of their allowed adders needs one of them.
  std::vector<Fluent> unfounded_set(Fluent fluent, const Achievers& achievers,
                                    const std::vector<bool>& allowed) const {
    std::vector<Fluent> found{fluent};
    IdSet<Fluent> seen{fluent};
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows
    for (std::size_t next = 0; next < found.size(); ++next)
      for (const ActionId adder : relaxed_.adders(found[next])) {
        const std::optional<Fluent> missing = allowed[index(adder)] ? unmet(adder, achievers) : std::nullopt;
        if (missing && seen.insert(*missing).second) found.push_back(*missing);
      }
    return found;
  }

  std::vector<ActionId> external_supports(const std::vector<Fluent>& fluents,
                                          const std::vector<bool>& allowed) const {
    const Achievers from_outside = relaxed_.explore(allowed, fluents).achievers;
    std::vector<ActionId> found;
    for (const Fluent fluent : fluents)
      for (const ActionId adder : relaxed_.adders(fluent))
        if (allowed[index(adder)] && !unmet(adder, from_outside)) found.push_back(adder);
    return found;
  }

  // Each set is grown again from its last member for as long as that makes it smaller, which drops the
  // fluents that only depend on the loop.
  bool cut_loops(const std::vector<Fluent>& unfounded) {
    const std::vector<bool> all(used_.size(), true);
    IdSet<Fluent> covered;
    for (const Fluent start : unfounded) {
      std::vector<Fluent> loop = unfounded_set(start, achievers_, used_);
      for (std::size_t size = SIZE_MAX; loop.size() < size;) {
        size = loop.size();
        loop = unfounded_set(loop.back(), achievers_, used_);
      }
      if (std::ranges::any_of(loop, [&](Fluent fluent) { return covered.contains(fluent); })) continue;
      covered.insert(loop.begin(), loop.end());
      const Lit supported = abstraction_.fresh();
      abstraction_.add({~supported}, external_supports(loop, all));
      for (const Fluent fluent : loop) abstraction_.add({~abstraction_.ever(fluent), supported});
    }
    return !unfounded.empty();
  }

  bool cut_double_uses() {
    IdSet<Fluent> taken;
    for (const auto [fluent, positive] : candidate_.goal)
      if (positive) taken.insert(fluent);
    bool cut = false;
    for (const ActionId id : candidate_.actions)
      for (const Fluent fluent : relaxed_.action(id).del)
        if (needs(relaxed_.action(id), fluent) && !taken.insert(fluent).second)
          cut = abstraction_.limit_uses(fluent) || cut;
    return cut;
  }

  bool cut_by_landmark(ActionId action, Fluent absent) {
    const auto is_used = [&](ActionId id) { return used_[index(id)]; };
    if (std::ranges::any_of(relaxed_.deleters(absent), is_used) ||
        std::ranges::none_of(relaxed_.adders(absent), is_used))
      return false;
    std::vector<bool> earlier = used_;
    std::vector<bool> possibly_earlier(used_.size(), true);
    for (const ActionId adder : relaxed_.adders(absent))
      earlier[index(adder)] = possibly_earlier[index(adder)] = false;
    const Achievers achievers = relaxed_.explore(earlier).achievers;
    const std::optional<Fluent> late = unmet(action, achievers);
    if (!late) return false;
    abstraction_.add({~Abstraction::used(action), abstraction_.deleted(absent)},
                     external_supports(unfounded_set(*late, achievers, earlier), possibly_earlier));
    return true;
  }

  Abstraction& abstraction_;
  const RelaxedTask& relaxed_;
  const Valuation& model_;
  std::vector<bool> used_;  // by action
  Achievers achievers_;     // among the used actions
  Candidate candidate_;
};

}  // namespace

std::optional<Candidate> accept_or_refine(Abstraction& abstraction, const Condition& goal,
                                          const Valuation& model) {
  return Refinement(abstraction, model).run(goal);
}

}  // namespace sate::relaxed
