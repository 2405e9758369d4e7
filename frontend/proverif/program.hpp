// A ProVerif file after type checking. Names are resolved, and macros and `letfun`s are expanded with
// variables of their own, so each binder of the result has one place in one tree. Two parts work on this and
// share nothing else: the translation to a Protocol, and the interpreter that replays an attack.
//
// Terms and processes are one kind of tree, since `new`, `let`, `if`, `get`, `insert` and `event` occur in
// both. A process is a tree whose value nobody uses. So `in(c, (x: key, =a)); let y = dec(x, k) in P` is
//
//   input(c, apply<2-tuple>(bind x, equal_to a), let(bind y, apply<dec>(x, k), P, nil))
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sate/diagnostic.hpp"

namespace sate::proverif {

// Positions in the lists of a Program.
using TypeId = std::uint32_t;
using SymbolId = std::uint32_t;
using VariableId = std::uint32_t;

// Every program starts with these.
inline constexpr TypeId bitstring_type = 0, bool_type = 1, channel_type = 2, nat_type = 3, time_type = 4;
inline constexpr SymbolId true_symbol = 0, false_symbol = 1, zero_symbol = 2, successor_symbol = 3;

// A process with this phase goes on in whichever phase the run is, until it names another.
inline constexpr std::uint32_t every_phase = UINT32_MAX;

struct Tree {
  enum class Kind : std::uint8_t {
    // Terms. Unless it is said otherwise, one fails if a child does.
    variable,  // `id`
    apply,     // the symbol `id` on the children; as a pattern, the children are patterns
    fail,
    equal,  // of two children; these give true or false
    unequal,
    less,  // of two naturals, and fails on anything else; a > b is b < a
    at_most,
    is_nat,
    minus,        // the child less the number `id`; M + 2 is two applications of the successor
    conjunction,  // false unless the first child is true, and else the second; that is not evaluated in vain
    disjunction,  // true if the first child is true, and else the second
    negation,     // false if the child is true, and else true
    // Patterns, beside `apply`.
    bind,      // the variable `id`
    equal_to,  // =M, where M sees no variable of the same pattern
    // In terms and in processes. A branch that is not written is `fail` in a term, and `nil` in a process.
    fresh,   // new: the variable `id`; the rest
    let,     // a pattern, a term, the rest, and the branch for a failure or a mismatch
    test,    // if: the condition and two branches; neither is taken if the condition fails
    get,     // the table `id` as an `apply` pattern, the condition (or true), and two branches
    insert,  // the row as an `apply`; the rest
    event,   // the event as an `apply`; the rest
    // Processes.
    nil,
    parallel,     // any number of children
    replication,  // one child
    input,        // the channel, a pattern, the rest
    output,       // the channel, the message, the rest
    phase,        // the number `id`, or every_phase; the rest
    call,         // only marks where the macro `id` begins; the child binds its parameters with `let`
  };

  Kind kind = Kind::nil;
  std::uint32_t id = 0;
  std::vector<Tree> children;
  // For a statement, its own words without the rest of the process: `in(c, x: key)`. In the model's own file,
  // so what comes from a library has the place of the call that brought it in.
  Place place;

  bool operator==(const Tree&) const = default;
};

// One rewrite rule or equation. Its trees have only `apply`, `variable` and `fail`, and no destructor.
struct Rule {
  std::vector<Tree> arguments;  // of an equation, only its left side
  Tree result;
  bool is_otherwise = false;  // it applies only where no earlier rule of its destructor does
  Place place;
};

struct Declaration {
  enum class Kind : std::uint8_t { name, constructor, tuple, destructor, event, table };

  Kind kind = Kind::constructor;  // a `const` is a constructor without parameters, and a `free` is a name
  std::string name;               // empty for a tuple
  std::vector<TypeId> parameters;
  TypeId result = bitstring_type;
  bool is_private = false;
  bool is_data = false;     // anybody can take it apart, as any tuple
  std::vector<Rule> rules;  // of a destructor
  Place place;
};

struct Variable {
  std::string name;
  TypeId type = bitstring_type;
  Place place;
  // Declared `or fail`: in a rule it also matches a failure, and a `let` binds it to one.
  bool may_fail = false;
  bool is_revealed = false;   // the intruder gets each name that its `new` makes in phase 0
  bool is_name = false;       // a `new` binds it
  bool is_temporary = false;  // the reader has made it, for a term of the next statement; it takes any type
};

// The parts of a query. Its terms have only `variable` and `apply`, without destructors.
struct Formula {
  enum class Kind : std::uint8_t {
    event,     // one term
    attacker,  // one term
    message,   // mess: the channel and the message
    table,     // the row
    equal,     // two terms; for the four comparisons, these may be variables of type time
    unequal,
    less,
    at_most,
    is_nat,
    all,      // of the parts; true if there are none
    any,      // false if there are none
    implies,  // two parts; a lone fact F is F ==> false
  };

  Kind kind = Kind::any;
  std::vector<Tree> terms;
  std::vector<Formula> parts;
  bool is_injective = false;       // inj-event
  std::optional<unsigned> phase;   // attacker(M) phase 1
  std::optional<VariableId> time;  // event(e)@i
  Place place;
};

struct Assertion {
  enum class Kind : std::uint8_t {
    query,
    secret,       // query secret x
    weak_secret,  // weaksecret w
    lemma,
    axiom,
    restriction,
    assumption,   // not attacker(M)
    unsupported,  // a query that `obstacle` says more about, such as noninterf
  };
  // `new n[x = M]` in a query has become the variable `value`, which stands for any name of this binder.
  struct BoundName {
    VariableId value = 0;
    VariableId binder = 0;
    std::vector<std::pair<VariableId, Tree>> scope;  // what other variables of the process hold there
  };

  Kind kind = Kind::query;
  std::string text;  // as it is written, on one line and without its variables' declarations
  Formula formula;   // an `implies`
  std::vector<BoundName> names;
  std::vector<VariableId> binders;  // of `secret`: all that have the name
  SymbolId weak_name = 0;
  bool is_lone_fact = false;  // it only asks whether the fact can come about
  std::string obstacle;       // a clause of a sentence
  Place place;
};

// Something that changes the meaning of the whole file, and that the tree cannot hold.
struct Unsupported {
  std::string what;  // a clause of a sentence: "sate does not model 'sync'"
  Place place;
};

enum class KeyCompromise : std::uint8_t { none, approx, strict };

struct Program {
  std::vector<std::string> types;
  // While types are ignored there is one tuple for each length, and a typeConverter has left no trace in any
  // tree. Otherwise there is one for each list of types, and a converter is a data constructor.
  std::vector<Declaration> symbols;
  std::vector<Variable> variables;
  std::vector<std::string> macros;
  std::vector<Rule> equations;
  std::vector<Assertion> assertions;  // in the order of the file, but the lemmas come last
  Tree process;

  unsigned last_phase = 0;  // that the main process or an assertion names
  bool ignores_types = true;
  bool has_passive_attacker = false;
  KeyCompromise key_compromise = KeyCompromise::none;  // the tree has it: see syntax/key_compromise.hpp
  std::vector<Unsupported> unsupported;
};

// mess(c, M) is about the outputs of just one phase. Those of key compromise count as one.
inline unsigned phase_of_message(const Program& program, const Formula& message) {
  return program.key_compromise == KeyCompromise::none ? message.phase.value_or(program.last_phase) : 0;
}

}  // namespace sate::proverif
