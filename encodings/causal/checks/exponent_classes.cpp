// The classes are the connected components of the true relations, found by breadth-first search. The tree of
// that search explains why two members are related.
#include "encodings/causal/checks/exponent_classes.hpp"

#include <algorithm>

namespace sate::causal {

void Counts::add(TermId representative, int count) {
  const auto entry = std::ranges::find(entries_, representative, &std::pair<TermId, int>::first);
  if (entry == entries_.end()) {
    if (count != 0) entries_.emplace_back(representative, count);
    return;
  }
  entry->second += count;
  if (entry->second == 0) entries_.erase(entry);
}

void Counts::add(const Counts& other, int times) {
  for (const auto& [representative, count] : other) add(representative, times * count);
}

int Counts::of(SignedClass exponent) const {
  for (const auto& [representative, count] : entries_)
    if (representative == exponent.representative) return exponent.sign * count;
  return 0;
}

ExponentClasses::ExponentClasses(const Terms& terms, const Exponents& exponents, const Assignment& model)
    : terms_(terms) {
  IdMap<TermId, std::vector<const Exponents::Relation*>> relations;
  for (const Exponents::Relation& relation : exponents.relations())
    if (model(relation.lit))
      for (const TermId side : {relation.left, relation.right}) relations[side].push_back(&relation);

  for (const TermId representative : exponents.all()) {
    if (!relations.contains(representative) || members_.contains(representative)) continue;
    TermList tree{representative};
    for (std::size_t next = 0; next < tree.size(); ++next) {
      const TermId member = tree[next];
      for (const Exponents::Relation* relation : relations.at(member)) {
        const TermId other = relation->left == member ? relation->right : relation->left;
        const SignedClass in = relation->is_opposite ? -of(member) : of(member);
        if (other != representative &&
            members_.try_emplace(other, Member{in, member, relation->lit}).second) {
          tree.push_back(other);
        } else if (of(other) != in) {
          contradiction_ = Clause{~relation->lit};
          explain(member, *contradiction_);
          explain(other, *contradiction_);
        }
      }
    }
  }
}

SignedClass ExponentClasses::of(TermId exponent) const {
  if (terms_.op(exponent) == Op::inv) return -of(terms_.arg(exponent, 0));
  const auto member = members_.find(exponent);
  return member == members_.end() ? SignedClass{exponent} : member->second.in;
}

Counts ExponentClasses::counts_in(TermId term) const {
  Counts counts;
  for (; terms_.op(term) == Op::exp; term = terms_.arg(term, 0)) {
    const SignedClass exponent = of(terms_.arg(term, 1));
    counts.add(exponent.representative, exponent.sign);
  }
  return counts;
}

void ExponentClasses::explain(TermId exponent, Clause& lemma) const {
  for (auto member = members_.find(without_inverse(terms_, exponent)); member != members_.end();
       member = members_.find(member->second.parent))
    add_once(lemma, ~member->second.reason);
}

}  // namespace sate::causal
