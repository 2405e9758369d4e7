// A depth-first search with an agenda of formulas. Those that give variables their values go first, and the
// comparisons last.
#include "frontend/proverif/replay/queries.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <span>
#include <utility>

#include "frontend/proverif/replay/history.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::proverif::concrete {
namespace {

class Judge {
 public:
  Judge(const Program& program, const Assertion& assertion, const std::vector<Act>& acts, Values& values,
        Knowledge& knowledge)
      : program_(program), assertion_(assertion), acts_(acts), values_(values), knowledge_(knowledge) {}

  bool holds() {
    std::vector<Demand> demands;
    const bool lacks_a_witness =
        solve({{&assertion_.formula.parts[0], end_}}, {}, [&](const Solution& premise) {
          Demand demand{premise.injective.empty() ? premise.events : premise.injective, {}};
          std::ranges::sort(demand.claimant);
          const bool missed_before = std::exchange(may_have_missed_, false);
          const bool is_free = solve({{&assertion_.formula.parts[1], premise.latest}},
                                     {.bindings = premise.bindings}, [&](const Solution& conclusion) {
                                       add_once(demand.choices, conclusion.injective);
                                       return conclusion.injective.empty();
                                     });
          if (std::exchange(may_have_missed_, missed_before) && !is_free) give_up();
          if (demand.choices.empty()) return true;
          if (!is_free) demands.push_back(std::move(demand));
          return false;
        });
    if (may_have_missed_ && !lacks_a_witness && assertion_.kind == Assertion::Kind::restriction) give_up();
    return !lacks_a_witness && can_serve(demands, {});
  }

 private:
  using Kind = Formula::Kind;
  using Occurrence = std::pair<const Formula*, Time>;  // an event of the query, and an execution of it
  using Occurrences = std::vector<Occurrence>;

  struct Task {
    const Formula* formula = nullptr;
    Time deadline = 0;
  };

  struct Solution {
    Bindings bindings;  // a variable of type time has a Time
    Time latest = 0;
    Occurrences events;
    Occurrences injective;
  };

  // One execution of the premise, and the sets of injective events of which it needs one.
  struct Demand {
    Occurrences claimant;
    std::vector<Occurrences> choices;
  };

  // Gets each solution, and returns true to end the search. So do the functions that take one.
  using Visit = std::function<bool(const Solution&)>;

  [[noreturn]] void give_up() const {
    throw Rejection(formatted("the replay cannot decide the formula in line {}", assertion_.place.line));
  }

  void count_step() {
    constexpr std::size_t most_steps = 2'000'000;
    if (++steps_ > most_steps) give_up();
  }

  bool can_serve(std::span<const Demand> demands, const std::map<Occurrence, Occurrences>& served) {
    count_step();
    if (demands.empty()) return true;
    const Demand& next = demands.front();
    return std::ranges::any_of(next.choices, [&](const Occurrences& choice) {
      std::map<Occurrence, Occurrences> more = served;
      const auto is_ours = [&](Occurrence one) {
        return more.emplace(one, next.claimant).first->second == next.claimant;
      };
      return std::ranges::all_of(choice, is_ours) && can_serve(demands.subspan(1), more);
    });
  }

  static int urgency(const Formula& formula, const Bindings& bindings) {
    const auto has_value = [&](const Tree& term) { return is_bound(term, bindings); };
    switch (formula.kind) {
      case Kind::equal: return std::ranges::any_of(formula.terms, has_value) ? 4 : 1;
      case Kind::attacker:
      case Kind::message: return 2;
      case Kind::unequal:
      case Kind::less:
      case Kind::at_most:
      case Kind::is_nat: return std::ranges::all_of(formula.terms, has_value) ? 4 : 0;
      default: return 3;
    }
  }

