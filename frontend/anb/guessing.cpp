// The challenges of a message that contains the secret are:
//
//   for a pair, those of its halves;
//   for a cipher, the key that opens it if that contains the secret, since a right guess then shows;
//   for any other part, the part itself, which he recomputes and compares;
//   for a cipher with another key, also those of its content, each paired with that key.
//
// OFMC lacks the last rule, and so misses the guesses that a signature or a leaked key lays open.
#include "frontend/anb/guessing.hpp"

#include "sate/lists.hpp"
#include "sate/openings.hpp"
#include "sate/replay/protocol/algebra.hpp"

namespace sate::anb {
namespace {

class ChallengeFinder {
 public:
  ChallengeFinder(Terms& terms, TermId secret, TermId guess)
      : terms_(terms), secret_(secret), guess_(guess) {}

  Guessing find(TermId message) {
    visit(with_guess(message), no_term);
    return std::move(found_);
  }

 private:
  TermId with_guess(TermId term) {
    if (term == secret_) return guess_;
    return map_arguments(terms_, term, [&](TermId part) { return with_guess(part); });
  }

  bool has_guess(TermId term) const {
    for (const TermId part : terms_.args(term))
      if (has_guess(part)) return true;
    return term == guess_;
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
  TermId secret_;
  TermId guess_;
  Guessing found_;
};

}  // namespace

Guessing challenges(Terms& terms, TermId message, TermId secret, TermId guess) {
  return ChallengeFinder(terms, secret, guess).find(message);
}

}  // namespace sate::anb
