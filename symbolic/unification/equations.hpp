// Unification modulo the prelude's equations. Each equation between terms is reduced once and for all to a
// choice among conditions on variables.
//
//   f(s1,s2) = f(t1,t2)   s1 = t1 and s2 = t2, for a free operator; or else s1 = t2 and s2 = t1, if f
//   commutes inv(X) = t            X = inv(t) a sum of rigid factors vanishes if they can be paired off
//   powers are equal if their roots are, and their exponents (powers.cpp)
//   untyped lists are equal if an open part takes a run of parts of the other side (lists.cpp)
//
// An open term is taken in each of its variants. What is left is X = t, X = Y, a linear equation over
// variables that are under xor, or one over the exponents of power variables. Every case implies its
// equation, and every solution of an equation satisfies one of its cases; only lists fall short of the
// latter.
#pragma once

#include <deque>
#include <functional>

#include "sate/budget.hpp"
#include "symbolic/unification/variants.hpp"

namespace sate::symbolic {

using EquationId = std::uint32_t;
using Conjunction = std::vector<EquationId>;

inline constexpr EquationId always = 0;
inline constexpr EquationId never = 1;

struct Equation {
  enum class Kind : std::uint8_t {
    cases,      // one of the conjunctions holds
    value,      // the variable `left` equals the term `right`
    link,       // two variables with the same range of values are equal
    linear,     // the sum `left` is zero, and its open factors have not collapsed
    exponents,  // `left` and `right` have the same exponents; their roots do not matter
    unsolved,   // `left` equals `right`, which only variants could reduce further
  };

  Kind kind = Kind::cases;
  TermId left = no_term;
  TermId right = no_term;
  std::vector<Conjunction> cases;
};

// Thrown after too many comparisons (UnificationLimits), or when overlapping lists give more than they are
// worth.
struct TooManyEquations {};

class Equations {
 public:
  // False if the variable is already known never to equal the term.
  using Filter = std::function<bool(TermId variable, TermId term)>;

  Equations(Theory& theory, Variants& variants, Filter may_equal, const Budget& budget);
  // For the approximation, which knows only the scenario's own variables: where a reduction would bring in a
  // new variable, the equation stays `unsolved`. Its theory must allow no overlaps.
  Equations(Theory& theory, Variants& variants, const Budget& budget);

  // From now on TooManyEquations is not thrown.
  void lift_limit() { is_limited_ = false; }
  EquationId unify(TermId left, TermId right);
  EquationId unify(Comparison sides) { return unify(sides.left, sides.right); }
  EquationId unify_all(const std::vector<Comparison>& all) {
    return any_of({mapped(all, [this](Comparison sides) { return unify(sides); })});
  }
  // As unify(), but spelled in one way, so that e = inv(f) and inv(e) = f are the same equation.
  EquationId unify_exponents(TermId exponent, TermId other);
  // That two terms have the same exponents, whatever their roots are.
  EquationId same_exponents(TermId left, TermId right);
  const Equation& operator[](EquationId id) const { return equations_[id]; }
  std::size_t size() const { return equations_.size(); }

 private:
  // equations.cpp
  EquationId of_arguments(TermId left, TermId right);
  EquationId leaf(TermId left, TermId right);
  EquationId of_general_variable(TermId variable, TermId other);
  EquationId of_variable(TermId variable, TermId other);
  EquationId vanishing(TermId sum);
  EquationId vanishing_as_written(TermId sum);
  EquationId any_of(std::vector<Conjunction> cases);
  EquationId add(Equation equation);
  void check_limit() const;

  // lists.cpp
  EquationId of_lists(TermId left, TermId right);
  EquationId overlapping(TermId taker, TermId giver);

  // powers.cpp
  EquationId of_powers(TermId left, TermId right);
  EquationId of_rigid_powers(const Power& some, const Power& all);
  EquationId cancelling(const TermList& exponents);

  Theory& theory_;
  Terms& terms_;
  Variants& variants_;
  Filter may_equal_;
  const Budget& budget_;
  bool makes_variables_ = true;
  std::deque<Equation> equations_;
  IdMap<std::uint64_t, EquationId> by_sides_;
  IdMap<std::uint64_t, EquationId> by_exponents_;
  IdMap<TermId, EquationId> by_sum_;
  IdMap<TermId, unsigned> generations_;  // of the variables that overlapping() made
  std::size_t comparisons_ = 0;
  bool is_limited_ = true;
};

}  // namespace sate::symbolic
