// What the checker has to say about a place in the user's file, and the errors that end a run.
#pragma once

#include <compare>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace sate {

// Lines and columns count from 1, columns and lengths in characters. Line 0 is the file as a whole.
struct Place {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  std::uint32_t length = 0;

  friend auto operator<=>(const Place&, const Place&) = default;
};

struct Diagnostic {
  Place place;
  std::string message;
  std::string hint;  // a likely fix, or empty
  std::string code;  // for a warning, its kind: "goal-without-events"
  // Where the warning or the dead transition is that this follows from. Line 0 if it is a mistake of its own.
  Place cause;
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
