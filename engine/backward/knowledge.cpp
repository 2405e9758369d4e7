// The intruder's knowledge. Each term that he needs has one moment, at which he first knows it. He then
// either composes it from what he knew before, or takes it out of a message. In that case he also has each
// ciphertext on the way to it for the first time, since he would otherwise have had the term earlier (Clarke,
// Jha and Marrero's normal derivations).
//
// A variable needs no derivation for as long as it has no value, since he may choose an atom of his own. This
// is the lazy intruder of Millen and Shmatikov.
#include "engine/backward/refiner.hpp"

namespace sate::backward {

Point Refiner::moment_of(TermId term, bool is_derived) {
  term = bindings_.instance(term);
  const auto known = std::ranges::find(run_.moments, term, &PartialRun::Moment::term);
  if (known != run_.moments.end()) return known->point;
  const Point point = run_.new_point(Happening::first_knowing, term);
  run_.moments.push_back({term, point});
  if (!is_derived) run_.add({.kind = Flaw::Kind::derivation, .term = term, .point = point});
  return point;
}

// Twins are one point in time, so neither can precede the other. The newer one then only passes on what the
// older one gets. Such arcs all go from older to newer, so any cycle has an arc that is a true precedence.
void Refiner::merge_twins() {
  std::vector<std::pair<TermId, std::size_t>> values;
  for (std::size_t position = 0; position < run_.moments.size(); ++position)
    if (PartialRun::Moment& moment = run_.moments[position]; !contains(run_.twins, moment.point))
      values.emplace_back(moment.instance = bindings_.instance(moment.instance), position);
  std::ranges::sort(values);
  for (std::size_t next = 1; next < values.size(); ++next) {
    if (values[next].first != values[next - 1].first) continue;
    const PartialRun::Moment older = run_.moments[values[next - 1].second];
    const PartialRun::Moment newer = run_.moments[values[next].second];
    grounds_.reason.reset();
    if (!bindings_.are_same(older.term, newer.term)) continue;
    if (run_.order.precedes(older.point, newer.point)) run_.fail();
    run_.put_before(older.point, newer.point);
    run_.twins.push_back(newer.point);
  }
}

bool Refiner::is_never_known(TermId term) {
  return !never_known.empty() && grounds_.show([&] {
    term = bindings_.resolved(term);
    if (terms_.op(term) == Op::pair)
      return is_never_known(terms_.arg(term, 0)) || is_never_known(terms_.arg(term, 1));
    return never_known.contains(term) ||
           (!terms_.is_variable(term) && never_known.contains(bindings_.instance(term)));
  });
}

Status Refiner::meet_need(const Flaw& flaw, Repairs& repairs) {
  const TermId term = bindings_.resolved(flaw.term);
  if (terms_.is_variable(term)) return Status::idle;
  if (terms_.op(term) == Op::xor_)
    return is_never_known(term) ? run_.fail() : meet_need_of_sum(flaw, term, repairs);
  if (needs_splitting(term)) return split_inverse(flaw, term, repairs);
  if (bindings_.is_open(term)) {  // the inverse of a sum
    allow_dropping(repairs);
    return Status::open;
  }
  if (terms_.op(term) == Op::pair) {
    for (const TermId half : terms_.args(term)) run_.need(half, flaw.point);
  } else if (is_never_known(term)) {
    run_.fail();
  } else if (!sources_.is_public(term)) {
    const Point moment = moment_of(term, false);
    run_.put_before(moment, flaw.point);
  }
  return Status::settled;
}

bool Refiner::cannot_give(const Part& part, TermId wanted, bool needs_keys) {
  const auto lacks_it = [&] {
    if (!part.may_hold_more) return terms_.op(wanted) == Op::xor_ || bindings_.clash(part.term, wanted);
    const TermId value = bindings_.resolved(part.term);
    if (terms_.op(value) == Op::xor_ && has_masks_) return sum_cannot_give(value, wanted);
    return !is_undecided(value) && std::ranges::all_of(sources_.parts_of(value), [&](const Part& inner) {
      return cannot_give(inner, wanted, needs_keys);
    });
  };
  return grounds_.show(lacks_it) ||
         (needs_keys && std::ranges::any_of(part.keys, [this](TermId key) { return is_never_known(key); }));
}

// Those of instances that have started come first.
std::vector<const Source*> Refiner::sources_of(TermId wanted, bool are_origins) {
  std::vector<const Source*> found;
  for (const Source& source : sources_.all())
    if (!(are_origins && source.is_passed_on) && !cannot_give(*source.part, wanted, !are_origins) &&
        may_join(source.sender))
      found.push_back(&source);
  std::ranges::stable_partition(found, [this](const Source* source) {
    return source->sender == nothing || has_started(scenario_.events[source->sender].owner);
  });
  return found;
}

// If the base of a power has no value yet, he may also have raised a power with the written exponents to
// others, which are then hidden in the base.
void Refiner::add_compositions(TermId term, Point moment, Repairs& repairs) {
  const auto compose_from = [&](TermList parts) {
    if (std::ranges::any_of(parts, [this](TermId part) { return is_never_known(part); })) return;
    repairs.add([this, moment, parts = std::move(parts)] {
      for (const TermId part : parts) run_.need(part, moment);
    });
  };
  const std::span<const TermId> parts = terms_.args(term);
  if (theory_.is_composable(term)) compose_from({parts.begin(), parts.end()});
  if (terms_.op(term) == Op::xor_) add_sum_compositions(term, moment, repairs);
  if (terms_.op(term) == Op::inv && intruder_keys_ && terms_.is_variable(parts[0]))
    repairs.add([this, moment, key = parts[0]] {
      run_.add({.kind = Flaw::Kind::own_key, .term = key});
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
    const TermId base = new_variable(without_inverse(terms_, power.base), Sort::message);
    run_.add({.kind = Flaw::Kind::origin, .term = theory_.raised(base, power.exponents), .point = moment});
    run_.add({.kind = Flaw::Kind::raising, .term = power.base, .other = base, .point = moment});
  });
}

Status Refiner::derive(const Flaw& flaw, Repairs& repairs) {
  const TermId wanted = bindings_.instance(flaw.term);
  if (contains(run_.twins, flaw.point)) return Status::settled;
  if (flaw.kind == Flaw::Kind::derivation) {
    if (sources_.is_public(wanted)) return Status::settled;
    if (never_known.contains(wanted) || (has_masks_ && has_unsent_part(wanted))) return run_.fail();
    if (terms_.op(flaw.term) == Op::xor_ && wanted != flaw.term) {  // its factors may have changed
      run_.twins.push_back(flaw.point);
      run_.need(wanted, flaw.point);
      return Status::settled;
    }
    add_compositions(wanted, flaw.point, repairs);
    if (terms_.op(wanted) == Op::exp && bindings_.may_hide_exponents(theory_.power(wanted).base))
      return Status::open;
  }
  // Most contradictions need only the origin of a term, and not the way in which it leaks.
  constexpr double after_the_origins = 5;
  if (flaw.kind == Flaw::Kind::extraction) repairs.delay = after_the_origins;
  const Reason before = grounds_.reason;
  std::vector<const Source*> ways_out = sources_of(wanted, false);
  const auto is_open = [](const Source* source) { return source->part->may_hold_more; };
  if (has_masks_ && !is_sent_hidden(first_factor(wanted))) std::erase_if(ways_out, is_open);
  if (flaw.kind == Flaw::Kind::extraction || has_masks_ || std::ranges::none_of(ways_out, is_open)) {
    for (const Source* source : ways_out)
      repairs.add([this, source, wanted, moment = flaw.point] {
        const auto [part, from] = use(*source);
        extract(part, from, wanted, moment);
      });
    return Status::open;
  }
  grounds_.reason = before;
  for (const Source* source : sources_of(wanted, true))
    repairs.add([this, source, wanted, moment = flaw.point] {
      const auto [part, from] = use(*source);
      run_.put_before(from, moment);
      originate(part, from, wanted);
      // An origin in the clear is also where he gets it.
      if (!part.ciphertexts.empty() || part.may_hold_more)
        run_.add({.kind = Flaw::Kind::extraction, .term = wanted, .point = moment});
    });
  return Status::open;
}

// Adds the source to the run, and returns its part and the point from which on he has the message. Each use
// of a schema has new variables, and he has the instance once he knows their values.
std::pair<Part, Point> Refiner::use(const Source& source) {
  const Part& part = *source.part;
  include(source.sender);
  if (source.schema == nullptr) return {part, source.sender};
  Substitution agents;
  for (const TermId agent : source.schema->agents)
    agents.bind(agent, run_.new_variable(agent, terms_.type(agent)));
  const auto renamed = [&](TermId term) { return theory_.normal(agents.apply(terms_, term)); };
  const Point known = run_.new_point(Happening::having_instance, renamed(source.schema->message));
  for (const auto& [agent, variable] : agents) run_.need(variable, known);
  return {{renamed(part.term), mapped(part.ciphertexts, renamed), mapped(part.keys, renamed), part.is_in_sum,
           part.may_hold_more},
          known};
}

void Refiner::originate(const Part& part, Point from, TermId wanted, std::uint32_t crossed) {
  if (part.may_hold_more)
    run_.add({.kind = Flaw::Kind::part, .term = wanted, .other = part.term, .from = from, .number = crossed});
  else
    run_.equate(part.term, wanted);
}

void Refiner::extract(const Part& part, Point from, TermId wanted, Point moment, std::uint32_t crossed) {
  for (std::size_t layer = 0; layer < part.ciphertexts.size(); ++layer) {
    const Point held = moment_of(part.ciphertexts[layer], true);
    run_.put_before(from, held);
    from = run_.new_point(Happening::decrypting, part.ciphertexts[layer]);
    run_.put_before(held, from);
    run_.need(part.keys[layer], from);
  }
  run_.put_before(from, moment);
  if (part.may_hold_more)
    run_.add({.kind = Flaw::Kind::inside,
              .term = wanted,
              .other = part.term,
              .point = moment,
              .from = from,
              .number = crossed});
  else
    run_.equate(part.term, wanted);
}

// A need of the variable at such a point, if there is one.
const Flaw* Refiner::need_of(TermId variable, const std::function<bool(Point)>& is_in_time) {
  const auto found = std::ranges::find_if(run_.flaws, [&](const Flaw& need) {
    return need.kind == Flaw::Kind::need && grounds_.show([&] {
      grounds_.reason |= need.reason;
      return bindings_.resolved(need.term) == variable && is_in_time(need.point);
    });
  });
  return found == run_.flaws.end() ? nullptr : &*found;
}

bool Refiner::knew_before(TermId variable, Point point) {
  const auto is_in_time = [&](Point needed) { return needed == point || run_.order.precedes(needed, point); };
  return point != nothing && need_of(variable, is_in_time) != nullptr;
}

// A variable without a value waits until the other flaws give it one. If they do not, he has as a rule
// supplied it himself, and then he learns nothing from it. What is left is a variable that nothing
// determines.
Status Refiner::look_inside(const Flaw& flaw, Repairs& repairs) {
  const TermId value = bindings_.resolved(flaw.other);
  if (terms_.op(value) == Op::xor_ && has_masks_) return look_into_sum(flaw, value, repairs);
  if (!is_undecided(value)) {
    const bool needs_keys = flaw.kind == Flaw::Kind::inside;
    for (const Part& part : sources_.parts_of(value))
      if (!cannot_give(part, flaw.term, needs_keys))
        repairs.add([this, &part, flaw, needs_keys, crossed = flaw.number] {
          needs_keys ? extract(part, flaw.from, flaw.term, flaw.point, crossed)
                     : originate(part, flaw.from, flaw.term, crossed);
        });
    return Status::open;
  }
  if (knew_before(value, flaw.from)) return run_.fail();
  if (theory_.untyped && cross_equation(flaw, value)) return Status::settled;
  if (needs_splitting(value)) return split_inverse(flaw, value, repairs);
  repairs.add([this, value, wanted = flaw.term] { run_.equate(value, wanted); });
  allow_dropping(repairs);
  repairs.delay *= 2;
  return Status::open;
}

Status Refiner::raise(const Flaw& flaw, Repairs& repairs) {
  const Power power = theory_.power(bindings_.resolved(flaw.term));
  if (!bindings_.clash(flaw.term, flaw.other))
    repairs.add([this, flaw] { run_.equate(flaw.term, flaw.other); });
  for (std::size_t last = 0; last < power.exponents.size(); ++last)
    repairs.add([this, flaw, power, last] {
      Flaw rest = flaw;
      rest.term = theory_.raised(power.base, without(power.exponents, last));
      run_.add(rest);
      run_.need(power.exponents[last], flaw.point);
    });
  if (!bindings_.may_hide_exponents(power.base)) return Status::open;
  repairs.add([this, flaw] {
    const TermId exponent = new_variable(terms_.constant("E"), Sort::message);
    run_.equate(flaw.term, theory_.raised(flaw.other, {&exponent, 1}));
    run_.need(exponent, flaw.point);
  });
  add_higher_powers(flaw, repairs);
  return Status::open;
}

// The repairs for a term that may hide any number of exponents. If he has to know it, he has raised some
// power that he did not compose. Either `other` has all the exponents of that one, and then he knows `other`
// too. Or it has a further one, which is among those that he must know. In both cases the flaw then waits for
// a value. Any other term gives up one exponent at a time, and Flaw::number counts them.
void Refiner::add_higher_powers(const Flaw& flaw, Repairs& repairs) {
  constexpr unsigned most_exponents = 2;
  if (has_masks_ || flaw.number >= most_exponents) return allow_dropping(repairs);
  repairs.delay = until_others_have_bound_it;
  const auto new_power = [this, point = flaw.point] {
    const TermId exponent = new_variable(terms_.constant("E"), Sort::message);
    run_.need(exponent, point);
    return terms_.make(sym::exp, {new_variable(terms_.constant("B"), Sort::message), exponent});
  };
  const auto go_on_with = [this, flaw](TermId term, std::uint32_t number) {
    run_.add({.kind = flaw.kind, .term = term, .other = flaw.other, .point = flaw.point, .number = number});
  };
  const Flaw* need = need_of(bindings_.resolved(flaw.term), [](Point) { return true; });
  if (need == nullptr)
    return repairs.add([=, this] {
      const TermId power = new_power();
      run_.equate(flaw.term, power);
      go_on_with(terms_.arg(power, 0), flaw.number + 1);
    });
  repairs.add([=, this, known = need->point] {
    run_.need(flaw.other, known);
    go_on_with(flaw.term, most_exponents);
  });
  repairs.add([=, this, known = need->point] {
    run_.add({.kind = Flaw::Kind::origin, .term = new_power(), .point = known});
    go_on_with(flaw.term, most_exponents);
  });
}

Status Refiner::check_own_key(const Flaw& flaw) {
  const TermId key = bindings_.resolved(flaw.term);
  const bool may_be_own =
      theory_.is_general(key) || (terms_.is_variable(key) && terms_.type(key) == type::public_key);
  return may_be_own ? Status::idle : run_.fail();
}

}  // namespace sate::backward
