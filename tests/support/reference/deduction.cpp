// A constraint without a source chooses the last step of the derivation. One with a source goes one step
// into that term.
#include "tests/support/reference/deduction.hpp"

#include <algorithm>

namespace sate::reference {
namespace {

bool holds_result(Algebra& algebra, const Destructor& rule, TermId pattern) {
  return algebra.normal(pattern) == algebra.normal(rule.result) ||
         std::ranges::any_of(algebra.terms().args(pattern),
                             [&](TermId part) { return holds_result(algebra, rule, part); });
}

// The constructors around the rule's result, each with the position that leads there.
template <class Ways>
void add_ways_in(Algebra& algebra, const Destructor& rule, TermId place, Ways& found) {
  const Terms& terms = algebra.terms();
  for (std::size_t position = 0; position < terms.args(place).size(); ++position) {
    if (!holds_result(algebra, rule, terms.arg(place, position))) continue;
    add_once(found, {terms.head(place), position});
    for (std::size_t other = 0; std::max(position, other) < terms.commuting(place); ++other)
      add_once(found, {terms.head(place), other});
    add_ways_in(algebra, rule, terms.arg(place, position), found);
  }
  for (const std::vector<TermId>& needs : algebra.constructions(place))
    for (const TermId need : needs) add_ways_in(algebra, rule, need, found);
}

}  // namespace

class LazyIntruder::Reduction {
 public:
  Reduction(LazyIntruder& owner, System system, std::size_t position, Cases& cases)
      : owner_(owner),
        language_(owner.language_),
        terms_(language_.terms),
        algebra_(language_.algebra),
        system_(std::move(system)),
        position_(static_cast<std::ptrdiff_t>(position)),
        goal_(std::move(system_.constraints[position])),
        cases_(cases) {
    system_.constraints.erase(system_.constraints.begin() + position_);
  }

  void apply() { goal_.source == no_term ? derive(goal_.target) : take_apart(goal_.source); }

 private:
  bool knows(std::size_t level, TermId term) { return owner_.intruder_at(system_, level).knows(term); }
  bool may_be_sum(TermId term) const { return language_.may_have_root(term, Op::xor_); }
  TermId new_variable(TermId sort) { return language_.variable(system_, sort); }

  // A case in which these take the place of the constraint.
  void add_case(const std::vector<Constraint>& constraints, const std::vector<Comparison>& equations = {}) {
    System& next = cases_.emplace_back(system_);
    next.constraints.insert(next.constraints.begin() + position_, constraints.begin(), constraints.end());
    next.equations.insert(next.equations.end(), equations.begin(), equations.end());
  }

  Constraint premise(TermId term) const {
    return {.level = goal_.level, .target = term, .later = goal_.later, .message = goal_.message};
  }

  // A premise of the step that gives `result`.
  Constraint premise(TermId term, TermId result) const {
    Constraint constraint = premise(term);
    constraint.later.push_back(result);
    return constraint;
  }

  Constraint inside(TermId source) const {
    Constraint constraint = goal_;
    constraint.source = source;
    return constraint;
  }

  // The last step of the derivation.

  void derive(TermId target) {
    if (contains(goal_.later, target)) return;
    if (knows(goal_.level, target)) return cases_.push_back(std::move(system_));
    const auto is_ground = [&](TermId term) { return terms_.is_ground(term); };
    if (is_ground(target) && std::ranges::all_of(std::span(system_.messages).first(goal_.level), is_ground))
      return;
    if (language_.is_flexible(target) && change_variable(target)) return;
    switch (terms_.op(target)) {
      case Op::pair: return compose(target);  // whoever has a pair has its parts
      case Op::xor_: return add_up(target);
      case Op::constructor:
        if (terms_.is_composable(target)) compose(target);
        for (const std::vector<TermId>& needs : algebra_.constructions(target))
          add_case(mapped(needs, [&](TermId need) { return premise(need); }));
        break;
      case Op::inv: derive_inverse(terms_.arg(target, 0)); break;
      case Op::exp: {
        const TermId base = algebra_.power(target).base;
        if (split_base(base)) return;
        const TermId bag = new_variable(language_.bag);
        add_case({premise(base), premise(bag)}, {{target, language_.raised(base, bag)}});
        break;
      }
      default: break;
    }
    look_in_messages(target, no_term);
  }

