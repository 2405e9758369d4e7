#include "frontend/proverif/translation/correspondence.hpp"

#include <algorithm>
#include <map>

#include "frontend/proverif/translation/conclusions.hpp"
#include "sate/format.hpp"
#include "sate/subterms.hpp"

namespace sate::proverif {
namespace {

class Correspondence {
 public:
  Correspondence(const Assertion& assertion, const Program& program, Theory& theory, Splitter& splitter,
                 Watch& watch)
      : assertion_(assertion), program_(program), theory_(theory), splitter_(splitter), watch_(watch) {}

  Stated queries() {
    collect_variables(assertion_.formula.parts[0], universal_);
    for (const Assertion::BoundName& name : assertion_.names)
      for (const auto& [variable, value] : name.scope) collect_variables(value, universal_);
    for (const Assertion::BoundName& name : assertion_.names)
      if (!universal_.contains(name.value)) refuse("its conclusion has a `new` that its premise has not");
    for (const VariableId variable : universal_)
      valuation_[variable] = splitter_.new_variable(program_.variables[variable].name);
    std::vector<Conjunction> alternatives = alternatives_of(assertion_.formula.parts[1], universal_);
    choose_the_event(alternatives);

    std::vector<Draft> drafts{{}};
    for (const Formula& premise : premises_) drafts = with_premise(drafts, premise);
    for (const Assertion::BoundName& name : assertion_.names) drafts = with_name(drafts, name);
    for (Conjunction& alternative : alternatives) drafts = with_alternative(drafts, alternative);
    const auto is_injective = [](const Draft& draft) {
      return std::ranges::any_of(draft.query.alternatives,
                                 [](const Justification& one) { return !one.injective.empty(); });
    };
    return {mapped(drafts, [&](const Draft& draft) { return finished(draft); }),
            has_copied_shape_ || std::ranges::count_if(drafts, is_injective) > 1};
  }

 private:
  struct Draft {
    Assumptions assumptions;
    Query query;
    Valuation found;  // the further variables of the alternative at hand, as its equations have fixed them
  };

  [[noreturn]] void refuse(std::string what) const { throw Obstacle{std::move(what), assertion_.place}; }

  // It is the occurrences of the first premise that an injective conclusion tells apart.
  void choose_the_event(const std::vector<Conjunction>& alternatives) {
    const auto is_event = [](const Formula& premise) { return premise.kind == Formula::Kind::event; };
    std::ranges::stable_sort(premises_, std::greater(),
                             [&](const Formula& one) { return std::pair(is_event(one), one.is_injective); });
    const bool is_injective = std::ranges::any_of(alternatives, [](const Conjunction& alternative) {
      return std::ranges::any_of(alternative.events, &Formula::is_injective);
    });
    if (!is_injective) return;
    if (!is_event(premises_.front())) refuse("it is injective, but has no event among its premises");
    if (premises_.size() > 1 && is_event(premises_[1]) &&
        premises_[1].is_injective == premises_[0].is_injective)
      refuse("it is injective in several premises at once");
    watch_.events[premises_.front().terms[0].id].counts = true;
  }

  TermId event_fact(Symbol head, TermList arguments, TermId occurrence) {
    arguments.push_back(occurrence);
    return terms_.make(head, arguments);
  }

