#include "engine/backward/extraction.hpp"

#include <type_traits>

namespace sate::backward {

// True only if `wanted` is neither the part nor inside its value, or if a key on the way is never known.
bool ExtractionRules::cannot_give(const Part& part, TermId wanted, bool needs_keys) {
  const auto lacks_it = [&] {
    if (!part.may_hold_more) return terms_.op(wanted) == Op::xor_ || bindings_.clash(part.term, wanted);
    const TermId value = bindings_.resolved(part.term);
    if (terms_.op(value) == Op::xor_ && run_.has_masks) return sum_cannot_give(value, wanted);
    return !is_undecided(value) && std::ranges::all_of(sources_.parts_of(value), [&](const Part& inner) {
      return cannot_give(inner, wanted, needs_keys);
    });
  };
  return run_.grounds.show(lacks_it) || (needs_keys && std::ranges::any_of(part.keys, [this](TermId key) {
                                           return knowledge_.is_never_known(key);
                                         }));
}

bool ExtractionRules::sum_cannot_give(TermId sum, TermId wanted) {
  const TermId first = first_factor(wanted);
  return std::ranges::all_of(theory_.factors(sum), [&](TermId factor) {
    return bindings_.clash(factor, first) &&
           std::ranges::all_of(sources_.parts_of(factor),
                               [&](const Part& part) { return cannot_give(part, wanted, true); });
  });
}

// Whether some message has the term inside a ciphertext or a sum. What is only ever written in the clear is
// not worth taking out of a variable or a sum.
bool ExtractionRules::is_sent_hidden(TermId term) {
  return std::ranges::any_of(sources_.hidden(), [&](TermId part) { return !bindings_.clash(part, term); });
}

// The sources of instances that have started come first.
std::vector<const Source*> ExtractionRules::sources_of(TermId wanted, bool are_origins) {
  std::vector<const Source*> found;
  for (const Source& source : sources_.all())
    if (!(are_origins && source.is_passed_on) && !cannot_give(*source.part, wanted, !are_origins) &&
        control_.may_join(source.sender))
      found.push_back(&source);
  std::ranges::stable_partition(found, [this](const Source* source) {
    return source->sender == nothing || control_.has_started(run_.scenario.events[source->sender].owner);
  });
  return found;
}

// Let a server pass on whatever it finds, by answering {X}k1 with {X}k2. Then n may come out of any such X,
// and the search could follow X back through one server after another. So where a variable may hold the term,
// the search first picks the term's origin, which is never a variable that is only passed on. That determines
// the term, and most branches end there. The message from which the intruder really takes it is a later flaw.
void ExtractionRules::add_extractions(const Derivation& flaw, TermId wanted, Repairs& repairs) {
  constexpr double after_the_origins = 5;
  const bool has_origin = flaw.way == Derivation::Way::extracted;
  if (has_origin) repairs.delay = after_the_origins;
  const Reason before = run_.grounds.reason;
  std::vector<const Source*> ways_out = sources_of(wanted, false);
  const auto is_open = [](const Source* source) { return source->part->may_hold_more; };
  if (run_.has_masks && !is_sent_hidden(first_factor(wanted))) std::erase_if(ways_out, is_open);
  if (has_origin || run_.has_masks || std::ranges::none_of(ways_out, is_open)) {
    for (const Source* source : ways_out)
      repairs.add([this, source, wanted, moment = flaw.by] {
        const auto [part, from] = use(*source);
        find_in(part, Extraction{wanted, part.term, from, moment});
      });
    return;
  }
  run_.grounds.reason = before;
  for (const Source* source : sources_of(wanted, true))
    repairs.add([this, source, wanted, moment = flaw.by] {
      const auto [part, from] = use(*source);
      run_.put_before(from, moment);
      find_in(part, Origination{wanted, part.term, from});
      // An origin in the clear is also where the intruder gets the term.
      if (!part.ciphertexts.empty() || part.may_hold_more)
        run_.add(Derivation{wanted, moment, Derivation::Way::extracted});
    });
}

// Adds the source to the run, and returns its part and the point from which on the intruder has the message.
// Each use of a schema, such as sk(i,B) for every agent B, has new variables, and the intruder has that
// instance as soon as their values are known.
std::pair<Part, Point> ExtractionRules::use(const Source& source) {
  Part part = *source.part;
  control_.include(source.sender);
  if (source.schema == nullptr) return {part, source.sender};
  Substitution copies;
  for (const TermId agent : source.schema->agents)
    copies.bind(agent, run_.new_variable(agent, terms_.type(agent)));
  const auto rename = [&](TermId& term) {
    for (const TermId variable : variables_of(terms_, {term}))  // an opening may have brought more
      if (copies.find(variable) == no_term) copies.bind(variable, run_.new_variable(variable, Sort::message));
    term = theory_.normal(copies.apply(terms_, term));
  };
  TermId message = source.schema->message;
  rename(message);
  const Point known = run_.new_point(PartialRun::Happening::having_instance, message);
  for (const auto& [agent, variable] : copies) run_.need(variable, known);
  rename(part.term);
  for (TermList* terms : {&part.ciphertexts, &part.keys}) std::ranges::for_each(*terms, rename);
  for (auto& [left, right] : part.narrowing)
    for (TermId* side : {&left, &right}) rename(*side);
  return {part, known};
}

void ExtractionRules::find_in(const Part& part, Origination flaw) {
  for (const auto [left, right] : part.narrowing) run_.equate(left, right);
  flaw.whole = part.term;
  part.may_hold_more ? run_.add(flaw) : run_.equate(part.term, flaw.term);
}

void ExtractionRules::find_in(const Part& part, Extraction flaw) {
  for (const auto [left, right] : part.narrowing) run_.equate(left, right);
  for (std::size_t layer = 0; layer < part.ciphertexts.size(); ++layer) {
    const Point held = knowledge_.moment_of(part.ciphertexts[layer], true);
    run_.put_before(flaw.from, held);
    flaw.from = run_.new_point(PartialRun::Happening::decrypting, part.ciphertexts[layer]);
    run_.put_before(held, flaw.from);
    run_.need(part.keys[layer], flaw.from);
  }
  run_.put_before(flaw.from, flaw.by);
  flaw.whole = part.term;
  part.may_hold_more ? run_.add(flaw) : run_.equate(part.term, flaw.term);
}

// Looks for the term in the value of a variable X that some agent sends. If X is a.{n}k by now, the repairs
// are its parts a, {n}k and n. If X has no value, the flaw waits until other flaws give it one. Where they do
// not, the intruder has as a rule supplied X, and can learn nothing from getting it back. What is left is a
// variable that nothing determines, and then the repairs are not complete.
template <class Inside>
Status ExtractionRules::look_inside(const Inside& flaw, Repairs& repairs) {
  constexpr bool needs_keys = std::is_same_v<Inside, Extraction>;
  const TermId value = bindings_.resolved(flaw.whole);
  if constexpr (needs_keys)  // a search with masking sums picks no origins
    if (terms_.op(value) == Op::xor_ && run_.has_masks) return look_into_sum(flaw, value, repairs);
  if (!is_undecided(value)) {
    for (const Part& part : sources_.parts_of(value))
      if (!cannot_give(part, flaw.term, needs_keys))
        repairs.add([this, &part, flaw] { find_in(part, flaw); });
    return Status::open;
  }
  if (knowledge_.knew_before(value, flaw.from)) return run_.fail();
  if (theory_.untyped && cross_equation(flaw, value)) return Status::settled;
  if (may_be_double_inverse(theory_, value)) return split_inverse(run_, flaw, value, repairs);
  repairs.add([this, value, wanted = flaw.term] { run_.equate(value, wanted); });
  allow_dropping(run_, repairs);
  repairs.delay *= 2;
  return Status::open;
}

// While the untyped equation X.Y = a.{n}k.b is unsolved, whatever is inside X is also inside a.{n}k.b,
// however the list is split. So the flaw gets a copy that looks there, which often fails at once. A copy
// crosses no equation twice, and the flaw itself crosses no further one. Returns whether there was one to
// cross.
template <class Inside>
bool ExtractionRules::cross_equation(Inside flaw, TermId variable) {
  constexpr std::uint32_t all_crossed = UINT32_MAX;
  for (const Pending& pending : run_.flaws) {
    const auto* equation = std::get_if<Equality>(&pending.flaw);
    if (equation == nullptr) continue;
    const std::uint32_t crossed = flaw.crossed | 1U << (scrambled(index(equation->term)) % 32);
    if (crossed == flaw.crossed) continue;
    for (const auto [side, other_side] :
         {Comparison{equation->term, equation->other}, Comparison{equation->other, equation->term}}) {
      if (!run_.grounds.show([&, side = side] { return contains(bindings_.parts(side), variable); }))
        continue;
      flaw.crossed = all_crossed;
      run_.add(flaw);
      run_.grounds.reason |= pending.reason;
      flaw.whole = other_side;
      flaw.crossed = crossed;
      run_.add(flaw);
      return true;
    }
  }
  return false;
}

// The intruder has the sum a + {n}k. To get a + c from it, the intruder needs the difference {n}k + c: so
// some factor of the sum is the first factor of the wanted term, and the rest is a new need. To get n, which
// is inside a factor, the intruder cancels the other factor a, and goes on with {n}k.
Status ExtractionRules::look_into_sum(const Extraction& flaw, TermId sum, Repairs& repairs) {
  sum = knowledge_.without_known(sum, flaw.from);
  const TermId wanted = bindings_.instance(flaw.term);
  const TermList factors = theory_.factors(sum);
  const TermId first = first_factor(wanted);
  for (const TermId factor : factors) {
    if (bindings_.is_open(factor)) {
      allow_dropping(run_, repairs);
      repairs.add([this, sum, wanted] { run_.equate(sum, wanted); });
      break;
    }
    if (!bindings_.clash(factor, first))
      repairs.add([this, sum, wanted, factor, first, moment = flaw.by] {
        run_.equate(factor, first);
        run_.need(run_.plus(run_.plus(sum, factor), run_.plus(wanted, first)), moment);
      });
    for (const Part& part : sources_.parts_of(factor))
      if (part.term != factor && !cannot_give(part, wanted, true))
        repairs.add([this, &part, flaw, others = run_.plus(sum, factor)] {
          const Point unmasked = run_.new_point(PartialRun::Happening::unmasking, others);
          run_.put_before(flaw.from, unmasked);
          run_.need(others, unmasked);
          find_in(part, Extraction{flaw.term, part.term, unmasked, flaw.by});
        });
  }
  return Status::open;
}

}  // namespace sate::backward
