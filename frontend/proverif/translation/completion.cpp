#include "frontend/proverif/translation/completion.hpp"

#include <algorithm>
#include <deque>
#include <functional>
#include <map>

#include "sate/format.hpp"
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
    for (std::size_t second = 1; second < variables.size(); ++second)
      for (std::size_t first = 0; first < second; ++first) {
        Substitution swap;
        swap.bind(variables[first], variables[second]);
        swap.bind(variables[second], variables[first]);
        if (splitter_.rewritten(swap.apply(terms_, left), right, left) == no_term) continue;
        TermList arguments{variables[first], variables[second]};
        append_all(arguments, without(without(variables, second), first));
        return Comparison{left, commutative_for(left, arguments)};
      }
    return std::nullopt;
  }

  TermId commutative_for(TermId term, const TermList& arguments) {
    const Symbol head = terms_.symbol(formatted("{}#{}", terms_.stem(term), result_.spellings.size() + 1));
    declare(terms_, Constructor{head, static_cast<unsigned>(arguments.size()), false, true});
    return result_.spellings.emplace_back(Comparison{terms_.make(head, arguments), term}).left;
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
  return Completer(splitter).run({equations.begin(), equations.end()});
}

}  // namespace sate::proverif
