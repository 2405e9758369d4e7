#include "frontend/proverif/translation/assumptions.hpp"

#include <algorithm>

#include "sate/commutativity.hpp"
#include "sate/format.hpp"
#include "sate/subterms.hpp"

namespace sate::proverif {

TermId Splitter::new_variable(std::string_view stem, TermId type) {
  return terms.variable(formatted("{}#{}", stem, ++variables_), type);
}

TermId Splitter::new_placeholder(std::string_view stem) {
  return *placeholders_.insert(new_variable(stem)).first;
}

Comparison Splitter::as_rule(Comparison sides) {
  Substitution names;
  const auto make = [&](TermId old) { return new_placeholder(terms.stem(old)); };
  const TermId left = full_instance(terms, sides.left, names, make);
  return {left, full_instance(terms, sides.right, names, make)};
}

TermId Splitter::for_all(TermId term, TermId first) {
  Substitution names;
  return full_instance(terms, term, names, [&](TermId old) {
    return old < first ? old : *universal_.insert(new_variable(terms.stem(old))).first;
  });
}

// Terms share many of their parts, so each is visited once.
TermId Splitter::instance(TermId term, const Values& values, Values& done) const {
  if (terms.is_ground(term) || values.empty()) return term;
  if (const auto known = done.find(term); known != done.end()) return known->second;
  const auto bound = values.find(term);
  const TermId result =
      bound != values.end()
          ? instance(bound->second, values, done)
          : map_arguments(terms, term, [&](TermId part) { return instance(part, values, done); });
  return done[term] = result;
}

TermId Splitter::resolved(const Assumptions& assumptions, TermId term) const {
  if (terms.is_ground(term)) return term;
  Values values;
  Values done;
  for (const auto [variable, value] : assumptions.values) values[variable] = value;
  return instance(term, values, done);
}

TermId Splitter::listed(const TermList& parts) const {
  if (parts.empty()) return start_signal;
  TermId list = parts.back();
  for (std::size_t position = parts.size() - 1; position-- > 0;)
    list = terms.make(sym::pair, {parts[position], list});
  return list;
}

bool Splitter::is_free(TermId term, Free free) const {
  if (!terms.is_variable(term) || terms.type(term) != type::message) return false;
  return free == Free::all || (free == Free::placeholders ? placeholders_ : universal_).contains(term);
}

// Robinson's algorithm, which tries each order at a commutative constructor. Of two variables it binds a
// placeholder, or else the younger one, so that a transition speaks of the older.
void Splitter::unify(std::vector<Comparison> pending, Values values, Free free, std::vector<Values>& found) {
  const auto root_of = [&](TermId term) {
    while (terms.is_variable(term) && values.contains(term)) term = values.at(term);
    return term;
  };
  const auto rank = [&](TermId term) {
    return std::tuple(is_free(term, free), placeholders_.contains(term), term);
  };
  while (!pending.empty()) {
    budget.poll();
    TermId left = root_of(pending.back().left);
    TermId right = root_of(pending.back().right);
    pending.pop_back();
    if (left == right) continue;
    if (rank(left) < rank(right)) std::swap(left, right);
    if (is_free(left, free)) {
      Values done;
      if (contains(subterms_of(terms, {instance(right, values, done)}), left)) return;
      values[left] = right;
      continue;
    }
    const std::span<const TermId> ours = terms.args(left);
    const std::span<const TermId> theirs = terms.args(right);
    if (ours.empty() || terms.head(left) != terms.head(right) || ours.size() != theirs.size()) return;
    const auto with_arguments = [&](std::vector<Comparison> equations, ArgumentOrder order) {
      for (std::size_t position = ours.size(); position-- > 0;)
        equations.push_back({ours[position], theirs[opposite(position, order)]});
      return equations;
    };
    for (const ArgumentOrder order : orders_of(terms, left).subspan(1))
      unify(with_arguments(pending, order), values, free, found);
    pending = with_arguments(std::move(pending), as_written);
  }
  if (!contains(found, values)) found.push_back(std::move(values));
}

// An empty one is more general than all others.
std::vector<Splitter::Values> Splitter::unifiers(TermId left, TermId right, Free free) {
  std::vector<Values> found;
  unify({{left, right}}, {}, free, found);
  if (std::ranges::any_of(found, &Values::empty)) return {{}};
  return found;
}

TermId Splitter::without_placeholders(TermId term, Values& names, bool are_universal) {
  for (const TermId variable : subterms_with(terms, Op::variable, {term})) {
    if (!placeholders_.contains(variable) || names.contains(variable)) continue;
    names[variable] = new_variable(terms.stem(variable));
    if (are_universal) universal_.insert(names.at(variable));
  }
  Values done;
  return instance(term, names, done);
}

std::vector<Case> Splitter::equal(const Assumptions& assumptions, TermId left, TermId right, TermId result) {
  left = resolved(assumptions, left);
  right = resolved(assumptions, right);
  std::vector<Case> cases;
  for (const Values& values : unifiers(left, right, Free::all)) {
    Values done;
    Values names;
    const auto value_of = [&](TermId term) {
      return without_placeholders(instance(term, values, done), names, false);
    };
    Case one{assumptions, value_of(resolved(assumptions, result))};
    TermList bound;
    for (const auto& [variable, value] : values)
      if (!placeholders_.contains(variable)) bound.push_back(variable);
    std::ranges::sort(bound);
    if (!bound.empty()) {
      for (Comparison& earlier : one.assumptions.values) earlier.right = value_of(earlier.right);
      for (const TermId variable : bound) one.assumptions.values.push_back({variable, value_of(variable)});
      const auto is_broken = [&](Comparison sides) {
        const TermId first = resolved(one.assumptions, sides.left);
        return !unifiers(first, resolved(one.assumptions, sides.right), Free::universals).empty();
      };
      if (std::ranges::any_of(assumptions.differences, is_broken)) continue;
    }
    cases.push_back(std::move(one));
  }
  return cases;
}

// One difference for each unifier, so that it names only the variables that matter.
bool Splitter::add_difference(Assumptions& assumptions, TermId left, TermId right) {
  left = resolved(assumptions, left);
  right = resolved(assumptions, right);
  for (const Values& values : unifiers(left, right, Free::all)) {
    TermList bound;
    for (const auto& [variable, value] : values)
      if (!placeholders_.contains(variable)) bound.push_back(variable);
    if (bound.empty()) return false;
    std::ranges::sort(bound);
    Values done;
    Values names;
    const TermId variables = listed(bound);
    const TermId shape = without_placeholders(instance(variables, values, done), names, true);
    const auto implies_it = [&](Comparison earlier) {
      // Here the new shape's own variables must stay as they are.
      Values fixed;
      for (const auto& [placeholder, universal] : names)
        fixed[universal] = terms.constant(terms.name(universal));
      Values seen;
      return earlier.left == variables &&
             !unifiers(earlier.right, instance(shape, fixed, seen), Free::universals).empty();
    };
    if (std::ranges::none_of(assumptions.differences, implies_it))
      assumptions.differences.push_back({variables, shape});
  }
  return true;
}

TermId Splitter::rewritten(TermId term, TermId pattern, TermId result) {
  const std::vector<Values> matches = unifiers(pattern, term, Free::placeholders);
  Values done;
  return matches.empty() ? no_term : instance(result, matches.front(), done);
}

}  // namespace sate::proverif
