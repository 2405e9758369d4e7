#include "engine/backward/sums.hpp"

namespace sate::backward {
namespace {

// With transparent sums, the intruder knows h(X) + h(a) if both factors are known, or if they cancel because
// X is a. While a factor may still turn into a sum, nothing is asked.
Status need_factors(PartialRun& run, TermId sum, Point point, Repairs& repairs) {
  const TermList factors = run.theory.factors(sum);
  if (std::ranges::any_of(factors, [&](TermId factor) { return run.bindings.is_open(factor); }))
    return Status::idle;
  repairs.add([&run, factors, point] {
    for (const TermId factor : factors) run.need(factor, point);
  });
  for (const TermId one : factors)
    for (const TermId other : factors)
      if (one < other && !run.bindings.clash(one, other))
        repairs.add([=, &run] {
          run.equate(one, other);
          run.need(run.plus(sum, run.plus(one, other)), point);
        });
  return Status::open;
}

}  // namespace

// A sum without general variables gets a moment, as any term does. For X + n there are two repairs. The
// intruder knows X, and then needs n as well. Or the intruder sends some known Y in its place, which makes X
// = Y + n.
Status meet_need_of_sum(PartialRun& run, TermId sum, Point point, Repairs& repairs) {
  constexpr unsigned most_changes = 2;
  if (const TermId rest = without_known(run, sum, point); rest != sum) {
    run.need(rest, point);
    return Status::settled;
  }
  if (!run.has_masks) return need_factors(run, sum, point, repairs);
  if (has_unsent_part(run, sum)) return run.fail();
  const TermList factors = run.theory.factors(sum);
  const auto open =
      std::ranges::find_if(factors, [&](TermId factor) { return run.theory.is_general(factor); });
  if (open == factors.end()) {
    run.put_before(moment_of(run, sum, false), point);
    return Status::settled;
  }
  repairs.delay = Repairs::until_others_have_bound_it;
  repairs.add([&run, sum, variable = *open, point] {
    run.need(variable, point);
    run.need(run.plus(sum, variable), point);
  });
  if (run.bindings.generation(*open) < most_changes)
    repairs.add([&run, sum, variable = *open, point] {
      const TermId chosen = run.new_variable(variable, Sort::message);
      run.equate(sum, chosen);
      run.need(chosen, point);
    });
  return Status::open;
}

// The first factor of a + h(X) + h(b) has to come from somewhere. The intruder knows a and adds it to the
// rest, or it cancels against another factor. The third way, that it comes as a factor of a sum that was
// sent, is one of the extractions.
void add_sum_compositions(PartialRun& run, TermId sum, Point moment, Repairs& repairs) {
  const TermList factors = run.theory.factors(sum);
  const TermId rest = run.plus(sum, factors[0]);
  if (!is_never_known(run, factors[0]))
    repairs.add([&run, rest, moment, first = factors[0]] {
      run.need(first, moment);
      run.need(rest, moment);
    });
  for (const TermId partner : run.theory.factors(rest))
    if (!run.bindings.clash(factors[0], partner))
      repairs.add([&run, rest, partner, moment, first = factors[0]] {
        run.equate(first, partner);
        run.need(run.plus(rest, partner), moment);
      });
}

// Whether the term has as a part a constant that no message has as a part. A master key that is only ever
// used to encrypt is such a constant, and as a rule the intruder cannot know such a term.
bool has_unsent_part(PartialRun& run, TermId term) {
  switch (run.terms.op(term)) {
    case Op::constant: return !run.sources.is_public(term) && !run.sources.is_sent(term);
    case Op::constructor:
      return std::ranges::any_of(run.theory.openings(term),
                                 [&](const Opening& opening) { return has_unsent_part(run, opening.part); });
    case Op::pair:
    case Op::xor_:
      return std::ranges::any_of(run.terms.args(term),
                                 [&](TermId part) { return has_unsent_part(run, part); });
    default: return false;
  }
}

}  // namespace sate::backward
