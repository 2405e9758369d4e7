// The backward search (engine/backward) as a search of a scope.
#pragma once

#include <map>

#include "engine/backward/search.hpp"
#include "engine/causal/scope_search.hpp"
#include "engine/portfolio/efforts.hpp"
#include "sate/replay/protocol/source.hpp"

namespace sate::portfolio {

using namespace causal;

class BackwardScope : public ScopeSearch {
 public:
  // Every solution is replayed before it counts, also one that is no attack.
  BackwardScope(CheckContext& context, const Scope& scope)
      : ScopeSearch(context, scope),
        search_(
            scenario_, context.theory, context.options,
            [this](const Solution& solution) {
              const Run run = run_of(solution);
              return !replay(context_.protocol, run, context_.options, context_.budget) &&
                     !(heeds_source && refusal_by_source(context_.protocol, run, context_.options));
            },
            context.budget) {}

  Reply find(const Target& target, Effort effort) override {
    Effort& spent = in_vain_[{target.events, target.locations}];
    if (effort <= spent) return {};
    backward::Finding finding = search_.find(target, efforts::backward_steps_per_unit * effort);
    if (finding.outcome == backward::Outcome::found)
      return {Answer::satisfiable, std::move(finding.solution)};
    if (finding.outcome == backward::Outcome::impossible) return {Answer::unsatisfiable};
    spent = finding.outcome == backward::Outcome::undecided ? any_effort : effort;
    return {};
  }

  std::uint64_t choices() const { return search_.choices(); }

  bool heeds_source = false;  // a solution must replay on the source too

 private:
  backward::BackwardSearch search_;
  // By target, the effort that has not been enough. The same again would be wasted.
  std::map<std::pair<std::vector<EventId>, std::vector<LocationId>>, Effort> in_vain_;
};

}  // namespace sate::portfolio
