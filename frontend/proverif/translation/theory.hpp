// The symbols of a file as the model has them, and what applying one gives.
//
// The model has no equations but commutativity. So each equation of the file becomes a rewrite rule, and
// every value is kept in normal form. An equation that only swaps two variables has no direction. Both its
// sides then rewrite to a new commutative constructor:
//
//   exp(exp(g, x), y) = exp(exp(g, y), x)    becomes    exp(exp(g, x), y) -> dh(x, y)
//
// A further equation that swaps three exponents likewise becomes exp(dh(x, y), z) -> dh3(x, y, z).
//
// To apply a symbol to terms with variables is to split into the *variants* of the result (Comon-Lundh and
// Delaune, "The finite variant property", 2005). So exp(X, b) is dh(Y, b) if X = exp(g, Y), and else stays
// as it is.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/proverif/program.hpp"
#include "frontend/proverif/translation/assumptions.hpp"
#include "frontend/proverif/translation/reduction_order.hpp"

namespace sate::proverif {

// The translation cannot go on. `what` is a clause of a sentence.
struct Obstacle {
  std::string what;
  Place place;
};

// Its variables are placeholders, and all its terms are in normal form.
struct Rewrite {
  TermList arguments;  // any of them, and the result, may be Theory::failure
  TermId result = no_term;
  bool is_otherwise = false;
  TermList may_fail;  // the placeholders that also match a failure
};

// The values of the variables of a rule or a query.
using Valuation = IdMap<VariableId, TermId>;

class Theory {
 public:
  // Declares the constructors. Throws Obstacle for equations that have no finite set of rules, and InputError
  // for a destructor that has two results.
  Theory(const Program& program, Splitter& splitter);

  // The cases of the symbol on these values. In a case in which it fails, the value is `failure`.
  std::vector<Case> apply(const Assumptions& assumptions, SymbolId symbol, const TermList& arguments);
  // The same for several trees of `apply`, `variable` and `fail`. The value of a case is their list.
  std::vector<std::pair<Assumptions, TermList>> evaluate(const Assumptions& assumptions,
                                                         const std::vector<Tree>& trees,
                                                         const Valuation& valuation);
  // The application as it is written, for a symbol without rules.
  TermId make(SymbolId symbol, const TermList& arguments) const;
  TermId number(std::size_t value) const;
  // Whether the rule takes a failure wherever the arguments have one, and asks for no other.
  bool agrees_on_failures(const Rewrite& rule, const TermList& arguments) const;
  // Whether anybody can build the term from nothing.
  bool is_public(TermId term) const;
  bool has_rules(SymbolId symbol) const { return !rewrites(symbol).empty(); }
  // Of a destructor, or of a constructor with equations. Each result is in normal form.
  const std::vector<Rewrite>& rewrites(SymbolId symbol) const { return rewrites_[symbol]; }

  const TermId failure;
  TermList symbols;                   // as in Script
  std::vector<Comparison> spellings;  // the same

 private:
  void declare_symbols();
  TermId as_written(const Tree& tree, Valuation& valuation);
  void add_equations();
  void add_rules(const std::vector<Comparison>& equations, ReductionOrder::Kind order);
  void add_destructor(SymbolId symbol);
  void require_one_result(SymbolId symbol) const;
  std::vector<Rewrite> variants_of(Comparison rule, const std::vector<Comparison>& rules);
  Rewrite with_placeholders(Rewrite rule);
  std::optional<SymbolId> rewriting_root(TermId term) const;
  TermList made_by(const Rewrite& rule) const;
  bool stays_normal(Case& match, std::size_t count);

  const Program& program_;
  Splitter& splitter_;
  Terms& terms_ = splitter_.terms;
  std::vector<std::vector<Rewrite>> rewrites_;  // by symbol
  IdSet<TermId> public_constants_;
};

}  // namespace sate::proverif
