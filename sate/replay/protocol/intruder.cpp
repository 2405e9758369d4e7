// Analysis, composition, Gaussian elimination for xor and exponentiation take turns until none adds a term.
#include "sate/replay/protocol/intruder.hpp"

#include <algorithm>
#include <iterator>

namespace sate {
namespace {

using Rule = Deduction::Rule;

std::vector<TermId> symmetric_difference(const std::vector<TermId>& left, const std::vector<TermId>& right) {
  std::vector<TermId> result;
  std::ranges::set_symmetric_difference(left, right, std::back_inserter(result));
  return result;
}

}  // namespace

Intruder::Intruder(Algebra& algebra, bool makes_keys, Schemas schemas)
    : algebra_(&algebra), terms_(&algebra.terms()), makes_keys_(makes_keys), schemas_(std::move(schemas)) {
  for (const TermId term : {intruder_name, start_signal, xor_zero}) learn(term);
}

void Intruder::learn(TermId message) {
  watch(message);
  record({message, Rule::given, {}});
}

bool Intruder::knows(TermId message) {
  watch(message);
  if (!has(message)) saturate();
  return has(message);
}

const std::vector<Deduction>& Intruder::deductions() {
  saturate();
  return deductions_;
}

std::vector<std::size_t> Intruder::derivation(TermId message) const {
  std::vector<std::size_t> used{position_.at(message)};
  IdSet<TermId> seen;
  for (std::size_t next = 0; next < used.size(); ++next)
    for (const TermId premise : deductions_[used[next]].premises)
      if (seen.insert(premise).second) used.push_back(position_.at(premise));
  std::ranges::sort(used);
  return used;
}

void Intruder::watch(TermId term) {
  if (!watched_.insert(term).second) return;
  saturated_ = false;
  for (const TermId part : terms_->args(term)) watch(part);
  if (!schemas_.empty()) wanted_.push_back(term);
  const Op op = terms_->op(term);
  if (op == Op::crypt) watch(algebra_->inverse(terms_->arg(term, 0)));
  if (op == Op::exp) watch(algebra_->inverse(terms_->arg(term, 1)));
  if (op == Op::xor_) {
    for (const TermId factor : terms_->args(term)) watch_summand(factor);
    watch_summand(term);
  }
  const bool own = op == Op::constant ? terms_->origin(term) == Origin::intruder
                                      : op == Op::inv && is_own_key(terms_->arg(term, 0));
  if (own)
    record({term, Rule::invent, {}});
  else
    unknown_.push_back(term);
}

void Intruder::watch_summand(TermId term) {
  if (summands_.insert(term).second && has(term)) add_row(term);
}

bool Intruder::is_own_key(TermId key) const {
  return makes_keys_ && terms_->op(key) == Op::constant && terms_->origin(key) == Origin::intruder &&
         (terms_->type(key) == type::public_key || algebra_->takes_anything(terms_->type(key)));
}

void Intruder::record(Deduction deduction) {
  const TermId term = deduction.term;
  if (!position_.emplace(term, deductions_.size()).second) return;
  deductions_.push_back(std::move(deduction));
  saturated_ = false;
  const Op op = terms_->op(term);
  if (op == Op::pair || op == Op::crypt || op == Op::scrypt) unopened_.push_back(term);
  if (op == Op::exp) powers_[algebra_->power(term).base].push_back(term);
  if (summands_.contains(term)) add_row(term);
  if (op == Op::constant && terms_->type(term) == type::agent) {
    agents_.push_back(term);
    served_ = 0;
  }
}

void Intruder::take_instances() {
  while (served_ < wanted_.size()) {
    const TermId term = wanted_[served_++];
    if (has(term)) continue;
    for (const TermId instance : schemas_.instances_for(term, agents_)) {
      watch(instance);
      record({instance, Rule::instance, {}});
    }
  }
}

void Intruder::saturate() {
  while (!saturated_) {
    saturated_ = true;
    take_instances();
    std::vector<TermId> closed;
    // NOLINTNEXTLINE(modernize-loop-convert): opening a message appends its parts.
    for (std::size_t next = 0; next < unopened_.size(); ++next)
      if (!try_open(unopened_[next])) closed.push_back(unopened_[next]);
    unopened_ = std::move(closed);
    std::erase_if(unknown_, [&](TermId term) {
      return has(term) || try_compose(term) || try_add(term) || try_raise(term);
    });
  }
}

bool Intruder::try_open(TermId message) {
  const TermId first = terms_->arg(message, 0);
  const TermId second = terms_->arg(message, 1);
  if (terms_->op(message) == Op::pair) {
    record({first, Rule::split, {message}});
    record({second, Rule::split, {message}});
    return true;
  }
  const TermId key = terms_->op(message) == Op::crypt ? algebra_->inverse(first) : first;
  if (!has(key)) return false;
  record({second, Rule::decrypt, {message, key}});
  return true;
}

bool Intruder::try_compose(TermId term) {
  const Op op = terms_->op(term);
  if (op == Op::constant || op == Op::variable || op == Op::inv || op == Op::other) return false;
  const std::span<const TermId> parts = terms_->args(term);
  if (!std::ranges::all_of(parts, [&](TermId part) { return has(part); })) return false;
  record({term, Rule::compose, {parts.begin(), parts.end()}});
  return true;
}

bool Intruder::try_add(TermId term) {
  if (!summands_.contains(term)) return false;
  Row row = reduced({algebra_->factors(term), {}});
  if (!row.factors.empty()) return false;
  record({term, Rule::add, std::move(row.sources)});
  return true;
}

// Raising the bare base is composition, so only the known powers of the base are tried here.
bool Intruder::try_raise(TermId term) {
  if (powers_.empty()) return false;
  const Algebra::Power wanted = algebra_->power(term);
  const auto known = powers_.find(wanted.base);
  if (known == powers_.end()) return false;
  for (const TermId start : known->second) {
    std::vector<TermId> premises = algebra_->quotient(wanted, algebra_->power(start));
    if (!std::ranges::all_of(premises, [&](TermId exponent) { return has(exponent); })) continue;
    premises.insert(premises.begin(), start);
    record({term, Rule::raise, std::move(premises)});
    return true;
  }
  return false;
}

void Intruder::add_row(TermId known) {
  Row row = reduced({algebra_->factors(known), {known}});
  if (row.factors.empty()) return;
  const TermId pivot = row.factors.back();
  rows_.emplace(pivot, std::move(row));
}

Intruder::Row Intruder::reduced(Row row) const {
  while (!row.factors.empty()) {
    const auto pivot = rows_.find(row.factors.back());
    if (pivot == rows_.end()) break;
    row = {symmetric_difference(row.factors, pivot->second.factors),
           symmetric_difference(row.sources, pivot->second.sources)};
  }
  return row;
}

}  // namespace sate
