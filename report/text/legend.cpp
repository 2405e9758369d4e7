#include "report/text/legend.hpp"

#include <algorithm>
#include <array>

#include "frontend/characters.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

constexpr std::size_t most_abbreviations = 200;

// Those that look like no Latin letter.
constexpr std::array<std::string_view, 16> greek{"α", "β", "γ", "δ", "ε", "ζ", "η", "θ",
                                                 "λ", "μ", "ξ", "π", "σ", "φ", "ψ", "ω"};

std::string nth_name(std::size_t index) {
  const std::size_t round = index / greek.size();
  return formatted("{}{}", greek.at(index % greek.size()), round == 0 ? "" : std::to_string(round + 1));
}

// Every `{payload}key` and `function(arguments)` in `text`, from the left and outermost first. Such a term is
// a run of names and balanced brackets that no separator interrupts. The bars of `{|payload|}key` belong to
// the braces, and so they end the runs between those.
std::vector<std::string_view> compounds_in(std::string_view text) {
  struct Run {
    std::size_t start = 0;
    bool has_brackets = false;
  };
  std::vector<std::string_view> found;
  std::vector<Run> open(1);
  const auto end_run = [&](std::size_t end) {
    const Run run = std::exchange(open.back(), {end + 1, false});
    if (run.has_brackets) found.push_back(text.substr(run.start, end - run.start));
  };
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '(' || c == '{') {
      open.back().has_brackets = true;
      open.push_back({at + 1, false});
    } else if (c == ')' || c == '}') {
      end_run(at);
      if (open.size() > 1) open.pop_back();
    } else if (c == ',' || c == ' ' || c == ':' || c == '|') {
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

std::string spelled(const std::vector<Legend::Piece>& pieces) {
  return joined(pieces, "", [](const Legend::Piece& piece) {
    return piece.entry == nullptr ? piece.text : std::string_view(piece.entry->name);
  });
}

void add_words(std::string_view text, std::set<std::string, std::less<>>& words) {
  for (auto next = text.begin(); next != text.end();) {
    const auto begin = std::find_if(next, text.end(), is_name_character);
    next = std::find_if_not(begin, text.end(), is_name_character);
    words.emplace(begin, next);
  }
}

}  // namespace

Legend::Legend(const std::vector<const Trace*>& traces, Room room) : room_(room) {
  std::vector<std::pair<std::string_view, std::size_t>> messages;
  for (std::size_t number = 0; number < traces.size(); ++number) {
    for (const auto& [term, variable] : traces[number]->names) variables_.try_emplace(term, variable);
    for (const std::string& known : traces[number]->known) add_words(known, words_);
    for (const Step& step : traces[number]->steps) {
      for (const Arrow& arrow : step.arrows) messages.emplace_back(arrow.message, number);
      for (const std::string& event : step.events) add_words(event, words_);
    }
  }
  for (const auto& [message, trace] : messages) {
    add_words(message, words_);
    for (const std::string_view term : compounds_in(message)) ++occurrences_[term];
  }
  for (const auto& [message, trace] : messages) choose_within(message, room.in_message);
  for (const auto& [message, trace] : messages) name_within(message, false, trace);
}

// `text` itself is never chosen: an arrow with a lone letter on it says little. What has a name in the model
// goes first.
void Legend::choose_within(std::string_view text, std::size_t room) {
  std::vector<std::string_view> candidates = compounds_in(text);
  std::erase_if(candidates, [&](std::string_view term) {
    return term.size() == text.size() || term.size() < room_.shortest_term ||
           occurrences_.at(term) < room_.least_occurrences;
  });
  std::ranges::stable_sort(candidates, std::greater{}, [&](std::string_view term) {
    return std::pair(variables_.contains(term), term.size() * occurrences_.at(term));
  });
  std::vector<std::string_view> chosen = outermost_chosen(text, true);
  for (const std::string_view term : candidates) {
    std::size_t length = text.size();
    for (const std::string_view hidden : chosen) length -= hidden.size() - 1;
    if (length <= room || entry_of_.size() >= most_abbreviations) return;
    if (std::ranges::any_of(chosen, [&](std::string_view hidden) { return encloses(hidden, term); }))
      continue;
    entry_of_.emplace(term, unnamed);
    choose_within(term, room_.in_definition);
    chosen = outermost_chosen(text, true);
  }
}

std::string Legend::new_name(std::string_view term) {
  const auto variable = variables_.find(term);
  if (variable == variables_.end()) return nth_name(letters_++);
  std::string name(variable->second);
  for (unsigned number = 2; !words_.insert(name).second; ++number)
    name = formatted("{}_{}", variable->second, number);
  return name;
}

void Legend::name_within(std::string_view text, bool keep_whole, std::size_t trace) {
  for (const std::string_view term : outermost_chosen(text, keep_whole)) {
    if (entry_of_.at(term) != unnamed) continue;
    name_within(term, true, trace);
    std::string definition = spelled(pieces_of(term, true, trace));
    entry_of_.at(term) = entries_.size();
    entries_.push_back({new_name(term), std::string(term), std::move(definition), trace});
  }
}

std::vector<std::string_view> Legend::outermost_chosen(std::string_view text, bool keep_whole) const {
  std::vector<std::string_view> found;
  for (const std::string_view term : compounds_in(text))
    if ((found.empty() || !encloses(found.back(), term)) && !(keep_whole && term.size() == text.size()) &&
        entry_of_.contains(term))
      found.push_back(term);
  return found;
}

std::vector<Legend::Piece> Legend::pieces_of(std::string_view text, bool keep_whole,
                                             std::size_t trace) const {
  std::vector<Piece> pieces;
  std::size_t done = 0;
  for (const std::string_view term : outermost_chosen(text, keep_whole)) {
    const std::size_t entry = entry_of_.at(term);
    if (entry == unnamed || entries_[entry].trace > trace) continue;
    const auto start = static_cast<std::size_t>(term.data() - text.data());
    pieces.insert(pieces.end(), {{text.substr(done, start - done)}, {term, &entries_[entry]}});
    done = start + term.size();
  }
  pieces.push_back({text.substr(done)});
  return pieces;
}

std::vector<Legend::Piece> Legend::pieces(std::string_view text, std::size_t trace) const {
  return pieces_of(text, false, trace);
}

std::string Legend::shortened(std::string_view text, std::size_t trace) const {
  return spelled(pieces(text, trace));
}

}  // namespace sate
