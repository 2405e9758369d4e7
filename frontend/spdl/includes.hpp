// Splices the files that a model includes into its text.
//
// Every report quotes the model's own file. So an included file goes into the line of its `include`, with its
// comments and line ends blanked, and a place in it is reported at that `include`.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source.hpp"
#include "sate/budget.hpp"

namespace sate::spdl {

// Asks the model's include reader for each file that it includes, directly or not, and goes on after any that
// cannot be read. So the caller knows them all, even if reading the model would end at an error before.
void ask_for_includes(const Source& model, const Budget& budget);

class SplicedSource {
 public:
  // Throws InputError for an include that cannot be read, and for a comment that is never closed.
  SplicedSource(const Source& model, const Budget& budget);

  const Source& source() const { return spliced_ ? *spliced_ : model_; }
  // The place in the model's own file, for one in source().
  Place original(Place place) const;
  // The same. For a place in an included file, the message then starts with that file's name, line and
  // column, and the first related place is the one in that file.
  Diagnostic original(Diagnostic diagnostic) const;

 private:
  // A stretch of the spliced text that comes from one file.
  struct Stretch {
    std::size_t start = 0;
    const Source* file = nullptr;
    std::size_t offset = 0;  // in that file
    Place include;           // the outermost one that brought it in
  };

  void splice(const Source& file, std::size_t depth, Place include);
  const Source& load(const Source& file, std::string_view directive, std::size_t depth, Place include);
  void copy(const Source& file, std::string_view part, bool is_comment, Place include);
  [[noreturn]] void refuse(const Source& file, std::string_view where, Place include, std::string message,
                           std::string hint = {}) const;
  // The stretch that holds a place of source(), and the place in its file.
  std::pair<const Stretch*, Place> locate(const Place& place) const;
  const Stretch& stretch_at(std::size_t offset) const;

  const Source& model_;
  const Budget& budget_;
  std::deque<Source> included_;
  std::string text_;
  std::vector<Stretch> stretches_;
  std::optional<Source> spliced_;
};

}  // namespace sate::spdl
