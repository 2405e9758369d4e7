// Random small problems, against a breadth-first search that runs the rules without grounding them.
#include <map>
#include <random>

#include "sate/replay/problem/machine.hpp"
#include "tests/frontend/aviss/helpers.hpp"

namespace sate::testing {
namespace {

class ProblemDice {
 public:
  explicit ProblemDice(unsigned seed) : random_(seed) {}

  // Schemas over two objects, with every feature of the language.
  std::string schematic() {
    std::string text =
        "sort(o). constant(a,o). constant(b,o). constant(p,fluent). constant(q,fluent)."
        "constant(r(o),fluent). constant(s(o),fluent). constant(t(o,o),fluent).\n";
    text += "facts([" + fluents(2 + below(3), {"a", "b"}) + "]).\n";
    if (below(3) == 0)
      text += pick({"invariant(t(X,Y) <=> t(Y,X)).", "invariant(r(a) <=> s(b)).", "invariant(s(a)).",
                    "invariant(t(X,X))."});
    else if (below(4) == 0 && !mentions(text, "t(a") && !mentions(text, "t(b"))
      text += "invariant(~t(X,X)).";
    if (below(3) == 0)
      text += "constant(cancel(o),action). simplification(cancel(X), [r(X), t(X,a)], [q], [r(X)]).\n";
    for (unsigned rule = 0, rules = 6 + below(4); rule < rules; ++rule) {
      const std::string premise = fluent({"X", "Y", "a"});
      text += formatted("constant(do{0}(o,o),action). action(do{0}(X,Y), {1}, [{2}", rule,
                        pick({"true", "true", "X \\= Y", "X = a"}), premise);
      if (below(3) == 0) text += ", " + fluent({"X", "Y"});
      if (below(3) == 0) text += ", ~" + fluent({"X", "Y", "_"});
      text += "], [" + fluents(1 + below(2), {"X", "Y", "b"}) + "], [";
      text += (below(3) == 0 ? fluents(below(2), {"X", "Y"}) : premise) + "]).\n";
    }
    text += "goal([" + fluents(2, {"a", "b"});
    text += ", ~" + fluent({"a", "b", "_"}) + "]).\ngoal([r(X), " + fluent({"X", "a"});
    text += " | ~" + fluent({"X", "b"});
    return text + ", " + fluent({"X", "Y"}) + "]).\n";
  }

  // Agents that move through states and pass facts, which is what the outline formula reasons about.
  std::string with_tokens() {
    std::string text = "facts([at(a,0), at(b,0), at(c,0), f(0)]).\n";
    const auto fact = [&] { return formatted("f({})", below(6)); };
    for (unsigned rule = 0, rules = 8 + below(8); rule < rules; ++rule) {
      const std::string agent = pick({"a", "b", "c"});
      const unsigned step = below(3);
      const std::string from = formatted("at({},{})", agent, step);
      const std::string to = formatted("at({},{})", agent, below(10) == 0 ? 0 : step + 1);
      std::vector<std::string> pre{fact()};
      std::vector<std::string> add{fact()};
      std::vector<std::string> del;
      if (below(3) == 0) del.push_back(below(4) == 0 ? fact() : pre[0]);
      if (below(4) == 0) pre.push_back("~" + fact());
      if (below(5) != 0) {
        pre.push_back(from);
        del.push_back(from);
        add.push_back(to);
      }
      text += formatted("action(do{}, true, [{}], [{}], [{}]).\n", rule, joined(pre, ","), joined(add, ","),
                        joined(del, ","));
    }
    text += formatted("goal([at(a,{}), ", below(3));
    text += fact() + ", at(b,2)]).\ngoal([" + formatted("f({}), ", 1 + below(5));
    return text + "~" + fact() + "]).\n";
  }

 private:
  unsigned below(std::size_t bound) { return static_cast<unsigned>(random_() % bound); }
  std::string pick(const std::vector<std::string>& choices) { return choices[below(choices.size())]; }

  std::string fluent(const std::vector<std::string>& arguments) {
    const std::string first = pick(arguments);
    const std::string second = pick(arguments);
    return pick({"p", "q", "r(" + first + ")", "s(" + first + ")", formatted("t({},{})", first, second),
                 formatted("t({},{})", second, first)});
  }

