// Grounding by relaxed reachability: the least set of fluents that holds the initial ones and what every
// instance adds whose premises are in the set.
//
// An instance beyond the depth bound is set aside. If the user gave no bound, it starts at the deepest term
// of the problem and is raised, taking up the fixed point where it stopped, for as long as that stays cheap.
#include <algorithm>
#include <exception>
#include <utility>

#include "sate/format.hpp"
#include "sate/transform/grounding/instances.hpp"
#include "sate/transform/grounding/join.hpp"

namespace sate::grounding {
namespace {

constexpr std::size_t most_instances = 4'000'000;
constexpr std::size_t most_instances_when_deepening = 400'000;

struct TooManyInstances : std::exception {};

// Gives a value to each variable that the condition equates with a ground term.
void bind_equated(Context& context, const Formula& condition, Substitution& values) {
  if (condition.kind == Formula::Kind::all)
    for (const Formula& part : condition.parts) bind_equated(context, part, values);
  if (condition.kind != Formula::Kind::equal) return;
  const TermId left = context.rewriter.instance(condition.left, values);
  const TermId right = context.rewriter.instance(condition.right, values);
  if (context.terms.is_variable(left) && context.terms.is_ground(right)) values.bind(left, right);
  if (context.terms.is_variable(right) && context.terms.is_ground(left)) values.bind(right, left);
}

class Reachability {
 public:
  explicit Reachability(Context& context)
      : context_(context),
        schemas_(schemas_of(context)),
        found_(initial_instances(context)),
        reached_(found_.fluents.begin(), found_.fluents.end()),
        join_(
            context.terms, context.budget,
            [this](std::size_t schema, const Substitution& values, std::span<const TermId> matched) {
              instantiate(schema, values, matched);
            },
            [this](std::size_t schema, TermId variable, TermId value) {
              return fits(schema, variable, value);
            }) {
    for (const Schema& schema : schemas_) join_.add_query(schema.joined);
  }

  Instances run() && {
    try {
      for (std::size_t schema = 0; schema < schemas_.size(); ++schema)
        if (schemas_[schema].joined.empty()) instantiate(schema, {}, {});
      saturate();
    } catch (const TooManyInstances&) {
      throw LimitReached(Stop::memory, formatted("more than {} actions are reachable with terms of depth {}; "
                                                 "lower --term-depth",
                                                 most_instances, context_.depth));
    }
    if (!context_.depth_is_given) deepen(std::min(2 * context_.depth + 16, deepest_term));
    context_.depth_cut = context_.depth_cut || !too_deep_.empty();
    return std::move(found_);
  }

 private:
  bool fits(std::size_t schema, TermId variable, TermId value) {
    const auto declared = schemas_[schema].sorts.find(variable);
    return declared == schemas_[schema].sorts.end() ||
           std::ranges::any_of(declared->second,
                               [&](Symbol sort) { return context_.sorts.has(value, sort); });
  }

  void instantiate(std::size_t number, const Substitution& matching, std::span<const TermId> matched) {
    const Schema& schema = schemas_[number];
    const auto make = [&](const Substitution& values) {
      const TermId action = values.apply(context_.terms, schema.rule.action);
      if (++tried_ > allowed_) throw TooManyInstances();
      if (std::optional<GroundRule> made = schema.instance(context_, action, values, matched))
        offer(std::move(*made));
    };
    if (matching.size() == schema.variables.size()) return make(matching);
    Substitution values = matching;
    bind_equated(context_, schema.rule.condition, values);
    context_.complete(schema.variables, schema.sorts, values, [&] { make(values); });
  }

  // A premise that could not be joined may be missing yet. No bound may cut a compulsory rule.
  void offer(GroundRule made) {
    const auto missing =
        std::ranges::find_if(made.pre, [&](TermId fluent) { return !reached_.contains(fluent); });
    if (missing != made.pre.end()) {
      std::vector<GroundRule>& waiting = waiting_[*missing];
      waiting.push_back(std::move(made));
    } else if (made.is_simplification && made.depth > deepest_term) {
      throw InputError(context_.problem.simplifications[made.rule].place,
                       "this simplification makes terms grow without end");
    } else if (!made.is_simplification && made.depth > context_.depth) {
      too_deep_.push_back(std::move(made));
    } else {
      for (const TermId fluent : made.add)
        if (reached_.insert(fluent).second) found_.fluents.push_back(fluent);
      found_.rules.push_back(std::move(made));
    }
  }

  void saturate() {
    while (joined_ < found_.fluents.size()) {
      for (; joined_ < found_.fluents.size(); ++joined_) {
        const TermId fluent = found_.fluents[joined_];
        join_.add_fluent(fluent);
        if (!waiting_.contains(fluent)) continue;
        for (GroundRule& made : std::exchange(waiting_[fluent], {})) offer(std::move(made));
      }
      join_.report_new_matches();
    }
  }

  void deepen(unsigned deepest) {
    allowed_ = std::max(most_instances_when_deepening, tried_ + tried_ / 2);
    while (!too_deep_.empty() && context_.depth < deepest) {
      const std::size_t rules = found_.rules.size();
      const std::size_t fluents = found_.fluents.size();
      try {
        ++context_.depth;
        for (GroundRule& made : std::exchange(too_deep_, {})) offer(std::move(made));
        saturate();
      } catch (const TooManyInstances&) {
        --context_.depth;
        context_.depth_cut = true;
        found_.rules.resize(rules);
        found_.fluents.resize(fluents);
        return;
      }
    }
  }

  Context& context_;
  std::vector<Schema> schemas_;
  Instances found_;
  IdSet<TermId> reached_;
  Join join_;
  std::size_t joined_ = 0;  // how many of the fluents the join has seen
  std::size_t tried_ = 0;
  std::size_t allowed_ = most_instances;
  IdMap<TermId, std::vector<GroundRule>> waiting_;
  std::vector<GroundRule> too_deep_;
};

}  // namespace

Instances reachable_instances(Context& context) { return Reachability(context).run(); }

}  // namespace sate::grounding
