// Two variables that must differ cannot be joined by a chain of equations between variables.
//
// A lemma for each chain would do, but with agents as variables there are exponentially many chains. So the
// first time that a model joins a variable X to one that it must differ from, all chains from X are ruled out
// at once:
//
//   reached(X)        reached(Y) and [Y = Z]  ->  reached(Z)        [X # Y]  ->  not reached(Y)
//
// These are the transitivity constraints of Bryant and Velev ("Boolean satisfiability with transitivity
// constraints", 2002), for one source at a time and only on demand.
#pragma once

#include "encodings/causal/values.hpp"

namespace sate::causal {

class Transitivity {
 public:
  Transitivity(const Values& values, Graph& graph) : values_(values), graph_(graph) {}

  // If this is false, clauses that the model breaks have been added.
  bool check(const Assignment& model);

 private:
  struct Source {
    IdMap<TermId, Lit> reached;
    IdSet<std::uint64_t> steps;  // the links, with a direction, that have their clause
    IdSet<int> differences;      // the literals that have theirs
  };

  void rule_out_chains(TermId variable);

  const Values& values_;
  Graph& graph_;
  IdMap<TermId, Source> sources_;
};

}  // namespace sate::causal
