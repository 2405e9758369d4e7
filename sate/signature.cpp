#include "sate/signature.hpp"

#include <algorithm>

#include "sate/diagnostic.hpp"
#include "sate/subterms.hpp"

namespace sate {
namespace {

bool is_inside(const Terms& terms, TermId part, TermId whole) {
  return whole != part && has_subterm(terms, whole, [&](TermId inner) { return inner == part; });
}

// Whether matching the pattern needs no equation, so that it has one solution at most.
bool is_plain(const Terms& terms, TermId pattern, bool may_have_any_pair_or_inverse) {
  const Op op = terms.op(pattern);
  if (op == Op::variable) return terms.type(pattern) == type::message;
  const bool is_allowed = op == Op::constant || op == Op::constructor ||
                          (op == Op::pair && terms.is_ground(pattern)) ||
                          (may_have_any_pair_or_inverse && (op == Op::pair || op == Op::inv));
  return is_allowed && std::ranges::all_of(terms.args(pattern), [&](TermId part) {
           return is_plain(terms, part, may_have_any_pair_or_inverse);
         });
}

// `needs` are the terms beside those at `parts`, from which the intruder builds the rule's arguments.
void add_deconstructions(Terms& terms, const Destructor& rule, const std::vector<TermId>& parts,
                         const std::vector<TermId>& needs) {
  const TermId hole = terms.is_variable(rule.result) ? rule.result : terms.variable("Part#", type::message);
  IdMap<TermId, TermId> hole_for_result{{rule.result, hole}};
  for (std::size_t position = 0; position < parts.size(); ++position) {
    const TermId opened = parts[position];
    if (!is_inside(terms, rule.result, opened)) continue;
    std::vector<TermId> others = needs;
    for (const TermId beside : without(parts, position)) add_once(others, beside);
    terms.signature.deconstructions.push_back(
        {rule.head, with_replacements(terms, opened, hole_for_result), others, hole, rule.result});
    if (terms.is_composable(opened))
      add_deconstructions(terms, rule, {terms.args(opened).begin(), terms.args(opened).end()}, others);
  }
}

}  // namespace

bool is_subterm_rule(const Terms& terms, const Destructor& rule) {
  const auto holds_result = [&](TermId argument) { return is_inside(terms, rule.result, argument); };
  if (terms.is_ground(rule.result) || std::ranges::none_of(rule.arguments, holds_result)) return false;
  const TermId first = rule.arguments.front();
  const bool is_flat = terms.depth(first) == 1 && holds_result(first) &&
                       std::ranges::count_if(rule.arguments, holds_result) == 1 &&
                       variables_of(terms, rule.arguments) == variables_of(terms, {first});
  return std::ranges::all_of(rule.arguments, [&](TermId argument) {
    return is_plain(terms, argument, is_flat && argument != first);
  });
}

void declare(Terms& terms, Constructor constructor) { terms.signature.constructors.push_back(constructor); }

void declare(Terms& terms, Construction construction) {
  terms.signature.constructions.push_back(std::move(construction));
}

void declare(Terms& terms, Destructor destructor) {
  if (!is_subterm_rule(terms, destructor)) throw InternalError("a destructor is no subterm rule");
  if (destructor.is_public) add_deconstructions(terms, destructor, destructor.arguments, {});
  terms.signature.destructors.push_back(std::move(destructor));
}

bool may_reveal(const Terms& terms, Symbol constructor, std::size_t position) {
  return std::ranges::any_of(terms.signature.deconstructions, [&](const Deconstruction& rule) {
    return has_subterm(terms, rule.pattern, [&](TermId part) {
      return terms.is(part, constructor) && occurs(terms, rule.hole, terms.arg(part, position));
    });
  });
}

std::vector<TermId> constants_of_rules(const Terms& terms) {
  std::vector<TermId> arguments;
  for (const Destructor& rule : terms.signature.destructors) append_all(arguments, rule.arguments);
  return subterms_with(terms, Op::constant, arguments);
}

}  // namespace sate
