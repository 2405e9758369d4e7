#include "api/ranges.hpp"

namespace sate {

void refuse_out_of_range(const Options& options) {
  std::vector<Diagnostic> errors;
  const auto require = [&](std::string_view name, const auto& allowed, const auto& value) {
    if (value && !allowed.has(*value))
      errors.push_back({{}, formatted("{} takes {}, not {}", name, allowed.in_words(), *value)});
  };
  require("sessions", range::sessions, options.sessions);
  require("runs", range::runs, options.runs);
  require("loops", range::loops, options.loops);
  require("steps", range::steps, options.steps);
  require("term_depth", range::term_depth, options.term_depth);
  require("stride", range::stride, options.stride);
  require("jobs", range::jobs, std::optional(options.jobs));
  require("horizons", range::horizons, options.horizons);
  require("gamma", range::gamma, options.gamma);
  if (!errors.empty()) throw InputError(std::move(errors));
}

void refuse_out_of_range(const Limits& limits) {
  if (!(limits.seconds >= 0))
    throw InputError({}, formatted("seconds takes {}, not {}", range::seconds.words, limits.seconds));
}

}  // namespace sate
