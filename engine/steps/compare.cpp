#include "engine/steps/compare.hpp"

#include "engine/solver/solver.hpp"
#include "engine/steps/answers.hpp"

namespace sate {
namespace {

std::vector<Encoding> compared_encodings(const Options& options) {
  if (options.encoding != Encoding::automatic) return {steps::step_encoding(options)};
  if (options.factored) return {Encoding::classical, Encoding::explanatory};
  return {Encoding::classical, Encoding::explanatory, Encoding::forall, Encoding::exists};
}

// Searches a formula that has just been encoded, and enters what that finds and costs in the row.
steps::HorizonSearch solve_for_row(const steps::StepFormula& formula, const Options& options, Budget& share,
                                   ComparisonRow& row) {
  const double step_seconds = share.elapsed_seconds();
  const steps::HorizonRequest request{.bound = options.steps, .any_goal = true};
  steps::HorizonSearch found = steps::search_horizons(formula, request, options, share);
  const steps::SearchCost& cost = found.cost;
  row.verdict = found.limit ? Verdict::inconclusive : Verdict::no_plan;
  for (const steps::GoalOutcome& goal : found.goals)
    if (goal.reach == Reach::reached) row.verdict = Verdict::plan;
  if (found.limit) row.note = found.limit->what();
  row.horizon = cost.horizon;
  row.variables = cost.variables;
  row.clauses = cost.clause_count();
  for (std::size_t family = 0; family < cost.clauses.size(); ++family)
    if (cost.clauses[family] != 0)
      row.families.push_back({std::string(steps::family_names[family]), cost.clauses[family]});
  row.encoding_seconds = step_seconds + cost.encoding_seconds;
  row.solving_seconds = cost.solving_seconds;
  row.points = cost.points;
  return found;
}

void fill_row(const Task& task, const Options& options, Budget& share, ComparisonRow& row) {
  const steps::TaskEncoding encoding = steps::encode(task, options, share);
  const steps::HorizonSearch found = solve_for_row(encoding.formula, options, share, row);
  for (std::size_t goal = 0; goal < task.goals.size(); ++goal)
    if (found.goals[goal].reach == Reach::reached)
      steps::checked_plan(task, task.goals[goal].condition, encoding, found.goals[goal].run, share);
}

void fill_row(const TransitionSystem& system, const Options& options, Budget& share, ComparisonRow& row) {
  const steps::StepFormula formula = steps::encode(system, share);
  row.verdict =
      steps::result_of(system, formula, solve_for_row(formula, options, share, row), options).verdict;
}

// Encodes, solves and replays under one share of the budget.
template <class Input>
ComparisonRow row_of(const Input& input, std::string_view encoding, const Options& options, double seconds,
                     Budget& budget) {
  Budget share(budget, seconds);
  ComparisonRow row{.encoding = std::string(encoding), .solver = std::string(solver_name(options))};
  try {
    fill_row(input, steps::one_by_one(options), share, row);
  } catch (const LimitReached& limit) {
    row.note = limit.what();
    row.encoding_seconds = share.elapsed_seconds();
  }
  return row;
}

}  // namespace

std::vector<ComparisonRow> compare(const Task& task, const Options& options, double seconds_each,
                                   Budget& budget) {
  std::vector<ComparisonRow> rows;
  for (const Encoding encoding : compared_encodings(options))
    for (Options& variant : with_each_solver(options)) {
      variant.encoding = encoding;
      rows.push_back(row_of(task, steps::name_of(encoding), variant, seconds_each, budget));
    }
  return rows;
}

std::vector<ComparisonRow> compare(const TransitionSystem& system, const Options& options,
                                   double seconds_each, Budget& budget) {
  return mapped(with_each_solver(options),
                [&](const Options& one) { return row_of(system, "dimspec", one, seconds_each, budget); });
}

}  // namespace sate
