// A protocol scenario: role instances that rewrite their state fact, talk through a Dolev-Yao intruder and
// share a set of facts. HLPSL and AVISPA IF name the agents of each instance. In AnB and SPDL each role is a
// session template, and the intruder chooses who plays it with whom.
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
//
// A goal is a list of queries, such as "if b accepts M from a, then a has offered M to b". A run goes through
// numbered phases in order. docs/model.md has an example of a query, of phases, and of a role with a parent.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sate/blocking_warning.hpp"
#include "sate/diagnostic.hpp"
#include "sate/logic/agreement.hpp"
#include "sate/options.hpp"
#include "sate/printer.hpp"
#include "sate/qualifications.hpp"
#include "sate/subterms.hpp"
#include "sate/term.hpp"

namespace sate {

// Events that together would make a claim true, as the partner's side of a correspondence. They are facts
// that nothing deletes. Each argument is a variable or has only variables that the guard gives a value. The
// other variables stand for any message, and for the same one wherever they occur.
struct Justification {
  struct Precedence {
    std::size_t earlier = 0;  // positions in `events`, of facts that no run adds twice
    std::size_t later = 0;
  };
  struct Membership {
    TermId element = no_term;  // equals one of the members
    std::vector<TermId> members;
  };

  std::vector<TermId> events;
  std::vector<Precedence> order;
  std::vector<Membership> memberships;
  // Positions in `events`, of facts that no run adds twice. No such fact serves twice: not at two of these
  // positions, and not for two occurrences of a Query's event.
  std::vector<std::size_t> injective;

  // Whether two injective positions have the same fact. `facts` has one for each event.
  template <class Fact>
  bool reuses_a_fact(const std::vector<Fact>& facts) const {
    std::vector<Fact> used;
    return !std::ranges::all_of(injective, [&](std::size_t event) { return add_once(used, facts[event]); });
  }
};

inline constexpr unsigned any_phase = UINT32_MAX;

// What must hold for a transition to fire, or for a state to be an attack. A variable that occurs only in
// `absent` and `unequal` stands for every value of its type: not(in(A.K',Ring)) says that A has no key.
struct Guard {
  std::vector<TermId> known;    // messages that the intruder can build, and so deliver
  std::vector<TermId> present;  // shared facts
  std::vector<TermId> absent;
  std::vector<Comparison> equal;
  std::vector<Comparison> unequal;
  std::vector<Justification> unless;  // only in an attack state: none of these holds
  unsigned last_phase = any_phase;    // only in a query or an attack state: no later phase has begun
};

template <class AnyJustification, class Visit>
void for_each_justification_term(AnyJustification& justification, Visit&& visit) {
  for (auto& event : justification.events) visit(event);
  for (auto& membership : justification.memberships) {
    visit(membership.element);
    for (auto& member : membership.members) visit(member);
  }
}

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
  for (auto& justification : guard.unless) for_each_justification_term(justification, visit);
}

// The variables that the guard gives a value: all but those that stand for every value.
inline std::vector<TermId> valued_variables(const Terms& terms, const Guard& guard) {
  std::vector<TermId> variables = variables_of(terms, guard.present, variables_of(terms, guard.known));
  for (const auto& [left, right] : guard.equal)
    for (const TermId side : {left, right}) terms.collect_variables(side, variables);
  return variables;
}

// A line of a report. Each {n} in the text stands for the value of the n-th term, of at most ten.
struct Sentence {
  std::string text;
  std::vector<TermId> terms;
};

// One of a transition's `sends` that is no message of the protocol, but something that a compromise gives
// away.
struct Leak {
  TermId value = no_term;
  TermId owner = no_term;  // the agent who loses it, if that is not the one who takes the transition
  Compromise kind = Compromise::after;
};

// Something that happens in a transition, and that the definition of a compromise speaks of.
struct Landmark {
  enum class Kind : std::uint8_t {
    agent,        // from here on, the run takes `term` for the player of the seat `number`
    send,         // of the message `term`; `number` is the same at the two ends of a message
    receipt,      // the other end; at both, `term` is no_term if the language exempts it from agreement
    fresh_value,  // `term` may leak here
    session_key,  // the same
  };

