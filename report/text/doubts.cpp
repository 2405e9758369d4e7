// A finding names its cause by a place, and the chain of causes is followed to its end. Findings are of one
// kind if they differ only in their subjects.
#include "report/text/doubts.hpp"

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

std::string name_of(const DeadTransition& stuck) { return formatted("{}.{}", stuck.role, stuck.label); }

std::string form_of(const DeadTransition& stuck) { return stuck.form.empty() ? stuck.reason : stuck.form; }

// For each doubt, the position of the first that is of its kind. One that compares two messages is worth
// reading itself.
std::vector<std::size_t> firsts_of_their_kind(const std::vector<Doubt>& doubts) {
  std::map<std::string, std::size_t> first;
  std::vector<std::size_t> found;
  for (const Doubt& doubt : doubts) {
    const bool is_unique = (doubt.details != nullptr && !doubt.details->nearest.empty()) ||
                           doubt.lead.cause.line != 0 || doubt.lead.place.line == 0;
    const std::string& form = doubt.lead.form.empty() ? doubt.lead.message : doubt.lead.form;
    found.push_back(is_unique ? found.size()
                              : first.try_emplace(doubt.lead.code + form, found.size()).first->second);
  }
  return found;
}

std::vector<Doubt> merged(std::vector<Doubt> doubts, const std::vector<std::size_t>& firsts,
                          std::vector<bool> stays) {
  for (std::size_t position = 0; position < doubts.size(); ++position)
    if (firsts[position] != position) {
      doubts[firsts[position]].repeats.push_back(
          {doubts[position].lead.place.line, doubts[position].lead.subject});
      stays[position] = false;
    }
  keep_where(doubts, stays);
  return doubts;
}

// The doubt that the one at `position` follows from; itself if there is none. A transition goes before a
// warning in the same place.
std::size_t cause_of(const std::vector<Doubt>& doubts, std::size_t position) {
  const Place place = doubts[position].lead.cause;
  std::size_t found = position;
  for (std::size_t other = 0; other < doubts.size() && place.line != 0; ++other) {
    const Doubt& cause = doubts[other];
    if (other != position && cause.lead.place == place && cause.lead.code != idle_goal_code &&
        (found == position || cause.details != nullptr))
      found = other;
  }
  return found;
}

void count_as_consequence(const Doubt& effect, const Doubt& direct_cause, Doubt& root) {
  if (effect.lead.code == idle_goal_code) ++root.idle_goals;
  if (effect.details == nullptr) return;
  ++(effect.is_dead ? root.dead_transitions : root.stalls);
  const DeadTransition*& first = direct_cause.details == nullptr ? root.stopped : root.waiting;
  const bool is_next = direct_cause.details == nullptr || direct_cause.details == root.details ||
                       direct_cause.details == root.stopped;
  if (first == nullptr && effect.details->first && is_next) first = effect.details;
}

std::size_t weight_of(const Doubt& doubt) {
  return doubt.dead_transitions + doubt.idle_goals + doubt.stalls + (doubt.details == nullptr ? 0 : 1);
}

}  // namespace

