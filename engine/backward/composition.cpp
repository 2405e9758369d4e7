#include "engine/backward/composition.hpp"

namespace sate::backward {

Status CompositionRules::examine(const Need& flaw, Repairs& repairs) {
  const TermId term = bindings_.resolved(flaw.term);
  if (terms_.is_variable(term)) return Status::idle;
  if (terms_.op(term) == Op::xor_)
    return knowledge_.is_never_known(term) ? run_.fail() : sums_.meet_need(term, flaw.by, repairs);
  if (may_be_double_inverse(theory_, term)) return split_inverse(run_, flaw, term, repairs);
  if (bindings_.is_open(term)) {  // the inverse of a sum
    allow_dropping(run_, repairs);
    return Status::open;
  }
  if (terms_.op(term) == Op::pair) {
    for (const TermId half : terms_.args(term)) run_.need(half, flaw.by);
  } else if (knowledge_.is_never_known(term)) {
    run_.fail();
  } else if (!sources_.is_public(term)) {
    const Point moment = knowledge_.moment_of(term, false);
    run_.put_before(moment, flaw.by);
  }
  return Status::settled;
}

Status CompositionRules::examine(const Derivation& flaw, Repairs& repairs) {
  const TermId wanted = bindings_.instance(flaw.term);
  if (contains(run_.twins, flaw.by)) return Status::settled;
  if (flaw.way == Derivation::Way::any) {
    if (sources_.is_public(wanted)) return Status::settled;
    if (knowledge_.never_known.contains(wanted) || (run_.has_masks && sums_.has_unsent_part(wanted)))
      return run_.fail();
    if (terms_.op(flaw.term) == Op::xor_ && wanted != flaw.term) {  // its factors may have changed
      run_.twins.push_back(flaw.by);
      run_.need(wanted, flaw.by);
      return Status::settled;
    }
    add_compositions(wanted, flaw.by, repairs);
    // The last composition of such a power includes the case that it is overheard as it is.
    if (terms_.op(wanted) == Op::exp && bindings_.may_hide_exponents(theory_.power(wanted).base))
      return Status::open;
  }
  extraction_.add_extractions(flaw, wanted, repairs);
  return Status::open;
}

// The intruder makes exp(exp(g,x),y) by raising exp(g,x) to y, or exp(g,y) to x. For exp(X,k), where X has no
// value yet, there is one more way, which needs no k. The intruder overhears some exp(B,k) and raises it to
// known exponents. X is then B raised to those exponents, which is a Raising flaw.
void CompositionRules::add_compositions(TermId term, Point moment, Repairs& repairs) {
  const auto compose_from = [&](TermList parts) {
    if (std::ranges::any_of(parts, [this](TermId part) { return knowledge_.is_never_known(part); })) return;
    repairs.add([this, moment, parts = std::move(parts)] {
      for (const TermId part : parts) run_.need(part, moment);
    });
  };
  const std::span<const TermId> parts = terms_.args(term);
  if (terms_.is_composable(term)) compose_from({parts.begin(), parts.end()});
  if (terms_.op(term) == Op::xor_) sums_.add_compositions(term, moment, repairs);
  if (terms_.op(term) == Op::inv && intruder_keys_ && terms_.is_variable(parts[0]))
    repairs.add([this, moment, key = parts[0]] {
      run_.add(OwnKey{key});
      run_.need(key, moment);
    });
  if (terms_.op(term) != Op::exp) return;
  const Power power = theory_.power(term);
  for (std::size_t last = 0; last < power.exponents.size(); ++last)
    compose_from({power.exponents[last], theory_.raised(power.base, without(power.exponents, last))});
  if (!bindings_.may_hide_exponents(power.base)) return;
  constexpr double until_it_has_a_base = 5;
  repairs.delay = until_it_has_a_base;
  repairs.add([this, moment, power] {
    const TermId base = run_.new_variable(without_inverse(terms_, power.base), Sort::message);
    run_.add(Derivation{theory_.raised(base, power.exponents), moment, Derivation::Way::overheard});
    run_.add(Raising{power.base, base, moment});
  });
}

// The term is the base itself, or the intruder has put on one of its written exponents. If it may hide
// exponents, it may also be exp(base,E) for one known E, or a higher power still.
Status CompositionRules::examine(const Raising& flaw, Repairs& repairs) {
  const Power power = theory_.power(bindings_.resolved(flaw.term));
  if (!bindings_.clash(flaw.term, flaw.base))
    repairs.add([this, flaw] { run_.equate(flaw.term, flaw.base); });
  for (std::size_t last = 0; last < power.exponents.size(); ++last)
    repairs.add([this, flaw, power, last] {
      Raising rest = flaw;
      rest.term = theory_.raised(power.base, without(power.exponents, last));
      run_.add(rest);
      run_.need(power.exponents[last], flaw.by);
    });
  if (!bindings_.may_hide_exponents(power.base)) return Status::open;
  repairs.add([this, flaw] {
    const TermId exponent = run_.new_variable(terms_.constant("E"), Sort::message);
    run_.equate(flaw.term, theory_.raised(flaw.base, {&exponent, 1}));
    run_.need(exponent, flaw.by);
  });
  add_higher_powers(flaw, repairs);
  return Status::open;
}

// The repairs for a term X that may be the base B raised to any number of exponents.
//
// If the intruder has to know X, then X comes from some power P that the intruder did not compose. Either B
// has all the exponents of P, and then the intruder knows B too. Or P has a further exponent, which must be
// among the known ones, so that P is an overheard exp(B2,E) with a known E. These two repairs only draw
// consequences, and the flaw then waits for X to get a value.
//
// Any other X is taken to be exp(B2,E) for a known E, and the flaw goes on with B2, but only a few times.
void CompositionRules::add_higher_powers(const Raising& flaw, Repairs& repairs) {
  constexpr unsigned most_exponents = 2;
  if (run_.has_masks || flaw.guessed >= most_exponents) return allow_dropping(run_, repairs);
  repairs.delay = Repairs::until_others_have_bound_it;
  const auto new_power = [this, point = flaw.by] {
    const TermId exponent = run_.new_variable(terms_.constant("E"), Sort::message);
    run_.need(exponent, point);
    return terms_.make(sym::exp, {run_.new_variable(terms_.constant("B"), Sort::message), exponent});
  };
  const Need* need = knowledge_.need_of(bindings_.resolved(flaw.term));
  if (need == nullptr)
    return repairs.add([=, this] {
      const TermId power = new_power();
      run_.equate(flaw.term, power);
      run_.add(Raising{terms_.arg(power, 0), flaw.base, flaw.by, flaw.guessed + 1});
    });
  const Raising waiting{flaw.term, flaw.base, flaw.by, most_exponents};
  repairs.add([=, this, known = need->by] {
    run_.need(waiting.base, known);
    run_.add(waiting);
  });
  repairs.add([=, this, known = need->by] {
    run_.add(Derivation{new_power(), known, Derivation::Way::overheard});
    run_.add(waiting);
  });
}

// The key stays a variable to the end, and then becomes a new public key of the intruder's.
Status CompositionRules::examine(const OwnKey& flaw, Repairs& /*repairs*/) {
  const TermId key = bindings_.resolved(flaw.term);
  const bool may_be_own =
      theory_.is_general(key) || (terms_.is_variable(key) && terms_.type(key) == type::public_key);
  return may_be_own ? Status::idle : run_.fail();
}

}  // namespace sate::backward