  // If nothing restricts X so far, then exp(X,a), inv(X) and xor(X,a) are any message at all, and a new
  // variable can stand for the whole target.
  bool change_variable(TermId target) {
    const TermId whole = new_variable(type::message);
    for (const auto& [variable, value] : language_.solutions(target, whole)) {
      if (!language_.has_sort(variable, type::message) || knows(goal_.level, variable)) continue;
      add_case({premise(whole)});
      language_.bind(cases_.back(), variable, value);
      return true;
    }
    return false;
  }

  void compose(TermId target) {
    add_case(mapped(terms_.args(target), [&](TermId part) { return premise(part); }));
  }

  // The intruder cannot invert a key. But the key may itself be an inverse, or one of the intruder's own.
  void derive_inverse(TermId key) {
    if (const TermId inverse = as_inverse(key); inverse != no_term)
      add_case({premise(inverse)}, {{key, algebra_.inverse(inverse)}});
    if (!owner_.makes_keys_ || terms_.is_ground(key)) return;
    for (const TermId sort : {language_.own_key, language_.own_message}) {
      if (sort == language_.own_key && algebra_.untyped()) continue;
      const TermId own = new_variable(sort);
      add_case({}, {{key, own}});
      std::vector<Constraint>& constraints = cases_.back().constraints;
      constraints.insert(constraints.begin(), {{.target = own}, {.target = algebra_.inverse(own)}});
    }
  }

  // A new variable for the case that the key is its inverse, if there is such a case.
  TermId as_inverse(TermId key) {
    if (!language_.may_have_root(key, Op::inv)) return no_term;
    if (system_.spend(1)) return new_variable(language_.non_inverse);
    add_relaxed(cases_, system_);
    return no_term;
  }

  // Every message is a base that is no power, raised to a bag. Writing a variable so reopens the constraint
  // that says how the intruder supplied it. Returns whether that has been done, and the constraint put back.
  bool split_base(TermId base) {
    if (!language_.may_have_root(base, Op::exp)) return false;
    if (!language_.is_open(language_.without_inverse(base)) || !system_.spend(1)) {
      add_relaxed(cases_, system_);
      return false;
    }
    const TermId root = new_variable(language_.non_power);
    const TermId power = language_.raised(root, new_variable(language_.bag));
    add_case({goal_});
    language_.bind(cases_.back(), language_.without_inverse(base),
                   terms_.op(base) == Op::inv ? algebra_.inverse(power) : power);
    return true;
  }

  void add_up(TermId sum) {
    const std::vector<TermId> factors = algebra_.factors(sum);
    if (std::ranges::any_of(factors, [&](TermId factor) { return remove_factor(sum, factor); })) return;
    if (std::ranges::any_of(factors, [&](TermId factor) { return may_be_sum(factor); }))
      add_relaxed(cases_, system_);
    const TermId first = factors[0];
    for (const TermId other : std::span(factors).subspan(1))
      if (language_.may_equal(first, other)) add_case({goal_}, {{first, other}});
    add_case({premise(first), premise(language_.sum(sum, first))});
    look_in_messages(first, sum);
  }

  // A factor that the intruder knows makes no difference, although the rest comes before the later terms only
  // if the factor does.
  bool remove_factor(TermId sum, TermId factor) {
    const TermId rest = language_.sum(sum, factor);
    if (knows(goal_.later.empty() ? goal_.level : goal_.message, factor)) {
      add_case({premise(rest)});
    } else if (may_be_sum(factor) && knows(goal_.level, factor) && system_.spend(1)) {
      add_case({{.level = goal_.level, .target = rest}});
    } else {
      return false;
    }
    return true;
  }

  // Taking a message apart.

