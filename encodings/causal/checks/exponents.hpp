// The exponents of power variables, as linear constraints over the integers.
//
// A value has a count for each exponent e, where inv(e) counts as minus one. With d for the count of e in
// `to` less that in `from`, each kind of literal says the following of two terms:
//
//   same      d = 0 for every e
//   other     d is not 0 for some e
//   raised    d > 0 only if uses(e), and d < 0 only if uses(inv(e));  uses(e) -> known(e), earlier
//   more      d > 0 for one given e
//   no_less   d >= 0 for one given e
//   level     d = 0 for one given e
//
// An intruder who takes roots also gets uses(inv(e)) from known(e), if the count of e in `to` is no less than
// zero. So exp(exp(g,a),e) gives exp(g,a), but g does not give exp(g,inv(e)).
//
// The last three kinds and uses(e) are made only when a lemma needs them. This file keeps the literals, and
// counts.hpp solves the constraints that are true in a model.
#pragma once

#include <functional>
#include <set>

#include "encodings/causal/values.hpp"

namespace sate::causal {

enum class ExponentKind : std::uint8_t { same, other, raised, more, no_less, level };

struct ExponentConstraint {
  ExponentKind kind = ExponentKind::same;
  Lit lit;
  TermId from = no_term;
  TermId to = no_term;
  TermId exponent = no_term;                 // of the last three kinds
  NodeId step = given;                       // of `raised`
  std::vector<std::pair<TermId, Lit>> uses;  // of `raised`
};

class Exponents {
 public:
  // A literal that says that two exponents are equal, or that one is the inverse of the other.
  struct Relation {
    Lit lit;
    TermId left = no_term;
    TermId right = no_term;
    bool is_opposite = false;
  };

  Exponents(ScenarioAnalysis& analysis, Values& values, Graph& graph, std::function<NodeId(TermId)> known)
      : analysis_(analysis), values_(values), graph_(graph), known_(std::move(known)) {}

  void add_raising(NodeId step, const DerivationRule& rule);
  // Takes over the equations and disequations that `Values` has defined since the last call. Returns
  // whether there were any.
  bool catch_up();

  // The literal of a relation, or `falsity` if there is none between the two.
  Lit equal(TermId exponent, TermId other);
  // These take the position of a constraint.
  Lit uses(std::size_t raised, TermId exponent);
  // Says that the two sides of an `other` constraint differ in one of the exponents.
  void split(std::size_t other);
  // The count of `exponent` in `power` is zero.
  Lit lacks(TermId power, TermId exponent);
  // Counts a lemma that rules out one choice of exponents, and says whether it is worth going on with those.
  bool may_rule_out_more() { return ++choices_ruled_out_ <= most_choices; }
  // Adds a clause unless this has added it before.
  void add_lemma(Clause lemma);

  const std::deque<ExponentConstraint>& constraints() const { return constraints_; }
  // Every exponent that can matter, without an inv at its root. The first is the intruder's own.
  const TermList& all() const { return all_; }
  const std::vector<Relation>& relations() const { return relations_; }

 private:
  static constexpr unsigned most_choices = 64;

  void add(ExponentConstraint constraint);
  void introduce(TermId exponent);

  ScenarioAnalysis& analysis_;
  Theory& theory_ = analysis_.theory;
  Values& values_;
  Graph& graph_;
  std::function<NodeId(TermId)> known_;
  std::deque<ExponentConstraint> constraints_;
  TermList all_;
  std::vector<Relation> relations_;
  IdMap<std::uint64_t, Lit> lacks_;
  std::set<Clause> lemmas_;
  std::size_t same_seen_ = 0;
  std::size_t other_seen_ = 0;
  unsigned choices_ruled_out_ = 0;
};

}  // namespace sate::causal
