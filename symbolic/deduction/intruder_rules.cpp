// Each needed term is unified with each analysed term with the same symbol at its root, by whichever of the
// two comes later.
#include "symbolic/deduction/intruder_rules.hpp"

namespace sate::symbolic {

void IntruderRules::synthesise(TermId term) {
  if (variants.has_candidates(term))
    return candidates_.subscribe(term, [this](TermId value) { derivations_.need(value); });
  if (!undetermined_.empty() && !theory.is_open(term) && !mentions_any(terms, term, undetermined_))
    add_wanted(term);
  for (const Variant& variant : variants.of(term))
    derivations_.add_synthesis(
        term, {.equation = equations.unify(variant.condition), .synthesised = {variant.term}});
  if (variants.is_linear(term)) return sums.synthesise(term);
  if (variants.is_power(term)) return powers.synthesise(term);
  const Op op = terms.op(term);
  if (op == Op::constant) return derivations_.add_synthesis(term, {.analysed = term});
  if (terms.is_composable(term))
    derivations_.add_synthesis(term, {.synthesised = {terms.args(term).begin(), terms.args(term).end()}});
  // The arguments of a transparent term are analysed with it, so composing it is as good as finding it.
  if (theory.is_transparent(term)) return;
  for (TermList& needs : theory.constructions(term))
    derivations_.add_synthesis(term, {.synthesised = std::move(needs)});
  if (op == Op::inv && intruder_keys) synthesise_private_key(term);
  needed_[terms.head(term)].push_back(term);
  for (const TermId analysed : analysed_[terms.head(term)]) match(term, analysed);
}

// The intruder has the inverse of a key that it made. So inv(K) is synthesised if K is an atom of the
// intruder's own.
void IntruderRules::synthesise_private_key(TermId inverse) {
  const TermId key = terms.arg(inverse, 0);
  const bool is_general = theory.is_general(key) && variants.has_candidates(key);
  if (is_general || (terms.is_variable(key) && terms.type(key) == type::public_key))
    derivations_.add_synthesis(inverse, {.own = key});
  if (!theory.is_open(key)) return;
  const TermId made = variants.public_key_for(key);
  derivations_.add_synthesis(inverse, {.equation = equations.unify(key, made), .own = made});
}

void IntruderRules::analyse(TermId term) {
  if (theory.is_open(term) && mentions_any(terms, term, undetermined_)) add_wildcard(term);
  if (variants.has_candidates(term))
    return candidates_.subscribe(term, [this, term](TermId value) {
      derivations_.add_analysis(value, {.equation = equations.unify(term, value), .analysed = term});
    });
  for (const Variant& variant : variants.of(term))
    derivations_.add_analysis(variant.term,
                              {.equation = equations.unify(variant.condition), .analysed = term});
  if (variants.is_linear(term)) return sums.analyse(term);
  if (variants.is_power(term)) return powers.analyse(term);
  const Op op = terms.op(term);
  if (theory.is_transparent(term)) {
    for (const TermId part : terms.args(term)) derivations_.add_analysis(part, {.analysed = term});
    return;
  }
  for (const Opening& opening : theory.openings(term))
    if (opening.narrowing.empty() || statics.narrowed.contains(term))
      derivations_.add_analysis(opening.part, {.equation = equations.unify_all(opening.narrowing),
                                               .analysed = term,
                                               .synthesised = opening.needs});
  // An intruder who has k and inv(k) can use k as an exponent, and take it off again.
  if (op == Op::inv && !statics.exponents.empty()) powers.add_exponent(term);
  if (op == Op::constant) return;
  analysed_[terms.head(term)].push_back(term);
  for (const TermId needed : needed_[terms.head(term)]) match(needed, term);
}

void IntruderRules::match(TermId needed, TermId analysed) {
  derivations_.add_synthesis(needed, {.equation = equations.unify(needed, analysed), .analysed = analysed});
}

// An undetermined variable counts as a wildcard even if it is never analysed itself, because another variable
// may be equated with it. If an agent accepts xor(X',Y') and stores X, and a second agent looks that up as Z
// and signs it, then only Z is analysed. But it is X that must get the candidate which the intruder wants.
void IntruderRules::add_undetermined(const TermList& variables) {
  undetermined_ = variables;
  for (const TermId variable : variables)
    if (!variants.is_power_variable(variable)) add_wildcard(variable);
}

void IntruderRules::add_wildcard(TermId term) {
  if (!add_once(wildcards_, term)) return;
  for (const TermId wanted : wanted_) candidates_.demand(term, wanted);
}

void IntruderRules::add_wanted(TermId term) {
  if (derivations_.is_public(term) || !add_once(wanted_, term)) return;
  for (const TermId wildcard : wildcards_) candidates_.demand(wildcard, term);
}

}  // namespace sate::symbolic
