#include "tests/frontend/spdl/models.hpp"

#include "frontend/spdl/read.hpp"
#include "sate/format.hpp"
#include "tests/support/searched.hpp"

namespace sate::testing {

std::string two_roles(const std::string& declarations, const std::string& initiator,
                      const std::string& responder) {
  return formatted(
      "{}\nprotocol p(I,R) {{ role I {{ fresh n, m: Nonce;\n{}\n}} role R {{ var n, m: Nonce;\n{}\n}} }}\n",
      declarations, initiator, responder);
}

std::string spdl_verdicts(const Source& source, const Options& options) {
  Budget budget;
  const Protocol protocol = read_spdl(source, options, budget);
  const Result result = searched(protocol, options_for(protocol, options));
  return joined(result.goals, ", ", [](const GoalResult& goal) {
    const char* const outcome = goal.verdict == Verdict::attack         ? " fails"
                                : goal.verdict == Verdict::inconclusive ? " is open"
                                : goal.exercised                        ? " holds"
                                                                        : " unreached";
    return goal.name.substr(goal.name.rfind(',') + 1) + outcome;
  });
}

std::string spdl_verdicts(const std::string& text, const Options& options) {
  return spdl_verdicts(Source("model.spdl", text), options);
}

std::string spdl_diagnostics(const Source& source) {
  std::vector<Diagnostic> found;
  try {
    Budget budget;
    found = read_spdl(source, {}, budget).notes.warnings;
  } catch (const InputError& refusal) {
    found = refusal.errors();
  }
  return joined(found, "\n", [](const Diagnostic& item) {
    return formatted("{}:{} {}: {} [{}]", item.place.line, item.place.column,
                     item.code.empty() ? "error" : item.code, item.message, item.hint);
  });
}

std::string spdl_diagnostics(const std::string& text) { return spdl_diagnostics(Source("model.spdl", text)); }

}  // namespace sate::testing
