// A finding names its cause by a place, and the chain of causes is followed to its end. Findings are of one
// kind if they differ only in their subjects.
#include "report/text/groups.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <span>
#include <utility>

#include "report/text/words.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

constexpr std::string_view idle_goal_code = "idle-goal";

std::string name_of(const DeadTransition& stuck) {
  return is_statement(stuck) ? stuck.role : formatted("{}.{}", stuck.role, stuck.label);
}

std::string form_of(const DeadTransition& stuck) { return stuck.form.empty() ? stuck.reason : stuck.form; }

// For each group, the position of the first that is of its kind. One that compares two messages is worth
// reading itself.
std::vector<std::size_t> firsts_of_their_kind(const std::vector<DiagnosticGroup>& groups) {
  std::map<std::string, std::size_t> first;
  std::vector<std::size_t> found;
  for (const DiagnosticGroup& group : groups) {
    const bool is_unique = (group.details != nullptr && !group.details->nearest.empty()) ||
                           group.lead.cause.line != 0 || group.lead.place.line == 0;
    const std::string& form = group.lead.form.empty() ? group.lead.message : group.lead.form;
    found.push_back(is_unique ? found.size()
                              : first.try_emplace(group.lead.code + form, found.size()).first->second);
  }
  return found;
}

std::vector<DiagnosticGroup> merged(std::vector<DiagnosticGroup> groups,
                                    const std::vector<std::size_t>& firsts, std::vector<bool> stays) {
  for (std::size_t position = 0; position < groups.size(); ++position)
    if (firsts[position] != position) {
      groups[firsts[position]].repeats.push_back(
          {groups[position].lead.place.line, groups[position].lead.subject});
      stays[position] = false;
    }
  keep_where(groups, stays);
  return groups;
}

// The group that the one at `position` follows from; itself if there is none. A transition goes before a
// warning in the same place.
std::size_t cause_of(const std::vector<DiagnosticGroup>& groups, std::size_t position) {
  const Place place = groups[position].lead.cause;
  std::size_t found = position;
  for (std::size_t other = 0; other < groups.size() && place.line != 0; ++other) {
    const DiagnosticGroup& cause = groups[other];
    if (other != position && cause.lead.place == place && cause.lead.code != idle_goal_code &&
        (found == position || cause.details != nullptr))
      found = other;
  }
  return found;
}

void count_as_consequence(const DiagnosticGroup& effect, const DiagnosticGroup& direct_cause,
                          DiagnosticGroup& root) {
  if (effect.lead.code == idle_goal_code) ++root.idle_goals;
  if (effect.details == nullptr) return;
  ++(effect.is_dead ? root.dead_transitions : root.stalls);
  const DeadTransition*& first = direct_cause.details == nullptr ? root.stopped : root.waiting;
  const bool is_next = direct_cause.details == nullptr || direct_cause.details == root.details ||
                       direct_cause.details == root.stopped;
  if (first == nullptr && effect.details->first && is_next) first = effect.details;
}

std::size_t weight_of(const DiagnosticGroup& group) {
  return group.dead_transitions + group.idle_goals + group.stalls + (group.details == nullptr ? 0 : 1);
}

std::vector<DiagnosticGroup> every_warning(const Result& result) {
  std::vector<DiagnosticGroup> groups;
  for (const Diagnostic& warning : result.warnings) {
    DiagnosticGroup& group = groups.emplace_back(DiagnosticGroup{warning});
    const auto stall = std::ranges::find(result.stalls, warning.place, &DeadTransition::place);
    if (stall == result.stalls.end() || warning.code != Result::stall_code) continue;
    group.details = &*stall;
    group.lead.message += ": " + stall->reason;
    group.lead.hint.clear();
    group.lead.subject = name_of(*stall);
    group.lead.form = form_of(*stall);
  }
  for (const DeadTransition& dead : result.dead_transitions) {
    const std::string message =
        formatted("{}{}{}", never_happens(dead), dead.reason.empty() ? "" : ": ", dead.reason);
    groups.push_back({{.place = dead.place,
                       .message = message,
                       .code = "dead-transition",
                       .cause = dead.cause,
                       .subject = name_of(dead),
                       .form = form_of(dead)},
                      &dead,
                      true});
  }
  for (const GoalResult& goal : result.goals)
    if (!goal.exercised)
      groups.push_back(
          {{.place = goal.place,
            .message = formatted("goal {} is never exercised: {}", title_of(goal), goal.why_unexercised),
            .code = std::string(idle_goal_code),
            .cause = goal.cause,
            .subject = title_of(goal),
            .form = goal.why_unexercised}});
  return groups;
}

