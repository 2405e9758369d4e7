// What a caller can choose about a check. An unset optional takes the default of the input's language.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sate {

enum class Encoding : std::uint8_t { automatic, classical, explanatory, forall, exists, causal };
inline constexpr std::array<std::string_view, 6> encoding_names{"auto",   "classical", "explanatory",
                                                                "forall", "exists",    "causal"};
enum class SolverKind : std::uint8_t { cadical, minisat, automatic };
enum class Schedule : std::uint8_t { automatic, sequential, fixed, geometric };  // Rintanen's S, A and B

// Each of these makes the formula smaller or easier and leaves the verdict alone. `--no-NAME` turns it off.
enum class Reduction : std::uint8_t {
  invariants,
  message_sorts,
  knowledge_splitting,
  reachability,
  relevance,
  mutexes,
  layers,
  approximation,
  symmetry,
  forwarding,
  small_first,
  prover,
  step_compression,
  shared_binaries,
};

struct ReductionName {
  Reduction reduction;
  std::string_view name;
  std::string_view help;
};

inline constexpr std::array<ReductionName, 14> reduction_names{{
    {Reduction::invariants, "invariants", "AVISS IF: rule out messages and states of an agent with itself"},
    {Reduction::message_sorts, "message-sorts", "step encodings: sorts for the protocol's own messages"},
    {Reduction::knowledge_splitting, "knowledge-splitting",
     "step encodings: one fluent for each part of a state"},
    {Reduction::reachability, "reachability",
     "ground by relaxed reachability instead of expanding every sort"},
    {Reduction::relevance, "relevance", "drop what cannot matter to a goal"},
    {Reduction::mutexes, "mutexes", "step encodings: add two-literal invariants to every step"},
    {Reduction::layers, "layers", "step encodings: leave out of a step what cannot be reached by then"},
    {Reduction::approximation, "approximation", "settle what an over-approximation can before solving"},
    {Reduction::symmetry, "symmetry", "causal: use the symmetry of equal role instances and of loop turns"},
    {Reduction::forwarding, "forwarding", "causal: ignore what agents get in the clear and pass on"},
    {Reduction::small_first, "small-first", "try fewer sessions, loop turns or actions first"},
    {Reduction::prover, "prover", "prove goals for any number of sessions, and search only for the others"},
    {Reduction::step_compression, "step-compression",
     "step encodings: let the intruder build a message in the step that receives it"},
    {Reduction::shared_binaries, "shared-binaries",
     "planning: keep a step's two-literal clauses once for all steps"},
}};

// What the intruder may be given beside the network. docs/compromise.md defines each kind.
enum class Compromise : std::uint8_t { after, after_passive, actor, session_keys, ephemeral, randomness };
inline constexpr std::array<std::string_view, 6> compromise_names{
    "after", "after-passive", "actor", "session-keys", "ephemeral", "randomness"};

struct Options {
  Encoding encoding = Encoding::automatic;
  SolverKind solver = SolverKind::automatic;  // CaDiCaL; for a plan, with the goal-directed solver beside it
  std::string solver_command;                 // a competition-style solver to run instead
  std::vector<std::string> goals;             // empty: all
  std::string certificate;                    // a folder for the CNF and DRAT proof of a negative answer
  unsigned jobs = 1;
  std::bitset<reduction_names.size()> reductions_off;

  // Bounds.
  std::optional<unsigned> steps;
  std::optional<unsigned> term_depth;
  std::optional<unsigned> loops;
  std::optional<unsigned> sessions;  // HLPSL: sessions in all; AnB and SPDL: instances of each role

  // The intruder.
  bool untyped = false;
  bool intruder_keys = false;

  // Step encodings.
  bool shortest = false;
  bool quadratic = false;  // pairwise exclusion and interference axioms
  bool factored = false;   // split actions in the linear encodings
  Schedule schedule = Schedule::automatic;
  std::optional<unsigned> stride;
  std::optional<unsigned> horizons;  // schedule A: how many at once
  std::optional<double> gamma;       // schedule B: a horizon's share relative to the one before

  bool explain = false;  // also find the honest run, and how the intruder built each message

  // The scenario.
  std::optional<unsigned> runs;  // AnB and SPDL: an attack has at most this many honest instances
  bool insiders = false;         // HLPSL: add the sessions in which the intruder is a participant

  // Work until each goal is proved for any number of sessions or has an attack. The verdict is inconclusive
  // if neither comes about.
  bool prove = false;

  std::vector<Compromise> compromise;  // all of these leak at once
  std::vector<std::string> weak;       // HLPSL and SPDL: constants that must not be guessable offline
  // ProVerif: the names of files with declarations that come before the model's own.
  std::vector<std::string> libraries;

  bool uses(Reduction reduction) const { return !reductions_off[static_cast<std::size_t>(reduction)]; }
  void turn_off(Reduction reduction) { reductions_off.set(static_cast<std::size_t>(reduction)); }
};

}  // namespace sate
