// Each instance is explored depth first, and explored again whenever a new loop head turns up.
#include "engine/prover/paths.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "engine/prover/sessions.hpp"
#include "engine/prover/turning_point.hpp"
#include "engine/prover/understood.hpp"
#include "symbolic/guessing/rules.hpp"
#include "symbolic/unrolling/binder.hpp"

namespace sate::prover {
namespace {

using symbolic::Binder;
using symbolic::TermList;

class PathFinder {
 public:
  PathFinder(Protocol& protocol, symbolic::Theory& theory, const Budget& budget)
      : protocol_(protocol), theory_(theory), terms_(theory.terms), budget_(budget), leaves_(theory) {
    paths_.own_id = terms_.constant("#own_id", type::nat);
  }

  Paths run(bool with_guesses) {
    paths_.obstacle = obstacle_to_copying(protocol_);
    if (paths_.obstacle) return std::move(paths_);
    const SessionKinds sessions = session_kinds(protocol_);
    paths_.session_kinds = sessions.by_instance;
    for (const std::uint32_t instance : sessions.originals)
      if (!repeats_template(instance)) add_instance(instance);
    if (with_guesses) add_guessing_rules();
    add_queries();
    split_into_phases(paths_, protocol_);
    paths_.obstacle = obstacle_in(paths_, protocol_, theory_);
    return std::move(paths_);
  }

 private:
  // The instances of a template differ only in their ids, so the first stands for them all.
  bool repeats_template(std::uint32_t number) {
    const std::size_t role = protocol_.instances[number].role;
    return is_template(protocol_.roles[role]) && !add_once(templates_, role);
  }

  void add_instance(std::uint32_t number) {
    instance_ = number;
    role_ = &protocol_.roles[protocol_.instances[number].role];
    const TermId state = theory_.normal(protocol_.instances[number].state);
    TermList slots(terms_.args(state).begin(), terms_.args(state).end());
    slots.back() = paths_.own_id;
    start_ = terms_.make(terms_.head(state), slots);
    first_node_ = paths_.nodes.size();
    loop_heads_.clear();
    while (!explore_instance()) paths_.nodes.resize(first_node_);
  }

  // Returns false if it has found more loop heads.
  bool explore_instance() {
    if (!explore(add({.kind = PathNode::Kind::start}), start_)) return false;
    return std::ranges::all_of(std::set(loop_heads_), [&](std::uint32_t head) {
      const TermId state = any_state_before(role_->transitions[head]);
      return take(add({.kind = PathNode::Kind::loop_head, .state = state}), state, head);
    });
  }

  std::uint32_t add(PathNode node) {
    node.instance = instance_;
    paths_.nodes.push_back(std::move(node));
    return static_cast<std::uint32_t>(paths_.nodes.size() - 1);
  }

  // Whether matching the pattern can only take a value apart. To match exp(X,k) with m, by contrast, makes
  // X the new value exp(m,inv(k)).
  bool only_takes_apart(TermId pattern) const {
    constexpr std::array plain{Op::variable, Op::pair, Op::constructor, Op::inv};
    return terms_.is_ground(pattern) ||
           (contains(plain, terms_.op(pattern)) &&
            std::ranges::all_of(terms_.args(pattern), [&](TermId part) { return only_takes_apart(part); }));
  }

  // The state from which a loop turn starts, such as state(a,k,1,X,id) with a new variable X. A slot that no
  // transition changes keeps the value that it started with. Any other gets the transition's own pattern, or
  // a variable if matching that pattern could make a new value. The match is then an equation of the step,
  // where translation.cpp looks for the inverses that it may make.
  TermId any_state_before(const Transition& transition) {
    Substitution iteration;
    Binder binder(theory_, leaves_, iteration, paths_.universal);
    TermList slots;
    for (std::size_t slot = 0; slot < terms_.args(transition.before).size(); ++slot) {
      const bool is_constant = std::ranges::all_of(role_->transitions, [&](const Transition& any) {
        return terms_.head(any.before) == terms_.head(start_) &&
               terms_.head(any.after) == terms_.head(start_) &&
               terms_.arg(any.before, slot) == terms_.arg(any.after, slot);
      });
      slots.push_back(is_constant ? terms_.arg(start_, slot)
                                  : binder.instance(terms_.arg(transition.before, slot)));
      if (!only_takes_apart(slots.back()))
        slots.back() = leaves_.any_value(terms_.variable("Slot"), type::message);
    }
    return terms_.make(terms_.head(transition.before), slots);
  }

  bool is_on_path(std::uint32_t node, std::uint32_t transition) const {
    for (; paths_.nodes[node].kind == PathNode::Kind::step; node = paths_.nodes[node].parent)
      if (paths_.nodes[node].event.rule == transition) return true;
    return false;
  }

  bool may_be_due(const Transition& transition, TermId state) {
    const TermId wanted = terms_.arg(transition.before, 0);
    if (terms_.op(wanted) == Op::constant && theory_.clash(wanted, terms_.arg(state, 0))) return false;
    Substitution iteration;
    return Binder(theory_, leaves_, iteration, paths_.universal).match(transition.before, state);
  }

