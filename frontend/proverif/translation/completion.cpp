#include "frontend/proverif/translation/completion.hpp"

#include <algorithm>
#include <deque>
#include <functional>

#include "sate/applied_names.hpp"
#include "sate/commutativity.hpp"
#include "sate/format.hpp"
#include "sate/logic/matching.hpp"
#include "sate/subterms.hpp"

namespace sate::proverif {
namespace {

class Completer {
 public:
  Completer(const ReductionOrder& order, Splitter& splitter)
      : order_(order), splitter_(splitter), terms_(splitter.terms) {}

  std::optional<Completion> run(std::deque<Comparison> pending) {
    const std::size_t most_rules = 3 * pending.size() + 8;
    for (std::size_t made = 0; !pending.empty(); pending.pop_front()) {
      const TermId left = normal(pending.front().left);
      const TermId right = normal(pending.front().right);
      if (splitter_.rewritten(left, right, left) != no_term) continue;
      const std::optional<Comparison> rule = oriented(left, right);
      if (!rule || ++made > most_rules) return std::nullopt;
      add(splitter_.as_rule(*rule), pending);
    }
    return std::move(result_);
  }

 private:
  TermId normal(TermId term) {
    term = map_arguments(terms_, term, [&](TermId part) { return normal(part); });
    for (const auto [left, right] : result_.rules)
      if (const TermId result = splitter_.rewritten(term, left, right); result != no_term)
        return normal(result);
    return term;
  }

  Comparison over_variables(Comparison rule) {
    Substitution names;
    const auto make = [&](TermId old) { return splitter_.new_variable(terms_.stem(old)); };
    const TermId left = full_instance(terms_, rule.left, names, make);
    return {left, names.apply(terms_, rule.right)};
  }

  std::optional<Comparison> oriented(TermId left, TermId right) {
    if (order_.is_above(left, right)) return Comparison{left, right};
    if (order_.is_above(right, left)) return Comparison{right, left};
    const TermList variables = variables_of(terms_, {left});
    TermList group = three_that_commute(variables, left, right);
    if (group.empty()) group = two_that_swap(variables, left, right);
    if (group.empty()) return std::nullopt;
    const TermList moved = variables_of(terms_, group);
    TermList arguments = group;
    append_all(arguments, filtered(variables, [&](TermId one) { return !contains(moved, one); }));
    result_.spellings.push_back({private_term(left, arguments, group.size()), spelled_out(left)});
    return Comparison{left, result_.spellings.back().left};
  }

  // A new constructor on the arguments, which is named after the root of `namesake`.
  TermId private_term(TermId namesake, const TermList& arguments, std::size_t commuting) {
    const Symbol head = terms_.symbol(
        formatted("{}!{}", marked(terms_.stem(namesake)), terms_.signature.constructors.size()));
    declare(terms_, Constructor{head, static_cast<unsigned>(arguments.size()), false,
                                static_cast<std::uint8_t>(commuting)});
    return terms_.make(head, arguments);
  }

  bool becomes(TermId term, const TermList& variables, ArgumentOrder order, TermId other) {
    Substitution names;
    for (std::size_t position = 0; position < variables.size(); ++position)
      names.bind(variables[position], variables[order[position]]);
    return splitter_.rewritten(names.apply(terms_, term), other, term) != no_term;
  }

  // Three variables may stand in any order if two of them commute already, as in
  // exp(dh(x, y), z) = exp(dh(x, z), y): a swap and any one other permutation give all six.
  TermList three_that_commute(const TermList& variables, TermId left, TermId right) {
    for (std::size_t second = 1; second < variables.size(); ++second)
      for (std::size_t first = 0; first < second; ++first) {
        const TermList pair{variables[first], variables[second]};
        if (!becomes(left, pair, all_orders[1], left)) continue;
        for (const TermId third : without(without(variables, second), first))
          for (const ArgumentOrder order : all_orders)
            if (TermList three{pair[0], pair[1], third}; becomes(left, three, order, right)) return three;
      }
    return {};
  }

