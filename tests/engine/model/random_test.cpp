// Random phases, parents and injective queries: the searches against the reference, and the prover against
// the search in larger scenarios.
#include <array>

#include "engine/portfolio/check.hpp"
#include "engine/prover/sessions.hpp"
#include "sate/format.hpp"
#include "sate/query.hpp"
#include "tests/engine/model/sketch.hpp"
#include "tests/support/cross_check.hpp"
#include "tests/support/expect_trial.hpp"
#include "tests/support/narration.hpp"
#include "tests/support/puzzles/puzzle.hpp"
#include "tests/support/script.hpp"

namespace sate::testing {
namespace {

using narration::Dice;
using Names = std::vector<std::string>;

// Roles that pass values on under the keys of their ancestors, challenge each other, and leak.
class RandomFamily {
 public:
  explicit RandomFamily(unsigned seed) : dice_(seed) {
    sketch.asked = {Asked::secrecy, Asked::agreement, Asked::injective_agreement};
    if (dice_.chance(25)) sketch.last_phase = static_cast<unsigned>(dice_.below(2));
    const bool has_root = dice_.chance(70);
    if (has_root) add_role({"new:K0 new:N0"}, {{"k", "K0", "K0"}, {"c", "N0"}}, std::nullopt);
    for (const std::string_view event : {"offered", "accepted", "claim"}) {
      const std::size_t elders = sketch.roles.size();
      std::optional<Parent> parent;
      if (elders > 0 && dice_.chance(70)) parent = Parent{dice_.chance(80) ? 0 : dice_.below(elders)};
      if (parent) parent->step = sketch.roles[parent->role].steps.size() - 1;
      Scope scope = parent ? scopes_[parent->role] : Scope{{"k"}, {"c"}};
      const Names steps = steps_with(event, scope);
      add_role(steps, scope, parent);
    }
  }

  Sketch sketch;

 private:
  struct Scope {
    Names keys;
    Names values;
  };

  void add_role(Names steps, Scope scope, std::optional<Parent> parent) {
    const bool is_deep = parent && sketch.roles[parent->role].parent;
    sketch.roles.push_back(
        {std::move(steps), is_deep || dice_.chance(35) ? Multiplicity::once : Multiplicity::many, parent});
    scopes_.push_back(std::move(scope));
  }

  std::string new_value(Scope& scope) { return scope.values.emplace_back(formatted("N{}", ++names_)); }

  Names steps_with(std::string_view event, Scope& scope) {
    Names steps{""};
    const std::string key = dice_.pick(scope.keys);
    if (event == "accepted" && dice_.chance(50)) {
      steps = {formatted("new:{0} out:{0}", new_value(scope)), ""};
      steps[1] = formatted("in:scrypt({},{})", key, scope.values.back());
    } else if (event == "accepted") {
      steps[0] =
          formatted("in:scrypt({},{})", key, dice_.chance(70) ? new_value(scope) : dice_.pick(scope.values));
    } else {
      const std::string_view source = event == "offered" && dice_.chance(60) ? "in" : "new";
      steps[0] = formatted("{0}:{1} out:scrypt({2},{3}{1}))", source, new_value(scope), key,
                           event == "claim" ? "pair(c," : "");
      if (event != "claim") steps[0].pop_back();
    }
    steps.back() +=
        formatted(" event:{}({})", event, dice_.chance(85) ? scope.values.back() : dice_.pick(scope.values));
    if (dice_.chance(30)) steps.push_back("out:" + dice_.pick(scope.keys));
    std::size_t phase = 0;
    for (std::string& step : steps) {
      if (dice_.chance(step.starts_with("out:") ? 75 : 20)) phase = dice_.below(3);
      step += formatted(" phase:{}", phase);
    }
    return steps;
  }

