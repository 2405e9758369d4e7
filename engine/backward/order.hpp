// What comes before what in a partial run. The first points in time are the scenario's events, by their ids.
// The others are moments at which the intruder gets something.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/backward/grounds.hpp"

namespace sate::backward {

using Point = std::uint32_t;

class Order {
 public:
  struct Mark {
    std::size_t points = 0;
    std::size_t arcs = 0;
  };

  Order(std::size_t events, Grounds& grounds) : grounds_(grounds), points_(events) {}

  Mark mark() const { return {points_.size(), arcs_.size()}; }
  void undo(Mark mark);

  Point new_point();
  // Returns false, with the grounds for that, if this would close a cycle.
  bool add(Point earlier, Point later);
  // Adds to the grounds only if it is true.
  bool precedes(Point earlier, Point later);
  // `last` and all that precedes it, in an order in which they can happen.
  std::vector<Point> leading_to(Point last) const;

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Arc {
    Point earlier = 0;
    Point later = 0;
    std::uint32_t next = none;  // the previous arc into `later`
    Reason reason;
  };
  struct Entry {
    std::uint32_t last_arc = none;  // into the point
    std::uint32_t reached_by = none;
    std::uint64_t visit = 0;
  };

  void append(Point point, std::vector<bool>& seen, std::vector<Point>& found) const;

  Grounds& grounds_;
  std::vector<Entry> points_;
  std::vector<Arc> arcs_;
  std::vector<Point> queue_;
  std::uint64_t visit_ = 0;
};

}  // namespace sate::backward
