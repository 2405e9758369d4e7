// Analysis, composition, Gaussian elimination for xor and exponentiation take turns until none adds a term.
#include "sate/replay/protocol/intruder.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "sate/lists.hpp"

namespace sate {
namespace {

using Rule = Deduction::Rule;

// What a rule could take out of such a term, it can take out of one of the premises.
bool is_built(Rule rule) { return rule == Rule::compose || rule == Rule::construct; }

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
  for (const std::vector<TermId>& needs : algebra_->constructions(term))
    for (const TermId need : needs) watch(need);
  if (!schemas_.empty()) wanted_.push_back(term);
  const Op op = terms_->op(term);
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
    std::erase_if(waiting_, [&](DestructorCall& call) { return try_destruct(call); });
    for (; taken_apart_ < deductions_.size(); ++taken_apart_)
      if (!is_built(deductions_[taken_apart_].rule)) take_apart(deductions_[taken_apart_].term);
    std::erase_if(unknown_, [&](TermId term) {
      return has(term) || try_compose(term) || try_construct(term) || try_add(term) || try_raise(term);
    });
  }
}

void Intruder::take_apart(TermId message) {
  if (terms_->op(message) == Op::pair)
    for (const TermId half : terms_->args(message)) record({half, Rule::split, {message}});
  for (DestructorCall& call : calls_on(*algebra_, message)) {
    for (const TermId argument : call.arguments) watch(argument);
    if (!try_destruct(call)) waiting_.push_back(std::move(call));
  }
}

// Arguments that have only now got their values are built in the next round.
bool Intruder::try_destruct(DestructorCall& call) {
  const auto is_known = [this](TermId term) { return has(term); };
  if (!call.unknowns.empty()) {
    std::vector<DestructorCall> ways =
        completions(*algebra_, call, 1, mapped(deductions_, &Deduction::term), is_known);
    if (ways.empty()) return false;
    call = std::move(ways.front());
    for (const TermId argument : call.arguments) watch(argument);
  }
  if (!std::ranges::all_of(call.arguments, is_known)) return false;
  record({call.result, Rule::destruct, call.arguments, call.destructor});
  return true;
}

bool Intruder::try_compose(TermId term) {
  const Op op = terms_->op(term);
  if (!terms_->is_composable(term) && op != Op::exp && op != Op::xor_) return false;
  const std::span<const TermId> parts = terms_->args(term);
  if (!std::ranges::all_of(parts, [&](TermId part) { return has(part); })) return false;
  record({term, Rule::compose, {parts.begin(), parts.end()}});
  return true;
}

bool Intruder::try_construct(TermId term) {
  for (std::vector<TermId>& needs : algebra_->constructions(term))
    if (std::ranges::all_of(needs, [&](TermId need) { return has(need); })) {
      record({term, Rule::construct, std::move(needs)});
      return true;
    }
  return false;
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
  for (TermId start : known->second) {
    std::vector<TermId> added;
    std::vector<TermId> removed;
    for (const TermId exponent : algebra_->quotient(wanted, algebra_->power(start))) {
      const bool is_root =
          terms_->signature.takes_roots && !has(exponent) && !contains(wanted.exponents, exponent);
      (is_root ? removed : added).push_back(is_root ? algebra_->inverse(exponent) : exponent);
    }
    const auto is_known = [&](TermId exponent) { return has(exponent); };
    if (!std::ranges::all_of(added, is_known) || !std::ranges::all_of(removed, is_known)) continue;
    if (!removed.empty()) {
      const TermId root =
          algebra_->raised(start, mapped(removed, [&](TermId one) { return algebra_->inverse(one); }));
      removed.insert(removed.begin(), std::exchange(start, root));
      record({root, Rule::root, std::move(removed)});
    }
    added.insert(added.begin(), start);
    record({term, Rule::raise, std::move(added)});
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
