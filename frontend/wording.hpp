// How an error or a warning is put into words, and the sentences that several languages share.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <utility>

#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {

// A likely fix in words, and as an edit if there is no doubt about it. A plain string is one without an edit.
struct Hint {
  Hint() = default;
  Hint(const std::convertible_to<std::string_view> auto& words, Mend edit = {})
      : text(words), mend(std::move(edit)) {}

  bool empty() const { return text.empty(); }

  std::string text;
  Mend mend;
};

// What a Diagnostic says, before it has a place. A plain string is one without a subject.
struct Complaint : Diagnostic {
  Complaint(const std::convertible_to<std::string_view> auto& words) { message = words; }

  // Adds a related place, whose line the message then names after `lead`.
  Complaint& citing(std::string_view lead, const Place& other) {
    message += formatted("{} line {}", lead, other.line);
    return related_to(other);
  }
  Complaint& related_to(const Place& other) {
    related.push_back(other);
    return *this;
  }
  Diagnostic at(const Place& where, Hint fix = {}, std::string kind = {}) const {
    return {where,   message, std::move(fix.text), std::move(kind), {}, related,
            subject, form,    std::move(fix.mend)};
  }
};

// An argument of about() that goes with the subject, such as its number of arguments.
struct Detail {
  std::string text;
};

// What about() makes of an argument, for the message or for its form.
inline std::string as_text(const Detail& detail, bool for_form) { return for_form ? "_" : detail.text; }
std::string as_text(const auto& argument, bool /*for_form*/) { return formatted("{}", argument); }
template <class Argument>
using AsText = std::string;

// Like formatted(), where the first argument is the user's name that the complaint is about. A report tells
// those that differ only in that name and in their details once, with a list of the names.
template <class... Rest>
Complaint about(fmt::format_string<const std::string_view&, const AsText<Rest>&...> pattern,
                std::string_view subject, const Rest&... rest) {
  Complaint complaint = formatted(pattern, subject, as_text(rest, false)...);
  complaint.subject = subject;
  complaint.form = formatted(pattern, std::string_view("_"), as_text(rest, true)...);
  return complaint;
}

inline Complaint wrong_argument_count(std::string_view name, std::size_t expected, std::size_t given) {
  return about("'{}' takes {}, not {}", name, Detail{counted(expected, "argument")},
               Detail{std::to_string(given)});
}

}  // namespace sate
