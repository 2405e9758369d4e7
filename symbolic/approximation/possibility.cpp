// The approximation's two questions: may these be equal, and may the intruder know this?
#include <algorithm>

#include "symbolic/approximation/approximation.hpp"

namespace sate::symbolic {

// The least fixed point of a recursive question. A question that meets itself is denied for the moment, so
// denials only stand once a pass has confirmed nothing new.
template <class Decide>
bool Approximation::remembered(std::uint64_t question, Decide decide) {
  if (const auto [entry, is_new] = answers_.try_emplace(question, Answer::asking); !is_new) {
    met_cycle_ = met_cycle_ || entry->second == Answer::asking;
    return entry->second == Answer::yes;
  }
  const bool possible = decide();
  answers_[question] = possible ? Answer::yes : Answer::no;
  if (possible)
    changed_ = true;
  else
    denials_.push_back(question);
  return possible;
}

void Approximation::forget_denials() {
  for (const std::uint64_t question : denials_) answers_.erase(question);
  denials_.clear();
}

template <class Ask>
bool Approximation::settled(Ask ask) {
  for (;;) {
    changed_ = met_cycle_ = false;
    const bool possible = ask();
    const bool doubtful = changed_ && met_cycle_;
    if (doubtful) forget_denials();
    denials_.clear();
    if (possible || !doubtful) return possible;
  }
}

TermId Approximation::abstracted(TermId term) {
  if (const auto entry = abstractions_.find(term); entry != abstractions_.end()) return entry->second;
  bool is_foreign = false;
  const TermId abstraction = theory_.rebuilt(term, [&](TermId leaf) {
    const auto original = scenario_.original_leaves.find(leaf);
    if (merges_ && original != scenario_.original_leaves.end()) leaf = original->second;
    is_foreign = is_foreign || (terms_.is_variable(leaf) && !bindings_.contains(leaf));
    return leaf;
  });
  return abstractions_[term] = is_foreign ? no_term : abstraction;
}

bool Approximation::may_equal(TermId left, TermId right) {
  if (!active_) return true;
  left = abstracted(left);
  right = abstracted(right);
  return left == no_term || right == no_term || settled([&] { return equal(left, right); });
}

bool Approximation::may_be_made_up(TermId variable) {
  return !active_ || may_equal(variable, terms_.constant("?", terms_.type(variable), Origin::intruder));
}

bool Approximation::may_know(TermId term) {
  if (!active_) return true;
  term = abstracted(term);
  return term == no_term || settled([&] { return known(term); });
}

template <class Allows>
bool Approximation::every_source(TermId variable, Allows allows) {
  const auto entry = bindings_.find(variable);
  if (entry == bindings_.end()) return true;
  return std::ranges::any_of(entry->second, [&](const Binding& binding) {
    return std::ranges::all_of(binding,
                               [&](const Source* source) { return source->is_unknown() || allows(*source); });
  });
}

bool Approximation::equal(TermId left, TermId right) { return possible(equations_.between(left, right)); }

bool Approximation::possible(EquationId id) {
  if (id == always || id == never) return id == always;
  return remembered(key_of(1, id), [&] { return decide_possible(equations_[id]); });
}

bool Approximation::may_take(TermId variable, TermId value) {
  return every_source(variable, [&](const Source& source) {
    return (source.supplied && known(value)) ||
           std::ranges::any_of(source.flow, [&](TermId held) { return equal(held, value); });
  });
}

bool Approximation::decide_possible(const Equation& equation) {
  switch (equation.kind) {
    case Equation::Kind::cases:
    case Equation::Kind::overlap:
      return std::ranges::any_of(equation.cases, [&](const Conjunction& parts) {
        return std::ranges::all_of(parts, [&](EquationId part) { return possible(part); });
      });
    case Equation::Kind::value: return may_take(equation.left, equation.right);
    case Equation::Kind::link:
      return may_take(equation.left, equation.right) && may_take(equation.right, equation.left);
    case Equation::Kind::exponents:
    case Equation::Kind::unsolved: return true;
    case Equation::Kind::linear: break;
  }
  // Each variable that is replaced by its values makes the sum longer, so long ones are simply allowed.
  constexpr std::size_t longest = 6;
  const TermList factors = theory_.factors(equation.left);
  const auto unknown = std::ranges::find_if(factors.rbegin(), factors.rend(),
                                            [&](TermId factor) { return variants_.is_linear(factor); });
  if (unknown == factors.rend() || factors.size() > longest) return true;
  return may_take(*unknown, theory_.sum(TermList{equation.left, *unknown}));
}

bool Approximation::known(TermId term) {
  if (terms_.op(term) == Op::constant)
    return terms_.origin(term) == Origin::intruder || is_obtained_.contains(term);
  return remembered(key_of(no_term, term), [&] { return decide_known(term); });
}

bool Approximation::decide_known(TermId term) {
  const auto is_known = [&](TermId part) { return known(part); };
  if (terms_.is_variable(term))
    return every_source(term, [&](const Source& source) {
      return source.supplied || std::ranges::any_of(source.flow, is_known);
    });
  if (terms_.op(term) == Op::exp) return known_power(term);
  if (terms_.op(term) == Op::xor_) return known_sum(term);
  if (terms_.op(term) == Op::inv && (theory_.is_open(term) || (intruder_keys_ && !terms_.is_ground(term))))
    return true;
  if (theory_.is_composable(term) && std::ranges::all_of(terms_.args(term), is_known)) return true;
  return terms_.op(term) != Op::pair &&
         std::ranges::any_of(obtained_like(term), [&](TermId obtained) { return equal(term, obtained); });
}

// He raises the base, or an obtained power that has all the exponents that he lacks and none too many.
bool Approximation::known_power(TermId term) {
  const Power wanted = theory_.power(term);
  TermList lacking = wanted.exponents;
  std::erase_if(lacking, [&](TermId exponent) { return known(exponent); });
  if (lacking.empty() && known(wanted.base)) return true;
  const auto within = [&](const TermList& some, const TermList& others) {
    return some.size() <= others.size() && std::ranges::all_of(some, [&](TermId one) {
             return std::ranges::any_of(others, [&](TermId other) { return equal(one, other); });
           });
  };
  return std::ranges::any_of(obtained_like(term), [&](TermId obtained) {
    const Power offered = theory_.power(obtained);
    if (theory_.is_open(offered.base)) return true;
    if (!within(lacking, offered.exponents)) return false;
    return theory_.is_open(wanted.base) ||
           (equal(wanted.base, offered.base) && within(offered.exponents, wanted.exponents));
  });
}

}  // namespace sate::symbolic
