#include "engine/steps/search.hpp"

#include <algorithm>
#include <span>

#include "encodings/steps/induction.hpp"
#include "engine/steps/answers.hpp"
#include "sate/format.hpp"
#include "sate/host.hpp"
#include "sate/stopwatch.hpp"

namespace sate {
namespace {

class TaskSearch {
 public:
  TaskSearch(const Task& task, const Options& options, Budget& budget)
      : task_(task), options_(options), budget_(budget) {}

  PlanSearch run() && {
    std::string unfinished;
    if (!options_.certificate.empty())
      for (std::size_t goal = 0; goal < task_.goals.size(); ++goal)
        budget_.host().remove_certificate(options_.certificate, file_name(goal));
    try {
      const steps::TaskEncoding encoding = timed_encode(options_);
      search_.statistics = {{"encoding", "encoding", std::string(steps::name_of(encoding.kind))},
                            {"encoding", "step_fluents", std::uint64_t{encoding.fluents}},
                            {"encoding", "step_actions", std::uint64_t{encoding.choices.size()}},
                            {"encoding", "step_clauses", std::uint64_t{encoding.formula.clause_count()}}};
      find_plans(encoding);
      unfinished = " before the plan was proved to be the shortest";
      if (options_.shortest) shorten_plans();
      unfinished = " before the certificates were written";
      if (!options_.certificate.empty()) certify(encoding.formula);
    } catch (const LimitReached& limit) {
      search_.limit = limit.followed_by(unfinished);
    }
    cost_.report(search_.statistics);
    return std::move(search_);
  }

 private:
  steps::TaskEncoding timed_encode(const Options& options) {
    const Stopwatch watch(cost_.encoding_seconds, budget_);
    return steps::encode(task_, options, budget_);
  }

  // Keeps the plans that were found, and then passes on the limit that ended the search.
  void take_plans(const steps::TaskEncoding& encoding, const steps::HorizonSearch& found) {
    cost_.include(found.cost);
    for (std::size_t goal = 0; goal < task_.goals.size(); ++goal)
      if (const steps::GoalOutcome& outcome = found.goals[goal]; outcome.reach == Reach::reached)
        search_.goals[goal].plan =
            steps::checked_plan(task_, task_.goals[goal].condition, encoding, outcome.run, budget_);
    if (found.limit) throw LimitReached(*found.limit);
  }

  void find_plans(const steps::TaskEncoding& encoding) {
    const bool guided = options_.solver == SolverKind::automatic && options_.solver_command.empty();
    const steps::HorizonSearch found = steps::search_horizons(
        encoding.formula, {.bound = search_.bound, .guided = guided}, options_, budget_);
    for (std::size_t goal = 0; goal < task_.goals.size(); ++goal) {
      const steps::GoalOutcome& outcome = found.goals[goal];
      search_.goals[goal] = {
          .reach = outcome.reach,
          .horizon = outcome.run.empty() ? 0 : static_cast<unsigned>(outcome.run.size() - 1),
          .refuted = outcome.refuted};
    }
    take_plans(encoding, found);
  }

  // Only a linear encoding can tell that no plan has fewer actions. It need not look at refuted horizons.
  void shorten_plans() {
    Options linear = steps::one_by_one(options_);
    if (!steps::is_linear(steps::step_encoding(options_))) linear.encoding = Encoding::explanatory;
    std::optional<steps::TaskEncoding> encoding;
    for (std::size_t goal = 0; goal < task_.goals.size(); ++goal) {
      const GoalSearch& known = search_.goals[goal];
      const unsigned first = known.refuted ? *known.refuted + 1 : 0;
      if (known.reach != Reach::reached || known.plan.size() <= first) continue;
      if (!encoding) encoding = timed_encode(linear);
      const steps::HorizonRequest fewer{
          .goals = {goal}, .first = first, .bound = static_cast<unsigned>(known.plan.size() - 1)};
      take_plans(*encoding, steps::search_horizons(encoding->formula, fewer, linear, budget_));
    }
  }

  void certify(const steps::StepFormula& formula) {
    budget_.enter("certifying");
    for (std::size_t goal = 0; goal < task_.goals.size(); ++goal) {
      const GoalSearch& known = search_.goals[goal];
      if (known.reach == Reach::reached) continue;
      std::optional<Cnf> induction;
      if (formula.goals[goal].earliest == steps::never)
        induction = steps::induction_formula(task_, task_.goals[goal].condition, options_, budget_);
      if (induction) {
        budget_.host().write_certificate(options_.certificate, file_name(goal), *induction, {}, budget_);
      } else {
        steps::certify_horizon(formula, goal, known.refuted.value_or(0), file_name(goal), options_, budget_);
      }
    }
  }

  // The second goal of one name is "name.2".
  std::string file_name(std::size_t goal) const {
    const std::string& name = task_.goals[goal].name;
    const auto namesakes = std::ranges::count(std::span(task_.goals).first(goal), name, &TaskGoal::name);
    return namesakes == 0 ? name : formatted("{}.{}", name, namesakes + 1);
  }

  const Task& task_;
  const Options& options_;
  Budget& budget_;
  PlanSearch search_{.goals = std::vector<GoalSearch>(task_.goals.size()), .bound = options_.steps};
  steps::SearchCost cost_;
};

}  // namespace

PlanSearch search(const Task& task, const Options& options, Budget& budget) {
  return TaskSearch(task, options, budget).run();
}

}  // namespace sate
