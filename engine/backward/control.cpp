// Control flow. An event needs one of its edges, an edge needs its instance to have come to where it starts,
// and an instance leaves each location by one edge only, unless that is a fork.
#include "engine/backward/refiner.hpp"

namespace sate::backward {

bool Refiner::has_started(std::uint32_t instance) const {
  return std::ranges::find(run_.instances, instance, &PartialRun::Record::subject) != run_.instances.end();
}

bool Refiner::is_full() {
  const bool is_at_bound = scenario_.most_runs && run_.instances.size() >= *scenario_.most_runs;
  if (!is_at_bound && run_.instances.size() < most_instances) return false;
  for (const PartialRun::Record& started : run_.instances) grounds_.reason |= started.reason;
  if (!is_at_bound) grounds_.reason.set(by_limit);
  return true;
}

// Of the equal instances that have not started, only the first is tried. The partial run does not mention
// them, so swapping two of them turns a run that extends it into another (symmetry.hpp).
bool Refiner::may_start(std::uint32_t instance) {
  if (has_started(instance)) return true;
  const auto previous = previous_copy_.find(instance);
  if (previous == previous_copy_.end() || has_started(previous->second)) return !is_full();
  has_used_symmetry_ = true;
  return false;
}

void Refiner::start(std::uint32_t instance) {
  if (has_started(instance)) return;
  if (is_full()) run_.fail();
  run_.instances.push_back({instance, grounds_.reason});
}

bool Refiner::may_join(EventId id) {
  return id == nothing || (may_start(scenario_.events[id].owner) &&
                           (!free_turns_.contains(id) || may_start(free_turns_.at(id).instance)));
}

// The turns of one loop after a fork all start from the same state and leave it as it is. So they can be
// swapped as equal instances can, and none needs another before it. This takes the loops that one path leads
// to.
void Refiner::find_free_turns() {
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

void Refiner::include(EventId id) {
  run_.state(Statement::event, id);
  const PartialRun::Consequences consequences(run_);
  if (id == nothing || std::ranges::find(run_.events, id, &PartialRun::Record::subject) != run_.events.end())
    return;
  const Event& event = scenario_.events[id];
  if (event.kind == Event::Kind::step) start(event.owner);
  if (const auto turn = free_turns_.find(id); turn != free_turns_.end()) {
    start(turn->second.instance);
    run_.add({.kind = Flaw::Kind::arrival, .point = id, .number = turn->second.fork});
  } else if (event.kind == Event::Kind::step) {
    run_.add({.kind = Flaw::Kind::entry, .point = id});
  } else {
    for (const EventId step : event.after) {
      include(step);
      run_.put_before(step, id);
    }
  }
  for (const TermId variable : event.binds)
    if (!theory_.members(variable).empty())
      run_.add({.kind = Flaw::Kind::membership, .term = variable, .other = variable});
  for (const auto& [left, right] : event.guard.equal) run_.equate(left, right);
  for (const TermId message : event.guard.known) run_.need(message, id);
  add_tests(id);
  run_.events.push_back({id, grounds_.reason});
}

// A query mentions the instance that it was made for, so that one starts before any other is chosen.
void Refiner::add_ways_to(EventId id, Point end, Repairs& repairs) {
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
  for (const auto& [adder, fact] : additions_[terms_.head(subject)])
    if (is_original_adder(adder, fact, subject)) add_way(adder);
}

// The instance has left the edge's location by another.
bool Refiner::is_blocked(EdgeId id) {
  if (scenario_.locations[scenario_.edges[id].from].is_fork) return false;
  const auto rival = std::ranges::find_if(run_.edges, [&](const PartialRun::Record& taken) {
    return taken.subject != id && scenario_.edges[taken.subject].from == scenario_.edges[id].from;
  });
  if (rival != run_.edges.end()) grounds_.reason |= rival->reason;
  return rival != run_.edges.end();
}

void Refiner::take(EdgeId id) {
  run_.state(Statement::edge, id);
  const PartialRun::Consequences consequences(run_);
  if (std::ranges::find(run_.edges, id, &PartialRun::Record::subject) != run_.edges.end()) return;
  const Edge& edge = scenario_.edges[id];
  run_.edges.push_back({id, grounds_.reason});
  include(edge.event);
  run_.add({.kind = Flaw::Kind::arrival, .point = edge.event, .number = edge.from});
}

Status Refiner::enter(const Flaw& flaw, Repairs& repairs) {
  const auto is_its_edge = [&](const PartialRun::Record& taken) {
    return scenario_.edges[taken.subject].event == flaw.point;
  };
  if (std::ranges::any_of(run_.edges, is_its_edge)) return Status::settled;
  for (const EdgeId edge : scenario_.events[flaw.point].edges)
    if (!is_blocked(edge)) repairs.add([this, edge] { take(edge); });
  return Status::open;
}

Status Refiner::arrive(const Flaw& flaw, Repairs& repairs) {
  const std::vector<EdgeId>& in = scenario_.locations[flaw.number].in;
  for (const EdgeId edge : in)
    if (!is_blocked(edge))
      repairs.add([this, edge, next = flaw.point] {
        take(edge);
        run_.put_before(scenario_.edges[edge].event, next);
      });
  return in.empty() ? Status::settled : Status::open;
}

}  // namespace sate::backward
