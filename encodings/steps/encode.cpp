// Which axiom families make up each encoding.
#include "encodings/steps/encode.hpp"

#include "encodings/steps/axioms.hpp"
#include "encodings/steps/disabling.hpp"

namespace sate::steps {
namespace {

// More invariants than this slow propagation down by more than they prune.
std::size_t invariant_limit(const planning::ReducedTask& reduced) {
  constexpr std::size_t at_least = 40'000;
  return at_least + 8 * reduced.operators.size();
}

std::vector<TaskEncoding::Choice> choices_of(const Builder& step, const Representation& representation,
                                             std::span<const std::uint32_t> position) {
  std::vector<TaskEncoding::Choice> choices(step.operators().size());
  for (std::uint32_t op = 0; op < choices.size(); ++op)
    choices[position.empty() ? op : position[op]] = {step.operators()[op].action,
                                                     representation.signature(op)};
  return choices;
}

// What is worked out about a task before any clause is written.
struct Analysis {
  Analysis(const Task& task, Encoding kind, const Options& options, const Budget& budget)
      : reduced(planning::reduce(task, options, budget)),
        occurrences(reduced.operators, task.fluent_count),
        layers(reachability_layers(reduced.operators, occurrences, reduced.initial, {}, budget)),
        cliques(reduced.invariants.cover(reduced.groups, invariant_limit(reduced), budget)) {
    if (!is_linear(kind)) threats = find_threats(reduced, occurrences, kind == Encoding::exists, budget);
    if (kind == Encoding::exists) {
      position = execution_order(threats, layers, budget);
      layers = reachability_layers(reduced.operators, occurrences, reduced.initial, position, budget);
    }
    if (!options.uses(Reduction::layers)) {
      std::fill(layers.of_literal.begin(), layers.of_literal.end(), 0);
      std::fill(layers.of_operator.begin(), layers.of_operator.end(), 0);
    }
  }

  planning::ReducedTask reduced;
  planning::Occurrences occurrences;
  planning::Layers layers;
  std::vector<planning::Literals> cliques;
  std::vector<Threat> threats;          // of a parallel encoding
  std::vector<std::uint32_t> position;  // of exists-step
};

}  // namespace

bool is_linear(Encoding encoding) {
  return encoding == Encoding::classical || encoding == Encoding::explanatory;
}

std::string_view name_of(Encoding encoding) { return encoding_names.at(static_cast<std::size_t>(encoding)); }

Encoding step_encoding(const Options& options) {
  if (options.encoding == Encoding::causal)
    throw InputError({}, "the causal encoding needs a protocol in HLPSL or AVISPA IF",
                     "use --encoding classical, explanatory, forall or exists");
  if (options.encoding == Encoding::automatic)
    return options.factored ? Encoding::explanatory : Encoding::exists;
  if (options.factored && !is_linear(options.encoding))
    throw InputError({}, "the factored representation needs a linear encoding",
                     "use --encoding classical or explanatory");
  return options.encoding;
}

TaskEncoding encode(const Task& task, const Options& options, const Budget& budget) {
  budget.enter("encoding");
  const Encoding kind = step_encoding(options);
  const Analysis analysis(task, kind, options, budget);
  Builder step(analysis.reduced, analysis.occurrences, analysis.layers, budget);
  add_initial_state(step);
  const Actions actions(step, options.factored ? factored_representation(step, options.quadratic)
                                               : regular_representation(step));
  add_effects(step, actions);
  add_preconditions(step, actions, analysis.position);
  if (kind == Encoding::classical) {
    add_classical_frame(step, actions);
  } else {
    add_explanatory_frame(step, actions);
  }
  if (!is_linear(kind)) {
    add_interference(step, actions, analysis.threats, analysis.position, options.quadratic);
  } else if (kind == Encoding::explanatory || options.factored) {
    add_exclusion(step, actions, options.quadratic);
  }
  actions.representation().add_definitions();
  add_invariants(step, analysis.cliques);
  for (const TaskGoal& goal : task.goals) add_goal(step, goal.condition);

  TaskEncoding encoding{.kind = kind,
                        .choices = choices_of(step, actions.representation(), analysis.position),
                        .fluents = step.literals().size() / 2};
  std::optional<Support> support;
  if (!is_linear(kind)) support = support_of(step, actions, kind == Encoding::exists);
  encoding.formula = std::move(step).finish();
  encoding.formula.support = std::move(support);
  encoding.formula.complete = analysis.reduced.longest_plan();
  return encoding;
}

std::vector<ActionId> TaskEncoding::plan_of(const Run& run) const {
  std::vector<ActionId> plan;
  for (const std::vector<Lit>& true_variables : run) {
    const auto is_true = [&](Lit lit) { return std::ranges::binary_search(true_variables, lit); };
    for (const Choice& choice : choices) {
      if (!std::ranges::all_of(choice.signature, is_true)) continue;
      plan.push_back(choice.action);
      if (is_linear(kind)) break;
    }
  }
  return plan;
}

}  // namespace sate::steps