std::vector<Doubt> every_doubt(const Result& result) {
  std::vector<Doubt> doubts;
  for (const Diagnostic& warning : result.warnings) {
    Doubt& doubt = doubts.emplace_back(Doubt{warning});
    const auto stall = std::ranges::find(result.stalls, warning.place, &DeadTransition::place);
    if (stall == result.stalls.end() || warning.code != Result::stall_code) continue;
    doubt.details = &*stall;
    doubt.lead.message += ": " + stall->reason;
    doubt.lead.hint.clear();
    doubt.lead.subject = name_of(*stall);
    doubt.lead.form = form_of(*stall);
  }
  for (const DeadTransition& dead : result.dead_transitions) {
    const std::string message = formatted("transition {} of role {} never fires{}{}", dead.label, dead.role,
                                          dead.reason.empty() ? "" : ": ", dead.reason);
    doubts.push_back({{.place = dead.place,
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
      doubts.push_back(
          {{.place = goal.place,
            .message = formatted("goal {} is never exercised: {}", title_of(goal), goal.why_unexercised),
            .code = std::string(idle_goal_code),
            .cause = goal.cause,
            .subject = title_of(goal),
            .form = goal.why_unexercised}});
  return doubts;
}

std::vector<Doubt> doubts_by_cause(const Result& result) {
  std::vector<Doubt> doubts = every_doubt(result);
  std::vector<std::size_t> causes(doubts.size());
  for (std::size_t position = 0; position < doubts.size(); ++position)
    causes[position] = cause_of(doubts, position);
  const std::vector<std::size_t> firsts = firsts_of_their_kind(doubts);
  std::vector<bool> stays(doubts.size(), true);
  // The nearer consequences are counted first, so that the first of them is known to the others.
  std::vector<std::array<std::size_t, 3>> chains;  // the distance from the root, the effect and the root
  for (std::size_t position = 0; position < doubts.size(); ++position) {
    std::size_t root = position;
    std::size_t distance = 0;
    for (; causes[root] != root && distance < doubts.size(); root = causes[root]) ++distance;
    if (distance > 0 && causes[root] == root) chains.push_back({distance, position, root});
  }
  std::ranges::sort(chains);
  for (const auto& [distance, effect, root] : chains) {
    count_as_consequence(doubts[effect], doubts[causes[effect]], doubts[firsts[root]]);
    stays[effect] = false;
  }
  doubts = merged(std::move(doubts), firsts, std::move(stays));
  std::ranges::stable_sort(doubts, std::greater{}, weight_of);
  return doubts;
}

std::vector<Doubt> without_repeats(const std::vector<Diagnostic>& diagnostics) {
  const std::vector<Doubt> doubts = mapped(diagnostics, [](const Diagnostic& one) { return Doubt{one}; });
  return merged(doubts, firsts_of_their_kind(doubts), std::vector(doubts.size(), true));
}

std::string repeats_of(const Doubt& doubt) {
  constexpr std::size_t most_named = 12;
  const bool needs_names = std::cmp_not_equal(
      std::ranges::count(doubt.repeats, doubt.lead.subject, &Doubt::Repeat::name), doubt.repeats.size());
  std::map<std::uint32_t, std::vector<std::string>> names;
  for (const auto& [line, name] : std::span(doubt.repeats).first(std::min(doubt.repeats.size(), most_named)))
    add_once(names[line], name);
  std::vector<std::string> items;
  items.reserve(names.size());
  for (const auto& [line, on_it] : names)
    items.push_back(needs_names ? formatted("{} (line {})", joined(on_it, ", "), line)
                                : std::to_string(line));
  if (doubt.repeats.size() > most_named)
    items.push_back(formatted("{} more", doubt.repeats.size() - most_named));
  if (needs_names || items.empty()) return joined(items, "; ");
  return formatted("line{} {}", items.size() == 1 ? "" : "s", in_words(items));
}

std::string consequences_of(const Doubt& doubt) {
  std::vector<std::string> clauses;
  const auto add = [&](std::size_t count, bool is_further, std::string_view noun, std::string_view one,
                       std::string_view many) {
    if (count > 0)
      clauses.push_back(formatted("{} {}", counted(count, formatted("{}{}", is_further ? "more " : "", noun)),
                                  count == 1 ? one : many));
  };
  add(doubt.dead_transitions, doubt.is_dead, "transition", "never fires", "never fire");
  add(doubt.stalls, doubt.details != nullptr && !doubt.is_dead, "role", "needs the intruder's help",
      "need the intruder's help");
  add(doubt.idle_goals, false, "goal", "is never exercised", "are never exercised");
  return clauses.empty() ? "" : "so " + in_words(clauses);
}

std::string story_of(const DeadTransition& stuck) {
  return formatted("{} (line {}){}: {}", name_of(stuck), stuck.place.line,
                   stuck.waits_for_peer ? " waits for a message" : "",
                   stuck.difference.empty() ? stuck.reason : stuck.difference);
}

}  // namespace sate
