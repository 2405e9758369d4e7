// Where an awaited message and a sent one first differ. The two are walked as their roles write them, and
// each part is compared by its value.
#pragma once

#include "engine/diagnosis/situations.hpp"

namespace sate::causal {

// A part of a written term: the positions of the arguments that lead to it.
using Path = std::vector<std::size_t>;

TermId part_at(const Terms& terms, TermId whole, const Path& path);

struct Mismatch {
  Path path;  // the same in both messages
  bool is_in_length = false;
  std::size_t common_parts = 0;  // of two lists that differ in length: how many of the first parts agree
};

// Values that the unknowns must have for two messages to be equal, as far as they have been compared. Sums
// and powers with unknowns are taken to fit, so a mismatch is real and a match is only likely.
class Fitting {
 public:
  Fitting(Theory& theory, const Situations& situations) : theory_(theory), situations_(situations) {}

  std::optional<Mismatch> compare(const Situation& receiver, TermId awaited, const Situation& sender,
                                  TermId sent);
  // Whether the two values can be equal. They then are, from now on.
  bool fit(TermId left, TermId right);
  TermId value(const Situation& situation, TermId pattern) const {
    return resolved(situations_.value(situation, pattern));
  }

 private:
  TermId resolved(TermId term) const;
  bool assign(TermId unknown, TermId value);
  bool differ_in_length(TermId left, TermId right) const;

  Theory& theory_;
  const Situations& situations_;
  Substitution values_;
};

}  // namespace sate::causal