  Dice dice_;
  std::vector<Scope> scopes_;  // by role, after its last step
  unsigned names_ = 0;
};

bool has_attack(const Protocol& protocol, std::size_t goal, const Options& options = {}) {
  Budget budget(polls_of_a_run);
  return search_for_attacks(protocol, {goal}, options, 400, budget).at(0).verdict == Verdict::attack;
}

TEST_CASE("On random families of roles the searches agree with the reference, and no proved goal breaks") {
  std::size_t finished = 0;
  std::array<std::size_t, 3> proved{};  // by goal, of those that are exercised
  std::array<std::size_t, 3> attacked{};
  std::size_t attacked_later = 0;
  for (unsigned seed = 1; seed <= 150; ++seed) {
    const Sketch sketch = RandomFamily(seed).sketch;
    CAPTURE(seed, mapped(sketch.roles, &RoleSketch::steps));
    const Protocol smallest = sketch.with_sessions(1);
    Trial trial;
    const CrossCheck report = cross_check(smallest, {}, {.reference_steps = 3000, .variants = 1}, trial);
    if (seed % 4 == 0)
      cross_check(sketch.with_sessions(2), {}, {.reference_steps = 3000, .variants = 1}, trial);
    expect_no_faults(trial);
    finished += report.reference_finished ? 1 : 0;
    const Protocol larger = sketch.with_sessions(2 + seed % 2);
    for (std::size_t goal = 0; goal < proved.size(); ++goal) {
      CAPTURE(goal);
      const bool has_proof = is_proved(smallest, goal);
      const bool is_broken = has_attack(larger, goal);
      CHECK_FALSE((has_proof && is_broken));
      const GoalResult& at_once = report.causal.value().goals.at(goal);
      proved.at(goal) += has_proof && at_once.exercised ? 1 : 0;
      attacked.at(goal) += is_broken ? 1 : 0;
      attacked_later += is_broken && at_once.verdict != Verdict::attack ? 1 : 0;
    }
  }
  CAPTURE(proved, attacked);
  CHECK(finished >= 130);
  CHECK(std::ranges::min(proved) >= 10);
  CHECK(std::ranges::min(attacked) >= 10);
  CHECK(attacked_later >= 10);
}

TEST_CASE("No proof rests on an exponent beyond the phase in which it leaks") {
  std::size_t proved = 0;
  std::size_t attacked = 0;
  for (unsigned seed = 1; seed <= 150; ++seed) {
    Dice dice(seed);
    const auto raised = [&](std::string base) {
      for (std::size_t count = 1 + dice.below(2); count > 0; --count)
        base = formatted("exp({},{})", base, dice.pick(Names{"n", "t", "u"}));
      return base;
    };
    Sketch sketch{{{{"event:claim(" + raised(dice.chance(70) ? "g" : "exp(g,n)") + ")"}}}};
    for (const std::string& step :
         {"out:" + raised("g"), "out:" + raised("g"), "out:" + dice.pick(Names{"n", "t"}),
          "out:" + dice.pick(Names{"g", "u", "inv(t)"}), "in:M out:" + raised("M")})
      if (dice.chance(75)) sketch.roles.push_back({{formatted("{} phase:{}", step, dice.below(3))}});
    sketch.last_phase = static_cast<unsigned>(dice.below(4));
    CAPTURE(seed, mapped(sketch.roles, &RoleSketch::steps), sketch.last_phase);
    const bool has_proof = is_proved(sketch.with_sessions(1));
    const bool is_broken = has_attack(sketch.with_sessions(2), 0);
    CHECK_FALSE((has_proof && is_broken));
    proved += has_proof ? 1 : 0;
    attacked += is_broken ? 1 : 0;
  }
  CHECK(proved >= 30);
  CHECK(attacked >= 30);
}

Protocol with_random_phases(Protocol protocol, unsigned seed) {
  Dice dice(seed);
  for (Role& role : protocol.roles) {
    unsigned phase = dice.chance(35) ? 1 : 0;
    for (Transition& transition : role.transitions)
      transition.phase = phase = dice.chance(10) ? 0 : phase + (dice.chance(30) ? 1 : 0);
  }
  for (Goal& goal : protocol.goals) {
    if (!dice.chance(40)) continue;
    const auto phase = static_cast<unsigned>(dice.below(2));
    for (Query& query : goal.queries) query.premises.last_phase = phase;
    compile_queries(protocol.terms, goal);
  }
  for (Role& role : protocol.roles)
    for (Transition& transition : role.transitions)
      if (dice.chance(10)) transition.phase = any_phase;
  return protocol;
}

TEST_CASE("On puzzles with random phases the searches agree with the reference, and no proved goal breaks") {
  std::size_t attacked = 0;
  std::size_t proved_by_phases = 0;  // goals that have an attack if all is one phase
  for (unsigned seed = 1; seed <= 200; ++seed) {
    const std::string text = puzzle(seed);
    CAPTURE(seed, text);
    const Options options = options_of_model(text);
    const Protocol plain = protocol_of(text);
    const Protocol phased = with_random_phases(plain, seed);
    Trial trial;
    const CrossCheck report = cross_check(phased, options, {.reference_steps = 2000, .variants = 1}, trial);
    expect_no_faults(trial);
    attacked += report.reference_attacks;
    for (std::size_t goal = 0; goal < phased.goals.size(); ++goal) {
      CAPTURE(goal);
      if (!is_proved(phased, goal, options)) continue;
      CHECK(report.causal.value().goals.at(goal).verdict != Verdict::attack);
      if (!has_attack(plain, goal, options)) continue;
      ++proved_by_phases;
      CHECK_FALSE(has_attack(prover::with_copies(phased, UINT64_MAX, 1), goal, options));
    }
  }
  CHECK(attacked >= 40);
  CHECK(proved_by_phases >= 15);
}

}  // namespace
}  // namespace sate::testing
