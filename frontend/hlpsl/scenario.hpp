// The composition as it was unfolded, with the value of every argument, and what can be added to it.
#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "frontend/hlpsl/calls.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl {

// Unlike the protocol's instances, this has the calls that the intruder plays.
struct Unfolded {
  Composition::Form form = Composition::Form::parallel;
  std::string_view where;
  std::size_t callee = 0;
  std::vector<TermId> values;  // of a call, by variable of the callee
  std::vector<Unfolded> parts;
  bool is_repeat = false;  // a session that --sessions has added

  bool is_call() const { return form == Composition::Form::call; }
};

// The initial elements of each set.
using SetElements = std::unordered_map<TermId, std::vector<TermId>>;

// More text for the main role. The terms are over its variables.
struct Additions : InitialSections {
  std::vector<TermId> constants;
  std::vector<Composition> sessions;
};

// Appends the calls of basic roles in `node`.
inline void collect_instances(const Specification& spec, const Unfolded& node,
                              std::vector<const Unfolded*>& found) {
  if (node.is_call() && spec.definitions[node.callee].is_basic()) found.push_back(&node);
  for (const Unfolded& part : node.parts) collect_instances(spec, part, found);
}

// Whether i is an argument of some call in `node`.
inline bool has_intruder(const Unfolded& node) {
  return contains(node.values, intruder_name) || std::ranges::any_of(node.parts, has_intruder);
}

}  // namespace sate::hlpsl
