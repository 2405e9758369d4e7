// Everything but the flaws and the moments only grows along a branch, so a mark holds little more than sizes.
#include "engine/backward/partial_run.hpp"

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
  happenings_.resize(point - events_);
  happenings_.emplace_back(happening, term);
  return point;
}

TermId PartialRun::new_variable(TermId named_after, TermId type) {
  if (!is_claiming) throw std::logic_error("the backward search made a variable outside a choice");
  return bindings.new_variable(named_after, type);
}

void PartialRun::name(Point point) {
  if (point == nothing || point < events_) {
    claim += {0, point};
  } else {
    const auto [happening, term] = happenings_[point - events_];
    claim += {static_cast<char32_t>(happening) + 1, static_cast<char32_t>(term)};
  }
}

void PartialRun::state(Statement statement, std::uint32_t subject) {
  if (is_claiming) claim += {static_cast<char32_t>(statement), subject};
}

void PartialRun::state(Statement statement, const Flaw& flaw) {
  if (!is_claiming) return;
  state(statement, static_cast<std::uint32_t>(flaw.kind));
  claim += {static_cast<char32_t>(flaw.term), static_cast<char32_t>(flaw.other), flaw.number};
  name(flaw.point);
  name(flaw.from);
}

void PartialRun::add(Flaw flaw) {
  state(Statement::flaw, flaw);
  flaw.reason = grounds.reason;
  flaw.weighed = no_term;
  if (flaw.kind == Flaw::Kind::equation)
    agenda.push_back(flaw);
  else
    agenda.push_front(flaw);
}

void PartialRun::put_before(Point earlier, Point later) {
  state(Statement::precedence, Flaw{.point = later, .from = earlier});
  if (earlier != nothing && (later == nothing || !order.add(earlier, later))) fail();
}

Status PartialRun::fail() {
  if (!contradiction) contradiction = grounds.reason;
  return Status::settled;
}

}  // namespace sate::backward
