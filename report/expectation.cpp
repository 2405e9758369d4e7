// Both sides of the comparison are read from JSON by the same code, so a check always meets its own output.
#include "report/expectation.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "report/json.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

using Stored = nlohmann::json;
using Checks = Expectation::Checks;
using StoredGoal = Expectation::Goal;

constexpr const char* how_to_write = "write it with: sate check --format json MODEL > FILE";

// The order of such a list means nothing.
std::string sorted_list(const Stored& list) {
  return list.empty() ? "none" : joined(list.get<std::set<std::string>>(), ", ");
}

std::string stored_bounds(const Stored& result) {
  std::vector<std::string> parts;
  for (const Stored& bound : result.at("bounds"))
    // This one follows from the model's terms, unless it has cut something off.
    if (bound.at("name") != Bound::term_depth || bound.at("reached").get<bool>())
      parts.push_back(
          formatted("{} {}", bound.at("name").get<std::string>(), bound.at("value").get<unsigned>()));
  parts.emplace_back(result.at("exhaustive").get<bool>() ? "exhaustive" : "not exhaustive");
  return joined(parts, ", ");
}

StoredGoal stored_goal(const Stored& goal, const Stored& result) {
  StoredGoal found{.name = goal.at("name").get<std::string>(), .fate = goal.at("verdict").get<std::string>()};
  if (goal.contains("claim")) found.claim = goal.at("claim").get<std::string>();
  found.scope["the assumptions"] = sorted_list(result.at("assumptions"));
  found.scope["the leaks"] = sorted_list(result.value("compromise", Stored::array()));
  if (goal.value("proved", false)) {
    found.fate = "proved";
    found.scope["the scope of the proofs"] = result.at("proof_scope").get<std::string>();
  } else if (found.fate == "no-attack") {
    found.fate = "no attack";
    found.scope["the bounds"] = stored_bounds(result);
  }
  if (!goal.at("exercised").get<bool>()) found.fate += " (never exercised)";
  return found;
}

std::vector<StoredGoal> stored_goals(const Stored& result) {
  std::vector<StoredGoal> goals;
  if (!result.is_null())
    for (const Stored& goal : result.at("goals")) goals.push_back(stored_goal(goal, result));
  return goals;
}

Checks stored_checks(const Stored& object) {
  Checks checks;
  if (object.contains("each"))
    for (const Stored& check : object.at("each"))
      checks[check.at("kind").get<std::string>()] = stored_goals(check.at("result"));
  if (checks.empty()) checks[""] = stored_goals(object);
  return checks;
}

std::string stored_title(const StoredGoal& goal) {
  return goal.claim.value_or("").empty() ? goal.name : formatted("{} ({})", goal.name, *goal.claim);
}

std::string without_blanks(std::string text) {
  std::erase(text, ' ');
  return text;
}

// Goals are paired by name, so their order may change. A change of scope is told once for all goals.
std::vector<std::string> differences(const std::vector<StoredGoal>& expected, std::vector<StoredGoal> found) {
  std::vector<std::string> changes;
  for (const StoredGoal& goal : expected) {
    const auto same = std::ranges::find_if(found, [&](const StoredGoal& other) {
      return without_blanks(other.name) == without_blanks(goal.name) &&
             (!goal.claim || goal.claim == other.claim);
    });
    if (same == found.end()) {
      changes.push_back(formatted("the goal {} is missing", stored_title(goal)));
      continue;
    }
    if (same->fate != goal.fate)
      changes.push_back(formatted("{}: {}, expected {}", stored_title(*same), same->fate, goal.fate));
    for (const auto& [topic, value] : same->scope)
      if (const auto old = goal.scope.find(topic); old != goal.scope.end() && old->second != value)
        add_once(changes, formatted("{}: \"{}\", expected \"{}\"", topic, value, old->second));
    found.erase(same);
  }
  for (const StoredGoal& goal : found)
    changes.push_back(formatted("the goal {} is new: {}", stored_title(goal), goal.fate));
  return changes;
}

std::string_view base_name(std::string_view path) { return path.substr(path.find_last_of("/\\") + 1); }

}  // namespace

// The objects may be spread over lines or gathered in a list, as jq leaves them.
Expectation::Expectation(const Source& source) {
  const auto add = [this](const Stored& object) {
    const bool is_error = object.at("verdict").get<std::string>() == "error";
    entries_.push_back({object.at("file").get<std::string>(),
                        is_error ? std::nullopt : std::optional(stored_checks(object)),
                        !is_error && !object.at("stopped").is_null()});
  };
  const std::string text = source.as_saved(source.text());
  std::istringstream rest(text);
  while (!(rest >> std::ws).eof()) {
    const auto start = static_cast<std::ptrdiff_t>(rest.tellg());
    const auto line = static_cast<std::size_t>(std::count(text.begin(), text.begin() + start, '\n')) + 1;
    try {
      Stored value;
      rest >> value;
      if (value.is_array())
        std::for_each(value.begin(), value.end(), add);
      else
        add(value);
    } catch (const Stored::exception&) {
      throw InputError(source.place(source.line(std::min(line, source.line_count()))),
                       "--expect needs the JSON of an earlier check, and this is none", how_to_write);
    }
  }
  if (std::ranges::all_of(entries_, [](const Entry& entry) { return !entry.checks; }))
    throw InputError({}, "--expect needs the JSON of an earlier check, and this file has no verdict",
                     how_to_write);
}

// By the path as it was given, or else by its last part if only one entry has that.
const Expectation::Entry* Expectation::entry_for(const std::string& file) const {
  if (entries_.size() == 1) return &entries_.front();
  if (const auto same = std::ranges::find(entries_, file, &Entry::file); same != entries_.end())
    return &*same;
  const auto is_alike = [&](const Entry& entry) { return base_name(entry.file) == base_name(file); };
  return std::ranges::count_if(entries_, is_alike) == 1 ? &*std::ranges::find_if(entries_, is_alike)
                                                        : nullptr;
}

std::vector<std::string> Expectation::changes(const std::string& file, const Survey& survey) const {
  const Entry* entry = entry_for(file);
  if (entry == nullptr) return {"there is no expected result for this file"};
  if (!entry->checks) return {"it could not be checked before"};
  if (entry->was_cut_short) return {"the expected result was cut short by a limit, and must be made again"};
  if (survey.overall.goals.empty() && survey.overall.stop != Stop::none)
    return {"inconclusive: " + joined(survey.overall.caveats, "; ")};
  Checks found = stored_checks(Stored::parse(result_json(file, survey)));
  if (found.contains("") != entry->checks->contains(""))
    return {formatted("the expected result is {} --compromise each", found.contains("") ? "of" : "without")};
  std::vector<std::string> changes;
  for (const auto& [kind, goals] : *entry->checks)
    for (const std::string& change : differences(goals, found[kind]))
      changes.push_back(kind.empty() ? change : formatted("under {}, {}", kind, change));
  return changes;
}

void add_changes(Lines& lines, const std::string& file, const std::vector<std::string>& changes) {
  lines.gap();
  lines.add(
      {file + ": ", changes.empty() ? Span("as expected", Ink::good) : Span("NOT AS EXPECTED", Ink::bad)});
  for (const std::string& change : changes) lines.hanging({"  "}, {change});
}

}  // namespace sate
