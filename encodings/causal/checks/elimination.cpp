// Gaussian elimination over GF(2). Adding two rows is the symmetric difference of their summands, and of
// their reasons, so each row knows exactly the equations that it is the sum of.
#include "encodings/causal/checks/elimination.hpp"

#include <algorithm>
#include <iterator>

namespace sate::causal {
namespace {

void add_to(Row& row, const Row& other) {
  TermList summands;
  std::ranges::set_symmetric_difference(row.summands, other.summands, std::back_inserter(summands));
  row.summands = std::move(summands);
  for (const Lit reason : other.reasons)
    if (!add_once(row.reasons, reason)) std::erase(row.reasons, reason);
}

void substitute(TermId summand, const Row& row, std::vector<Row>& rows) {
  for (Row& other : rows)
    if (contains(other.summands, summand)) add_to(other, row);
}

}  // namespace

void Elimination::read_equations() {
  if (!analysis_.statics.has_sums) return;
  for (const auto [lit, sum, zero] : values_.zero_sums)
    if (model_(lit)) rows_.push_back({theory_.factors(sum), {lit}});
  for (const auto& [variable, definition] : chosen_) name_sums_in(definition.summands[0]);
  for (std::size_t next = 0; next < rows_.size(); ++next)  // NOLINT(modernize-loop-convert): it grows
    for (const TermId summand : TermList(rows_[next].summands))
      if (!is_unknown(summand)) name_sums_in(summand);
}

// The unknowns that are inside the value of a rigid term, following the chosen candidates of its variables.
const Elimination::Contents& Elimination::contents_of(TermId term) {
  const auto [entry, is_new] = contents_.try_emplace(term);
  Contents& contents = entry.value();
  if (!is_new) return contents;
  TermList met;
  for (TermList open{term}; !open.empty();) {
    const TermId whole = open.back();
    open.pop_back();
    walk(terms_, whole, [&](TermId part) {
      if (!theory_.has_general(part)) return false;
      if (is_unknown(part)) {
        add_once(contents.unknowns, part);
        return false;
      }
      if (variants_.is_power_variable(part) && add_once(met, part)) open.push_back(variants_.root(part));
      if (const auto choice = chosen_.find(part); choice != chosen_.end() && add_once(met, part)) {
        open.push_back(choice->second.summands[0]);
        for (const Lit reason : choice->second.reasons) add_once(contents.reasons, reason);
      }
      return true;
    });
  }
  return contents;
}

// Makes each sum inside the term an unknown, with an equation that defines it.
void Elimination::name_sums_in(TermId term) {
  if (terms_.is_ground(term)) return;
  for (const TermId unknown : contents_of(term).unknowns) {
    if (terms_.is_variable(unknown) || !unknown_sums_.insert(unknown).second) continue;
    // A term's number is above those of its parts, so the row is sorted.
    rows_.push_back({theory_.factors(unknown), {}});
    rows_.back().summands.push_back(unknown);
  }
}

// Solves open rows for unknowns that no factor holds, and returns whether it solved any. The latest unknown
// of a row is preferred, because later values then follow from earlier ones, as they do in a run. With
// `latest_only` no other is taken; without it, one row is solved for any.
bool Elimination::solve_some(bool latest_only) {
  const std::size_t before = open_.size();
  for (std::size_t position = 0; position < open_.size();) {
    const TermList unknowns = filtered(open_[position].summands, [&](TermId one) { return is_unknown(one); });
    const auto pivot = std::find_if(unknowns.rbegin(), unknowns.rend(),
                                    [&](TermId unknown) { return !holders_.contains(unknown); });
    if (!unknowns.empty() && (latest_only ? pivot != unknowns.rbegin() : pivot == unknowns.rend())) {
      ++position;
      continue;
    }
    Row row = std::move(open_[position]);
    open_ = without(std::move(open_), position);
    if (unknowns.empty()) {
      leftovers.push_back(std::move(row));
      continue;
    }
    substitute(*pivot, row, open_);
    std::erase(row.summands, *pivot);
    solved.emplace_back(*pivot, std::move(row));
    if (!latest_only) break;
  }
  return open_.size() < before;
}

void Elimination::eliminate() {
  open_ = rows_;
  solved.clear();
  leftovers = merged_;
  for (const Row& pair : merged_) substitute(pair.summands[1], pair, open_);
  do {
    holders_.clear();
    for (std::size_t row = 0; row < open_.size(); ++row)
      for (const TermId factor : open_[row].summands)
        if (!is_unknown(factor) && !terms_.is_ground(factor))
          for (const TermId unknown : contents_of(factor).unknowns)
            holders_.try_emplace(unknown, Holder{row, factor});
  } while (solve_some(true) || solve_some(false));
}

// A holder for each unknown of the row, and of the rows of those holders in turn.
std::vector<Elimination::Holder> Elimination::holders_from(std::size_t row) {
  std::vector<Holder> found;
  for (std::size_t next = 0;; row = found[next++].row) {
    for (const TermId summand : open_[row].summands)
      if (is_unknown(summand)) add_once(found, holders_.at(summand));
    if (next == found.size()) return found;
  }
}

// Every unknown is held. This finds a smallest circle of holders, one of which must cancel against another
// factor of its row. It merges two that the model says are equal, or else returns the lemma that some must
// be.
std::optional<Clause> Elimination::explain_or_merge() {
  std::vector<Holder> circle = holders_from(0);
  for (std::size_t size = SIZE_MAX; circle.size() < size; circle = holders_from(circle.back().row))
    size = circle.size();
  Clause lemma;
  for (const auto [row, factor] : circle) {
    for (const Lit reason : open_[row].reasons) add_once(lemma, ~reason);
    for (const Lit reason : contents_of(factor).reasons) add_once(lemma, ~reason);
    for (const TermId other : open_[row].summands) {
      if (other == factor || is_unknown(other)) continue;
      const Lit equal = lemma.emplace_back(values_.equal(analysis_.equations.unify(factor, other)));
      if (!model_(equal)) continue;
      merged_.push_back({{std::min(factor, other), std::max(factor, other)}, {equal}});
      return std::nullopt;
    }
  }
  return lemma;
}

std::optional<Clause> Elimination::solve() {
  read_equations();
  for (eliminate(); !open_.empty(); eliminate())
    if (std::optional<Clause> lemma = explain_or_merge()) return lemma;
  return std::nullopt;
}

}  // namespace sate::causal
