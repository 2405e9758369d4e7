#include "engine/backward/sums.hpp"

namespace sate::backward {

// A sum without general variables gets a moment, as any term does. For X + n there are two repairs. The
// intruder knows X, and then needs n as well. Or the intruder sends some known Y in its place, which makes X
// = Y + n.
Status XorRules::meet_need(TermId sum, Point point, Repairs& repairs) {
  constexpr unsigned most_changes = 2;
  if (const TermId rest = knowledge_.without_known(sum, point); rest != sum) {
    run_.need(rest, point);
    return Status::settled;
  }
  if (!run_.has_masks) return need_factors(sum, point, repairs);
  if (has_unsent_part(sum)) return run_.fail();
  const TermList factors = theory_.factors(sum);
  const auto open =
      std::ranges::find_if(factors, [this](TermId factor) { return theory_.is_general(factor); });
  if (open == factors.end()) {
    run_.put_before(knowledge_.moment_of(sum, false), point);
    return Status::settled;
  }
  repairs.delay = Repairs::until_others_have_bound_it;
  repairs.add([this, sum, variable = *open, point] {
    run_.need(variable, point);
    run_.need(run_.plus(sum, variable), point);
  });
  if (bindings_.generation(*open) < most_changes)
    repairs.add([this, sum, variable = *open, point] {
      const TermId chosen = run_.new_variable(variable, Sort::message);
      run_.equate(sum, chosen);
      run_.need(chosen, point);
    });
  return Status::open;
}

// With transparent sums, the intruder knows h(X) + h(a) if both factors are known, or if they cancel because
// X is a. While a factor may still turn into a sum, nothing is asked.
Status XorRules::need_factors(TermId sum, Point point, Repairs& repairs) {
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
          run_.need(run_.plus(sum, run_.plus(one, other)), point);
        });
  return Status::open;
}

// The first factor of a + h(X) + h(b) has to come from somewhere. The intruder knows a and adds it to the
// rest, or it cancels against another factor. The third way, that it comes as a factor of a sum that was
// sent, is one of the extractions.
void XorRules::add_compositions(TermId sum, Point moment, Repairs& repairs) {
  const TermList factors = theory_.factors(sum);
  const TermId rest = run_.plus(sum, factors[0]);
  if (!knowledge_.is_never_known(factors[0]))
    repairs.add([this, rest, moment, first = factors[0]] {
      run_.need(first, moment);
      run_.need(rest, moment);
    });
  for (const TermId partner : theory_.factors(rest))
    if (!bindings_.clash(factors[0], partner))
      repairs.add([this, rest, partner, moment, first = factors[0]] {
        run_.equate(first, partner);
        run_.need(run_.plus(rest, partner), moment);
      });
}

// Whether the term has as a part a constant that no message has as a part. A master key that is only ever
// used to encrypt is such a constant, and as a rule the intruder cannot know such a term.
bool XorRules::has_unsent_part(TermId term) const {
  switch (terms_.op(term)) {
    case Op::constant: return !sources_.is_public(term) && !sources_.is_sent(term);
    case Op::constructor:
      return std::ranges::any_of(theory_.openings(term),
                                 [this](const Opening& opening) { return has_unsent_part(opening.part); });
    case Op::pair:
    case Op::xor_:
      return std::ranges::any_of(terms_.args(term), [this](TermId part) { return has_unsent_part(part); });
    default: return false;
  }
}

}  // namespace sate::backward
