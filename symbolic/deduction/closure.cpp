// All that the events may send and add is entered first, and then all that they wait for. After that the
// tasks are carried out in the order in which they arise.
#include "symbolic/deduction/closure.hpp"

#include <utility>

namespace sate::symbolic {

Closure::Closure(const DeductionContext& context, std::vector<EventId> queries, const Budget& budget)
    : DeductionContext(context),
      candidates(context),
      derivations(context, candidates),
      rules(context, candidates, derivations),
      facts(scenario, terms, [this](EventId id) { return approximation.may_fire(id); }) {
  if (!is_passive())
    for (const TermId message : scenario.knowledge) derivations.add_analysis(message, {});
  for (const SchemaInstance& instance : scenario.schema_instances)
    derivations.add_analysis(instance.message, {.synthesised = instance.agents});
  std::vector<EventId> events = std::move(queries);
  for (EventId id = 0; id < scenario.events.size(); ++id)
    if (scenario.events[id].kind == Event::Kind::step) events.push_back(id);
  std::erase_if(events, [&](EventId id) { return !approximation.may_fire(id); });
  for (const EventId id : events) add_sends(id);
  for (const EventId id : events) {
    budget.poll();
    add_guard(id);
  }
  for (const TermId exponent : statics.exponents) rules.powers.add_exponent(exponent);
  add_undetermined();
  for (; !tasks.empty(); tasks.pop_front()) {
    budget.poll();
    perform(tasks.front());
  }
}

void Closure::add_sends(EventId id) {
  for (const TermId message : scenario.events[id].sends) {
    if (is_passive())
      sent_.push_back({id, message});
    else
      derivations.add_analysis(message, {.event = id});
  }
}

// A public constant, such as `start`, needs no sender.
DerivationRules Closure::deliveries(EventId receiver, TermId message) {
  if (derivations.is_public(message) && terms.op(message) == Op::constant) return {DerivationRule{}};
  DerivationRules found;
  for (const auto& [sender, sent] : sent_)
    if (scenario.events[sender].owner != scenario.events[receiver].owner)
      if (const EquationId equation = equations.unify(message, sent); equation != never)
        found.push_back({.equation = equation, .event = sender});
  if (network == Network::prompting)
    for (const TermId prompt : prompts_for(message))
      if (const EquationId equation = equations.unify(message, prompt); equation != never)
        found.push_back({.equation = equation});
  return found;
}

// The public terms that may fit the message. For a tuple, the first few tuples of such terms.
TermList Closure::prompts_for(TermId message) {
  constexpr std::size_t most_prompts = 400;
  if (derivations.is_public(message)) return {message};
  if (!theory.is_transparent(message)) {
    TermList parts;
    for (const TermId known : scenario.knowledge) theory.split(known, parts);
    return filtered(parts, [&](TermId part) {
      return part != intruder_name && part != start_signal && part != xor_zero &&
             !theory.clash(message, part);
    });
  }
  std::vector<TermList> lists{{}};
  for (const TermId part : terms.args(message)) {
    const TermList prompts = prompts_for(part);
    for (const TermList& earlier : std::exchange(lists, {}))
      for (const TermId prompt : prompts)
        if (lists.size() < most_prompts) lists.emplace_back(earlier).push_back(prompt);
  }
  return mapped(lists, [&](const TermList& parts) { return terms.make(terms.head(message), parts); });
}

void Closure::add_guard(EventId id) {
  const Event& event = scenario.events[id];
  for (const TermId message : event.guard.known) {
    if (is_passive())
      for (const DerivationRule& delivery : deliveries(id, message)) candidates.demand(delivery.equation);
    else
      derivations.need(message);
  }
  for (const auto& [left, right] : event.guard.equal) candidates.demand(left, right);
  for (const TermId variable : event.binds)
    for (const TermId member : theory.members(variable)) candidates.demand(variable, member);
  add_fact_tests(event.guard);
}

void Closure::add_fact_tests(const Guard& guard) {
  for (const TermId fact : guard.present)
    for (const Effect& added : facts.additions(fact)) candidates.demand(fact, added.term);
  // A negated test needs no equation, unless a fact that it forbids has to be deleted again. For not(in(a,S))
  // to hold after in(X,S) was added with X = a, some event must delete a Y that equals X.
  for (const TermId fact : guard.absent)
    for (const Effect& deleted : facts.deletions(fact))
      for (const Effect& added : facts.additions(fact))
        if (!theory.clash(fact, added.term)) candidates.demand(added.term, deleted.term);
}

// An atomic variable that its event leaves undetermined may be any atom of the scenario.
void Closure::add_undetermined() {
  TermList general;
  for (const TermId variable : statics.undetermined) {
    if (theory.is_general(variable))
      general.push_back(variable);
    else
      for (const TermId atom : statics.atoms) candidates.demand(variable, atom);
  }
  if (!is_passive()) rules.add_undetermined(general);
}

void Closure::perform(ClosureTask task) {
  const auto term = static_cast<TermId>(task.subject);
  switch (task.kind) {
    case ClosureTask::Kind::synthesise: return rules.synthesise(term);
    case ClosureTask::Kind::analyse: return rules.analyse(term);
    case ClosureTask::Kind::announce: return candidates.announce(term);
    case ClosureTask::Kind::demand: break;
  }
  const Equation& demanded = equations[task.subject];
  if (demanded.kind == Equation::Kind::linear) rules.sums.add_equation(task.subject);
  candidates.follow(demanded);
  if (demanded.kind == Equation::Kind::value) rules.sums.add_sums_inside(demanded.right);
}

}  // namespace sate::symbolic
