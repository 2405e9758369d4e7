// Every reported attack has been replayed, so in a disagreement the side without the attack is at fault.
// The exception is a reference or a step encoding that says that its search was incomplete.
#include "tests/support/cross_check.hpp"

#include <algorithm>

#include "engine/lowered/check.hpp"
#include "engine/protocol/check.hpp"
#include "sate/format.hpp"
#include "sate/intruder/replay.hpp"
#include "sate/lower/lower.hpp"
#include "sate/stopwatch.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/reference/search.hpp"
#include "tests/support/script.hpp"

namespace sate {
namespace {

class CrossChecker {
 public:
  CrossChecker(Protocol protocol, const Options& options, const CrossCheckEffort& effort)
      : effort_(effort), options_(options), choice_(protocol.terms.size()), protocol_(std::move(protocol)) {}

  CrossCheck run() {
    Options first = options_;
    first.explain = effort_.variants > 0;
    report_.causal = answer({"causal", first}, check_causally);
    if (report_.causal && effort_.variants > 0) {
      compare_variants();
      if (!lowering_obstacle(protocol_, options_)) compare_with_steps();
    }
    const reference::Answers answers = ask_reference();
    report_.reference_finished = answers.finished;
    for (const reference::Answer& attack : answers.attacks) report_.reference_attacks += attack.run ? 1 : 0;
    if (report_.causal) {
      compare_attacks(answers);
      compare_transitions(answers);
    }
    return std::move(report_);
  }

 private:
  using Engine = Result (*)(const Protocol&, const Options&, Budget&);

  static Result check_causally(const Protocol& protocol, const Options& options, Budget& budget) {
    return check(protocol, options, budget);
  }

  void report(std::string kind, std::string detail) {
    report_.faults.push_back({std::move(kind), std::move(detail)});
  }

  std::optional<Result> answer(const Variant& variant, Engine engine) {
    try {
      Budget budget(effort_.limits);
      const Stopwatch stopwatch(report_.engine_seconds, budget);
      Result result = engine(protocol_, variant.options, budget);
      if (result.stop == Stop::none) return result;
      report_.unfinished.push_back(variant.name);
    } catch (const LimitReached&) {
      report_.unfinished.push_back(variant.name);
    } catch (const std::exception& error) {
      report("internal error", formatted("{}: {}", variant.name, error.what()));
    }
    return std::nullopt;
  }

  reference::Answers ask_reference() {
    const Budget clock;
    const Stopwatch stopwatch(report_.reference_seconds, clock);
    return reference::search(protocol_, options_, effort_.reference_steps);
  }

  std::string_view claim() const { return report_.causal->exhaustive ? "exhaustive" : "not exhaustive"; }

  // Each firing, with the values that it receives or makes.
  std::string told(const Run& run) const {
    const Terms& terms = protocol_.terms;
    std::string text;
    for (const Firing& firing : run.firings) {
      const Transition& transition = transition_of(protocol_, firing);
      const Role& role = protocol_.roles[protocol_.instances[firing.instance].role];
      text += formatted(" [{}.{}/{}", role.name, transition.label, firing.instance);
      for (const auto& [variable, value] : firing.values)
        if (!occurs(terms, variable, transition.before) && terms.origin(value) != Origin::fresh)
          text += formatted(" {}={}", terms.name(variable), terms.show(value));
      text += ']';
    }
    return text;
  }

  void compare_attacks(const reference::Answers& answers) {
    for (std::size_t goal = 0; goal < answers.attacks.size(); ++goal) {
      const reference::Answer& answer = answers.attacks[goal];
      const GoalResult& result = report_.causal->goals.at(goal);
      if (answer.run && result.verdict == Verdict::no_attack)
        report(formatted("missed attack ({})", claim()), formatted("{}:{}", result.name, told(*answer.run)));
      if (answer.impossible && result.verdict == Verdict::attack)
        report("the reference misses an attack", result.name);
    }
  }

