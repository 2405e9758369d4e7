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

// Encodes, solves and replays under one share of the budget.
class RowRun {
 public:
  RowRun(std::string_view encoding, const Options& options, Budget& budget, double seconds)
      : options_(steps::one_by_one(options)), share_(budget, seconds) {
    row_.encoding = encoding;
    row_.solver = solver_name(options);
  }

  ComparisonRow on(const Task& task) && {
    return guarded([&] {
      const steps::TaskEncoding encoding = steps::encode(task, options_, share_);
      const steps::HorizonSearch found = solve(encoding.formula);
      for (std::size_t goal = 0; goal < task.goals.size(); ++goal)
        if (found.goals[goal].reach == Reach::reached)
          steps::checked_plan(task, task.goals[goal].condition, encoding, found.goals[goal].run, share_);
    });
  }

  ComparisonRow on(const TransitionSystem& system) && {
    return guarded([&] {
      const steps::StepFormula formula = steps::encode(system, share_);
      row_.verdict = steps::result_of(system, formula, solve(formula), options_).verdict;
    });
  }

 private:
  template <class Work>
  ComparisonRow guarded(Work work) {
    try {
      work();
    } catch (const LimitReached& limit) {
      row_.note = limit.what();
      row_.encoding_seconds = share_.elapsed_seconds();
    }
    return std::move(row_);
  }

  steps::HorizonSearch solve(const steps::StepFormula& formula) {
    const double step_seconds = share_.elapsed_seconds();
    const steps::HorizonRequest request{.bound = options_.steps, .any_goal = true};
    steps::HorizonSearch found = steps::search_horizons(formula, request, options_, share_);
    const steps::SearchCost& cost = found.cost;
    row_.verdict = found.limit ? Verdict::inconclusive : Verdict::no_plan;
    for (const steps::GoalOutcome& goal : found.goals)
      if (goal.reach == Reach::reached) row_.verdict = Verdict::plan;
    if (found.limit) row_.note = found.limit->what();
    row_.horizon = cost.horizon;
    row_.variables = cost.variables;
    row_.clauses = cost.clause_count();
    for (std::size_t family = 0; family < cost.clauses.size(); ++family)
      if (cost.clauses[family] != 0)
        row_.families.push_back({std::string(steps::family_names[family]), cost.clauses[family]});
    row_.encoding_seconds = step_seconds + cost.encoding_seconds;
    row_.solving_seconds = cost.solving_seconds;
    row_.points = found.points;
    return found;
  }

  Options options_;
  Budget share_;
  ComparisonRow row_;
};

}  // namespace

std::vector<ComparisonRow> compare(const Task& task, const Options& options, double seconds_each,
                                   Budget& budget) {
  std::vector<ComparisonRow> rows;
  for (const Encoding encoding : compared_encodings(options))
    for (Options& variant : with_each_solver(options)) {
      variant.encoding = encoding;
      rows.push_back(RowRun(steps::name_of(encoding), variant, budget, seconds_each).on(task));
    }
  return rows;
}

std::vector<ComparisonRow> compare(const TransitionSystem& system, const Options& options,
                                   double seconds_each, Budget& budget) {
  std::vector<ComparisonRow> rows;
  for (const Options& variant : with_each_solver(options))
    rows.push_back(RowRun("dimspec", variant, budget, seconds_each).on(system));
  return rows;
}

}  // namespace sate
