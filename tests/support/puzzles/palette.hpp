// The few atoms, operators and envelopes from which one puzzle makes all its messages. Because they are few,
// the messages of different transitions often match.
#pragma once

#include <vector>

#include "sate/replay/protocol/algebra.hpp"
#include "tests/support/narration.hpp"

namespace sate::puzzles {

using narration::Dice;

struct Theme {
  bool inverses = false;
  bool powers = false;
  bool sums = false;
  bool negation = false;
  bool sets = false;
  bool rich_types = false;  // compound types and enumerations
  bool twins = false;       // roles have parameters and several instances
  bool untyped = false;
  bool intruder_keys = false;
};

class Palette {
 public:
  Palette(Terms& terms, Dice& dice);

  // One of the constants that `declarations` lists.
  TermId constant(std::string_view name) const;
  static constexpr std::string_view declarations =
      "a, b : agent, c1, c2, g, n1, n2, s : text, k1, k2 : symmetric_key, p, q : public_key, f, h : "
      "hash_func";

  TermId atom() { return dice_.pick(atoms_); }
  // A term with at most `depth` nested operators, whose leaves are often among `held`, and most often its
  // last.
  TermId term(std::size_t depth, const std::vector<TermId>& held);
  TermId exponent(const std::vector<TermId>& held);
  // The term, most often in one of the puzzle's envelopes: under a key, in a hash, or as a key.
  TermId wrapped(TermId term);
  // A message that the intruder can make, most often with one step of algebra, from those that it knows.
  TermId forgery(const std::vector<TermId>& known);
  // The term with another of the atoms for one of its leaves.
  TermId mutated(TermId term);
  // Asymmetric if HLPSL reads the key so.
  TermId cipher(TermId key, TermId content);

  const Theme theme;

 private:
  TermId leaf(const std::vector<TermId>& held);
  Symbol draw_operator();

  Terms& terms_;
  Dice& dice_;
  std::vector<TermId> atoms_;
  std::vector<std::size_t> envelopes_;
};

}  // namespace sate::puzzles
