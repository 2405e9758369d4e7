// Patterns that differ only in the names of their variables share a rule.
#include "sate/transform/lowering/deduction.hpp"

#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/subterms.hpp"

namespace sate::lowering {

void DeductionRules::need(TermId message, std::vector<TermId>& facts) {
  if (terms_.op(message) == Op::pair) {
    for (const TermId part : terms_.args(message)) need(part, facts);
    return;
  }
  add_once(facts, vocabulary_.knows(message));
  make_buildable(message);
}

void DeductionRules::give(TermId message, std::vector<TermId>& facts) {
  if (terms_.op(message) == Op::pair) {
    for (const TermId part : terms_.args(message)) give(part, facts);
    if (whole_pairs_) add_once(facts, vocabulary_.knows(message));
    return;
  }
  add_once(facts, vocabulary_.knows(message));
  make_openable(message);
}

void DeductionRules::make_buildable(TermId message) {
  const Op op = terms_.op(message);
  if (op != Op::pair && op != Op::crypt && op != Op::scrypt && op != Op::apply) return;
  if (!buildable_.insert(canonical(message)).second) return;
  IntruderRule rule{"build", {}, {vocabulary_.knows(message)}};
  for (const TermId part : terms_.args(message)) need(part, rule.pre);
  rules_.push_back(std::move(rule));
}

void DeductionRules::make_openable(TermId message) {
  const Op op = terms_.op(message);
  if (op != Op::pair && op != Op::crypt && op != Op::scrypt) return;
  if (!openable_.insert(canonical(message)).second) return;
  IntruderRule rule{op == Op::pair ? "split" : "open", {vocabulary_.knows(message)}, {}};
  const TermId first = terms_.arg(message, 0);
  if (op == Op::pair)
    give(first, rule.add);
  else
    need(op == Op::crypt ? algebra_.inverse(first) : first, rule.pre);
  give(terms_.arg(message, 1), rule.add);
  rules_.push_back(std::move(rule));
}

TermId DeductionRules::canonical(TermId pattern) {
  Substitution renaming;
  for (const TermId variable : variables_of(terms_, {pattern}))
    renaming.bind(variable, terms_.variable(formatted("#{}", renaming.size()), terms_.type(variable)));
  return renaming.apply(terms_, pattern);
}

}  // namespace sate::lowering
