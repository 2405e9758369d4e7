// Pairs and powers need no rule, because the simplifier takes them apart. Other transparent terms need no
// projection, but are still built, since a fixed rule may ask for one and is not simplified. The intruder's
// own atoms need none either: a hypothesis knows(X) is never selected, and so counts as true.
#include "engine/prover/intruder.hpp"

#include <algorithm>

#include "engine/prover/prefix.hpp"
#include "engine/prover/sums.hpp"

namespace sate::prover {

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
  for (const auto& [result, needs] : terms.signature.constructions)
    add(mapped(needs, [&](TermId need) { return store.theory.normal(need); }), store.theory.normal(result));
  // Clauses know no equation for inv. So inv(k) becomes a variable with a hypothesis inverse(k,V), which
  // resolves both for a plain k and for one that is an inverse itself.
  for (const Destructor& destructor : terms.signature.destructors) {
    const auto gives_result = [&](TermId argument) {
      return store.theory.is_transparent(argument) && contains(terms.args(argument), destructor.result);
    };
    if (std::ranges::any_of(destructor.arguments, gives_result)) continue;
    TermList exponents;
    Prefix prefix(store, exponents);
    for (const TermId argument : destructor.arguments)
      prefix.assume(Predicate::knows, prefix.form_of(store.theory.normal(argument)));
    const TermId result = prefix.form_of(store.theory.normal(destructor.result));
    if (destructor.is_public) rules.fixed.push_back(prefix.concluding(Predicate::knows, result));
  }
  rules.fixed.push_back(unmasking_rule(store));
  define(store.words.equal, key, key);
  define(store.words.inverse, key, inverse);
  define(store.words.inverse, inverse, key);
}

}  // namespace sate::prover
