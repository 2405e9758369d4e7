// Xor. With masking sums these rules find many attacks, but nothing shows that they find all. So only the
// search with transparent sums (sources.hpp) may say that something is impossible.
#include "engine/backward/refiner.hpp"

namespace sate::backward {

// A variable that is only a factor takes the sum of the others. Failing that, factors cancel in pairs,
// unless one of them may turn into a sum. Even such a sum cannot cancel a factor that it is stuck inside.
Status Refiner::solve_sum(TermId sum, Repairs& repairs) {
  const TermList factors = theory_.factors(sum);
  if (factors.empty()) return Status::settled;
  for (const TermId factor : factors)
    if (theory_.has_sort(factor, Sort::message) && !bindings_.occurs(factor, plus(sum, factor)))
      return bind(factor, plus(sum, factor));
  const auto needs_partner = std::ranges::find_if(factors, [&](TermId factor) {
    return !bindings_.is_open(factor) && std::ranges::all_of(factors, [&](TermId other) {
      return !bindings_.is_open(other) ||
             (terms_.is_variable(other) && theory_.is_stuck_in(other, bindings_.instance(factor)));
    });
  });
  const TermId first = needs_partner == factors.end() ? factors[0] : *needs_partner;
  for (const TermId partner : factors)
    if (partner != first && !bindings_.clash(first, partner))
      repairs.add([this, sum, partner, first] {
        run_.equate(first, partner);
        run_.equate(plus(sum, plus(first, partner)), xor_zero);
      });
  if (!has_masks_ && needs_partner == factors.end()) allow_dropping(repairs);
  return Status::open;
}

// The sum without the factors that he can add at `point` as he pleases.
TermId Refiner::without_known(TermId sum, Point point) {
  for (const TermId factor : theory_.factors(sum))
    if (sources_.is_public(factor) || (terms_.is_variable(factor) && knew_before(factor, point)))
      sum = plus(sum, factor);
  return sum;
}

// He may choose the sum, and so determine a variable in it. Otherwise he needs the variable too.
Status Refiner::meet_need_of_sum(const Flaw& flaw, TermId sum, Repairs& repairs) {
  constexpr unsigned most_changes = 2;
  if (const TermId rest = without_known(sum, flaw.point); rest != sum) {
    run_.need(rest, flaw.point);
    return Status::settled;
  }
  if (!has_masks_) return need_factors(sum, flaw.point, repairs);
  if (has_unsent_part(sum)) return run_.fail();
  const TermList factors = theory_.factors(sum);
  const auto open =
      std::ranges::find_if(factors, [this](TermId factor) { return theory_.is_general(factor); });
  if (open == factors.end()) {
    run_.put_before(moment_of(sum, false), flaw.point);
    return Status::settled;
  }
  repairs.delay = until_others_have_bound_it;
  repairs.add([this, sum, variable = *open, point = flaw.point] {
    run_.need(variable, point);
    run_.need(plus(sum, variable), point);
  });
  if (bindings_.generation(*open) < most_changes)
    repairs.add([this, sum, variable = *open, point = flaw.point] {
      const TermId chosen = new_variable(variable, Sort::message);
      run_.equate(sum, chosen);
      run_.need(chosen, point);
    });
  return Status::open;
}

// With transparent sums, either two factors cancel or he needs them all. While a factor may turn into a sum,
// nothing is asked.
Status Refiner::need_factors(TermId sum, Point point, Repairs& repairs) {
  const TermList factors = theory_.factors(sum);
  if (std::ranges::any_of(factors, [this](TermId factor) { return bindings_.is_open(factor); }))
    return Status::idle;
  repairs.add([this, factors, point] {
    for (const TermId factor : factors) run_.need(factor, point);
  });
  for (const TermId one : factors)
    for (const TermId other : factors)
      if (one < other && !bindings_.clash(one, other))
        repairs.add([=, this] {
          run_.equate(one, other);
          run_.need(plus(sum, plus(one, other)), point);
        });
  return Status::open;
}

// Its first factor cancels another, or he has that factor alone. Or else he has it in a sum, which the
// sources see to.
void Refiner::add_sum_compositions(TermId sum, Point moment, Repairs& repairs) {
  const TermList factors = theory_.factors(sum);
  const TermId rest = plus(sum, factors[0]);
  if (!is_never_known(factors[0]))
    repairs.add([this, rest, moment, first = factors[0]] {
      run_.need(first, moment);
      run_.need(rest, moment);
    });
  for (const TermId partner : theory_.factors(rest))
    if (!bindings_.clash(factors[0], partner))
      repairs.add([this, rest, partner, moment, first = factors[0]] {
        run_.equate(first, partner);
        run_.need(plus(rest, partner), moment);
      });
}

// A factor is the first of the wanted term, and he knows what is missing. Or he cancels the other factors,
// and the wanted term is inside it.
Status Refiner::look_into_sum(const Flaw& flaw, TermId sum, Repairs& repairs) {
  sum = without_known(sum, flaw.from);
  const TermId wanted = bindings_.instance(flaw.term);
  const TermList factors = theory_.factors(sum);
  const TermId first = first_factor(wanted);
  for (const TermId factor : factors) {
    if (bindings_.is_open(factor)) {
      allow_dropping(repairs);
      repairs.add([this, sum, wanted] { run_.equate(sum, wanted); });
      break;
    }
    if (!bindings_.clash(factor, first))
      repairs.add([this, sum, wanted, factor, first, moment = flaw.point] {
        run_.equate(factor, first);
        run_.need(plus(plus(sum, factor), plus(wanted, first)), moment);
      });
    for (const Part& part : sources_.parts_of(factor))
      if (part.term != factor && !cannot_give(part, wanted, true))
        repairs.add([this, &part, flaw, others = plus(sum, factor)] {
          const Point unmasked = run_.new_point(Happening::unmasking, others);
          run_.put_before(flaw.from, unmasked);
          run_.need(others, unmasked);
          extract(part, unmasked, flaw.term, flaw.point);
        });
  }
  return Status::open;
}

// What is only ever written in the clear is not worth taking out of a variable or a sum.
bool Refiner::is_sent_hidden(TermId term) {
  return std::ranges::any_of(sources_.hidden(), [&](TermId part) { return !bindings_.clash(part, term); });
}

// A constant that is only ever used as a key, such as a master key, is as a rule no part of what he knows.
bool Refiner::has_unsent_part(TermId term) const {
  switch (terms_.op(term)) {
    case Op::constant: return !sources_.is_public(term) && !sources_.is_sent(term);
    case Op::crypt:
    case Op::scrypt: return has_unsent_part(terms_.arg(term, 1));
    case Op::pair:
    case Op::xor_:
      return std::ranges::any_of(terms_.args(term), [this](TermId part) { return has_unsent_part(part); });
    default: return false;
  }
}

bool Refiner::sum_cannot_give(TermId sum, TermId wanted) {
  const TermId first = first_factor(wanted);
  return std::ranges::all_of(theory_.factors(sum), [&](TermId factor) {
    return bindings_.clash(factor, first) &&
           std::ranges::all_of(sources_.parts_of(factor),
                               [&](const Part& part) { return cannot_give(part, wanted, true); });
  });
}

}  // namespace sate::backward
