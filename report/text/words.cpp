#include "report/text/words.hpp"

#include <algorithm>
#include <array>

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {

std::string_view name_of(Verdict verdict) {
  constexpr std::array<std::string_view, 5> names{"no-attack", "attack", "plan", "no-plan", "inconclusive"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string_view phrase_of(Verdict verdict) {
  if (verdict == Verdict::no_attack) return "no attack";
  return verdict == Verdict::no_plan ? "no plan" : name_of(verdict);
}

std::string_view phrase_of(const GoalResult& goal) {
  if (is_reached(goal)) return "reachable";
  if (goal.asks_if_reachable && goal.verdict == Verdict::no_attack)
    return goal.proved ? "unreachable" : "not reached";
  return goal.proved ? "proved" : phrase_of(goal.verdict);
}

bool is_reached(const GoalResult& goal) { return goal.asks_if_reachable && goal.verdict == Verdict::attack; }

Verdict worded_verdict(const Result& result) {
  if (std::ranges::none_of(result.goals, is_reached) || !broken_goals(result).empty()) return result.verdict;
  const bool is_open = std::ranges::any_of(result.goals, [](const GoalResult& goal) {
    return goal.verdict == Verdict::inconclusive || !goal.obstacle.empty();
  });
  return is_open ? Verdict::inconclusive : Verdict::no_attack;
}

std::string reached_count(const Result& result) {
  const auto count = static_cast<std::size_t>(std::ranges::count_if(result.goals, is_reached));
  return count == 0 ? "" : formatted("{} {} reachable", counted(count, "event"), count == 1 ? "is" : "are");
}

std::string answer_of(const Result& result) {
  std::string reached = reached_count(result);
  if (!reached.empty() && std::ranges::all_of(result.goals, is_reached)) return reached;
  const std::string scope = scope_of(result);
  return formatted("{}{}{}{}{}", phrase_of(worded_verdict(result)), scope.empty() ? "" : " ", scope,
                   reached.empty() ? "" : "; ", reached);
}

std::string trace_heading(const std::vector<const GoalResult*>& goals) {
  if (goals.empty()) return "Attack on the goal";
  return (is_reached(*goals.front()) ? "A run that reaches " : "Attack on ") + goal_list(goals);
}

bool is_proved(const Result& result) {
  return std::ranges::any_of(result.goals, &GoalResult::proved) &&
         std::ranges::all_of(result.goals,
                             [](const GoalResult& goal) { return goal.proved || is_reached(goal); });
}

std::string bounds_of(const Result& result) {
  return joined(result.bounds, ", ", [](const Bound& bound) {
    std::string name = bound.name;
    std::ranges::replace(name, '_', ' ');
    return formatted("{} {}{}", name, bound.value, bound.reached ? " (reached)" : "");
  });
}

std::string scope_of(const Result& result) {
  const Verdict verdict = worded_verdict(result);
  if (verdict != Verdict::no_attack && verdict != Verdict::no_plan) return {};
  if (!result.goals.empty() && std::ranges::all_of(result.goals, is_reached)) return {};
  if (is_proved(result)) return result.brief_proof_scope + " (proved)";
  if (!result.exhaustive) return "found, but the search was not exhaustive";
  return verdict == Verdict::no_attack ? "in this scenario (exhaustive)" : "exists (exhaustive)";
}

std::string title_of(const GoalResult& goal) {
  return goal.claim.empty() ? goal.name : formatted("{} ({})", goal.name, goal.claim);
}

std::string goal_list(const std::vector<const GoalResult*>& goals) {
  const std::vector<std::string> titles =
      mapped(goals, [](const GoalResult* goal) { return title_of(*goal); });
  const auto is_phrase = [](std::string_view title) { return title.find(' ') != std::string_view::npos; };
  return joined(titles, std::ranges::any_of(titles, is_phrase) ? "; " : ", ");
}

std::vector<const GoalResult*> broken_goals(const Result& result) {
  std::vector<const GoalResult*> broken;
  for (const GoalResult& goal : result.goals)
    if (goal.verdict == Verdict::attack && !is_reached(goal)) broken.push_back(&goal);
  return broken;
}

const Trace* honest_run_of(const Result& result) {
  return result.honest_run && !result.honest_run->steps.empty() ? &*result.honest_run : nullptr;
}

std::string never_happens(const DeadTransition& dead) {
  return is_statement(dead) ? formatted("this statement of process {} can never run", dead.role)
                            : formatted("transition {} of role {} never fires", dead.label, dead.role);
}

std::string dead_count(std::size_t count, bool are_statements, bool are_further) {
  const std::string noun =
      formatted("{}{}", are_further ? "more " : "", are_statements ? "statement" : "transition");
  return formatted("{} {}", counted(count, noun),
                   are_statements ? "can never run"
                   : count == 1   ? "never fires"
                                  : "never fire");
}

std::string warning_counts(const Result& result) {
  const std::size_t dead = result.dead_transitions.size();
  const auto idle = static_cast<std::size_t>(std::ranges::count(result.goals, false, &GoalResult::exercised));
  std::vector<std::string> counts;
  if (dead > 0) counts.push_back(dead_count(dead, is_statement(result.dead_transitions.front())));
  if (idle > 0) counts.push_back(counted(idle, "goal") + (idle == 1 ? " is" : " are") + " never exercised");
  // An option without effect says nothing about the model.
  const auto warnings = static_cast<std::size_t>(std::ranges::count_if(
      result.warnings, [](const Diagnostic& warning) { return warning.code != Result::idle_option_code; }));
  if (warnings > 0) counts.push_back(counted(warnings, "warning"));
  return joined(counts, ", ");
}

Phrase violation_of(const Step& goal) {
  return goal.event_trees.empty() ? goal.action : phrased("{}: {}", goal.action, goal.event_trees.front());
}

std::vector<std::string> kinds_in(const Trace& trace) {
  std::vector<std::string> kinds;
  for (const Step& step : trace.steps)
    for (const Arrow& arrow : step.arrows)
      if (!arrow.leak.empty()) add_once(kinds, arrow.leak);
  return kinds;
}

std::string under_compromise(const Trace& trace) {
  const std::vector<std::string> kinds = kinds_in(trace);
  return kinds.empty() ? "" : " under --compromise " + joined(kinds, ",");
}

std::string leak_heading(const Arrow& leak) {
  return formatted("LEAK ({}){}", leak.leak, leak.sender.is_intruder ? "" : " from " + leak.from);
}

std::string channel_of(const Arrow& arrow) {
  const std::string& drawn = arrow.channel;
  const bool is_named = drawn.size() > 3 && drawn.starts_with('-') && drawn.ends_with("->");
  return is_named ? drawn.substr(1, drawn.size() - 3) : drawn;
}

bool only_leaks(const Step& step) {
  return !step.arrows.empty() &&
         std::ranges::none_of(step.arrows, [](const Arrow& arrow) { return arrow.leak.empty(); });
}

std::string message_with_line(const Diagnostic& diagnostic) {
  if (diagnostic.place.line == 0) return diagnostic.message;
  return formatted("line {}: {}", diagnostic.place.line, diagnostic.message);
}

}  // namespace sate
