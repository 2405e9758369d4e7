// Gives each variable of a transition its value, in two steps.
//
// 1. Equations of the guard. One that defines a new value (X' = M), or fixes an old one to a ground term
//    (State = 0), is substituted. Any other stays. As in AVISPA, X = M overrides the declared type of X.
// 2. Actions. They are simultaneous, so X' means the assigned value wherever it stands on the right. A new
//    value that is neither bound by the guard nor assigned is fresh, as hlpsl2if 2.0 has it.
#include "frontend/hlpsl/transition.hpp"

#include <algorithm>

#include "frontend/limits.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl {
namespace {

class TransitionMaker {
 public:
  TransitionMaker(Specification& spec, const Definition& role, const Clauses& clauses)
      : spec_(spec), terms_(spec.terms), role_(role), clauses_(clauses) {
    for (const Variable& variable : role.variables)
      values_.push_back({.old_value = variable.old_value, .tested = variable.new_value});
  }

  Transition make() {
    made_.label = clauses_.label;
    made_.place = spec_.log.place(clauses_.where);
    make_guard();
    for (const Assignment& assignment : clauses_.assignments)
      values_[assignment.variable].assigned.push_back(&assignment);
    for (const TermId message : clauses_.sends) add_once(made_.sends, evaluate(message));
    for (const TermId fact : clauses_.facts) add_fact(fact);
    for (const Assignment& assignment : clauses_.assignments) new_value(assignment.variable);
    make_states();
    return std::move(made_);
  }

 private:
  struct Values {
    TermId old_value = no_term;
    TermId tested = no_term;  // what X' stands for in the guard
    bool bound = false;       // the guard gives `tested` a value
    std::vector<const Assignment*> assigned;
    bool evaluating = false;
    TermId result = no_term;  // what X' stands for in the actions
    TermId unassigned = no_term;
  };

  // The guard.

  bool is_new(TermId term) const {
    const auto found = role_.by_value.find(term);
    return found != role_.by_value.end() && role_.variables[found->second].new_value == term;
  }

  TermId in_guard(TermId term) {
    if (terms_.is_ground(term)) return term;
    const auto found = role_.by_value.find(term);
    if (found != role_.by_value.end())
      return is_new(term) ? values_[found->second].tested : values_[found->second].old_value;
    return spec_.limited(map_arguments(terms_, term, [&](TermId part) { return in_guard(part); }),
                         clauses_.where);
  }

  void replace(TermId variable, TermId value) {
    Substitution one;
    one.bind(variable, value);
    const auto update = [&](TermId& term) { term = spec_.limited(one.apply(terms_, term), clauses_.where); };
    for (Values& held : values_) {
      spec_.budget.poll();
      update(held.old_value);
      update(held.tested);
    }
    for (Comparison& kept : made_.guard.equal) {
      update(kept.left);
      update(kept.right);
    }
  }

  void solve(TermId left, TermId right) {
    if (left == right) return;
    const bool same_type = terms_.is_variable(right) && terms_.type(left) == terms_.type(right);
    if (!terms_.is_variable(left) || (same_type && is_new(right) && !is_new(left))) std::swap(left, right);
    if (!terms_.is_variable(left) || occurs(terms_, left, right))
      return made_.guard.equal.push_back({right, left});
    if (is_new(left) || terms_.is_ground(right)) return replace(left, right);
    made_.guard.equal.push_back({left, right});
    if (!same_type) replace(left, terms_.variable(terms_.name(left), type::message));
  }

  void make_guard() {
    const Guard& written = clauses_.guard;
    Guard& guard = made_.guard;
    for (const Comparison& sides : written.equal) solve(in_guard(sides.left), in_guard(sides.right));
    for (const TermId message : written.known) add_once(guard.known, in_guard(message));
    for (const TermId fact : written.present) add_once(guard.present, in_guard(fact));
    find_bound_values();
    for (std::size_t position = 0; position < values_.size(); ++position)
      if (const TermId primed = role_.variables[position].new_value; values_[position].tested != primed)
        made_.definitions.push_back({primed, values_[position].tested});
    for (const TermId fact : written.absent) add_once(guard.absent, in_guard(fact));
    for (const Comparison& sides : written.unequal)
      guard.unequal.push_back({in_guard(sides.left), in_guard(sides.right)});
    // In IF a rule uses up the facts on its left, and hlpsl2if puts back only the members of sets.
    made_.deletes = filtered(guard.present, [&](TermId fact) { return terms_.head(fact) != sym::contains; });
  }

