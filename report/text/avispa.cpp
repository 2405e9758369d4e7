#include "report/text/avispa.hpp"

#include <algorithm>

#include "report/text/words.hpp"
#include "sate/applied_names.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

using Entries = std::vector<std::string>;

void add_section(Lines& lines, const char* heading, const Entries& entries) {
  if (entries.empty()) return;
  lines.gap();
  lines.add({heading});
  for (const std::string& entry : entries) lines.add({"  ", entry});
}

const char* avispa_summary(Verdict verdict) {
  if (verdict == Verdict::inconclusive) return "INCONCLUSIVE";
  return verdict == Verdict::attack ? "UNSAFE" : "SAFE";
}

// The grammar has no word for a search that its user or its solver ended. Such a search has covered only some
// of the runs, which is an under-approximation.
const char* avispa_explanation(Stop stop) {
  if (stop == Stop::time) return "TIME_OUT";
  if (stop == Stop::memory) return "MEMORY_OUT";
  return stop == Stop::none ? "NOT_SUPPORTED" : "UNDER_APPROXIMATION";
}

Entries avispa_details(const Result& result) {
  if (result.verdict == Verdict::inconclusive) return {avispa_explanation(result.stop)};
  const bool untyped =
      contains(result.assumptions, Result::untyped_model) || contains(result.assumptions, ignored_types);
  const char* model = untyped ? "UNTYPED_MODEL" : "TYPED_MODEL";
  if (result.verdict == Verdict::attack) return {"ATTACK_FOUND", model};
  Entries details{"BOUNDED_NUMBER_OF_SESSIONS", model};
  const auto reached = [&](std::string_view name) {
    return std::ranges::any_of(result.bounds,
                               [&](const Bound& bound) { return bound.reached && bound.name == name; });
  };
  const bool search_cut = reached(Bound::steps) || reached(Bound::loops);
  if (search_cut) details.emplace_back("BOUNDED_SEARCH_DEPTH");
  if (reached(Bound::term_depth) || (!result.exhaustive && !search_cut))
    details.emplace_back("BOUNDED_MESSAGE_DEPTH");
  return details;
}

// What the format has no section for.
Entries avispa_comments(const Result& result) {
  Entries comments = result.caveats;
  if (!result.bounds.empty()) comments.push_back("bounds: " + bounds_of(result));
  if (!result.compromise.empty()) comments.push_back("compromise: " + joined(result.compromise, ", "));
  if (!result.assumptions.empty()) comments.push_back("assumes: " + joined(result.assumptions, "; "));
  if (const auto broken = broken_goals(result); broken.size() > 1)
    comments.push_back("broken goals: " +
                       joined(broken, ", ", [](const GoalResult* goal) { return goal->name; }));
  for (const DeadTransition& dead : result.dead_transitions)
    comments.push_back(formatted("line {}: {}", dead.place.line, never_happens(dead)));
  for (const GoalResult& goal : result.goals) {
    if (!goal.exercised) comments.push_back(formatted("goal {} is never exercised", goal.name));
    if (is_reached(goal)) comments.push_back(formatted("goal {} is reachable", goal.name));
    if (goal.verdict == Verdict::inconclusive && !goal.obstacle.empty())
      comments.push_back(formatted("goal {} stays open: {}", goal.name, goal.obstacle));
  }
  for (const Diagnostic& warning : result.warnings) comments.push_back(message_with_line(warning));
  return comments;
}

// A role instance talks only to the intruder, and a step that waits for no message is set off by the
// intruder's `start`. The format has no line for a leak, so that is a comment.
Entries avispa_trace(const Trace& trace) {
  Entries entries;
  for (const Step& step : trace.steps) {
    const std::string actor = formatted("({},{})", step.agent, step.instance);
    const bool honest = step.instance != 0;
    if (honest && !step.arrows.empty() && !only_leaks(step) && step.arrows.front().from == step.agent)
      entries.push_back(formatted("i -> {}: start", actor));
    for (const Arrow& arrow : step.arrows) {
      const std::string& message = arrow.native.empty() ? arrow.message : arrow.native;
      if (!arrow.leak.empty())
        entries.push_back(formatted("% {}: {}", leak_heading(arrow), message));
      else if (!honest)
        entries.push_back(formatted("{} -> {}: {}", arrow.from, arrow.to, message));
      else if (arrow.from == step.agent)
        entries.push_back(formatted("{} -> i: {}", actor, message));
      else
        entries.push_back(formatted("i -> {}: {}", actor, message));
    }
    if (step.is_goal)
      entries.push_back("% breaks " + violation_of(step).text);
    else if (step.arrows.empty())
      entries.push_back("% " + step.action);
  }
  return entries;
}

}  // namespace

void add_avispa_report(Lines& lines, const std::string& file, const Result& result, double seconds) {
  const std::vector<const GoalResult*> broken = broken_goals(result);
  add_section(lines, "SUMMARY", {avispa_summary(result.verdict)});
  add_section(lines, "DETAILS", avispa_details(result));
  add_section(lines, "PROTOCOL", {file});
  add_section(lines, "GOAL", {broken.empty() ? "as_specified" : broken.front()->name});
  add_section(lines, "BACKEND", {"sate"});
  add_section(lines, "COMMENTS", avispa_comments(result));
  add_section(lines, "STATISTICS", {formatted("totalTime {:.3f} seconds", seconds)});
  add_section(lines, "ATTACK TRACE", avispa_trace(result.trace));
}

void add_avispa_refusal(Lines& lines, const std::string& file, const std::vector<Diagnostic>& errors) {
  Result refusal;
  for (const Diagnostic& error : errors) refusal.caveats.push_back("error: " + message_with_line(error));
  add_avispa_report(lines, file, refusal, 0);
}

}  // namespace sate
