// A smaller scope has fewer instances or fewer iterations, and nothing else changes. So each of its runs is a
// run of the whole scenario, in which the other instances stay idle.
#include "engine/portfolio/scopes.hpp"

#include <algorithm>

namespace sate::portfolio {
namespace {

std::size_t instances_in(const std::vector<InstanceClass>& classes) {
  std::size_t count = 0;
  for (const InstanceClass& members : classes) count += members.size();
  return count;
}

// Two of each kind of instance, which is enough for a replay; of very many kinds, the first ones.
std::vector<InstanceClass> few_of(std::vector<InstanceClass> classes) {
  constexpr std::size_t most_classes = 16;
  if (classes.size() > 2 * most_classes) classes.resize(most_classes);
  for (InstanceClass& members : classes) members.resize(std::min<std::size_t>(members.size(), 2));
  return classes;
}

bool takes_any_message(const Protocol& protocol, const Theory& theory) {
  bool found = theory.untyped;
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions)
      for (const TermId message : transition.guard.known) found = found || theory.has_general(message);
  return found;
}

}  // namespace

Scopes::Scopes(CheckContext& context)
    : context_(context),
      uses_backward_(context.options.certificate.empty() && context.options.encoding == Encoding::automatic &&
                     context.options.solver_command.empty()),
      is_backward_first_(uses_backward_ && takes_any_message(context.protocol, context.theory)) {
  const Protocol& protocol = context.protocol;
  std::vector<InstanceClass> classes = all_instances(context);
  if (context.options.uses(Reduction::small_first)) {
    std::vector<InstanceClass> few = few_of(classes);
    const auto has_loop = [&](const Role& role) { return may_loop(protocol.terms, role); };
    if (has_templates(protocol) && instances_in(classes) > classes.size())
      plans_.push_back({first_of_each(classes), 1, nullptr});
    if (context.loops > 1 && std::ranges::any_of(protocol.roles, has_loop))
      plans_.push_back({few, 1, nullptr});
    if (3 * instances_in(few) <= 2 * instances_in(classes))
      plans_.push_back({std::move(few), context.loops, nullptr});
  }
  plans_.push_back({std::move(classes), context.loops, nullptr});
}

CausalSearch* Scopes::build(std::size_t position, Effort comparisons) {
  const auto most_comparisons = static_cast<std::size_t>(std::min<Effort>(comparisons, SIZE_MAX));
  Plan& plan = plans_[position];
  if (plan.search || most_comparisons <= plan.exceeds) return plan.search.get();
  context_.budget.enter("encoding");
  Scope scope{.classes = plan.classes, .loops = plan.loops, .limits = {.comparisons = most_comparisons}};
  scope.keep_clauses = is_last(position) && !context_.options.certificate.empty();
  try {
    plan.search = make_search<CausalSearch>(context_, std::move(scope));
  } catch (const TooManyEquations&) {
    plan.exceeds = most_comparisons;
  }
  return plan.search.get();
}

BackwardScope* Scopes::backward() {
  if (uses_backward_ && !backward_)
    backward_ = make_search<BackwardScope>(context_, {.classes = classes(), .loops = context_.loops});
  return backward_.get();
}

CausalSearch* Scopes::after_turns(std::size_t position,
                                  const std::function<bool(BackwardScope&, Effort)>& turn) {
  if (!is_backward_first_) return &(*this)[position];
  // A small formula of a typed model is as a rule the faster of the two.
  CausalSearch* search =
      avoids_formulas() ? nullptr : build(position, efforts::comparisons_per_unit * efforts::first_round);
  for (Effort effort = efforts::first_round; search == nullptr && turn(*backward(), effort);
       effort = next_effort(effort))
    if (!context_.protocol.source_replay)
      search = build(position, efforts::comparisons_per_unit * effort);
    else if (effort >= before_a_formula_of_processes)
      search = build(position, efforts::comparisons_per_unit_of_processes * effort);
  return search;
}

ScopeSearch& Scopes::with_all_turns() {
  for (std::size_t position = size(); position-- > 0;)
    if (plans_[position].search && plans_[position].loops >= context_.loops) return *plans_[position].search;
  if (avoids_formulas()) return *backward();
  std::size_t position = 0;
  while (plans_[position].loops < context_.loops) ++position;
  return (*this)[position];
}

ScopeSearch& Scopes::of_the_whole() {
  if (backward_ && !plans_.back().search) return *backward_;
  return whole();
}

CausalSearch* Scopes::overlapping() {
  if (overlapping_) return overlapping_->get();
  std::unique_ptr<CausalSearch>& search = overlapping_.emplace();
  if (!context_.options.untyped) return nullptr;
  try {
    Scope scope{.classes = few_of(classes()),
                .loops = context_.loops,
                .limits = {.comparisons = efforts::overlap_comparisons}};
    do {
      ++scope.limits.overlaps;
      search = make_search<CausalSearch>(context_, scope);
    } while (scope.limits.overlaps < efforts::overlaps && search->analysis().statics.repeats_parts &&
             search->analysis().equations.size() < efforts::overlap_equations);
  } catch (const TooManyEquations&) {
    // The search before stands, if there was one. With a variable in a pair none is called exhaustive.
  }
  return search.get();
}

std::vector<CausalSearch*> Scopes::parts() {
  std::vector<CausalSearch*> built;
  for (std::size_t position = 0; !is_last(position); ++position)
    if (plans_[position].search) built.push_back(plans_[position].search.get());
  return built;
}

}  // namespace sate::portfolio
