#include "frontend/diagnostic_log.hpp"

#include <algorithm>
#include <utility>

#include "frontend/debris.hpp"
#include "frontend/limits.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

constexpr std::size_t warning_limit = 200;
// Later stages find errors on earlier lines, so more are collected than are shown.
constexpr std::size_t error_limit = 20 * limits::errors;

}  // namespace

void sort_by_place(std::vector<Diagnostic>& diagnostics) {
  std::stable_sort(diagnostics.begin(), diagnostics.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return std::pair(a.place.line, a.place.column) < std::pair(b.place.line, b.place.column);
  });
}

void DiagnosticLog::error(std::string_view where, const Complaint& complaint, std::string hint) {
  if (++errors_seen_ > error_limit) give_up();
  const Place at = place(where);
  if (contains(broken_lines_, at.line)) return;
  for (const Diagnostic& known : errors_)
    if (known.place.line == at.line && known.place.column == at.column) return;
  errors_.push_back(complaint.at(at, std::move(hint)));
}

void DiagnosticLog::syntax_error(std::string_view where, const Complaint& complaint, std::string hint) {
  error(where, complaint, std::move(hint));
  const std::uint32_t line = place(where).line;
  add_once(broken_lines_, line);
}

void DiagnosticLog::refuse(std::string_view where, const Complaint& complaint, std::string hint) {
  errors_.push_back(complaint.at(place(where), std::move(hint)));
  give_up();
}

void DiagnosticLog::require(std::size_t amount, std::size_t limit, std::string_view what,
                            std::string_view where) {
  if (amount > limit) refuse(where, formatted("too many {}: the limit is {}", what, limit));
}

void DiagnosticLog::throw_errors() {
  if (!errors_.empty()) give_up();
}

void DiagnosticLog::give_up() {
  sort_by_place(errors_);
  if (const std::optional<Diagnostic> debris = debris_behind(errors_, source_)) errors_ = {*debris};
  errors_.resize(std::min(errors_.size(), limits::errors));
  throw InputError(std::move(errors_));
}

void DiagnosticLog::warn(std::string_view where, std::string code, const Complaint& complaint,
                         std::string hint) {
  if (takes_warnings()) warn(place(where), std::move(code), complaint, std::move(hint));
}

void DiagnosticLog::warn(Place place, std::string code, const Complaint& complaint, std::string hint) {
  for (const Diagnostic& known : warnings_)
    if (known.place == place && known.code == code) return;
  if (warnings_.size() < warning_limit)
    warnings_.push_back(complaint.at(place, std::move(hint), std::move(code)));
  else if (warnings_.size() == warning_limit)
    warnings_.push_back({{}, formatted("only the first {} warnings are shown", warning_limit), {}, "more"});
}

void DiagnosticLog::omit(Place place, std::string what, std::string goal) {
  for (const Omission& known : omissions_)
    if (known.what == what && known.goal == goal) return;
  omissions_.push_back({std::move(what), place, std::move(goal)});
}

void DiagnosticLog::may_block(std::string_view where, std::string_view role, std::string_view name) {
  if (takes_warnings()) blocking_warnings_.push_back({place(where), std::string(role), std::string(name)});
}

void DiagnosticLog::trace_back(std::string_view where, std::string_view cause) {
  for (Diagnostic& warning : warnings_)
    if (warning.place == place(where)) warning.cause = place(cause);
}

bool DiagnosticLog::has_warning_at(std::string_view where) const {
  return std::ranges::count(warnings_, place(where), &Diagnostic::place) != 0;
}

bool DiagnosticLog::takes_warnings() const { return warnings_.size() <= warning_limit; }

std::vector<Diagnostic> DiagnosticLog::take_warnings() {
  sort_by_place(warnings_);
  return std::move(warnings_);
}

}  // namespace sate
