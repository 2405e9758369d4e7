#include "symbolic/deduction/closure.hpp"

#include <algorithm>

namespace sate::symbolic {

Closure::Closure(const Scenario& scenario, const StaticAnalysis& statics, Theory& theory,
                 Approximation& approximation, Variants& variants, Equations& equations, Network network,
                 bool intruder_keys, const std::vector<EventId>& queries, const Budget& budget)
    : scenario_(scenario),
      statics_(statics),
      theory_(theory),
      terms_(theory.terms),
      approximation_(approximation),
      variants_(variants),
      equations_(equations),
      network_(network),
      intruder_keys_(intruder_keys) {
  for (const TermId message : scenario.knowledge) {
    TermList parts;
    theory.split(message, parts);
    for (const TermId part : parts) public_[part] = true;
    if (!is_passive()) add_way_to_obtain(message, {});
  }
  for (const TermId fact : scenario.facts) additions_[terms_.head(fact)].push_back({nothing, fact});
  std::vector<EventId> events = queries;
  for (EventId id = 0; id < scenario.events.size(); ++id)
    if (scenario.events[id].kind == Event::Kind::step) events.push_back(id);
  std::erase_if(events, [&](EventId id) { return !may_fire(id); });
  for (const EventId id : events) add_effects(id);
  for (const EventId id : events) {
    budget.poll();
    add_guard(id);
  }
  for (const TermId exponent : statics.exponents) add_exponent(exponent);
  for (const TermId variable : statics.undetermined) {
    if (theory.is_atomic_variable(variable))
      for (const TermId atom : statics.atoms) demand(equations.between(variable, atom));
    else if (!is_passive())
      free_variables_.push_back(variable);
  }
  // Such a variable can hand its freedom on to another that is linked with it.
  for (const TermId variable : free_variables_)
    if (variants.has_candidates(variable)) add_wildcard(variable);
  for (; !tasks_.empty(); tasks_.pop_front()) {
    budget.poll();
    perform(tasks_.front());
  }
}

Closure::Entry& Closure::entry(TermId term) {
  if (index(term) >= entry_of_.size()) entry_of_.resize(terms_.size());
  if (entry_of_[index(term)] == 0) {
    entry_of_[index(term)] = static_cast<std::uint32_t>(entries_.size());
    entries_.emplace_back();
  }
  return entries_[entry_of_[index(term)]];
}

const Closure::Entry& Closure::entry(TermId term) const {
  return entries_[index(term) < entry_of_.size() ? entry_of_[index(term)] : 0];
}

bool Closure::is_public(TermId term) {
  if (!terms_.is_ground(term)) return false;
  if (const auto known = public_.find(term); known != public_.end()) return known->second;
  const bool buildable =
      theory_.is_composable(term) || terms_.op(term) == Op::exp || terms_.op(term) == Op::xor_;
  const bool is_private_key =
      intruder_keys_ && terms_.op(term) == Op::inv && terms_.type(terms_.arg(term, 0)) == type::public_key;
  const bool result =
      buildable ? std::ranges::all_of(terms_.args(term), [&](TermId part) { return is_public(part); })
                : terms_.origin(is_private_key ? terms_.arg(term, 0) : term) == Origin::intruder;
  return public_[term] = result;
}

void Closure::add_effects(EventId id) {
  const Event& event = scenario_.events[id];
  for (const TermId message : event.sends) {
    if (is_passive())
      sent_.push_back({id, message});
    else
      add_way_to_obtain(message, {.event = id});
  }
  for (const TermId fact : event.adds) additions_[terms_.head(fact)].push_back({id, fact});
  for (const TermId fact : event.deletes) deletions_[terms_.head(fact)].push_back({id, fact});
}

std::vector<DerivationRule> Closure::deliveries(EventId receiver, TermId message) {
  std::vector<DerivationRule> ways;
  if (is_public(message) && terms_.op(message) == Op::constant) return {DerivationRule{}};
  for (const auto& [sender, sent] : sent_)
    if (scenario_.events[sender].owner != scenario_.events[receiver].owner)
      if (const EquationId equation = equations_.between(message, sent); equation != never)
        ways.push_back({.equation = equation, .event = sender});
  return ways;
}

void Closure::add_guard(EventId id) {
  const Event& event = scenario_.events[id];
  for (const TermId message : event.guard.known) {
    if (!is_passive()) need(message);
    if (is_passive())
      for (const DerivationRule& way : deliveries(id, message)) demand(way.equation);
  }
  for (const auto& [left, right] : event.guard.equal) demand(equations_.between(left, right));
  for (const TermId variable : event.binds)
    if (terms_.head(terms_.type(variable)) == sym::enumeration)
      for (const TermId member : terms_.args(terms_.type(variable)))
        demand(equations_.between(variable, member));
  add_fact_tests(event.guard);
}

void Closure::add_fact_tests(const Guard& guard) {
  for (const TermId fact : guard.present)
    for (const Change& added : additions(fact)) demand(equations_.between(fact, added.fact));
  // A negated test holds if each such fact has been deleted again.
  for (const TermId fact : guard.absent)
    for (const Change& deleted : deletions(fact))
      for (const Change& added : additions(fact))
        if (!theory_.clash(fact, added.fact)) demand(equations_.between(added.fact, deleted.fact));
}

void Closure::perform(Task task) {
  const auto term = static_cast<TermId>(task.subject);
  switch (task.kind) {
    case Task::Kind::need: return find_ways(term);
    case Task::Kind::analyse: return analyse(term);
    case Task::Kind::demand: return spread(equations_[task.subject]);
    case Task::Kind::announce: break;
  }
  // Listeners only queue tasks and add candidates, so the list of listeners stands still meanwhile.
  Entry& variable = entry(term);
  const TermId value = variable.candidates[variable.announced++];
  for (const Listener& listener : variable.listeners) listener(value);
}

void Closure::demand(EquationId equation) {
  if (equation == always || equation == never || is_demanded(equation)) return;
  demanded_.resize(equations_.size());
  demanded_[equation] = true;
  if (equations_[equation].kind == Equation::Kind::linear) linear_equations.push_back(equation);
  tasks_.push_back({Task::Kind::demand, equation});
}

// What must be considered once an equation may have to hold.
void Closure::spread(const Equation& equation) {
  const auto pass_on = [&](TermId from, TermId to) {
    on_candidates(from, [this, to](TermId value) { demand(equations_.between(to, value)); });
  };
  switch (equation.kind) {
    case Equation::Kind::cases:
      for (const Conjunction& parts : equation.cases)
        for (const EquationId part : parts) demand(part);
      break;
    case Equation::Kind::value:
      add_candidate(equation.left, equation.right);
      if (theory_.is_general(equation.left)) pass_on(equation.left, equation.right);
      add_inner_factors(equation.right);
      break;
    case Equation::Kind::link:
      pass_on(equation.left, equation.right);
      pass_on(equation.right, equation.left);
      break;
    case Equation::Kind::exponents:
    case Equation::Kind::overlap:
    case Equation::Kind::unsolved: break;
    case Equation::Kind::linear:
      add_factors(equation.left, true);
      for (const TermId factor : theory_.factors(equation.left)) add_inner_factors(factor);
      variants_.for_each_definition(
          equation.left, [this](TermId variable, TermId value) { add_candidate(variable, value); });
      break;
  }
}

void Closure::add_candidate(TermId variable, TermId value) {
  if (!is_candidate_.insert(key_of(variable, value)).second) return;
  entry(variable).candidates.push_back(value);
  tasks_.push_back({Task::Kind::announce, static_cast<std::uint32_t>(variable)});
}

void Closure::on_candidates(TermId variable, Listener listener) {
  Entry& held = entry(variable);
  for (std::size_t position = 0; position < held.announced; ++position) listener(held.candidates[position]);
  held.listeners.push_back(std::move(listener));
}

}  // namespace sate::symbolic
