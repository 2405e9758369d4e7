// The backward search (engine/backward) as a search of a scope.
#pragma once

#include <map>

#include "engine/backward/search.hpp"
#include "engine/causal/scope_search.hpp"

namespace sate::portfolio {

using namespace causal;

class BackwardScope : public ScopeSearch {
 public:
  BackwardScope(CheckContext& context, const Scope& scope);

  Reply find(const Target& target, Effort effort) override;
  std::uint64_t choices() const { return search_.choices(); }

 private:
  backward::BackwardSearch search_;
  // By target, the effort that has not been enough. The same again would be wasted.
  std::map<std::pair<std::vector<EventId>, std::vector<LocationId>>, Effort> in_vain_;
};

}  // namespace sate::portfolio
