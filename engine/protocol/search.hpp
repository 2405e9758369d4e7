// One scenario, its causal formula, and an incremental solver that answers questions about it.
#pragma once

#include <memory>

#include "encodings/causal/formula.hpp"
#include "engine/solver/solver.hpp"

namespace sate::causal {

// What all searches of one check share.
struct Context {
  Context(const Protocol& source, const Options& chosen, Budget& limits);

  Protocol protocol;  // a copy, because the search adds terms
  const Options& options;
  Budget& budget;
  Theory theory;
  unsigned loops;
  std::vector<bool> selected;  // by goal
  std::uint64_t rounds = 0;
  double solving_seconds = 0;
};

// How hard to try, in models examined. It does not depend on the clock, so answers are repeatable.
using Effort = std::uint64_t;
inline constexpr Effort any_effort = UINT32_MAX;

struct Finding {
  Answer answer = Answer::unknown;
  Witness witness;  // if satisfiable
};

class Search : private ClauseSink {
 public:
  // With `keep_clauses`, clauses() is the formula so far. Throws TooManyPaths.
  Search(Context& context, const std::vector<InstanceClass>& classes, unsigned loops, Network network,
         bool keep_clauses = false);

  const Scenario& scenario() const { return scenario_; }
  const Analysis& analysis() const { return analysis_; }
  Formula& formula() { return formula_; }
  const Cnf& clauses() const { return clauses_; }
  unsigned loops() const { return loops_; }

  // Of the original instances: by symmetry they speak for their copies.
  std::vector<EventId> probes(Event::Kind kind, std::size_t goal) const;
  std::vector<EventId> turns(std::size_t role, std::size_t transition) const;

  NodeId attack_on(std::size_t goal);
  Finding find(NodeId target, Effort effort);
  // The witness on the protocol's own rules; an attack if it ends in an attack probe.
  Run run_of(const Witness& witness) const;
  // `term` with the witness's values, as far as it has them.
  TermId value_in(const Witness& witness, TermId term) const;

 private:
  void add_clause(std::span<const Lit> clause) override;
  Model model();

  Context& context_;
  unsigned loops_;
  bool keep_clauses_;
  Cnf clauses_;
  Cnf unsent_;  // the solver is only started for a question that needs it
  std::unique_ptr<Solver> solver_;
  Theory theory_;
  Scenario scenario_;
  Analysis analysis_;
  Formula formula_;
  IdMap<std::size_t, NodeId> attacks_;
};

}  // namespace sate::causal