  // Adds the paths that go on from the state. Returns false if it has found a new loop head, so that the
  // instance must be explored again. If a role has too many paths, every transition becomes a loop head.
  // A role that is a tree has a node for each transition, which is never too many.
  bool explore(std::uint32_t node, TermId state) {
    budget_.poll();
    const std::size_t transitions = role_->transitions.size();
    const std::size_t most_nodes = std::max<std::size_t>(200, transitions + 1);
    if (paths_.nodes.size() - first_node_ > most_nodes && loop_heads_.size() < transitions) {
      for (std::uint32_t number = 0; number < transitions; ++number) loop_heads_.insert(number);
      return false;
    }
    bool ends_here = false;
    for (std::uint32_t number = 0; number < transitions; ++number) {
      if (!may_be_due(role_->transitions[number], state)) continue;
      if (loop_heads_.contains(number)) {
        ends_here = true;
      } else if (is_on_path(node, number)) {
        loop_heads_.insert(number);
        return false;
      } else if (!take(node, state, number)) {
        return false;
      }
    }
    if (ends_here) add({.kind = PathNode::Kind::loop_end, .parent = node, .state = state});
    return true;
  }

  bool take(std::uint32_t parent, TermId state, std::uint32_t number) {
    const Transition& transition = role_->transitions[number];
    Substitution iteration;
    Binder binder(theory_, leaves_, iteration, paths_.universal);
    if (!binder.take(transition, state)) return true;
    binder.event.rule = number;
    const TermId after = binder.instance(transition.after);
    // The end of a role in a sequence only holds others back, so it can be ignored.
    const auto is_end = [&](TermId fact) { return terms_.head(fact) == protocol_.finished; };
    std::erase_if(binder.event.guard.present, is_end);
    std::erase_if(binder.event.adds, is_end);
    return explore(add({.parent = parent, .event = std::move(binder.event)}), after);
  }

  // A loop head has variables for the terms in its state, so their rules go with the step before its end.
  void add_guessing_rules() {
    guessing_.emplace(protocol_, theory_, leaves_);
    std::vector<Event*> steps;
    std::map<const Event*, TermList> held;
    for (PathNode& node : paths_.nodes) {
      if (node.kind == PathNode::Kind::step) guessing_->add_guesses(*steps.emplace_back(&node.event));
      if (node.kind != PathNode::Kind::loop_end) continue;
      const PathNode& last = paths_.nodes[node.parent];
      held[last.kind == PathNode::Kind::step ? &last.event : nullptr].push_back(node.state);
    }
    guessing_->add_rules(steps, std::move(held), protocol_.knowledge, protocol_.schemas);
  }

  // The attack states with several occurrences of an event get no path. They are ruled out for every number
  // of occurrences by the derivations of the state with one (justification.hpp).
  void add_queries() {
    instance_ = nothing;
    const std::uint32_t initial_state = add({.kind = PathNode::Kind::start});
    for (std::uint32_t goal = 0; goal < protocol_.goals.size(); ++goal)
      for (std::uint32_t attack = 0; attack < protocol_.goals[goal].attacks.size(); ++attack) {
        const AttackState& state = protocol_.goals[goal].attacks[attack];
        if (state.guard.present.empty()) add_query(goal, attack, initial_state, no_term);
        if (state.guard.present.empty() || state.occurrences > 1) continue;
        for (const TermId fact : protocol_.facts)
          add_query(goal, attack, initial_state, theory_.normal(fact));
        for (std::uint32_t node = 0; node < initial_state; ++node)
          for (const TermId fact : TermList(paths_.nodes[node].event.adds))
            add_query(goal, attack, node, fact);
      }
  }

  void add_query(std::uint32_t goal, std::uint32_t attack, std::uint32_t parent, TermId fact) {
    const Guard& stated = protocol_.goals[goal].attacks[attack].guard;
    budget_.poll();
    if (fact != no_term && terms_.head(fact) != terms_.head(stated.present[0])) return;
    const Guard guard = guessing_ ? guessing_->question(goal, stated) : stated;
    Substitution iteration;
    Binder binder(theory_, leaves_, iteration, paths_.universal);
    if ((fact != no_term && !binder.match(guard.present[0], fact)) || !binder.test(guard, {})) return;
    if (fact != no_term) binder.event.guard.present.erase(binder.event.guard.present.begin());
    binder.event.owner = goal;
    binder.event.rule = attack;
    binder.event.subject = fact;
    instance_ = paths_.nodes[parent].instance;
    add({.kind = PathNode::Kind::query, .parent = parent, .event = std::move(binder.event)});
  }

  Protocol& protocol_;
  symbolic::Theory& theory_;
  Terms& terms_;
  const Budget& budget_;
  symbolic::Leaves leaves_;
  Paths paths_;
  std::optional<symbolic::GuessingRules> guessing_;
  std::vector<std::size_t> templates_;  // that have been explored

  // Of the instance that is being explored.
  std::uint32_t instance_ = nothing;
  const Role* role_ = nullptr;
  TermId start_ = no_term;
  std::size_t first_node_ = 0;
  std::set<std::uint32_t> loop_heads_;
};

}  // namespace

Paths paths_of(Protocol& protocol, symbolic::Theory& theory, bool with_guesses, const Budget& budget) {
  return PathFinder(protocol, theory, budget).run(with_guesses);
}

}  // namespace sate::prover
