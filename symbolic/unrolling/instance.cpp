// Symbolic execution, breadth first. A control location is a state fact together with the number of times
// that each transition has been taken, so the graph has no cycles, and the loop bound makes it finite.
#include "symbolic/unrolling/instance.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "sate/logic/agreement.hpp"

namespace sate::symbolic {
namespace {

constexpr std::size_t most_locations = 50'000;
constexpr std::size_t most_events = 2'000;

// Whether some transition does more with this argument of the state fact than pass it on.
bool is_read(const Terms& terms, const Role& role, std::size_t slot) {
  return std::ranges::any_of(role.transitions, [&](const Transition& transition) {
    const TermId held = terms.arg(transition.before, slot);
    TermList used;
    for_each_rule_term(transition, [&](TermId term) { terms.collect_variables(term, used); });
    for (const TermId state : {transition.before, transition.after})
      for (std::size_t other = 0; other < terms.args(state).size(); ++other)
        if (other != slot || terms.arg(state, other) != held)
          terms.collect_variables(terms.arg(state, other), used);
    return !terms.is_variable(held) || contains(used, held);
  });
}

struct InstanceUnroller {
  void run() {
    const auto first = static_cast<LocationId>(scenario.locations.size());
    location_for({start, std::vector<unsigned>(role.transitions.size())});
    for (std::size_t next = 0; next < places.size(); ++next) {
      budget.poll();
      if (places.size() > most_locations || events.size() > most_events) throw TooManyPaths{instance};
      leave(static_cast<LocationId>(first + next), *places[next]);
    }
  }

  struct Position {
    TermId state = no_term;
    std::vector<unsigned> iterations;  // how often each transition has been taken
    std::uint32_t only = nothing;      // after a fork: the transition that this path is for

    auto operator<=>(const Position&) const = default;
  };
  struct Step {
    std::uint32_t transition = 0;
    EventId event = 0;
    TermId state = no_term;
  };

  void leave(LocationId from, const Position& position) {
    std::vector<Step> steps;
    for (std::uint32_t transition = 0; transition < role.transitions.size(); ++transition)
      if (position.only == nothing || position.only == transition)
        if (const std::optional<Step> step = try_transition(from, position, transition))
          steps.push_back(*step);
    const auto keeps_state = [&](Step step) { return step.state == position.state; };
    const bool is_fork = how.has_forks && steps.size() > 1 && std::ranges::all_of(steps, keeps_state);
    scenario.locations[from].is_fork = is_fork;
    for (const Step step : steps) {
      Position next{step.state, position.iterations, is_fork ? step.transition : position.only};
      ++next.iterations[step.transition];
      if (next.only != nothing) scenario.events[step.event].follows_fork = true;
      add_edge({from, location_for(std::move(next)), step.event});
    }
  }

  void add_edge(Edge edge) {
    const auto id = static_cast<EdgeId>(scenario.edges.size());
    scenario.edges.push_back(edge);
    scenario.locations[edge.from].out.push_back(id);
    scenario.locations[edge.to].in.push_back(id);
    scenario.events[edge.event].edges.push_back(id);
  }

  LocationId location_for(Position position) {
    const auto [entry, is_new] = locations.try_emplace(std::move(position), scenario.locations.size());
    if (is_new) {
      scenario.locations.push_back({.instance = instance});
      places.push_back(&entry->first);
    }
    return entry->second;
  }

  std::optional<Step> try_transition(LocationId from, const Position& position, std::uint32_t number) {
    const Transition& transition = role.transitions[number];
    const auto& [state, iterations, only] = position;
    if (!may_agree(terms, transition.before, state)) return std::nullopt;
    Binder binder(theory, leaves, iteration_values[{number, iterations[number]}], scenario.universal);
    if (how.is_honest && role.session_template)
      for (const auto [variable, usual] : role.session_template->parameters)
        binder.event.values.bind(variable, usual);
    if (!binder.take(transition, state)) return std::nullopt;
    if (iterations[number] >= how.loops) {
      scenario.locations[from].at_bound = true;
      return std::nullopt;
    }
    const TermId next = without_dead_slots(binder.instance(transition.after));
    return Step{number, event_for(binder, number, iterations[number]), next};
  }

  // States that differ only in what the transition passes on give the same event, with one edge for each.
  EventId event_for(Binder& binder, std::uint32_t number, unsigned iteration) {
    const Transition& transition = role.transitions[number];
    Event& event = binder.event;
    std::vector<std::size_t> content{number, iteration, event.guard.equal.size()};
    for_each_rule_term(event, [&](TermId term) { content.push_back(index(term)); });
    for (const auto& [variable, value] : event.values)
      if (!contains(terms.args(transition.before), variable)) content.push_back(index(value));
    const auto [entry, is_new] = events.try_emplace(std::move(content), scenario.events.size());
    if (is_new) {
      event.owner = instance;
      event.rule = number;
      event.original = entry->second;
      scenario.events.push_back(std::move(event));
    }
    return entry->second;
  }

  // Resets the slots that no transition reads, so that more paths merge. Such a slot can only matter through
  // its type, since a value of the wrong type blocks the role. So it is reset only if both values fit.
  TermId without_dead_slots(TermId state) {
    if (terms.head(state) != terms.head(start)) return state;
    TermList slots(terms.args(state).begin(), terms.args(state).end());
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
      const TermId initial = terms.arg(start, slot);
      if (slots[slot] != initial && is_unread(slot) && always_fits(slots[slot], slot) &&
          always_fits(initial, slot))
        slots[slot] = initial;
    }
    return terms.make(terms.head(state), slots);
  }

  bool is_unread(std::size_t slot) {
    const auto [entry, is_new] = unread.try_emplace(slot, false);
    if (is_new) entry->second = !is_read(terms, role, slot);
    return entry->second;
  }

  bool always_fits(TermId value, std::size_t slot) const {
    return std::ranges::all_of(role.transitions, [&](const Transition& transition) {
      return theory.fit(value, terms.type(terms.arg(transition.before, slot))) == Fit::yes;
    });
  }

  const Role& role;
  Theory& theory;
  std::uint32_t instance;
  TermId start;
  Unrolling how;
  Leaves& leaves;
  Scenario& scenario;
  const Budget& budget;
  Terms& terms = theory.terms;
  std::map<Position, LocationId> locations;
  std::vector<const Position*> places;
  std::map<std::vector<std::size_t>, EventId> events;
  std::map<std::pair<std::uint32_t, unsigned>, Substitution> iteration_values;
  std::map<std::size_t, bool> unread;
};

}  // namespace

void unroll_instance(const Protocol& protocol, Theory& theory, std::uint32_t instance, TermId start,
                     Unrolling how, Leaves& leaves, Scenario& scenario, const Budget& budget) {
  const Role& role = protocol.roles[protocol.instances[instance].role];
  InstanceUnroller{role, theory, instance, start, how, leaves, scenario, budget}.run();
}

}  // namespace sate::symbolic
