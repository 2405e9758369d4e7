#include "library/applicable.hpp"

#include "sate/format.hpp"

namespace sate {

void refuse_idle_options(Language language, const Options& options) {
  std::vector<Diagnostic> errors;
  const auto allow = [&](std::string_view option, bool given, bool applies, const char* hint) {
    if (given && !applies)
      errors.push_back({{}, formatted("{} does not apply to {}", option, name_of(language)), hint});
  };
  const bool roles = language == Language::hlpsl || language == Language::avispa_if;
  const bool protocol = roles || language == Language::aviss_if;
  const bool ground = language == Language::sas || language == Language::dimspec;
  const bool encoded = language == Language::dimspec;
  const char* const for_roles = "it is for HLPSL and AVISPA IF";
  const char* const for_protocols = "it is for HLPSL and either IF";
  const char* const for_terms = "it is for protocols and SATE";
  const char* const is_formula = "a DIMSPEC file is already a formula";

  allow("--sessions", options.sessions.has_value(), language == Language::hlpsl, "it is for HLPSL");
  allow("--loops", options.loops.has_value(), protocol, for_protocols);
  allow("--untyped", options.untyped, protocol, for_protocols);
  allow("--intruder-keys", options.intruder_keys, roles, for_roles);
  allow("--encoding causal", options.encoding == Encoding::causal, roles, for_roles);
  allow("--term-depth", options.term_depth.has_value(), !ground, for_terms);
  allow("--goal", !options.goals.empty(), !ground, for_terms);
  allow("--encoding", options.encoding != Encoding::automatic && options.encoding != Encoding::causal,
        !encoded, is_formula);
  allow("--quadratic", options.quadratic, !encoded, is_formula);
  allow("--factored", options.factored, !encoded, is_formula);
  if (!errors.empty()) throw InputError(std::move(errors));
}

void add_idle_in_causal(const Options& options, std::vector<Diagnostic>& warnings) {
  for (const auto& [option, given] : {std::pair{"--steps", options.steps.has_value()},
                                      {"--term-depth", options.term_depth.has_value()},
                                      {"--shortest", options.shortest},
                                      {"--quadratic", options.quadratic},
                                      {"--factored", options.factored},
                                      {"--schedule", options.schedule != Schedule::automatic},
                                      {"--stride", options.stride.has_value()},
                                      {"--horizons", options.horizons.has_value()},
                                      {"--gamma", options.gamma.has_value()}})
    if (given)
      warnings.push_back({{},
                          formatted("{} has no effect on the causal encoding", option),
                          "name a step encoding with --encoding",
                          "idle-option"});
}

}  // namespace sate
