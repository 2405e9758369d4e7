// All that is worked out about a scenario before a clause is written, in the order in which it is.
#pragma once

#include "sate/options.hpp"
#include "symbolic/deduction/closure.hpp"

namespace sate::symbolic {

struct ScenarioAnalysis {
  // Covers the steps and the `queries`. The scenario and the theory must outlive it.
  ScenarioAnalysis(const Scenario& unrolled, Theory& algebra, const std::vector<EventId>& queries,
                   Network network, const Options& options, const Budget& limits)
      : budget(limits),
        scenario(unrolled),
        theory(algebra),
        statics(scenario, theory, options.uses(Reduction::forwarding)),
        approximation(scenario, statics, theory,
                      network == Network::intruder && options.uses(Reduction::approximation),
                      options.intruder_keys, budget),
        variants(theory, statics.sum_variables, statics.power_variables),
        equations(
            theory, variants,
            [this](TermId variable, TermId value) {
              return !theory.is_stuck_in(variable, value) && approximation.may_equal(variable, value);
            },
            budget),
        closure({scenario, statics, theory, theory.terms, approximation, variants, equations, network,
                 options.intruder_keys, tasks},
                queries, budget) {
    equations.lift_limit();
    approximation.lift_limit();
  }

  const Budget& budget;
  const Scenario& scenario;
  Theory& theory;
  StaticAnalysis statics;
  Approximation approximation;
  Variants variants;
  Equations equations;
  std::deque<ClosureTask> tasks;
  Closure closure;
};

}  // namespace sate::symbolic
