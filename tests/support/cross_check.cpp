// Every reported attack has been replayed, so in a disagreement the side without the attack is at fault.
// The exception is a side that says that its search was incomplete.
#include "tests/support/cross_check.hpp"

#include <algorithm>

#include "engine/lowered/check.hpp"
#include "engine/protocol/check.hpp"
#include "engine/trace/trace.hpp"
#include "frontend/hlpsl/read.hpp"
#include "sate/format.hpp"
#include "sate/intruder/replay.hpp"
#include "sate/lower/lower.hpp"
#include "tests/support/naive_search.hpp"
#include "tests/support/random_protocol.hpp"

namespace sate {
namespace {

struct Variant {
  std::string name;
  Options options;
};

std::vector<Variant> causal_variants(const Options& base) {
  std::vector<Variant> variants{{"minisat", base}, {"no reductions", base}};
  variants[0].options.solver = SolverKind::minisat;
  variants[1].options.reductions_off.set();
  for (const ReductionName& reduction : reduction_names) {
    if (!reduction.help.starts_with("causal")) continue;
    variants.push_back({formatted("--no-{}", reduction.name), base});
    variants.back().options.turn_off(reduction.reduction);
  }
  return variants;
}

std::set<std::string> dead_names(const Result& result) {
  std::set<std::string> names;
  for (const DeadTransition& dead : result.dead_transitions)
    names.insert(formatted("{}.{}", dead.role, dead.label));
  return names;
}

class CrossChecker {
 public:
  CrossChecker(const std::string& text, const CrossCheckEffort& effort)
      : effort_(effort),
        options_(options_of_model(text)),
        choice_(text.size()),
        is_planted_(text.find(" planted") < text.find('\n')) {
    Budget budget;
    protocol_ = read_hlpsl(Source("model.hlpsl", text), options_, budget);
  }

  CrossCheck run() {
    Options explaining = options_;
    explaining.explain = true;
    const std::optional<Result> causal = answer({"causal", explaining}, check_causally);
    if (!causal) return report_;
    report_.causal = *causal;
    if (is_planted_ && causal->verdict != Verdict::attack)
      report_.faults.push_back(formatted("missed attack: causal ({}) on the planted one", claim()));
    compare_with_naive_search();
    compare_variants();
    if (!lowering_obstacle(protocol_, options_)) compare_with_steps();
    return report_;
  }

 private:
  using Engine = Result (*)(const Protocol&, const Options&, Budget&);

  static Result check_causally(const Protocol& protocol, const Options& options, Budget& budget) {
    return check(protocol, options, budget);
  }

  std::optional<Result> answer(const Variant& variant, Engine engine) {
    try {
      Budget budget(Limits{.seconds = effort_.seconds_each, .megabytes = effort_.megabytes});
      Result result = engine(protocol_, variant.options, budget);
      if (result.stop == Stop::none) return result;
      report_.faults.push_back(formatted("limit: {} does not finish", variant.name));
    } catch (const InternalError& error) {
      report_.faults.push_back(formatted("internal error: {}: {}", variant.name, error.what()));
    }
    return std::nullopt;
  }

  std::string_view claim() const { return report_.causal.exhaustive ? "exhaustive" : "not exhaustive"; }

  std::string told(const Run& attack) {
    const Budget budget;
    std::string text;
    for (const Step& step :
         attack_trace(protocol_, shortened(protocol_, attack, options_, budget), options_, budget).steps) {
      text += formatted(" [{}/{}]", step.action, step.instance);
      for (const Arrow& arrow : step.arrows)
        text += formatted(" {} -> {} : {};", arrow.from, arrow.to, arrow.message);
    }
    return text;
  }

  void compare_with_naive_search() {
    Protocol original = protocol_;
    const NaiveFindings naive = naive_search(protocol_, options_, effort_.naive_steps);
    report_.naive_finished = naive.finished;
    for (std::size_t goal = 0; goal < naive.attacks.size(); ++goal) {
      if (!naive.attacks[goal]) continue;
      ++report_.naive_attacks;
      if (report_.causal.goals.at(goal).verdict != Verdict::attack)
        report_.faults.push_back(formatted("missed attack: causal ({}) on {}:{}", claim(),
                                           protocol_.goals[goal].name, told(*naive.attacks[goal])));
    }
    const std::set<std::string> dead = dead_names(report_.causal);
    for (const auto& [role, transition] : naive.fired) {
      const std::string name =
          formatted("{}.{}", protocol_.roles[role].name, protocol_.roles[role].transitions[transition].label);
      if (dead.contains(name)) report_.faults.push_back(formatted("wrongly dead: {} ({})", name, claim()));
    }
    protocol_ = std::move(original);
  }

  void compare_goals(const std::string& name, const Result& other, bool is_complete) {
    for (std::size_t goal = 0; goal < other.goals.size(); ++goal) {
      const Verdict verdict = report_.causal.goals.at(goal).verdict;
      if (verdict == other.goals[goal].verdict || (verdict == Verdict::attack && !is_complete)) continue;
      report_.faults.push_back(formatted("missed attack: {} on {}, which {} finds",
                                         verdict == Verdict::attack ? name : "causal", other.goals[goal].name,
                                         verdict == Verdict::attack ? "causal" : name));
    }
  }

  void compare_variants() {
    const std::vector<Variant> variants = causal_variants(options_);
    for (std::size_t count = 0; count < (effort_.every_variant ? variants.size() : 2); ++count) {
      const Variant& variant = variants[(choice_ + count) % variants.size()];
      const std::optional<Result> other = answer(variant, check_causally);
      if (!other) continue;
      compare_goals(variant.name, *other, true);
      if (dead_names(*other) != dead_names(report_.causal))
        report_.faults.push_back(formatted("wrongly dead: {} differs from the default", variant.name));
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
  Options options_;
  std::size_t choice_;
  bool is_planted_;
  Protocol protocol_;
  CrossCheck report_;
};

}  // namespace

CrossCheck cross_check(const std::string& text, const CrossCheckEffort& effort) {
  return CrossChecker(text, effort).run();
}

}  // namespace sate
