// Clauses that forbid every cycle at once, by vertex elimination (Rankooh and Rintanen). The vertices go one
// by one, those with few neighbours first, and each hands its paths on to the neighbours that are left:
//
//   path(u,v) & path(v,w) -> path(u,w),   not both path(u,v) and path(v,u)
//
// They cost more than most searches need. But where cycles are long and many, a lemma for each never ends.
#pragma once

#include "encodings/causal/graph.hpp"

namespace sate::causal {

class Acyclicity {
 public:
  Acyclicity(Graph& graph, const Budget& budget) : graph_(graph), budget_(budget) {}

  // Vertices are small numbers. All possible edges come before plan().
  void allow(std::uint32_t from, std::uint32_t to);
  // Drops the edges that are on no cycle and finds an order. False if it would take too many clauses.
  bool plan();
  // After plan(): the literal that an edge must imply; `truth` if it is on no cycle.
  Lit path(std::uint32_t from, std::uint32_t to);
  void write();

 private:
  using Vertices = std::vector<std::uint32_t>;
  struct Neighbours {
    Vertices in;
    Vertices out;
  };

  void connect(std::uint32_t from, std::uint32_t to);

  Graph& graph_;
  const Budget& budget_;
  std::vector<Vertices> allowed_;
  std::vector<Neighbours> neighbours_;  // of an eliminated vertex, those that it had then
  Vertices order_;
  IdMap<std::uint64_t, Lit> paths_;
};

}  // namespace sate::causal
