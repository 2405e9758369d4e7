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

class ChallengeFinder {
 public:
  ChallengeFinder(Terms& terms, TermId guess) : terms_(terms), guess_(guess) {}

  Guessing find(TermId message) {
    visit(message, no_term);
    return std::move(found_);
  }

 private:
  bool has_guess(TermId term) const {
    return has_subterm(terms_, term, [this](TermId part) { return part == guess_; });
  }

  // `keys` are those that the intruder needs to reach `part`, or no_term.
  void visit(TermId part, TermId keys) {
    if (!has_guess(part)) return;
    const Op op = terms_.op(part);
    if (op == Op::pair) {
      for (const TermId half : terms_.args(part)) visit(half, keys);
      return;
    }
    if (op == Op::xor_ && keys == no_term) found_.is_in_sum = true;
    // Whoever has a symmetric key can open the cipher, so recomputing it gains him nothing.
    if (!terms_.is(part, sym::scrypt)) add(part, keys);
    for (const Opening& opening : openings_of(terms_, part)) {
      const TermId key =
          algebra_.normal(opening.needs.empty() ? intruder_name : algebra_.concatenation(opening.needs));
      if (has_guess(key))
        add(key, keys);
      else
        visit(opening.part, together(key, keys));
    }
  }

  TermId together(TermId term, TermId keys) {
    return keys == no_term ? term : terms_.make(sym::pair, {term, keys});
  }
  void add(TermId challenge, TermId keys) { add_once(found_.challenges, together(challenge, keys)); }

  Terms& terms_;
  Algebra algebra_{terms_, false};
  TermId guess_;
  Guessing found_;
};

}  // namespace

Guessing challenges(Terms& terms, TermId message, TermId secret, TermId guess) {
  IdMap<TermId, TermId> guess_for_secret{{secret, guess}};
  return ChallengeFinder(terms, guess).find(with_replacements(terms, message, guess_for_secret));
}

}  // namespace sate::anb
