#include "engine/backward/composition.hpp"

namespace sate::backward {
namespace {

// The intruder makes exp(exp(g,x),y) by raising exp(g,x) to y, or exp(g,y) to x. For exp(X,k), where X has no
// value yet, there is one more way, which needs no k. The intruder overhears some exp(B,k) and raises it to
// known exponents. X is then B raised to those exponents, which is a Raising flaw.
void add_compositions(PartialRun& run, TermId term, Point moment, Repairs& repairs) {
  const auto compose_from = [&](TermList parts) {
    if (std::ranges::any_of(parts, [&](TermId part) { return is_never_known(run, part); })) return;
    repairs.add([&run, moment, parts = std::move(parts)] {
      for (const TermId part : parts) run.need(part, moment);
    });
  };
  const std::span<const TermId> parts = run.terms.args(term);
  if (run.terms.is_composable(term)) compose_from({parts.begin(), parts.end()});
  for (TermList& needs : run.theory.constructions(term)) compose_from(std::move(needs));
  if (run.terms.op(term) == Op::xor_) add_sum_compositions(run, term, moment, repairs);
  if (run.terms.op(term) == Op::inv && run.intruder_keys && run.terms.is_variable(parts[0]))
    repairs.add([&run, moment, key = parts[0]] {
      run.add(OwnKey{key});
      run.need(key, moment);
    });
  if (run.terms.op(term) != Op::exp) return;
  const Power power = run.theory.power(term);
  for (std::size_t last = 0; last < power.exponents.size(); ++last)
    compose_from({power.exponents[last], run.theory.raised(power.base, without(power.exponents, last))});
  if (!run.bindings.may_hide_exponents(power.base)) return;
  constexpr double until_it_has_a_base = 5;
  repairs.delay = until_it_has_a_base;
  repairs.add([&run, moment, power] {
    const TermId base = run.new_variable(without_inverse(run.terms, power.base), Sort::message);
    run.add(Derivation{run.theory.raised(base, power.exponents), moment, Derivation::Way::overheard});
    run.add(Raising{power.base, base, moment});
  });
}

// The repairs for a term X that may be the base B raised to any number of exponents.
//
// If the intruder has to know X, then X comes from some power P that the intruder did not compose. Either B
// has all the exponents of P, and then the intruder knows B too. Or P has a further exponent, which must be
// among the known ones, so that P is an overheard exp(B2,E) with a known E. These two repairs only draw
// consequences, and the flaw then waits for X to get a value.
//
// Any other X is taken to be exp(B2,E) for a known E, and the flaw goes on with B2, but only a few times.
void add_higher_powers(PartialRun& run, const Raising& flaw, Repairs& repairs) {
  constexpr unsigned most_exponents = 2;
  if (run.has_masks || flaw.guessed >= most_exponents) return allow_dropping(run, repairs);
  repairs.delay = Repairs::until_others_have_bound_it;
  const auto new_power = [&run, point = flaw.by] {
    const TermId exponent = run.new_variable(run.terms.constant("E"), Sort::message);
    run.need(exponent, point);
    return run.terms.make(sym::exp, {run.new_variable(run.terms.constant("B"), Sort::message), exponent});
  };
  const Need* need = need_of(run, run.bindings.resolved(flaw.term));
  if (need == nullptr)
    return repairs.add([=, &run] {
      const TermId power = new_power();
      run.equate(flaw.term, power);
      run.add(Raising{run.terms.arg(power, 0), flaw.base, flaw.by, flaw.guessed + 1});
    });
  const Raising waiting{flaw.term, flaw.base, flaw.by, most_exponents};
  repairs.add([=, &run, known = need->by] {
    run.need(waiting.base, known);
    run.add(waiting);
  });
  repairs.add([=, &run, known = need->by] {
    run.add(Derivation{new_power(), known, Derivation::Way::overheard});
    run.add(waiting);
  });
}

}  // namespace

Status examine(PartialRun& run, const Need& flaw, Repairs& repairs) {
  const TermId term = run.bindings.resolved(flaw.term);
  if (run.terms.is_variable(term)) return Status::idle;
  if (run.terms.op(term) == Op::xor_)
    return is_never_known(run, term) ? run.fail() : meet_need_of_sum(run, term, flaw.by, repairs);
  if (may_be_double_inverse(run.theory, term)) return split_inverse(run, flaw, term, repairs);
  if (run.bindings.is_open(term)) {  // the inverse of a sum
    allow_dropping(run, repairs);
    return Status::open;
  }
  if (run.theory.is_transparent(term)) {
    for (const TermId part : run.terms.args(term)) run.need(part, flaw.by);
  } else if (is_never_known(run, term)) {
    run.fail();
  } else if (!run.sources.is_public(term)) {
    const Point moment = moment_of(run, term, false);
    run.put_before(moment, flaw.by);
  }
  return Status::settled;
}

Status examine(PartialRun& run, ControlRules& control, const Derivation& flaw, Repairs& repairs) {
  const TermId wanted = run.bindings.instance(flaw.term);
  if (contains(run.twins, flaw.by)) return Status::settled;
  if (flaw.way == Derivation::Way::any) {
    if (run.sources.is_public(wanted)) return Status::settled;
    if (run.never_known.contains(wanted) || (run.has_masks && has_unsent_part(run, wanted)))
      return run.fail();
    if (run.terms.op(flaw.term) == Op::xor_ && wanted != flaw.term) {  // its factors may have changed
      run.twins.push_back(flaw.by);
      run.need(wanted, flaw.by);
      return Status::settled;
    }
    add_compositions(run, wanted, flaw.by, repairs);
    // The last composition of such a power includes the case that it is overheard as it is.
    if (run.terms.op(wanted) == Op::exp && run.bindings.may_hide_exponents(run.theory.power(wanted).base))
      return Status::open;
  }
  add_extractions(run, control, flaw, wanted, repairs);
  return Status::open;
}

// The term is the base itself, or the intruder has put on one of its written exponents. If it may hide
// exponents, it may also be exp(base,E) for one known E, or a higher power still.
Status examine(PartialRun& run, const Raising& flaw, Repairs& repairs) {
  const Power power = run.theory.power(run.bindings.resolved(flaw.term));
  if (!run.bindings.clash(flaw.term, flaw.base))
    repairs.add([&run, flaw] { run.equate(flaw.term, flaw.base); });
  for (std::size_t last = 0; last < power.exponents.size(); ++last)
    repairs.add([&run, flaw, power, last] {
      Raising rest = flaw;
      rest.term = run.theory.raised(power.base, without(power.exponents, last));
      run.add(rest);
      run.need(power.exponents[last], flaw.by);
    });
  if (!run.bindings.may_hide_exponents(power.base)) return Status::open;
  repairs.add([&run, flaw] {
    const TermId exponent = run.new_variable(run.terms.constant("E"), Sort::message);
    run.equate(flaw.term, run.theory.raised(flaw.base, {&exponent, 1}));
    run.need(exponent, flaw.by);
  });
  add_higher_powers(run, flaw, repairs);
  return Status::open;
}

// The key stays a variable to the end, and then becomes a new public key of the intruder's.
Status examine(PartialRun& run, const OwnKey& flaw, Repairs& /*repairs*/) {
  const TermId key = run.bindings.resolved(flaw.term);
  const bool may_be_own =
      run.theory.is_general(key) || (run.terms.is_variable(key) && run.terms.type(key) == type::public_key);
  return may_be_own ? Status::idle : run.fail();
}

}  // namespace sate::backward
