// The exponents that one model says are equal or opposite, as classes. A product of exponents then has one
// count for each class.
#pragma once

#include <optional>

#include "encodings/causal/checks/exponents.hpp"

namespace sate::causal {

// A class, or the inverses of its members.
struct SignedClass {
  TermId representative = no_term;
  int sign = 1;

  SignedClass operator-() const { return {representative, -sign}; }
  friend bool operator==(SignedClass, SignedClass) = default;
};

// The counts that are not zero, by the representative of the class.
class Counts {
 public:
  void add(TermId representative, int count);
  void add(const Counts& other, int times);
  int of(SignedClass exponent) const;
  bool empty() const { return entries_.empty(); }
  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }

 private:
  std::vector<std::pair<TermId, int>> entries_;
};

class ExponentClasses {
 public:
  ExponentClasses(const Terms& terms, const Exponents& exponents, const Assignment& model);

  // A lemma that the model breaks, if it makes an exponent its own inverse.
  const std::optional<Clause>& contradiction() const { return contradiction_; }
  SignedClass of(TermId exponent) const;
  // Of the exponents that are written in a term.
  Counts counts_in(TermId term) const;
  // Appends the negations of the literals that put the exponent in its class.
  void explain(TermId exponent, Clause& lemma) const;

 private:
  // A member other than the representative, in a spanning tree of its class.
  struct Member {
    SignedClass in;
    TermId parent = no_term;
    Lit reason;
  };

  const Terms& terms_;
  IdMap<TermId, Member> members_;
  std::optional<Clause> contradiction_;
};

}  // namespace sate::causal
