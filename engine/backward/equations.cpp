// Unification modulo inv(inv(k)) = k, the commuting of exponents and the associativity of untyped pairs
// (Baader and Snyder, "Unification theory", 2001). An equation with several unifiers stays as a flaw, so the
// search chooses among them only when nothing easier is left.
#include "engine/backward/refiner.hpp"

namespace sate::backward {

// The last repair of a flaw whose others may not cover every run. With masking sums nothing is refuted, so
// there it would be of no use.
void Refiner::allow_dropping(Repairs& repairs) {
  repairs.put_last();
  if (!has_masks_) repairs.add([this] { run_.is_relaxed = true; });
}

Status Refiner::solve(const Flaw& flaw, Repairs& repairs) {
  const TermId left = bindings_.resolved(flaw.term);
  const TermId right = bindings_.resolved(flaw.other);
  if (left == right) return Status::settled;
  if (terms_.op(left) == Op::xor_ || terms_.op(right) == Op::xor_)
    return solve_sum(plus(left, right), repairs);
  const std::array<Comparison, 2> both_ways{{{left, right}, {right, left}}};
  for (const auto [one, other] : both_ways)
    if (theory_.has_sort(one, Sort::message)) return bind(one, other);
  for (const auto [one, other] : both_ways)
    if (terms_.op(one) == Op::inv && bindings_.is_open(one)) {
      run_.equate(terms_.arg(one, 0), theory_.inverse(other));
      return Status::settled;
    }
  for (const auto [one, other] : both_ways)
    if (theory_.has_sort(one, Sort::no_inverse))
      return terms_.op(other) == Op::inv ? run_.fail() : bind(one, other);
  for (const auto [one, other] : both_ways)
    if (terms_.is_variable(one)) return bind_atom(one, other, repairs);

  const std::span<const TermId> parts = terms_.args(left);
  if (terms_.head(left) != terms_.head(right) || parts.empty() || parts.size() != terms_.args(right).size())
    return run_.fail();
  if (terms_.op(left) == Op::exp) return solve_powers(theory_.power(left), theory_.power(right), repairs);
  if (terms_.op(left) == Op::pair && theory_.untyped) return solve_lists(flaw, repairs);
  for (std::size_t position = 0; position < parts.size(); ++position)
    run_.equate(parts[position], terms_.arg(right, position));
  return Status::settled;
}

Status Refiner::bind(TermId variable, TermId value) {
  if (has_sums_) value = bindings_.instance(value);  // the variable may be in it and cancel
  if (!bindings_.occurs(variable, value))
    bindings_.bind(variable, value);
  else if (has_sums_ && !has_masks_ && !theory_.is_stuck_in(variable, value))
    run_.is_relaxed = true;  // X = f(X + Y) has solutions
  else
    run_.fail();
  return Status::settled;
}

// If one of two variables has an enumeration type, the equation waits until that one has got a member.
Status Refiner::bind_atom(TermId variable, TermId value, Repairs& repairs) {
  switch (terms_.args(value).empty() ? theory_.fit(value, terms_.type(variable)) : Fit::no) {
    case Fit::yes: return bind(variable, value);
    case Fit::no: return run_.fail();
    case Fit::maybe: break;
  }
  allow_dropping(repairs);
  return Status::open;
}

Status Refiner::choose_member(const Flaw& flaw, Repairs& repairs) {
  for (const TermId member : theory_.members(flaw.other))
    if (!bindings_.clash(flaw.term, member))
      repairs.add([this, member, variable = flaw.term] { run_.equate(variable, member); });
  return Status::open;
}

void Refiner::equate_again(TermId left, TermId right, std::uint32_t is_placed) {
  run_.add({.kind = Flaw::Kind::equation, .term = left, .other = right, .number = is_placed});
}

// Parts at either end that stand for one part each are equal.
Status Refiner::solve_lists(const Flaw& flaw, Repairs& repairs) {
  const TermList all_left = bindings_.parts(flaw.term);
  const TermList all_right = bindings_.parts(flaw.other);
  std::span<const TermId> left = all_left;
  std::span<const TermId> right = all_right;
  const auto pairs_off = [&](TermId one, TermId other) {
    if (one != other && (bindings_.is_open(one) || bindings_.is_open(other))) return false;
    run_.equate(one, other);
    return true;
  };
  const auto both_go_on = [&] { return left.size() > 1 && right.size() > 1; };
  while (both_go_on() && pairs_off(left.front(), right.front())) {
    left = left.subspan(1);
    right = right.subspan(1);
  }
  while (both_go_on() && pairs_off(left.back(), right.back())) {
    left = left.first(left.size() - 1);
    right = right.first(right.size() - 1);
  }
  if (left.size() == all_left.size()) return split_lists(flaw, all_left, all_right, repairs);
  equate_again(theory_.concatenated(left), theory_.concatenated(right), flaw.number);
  return Status::settled;
}

// By Levi's lemma the first parts are equal, or one of them goes on where the other ends, and so for the last
// parts. That can repeat for ever if a variable at the end of one list is also in the other, as in X.a = a.X.
// So the split begins at an end where this is not so. Without one it waits, and at some point it is dropped.
Status Refiner::split_lists(const Flaw& flaw, TermList left, TermList right, Repairs& repairs) {
  constexpr unsigned most_splits = 16;  // of one variable
  if (bindings_.clash(flaw.term, flaw.other) || is_longer(left, right) || is_longer(right, left))
    return run_.fail();
  if (flaw.number == 0) {
    add_placements(left, flaw.other);
    add_placements(right, flaw.term);
    equate_again(flaw.term, flaw.other, 1);
    return Status::settled;
  }
  const auto is_open = [this](TermId part) { return bindings_.is_open(part); };
  const std::array open{std::ranges::count_if(left, is_open), std::ranges::count_if(right, is_open)};
  repairs.delay = static_cast<double>((open[0] + 1) * (open[1] + 1)) / 3;
  const auto is_worn_out = [&] {
    return !contains(open, 0) &&
           std::max(bindings_.generation(left[0]), bindings_.generation(right[0])) >= most_splits;
  };
  const auto may_repeat = [&] {
    return is_worn_out() || (is_open(left[0]) && contains(right, left[0])) ||
           (is_open(right[0]) && contains(left, right[0]));
  };
  const bool is_reversed = may_repeat();
  if (is_reversed) {
    std::ranges::reverse(left);
    std::ranges::reverse(right);
    if (may_repeat()) repairs.put_last();
  }
  const auto joined = [this, is_reversed](TermList parts) {
    if (is_reversed) std::ranges::reverse(parts);
    return theory_.concatenated(parts);
  };
  const std::array firsts{left[0], right[0]};
  const std::array rests{joined(without(left, 0)), joined(without(right, 0))};
  if (!bindings_.clash(rests[0], rests[1]))
    repairs.add([=, this] {
      run_.equate(firsts[0], firsts[1]);
      equate_again(rests[0], rests[1], 1);
    });
  if (is_worn_out()) {
    allow_dropping(repairs);
    return Status::open;
  }
  repairs.takes_a_choice = is_open(firsts[0]) || is_open(firsts[1]);
  for (const std::size_t longer : {0U, 1U})
    if (is_open(firsts[longer]))
      repairs.add([=, this] {
        const TermId beyond = new_variable(without_inverse(terms_, firsts[longer]), Sort::message);
        run_.equate(firsts[longer], joined({firsts[1 - longer], beyond}));
        equate_again(joined({beyond, rests[longer]}), rests[1 - longer], 1);
      });
  return Status::open;
}

// An exponent of one side is an exponent that the other side writes, or one that its base hides.
Status Refiner::solve_powers(Power left, Power right, Repairs& repairs) {
  if (bindings_.may_hide_exponents(right.base)) std::swap(left, right);
  const TermId exponent = left.exponents[0];
  const TermId rest = theory_.raised(left.base, without(left.exponents, 0));
  for (std::size_t partner = 0; partner < right.exponents.size(); ++partner) {
    const TermId other = right.exponents[partner];
    if (bindings_.clash(exponent, other)) continue;
    const TermId other_rest = theory_.raised(right.base, without(right.exponents, partner));
    if (exponent == other) repairs.ways.clear();
    repairs.add([=, this] {
      run_.equate(exponent, other);
      run_.equate(rest, other_rest);
    });
    if (exponent == other) return Status::open;
  }
  repairs.takes_a_choice = bindings_.may_hide_exponents(right.base) && right.base != left.base;
  if (repairs.takes_a_choice)
    repairs.add([=, this] {
      const TermId inner = new_variable(without_inverse(terms_, right.base), Sort::message);
      run_.equate(right.base, theory_.raised(inner, {&exponent, 1}));
      run_.equate(rest, theory_.raised(inner, right.exponents));
    });
  return Status::open;
}

// In inv(X), either X is an inverse and the two cancel, or it is none. Then the flaw is looked at again.
Status Refiner::split_inverse(const Flaw& flaw, TermId inverse, Repairs& repairs) {
  repairs.delay = until_others_have_bound_it;
  for (const bool cancels : {false, true})
    repairs.add([this, flaw, cancels, variable = terms_.arg(inverse, 0)] {
      const TermId key = new_variable(variable, Sort::no_inverse);
      run_.equate(variable, cancels ? theory_.inverse(key) : key);
      run_.add(flaw);
    });
  return Status::open;
}

}  // namespace sate::backward