  Kind kind = Kind::agent;
  TermId term = no_term;
  std::size_t number = 0;
};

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
  // It fires only in this phase. A run starts in phase 0 and may move on to a later one at any time, but
  // never back. States, facts and the intruder's knowledge stay as they are when it does. With `any_phase` it
  // fires in whichever phase the run is.
  unsigned phase = 0;

  // How a trace shows a transition of a template.
  TermId sender = no_term;         // whom the agent takes the received message to come from
  std::vector<TermId> recipients;  // of the first `sends`; the others are not shown
  std::vector<Sentence> remarks;   // shown in place of the facts

  // The variables that an equation of the guard defines, on the left, with what has taken their place. In
  // a template, they are the names of AnB's Definitions whose terms the role first has in this step.
  std::vector<Comparison> definitions;
  std::string deed;  // as in Step, if the reader has made the label up
  std::vector<Leak> leaks;
  // In their order, and only if a compromise is asked for. All ways to take one step have the same but for
  // their terms.
  std::vector<Landmark> landmarks;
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

// What makes a role a session template. The intruder chooses the parameters of each instance as it starts, so
// they are among the messages that its first transition receives. Each may be i, an agent whose name the
// intruder knows, or a name that the intruder makes up, which then stands for one more honest agent.
struct Template {
  struct Parameter {
    TermId variable = no_term;
    TermId usual = no_term;  // its value in the honest run: an agent of Origin::intruder, such as a
  };

  TermId player = no_term;  // a parameter, an inherited name or a constant
  std::vector<Parameter> parameters;
  bool is_auxiliary = false;  // it models an ability of the intruder, and is no part of an honest run
  bool is_leak = false;       // an auxiliary role that gives something away; it does not count as a run
};

enum class Multiplicity : std::uint8_t { once, many };

// Where a role is started: in !(new k; (!P | Q)), the parent of P and Q spawns them once it has made k.
struct Parent {
  std::size_t role = 0;  // an earlier one
  std::size_t step = 0;  // the last that it takes before, counted from 0
};

struct Role {
  std::string name;
  Place place;
  std::vector<std::string> slots;  // the user's name for each argument of the state fact
  std::vector<Transition> transitions;
  std::optional<Template> session_template;
  // How many instances a template has, for each instance of its parent or else in all. The transitions
  // enforce both fields by a fact that the parent adds: see frontend/protocol/templates.hpp.
  Multiplicity multiplicity = Multiplicity::many;
  std::optional<Parent> parent;
};

// How many of the transition's `known` are the template's parameters. The rest are messages.
inline std::size_t parameters_chosen_by(const Role& role, const Transition& transition) {
  const bool starts = role.session_template && transition.before == role.transitions.front().before;
  return starts ? role.session_template->parameters.size() : 0;
}

// Whether two transitions of the role are ways to take one step of the source. A reader splits a step of a
// template into cases, for example by the types that a variable may have.
inline bool are_alternatives(const Role& role, std::size_t one, std::size_t other) {
  return one == other ||
         (role.session_template && role.transitions[one].before == role.transitions[other].before);
}

inline bool is_auxiliary(const Role& role) {
  return role.session_template && role.session_template->is_auxiliary;
}

inline bool is_leak(const Role& role) { return role.session_template && role.session_template->is_leak; }

// Whether some transition can be taken twice, as far as the constants in the states tell.
inline bool may_loop(const Terms& terms, const Role& role) {
  for (std::size_t later = 0; later < role.transitions.size(); ++later)
    for (std::size_t earlier = 0; earlier <= later; ++earlier)
      if (may_agree(terms, role.transitions[later].after, role.transitions[earlier].before)) return true;
  return false;
}

