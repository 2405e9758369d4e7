// Each firing is checked in the order: loop bound, phase, values and their types, freshness, state, guard.
#include "sate/replay/protocol/replay.hpp"

#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/replay/protocol/guessing.hpp"
#include "sate/replay/protocol/justification.hpp"
#include "sate/replay/protocol/unify.hpp"

namespace sate {
namespace {

// The first constant of `term` that comes from new() and that `exists` denies.
template <class Exists>
TermId premature_constant(const Terms& terms, TermId term, IdSet<TermId>& seen, const Exists& exists) {
  if (terms.args(term).empty()) return terms.origin(term) == Origin::fresh && !exists(term) ? term : no_term;
  if (!seen.insert(term).second) return no_term;
  for (const TermId part : terms.args(term))
    if (const TermId found = premature_constant(terms, part, seen, exists); found != no_term) return found;
  return no_term;
}

// The variables of the guard that have their values before the transition's own new(): all but those that an
// equation ties to a fresh one, and in any case those that are received or looked up.
std::vector<TermId> older_variables(const Terms& terms, const Transition& transition) {
  const Guard& guard = transition.guard;
  std::vector<TermId> newer = transition.fresh;
  for (std::size_t round = 0; round < guard.equal.size(); ++round)
    for (const auto& [left, right] : guard.equal)
      if (mentions_any(terms, left, newer) || mentions_any(terms, right, newer))
        newer = variables_of(terms, {left, right}, newer);
  const std::vector<TermId> received = variables_of(terms, guard.present, variables_of(terms, guard.known));
  return filtered(valued_variables(terms, guard), [&](TermId variable) {
    return !contains(contains(received, variable) ? transition.fresh : newer, variable);
  });
}

Substitution restricted(const Substitution& values, const std::vector<TermId>& variables) {
  Substitution result;
  for (const TermId variable : variables) result.bind(variable, values.find(variable));
  return result;
}

}  // namespace

std::vector<TermId> valued_variables(const Terms& terms, const Transition& transition) {
  std::vector<TermId> variables = valued_variables(terms, transition.guard);
  terms.collect_variables(transition.before, variables);
  terms.collect_variables(transition.after, variables);
  for (const auto* list : {&transition.fresh, &transition.sends, &transition.deletes, &transition.adds})
    for (const TermId term : *list) terms.collect_variables(term, variables);
  return variables;
}

Execution::Execution(const Protocol& protocol, Algebra& algebra, const Options& options, const Budget& budget)
    : protocol_(&protocol),
      algebra_(&algebra),
      budget_(&budget),
      loops_(options.loops.value_or(default_protocol_loops)),
      intruder_(algebra, options.intruder_keys, Schemas(algebra, protocol.schemas, budget)) {
  for (const TermId message : protocol.knowledge) intruder_.learn(algebra.normal(message));
  for (const Instance& instance : protocol.instances) states_.push_back(algebra.normal(instance.state));
  for (const TermId fact : protocol.facts) add_fact(algebra.normal(fact));
}

unsigned Execution::turns(std::size_t instance, std::size_t transition) const {
  const auto taken = turns_.find(key_of(instance, transition));
  return taken == turns_.end() ? 0 : taken->second;
}

void Execution::add_fact(TermId fact) {
  if (is_fact_.insert(fact).second) facts_.push_back(fact);
}

Refusal Execution::check_values(const std::vector<TermId>& variables, const Substitution& values,
                                const std::vector<TermId>& fresh) {
  const Terms& terms = algebra_->terms();
  IdSet<TermId> made_here;
  for (const TermId variable : fresh) made_here.insert(values.find(variable));
  const auto exists = [&](TermId constant) {
    return made_.contains(constant) || made_here.contains(constant);
  };
  IdSet<TermId> seen;
  for (const TermId variable : variables) {
    const TermId given = values.find(variable);
    if (given == no_term || !terms.is_ground(given))
      return formatted("{} has no ground value", terms.name(variable));
    const TermId value = algebra_->normal(given);
    if (!algebra_->has_type(value, terms.type(variable)))
      return formatted("{} = {} is not of type {}", terms.name(variable), terms.show(value),
                       terms.show(terms.type(variable)));
    if (const TermId early = premature_constant(terms, value, seen, exists); early != no_term)
      return formatted("{} uses {} before it is made", terms.name(variable), terms.name(early));
  }
  return {};
}

Refusal Execution::check_fresh(const Transition& transition, const Substitution& values) const {
  const Terms& terms = algebra_->terms();
  IdMap<TermId, TermId> makers;  // by value
  for (const TermId variable : transition.fresh) {
    const TermId value = values.find(variable);
    if (terms.op(value) != Op::constant || terms.origin(value) != Origin::fresh || made_.contains(value) ||
        makers.try_emplace(value, variable).first->second != variable)
      return formatted("{} = {} is not fresh", terms.name(variable), terms.show(value));
  }
  return {};
}

Refusal Execution::check_guard(const Guard& guard, const Substitution& values) {
  const Terms& terms = algebra_->terms();
  const auto value = [&](TermId pattern) { return algebra_->value(pattern, values); };
  const auto can_equal = [&](TermId left, TermId right) {
    if (terms.is_ground(left) && terms.is_ground(right)) return left == right;
    return unifiable(*algebra_, left, right, *budget_);
  };
  for (const auto& [left, right] : guard.equal)
    if (value(left) != value(right))
      return formatted("{} is not {}", terms.show(value(left)), terms.show(value(right)));
  for (const auto& [left, right] : guard.unequal)
    if (can_equal(value(left), value(right)))
      return formatted("{} does not differ from {}", terms.show(value(left)), terms.show(value(right)));
  for (const TermId fact : guard.present)
    if (!is_fact_.contains(value(fact))) return formatted("{} does not hold", terms.show(value(fact)));
  for (const TermId pattern : guard.absent) {
    const TermId forbidden = value(pattern);
    if (terms.is_ground(forbidden) && !is_fact_.contains(forbidden)) continue;
    for (const TermId fact : facts_)
      if (terms.head(fact) == terms.head(forbidden) && can_equal(forbidden, fact))
        return formatted("{} holds", terms.show(fact));
  }
  for (const Justification& justification : guard.unless)
    if (is_justified(*algebra_, justification, values, facts_, *budget_)) return "the claim is justified";
  for (const TermId message : guard.known)
    if (!intruder_.knows(value(message)))
      return formatted("the intruder cannot build {}", terms.show(value(message)));
  return {};
}

Refusal Execution::check(const Firing& firing) {
  budget_->poll();
  if (firing.instance >= states_.size()) return "there is no such instance";
  const Role& role = protocol_->roles[protocol_->instances[firing.instance].role];
  if (firing.transition >= role.transitions.size()) return "there is no such transition";
  if (turns(firing.instance, firing.transition) >= loops_) return "the loop bound is exceeded";
  const Transition& transition = role.transitions[firing.transition];
  if (transition.phase < phase_) return formatted("phase {} is over", transition.phase);
  const Terms& terms = algebra_->terms();
  const std::vector<TermId> variables = valued_variables(terms, transition);
  if (Refusal refusal = check_values(variables, firing.values, transition.fresh)) return refusal;
  if (Refusal refusal = check_values(older_variables(terms, transition), firing.values, {})) return refusal;
  if (Refusal refusal = check_fresh(transition, firing.values)) return refusal;
  if (const TermId before = algebra_->value(transition.before, firing.values);
      before != state(firing.instance))
    return formatted("the instance is in {}, not in {}", terms.show(state(firing.instance)),
                     terms.show(before));
  return check_guard(transition.guard, restricted(firing.values, variables));
}

Refusal Execution::fire(const Firing& firing) {
  if (Refusal refusal = check(firing)) return refusal;
  const Transition& transition = transition_of(*protocol_, firing);
  const auto value = [&](TermId pattern) { return algebra_->value(pattern, firing.values); };
  ++turns_[key_of(firing.instance, firing.transition)];
  if (!is_leak(protocol_->roles[protocol_->instances[firing.instance].role]))
    started_.insert(firing.instance);
  if (transition.phase != any_phase) phase_ = transition.phase;
  states_[firing.instance] = value(transition.after);
  for (const TermId variable : transition.fresh) made_.insert(value(variable));
  for (const TermId message : transition.sends) intruder_.learn(value(message));
  for (const TermId fact : transition.deletes)
    if (is_fact_.erase(value(fact)) > 0) std::erase(facts_, value(fact));
  for (const TermId fact : transition.adds) add_fact(value(fact));
  return {};
}

Refusal Execution::check(const Violation& violation) {
  if (violation.goal >= protocol_->goals.size() ||
      violation.attack >= protocol_->goals[violation.goal].attacks.size())
    return "there is no such attack state";
  if (started_.size() > protocol_->most_runs.value_or(UINT32_MAX)) return "there are too many runs";
  const Guard& guard = protocol_->goals[violation.goal].attacks[violation.attack].guard;
  if (guard.last_phase < phase_) return formatted("phase {} is over", guard.last_phase);
  const std::vector<TermId> variables = valued_variables(algebra_->terms(), guard);
  if (Refusal refusal = check_values(variables, violation.values, {})) return refusal;
  if (!guess_in(algebra_->terms(), guard)) return check_guard(guard, restricted(violation.values, variables));
  Guard claim = guard;
  claim.known.clear();
  if (Refusal refusal = check_guard(claim, restricted(violation.values, variables))) return refusal;
  return test_of(*protocol_, *this, *algebra_, violation, *budget_) ? Refusal{}
                                                                    : "no test tells a right guess";
}

Refusal Execution::replay(const Run& run) {
  for (std::size_t step = 0; step < run.firings.size(); ++step)
    if (const Refusal refusal = fire(run.firings[step]))
      return formatted("step {} (instance {}, transition {}): {}", step + 1, run.firings[step].instance,
                       run.firings[step].transition, *refusal);
  if (run.violation)
    if (const Refusal refusal = check(*run.violation))
      return formatted("the goal is not violated: {}", *refusal);
  return {};
}

Refusal replay(Protocol& protocol, const Run& run, const Options& options, const Budget& budget) {
  Algebra algebra(protocol.terms, options.untyped);
  return Execution(protocol, algebra, options, budget).replay(run);
}

}  // namespace sate