  void look_in_messages(TermId target, TermId sum) {
    goal_.later.push_back(goal_.target);
    goal_.target = target;
    goal_.sum = sum;
    for (goal_.message = 0; goal_.message < goal_.level; ++goal_.message)
      look_in(system_.messages[goal_.message]);
  }

  void look_in(TermId term) {
    if (terms_.op(term) == Op::pair) {
      for (const TermId part : terms_.args(term)) look_in(part);
    } else if (may_yield(term) && !knows(goal_.message, term)) {
      add_case({inside(term)});
    }
  }

  // Never says no where take_apart has a solution.
  bool may_yield(TermId source) const {
    const auto yields = [&](TermId part) { return may_yield(part); };
    const bool wants_sum = goal_.sum != no_term;
    switch (terms_.op(source)) {
      case Op::pair: return std::ranges::any_of(terms_.args(source), yields);
      case Op::xor_: return wants_sum || std::ranges::any_of(terms_.args(source), yields);
      case Op::exp:
        return (!wants_sum && terms_.op(goal_.target) == Op::exp) || yields(terms_.arg(source, 0));
      case Op::constructor:
        for (const auto& [head, position] : owner_.ways_in_)
          if (head == terms_.head(source) && yields(terms_.arg(source, position))) return true;
        break;
      default:
        if (may_be_sum(source)) return true;
    }
    return !wants_sum && language_.may_equal(source, goal_.target);
  }

  void take_apart(TermId source) {
    if (knows(goal_.message, source)) return;
    switch (terms_.op(source)) {
      case Op::pair: return look_in(source);
      case Op::xor_: return take_from_sum(source);
      case Op::exp: return take_from_power(source);
      case Op::constructor:
        for (const Destructor& rule : terms_.signature.destructors)
          if (rule.is_public) destruct(source, rule, rule.arguments, {});
        break;
      case Op::inv:
        if (const TermId inverse = as_inverse(terms_.arg(source, 0)); inverse != no_term)
          add_case({inside(inverse)}, {{source, inverse}});
        break;
      default:
        if (!language_.is_open(source)) break;
        add_relaxed(cases_, system_);
        if (goal_.sum != no_term) add_case({}, {{source, goal_.sum}});
    }
    if (goal_.sum == no_term && language_.may_equal(source, goal_.target))
      add_case({}, {{source, goal_.target}});
  }

  // The order only saves time: a ground key is soon refuted, and the content may fix the variables of
  // another.
  void open(TermId content, TermId key) {
    if (!may_yield(content)) return;
    if (terms_.is_ground(key))
      add_case({premise(key, content), inside(content)});
    else
      add_case({inside(content), premise(key, content)});
  }

  // The source is one of the `places` of the rule, or further inside one. The intruder needs the others, and
  // what is `beside` them.
  void destruct(TermId source, const Destructor& rule, const std::vector<TermId>& places,
                const std::vector<TermId>& beside) {
    for (std::size_t position = 0; position < places.size(); ++position) {
      const TermId place = places[position];
      if (!holds_result(algebra_, rule, place) || algebra_.normal(place) == algebra_.normal(rule.result))
        continue;
      std::vector<TermId> others = without(places, position);
      others.insert(others.end(), beside.begin(), beside.end());
      if (terms_.head(place) == terms_.head(source)) apply_rule(source, rule, place, others);
      if (terms_.is_composable(place))
        destruct(source, rule, {terms_.args(place).begin(), terms_.args(place).end()}, others);
      for (const std::vector<TermId>& needs : algebra_.constructions(place))
        destruct(source, rule, needs, others);
    }
  }

  // A variable of the rule that is an argument of the place gets its value at once, which only saves time.
  void apply_rule(TermId source, const Destructor& rule, TermId place, const std::vector<TermId>& others) {
    Substitution values;
    for (const TermId variable : variables_of(terms_, rule.arguments)) {
      const std::size_t position = position_of(terms_.args(place), variable);
      const bool is_fixed = position < terms_.args(place).size() && !terms_.commutes(place);
      values.bind(variable, is_fixed ? terms_.arg(source, position) : new_variable(type::message));
    }
    const TermId content = algebra_.value(rule.result, values);
    const TermId shape = algebra_.value(place, values);
    const TermId key =
        algebra_.value(others.empty() ? intruder_name : algebra_.concatenation(others), values);
    if (shape == source) return open(content, key);
    if (language_.may_equal(source, shape))
      add_case({inside(content), premise(key, content)}, {{source, shape}});
  }

