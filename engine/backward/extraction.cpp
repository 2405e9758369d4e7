#include "engine/backward/extraction.hpp"

#include <type_traits>

namespace sate::backward {
namespace {

// Whether nothing can be said yet about the parts of this resolved value.
bool is_undecided(const Theory& theory, TermId value) {
  return theory.terms.op(value) != Op::xor_ && theory.is_open(value);
}

TermId first_factor(const Theory& theory, TermId term) {
  return term == xor_zero ? term : theory.factors(term)[0];
}

// True only if `wanted` is neither the part nor inside its value, or if a key on the way is never known.
bool cannot_give(PartialRun& run, const Part& part, TermId wanted, bool needs_keys) {
  const auto no_part_gives_it = [&](TermId whole, bool with_keys) {
    return std::ranges::all_of(run.sources.parts_of(whole),
                               [&](const Part& inner) { return cannot_give(run, inner, wanted, with_keys); });
  };
  const auto lacks_it = [&] {
    if (!part.may_hold_more) return run.terms.op(wanted) == Op::xor_ || run.bindings.clash(part.term, wanted);
    const TermId value = run.bindings.resolved(part.term);
    if (run.terms.op(value) != Op::xor_ || !run.has_masks)
      return !is_undecided(run.theory, value) && no_part_gives_it(value, needs_keys);
    const TermId first = first_factor(run.theory, wanted);
    return std::ranges::all_of(run.theory.factors(value), [&](TermId factor) {
      return run.bindings.clash(factor, first) && no_part_gives_it(factor, true);
    });
  };
  const auto is_out_of_reach = [&](TermId key) { return is_never_known(run, key); };
  return run.grounds.show(lacks_it) || (needs_keys && std::ranges::any_of(part.keys, is_out_of_reach));
}

// Whether some message has the term inside a ciphertext or a sum. What is only ever written in the clear is
// not worth taking out of a variable or a sum.
bool is_sent_hidden(PartialRun& run, TermId term) {
  return std::ranges::any_of(run.sources.hidden(),
                             [&](TermId part) { return !run.bindings.clash(part, term); });
}

// A quick test that reads no binding: the two have different constructors or constants at their roots.
bool have_other_roots(const Terms& terms, TermId left, TermId right) {
  const auto is_fixed = [&](TermId term) {
    return terms.op(term) == Op::constructor || terms.op(term) == Op::constant;
  };
  return terms.head(left) != terms.head(right) && is_fixed(left) && is_fixed(right);
}

// The sources of instances that have started come first. Those of an instance that waits its turn are not
// even looked at, since a derivation is a choice whether or not it rests on symmetry.
std::vector<const Source*> sources_of(PartialRun& run, ControlRules& control, TermId wanted,
                                      bool are_origins) {
  std::vector<const Source*> found;
  for (const Source& source : run.sources.all()) {
    run.bindings.count_steps(1);
    if ((are_origins && source.is_passed_on) || have_other_roots(run.terms, source.part->term, wanted) ||
        (source.sender != nothing && control.waits_its_turn(run.scenario.events[source.sender].owner)))
      continue;
    if (!cannot_give(run, *source.part, wanted, !are_origins) && control.may_join(source.sender))
      found.push_back(&source);
  }
  std::ranges::stable_partition(found, [&](const Source* source) {
    return source->sender == nothing || control.has_started(run.scenario.events[source->sender].owner);
  });
  return found;
}

// Adds the source to the run, and returns its part and the point from which on the intruder has the message.
// Each use of a schema, such as sk(i,B) for every agent B, has new variables, and the intruder has that
// instance as soon as their values are known.
std::pair<Part, Point> use(PartialRun& run, ControlRules& control, const Source& source) {
  Part part = *source.part;
  control.include(source.sender);
  if (source.schema == nullptr) return {part, source.sender};
  Substitution copies;
  for (const TermId agent : source.schema->agents)
    copies.bind(agent, run.new_variable(agent, run.terms.type(agent)));
  const auto rename = [&](TermId& term) {
    for (const TermId variable : variables_of(run.terms, {term}))  // an opening may have brought more
      if (copies.find(variable) == no_term) copies.bind(variable, run.new_variable(variable, Sort::message));
    term = run.theory.normal(copies.apply(run.terms, term));
  };
  TermId message = source.schema->message;
  rename(message);
  const Point known = run.new_point(PartialRun::Happening::having_instance, message);
  for (const auto& [agent, variable] : copies) run.need(variable, known);
  rename(part.term);
  for (TermList* terms : {&part.ciphertexts, &part.keys}) std::ranges::for_each(*terms, rename);
  for (auto& [left, right] : part.narrowing)
    for (TermId* side : {&left, &right}) rename(*side);
  return {part, known};
}

// Makes the `part` of the flaw's whole the place where its term is. For an Extraction, the intruder opens the
// ciphertexts on the way.
template <class Inside>
void find_in(PartialRun& run, const Part& part, Inside flaw) {
  for (const auto [left, right] : part.narrowing) run.equate(left, right);
  if constexpr (std::is_same_v<Inside, Extraction>) {
    for (std::size_t layer = 0; layer < part.ciphertexts.size(); ++layer) {
      const Point held = moment_of(run, part.ciphertexts[layer], true);
      run.put_before(flaw.from, held);
      flaw.from = run.new_point(PartialRun::Happening::decrypting, part.ciphertexts[layer]);
      run.put_before(held, flaw.from);
      run.need(part.keys[layer], flaw.from);
    }
    run.put_before(flaw.from, flaw.by);
  }
  flaw.whole = part.term;
  part.may_hold_more ? run.add(flaw) : run.equate(part.term, flaw.term);
}

// While the untyped equation X.Y = a.{n}k.b is unsolved, whatever is inside X is also inside a.{n}k.b,
// however the list is split. So the flaw gets a copy that looks there, which often fails at once. A copy
// crosses no equation twice, and the flaw itself crosses no further one. Returns whether there was one to
// cross.
template <class Inside>
bool cross_equation(PartialRun& run, Inside flaw, TermId variable) {
  constexpr std::uint32_t all_crossed = UINT32_MAX;
  for (const Pending& pending : run.flaws) {
    const auto* equation = std::get_if<Equality>(&pending.flaw);
    if (equation == nullptr) continue;
    const std::uint32_t crossed = flaw.crossed | 1U << (scrambled(index(equation->term)) % 32);
    if (crossed == flaw.crossed) continue;
    for (const auto [side, other_side] :
         {Comparison{equation->term, equation->other}, Comparison{equation->other, equation->term}}) {
      if (!run.grounds.show([&, term = side] { return contains(run.bindings.parts(term), variable); }))
        continue;
      flaw.crossed = all_crossed;
      run.add(flaw);
      run.grounds.reason |= pending.reason;
      flaw.whole = other_side;
      flaw.crossed = crossed;
      run.add(flaw);
      return true;
    }
  }
  return false;
}

// The intruder has the sum a + {n}k. To get a + c from it, the intruder needs the difference {n}k + c: so
// some factor of the sum is the first factor of the wanted term, and the rest is a new need. To get n, which
// is inside a factor, the intruder cancels the other factor a, and goes on with {n}k.
Status look_into_sum(PartialRun& run, const Extraction& flaw, TermId sum, Repairs& repairs) {
  sum = without_known(run, sum, flaw.from);
  const TermId wanted = run.bindings.instance(flaw.term);
  const TermList factors = run.theory.factors(sum);
  const TermId first = first_factor(run.theory, wanted);
  for (const TermId factor : factors) {
    if (run.bindings.is_open(factor)) {
      allow_dropping(run, repairs);
      repairs.add([&run, sum, wanted] { run.equate(sum, wanted); });
      break;
    }
    if (!run.bindings.clash(factor, first))
      repairs.add([&run, sum, wanted, factor, first, moment = flaw.by] {
        run.equate(factor, first);
        run.need(run.plus(run.plus(sum, factor), run.plus(wanted, first)), moment);
      });
    for (const Part& part : run.sources.parts_of(factor))
      if (part.term != factor && !cannot_give(run, part, wanted, true))
        repairs.add([&run, &part, flaw, others = run.plus(sum, factor)] {
          const Point unmasked = run.new_point(PartialRun::Happening::unmasking, others);
          run.put_before(flaw.from, unmasked);
          run.need(others, unmasked);
          find_in(run, part, Extraction{flaw.term, part.term, unmasked, flaw.by});
        });
  }
  return Status::open;
}

// Looks for the term in the value of a variable X that some agent sends. If X is a.{n}k by now, the repairs
// are its parts a, {n}k and n. If X has no value, the flaw waits until other flaws give it one. Where they do
// not, the intruder has as a rule supplied X, and can learn nothing from getting it back. What is left is a
// variable that nothing determines, and then the repairs are not complete.
template <class Inside>
Status look_inside(PartialRun& run, const Inside& flaw, Repairs& repairs) {
  constexpr bool needs_keys = std::is_same_v<Inside, Extraction>;
  const TermId value = run.bindings.resolved(flaw.whole);
  if constexpr (needs_keys)  // a search with masking sums picks no origins
    if (run.terms.op(value) == Op::xor_ && run.has_masks) return look_into_sum(run, flaw, value, repairs);
  if (!is_undecided(run.theory, value)) {
    for (const Part& part : run.sources.parts_of(value))
      if (!cannot_give(run, part, flaw.term, needs_keys))
        repairs.add([&run, &part, flaw] { find_in(run, part, flaw); });
    return Status::open;
  }
  if (knew_before(run, value, flaw.from)) return run.fail();
  if (run.theory.untyped && cross_equation(run, flaw, value)) return Status::settled;
  if (may_be_double_inverse(run.theory, value)) return split_inverse(run, flaw, value, repairs);
  repairs.add([&run, value, wanted = flaw.term] { run.equate(value, wanted); });
  allow_dropping(run, repairs);
  repairs.delay *= 2;
  return Status::open;
}

}  // namespace

Status examine(PartialRun& run, const Extraction& flaw, Repairs& repairs) {
  return look_inside(run, flaw, repairs);
}

Status examine(PartialRun& run, const Origination& flaw, Repairs& repairs) {
  return look_inside(run, flaw, repairs);
}

// Let a server pass on whatever it finds, by answering {X}k1 with {X}k2. Then n may come out of any such X,
// and the search could follow X back through one server after another. So where a variable may hold the term,
// the search first picks the term's origin, which is never a variable that is only passed on. That determines
// the term, and most branches end there. The message from which the intruder really takes it is a later flaw.
void add_extractions(PartialRun& run, ControlRules& control, const Derivation& flaw, TermId wanted,
                     Repairs& repairs) {
  constexpr double after_the_origins = 5;
  const bool has_origin = flaw.way == Derivation::Way::extracted;
  if (has_origin) repairs.delay = after_the_origins;
  const Reason before = run.grounds.reason;
  std::vector<const Source*> ways_out = sources_of(run, control, wanted, false);
  const auto is_open = [](const Source* source) { return source->part->may_hold_more; };
  if (run.has_masks && !is_sent_hidden(run, first_factor(run.theory, wanted)))
    std::erase_if(ways_out, is_open);
  if (has_origin || run.has_masks || std::ranges::none_of(ways_out, is_open)) {
    for (const Source* source : ways_out)
      repairs.add([&run, &control, source, wanted, moment = flaw.by] {
        const auto [part, from] = use(run, control, *source);
        find_in(run, part, Extraction{wanted, part.term, from, moment});
      });
    return;
  }
  run.grounds.reason = before;
  for (const Source* source : sources_of(run, control, wanted, true))
    repairs.add([&run, &control, source, wanted, moment = flaw.by] {
      const auto [part, from] = use(run, control, *source);
      run.put_before(from, moment);
      find_in(run, part, Origination{wanted, part.term, from});
      // An origin in the clear is also where the intruder gets the term.
      if (!part.ciphertexts.empty() || part.may_hold_more)
        run.add(Derivation{wanted, moment, Derivation::Way::extracted});
    });
}

}  // namespace sate::backward
