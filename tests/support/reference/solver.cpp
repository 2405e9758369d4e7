// A depth-first search through the cases, in which equations go before deduction constraints.
#include "tests/support/reference/solver.hpp"

#include <algorithm>
#include <set>

#include "tests/support/reference/unification.hpp"

namespace sate::reference {
namespace {

constexpr unsigned initial_fuel = 20;

// Two solved forms of one system that agree on this have the same solutions.
std::vector<TermId> signature(const System& system) {
  std::vector<TermId> terms = system.facts;
  for (const Event& event : system.events) terms.push_back(event.values);
  for (const auto& [left, right] : system.disequations) terms.insert(terms.end(), {left, right});
  for (const Constraint& constraint : system.constraints)
    terms.insert(terms.end(), {static_cast<TermId>(constraint.level), constraint.target});
  return terms;
}

// Only the first constraint on a variable says anything. What comes later is forgotten too, since it
// describes one derivation, and solved forms that differ in no other way are taken as one.
void simplify(System& system) {
  std::vector<TermId> seen;
  std::vector<Constraint> kept;
  for (const Constraint& constraint : system.constraints)
    if (add_once(seen, constraint.target)) kept.push_back({constraint.level, constraint.target});
  system.constraints = std::move(kept);
}

// Whether a term of the system has too many subterms to write out. Each binding can double their number.
bool is_unwieldy(const Terms& terms, const System& system) {
  constexpr std::size_t most_subterms = 5000;
  constexpr std::uint32_t shallow = 12;
  const auto is_huge = [&](TermId term) {
    std::size_t count = 0;
    if (terms.depth(term) > shallow) walk(terms, term, [&](TermId) { return ++count <= most_subterms; });
    return count > most_subterms;
  };
  return std::ranges::any_of(system.events, is_huge, &Event::values) ||
         std::ranges::any_of(system.constraints, is_huge, &Constraint::target);
}

}  // namespace

bool ConstraintSolver::take_step() {
  if (steps_ == 0) return false;
  --steps_;
  return true;
}

Cases ConstraintSolver::solved_forms(Cases open) {
  for (System& system : open) system.fuel = initial_fuel;
  Cases solved;
  std::set<std::vector<TermId>> seen;
  while (!open.empty() && take_step()) {
    System system = std::move(open.back());
    open.pop_back();
    if (is_unwieldy(language_.terms, system)) {
      steps_ = 0;  // the search ends unfinished
    } else if (!system.equations.empty()) {
      unify_last(language_, std::move(system), open);
    } else if (is_contradictory(system)) {
      continue;
    } else if (const std::size_t next = intruder_.first_unsolved(system); next < system.constraints.size()) {
      intruder_.reduce(std::move(system), next, open);
    } else {
      simplify(system);
      if (seen.insert(signature(system)).second) solved.push_back(std::move(system));
    }
  }
  std::ranges::stable_partition(solved, [](const System& system) { return !system.relaxed; });
  return solved;
}

bool ConstraintSolver::is_contradictory(const System& system) {
  return std::ranges::any_of(system.disequations, [&](const Comparison& sides) {
    if (sides.left == sides.right) return true;
    const std::uint64_t key = key_of(sides.left, sides.right);
    if (!matches_.contains(key)) matches_.emplace(key, always_match(sides));
    return matches_.at(key);
  });
}

bool ConstraintSolver::always_match(Comparison sides) {
  Cases open(1, {.equations = {sides}, .fuel = initial_fuel});
  for (const TermId variable : variables_of(language_.terms, {sides.left, sides.right})) {
    // One value does not stand for a bag, which a universal exponent could tell from none or two.
    if (language_.is_bag(variable)) return false;
    if (!language_.is_universal(variable)) language_.bind(open[0], variable, language_.invented(variable));
  }
  while (!open.empty() && take_step()) {
    System system = std::move(open.back());
    open.pop_back();
    if (system.relaxed) continue;
    if (system.equations.empty()) return true;
    unify_last(language_, std::move(system), open);
  }
  return false;
}

}  // namespace sate::reference
