// Everything that a run of the scenario could rest on: the terms that the intruder may need, those that he
// may obtain, the ways to each, and the candidate values of each variable.
//
// A variable's candidates are the terms that it may be equated with, directly or through other variables. No
// other values are needed but the intruder's own atoms (Rusinowitch and Turuani): take the equations that a
// run's guards and derivations use, and give the variables their most general solution instead. All those
// equations still hold, so it is a run of the same events, and terms that differed still differ. The three
// sets feed each other and grow to a fixed point. docs/causal.md has the whole argument.
//
//   obtained(u)  u was given or sent, or is a part of an obtained pair, the payload of an obtained ciphertext
//                whose key is known, the value of an obtained variable, or a factor that sums give away
//   known(t)     t is composed of known parts, or equals an obtained term, or is a sum of such
#pragma once

#include <functional>

#include "symbolic/approximation/approximation.hpp"

namespace sate::symbolic {

// One way to a known or obtained term: all of its fields that are set must hold.
struct DerivationRule {
  EquationId equation = always;
  EventId event = nothing;
  TermId obtained = no_term;
  TermList known;
  TermId own = no_term;  // a variable whose value the intruder made
  bool by_sums = false;  // the term is a linear combination of what he has
  Comparison raise;  // he turns `left` into `right`, which has the same root, with exponents that he knows
};

// A fact that an event, or the initial state, adds or deletes.
struct Change {
  EventId event = nothing;
  TermId fact = no_term;
};

enum class Network : std::uint8_t {
  intruder,
  passive,  // delivers whole messages and nothing else
};

class Closure {
 public:
  // Covers the steps and the `queries` that may fire.
  Closure(const Scenario& scenario, const StaticAnalysis& statics, Theory& theory,
          Approximation& approximation, Variants& variants, Equations& equations, Network network,
          bool intruder_keys, const std::vector<EventId>& queries, const Budget& budget);

  bool is_passive() const { return network_ == Network::passive; }
  bool may_fire(EventId event) const { return approximation_.may_fire(event); }
  // Known from the start, whatever happens.
  bool is_public(TermId term);

  const TermList& candidates(TermId variable) const { return entry(variable).candidates; }
  // A variable with candidates has no ways of its own: it is known if its value is.
  const std::vector<DerivationRule>& ways_to_know(TermId term) const { return entry(term).to_know; }
  const std::vector<DerivationRule>& ways_to_obtain(TermId term) const { return entry(term).to_obtain; }
  // Over a passive network.
  std::vector<DerivationRule> deliveries(EventId receiver, TermId message);
  const std::vector<Change>& additions(TermId fact) { return additions_[terms_.head(fact)]; }
  const std::vector<Change>& deletions(TermId fact) { return deletions_[terms_.head(fact)]; }
  bool is_factor(TermId term) const { return entry(term).factor; }
  bool is_demanded(EquationId equation) const { return equation < demanded_.size() && demanded_[equation]; }

  // The linear system over GF(2).
  TermList factors;  // rigid terms and atomic variables
  TermList sum_variables;
  TermList obtained_sums;
  std::vector<EquationId> linear_equations;

  // All that a value may have as an exponent, but for one of the intruder's own.
  TermList exponents;
  TermId own_exponent();

 private:
  using Listener = std::function<void(TermId)>;

  struct Entry {
    bool needed = false;
    bool obtained = false;
    bool factor = false;
    bool extractable = false;
    std::vector<DerivationRule> to_know;
    std::vector<DerivationRule> to_obtain;
    TermList candidates;
    std::size_t announced = 0;  // candidates that all listeners have heard of
    std::vector<Listener> listeners;
  };

  struct Task {
    enum class Kind : std::uint8_t { need, analyse, demand, announce };
    Kind kind = Kind::need;
    std::uint32_t subject = 0;
  };

  // closure.cpp: events, equations and candidates.
  Entry& entry(TermId term);
  const Entry& entry(TermId term) const;
  void add_effects(EventId id);
  void add_guard(EventId id);
  void add_fact_tests(const Guard& guard);
  void perform(Task task);
  void demand(EquationId equation);
  void spread(const Equation& equation);
  void add_candidate(TermId variable, TermId value);
  void on_candidates(TermId variable, Listener listener);

  // deduction.cpp: the intruder's rules.
  void need(TermId term);
  void add_way_to_know(TermId term, DerivationRule way);
  void add_way_to_obtain(TermId term, DerivationRule way);
  bool admit(const DerivationRule& way);
  void add_wildcard(TermId term);
  void add_wanted(TermId term);
  void find_ways(TermId term);
  void find_ways_to_private_key(TermId term);
  void find_ways_to_sum(TermId term);
  void analyse(TermId term);
  void match(TermId needed, TermId obtained);
  void add_factors(TermId sum, bool extractable);
  void add_inner_factors(TermId value);
  void add_factor(TermId factor);

  // raising.cpp: the intruder's rules for powers.
  void add_exponent(TermId exponent);
  void find_ways_to_power(TermId term);
  void analyse_power(TermId term);
  void raise_to(TermId needed, TermId obtained);
  DerivationRule by_raising(TermId from, TermId to, DerivationRule way);

  const Scenario& scenario_;
  const StaticAnalysis& statics_;
  Theory& theory_;
  Terms& terms_;
  Approximation& approximation_;
  Variants& variants_;
  Equations& equations_;
  Network network_;
  bool intruder_keys_;

  std::deque<Entry> entries_ = std::deque<Entry>(1);
  std::vector<std::uint32_t> entry_of_;
  std::deque<Task> tasks_;
  std::vector<bool> demanded_;
  IdSet<std::uint64_t> is_candidate_;
  IdMap<TermId, bool> public_;
  IdMap<Symbol, std::vector<Change>> additions_;
  IdMap<Symbol, std::vector<Change>> deletions_;
  std::vector<Change> sent_;
  TermList free_variables_;  // general and undetermined
  TermList wildcards_;
  TermList wanted_;
  // By operator: a needed term is compared with the obtained ones like it. Power variables count as powers.
  std::array<TermList, static_cast<std::size_t>(Op::other) + 1> needed_;
  std::array<TermList, static_cast<std::size_t>(Op::other) + 1> obtained_;
};

}  // namespace sate::symbolic
