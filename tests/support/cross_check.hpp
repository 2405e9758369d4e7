// Checks one model with the causal engine and with the reference search, and if asked with the engine's
// variants and the step encodings, and lists where the answers differ.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "sate/options.hpp"
#include "sate/protocol.hpp"
#include "sate/result.hpp"

namespace sate {

struct Fault {
  std::string kind;  // the same words for all faults of a kind, so that they can be counted
  std::string detail;
};

// A fault a line.
std::string described(const std::vector<Fault>& faults);

// "role.label" for each dead transition.
std::set<std::string> dead_names(const Result& result);

struct Variant {
  std::string name;
  Options options;
};

// The options with each reduction of the causal engine turned off, and with all of them.
std::vector<Variant> without_reductions(const Options& options);

struct CrossCheckEffort {
  std::size_t reference_steps = 10'000;
  // How many variants of the causal engine are run, from one that the model picks. With any, the step
  // encodings are run too, if no rule has more than `rule_variables`.
  std::size_t variants = 0;
  std::size_t rule_variables = 4;
  Limits limits;  // of each run of an engine
};

struct CrossCheck {
  std::optional<Result> causal;  // unless it failed or hit a limit
  std::vector<Fault> faults;
  std::vector<std::string> unfinished;  // the engines that hit a limit
  bool reference_finished = false;
  std::size_t reference_attacks = 0;
  bool compared_with_steps = false;
  double engine_seconds = 0;
  double reference_seconds = 0;
};

CrossCheck cross_check(const Protocol& protocol, const Options& options, const CrossCheckEffort& effort);

// For HLPSL whose first line names the options (see random_protocol.hpp). Throws InputError if it is refused.
CrossCheck cross_check(const std::string& text, const CrossCheckEffort& effort);

}  // namespace sate
