#include "app/output/trace.hpp"

#include <algorithm>

#include "app/output/words.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

// The listing of a trace without its numbers.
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

}  // namespace

void add_moves(Lines& lines, const Trace& trace) {
  const std::vector<std::string> moves = moves_of(trace);
  const std::size_t digits = std::to_string(moves.size()).size();
  for (std::size_t index = 0; index < moves.size(); ++index)
    lines.add({{formatted("  {:{}}. ", index + 1, digits), Ink::faint}, moves[index]});
}

void add_violation(Lines& lines, const Trace& trace) {
  for (const Step& step : trace.steps)
    if (step.is_goal) lines.add({"  ", {"breaks ", Ink::bad}, violation_of(step)});
}

bool same_moves(const Trace& left, const Trace& right) { return moves_of(left) == moves_of(right); }

}  // namespace sate
