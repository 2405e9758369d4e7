// Pairs and powers need no rule, because the simplifier takes them apart. The intruder's own atoms need none
// either: a hypothesis knows(X) is never selected, and so counts as true.
#include "engine/prover/intruder.hpp"

#include <algorithm>

#include "engine/prover/sums.hpp"

namespace sate::prover {
namespace {

// Clauses know no equation for inv. So a rule with inv(k) is also taken with an inverse in the place of k:
// from decrypt(f(k, m), inv(k)) -> m comes decrypt(f(inv(k), m), k) -> m.
std::vector<Destructor> variants_of(const Destructor& rule, symbolic::Theory& theory) {
  TermList inverted;
  for (const TermId argument : rule.arguments)
    for_each_subterm(theory.terms, argument, [&](TermId part) {
      if (theory.terms.op(part) == Op::inv && theory.terms.is_variable(theory.terms.arg(part, 0)))
        add_once(inverted, theory.terms.arg(part, 0));
    });
  std::vector<Destructor> variants{rule};
  for (TermId& argument : variants[0].arguments) argument = theory.normal(argument);
  for (const TermId key : inverted)
    for (Destructor variant : std::vector(variants)) {
      const auto invert = [&](TermId leaf) { return leaf == key ? theory.inverse(key) : leaf; };
      for (TermId& argument : variant.arguments) argument = theory.rebuilt(argument, invert);
      variant.result = theory.rebuilt(variant.result, invert);
      variants.push_back(std::move(variant));
    }
  return variants;
}

}  // namespace

void add_intruder(Rules& rules, ClauseTerms& store, bool makes_keys) {
  const auto knows = [](TermId message) { return Atom{Predicate::knows, message}; };
  const auto add = [&](const TermList& premises, TermId conclusion) {
    rules.fixed.push_back({mapped(premises, knows), knows(conclusion), {}});
  };
  const auto define = [&](Symbol relation, TermId left, TermId right) {
    rules.fixed.push_back({{}, {Predicate::holds, store.make(relation, {left, right})}, {}});
  };
  const TermId key = store.new_variable();
  const TermId inverse = store.make(sym::inv, {key});

  if (makes_keys) {
    const TermId own = store.make(store.atom_symbol("own_key", type::public_key),
                                  {store.new_variable(store.words.session_sort)});
    rules.public_terms.insert(rules.public_terms.end(), {own, store.make(sym::inv, {own})});
  }
  if (rules.has_public_agents) add({}, store.new_variable(type::agent));
  for (const TermId term : rules.public_terms) add({}, term);
  Terms& terms = store.terms;
  for (const Constructor& constructor : terms.signature.constructors) {
    TermList parts(constructor.arity);
    std::ranges::generate(parts, [&] { return store.new_variable(); });
    if (constructor.is_public) add(parts, store.make(constructor.head, parts));
  }
  for (const Destructor& destructor : terms.signature.destructors)
    if (destructor.is_public)
      for (const Destructor& variant : variants_of(destructor, store.theory))
        add(variant.arguments, variant.result);
  rules.fixed.push_back(unmasking_rule(store));
  define(store.words.equal, key, key);
  define(store.words.inverse, key, inverse);
  define(store.words.inverse, inverse, key);
}

}  // namespace sate::prover
