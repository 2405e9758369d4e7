#include "frontend/diagnostic_log.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "frontend/characters.hpp"
#include "frontend/limits.hpp"
#include "frontend/spelling.hpp"
#include "frontend/wording.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::avispa {
namespace {

constexpr std::size_t warning_limit = 200;
constexpr std::size_t candidate_limit = 2'000;  // names compared with a misspelt one
// Later stages find errors on earlier lines, so more are collected than are shown.
constexpr std::size_t error_limit = 20 * limits::errors;

void sort_by_place(std::vector<Diagnostic>& diagnostics) {
  std::stable_sort(diagnostics.begin(), diagnostics.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return std::pair(a.place.line, a.place.column) < std::pair(b.place.line, b.place.column);
  });
}

}  // namespace

void Findings::error(std::string_view where, std::string message, std::string hint) {
  if (++errors_seen_ > error_limit) give_up();
  const Place at = place(where);
  if (contains(broken_lines_, at.line)) return;
  for (const Diagnostic& known : errors_)
    if (known.place.line == at.line && known.place.column == at.column) return;
  errors_.push_back({at, std::move(message), std::move(hint), {}});
}

void Findings::syntax_error(std::string_view where, std::string message, std::string hint) {
  error(where, std::move(message), std::move(hint));
  const std::uint32_t line = place(where).line;
  add_once(broken_lines_, line);
}

void Findings::refuse(std::string_view where, std::string message, std::string hint) {
  errors_.push_back({place(where), std::move(message), std::move(hint), {}});
  give_up();
}

void Findings::require(std::size_t amount, std::size_t limit, std::string_view what, std::string_view where) {
  if (amount > limit) refuse(where, formatted("too many {}: the limit is {}", what, limit));
}

void Findings::throw_errors() {
  if (!errors_.empty()) give_up();
}

void Findings::give_up() {
  sort_by_place(errors_);
  errors_.resize(std::min(errors_.size(), limits::errors));
  throw InputError(std::move(errors_));
}

void Findings::warn(std::string_view where, std::string code, std::string message, std::string hint) {
  if (takes_warnings()) warn(place(where), std::move(code), std::move(message), std::move(hint));
}

void Findings::warn(Place place, std::string code, std::string message, std::string hint) {
  for (const Diagnostic& known : warnings_)
    if (known.place == place && known.code == code) return;
  if (warnings_.size() < warning_limit)
    warnings_.push_back({place, std::move(message), std::move(hint), std::move(code)});
  else if (warnings_.size() == warning_limit)
    warnings_.push_back({{}, formatted("only the first {} warnings are shown", warning_limit), {}, "more"});
}

bool Findings::takes_warnings() const { return warnings_.size() <= warning_limit; }

std::vector<Diagnostic> Findings::take_warnings() {
  sort_by_place(warnings_);
  return std::move(warnings_);
}

std::string nearest_name(std::string_view wrong, const std::vector<std::string_view>& names) {
  Speller speller(wrong);
  for (const std::string_view name : std::span(names).first(std::min(names.size(), candidate_limit)))
    if (name != wrong) speller.consider(name);
  return speller.nearest();
}

std::string did_you_mean(std::string_view wrong, const std::vector<std::string_view>& names,
                         std::string otherwise) {
  const std::string near = nearest_name(wrong, names);
  return near.empty() ? std::move(otherwise) : suggestion(near);
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t width = 48;
  std::string shown;
  for (const char c : text) {
    if (shown.size() >= width && !continues_character(c)) return shown + "...";
    const bool blank = c == ' ' || c == '\t' || c == '\n';
    if (!blank)
      shown += c;
    else if (!shown.empty() && shown.back() != ' ')
      shown += ' ';
  }
  return shown;
}

}  // namespace sate::avispa
