// The Dolev-Yao intruder on ground messages in normal form, with a reason for all that it knows.
//
// Deduction is local: a shortest derivation of a message passes only through subterms of that message and of
// what the intruder was given, through the inverses of their exponents, through what their constructions
// need, and through the arguments of the destructors that it applies to them. So the intruder watches these
// terms and applies the rules to them until nothing changes.
#pragma once

#include <cstdint>
#include <vector>

#include "sate/replay/protocol/destructors.hpp"
#include "sate/replay/protocol/schemas.hpp"

namespace sate {

struct Deduction {
  enum class Rule : std::uint8_t {
    given,      // the intruder was told it, or everybody knows it
    instance,   // of a schema, for agents whose names the intruder knows
    invent,     // a value of the intruder's own
    compose,    // from the term's arguments
    split,      // from a pair
    destruct,   // from the arguments of a destructor
    add,        // the xor of the premises
    raise,      // the first premise to the power of the others
    root,       // the first premise without the exponents that the others are
    construct,  // from the needs of a Construction
  };

  TermId term = no_term;
  Rule rule = Rule::given;
  std::vector<TermId> premises;
  Symbol destructor{};
};

class Intruder {
 public:
  // With `makes_keys` the intruder has the inverse of each public key that it invents.
  Intruder(Algebra& algebra, bool makes_keys, Schemas schemas = {});

  void learn(TermId message);
  bool knows(TermId message);
  // All that the intruder has deduced of the watched terms, premises first. Later calls only append to it.
  const std::vector<Deduction>& deductions();
  const Deduction& reason(TermId known) const { return deductions_[position_.at(known)]; }
  // The positions in deductions() of what a known message rests on, in order.
  std::vector<std::size_t> derivation(TermId message) const;

 private:
  // A sum of factors, and the known terms that add up to it. Both are sorted.
  struct Row {
    std::vector<TermId> factors;
    std::vector<TermId> sources;
  };

  bool has(TermId term) const { return position_.contains(term); }
  void watch(TermId term);
  void watch_summand(TermId term);
  void record(Deduction deduction);
  void saturate();
  void take_instances();
  void take_apart(TermId message);
  bool try_destruct(DestructorCall& call);
  bool try_compose(TermId term);
  bool try_construct(TermId term);
  bool try_add(TermId term);
  bool try_raise(TermId term);
  bool is_own_key(TermId key) const;
  void add_row(TermId known);
  Row reduced(Row row) const;

  Algebra* algebra_;
  Terms* terms_;
  bool makes_keys_;
  Schemas schemas_;
  bool saturated_ = true;
  std::vector<Deduction> deductions_;
  IdMap<TermId, std::size_t> position_;
  IdSet<TermId> watched_;
  std::vector<TermId> unknown_;
  std::vector<TermId> agents_;   // those that are watched and known; any other would serve no better than i
  std::vector<TermId> wanted_;   // the watched terms, if there are schemas
  std::size_t served_ = 0;       // how many of those have had their instances since an agent was last learnt
  std::size_t taken_apart_ = 0;  // how many of the deductions have been looked into
  std::vector<DestructorCall> waiting_;        // for their other arguments
  IdSet<TermId> summands_;                     // the watched sums and their factors
  IdMap<TermId, Row> rows_;                    // in echelon form, by their last factor
  IdMap<TermId, std::vector<TermId>> powers_;  // the known powers of each base
};

}  // namespace sate
