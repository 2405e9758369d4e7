#include "app/run.hpp"

#include <filesystem>
#include <sstream>

#include "api/commands.hpp"
#include "app/pages/pages.hpp"
#include "app/process/files.hpp"
#include "app/process/supervisor.hpp"
#include "app/report.hpp"
#include "frontend/text.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

std::string read_answer(const std::string& path, const Budget& budget) {
  try {
    return plain_text(read_file(path, budget));
  } catch (const InputError& error) {
    throw InputError({}, formatted("the solver's answer {}: {}", path, error.what()));
  }
}

Result result_of(const Request& request, const Source& source, Budget& budget) {
  switch (request.command) {
    case Command::plan: return plan(source, request.options, budget);
    case Command::simulate: return simulate(source, request.options, budget);
    case Command::decode:
      return decode(source, read_answer(request.answer_file, budget), request.options, budget);
    default: return check(source, request.options, budget);
  }
}

Outcome run_search(const Request& request, const Source& source, const Reporter& reporter, Budget& budget) {
  const Result result = result_of(request, source, budget);
  Outcome outcome = reporter.result(result, budget.elapsed_seconds());
  if (!request.svg_file.empty()) outcome.files.push_back({request.svg_file, chart_svg(source, result)});
  if (!request.report_file.empty())
    outcome.files.push_back({request.report_file, report_html(source, result)});
  return outcome;
}

Outcome run_compare(const Request& request, const Source& source, const Reporter& reporter, Budget& budget) {
  const std::vector<ComparisonRow> rows = compare(source, request.options, request.seconds_each, budget);
  Outcome outcome = reporter.comparison(rows, comparison_warnings(source, request.options));
  if (!request.report_file.empty())
    outcome.files.push_back({request.report_file, comparison_html(source, rows)});
  return outcome;
}

Outcome run_translate(const Request& request, const Source& source, const Reporter& reporter,
                      Budget& budget) {
  std::ostringstream text;
  text.exceptions(std::ios::badbit);
  const std::vector<Diagnostic> warnings = translate(text, source, *request.stage, request.options, budget);
  return reporter.translation(std::move(text).str(), warnings);
}

// Notes each path in `included`, also if the file cannot be read.
IncludeReader noting_reader(const std::string& path, const Budget& budget,
                            std::vector<std::string>& included) {
  const IncludeReader reader = include_reader_for(path, budget);
  if (!reader) return {};
  return [reader, &included, folder = std::filesystem::path(path).parent_path()](const std::string& name) {
    included.push_back((folder / name).string());
    return reader(name);
  };
}

Outcome supervised_run(const Request& request, const std::string& path, const Delivery& delivery,
                       std::vector<std::string>& included) {
  Reporter reporter(request, path);
  std::optional<Source> source;
  std::optional<Budget> budget;
  try {
    budget.emplace(request.limits);
    const Supervisor supervisor(*budget, request.files.size() == 1, [&](const LimitReached& limit) {
      return static_cast<int>(delivery(Reporter(request, path).limit(limit, budget->elapsed_seconds())));
    });
    reporter.quote_from(
        source.emplace(reporter.name(), read_file(path, *budget), noting_reader(path, *budget, included)));
    if (request.command == Command::translate) return run_translate(request, *source, reporter, *budget);
    if (request.command == Command::compare) return run_compare(request, *source, reporter, *budget);
    return run_search(request, *source, reporter, *budget);
  } catch (...) {
    return reporter.failure(budget ? budget->elapsed_seconds() : 0);
  }
}

}  // namespace

Exit run_file(const Request& request, const std::string& path, const Delivery& delivery) {
  std::vector<std::string> included;
  Outcome outcome = supervised_run(request, path, delivery, included);
  outcome.included = std::move(included);
  return delivery(std::move(outcome));
}

}  // namespace sate
