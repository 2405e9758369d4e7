// A wildcard is a constant, so that resolution and subsumption leave it alone. Here it is a variable for a
// while.
#include "engine/prover/differences.hpp"

#include <algorithm>

namespace sate::prover {
namespace {

// No clause has so many variables that it numbers one like these.
constexpr std::size_t first_to_bind = 1U << 20U;
constexpr std::size_t first_to_keep = 1U << 21U;

}  // namespace

bool Differences::is_free(TermId term) {
  if (terms_.args(term).empty()) return true;
  if (const auto known = is_free_.find(term); known != is_free_.end()) return known->second;
  const bool found = !store_.has_equations(term) && terms_.op(term) != Op::inv && !store_.is_power(term) &&
                     std::ranges::all_of(terms_.args(term), [&](TermId part) { return is_free(part); });
  return is_free_[term] = found;
}

// The term with variables in the place of its wildcards.
TermId Differences::opened(TermId term, std::size_t first_number) {
  return store_.with_leaves(term, [&](TermId leaf) {
    return store_.is_wildcard(leaf) ? store_.variable(first_number++, type::message, false) : leaf;
  });
}

// The part for the unifier at hand, or no_term if that restricts none of the variables. A variable that it
// only makes equal to a wildcard is not restricted, and takes the place of that wildcard.
TermId Differences::excluded_by_unifier(const TermList& variables) {
  Substitution holders;
  TermList bound;
  TermList values;
  for (const TermId variable : variables) {
    const TermId value = unifier_.instance(variable);
    if (value == variable) continue;
    if (store_.is_general(value) && !contains(variables, value) && holders.find(value) == no_term) {
      holders.bind(value, variable);
    } else {
      bound.push_back(variable);
      values.push_back(value);
    }
  }
  if (bound.empty()) return no_term;
  const Symbol tuple = store_.words.tuple;
  std::size_t wildcards = 0;
  const TermId shape = store_.with_leaves(store_.make(tuple, values), [&](TermId leaf) {
    if (!terms_.is_variable(leaf) || contains(variables, leaf)) return leaf;
    return holders.find(leaf) != no_term ? holders.find(leaf) : store_.wildcard(++wildcards);
  });
  return store_.make(tuple, {store_.make(tuple, bound), shape});
}

std::optional<TermList> Differences::parts_of(TermId difference) {
  const TermId left = terms_.arg(difference, 0);
  const TermId right = terms_.arg(difference, 1);
  if (left == right) return std::nullopt;
  if (!is_free(difference)) return unifier_.may_unify(left, right) ? TermList{difference} : TermList{};
  const TermList variables = store_.variables_in({difference});
  const TermId open = opened(difference, first_to_bind);
  TermList parts;
  unifier_.for_each_unifier(terms_.arg(open, 0), terms_.arg(open, 1),
                            [&] { add_once(parts, excluded_by_unifier(variables)); });
  if (contains(parts, no_term)) return std::nullopt;
  return parts;
}

const std::optional<TermList>& Differences::solved(TermId difference) {
  store_.effort.spend();
  if (const auto known = solved_.find(difference); known != solved_.end()) return known->second;
  return solved_.emplace(difference, parts_of(difference)).first->second;
}

// It does if `known` never holds for the values that the part excludes.
bool Differences::implies(TermId known, TermId part) {
  if (known == part) return true;
  if (!is_free(part) || !is_free(known)) return false;
  if (const auto found = implies_.find(key_of(known, part)); found != implies_.end()) return found->second;
  const std::span<const TermId> variables = terms_.args(terms_.arg(part, 0));
  const TermId values = opened(terms_.arg(part, 1), first_to_keep);
  const TermId excluded = store_.with_leaves(known, [&](TermId leaf) {
    return contains(variables, leaf) ? terms_.arg(values, position_of(variables, leaf)) : leaf;
  });
  const bool never_holds = !solved(excluded);
  return implies_[key_of(known, part)] = never_holds;
}

bool Differences::follows(TermId difference, const std::vector<Atom>& hypotheses) {
  const std::optional<TermList>& parts = solved(difference);
  return parts && std::ranges::all_of(*parts, [&](TermId part) {
           return std::ranges::any_of(hypotheses, [&](const Atom& atom) {
             return atom.predicate == Predicate::differs && implies(atom.term, part);
           });
         });
}

}  // namespace sate::prover
