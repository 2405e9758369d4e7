// The terms of the prover's clauses. They are the protocol's messages, with three changes.
//
// A fresh value is a function of the session that makes it, as in Na[s], so finitely many symbols serve for
// any number of sessions. A variable has a sort: `message`, or the simple type of the atoms that it may hold.
// And a power is written in a form that needs no equation but that `both` commutes; powers.hpp explains it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sate/hash.hpp"
#include "symbolic/unification/theory.hpp"

namespace sate::prover {

using symbolic::TermList;

struct OutOfEffort {};

// The work that is left, counted in visits to a subterm. It does not depend on the machine.
struct Effort {
  void spend(std::uint64_t units = 1) {
    if (left < units) throw OutOfEffort{};
    left -= units;
  }

  std::uint64_t left = 0;
  std::uint64_t overdue_at = 0;  // with less left, the work has taken so long that it is widened in every way
};

// Gives variables their values for a while. Both unification and matching use it. The terms of a long
// handshake share so many parts that they are huge as trees, so each walk also notes here what it has made of
// a subterm.
class Bindings {
 public:
  TermId value(TermId variable) const {
    return index(variable) < values_.size() ? values_[index(variable)] : no_term;
  }
  void bind(TermId variable, TermId term) {
    if (values_.size() <= index(variable)) values_.resize(2 * index(variable), no_term);
    values_[index(variable)] = term;
    trail_.push_back(variable);
  }
  std::size_t size() const { return trail_.size(); }
  const TermList& bound() const { return trail_; }
  // Undoes all but the first `count` bindings.
  void truncate(std::size_t count) {
    for (; trail_.size() > count; trail_.pop_back()) values_[index(trail_.back())] = no_term;
  }

 private:
  TermList values_;  // by the variable's id
  TermList trail_;
};

// The symbols that only clauses have.
struct ClauseSymbols {
  explicit ClauseSymbols(Terms& terms);

  Symbol tuple;
  Symbol power0, power1, power2, power3, both;  // powers.hpp
  Symbol equal, inverse, raise, raise_any;      // relations that unit clauses define
  Symbol member, masked;
  Symbol known;  // sate/query.hpp
  TermId no_tag, tag_sort, session_sort, set_sort, wildcard_sort;
};

class ClauseTerms {
 public:
  ClauseTerms(Terms& store, bool untyped) : terms(store), words(store), theory(store, untyped) {}

  // Clauses number their variables from 0. One that is resolved upon has a copy with primed ones.
  TermId variable(std::size_t number, TermId sort, bool is_primed);
  // A variable that no clause has yet.
  TermId new_variable(TermId sort = type::message);
  // A constant that stands for every message in a hypothesis `differs` (differences.hpp).
  TermId wildcard(std::size_t number);
  bool is_wildcard(TermId term) const { return terms.type(term) == words.wildcard_sort; }
  // A function symbol whose applications are atoms of this type.
  Symbol atom_symbol(const std::string& name, TermId type);

  // Takes normal forms and gives one: sums are sorted and cancelled, arguments that commute are sorted, and
  // untyped pairs nest to the right.
  TermId make(Symbol head, std::span<const TermId> parts);
  TermId make(Symbol head, std::initializer_list<TermId> parts) {
    return make(head, {parts.begin(), parts.size()});
  }
  template <class Rewrite>
  TermId with_parts(TermId term, Rewrite rewrite) {
    const std::span<const TermId> old = terms.args(term);
    constexpr std::size_t few = 8;  // parts, which need no allocation
    if (old.size() > few) return make(terms.head(term), mapped(old, rewrite));
    std::array<TermId, few> parts{};
    bool has_changed = false;
    for (std::size_t position = 0; position < old.size(); ++position) {
      parts[position] = rewrite(old[position]);
      has_changed = has_changed || parts[position] != old[position];
    }
    return has_changed ? make(terms.head(term), {parts.data(), old.size()}) : term;
  }

  // Asks `rewrite` once about each leaf, from left to right. No call may be nested in that.
  template <class Rewrite>
  TermId with_leaves(TermId term, Rewrite rewrite) {
    seen_.truncate(0);
    return rewritten(term, rewrite);
  }
  // Binds the term, and all below it that has a variable, to itself.
  void mark(TermId term, Bindings& marks) const;
  TermList variables_in(std::initializer_list<TermId> among);

  // The sort of a variable that is to hold the values of the type. Whatever is not a simple type or a set is
  // taken for `message`, which only allows more.
  TermId sort_for(TermId type) const {
    if (terms.head(type) == sym::set) return words.set_sort;
    return type != no_term && terms.op(type) == Op::constant ? type : type::message;
  }
  bool is_general(TermId term) const { return terms.is_variable(term) && terms.type(term) == type::message; }
  // Whether the variable may hold every instance of `term`.
  bool may_hold(TermId variable, TermId term) const {
    return is_general(variable) || terms.type(variable) == sort_of(term);
  }
  // Whether the term is a pair, and pairs are associative.
  bool is_list(TermId term) const { return theory.untyped && terms.op(term) == Op::pair; }
  TermId sort_of(TermId term) const {
    if (terms.args(term).empty()) return sort_for(terms.type(term));
    return is_fresh_value(term) ? atom_sorts_[index(terms.head(term))] : type::message;
  }
  // Whether the term is an application of an atom_symbol().
  bool is_fresh_value(TermId term) const {
    const std::size_t head = index(terms.head(term));
    return head < atom_sorts_.size() && atom_sorts_[head] != no_term && terms.op(term) == Op::other;
  }
  // Whether the arguments of two equal terms with this root may differ in more than which of two comes first.
  bool has_equations(TermId term) const { return terms.op(term) == Op::xor_ || is_list(term); }
  bool is_power(TermId term) const;
  // Such a term has inv(inv(k)) in it, or a power whose root is a power. It stands for no message.
  bool is_void(TermId term) const { return index(term) < void_.size() && void_[index(term)]; }

  Terms& terms;
  const ClauseSymbols words;
  symbolic::Theory theory;
  Effort effort;

 private:
  template <class Rewrite>
  TermId rewritten(TermId term, Rewrite& rewrite) {
    if (seen_.value(term) != no_term) return seen_.value(term);
    effort.spend();
    seen_.bind(term, terms.args(term).empty() ? rewrite(term) : with_parts(term, [&](TermId part) {
                 return rewritten(part, rewrite);
               }));
    return seen_.value(term);
  }

  Bindings seen_;
  IdMap<std::uint64_t, TermId> variables_;
  TermList atom_sorts_;  // by symbol
  std::vector<bool> void_;
  std::size_t new_variables_ = 0;
};

}  // namespace sate::prover