  void find_bound_values() {
    const std::vector<TermId> bound = valued_variables(terms_, made_.guard);
    const auto is_bound = [&](TermId part) { return !is_new(part) || contains(bound, part); };
    for (std::size_t use = 0; use < clauses_.guard_uses; ++use) {
      spec_.budget.poll();
      const TermId value = clauses_.uses[use].value;
      if (!is_new(value)) continue;
      Values& held = values_[role_.by_value.at(value)];
      held.bound = std::ranges::all_of(variables_of(terms_, {held.tested}), is_bound);
      if (!held.bound && !is_only_in_negated_facts(value))
        spec_.log.warn(
            clauses_.uses[use].where, "unassigned-prime",
            about("nothing in this transition gives {} a value to compare", terms_.name(value)),
            formatted("for its present value write {}", role_.variables[role_.by_value.at(value)].name));
    }
  }

  // As in not(in(A.K', Ring)), where K' stands for every key.
  bool is_only_in_negated_facts(TermId value) const {
    const auto holds = [&](TermId term) { return occurs(terms_, value, term); };
    const auto in_pattern = [&](const Comparison& sides) {
      return sides.left != value && sides.right != value && (holds(sides.left) || holds(sides.right));
    };
    return std::ranges::any_of(clauses_.guard.absent, holds) ||
           std::ranges::any_of(clauses_.guard.unequal, in_pattern);
  }

  // The actions.

  TermId evaluate(TermId term) {
    spec_.budget.poll();
    spec_.log.require(++depth_, 2 * limits::nesting, "assignments that depend on each other", clauses_.where);
    const TermId value = spec_.limited(evaluate_root(term), clauses_.where);
    --depth_;
    return value;
  }

  TermId evaluate_root(TermId term) {
    if (const auto found = role_.by_value.find(term); found != role_.by_value.end())
      return is_new(term) ? new_value(found->second) : values_[found->second].old_value;
    const Symbol head = terms_.head(term);
    if (head == spec_.set_literal) return new_set(term, spec_.set_type);
    if (head != spec_.insertion && head != spec_.removal)
      return map_arguments(terms_, term, [&](TermId part) { return evaluate(part); });
    const TermId element = evaluate(terms_.arg(term, 0));
    const TermId set = evaluate(terms_.arg(term, 1));
    const TermId membership = terms_.make(sym::contains, {element, set});
    if (head == spec_.removal) std::erase(made_.adds, membership);
    add_once(head == spec_.insertion ? made_.adds : made_.deletes, membership);
    return set;
  }

  TermId new_set(TermId literal, TermId type) {
    const TermId set = terms_.variable(role_.unused_name(formatted("Set{}", ++sets_)), type);
    made_.fresh.push_back(set);
    for (const TermId element : terms_.args(literal).subspan(1))
      add_once(made_.adds, terms_.make(sym::contains, {evaluate(element), set}));
    return set;
  }

  void add_fact(TermId fact) {
    if (terms_.head(fact) != sym::secret || terms_.head(terms_.arg(fact, 2)) != spec_.set_literal) {
      add_once(made_.adds, evaluate(fact));
      return;
    }
    const TermId value = evaluate(terms_.arg(fact, 0));
    const TermId label = evaluate(terms_.arg(fact, 1));
    const TermId sharers = new_set(terms_.arg(fact, 2), terms_.make(sym::set, {type::agent}));
    made_.adds.push_back(terms_.make(sym::secret, {value, label, sharers}));
  }

