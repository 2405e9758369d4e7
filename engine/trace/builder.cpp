#include "engine/trace/builder.hpp"

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

std::string text_of(const Party& party) {
  if (!party.is_intruder) return party.agent;
  return party.agent.empty() ? Party::intruder : formatted("{}({})", Party::intruder, party.agent);
}

std::string line_of(const Derivation& step) { return formatted("{}: {}", step.term.text, step.how.text); }

}  // namespace

void add_texts(Step& step) {
  for (Arrow& arrow : step.arrows) {
    arrow.from = text_of(arrow.sender);
    arrow.to = text_of(arrow.receiver);
    arrow.message = arrow.message_tree.text;
    arrow.built = mapped(arrow.derivation, line_of);
  }
  step.events = mapped(step.event_trees, &Phrase::text);
  for (const Derivation& line : step.derivation) step.events.push_back(line_of(line));
  step.learnt = mapped(step.learnt_trees, &Phrase::text);
  step.deed = step.deed_tree.text;
}

void add_texts(Trace& trace) {
  trace.known = mapped(trace.known_trees, &Phrase::text);
  for (Step& step : trace.steps) add_texts(step);
}

}  // namespace sate