  std::vector<Draft> with_premise(const std::vector<Draft>& drafts, const Formula& premise) {
    using enum Formula::Kind;
    if (premise.kind > unequal) refuse("its premise compares numbers or times");
    if (premise.phase && (premises_.size() > 1 || (premise.kind != attacker && premise.kind != message)))
      refuse("one of its several premises names a phase");
    const bool has_head = premise.kind == event || premise.kind == table;
    if (premise.kind == event) watch_.events[premise.terms[0].id].is_premise = true;
    const TermId occurrence =
        premise.time ? valuation_.at(*premise.time) : splitter_.new_variable("Occurrence");
    std::vector<Draft> found;
    for (const Draft& draft : drafts) {
      if (premise.kind == equal || premise.kind == unequal) {
        for (auto& [next, holds] : cases_of(draft, premise))
          if (holds) found.push_back(std::move(next));
        continue;
      }
      for (auto& [assumptions, values] : theory_.evaluate(
               draft.assumptions, has_head ? premise.terms[0].children : premise.terms, valuation_)) {
        Draft& next = found.emplace_back(draft);
        Guard& guard = next.query.premises;
        next.assumptions = std::move(assumptions);
        if (premise.kind == attacker) guard.known.push_back(values[0]);
        if (premise.kind == table) guard.present.push_back(theory_.make(premise.terms[0].id, values));
        if (premise.kind == event)
          guard.present.push_back(
              event_fact(terms_.head(theory_.symbols[premise.terms[0].id]), values, occurrence));
        guard.last_phase = premise.phase.value_or(guard.last_phase);
        if (premise.kind != message) continue;
        // Either a process has offered the message, or the intruder has it and the channel.
        Draft forged = next;
        append_all(forged.query.premises.known, values);
        watch_.offers = terms_.symbol("offered#0");
        guard.present.push_back(terms_.make(*watch_.offers, values));
        found.push_back(std::move(forged));
      }
    }
    return found;
  }

  std::vector<Draft> with_name(const std::vector<Draft>& drafts, const Assertion::BoundName& name) {
    const Symbol head = terms_.symbol(formatted("made#{}", watch_.bindings.size()));
    watch_.bindings.emplace(
        name.binder, Watch::Binding{head, mapped(name.scope, [](const auto& part) { return part.first; })});
    std::vector<Tree> trees{{Tree::Kind::variable, name.value}};
    for (const auto& [variable, value] : name.scope) trees.push_back(value);
    std::vector<Draft> found;
    for (const Draft& draft : drafts)
      for (auto& [assumptions, values] : theory_.evaluate(draft.assumptions, trees, valuation_)) {
        found.emplace_back(draft).assumptions = std::move(assumptions);
        found.back().query.premises.present.push_back(terms_.make(head, values));
      }
    return found;
  }

  // The cases of an equation or a disequation, each with whether it holds. An equation may have further
  // variables, and holds if they have fitting values.
  std::vector<std::pair<Draft, bool>> cases_of(const Draft& before, const Formula& comparison) {
    const bool is_equation = comparison.kind == Formula::Kind::equal;
    if (!is_equation && comparison.kind != Formula::Kind::unequal) refuse("its conclusion compares numbers");
    std::set<VariableId> further;
    collect_variables(comparison, further);
    Valuation valuation = valuation_;
    valuation.insert(before.found.begin(), before.found.end());
    std::erase_if(further, [&](VariableId variable) { return valuation.contains(variable); });
    if (!further.empty() &&
        (!is_equation || has_rules(comparison.terms[0]) || has_rules(comparison.terms[1])))
      refuse("its conclusion compares a value that its premise does not have");
    TermList sought{start_signal};
    for (const VariableId variable : further)
      sought.push_back(valuation[variable] = splitter_.new_placeholder(program_.variables[variable].name));
    std::vector<std::pair<Draft, bool>> cases;
    for (auto& [assumptions, sides] : theory_.evaluate(before.assumptions, comparison.terms, valuation)) {
      const std::vector<Case> same =
          splitter_.equal(assumptions, sides[0], sides[1], splitter_.listed(sought));
      for (const Case& one : same) {
        Draft& next =
            cases.emplace_back(Draft{one.assumptions, before.query, before.found}, is_equation).first;
        const TermList values = flattened(terms_, one.value);
        std::size_t position = 0;
        for (const VariableId variable : further) next.found[variable] = values[++position];
      }
      if (same.empty() || splitter_.add_difference(assumptions, sides[0], sides[1]))
        cases.emplace_back(Draft{std::move(assumptions), before.query, before.found}, !is_equation);
    }
    return cases;
  }

