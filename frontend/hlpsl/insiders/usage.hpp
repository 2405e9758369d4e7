// What a role instance does with the values that it starts with. HLPSL does not say whose a key is, and roles
// are often passed keys that they never touch, so this is read from the transitions.
#pragma once

#include <optional>
#include <vector>

#include "frontend/hlpsl/scenario.hpp"

namespace sate::hlpsl::insiders {

// An event that a goal looks at.
struct Promise {
  std::vector<TermId> agents;  // those whom it names, and who are fixed from the start
  bool is_private = false;     // it is a `secret` of the player alone
  TermId secret = no_term;     // the value, if the event is a `secret`
  // For a request: the constants in the messages that have brought or confirmed its value.
  std::optional<std::vector<TermId>> evidence;
};

// A part of a list that is encrypted, or of a sum. In {A.Pw.K'}_Ks, Pw is field 1 of 3 under
// the lock ks.
struct Field {
  TermId value = no_term;
  Symbol head{};             // of the innermost cipher or sum around it; none for a value that is stored
  std::vector<TermId> lock;  // the constants in the key, or in the other summands, sorted
  std::size_t position = 0;
  std::size_t length = 1;
};

// An item is a constant, a private key inv(k), or a credential: a value such as h(a.master), which one can
// hold without holding its parts. A credential's only variables are agents.
struct Usage {
  TermId player = no_term;
  std::vector<TermId> items;       // needed to build or to open a message
  std::vector<TermId> forwarded;   // the items in what it receives and passes on unchanged
  std::vector<TermId> statements;  // fixed signed messages that it sends: its own, or certificates
  std::vector<TermId> algorithms;  // functions that it applies to values of the run, and bases of exp
  std::vector<TermId> clocks;      // f in T' := f(T), with which a model counts time
  std::vector<Field> sent;         // what a receiver of its messages may read, given the key
  std::vector<Field> received;     // the variables that it reads so, and the sums that take a pad off
  std::vector<TermId> published;   // constants that it sends in the clear
  std::vector<TermId> keys;        // the constants in the keys of its ciphers
  std::vector<TermId> sets;
  std::vector<TermId> written;  // constants in the text of the role, which no call can replace
  std::vector<Promise> promises;
  bool learns_its_peer = false;  // it takes a name from a message, and no signature vouches for that

  // Whether some receiver may read the constant in its messages.
  bool sends(TermId constant) const;
};

Usage usage_of(Specification& spec, const SetElements& elements, const Unfolded& instance);

// The constants in a term, from left to right.
inline std::vector<TermId> constants_in(const Terms& terms, TermId term) {
  return subterms_with(terms, Op::constant, {term});
}

inline bool is_constant_of(const Terms& terms, TermId term, TermId type) {
  return terms.op(term) == Op::constant && terms.type(term) == type;
}

inline bool names_an_agent(const Terms& terms, TermId term) {
  return has_subterm(terms, term, [&](TermId part) { return is_constant_of(terms, part, type::agent); });
}

}  // namespace sate::hlpsl::insiders
