// The answer of a check or a plan search, in the user's own names and free of any term store.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "sate/diagnostic.hpp"
#include "sate/phrase.hpp"
#include "sate/stop.hpp"

namespace sate {

enum class Verdict : std::uint8_t { no_attack, attack, plan, no_plan, inconclusive };

// An end of an arrow.
struct Party {
  static constexpr const char* intruder = "i";  // the intruder's name in a trace

  std::string agent;  // of the intruder: the agent that it poses as, if any
  bool is_intruder = false;
};

// One step in which the intruder gets a term.
struct Derivation {
  Phrase term;
  Phrase how;  // "decrypt {Na}ki with inv(ki)"
};

// One line of Alice-and-Bob notation. The intruder is "i", or "i(a)" when it poses as a.
struct Arrow {
  std::string from;
  std::string to;
  std::string message;             // "{Na, a}ki"
  std::string native;              // the message in the input's own syntax, if that differs
  std::vector<std::string> built;  // how the intruder made it, a deduction a line
  // "*->*" or the like, if an AnB channel joins just these two ends. `message` is then what it carries.
  std::string channel;

  // `from`, `to`, `message` and `built` are the texts of these.
  Party sender;
  Party receiver;
  Phrase message_tree;
  std::vector<Derivation> derivation;

  // One of `compromise_names` if this is no message of the protocol, but a leak to the intruder.
  std::string leak;
};

// One action of a plan, one transition of an attack, or the goal that ends the attack.
struct Step {
  std::string action;  // the ground action, "role.label" of a transition, or the goal's name
  bool is_goal = false;
  std::string agent;  // who acts; empty in a plain plan
  std::string role;
  unsigned instance = 0;  // tells one agent's role instances apart; 0 for none
  Place place;
  std::vector<Arrow> arrows;
  std::vector<std::string> events;  // facts added: "witness(a,b,na,Na)"; for the goal, what is violated
  std::vector<std::string> learnt;  // what the intruder newly knows after this step
  std::string deed;  // what the agent does, in words, if `action` is only the name of a generated rule
  std::string hint;  // why the agent accepts what the intruder delivers, if the messages do not show that

  // `events`, `learnt` and `deed` are the texts of these. A goal's derivation ends its `events`.
  std::vector<Phrase> event_trees;
  std::vector<Phrase> learnt_trees;
  Phrase deed_tree;
  std::vector<Derivation> derivation;  // for the goal: of what the intruder must know
};

struct Trace {
  // A compound message, and a variable of the model that holds it.
  struct Name {
    std::string term;
    std::string variable;
    bool is_defined = false;  // `variable` is the name of a definition, which a report uses wherever it can
  };

  std::vector<std::string> known;  // what the intruder starts with
  std::vector<Step> steps;
  std::vector<Name> names;
  std::vector<Phrase> known_trees;  // `known` are the texts of these
};

struct GoalResult {
  std::string name;
  Verdict verdict = Verdict::inconclusive;
  Place place;
  bool exercised = true;  // false if the goal holds only because its events never happen
  Trace trace;            // for an attack
  unsigned length = 0;    // of that attack or plan, in transitions or actions
  bool proved = false;    // it holds in all of Result::proof_scope; its verdict is no_attack
  std::string obstacle;   // with Options::prove: why it is neither proved nor attacked
  // What it means that the goal is not exercised, as the end of a sentence.
  std::string why_unexercised = "it holds only because its events never happen";
  Place cause;         // of its not being exercised, as in Diagnostic
  std::string claim;   // what is claimed, if the name does not say so: "Secret Ni"
  std::string engine;  // what decided it, such as "prover" or "causal"; empty if it is open
  // It only asks whether an event can happen. A run in which it does has the verdict `attack`, but is no
  // flaw.
  bool asks_if_reachable = false;
  bool rests_on_axioms = false;  // it is proved only if the axioms of the file hold
};

// A bound that was in force.
struct Bound {
  static constexpr const char* steps = "steps";
  static constexpr const char* term_depth = "term_depth";
  static constexpr const char* loops = "loops";
  static constexpr const char* sessions = "sessions";
  static constexpr const char* runs = "runs";

  std::string name;  // one of the above, or a name that a SATE file declares
  unsigned value = 0;
  bool reached = false;  // it may have cut off behaviour
};

struct DeadTransition {
  // A stretch of a text, in bytes.
  struct Stretch {
    std::size_t offset = 0;
    std::size_t length = 0;
  };

  std::string role;
  std::string label;
  Place place;
  bool first = false;      // the role gets this far, so the fields below say what stops it
  std::string reason;      // one sentence
  std::string awaited;     // the message it waits for
  std::string nearest;     // the most similar message that is sent
  std::string difference;  // where the two differ
  Stretch awaited_part;    // the parts that differ
  Stretch nearest_part;
  Place cause;                  // as in Diagnostic
  bool waits_for_peer = false;  // `nearest` would fit, but its sender is stuck too
  std::string
      form;  // the same for reasons that differ only in names and values; empty if it is of no such kind
};

struct Statistic {
  // The counts that tell whether a solver was asked.
  static constexpr const char* solver_calls = "solver_calls";    // by the causal engine
  static constexpr const char* queries = "queries";              // by the step engine
  static constexpr const char* refuted_goals = "refuted_goals";  // before the step engine's search

  std::string stage;  // "grounding", "encoding", "solving"
  std::string name;   // snake_case; a time ends in "_seconds"
  std::variant<std::uint64_t, double, std::string> value;
};

struct Result {
  // The assumptions, the caveat and the code of a warning that programs look for.
  static constexpr const char* typed_model = "typed model";
  static constexpr const char* untyped_model = "untyped model";
  static constexpr const char* transitions_unsettled =
      "it was too hard to tell whether every transition can fire";
  static constexpr const char* idle_option_code = "idle-option";
  static constexpr const char* stall_code = "needs-intruder";

  Verdict verdict = Verdict::inconclusive;
  Stop stop = Stop::none;            // the limit that ended the run early
  bool exhaustive = false;           // no bound cut off any behaviour of the scenario
  std::vector<std::string> caveats;  // why the answer is inconclusive or not exhaustive, or what it omits
  std::vector<Bound> bounds;
  std::vector<std::string> assumptions;  // "typed model"
  std::vector<GoalResult> goals;
  Trace trace;  // the plan, or the attack on the first broken goal
  bool replayed = false;
  std::optional<unsigned> length;
  std::optional<std::uint64_t> cost;  // of the plan; not optimised
  std::optional<Trace> honest_run;    // with Options::explain
  std::vector<DeadTransition> dead_transitions;
  std::vector<Diagnostic> warnings;
  std::vector<Statistic> statistics;
  bool unit_cost = false;  // with `cost`: every action of the task costs 1
  // With an attack under Options::insiders: the HLPSL that gives the same scenario without the option.
  std::vector<std::string> insider_lines;
  // What the proofs cover, if a goal is proved: "any number of sessions, if i is the only dishonest agent".
  std::string proof_scope;
  // What keeps a transition out of the honest run, for each warning that it needs the intruder's help.
  std::vector<DeadTransition> stalls;
  // `proof_scope` for a headline, where it follows "no attack": "if B != i, in any number of sessions".
  std::string brief_proof_scope;
  std::vector<std::string> compromise;  // the kinds in force, of `compromise_names`
};

}  // namespace sate