  TermId new_value(std::size_t variable) {
    Values& held = values_[variable];
    if (held.result != no_term) return held.result;
    if (held.assigned.empty() || held.evaluating)
      return held.bound ? held.tested : unassigned_value(variable);
    held.evaluating = true;
    const Variable& declared = role_.variables[variable];
    const Assignment& first = *held.assigned.front();
    if (first.value != no_term && held.bound && held.tested != declared.new_value) {
      spec_.log.warn(first.where, "assigned-twice",
                     about("a condition already defines {}', so this assignment is ignored", declared.name),
                     formatted("to test the present value, write {} in the condition", declared.name));
      spec_.log.may_block(first.where, role_.name, declared.name);
      return held.result = held.tested;
    }
    if (first.value == no_term && held.bound) {
      spec_.log.warn(first.where, "assigned-twice",
                     about("new() replaces the value of {}' that was just received", declared.name),
                     "remove this assignment, or use another variable");
      spec_.log.may_block(first.where, role_.name, declared.name);
    }
    const TermId result = first.value == no_term ? fresh(variable) : evaluate(first.value);
    for (const Assignment* again : std::span(held.assigned).subspan(1)) assign_again(*again);
    return held.result = result;
  }

  void assign_again(const Assignment& again) {
    const Symbol head = terms_.head(again.value);
    if (head == spec_.insertion || head == spec_.removal)
      evaluate(again.value);
    else
      spec_.log.warn(again.where, "assigned-twice",
                     about("{}' is already assigned in this transition, and keeps that value",
                           role_.variables[again.variable].name),
                     "actions happen at once: use another variable");
  }

  // Named X', or X'' if the guard has an X' of its own.
  TermId fresh(std::size_t variable) {
    const Variable& declared = role_.variables[variable];
    const auto in_guard = std::span(clauses_.uses).first(clauses_.guard_uses);
    const bool taken = std::ranges::count(in_guard, declared.new_value, &Use::value) != 0;
    return protocol::fresh_value(terms_, formatted("{}{}", declared.name, taken ? "''" : "'"),
                                 terms_.type(declared.new_value), made_.fresh);
  }

  TermId unassigned_value(std::size_t variable) {
    Values& held = values_[variable];
    if (held.unassigned != no_term) return held.unassigned;
    const Variable& declared = role_.variables[variable];
    const auto in_actions = std::span(clauses_.uses).subspan(clauses_.guard_uses);
    const auto use = std::ranges::find(in_actions, declared.new_value, &Use::value);
    if (!declared.is_fresh && declared.type != type::channel) {
      spec_.log.warn(
          use->where, "unassigned-prime",
          about("{}' gets no value in this transition, so it is read as a fresh one", declared.name),
          formatted("for the value that it already has write {0}; for a fresh one add {0}' := new()",
                    declared.name));
      spec_.log.may_block(use->where, role_.name, declared.name);
    }
    return held.unassigned = fresh(variable);
  }

  void make_states() {
    std::vector<TermId> before;
    std::vector<TermId> after;
    for (const std::size_t variable : role_.slots()) {
      const Values& held = values_[variable];
      before.push_back(held.old_value);
      if (held.result != no_term)
        after.push_back(held.result);
      else if (held.bound)
        after.push_back(held.tested);
      else
        after.push_back(held.unassigned != no_term ? held.unassigned : held.old_value);
    }
    before.push_back(instance_variable(spec_, role_));
    after.push_back(before.back());
    made_.before = terms_.make(state_symbol(spec_, role_), before);
    made_.after = terms_.make(state_symbol(spec_, role_), after);
  }

  Specification& spec_;
  Terms& terms_;
  const Definition& role_;
  const Clauses& clauses_;
  std::vector<Values> values_;  // by variable
  Transition made_;
  std::size_t depth_ = 0;
  unsigned sets_ = 0;
};

}  // namespace

Symbol state_symbol(Specification& spec, const Definition& role) {
  return spec.terms.symbol(formatted("state_{}", role.name));
}

Transition make_transition(Specification& spec, const Definition& role, const Clauses& clauses) {
  return TransitionMaker(spec, role, clauses).make();
}

}  // namespace sate::hlpsl