  // The two things that trade places, if the equation says no more than that. Where several variables move at
  // once, as in key(a, x, pk(b), pk(y)) = key(b, y, pk(a), pk(x)), these are side(a, x) and side(b, y) for a
  // new `side`.
  TermList two_that_swap(const TermList& variables, TermId left, TermId right) {
    const Comparison renaming = splitter_.as_rule({left, splitter_.listed(variables)});
    const TermId renamed = splitter_.rewritten(right, renaming.left, renaming.right);
    if (renamed == no_term) return {};
    const TermList images = flattened(terms_, renamed);
    TermList ones;
    TermList others;
    for (std::size_t position = 0; position < variables.size(); ++position) {
      const std::size_t partner = position_of(variables, images[position]);
      if (partner == variables.size() || images[partner] != variables[position]) return {};
      if (partner <= position) continue;
      ones.push_back(variables[position]);
      others.push_back(variables[partner]);
    }
    if (ones.size() < 2) return ones.empty() ? TermList() : TermList{ones[0], others[0]};
    const TermId side = private_term(left, ones, 0);
    return {side, terms_.make(terms_.head(side), others)};
  }

  // The term with only the file's symbols.
  TermId spelled_out(TermId term) {
    term = map_arguments(terms_, term, [&](TermId part) { return spelled_out(part); });
    for (const auto [commutative, spelling] : result_.spellings)
      if (Substitution values; match(terms_, commutative, term, values))
        return values.apply(terms_, spelling);
    return term;
  }

  // An older rule whose left side the new one rewrites is an equation again.
  void add(Comparison rule, std::deque<Comparison>& pending) {
    std::erase_if(result_.rules, [&](Comparison older) {
      const Comparison equation = over_variables(older);
      const auto is_rewritten = [&](TermId part) {
        return splitter_.rewritten(part, rule.left, rule.right) != no_term;
      };
      if (!has_subterm(terms_, equation.left, is_rewritten)) return false;
      pending.push_back(equation);
      return true;
    });
    result_.rules.push_back(rule);
    for (const Comparison other : result_.rules) {
      add_overlaps(over_variables(rule), other, pending);
      if (other != rule) add_overlaps(over_variables(other), rule, pending);
    }
  }

  // `outer` is over variables, and `inner` over placeholders.
  void add_overlaps(Comparison outer, Comparison inner, std::deque<Comparison>& pending) {
    for_each_place(outer.left, inner.right, [&](TermId part, TermId whole) {
      for (const Case& overlap : splitter_.equal({}, part, inner.left, whole))
        pending.push_back({overlap.value, splitter_.resolved(overlap.assumptions, outer.right)});
    });
  }

  // Calls `visit` with each part of the term that is no variable, and the term with `filling` in that one
  // place.
  void for_each_place(TermId term, TermId filling, const std::function<void(TermId, TermId)>& visit) {
    if (terms_.is_variable(term)) return;
    visit(term, filling);
    for (std::size_t position = 0; position < terms_.args(term).size(); ++position)
      for_each_place(terms_.arg(term, position), filling, [&](TermId part, TermId filled) {
        TermList arguments(terms_.args(term).begin(), terms_.args(term).end());
        arguments[position] = filled;
        visit(part, terms_.make(terms_.head(term), arguments));
      });
  }

  const ReductionOrder& order_;
  Splitter& splitter_;
  Terms& terms_;
  Completion result_;
};

}  // namespace

std::optional<Completion> complete(const std::vector<Comparison>& equations, ReductionOrder::Kind kind,
                                   Splitter& splitter) {
  // The swap of two exponents must be known before that of three.
  std::deque<Comparison> pending(equations.begin(), equations.end());
  std::ranges::stable_sort(pending, {}, [&](Comparison sides) { return splitter.terms.depth(sides.left); });
  const ReductionOrder order(kind, splitter.terms, equations);
  return Completer(order, splitter).run(std::move(pending));
}

}  // namespace sate::proverif
