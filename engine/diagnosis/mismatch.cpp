// This is syntactic unification that remembers where it has failed.
#include "engine/diagnosis/mismatch.hpp"

namespace sate::causal {

TermId part_at(const Terms& terms, TermId whole, const Path& path) {
  for (const std::size_t position : path) whole = terms.arg(whole, position);
  return whole;
}

TermId Fitting::resolved(TermId term) const {
  return theory_.rebuilt(term, [this](TermId leaf) {
    const TermId value = values_.find(leaf);
    return value == no_term ? leaf : resolved(value);
  });
}

bool Fitting::assign(TermId unknown, TermId value) {
  const Terms& terms = theory_.terms;
  const bool has_unknowns = !terms.is_ground(value);
  const bool is_compound = !terms.args(terms.type(unknown)).empty();
  if (theory_.clash(unknown, value) && !(has_unknowns && is_compound)) return false;
  if (!occurs(terms, unknown, value)) values_.bind(unknown, value);
  return true;
}

bool Fitting::fit(TermId left, TermId right) {
  const Terms& terms = theory_.terms;
  left = resolved(left);
  right = resolved(right);
  if (left == right) return true;
  if (terms.is_variable(right) && (!terms.is_variable(left) || theory_.is_general(right)))
    std::swap(left, right);
  if (terms.is_variable(left))
    return assign(left, right) || (terms.is_variable(right) && assign(right, left));
  if (terms.op(left) == Op::exp && terms.op(right) == Op::exp) {
    const Power one = theory_.power(left);
    const Power other = theory_.power(right);
    if (!theory_.may_hide_exponents(one.base) && !theory_.may_hide_exponents(other.base) &&
        !fit(one.base, other.base))
      return false;
  }
  const bool is_free = terms.op(left) == Op::pair
                           ? !theory_.untyped
                           : terms.op(left) == Op::other || terms.op(left) == Op::constructor;
  if (!is_free || terms.commutes(left) || terms.head(left) != terms.head(right))
    return !theory_.clash(left, right);
  return std::ranges::equal(terms.args(left), terms.args(right),
                            [this](TermId one, TermId other) { return fit(one, other); });
}

// The last part of the shorter list may stand for all the rest, if its type allows.
bool Fitting::differ_in_length(TermId left, TermId right) const {
  TermList shorter = theory_.spine(left);
  TermList longer = theory_.spine(right);
  if (shorter.size() > longer.size()) std::swap(shorter, longer);
  return shorter.size() < longer.size() &&
         !Fitting(*this).fit(shorter.back(),
                             theory_.concatenated(std::span(longer).subspan(shorter.size() - 1)));
}

std::optional<Mismatch> Fitting::compare(const Situation& receiver, TermId awaited, const Situation& sender,
                                         TermId sent) {
  const Terms& terms = theory_.terms;
  const TermId ours = value(receiver, awaited);
  const TermId theirs = value(sender, sent);
  if (Fitting whole = *this; whole.fit(ours, theirs)) {
    values_ = std::move(whole.values_);
    return std::nullopt;
  }
  const std::size_t arity = terms.args(awaited).size();
  if (arity == 0 || terms.head(awaited) != terms.head(sent) || arity != terms.args(sent).size() ||
      terms.op(awaited) == Op::xor_)
    return Mismatch{};
  if (terms.op(awaited) == Op::pair && differ_in_length(ours, theirs)) {
    const TermList left = theory_.spine(awaited);
    const TermList right = theory_.spine(sent);
    std::size_t common = 0;
    while (common < std::min(left.size(), right.size()) &&
           fit(value(receiver, left[common]), value(sender, right[common])))
      ++common;
    return Mismatch{.is_in_length = true, .common_parts = common};
  }
  for (std::size_t position = 0; position < arity; ++position)
    if (std::optional<Mismatch> inner =
            compare(receiver, terms.arg(awaited, position), sender, terms.arg(sent, position))) {
      inner->path.insert(inner->path.begin(), position);
      return inner;
    }
  return Mismatch{};
}

}  // namespace sate::causal
