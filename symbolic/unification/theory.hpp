// Messages with variables, modulo the prelude's equations.
//
// In normal form inv(inv(k)) is k, a sum is one xor of its sorted factors, a power is a tower of its sorted
// exponents, (untyped) pairs nest to the right, and arguments that commute are sorted. Ground normal forms
// are equal only if they are the same term. The replay has normal forms of its own, so that a fault here
// cannot vouch for itself.
#pragma once

#include <array>
#include <span>
#include <unordered_map>
#include <vector>

#include "sate/hash.hpp"
#include "sate/lists.hpp"
#include "sate/openings.hpp"
#include "sate/subterms.hpp"
#include "sate/term.hpp"

namespace sate::symbolic {

using TermList = std::vector<TermId>;

enum class Fit : std::uint8_t { no, maybe, yes };

// What a variable may hold. A scenario has only the first two sorts; variants.hpp brings in the others.
enum class Sort : std::uint8_t {
  atom,        // a constant of the variable's type
  message,     // anything
  no_inverse,  // anything that is not of the form inv(t)
  no_power,    // anything that is not of the form exp(b,e)
  power,       // anything of that form
};

struct Power {
  TermId base = no_term;  // not a power itself
  TermList exponents;
};

inline TermId without_inverse(const Terms& terms, TermId term) {
  return terms.op(term) == Op::inv ? terms.arg(term, 0) : term;
}

struct UnificationLimits {
  // Untyped: how often in one equation a variable may end inside the value of another. This costs much, so it
  // is tried last.
  unsigned overlaps = 0;
  std::size_t comparisons = SIZE_MAX;  // of two terms, while a scenario is analysed
};

class Theory {
 public:
  Theory(Terms& store, bool is_untyped, UnificationLimits chosen = {}, bool may_cancel = true);
  Theory with_cancelling(bool may_cancel) const { return {terms, untyped, limits, may_cancel}; }

  // The normal form of `term` with each leaf replaced by `leaf(it)`, which must be normal.
  template <class Leaf>
  TermId rebuilt(TermId term, Leaf&& leaf) {
    const std::span<const TermId> old = terms.args(term);
    if (old.empty()) return leaf(term);
    if (old.size() == 2) {
      const TermId parts[] = {rebuilt(old[0], leaf), rebuilt(old[1], leaf)};
      return combined(terms.head(term), parts);
    }
    TermList parts;
    for (const TermId argument : old) parts.push_back(rebuilt(argument, leaf));
    return combined(terms.head(term), parts);
  }
  TermId normal(TermId term) {
    return rebuilt(term, [](TermId leaf) { return leaf; });
  }

  // These take normal forms and give normal forms.
  TermId combined(Symbol head, std::span<const TermId> parts);
  TermId inverse(TermId key);
  // Without those whose narrowing clashes. The reference stays valid.
  const std::vector<Opening>& openings(TermId term);
  std::vector<TermList> constructions(TermId term);  // as in sate/constructions.hpp
  TermId sum(std::span<const TermId> summands);
  TermId raised(TermId base, std::span<const TermId> exponents);
  TermId concatenated(std::span<const TermId> parts);
  TermList factors(TermId term) const;
  Power power(TermId term) const;
  // What the written exponents of `from` must be multiplied by to give those of `to`.
  TermList quotient(TermId to, TermId from);
  TermList spine(TermId term) const;  // a.b.c as a list
  // Whether to know the term is just to know its arguments: it is a pair, or has a constructor such as a
  // tuple's at its root. The searches take it apart at once, and so need none of its openings.
  bool is_transparent(TermId term) const {
    const std::size_t head = index(terms.head(term));
    return terms.op(term) == Op::pair ||
           (head < is_transparent_.size() && is_transparent_[head] && terms.op(term) == Op::constructor);
  }
  // Appends what is left when all that is transparent is split.
  void split(TermId term, TermList& parts) const;

  Sort sort(TermId variable) const;
  // The type that marks a sort other than `atom`, and a variable of such a sort.
  TermId type_of(Sort sort) const { return sort_types_[static_cast<std::size_t>(sort)]; }
  TermId variable(std::string_view name, Sort sort) { return terms.variable(name, type_of(sort)); }
  // An atom of the intruder's that the variable may hold, and that is no other variable's.
  TermId own_atom(TermId variable) {
    return terms.constant(terms.name(variable), is_general(variable) ? type::message : terms.type(variable),
                          Origin::intruder);
  }
  bool has_sort(TermId term, Sort wanted) const { return terms.is_variable(term) && sort(term) == wanted; }
  bool is_atomic_variable(TermId term) const { return has_sort(term, Sort::atom); }
  // A variable that takes compound messages, as against an atomic one.
  bool is_general(TermId term) const { return terms.is_variable(term) && sort(term) != Sort::atom; }
  // The constants that a variable of an enumeration type may hold. It is empty for any other variable.
  std::span<const TermId> members(TermId variable) const {
    return terms.head(terms.type(variable)) == sym::enumeration ? terms.args(terms.type(variable))
                                                                : std::span<const TermId>{};
  }
  bool has_general(TermId term) const;
  // Whether giving values to its variables can change the operator at the root.
  bool is_open(TermId term) const;
  // Whether the value of `base` may be a power, so that a power of it has more exponents than are written.
  bool may_hide_exponents(TermId base) const;
  // False only if no values make one exponent the inverse of the other.
  bool may_cancel(TermId exponent, TermId other) const;
  // Whether the intruder can take off an exponent that it knows, where that may matter.
  bool takes_roots() const { return powers_cancel && terms.signature.takes_roots; }
  // True only if no values make the two equal.
  bool clash(TermId left, TermId right) const;
  // Whether `part` is in `whole` where no equation can cancel it.
  bool is_stuck_in(TermId part, TermId whole) const;
  Fit fit(TermId value, TermId type) const;

  Terms& terms;
  const bool untyped;
  // Whether an exponent may meet its inverse, so that a power may turn out to be anything. It is false only
  // where inverses.hpp has shown that this cannot happen.
  const bool powers_cancel;
  const UnificationLimits limits;

 private:
  Fit leaf_fit(TermId leaf, TermId type) const;
  bool lists_clash(TermId left, TermId right) const;
  bool may_collapse(TermId power) const;

  std::array<TermId, 5> sort_types_;  // by Sort, the type that marks a variable as being of it
  std::vector<bool> is_transparent_;  // by symbol
  std::unordered_map<TermId, std::vector<Opening>> openings_;
};

}  // namespace sate::symbolic
