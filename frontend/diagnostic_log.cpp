#include "frontend/diagnostic_log.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "frontend/code_lines.hpp"
#include "frontend/limits.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

constexpr std::size_t warning_limit = 200;
// Later stages find errors on earlier lines, so more are collected than are shown.
constexpr std::size_t error_limit = 20 * limits::errors;

// The one error that stands for all of `errors`, which are in the order of the file, if a merge conflict or
// the fence of a Markdown code block explains them. Such a marker does no harm in a comment, so it counts
// only if there is an error on its line or just before it.
std::optional<Diagnostic> marker_behind(const std::vector<Diagnostic>& errors, const Source& source) {
  bool has_fence = false;
  for (std::size_t number = 1; number <= source.line_count(); ++number) {
    const std::string_view line = without_indent(source.line(number));
    const bool is_conflict = line.starts_with("<<<<<<<") || line.starts_with(">>>>>>>");
    const bool is_fence = line.starts_with("```") || line.starts_with("~~~");
    if (!is_conflict && !is_fence) continue;
    const auto is_near = [&](const Diagnostic& error) {
      return error.place.line == number || error.place.line + 1 == number;
    };
    if (is_conflict && std::ranges::any_of(errors, is_near))
      return Diagnostic{
          source.place(line.substr(0, 7)), "this is the marker of a merge conflict",
          "keep one of the two versions, and delete the lines with <<<<<<<, ======= and >>>>>>>"};
    // The text before an opening fence is prose, and the parser may skip the fence together with it.
    const bool follows_prose =
        errors.front().place.line < number && !has_fence &&
        source.text().rfind(line.substr(0, 3)) > static_cast<std::size_t>(line.data() - source.text().data());
    has_fence = has_fence || is_fence;
    if (is_fence && (std::ranges::any_of(errors, is_near) || follows_prose))
      return Diagnostic{source.place(line.substr(0, 3)), "this is the fence of a Markdown code block",
                        "keep only the lines between the fences"};
  }
  return std::nullopt;
}

}  // namespace

void sort_by_place(std::vector<Diagnostic>& diagnostics) {
  std::ranges::stable_sort(diagnostics, {},
                           [](const Diagnostic& one) { return std::pair(one.place.line, one.place.column); });
}

void DiagnosticLog::error(std::string_view where, const Complaint& complaint, Hint hint) {
  if (++errors_seen_ > error_limit) give_up();
  const Place at = place(where);
  if (contains(broken_lines_, at.line)) return;
  for (const Diagnostic& known : errors_)
    if (known.place.line == at.line && known.place.column == at.column) return;
  errors_.push_back(complaint.at(at, std::move(hint)));
}

void DiagnosticLog::syntax_error(std::string_view where, const Complaint& complaint, Hint hint) {
  error(where, complaint, std::move(hint));
  add_once(broken_lines_, place(where).line);
}

void DiagnosticLog::refuse(std::string_view where, const Complaint& complaint, Hint hint) {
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
  if (const std::optional<Diagnostic> marker = marker_behind(errors_, source_)) errors_ = {*marker};
  errors_.resize(std::min(errors_.size(), limits::errors));
  throw InputError(std::move(errors_));
}

void DiagnosticLog::warn(std::string_view where, std::string code, const Complaint& complaint, Hint hint) {
  if (takes_warnings()) warn(place(where), std::move(code), complaint, std::move(hint));
}

void DiagnosticLog::warn(Place place, std::string code, const Complaint& complaint, Hint hint) {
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
