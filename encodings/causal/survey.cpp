#include "encodings/causal/survey.hpp"

#include <algorithm>

#include "sate/format.hpp"

namespace sate::causal {
namespace {

// Strikes from `open` the variables that are fixed once the value of `term` is.
void strike_determined(const Terms& terms, TermId term, TermList& open) {
  const auto is_undetermined = [&](TermId part) { return mentions_any(terms, part, open); };
  walk(terms, term, [&](TermId part) {
    std::erase(open, part);
    return terms.op(part) != Op::xor_ || std::ranges::count_if(terms.args(part), is_undetermined) < 2;
  });
}

TermList undetermined_in(const Terms& terms, const Event& event) {
  TermList open = event.binds;
  const auto is_determined = [&](TermId term) { return !mentions_any(terms, term, open); };
  for (std::size_t left = SIZE_MAX; !open.empty() && open.size() < left;) {
    left = open.size();
    for (const TermId message : event.guard.known) strike_determined(terms, message, open);
    for (const TermId fact : event.guard.present) strike_determined(terms, fact, open);
    for (const auto& [one, other] : event.guard.equal) {
      if (is_determined(one)) strike_determined(terms, other, open);
      if (is_determined(other)) strike_determined(terms, one, open);
    }
  }
  return open;
}

// A part of a message counts if it has a variable that no event binds without receiving that part.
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
  return in_clear;
}

void add_general_variables(const Theory& theory, TermId term, IdSet<TermId>& found) {
  walk(theory.terms, term, [&](TermId part) {
    if (theory.is_general(part)) found.insert(part);
    return true;
  });
}

// The first variable found for each kind of gap.
struct Culprits {
  TermId summand = no_term;
  TermId base = no_term;
  TermId exponent = no_term;
  TermId part = no_term;
  TermId free = no_term;
};

void note(TermId& culprit, const Terms& terms, TermId term) {
  TermList variables;
  terms.collect_variables(term, variables);
  if (culprit == no_term && !variables.empty()) culprit = variables[0];
}

std::vector<std::string> gaps_of(const Theory& theory, const Culprits& culprits) {
  std::vector<std::string> gaps;
  const auto add = [&](TermId variable, std::string_view what) {
    if (variable != no_term) gaps.push_back(formatted("{} {}", theory.terms.stem(variable), what));
  };
  add(culprits.summand, "may be any message and is under xor, where the search is not proved complete");
  add(culprits.base,
      "may be any message and is the base of an exp; only bases with few exponents were tried");
  add(culprits.exponent,
      "may be any message and is an exponent; values that cancel another exponent were not tried");
  add(culprits.part,
      "may stand for several parts of an untyped message; not every way to split it was tried");
  add(culprits.free,
      "may be any message and nothing determines it; only atoms and the values it is compared with were "
      "tried");
  if (theory.ignores_cancelling)
    gaps.emplace_back("an exponent may meet its inverse; the ways were too many to try");
  if (theory.powers_cancel)
    gaps.emplace_back("an exponent may meet its inverse; only short chains of those were tried");
  return gaps;
}

}  // namespace

bool powers_may_cancel(const Scenario& scenario, const Theory& theory, bool intruder_keys) {
  const Terms& terms = theory.terms;
  TermList exponents;
  TermList inverted;  // keys whose inverse is passed around, and not just used
  const auto find_exponents = [&](TermId whole) {
    walk(terms, whole, [&](TermId term) {
      if (terms.op(term) == Op::exp) add_once(exponents, terms.arg(term, 1));
      return true;
    });
  };
  const auto find_inverses = [&](TermId term, const auto& find) -> void {
    const Op op = terms.op(term);
    if (op == Op::inv) add_once(inverted, terms.arg(term, 0));
    for (const TermId part : terms.args(term).subspan(op == Op::crypt || op == Op::scrypt ? 1 : 0))
      find(part, find);
  };
  const auto scan = [&](TermId term) {
    find_exponents(term);
    find_inverses(term, find_inverses);
  };
  std::ranges::for_each(scenario.knowledge, scan);
  std::ranges::for_each(scenario.facts, scan);
  for (EventId event = 0; event < scenario.events.size(); ++event)
    if (scenario.is_original(event)) for_each_rule_term(scenario.events[event], scan);
  return std::ranges::any_of(exponents, [&](TermId exponent) {
    if (theory.is_general(exponent)) return false;  // a gap of its own
    return terms.op(exponent) == Op::inv ||
           (intruder_keys && terms.is_variable(exponent) && terms.type(exponent) == type::public_key) ||
           std::ranges::any_of(inverted, [&](TermId key) { return !theory.clash(key, exponent); });
  });
}

Survey::Survey(const Scenario& scenario, const Theory& theory, bool find_forwarding) {
  const Terms& terms = theory.terms;
  Culprits culprits;
  IdSet<TermId> seen;
  const auto inspect = [&](TermId term) {
    if (terms.op(terms.op(term) == Op::inv ? terms.arg(term, 0) : term) == Op::constant &&
        !scenario.ids.contains(term))
      atoms.push_back(term);
    if (terms.op(term) == Op::exp) powers.push_back(term);
    if (terms.op(term) == Op::exp && theory.is_open(terms.arg(term, 0)))
      note(culprits.base, terms, terms.arg(term, 0));
    if (terms.op(term) == Op::exp && theory.is_open(terms.arg(term, 1)))
      note(culprits.exponent, terms, terms.arg(term, 1));
    has_sums = has_sums || terms.op(term) == Op::xor_;
    for (const TermId part : terms.args(term)) {
      if (!theory.is_open(part)) continue;
      if (terms.op(term) == Op::xor_) note(culprits.summand, terms, part);
      if (terms.op(term) == Op::xor_) add_general_variables(theory, term, sum_variables);
      if (terms.op(term) == Op::pair && theory.untyped) note(culprits.part, terms, part);
    }
    if (terms.op(term) == Op::pair && theory.untyped && theory.is_general(terms.arg(term, 0)))
      repeats_parts = repeats_parts || contains(theory.spine(terms.arg(term, 1)), terms.arg(term, 0));
  };
  const auto scan = [&](TermId whole, bool awaited) {
    walk(terms, whole, [&](TermId term) {
      if (!seen.insert(term).second) return false;
      if (awaited && !terms.args(term).empty()) only_awaited.insert(term);
      inspect(term);
      return true;
    });
  };
  for (const TermList* offered : {&scenario.knowledge, &scenario.facts})
    for (const TermId term : *offered) scan(term, false);
  for (const Event& event : scenario.events) {
    for (const TermList* made : {&event.sends, &event.adds})
      for (const TermId term : *made) scan(term, false);
    for (const auto& [left, right] : event.guard.equal)
      for (const TermId term : {left, right}) scan(term, false);
  }
  for (const Event& event : scenario.events) {
    for_each_rule_term(event, [&](TermId term) { scan(term, true); });
    for (const TermId variable : undetermined_in(terms, event)) {
      add_once(undetermined, variable);
      if (theory.is_general(variable)) note(culprits.free, terms, variable);
    }
  }
  if (find_forwarding) in_clear = received_in_clear(scenario, theory);
  gaps = gaps_of(theory, culprits);
}

}  // namespace sate::causal
