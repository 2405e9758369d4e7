#include "server/work.hpp"

#include "api/commands.hpp"
#include "command/line/parse.hpp"
#include "command/perform.hpp"
#include "frontend/language.hpp"
#include "report/pages/pages.hpp"
#include "sate/format.hpp"
#include "server/job.hpp"
#include "server/mends.hpp"

namespace sate::server {
namespace {

// An editor may take its options from a folder that somebody else wrote, so they cannot run a program or
// touch a file.
Request request_of(const Job& job) {
  std::vector<std::string> arguments = job.arguments;
  arguments.insert(arguments.end(), {"--", name_in(job.uri)});
  std::variant<Request, std::string> parsed = parse_command_line(std::move(arguments));
  Request* const request = std::get_if<Request>(&parsed);
  if (request == nullptr || request->files.size() != 1 || request->command == Command::decode ||
      request->watch || !request->expect_file.empty() || !request->output_file.empty() ||
      !request->options.solver_command.empty() || !request->options.certificate.empty())
    throw UsageError(
        "an editor cannot use further files, --help, --watch, --expect, --output, --solver-command or "
        "--certificate");
  return std::move(*request);
}

void take(Outcome outcome, Answer& answer) {
  answer.exit = static_cast<int>(outcome.exit);
  answer.output = std::move(outcome.output);
  answer.errors = std::move(outcome.errors);
  for (OutputFile& file : outcome.files) answer.files[file.path] = std::move(file.content);
}

void find(const Job& job, Request& request, const Document& document, Budget& budget, Answer& answer) {
  request.options.explain = job.wants_pane;
  const Survey survey = answer_to(request, document.source(), budget);
  answer.findings = findings_of(job.uri, document, survey);
  if (job.wants_pane) answer.pane = pane_html(document.source(), survey);
}

// For the exception in flight.
Findings findings_of_failure(const Job& job, const std::optional<Document>& document, const Options& options,
                             Budget& budget) {
  try {
    return inconclusive_answer(limit_in_flight().what()).findings;
  } catch (const InputError& error) {
    return document ? findings_of(job.uri, *document,
                                  with_tried_mends(error.errors(), document->source(), options, budget))
                    : Findings{Json::array({diagnostic_at({}, Gravity::error, error.what())})};
  } catch (const std::exception& error) {
    return {Json::array(
        {diagnostic_at({}, Gravity::error, formatted("internal error in sate: {}", error.what()))})};
  }
}

Answer answer_of(const Job& job, const Workshop& workshop) {
  Request request = request_of(job);
  request.limits.interrupt = workshop.interrupt;
  Budget budget(request.limits, workshop.host);
  Reporter reporter(request, request.files.front());
  std::optional<Document> document;
  Answer answer;
  try {
    const Source& source =
        document.emplace(reporter.name(), job.text, workshop.include_reader(path_in(job.uri), budget))
            .source();
    reporter.quote_from(source);
    if (request.command == Command::check && language_of(source).is_ground()) request.command = Command::plan;
    if (job.wants_findings)
      find(job, request, *document, budget, answer);
    else
      take(perform(request, source, reporter, budget, {}, [](const Fallback&) {}), answer);
  } catch (...) {
    take(reporter.failure(budget.elapsed_seconds()), answer);
    if (job.wants_findings) answer.findings = findings_of_failure(job, document, request.options, budget);
  }
  return answer;
}

Answer answer_without_result(Exit exit, Gravity gravity, const std::string& message,
                             const std::string& code) {
  Answer answer{.exit = static_cast<int>(exit), .errors = message + '\n'};
  answer.findings.diagnostics.push_back(diagnostic_at({}, gravity, message, code));
  return answer;
}

}  // namespace

Answer inconclusive_answer(const std::string& reason) {
  return answer_without_result(Exit::inconclusive, Gravity::information, "no verdict: " + reason,
                               "inconclusive");
}

std::string work_on(std::string_view job, const Workshop& workshop) {
  try {
    return text_of(answer_of(Json::parse(job).get<Job>(), workshop));
  } catch (const UsageError& error) {
    return text_of(answer_without_result(Exit::bad_input, Gravity::error,
                                         formatted("in the options: {}", error.what()), {}));
  } catch (const std::bad_alloc&) {
    return text_of(inconclusive_answer("out of memory"));
  }
}

}  // namespace sate::server
