// Pairs and powers need no rule, because the simplifier takes them apart. The intruder's own atoms need none
// either: a hypothesis knows(X) is never selected, and so counts as true.
#include "engine/prover/intruder.hpp"

#include "engine/prover/sums.hpp"

namespace sate::prover {

void add_intruder(Rules& rules, Signature& signature, bool makes_keys) {
  const auto knows = [](TermId message) { return Atom{Predicate::knows, message}; };
  const auto add = [&](const TermList& premises, TermId conclusion) {
    rules.fixed.push_back({mapped(premises, knows), knows(conclusion), {}});
  };
  const auto define = [&](Symbol relation, TermId left, TermId right) {
    rules.fixed.push_back({{}, {Predicate::holds, signature.make(relation, {left, right})}, {}});
  };
  const TermId key = signature.new_variable();
  const TermId body = signature.new_variable();
  const TermId inverse = signature.make(sym::inv, {key});

  if (makes_keys) {
    const TermId own = signature.make(signature.atom_symbol("own_key", type::public_key),
                                      {signature.new_variable(signature.words.session_sort)});
    rules.public_terms.insert(rules.public_terms.end(), {own, signature.make(sym::inv, {own})});
  }
  if (rules.has_public_agents) add({}, signature.new_variable(type::agent));
  for (const TermId term : rules.public_terms) add({}, term);
  for (const Symbol head : {sym::crypt, sym::scrypt, sym::apply})
    add({key, body}, signature.make(head, {key, body}));
  add({signature.make(sym::scrypt, {key, body}), key}, body);
  add({signature.make(sym::crypt, {key, body}), inverse}, body);
  add({signature.make(sym::crypt, {inverse, body}), key}, body);
  rules.fixed.push_back(unmasking_rule(signature));
  define(signature.words.equal, key, key);
  define(signature.words.inverse, key, inverse);
  define(signature.words.inverse, inverse, key);
}

}  // namespace sate::prover
