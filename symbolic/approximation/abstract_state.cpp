// A hole is named after the size of the term store, which makes it differ from every other variable.
#include "symbolic/approximation/abstract_state.hpp"

#include <algorithm>

namespace sate::symbolic {

void AbstractState::start_bindings(const Event& event) {
  for (const TermId variable : event.binds) bindings_[variable].emplace_back();
}

TermId AbstractState::with_holes(const Event& event, TermId part) {
  Substitution holes;
  return theory.rebuilt(part, [&](TermId leaf) {
    if (!terms.is_variable(leaf) || !contains(event.binds, leaf)) return leaf;
    if (holes.find(leaf) == no_term) holes.bind(leaf, new_hole(leaf));
    return holes.find(leaf);
  });
}

void AbstractState::finish_bindings(const Event& event) {
  for (const TermId variable : event.binds)
    if (Binding& binding = bindings_[variable].back(); binding.empty())
      binding.push_back(&sources_.emplace_back(ValueSource{.is_wild = true}));
}

TermId AbstractState::new_variable(TermId type, bool is_sum_variable) {
  const TermId variable = terms.variable("?" + std::to_string(terms.size()), type);
  if (is_sum_variable) variants.add_sum_variable(variable);
  return variable;
}

TermId AbstractState::new_hole(TermId variable) {
  const TermId hole = new_variable(terms.type(variable), variants.is_linear(variable));
  ValueSource& source = sources_.emplace_back();
  holes_[hole] = &source;
  bindings_[variable].back().push_back(&source);
  if (statics.has_sums) {
    source.mask = new_variable(type::message, true);
    supply(source.mask);
  }
  return hole;
}

bool AbstractState::has_hole(TermId term) const {
  if (terms.is_ground(term)) return false;
  return holes_.contains(term) ||
         std::ranges::any_of(terms.args(term), [&](TermId part) { return has_hole(part); });
}

void AbstractState::add_analysed(TermId term) {
  if (statics.in_clear.contains(term) || !is_analysed_.insert(term).second) return;
  has_changed = true;
  analysed_.push_back(term);
  by_operator_[static_cast<std::size_t>(terms.op(term))].push_back(term);
  if (terms.op(term) == Op::pair)
    for (const TermId part : terms.args(term)) add_analysed(part);
}

}  // namespace sate::symbolic
