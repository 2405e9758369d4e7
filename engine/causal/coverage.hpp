// What in a model can happen at all. A model that cannot run is safe for no good reason, so every check also
// asks which transitions fire, which goals' events occur, and whether the loop bound is ever reached.
#pragma once

#include "engine/causal/search.hpp"

namespace sate::causal {

inline constexpr Effort short_cut_effort = 300;  // for a first try, or a part of the scenario

enum class Seen : std::uint8_t { unknown, happens, never_happens };

struct Coverage {
  explicit Coverage(const Protocol& protocol);

  void note(const CheckContext& context, const ScopeSearch& search, const Solution& solution);
  // Asks about all that is still unknown. Only a search of the whole scenario can rule something out.
  void explore(CheckContext& context, ScopeSearch& search, Effort effort, bool is_whole);
  // Asks the prover: what never happens in any number of sessions never happens in these. Only the first call
  // does.
  void rule_out_by_proof(const CheckContext& context);
  // Asks a search that tries more values about what was ruled out.
  void reconsider(CheckContext& context, CausalSearch& search);
  bool has_dead() const;
  bool is_settled(const CheckContext& context) const;

  std::vector<std::vector<Seen>> transitions;  // by role
  std::vector<Seen> goals;
  std::vector<std::string> caveats;  // of the searches that have ruled something out

 private:
  bool has_asked_prover_ = false;
};

// Warns of each goal of strong authentication for which one instance can accept the same value twice.
// AVISPA's attack states only count two instances as a replay.
std::vector<Diagnostic> repeated_requests(const CheckContext& context, ScopeSearch& search);

// Whether some instance can get to where only the loop bound stops it.
bool reaches_loop_bound(ScopeSearch& whole);

}  // namespace sate::causal
