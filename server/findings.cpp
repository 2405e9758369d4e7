#include "server/findings.hpp"

#include <algorithm>
#include <map>

#include "report/text/groups.hpp"
#include "report/text/moves.hpp"
#include "report/text/words.hpp"
#include "sate/format.hpp"

namespace sate::server {
namespace {

std::string title_of(const Mend& mend) {
  if (mend.wrong.empty()) return formatted("Insert '{}'", excerpt(mend.right));
  if (excerpt(mend.right).empty()) return formatted("Remove '{}'", excerpt(mend.wrong));
  return formatted("Replace '{}' with '{}'", excerpt(mend.wrong), excerpt(mend.right));
}

std::string message_of(const DiagnosticGroup& group) {
  std::string message = group.lead.message;
  const auto add = [&](std::string_view label, const std::string& text) {
    if (!text.empty()) message += formatted("\n{}: {}", label, text);
  };
  add("hint", group.lead.hint);
  if (group.details != nullptr) {
    add("waits for", group.details->awaited);
    add("nearest sent", group.details->nearest);
    add("difference", group.details->difference);
  }
  return message;
}

std::string summary_of(const GoalResult& goal, const Result& result) {
  if (!goal.obstacle.empty()) return "stays open: " + goal.obstacle;
  if (goal.verdict == Verdict::inconclusive) return "inconclusive: " + joined(result.caveats, "; ");
  if (goal.verdict == Verdict::attack) {
    const bool is_explained = !goal.trace.steps.empty() && !goal.trace.steps.back().events.empty();
    return formatted("{}{}: {}", phrase_of(goal), under_compromise(goal.trace),
                     is_explained ? goal.trace.steps.back().events.front() : title_of(goal));
  }
  if (!goal.exercised) return "never exercised: " + goal.why_unexercised;
  if (goal.proved)
    return (goal.asks_if_reachable ? "unreachable, proved for " : "proved for ") + result.proof_scope;
  return formatted("{}: {}{}{}", phrase_of(goal), result.exhaustive ? "exhaustive" : "not exhaustive",
                   result.bounds.empty() ? "" : ", with ", bounds_of(result));
}

std::string attack_on(const GoalResult& goal, const Result& result) {
  constexpr std::size_t columns = 100;
  if (goal.verdict != Verdict::attack) return {};
  Lines lines(false, columns);
  add_attacks(lines, {.verdict = Verdict::attack, .goals = {goal}, .replayed = result.replayed}, 1);
  return lines.take();
}

const char* tone_of(const GoalResult& goal) {
  if (goal.asks_if_reachable && goal.verdict != Verdict::inconclusive) return "bounded";
  if (goal.verdict == Verdict::attack) return "bad";
  if (goal.verdict == Verdict::inconclusive || !goal.exercised) return "caution";
  return goal.proved || goal.verdict == Verdict::plan ? "good" : "bounded";
}

class Collector {
 public:
  Collector(const std::string& uri, const Document& document) : uri_(uri), document_(document) {}

  void add(const DiagnosticGroup& group, Gravity gravity) {
    const Diagnostic& lead = group.lead;
    // A transition may take many lines, which would all be underlined.
    const Range range = group.details == nullptr ? document_.range_of(lead.place) : first_line_of(lead.place);
    Json diagnostic = diagnostic_at(range, gravity, printable_keeping('\n', message_of(group)), lead.code);
    for (const Place& other : lead.related) relate(diagnostic, other, "see also here");
    relate(diagnostic, lead.cause, "it follows from this");
    add_fix(lead);
    findings.diagnostics.push_back(std::move(diagnostic));
  }

  // The label of a goal goes to the end of its line, unless other goals are on that line too.
  void add_goals(const Result& result) {
    std::map<std::uint32_t, unsigned> goals_on_line;
    for (const GoalResult& goal : result.goals) ++goals_on_line[goal.place.line];
    for (const GoalResult& goal : result.goals) {
      const Range range = first_line_of(goal.place);
      const bool is_alone = goals_on_line[goal.place.line] == 1 || goal.place.line == 0;
      const std::string_view line = document_.source().line(std::max(goal.place.line, 1U));
      const Findings::Fate& fate = findings.fates.emplace_back(
          Findings::Fate{range, is_alone ? document_.range_of(line).end : range.end,
                         formatted("{}{}", phrase_of(goal), goal.exercised ? "" : ", never exercised"),
                         tone_of(goal), printable(summary_of(goal, result)), attack_on(goal, result)});
      if (goal.verdict == Verdict::attack && !is_reached(goal))
        findings.diagnostics.push_back(diagnostic_at(range, Gravity::error, fate.summary, "attack"));
      if (goal.verdict == Verdict::inconclusive && !goal.obstacle.empty())
        findings.diagnostics.push_back(
            diagnostic_at(range, Gravity::information, fate.summary, "inconclusive"));
    }
    if ((result.verdict == Verdict::inconclusive && !result.caveats.empty()) || result.stop != Stop::none)
      findings.diagnostics.push_back(
          diagnostic_at({}, Gravity::information, printable(joined(result.caveats, "; ")), "inconclusive"));
  }

  Findings findings;

 private:
  Range first_line_of(const Place& place) const {
    return document_.range_of(Place{place.line, place.column, place.length});
  }

  void relate(Json& diagnostic, const Place& other, const char* message) const {
    if (other.line != 0 && other.file.empty())
      diagnostic["relatedInformation"].push_back(
          {{"location", {{"uri", uri_}, {"range", document_.range_of(other)}}}, {"message", message}});
  }

  // A mistake may be reported away from its text, as that in a macro is at the macro's use. It then has no
  // fix.
  void add_fix(const Diagnostic& diagnostic) {
    const auto& [wrong, right] = diagnostic.mend;
    if (!diagnostic.mend.exists() || diagnostic.place.line == 0) return;
    const Source& source = document_.source();
    const std::string_view there =
        source.text().substr(source.offset(diagnostic.place.line, diagnostic.place.column), wrong.size());
    if (there == wrong)
      findings.fixes.push_back(
          {findings.diagnostics.size(), title_of(diagnostic.mend), document_.range_of(there), right});
  }

  const std::string& uri_;
  const Document& document_;
};

}  // namespace

Json diagnostic_at(Range range, Gravity gravity, const std::string& message, const std::string& code) {
  Json diagnostic{{"range", range}, {"severity", gravity}, {"source", "sate"}, {"message", message}};
  if (!code.empty()) diagnostic["code"] = code;
  return diagnostic;
}

// What only follows from another mistake is less grave, so that the eye goes to the cause.
Findings findings_of(const std::string& uri, const Document& document, const Survey& survey) {
  Collector collector(uri, document);
  for (const DiagnosticGroup& group : warnings_of(survey.overall, true))
    collector.add(group, group.lead.cause.line == 0 ? Gravity::warning : Gravity::information);
  collector.add_goals(survey.overall);
  return std::move(collector.findings);
}

Findings findings_of(const std::string& uri, const Document& document,
                     const std::vector<Diagnostic>& errors) {
  Collector collector(uri, document);
  for (const Diagnostic& error : errors) collector.add({error}, Gravity::error);
  return std::move(collector.findings);
}

}  // namespace sate::server
