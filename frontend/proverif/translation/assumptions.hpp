// What a path through a process has assumed about the values that it has received.
//
// A process cannot look into a message but by a test, and each test splits the path into cases. If X was
// received, then `let m = dec(X, k)` has the two cases
//
//   X = enc(M, k), for a new variable M          X differs from enc(Any, k), for every Any
//
// A variable of type `text` holds a name that the process has made, so it equals no other term. Terms are
// compared modulo the commutative constructors, and there is no other equation (theory.hpp).
#pragma once

#include <string_view>
#include <vector>

#include "sate/budget.hpp"
#include "sate/hash.hpp"
#include "sate/term.hpp"

namespace sate::proverif {

using TermList = std::vector<TermId>;

struct Assumptions {
  std::vector<Comparison> values;  // of variables, on the left. No value has such a variable in it.
  std::vector<Comparison> differences;

  std::size_t size() const { return values.size() + differences.size(); }
};

struct Case {
  Assumptions assumptions;
  TermId value = no_term;
};

class Splitter {
 public:
  Splitter(Terms& store, const Budget& its_budget) : terms(store), budget(its_budget) {}

  // Each of these is a variable that nothing has yet.
  TermId new_variable(std::string_view stem, TermId type = type::message);
  // That of a rule or a pattern. It belongs to no path, and each use of the rule gives it a value anew.
  TermId new_placeholder(std::string_view stem);
  bool is_universal(TermId variable) const { return universal_.contains(variable); }

  // The two terms with a new placeholder for each of their variables.
  Comparison as_rule(Comparison sides);
  // The term with a universal variable for each of its variables that is no older than `first`.
  TermId for_all(TermId term, TermId first);

  TermId resolved(const Assumptions& assumptions, TermId term) const;
  // The terms as one, for a test of them all at once.
  TermId listed(const TermList& parts) const;

  // The cases in which the two are equal for some values of their placeholders. The value of a case is
  // `result` with those values.
  std::vector<Case> equal(const Assumptions& assumptions, TermId left, TermId right, TermId result);
  // Adds that they are equal for no such values. False if they always are.
  bool add_difference(Assumptions& assumptions, TermId left, TermId right);
  // Whether some values make the two equal.
  bool may_equal(TermId left, TermId right) { return !unifiers(left, right, Free::all).empty(); }
  // The instance of `result` under which `pattern` is `term`, whose variables stay as they are; or no_term.
  TermId rewritten(TermId term, TermId pattern, TermId result);

  Terms& terms;
  const Budget& budget;

 private:
  using Values = IdMap<TermId, TermId>;
  enum class Free : std::uint8_t { all, placeholders, universals };

  std::vector<Values> unifiers(TermId left, TermId right, Free free);
  void unify(std::vector<Comparison> pending, Values values, Free free, std::vector<Values>& found);
  bool is_free(TermId term, Free free) const;
  TermId instance(TermId term, const Values& values, Values& done) const;
  TermId without_placeholders(TermId term, Values& names, bool are_universal);

  IdSet<TermId> placeholders_;
  IdSet<TermId> universal_;
  std::size_t variables_ = 0;
};

}  // namespace sate::proverif
