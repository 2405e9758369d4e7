// Equations between terms, reduced once and for all to conditions on variables.
//
//   f(s1,s2) = f(t1,t2)   s1 = t1 and s2 = t2, for a free operator
//   inv(X) = t            X = inv(t)
//   a sum of rigid factors vanishes if they can be paired off
//   powers are equal if some exponents can be paired off, and the bases take up the others (powers.cpp)
//   untyped lists are equal if an open part takes a run of parts of the other side
//
// What is left is X = t, X = Y, or a linear equation over variables that are under xor.
#pragma once

#include <deque>
#include <functional>

#include "encodings/causal/survey.hpp"

namespace sate::causal {

using EquationId = std::uint32_t;
using Conjunction = std::vector<EquationId>;

inline constexpr EquationId always = 0;
inline constexpr EquationId never = 1;

struct Equation {
  enum class Kind : std::uint8_t {
    cases,   // one of the conjunctions holds
    value,   // the variable `left` equals the term `right`
    link,    // two variables, both atomic or both general, are equal
    linear,  // the sum `left` is zero
  };

  Kind kind = Kind::cases;
  TermId left = no_term;
  TermId right = no_term;
  std::vector<Conjunction> cases;
};

// Thrown when overlapping lists or cancelling powers give more equations than they are worth.
struct TooManyEquations {};

// What is already known to be out of the question.
struct Prospects {
  std::function<bool(TermId, TermId)> may_equal;
  std::function<bool(TermId)> may_know;
};

class Equations {
 public:
  Equations(const Survey& survey, Theory& theory, Prospects prospects);

  void add_sum_variable(TermId variable) { sum_variables_.insert(variable); }

  // From now on TooManyEquations is not thrown.
  void lift_limit() { is_limited_ = false; }
  EquationId between(TermId left, TermId right);
  const Equation& operator[](EquationId id) const { return equations_[id]; }
  std::size_t size() const { return equations_.size(); }

  // Its value is one of finitely many candidates. A variable under xor is solved for instead.
  bool has_candidates(TermId term) const {
    return terms_.is_variable(term) && !sum_variables_.contains(term);
  }
  bool is_linear(TermId term) const { return terms_.op(term) == Op::xor_ || sum_variables_.contains(term); }
  // X + t = 0 gives X the value t. Calls `visit(X, t)` for each way to read the sum like that.
  template <class Visit>
  void for_each_definition(TermId sum, Visit visit) const {
    const TermList sides = theory_.factors(sum);
    if (sides.size() != 2) return;
    if (is_linear(sides[0])) visit(sides[0], sides[1]);
    if (is_linear(sides[1])) visit(sides[1], sides[0]);
  }

  // The bases worth trying under these exponents: those that the scenario raises to them, alone and raised
  // to an exponent of the intruder's.
  TermList bases_under(const TermList& exponents);
  std::size_t most_exponents() const { return most_exponents_; }

 private:
  bool reduce(TermId left, TermId right, Conjunction& parts);
  EquationId leaf(TermId left, TermId right);
  EquationId of_variable(TermId variable, TermId other);
  EquationId vanishing(TermId sum);
  EquationId of_lists(TermId left, TermId right);
  void add_overlaps(TermId taker, TermId giver, std::vector<Conjunction>& cases);
  EquationId any_of(std::vector<Conjunction> cases);
  EquationId add(Equation equation);
  void check_limit() const;

  // powers.cpp
  EquationId of_powers(TermId left, TermId right);
  void pair_exponents(Power left, Power right, std::size_t next, Conjunction paired,
                      std::vector<Conjunction>& cases);
  void take_up(const Power& left, const Power& right, const Conjunction& paired,
               std::vector<Conjunction>& cases);
  EquationId is_raised(TermId term, TermId base, const TermList& exponents);

  IdSet<TermId> sum_variables_;
  Theory& theory_;
  Terms& terms_;
  Prospects prospects_;
  std::deque<Equation> equations_;
  IdMap<std::uint64_t, EquationId> by_sides_;
  IdMap<TermId, EquationId> by_sum_;
  IdMap<TermId, unsigned> generations_;  // of the variables that add_overlaps() made
  IdMap<TermId, TermList> powers_by_exponent_;
  std::size_t most_exponents_ = 0;
  std::uint32_t deepest_power_ = 0;  // of the scenario
  bool is_limited_ = true;
  unsigned raising_ = 0;  // nested calls of is_raised()
};

}  // namespace sate::causal
