#include "encodings/causal/survey.hpp"

#include <algorithm>

#include "sate/format.hpp"

namespace sate::causal {
namespace {

// Strikes from `open` the variables that are fixed once the value of `term` is.
void strike_determined(const Terms& terms, TermId term, TermList& open) {
  const auto is_undetermined = [&](TermId part) {
    TermList used;
    terms.collect_variables(part, used);
    return std::ranges::any_of(used, [&](TermId variable) { return holds(open, variable); });
  };
  walk(terms, term, [&](TermId part) {
    std::erase(open, part);
    return terms.op(part) != Op::xor_ || std::ranges::count_if(terms.args(part), is_undetermined) < 2;
  });
}

TermList undetermined_in(const Terms& terms, const Event& event) {
  TermList open = event.binds;
  const auto is_determined = [&](TermId term) {
    TermList used;
    terms.collect_variables(term, used);
    return std::ranges::none_of(used, [&](TermId variable) { return holds(open, variable); });
  };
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

std::string_view plain_name(const Terms& terms, TermId variable) {
  return terms.name(variable).substr(0, terms.name(variable).find('#'));
}

// The first variable found for each kind of gap.
struct Culprits {
  TermId summand = no_term;
  TermId base = no_term;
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
    if (variable != no_term) gaps.push_back(formatted("{} {}", plain_name(theory.terms, variable), what));
  };
  add(culprits.summand, "may be any message and is under xor, where the search is not proved complete");
  add(culprits.base,
      "may be any message and is the base of an exp; only bases with few exponents were tried");
  add(culprits.part, "may stand for several parts of an untyped message; values that overlap were not tried");
  add(culprits.free,
      "may be any message and nothing determines it; only the values it is compared with were tried");
  if (theory.powers_cancel)
    gaps.emplace_back("an exponent may meet its inverse; only short chains of those were tried");
  return gaps;
}

}  // namespace

bool powers_may_cancel(const Protocol& protocol, bool untyped, bool intruder_keys) {
  const Terms& terms = protocol.terms;
  IdSet<TermId> exponents;  // as types; no_term for a compound exponent
  IdSet<TermId> inverted;
  bool inverse_exponent = false;
  const auto kind_of = [&](TermId term) {
    if (terms.is_variable(term) && (untyped || terms.type(term) == type::message)) return type::message;
    const TermId declared = terms.type(term);
    return terms.args(declared).empty() && declared != type::message ? declared : no_term;
  };
  if (intruder_keys) inverted.insert(type::public_key);
  // Types are terms of the store too, so this also covers inv(public_key) as a declared type.
  for (std::size_t id = 1; id < terms.size(); ++id) {
    const auto term = static_cast<TermId>(id);
    if (terms.op(term) == Op::inv) inverted.insert(kind_of(terms.arg(term, 0)));
    if (terms.op(term) != Op::exp) continue;
    exponents.insert(kind_of(terms.arg(term, 1)));
    inverse_exponent = inverse_exponent || terms.op(terms.arg(term, 1)) == Op::inv;
  }
  if (exponents.empty() || inverted.empty()) return false;
  return inverse_exponent || exponents.contains(type::message) || inverted.contains(type::message) ||
         std::ranges::any_of(exponents, [&](TermId kind) { return inverted.contains(kind); });
}

Survey::Survey(const Scenario& scenario, const Theory& theory) {
  const Terms& terms = theory.terms;
  Culprits culprits;
  IdSet<TermId> seen;
  const auto inspect = [&](TermId term) {
    if (terms.op(term) == Op::constant) constants.push_back(term);
    if (terms.op(term) == Op::exp) powers.push_back(term);
    if (terms.op(term) == Op::exp && theory.is_open(terms.arg(term, 0)))
      note(culprits.base, terms, terms.arg(term, 0));
    has_sums = has_sums || terms.op(term) == Op::xor_;
    for (const TermId part : terms.args(term)) {
      if (!theory.is_open(part)) continue;
      if (terms.op(term) == Op::xor_) note(culprits.summand, terms, part);
      if (terms.op(term) == Op::xor_ && theory.is_general(part)) sum_variables.insert(part);
      if (terms.op(term) == Op::pair && theory.untyped) note(culprits.part, terms, part);
    }
  };
  const auto scan = [&](TermId whole, bool awaited) {
    walk(terms, whole, [&](TermId term) {
      if (!seen.insert(term).second) return false;
      if (awaited && !terms.args(term).empty()) only_awaited.insert(term);
      inspect(term);
      return true;
    });
  };
  for (const TermList* given : {&scenario.knowledge, &scenario.facts})
    for (const TermId term : *given) scan(term, false);
  for (const Event& event : scenario.events) {
    for (const TermList* made : {&event.sends, &event.adds})
      for (const TermId term : *made) scan(term, false);
    for (const auto& [left, right] : event.guard.equal)
      for (const TermId term : {left, right}) scan(term, false);
  }
  for (const Event& event : scenario.events) {
    for_each_rule_term(event, [&](TermId term) { scan(term, true); });
    TermList parts;
    for (const TermId message : event.guard.known) theory.split(message, parts);
    for (const TermId part : parts)
      if (holds(event.binds, part)) in_clear.insert(part);
    for (const TermId variable : undetermined_in(terms, event)) {
      add_once(undetermined, variable);
      if (theory.is_general(variable)) note(culprits.free, terms, variable);
    }
  }
  gaps = gaps_of(theory, culprits);
}

}  // namespace sate::causal
