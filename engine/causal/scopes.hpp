// The scopes of one check, from a small part of the scenario to the whole of it.
//
// What can happen in a part can happen in the whole, and is found much sooner there. Only the last scope
// can show that something cannot happen.
#pragma once

#include "engine/causal/search.hpp"

namespace sate::causal {

std::vector<InstanceClass> first_of_each(std::vector<InstanceClass> classes);

class Scopes {
 public:
  // With `keep_clauses`, the last scope keeps its formula.
  Scopes(CheckContext& context, bool keep_clauses);

  std::size_t size() const { return plans_.size(); }
  bool is_last(std::size_t position) const { return position + 1 == size(); }
  // Built at first use. If a role has too many paths, the loop bound of the context is lowered.
  CausalSearch& operator[](std::size_t position);
  CausalSearch& whole() { return (*this)[size() - 1]; }
  // Untyped: a further search of a small part, in which variables may overlap. Null if it is too large.
  CausalSearch* overlapping();
  // The largest search built so far, if any.
  CausalSearch* largest();
  const std::vector<InstanceClass>& classes() const { return plans_.back().classes; }

 private:
  struct Plan {
    std::vector<InstanceClass> classes;
    unsigned loops = 0;
    std::unique_ptr<CausalSearch> search;
  };

  CheckContext& context_;
  bool keep_clauses_;
  std::vector<Plan> plans_;
  std::optional<std::unique_ptr<CausalSearch>> overlapping_;
};

}  // namespace sate::causal