// A running copy of a role. Instances that the intruder plays are left out.
struct Instance {
  std::size_t role = 0;
  TermId agent = no_term;  // the player; for a template, it may be a variable of the role
  TermId state = no_term;  // ground; its last argument is `id`
  TermId id = no_term;     // a numeral of type nat, different for each instance
  unsigned session = 0;    // from 1: the part of the environment's composition that made it, or 0 if none did
  // More sessions bring no copy of it. For a template, this follows from the multiplicities. HLPSL decides it
  // for each instance, since it may call one role both inside its sessions and beside them.
  bool is_single = false;
};

// For all values of its variables, and in every reachable state: if the premises hold, then one of the
// alternatives does. Secrecy has no alternative, and has the secret among the messages that are `known`.
//
// The first `present` fact is the query's event. Facts form a set, so an event whose occurrences are to be
// told apart ends in an argument for that. If an alternative has injective events, that argument is a fresh
// value, and each occurrence needs injective events of its own, which are there as soon as its premises hold.
// A step that adds both lists them before the query's event.
// The injective queries of one goal are cases of one claim, so no event serves occurrences of two of them.
struct Query {
  std::string name;  // "secrecy_of_na", "replay_protection_on_nb"
  Guard premises;
  std::vector<Justification> alternatives;
  Sentence violation;  // what has gone wrong; if it is empty, that is told from the attack state
  // A variable here makes the query AVISPA's replay protection. The event then ends in the id of an instance,
  // and the premises say too that it has happened with this other id and otherwise the same arguments.
  TermId other_instance = no_term;
  // With more than 1, an occurrence is a combination of so many events, which are the first `present` facts.
  std::size_t counted = 1;
};

// A way to break a query, as sate/query.hpp writes it for the engines.
struct AttackState {
  std::string name;
  Guard guard;
  Sentence violation;
  std::size_t occurrences = 1;  // of the event of an injective query, that cannot all be justified at once
  std::size_t counted = 1;      // as in the query
};

// A goal is broken when a reachable state satisfies one of its attack states. A reader states the `queries`,
// and compile_queries() derives `attacks` and `premise` from them.
struct Goal {
  enum class Kind : std::uint8_t { secrecy, authentication, weak_authentication, reachability, other };

  std::string name;  // "secrecy_of_na", "authentication_on_nb"
  Kind kind = Kind::other;
  TermId label = no_term;
  Place place;
  std::vector<Query> queries;
  std::vector<AttackState> attacks;
  std::optional<Guard> premise;    // what must happen for the goal to promise anything, unless it is `other`
  std::string why_unexercised;     // the language's own words for GoalResult::why_unexercised, if it has any
  std::string claim;               // as in GoalResult
  bool asks_if_reachable = false;  // the same
  // Why the reader cannot state the goal, as a clause of a sentence. It then has no queries, and stays
  // inconclusive.
  std::string obstacle;
};

inline bool has_replay_protection(const Goal& goal) {
  return std::ranges::any_of(goal.queries,
                             [](const Query& query) { return query.other_instance != no_term; });
}

// Says that two facts of one shape which agree on a key agree on a value too. So an event
// login(Card,Count,User) may have one User for each Card and Count. Both terms are made of the fact's
// variables.
struct Uniqueness {
  TermId fact = no_term;
  TermId key = no_term;
  TermId value = no_term;
};

// The notation of the user's language, beside the Alice-and-Bob notation of every trace.
struct Spelling {
  TermPrinter::Style style = TermPrinter::Style::hlpsl;
  TermPrinter::Functions functions;
  // Constants that the language supplies and the model never names. They are shown as chosen agents are.
  std::vector<TermId> unnamed_agents;
};

// What the HLPSL reader has to tell about sessions in which the intruder is a user.
struct InsiderReport {
  bool is_absent = false;          // the scenario has no such session
  std::string summary;             // of what Options::insiders added
  std::vector<std::string> gaps;   // where it could derive no insider, or only a weaker one
  std::vector<std::string> lines;  // what it added, as text for the main role
};

// What a reader has noticed about the source. It serves only to word a report, and no verdict depends on it.
struct SourceNotes {
  Spelling spelling;
  std::vector<TermId> dummies;                 // the constants that variables hold until something sets them
  std::map<std::string, std::string> aliases;  // the user's name for a variable that a translator renamed
  std::vector<Diagnostic> warnings;
  std::vector<BlockingWarning> blocking_warnings;
  InsiderReport insiders;
};

