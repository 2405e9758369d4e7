// Every solution of the backward search is replayed before it counts, also one that is no attack.
#include "engine/portfolio/backward.hpp"

#include "engine/portfolio/efforts.hpp"
#include "sate/replay/protocol/replay.hpp"

namespace sate::portfolio {

BackwardScope::BackwardScope(CheckContext& context, const Scope& scope)
    : ScopeSearch(context, scope),
      search_(
          scenario_, context.theory, context.options,
          [this](const Solution& solution) {
            return !replay(context_.protocol, run_of(solution), context_.options, context_.budget);
          },
          context.budget) {}

Reply BackwardScope::find(const Target& target, Effort effort) {
  Effort& spent = in_vain_[{target.events, target.locations}];
  if (effort <= spent) return {};
  backward::Finding finding = search_.find(target, efforts::backward_steps_per_unit * effort);
  if (finding.outcome == backward::Outcome::found) return {Answer::satisfiable, std::move(finding.solution)};
  if (finding.outcome == backward::Outcome::impossible) return {Answer::unsatisfiable};
  spent = finding.outcome == backward::Outcome::undecided ? any_effort : effort;
  return {};
}

}  // namespace sate::portfolio
