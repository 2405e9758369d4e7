// What the checker has to say about a place in the user's file, and the errors that end a run.
#pragma once

#include <compare>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace sate {

// A range in a file as it was saved. Lines and columns count from 1, and columns count characters, of which a
// tab is one. Line 0 is the file as a whole.
struct Place {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  std::uint32_t length = 0;  // of the part that lies in the first line
  std::uint32_t end_line = 0;
  std::uint32_t end_column = 0;  // just after the last character
  std::string file;              // empty for the model's own; else an included one, from the model's folder

  // A place is known by its first line, so Place{2, 4, 5} names one whatever its end.
  auto key() const { return std::tie(file, line, column, length); }
  friend bool operator==(const Place& left, const Place& right) { return left.key() == right.key(); }
  friend auto operator<=>(const Place& left, const Place& right) { return left.key() <=> right.key(); }
};

// An edit that mends a mistake: where the place of its diagnostic starts, `right` takes the place of `wrong`.
struct Mend {
  std::string wrong;  // empty for an insertion
  std::string right;  // empty for a deletion

  bool exists() const { return wrong != right; }
};

struct Diagnostic {
  Place place;
  std::string message;
  std::string hint;  // a likely fix, or empty
  std::string code;  // for a warning, its kind: "goal-without-events"
  // Where the warning or the dead transition is that this follows from. Line 0 if it is a mistake of its own.
  Place cause;
  // `place` is always in the model's own file. These are the other places that matter, such as an earlier
  // declaration, or where the mistake lies in an included file.
  std::vector<Place> related;
  std::string subject;  // the name that the message is about, or empty
  std::string form;     // with a subject: a text that is the same for messages that differ only in theirs
  Mend mend;            // if there is no doubt about what was meant
};

// The input or the options are at fault (exit 2). Holds at least one diagnostic.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Diagnostic> errors)
      : std::runtime_error(errors.at(0).message), errors_(std::move(errors)) {}
  InputError(Place place, std::string message, std::string hint = {})
      : InputError(std::vector<Diagnostic>{{place, std::move(message), std::move(hint), {}}}) {}

  const std::vector<Diagnostic>& errors() const { return errors_; }

 private:
  std::vector<Diagnostic> errors_;
};

// The checker is at fault (exit 4), as when a trace does not replay.
class InternalError : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

}  // namespace sate
