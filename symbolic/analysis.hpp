// All that is worked out about a scenario before a clause is written, in the order in which it is.
#pragma once

#include "sate/options.hpp"
#include "symbolic/deduction/closure.hpp"

namespace sate::causal {

struct Analysis {
  // Covers the steps and the `probes`. The scenario and the theory must outlive it.
  Analysis(const Scenario& unrolled, Theory& algebra, const std::vector<EventId>& probes, Network network,
           const Options& options, const Budget& budget)
      : scenario(unrolled),
        theory(algebra),
        survey(scenario, theory, options.uses(Reduction::forwarding)),
        approximation(scenario, survey, theory,
                      network != Network::passive && options.uses(Reduction::approximation),
                      options.intruder_keys, budget),
        variants(theory, survey.sum_variables, survey.power_variables),
        equations(theory, variants,
                  [this](TermId variable, TermId value) {
                    return !theory.is_stuck_in(variable, value) && approximation.may_equal(variable, value);
                  }),
        closure(scenario, survey, theory, approximation, variants, equations, network, options.intruder_keys,
                probes, budget) {
    equations.lift_limit();
  }

  const Scenario& scenario;
  Theory& theory;
  Survey survey;
  Approximation approximation;
  Variants variants;
  Equations equations;
  Closure closure;
};

}  // namespace sate::causal