  bool solve(std::vector<Task> agenda, const Solution& so_far, const Visit& visit) {
    count_step();
    if (agenda.empty()) return with_bound_names(assertion_.names, so_far, visit);
    const auto next = std::ranges::max_element(
        agenda, {}, [&](const Task& task) { return urgency(*task.formula, so_far.bindings); });
    const Task task = *next;
    agenda.erase(next);
    const Formula& formula = *task.formula;
    const Visit go_on = [&](const Solution& further) { return solve(agenda, further, visit); };
    const auto along_with = [&](Task more, const Solution& further) {
      std::vector<Task> longer = agenda;
      longer.push_back(more);
      return solve(std::move(longer), further, visit);
    };
    const Time deadline =
        formula.phase ? std::min(task.deadline, end_of_phase(acts_, *formula.phase)) : task.deadline;
    switch (formula.kind) {
      case Kind::all:
        for (const Formula& part : formula.parts) agenda.push_back({&part, deadline});
        return go_on(so_far);
      case Kind::any:
        return std::ranges::any_of(formula.parts, [&](const Formula& part) {
          return along_with({&part, deadline}, so_far);
        });
      case Kind::implies: {
        Solution inner = so_far;
        inner.latest = 0;
        return solve({{&formula.parts[0], deadline}}, inner, [&](const Solution& further) {
          return along_with({&formula.parts[1], further.latest}, further);
        });
      }
      case Kind::event:
      case Kind::table: return among_acts(formula, deadline, so_far, go_on);
      case Kind::attacker: return among_known(formula, formula.terms, deadline, so_far, go_on);
      case Kind::message:
        return among_acts(formula, deadline, so_far, go_on) ||
               (!program_.has_passive_attacker &&
                among_known(formula, formula.terms, deadline, so_far, go_on));
      default: return compare(formula, so_far, go_on);
    }
  }

  std::vector<Bindings> matches(const std::vector<Tree>& patterns, const std::vector<Value>& values,
                                const Bindings& bindings) {
    if (std::ranges::any_of(patterns, [&](const Tree& pattern) { return values_.has_lost_forms(pattern); })) {
      if (std::ranges::all_of(patterns, [&](const Tree& pattern) { return is_bound(pattern, bindings); })) {
        const auto instance = [&](const Tree& pattern) { return values_.instance(pattern, bindings); };
        return mapped(patterns, instance) == values ? std::vector{bindings} : std::vector<Bindings>();
      }
      may_have_missed_ = true;
    }
    return values_.matches(patterns, values, bindings);
  }

  static bool with_each(const std::vector<Bindings>& ways, Solution solution, const Visit& visit) {
    return std::ranges::any_of(ways, [&](const Bindings& bindings) {
      solution.bindings = bindings;
      return visit(solution);
    });
  }

  // A fact that stays true, as a row does, holds at every time from `first` to `last`. The first is the
  // hardest for a premise and the best for a conclusion, so the others matter only if the time has a name.
  static bool at_times(const Formula& fact, Time first, Time last, const Solution& so_far,
                       const Visit& visit) {
    for (Time time = first; time <= last && (fact.time || time == first); ++time) {
      Solution further = so_far;
      further.latest = std::max(further.latest, time);
      if (fact.time && further.bindings.emplace(*fact.time, time).first->second != time) continue;
      if (fact.kind == Kind::event) further.events.emplace_back(&fact, time);
      if (fact.is_injective) further.injective.emplace_back(&fact, time);
      if (visit(further)) return true;
    }
    return false;
  }

  bool among_acts(const Formula& fact, Time deadline, const Solution& so_far, const Visit& visit) {
    const auto is_meant = [&](const Act& act) {
      if (fact.kind != Kind::message)
        return act.deed.kind == (fact.kind == Kind::event ? Deed::Kind::event : Deed::Kind::insert);
      return (act.deed.kind == Deed::Kind::output || act.deed.kind == Deed::Kind::offer) &&
             (act.phase == phase_of_message(program_, fact) ||
              program_.key_compromise != KeyCompromise::none);
    };
    return std::ranges::any_of(acts_, [&](const Act& act) {
      // What goes to the intruder is sent as it is received.
      const Time time = act.deed.kind == Deed::Kind::output ? act.time + 1 : act.time;
      if (time > deadline || !is_meant(act)) return false;
      if (fact.kind != Kind::message && values_.form_with(fact.terms[0].id, act.value) == nullptr)
        return false;
      const std::vector<Value> subject =
          fact.kind == Kind::message ? std::vector{act.channel, act.value} : std::vector{act.value};
      return with_each(matches(fact.terms, subject, so_far.bindings), so_far, [&](const Solution& further) {
        return at_times(fact, time, fact.kind == Kind::table ? deadline : time, further, visit);
      });
    });
  }

