// Everything but the list of flaws only grows along a branch, so a mark holds little more than sizes.
#include "engine/backward/partial_run.hpp"

namespace sate::backward {

PartialRun::Mark PartialRun::mark() const {
  return {bindings.mark(),
          order.mark(),
          {instances.size(), events.size(), edges.size(), moments.size(), twins.size(), watches.size()},
          flaws,
          is_relaxed};
}

void PartialRun::undo(const Mark& mark) {
  bindings.undo(mark.bindings);
  order.undo(mark.order);
  instances.resize(mark.sizes[0]);
  events.resize(mark.sizes[1]);
  edges.resize(mark.sizes[2]);
  moments.resize(mark.sizes[3]);
  twins.resize(mark.sizes[4]);
  watches.resize(mark.sizes[5]);
  flaws = mark.flaws;
  is_relaxed = mark.is_relaxed;
  agenda.clear();
  contradiction.reset();
}

void PartialRun::add(Flaw flaw) {
  flaw.reason = grounds.reason;
  flaw.weighed = no_term;
  if (flaw.kind == Flaw::Kind::equation)
    agenda.push_back(flaw);
  else
    agenda.push_front(flaw);
}

void PartialRun::put_before(Point earlier, Point later) {
  if (earlier != nothing && (later == nothing || !order.add(earlier, later))) fail();
}

Status PartialRun::fail() {
  if (!contradiction) contradiction = grounds.reason;
  return Status::settled;
}

}  // namespace sate::backward
