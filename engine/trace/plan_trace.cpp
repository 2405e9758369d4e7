#include "engine/trace/plan_trace.hpp"

#include "sate/format.hpp"

namespace sate {
namespace {

// "move(a,f(b,c))", "(move a f(b,c))" and "move a f(b,c)" all become "move a f(b,c)".
std::string action_words(std::string_view name) {
  const std::size_t opening = name.find_first_of("( ");
  if (opening == std::string_view::npos || name[opening] == ' ' || !name.ends_with(')'))
    return std::string(name);
  name.remove_suffix(1);
  if (opening == 0) return std::string(name.substr(1));
  std::string words;
  int depth = 0;
  for (const char c : name) {
    if (c == '(' || c == '[') ++depth;
    const bool separates = depth == 1 && (c == '(' || c == ',' || c == ' ');
    if (c == ')' || c == ']') --depth;
    if (!separates || !words.ends_with(' ')) words += separates ? ' ' : c;
  }
  return words;
}

}  // namespace

Trace plan_trace(const Task& task, std::span<const ActionId> plan) {
  Trace trace;
  for (const ActionId action : plan)
    trace.steps.push_back({.action = formatted("({})", action_words(task.action_name(action)))});
  return trace;
}

Trace plan_trace(const Terms& terms, const Replay& plan) {
  Trace trace;
  for (const Move& move : plan.moves) {
    std::string words(terms.name(move.action));
    for (const TermId argument : terms.args(move.action)) words += " " + terms.show(argument);
    trace.steps.push_back({.action = formatted("({})", words), .place = move.place});
  }
  return trace;
}

Trace state_trace(const std::vector<std::vector<Lit>>& states) {
  Trace trace;
  for (const std::vector<Lit>& state : states) {
    const std::string variables = joined(state, "", [](Lit lit) { return formatted(" {}", lit.code); });
    trace.steps.push_back({.action = formatted("state {}:{}", trace.steps.size(), variables)});
  }
  return trace;
}

}  // namespace sate
