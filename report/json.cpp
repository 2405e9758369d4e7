#include "report/json.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "report/text/comparison_tables.hpp"
#include "report/text/words.hpp"
#include "sate/comparison.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

using Json = nlohmann::ordered_json;

template <class Number>
Json or_null(const std::optional<Number>& number) {
  return number ? Json(*number) : Json();
}

Json with_place(Json object, Place place) {
  for (const auto& [key, number] : {std::pair("line", place.line),
                                    {"column", place.column},
                                    {"end_line", place.end_line},
                                    {"end_column", place.end_column}})
    object[key] = number == 0 ? Json() : Json(number);
  return object;
}

Json cause_json(Place cause) { return cause.line == 0 ? Json() : with_place(Json::object(), cause); }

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

// ASCII only, so that no control character reaches a terminal; a file name need not be valid UTF-8.
std::string one_line(const Json& object) {
  return object.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n';
}

}  // namespace

// The library finds these by their argument, so they cannot be in the unnamed namespace.
static void to_json(Json& json, const Arrow& arrow) {
  json = {{"from", arrow.from},
          {"to", arrow.to},
          {"message", arrow.channel.empty() ? arrow.message : arrow.native},
          {"leak", arrow.leak}};
}

static void to_json(Json& json, const Step& step) {
  json = with_place({{"action", step.action},
                     {"goal", step.is_goal},
                     {"agent", step.agent},
                     {"role", step.role},
                     {"instance", step.instance},
                     {"messages", step.arrows},
                     {"events", step.events}},
                    step.place);
}

static void to_json(Json& json, const GoalResult& goal) {
  json = with_place({{"name", goal.name},
                     {"verdict", name_of(goal.verdict)},
                     {"proved", goal.proved},
                     {"obstacle", goal.obstacle},
                     {"exercised", goal.exercised},
                     {"trace", goal.trace.steps},
                     {"cause", cause_json(goal.cause)},
                     {"engine", goal.engine},
                     {"claim", goal.claim},
                     {"asks_if_reachable", goal.asks_if_reachable},
                     {"rests_on_axioms", goal.rests_on_axioms}},
                    goal.place);
}

static void to_json(Json& json, const Bound& bound) {
  json = {{"name", bound.name}, {"value", bound.value}, {"reached", bound.reached}};
}

static void to_json(Json& json, const DeadTransition& dead) {
  json = with_place({{"role", dead.role},
                     {"label", dead.label},
                     {"first", dead.first},
                     {"reason", dead.reason},
                     {"awaited", dead.awaited},
                     {"nearest", dead.nearest},
                     {"difference", dead.difference},
                     {"cause", cause_json(dead.cause)}},
                    dead.place);
}

static void to_json(Json& json, const Diagnostic& diagnostic) {
  json = with_place({{"message", diagnostic.message}, {"hint", diagnostic.hint}}, diagnostic.place);
}

static void to_json(Json& json, const HorizonPoint& point) {
  json = {{"horizon", point.horizon},
          {"variables", point.variables},
          {"clauses", point.clauses},
          {"seconds", point.seconds}};
}

static void to_json(Json& json, const ComparisonRow& row) {
  // These are texts, since they outgrow every kind of number that a reader of JSON has.
  const auto expansion = [&](std::optional<long double> count) {
    return count ? Json(expansion_text(row.task, count)) : Json();
  };
  Json families = Json::object();
  for (const FamilySize& size : row.families) families[size.family] = size.clauses;
  json = {{"encoding", row.encoding},
          {"solver", row.solver},
          {"verdict", name_of(row.verdict)},
          {"note", row.note},
          {"horizon", or_null(row.horizon)},
          {"variables", row.variables},
          {"clauses", row.clauses},
          {"families", families},
          {"encoding_seconds", row.encoding_seconds},
          {"solving_seconds", row.solving_seconds},
          {"horizons", row.points},
          {"sessions", or_null(row.sessions)},
          {"without", row.without},
          {"settled_by", settlers_text(row)},
          {"refuted_horizon", or_null(row.refuted)},
          {"term_depth", or_null(row.task.term_depth)},
          {"full_fluents", expansion(row.task.full_fluents)},
          {"full_actions", expansion(row.task.full_actions)},
          {"fluents", or_null(row.task.fluents)},
          {"actions", or_null(row.task.actions)},
          {"grounding_seconds", or_null(row.task.grounding_seconds)}};
}

// Unlike an error, a warning has a code and a cause.
static Json warnings_json(const std::vector<Diagnostic>& warnings) {
  Json list = warnings;
  for (std::size_t index = 0; index < warnings.size(); ++index)
    list[index].update({{"code", warnings[index].code}, {"cause", cause_json(warnings[index].cause)}});
  return list;
}

static Json answer_json(const Result& result) {
  return {{"verdict", name_of(result.verdict)},
          {"compromise", result.compromise},
          {"exhaustive", result.exhaustive},
          {"proof_scope", result.proof_scope},
          {"bounds", result.bounds},
          {"assumptions", result.assumptions},
          {"caveats", result.caveats},
          {"stopped", stop_json(result.stop)},
          {"goals", result.goals},
          {"trace", result.trace.steps},
          {"replayed", result.replayed},
          {"length", or_null(result.length)},
          {"cost", or_null(result.cost)},
          {"honest_run", result.honest_run ? Json(result.honest_run->steps) : Json()},
          {"dead_transitions", result.dead_transitions},
          {"warnings", warnings_json(result.warnings)},
          {"insider_lines", result.insider_lines},
          {"statistics", statistics_json(result.statistics)}};
}

std::string result_json(const std::string& file, const Survey& survey,
                        const std::vector<std::string>& changes) {
  Json object{{"file", file}};
  object.update(answer_json(survey.overall));
  object["each"] = mapped(survey.checks, [](const KindCheck& check) {
    return Json{{"kind", check.kind},
                {"refusal", check.refusal},
                {"result", check.applies() ? answer_json(check.result) : Json()}};
  });
  object["changes"] = changes;
  return one_line(object);
}

std::string errors_json(const std::string& file, const std::vector<Diagnostic>& errors) {
  return one_line({{"file", file}, {"verdict", "error"}, {"errors", errors}});
}

std::string comparison_json(const ComparedFile& comparison) {
  return one_line({{"file", comparison.file},
                   {"rows", comparison.rows},
                   {"warnings", warnings_json(comparison.warnings)}});
}

}  // namespace sate
