// Decides when one clause subsumes another, and so makes it needless: an instance of it has the same
// conclusion, applies from no later a phase, and asks for no more. So knows(X) -> knows(h(X)) subsumes
// knows(Na[s]), knows(k) -> knows(h(Na[s])).
//
// All the tests here may miss a match under xor or an untyped pair. None claims a match that is not
// there.
#pragma once

#include <array>

#include "engine/prover/differences.hpp"

namespace sate::prover {

// A Bloom filter of the symbols and sorts in a clause, each with its position. An instance of a term has all
// of the term's, so most clauses are seen not to subsume another without a look at their terms.
struct Fingerprint {
  using Bits = std::array<std::uint64_t, 4>;

  bool may_subsume(const Fingerprint& other) const {
    for (std::size_t word = 0; word < conclusion.size(); ++word)
      if (((conclusion[word] & ~other.conclusion[word]) | (hypotheses[word] & ~other.hypotheses[word])) != 0)
        return false;
    return true;
  }

  Bits conclusion{};
  Bits hypotheses{};
};

class Subsumption {
 public:
  explicit Subsumption(ClauseTerms& store) : store_(store), terms_(store.terms), differences_(store) {}

  // The intruder has every instance of the term from the start.
  void add_public(TermId pattern);
  void make_agents_public() { has_public_agents_ = true; }
  bool is_public(TermId term);
  // Whether the intruder can compose the term by `last_phase`, from what is public and what the hypotheses
  // give.
  bool is_given(TermId term, const std::vector<Atom>& hypotheses, unsigned last_phase = any_phase);

  bool is_instance(TermId term, TermId pattern);
  // The same, where the variables in `fixed` must stay as they are.
  bool is_instance(const Atom& atom, const Atom& pattern, const TermList& fixed);
  Fingerprint fingerprint(const HornClause& clause);
  bool subsumes(const HornClause& general, bool is_solved, const HornClause& special);

  Differences& differences() { return differences_; }

 private:
  Fingerprint::Bits bits_of(TermId term);
  void add_bits(TermId term, std::uint64_t position, int levels, Fingerprint::Bits& bits) const;
  bool match_rigid(TermId pattern, TermId term, Bindings& bindings);
  template <class Then>
  bool match_commuting(std::size_t next, Bindings& bindings, const Then& then);
  bool match(TermId pattern, TermId term, Bindings& bindings);
  template <class Then>
  bool match(const Atom& pattern, const Atom& atom, const Then& then);
  bool match_list(TermId pattern, TermId term, Bindings& bindings);
  bool match_sum(TermId pattern, TermId term, Bindings& bindings);
  TermId matched(TermId difference);
  bool match_hypotheses(std::span<const Atom> patterns, bool is_solved, const std::vector<Atom>& hypotheses);

  ClauseTerms& store_;
  Terms& terms_;
  Differences differences_;
  Bindings bindings_;
  Bindings spare_;  // for is_instance(), which may be called in the middle of another match
  std::vector<Comparison> commuting_;   // patterns with a commutative root, and their terms
  std::vector<std::uint8_t> is_taken_;  // by hypothesis; bits would cost a tenth of the time
  IdMap<Symbol, TermList> public_;      // by their heads
  Bindings public_marks_;               // the answers of is_public() so far
  Bindings secret_marks_;
  IdMap<TermId, Fingerprint::Bits> bits_;
  bool has_public_agents_ = false;
};

}  // namespace sate::prover
