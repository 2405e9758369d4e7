// Everything but the flaws and the moments only grows along a branch, so a mark holds little more than sizes.
#include "engine/backward/partial_run.hpp"

#include <array>
#include <bit>
#include <stdexcept>

namespace sate::backward {

PartialRun::Mark PartialRun::mark() const {
  return {bindings.mark(),
          order.mark(),
          {instances.size(), events.size(), edges.size(), twins.size(), watches.size()},
          moments,
          flaws,
          is_relaxed};
}

void PartialRun::undo(const Mark& mark) {
  bindings.undo(mark.bindings);
  order.undo(mark.order);
  instances.resize(mark.sizes[0]);
  events.resize(mark.sizes[1]);
  edges.resize(mark.sizes[2]);
  twins.resize(mark.sizes[3]);
  watches.resize(mark.sizes[4]);
  moments = mark.moments;
  flaws = mark.flaws;
  is_relaxed = mark.is_relaxed;
  agenda.clear();
  contradiction.reset();
}

Point PartialRun::new_point(Happening happening, TermId term) {
  const Point point = order.new_point();
  happenings_.resize(point - scenario.events.size());
  happenings_.emplace_back(happening, term);
  return point;
}

TermId PartialRun::new_variable(TermId named_after, TermId type) {
  if (!is_claiming) throw std::logic_error("the backward search made a variable outside a choice");
  return bindings.new_variable(named_after, type);
}

void PartialRun::name(Point point) {
  if (point == nothing || point < scenario.events.size()) {
    claim += {0, point};
  } else {
    const auto [happening, term] = happenings_[point - scenario.events.size()];
    claim += {static_cast<char32_t>(happening) + 1, static_cast<char32_t>(term)};
  }
}

void PartialRun::state(Statement statement, std::uint32_t subject) {
  if (is_claiming) claim += {static_cast<char32_t>(statement), subject};
}

// All the fields are written, so that two flaws make the same claim only if they are the same.
void PartialRun::state(Statement statement, const Flaw& flaw) {
  if (!is_claiming) return;
  state(statement, static_cast<std::uint32_t>(flaw.index()));
  const auto write = [this]<class Kind>(Kind fields) {
    static_assert(std::has_unique_object_representations_v<Kind>);
    if constexpr (requires { fields.by; }) name(std::exchange(fields.by, 0));
    if constexpr (requires { fields.from; }) name(std::exchange(fields.from, 0));
    const auto numbers = std::bit_cast<std::array<char32_t, sizeof(Kind) / sizeof(char32_t)>>(fields);
    claim.append(numbers.data(), numbers.size());
  };
  std::visit(write, flaw);
}

// Equations are solved first, since their values make the other flaws easier.
void PartialRun::add(const Flaw& flaw) {
  state(Statement::flaw, flaw);
  if (std::holds_alternative<Equality>(flaw))
    agenda.push_back({flaw, grounds.reason});
  else
    agenda.push_front({flaw, grounds.reason});
}

void PartialRun::watch(const Flaw& test) {
  state(Statement::watch, test);
  const Consequences consequences(*this);
  const Reason watched = grounds.reason;
  watches.push_back({test, watched});
  pair_up(test, nothing);
  for (const auto& [id, reason] : events) {
    grounds.reason = watched | reason;
    pair_up(test, id);
  }
  grounds.reason = watched;
}

void PartialRun::show_to_watches(EventId id) {
  const Reason included = grounds.reason;
  for (const Pending& test : watches) {
    grounds.reason = included | test.reason;
    pair_up(test.flaw, id);
  }
  grounds.reason = included;
}

// An event tests before it deletes, and deletes before it adds. So it is no threat to its own test, nor to a
// fact that it adds itself.
void PartialRun::pair_up(const Flaw& test, EventId id) {
  if (const auto* absence = std::get_if<Absence>(&test)) {
    for (const TermId fact : added_by(id))
      if (id != absence->tester && !full_theory.clash(absence->term, fact))
        add(Absence{absence->term, absence->tester, fact, id});
    return;
  }
  const auto& link = std::get<Persistence>(test);
  if (id == nothing || id == link.tester || id == link.adder) return;
  for (const TermId fact : scenario.events[id].deletes)
    if (!full_theory.clash(link.term, fact)) add(Persistence{link.term, link.tester, link.adder, fact, id});
}

void PartialRun::put_before(Point earlier, Point later) {
  if (is_claiming) {
    claim += static_cast<char32_t>(Statement::precedence);
    name(earlier);
    name(later);
  }
  if (earlier != nothing && (later == nothing || !order.add(earlier, later))) fail();
}

Status PartialRun::fail() {
  if (!contradiction) contradiction = grounds.reason;
  return Status::settled;
}

}  // namespace sate::backward
