#include "frontend/proverif/translation/correspondence.hpp"

#include <algorithm>
#include <map>
#include <ranges>

#include "frontend/proverif/translation/conclusions.hpp"
#include "frontend/proverif/translation/times.hpp"
#include "sate/format.hpp"
#include "sate/query.hpp"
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
    for (const Assertion::BoundName& name : std::views::reverse(assertion_.names))
      if (universal_.contains(name.value))
        for (const auto& [variable, value] : name.scope) collect_variables(value, universal_);
    for (const VariableId variable : universal_)
      valuation_[variable] = splitter_.new_variable(program_.variables[variable].name);
    std::vector<Conjunction> alternatives = alternatives_of(assertion_, universal_);
    choose_the_events(alternatives);
    if (!is_injective(alternatives)) times_.choose_observations(alternatives);  // an observer serves once

    std::vector<Draft> drafts{{}};
    for (const Formula& premise : premises_) drafts = with_premise(drafts, premise);
    for (const Assertion::BoundName& name : assertion_.names)
      if (universal_.contains(name.value)) drafts = with_name(drafts, made_by(name));
    const std::vector<Guard> premises =
        mapped(drafts, [&](const Draft& draft) { return finished(draft).premises; });
    for (Conjunction& alternative : alternatives) {
      try {
        drafts = with_alternative(drafts, alternative);
      } catch (const Obstacle& obstacle) {
        left_out_ = obstacle.what;
      }
    }
    return {mapped(drafts, [&](const Draft& draft) { return finished(draft); }), premises, has_copied_shape_,
            left_out_};
  }

 private:
  struct Draft {
    Assumptions assumptions;
    Query query;
    Valuation found;  // the further variables of the alternative at hand, as its equations have fixed them
  };

  [[noreturn]] void refuse(std::string what) const { throw Obstacle{std::move(what), assertion_.place}; }

  static bool is_injective(const std::vector<Conjunction>& alternatives) {
    return std::ranges::any_of(alternatives, [](const Conjunction& alternative) {
      return std::ranges::any_of(alternative.facts, &Formula::is_injective);
    });
  }

  // An injective conclusion tells the executions of the injective premises apart, or else those of the only
  // event. These come first.
  void choose_the_events(const std::vector<Conjunction>& alternatives) {
    const auto is_event = [](const Formula& premise) { return premise.kind == Formula::Kind::event; };
    std::ranges::stable_sort(premises_, std::greater(),
                             [&](const Formula& one) { return std::pair(is_event(one), one.is_injective); });
    if (!is_injective(alternatives)) return;
    if (!is_event(premises_.front())) refuse("it is injective, but has no event among its premises");
    while (counted_ < premises_.size() && premises_[counted_].is_injective) ++counted_;
    for (const Formula& event : std::span(premises_).first(counted_))
      watch_.events[event.terms[0].id].counts = true;
  }

  TermId event_fact(Symbol head, TermList arguments, TermId occurrence) {
    arguments.push_back(occurrence);
    return terms_.make(head, arguments);
  }

  std::vector<Draft> with_premise(const std::vector<Draft>& drafts, const Formula& premise) {
    using enum Formula::Kind;
    if (premise.kind > unequal) {
      left_out_ = "its premise compares numbers";
      return drafts;
    }
    if (times_.has_early_phase(premise) && (premise.time || !times_.observation_of(premise)))
      left_out_ = "one of its several premises names a phase";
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
        if (const std::optional<Symbol> observed = times_.observation_of(premise))
          guard.present.push_back(event_fact(*observed, values, occurrence));
        if (premise.kind == table) guard.present.push_back(theory_.make(premise.terms[0].id, values));
        if (premise.kind == event)
          guard.present.push_back(
              event_fact(terms_.head(theory_.symbols[premise.terms[0].id]), values, occurrence));
        if (premises_.size() == 1) guard.last_phase = premise.phase.value_or(any_phase);
        if (premise.kind != message) continue;
        // Either a process has offered the message, or an active intruder has it and the channel.
        Draft forged = next;
        append_all(forged.query.premises.known, values);
        const unsigned phase = phase_of_message(program_, premise);
        watch_.offers[phase] = terms_.symbol(formatted("offered#{}", phase));
        guard.present.push_back(terms_.make(watch_.offers[phase], values));
        if (!program_.has_passive_attacker) found.push_back(std::move(forged));
      }
    }
    return found;
  }

  Symbol watch_name(const Assertion::BoundName& name, bool is_witness) {
    const Symbol head = terms_.symbol(formatted("made#{}", watch_.bindings.size()));
    const auto others = mapped(name.scope, [](const auto& part) { return part.first; });
    watch_.bindings.emplace(name.binder, Watch::Binding{head, others, is_witness});
    return head;
  }

  std::vector<Draft> with_name(const std::vector<Draft>& drafts, const Conjunction::Made& made) {
    const Symbol head = watch_name(*made.name, false);
    std::vector<Draft> found;
    for (const Draft& draft : drafts)
      for (auto& [assumptions, values] : theory_.evaluate(draft.assumptions, made.values, valuation_)) {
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

  // The arguments of a justification, if each is a variable or has only the premises' variables. One that an
  // equation may rewrite becomes a variable, which gets its value in each case.
  std::optional<TermList> plain_arguments(const std::vector<Tree>& trees, Valuation& valuation) {
    bool are_plain = true;
    for (const Tree& argument : trees) {
      std::set<VariableId> own;
      collect_variables(argument, own);
      for (const VariableId variable : own)
        if (!valuation.contains(variable))
          valuation[variable] = splitter_.new_variable(program_.variables[variable].name);
      are_plain =
          are_plain && (argument.kind == Tree::Kind::variable || std::ranges::includes(universal_, own));
    }
    if (!are_plain) return std::nullopt;
    return mapped(trees, [&](const Tree& argument) {
      return has_rules(argument) ? rewritable_.emplace_back(splitter_.new_variable("Value"), argument).first
                                 : theory_.evaluate({}, {argument}, valuation).front().second[0];
    });
  }

  // Gives the draft the alternative, in a case for each variant of the arguments that may be rewritten.
  void add_cases(const Draft& draft, const Justification& alternative, const Valuation& valuation,
                 std::vector<Draft>& cases) {
    const std::vector<Tree> trees = mapped(rewritable_, [](const auto& entry) { return entry.second; });
    for (auto& [assumptions, values] : theory_.evaluate(draft.assumptions, trees, valuation_)) {
      Substitution fixed;
      for (const auto& [variable, value] : draft.found)
        if (valuation.contains(variable)) fixed.bind(valuation.at(variable), value);
      for (std::size_t position = 0; position < values.size(); ++position)
        fixed.bind(rewritable_[position].first, values[position]);
      Draft& next = cases.emplace_back(Draft{std::move(assumptions), draft.query});
      for_each_justification_term(next.query.alternatives.emplace_back(alternative),
                                  [&](TermId& term) { term = fixed.apply(terms_, term); });
    }
  }

  TermId witness_for(const Conjunction::Made& made, Valuation& valuation) {
    const std::optional<TermList> arguments = plain_arguments(made.values, valuation);
    if (!arguments) refuse("its conclusion says too much about the scope of a `new`");
    return terms_.make(watch_name(*made.name, true), *arguments);
  }

  TermId witness_for(const Formula& fact, Valuation& valuation) {
    if (fact.kind == Formula::Kind::event) return witness_for_event(fact, valuation);
    if (const std::optional<Symbol> observed = times_.observation_of(fact))
      return event_fact(*observed, {splitter_.new_variable("Known")}, valuation.at(fact.time.value_or(0)));
    const std::optional<TermList> message = plain_arguments(fact.terms, valuation);
    if (fact.kind != Formula::Kind::attacker || !message || fact.phase || fact.time)
      refuse("its conclusion has a fact that is no event");
    left_out_ = "its conclusion asks what the intruder knows";
    return terms_.make(known_predicate(terms_), *message);
  }

  // For an event whose arguments are not plain, the processes add a fact with the parts of its shape.
  TermId witness_for_event(const Formula& event, Valuation& valuation) {
    const Tree& application = event.terms[0];
    Watch::Event& watched = watch_.events[application.id];
    watched.is_witness = true;
    watched.counts = watched.counts || event.is_injective;
    const TermId occurrence = event.time && universal_.contains(*event.time)
                                  ? valuation.at(*event.time)
                                  : splitter_.new_variable("Occurrence");
    if (const std::optional<TermList> arguments = plain_arguments(application.children, valuation))
      return event_fact(terms_.head(theory_.symbols[application.id]), *arguments, occurrence);
    std::set<VariableId> variables;
    collect_variables(application, variables);
    TermList parts = mapped(variables, [&](VariableId variable) { return valuation.at(variable); });
    parts.push_back(start_signal);
    return event_fact(watch_shape(event, variables), parts, occurrence);
  }

  // An event that stands in several alternatives has the same fact in each.
  Symbol watch_shape(const Formula& event, const std::set<VariableId>& variables) {
    const Tree& application = event.terms[0];
    for (const auto& [earlier, head] : shapes_)
      if (earlier == application) return head;
    std::vector<Comparison>& shapes = watch_.events[application.id].shapes;
    const Symbol head = terms_.symbol(formatted("shape#{}#{}", application.id, shapes.size()));
    const std::size_t first = shapes.size();
    Valuation parts;
    TermList listed;
    for (const VariableId variable : variables)
      listed.push_back(parts[variable] = splitter_.new_variable(program_.variables[variable].name));
    listed.push_back(start_signal);
    for (const auto& [assumptions, arguments] : theory_.evaluate({}, application.children, parts))
      shapes.push_back(splitter_.as_rule(
          {splitter_.listed(arguments), splitter_.resolved(assumptions, terms_.make(head, listed))}));
    for (std::size_t one = first; one < shapes.size() && event.is_injective; ++one)
      for (std::size_t other = first; other < one; ++other)
        has_copied_shape_ = has_copied_shape_ || splitter_.may_equal(shapes[one].left, shapes[other].left);
    return shapes_.emplace_back(application, head).second;
  }

  // A case in which the alternative holds without any event needs no query.
  std::vector<Draft> with_alternative(const std::vector<Draft>& drafts, Conjunction& alternative) {
    constexpr std::size_t most_queries = 200;
    times_.turn_into_order(alternative);
    rewritable_.clear();
    Valuation valuation = valuation_;
    Justification justification;
    for (const Formula& event : alternative.facts) {
      if (event.is_injective) justification.injective.push_back(justification.events.size());
      justification.events.push_back(witness_for(event, valuation));
      const Symbol head = terms_.head(justification.events.back());
      if (event.is_injective &&
          injective_heads_.try_emplace({event.place, event.terms[0].id}, head).first->second != head)
        has_copied_shape_ = true;
    }
    for (const Conjunction::Made& made : alternative.names)
      justification.events.push_back(witness_for(made, valuation));
    for (const auto& [earlier, later] : alternative.order) justification.order.push_back({earlier, later});
    std::ranges::stable_sort(alternative.comparisons, {}, &Formula::kind);  // the equations come first

    std::vector<Draft> found;
    std::vector<Draft> holding = drafts;
    for (Draft& draft : holding) draft.found.clear();
    for (const Formula& comparison : alternative.comparisons)
      for (const Draft& draft : std::exchange(holding, {}))
        for (auto& [next, holds] : cases_of(draft, comparison))
          (holds ? holding : found).push_back(std::move(next));
    if (!justification.events.empty())
      for (const Draft& draft : holding) add_cases(draft, justification, valuation, found);
    if (found.size() > most_queries) refuse("its comparisons have too many cases");
    return found;
  }

  Query finished(const Draft& draft) const {
    Query query = draft.query;
    query.name = assertion_.text;
    query.counted = counted_;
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
  Times times_{assertion_, program_, premises_, terms_, watch_};
  std::size_t counted_ = 1;  // as in Query
  std::string left_out_;
  // The arguments of the alternative at hand that may be rewritten, each after its variable.
  std::vector<std::pair<TermId, Tree>> rewritable_;
  std::vector<std::pair<Tree, Symbol>> shapes_;
  std::map<std::pair<Place, SymbolId>, Symbol> injective_heads_;
  // An injective event of the file may be two facts, by its alternatives or its variants.
  bool has_copied_shape_ = false;
};

}  // namespace

Stated queries_for(const Assertion& assertion, const Program& program, Theory& theory, Splitter& splitter,
                   Watch& watch) {
  return Correspondence(assertion, program, theory, splitter, watch).queries();
}

}  // namespace sate::proverif
