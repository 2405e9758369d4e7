// The scopes of one check, from a small part of the scenario to the whole of it.
//
// What can happen in a part can happen in the whole, and is found much sooner there. Only the last scope
// can show that something cannot happen.
//
// The backward search covers the whole scenario too. Where variables take any message, the formulas may be
// far too large, so there it goes first. A formula is then built only once its size is in proportion to the
// effort that the backward search has had in vain.
#pragma once

#include "engine/causal/search.hpp"
#include "engine/portfolio/backward.hpp"
#include "engine/portfolio/efforts.hpp"

namespace sate::portfolio {

inline Effort next_effort(Effort effort) { return std::min(efforts::growth * effort, any_effort); }

class Scopes {
 public:
  // For a certificate, the last scope keeps its formula.
  explicit Scopes(CheckContext& context);

  std::size_t size() const { return plans_.size(); }
  bool is_last(std::size_t position) const { return position + 1 == size(); }
  // Built at first use. If a role has too many paths, the loop bound of the context is lowered.
  CausalSearch& operator[](std::size_t position) { return *build(position, SIZE_MAX); }
  CausalSearch& whole() { return (*this)[size() - 1]; }
  // Null if the options ask for the formula alone.
  BackwardScope* backward();
  bool has_backward() const { return backward_ != nullptr; }
  // Whether not even a small formula is built before the backward search has had a turn.
  bool avoids_formulas() const {
    return uses_backward_ && (context_.options.untyped || context_.protocol.source_replay);
  }
  // Gives `turn` the backward search and a growing effort, until the formula at `position` is worth building.
  // It returns whether the formula is still wanted, and if not, so is null returned.
  CausalSearch* after_turns(std::size_t position, const std::function<bool(BackwardScope&, Effort)>& turn);
  // Untyped: a further search of a small part, in which variables may overlap. Null if it is too large.
  CausalSearch* overlapping();
  // A search in which each loop may turn up to the bound, and one of the whole scenario: whichever costs
  // least.
  ScopeSearch& with_all_turns();
  ScopeSearch& of_the_whole();
  // The searches of smaller scopes that have been built.
  std::vector<CausalSearch*> parts();
  const std::vector<InstanceClass>& classes() const { return plans_.back().classes; }

  Effort before_a_formula_of_processes = efforts::before_a_formula_of_processes;

 private:
  struct Plan {
    std::vector<InstanceClass> classes;
    unsigned loops = 0;
    std::unique_ptr<CausalSearch> search;
    std::size_t exceeds = 0;  // its analysis takes more comparisons than this
  };

  // Null if its analysis takes more comparisons than this.
  CausalSearch* build(std::size_t position, Effort comparisons);

  CheckContext& context_;
  bool uses_backward_;
  bool is_backward_first_;
  std::vector<Plan> plans_;
  std::unique_ptr<BackwardScope> backward_;
  std::optional<std::unique_ptr<CausalSearch>> overlapping_;
};

}  // namespace sate::portfolio
