#include "frontend/sate/write.hpp"

#include <array>
#include <ostream>
#include <span>

#include "frontend/prolog_names.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/subterms.hpp"

namespace sate {
namespace {

void collect_valued(const Terms& terms, const Formula& formula, std::vector<TermId>& variables) {
  if (formula.kind == Formula::Kind::present) terms.collect_variables(formula.left, variables);
  for (const Formula& part : formula.parts) collect_valued(terms, part, variables);
}

struct SateWriter {
  void write() {
    for (const BuiltInBound& bound : problem.bounds)
      out << formatted("% The rules have a bound built in: {} = {}.\n", bound.name, bound.value);
    for (const std::string& caveat : problem.caveats) out << formatted("% Note: {}.\n", caveat);
    write_sorts();
    out << "\n% Constants\n";
    for (const ConstantDeclaration& constant : problem.signature.constants) {
      const std::string arity =
          applied(constant.name, constant.arguments, [&](Symbol sort) { return names.of(sort); });
      out << formatted("constant({},{}).\n", arity, names.of(constant.sort));
    }
    if (!problem.invariants.empty()) out << "\n% Invariants\n";
    for (const Invariant& invariant : problem.invariants) write_invariant(invariant);
    out << formatted("\n% Initial state\nfacts({}).\n\n% Actions\n", list(shown(problem.initial), 7));
    for (const Rule& rule : problem.rules) write_rule(rule, false);
    for (const Rule& rule : problem.simplifications) write_rule(rule, true);
    out << "% Goals\n";
    for (const ProblemGoal& goal : problem.goals) write_goal(goal);
  }

  // f(a,b), or f if there are no arguments.
  template <class Range, class Show>
  std::string applied(Symbol head, const Range& arguments, Show show_argument) {
    const std::string name = names.of(head);
    return arguments.empty() ? name : formatted("{}({})", name, joined(arguments, ",", show_argument));
  }

  // A variable without a value gets a name of its own in each literal.
  std::string show(TermId term) {
    if (!terms.is_variable(term))
      return applied(terms.head(term), terms.args(term), [&](TermId argument) { return show(argument); });
    const std::string name = names.of_variable(term);
    return contains(valued, term) ? name : formatted("_{}_{}", name, literal);
  }

  // In a formula a bare true or false would be read as a truth value.
  std::string show_fluent(TermId fluent) {
    const std::string text = show(fluent);
    return text == "true" || text == "false" ? formatted("'{}'", text) : text;
  }

  std::string show(const Formula& formula) {
    const auto parts = [&](std::string_view sign, const char* if_none) -> std::string {
      if (formula.parts.size() == 1) return show(formula.parts.front());
      if (formula.parts.empty()) return if_none;
      return formatted("({})", joined(formula.parts, sign, [&](const Formula& part) { return show(part); }));
    };
    ++literal;
    switch (formula.kind) {
      case Formula::Kind::all: return parts(" & ", "true");
      case Formula::Kind::any: return parts("\n      | ", "false");
      case Formula::Kind::present: return show_fluent(formula.left);
      case Formula::Kind::absent: return "~" + show_fluent(formula.left);
      default:
        return joined(
            std::array{formula.left, formula.right},
            formula.kind == Formula::Kind::equal ? " = " : " \\= ", [&](TermId side) { return show(side); });
    }
  }

  std::vector<std::string> shown(const std::vector<TermId>& fluents) {
    return mapped(fluents, [&](TermId fluent) { return show_fluent(fluent); });
  }

  static std::string list(const std::vector<std::string>& texts, std::size_t indent) {
    return formatted("[{}]", joined(texts, ",\n" + std::string(indent, ' ')));
  }

  void write_sorts() {
    out << "% Sorts\n";
    IdSet<Symbol> written;
    const auto declare = [&](Symbol sort) {
      if (written.insert(sort).second) out << formatted("sort({}).\n", names.of(sort));
    };
    for (const ConstantDeclaration& constant : problem.signature.constants) {
      declare(constant.sort);
      for (const Symbol argument : constant.arguments) declare(argument);
    }
    for (const auto [upper, lower] : problem.signature.super_sorts) {
      declare(upper);
      declare(lower);
    }
    for (const auto [upper, lower] : problem.signature.super_sorts)
      out << formatted("super_sort({},{}).\n", names.of(upper), names.of(lower));
  }

  void write_invariant(const Invariant& invariant) {
    valued = variables_of(terms, {invariant.left, invariant.right});
    std::string text = (invariant.kind == Invariant::Kind::never ? "~" : "") + show(invariant.left);
    if (invariant.right != no_term)
      text += (invariant.kind == Invariant::Kind::equal ? " = " : " <=> ") + show(invariant.right);
    out << formatted("invariant({}).\n", text);
  }

  void write_rule(const Rule& rule, bool is_simplification) {
    valued = variables_of(terms, {rule.action});
    literal = 0;
    out << formatted("{}({},\n", is_simplification ? "simplification" : "action", show(rule.action));
    if (!is_simplification) out << formatted("    {},\n", show(rule.condition));
    std::vector<std::string> pre = shown(rule.pre);
    for (const TermId fluent : rule.absent) pre.push_back(show({Formula::Kind::absent, fluent}));
    out << formatted("    {},\n    {},\n    {}).\n\n", list(pre, 5), list(shown(rule.add), 5),
                     list(shown(rule.del), 5));
  }

  void write_goal(const ProblemGoal& goal) {
    valued.clear();
    literal = 0;
    collect_valued(terms, goal.formula, valued);
    const std::span parts =
        goal.formula.kind == Formula::Kind::all ? std::span(goal.formula.parts) : std::span(&goal.formula, 1);
    const std::vector<std::string> conjuncts = mapped(parts, [&](const Formula& part) { return show(part); });
    out << formatted("goal({}, true,\n    {}).\n", as_word(goal.name), list(conjuncts, 5));
  }

  std::ostream& out;
  const Problem& problem;
  const Terms& terms = problem.terms;
  PrologNames names{terms, false};
  std::vector<TermId> valued;  // of the assertion being written
  std::size_t literal = 0;
};

}  // namespace

void write_sate(std::ostream& out, const Problem& problem) { SateWriter{out, problem}.write(); }

}  // namespace sate
