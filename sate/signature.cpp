#include "sate/signature.hpp"

#include <algorithm>

#include "sate/commutativity.hpp"
#include "sate/constructions.hpp"
#include "sate/diagnostic.hpp"
#include "sate/subterms.hpp"

namespace sate {
namespace {

bool is_inside(const Terms& terms, TermId part, TermId whole) {
  return whole != part && has_subterm(terms, whole, [&](TermId inner) { return inner == part; });
}

// Whether matching the pattern needs no equation but that of a commutative constructor.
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

// The ways to write the pattern, with the arguments of each commutative constructor in any order.
std::vector<TermId> spellings_of(Terms& terms, TermId pattern) {
  std::vector<TermId> found{pattern};
  for (std::size_t position = 0; position < terms.args(pattern).size(); ++position) {
    const std::vector<TermId> others = without(spellings_of(terms, terms.arg(pattern, position)), 0);
    for (const TermId whole : std::vector(found))
      for (const TermId other : others) {
        std::vector<TermId> parts(terms.args(whole).begin(), terms.args(whole).end());
        parts[position] = other;
        found.push_back(terms.make(terms.head(pattern), parts));
      }
  }
  for (const TermId whole : std::vector(found))
    for (const ArgumentOrder order : orders_of(terms, pattern).subspan(1))
      add_once(found, reordered(terms, whole, order));
  return found;
}

// `needs` are the terms beside those at `parts`, from which the intruder builds the rule's arguments.
//
// Each spelling of a pattern is a deconstruction of its own, since pick(f(m, k), k) -> m may give either
// argument of a commutative f. And a Construction is followed as a public constructor is: if dh(x, y) is
// built from exp(g, x) and y, then left(dh(x, y)) -> x also takes x out of exp(g, x).
void add_deconstructions(Terms& terms, const Destructor& rule, const std::vector<TermId>& parts,
                         const std::vector<TermId>& needs) {
  const TermId hole = terms.is_variable(rule.result) ? rule.result : terms.variable("Part#", type::message);
  IdMap<TermId, TermId> hole_for_result{{rule.result, hole}};
  for (std::size_t position = 0; position < parts.size(); ++position) {
    const TermId opened = parts[position];
    if (!is_inside(terms, rule.result, opened)) continue;
    std::vector<TermId> others = needs;
    for (const TermId beside : without(parts, position)) add_once(others, beside);
    for (const TermId pattern : spellings_of(terms, with_replacements(terms, opened, hole_for_result)))
      for (const TermId result : spellings_of(terms, rule.result))
        terms.signature.deconstructions.push_back({rule.head, pattern, others, hole, result});
    if (terms.is_composable(opened))
      add_deconstructions(terms, rule, {terms.args(opened).begin(), terms.args(opened).end()}, others);
    for (const std::vector<TermId>& way : constructions_of(terms, opened))
      add_deconstructions(terms, rule, way, others);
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

// A variable that no need mentioned would let the intruder build a term around a value that nobody has told.
void declare(Terms& terms, Construction construction) {
  const std::vector<TermId> variables = variables_of(terms, {construction.result});
  const auto is_plain_term = [&](TermId term) { return is_plain(terms, term, false); };
  if (terms.op(construction.result) != Op::constructor ||
      !is_on_distinct_variables(terms, construction.result) ||
      !std::ranges::is_permutation(variables_of(terms, construction.needs), variables) ||
      !std::ranges::all_of(construction.needs, is_plain_term))
    throw InternalError("a construction must need just the variables of its result, under constructors");
  terms.signature.constructions.push_back(std::move(construction));
  terms.signature.deconstructions.clear();
  for (const Destructor& rule : terms.signature.destructors)
    if (rule.is_public) add_deconstructions(terms, rule, rule.arguments, {});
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
  for (const Construction& row : terms.signature.constructions) append_all(arguments, row.needs);
  return subterms_with(terms, Op::constant, arguments);
}

}  // namespace sate
