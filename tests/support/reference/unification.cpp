// The rules are tried in the order of Unification::apply, and the first that fits gives all the cases.
#include "tests/support/reference/unification.hpp"

#include <algorithm>
#include <numeric>

namespace sate::reference {
namespace {

constexpr unsigned fuel_of_a_split = 6;

class Unification {
 public:
  Unification(Language& language, System system, Cases& cases)
      : language_(language),
        terms_(language.terms),
        algebra_(language.algebra),
        system_(std::move(system)),
        cases_(cases) {}

  void apply() {
    auto [left, right] = system_.equations.back();
    system_.equations.pop_back();
    if (left == right) return keep();
    if (!language_.may_equal(left, right)) return;
    const auto either_is = [&](Op op) { return terms_.op(left) == op || terms_.op(right) == op; };
    for (const bool any_sort : {false, true})
      if (isolate(left, right, any_sort) || isolate(right, left, any_sort)) return keep();
    if (either_is(Op::xor_)) return cancel_factors(language_.sum(left, right));
    if (terms_.is_variable(right) && !language_.is_open(left)) std::swap(left, right);
    if (language_.is_open(left) && is_too_large(left, right)) return;
    if (either_is(Op::exp)) return equate_powers(left, right);
    if (language_.is_open(left) && occurs(terms_, left, right)) return name_flexible_part(left, right);
    if (either_is(Op::inv)) return equate_inverse(left, right);
    if (terms_.is_variable(left)) return equate_atoms(left, right);
    if (algebra_.untyped() && either_is(Op::pair)) return equate_words(left, right);
    for (std::size_t position = 0; position < terms_.args(left).size(); ++position)
      system_.equations.push_back({terms_.arg(left, position), terms_.arg(right, position)});
    std::vector<std::size_t> order(terms_.commuting(left));
    std::iota(order.begin(), order.end(), 0);
    while (std::ranges::next_permutation(order).found) {
      auto equation = cases_.emplace_back(system_).equations.end() - std::ssize(terms_.args(left));
      for (const std::size_t position : order) (equation++)->right = terms_.arg(right, position);
    }
    keep();
  }

 private:
  void keep() { cases_.push_back(std::move(system_)); }

  // The last of the equations is solved first.
  void add_case(std::initializer_list<Comparison> equations) {
    cases_.push_back(system_);
    cases_.back().equations.insert(cases_.back().equations.end(), equations);
  }

  // Binding a variable forgets what its sort excluded, which loses no solution.
  bool isolate(TermId term, TermId value, bool any_sort) {
    for (const auto& [variable, solution] : language_.solutions(term, value)) {
      const bool fits = any_sort ? language_.may_have_root(variable, terms_.op(solution))
                                 : language_.has_sort(variable, type::message);
      if (!fits) continue;
      language_.bind(system_, variable, solution);
      return true;
    }
    return false;
  }

  // A sum is zero if its first factor equals another and the rest is zero, unless a factor is itself a sum.
  void cancel_factors(TermId sum) {
    const std::vector<TermId> factors = algebra_.factors(sum);
    if (factors.size() <= 2) return add_case({{factors[0], factors.size() == 2 ? factors[1] : xor_zero}});
    if (std::ranges::any_of(factors,
                            [&](TermId factor) { return language_.may_have_root(factor, Op::xor_); }))
      add_relaxed(cases_, system_);
    for (const TermId other : std::span(factors).subspan(1))
      if (language_.may_equal(factors[0], other))
        add_case({{language_.sum(sum, language_.sum(factors[0], other)), xor_zero}, {factors[0], other}});
  }

  // Whether every instance of `whole` contains that of `part`, or its inverse.
  bool survives(TermId part, TermId whole) const {
    if (part == whole) return true;
    if (terms_.is_ground(whole)) return false;
    const auto any_holds = [&](std::span<const TermId> parts) {
      return std::ranges::any_of(parts, [&](TermId inner) { return survives(part, inner); });
    };
    if (terms_.op(whole) == Op::exp) {
      const Algebra::Power power = algebra_.power(whole);
      return !language_.may_have_root(power.base, Op::exp) &&
             (survives(part, power.base) ||
              (!language_.may_cancel(power.exponents) && any_holds(power.exponents)));
    }
    if (terms_.op(whole) == Op::xor_ && language_.may_have_root(whole, Op::constant)) return false;
    return any_holds(terms_.args(whole));
  }

