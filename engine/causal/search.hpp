// One scenario, its causal formula, and an incremental solver that answers questions about it.
#pragma once

#include <memory>

#include "encodings/causal/formula.hpp"
#include "engine/solver/solver.hpp"
#include "sate/result.hpp"

namespace sate::causal {

// What all searches of one check share.
struct CheckContext {
  CheckContext(const Protocol& source, const Options& chosen, Budget& limits);

  Protocol protocol;  // a copy, because the search adds terms
  const Options options;
  Budget& budget;
  Theory theory;
  unsigned loops;
  std::vector<bool> selected;  // by goal
  std::uint64_t rounds = 0;
  double solving_seconds = 0;
};

// How hard to try: the number of models that may be examined. It does not depend on the clock, so answers are
// repeatable.
using ModelLimit = std::uint64_t;
inline constexpr ModelLimit any_effort = UINT32_MAX;

struct Reply {
  Answer answer = Answer::unknown;
  Solution solution;  // if satisfiable
};

struct Scope {
  std::vector<InstanceClass> classes;
  unsigned loops = 0;
  Network network = Network::intruder;
  unsigned overlaps = 0;      // Theory::overlaps
  bool keep_clauses = false;  // for CausalSearch::clauses()
};

class CausalSearch : private ClauseSink {
 public:
  // Throws TooManyPaths and TooManyEquations.
  CausalSearch(CheckContext& context, const Scope& scope);

  const Scenario& scenario() const { return scenario_; }
  const ScenarioAnalysis& analysis() const { return analysis_; }
  CausalFormula& formula() { return formula_; }
  const Cnf& clauses() const { return clauses_; }

  // Of the original instances: by symmetry they speak for their copies.
  std::vector<EventId> queries(Event::Kind kind, std::size_t goal) const;
  std::vector<EventId> iterations(std::size_t role, std::size_t transition) const;

  NodeId attack_on(std::size_t goal);
  Reply find(NodeId target, ModelLimit effort, Lit condition = truth);
  // A solution for `target` whose agents differ where they can (distinct_agents.hpp), and such that no proper
  // subset of its steps has another one of that kind.
  Solution smallest(NodeId target, Solution solution);
  // The solution on the protocol's own rules; an attack if it ends in an attack query.
  Run run_of(const Solution& solution) const;
  // `term` with the solution's values, as far as it has them.
  TermId value_in(const Solution& solution, TermId term) const;

 private:
  void add_clause(std::span<const Lit> clause) override;

  CheckContext& context_;

  bool keep_clauses_;
  Cnf clauses_;
  Cnf unsent_;  // the solver is only started for a question that needs it
  std::unique_ptr<Solver> solver_;
  Scenario scenario_;
  Theory theory_;  // with what the unrolled terms tell about cancelling
  ScenarioAnalysis analysis_;
  CausalFormula formula_;
  IdMap<std::size_t, NodeId> attacks_;
  std::uint64_t failed_models_ = 0;
};

// If a role has too many paths, this lowers the loop bound of the context until it fits. Throws LimitReached
// if one iteration is too many.
std::unique_ptr<CausalSearch> make_search(CheckContext& context, Scope scope);

// The attack in the user's names. Throws InternalError if it does not replay.
Trace replayed_attack(CheckContext& context, const Run& attack);

}  // namespace sate::causal
