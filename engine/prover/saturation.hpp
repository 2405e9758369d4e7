// Resolution with free selection (Blanchet, 2001). Each clause has at most one selected hypothesis; a clause
// with none is solved. The conclusion of each solved clause is resolved with each selected hypothesis, until
// all that comes of it is subsumed. Whatever was derivable is then derivable from the solved clauses alone.
// This holds for any choice of hypotheses, so the choice only decides whether the process ends.
#pragma once

#include <deque>
#include <optional>

#include "engine/prover/simplifier.hpp"
#include "engine/prover/waitlist.hpp"
#include "engine/prover/widening.hpp"
#include "sate/budget.hpp"

namespace sate::prover {

struct Rules {
  TermList public_terms;  // patterns of what the intruder has from the start
  bool has_public_agents = false;
  bool follows_chains = false;  // see Simplifier::follow_chains()
  // Then the waitlist is used, and what the intruder gets in any case becomes public. That pays for large
  // models. But a derivation forgets the sessions that gave such a term away, and `--prove` needs them for
  // the others.
  bool are_of_processes = false;
  std::vector<Wish> wishes;
  std::vector<HornClause> fixed;  // the simplifications rest on these, and so must not touch them
  std::vector<HornClause> others;
};

// Both calls throw OutOfEffort.
class Saturation {
 public:
  Saturation(ClauseTerms& store, const Budget& budget);

  // Returns false if it gives up because little effort is left.
  bool saturate(const Rules& rules);
  // Resolves the hypotheses of a query away, with the saturated rules. It skips the clauses that are
  // `harmless`, which must then be true of their resolvents as well, and returns the first other one that is
  // solved.
  std::optional<HornClause> counterexample(const HornClause& query,
                                           const std::function<bool(const HornClause&)>& harmless);

  // Whether a saturated clause, other than a fixed one, gives the intruder a term with this head.
  bool concludes(Symbol head) const;

  Unifier& unifier() { return unifier_; }
  Subsumption& subsumption() { return subsumption_; }

 private:
  struct Entry {
    HornClause clause;  // if it is solved, its variables are primed
    std::optional<std::size_t> selected;
    Fingerprint fingerprint;
    bool is_subsumed = false;
  };

  // Entries by the root symbol of one of their atoms.
  class Index {
   public:
    // The fingerprints lie side by side, since most entries are ruled out by that alone.
    struct Slot {
      Fingerprint fingerprint;
      Entry* entry = nullptr;
    };

    void add(const Terms& terms, const Atom& atom, Entry* entry);
    // These go through the entries whose atom has the same root, or where one of the two is a variable. The
    // second leaves out those that are subsumed.
    template <class Test>
    bool any_like(const Terms& terms, const Atom& atom, const Test& passes);
    template <class Visit>
    void for_each_like(const Terms& terms, const Atom& atom, const Visit& visit);

   private:
    IdMap<std::uint64_t, std::vector<Slot>> by_root_;
    IdMap<Predicate, std::vector<Slot>> by_predicate_;
  };

  void note_widening();
  void enqueue_without_equations(HornClause clause);
  void enqueue(HornClause clause);
  void enqueue(std::vector<HornClause> clauses);
  std::optional<std::size_t> select(const HornClause& clause);
  bool hands_on(const Atom& hypothesis, const HornClause& clause);
  bool may_loop(const Atom& hypothesis) const;
  bool is_avoided(const Atom& hypothesis, const HornClause& clause);
  bool is_reduced(const HornClause& clause, bool may_return);
  void learn_from(const HornClause& solved);
  Entry* admit(HornClause clause, Index& kept);
  void resolve_selected(const Entry& entry);
  void resolve(const Entry& solved, const Entry& unsolved);

  ClauseTerms& store_;
  Terms& terms_;
  const Budget& budget_;
  Unifier unifier_;
  Subsumption subsumption_;
  Simplifier simplifier_;
  Widening widening_;
  Waitlist waitlist_;
  bool uses_waitlist_ = false;
  std::uint32_t most_depth_ = 0;  // of a term
  std::deque<HornClause> queue_;
  std::deque<Entry> entries_;
  std::size_t fixed_entries_ = 0;  // they come first
  Index solved_;
  std::vector<Atom> looping_;
};

}  // namespace sate::prover