  bool has_rules(const Tree& tree) const {
    return (tree.kind == Tree::Kind::apply && theory_.has_rules(tree.id)) ||
           std::ranges::any_of(tree.children, [&](const Tree& child) { return has_rules(child); });
  }

  bool is_time(const Tree& tree) const {
    return tree.kind == Tree::Kind::variable && program_.variables[tree.id].type == time_type;
  }

  // The position of the event that has this time. A premise joins the events of the alternative.
  std::size_t event_at(VariableId time, Conjunction& alternative) {
    const auto has_it = [&](const Formula& fact) { return fact.time == time; };
    if (const auto own = std::ranges::find_if(alternative.events, has_it); own != alternative.events.end())
      return static_cast<std::size_t>(own - alternative.events.begin());
    const auto premise = std::ranges::find_if(premises_, has_it);
    if (premise == premises_.end() || premise->kind != Formula::Kind::event)
      refuse("it compares the time of something that is no event");
    alternative.events.emplace_back(*premise).is_injective = false;
    return alternative.events.size() - 1;
  }

  // Turns the comparisons of times into an order of events. Whatever a conclusion names comes no later than a
  // lone premise, so that needs no order. Two premises have the same time if they are the same occurrence.
  void take_times(Conjunction& alternative) {
    std::erase_if(alternative.comparisons, [&](const Formula& comparison) {
      if (!is_time(comparison.terms[0])) return false;
      const VariableId first = comparison.terms[0].id;
      const VariableId second = comparison.terms[1].id;
      if (comparison.kind <= Formula::Kind::unequal) {
        Conjunction none;
        for (const VariableId time : {first, second})
          watch_.events[none.events[event_at(time, none)].terms[0].id].counts = true;
        return false;
      }
      const std::size_t earlier = event_at(first, alternative);
      const Formula& lone = premises_.front();
      const bool is_other_event =
          lone.kind != Formula::Kind::event || lone.terms[0].id != alternative.events[earlier].terms[0].id;
      if (premises_.size() > 1 || lone.time != second || !is_other_event)
        alternative.order.emplace_back(earlier, event_at(second, alternative));
      return true;
    });
    for (const auto& [earlier, later] : alternative.order) {
      if (alternative.events[earlier].terms[0].id == alternative.events[later].terms[0].id)
        refuse("it orders two events of one kind");
      // It does most harm when it comes early, so it must not be put off.
      watch_.events[alternative.events[later].terms[0].id].is_premise = true;
      for (const std::size_t position : {earlier, later})
        watch_.events[alternative.events[position].terms[0].id].counts = true;
    }
  }

  // An argument of a justification is a variable, or has only the premises' variables. For any other event,
  // the processes add a fact with the parts of its shape.
  TermId witness_for(const Formula& event, Valuation& valuation) {
    const Tree& application = event.terms[0];
    Watch::Event& watched = watch_.events[application.id];
    watched.is_witness = true;
    watched.counts = watched.counts || event.is_injective;
    std::set<VariableId> variables;
    collect_variables(application, variables);
    for (const VariableId variable : variables)
      if (!valuation.contains(variable))
        valuation[variable] = splitter_.new_variable(program_.variables[variable].name);
    const TermId occurrence = event.time && universal_.contains(*event.time)
                                  ? valuation.at(*event.time)
                                  : splitter_.new_variable("Occurrence");
    const auto is_plain = [&](const Tree& argument) {
      std::set<VariableId> own;
      collect_variables(argument, own);
      return argument.kind == Tree::Kind::variable ||
             (!has_rules(argument) && std::ranges::includes(universal_, own));
    };
    if (std::ranges::all_of(application.children, is_plain))
      return event_fact(terms_.head(theory_.symbols[application.id]),
                        theory_.evaluate({}, application.children, valuation).front().second, occurrence);
    const Symbol head = terms_.symbol(formatted("shape#{}#{}", application.id, watched.shapes.size()));
    Valuation parts;
    TermList listed;
    for (const VariableId variable : variables)
      listed.push_back(parts[variable] = splitter_.new_variable(program_.variables[variable].name));
    listed.push_back(start_signal);
    for (const auto& [assumptions, arguments] : theory_.evaluate({}, application.children, parts))
      watched.shapes.push_back(splitter_.as_rule(
          {splitter_.listed(arguments), splitter_.resolved(assumptions, terms_.make(head, listed))}));
    listed = mapped(variables, [&](VariableId variable) { return valuation.at(variable); });
    listed.push_back(start_signal);
    return event_fact(head, listed, occurrence);
  }

