// Shows compare.py the ground task behind an export. The program `sate` prints no ground task, and it cannot
// be given a random one.
#include <iostream>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "api/input.hpp"
#include "engine/steps/export.hpp"
#include "tests/engine/steps/tasks.hpp"
#include "tests/support/text.hpp"

namespace sate {
namespace {

using Json = nlohmann::json;

constexpr std::string_view usage =
    "usage: ground_task FILE                            the task of a model, as JSON\n"
    "       ground_task --seed SEED                     a random task, as JSON\n"
    "       ground_task --seed SEED ENCODING HORIZON    its formula, as `sate translate` would export it";

// As compare.py gives them to `sate translate`.
Options plain_options() {
  Options options{.encoding = Encoding::forall, .quadratic = true};
  for (const Reduction reduction : {Reduction::layers, Reduction::mutexes, Reduction::relevance})
    options.turn_off(reduction);
  return options;
}

Json json_of(const std::vector<FluentLiteral>& literals) {
  return mapped(literals, [](FluentLiteral literal) { return Json{literal.fluent, literal.positive}; });
}

Json json_of(const Condition& condition) {
  return {{"any", condition.kind == Condition::Kind::any},
          {"literals", json_of(condition.literals)},
          {"parts", mapped(condition.parts, [](const Condition& part) { return json_of(part); })}};
}

Json json_of(const Task& task) {
  Json fluents = Json::array();
  for (std::size_t fluent = 0; fluent < task.fluent_count; ++fluent)
    fluents.push_back(task.fluent_name(static_cast<Fluent>(fluent)));
  Json actions = Json::array();
  for (const Action& action : task.actions) {
    const std::string name = task.action_name(static_cast<ActionId>(actions.size()));
    if (!action.conditional.empty())
      throw std::runtime_error(name + " has a conditional effect, which the proofs do not cover");
    actions.push_back(
        {{"name", name}, {"pre", json_of(action.pre)}, {"add", action.add}, {"del", action.del}});
  }
  return {{"fluents", fluents},
          {"initial", task.initial},
          {"actions", actions},
          {"goals", mapped(task.goals, [](const TaskGoal& goal) { return json_of(goal.condition); })}};
}

void print_task_of(const std::string& path) {
  const Source source(path, testing::file_text(path));
  const Options options = plain_options();
  Budget budget;
  std::cout << json_of(Input(source, options, budget).task()) << '\n';
}

void print_formula(const Task& task, std::string_view encoding, const std::string& horizon) {
  const auto named = std::ranges::find(encoding_names, encoding);
  if (named == encoding_names.end()) throw std::runtime_error(std::string(usage));
  Options options = plain_options();
  options.encoding = static_cast<Encoding>(named - encoding_names.begin());
  options.steps = static_cast<unsigned>(std::stoul(horizon));
  Budget budget;
  export_dimacs(std::cout, task, options, budget);
}

void run(const std::vector<std::string>& words) {
  if (words.size() == 1 && !words[0].starts_with('-')) return print_task_of(words[0]);
  if ((words.size() != 2 && words.size() != 4) || words[0] != "--seed")
    throw std::runtime_error(std::string(usage));
  const Task task = testing::random_task(static_cast<unsigned>(std::stoul(words[1])), false);
  if (words.size() == 4) return print_formula(task, words[2], words[3]);
  std::cout << json_of(task) << '\n';
}

}  // namespace
}  // namespace sate

int main(int count, char** arguments) {
  try {
    sate::run({arguments + 1, arguments + count});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
  return 0;
}
