// What a role has at a point of the narration, and so what it can check and what it can send. The idea is
// that of Almousa, Moedersheim and Vigano, "Alice and Bob: reconciling formal models and implementation",
// 2015.
//
// The memory maps terms of the narration to their values, which are terms over the role's own variables. A
// part that the role can neither open nor recompute has a variable as its value. If B has h and is sent
//
//   h(N), {|M|}N    B receives  Part1, Part2
//   N               B receives  N  and checks  Part1 = h(N), Part2 = {|M|}N
#pragma once

#include <string_view>
#include <vector>

#include "frontend/anb/protocol_draft.hpp"
#include "sate/hash.hpp"
#include "sate/openings.hpp"

namespace sate::anb {

class Memory {
 public:
  // What a message has brought about, in the terms of the narration. Older parts that it lets the role open
  // or check are among them.
  struct Account {
    std::vector<TermId> opened;   // ciphers, signatures, and sums that give up a summand
    std::vector<TermId> checked;  // against what the role has, or can compute
    std::vector<TermId> learnt;
    std::vector<TermId> unread;
  };
  struct Receipt {
    TermId pattern = no_term;
    std::vector<Comparison> checks;  // of what the role had before
    Account account;
  };

  // `role` is the place for an error about its size.
  Memory(ProtocolDraft& draft, const std::vector<TermId>& known, std::string_view role);

  Receipt receive(TermId message);
  // The role makes up a value for a variable. Returns the role's own variable for it.
  TermId create(TermId variable);
  // Returns the value of a message that the role can build. It will know its own ciphertexts again.
  TermId send(TermId message);
  // The role is taken to have the term, so that one fault gives one error.
  void assume(TermId term) { store(term, term); }

  // The value of a term, or no_term if the role cannot build it. A stored copy comes before a new one.
  TermId build(TermId term);
  // `found`, and then the other parts for want of which it cannot.
  std::vector<TermId> missing(TermId term, std::vector<TermId> found = {});
  // What the role has been sent, and can so far neither open nor recompute.
  std::vector<TermId> unread() const;
  // What the role has that is this application with its arguments in another order, or no_term.
  TermId with_other_order(TermId application) const;

 private:
  // The sum of the summands that the role lacks has this value.
  struct Sum {
    TermId unknown = xor_zero;
    TermId value = xor_zero;
  };

  TermId own_variable(TermId atom) const;
  void store(TermId term, TermId value);
  TermId learn(TermId term);
  void analyse();
  TermId explanation(TermId term);
  Account finished_account();
  TermId open(const Opening& opening);
  TermId new_part(std::string_view stem);
  bool learn_summand();

  TermId compose(TermId term);
  TermId compose_power(TermId term);
  TermId compose_sum(TermId term);
  std::vector<Sum> stored_sums(TermId except);
  Sum reduced(Sum sum, const std::vector<Sum>& basis);
  void add_to(TermId& sum, TermId summand);

  std::vector<Comparison> solve_equations();
  TermId resolved(TermId value);

  ProtocolDraft& draft_;
  Terms& terms_ = draft_.terms;
  Algebra& algebra_ = draft_.algebra;
  std::string_view role_;
  bool has_started_ = false;
  IdMap<TermId, TermId> values_;
  IdMap<TermId, TermId> composed_;   // what compose() has answered since the last change to `values_`
  std::vector<TermId> powers_;       // among the keys of `values_`
  std::vector<TermId> unexplained_;  // those that have been neither opened nor recomputed
  std::size_t parts_ = 0;

  // While a message is being received.
  std::vector<TermId> recent_;  // the terms that it has brought
  Account account_;
  std::vector<TermId> solved_summands_;
  std::vector<Comparison> equations_;
  IdMap<TermId, TermId> new_parts_;  // from a variable to what it turns out to be, or to no_term
  std::size_t resolved_symbols_ = 0;
};

}  // namespace sate::anb
