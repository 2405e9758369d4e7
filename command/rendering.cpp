#include "command/rendering.hpp"

#include <memory>

#include "report/pages/pages.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

Result with_first_attack_only(Result result, const LimitReached& limit) {
  std::size_t attacks = 0;
  for (GoalResult& goal : result.goals)
    if (!goal.trace.steps.empty() && ++attacks > 1) goal.trace = {};
  if (attacks > 1)
    result.caveats.push_back(
        formatted("only the first attack is shown, since the report was cut short ({}); --goal shows another",
                  limit.what()));
  return result;
}

Survey with_first_attack_only(Survey survey, const LimitReached& limit) {
  survey.overall = with_first_attack_only(std::move(survey.overall), limit);
  for (KindCheck& check : survey.checks)
    check.result = with_first_attack_only(std::move(check.result), limit);
  return survey;
}

}  // namespace

Outcome render(const Request& request, const Source& source, const Reporter& reporter, Survey survey,
               double seconds, const std::function<void(Fallback)>& offer) {
  const auto settled = std::make_shared<const Survey>(std::move(survey));
  const auto with_pages = [&request, &source](Outcome outcome, const Survey& shown) {
    if (!request.svg_file.empty())
      outcome.files.push_back({request.svg_file, chart_svg(source, shown.overall)});
    if (!request.report_file.empty())
      outcome.files.push_back({request.report_file, survey_html(source, shown)});
    return outcome;
  };
  offer([&reporter, settled, seconds, with_pages](const LimitReached& limit) {
    const Survey brief = with_first_attack_only(*settled, limit);
    return with_pages(reporter.result(brief, seconds), brief);
  });
  Outcome text = reporter.result(*settled, seconds);
  if (request.svg_file.empty() && request.report_file.empty()) return text;
  offer([settled, text, with_pages](const LimitReached& limit) {
    return with_pages(text, with_first_attack_only(*settled, limit));
  });
  return with_pages(std::move(text), *settled);
}

}  // namespace sate
