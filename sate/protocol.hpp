// A protocol scenario, as HLPSL and AVISPA IF describe it: role instances that rewrite their state fact,
// talk through a Dolev-Yao intruder and share a set of facts.
//
// Messages are built with pair(a,b), crypt(key,m), scrypt(key,m), apply(f,m), inv(k), exp(base,e) and
// xor(a,b), under the equations of AVISPA's prelude. Every variable and constant has a type: a simple one,
// set(T), enumeration(c1,...), or a compound one written like a message, with apply(hash_func,T) for a
// hash. Unless the check is untyped, a transition fires only if each of its variables, those of `before`
// included, has a value of its type.
//
// The shared facts are contains(element,set), secret(value,label,set), witness(from,to,label,value),
// request(checker,peer,label,value,instance), wrequest(the same) and the user's own predicates. A set is a
// constant of a set type; the agents who share a secret are a set too.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sate/diagnostic.hpp"
#include "sate/subterms.hpp"
#include "sate/term.hpp"

namespace sate {

struct Comparison {
  TermId left = no_term;
  TermId right = no_term;
};

// What must hold for a transition to fire, or for a state to be an attack. A variable that occurs only in
// `absent` and `unequal` stands for every value of its type: not(in(A.K',Ring)) says that A has no key.
struct Guard {
  std::vector<TermId> known;    // messages that the intruder can build, and so deliver
  std::vector<TermId> present;  // shared facts
  std::vector<TermId> absent;
  std::vector<Comparison> equal;
  std::vector<Comparison> unequal;
};

// Calls `visit` on every term of a Guard, const or not.
template <class AnyGuard, class Visit>
void for_each_guard_term(AnyGuard& guard, Visit&& visit) {
  for (auto* list : {&guard.known, &guard.present, &guard.absent})
    for (auto& term : *list) visit(term);
  for (auto* list : {&guard.equal, &guard.unequal})
    for (auto& comparison : *list) {
      visit(comparison.left);
      visit(comparison.right);
    }
}

// The variables that the guard gives a value: all but those that stand for every value.
inline std::vector<TermId> valued_variables(const Terms& terms, const Guard& guard) {
  std::vector<TermId> variables = variables_of(terms, guard.present, variables_of(terms, guard.known));
  for (const auto& [left, right] : guard.equal)
    for (const TermId side : {left, right}) terms.collect_variables(side, variables);
  return variables;
}

struct Transition {
  std::string label;
  Place place;
  TermId before = no_term;  // state_role(...), with the role's variables as arguments
  TermId after = no_term;
  Guard guard;
  std::vector<TermId> fresh;  // variables that get a new constant at each firing
  std::vector<TermId> sends;
  std::vector<TermId> deletes;  // shared facts, removed before `adds` are added
  std::vector<TermId> adds;
};

// Calls `visit` on each term of the guard and the effects of a Transition, or of a rule with the same fields.
template <class Rule, class Visit>
void for_each_rule_term(Rule& rule, Visit&& visit) {
  for_each_guard_term(rule.guard, visit);
  for (auto* list : {&rule.sends, &rule.deletes, &rule.adds})
    for (auto& term : *list) visit(term);
}

// The same, and on the two states.
template <class AnyTransition, class Visit>
void for_each_term(AnyTransition& transition, Visit&& visit) {
  visit(transition.before);
  visit(transition.after);
  for_each_rule_term(transition, visit);
}

struct Role {
  std::string name;
  Place place;
  std::vector<std::string> slots;  // the user's name for each argument of the state fact
  std::vector<Transition> transitions;
};

// A running copy of a role. Instances that the intruder plays are left out.
struct Instance {
  std::size_t role = 0;
  TermId agent = no_term;
  TermId state = no_term;  // ground; its last argument is `id`
  TermId id = no_term;     // a numeral of type nat, different for each instance
  unsigned session = 0;    // from 1: the part of the environment's composition that made it
};

struct AttackState {
  std::string name;  // "secrecy_of_na", "replay_protection_on_nb"
  Guard guard;
};

// A goal is broken when a reachable state satisfies one of its attack states.
struct Goal {
  enum class Kind : std::uint8_t { secrecy, authentication, weak_authentication, other };

  std::string name;  // "secrecy_of_na", "authentication_on_nb"
  Kind kind = Kind::other;
  TermId label = no_term;
  Place place;
  std::vector<AttackState> attacks;
};

struct Protocol {
  Terms terms;
  std::vector<Role> roles;
  std::vector<Instance> instances;
  std::vector<TermId> knowledge;  // the intruder's, beside i and start
  std::vector<TermId> facts;      // shared facts of the initial state
  // The predicate by which an instance tells those after it in a sequence that it has ended. Never deleted.
  std::optional<Symbol> finished;
  std::vector<Goal> goals;
  // These serve only to word a report.
  std::vector<TermId> dummies;                 // the constants that variables hold until something sets them
  std::map<std::string, std::string> aliases;  // the user's name for a variable that a translator renamed
  std::vector<Diagnostic> warnings;            // found by the front end
};

// One transition taken by one instance. `values` gives a ground term to every variable of the transition
// but those that stand for every value. A fresh variable's value is a constant of Origin::fresh that no
// other firing uses. The intruder knows every constant of Origin::intruder.
struct Firing {
  std::size_t instance = 0;
  std::size_t transition = 0;
  Substitution values;
};

struct Violation {
  std::size_t goal = 0;
  std::size_t attack = 0;
  Substitution values;
};

// An execution from the initial state; an attack if it ends in a violation.
struct Run {
  std::vector<Firing> firings;
  std::optional<Violation> violation;
};

inline constexpr unsigned default_protocol_loops = 3;

}  // namespace sate
