// Normal forms under the equations of AVISPA's prelude, and the types of values. Two ground messages are
// equal exactly when their normal forms are the same term.
//
//   inv(inv(k)) = k
//   xor is associative and commutative, xor(m,m) is xor_zero, and that is neutral
//   exp(exp(b,x),y) = exp(exp(b,y),x) and exp(exp(b,x),inv(x)) = b
//   pair(pair(a,b),c) = pair(a,pair(b,c)), in the untyped model only
//   f(x,y,z) = f(y,x,z), for a commutative constructor f
//
// A normal sum is one xor of its sorted factors, a normal power a tower of its sorted exponents, an untyped
// pair nests to the right, and arguments that commute are sorted. A variable is treated as an atom.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "sate/hash.hpp"
#include "sate/term.hpp"

namespace sate {

class Algebra {
 public:
  struct Power {
    TermId base = no_term;  // not a power itself
    std::vector<TermId> exponents;
  };

  Algebra(Terms& terms, bool untyped) : terms_(terms), untyped_(untyped) {}

  Terms& terms() const { return terms_; }
  bool untyped() const { return untyped_; }

  TermId normal(TermId term);
  TermId value(TermId pattern, const Substitution& values) { return normal(values.apply(terms_, pattern)); }

  // These take normal forms and give normal forms.
  TermId inverse(TermId key);
  TermId sum(std::span<const TermId> summands);
  TermId raised(TermId base, std::span<const TermId> exponents);
  TermId concatenation(std::span<const TermId> parts);
  std::vector<TermId> factors(TermId sum) const;
  Power power(TermId term) const;
  // The parts of a pair along its right spine; any other term is its own only part.
  std::vector<TermId> components(TermId term) const;
  // What `from` must be raised to, so that its exponents become those of `to`.
  std::vector<TermId> quotient(const Power& to, const Power& from);
  // What each Construction of the signature needs to build the term, in each order of its arguments.
  std::vector<std::vector<TermId>> constructions(TermId term);

  // The type inv(message) does too, since any t is inv(inv(t)).
  bool takes_anything(TermId type) const {
    return untyped_ || type == no_term || type == type::message ||
           (terms_.op(type) == Op::inv && takes_anything(terms_.arg(type, 0)));
  }
  // Whether a variable of `type` can hold the normal form `value`. A simple type takes its own atoms only,
  // so inv(k) is no public_key.
  bool has_type(TermId value, TermId type);

 private:
  using Counts = std::map<TermId, int>;  // in the order in which a normal form lists the terms

  Counts signed_counts(std::span<const TermId> exponents);
  TermId prepended(TermId front, TermId rest);

  Terms& terms_;
  bool untyped_;
  IdMap<TermId, TermId> normal_forms_;
};

}  // namespace sate
