// Turns the paths of a protocol into Horn clauses. Each message that a step sends and each fact that it adds
// is the conclusion of a clause, whose hypotheses are all that the path has received and tested so far. A
// step that receives N, makes Na and sends both under k becomes
//
//   knows(N)  ->  knows({N, Na[s]}k)
//
// The clauses forget that a step happens only once, that facts can be deleted, and most tests for absence. An
// Abstraction says how much of the first they remember.
#pragma once

#include "engine/prover/paths.hpp"
#include "engine/prover/powers.hpp"
#include "engine/prover/saturation.hpp"

namespace sate::prover {

struct Abstraction {
  // A fresh value is a function of its session, and of these among the values that the session has received.
  // With `atoms`, the nonce that answers N is Na[s,N], so two different challenges never get the same answer.
  enum class Inputs : std::uint8_t { agents, atoms, all };
  // Whether the clauses say, by `once` atoms, that a session takes each step with one input and by one
  // branch. With `once`, a clause keeps the atoms of the sessions that it names. With `chained`, it also
  // keeps those of the sessions whose values these have received, and so on.
  enum class Steps : std::uint8_t { repeated, once, chained };

  Inputs inputs = Inputs::agents;
  Steps steps = Steps::repeated;
  bool erases_tickets = false;  // see tickets.hpp
};

// An attack state, at the end of one path that adds its first fact. A derivation of the clause breaks the
// goal unless one of the justifications is among its hypotheses.
struct GoalClause {
  HornClause clause;
  // In these, the n-th of `placeholders` stands for the n-th argument of the clause's conclusion. If
  // they have injective events, a further argument names the occurrence of the query's event.
  std::vector<Justification> justifications;
  TermList placeholders;
  // Its first premise comes about in a step that is not the intruder's. Otherwise it may hold while the
  // initial knowledge is still being sent.
  bool follows_a_step = false;
};

struct Translation {
  Rules rules;
  std::vector<std::vector<GoalClause>> queries;  // by goal
  // For powers.hpp: the written exponents, and queries for the values whose inverse may be an exponent.
  TermList exponents;
  std::vector<HornClause> inverted_exponents;
  std::vector<Disclosure> disclosures;
};

struct Subject {
  const Protocol& protocol;
  const Paths& paths;
  bool intruder_keys = false;
  bool has_processes = false;  // the roles come from a file of processes
};

// Whether a proof of the goal needs to know which events have happened.
bool needs_events(const Subject& subject, std::size_t goal);

// The clauses record the events that can justify the claims of `goals`, and with `with_order` their order.
Translation translate(const Subject& subject, ClauseTerms& store, Abstraction abstraction,
                      const std::vector<std::size_t>& goals, bool with_order);

}  // namespace sate::prover
