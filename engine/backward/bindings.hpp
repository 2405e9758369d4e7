// The values that a partial run has given to variables. A value is stored as it was given, and its own
// variables are looked up only when a question gets that far. That keeps the reasons small.
#pragma once

#include "engine/backward/flaws.hpp"
#include "symbolic/unification/theory.hpp"

namespace sate::backward {

class Bindings {
 public:
  struct Mark {
    std::size_t bindings = 0;
    std::size_t variables = 0;
  };

  Bindings(Theory& theory, Grounds& grounds) : theory_(theory), terms_(theory.terms), grounds_(grounds) {}

  Mark mark() const { return {trail_.size(), in_use_.size()}; }
  void undo(Mark mark);

  void bind(TermId variable, TermId value);
  // A variable that the partial run does not have yet.
  TermId new_variable(TermId named_after, TermId type);

  // How many new variables lie between this one and one of the scenario, by what they are named after.
  unsigned generation(TermId variable) const {
    return generations_.contains(variable) ? generations_.at(variable) : 0;
  }

  // The number of terms that have been resolved. With what the search adds, it is the measure of its work.
  std::uint64_t steps() const { return steps_; }
  void count_steps(std::uint64_t further) { steps_ += further; }
  // The term with the values put in as far as it takes to tell the operator at its root.
  TermId resolved(TermId term);
  // The normal form with all values put in.
  TermId instance(TermId term);
  // The parts of an untyped list, each of them resolved.
  TermList parts(TermId list);

  // As in Theory, for resolved terms. But a sum whose factors cannot cancel is known to stay a sum.
  bool is_open(TermId term) const;
  bool may_hide_exponents(TermId base) const { return theory_.may_hide_exponents(base) && is_open(base); }

  // These add to the grounds only if they are true.
  bool occurs(TermId variable, TermId term);
  bool are_same(TermId left, TermId right);
  bool clash(TermId left, TermId right);  // no further values make the two equal

 private:
  struct Binding {
    TermId variable = no_term;
    TermId value = no_term;
    Reason reason;
  };

  void append_parts(TermId list, TermList& found);
  bool lists_clash(TermId left, TermId right);
  bool powers_clash(TermId left, TermId right);

  Theory& theory_;
  Terms& terms_;
  Grounds& grounds_;
  std::vector<Binding> trail_;
  std::vector<std::uint32_t> positions_;  // by variable: one more than its place in the trail, or 0
  TermList in_use_;                       // the new variables of this branch
  std::uint64_t steps_ = 0;
  IdMap<TermId, unsigned> generations_;
  IdMap<std::uint64_t, TermList>
      pool_;  // the new variables of all branches, by what they are named after and their type
};

}  // namespace sate::backward
