// Every solution of the backward search is replayed before it counts, also one that is no attack.
#include "engine/causal/backward.hpp"

#include "sate/replay/protocol/replay.hpp"

namespace sate::causal {

BackwardScope::BackwardScope(CheckContext& context, const Scope& scope)
    : ScopeSearch(context, scope),
      search_(
          scenario_, context.theory, context.options,
          [this](const Solution& solution) {
            return !replay(context_.protocol, run_of(solution), context_.options, context_.budget);
          },
          context.budget) {}

Reply BackwardScope::find(const Target& target, ModelLimit effort) {
  constexpr std::uint64_t flaws_per_model = 1'000;
  backward::Finding finding = search_.find(target, flaws_per_model * effort);
  if (getenv("DBG"))
    fprintf(stderr, "  outcome %d choices %lu at %.2f\n", int(finding.outcome), search_.choices(),
            context_.budget.elapsed_seconds());
  if (finding.outcome == backward::Outcome::found) return {Answer::satisfiable, std::move(finding.solution)};
  return {finding.outcome == backward::Outcome::impossible ? Answer::unsatisfiable : Answer::unknown};
}

Reply BackwardScope::find_attack(std::size_t goal, ModelLimit effort) {
  return find({.events = queries(Event::Kind::attack, goal)}, effort);
}

}  // namespace sate::causal
