// The kinds of node in the syntax tree of ProVerif's typed language.
#pragma once

#include <cstdint>

#include "frontend/syntax/tree.hpp"

namespace sate::proverif::reading {

enum class Kind : std::uint8_t {
  error,    // stands for text that was skipped after a syntax error
  ignored,  // a hint for ProVerif's resolution, or a declaration for CryptoVerif
  name,
  number,
  list,
  variables,  // the list of their names, their type, and `fail` if they may
  // Terms, patterns and the formulas of queries. An operator has its operands.
  fail,
  call,   // the name, then the arguments; also of a process macro
  tuple,  // with one child, only brackets
  choice,
  plus,
  minus,
  equal,
  unequal,
  less,
  at_most,
  greater,
  at_least,
  negation,
  conjunction,
  disjunction,
  implies,
  bound_name,  // new n[x = M]: the name, then each variable and its term
  in_phase,    // a fact and a number
  at_time,     // a fact and a variable
  binder,      // a name or '_', and its type if it has one
  equal_to,
  // Processes. `sequence` is also a term. It has the list of its steps, what follows them, and the `else`
  // branches, of which the first belongs to the last step that can have one.
  nil,
  parallel,
  replication,
  sequence,
  step,  // a statement with the word or sign that ends it
  // Statements.
  fresh,       // a name and a type
  input,       // a channel and a pattern
  output,      // a channel and a message
  let,         // a pattern and a term
  assignment,  // x <- M, which is a `let` without `else`
  such_that,   // a list of variables and a fact
  test,        // the condition
  get,         // a call with patterns, and the condition if there is one
  insert,      // a call
  event,       // a call or a name
  phase,       // a number
  sync,
  // Declarations. Those that take options have their list as the last child.
  type,               // a name
  free_names,         // a list of names, and a type
  channels,           // a list of names
  constants,          // a list of names, and a type
  function,           // a name, a list of types, a type, and a list of rules if it is a destructor
  reductions,         // a list of rules
  equations,          // a list of rules
  rule,               // a list of variables and a term
  event_declaration,  // a name and a list of types
  table_declaration,  // the same
  predicate,          // the same
  process_macro,      // a name, a list of variables and a process
  term_macro,         // the same with a term
  setting,            // a name and its value
  definition,         // def: a name, a list of names and a list of declarations
  expansion,          // expand: a name and a list of names
  weak_secret,        // a name
  // These have a list of variables and a list of claims.
  query,
  lemma,
  axiom,
  restriction,
  assumption,
  noninterference,
  // Claims.
  claim,   // a formula, and the list of the names after `public_vars` or `for` if there is one
  secret,  // a name, the list of the names after `public_vars`, and options
  among,   // a name, then terms
  // What ends a model.
  main_process,
  equivalence,
};

using Node = syntax::Node<Kind>;

// Whether a statement can have an `else`.
constexpr bool takes_else(Kind kind) {
  return kind == Kind::let || kind == Kind::such_that || kind == Kind::test || kind == Kind::get;
}

inline const Node& without_brackets(const Node& node) {
  return node.kind == Kind::tuple && node.size() == 1 ? without_brackets(node[0]) : node;
}

// For a call, or a name that stands for one without arguments.
inline const Node& callee(const Node& node) { return node.kind == Kind::call ? node[0] : node; }

// The global names that a declaration adds.
inline std::span<const Node> names_declared_by(const Node& declaration) {
  switch (declaration.kind) {
    case Kind::free_names:
    case Kind::channels:
    case Kind::constants: return declaration[0].children;
    case Kind::type:
    case Kind::function:
    case Kind::event_declaration:
    case Kind::table_declaration:
    case Kind::predicate:
    case Kind::process_macro:
    case Kind::term_macro: return declaration.children.first(1);
    case Kind::reductions: {
      const Node& rule = declaration[0][0][1];
      if (rule.kind == Kind::equal && rule[0].kind == Kind::call) return rule[0].children.first(1);
      return {};
    }
    default: return {};
  }
}

}  // namespace sate::proverif::reading
