// All relations but the first rest on one comparison: what happens in one answer must happen in the other.
#include "tests/support/metamorphic/relations.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "tests/support/metamorphic/transformations.hpp"

namespace sate::metamorphic {
namespace {

struct Variant {
  std::string name;
  Options options;
};

std::vector<Variant> variants_of(const Options& options) {
  std::vector<Variant> variants{{"--solver minisat", options}, {"no reductions", options}};
  variants[0].options.solver = SolverKind::minisat;
  variants[1].options.reductions_off.set();
  variants.push_back({"-j 2", options});
  variants.back().options.jobs = 2;
  const bool is_alone = options.encoding == Encoding::causal;
  variants.push_back({is_alone ? "--encoding auto" : "--encoding causal", options});
  variants.back().options.encoding = is_alone ? Encoding::automatic : Encoding::causal;
  for (const ReductionName& reduction : reduction_names) {
    const bool is_shared =
        reduction.reduction == Reduction::approximation || reduction.reduction == Reduction::small_first;
    if (!is_shared && !reduction.help.starts_with("causal")) continue;
    variants.push_back({formatted("--no-{}", reduction.name), options});
    variants.back().options.turn_off(reduction.reduction);
  }
  return variants;
}

// The engine lowers the loop bound where a role has too many paths.
unsigned loop_bound(const Result& result) {
  const auto bound = std::ranges::find(result.bounds, Bound::loops, &Bound::name);
  return bound == result.bounds.end() ? 0 : bound->value;
}

// Each attack of `smaller`, and each transition that fires in it, must be in `larger` too.
void expect_included(const Result& smaller, const Result& larger, const std::string& change, Trial& trial) {
  if (loop_bound(larger) < loop_bound(smaller)) return;
  for (const GoalResult& goal : smaller.goals) {
    const auto other = std::ranges::find(larger.goals, goal.name, &GoalResult::name);
    if (goal.verdict == Verdict::attack && other != larger.goals.end() &&
        other->verdict == Verdict::no_attack)
      trial.report(with_claim("an attack is lost " + change, larger), goal.name);
  }
  if (!settles_transitions(smaller)) return;
  const std::set<std::string> dead = dead_names(smaller);
  for (const std::string& name : dead_names(larger))
    if (!dead.contains(name)) trial.report(with_claim("a transition dies " + change, larger), name);
}

void expect_same(const Result& result, const Result& other, const std::string& change, Trial& trial) {
  expect_included(result, other, "with " + change, trial);
  expect_included(other, result, "without " + change, trial);
}

void check_leaks(const Protocol& protocol, const Options& options, const Result& result, Trial& trial) {
  const Protocol leaking = with_leaks(protocol);
  if (leaking.goals.empty()) return;
  const std::optional<Result> leaks = trial.answer("leaks", leaking, options);
  if (!leaks || loop_bound(*leaks) != loop_bound(result)) return;
  std::size_t goal = 0;
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions) {
      const Verdict verdict = leaks->goals.at(goal++).verdict;
      // Labels may repeat within a role.
      const bool is_dead = std::ranges::any_of(result.dead_transitions, [&](const DeadTransition& dead) {
        return dead.role == role.name && dead.label == transition.label && dead.place == transition.place;
      });
      if (is_dead && verdict == Verdict::attack)
        trial.report(with_claim("a dead transition leaks", result), name_of(role, transition));
      if (!is_dead && verdict == Verdict::no_attack && settles_transitions(result))
        trial.report(with_claim("a live transition does not leak", *leaks), name_of(role, transition));
    }
}

void check_untyped(const Protocol& protocol, Options options, Result typed, Trial& trial) {
  const Untyping effect = effect_of_untyping(protocol);
  if (options.untyped || !effect.keeps_runs) return;
  for (const Goal& goal : protocol.goals)
    if (!effect.keeps_attacks && goal.kind != Goal::Kind::secrecy)
      std::erase_if(typed.goals, [&](const GoalResult& result) { return result.name == goal.name; });
  options.untyped = true;
  if (const std::optional<Result> untyped = trial.answer("--untyped", protocol, options))
    expect_included(typed, *untyped, "with --untyped", trial);
}

}  // namespace

void compare_variants(const Protocol& protocol, const Options& options, const Result& result,
                      std::size_t count, Trial& trial) {
  const std::vector<Variant> variants = variants_of(options);
  for (std::size_t number = 0; number < std::min(count, variants.size()); ++number) {
    const Variant& variant = variants[(protocol.terms.size() + number) % variants.size()];
    const std::optional<Result> other = trial.answer(variant.name, protocol, variant.options);
    if (!other) continue;
    expect_same(result, *other, variant.name, trial);
    const auto is_open = [](const GoalResult& goal) { return goal.verdict == Verdict::inconclusive; };
    // The backward search makes some answers exhaustive, and whether it gets that far depends on its luck.
    if (options.encoding != Encoding::causal || variant.options.encoding != Encoding::causal) continue;
    if (other->exhaustive != result.exhaustive && std::ranges::none_of(result.goals, is_open) &&
        std::ranges::none_of(other->goals, is_open))
      trial.report(formatted("exhaustive only {} {}", other->exhaustive ? "with" : "without", variant.name),
                   result.verdict == Verdict::attack ? "there is an attack" : "there is no attack");
  }
}

std::optional<Result> check_relations(const Protocol& protocol, Options options, unsigned seed,
                                      Trial& trial) {
  const Options proving = options;
  options.turn_off(Reduction::prover);
  std::optional<Result> result = trial.answer("the model itself", protocol, options);
  if (!result) return result;
  std::mt19937 random(seed);
  const auto expect_no_less = [&](const std::string& change, const Protocol& larger) {
    if (const std::optional<Result> other = trial.answer(change, larger, options))
      expect_included(*result, *other, "with " + change, trial);
  };
  check_leaks(protocol, options, *result, trial);
  expect_no_less("more knowledge", with_more_knowledge(protocol, random));
  // In a sequence each instance has a ticket of its own, which a twin would share.
  if (!protocol.instances.empty() && !protocol.finished)
    expect_no_less("another instance", with_another_instance(protocol, random));
  check_untyped(protocol, options, *result, trial);
  if (const std::optional<Result> other =
          trial.answer("renaming", renamed_and_reordered(protocol, random), options))
    expect_same(*result, *other, "renaming", trial);
  compare_variants(protocol, options, *result, SIZE_MAX, trial);
  if (const std::optional<Result> other = trial.answer("the prover", protocol, proving))
    expect_same(*result, *other, "the prover", trial);
  return result;
}

}  // namespace sate::metamorphic
