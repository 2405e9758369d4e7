// The strongly connected components of a graph, by Tarjan's algorithm without recursion. Nodes are small
// numbers, and the graph may be discovered on the way.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace sate {

class Components {
 public:
  using Nodes = std::span<const std::uint32_t>;

  // Searches what `root` leads to and earlier calls have not met. `successors(node)` is asked once for each
  // node, and its answer must stay valid. `finished(members)` hears of a component after all that it leads
  // to.
  template <class Successors, class Finished>
  void explore(std::uint32_t root, Successors successors, Finished finished) {
    const auto enter = [&](std::uint32_t node) {
      marks_[node].found = marks_[node].low = static_cast<std::uint32_t>(open_.size());
      open_.push_back(node);
      path_.push_back({node, successors(node)});
    };
    if (is_new(root)) enter(root);
    while (!path_.empty()) {
      auto& [node, rest] = path_.back();
      if (rest.empty()) {
        leave(finished);
        continue;
      }
      const std::uint32_t next = rest.front();
      rest = rest.subspan(1);
      if (is_new(next))
        enter(next);
      else if (of(next) == unset)
        marks_[node].low = std::min(marks_[node].low, marks_[next].found);
    }
  }

  // Components are numbered in the order in which they finish.
  std::uint32_t of(std::uint32_t node) const { return marks_[node].component; }

 private:
  static constexpr std::uint32_t unset = UINT32_MAX;
  struct Marks {
    std::uint32_t found = unset;  // its position in `open_`
    std::uint32_t low = unset;
    std::uint32_t component = unset;
  };
  struct Visit {
    std::uint32_t node = 0;
    Nodes rest;
  };

  bool is_new(std::uint32_t node) {
    if (node >= marks_.size()) marks_.resize(node + 1);
    return marks_[node].found == unset;
  }

  template <class Finished>
  void leave(Finished& finished) {
    const Marks left = marks_[path_.back().node];
    path_.pop_back();
    if (left.low != left.found) {
      marks_[path_.back().node].low = std::min(marks_[path_.back().node].low, left.low);
      return;
    }
    const Nodes members = Nodes(open_).subspan(left.found);
    for (const std::uint32_t member : members) marks_[member].component = count_;
    ++count_;
    finished(members);
    open_.resize(left.found);
  }

  std::vector<Marks> marks_;
  std::vector<std::uint32_t> open_;  // met, and in no finished component
  std::vector<Visit> path_;
  std::uint32_t count_ = 0;
};

}  // namespace sate
