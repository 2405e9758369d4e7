// One scenario, its causal formula, and an incremental solver that answers questions about it.
#pragma once

#include <memory>

#include "encodings/causal/formula.hpp"
#include "engine/causal/scope_search.hpp"

namespace sate::causal {

class CausalSearch : public ScopeSearch, private ClauseSink {
 public:
  // Throws TooManyPaths and TooManyEquations.
  CausalSearch(CheckContext& context, const Scope& scope);

  const ScenarioAnalysis& analysis() const { return analysis_; }
  CausalFormula& formula() { return formula_; }
  const Cnf& clauses() const { return clauses_; }

  Reply find(const Target& target, Effort effort) override;
  Reply find_attack(std::size_t goal, Effort effort) override { return find(attack_on(goal), effort); }
  // The agents then differ where they can (distinct_agents.hpp), and no proper subset of the steps has
  // another attack of that kind. The replay drops needless steps too, but it cannot change values.
  void simplify(std::size_t goal, Solution& attack, Effort effort) override;
  std::vector<std::string> caveats() const override { return formula_.caveats(); }
  bool has_met_doubt() const override { return formula_.has_doubtful_lemmas(); }

  NodeId attack_on(std::size_t goal);
  Reply find(NodeId target, Effort effort, Lit condition = truth);

 private:
  void add_clause(std::span<const Lit> clause) override;

  bool keep_clauses_;
  // The solver is only started for a question that needs it. Until then the clauses wait here.
  Cnf clauses_;
  std::unique_ptr<Solver> solver_;
  Theory theory_;  // with what the unrolled terms tell about cancelling
  ScenarioAnalysis analysis_;
  CausalFormula formula_;
  IdMap<std::size_t, NodeId> attacks_;
  std::uint64_t failed_models_ = 0;
};

}  // namespace sate::causal
