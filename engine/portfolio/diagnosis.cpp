#include "engine/portfolio/diagnosis.hpp"

#include "engine/diagnosis/dead.hpp"
#include "engine/diagnosis/free_choices.hpp"
#include "engine/trace/protocol_trace.hpp"

namespace sate::causal {
namespace {

// The verdict is in hand, so each search has a limit.
void explore(CheckContext& context, Scopes& scopes, Coverage& coverage) {
  constexpr Effort most_backward = 1'600;
  constexpr Effort in_the_whole = 3'200;
  const auto is_left_open = [&] {
    if (!coverage.is_settled(context)) coverage.rule_out_by_proof(context);
    return !coverage.is_settled(context);
  };
  const auto backward_turn = [&](BackwardScope& search, Effort effort) {
    if (effort > most_backward) return false;
    coverage.explore(context, search, effort, true);
    return is_left_open();
  };
  for (std::size_t scope = 0; scope < scopes.size() && !coverage.is_settled(context); ++scope) {
    CausalSearch* search = scopes.after_turns(scope, backward_turn);
    if (search == nullptr) break;
    coverage.explore(context, *search, short_cut_effort, scopes.is_last(scope));
    if (scopes.is_last(scope) && is_left_open()) coverage.explore(context, *search, in_the_whole, true);
  }
  if (!coverage.caveats.empty() && scopes.overlapping() != nullptr)
    coverage.reconsider(context, *scopes.overlapping());
}

}  // namespace

void diagnose(CheckContext& context, Scopes& scopes, Coverage& coverage, HonestRun& honest, Result& result) {
  if (context.options.explain)
    result.honest_run = honest_trace(context.protocol, honest.run(), context.options, context.budget);
  explore(context, scopes, coverage);
  for (std::size_t goal = 0; goal < result.goals.size(); ++goal) {
    result.goals[goal].exercised = coverage.goals[goal] != Seen::never_happens;
    if (const std::string& why = context.protocol.goals[goal].why_unexercised; !why.empty())
      result.goals[goal].why_unexercised = why;
  }
  if (!coverage.is_settled(context)) result.caveats.emplace_back(Result::transitions_unsettled);
  if (contains(mapped(context.protocol.goals, &Goal::kind), Goal::Kind::authentication))
    for (Diagnostic& warning : repeated_requests(context, scopes.with_all_turns()))
      result.warnings.push_back(std::move(warning));
  for (Diagnostic& warning : free_choices(context.protocol, context.theory))
    result.warnings.push_back(std::move(warning));
  explain_what_never_happens(context, coverage, honest, result);
}

}  // namespace sate::causal
