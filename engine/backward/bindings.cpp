// The bindings form a trail, so going back to a mark takes time only for those made since.
#include "engine/backward/bindings.hpp"

#include "sate/commutativity.hpp"
#include "sate/format.hpp"

namespace sate::backward {

void Bindings::undo(Mark mark) {
  for (; trail_.size() > mark.bindings; trail_.pop_back()) positions_[index(trail_.back().variable)] = 0;
  in_use_.resize(mark.variables);
}

void Bindings::bind(TermId variable, TermId value) {
  if (index(variable) >= positions_.size()) positions_.resize(2 * index(variable) + 1);
  trail_.push_back({variable, value, grounds_.reason});
  positions_[index(variable)] = static_cast<std::uint32_t>(trail_.size());
}

// Other branches use the same variables again. So the store of terms does not grow with the search, and a
// choice makes the same claim wherever it is made.
TermId Bindings::new_variable(TermId named_after, TermId type) {
  TermList& made = pool_[key_of(named_after, type)];
  const auto unused =
      std::ranges::find_if(made, [this](TermId variable) { return !contains(in_use_, variable); });
  if (unused != made.end()) return in_use_.emplace_back(*unused);
  const TermId variable =
      terms_.variable(formatted("{}#.{}", terms_.stem(named_after), generations_.size()), type);
  generations_.emplace(variable, generation(named_after) + 1);
  made.push_back(variable);
  return in_use_.emplace_back(variable);
}

TermId Bindings::resolved(TermId term) {
  ++steps_;
  while (terms_.is_variable(term)) {
    if (index(term) >= positions_.size() || positions_[index(term)] == 0) return term;
    const Binding& binding = trail_[positions_[index(term)] - 1];
    grounds_.reason |= binding.reason;
    term = binding.value;
  }
  if (terms_.is_ground(term)) return term;
  if (terms_.op(term) == Op::exp || terms_.op(term) == Op::xor_) return instance(term);
  if (terms_.op(term) != Op::inv) return term;
  const TermId key = resolved(terms_.arg(term, 0));
  if (terms_.op(key) == Op::inv) return terms_.arg(key, 0);
  return key == terms_.arg(term, 0) ? term : theory_.inverse(key);
}

TermId Bindings::instance(TermId term) {
  if (terms_.is_variable(term)) {
    const TermId value = resolved(term);
    return value == term ? term : instance(value);
  }
  if (terms_.is_ground(term)) return term;
  ++steps_;
  const std::span<const TermId> old = terms_.args(term);
  if (old.size() == 2) {
    const std::array parts{instance(old[0]), instance(old[1])};
    return parts[0] == old[0] && parts[1] == old[1] ? term : theory_.combined(terms_.head(term), parts);
  }
  const TermList parts = mapped(old, [this](TermId part) { return instance(part); });
  return std::ranges::equal(parts, old) ? term : theory_.combined(terms_.head(term), parts);
}

bool Bindings::is_open(TermId term) const {
  if (!theory_.is_open(term)) return false;
  term = without_inverse(terms_, term);
  if (terms_.op(term) != Op::xor_) return true;
  const std::span<const TermId> factors = terms_.args(term);
  return std::ranges::any_of(factors, [&](TermId factor) {
    const auto may_cancel_it = [&](TermId other) { return other != factor && !theory_.clash(factor, other); };
    return theory_.is_open(factor) || std::ranges::any_of(factors, may_cancel_it);
  });
}

void Bindings::append_parts(TermId list, TermList& found) {
  for (list = resolved(list); terms_.op(list) == Op::pair; list = resolved(terms_.arg(list, 1)))
    append_parts(terms_.arg(list, 0), found);
  found.push_back(list);
}

TermList Bindings::parts(TermId list) {
  constexpr std::size_t usual_length = 16;
  TermList found;
  found.reserve(usual_length);
  append_parts(list, found);
  return found;
}

bool Bindings::occurs(TermId variable, TermId term) {
  return !terms_.is_ground(term) && grounds_.show([&] {
    term = resolved(term);
    return term == variable ||
           std::ranges::any_of(terms_.args(term), [&](TermId part) { return occurs(variable, part); });
  });
}

bool Bindings::are_same(TermId left, TermId right) {
  return left == right || grounds_.show([&] {
    left = resolved(left);
    right = resolved(right);
    if (left == right) return true;
    if (terms_.head(left) != terms_.head(right) || terms_.args(left).empty()) return false;
    const auto same = [this](TermId one, TermId other) { return are_same(one, other); };
    if (theory_.untyped && terms_.op(left) == Op::pair)
      return std::ranges::equal(parts(left), parts(right), same);
    return arguments_agree(terms_, left, right, same);
  });
}

bool Bindings::clash(TermId left, TermId right) {
  return left != right && grounds_.show([&] {
    left = resolved(left);
    right = resolved(right);
    if (left == right || (terms_.is_ground(left) && terms_.is_ground(right))) return left != right;
    if (is_open(left) || is_open(right)) return false;
    if (terms_.args(left).empty() || terms_.args(right).empty()) return theory_.clash(left, right);
    if (terms_.head(left) != terms_.head(right)) return true;
    if (terms_.op(left) == Op::xor_) return terms_.args(left).size() != terms_.args(right).size();
    if (terms_.op(left) == Op::exp) return powers_clash(left, right);
    if (theory_.untyped && terms_.op(left) == Op::pair) return lists_clash(left, right);
    return !arguments_agree(terms_, left, right,
                            [this](TermId one, TermId other) { return !clash(one, other); });
  });
}

// From each end, the parts can be compared up to the first that may stand for several.
bool Bindings::lists_clash(TermId left, TermId right) {
  TermList longer = parts(left);
  TermList shorter = parts(right);
  if (longer.size() < shorter.size()) std::swap(longer, shorter);

  if (longer.size() > shorter.size() &&
      std::ranges::none_of(shorter, [this](TermId part) { return is_open(part); }))
    return true;
  std::size_t front = 0;
  for (; front < shorter.size() && !is_open(shorter[front]) && !is_open(longer[front]); ++front)
    if (clash(shorter[front], longer[front])) return true;
  for (; shorter.size() > front && !is_open(shorter.back()) && !is_open(longer.back());
       shorter.pop_back(), longer.pop_back())
    if (clash(shorter.back(), longer.back())) return true;
  return false;
}

// Where a power shows all its exponents, those of an equal one must be among them.
bool Bindings::powers_clash(TermId left, TermId right) {
  const auto lacks_some = [this](const Power& all, const Power& some) {
    if (may_hide_exponents(all.base)) return false;
    return some.exponents.size() > all.exponents.size() ||
           std::ranges::any_of(some.exponents, [&](TermId one) {
             return std::ranges::all_of(all.exponents, [&](TermId other) { return clash(one, other); });
           });
  };
  const Power one = theory_.power(left);
  const Power other = theory_.power(right);
  return lacks_some(one, other) || lacks_some(other, one);
}

}  // namespace sate::backward
