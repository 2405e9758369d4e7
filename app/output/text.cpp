#include "app/output/text.hpp"

#include <algorithm>

#include "app/output/words.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

constexpr std::size_t goals_in_headline = 3;

void add_headline(Lines& lines, const Subject& subject, const Result& result) {
  const std::vector<std::string_view> broken = broken_goals(result);
  const std::string doubts = doubts_about(result);
  Row line{subject.name + ": "};
  if (result.verdict == Verdict::attack) {
    line.emplace_back("ATTACK", Ink::bad);
    if (!broken.empty())
      line.emplace_back(
          " on " + (broken.size() > goals_in_headline ? counted(broken.size(), "goal") : goal_list(broken)));
  } else {
    line.emplace_back(phrase_of(result.verdict), doubts.empty() ? ink_of(result.verdict) : Ink::caution);
    line.emplace_back(formatted(" {}", scope_of(result)));
  }
  lines.add(line);
  if (doubts.empty()) return;
  lines.add({"  ",
             {result.verdict == Verdict::no_attack ? "but " : "also, ", Ink::caution},
             {doubts, Ink::caution},
             " (see below)"});
}

void add_conditions(Lines& lines, const Result& result, std::string_view margin) {
  std::vector<Row> rows;
  const bool negative = !scope_of(result).empty();
  if (!result.proof_scope.empty()) rows.push_back({"proofs:", "for " + result.proof_scope});
  // Bounds say nothing about a proof, but the search for dead transitions has kept to them.
  const bool has_bounded_claim = !is_proved(result) || !doubts_about(result).empty();
  if (has_bounded_claim && (negative || (!result.bounds.empty() && result.verdict != Verdict::plan)))
    rows.push_back({"bounds:", result.bounds.empty() ? "none" : bounds_of(result)});
  if (!result.assumptions.empty()) rows.push_back({"assumes:", joined(result.assumptions, "; ")});
  for (const std::string& caveat : result.caveats) rows.push_back({{"note:", Ink::caution}, caveat});
  lines.table(rows, "ll", margin);
}

void add_goals(Lines& lines, const Result& result) {
  std::vector<Row> rows;
  rows.reserve(result.goals.size());
  for (const GoalResult& goal : result.goals)
    rows.push_back({{phrase_of(goal), goal.exercised ? ink_of(goal.verdict) : Ink::caution},
                    goal.name,
                    {goal.exercised ? "" : "never exercised", Ink::caution}});
  if (!rows.empty()) lines.gap();
  lines.table(rows, "lll", "  ");
  for (const GoalResult& goal : result.goals) {
    if (goal.obstacle.empty()) continue;
    lines.gap();
    lines.add({{goal.name + " stays open: ", Ink::caution}, goal.obstacle});
  }
}

// A trace in Alice-and-Bob notation, "a -> i : {Na, a}ki": a line for each message, and one for each step
// that has no message.
std::vector<std::string> moves_of(const Trace& trace) {
  std::size_t sender = 0;
  std::size_t receiver = 0;
  for (const Step& step : trace.steps)
    for (const Arrow& arrow : step.arrows) {
      sender = std::max(sender, width_of(arrow.from));
      receiver = std::max(receiver, width_of(arrow.to));
    }

  std::vector<std::string> moves;
  for (const Step& step : trace.steps) {
    for (const Arrow& arrow : step.arrows)
      moves.push_back(
          formatted("{:{}} -> {:{}} : {}", arrow.from, sender, arrow.to, receiver, arrow.message));
    if (step.arrows.empty() && !step.is_goal)
      moves.push_back(step.agent.empty() ? step.action : formatted("{} takes {}", step.agent, step.action));
  }
  return moves;
}

void add_moves(Lines& lines, const Trace& trace) {
  const std::vector<std::string> moves = moves_of(trace);
  const std::size_t digits = std::to_string(moves.size()).size();
  for (std::size_t index = 0; index < moves.size(); ++index)
    lines.add({{formatted("  {:{}}. ", index + 1, digits), Ink::faint}, moves[index]});
}

// Goals that fall to the same messages share one listing.
void add_attacks(Lines& lines, const Result& result) {
  std::vector<std::vector<const GoalResult*>> groups;
  for (const GoalResult& goal : result.goals) {
    if (goal.verdict != Verdict::attack || goal.trace.steps.empty()) continue;
    const auto same = std::ranges::find_if(
        groups, [&](const auto& group) { return moves_of(group.front()->trace) == moves_of(goal.trace); });
    (same == groups.end() ? groups.emplace_back() : *same).push_back(&goal);
  }
  const GoalResult unnamed{.name = "the goal", .trace = result.trace};
  if (groups.empty() && result.verdict == Verdict::attack) groups.push_back({&unnamed});

  for (const auto& group : groups) {
    lines.gap();
    const std::string names =
        goal_list(mapped(group, [](const GoalResult* goal) { return std::string_view(goal->name); }));
    lines.add({{"Attack on " + names, Ink::strong}, result.replayed ? " (replayed)" : ""});
    add_moves(lines, group.front()->trace);
    for (const GoalResult* goal : group)
      for (const Step& step : goal->trace.steps)
        if (step.is_goal) lines.add({"  ", {"breaks ", Ink::bad}, violation_of(step)});
  }
}