  // The engine gives no run for a transition that it does not call dead, so either side may be wrong there.
  void compare_transitions(const reference::Answers& answers) {
    const std::set<std::string> dead = dead_names(*report_.causal);
    for (std::size_t role = 0; role < protocol_.roles.size(); ++role)
      for (std::size_t transition = 0; transition < answers.firings[role].size(); ++transition) {
        const reference::Answer& answer = answers.firings[role][transition];
        const std::string name = formatted("{}.{}", protocol_.roles[role].name,
                                           protocol_.roles[role].transitions[transition].label);
        if (answer.run && dead.contains(name))
          report(formatted("wrongly dead ({})", claim()), formatted("{}:{}", name, told(*answer.run)));
        if (answer.impossible && !dead.contains(name)) report("dead only for the reference", name);
      }
  }

  void compare_goals(const std::string& name, const Result& other, bool is_complete) {
    for (std::size_t goal = 0; goal < other.goals.size(); ++goal) {
      const Verdict verdict = report_.causal->goals.at(goal).verdict;
      const Verdict others = other.goals[goal].verdict;
      if (verdict == Verdict::attack && others == Verdict::no_attack && is_complete)
        report("a variant misses an attack", formatted("{}: {}", name, other.goals[goal].name));
      if (verdict == Verdict::no_attack && others == Verdict::attack)
        report("only a variant finds an attack", formatted("{}: {}", name, other.goals[goal].name));
    }
  }

  void compare_variants() {
    std::vector<Variant> variants = without_reductions(options_);
    variants.push_back({"--solver minisat", options_});
    variants.back().options.solver = SolverKind::minisat;
    for (std::size_t count = 0; count < std::min(effort_.variants, variants.size()); ++count) {
      const Variant& variant = variants[(choice_ + count) % variants.size()];
      const std::optional<Result> other = answer(variant, check_causally);
      if (!other) continue;
      compare_goals(variant.name, *other, true);
      if (dead_names(*other) != dead_names(*report_.causal))
        report("a variant has other dead transitions", variant.name);
    }
  }

  // Grounding is exponential in a rule's variables, so only problems with few of them are compared.
  void compare_with_steps() {
    const Problem problem = lower(protocol_, options_, Budget()).problem;
    const auto is_wide = [&](const Rule& rule) {
      return problem.terms.args(rule.action).size() > effort_.rule_variables;
    };
    if (std::ranges::any_of(problem.rules, is_wide)) return;
    Variant variant{"steps", options_};
    variant.options.encoding = choice_ % 3 == 0 ? Encoding::forall : Encoding::exists;
    const std::optional<Result> other = answer(variant, check_by_steps);
    if (!other) return;
    report_.compared_with_steps = true;
    const bool has_steps_enough = std::ranges::none_of(
        other->bounds, [](const Bound& bound) { return bound.reached && bound.name != "loops"; });
    compare_goals(variant.name, *other, has_steps_enough && problem.caveats.empty());
  }

  const CrossCheckEffort& effort_;
  const Options& options_;
  std::size_t choice_;
  Protocol protocol_;
  CrossCheck report_;
};

}  // namespace

std::string described(const std::vector<Fault>& faults) {
  return joined(faults, "\n",
                [](const Fault& fault) { return formatted("{}: {}", fault.kind, fault.detail); });
}

std::set<std::string> dead_names(const Result& result) {
  std::set<std::string> names;
  for (const DeadTransition& dead : result.dead_transitions)
    names.insert(formatted("{}.{}", dead.role, dead.label));
  return names;
}

std::vector<Variant> without_reductions(const Options& options) {
  std::vector<Variant> variants{{"no reductions", options}};
  variants[0].options.reductions_off.set();
  for (const ReductionName& reduction : reduction_names) {
    const bool is_shared =
        reduction.reduction == Reduction::approximation || reduction.reduction == Reduction::small_first;
    if (!is_shared && !reduction.help.starts_with("causal")) continue;
    variants.push_back({formatted("--no-{}", reduction.name), options});
    variants.back().options.turn_off(reduction.reduction);
  }
  return variants;
}

CrossCheck cross_check(const Protocol& protocol, const Options& options, const CrossCheckEffort& effort) {
  return CrossChecker(protocol, options, effort).run();
}

CrossCheck cross_check(const std::string& text, const CrossCheckEffort& effort) {
  CrossCheck report = CrossChecker(protocol_of(text), options_of_model(text), effort).run();
  const bool is_planted = text.find(" planted") < text.find('\n');
  if (is_planted && report.causal && report.causal->verdict != Verdict::attack)
    report.faults.push_back({"missed a planted attack", text.substr(0, text.find('\n'))});
  return report;
}

}  // namespace sate
