#include "api/applicable.hpp"

#include "sate/format.hpp"
#include "sate/result.hpp"

namespace sate {
namespace {

// The stages that read options, and whether each runs.
struct RunningStages {
  const Language& language;
  Extent extent;
  const Options& options;

  bool roles = language.gives<Protocol>();
  // The causal encoding gives the answer.
  bool causal = chooses_causal(language, options) && extent >= Extent::formula;
  // It does, or it looks for dead transitions beside a step encoding.
  bool causal_search = causal || (roles && extent == Extent::verdict);
  bool prover = roles && (extent == Extent::verdict || (causal && extent == Extent::comparison));
  // The optimisations of the AVISS IF reader.
  bool aviss = language.has(Language::aviss_rules) && extent >= Extent::problem;

  bool compares_all = extent == Extent::comparison && options.encoding == Encoding::automatic;
  // There is a step formula.
  bool steps = extent >= Extent::step && (!causal || compares_all);
  // It is made from a task.
  bool step_encoding = steps && !language.gives<TransitionSystem>();
  bool grounding = steps && !language.is_ground();
  bool lowering = roles && (steps || extent == Extent::problem);
  bool outline = grounding && extent == Extent::verdict;
  // A comparison without a step bound asks the relaxed abstraction whether its search could ever end.
  bool refutation = grounding && extent == Extent::comparison && !options.steps;

  // Schedule S has one horizon open, so a second thread serves only the goal-directed solver.
  bool in_turn = options.schedule == Schedule::sequential || (options.shortest && !step_encoding);
  bool may_guide = step_encoding && options.solver == SolverKind::automatic && options.solver_command.empty();
  bool threads = extent != Extent::comparison &&
                 ((steps && (!in_turn || may_guide)) || (causal && extent == Extent::verdict));