  bool among_known(const Formula& fact, std::span<const Tree> terms, Time deadline, const Solution& so_far,
                   const Visit& visit, Time since = 1) {
    if (terms.empty()) return at_times(fact, since, deadline, so_far, visit);
    const auto with_value = [&](Value value) {
      count_step();
      const Time known = std::max(since, knowledge_.since(value));
      return known <= deadline &&
             with_each(matches({terms.front()}, {value}, so_far.bindings), so_far,
                       [&](const Solution& further) {
                         return among_known(fact, terms.subspan(1), deadline, further, visit, known);
                       });
    };
    may_have_missed_ = may_have_missed_ || !knowledge_.is_complete ||
                       !(is_bound(terms.front(), so_far.bindings) || is_name(terms.front()));
    if (is_bound(terms.front(), so_far.bindings))
      return with_value(values_.instance(terms.front(), so_far.bindings));
    for (Value value = 0, existing = values_.size(); value < existing; ++value)
      if (with_value(value)) return true;
    return false;
  }

  // A variable that still has no value can be given one that differs from any other.
  bool compare(const Formula& test, const Solution& so_far, const Visit& visit) {
    const Bindings& bindings = so_far.bindings;
    const Tree* first = &test.terms.front();
    const Tree* last = &test.terms.back();
    if (!is_bound(*first, bindings) || !is_bound(*last, bindings)) {
      if (test.kind == Kind::unequal) return visit(so_far);
      if (!is_bound(*first, bindings)) std::swap(first, last);
      if (test.kind != Kind::equal || !is_bound(*first, bindings) || is_time(*first)) give_up();
      return with_each(matches({*last}, {values_.instance(*first, bindings)}, bindings), so_far, visit);
    }
    const Value left = values_.instance(*first, bindings);
    const Value right = values_.instance(*last, bindings);
    if (test.kind == Kind::equal || test.kind == Kind::unequal)
      return (left == right) == (test.kind == Kind::equal) && visit(so_far);
    const std::optional<unsigned> low = is_time(*first) ? left : values_.number(left);
    const std::optional<unsigned> high = is_time(*last) ? right : values_.number(right);
    return low && high && (test.kind == Kind::less ? *low < *high : *low <= *high) && visit(so_far);
  }

  // All values that such a variable can have exist already.
  bool is_name(const Tree& term) const {
    return term.kind == Tree::Kind::variable &&
           contains(mapped(assertion_.names, &Assertion::BoundName::value), term.id);
  }

  bool is_time(const Tree& term) const {
    return term.kind == Tree::Kind::variable && program_.variables[term.id].type == time_type;
  }

  // Each `new n[x = M]` that has a value must be a name of that binder, made where x was M. A `new`
  // within M comes earlier in the list, and gets its value here.
  bool with_bound_names(std::span<const Assertion::BoundName> names, const Solution& so_far,
                        const Visit& visit) {
    if (names.empty()) return visit(so_far);
    const Visit go_on = [&](const Solution& further) {
      return with_bound_names(names.first(names.size() - 1), further, visit);
    };
    const auto& [variable, binder, scope] = names.back();
    if (!so_far.bindings.contains(variable)) return go_on(so_far);
    const Values::Name* const name = values_.name(so_far.bindings.at(variable));
    if (name == nullptr || name->binder != binder) return false;
    std::vector<Tree> patterns;
    std::vector<Value> held;
    for (const auto& [other, pattern] : scope) {
      if (!name->scope.contains(other)) return false;
      patterns.push_back(pattern);
      held.push_back(name->scope.at(other));
    }
    return with_each(matches(patterns, held, so_far.bindings), so_far, go_on);
  }

  const Program& program_;
  const Assertion& assertion_;
  const std::vector<Act>& acts_;
  Values& values_;
  Knowledge& knowledge_;
  const Time end_ = end_of_phase(acts_, any_phase);
  std::size_t steps_ = 0;
  bool may_have_missed_ = false;  // a solution of the premise or the conclusion at hand
};

}  // namespace

bool holds_in_run(const Program& program, const Assertion& assertion, const std::vector<Act>& acts,
                  Values& values, Knowledge& knowledge) {
  return Judge(program, assertion, acts, values, knowledge).holds();
}

}  // namespace sate::proverif::concrete