std::string repeats_of(const DiagnosticGroup& group) {
  constexpr std::size_t most_named = 12;
  const bool needs_names = std::cmp_not_equal(
      std::ranges::count(group.repeats, group.lead.subject, &DiagnosticGroup::Repeat::name),
      group.repeats.size());
  std::map<std::uint32_t, std::vector<std::string>> names;
  for (const auto& [line, name] : std::span(group.repeats).first(std::min(group.repeats.size(), most_named)))
    add_once(names[line], name);
  std::vector<std::string> items = mapped(names, [&](const auto& entry) {
    const auto& [line, on_it] = entry;
    return needs_names ? formatted("{} (line {})", joined(on_it, ", "), line) : std::to_string(line);
  });
  if (group.repeats.size() > most_named)
    items.push_back(formatted("{} more", group.repeats.size() - most_named));
  if (needs_names) return joined(items, "; ");
  return formatted("line{} {}", items.size() == 1 ? "" : "s", in_words(items));
}

}  // namespace

std::vector<DiagnosticGroup> warnings_of(const Result& result, bool in_full) {
  std::vector<DiagnosticGroup> groups = every_warning(result);
  if (in_full) return groups;
  std::vector<std::size_t> causes(groups.size());
  for (std::size_t position = 0; position < groups.size(); ++position)
    causes[position] = cause_of(groups, position);
  const std::vector<std::size_t> firsts = firsts_of_their_kind(groups);
  std::vector<bool> stays(groups.size(), true);
  // The nearer consequences are counted first, so that the first of them is known to the others.
  std::vector<std::array<std::size_t, 3>> chains;  // the distance from the root, the effect and the root
  for (std::size_t position = 0; position < groups.size(); ++position) {
    std::size_t root = position;
    std::size_t distance = 0;
    for (; causes[root] != root && distance < groups.size(); root = causes[root]) ++distance;
    if (distance > 0 && causes[root] == root) chains.push_back({distance, position, root});
  }
  std::ranges::sort(chains);
  for (const auto& [distance, effect, root] : chains) {
    count_as_consequence(groups[effect], groups[causes[effect]], groups[firsts[root]]);
    stays[effect] = false;
  }
  groups = merged(std::move(groups), firsts, std::move(stays));
  std::ranges::stable_sort(groups, std::greater{}, weight_of);
  return groups;
}

std::vector<DiagnosticGroup> groups_of(const std::vector<Diagnostic>& diagnostics, bool in_full) {
  const std::vector<DiagnosticGroup> groups =
      mapped(diagnostics, [](const Diagnostic& one) { return DiagnosticGroup{one}; });
  return in_full ? groups : merged(groups, firsts_of_their_kind(groups), std::vector(groups.size(), true));
}

std::string consequences_of(const DiagnosticGroup& group) {
  std::vector<std::string> clauses;
  const auto add = [&](std::size_t count, bool is_further, std::string_view noun, std::string_view one,
                       std::string_view many) {
    if (count > 0)
      clauses.push_back(formatted("{} {}", counted(count, formatted("{}{}", is_further ? "more " : "", noun)),
                                  count == 1 ? one : many));
  };
  if (group.dead_transitions > 0)
    clauses.push_back(dead_count(group.dead_transitions,
                                 group.details != nullptr && is_statement(*group.details), group.is_dead));
  add(group.stalls, group.details != nullptr && !group.is_dead, "role", "needs the intruder's help",
      "need the intruder's help");
  add(group.idle_goals, false, "goal", "is never exercised", "are never exercised");
  return clauses.empty() ? "" : "so " + in_words(clauses);
}

std::vector<std::pair<std::string_view, std::string>> remarks_on(const DiagnosticGroup& group) {
  std::vector<std::pair<std::string_view, std::string>> remarks;
  if (!group.repeats.empty()) remarks.emplace_back("likewise", repeats_of(group));
  for (const auto& [label, stuck] : {std::pair("stops", group.stopped), {"then", group.waiting}})
    if (stuck != nullptr)
      remarks.emplace_back(label, formatted("{} (line {}){}: {}", name_of(*stuck), stuck->place.line,
                                            stuck->waits_for_peer ? " waits for a message" : "",
                                            stuck->difference.empty() ? stuck->reason : stuck->difference));
  return remarks;
}

}  // namespace sate
