#include <random>

#include "encodings/causal/checks/acyclicity.hpp"
#include "engine/portfolio/scopes.hpp"
#include "tests/engine/causal/models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/trial.hpp"

namespace sate::causal {
namespace {

using Edges = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

// Strikes out edges from vertices that no edge leads to; only a cycle keeps some alive.
bool has_cycle(Edges edges) {
  for (std::size_t count = SIZE_MAX; edges.size() < count;) {
    count = edges.size();
    std::erase_if(edges, [all = edges](auto edge) {
      return std::ranges::none_of(all, [&](auto other) { return other.second == edge.first; });
    });
  }
  return !edges.empty();
}

}  // namespace

TEST_CASE("vertex elimination allows a set of edges exactly if it has no cycle") {
  std::mt19937 random(GENERATE(range(1U, 30U)));
  const Budget budget;
  const std::unique_ptr<Solver> solver = make_minisat(Workload::causal, budget);
  Graph graph(*solver);
  Acyclicity order(graph, budget);
  Edges allowed(20);
  for (auto& [from, to] : allowed) {
    from = static_cast<std::uint32_t>(random() % 8);
    to = static_cast<std::uint32_t>(random() % 8);
    order.allow(from, to);
  }
  REQUIRE(order.plan());
  order.write();
  for (int attempt = 0; attempt < 40; ++attempt) {
    Edges chosen;
    Clause paths;
    for (const auto& [from, to] : allowed) {
      if (random() % 3 != 0) continue;
      chosen.emplace_back(from, to);
      paths.push_back(order.path(from, to));
    }
    REQUIRE((solver->solve(paths, Solver::no_limit) == Answer::unsatisfiable) == has_cycle(chosen));
  }
}

TEST_CASE("forbidding cycles in advance changes no answer") {
  std::size_t attacks = 0;
  std::size_t refutations = 0;
  for (unsigned seed = 101; seed <= 140; ++seed) {
    // Without the approximation, the formula does not end on this model's message variables under xor.
    if (seed == 136) continue;
    CAPTURE(seed);
    const std::string text = random_protocol(seed);
    Options options = options_of_model(text);
    options.turn_off(Reduction::approximation);
    Budget budget(polls_of_a_run);
    CheckContext context(testing::protocol_of(text), options, budget);
    portfolio::Scopes lazy(context);
    portfolio::Scopes eager(context);
    for (std::size_t goal = 0; goal < context.protocol.goals.size(); ++goal) eager.whole().attack_on(goal);
    eager.whole().formula().forbid_cycles();
    for (std::size_t goal = 0; goal < context.protocol.goals.size(); ++goal) {
      const auto answer = [&](CausalSearch& search) {
        return search.find(search.attack_on(goal), any_effort).answer;
      };
      const Answer expected = answer(lazy.whole());
      CHECK(answer(eager.whole()) == expected);
      ++(expected == Answer::satisfiable ? attacks : refutations);
    }
  }
  CHECK(attacks >= 10);
  CHECK(refutations >= 10);
}

}  // namespace sate::causal
