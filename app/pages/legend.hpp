// Greek letters for the long terms of some traces. A message that is too long for an arrow gives up first
// those ciphertexts and applications that save most over all the messages, so a ticket that is passed along
// gets one name. Only the text is read, so this serves every language's notation.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "app/pages/markup.hpp"
#include "sate/result.hpp"

namespace sate::pages {

class Legend {
 public:
  struct Entry {
    std::string name;
    std::string term;        // in full
    std::string definition;  // the term with its own long parts abbreviated
  };

  // The traces must outlive the legend.
  explicit Legend(const std::vector<const Trace*>& traces);

  // In the order in which the names first appear.
  const std::vector<Entry>& entries() const { return entries_; }
  std::string shortened(std::string_view text) const;
  // As HTML in which each name shows its term under the pointer.
  Markup annotated(std::string_view text) const;

 private:
  static constexpr std::size_t unnamed = std::size_t(-1);

  // Plain text, or a term that has a name.
  struct Piece {
    std::string_view text;
    bool abbreviated = false;
  };

  std::vector<Piece> pieces_of(std::string_view text, bool keep_whole) const;
  std::string spelled(std::string_view text, bool keep_whole) const;
  void choose_within(std::string_view text, std::size_t room);
  void name_within(std::string_view text, bool keep_whole);

  std::unordered_map<std::string_view, std::size_t> occurrences_;
  std::unordered_map<std::string_view, std::size_t> entry_of_;  // the chosen terms
  std::vector<Entry> entries_;
};

}  // namespace sate::pages
