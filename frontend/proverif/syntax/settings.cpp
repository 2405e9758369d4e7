#include "frontend/proverif/syntax/settings.hpp"

#include "frontend/outline.hpp"
#include "frontend/spelling.hpp"
#include "sate/lists.hpp"

namespace sate::proverif::reading {
namespace {

// All but the first four steer only ProVerif's resolution, its output or its proofs of equivalence.
constexpr std::string_view setting_names =
    "attacker ignoreTypes keyCompromise privateCommOnPublicTerms "
    "abbreviateClauses abbreviateDerivation allowDiffPatterns cleanupThreshold color displayDerivation "
    "eqInNames eqTreatment expandIfTermsToTerms expandSimplifyIfCst explainDerivation feature featureDepth "
    "featureEvents featureFuns featureNames featurePredicates featureTables featureWidth inductionLemmas "
    "inductionQueries interactiveSwapping maxDepth maxHyp maxInequalityChain movelet movenew "
    "nounifIgnoreAFewTimes nounifIgnoreNtimes preciseActions preciseLetExpand predicatesImplementable "
    "reconstructDerivation reconstructTrace redundancyElim redundantHypElim rejectChoiceTrueFalse "
    "rejectNoSimplif removeEventsForLemma removeUselessClausesBeforeDisplay saturationApplication selFun "
    "simpEqAll simpEqFinal simplifyDerivation simplifyProcess stopTerm swapping symbOrder traceBacktracking "
    "traceDisplay unifyDerivation unifyTrieTermMaxDepth verboseBase verboseClauses verboseCompleted "
    "verboseDestructors verboseEq verboseGoalReachable verboseLemmas verboseRedundant verboseRules "
    "verboseStatistics verboseTerm verificationApplication";

// Whether the value is one of `usual`, as against one of `others`.
bool has_usual_value(Context& context, const Node& setting, std::string_view usual, std::string_view others) {
  const Node& value = setting[1];
  std::vector<std::string_view> values = words_of(usual);
  if (contains(values, value.text)) return true;
  append_all(values, words_of(others));
  if (!contains(values, value.text))
    context.error(value, about("'{}' is no value of '{}'", value.text, setting[0].text),
                  did_you_mean(value.text, values, formatted("it takes {}", in_words(values))));
  return false;
}

}  // namespace

void apply_settings(Context& context, const std::vector<const Node*>& settings) {
  const std::vector<std::string_view> names = words_of(setting_names);
  const Node* unmodelled = nullptr;
  for (const Node* const setting : settings) {
    const std::string_view name = (*setting)[0].text;
    if (name == "attacker")
      context.program.has_passive_attacker = !has_usual_value(context, *setting, "active", "passive");
    else if (name == "ignoreTypes")
      context.program.ignores_types =
          has_usual_value(context, *setting, "true yes all", "false no none attacker");
    else if (name == "keyCompromise")
      context.program.key_compromise = has_usual_value(context, *setting, "none", "approx strict")
                                           ? KeyCompromise::none
                                       : (*setting)[1].text == "strict" ? KeyCompromise::strict
                                                                        : KeyCompromise::approx;
    else if (name == "privateCommOnPublicTerms")
      unmodelled = has_usual_value(context, *setting, "true yes", "false no") ? nullptr : setting;
    else if (!contains(names, name))
      context.log.warn(context.place(name), "unknown-setting",
                       about("'{}' is no setting of ProVerif 2.05, and is ignored", name),
                       did_you_mean(name, names));
  }
  if (unmodelled != nullptr)
    context.unsupported(*unmodelled, "sate does not model 'set privateCommOnPublicTerms = false'");
}

}  // namespace sate::proverif::reading
