// What a hypothesis differs(M,N) says, and which of them imply others (Comon and Lescanne, "Equational
// problems and disunification", 1989).
//
// A side may have *wildcards*, which stand for every message. So the `else` of a decryption with k says that
// X differs from enc(_1,k). A difference fails just where its sides unify, so each unifier gives it one part
// in *solved form*, which says that some variables do not have those values:
//
//   h(X,a)    differs from  h(enc(_1,k),Y)    becomes that (X,Y) differs from (enc(_1,k),a)
//   enc(a,K)  differs from  enc(_1,k)         becomes that K differs from k
//   enc(a,k)  differs from  enc(_1,k)         never holds, since the unifier binds only a wildcard
//
// Each part follows from the difference, because its values make the two sides the same term. A difference
// with a sum, an inverse, a power or an associative pair stays as it is, since its unifiers may be too
// general or void.
#pragma once

#include <optional>
#include <unordered_map>

#include "engine/prover/unifier.hpp"

namespace sate::prover {

// A difference is given as the term of its atom, tuple(left,right).
class Differences {
 public:
  explicit Differences(ClauseTerms& store) : store_(store), terms_(store.terms), unifier_(store) {}

  // The parts, of which there is none if it always holds. Nothing if it never does.
  const std::optional<TermList>& solved(TermId difference);
  // Whether it holds wherever the hypotheses do. It may miss that.
  bool follows(TermId difference, const std::vector<Atom>& hypotheses);

 private:
  bool is_free(TermId term);
  TermId opened(TermId term, std::size_t first_number);
  std::optional<TermList> parts_of(TermId difference);
  TermId excluded_by_unifier(const TermList& variables);
  bool implies(TermId known, TermId part);

  ClauseTerms& store_;
  Terms& terms_;
  Unifier unifier_;
  IdMap<TermId, bool> is_free_;
  std::unordered_map<TermId, std::optional<TermList>> solved_;
  IdMap<std::uint64_t, bool> implies_;
};

}  // namespace sate::prover
