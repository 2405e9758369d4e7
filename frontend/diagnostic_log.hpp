// The errors and warnings about one file. Reading goes on after an error, so that one run reports many.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source.hpp"
#include "frontend/wording.hpp"
#include "sate/blocking_warning.hpp"
#include "sate/qualifications.hpp"

namespace sate {

// Every `where` is a view into the source's text.
class DiagnosticLog {
 public:
  explicit DiagnosticLog(const Source& source) : source_(source) {}

  const Source& source() const { return source_; }
  Place place(std::string_view where) const { return source_.place(where); }

  // Keeps the first error at each place, and throws InputError once there are too many.
  void error(std::string_view where, const Complaint& complaint, Hint hint = {});
  // The same, and later errors on this line are taken for its consequences.
  void syntax_error(std::string_view where, const Complaint& complaint, Hint hint);
  // Throws InputError with this error and the earlier ones.
  [[noreturn]] void refuse(std::string_view where, const Complaint& complaint, Hint hint = {});
  // The same if `amount` is over `limit`; `what` is a plural.
  void require(std::size_t amount, std::size_t limit, std::string_view what, std::string_view where);
  void throw_errors();

  void warn(std::string_view where, std::string code, const Complaint& complaint, Hint hint = {});
  void warn(Place place, std::string code, const Complaint& complaint, Hint hint = {});
  // The model lacks behaviour that the source has at this place. Only the first place of each kind is kept.
  void omit(Place place, std::string what, std::string goal = {});
  // The warning at `where` is about a mistake that can keep a transition from firing. It lies in what `name`
  // holds or, without a name, in the transition around it.
  void may_block(std::string_view where, std::string_view role, std::string_view name = {});
  // The warning at `where` follows from the one at `cause`.
  void trace_back(std::string_view where, std::string_view cause);
  bool has_warning_at(std::string_view where) const;
  // False once further warnings would be dropped, so that none need be worded.
  bool takes_warnings() const;
  // In the order of the file.
  std::vector<Diagnostic> take_warnings();
  std::vector<BlockingWarning> take_blocking_warnings() { return std::move(blocking_warnings_); }
  std::vector<Omission> take_omissions() { return std::move(omissions_); }

 private:
  [[noreturn]] void give_up();

  const Source& source_;
  std::vector<Diagnostic> errors_;
  std::size_t errors_seen_ = 0;
  std::vector<std::uint32_t> broken_lines_;
  std::vector<Diagnostic> warnings_;
  std::vector<BlockingWarning> blocking_warnings_;
  std::vector<Omission> omissions_;
};

// Puts them in the order of the file.
void sort_by_place(std::vector<Diagnostic>& diagnostics);

}  // namespace sate
