#include "app/rendering.hpp"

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

}  // namespace

Outcome render(const Request& request, const Source& source, const Reporter& reporter, Result result,
               double seconds, const std::function<void(Fallback)>& offer) {
  const auto settled = std::make_shared<const Result>(std::move(result));
  const auto with_pages = [&request, &source](Outcome outcome, const Result& shown) {
    if (!request.svg_file.empty()) outcome.files.push_back({request.svg_file, chart_svg(source, shown)});
    if (!request.report_file.empty())
      outcome.files.push_back({request.report_file, report_html(source, shown)});
    return outcome;
  };
  offer([&reporter, settled, seconds, with_pages](const LimitReached& limit) {
    const Result brief = with_first_attack_only(*settled, limit);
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
