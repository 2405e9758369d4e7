// How a step says which actions it takes. The axiom families ask for "one of these operators is taken" and
// get a few literals, so they serve the regular and the factored representation alike.
#pragma once

#include <memory>

#include "encodings/steps/builder.hpp"

namespace sate::steps {

using OperatorSet = std::vector<std::uint32_t>;  // sorted

class Representation {
 public:
  virtual ~Representation() = default;
  // Literals of which some is true exactly if one of the operators is taken.
  virtual std::vector<Lit> any_of(const OperatorSet& operators) = 0;
  // The literals that are all true exactly if the operator is taken. None is an auxiliary.
  virtual std::vector<Lit> signature(std::uint32_t op) const = 0;
  // Literals of which at most one may be true if at most one operator is to be taken.
  virtual std::vector<Lit> alternatives() const = 0;
  // Writes the clauses that tie its own variables together, after the other families.
  virtual void add_definitions() = 0;
};

// A variable for each operator.
std::unique_ptr<Representation> regular_representation(Builder& step);
// A variable for each schema and each value of each of its arguments. For one action per step.
std::unique_ptr<Representation> factored_representation(Builder& step, bool pairwise);

class Actions {
 public:
  // Defines a literal for each conditional effect, in the effect family:
  //   fires(a, e)  <->  a & condition(e)
  Actions(Builder& step, std::unique_ptr<Representation> representation);

  Representation& representation() const { return *representation_; }
  Lit taken(std::uint32_t op) const { return representation_->any_of({op}).front(); }
  Lit fires(EffectId id) const { return id.effect == 0 ? taken(id.op) : conditional_[id.op][id.effect - 1]; }
  // Literals of which some is true exactly if one of the effects fires.
  std::vector<Lit> any_fires(std::span<const EffectId> effects) const;

 private:
  std::unique_ptr<Representation> representation_;
  std::vector<std::vector<Lit>> conditional_;
};

// The part of `effects`, which is in the order of the operators, that belongs to `op`.
std::span<const EffectId> effects_of(std::uint32_t op, std::span<const EffectId> effects);

}  // namespace sate::steps
