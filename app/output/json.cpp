#include "app/output/json.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "app/output/words.hpp"
#include "engine/steps/compare.hpp"

namespace sate {
namespace {

using Json = nlohmann::ordered_json;

template <class Item>
Json list_of(const std::vector<Item>& items, Json (*convert)(const Item&)) {
  Json list = Json::array();
  for (const Item& item : items) list.push_back(convert(item));
  return list;
}

template <class Number>
Json or_null(const std::optional<Number>& number) {
  return number ? Json(*number) : Json();
}

Json with_place(Json object, Place place) {
  object["line"] = place.line == 0 ? Json() : Json(place.line);
  object["column"] = place.line == 0 ? Json() : Json(place.column);
  return object;
}

Json arrow_json(const Arrow& arrow) {
  return {{"from", arrow.from}, {"to", arrow.to}, {"message", arrow.message}};
}

Json step_json(const Step& step) {
  return with_place({{"action", step.action},
                     {"goal", step.is_goal},
                     {"agent", step.agent},
                     {"role", step.role},
                     {"instance", step.instance},
                     {"messages", list_of(step.arrows, arrow_json)},
                     {"events", step.events}},
                    step.place);
}

Json goal_json(const GoalResult& goal) {
  return with_place({{"name", goal.name},
                     {"verdict", name_of(goal.verdict)},
                     {"exercised", goal.exercised},
                     {"trace", list_of(goal.trace.steps, step_json)}},
                    goal.place);
}

Json bound_json(const Bound& bound) {
  return {{"name", bound.name}, {"value", bound.value}, {"reached", bound.reached}};
}

Json dead_json(const DeadTransition& dead) {
  return with_place({{"role", dead.role},
                     {"label", dead.label},
                     {"first", dead.first},
                     {"reason", dead.reason},
                     {"awaited", dead.awaited},
                     {"nearest", dead.nearest},
                     {"difference", dead.difference}},
                    dead.place);
}

Json error_json(const Diagnostic& error) {
  return with_place({{"message", error.message}, {"hint", error.hint}}, error.place);
}

Json warning_json(const Diagnostic& warning) {
  Json object = error_json(warning);
  object["code"] = warning.code;
  return object;
}

Json statistics_json(const std::vector<Statistic>& statistics) {
  Json stages = Json::object();
  for (const Statistic& statistic : statistics)
    std::visit([&](const auto& value) { stages[statistic.stage][statistic.name] = value; }, statistic.value);
  return stages;
}

Json stop_json(Stop stop) {
  constexpr std::array<const char*, 6> names{"", "time", "memory", "interrupt", "interrupt", "solver"};
  return stop == Stop::none ? Json() : Json(names.at(static_cast<std::size_t>(stop)));
}

Json point_json(const HorizonPoint& point) {
  return {{"horizon", point.horizon},
          {"variables", point.variables},
          {"clauses", point.clauses},
          {"seconds", point.seconds}};
}

Json row_json(const ComparisonRow& row) {
  Json families = Json::object();
  for (const FamilySize& size : row.families) families[size.family] = size.clauses;
  return {{"encoding", row.encoding},
          {"solver", row.solver},
          {"verdict", name_of(row.verdict)},
          {"note", row.note},
          {"horizon", or_null(row.horizon)},
          {"variables", row.variables},
          {"clauses", row.clauses},
          {"families", families},
          {"encoding_seconds", row.encoding_seconds},
          {"solving_seconds", row.solving_seconds},
          {"horizons", list_of(row.points, point_json)}};
}

// ASCII only, so that no control character reaches a terminal; a file name need not be valid UTF-8.
std::string one_line(const Json& object) {
  return object.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string result_json(const std::string& file, const Result& result) {
  Json object{{"file", file},
              {"verdict", name_of(result.verdict)},
              {"exhaustive", result.exhaustive},
              {"bounds", list_of(result.bounds, bound_json)},
              {"assumptions", result.assumptions},
              {"caveats", result.caveats},
              {"stopped", stop_json(result.stop)},
              {"goals", list_of(result.goals, goal_json)},
              {"trace", list_of(result.trace.steps, step_json)},
              {"replayed", result.replayed},
              {"length", or_null(result.length)},
              {"cost", or_null(result.cost)},
              {"honest_run", result.honest_run ? list_of(result.honest_run->steps, step_json) : Json()},
              {"dead_transitions", list_of(result.dead_transitions, dead_json)},
              {"warnings", list_of(result.warnings, warning_json)},
              {"statistics", statistics_json(result.statistics)}};
  return one_line(object);
}

std::string errors_json(const std::string& file, const std::vector<Diagnostic>& errors) {
  return one_line({{"file", file}, {"verdict", "error"}, {"errors", list_of(errors, error_json)}});
}

std::string comparison_json(const std::string& file, const std::vector<ComparisonRow>& rows) {
  return one_line({{"file", file}, {"rows", list_of(rows, row_json)}});
}

}  // namespace sate
