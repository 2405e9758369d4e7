// Deduction with xor, as linear algebra over the factors of all sums.
//
// A term is derivable if it lies in the span of these generators: the analysed sums, the known factors, f + g
// for equal factors, and the linear equations that hold. Gaussian elimination decides that in each model. If
// the term is outside, some set of factors meets it in an odd number and every true generator in an even
// number; the term then needs one of the generators that meet this set oddly. Such a cut is an ordinary
// disjunction, so the formula has no parity constraints.
//
// A factor takes part in a shortest derivation only if it is exposed: in the term itself, in an analysed sum
// or in an equation. The literals of a cut say so, which keeps the solver from idle equalities.
#pragma once

#include "encodings/causal/checks/span.hpp"
#include "encodings/causal/values.hpp"

namespace sate::causal {

class Sums {
 public:
  struct Generator {
    enum class Kind : std::uint8_t { equality, factor, source };
    Kind kind = Kind::source;
    Support support;
    Columns columns;
  };

  // A generator of a cut. The term needs one of these.
  struct Crossing {
    Support support;
    bool is_true = false;  // in the model, though not founded
  };

  Sums(ScenarioAnalysis& analysis, Values& values, Graph& graph);

  // An analysed sum or a linear equation.
  void add_source(TermId sum, Support support);
  void add_factor(TermId factor, Support known);
  // Writes the cuts around the single factors of a `sum` node.
  void constrain(NodeId node);

  const std::vector<Generator>& generators() const { return generators_; }
  std::size_t width() const { return columns_.size(); }
  Columns columns_of(TermId sum) const;
  // A minimal cut between a term and the span of the founded generators.
  std::vector<Crossing> cut(TermId term, Span founded, const Assignment& model);

 private:
  struct Column {
    TermId factor = no_term;
    std::vector<std::uint32_t> generators;
    Lit exposed;
  };

  std::uint32_t column(TermId factor);
  void add(Generator generator);
  Lit exposed(std::uint32_t column);
  bool is_exposed(std::uint32_t column, const Assignment& model) const;
  Columns to_expose(const Generator& generator, const Columns& term) const;
  Lit usable(std::uint32_t generator, const Columns& term);
  void cut_around(Lit condition, std::uint32_t column, const Columns& term, std::uint32_t beside);

  ScenarioAnalysis& analysis_;
  Theory& theory_ = analysis_.theory;
  Terms& terms_ = theory_.terms;
  Values& values_;
  Graph& graph_;
  std::vector<Column> columns_;
  IdMap<TermId, std::uint32_t> column_of_;
  std::vector<Generator> generators_;
  TermList factors_;
  IdMap<std::uint64_t, Lit> usable_;
};

}  // namespace sate::causal
