// A *ticket* is a fresh value by which a shared fact can be used only once. A message M on a private channel
// c has one:
//
//   the sender     adds offer(c,M,T) with a fresh T, and goes on once taken(T) is there
//   a receiver     looks offer(c,M,T) up, tests that the *receipt* taken(T) is absent, and adds it
//
// With tickets, a process that reads a channel and writes the same value back makes a new fact each time, so
// its clauses never end. A coarse abstraction therefore erases them: each such fact has one constant in the
// place of its ticket, and no step asks for a receipt. If offer(c,M,T) is there for some T, the erased fact
// is derivable, so the clauses still ask for no more than the steps do.
#pragma once

#include "engine/prover/paths.hpp"

namespace sate::prover {

// The fact by which its parent starts the instance, if the node is the first step of a child, and else
// no_term. Its first argument is a fresh value of the parent's, and the others are the values that the child
// inherits.
TermId spawn_at(const PathNode& node, const Paths& paths, const Protocol& protocol);

// The tickets that are to be erased, of which there are none by default.
class Tickets {
 public:
  Tickets() = default;
  // All but those that start a child.
  Tickets(const Paths& paths, const Protocol& protocol);

  bool is_ticket(TermId variable) const { return variables_.contains(variable); }
  bool is_receipt(const Terms& terms, TermId fact) const { return receipts_.contains(terms.head(fact)); }
  TermId erased(Terms& terms, TermId fact) const;

 private:
  IdSet<TermId> variables_;
  IdSet<Symbol> receipts_;
  IdSet<Symbol> carriers_;  // the predicates whose last argument is a ticket
};

}  // namespace sate::prover
