// In power1(R,e,no_tag) the root R is a variable, and may turn out to be a power itself. Such a term is void:
// it stands for no value, and the rule for a base that is a power covers that case.
#include "engine/prover/powers.hpp"

namespace sate::prover {

std::vector<HornClause> power_rules(ClauseTerms& store, const TermList& untracked) {
  const ClauseSymbols& words = store.words;
  const TermId root = store.new_variable();
  const TermId x = store.new_variable();
  const TermId y = store.new_variable();
  const TermId e = store.new_variable();
  const TermId tag = store.new_variable(words.tag_sort);
  const TermId other_tag = store.new_variable(words.tag_sort);
  const auto none = [&](TermId with) { return store.make(words.power0, {root, with}); };
  const auto one = [&](TermId only, TermId with) { return store.make(words.power1, {root, only, with}); };
  const auto two = [&](TermId second, TermId with) {
    return store.make(words.power2, {root, store.make(words.both, {x, second}), with});
  };
  const auto many = [&](TermId with) { return store.make(words.power3, {with}); };

  // From the base to the result.
  const std::vector<Comparison> by_tracked{{root, one(e, words.no_tag)},
                                           {none(tag), one(e, tag)},
                                           {one(x, tag), two(e, tag)},
                                           {two(y, tag), many(other_tag)},
                                           {many(tag), many(other_tag)}};
  const std::vector<Comparison> by_untracked{
      {root, none(other_tag)},          {none(tag), none(other_tag)},     {none(tag), root},
      {one(x, tag), one(x, other_tag)}, {two(y, tag), two(y, other_tag)}, {many(tag), many(other_tag)}};
  std::vector<HornClause> rules;
  const auto add = [&](Symbol relation, TermId exponent, const std::vector<Comparison>& steps) {
    for (const auto [base, result] : steps)
      rules.push_back({{}, {Predicate::holds, store.make(relation, {base, exponent, result})}, {}});
  };
  add(words.raise, e, by_tracked);
  for (const TermId exponent : untracked) add(words.raise, exponent, by_untracked);
  add(words.raise_any, e, by_tracked);
  add(words.raise_any, e, by_untracked);
  return rules;
}

}  // namespace sate::prover