  // A case in which the alternative holds without any event needs no query.
  std::vector<Draft> with_alternative(const std::vector<Draft>& drafts, Conjunction& alternative) {
    constexpr std::size_t most_queries = 200;
    take_times(alternative);
    Valuation valuation = valuation_;
    Justification justification;
    for (const Formula& event : alternative.events) {
      if (event.is_injective) justification.injective.push_back(justification.events.size());
      justification.events.push_back(witness_for(event, valuation));
      const Symbol head = terms_.head(justification.events.back());
      if (event.is_injective && injective_heads_.try_emplace(event.place, head).first->second != head)
        has_copied_shape_ = true;
    }
    for (const auto& [earlier, later] : alternative.order) justification.order.push_back({earlier, later});
    std::ranges::stable_sort(alternative.comparisons, {}, &Formula::kind);  // the equations come first

    std::vector<Draft> found;
    std::vector<Draft> holding = drafts;
    for (Draft& draft : holding) draft.found.clear();
    for (const Formula& comparison : alternative.comparisons)
      for (const Draft& draft : std::exchange(holding, {}))
        for (auto& [next, holds] : cases_of(draft, comparison))
          (holds ? holding : found).push_back(std::move(next));
    for (Draft& draft : justification.events.empty() ? std::span<Draft>() : holding) {
      Substitution fixed;
      for (const auto& [variable, value] : draft.found)
        if (valuation.contains(variable)) fixed.bind(valuation.at(variable), value);
      for_each_justification_term(draft.query.alternatives.emplace_back(justification),
                                  [&](TermId& term) { term = fixed.apply(terms_, term); });
      found.push_back(std::move(draft));
    }
    if (found.size() > most_queries) refuse("its comparisons have too many cases");
    return found;
  }

  Query finished(const Draft& draft) const {
    Query query = draft.query;
    query.name = assertion_.text;
    query.premises.unequal = draft.assumptions.differences;
    const auto resolve = [&](TermId& term) { term = splitter_.resolved(draft.assumptions, term); };
    for_each_guard_term(query.premises, resolve);
    for (Justification& alternative : query.alternatives) for_each_justification_term(alternative, resolve);

    // Under h(g(x)) = a, the premise e(h(x)) has the variant e(a), which would leave x to the conclusion.
    TermList stated = query.premises.known;
    append_all(stated, query.premises.present);
    stated = variables_of(terms_, stated);
    TermList values;
    for (const auto& [variable, value] : valuation_) resolve(values.emplace_back(value));
    values = variables_of(terms_, values);
    for (Justification& alternative : query.alternatives)
      for (const TermId variable : variables_of(terms_, alternative.events))
        if (contains(values, variable) && !contains(stated, variable))
          refuse("its premise does not determine a variable that its conclusion uses");
    return query;
  }

  const Assertion& assertion_;
  const Program& program_;
  Theory& theory_;
  Splitter& splitter_;
  Terms& terms_ = splitter_.terms;
  Watch& watch_;
  std::vector<Formula> premises_ = conjuncts_of(assertion_.formula.parts[0]);
  std::set<VariableId> universal_;  // the variables of the premises
  Valuation valuation_;             // of those
  std::map<Place, Symbol> injective_heads_;
  bool has_copied_shape_ = false;  // an injective event of the file is two facts, in different alternatives
};

}  // namespace

Stated queries_for(const Assertion& assertion, const Program& program, Theory& theory, Splitter& splitter,
                   Watch& watch) {
  return Correspondence(assertion, program, theory, splitter, watch).queries();
}

}  // namespace sate::proverif
