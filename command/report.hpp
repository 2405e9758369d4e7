// Turns each way in which a run can end into an Outcome, in the format that was asked for.
#pragma once

#include <string>
#include <vector>

#include "command/request.hpp"
#include "report/text/text.hpp"
#include "sate/comparison.hpp"
#include "sate/survey.hpp"

namespace sate {

// The cells of one file or of many, as --format csv or latex asks.
std::string rendered_table(const Request& request, const std::vector<GoalCell>& cells);

class Reporter {
 public:
  // `path` is as on the command line.
  Reporter(const Request& request, const std::string& path);

  const std::string& name() const { return subject_.name; }
  // From now on, errors and warnings quote their lines.
  void quote_from(const Source& source) { subject_.source = &source; }

  Outcome result(Survey survey, double seconds) const;
  Outcome comparison(const ComparedFile& comparison) const;
  // As standard error shows them.
  std::string diagnostics(const std::vector<Diagnostic>& list, Severity severity) const;

  Outcome limit(const LimitReached& limit, double seconds) const;
  // For the exception in flight: a limit, bad input, or else an internal error.
  Outcome failure(double seconds) const;

 private:
  Outcome bad_input(const std::vector<Diagnostic>& errors) const;
  Outcome internal_error(const std::string& what) const;
  Height height() const;
  bool is_planning(const Result& result) const;
  Lines error_lines() const;
  // `changes` are those from what --expect names.
  std::string rendered(const Survey& survey, const std::vector<std::string>& changes, double seconds) const;
  void judge_by(const std::vector<std::string>& changes, Outcome& outcome) const;

  const Request& request_;
  Subject subject_;
};

}  // namespace sate
