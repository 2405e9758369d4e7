#include "app/pages/legend.hpp"

#include <algorithm>
#include <array>

namespace sate::pages {
namespace {

// In characters.
constexpr std::size_t room_on_arrow = 28;
constexpr std::size_t room_in_legend = 56;
constexpr std::size_t shortest_worth_naming = 10;

constexpr std::size_t most_abbreviations = 200;

// Those that look like no Latin letter.
constexpr std::array<std::string_view, 16> greek{"α", "β", "γ", "δ", "ε", "ζ", "η", "θ",
                                                 "λ", "μ", "ξ", "π", "σ", "φ", "ψ", "ω"};

std::string nth_name(std::size_t index) {
  const std::size_t round = index / greek.size();
  return formatted("{}{}", greek.at(index % greek.size()), round == 0 ? "" : std::to_string(round + 1));
}

// Every `{payload}key` and `function(arguments)` in `text`, from the left and outermost first. Such a term is
// a run of names and balanced brackets that no separator interrupts.
std::vector<std::string_view> compounds_in(std::string_view text) {
  struct Run {
    std::size_t start = 0;
    bool has_brackets = false;
  };
  std::vector<std::string_view> found;
  std::vector<Run> open(1);
  const auto end_run = [&](std::size_t end) {
    const Run run = std::exchange(open.back(), {end + 1, false});
    if (run.has_brackets && end - run.start >= shortest_worth_naming)
      found.push_back(text.substr(run.start, end - run.start));
  };
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '(' || c == '{') {
      open.back().has_brackets = true;
      open.push_back({at + 1, false});
    } else if (c == ')' || c == '}') {
      end_run(at);
      if (open.size() > 1) open.pop_back();
    } else if (c == ',' || c == ' ' || c == ':') {
      end_run(at);
    }
  }
  end_run(text.size());
  std::ranges::sort(found, {}, [](std::string_view term) { return term.data(); });
  return found;
}

// Both are views into one text.
bool encloses(std::string_view outer, std::string_view inner) {
  return outer.begin() <= inner.begin() && inner.end() <= outer.end();
}

}  // namespace

Legend::Legend(const std::vector<const Trace*>& traces) {
  std::vector<std::string_view> messages;
  for (const Trace* trace : traces)
    for (const Step& step : trace->steps)
      for (const Arrow& arrow : step.arrows) messages.emplace_back(arrow.message);
  for (const std::string_view message : messages)
    for (const std::string_view term : compounds_in(message)) ++occurrences_[term];
  for (const std::string_view message : messages) choose_within(message, room_on_arrow);
  for (const std::string_view message : messages) name_within(message, false);
}

// `text` itself is never chosen: an arrow with a lone letter on it says little.
void Legend::choose_within(std::string_view text, std::size_t room) {
  std::vector<std::string_view> candidates = compounds_in(text);
  std::erase(candidates, text);
  std::ranges::stable_sort(candidates, std::greater{},
                           [&](std::string_view term) { return term.size() * occurrences_.at(term); });
  std::vector<Piece> pieces = pieces_of(text, true);
  for (const std::string_view term : candidates) {
    std::size_t length = 0;
    for (const Piece& piece : pieces) length += piece.abbreviated ? 1 : piece.text.size();
    if (length <= room || entry_of_.size() >= most_abbreviations) return;
    const auto hides = [&](const Piece& piece) { return piece.abbreviated && encloses(piece.text, term); };
    if (std::ranges::any_of(pieces, hides)) continue;
    entry_of_.emplace(term, unnamed);
    choose_within(term, room_in_legend);
    pieces = pieces_of(text, true);
  }
}

void Legend::name_within(std::string_view text, bool keep_whole) {
  for (const Piece& piece : pieces_of(text, keep_whole)) {
    if (!piece.abbreviated || entry_of_.at(piece.text) != unnamed) continue;
    name_within(piece.text, true);
    entry_of_.at(piece.text) = entries_.size();
    entries_.push_back({nth_name(entries_.size()), std::string(piece.text), spelled(piece.text, true)});
  }
}

std::vector<Legend::Piece> Legend::pieces_of(std::string_view text, bool keep_whole) const {
  std::vector<Piece> pieces;
  std::size_t done = 0;
  for (const std::string_view term : compounds_in(text)) {
    const auto start = static_cast<std::size_t>(term.data() - text.data());
    if (start < done || (keep_whole && term.size() == text.size()) || !entry_of_.contains(term)) continue;
    pieces.insert(pieces.end(), {{text.substr(done, start - done), false}, {term, true}});
    done = start + term.size();
  }
  pieces.push_back({text.substr(done), false});
  return pieces;
}

std::string Legend::spelled(std::string_view text, bool keep_whole) const {
  return joined(pieces_of(text, keep_whole), "", [&](const Piece& piece) {
    const std::size_t entry = piece.abbreviated ? entry_of_.at(piece.text) : unnamed;
    return entry == unnamed ? piece.text : std::string_view(entries_[entry].name);
  });
}

std::string Legend::shortened(std::string_view text) const { return spelled(text, false); }

Markup Legend::annotated(std::string_view text) const {
  Markup html;
  for (const Piece& piece : pieces_of(text, false)) {
    const std::size_t entry = piece.abbreviated ? entry_of_.at(piece.text) : unnamed;
    html += entry == unnamed ? markup("{}", piece.text)
                             : markup("<abbr title='{}'>{}</abbr>", piece.text, entries_[entry].name);
  }
  return html;
}

}  // namespace sate::pages
