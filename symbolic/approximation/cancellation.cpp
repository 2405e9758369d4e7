// The approximation of xor. A sum can only help to derive a term if each of its factors goes away: because
// the intruder knows it, because the term has it too, or because it cancels against a factor of another sum
// that helps. Sums that fail this are struck out until none does, which leaves those that may help. A pad
// that is used once keeps its sum out, and with it whatever it masks.
#include <algorithm>

#include "symbolic/approximation/approximation.hpp"

namespace sate::symbolic {
namespace {

constexpr unsigned deepest_value = 4;  // variables within the values of variables

}  // namespace

// The rigid factors that the value of `term` may have, each as often as it may be there. What the intruder
// supplied he can add again, so it does not count. False if they may be anything.
bool Approximation::list_summands(TermId term, TermList& found, unsigned depth) {
  for (const TermId factor : theory_.factors(term)) {
    if (!theory_.is_open(factor)) {
      found.push_back(factor);
      continue;
    }
    if (!theory_.is_general(factor) || holes_.contains(factor) || depth > deepest_value) return false;
    TermList of_any_value;
    for (const Binding& binding : bindings_.at(factor)) {
      if (binding[0]->is_unknown()) return false;
      for (const TermId value : binding[0]->flow) {
        TermList of_this;
        if (!list_summands(value, of_this, depth + 1)) return false;
        std::ranges::sort(of_this);
        TermList merged;
        std::ranges::set_union(of_any_value, of_this, std::back_inserter(merged));
        of_any_value = std::move(merged);
      }
    }
    found.insert(found.end(), of_any_value.begin(), of_any_value.end());
  }
  return true;
}

bool Approximation::cancels(TermId term, const std::function<bool(TermId)>& rigid_cancels, unsigned depth) {
  if (terms_.op(term) == Op::xor_)
    return std::ranges::all_of(terms_.args(term),
                               [&](TermId factor) { return cancels(factor, rigid_cancels, depth); });
  if (!theory_.is_general(term)) return term == xor_zero || rigid_cancels(term);
  return depth > deepest_value || std::ranges::any_of(bindings_.at(term), [&](const Binding& binding) {
           return binding[0]->supplied || std::ranges::any_of(binding[0]->flow, [&](TermId value) {
                    return cancels(value, rigid_cancels, depth + 1);
                  });
         });
}

void Approximation::tabulate_sums() {
  std::vector<Summand> summands;
  IdMap<std::uint64_t, std::uint32_t> summand_of;
  const TermList sums = by_op_[static_cast<std::size_t>(Op::xor_)];
  for (std::uint32_t sum = 0; sum < sums.size(); ++sum) {
    TermList found;
    active_ = active_ && list_summands(sums[sum], found);
    for (const TermId term : found) {
      const auto [entry, is_new] =
          summand_of.try_emplace(key_of(sum, term), static_cast<std::uint32_t>(summands.size()));
      if (is_new) summands.push_back({.sum = sum, .term = term, .is_free = known(term)});
      if (!is_new) summands[entry->second].is_free = true;
    }
  }
  if (!active_) return;
  for (std::uint32_t one = 0; one < summands.size(); ++one)
    for (std::uint32_t other = 0; other < one; ++other)
      if (equal(summands[one].term, summands[other].term)) {
        summands[one].partners.push_back(other);
        summands[other].partners.push_back(one);
      }
  changed_ = changed_ || summands != summands_;
  sums_ = sums;
  summands_ = std::move(summands);
  summand_of_ = std::move(summand_of);
  for (const Summand& summand : summands_)
    if (!is_obtained_.contains(summand.term) && usable_sums({summand.term})[summand.sum])
      obtain(summand.term);
}

std::vector<bool> Approximation::usable_sums(const TermList& wanted) {
  std::vector<bool> free(summands_.size());
  for (std::size_t summand = 0; summand < free.size(); ++summand)
    free[summand] = summands_[summand].is_free || std::ranges::any_of(wanted, [&](TermId factor) {
                      return equal(factor, summands_[summand].term);
                    });
  std::vector<bool> usable(sums_.size(), true);
  for (bool struck = true; std::exchange(struck, false);)
    for (std::uint32_t sum = 0; sum < sums_.size(); ++sum) {
      const auto goes_away = [&](TermId factor) {
        const auto entry = summand_of_.find(key_of(sum, factor));
        return entry != summand_of_.end() &&
               (free[entry->second] ||
                std::ranges::any_of(summands_[entry->second].partners,
                                    [&](std::uint32_t partner) { return usable[summands_[partner].sum]; }));
      };
      if (usable[sum] && !cancels(sums_[sum], goes_away)) {
        usable[sum] = false;
        struck = true;
      }
    }
  return usable;
}

bool Approximation::known_sum(TermId term) {
  TermList wanted;
  if (!list_summands(term, wanted)) return true;
  const std::vector<bool> usable = usable_sums(wanted);
  return cancels(term, [&](TermId factor) {
    const auto matches = [&](TermId other) { return equal(factor, other); };
    return known(factor) || std::ranges::count_if(wanted, matches) > 1 ||
           std::ranges::any_of(summands_, [&](const Summand& summand) {
             return usable[summand.sum] && matches(summand.term);
           });
  });
}

}  // namespace sate::symbolic