void add_insider_lines(Lines& lines, const Result& result) {
  if (result.insider_lines.empty()) return;
  lines.gap();
  lines.add({{"To get this attack without --insiders, paste:", Ink::strong}});
  for (const std::string& line : result.insider_lines)
    lines.add({"  ", {line, line.starts_with('%') ? Ink::faint : Ink::plain}});
}

void add_blocked(Lines& lines, const Subject& subject, const DeadTransition& dead) {
  std::string message = formatted("transition {} of role {} never fires", dead.label, dead.role);
  if (!dead.reason.empty()) message += ": " + dead.reason;
  // Only the transition that blocks a role is worth an excerpt; those behind it follow from it.
  add_diagnostic(lines, dead.first ? subject : Subject{subject.name}, Severity::warning,
                 {dead.place, message});
  std::vector<Row> rows;
  if (!dead.awaited.empty()) rows.push_back({"waits for:", dead.awaited});
  if (!dead.nearest.empty()) rows.push_back({"nearest sent:", dead.nearest});
  if (!dead.difference.empty()) rows.push_back({"difference:", dead.difference});
  lines.table(rows, "ll", "  ");
}

// The dead transitions, the unexercised goals and the warnings, each at its place.
void add_doubts(Lines& lines, const Subject& subject, const Result& result) {
  if (!doubts_about(result).empty()) lines.gap();
  for (const DeadTransition& dead : result.dead_transitions) add_blocked(lines, subject, dead);
  for (const GoalResult& goal : result.goals)
    if (!goal.exercised)
      add_diagnostic(
          lines, {subject.name}, Severity::warning,
          {goal.place, formatted("goal {} is never exercised: it holds only because its events never happen",
                                 goal.name)});
  for (const Diagnostic& warning : result.warnings)
    add_diagnostic(lines, subject, Severity::warning, warning);
}

// In the honest run a message is shown once, in its sender's step, which leaves many steps empty.
Trace messages_of(const Trace& run) {
  Trace shown = run;
  std::erase_if(shown.steps, [](const Step& step) { return step.arrows.empty(); });
  return shown.steps.empty() ? run : shown;
}

std::string shown_value(const Statistic& statistic) {
  if (const auto* count = std::get_if<std::uint64_t>(&statistic.value)) return std::to_string(*count);
  if (const auto* text = std::get_if<std::string>(&statistic.value)) return *text;
  const double number = std::get<double>(statistic.value);
  return statistic.name.ends_with("seconds") ? formatted("{:.3f}", number) : formatted("{:.6g}", number);
}

}  // namespace

Ink ink_of(Verdict verdict) {
  if (verdict == Verdict::inconclusive) return Ink::caution;
  return verdict == Verdict::no_attack || verdict == Verdict::plan ? Ink::good : Ink::bad;
}

void add_check_report(Lines& lines, const Subject& subject, const Result& result) {
  add_headline(lines, subject, result);
  add_conditions(lines, result, "  ");
  add_goals(lines, result);
  add_attacks(lines, result);
  add_insider_lines(lines, result);
  add_doubts(lines, subject, result);
}

void add_simulation(Lines& lines, const Subject& subject, const Result& result) {
  if (const Trace* run = honest_run_of(result)) {
    lines.add({subject.name + ": ", {"the honest run", Ink::strong}});
    add_moves(lines, messages_of(*run));
  } else if (result.stop != Stop::none) {
    lines.add({subject.name + ": ", {"inconclusive", Ink::caution}});
    add_conditions(lines, result, "  ");
  } else {
    lines.add(
        {subject.name + ": ", {"no honest run", Ink::bad}, ": no transition fires without the intruder"});
  }
  add_doubts(lines, subject, result);
}

void add_plan_report(Lines& lines, const Subject& subject, const Result& result) {
  const std::string length =
      formatted("of length {}{}", result.length.value_or(0), result.replayed ? " (replayed)" : "");
  lines.add({formatted("; {}: ", subject.name),
             {phrase_of(result.verdict), ink_of(result.verdict)},
             formatted(" {}", result.verdict == Verdict::plan ? length : scope_of(result))});
  add_conditions(lines, result, "; ");
  for (const Step& step : result.trace.steps) lines.add({step.is_goal ? "; reaches " : "", step.action});
}

void add_plan_cost(Lines& lines, const Result& result) {
  if (result.cost)
    lines.add({formatted("; cost = {} ({} cost)", *result.cost, result.unit_cost ? "unit" : "general")});
}

void add_statistics(Lines& lines, const Result& result, std::string_view margin) {
  std::vector<Row> rows;
  std::string_view stage;
  for (const Statistic& statistic : result.statistics) {
    std::string name = statistic.name;
    std::ranges::replace(name, '_', ' ');
    rows.push_back(
        {{statistic.stage == stage ? "" : statistic.stage, Ink::strong}, name, shown_value(statistic)});
    stage = statistic.stage;
  }
  if (!rows.empty()) lines.gap();
  lines.table(rows, "lll", margin);
}

}  // namespace sate
