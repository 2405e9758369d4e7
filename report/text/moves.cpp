// Long terms that recur get names, which are defined below the first trace that has them. An attack that
// begins as an earlier one does shows only its further steps.
#include "report/text/moves.hpp"

#include <algorithm>
#include <span>

#include "report/text/legend.hpp"
#include "report/text/words.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

// A message, or without `from` a leak or a step that has no message.
struct MoveLine {
  std::string from;
  std::string to;
  Phrase text;
  std::string arrow;
  std::string leak;  // what stands before the text of a leak

  friend bool operator==(const MoveLine&, const MoveLine&) = default;
};

struct Listing {
  std::vector<const GoalResult*> goals;  // none if the result does not name the goal
  const Trace* trace = nullptr;
  std::vector<MoveLine> moves;
};

std::vector<MoveLine> moves_of(const Trace& trace) {
  std::vector<MoveLine> moves;
  for (const Step& step : trace.steps) {
    for (const Arrow& arrow : step.arrows)
      if (!arrow.leak.empty())
        moves.push_back({.text = arrow.message_tree, .leak = leak_heading(arrow) + ": "});
      else
        moves.push_back(
            {arrow.from, arrow.to, arrow.message_tree, arrow.channel.empty() ? "->" : arrow.channel});
    if (!step.arrows.empty() || step.is_goal) continue;
    const Phrase deed = step.deed.empty() ? "takes " + step.action : step.deed_tree;
    moves.push_back({.text = step.agent.empty() ? step.action : phrased("{} {}", step.agent, deed)});
  }
  return moves;
}

std::vector<Listing> listings_of(const Result& result) {
  std::vector<Listing> listings;
  for (const GoalResult& goal : result.goals) {
    if (goal.verdict != Verdict::attack || goal.trace.steps.empty()) continue;
    std::vector<MoveLine> moves = moves_of(goal.trace);
    const auto same = std::ranges::find_if(listings, [&](const Listing& listing) {
      return listing.moves == moves && is_reached(*listing.goals.front()) == is_reached(goal);
    });
    (same == listings.end() ? listings.emplace_back(Listing{{}, &goal.trace, std::move(moves)}) : *same)
        .goals.push_back(&goal);
  }
  std::ranges::stable_partition(listings, [](const Listing& one) { return !is_reached(*one.goals.front()); });
  if (listings.empty() && result.verdict == Verdict::attack)
    listings.push_back({{}, &result.trace, moves_of(result.trace)});
  return listings;
}

Legend legend_for(const Lines& lines, const std::vector<const Trace*>& traces) {
  constexpr std::size_t widest = 100;  // a longer line is hard to read even if it fits
  constexpr std::size_t for_the_arrow = 24;
  const std::size_t room = std::min(lines.width(), widest) - for_the_arrow;
  return {traces, {.in_message = room, .in_definition = room, .shortest_term = 16, .least_occurrences = 2}};
}

void add_moves(Lines& lines, const std::vector<MoveLine>& moves, std::size_t first, const Legend& legend) {
  std::size_t sender = 0;
  std::size_t arrow = 0;
  std::size_t receiver = 0;
  for (const MoveLine& move : std::span(moves).subspan(first)) {
    sender = std::max(sender, width_of(move.from));
    arrow = std::max(arrow, move.arrow.size());
    receiver = std::max(receiver, width_of(move.to));
  }
  const std::size_t digits = std::to_string(moves.size()).size();
  for (std::size_t index = first; index < moves.size(); ++index) {
    const MoveLine& move = moves[index];
    Row head{{formatted("  {:{}}. ", index + 1, digits), Ink::faint}, {move.leak, Ink::caution}};
    if (!move.from.empty())
      head.emplace_back(
          formatted("{:{}} {:{}} {:{}} : ", move.from, sender, move.arrow, arrow, move.to, receiver));
    lines.hanging(head, {legend.shortened(move.text)});
  }
}

void add_definitions(Lines& lines, const Legend& legend, std::size_t trace) {
  std::string_view lead = "  where ";
  for (const Legend::Entry& entry : legend.entries())
    if (entry.trace == trace)
      lines.hanging({{std::exchange(lead, "        "), Ink::faint}, entry.name + " = "},
                    {Legend::spelled(entry.definition)});
}

// The earlier listing with which the last has the most steps in common, and how many.
std::pair<const Listing*, std::size_t> common_start(std::span<const Listing> listings) {
  constexpr std::size_t worth_a_line = 2;
  std::pair<const Listing*, std::size_t> best{nullptr, 0};
  const std::vector<MoveLine>& moves = listings.back().moves;
  for (const Listing& earlier : listings.first(listings.size() - 1)) {
    const auto common =
        static_cast<std::size_t>(std::ranges::mismatch(moves, earlier.moves).in1 - moves.begin());
    if (common >= worth_a_line && common >= best.second) best = {&earlier, common};
  }
  return best;
}

}  // namespace

void add_honest_run(Lines& lines, const Trace& run) {
  Trace shown = run;
  std::erase_if(shown.steps, [](const Step& step) { return step.arrows.empty(); });
  if (shown.steps.empty()) shown = run;
  const Legend legend = legend_for(lines, {&shown});
  add_moves(lines, moves_of(shown), 0, legend);
  add_definitions(lines, legend, 0);
}

std::size_t count_attacks(const Result& result) { return listings_of(result).size(); }

void add_attacks(Lines& lines, const Result& result, std::size_t most) {
  const std::vector<Listing> all = listings_of(result);
  const std::span<const Listing> shown = std::span(all).first(std::min(most, all.size()));
  const Legend legend = legend_for(lines, mapped(shown, &Listing::trace));
  std::vector<std::string> hints;
  for (std::size_t number = 0; number < shown.size(); ++number) {
    const Listing& listing = shown[number];
    const bool is_flaw = listing.goals.empty() || !is_reached(*listing.goals.front());
    lines.gap();
    lines.add({{trace_heading(listing.goals) + under_compromise(*listing.trace), Ink::strong},
               result.replayed ? " (replayed)" : ""});
    const auto [earlier, common] = common_start(shown.first(number + 1));
    if (earlier != nullptr)
      lines.add({{formatted("  steps 1 to {} as in the {} {}{}", common,
                            is_reached(*earlier->goals.front()) ? "run to" : "attack on",
                            earlier->goals.front()->name, under_compromise(*earlier->trace)),
                  Ink::faint}});
    add_moves(lines, listing.moves, common, legend);
    const auto add_violation = [&](const Trace& trace) {
      for (const Step& step : trace.steps)
        if (step.is_goal)
          lines.add({"  ", is_flaw ? Span("breaks ", Ink::bad) : Span("reaches "),
                     legend.shortened(violation_of(step), number)});
    };
    if (listing.goals.empty()) add_violation(*listing.trace);
    for (const GoalResult* goal : listing.goals) add_violation(goal->trace);
    add_definitions(lines, legend, number);
    for (const Step& step : listing.trace->steps)
      if (!step.hint.empty() && add_once(hints, step.hint))
        lines.hanging({{"  hint: ", Ink::strong}}, {step.hint});
  }
  if (shown.size() == all.size()) return;
  lines.gap();
  const bool has_runs = is_reached(*all.back().goals.front());
  lines.add({{counted(all.size() - shown.size(), has_runs ? "more trace" : "more attack"), Ink::strong},
             ": --verbose shows all, and --goal NAME the one on that goal"});
}

}  // namespace sate
