#include "report/pages/sequence.hpp"

#include <algorithm>
#include <span>

#include "report/text/words.hpp"

namespace sate::pages {
namespace {

bool is_own(const Party& party, const Step& step) {
  return party.is_intruder ? step.agent == Party::intruder : party.agent == step.agent;
}

bool acts_in(const Step& step, const Lane& lane) {
  if (lane.is_intruder) return step.agent == Party::intruder;
  return step.agent == lane.agent && step.role == lane.role && step.instance == lane.instance;
}

std::size_t lane_of(const std::vector<Lane>& lanes, const Step& step) {
  return std::ranges::find_if(lanes, [&](const Lane& lane) { return acts_in(step, lane); }) - lanes.begin();
}

std::size_t lane_named(const std::vector<Lane>& lanes, const Party& party) {
  const auto is_named = [&](const Lane& lane) {
    return party.is_intruder ? lane.is_intruder : lane.agent == party.agent;
  };
  return std::ranges::find_if(lanes, is_named) - lanes.begin();
}

std::vector<Lane> lanes_of(const Trace& trace) {
  std::vector<Lane> lanes;
  bool has_intruder = false;
  const auto add = [&](Lane lane, std::size_t found) {
    if (lane.is_intruder)
      has_intruder = true;
    else if (found == lanes.size())
      lanes.push_back(std::move(lane));
  };
  for (const Step& step : trace.steps)
    if (!step.is_goal && !only_leaks(step))
      add({step.agent, step.role, step.instance, step.agent == Party::intruder}, lane_of(lanes, step));
  for (const Step& step : trace.steps)
    for (const Arrow& arrow : step.arrows)
      for (const Party& party : {arrow.sender, arrow.receiver})
        add({.agent = party.agent, .is_intruder = party.is_intruder}, lane_named(lanes, party));
  if (has_intruder)
    lanes.insert(lanes.begin() + (std::ssize(lanes) + 1) / 2, {Party::intruder, "intruder", 0, true});
  return lanes;
}

// An arrow names only the agent at its far end. Of that agent's instances, the one that acts next is meant.
std::size_t far_lane(const std::vector<Lane>& lanes, const Party& party, std::span<const Step> rest) {
  const std::size_t own = lane_of(lanes, rest.front());
  for (const Step& step : rest)
    if (!step.is_goal && !only_leaks(step) && is_own(party, step) && lane_of(lanes, step) != own)
      return lane_of(lanes, step);
  return lane_named(lanes, party);
}

// A role that exists only to leak has no lane. What it gives away leaves the owner's instance whose number
// the step has, or else the owner's first.
std::size_t leaking_lane(const std::vector<Lane>& lanes, const Step& step, const Party& owner) {
  const auto holder = std::ranges::find_if(
      lanes, [&](const Lane& lane) { return lane.agent == owner.agent && lane.instance == step.instance; });
  return holder != lanes.end() ? holder - lanes.begin() : lane_named(lanes, owner);
}

// The moves of the first step of `rest`.
std::vector<Move> moves_of(const std::vector<Lane>& lanes, std::span<const Step> rest) {
  const Step& step = rest.front();
  const std::size_t own = step.is_goal ? 0 : lane_of(lanes, step);
  std::vector<Move> moves;
  for (const Arrow& arrow : step.arrows) {
    if (!arrow.leak.empty()) {
      const std::size_t owner = leaking_lane(lanes, step, arrow.sender);
      moves.push_back({&step, &arrow, owner, owner, lane_named(lanes, arrow.receiver)});
      continue;
    }
    const bool sends = is_own(arrow.sender, step);
    moves.push_back(
        {.step = &step,
         .arrow = &arrow,
         .lane = own,
         .from = sends ? own : far_lane(lanes, arrow.sender, rest),
         .to = !sends && is_own(arrow.receiver, step) ? own : far_lane(lanes, arrow.receiver, rest),
         .guise = arrow.sender.is_intruder     ? arrow.sender.agent
                  : arrow.receiver.is_intruder ? arrow.receiver.agent
                                               : ""});
  }
  if (moves.empty()) moves.push_back({.step = &step, .lane = own});
  const auto first_send = std::ranges::find(moves, own, &Move::from);
  (first_send == moves.end() ? moves.back() : *first_send).has_events = true;
  moves.back().ends_step = true;
  return moves;
}

}  // namespace

Sequence::Sequence(const Trace& trace) : lanes(lanes_of(trace)) {
  for (std::span<const Step> rest = trace.steps; !rest.empty(); rest = rest.subspan(1))
    for (Move& move : moves_of(lanes, rest)) moves.push_back(std::move(move));
}

}  // namespace sate::pages