  // The occurs check. Putting the value in once shows that the X of X = h(exp(X,a)) is no power.
  bool is_too_large(TermId variable, TermId value) {
    if (!occurs(terms_, variable, value) || algebra_.power(value).base == variable) return false;
    if (survives(variable, value)) return true;
    const TermId unfolded = language_.substituted(value, variable, {&value, 1});
    return !language_.is_flexible(value) && unfolded != value && survives(value, unfolded);
  }

  // X = h(xor(X,Y)) becomes X = h(Z) and Z = xor(X,Y), which can be solved for Y.
  void name_flexible_part(TermId variable, TermId value) {
    if (!system_.spend(2 * fuel_of_a_split)) return add_relaxed(cases_, system_);
    const TermId pure = purified(variable, value);
    system_.equations.push_back({variable, pure});
    keep();
  }

  TermId purified(TermId variable, TermId term) {
    if (!occurs(terms_, variable, term)) return term;
    if (terms_.op(term) != Op::exp && terms_.op(term) != Op::xor_)
      return map_arguments(terms_, term, [&](TermId part) { return purified(variable, part); });
    const TermId name = language_.variable(system_, type::message);
    system_.equations.push_back({name, term});
    return name;
  }

  // inv(S) = T is S = inv(T), which gets further only if S may be an inverse.
  void equate_inverse(TermId left, TermId right) {
    if (terms_.op(left) != Op::inv) std::swap(left, right);
    const TermId key = terms_.arg(left, 0);
    if (terms_.op(right) != Op::inv && !language_.may_have_root(key, Op::inv)) return;
    system_.equations.push_back({key, algebra_.inverse(right)});
    keep();
  }

  void equate_atoms(TermId variable, TermId atom) {
    if (language_.is_own(variable) && terms_.is_variable(atom)) std::swap(variable, atom);
    const TermId type = terms_.type(variable);
    const bool are_sets = terms_.head(type) == sym::set && terms_.head(terms_.type(atom)) == sym::set;
    const bool is_key = type == type::public_key && language_.has_sort(atom, language_.own_key);
    if (type != terms_.type(atom) && !are_sets && !is_key) return;
    language_.bind(system_, variable, atom);
    keep();
  }

  // Levi's lemma: the first parts are equal, or one of them starts with the other.
  void equate_words(TermId left, TermId right) {
    add_case({{terms_.arg(left, 1), terms_.arg(right, 1)}, {terms_.arg(left, 0), terms_.arg(right, 0)}});
    add_overlap(left, right);
    add_overlap(right, left);
  }

  void add_overlap(TermId longer, TermId shorter) {
    const TermId first = terms_.arg(longer, 0);
    const TermId rest = terms_.arg(longer, 1);
    if (!language_.may_have_root(first, Op::pair) ||
        !language_.may_have_root(terms_.arg(shorter, 1), Op::pair))
      return;
    System next = system_;
    const bool may_go_on =
        !terms_.is_variable(first) || occurs(terms_, first, rest) || occurs(terms_, first, shorter);
    if (may_go_on && !next.spend(fuel_of_a_split)) return add_relaxed(cases_, std::move(next));
    const TermId overlap = language_.variable(next, type::message);
    next.equations.push_back({terms_.make(sym::pair, {overlap, rest}), terms_.arg(shorter, 1)});
    next.equations.push_back({first, terms_.make(sym::pair, {terms_.arg(shorter, 0), overlap})});
    cases_.push_back(std::move(next));
  }

