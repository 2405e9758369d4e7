// A term keeps its form along the path. So exp(G,x) becomes the same variable V wherever it occurs, with the
// one hypothesis raise(G,x,V).
#include "engine/prover/prefix.hpp"

namespace sate::prover {

TermId Prefix::form_of(TermId term) {
  if (const auto known = forms_.find(term); known != forms_.end()) return known->second;
  const Terms& terms = store_->terms;
  const ClauseSymbols& words = store_->words;
  TermId form = term;
  if (terms.is_variable(term)) {
    form = store_->new_variable(store_->sort_for(terms.type(term)));
    if (!store_->theory.members(term).empty())
      assume(Predicate::holds, words.member, {form, terms.type(term)});
  } else if (terms.op(term) == Op::exp) {
    const TermId base = form_of(terms.arg(term, 0));
    form = form_of_power(base, form_of(terms.arg(term, 1)));
  } else if (!terms.args(term).empty()) {
    form = store_->with_parts(term, [this](TermId part) { return form_of(part); });
  }
  if (terms.op(form) == Op::inv &&
      (store_->is_general(terms.arg(form, 0)) || terms.op(terms.arg(form, 0)) == Op::xor_)) {
    const TermId key = terms.arg(std::exchange(form, store_->new_variable()), 0);
    assume(Predicate::holds, words.inverse, {key, form});
  }
  return forms_[term] = form;
}

TermId Prefix::form_of_power(TermId base, TermId exponent) {
  const Op op = store_->terms.op(exponent);
  const bool is_loose = store_->is_general(exponent) || op == Op::xor_ || op == Op::inv;
  const bool is_written = !is_loose && op != Op::variable;
  if (is_loose) loose_exponents.push_back(exponent);
  if (is_written) add_once(*exponents_, exponent);
  const TermId result = store_->new_variable();
  assume(Predicate::holds, is_written ? store_->words.raise : store_->words.raise_any,
         {base, exponent, result});
  return result;
}

}  // namespace sate::prover
