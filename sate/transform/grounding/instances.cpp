#include "sate/transform/grounding/instances.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::grounding {
namespace {

// Drops the fluents that the invariants make `wanted`; fails if they make one the opposite.
bool drop_settled(const Rewriter& rewriter, std::vector<TermId>& fluents, bool wanted) {
  if (std::ranges::any_of(fluents, [&](TermId fluent) { return rewriter.truth(fluent) == !wanted; }))
    return false;
  std::erase_if(fluents, [&](TermId fluent) { return rewriter.truth(fluent).has_value(); });
  return true;
}

}  // namespace

Context::Context(Problem& grounded, std::optional<unsigned> term_depth, Budget& limits)
    : problem(grounded),
      terms(grounded.terms),
      budget(limits),
      sorts(terms, problem.signature, budget),
      rewriter(terms, problem.invariants, budget),
      expansion(terms, sorts, budget),
      order(terms),
      depth_is_given(term_depth.has_value()),
      depth(std::min(term_depth ? *term_depth : written_depth(problem), deepest_term)),
      listing_depth(depth) {
  const unsigned height = std::max(expansion.height(sorts.fluent()), expansion.height(sorts.action()));
  if (!depth_is_given && height != unbounded) depth = std::max(depth + 1, height) - 1;
}

std::vector<TermId> Context::range(TermId variable, const VariableSorts& declared) {
  if (sorts.unsorted())
    throw InputError(
        {}, formatted("the variable {} has no sort, and no fluent gives it a value", terms.name(variable)));
  std::vector<TermId> values;
  const auto found = declared.find(variable);
  if (found == declared.end()) return values;
  for (const Symbol sort : found->second) {
    const unsigned height = expansion.height(sort);
    const unsigned listed = depth_is_given || height == unbounded ? listing_depth : height;
    for (const TermId member : expansion.members(sort, listed))
      if (rewriter.normal(member) == member) values.push_back(member);
    listing_cut = listing_cut || listed < height;
  }
  if (found->second.size() > 1) make_set(values);
  return values;
}

void Context::complete(const std::vector<TermId>& variables, const VariableSorts& declared,
                       Substitution& values, const std::function<void()>& visit) {
  const auto open =
      std::ranges::find(variables, no_term, [&](TermId variable) { return values.find(variable); });
  if (open == variables.end()) return visit();
  const std::size_t before = values.size();
  for (const TermId value : range(*open, declared)) {
    budget.poll();
    values.bind(*open, value);
    complete(variables, declared, values, visit);
    values.truncate(before);
  }
}

Schema::Schema(Context& context, std::uint32_t position, bool simplifies)
    : rule((simplifies ? context.problem.simplifications : context.problem.rules)[position]),
      number(position),
      is_simplification(simplifies) {
  context.terms.collect_variables(rule.action, variables);
  context.sorts.infer(rule.action, context.sorts.action(), sorts);
  for (const TermId premise : rule.pre)
    if (!context.rewriter.may_disguise(premise)) add_once(joined, premise);
}

std::optional<GroundRule> Schema::instance(Context& context, TermId action, const Substitution& values,
                                           std::span<const TermId> matched) const {
  Rewriter& rewriter = context.rewriter;
  if (!context.sorts.has(action, context.sorts.action()) || !rewriter.holds(rule.condition, values))
    return {};
  const auto fluent_of = [&](TermId pattern) {
    const std::size_t premise = position_of(joined, pattern);
    return premise < matched.size() ? matched[premise] : rewriter.instance(pattern, values);
  };
  GroundRule made{number, is_simplification, action, context.terms.depth(action)};
  made.pre = mapped(rule.pre, fluent_of);
  made.absent = mapped(rule.absent, fluent_of);
  made.add = mapped(rule.add, fluent_of);
  made.del = mapped(rule.del, fluent_of);
  for (const TermId fluent : made.add) {
    if (!context.sorts.has(fluent, context.sorts.fluent())) return {};
    const bool too_large = context.order.size(fluent) > largest_term;
    made.depth = std::max(made.depth, too_large ? unbounded : context.terms.depth(fluent));
  }
  made.depth = std::max(made.depth, 1U) - 1;
  std::erase_if(made.del, [&](TermId fluent) { return contains(made.add, fluent); });
  if (!drop_settled(rewriter, made.pre, true) || !drop_settled(rewriter, made.absent, false) ||
      !drop_settled(rewriter, made.add, true) || !drop_settled(rewriter, made.del, false))
    return {};
  return made;
}

std::vector<Schema> schemas_of(Context& context) {
  std::vector<Schema> schemas;
  schemas.reserve(context.problem.rules.size() + context.problem.simplifications.size());
  for (std::uint32_t rule = 0; rule < context.problem.rules.size(); ++rule)
    schemas.emplace_back(context, rule, false);
  for (std::uint32_t rule = 0; rule < context.problem.simplifications.size(); ++rule)
    schemas.emplace_back(context, rule, true);
  return schemas;
}

Instances initial_instances(Context& context) {
  Instances instances;
  IdSet<TermId> seen;
  for (const TermId fact : context.problem.initial) {
    const TermId fluent = context.rewriter.normal(fact);
    if (!context.rewriter.truth(fluent) && seen.insert(fluent).second) instances.fluents.push_back(fluent);
  }
  instances.initial_count = instances.fluents.size();
  return instances;
}

}  // namespace sate::grounding
