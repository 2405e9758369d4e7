// The backward search (engine/backward) as a search of a scope.
#pragma once

#include "engine/backward/search.hpp"
#include "engine/causal/scope_search.hpp"

namespace sate::causal {

class BackwardScope : public ScopeSearch {
 public:
  BackwardScope(CheckContext& context, const Scope& scope);

  Reply find(const Target& target, ModelLimit effort) override;
  Reply find_attack(std::size_t goal, ModelLimit effort) override;

 private:
  backward::BackwardSearch search_;
};

}  // namespace sate::causal
