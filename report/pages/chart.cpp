// Labels are wrapped first. Then the lanes move apart until every label fits, and the rows are drawn
// downwards.
#include "report/pages/chart.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "frontend/text.hpp"
#include "report/pages/assets.hpp"
#include "report/text/words.hpp"

namespace sate::pages {
namespace {

// The sizes are those of chart.css.
struct Font {
  std::string_view style;
  double advance = 0;
  int leading = 0;
};

constexpr Font title_font{"title", 9.1, 20};
constexpr Font agent_font{"agent", 9.1, 18};
constexpr Font message_font{"message", 8.5, 18};
constexpr Font definition_font{"definition", 7.9, 19};
constexpr Font small_font{"small", 6.7, 14};

constexpr std::size_t message_columns = 30;
constexpr std::size_t note_columns = 36;
constexpr std::size_t least_wide_columns = 60;
constexpr int gutter = 30;  // for the numbers of the moves
constexpr int padding = 6;
constexpr int margin = 12;

// Some lines of text.
struct Label {
  Font font;
  std::vector<Markup> lines;
  std::size_t longest = 0;  // in characters

  int height() const { return static_cast<int>(lines.size()) * font.leading; }
  int width() const { return static_cast<int>(static_cast<double>(longest) * font.advance); }

  void add(std::string_view text, std::size_t columns) { add(Legend::Pieces{{text}}, columns); }

  // Lines break after a space or a comma where there is one. The legend's letters are set off.
  void add(const Legend::Pieces& pieces, std::size_t columns) {
    std::string shown;
    std::map<std::size_t, std::size_t> letters;  // where each begins and ends in `shown`
    for (const Legend::Piece& piece : pieces) {
      const std::size_t begin = shown.size();
      shown += printable(Legend::spelled({piece}));
      if (piece.entry != nullptr && piece.entry->is_letter) letters[begin] = shown.size();
    }
    for (std::string_view rest = shown; !rest.empty();) {
      std::size_t done = shown.size() - rest.size();
      std::string_view line = first_characters(rest, columns);
      const std::size_t gap = line.find_last_of(" ,");
      if (line.size() < rest.size() && gap != std::string_view::npos) line = line.substr(0, gap + 1);
      rest.remove_prefix(line.size());
      if (line.ends_with(' ')) line.remove_suffix(1);
      if (rest.starts_with(' ')) rest.remove_prefix(1);
      longest = std::max(longest, characters_in(line));
      const std::size_t end = done + line.size();
      const auto up_to = [&](std::size_t next) {
        const std::size_t begin = std::exchange(done, next);
        return shown.substr(begin, next - begin);
      };
      Markup& svg = lines.emplace_back();
      for (auto letter = letters.lower_bound(done); letter != letters.lower_bound(end); ++letter) {
        svg += markup("{}", up_to(letter->first));
        svg += markup("<tspan class='name'>{}</tspan>", up_to(std::min(letter->second, end)));
      }
      svg += markup("{}", up_to(end));
    }
  }

  Markup drawn(int x, int top) const {
    Markup svg;
    for (const Markup& line : lines) {
      top += font.leading;
      svg += markup("<text class='{}' x='{}' y='{}'>{}</text>", font.style, x, top - font.leading / 4, line);
    }
    return svg;
  }
};

Markup centred_box(std::string_view style, int x, int top, int width, int height) {
  return markup("<rect class='{}' x='{}' y='{}' width='{}' height='{}' rx='5'/>", style, x - width / 2, top,
                width, height);
}

std::size_t columns_in(int width, const Font& font) {
  return std::max(least_wide_columns, static_cast<std::size_t>(std::max(width, 0) / font.advance));
}

class Chart {
 public:
  Chart(const Sequence& sequence, const Legend& legend) : sequence_(sequence), legend_(legend) {
    for (const Lane& lane : sequence.lanes) heads_.push_back(head_of(lane));
    for (const Move& move : sequence.moves) rows_.push_back(row_of(move));
    place_lanes();
  }

  Drawing draw() {
    const Markup heads = draw_heads();
    const int top = y_;
    y_ += padding;
    Markup rows;
    for (std::size_t index = 0; index < rows_.size(); ++index) rows += draw_row(index);
    Markup lifelines;
    for (std::size_t lane = 0; lane < x_.size(); ++lane)
      lifelines += markup("<path class='lifeline {}' d='M{} {}V{}'/>", side_of(lane), x_[lane], top, end_);
    return {markup("{}\n{}\n{}", lifelines, heads, rows), width_, y_ + padding};
  }

 private:
  struct Head {
    Label agent{agent_font};
    Label role{small_font};

    int width() const { return std::max({agent.width(), role.width(), 48}) + 2 * margin; }
  };

