// A variable in a sum stands for the factors of all the values that its first source allows, up to a small
// depth of variables within values. Beyond that depth the answer is always the one that allows more.
#include "symbolic/approximation/usable_sums.hpp"

#include <algorithm>

#include "symbolic/approximation/abstract_state.hpp"

namespace sate::symbolic {
namespace {

constexpr unsigned deepest_value = 4;  // variables within the values of variables

}  // namespace

// Appends the rigid factors that the value of `term` may have, each as often as it may be there. The intruder
// can add a supplied value again, so that does not count. Returns false if the factors may be anything.
bool UsableSums::list_summands(TermId term, TermList& found, unsigned depth) {
  for (const TermId factor : theory_.factors(term)) {
    if (!theory_.is_open(factor)) {
      found.push_back(factor);
      continue;
    }
    if (!state_.bindings.contains(factor) || depth > deepest_value) return false;
    TermList of_any_value;
    for (const Binding& binding : state_.bindings.at(factor)) {
      if (binding[0]->is_wild) return false;
      for (const TermId value : binding[0]->flow) {
        TermList of_this;
        if (!list_summands(value, of_this, depth + 1)) return false;
        std::ranges::sort(of_this);
        TermList merged;
        std::ranges::set_union(of_any_value, of_this, std::back_inserter(merged));
        of_any_value = std::move(merged);
      }
    }
    append_all(found, of_any_value);
  }
  return true;
}

// Whether `term` has a value all of whose rigid factors go away.
bool UsableSums::may_vanish(TermId term, const std::function<bool(TermId)>& goes_away, unsigned depth) {
  if (theory_.terms.op(term) == Op::xor_)
    return std::ranges::all_of(theory_.terms.args(term),
                               [&](TermId factor) { return may_vanish(factor, goes_away, depth); });
  if (!theory_.is_general(term)) return term == xor_zero || goes_away(term);
  if (depth > deepest_value) return true;
  for (const Binding& binding : state_.bindings.at(term)) {
    if (binding[0]->is_supplied) return true;
    for (const TermId value : binding[0]->flow)
      if (may_vanish(value, goes_away, depth + 1)) return true;
  }
  return false;
}

void UsableSums::update() {
  std::vector<Summand> summands;
  IdMap<std::uint64_t, std::uint32_t> summand_of;
  const TermList sums = state_.analysed_with(Op::xor_);
  for (std::uint32_t sum = 0; sum < sums.size(); ++sum) {
    TermList found;
    state_.has_lost_track = state_.has_lost_track || !list_summands(sums[sum], found);
    for (const TermId term : found) {
      const auto [entry, is_new] =
          summand_of.try_emplace(key_of(sum, term), static_cast<std::uint32_t>(summands.size()));
      if (is_new) summands.push_back({.sum = sum, .term = term, .is_free = state_.may_synthesise(term)});
      if (!is_new) summands[entry->second].is_free = true;
    }
  }
  if (state_.has_lost_track) return;
  for (std::uint32_t one = 0; one < summands.size(); ++one)
    for (std::uint32_t other = 0; other < one; ++other)
      if (state_.may_equal(summands[one].term, summands[other].term)) {
        summands[one].partners.push_back(other);
        summands[other].partners.push_back(one);
      }
  state_.has_changed = state_.has_changed || summands != summands_;
  sums_ = sums;
  summands_ = std::move(summands);
  summand_of_ = std::move(summand_of);
  for (const Summand& summand : summands_)
    if (!state_.is_analysed(summand.term) && usable_for({summand.term})[summand.sum])
      state_.add_analysed(summand.term);
}

// For each analysed sum, whether it may help to derive a sum of the `wanted` factors.
std::vector<bool> UsableSums::usable_for(const TermList& wanted) {
  const std::vector<bool> is_free = mapped(summands_, [&](const Summand& summand) {
    const auto may_be_it = [&](TermId factor) { return state_.may_equal(factor, summand.term); };
    return summand.is_free || std::ranges::any_of(wanted, may_be_it);
  });
  std::vector<bool> usable(sums_.size(), true);
  const auto is_usable = [&](std::uint32_t summand) -> bool { return usable[summands_[summand].sum]; };
  for (bool struck = true; std::exchange(struck, false);)
    for (std::uint32_t sum = 0; sum < sums_.size(); ++sum) {
      const auto goes_away = [&](TermId factor) {
        const auto entry = summand_of_.find(key_of(sum, factor));
        return entry != summand_of_.end() &&
               (is_free[entry->second] || std::ranges::any_of(summands_[entry->second].partners, is_usable));
      };
      if (usable[sum] && !may_vanish(sums_[sum], goes_away)) {
        usable[sum] = false;
        struck = true;
      }
    }
  return usable;
}

bool UsableSums::may_synthesise(TermId sum) {
  TermList wanted;
  if (!list_summands(sum, wanted)) return true;
  const std::vector<bool> usable = usable_for(wanted);
  return may_vanish(sum, [&](TermId factor) {
    if (state_.may_synthesise(factor)) return true;
    if (std::ranges::count_if(wanted, [&](TermId other) { return state_.may_equal(factor, other); }) > 1)
      return true;
    return std::ranges::any_of(summands_, [&](const Summand& summand) {
      return usable[summand.sum] && state_.may_equal(factor, summand.term);
    });
  });
}

}  // namespace sate::symbolic
