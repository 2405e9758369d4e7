// Grounding as the AVISS report defines it: each variable of a rule takes every term of its sort, up to the
// depth bound. An instance with an ill-sorted premise is left out, since no such fluent exists.
#include <algorithm>

#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/transform/grounding/instances.hpp"

namespace sate::grounding {
namespace {

void expand_schema(Context& context, const Schema& schema, std::vector<GroundRule>& found) {
  const std::vector<std::vector<TermId>> ranges =
      mapped(schema.variables, [&](TermId variable) { return context.range(variable, schema.sorts); });
  Substitution values;
  const auto exists = [&](TermId premise) {
    return context.sorts.has(premise, values, context.sorts.fluent());
  };
  for_each_tuple(ranges, [&](const std::vector<TermId>& tuple) {
    context.budget.poll();
    values.truncate(0);
    for (std::size_t i = 0; i < tuple.size(); ++i) values.bind(schema.variables[i], tuple[i]);
    if (!std::ranges::all_of(schema.joined, exists)) return;
    std::optional<GroundRule> made =
        schema.instance(context, values.apply(context.terms, schema.rule.action), values, {});
    if (!made) return;
    if (made->is_simplification || made->depth <= context.depth)
      found.push_back(std::move(*made));
    else
      context.depth_cut = true;
  });
}

}  // namespace

Instances all_instances(Context& context) {
  context.expansion.require_feasible(
      context.expansion.count_actions(context.depth),
      formatted("the full expansion of the actions to depth {}", context.depth));
  Instances instances = initial_instances(context);
  for (const Schema& schema : schemas_of(context)) expand_schema(context, schema, instances.rules);
  IdSet<TermId> seen(instances.fluents.begin(), instances.fluents.end());
  for (const GroundRule& rule : instances.rules)
    for (const TermId fluent : rule.add)
      if (seen.insert(fluent).second) instances.fluents.push_back(fluent);
  return instances;
}

}  // namespace sate::grounding
