#include "command/perform.hpp"

#include <sstream>

#include "api/commands.hpp"
#include "report/pages/pages.hpp"

namespace sate {
namespace {

// Of many files, each gives only its section of the page, and the batch puts them together.
Outcome run_compare(const Request& request, const Source& source, const Reporter& reporter, Budget& budget) {
  budget.enter("comparing");
  const ComparedFile comparison =
      compare(source, request.options, request.study, request.limits, budget.host());
  Outcome outcome = reporter.comparison(comparison);
  if (request.report_file.empty()) return outcome;
  const std::string section = comparison_section(comparison);
  outcome.files.push_back(
      {request.report_file, request.files.size() > 1
                                ? section
                                : study_html({{comparison.file, outcome.verdict, outcome.note, section}})});
  return outcome;
}

Outcome run_translate(const Request& request, const Source& source, const Reporter& reporter,
                      Budget& budget) {
  std::ostringstream text;
  text.exceptions(std::ios::badbit);
  const std::vector<Diagnostic> warnings = translate(text, source, *request.stage, request.options, budget);
  return {.output = std::move(text).str(), .errors = reporter.diagnostics(warnings, Severity::warning)};
}

}  // namespace

Survey answer_to(const Request& request, const Source& source, Budget& budget,
                 std::string_view solver_answer) {
  if (request.each_kind) return survey(source, request.options, request.limits.seconds, budget);
  switch (request.command) {
    case Command::plan: return {plan(source, request.options, budget)};
    case Command::simulate: return {simulate(source, request.options, budget)};
    case Command::decode: return {decode(source, solver_answer, request.options, budget)};
    default: return {check(source, request.options, budget)};
  }
}

Outcome perform(const Request& request, const Source& source, const Reporter& reporter, Budget& budget,
                std::string_view solver_answer, const std::function<void(Fallback)>& offer) {
  if (request.command == Command::translate) return run_translate(request, source, reporter, budget);
  if (request.command == Command::compare) return run_compare(request, source, reporter, budget);
  Survey answer = answer_to(request, source, budget, solver_answer);
  return render(request, source, reporter, std::move(answer), budget.elapsed_seconds(), offer);
}

}  // namespace sate
