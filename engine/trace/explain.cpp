// Nested pairs are taken apart and put together in one line each, as a reader would.
#include "engine/trace/explain.hpp"

#include <algorithm>
#include <cctype>

#include "sate/format.hpp"
#include "sate/prelude.hpp"
#include "sate/replay/protocol/guessing.hpp"

namespace sate {
namespace {

bool is_tuple(const Terms& terms, const Notation& notation, TermId term) {
  return terms.op(term) == Op::constructor && !terms.commutes(term) &&
         notation.name(terms.head(term)).empty();
}

// Whether the step takes an argument out of a tuple or a data constructor. The file has no name for
// that, and the model's, such as 2-proj-f, starts with a digit.
bool is_projection(const Terms& terms, const Notation& notation, const Deduction& step) {
  if (!notation.is_applied() || step.rule != Deduction::Rule::destruct || step.premises.size() != 1)
    return false;
  return std::isdigit(static_cast<unsigned char>(terms.name(step.destructor).front())) != 0;
}

Phrase composition(const Terms& terms, const Notation& notation, TermId term) {
  const auto part = [&](std::size_t position) { return notation.item(terms.arg(term, position)); };
  if (terms.is(term, sym::crypt) && notation.channels().is_hidden(terms, terms.arg(term, 0)))
    return phrased("put {} on the channel", part(1));
  if (is_cipher(terms, term))
    return phrased("{} {} with {}", notation.is_signature(term) ? "sign" : "encrypt", part(1), part(0));
  if (terms.is(term, sym::apply)) return phrased("apply {} to {}", part(0), part(1));
  switch (terms.op(term)) {
    case Op::pair: return "concatenate the parts";
    case Op::constructor:
      if (is_tuple(terms, notation, term)) return "put the parts together";
      if (notation.is_applied())
        return phrased(
            "apply {} to {}", notation.name(terms.head(term)),
            joined<Phrase>(terms.args(term), " and ", [&](TermId one) { return notation.item(one); }));
      return phrased("apply {} to its arguments", notation.name(terms.head(term)));
    case Op::exp: return phrased("raise {} to {}", part(0), part(1));
    default: return "add the terms";
  }
}

Phrase reason(const Terms& terms, const Notation& notation, const Deduction& step) {
  const std::span<const TermId> premises = step.premises;
  const auto item = [&](TermId term) { return notation.item(term); };
  switch (step.rule) {
    case Deduction::Rule::given:
    case Deduction::Rule::instance: return "it is known as it is";
    case Deduction::Rule::invent: return "make it up";
    case Deduction::Rule::compose: return composition(terms, notation, step.term);
    case Deduction::Rule::construct:
      return phrased("build it from {}", joined<Phrase>(premises, " and ", item));
    case Deduction::Rule::split: return phrased("take it from {}", item(premises[0]));
    case Deduction::Rule::destruct:
      if (is_projection(terms, notation, step)) return phrased("take it from {}", item(premises[0]));
      if (!is_cipher(terms, premises[0]) || premises.size() != 2)
        return phrased("apply {} to {}", notation.name(step.destructor),
                       joined<Phrase>(premises, " and ", item));
      if (notation.channels().is_hidden(terms, premises[1]))
        return phrased("read it from {}", item(premises[0]));
      return phrased("{} {} with {}", notation.is_signature(premises[0]) ? "open" : "decrypt",
                     item(premises[0]), item(premises[1]));
    case Deduction::Rule::add: return phrased("xor {}", joined<Phrase>(premises, " and ", item));
    case Deduction::Rule::root:
      return phrased("take {} off {}", joined<Phrase>(premises.subspan(1), " and ", item), item(premises[0]));
    case Deduction::Rule::raise:
      return phrased("raise {} to {}", item(premises[0]), joined<Phrase>(premises.subspan(1), " and ", item));
  }
  return {};
}

}  // namespace

std::vector<Derivation> how_built(const Terms& terms, const Notation& notation, Intruder& intruder,
                                  TermId message) {
  std::vector<Derivation> lines;
  const std::vector<Deduction>& all = intruder.deductions();
  for (const std::size_t position : intruder.derivation(message)) {
    Deduction step = all[position];
    while (step.rule == Deduction::Rule::split && intruder.reason(step.premises[0]).rule == step.rule)
      step.premises = intruder.reason(step.premises[0]).premises;
    const bool is_plain = step.rule == Deduction::Rule::given || step.rule == Deduction::Rule::instance ||
                          notation.channels().is_hidden(terms, step.term) ||
                          (terms.op(step.term) == Op::pair &&
                           (step.rule == Deduction::Rule::split || step.rule == Deduction::Rule::compose));
    if (step.term == message || !is_plain)
      lines.push_back({notation.item(step.term), reason(terms, notation, step)});
  }
  return lines;
}

Phrase how_tested(const Terms& terms, const Notation& notation, const GuessTest& test) {
  const auto item = [&](TermId term) { return notation.item(term); };
  const auto action = [&](const Deduction& step) {
    if (step.rule == Deduction::Rule::split || is_projection(terms, notation, step))
      return phrased("split {}", item(step.premises[0]));
    if (step.rule == Deduction::Rule::compose && terms.op(step.term) == Op::xor_)
      return reason(terms, notation, {step.term, Deduction::Rule::add, step.premises});
    return reason(terms, notation, step);
  };
  const bool is_known = test.check.rule == Deduction::Rule::given;
  if (is_known && test.other_guesses.empty())
    return phrased("the intruder knows {}, and need not guess it", item(test.secret));
  Phrase text = phrased("the intruder can test guesses of {} offline", item(test.secret));
  if (!test.other_guesses.empty())
    text += phrased(", together with guesses of {}", joined<Phrase>(test.other_guesses, " and ", item));
  text += ": ";
  for (const Deduction& step : test.steps) {
    const bool is_built = step.rule == Deduction::Rule::compose;
    if (terms.op(step.term) == Op::pair && (is_built || step.rule == Deduction::Rule::split)) continue;
    if (step.rule == Deduction::Rule::split)
      text += phrased("take out {}; ", item(step.term));
    else
      text +=
          is_built ? phrased("{}; ", action(step)) : phrased("{} to get {}; ", action(step), item(step.term));
  }
  if (is_known) return text += "compare that with the guess";
  if (test.fails) return text += phrased("{}, which works only with the right guess", action(test.check));
  return text +=
         phrased("{}, which gives {} only with the right guess", action(test.check), item(test.check.term));
}

std::vector<Phrase> newly_learnt(const Terms& terms, const Notation& notation, Intruder& intruder,
                                 std::size_t first) {
  std::vector<Phrase> learnt;
  for (std::size_t position = first; position < intruder.deductions().size(); ++position) {
    if (intruder.deductions()[position].rule == Deduction::Rule::instance) continue;  // known from the start
    const TermId term = intruder.deductions()[position].term;
    if (notation.channels().is_hidden(terms, term)) continue;
    const bool has_parts =
        !terms.args(term).empty() && terms.op(term) != Op::inv && terms.op(term) != Op::other;
    if (!has_parts ||
        !std::ranges::all_of(terms.args(term), [&](TermId part) { return intruder.knows(part); }))
      learnt.push_back(notation.item(term));
  }
  return learnt;
}

}  // namespace sate
