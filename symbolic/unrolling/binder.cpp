// This is one step of symbolic execution. The state is matched first, then the equations are solved as far as
// they define variables, and what is left of the guard goes into the event for the solver.
#include "symbolic/unrolling/binder.hpp"

#include <algorithm>

namespace sate::symbolic {

std::string Leaves::name_after(TermId leaf) {
  return std::string(theory_.terms.stem(leaf)) + '#' + std::to_string(++count_);
}

TermId Leaves::any_value(TermId named_after, TermId type) {
  Terms& terms = theory_.terms;
  if (theory_.untyped || type == no_term) type = type::message;
  if (terms.op(type) == Op::constant || terms.op(type) == Op::other)
    return made.emplace_back(terms.variable(name_after(named_after), type));
  const auto value_of = [&](TermId part) { return any_value(named_after, part); };
  return theory_.combined(terms.head(type), mapped(terms.args(type), value_of));
}

TermId Leaves::like(TermId leaf, Origin origin) {
  Terms& terms = theory_.terms;
  const std::string name = name_after(leaf);
  return made.emplace_back(origin == Origin::declared ? terms.variable(name, terms.type(leaf))
                                                      : terms.constant(name, terms.type(leaf), origin));
}

TermId Binder::new_value(TermId variable) {
  TermId value = iteration_.find(variable);
  if (value == no_term) iteration_.bind(variable, value = leaves_.any_value(variable, terms_.type(variable)));
  if (negated_) {
    for (const TermId part : variables_of(terms_, {value})) universal_.insert(part);
  } else {
    terms_.collect_variables(value, event.binds);
    event.values.bind(variable, value);
  }
  return value;
}

void Binder::make_fresh(TermId variable) {
  if (iteration_.find(variable) == no_term) iteration_.bind(variable, leaves_.like(variable, Origin::fresh));
  event.values.bind(variable, event.creates.emplace_back(iteration_.find(variable)));
}

TermId Binder::instance(TermId pattern) {
  return theory_.rebuilt(pattern, [&](TermId leaf) {
    if (!terms_.is_variable(leaf)) return leaf;
    const TermId value = event.values.find(leaf);
    return value == no_term ? new_value(leaf) : value;
  });
}

bool Binder::is_bound(TermId pattern) const {
  return !has_variable(terms_, pattern,
                       [&](TermId variable) { return event.values.find(variable) == no_term; });
}

bool Binder::assign(TermId variable, TermId value) {
  switch (theory_.fit(value, terms_.type(variable))) {
    case Fit::yes: event.values.bind(variable, value); return true;
    case Fit::maybe: return equate(new_value(variable), value);
    case Fit::no: break;
  }
  return false;
}

bool Binder::equate(TermId left, TermId right) {
  if (theory_.clash(left, right)) return false;
  if (left != right) event.guard.equal.push_back({left, right});
  return true;
}

bool Binder::match(TermId pattern, TermId value) {
  if (is_bound(pattern)) return equate(instance(pattern), value);
  if (terms_.is_variable(pattern)) return assign(pattern, value);
  const Op op = terms_.op(pattern);
  const bool is_free = op == Op::pair
                           ? !theory_.untyped
                           : op == Op::other || (op == Op::constructor && !terms_.commutes(pattern));
  const std::span<const TermId> parts = terms_.args(pattern);
  if (!is_free || terms_.head(pattern) != terms_.head(value) || parts.size() != terms_.args(value).size()) {
    deferred_.push_back({pattern, value});
    return true;
  }
  for (std::size_t position = 0; position < parts.size(); ++position)
    if (!match(parts[position], terms_.arg(value, position))) return false;
  return true;
}

// Takes one equation off the list and matches its sides, if one can be: by preference one with a side whose
// variables all have values, and otherwise one that defines a variable. Returns false if the match fails.
bool Binder::solve_one() {
  const auto defines = [&](TermId variable, TermId definition) {
    return terms_.is_variable(variable) && !occurs(terms_, variable, definition);
  };
  for (const bool needs_value : {true, false})
    for (std::size_t position = 0; position < equations_.size(); ++position) {
      const auto [left, right] = equations_[position];
      for (const auto [pattern, source] : {Comparison{left, right}, Comparison{right, left}})
        if (needs_value ? is_bound(source) : defines(pattern, source)) {
          equations_ = without(std::move(equations_), position);
          return match(pattern, instance(source));
        }
    }
  return true;
}

bool Binder::solve_equations() {
  for (std::size_t left = SIZE_MAX; equations_.size() < left;) {
    left = equations_.size();
    if (!solve_one()) return false;
  }
  for (const auto& [left, right] : equations_) {
    const TermId value = instance(right);
    if (!equate(instance(left), value)) return false;
  }
  for (const auto& [pattern, value] : deferred_)
    if (!equate(instance(pattern), value)) return false;
  return true;
}

bool Binder::test_negations(const Guard& guard) {
  for (const TermId fact : guard.absent) event.guard.absent.push_back(instance(fact));
  event.guard.unless = guard.unless;
  for (Justification& justification : event.guard.unless)
    for_each_justification_term(justification, [&](TermId& term) { term = instance(term); });
  for (const Comparison test : guard.unequal) {
    const TermId left = instance(test.left);
    const TermId right = instance(test.right);
    if (left == right) return false;
    if (!theory_.clash(left, right)) event.guard.unequal.push_back({left, right});
  }
  return true;
}

// If a variable Y that takes any message is received only in the sum Y + t, then the sum takes any message.
// So the new variable W is made to stand for the sum, and Y is W + t. The runs are the same, and what is
// received is a plain variable, which every search handles better. It pays only if the rest of the guard
// determines t.
void Binder::name_sums(const TermList& received) {
  TermList sums;
  TermList outside;  // the variables that occur outside every sum
  for (const TermId message : received)
    walk(terms_, message, [&](TermId part) {
      if (terms_.op(part) == Op::xor_) add_once(sums, theory_.normal(part));
      if (terms_.is_variable(part)) outside.push_back(part);
      return terms_.op(part) != Op::xor_;
    });
  for (std::size_t position = 0; position < sums.size(); ++position) {
    TermList open = variables_of(terms_, {sums[position]});
    std::erase_if(open, [&](TermId variable) { return is_bound(variable) || contains(outside, variable); });
    if (open.size() != 1 || !(theory_.untyped || terms_.type(open[0]) == type::message)) continue;
    const TermId variable = open[0];
    const TermId rest = theory_.sum(std::array{sums[position], variable});
    const auto has_it = [&](TermId term) { return occurs(terms_, variable, term); };
    if (has_it(rest) || std::ranges::any_of(without(sums, position), has_it)) continue;
    const std::array summands{instance(rest), new_value(variable)};
    event.values.truncate(event.values.size() - 1);
    event.values.bind(variable, theory_.sum(summands));
  }
}

bool Binder::test(const Guard& guard, const TermList& outputs) {
  equations_ = guard.equal;
  event.guard.last_phase = guard.last_phase;
  if (!solve_equations()) return false;
  name_sums(guard.known);
  for (const TermId message : guard.known) event.guard.known.push_back(instance(message));
  for (const TermId fact : guard.present) event.guard.present.push_back(instance(fact));
  for (const TermId output : outputs) instance(output);
  negated_ = true;
  const bool possible = test_negations(guard);
  negated_ = false;
  return possible;
}

bool Binder::take(const Transition& transition, TermId state) {
  TermList outputs{transition.after};
  for (const auto* list : {&transition.sends, &transition.deletes, &transition.adds})
    append_all(outputs, *list);
  for (const TermId variable : transition.fresh) make_fresh(variable);
  if (!match(transition.before, state) || !test(transition.guard, outputs)) return false;
  const auto instances = [&](const TermList& patterns) {
    return mapped(patterns, [&](TermId pattern) { return instance(pattern); });
  };
  event.guard.last_phase = transition.phase;
  event.sends = instances(transition.sends);
  event.deletes = instances(transition.deletes);
  event.adds = instances(transition.adds);
  return true;
}

}  // namespace sate::symbolic