  bool applies(Reduction reduction) const {
    switch (reduction) {
      case Reduction::invariants: return aviss;
      case Reduction::message_sorts:
      case Reduction::knowledge_splitting: return aviss || lowering;
      case Reduction::reachability: return grounding;
      case Reduction::relevance: return aviss || step_encoding;
      case Reduction::mutexes:
      case Reduction::layers: return step_encoding;
      case Reduction::approximation: return causal_search || outline || refutation || lowering;
      case Reduction::small_first: return causal_search || outline;
      case Reduction::prover: return prover;
      case Reduction::step_compression: return lowering;
      case Reduction::shared_binaries: return may_guide && extent == Extent::verdict;
      case Reduction::symmetry:
      case Reduction::forwarding: return causal_search || lowering;
    }
    return true;
  }
};

// Why HLPSL cannot have this kind without a guess. Null if it can.
const char* why_templates_only(Compromise kind) {
  switch (kind) {
    case Compromise::after:
    case Compromise::randomness: break;
    case Compromise::after_passive:
      return "HLPSL does not say which send a message is meant to come from; 'after' needs no partner";
    case Compromise::actor:
      return "HLPSL does not say who owns a key; 'after' leaks all constants, and needs no owner";
    case Compromise::session_keys:
      return "HLPSL says neither which secrets are session keys nor which instances are partners";
    case Compromise::ephemeral:
      return "HLPSL does not say which instances are partners; 'randomness' spares none";
  }
  return nullptr;
}

}  // namespace

bool chooses_causal(const Language& language, const Options& options) {
  return language.gives<Protocol>() &&
         (options.encoding == Encoding::automatic || options.encoding == Encoding::causal);
}

bool reduction_applies(Reduction reduction, const Language& language, Extent extent, const Options& options) {
  return RunningStages{language, extent, options}.applies(reduction);
}

void refuse_idle_options(const Language& language, const Options& options) {
  std::vector<Diagnostic> errors;
  const auto allow = [&](std::string_view option, bool given, bool applies, const char* hint) {
    if (given && !applies)
      errors.push_back({{}, formatted("{} does not apply to {}", option, language.name), hint});
  };
  const bool roles = language.gives<Protocol>();
  const bool protocol = roles || language.has(Language::aviss_rules);
  const bool ground = language.is_ground();
  const bool encoded = language.gives<TransitionSystem>();
  const bool templates = language.has(Language::templates);
  const bool own_theory = language.has(Language::own_theory);
  const char* const for_roles = "it is for HLPSL, AVISPA IF, AnB, SPDL and ProVerif";
  const char* const for_terms = "it is for protocols and SATE";
  const char* const is_formula = "a DIMSPEC file is already a formula";

  allow("--sessions", options.sessions.has_value(), language.has(Language::sessions),
        "it is for HLPSL, AnB, SPDL and ProVerif");
  allow("--runs", options.runs.has_value(), templates, "it is for AnB, SPDL and ProVerif");
  allow("--lib", !options.libraries.empty(), own_theory, "it is for ProVerif");
  allow("--insiders", options.insiders, language.has(Language::insiders),
        templates ? "the intruder already takes part in its sessions" : "it is for HLPSL");
  allow("--compromise", !options.compromise.empty(), language.has(Language::sessions) && !own_theory,
        own_theory ? "let a process send the secret, in a later phase if need be"
                   : "it is for HLPSL, AnB and SPDL");
  for (const Compromise kind : options.compromise)
    if (const char* const reason = why_templates_only(kind);
        reason != nullptr && language.has(Language::sessions))
      allow(formatted("--compromise {}", compromise_names.at(static_cast<std::size_t>(kind))), true,
            templates, reason);
  allow("--weak", !options.weak.empty(), roles && !own_theory,
        own_theory ? "write 'weaksecret w.' in the file" : "it is for HLPSL, AVISPA IF and SPDL");
  allow("--loops", options.loops.has_value(), protocol && (!templates || own_theory),
        "it is for HLPSL, either IF and ProVerif");
  allow("--untyped", options.untyped, protocol && !own_theory,
        own_theory ? "its runs ignore types unless the file has 'set ignoreTypes = false.'"
                   : "it is for HLPSL, either IF, AnB and SPDL");
  allow("--intruder-keys", options.intruder_keys, roles && !own_theory,
        own_theory ? "its intruder can always make names of its own"
                   : "it is for HLPSL, AVISPA IF, AnB and SPDL");
  allow("--prove", options.prove, roles, for_roles);
  if (options.prove && !options.uses(Reduction::prover))
    errors.push_back(
        {{}, "--prove needs the prover, which --no-prover turns off", "leave out one of the two"});
  allow("--encoding causal", options.encoding == Encoding::causal, roles, for_roles);
  allow("--term-depth", options.term_depth.has_value(), !ground, for_terms);
  allow("--goal", !options.goals.empty(), !ground, for_terms);
  allow("--encoding", options.encoding != Encoding::automatic && options.encoding != Encoding::causal,
        !encoded, is_formula);
  allow("--quadratic", options.quadratic, !encoded, is_formula);
  allow("--factored", options.factored, !encoded, is_formula);
  if (!errors.empty()) throw InputError(std::move(errors));
}

std::vector<Diagnostic> idle_option_warnings(const Language& language, Extent extent,
                                             const Options& options) {
  const RunningStages runs{language, extent, options};
  const std::string setting = extent < Extent::formula ? "this translation"
                              : runs.causal            ? "the causal encoding"
                                                       : formatted("this search of {}", language.name);
  std::vector<Diagnostic> warnings;
  const auto warn = [&](std::string_view option, bool given, bool applies, bool is_for_steps) {
    if (given && !applies)
      warnings.push_back({{},
                          formatted("{} has no effect on {}", option, setting),
                          runs.causal && is_for_steps ? "name a step encoding with --encoding" : "",
                          Result::idle_option_code});
  };
  for (const auto& [option, given] : {std::pair{"--shortest", options.shortest},
                                      {"--quadratic", options.quadratic},
                                      {"--factored", options.factored},
                                      {"--schedule", options.schedule != Schedule::automatic},
                                      {"--stride", options.stride.has_value()},
                                      {"--horizons", options.horizons.has_value()},
                                      {"--gamma", options.gamma.has_value()}})
    warn(option, given, runs.steps, true);
  warn("--steps", options.steps.has_value(), runs.steps && extent != Extent::step, true);
  warn("--term-depth", options.term_depth.has_value(), runs.grounding || runs.aviss, true);
  warn("--jobs", options.jobs > 1, runs.threads, true);
  warn("--loops", options.loops.has_value(), extent >= Extent::problem, false);
  warn("--untyped", options.untyped, extent >= Extent::problem, false);
  warn("--intruder-keys", options.intruder_keys, extent >= Extent::problem, false);
  warn("--goal", !options.goals.empty(), extent >= Extent::step || runs.lowering, false);
  warn("--encoding", options.encoding != Encoding::automatic, extent >= Extent::step, false);
  warn("--solver beside --solver-command",
       options.solver != SolverKind::automatic && !options.solver_command.empty(), runs.outline, false);
  for (const ReductionName& row : reduction_names)
    warn(formatted("--no-{}", row.name), !options.uses(row.reduction), runs.applies(row.reduction), false);
  return warnings;
}

}  // namespace sate