// What a language says about compromise, beside the landmarks. Only transform/compromise/ acts on it.
struct Exposure {
  // A long-term secret, for all agents in the place of its variables.
  struct Key {
    TermId owner = no_term;  // one of those variables, a constant agent, or no_term if nobody is named
    TermId value = no_term;
  };
  // A role's place in one of the file's protocols.
  struct Seat {
    std::size_t protocol = 0;
    std::size_t number = 0;
    bool is_symmetric = false;  // the protocol has two seats, and a run of this role may stand in the other
  };

  std::vector<Compromise> kinds;  // those that the options or the file ask for; if none, the rest is empty
  std::vector<Key> keys;
  std::vector<Seat> seats;  // by role, if the roles are templates
  // Whether a run is over only once it has taken its last step. Otherwise it may give up after a claim.
  bool runs_must_finish = false;

  bool has(Compromise kind) const { return contains(kinds, kind); }
};

class SourceReplay;

struct Protocol {
  Terms terms;
  std::vector<Role> roles;
  std::vector<Instance> instances;
  std::vector<TermId> knowledge;  // the intruder's, beside i and start
  // More of it: the intruder has each of these for all values of its variables, which range over the agents
  // whose names are known. So sk(i,X) is a key that the intruder shares with every agent.
  std::vector<TermId> schemas;
  std::vector<TermId> facts;  // shared facts of the initial state
  // Sets that are known to be the same for every copy of a session, as those of HLPSL's main role are.
  std::vector<TermId> shared_sets;
  // Why the sessions that Options::sessions would add may be no copies of these, as a clause of a sentence.
  std::optional<std::string> why_copies_differ;
  // The value of Options::sessions with which the reader gives every session one more copy, if there is one.
  std::optional<unsigned> sessions_with_a_copy;
  // The predicate by which an instance tells those after it in a sequence that it has ended. Never deleted.
  std::optional<Symbol> finished;
  std::vector<Goal> goals;
  std::vector<Uniqueness> invariants;  // that hold in every run that counts; only the prover uses them
  // Further ones that the source only asserts. No search heeds them, and a proof that needs them says so.
  std::vector<Uniqueness> axioms;
  std::optional<unsigned> most_runs;  // an attack starts no more instances than this, leaks apart
  bool intruder_makes_keys = false;   // the intruder has key pairs, whatever the options say
  // The reader has made the check untyped by the types that it gave the variables. Pairs are then not
  // associative, and agents stay agents.
  bool is_untyped = false;
  std::vector<Omission> omissions;
  std::vector<Restriction> restrictions;
  SourceNotes notes;
  Exposure exposure;
  // If leaks have been added, the protocol as it was before. Its terms, roles, transitions and instances have
  // kept their numbers.
  std::shared_ptr<const Protocol> uncompromised;
  // If it is there, an attack counts only once it has replayed on the source too
  // (replay/protocol/source.hpp).
  std::shared_ptr<const SourceReplay> source_replay;
};

// A protocol may mix templates with roles whose instances name their agents.
inline bool is_template(const Role& role) { return role.session_template.has_value(); }
inline bool has_templates(const Protocol& protocol) {
  return std::ranges::any_of(protocol.roles,
                             [](const Role& role) { return is_template(role) && !is_leak(role); });
}
inline bool has_only_templates(const Protocol& protocol) {
  return has_templates(protocol) && std::ranges::all_of(protocol.roles, is_template);
}

// The phases of the transitions, in order.
inline std::vector<unsigned> phases_of(const Protocol& protocol) {
  std::vector<unsigned> phases{0};
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions)
      if (transition.phase != any_phase) add_once(phases, transition.phase);
  make_set(phases);
  return phases;
}

// The options as they hold for this protocol.
inline Options options_for(const Protocol& protocol, Options options) {
  options.intruder_keys = options.intruder_keys || protocol.intruder_makes_keys;
  options.untyped = options.untyped && !protocol.is_untyped;
  return options;
}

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
