#include "engine/backward/control.hpp"

namespace sate::backward {

ControlRules::ControlRules(PartialRun& run)
    : facts(run.scenario, run.terms, [](EventId) { return true; }), run_(run) {
  IdMap<std::uint32_t, std::uint32_t> last_copy;
  for (const Event& event : scenario_.events) {
    if (event.kind != Event::Kind::step) continue;
    const std::uint32_t original = scenario_.events[event.original].owner;
    std::uint32_t& last = last_copy.try_emplace(original, original).first.value();
    if (last != event.owner) previous_copy_[event.owner] = std::exchange(last, event.owner);
  }
  find_free_turns();
}

// The turns of one loop after a fork all start from the same state and leave it as it is, as two calls of one
// command of an API do. So they can be swapped as equal instances can, and none needs another before it. This
// finds the loops that only one path leads to.
void ControlRules::find_free_turns() {
  for (LocationId fork = 0; fork < scenario_.locations.size(); ++fork) {
    if (!scenario_.locations[fork].is_fork || scenario_.most_runs) continue;
    for (const EdgeId first : scenario_.locations[fork].out) {
      std::vector<EventId> turns;
      for (std::vector<EdgeId> next{first}; !next.empty();
           next = scenario_.locations[scenario_.edges[next[0]].to].out)
        turns.push_back(scenario_.edges[next[0]].event);
      if (std::ranges::any_of(turns, [&](EventId id) { return scenario_.events[id].edges.size() > 1; }))
        continue;
      for (std::size_t turn = 0; turn < turns.size(); ++turn) {
        const std::uint32_t instance = nothing - 1 - turns[turn];
        free_turns_[turns[turn]] = {instance, fork};
        if (turn > 0) previous_copy_[instance] = free_turns_.at(turns[turn - 1]).instance;
      }
    }
  }
}

bool ControlRules::has_started(std::uint32_t instance) const {
  return std::ranges::find(run_.instances, instance, &PartialRun::Record::subject) != run_.instances.end();
}

// Whether the run has no room for the instance, by --runs or by the search's own limit.
bool ControlRules::is_full_for(std::uint32_t instance) {
  if (scenario_.uncounted.contains(instance)) return false;
  const auto counts = [&](const PartialRun::Record& started) {
    return !scenario_.uncounted.contains(started.subject);
  };
  const auto runs = static_cast<std::size_t>(std::ranges::count_if(run_.instances, counts));
  const bool is_at_bound = scenario_.most_runs && runs >= *scenario_.most_runs;
  if (!is_at_bound && runs < most_instances) return false;
  for (const PartialRun::Record& started : run_.instances)
    if (counts(started)) run_.grounds.reason |= started.reason;
  if (!is_at_bound) run_.grounds.reason.set(by_limit);
  return true;
}

// Of the equal instances that have not started, only the first is tried. The partial run does not mention
// them, so swapping two of them turns a run that extends it into another (symmetry.hpp).
bool ControlRules::waits_its_turn(std::uint32_t instance) const {
  const auto previous = previous_copy_.find(instance);
  return previous != previous_copy_.end() && !has_started(previous->second) && !has_started(instance);
}

bool ControlRules::may_start(std::uint32_t instance) {
  if (!waits_its_turn(instance)) return has_started(instance) || !is_full_for(instance);
  has_used_symmetry = true;
  return false;
}

void ControlRules::start(std::uint32_t instance) {
  if (has_started(instance)) return;
  if (is_full_for(instance)) run_.fail();
  run_.instances.push_back({instance, run_.grounds.reason});
}

bool ControlRules::may_join(EventId id) {
  return id == nothing || (may_start(scenario_.events[id].owner) &&
                           (!free_turns_.contains(id) || may_start(free_turns_.at(id).instance)));
}

void ControlRules::include(EventId id) {
  run_.state(PartialRun::Statement::event, id);
  const PartialRun::Consequences consequences(run_);
  if (id == nothing || std::ranges::find(run_.events, id, &PartialRun::Record::subject) != run_.events.end())
    return;
  const Event& event = scenario_.events[id];
  if (event.kind == Event::Kind::step) start(event.owner);
  if (const auto turn = free_turns_.find(id); turn != free_turns_.end()) {
    start(turn->second.instance);
    run_.add(Arrival{turn->second.fork, id});
  } else if (event.kind == Event::Kind::step) {
    run_.add(Entry{id});
  } else {
    for (const EventId step : event.after) {
      include(step);
      run_.put_before(step, id);
    }
  }
  add_guard(id);
  run_.events.push_back({id, run_.grounds.reason});
}

void ControlRules::add_guard(EventId id) {
  const Event& event = scenario_.events[id];
  const Guard& guard = event.guard;
  for (const TermId variable : event.binds)
    if (!run_.theory.members(variable).empty()) run_.add(Membership{variable});
  for (const auto& [left, right] : guard.equal) run_.equate(left, right);
  for (const TermId message : guard.known) run_.need(message, id);
  run_.show_to_watches(id);
  for (const auto& [left, right] : guard.unequal) run_.add(Difference{left, right});
  for (const TermId fact : guard.absent) run_.watch(Absence{fact, id});
  for (std::size_t test = 0; test < guard.present.size(); ++test)
    run_.add(Presence{guard.present[test], id, test == 0 ? event.subject : no_term});
  for (std::uint32_t number = 0; number < guard.unless.size(); ++number) run_.add(Unjustified{id, number});
}

// A query mentions the instance that it was made for, so that one starts before any other is chosen.
void ControlRules::add_ways_to(EventId id, Point end, Repairs& repairs) {
  const auto add_way = [&](EventId first) {
    repairs.add([=, this] {
      include(first);
      include(id);
      run_.put_before(first, id);
      run_.put_before(id, end);
    });
  };
  const TermId subject = scenario_.events[id].subject;
  if (subject == no_term) return add_way(nothing);
  for (const Effect addition : facts.additions(subject))
    if (is_original(addition, subject)) add_way(addition.event);
}

// Whether the instance has left the edge's location by another edge.
bool ControlRules::is_blocked(EdgeId id) {
  if (scenario_.locations[scenario_.edges[id].from].is_fork) return false;
  const auto rival = std::ranges::find_if(run_.edges, [&](const PartialRun::Record& taken) {
    return taken.subject != id && scenario_.edges[taken.subject].from == scenario_.edges[id].from;
  });
  if (rival != run_.edges.end()) run_.grounds.reason |= rival->reason;
  return rival != run_.edges.end();
}

void ControlRules::take(EdgeId id) {
  run_.state(PartialRun::Statement::edge, id);
  const PartialRun::Consequences consequences(run_);
  if (std::ranges::find(run_.edges, id, &PartialRun::Record::subject) != run_.edges.end()) return;
  const Edge& edge = scenario_.edges[id];
  run_.edges.push_back({id, run_.grounds.reason});
  include(edge.event);
  run_.add(Arrival{edge.from, edge.event});
}

Status ControlRules::examine(const Entry& flaw, Repairs& repairs) {
  const auto is_its_edge = [&](const PartialRun::Record& taken) {
    return scenario_.edges[taken.subject].event == flaw.event;
  };
  if (std::ranges::any_of(run_.edges, is_its_edge)) return Status::settled;
  for (const EdgeId edge : scenario_.events[flaw.event].edges)
    if (!is_blocked(edge)) repairs.add([this, edge] { take(edge); });
  return Status::open;
}

Status ControlRules::examine(const Arrival& flaw, Repairs& repairs) {
  const std::vector<EdgeId>& in = scenario_.locations[flaw.location].in;
  for (const EdgeId edge : in)
    if (!is_blocked(edge))
      repairs.add([this, edge, next = flaw.by] {
        take(edge);
        run_.put_before(scenario_.edges[edge].event, next);
      });
  return in.empty() ? Status::settled : Status::open;
}

}  // namespace sate::backward