  std::string fluents(unsigned count, const std::vector<std::string>& arguments) {
    return joined(std::vector<int>(count), ", ", [&](int) { return fluent(arguments); });
  }

  std::mt19937 random_;
};

using Distances = std::vector<std::optional<unsigned>>;

Distances breadth_first(Problem problem) {
  std::vector<Application> steps;
  for (std::size_t rule = 0; rule < problem.rules.size(); ++rule) {
    const std::span<const TermId> variables = problem.terms.args(problem.rules[rule].action);
    for (unsigned choice = 0; choice < 1U << variables.size(); ++choice) {
      steps.push_back({rule, {}});
      for (std::size_t i = 0; i < variables.size(); ++i)
        steps.back().values.bind(variables[i], problem.terms.constant((choice >> i & 1U) == 0 ? "a" : "b"));
    }
  }
  const Budget budget;
  Machine machine(problem, 0, budget);
  Distances distances(problem.goals.size());
  std::vector<std::pair<State, unsigned>> queue{{machine.start(), 0}};
  std::set<State> seen{machine.start()};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const auto [state, distance] = queue[next];
    for (std::size_t goal = 0; goal < distances.size(); ++goal)
      if (!distances[goal] && machine.satisfies(state, goal)) distances[goal] = distance;
    for (const Application& step : steps)
      if (State after = state; machine.take(step, after) && seen.insert(after).second)
        queue.emplace_back(after, distance + 1);
  }
  return distances;
}

void require_agreement(const Problem& problem, const Options& options, const Distances& expected) {
  Budget budget;
  const CheckedProblem checked = find_attacks(problem, options, budget);
  for (std::size_t goal = 0; goal < expected.size(); ++goal) {
    CAPTURE(goal);
    REQUIRE(checked.result.goals[goal].verdict == (expected[goal] ? Verdict::attack : Verdict::no_attack));
    if (expected[goal] && options.shortest) REQUIRE(checked.attacks[goal]->steps.size() == *expected[goal]);
  }
  if (options.uses(Reduction::approximation)) REQUIRE(checked.result.exhaustive);
}

// Returns how many goals can be reached, and how many of those only in several steps.
template <class Make>
std::pair<unsigned, unsigned> compare_on(unsigned seeds, Make make, bool has_sorts) {
  std::pair<unsigned, unsigned> counts;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const std::string text = make(ProblemDice(seed));
    CAPTURE(seed, text);
    const Problem problem = problem_of(text);
    const Distances expected = breadth_first(problem);
    require_agreement(problem, {}, expected);
    require_agreement(problem_of(printed(problem)), {.solver = SolverKind::minisat}, expected);
    constexpr std::array encodings{Encoding::classical, Encoding::explanatory, Encoding::forall,
                                   Encoding::exists};
    Options options{.encoding = encodings.at(seed % 4),
                    .solver = seed / 4 % 2 == 0 ? SolverKind::cadical : SolverKind::minisat,
                    .shortest = true};
    options.steps = std::max({expected[0].value_or(0), expected[1].value_or(0), 3U});
    options.turn_off(Reduction::approximation);
    if (has_sorts && seed % 3 == 0) options.turn_off(Reduction::reachability);
    if (seed % 5 == 0) options.turn_off(Reduction::relevance);
    require_agreement(problem, options, expected);
    for (const std::optional<unsigned>& distance : expected) {
      counts.first += distance ? 1 : 0;
      counts.second += distance > 2U ? 1 : 0;
    }
  }
  return counts;
}

TEST_CASE("on random schemas, verdicts and shortest lengths are those of breadth-first search") {
  constexpr unsigned seeds = 200;
  const auto [reached, deep] = compare_on(
      seeds, [](ProblemDice dice) { return dice.schematic(); }, true);
  CHECK(reached > seeds / 4);
  CHECK(reached < 2 * seeds - seeds / 4);
  CHECK(deep > 10);
}

TEST_CASE("on random agents, the outline formula refutes no goal that can be reached") {
  constexpr unsigned seeds = 400;
  const auto [reached, deep] = compare_on(
      seeds, [](ProblemDice dice) { return dice.with_tokens(); }, false);
  CHECK(reached > seeds / 8);
  CHECK(deep > 10);
}

}  // namespace
}  // namespace sate::testing