  struct Row {
    Label message{message_font};
    Label guise{small_font};
    Label note{small_font};
  };

  Head head_of(const Lane& lane) const {
    const auto alike = [&](const Lane& other) {
      return other.agent == lane.agent && other.role == lane.role;
    };
    const auto namesakes = std::ranges::count_if(sequence_.lanes, alike);
    const auto ordinal = std::count_if(sequence_.lanes.data(), &lane + 1, alike);
    Head head;
    head.agent.add(lane.agent.empty() ? "actions" : lane.agent, message_columns);
    if (lane.role != lane.agent || namesakes > 1)
      head.role.add(namesakes > 1 ? formatted("{} #{}", lane.role, ordinal) : lane.role, note_columns);
    return head;
  }

  Row row_of(const Move& move) const {
    Row row;
    if (move.step->is_goal) return row;
    if (move.arrow == nullptr)
      row.note.add(move.step->deed.empty() ? move.step->action : move.step->deed,
                   move.step->agent.empty() ? least_wide_columns : note_columns);
    else
      row.message.add(legend_.pieces(move.arrow->message_tree), message_columns);
    if (!move.guise.empty())
      row.guise.add((sequence_.lanes[move.from].is_intruder ? "as " : "for ") + move.guise, note_columns);
    if (move.is_leak()) row.guise.add(leak_heading(*move.arrow), note_columns);
    if (move.arrow != nullptr && !move.arrow->channel.empty())
      row.guise.add("on " + channel_of(*move.arrow), note_columns);
    if (move.has_events)
      for (const Phrase& event : move.step->event_trees) row.note.add(legend_.pieces(event), note_columns);
    return row;
  }

  std::string_view side_of(std::size_t lane) const {
    return sequence_.lanes[lane].is_intruder ? "intruder" : "honest";
  }

  // A note may reach up to the next lifeline. A message to its own lane hangs on the right.
  void place_lanes() {
    std::vector<int> reach(heads_.size());
    for (std::size_t lane = 0; lane < heads_.size(); ++lane) reach[lane] = heads_[lane].width() / 2;
    for (std::size_t index = 0; index < rows_.size() && !reach.empty(); ++index) {
      const Move& move = sequence_.moves[index];
      reach[move.lane] = std::max(reach[move.lane], rows_[index].note.width() / 2 + padding);
      if (move.arrow != nullptr && move.from == move.to)
        reach[move.from] = std::max(reach[move.from], span_of(rows_[index]));
    }
    for (std::size_t lane = 0; lane < heads_.size(); ++lane) {
      int x = gutter + reach[lane];
      if (lane > 0)
        x = x_.back() + margin +
            std::max({reach[lane - 1], reach[lane], (heads_[lane - 1].width() + heads_[lane].width()) / 2});
      for (std::size_t index = 0; index < rows_.size(); ++index) {
        const auto [left, right] = std::minmax(sequence_.moves[index].from, sequence_.moves[index].to);
        if (right == lane && left < right) x = std::max(x, x_[left] + span_of(rows_[index]));
      }
      x_.push_back(x);
      width_ = std::max(width_, x + reach[lane] + padding);
    }
  }

  static int span_of(const Row& row) { return std::max(row.message.width(), row.guise.width()) + 3 * margin; }

  Markup draw_heads() {
    int height = 0;
    for (const Head& head : heads_) height = std::max(height, head.agent.height() + head.role.height());
    Markup svg;
    for (std::size_t lane = 0; lane < heads_.size(); ++lane) {
      const Head& head = heads_[lane];
      svg += markup("<g class='head {}'>{}{}{}</g>", side_of(lane),
                    centred_box("box", x_[lane], y_, head.width(), height + 2 * padding),
                    head.agent.drawn(x_[lane], y_ + padding),
                    head.role.drawn(x_[lane], y_ + padding + head.agent.height()));
    }
    y_ += height + 2 * padding;
    return svg;
  }

  Markup draw_row(std::size_t index) {
    const Move& move = sequence_.moves[index];
    const Row& row = rows_[index];
    const int top = y_;
    const bool sends = move.arrow != nullptr && move.from == move.lane;
    Markup svg;
    if (sends) svg += draw_note(move, row);
    if (move.arrow != nullptr) svg += draw_arrow(move, row);
    const int number_at = y_ - small_font.leading + 2;
    if (!sends) svg += draw_note(move, row);
    if (move.step->is_goal) {
      svg += draw_goal(*move.step);
    } else {
      svg += markup("<text class='number' x='{}' y='{}'>{}</text>", gutter - padding,
                    move.arrow != nullptr ? number_at : (top + y_) / 2 + 4, index + 1);
      end_ = y_ + padding;
    }
    return markup("<g class='move' data-move='{}'>{}{}</g>\n", index + 1,
                  centred_box("band", width_ / 2, top, width_, y_ - top), svg);
  }

