#include "report/pages/player.hpp"

#include "report/pages/chart.hpp"
#include "report/pages/listing.hpp"
#include "report/text/words.hpp"
#include "sate/lists.hpp"

namespace sate::pages {
namespace {

// The charts share a row in proportion to their widths, so that they are drawn to one scale.
Markup figure(std::string_view style, std::string_view caption, const Sequence& sequence,
              const Legend& legend) {
  const Drawing chart = draw_chart(sequence, legend);
  return markup(
      "<figure class='{0}' style='--width:{2}'><figcaption>{1}</figcaption><div class='scroller'>"
      "<svg class='chart' role='img' aria-label='{1}' viewBox='0 0 {2} {3}'>\n{4}</svg></div></figure>\n",
      style, caption, chart.width, chart.height, chart.content);
}

// Each name shows its term under the pointer.
Markup annotated(const Legend& legend, const Phrase& text) {
  Markup html;
  for (const Legend::Piece& piece : legend.pieces(text))
    html += piece.entry == nullptr ? markup("{}", piece.text)
                                   : markup("<abbr title='{}'>{}</abbr>", piece.text, piece.entry->name);
  return html;
}

Markup definitions_of(const Legend& legend) {
  Markup items;
  for (const Legend::Entry& entry : legend.entries())
    items += markup("<li><abbr title='{}'>{}</abbr> = {}</li>", entry.term, entry.name,
                    Legend::spelled(entry.definition));
  return items.empty() ? items : markup("<ul class='legend' aria-label='Abbreviations'>{}</ul>\n", items);
}

Markup deductions(const std::vector<Derivation>& lines, const Legend& legend) {
  Markup items;
  for (const auto& [term, how] : lines)
    items += markup("<li><code>{}</code> {}</li>", annotated(legend, term), annotated(legend, how));
  return items.empty() ? items
                       : markup("<h4>How the intruder builds it</h4><ol class='built'>{}</ol>", items);
}

Markup about_goal(const Step& goal, const Legend& legend) {
  return markup("<div><h4>The goal {}</h4><p><b>{}</b> {}</p><p>{}</p></div><div>{}</div>",
                goal.deed.empty() ? "is broken" : goal.deed, goal.action, line_link(goal.place),
                goal.event_trees.empty() ? Markup() : annotated(legend, goal.event_trees.front()),
                deductions(goal.derivation, legend));
}

std::string what_happens(const Move& move, const Sequence& sequence) {
  const Step& step = *move.step;
  if (move.arrow == nullptr) return step.agent.empty() ? "An action" : step.agent + " acts without a message";
  if (move.is_leak()) return leak_heading(*move.arrow);
  const Lane& from = sequence.lanes[move.from];
  const Lane& to = sequence.lanes[move.to];
  if (from.is_intruder)
    return formatted("The intruder{} sends to {}",
                     move.guise.empty() ? "" : ", posing as " + move.guise + ",", to.agent);
  if (!to.is_intruder) return formatted("{} sends to {}", from.agent, to.agent);
  return move.guise.empty()
             ? from.agent + " sends, and the intruder receives"
             : formatted("{} sends to {}, and the intruder intercepts", from.agent, move.guise);
}

Markup about_move(const Move& move, const Sequence& sequence, const Legend& legend) {
  const Step& step = *move.step;
  if (step.is_goal) return about_goal(step, legend);
  Markup text = markup("<h4>{}{}</h4>", what_happens(move, sequence),
                       move.arrow == nullptr || move.arrow->channel.empty()
                           ? ""
                           : ", on the channel " + channel_of(*move.arrow));
  if (move.arrow != nullptr)
    text +=
        markup("<p class='sent'><code title='{}'>{}</code></p>",
               move.arrow->native.empty() ? move.arrow->message : move.arrow->native, move.arrow->message);
  if (move.is_leak())
    text += markup(
        "<p class='quiet'>This is no message of the protocol: --compromise {} gives it to the intruder.</p>",
        move.arrow->leak);
  else
    text += markup("<p class='quiet'>{} {}</p>",
                   step.deed.empty() ? step.action : formatted("{} {}", step.agent, step.deed),
                   line_link(step.place));
  if (!step.hint.empty() && move.arrow == step.arrows.data()) text += markup("<p>Hint: {}.</p>", step.hint);
  if (move.has_events)
    for (const Phrase& event : step.event_trees)
      text += markup("<p class='quiet'><code>{}</code></p>", annotated(legend, event));
  return markup("<div>{}</div><div>{}</div>", text,
                move.arrow == nullptr ? Markup() : deductions(move.arrow->derivation, legend));
}

Markup explanations(const Sequence& sequence, const Legend& legend) {
  Markup html = markup(
      "<div class='explanation' data-move='0'><div><h4>Before the first move</h4><p class='quiet'>"
      "Nothing has been sent.</p></div></div>\n");
  std::size_t number = 0;
  for (const Move& move : sequence.moves)
    html += markup("<div class='explanation' data-move='{}' data-line='{}'>{}</div>\n", ++number,
                   move.step->place.line, about_move(move, sequence, legend));
  return html;
}

// Each term carries the number of the move that reveals it. One that has leaked says so.
Markup knowledge_of(const Trace& trace, const Sequence& sequence, const Legend& legend) {
  Markup items;
  std::size_t number = 0;
  std::vector<std::string> leaked;
  const auto add = [&](const std::vector<Phrase>& terms) {
    for (const Phrase& term : terms)
      if (!contains(leaked, term.text))
        items += markup("<li data-move='{}'>{}</li>", number, annotated(legend, term));
  };
  add(trace.known_trees);
  for (const Move& move : sequence.moves) {
    ++number;
    if (move.is_leak() && add_once(leaked, move.arrow->message))
      items += markup("<li class='leaked' data-move='{}'>{}</li>", number,
                      annotated(legend, move.arrow->message_tree));
    if (move.ends_step) add(move.step->learnt_trees);
  }
  return items.empty()
             ? items
             : markup("<div class='knowledge'><h4>The intruder knows</h4><ul>{}</ul></div>\n", items);
}

Markup controls(std::size_t moves) {
  return markup(R"(<div class='controls'>
<button type='button' class='back' aria-keyshortcuts='ArrowLeft'>← Back</button>
<button type='button' class='next' aria-keyshortcuts='ArrowRight'>Next →</button>
<input type='range' min='0' max='{}' value='0' aria-label='Move'><output></output>
</div>
)",
                moves);
}

}  // namespace

Markup player(const Trace* attack, const Trace* honest_run) {
  std::vector<const Trace*> traces{attack, honest_run};
  std::erase(traces, nullptr);
  const Legend legend(traces, {});
  const Sequence played(*traces.front());
  Markup figures = figure("played", attack != nullptr ? "The attack" : "The honest run", played, legend);
  if (traces.size() > 1) figures += figure("beside", "The honest run", Sequence(*honest_run), legend);
  return markup(
      "<div class='player'>\n<div class='figures'>{}</div>\n<div class='panel'>{}<div class='about'>"
      "<div class='explanations' aria-live='polite'>{}</div>{}</div>{}</div>\n</div>\n",
      figures, definitions_of(legend), explanations(played, legend),
      attack != nullptr ? knowledge_of(*attack, played, legend) : Markup(), controls(played.moves.size()));
}

}  // namespace sate::pages
