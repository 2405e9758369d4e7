#include "engine/causal/diagnosis.hpp"

#include "engine/causal/dead.hpp"
#include "engine/trace/protocol_trace.hpp"

namespace sate::causal {

void diagnose(CheckContext& context, Scopes& scopes, Coverage& coverage, HonestRun& honest, Result& result) {
  if (context.options.explain)
    result.honest_run = honest_trace(context.protocol, honest.run(), context.options, context.budget);
  for (std::size_t scope = 0; scope < scopes.size() && !coverage.is_settled(context); ++scope)
    coverage.explore(context, scopes[scope], scopes.is_last(scope));
  if (coverage.has_dead() && scopes.overlapping() != nullptr)
    coverage.reconsider(context, *scopes.overlapping());
  for (std::size_t goal = 0; goal < result.goals.size(); ++goal) {
    result.goals[goal].exercised = coverage.goals[goal] != Seen::never_happens;
    if (const std::string& why = context.protocol.goals[goal].why_unexercised; !why.empty())
      result.goals[goal].why_unexercised = why;
  }
  if (!coverage.is_settled(context)) result.caveats.emplace_back(Result::transitions_unsettled);
  if (CausalSearch* largest = scopes.largest())
    for (Diagnostic& warning : repeated_requests(context, *largest))
      result.warnings.push_back(std::move(warning));
  result.dead_transitions = dead_transitions(context, coverage, honest);
  for (Diagnostic& warning : stalled_roles(context, coverage, honest))
    result.warnings.push_back(std::move(warning));
}

}  // namespace sate::causal
