// One pass over all subterms finds how each variable is used, and one over the events finds where each gets
// its value.
#include "symbolic/static_analysis.hpp"

#include "sate/format.hpp"
#include "symbolic/determination.hpp"

namespace sate::symbolic {
namespace {

// The parts of received messages that the intruder had before anyone could send them on.
//
// A part counts if it has a variable that no event binds without receiving that part in the clear. Any
// message with the part in it comes from an event at or after the one that bound the variable, so the
// intruder knew the part before. Whatever the intruder can do with the part it could do then, by the same
// rules, so leaving the part out of the analysed terms loses no run.
IdSet<TermId> received_in_clear(const Scenario& scenario, const Theory& theory) {
  IdMap<TermId, TermList> parts_with;
  for (const Event& event : scenario.events) {
    TermList parts;
    for (const TermId message : event.guard.known) theory.split(message, parts);
    for (const TermId variable : event.binds) {
      TermList& common = parts_with.try_emplace(variable, parts).first.value();
      std::erase_if(common, [&](TermId part) {
        return !contains(parts, part) || !occurs(theory.terms, variable, part);
      });
    }
  }
  IdSet<TermId> in_clear;
  for (const auto& [variable, parts] : parts_with) in_clear.insert(parts.begin(), parts.end());
  // The intruder may have the parts of a schema's instance from the start, and not by way of a message.
  for (const TermId part :
       subterms_of(theory.terms, mapped(scenario.schema_instances, &SchemaInstance::message)))
    if (!theory.terms.is_variable(part)) in_clear.erase(part);
  return in_clear;
}

}  // namespace

StaticAnalysis::StaticAnalysis(const Scenario& scenario, Theory& theory, bool find_forwarding) {
  const Terms& terms = theory.terms;
  // The first variable found for each kind of gap.
  TermId open_summand = no_term;
  TermId open_part = no_term;
  TermId undetermined_message = no_term;
  const auto note = [&](TermId& culprit, TermId open) {
    if (culprit == no_term) culprit = variables_of(terms, {open}).at(0);
  };
  TermList bases;
  for (const TermId term : scenario.subterms(terms)) {
    if (terms.op(without_inverse(terms, term)) == Op::constant && !scenario.ids.contains(term))
      atoms.push_back(term);
    if (terms.op(term) == Op::exp) {
      if (!scenario.has_universal(terms, terms.arg(term, 1))) add_once(exponents, terms.arg(term, 1));
      if (theory.is_general(terms.arg(term, 0))) bases.push_back(terms.arg(term, 0));
    }
    for (const Opening& opening : theory.openings(term))
      if (!opening.narrowing.empty()) narrowed.insert(term);
    has_sums = has_sums || terms.op(term) == Op::xor_;
    for (const TermId part : terms.args(term)) {
      if (!theory.is_open(part)) continue;
      if (terms.op(term) == Op::pair && theory.untyped) note(open_part, part);
      if (terms.op(term) != Op::xor_) continue;
      note(open_summand, part);
      for (const TermId variable : variables_of(terms, {term}))
        if (theory.is_general(variable)) sum_variables.insert(variable);
    }
    if (terms.op(term) == Op::pair && theory.untyped && theory.is_general(terms.arg(term, 0)))
      repeats_parts = repeats_parts || contains(theory.spine(terms.arg(term, 1)), terms.arg(term, 0));
  }
  for (const TermId base : bases)
    if (!sum_variables.contains(base)) power_variables.insert(base);
  for (const Event& event : scenario.events) {
    for (const TermId variable : undetermined_in(theory, event)) {
      add_once(undetermined, variable);
      if (theory.is_general(variable)) note(undetermined_message, variable);
    }
  }
  if (find_forwarding) in_clear = received_in_clear(scenario, theory);
  const auto add_caveat = [&](TermId variable, std::string_view what) {
    if (variable != no_term) caveats.push_back(formatted("{} {}", terms.stem(variable), what));
  };
  add_caveat(open_summand, "may be any message and is under xor, where the search is not proved complete");
  add_caveat(open_part,
             "may stand for several parts of an untyped message; not every way to split it was tried");
  add_caveat(
      undetermined_message,
      "may be any message and nothing determines it; only the values that something waits for were tried");
  if (scenario.lacks_schema_instances)
    caveats.emplace_back(
        "parts of the intruder's initial knowledge open each other; long chains were not tried");
  if (has_sums && theory.powers_cancel && open_summand == no_term)
    caveats.emplace_back(
        "an exponent may meet its inverse in a model with xor, where the search is not proved complete");
}

}  // namespace sate::symbolic