  void take_from_power(TermId power) {
    const TermId base = algebra_.power(power).base;
    if (split_base(base)) return;
    const TermId bag = new_variable(language_.bag);
    const TermId raised = language_.raised(power, bag);
    if (goal_.sum == no_term && terms_.op(goal_.target) == Op::exp)
      add_case({premise(bag)}, {{raised, goal_.target}});
    if (may_yield(base) && !knows(goal_.message, base))
      add_case({inside(base), premise(bag, base)}, {{raised, base}});
    if (terms_.signature.takes_roots) take_roots(power);
  }

  // A bag that the intruder knows comes off as a whole, since the intruder can put any of the bag's exponents
  // on again.
  void take_roots(TermId power) {
    for (const TermId exponent : algebra_.power(power).exponents) {
      if (language_.is_bag(exponent) && !knows(goal_.level, exponent)) add_relaxed(cases_, system_);
      open(language_.raised(power, algebra_.inverse(exponent)), exponent);
    }
  }

  void take_from_sum(TermId source) {
    std::vector<TermId> factors = algebra_.factors(source);
    std::erase_if(factors, [&](TermId factor) { return knows(goal_.message, factor); });
    const TermId sum = algebra_.sum(factors);
    if (factors.size() == 1) return add_case({inside(sum)});
    if (std::ranges::any_of(factors, [&](TermId factor) { return may_be_sum(factor); }))
      add_relaxed(cases_, system_);
    for (const TermId factor : factors) {
      open(factor, language_.sum(sum, factor));
      if (goal_.sum != no_term && language_.may_equal(factor, goal_.target))
        add_case({premise(language_.sum(goal_.sum, sum))}, {{factor, goal_.target}});
    }
  }

  LazyIntruder& owner_;
  Language& language_;
  Terms& terms_;
  Algebra& algebra_;
  System system_;  // without the constraint
  std::ptrdiff_t position_;
  Constraint goal_;
  Cases& cases_;
};

LazyIntruder::LazyIntruder(Language& language, bool makes_keys)
    : language_(language), makes_keys_(makes_keys), list_(language.terms.symbol("list#")) {
  for (const Destructor& rule : language.terms.signature.destructors)
    for (const TermId argument : rule.arguments) add_ways_in(language.algebra, rule, argument, ways_in_);
}

bool LazyIntruder::is_solved(const Constraint& constraint) const {
  const TermId target = constraint.target;
  const bool is_own_pair = constraint.level == 0 && language_.is_own(language_.without_inverse(target));
  return constraint.source == no_term &&
         (language_.terms.is_variable(target) || language_.is_bag(target) || is_own_pair);
}

std::size_t LazyIntruder::first_unsolved(const System& system) const {
  std::size_t position = 0;
  while (position < system.constraints.size() && is_solved(system.constraints[position])) ++position;
  return position;
}

void LazyIntruder::reduce(System system, std::size_t position, Cases& cases) {
  Reduction(*this, std::move(system), position, cases).apply();
}

Intruder& LazyIntruder::intruder_at(const System& system, std::size_t level) {
  std::vector<TermId> given(system.messages.begin(),
                            system.messages.begin() + static_cast<std::ptrdiff_t>(level));
  for (const Constraint& constraint : system.constraints)
    if (constraint.level <= level && is_solved(constraint)) given.push_back(constraint.target);
  make_set(given);
  std::unique_ptr<Intruder>& intruder = intruders_[language_.terms.make(list_, given)];
  if (!intruder) {
    intruder = std::make_unique<Intruder>(language_.algebra, makes_keys_);
    for (const TermId term : given) intruder->learn(term);
  }
  return *intruder;
}

}  // namespace sate::reference