  // Two powers whose bases are no powers are equal if the bases are, and the quotient of the exponents is
  // empty. Any other term counts as a power without exponents.
  void equate_powers(TermId left, TermId right) {
    const Algebra::Power from = algebra_.power(left);
    const Algebra::Power to = algebra_.power(right);
    const std::vector<TermId> quotient = algebra_.quotient(to, from);
    if (quotient.empty()) return add_case({{from.base, to.base}});
    if (from.base == to.base) return cancel_exponents(quotient);
    for (const TermId base : {from.base, to.base}) {
      if (!language_.may_have_root(base, Op::exp)) continue;
      if (language_.is_open(base) && system_.spend(1)) {
        const TermId root = language_.variable(system_, language_.non_power);
        const TermId power = language_.raised(root, language_.variable(system_, language_.bag));
        system_.equations.push_back({left, right});
        language_.bind(system_, base, power);
        return keep();
      }
      add_relaxed(cases_, system_);
    }
    add_case({vanishing(quotient), {from.base, to.base}});
  }

  Comparison vanishing(const std::vector<TermId>& exponents) {
    return {algebra_.raised(start_signal, exponents), start_signal};
  }

  bool is_constrained(TermId bag) const {
    return std::ranges::any_of(system_.constraints, [&](const Constraint& constraint) {
      return language_.without_inverse(constraint.target) == language_.without_inverse(bag);
    });
  }

  // Gives `bag`, which may be an inverted one, these members.
  void fill(System& system, TermId bag, const std::vector<TermId>& members) {
    const TermId variable = language_.without_inverse(bag);
    language_.bind(system, variable, bag == variable ? members : language_.inverses(members));
  }

  // A bag of which nothing is asked takes the inverses of all the rest. Otherwise a single exponent must
  // cancel against another one, or against a member of a bag.
  void cancel_exponents(const std::vector<TermId>& exponents) {
    const auto is_bag = [&](TermId exponent) { return language_.is_bag(exponent); };
    for (std::size_t position = 0; position < exponents.size(); ++position) {
      const TermId bag = exponents[position];
      if (!is_bag(bag)) continue;
      if (std::ranges::count(exponents, bag) > 1) return cancel_without(bag, exponents);
      const std::vector<TermId> rest = without(exponents, position);
      if (is_constrained(bag) || contains(variables_of(terms_, rest), language_.without_inverse(bag)))
        continue;
      fill(system_, bag, language_.inverses(rest));
      return keep();
    }
    const auto single = std::ranges::find_if_not(exponents, is_bag);
    if (single == exponents.end()) return cancel_bags(exponents);
    const TermId inverse = algebra_.inverse(*single);
    for (const TermId other : exponents) {
      if (other == *single) continue;
      if (is_bag(other))
        add_member(other, inverse, exponents);
      else if (language_.may_equal(other, inverse))
        add_case({vanishing(exponents), {other, inverse}});
    }
  }

  void cancel_without(TermId bag, const std::vector<TermId>& exponents) {
    add_relaxed(cases_, system_);
    system_.equations.push_back(vanishing(exponents));
    fill(system_, bag, {});
    keep();
  }

  void add_member(TermId bag, TermId member, const std::vector<TermId>& exponents) {
    if (occurs(terms_, language_.without_inverse(bag), member)) return add_relaxed(cases_, system_);
    add_case({vanishing(exponents)});
    fill(cases_.back(), bag, {member, language_.variable(cases_.back(), language_.bag)});
  }

  // Each member of a bag cancels against a member of another, so a new bag holds what each two share.
  void cancel_bags(const std::vector<TermId>& bags) {
    std::vector<std::vector<TermId>> members(bags.size());
    for (std::size_t first = 0; first < bags.size(); ++first)
      for (std::size_t second = 0; second < first; ++second) {
        members[first].push_back(language_.variable(system_, language_.bag));
        members[second].push_back(algebra_.inverse(members[first].back()));
      }
    for (std::size_t position = 0; position < bags.size(); ++position)
      fill(system_, bags[position], members[position]);
    keep();
  }

  Language& language_;
  Terms& terms_;
  Algebra& algebra_;
  System system_;
  Cases& cases_;
};

}  // namespace

void unify_last(Language& language, System system, Cases& cases) {
  Unification(language, std::move(system), cases).apply();
}

}  // namespace sate::reference
