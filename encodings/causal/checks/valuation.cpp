// The checks run in the order in which each needs the one before: the counts of exponents, the linear
// equations, the values themselves, the sums that are left over, and the terms that must differ. A value is
// worked out recursively from the definition of its variable, and meeting that variable again on the way is
// the occurs check.
#include "encodings/causal/checks/valuation.hpp"

#include <algorithm>

#include "symbolic/unification/matching.hpp"

namespace sate::causal {

Valuation::Valuation(ScenarioAnalysis& analysis, Values& values, Exponents& exponents, Graph& graph,
                     const Assignment& model)
    : analysis_(analysis), values_(values), exponents_(exponents), graph_(graph), model_(model) {
  read_choices();
  join_free_variables();
}

void Valuation::read_choices() {
  for (const auto [variable, first] : values_.choices) {
    Lit chosen{first};
    for (const TermId candidate : analysis_.closure.candidates.of(variable)) {
      if (model_(chosen)) definitions_[variable] = {{candidate}, {chosen}};
      ++chosen.code;
    }
  }
}

// Linked variables without a value get the same atom: each is defined by its parent in a spanning tree.
void Valuation::join_free_variables() {
  IdMap<TermId, std::vector<std::pair<TermId, Lit>>> neighbours;
  TermList linked;
  for (const auto [lit, left, right] : values_.links) {
    if (!model_(lit) || definitions_.contains(left) || definitions_.contains(right)) continue;
    neighbours[left].emplace_back(right, lit);
    neighbours[right].emplace_back(left, lit);
    linked.push_back(left);
  }
  IdSet<TermId> seen;
  for (const TermId root : linked) {
    if (!seen.insert(root).second) continue;
    TermList tree{root};
    for (std::size_t next = 0; next < tree.size(); ++next)
      for (const auto& [neighbour, link] : neighbours.at(tree[next]))
        if (seen.insert(neighbour).second) {
          definitions_[neighbour] = {{tree[next]}, {link}};
          tree.push_back(neighbour);
        }
  }
}

TermId Valuation::of(TermId term) {
  if (terms_.is_ground(term)) return term;
  if (terms_.is_variable(term) || elimination_.is_unknown_sum(term) || is_counted(term))
    return of_unknown(term);
  if (terms_.op(term) == Op::xor_) path_.push_back({.may_cancel = true});
  const TermList values = mapped(terms_.args(term), [this](TermId part) { return of(part); });
  if (terms_.op(term) == Op::xor_) path_.pop_back();
  return theory_.combined(terms_.head(term), values);
}

// Whether a power's value is worked out from its counts. Exponents that cancel are then never looked at, so a
// variable may stand inside them in its own definition.
bool Valuation::is_counted(TermId term) const {
  return analysis_.variants.is_power(term) &&
         (theory_.powers_cancel || analysis_.variants.power_variable_of(term) != no_term) &&
         !analysis_.scenario.has_universal(terms_, term);
}

TermId Valuation::of_power(TermId power) {
  const TermId root = analysis_.variants.root(power);
  path_.back().may_cancel = theory_.may_hide_exponents(root);
  TermId value = of(root);
  path_.back().may_cancel = false;
  for (const auto& [exponent, count] : counts_.counts_of(power)) {
    path_.back().exponent = exponent;
    const TermId one = count > 0 ? of(exponent) : theory_.inverse(of(exponent));
    value = theory_.raised(value, TermList(std::abs(count), one));
  }
  return value;
}

TermId Valuation::sum_of(const TermList& summands) {
  if (summands.size() == 1) return of(summands[0]);
  return theory_.sum(mapped(summands, [this](TermId summand) { return of(summand); }));
}

TermId Valuation::of_unknown(TermId unknown) {
  if (analysis_.scenario.universal.contains(unknown)) return unknown;
  const auto own = [&] {
    if (!terms_.is_variable(unknown))
      return terms_.constant("Sum#" + std::to_string(index(unknown)), type::message, Origin::intruder);
    return theory_.own_atom(unknown);
  };
  if (const auto [entry, is_new] = ground_.try_emplace(unknown, no_term); !is_new) {
    if (entry->second != no_term) return entry->second;
    learn_cycle(unknown);
    return own();
  }
  const auto definition = definitions_.find(unknown);
  path_.push_back({.unknown = unknown, .may_cancel = analysis_.variants.is_linear(unknown)});
  const TermId value = is_counted(unknown)                ? of_power(unknown)
                       : definition == definitions_.end() ? own()
                                                          : sum_of(definition->second.summands);
  path_.pop_back();
  return ground_[unknown] = value;
}

void Valuation::learn(const Clause& lemma) {
  faulty_ = true;
  if (std::ranges::any_of(lemma, model_)) return;
  progressed_ = true;
  graph_.add(Family::lemmas, lemma);
}

// Each value on the cycle is a part of the one before, so one of the reasons must go, or an exponent must.
// The elimination has dealt with the cycles through sums, but it does not see the exponents of power
// variables.
void Valuation::learn_cycle(TermId unknown) {
  Clause lemma;
  bool has_exponent = false;
  bool may_cancel = false;
  for (const Step& step : std::span(std::ranges::find(path_, unknown, &Step::unknown), path_.end())) {
    if (const auto definition = definitions_.find(step.unknown); definition != definitions_.end())
      for (const Lit reason : definition->second.reasons) add_once(lemma, ~reason);
    if (step.exponent != no_term) lemma.push_back(exponents_.lacks(step.unknown, step.exponent));
    has_exponent = has_exponent || step.exponent != no_term;
    may_cancel = may_cancel || step.may_cancel;
  }
  if (has_exponent && may_cancel)
    caveats_.emplace_back(
        "a message may be inside one of its own exponents, and cancel there; that was not tried");
  learn(lemma);
}

// A row without unknowns must add up to zero, so each value must be there an even number of times. If one is
// not, the lemma says that a summand with that value must equal one of the others, or a reason of the row
// must go.
void Valuation::check_sum(const Row& row) {
  const TermId value = sum_of(row.summands);
  if (value == xor_zero) return;
  const TermId odd = theory_.factors(value)[0];
  for (const TermId summand : row.summands)
    if (of(summand) == odd) add_once(left_over_, summand);
  Clause lemma;
  for (const Lit reason : row.reasons) lemma.push_back(~reason);
  for (const TermId inside : row.summands)
    for (const TermId outside : row.summands)
      if (of(inside) == odd && of(outside) != odd)
        lemma.push_back(values_.equal(analysis_.equations.unify(inside, outside)));
  learn(lemma);
}

void Valuation::explain(TermId term, Explanation& explanation) {
  walk(terms_, term, [&](TermId part) {
    if (terms_.is_ground(part) || !explanation.seen.insert(part).second) return false;
    if (const auto definition = definitions_.find(part); definition != definitions_.end()) {
      for (const Lit reason : definition->second.reasons) add_once(explanation.lemma, ~reason);
      for (const TermId summand : definition->second.summands) explain(summand, explanation);
    }
    if (analysis_.variants.is_power_variable(part) && !analysis_.scenario.universal.contains(part)) {
      explanation.powers.push_back(part);
      explain(spelled_out(part), explanation);
    }
    return !elimination_.is_unknown_sum(part);
  });
}

// The root of a power variable, raised to the exponents that it has in this model.
TermId Valuation::spelled_out(TermId power) {
  TermId tower = analysis_.variants.root(power);
  for (const auto& [exponent, count] : counts_.counts_of(power))
    tower =
        theory_.raised(tower, TermList(std::abs(count), count > 0 ? exponent : theory_.inverse(exponent)));
  return tower;
}

Clause Valuation::with_other_exponents(Explanation explanation) {
  for (const TermId power : explanation.powers)
    explanation.lemma.push_back(
        values_.differ(analysis_.equations.same_exponents(power, spelled_out(power))));
  return std::move(explanation.lemma);
}

Clause Valuation::otherwise(TermId term) {
  Explanation explanation;
  explain(term, explanation);
  return with_other_exponents(std::move(explanation));
}

// Counts tell two powers apart only if different classes of exponents have different values. This makes the
// solver say, of two that have the same value, whether they are meant to.
void Valuation::decide_equal_exponents() {
  IdMap<TermId, TermId> by_value;
  for (const TermId exponent : TermList(exponents_.all()))
    for (const TermId either : {exponent, theory_.inverse(exponent)}) {
      const TermId other = by_value.try_emplace(of(either), either).first->second;
      if (other != either) learn({exponents_.equal(either, other), values_.apart(either, other)});
    }
}

void Valuation::check_separations() {
  // Among all values there are those with inverses in them, whatever the scenario's own values are.
  Matcher matcher(theory_.with_cancelling(true), analysis_.budget);
  std::vector<Explanation> about_powers;
  for (const Values::Assertion& separation : values_.separations) {
    if (!model_(separation.lit)) continue;
    const Match match = matcher.match(of(separation.left), of(separation.right));
    if (match == Match::no) continue;
    if (match == Match::undecided)
      caveats_.emplace_back(
          "a negated test with xor, exp or untyped lists could not be decided for some values");
    Explanation explanation{.lemma = {~separation.lit}};
    explain(separation.left, explanation);
    explain(separation.right, explanation);
    if (explanation.powers.empty())
      learn(explanation.lemma);
    else
      about_powers.push_back(std::move(explanation));
  }
  if (faulty_ || about_powers.empty()) return;

  // Each lemma about powers rules out just these exponents, and there may be no end to those that fail.
  decide_equal_exponents();
  if (!progressed_ && exponents_.may_rule_out_more()) learn(with_other_exponents(about_powers[0]));
  if (progressed_) return;
  caveats_.emplace_back("a negated test failed for many exponents of a message, and no more were tried");
  learn(about_powers[0].lemma);
}

// The clauses derive an equation from others about smaller terms, so a true one holds. The exception is a
// term that collapses into a variable which is defined by way of that term. No lemma is known for that.
void Valuation::check_equations() {
  for (const auto* equations : {&values_.definitions, &values_.links})
    for (const auto& [lit, left, right] : *equations) {
      if (!model_(lit) || of(left) == of(right)) continue;
      Explanation explanation{.lemma = {~lit}};
      explain(left, explanation);
      explain(right, explanation);
      learn(explanation.lemma);
      caveats_.emplace_back("a term may collapse into a part of itself in a way that was not tried");
    }
}

bool Valuation::check() {
  if (!counts_.solve()) return false;
  if (const std::optional<Clause> lemma = elimination_.solve()) {
    learn(*lemma);
    return false;
  }
  for (auto& [unknown, row] : elimination_.solved) definitions_[unknown] = std::move(row);
  for (const auto& [unknown, definition] : definitions_) of_unknown(unknown);
  for (const TermId exponent : TermList(exponents_.all())) of(exponent);
  if (faulty_) return false;
  for (const Row& row : elimination_.leftovers) check_sum(row);
  if (faulty_ && !progressed_) {
    // Every lemma so far is satisfied by an equation that is true only by virtue of another broken sum. The
    // true linear equations cannot all hold, then.
    Clause lemma;
    for (const Values::Assertion& sum : values_.zero_sums)
      if (model_(sum.lit)) lemma.push_back(~sum.lit);
    learn(lemma);
  }
  if (faulty_) return false;
  check_separations();
  if (!faulty_) check_equations();
  return !faulty_;
}

}  // namespace sate::causal
