// Names for the long terms of some traces: that of a variable of the model which holds the term, or else a
// Greek letter. A message that is too long gives up first those ciphertexts and applications that save most
// over all the messages, so a ticket that is passed along gets one name. Only the text is read, so this
// serves every notation.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "sate/result.hpp"

namespace sate {

class Legend {
 public:
  struct Entry {
    std::string name;
    std::string term;        // in full
    std::string definition;  // the term with its own long parts abbreviated
    std::size_t trace = 0;   // the first that has it
  };
  // Plain text, or a term that has a name.
  struct Piece {
    std::string_view text;
    const Entry* entry = nullptr;
  };
  // Lengths are in characters. The defaults suit the arrows of a chart.
  struct Room {
    std::size_t in_message = 28;
    std::size_t in_definition = 56;
    std::size_t shortest_term = 10;
    std::size_t least_occurrences = 1;
  };

  // The traces must outlive the legend.
  Legend(const std::vector<const Trace*>& traces, Room room);

  // In the order in which the names first appear.
  const std::vector<Entry>& entries() const { return entries_; }
  // With the names that the traces up to `trace` have.
  std::vector<Piece> pieces(std::string_view text, std::size_t trace = SIZE_MAX) const;
  std::string shortened(std::string_view text, std::size_t trace = SIZE_MAX) const;

 private:
  static constexpr std::size_t unnamed = std::size_t(-1);

  std::vector<std::string_view> outermost_chosen(std::string_view text, bool keep_whole) const;
  std::vector<Piece> pieces_of(std::string_view text, bool keep_whole, std::size_t trace) const;
  void choose_within(std::string_view text, std::size_t room);
  void name_within(std::string_view text, bool keep_whole, std::size_t trace);
  std::string new_name(std::string_view term);

  Room room_;
  std::unordered_map<std::string_view, std::string_view> variables_;  // by the term that they hold
  std::set<std::string, std::less<>> words_;                          // that a name would be confused with
  std::size_t letters_ = 0;
  std::unordered_map<std::string_view, std::size_t> occurrences_;
  std::unordered_map<std::string_view, std::size_t> entry_of_;  // the chosen terms
  std::vector<Entry> entries_;
};

}  // namespace sate
