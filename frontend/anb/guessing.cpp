// The challenges of a message that contains the secret are:
//
//   for a pair, those of its halves;
//   for a cipher, the key that opens it if that contains the secret, since a right guess then shows;
//   for any other part, the part itself, which he recomputes and compares;
//   for a cipher with another key, also those of its content, each paired with that key.
//
// OFMC lacks the last rule, and so misses the guesses that a signature or a leaked key lays open.
#include "frontend/anb/guessing.hpp"

#include "sate/openings.hpp"
#include "sate/replay/protocol/algebra.hpp"
#include "sate/subterms.hpp"

namespace sate::anb {
namespace {

struct ChallengeFinder {
  bool has_guess(TermId term) const {
    return has_subterm(terms, term, [this](TermId part) { return part == guess; });
  }

  // `keys` are those that the intruder needs to reach `part`, or no_term.
  void visit(TermId part, TermId keys) {
    if (!has_guess(part)) return;
    const Op op = terms.op(part);
    if (op == Op::pair) {
      for (const TermId half : terms.args(part)) visit(half, keys);
      return;
    }
    if (op == Op::xor_ && keys == no_term) found.is_in_sum = true;
    // Whoever has a symmetric key can open the cipher, so recomputing it gains him nothing.
    if (!terms.is(part, sym::scrypt)) add(part, keys);
    for (const Opening& opening : openings_of(terms, part)) {
      const TermId key =
          algebra.normal(opening.needs.empty() ? intruder_name : algebra.concatenation(opening.needs));
      if (has_guess(key))
        add(key, keys);
      else
        visit(opening.part, together(key, keys));
    }
  }

  TermId together(TermId term, TermId keys) {
    return keys == no_term ? term : terms.make(sym::pair, {term, keys});
  }
  void add(TermId challenge, TermId keys) { add_once(found.challenges, together(challenge, keys)); }

  Terms& terms;
  TermId guess;
  Algebra algebra{terms, false};
  Guessing found;
};

}  // namespace

Guessing challenges(Terms& terms, TermId message, TermId secret, TermId guess) {
  IdMap<TermId, TermId> guess_for_secret{{secret, guess}};
  ChallengeFinder finder{terms, guess};
  finder.visit(with_replacements(terms, message, guess_for_secret), no_term);
  return finder.found;
}

}  // namespace sate::anb
