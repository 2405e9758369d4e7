#include "frontend/proverif/translation/completion.hpp"

#include <algorithm>
#include <deque>
#include <functional>
#include <map>

#include "sate/commutativity.hpp"
#include "sate/format.hpp"
#include "sate/logic/matching.hpp"
#include "sate/subterms.hpp"

namespace sate::proverif {
namespace {

class Completer {
 public:
  explicit Completer(Splitter& splitter) : splitter_(splitter), terms_(splitter.terms) {}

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

  // Whether every instance of `left` is above the same instance of `right`. A commutative constructor comes
  // before all symbols of the file.
  bool is_above(TermId left, TermId right) const {
    std::map<TermId, int> surplus;  // of each variable; no_term counts all symbols
    for (const auto& [side, weight] : {std::pair(left, 1), {right, -1}})
      for_each_subterm(terms_, side, [&, step = weight](TermId part) {
        surplus[no_term] += step;
        if (terms_.is_variable(part)) surplus[part] += step;
      });
    if (std::ranges::any_of(surplus, [](const auto& entry) { return entry.second < 0; })) return false;
    const auto rank = [&](TermId term) { return std::pair(!terms_.commutes(term), terms_.head(term)); };
    return surplus[no_term] > 0 ||
           (!terms_.is_variable(left) && !terms_.is_variable(right) && rank(left) > rank(right));
  }

  std::optional<Comparison> oriented(TermId left, TermId right) {
    if (is_above(left, right)) return Comparison{left, right};
    if (is_above(right, left)) return Comparison{right, left};
    const TermList variables = variables_of(terms_, {left});
    const TermList group = commuting_among(variables, left, right);
    if (group.empty()) return std::nullopt;
    const TermList arguments = variables_of(terms_, variables, group);
    const Symbol head = terms_.symbol(formatted("{}#{}", terms_.stem(left), result_.spellings.size() + 1));
    declare(terms_, Constructor{head, static_cast<unsigned>(arguments.size()), false,
                                static_cast<std::uint8_t>(group.size())});
    result_.spellings.push_back({terms_.make(head, arguments), spelled_out(left)});
    return Comparison{left, result_.spellings.back().left};
  }

  bool becomes(TermId term, const TermList& variables, ArgumentOrder order, TermId other) {
    Substitution names;
    for (std::size_t position = 0; position < variables.size(); ++position)
      names.bind(variables[position], variables[order[position]]);
    return splitter_.rewritten(names.apply(terms_, term), other, term) != no_term;
  }

  // The variables that the equation lets stand in any order, if it says no more than that. There are three if
  // two of them commute already, as in exp(dh(x, y), z) = exp(dh(x, z), y): a swap and any one other
  // permutation give all six.
  TermList commuting_among(const TermList& variables, TermId left, TermId right) {
    constexpr ArgumentOrder swap = all_orders[1];
    TermList two;
    for (std::size_t second = 1; second < variables.size(); ++second)
      for (std::size_t first = 0; first < second; ++first) {
        const TermList pair{variables[first], variables[second]};
        if (two.empty() && becomes(left, pair, swap, right)) two = pair;
        if (!becomes(left, pair, swap, left)) continue;
        for (const TermId third : without(without(variables, second), first))
          for (const ArgumentOrder order : all_orders)
            if (TermList three{pair[0], pair[1], third}; becomes(left, three, order, right)) return three;
      }
    return two;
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

  Splitter& splitter_;
  Terms& terms_;
  Completion result_;
};

}  // namespace

std::optional<Completion> complete(const std::vector<Comparison>& equations, Splitter& splitter) {
  // The swap of two exponents must be known before that of three.
  std::deque<Comparison> pending(equations.begin(), equations.end());
  std::ranges::stable_sort(pending, {}, [&](Comparison sides) { return splitter.terms.depth(sides.left); });
  return Completer(splitter).run(std::move(pending));
}

}  // namespace sate::proverif
