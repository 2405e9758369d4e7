// Every encoding, solver and schedule against breadth-first search.
#include "engine/steps/plan.hpp"
#include "host/system.hpp"
#include "tests/engine/steps/tasks.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

// No shortest plan of a random task comes near this.
constexpr unsigned ample_steps = 12;

struct Tally {
  unsigned long_plans = 0;
  unsigned without_plan = 0;
};

void expect_agreement(const Task& task, Options options, Tally& tally) {
  options.steps = options.steps.value_or(ample_steps);
  const PlanSearch found = searched(task, options);
  for (std::size_t goal = 0; goal < task.goals.size(); ++goal) {
    const Condition& condition = task.goals[goal].condition;
    const GoalSearch& answer = found.goals[goal];
    const std::optional<unsigned> fewest = fewest_actions(task, condition);
    if (!fewest) {
      ++tally.without_plan;
      REQUIRE((answer.reach == Reach::impossible || answer.reach == Reach::out_of_bound));
      continue;
    }
    tally.long_plans += *fewest >= 3;
    REQUIRE(answer.reach == Reach::reached);
    REQUIRE(is_plan(task, answer.plan, condition));
    if (answer.refuted) REQUIRE(*answer.refuted < *fewest);
    if (options.shortest) REQUIRE(answer.plan.size() == *fewest);
    for (std::size_t turn = 0; turn < answer.plan.size(); ++turn) {
      std::vector<ActionId> shorter = answer.plan;
      shorter.erase(shorter.begin() + static_cast<std::ptrdiff_t>(turn));
      REQUIRE_FALSE(is_plan(task, shorter, condition));
    }
  }
}

// Both kinds of answer must be common, or the agreement says little.
void expect_agreement(unsigned first_seed, unsigned seeds, const std::function<Options(unsigned)>& options) {
  Tally tally;
  for (unsigned seed = first_seed; seed < first_seed + seeds; ++seed) {
    CAPTURE(seed);
    expect_agreement(random_task(seed, seed % 3 == 0), options(seed), tally);
  }
  CHECK(tally.long_plans > seeds / 10);
  CHECK(tally.without_plan > seeds / 20);
}

std::optional<unsigned> least_horizon(const Task& task, Options options) {
  options.schedule = Schedule::sequential;
  options.steps = ample_steps;
  const GoalSearch found = searched(task, options).goals.front();
  return found.reach == Reach::reached ? std::optional(found.horizon) : std::nullopt;
}

Options with_reductions(Encoding encoding, unsigned switches) {
  Options options{.encoding = encoding, .quadratic = (switches & 8U) != 0};
  if ((switches & 1U) != 0) options.turn_off(Reduction::layers);
  if ((switches & 2U) != 0) options.turn_off(Reduction::mutexes);
  if ((switches & 4U) != 0) options.turn_off(Reduction::relevance);
  return options;
}

}  // namespace

TEST_CASE("each encoding and solver agrees with breadth-first search on verdict and shortest length") {
  const Encoding encoding = GENERATE(from_range(step_encodings));
  const SolverKind solver = GENERATE(SolverKind::cadical, SolverKind::minisat);
  CAPTURE(encoding, solver);
  expect_agreement(0, 160, [&](unsigned seed) {
    Options options = with_reductions(encoding, seed % 2 == 0 ? 0 : seed / 2);
    options.solver = solver;
    options.shortest = true;
    return options;
  });
}

TEST_CASE("the default search agrees with breadth-first search") {
  expect_agreement(1000, 800, [](unsigned seed) {
    return with_reductions(seed % 4 == 0 ? Encoding::forall : Encoding::automatic,
                           seed % 5 == 0 ? seed / 5 : 0);
  });
}

TEST_CASE("each schedule agrees with breadth-first search, with any stride and number of jobs") {
  const Schedule schedule = GENERATE(Schedule::sequential, Schedule::fixed, Schedule::geometric);
  CAPTURE(schedule);
  expect_agreement(2000, 160, [&](unsigned seed) {
    Options options = with_reductions(step_encodings[seed % 4], seed / 4);
    if (seed % 7 < 4) options.solver = SolverKind::minisat;
    options.schedule = schedule;
    options.stride = 1 + seed % 5;
    options.jobs = 1 + seed / 3 % 3;
    options.shortest = seed % 11 < 4;
    return options;
  });
}

TEST_CASE("a linear encoding is first satisfiable at the length of the shortest plan, factored or not") {
  const Encoding encoding = GENERATE(Encoding::classical, Encoding::explanatory);
  const bool factored = GENERATE(false, true);
  for (unsigned seed = 3000; seed < 3120; ++seed) {
    CAPTURE(encoding, factored, seed);
    const Task task = random_task(seed, seed % 3 == 0);
    Options options = with_reductions(encoding, seed);
    options.solver = SolverKind::minisat;
    options.factored = factored;
    REQUIRE(least_horizon(task, options) == fewest_actions(task, task.goals.front().condition));
  }
}

TEST_CASE("forall-step loses no plan at its horizon, and exists-step needs no more steps") {
  unsigned parallel = 0;
  for (unsigned seed = 4000; seed < 4200; ++seed) {
    CAPTURE(seed);
    Task task = random_task(seed, false);
    task.actions.resize(std::min<std::size_t>(task.actions.size(), 11));
    const Condition& goal = task.goals.front().condition;
    const std::optional<unsigned> steps = fewest_forall_steps(task, goal);
    parallel += steps < fewest_actions(task, goal);
    REQUIRE(least_horizon(task, with_reductions(Encoding::forall, seed)) == steps);
    REQUIRE(least_horizon(task, with_reductions(Encoding::exists, seed)) <= steps);
  }
  CHECK(parallel > 20);
}

TEST_CASE("chains and pairwise interference axioms give the same least horizon") {
  const Encoding encoding = GENERATE(Encoding::forall, Encoding::exists);
  for (unsigned seed = 5000; seed < 5150; ++seed) {
    CAPTURE(encoding, seed);
    const Task task = random_task(seed, seed % 2 == 0);
    const unsigned switches = seed % 3 == 0 ? 0 : 2;
    const std::optional<unsigned> horizon = least_horizon(task, with_reductions(encoding, switches));
    REQUIRE(least_horizon(task, with_reductions(encoding, switches | 8U)) == horizon);
  }
}

TEST_CASE("each schedule agrees with breadth-first search on systems that cannot idle") {
  const Schedule schedule = GENERATE(Schedule::sequential, Schedule::fixed, Schedule::geometric);
  Tally tally;
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(schedule, seed);
    const TransitionSystem system = random_system(seed);
    const std::optional<unsigned> fewest = fewest_transitions(system);
    Options options{.solver = seed % 5 == 0 ? SolverKind::cadical : SolverKind::minisat,
                    .jobs = 1 + seed % 2,
                    .shortest = seed % 3 == 0,
                    .schedule = schedule,
                    .stride = 1 + seed % 4};
    if (seed % 7 < 2) options.steps = 2;
    Budget budget(system_host);
    const Result result = plan(system, options, budget);
    const bool within = fewest && *fewest <= options.steps.value_or(*fewest);
    REQUIRE(result.verdict == (within ? Verdict::plan : Verdict::no_plan));
    if (within && options.shortest) REQUIRE(result.length == fewest);
    if (result.exhaustive) REQUIRE_FALSE(fewest);
    if (!options.steps && !fewest) REQUIRE(result.exhaustive);
    tally.long_plans += fewest >= 3U;
    tally.without_plan += !fewest;
  }
  CHECK(tally.long_plans > 5);
  CHECK(tally.without_plan > 5);
}

}  // namespace sate::testing