  Markup draw_note(const Move& move, const Row& row) {
    if (row.note.lines.empty()) return {};
    const int top = y_ + 3;
    y_ += row.note.height() + 2 * padding;
    return markup(
        "{}{}",
        centred_box("note", x_[move.lane], top, row.note.width() + 2 * padding, row.note.height() + padding),
        row.note.drawn(x_[move.lane], top + 3));
  }

  Markup draw_arrow(const Move& move, const Row& row) {
    const int start = x_[move.from];
    const int tip = x_[move.to];
    const int back = start < tip ? -10 : 10;
    const int middle = start == tip ? start + span_of(row) / 2 : (start + tip) / 2;
    const int top = y_ + (move.is_leak() ? padding : 3);
    const int y = top + row.message.height() + 3;
    y_ = y + std::max(row.guise.height(), small_font.leading) + 2;
    // A leak without an owner comes out of its box.
    const bool is_loop = start == tip && !move.is_leak();
    const Markup line = is_loop
                            ? markup("M{} {}h20v10h-20", start, y - 10)
                            : markup("M{} {}H{}", start == tip ? start + margin : start, y, tip + back / 2);
    const int intruder_end = sequence_.lanes[move.from].is_intruder ? start : tip;
    const int guise_at = move.is_leak() ? middle
                                        : intruder_end + (middle < intruder_end ? -1 : 1) *
                                                             (row.guise.width() / 2 + margin + 2);
    return markup(
        "<g class='arrow {}'><title>{}</title>{}{}<path class='line' d='{}'/>"
        "<path class='tip' d='M{} {}l{} -4.5v9z'/><g class='guise'>{}</g></g>",
        move.is_leak() ? "leak" : side_of(move.from), move.arrow->message,
        move.is_leak()
            ? centred_box("box", middle, top, span_of(row) - 2 * margin, y_ - top)
            : centred_box("backing", middle, top, row.message.width() + padding, row.message.height()),
        row.message.drawn(middle, top), line, tip, y, back, row.guise.drawn(guise_at, y + 1));
  }

  Markup draw_goal(const Step& goal) {
    const int width = width_ - 2 * padding;
    const auto columns = static_cast<std::size_t>((width - 2 * margin) / message_font.advance);
    Label name{message_font};
    name.add((goal.deed.empty() ? "breaks " : "reaches ") + goal.action, columns);
    Label violation{small_font};
    if (!goal.event_trees.empty()) violation.add(legend_.pieces(goal.event_trees.front()), columns * 5 / 4);
    const int top = y_ + padding;
    const int height = name.height() + violation.height() + 2 * padding;
    y_ = top + height + padding;
    return markup("<g class='goal'>{}{}{}</g>", centred_box("box", width_ / 2, top, width, height),
                  name.drawn(width_ / 2, top + padding),
                  violation.drawn(width_ / 2, top + padding + name.height()));
  }

  const Sequence& sequence_;
  const Legend& legend_;
  std::vector<Head> heads_;
  std::vector<Row> rows_;
  std::vector<int> x_;  // of each lifeline
  int width_ = 260;
  int y_ = padding;  // how far down the drawing has come
  int end_ = 0;      // of the lifelines
};

}  // namespace

Drawing draw_chart(const Sequence& sequence, const Legend& legend) { return Chart(sequence, legend).draw(); }

std::string chart_file(std::string_view title, const Trace& trace) {
  const Legend legend({&trace}, {});
  const Drawing chart = draw_chart(Sequence(trace), legend);
  Label heading{title_font};
  heading.add(title, columns_in(chart.width, title_font));
  Label definitions{definition_font};
  for (const Legend::Entry& entry : legend.entries()) {
    Legend::Pieces line = entry.definition;
    line.insert(line.begin(), {{entry.term, &entry}, {" = "}});
    definitions.add(line, columns_in(chart.width, definition_font));
  }

  const int width = std::max({chart.width, heading.width(), definitions.width()}) + 2 * margin;
  const int top = margin + heading.height() + padding;
  const int height = top + chart.height + definitions.height() + margin;
  return markup(R"svg(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" width="{0}" height="{1}" viewBox="0 0 {0} {1}">
<title>{2}</title>
<style>{3}</style>
<rect class="backing" width="{0}" height="{1}"/>
{4}
<g transform="translate({5} {6})">
{7}</g>
{8}
</svg>
)svg",
                width, height, title, Markup::trusted(std::string(chart_css)),
                heading.drawn(width / 2, margin), (width - chart.width) / 2, top, chart.content,
                definitions.drawn(margin, top + chart.height))
      .text();
}

}  // namespace sate::pages
