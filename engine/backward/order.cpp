// Each point has a linked list of the arcs into it. Paths are searched breadth first, since a short path has
// few reasons.
#include "engine/backward/order.hpp"

namespace sate::backward {

void Order::undo(Mark mark) {
  for (; arcs_.size() > mark.arcs; arcs_.pop_back()) points_[arcs_.back().later].last_arc = arcs_.back().next;
  points_.resize(mark.points);
}

Point Order::new_point() {
  points_.emplace_back();
  return static_cast<Point>(points_.size() - 1);
}

bool Order::add(Point earlier, Point later) {
  if (earlier == later || precedes(/*earlier=*/later, /*later=*/earlier)) return false;
  arcs_.push_back({earlier, later, points_[later].last_arc, grounds_.reason});
  points_[later].last_arc = static_cast<std::uint32_t>(arcs_.size() - 1);
  return true;
}

bool Order::precedes(Point earlier, Point later) {
  ++visit_;
  queue_.assign(1, later);
  for (std::size_t next = 0; next < queue_.size(); ++next)
    for (std::uint32_t arc = points_[queue_[next]].last_arc; arc != none; arc = arcs_[arc].next) {
      Entry& found = points_[arcs_[arc].earlier];
      if (found.visit == visit_) continue;
      found.visit = visit_;
      found.reached_by = arc;
      if (queue_.emplace_back(arcs_[arc].earlier) != earlier) continue;
      for (Point point = earlier; point != later; point = arcs_[points_[point].reached_by].later)
        grounds_.reason |= arcs_[points_[point].reached_by].reason;
      return true;
    }
  return false;
}

void Order::append(Point point, std::vector<bool>& seen, std::vector<Point>& found) const {
  if (seen[point]) return;
  seen[point] = true;
  for (std::uint32_t arc = points_[point].last_arc; arc != none; arc = arcs_[arc].next)
    append(arcs_[arc].earlier, seen, found);
  found.push_back(point);
}

std::vector<Point> Order::leading_to(Point last) const {
  std::vector<bool> seen(points_.size());
  std::vector<Point> found;
  append(last, seen, found);
  return found;
}

}  // namespace sate::backward
