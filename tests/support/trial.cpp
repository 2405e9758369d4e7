#include "tests/support/trial.hpp"

#include <algorithm>

#include "host/system.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/stopwatch.hpp"

namespace sate {

std::optional<Result> Trial::answer(const std::string& name, const Protocol& protocol, const Options& options,
                                    Engine engine) {
  if (contains(left_out, name)) return std::nullopt;
  try {
    Budget budget(limit, system_host);
    const Stopwatch stopwatch(seconds, budget);
    Result result = engine(protocol, options, budget);
    if (result.stop == Stop::none) {
      ++answers;
      most_polls = std::max(most_polls, budget.polls_spent());
      return result;
    }
    report(std::string(unfinished), name);
  } catch (const LimitReached&) {
    report(std::string(unfinished), name);
  } catch (const std::exception& error) {
    report("internal error", formatted("{}: {}", name, error.what()));
  } catch (...) {
    report("internal error", formatted("{}: an exception that only the engine should see", name));
  }
  return std::nullopt;
}

std::string described(const std::vector<Fault>& faults) {
  return joined(faults, "\n",
                [](const Fault& fault) { return formatted("{}: {}", fault.kind, fault.detail); });
}

std::string name_of(const Role& role, const Transition& transition) {
  return formatted("{}.{}", role.name, transition.label);
}

std::set<std::string> dead_names(const Result& result) {
  std::set<std::string> names;
  for (const DeadTransition& dead : result.dead_transitions)
    names.insert(formatted("{}.{}", dead.role, dead.label));
  return names;
}

bool settles_transitions(const Result& result) {
  return !contains(result.caveats, Result::transitions_unsettled);
}

std::string with_claim(std::string_view kind, const Result& result) {
  return formatted("{} ({})", kind, result.exhaustive ? "exhaustive" : "not exhaustive");
}

}  // namespace sate
