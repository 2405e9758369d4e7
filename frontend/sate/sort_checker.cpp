#include <algorithm>

#include "frontend/sate/problem_draft.hpp"
#include "frontend/spelling.hpp"
#include "frontend/wording.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::spec {

SortChecker::SortChecker(ProblemDraft& draft, bool supplies_declarations)
    : draft_(draft), supplies_declarations_(supplies_declarations) {}

// Narrows the declarations that could fit, argument by argument; the fault is in the one that leaves none.
SortChecker::Fault SortChecker::locate(const Node& node, Symbol sort, const VariableSorts& variables) {
  std::vector<ConstantDeclaration> fitting;
  for (const ConstantDeclaration& constant : sorts_.declarations_of(draft_.term(node)))
    if (sorts_.is_within(constant.sort, sort)) fitting.push_back(constant);
  for (std::size_t i = 0; i < node.size() && !fitting.empty(); ++i) {
    const Symbol expected = fitting.front().arguments[i];
    const TermId argument = draft_.term(node[i]);
    std::erase_if(fitting, [&](const ConstantDeclaration& constant) {
      return !sorts_.may_have(argument, constant.arguments[i], variables);
    });
    if (fitting.empty()) return locate(node[i], expected, variables);
  }
  return {&node, sort};
}

bool SortChecker::supply(const Fault& fault) {
  const TermId term = draft_.term(*fault.node);
  if (!supplies_declarations_ || terms_.is_variable(term) || !sorts_.declarations_of(term).empty())
    return false;
  const ConstantDeclaration constant{
      terms_.head(term), std::vector(terms_.args(term).size(), terms_.symbol("message")), fault.expected};
  const auto same_name = [&](const ConstantDeclaration& other) { return other.name == constant.name; };
  if (fault.expected == sorts_.action() || std::ranges::any_of(draft_.problem.signature.constants, same_name))
    return false;
  sorts_.declare(constant);
  draft_.problem.signature.constants.push_back(constant);
  draft_.problem.warnings.push_back(about("'{}' is not declared, and is taken to be of sort {}",
                                          terms_.name(term), terms_.name(fault.expected))
                                        .at(draft_.place(*fault.node), {}, "undeclared-constant"));
  return true;
}

void SortChecker::report_undeclared(const Node& node) {
  Speller speller(node.name());
  for (const ConstantDeclaration& constant : draft_.problem.signature.constants) {
    if (terms_.name(constant.name) == node.name())
      return draft_.error(node, wrong_argument_count(node.name(), constant.arguments.size(), node.size()));
    speller.consider(terms_.name(constant.name));
  }
  draft_.error(node, about("'{}' is not declared", node.name()), speller.suggestion());
}

void SortChecker::report(const Fault& fault, const VariableSorts& variables) {
  const TermId term = draft_.term(*fault.node);
  std::vector<Symbol> actual;
  if (terms_.is_variable(term))
    actual = variables.at(term);
  else
    for (const ConstantDeclaration& constant : sorts_.declarations_of(term)) add_once(actual, constant.sort);
  if (actual.empty()) return report_undeclared(*fault.node);
  draft_.error(*fault.node, about("'{}' has the sort {}, where {} is expected", terms_.name(term),
                                  joined(actual, " or ", [&](Symbol sort) { return terms_.name(sort); }),
                                  terms_.name(fault.expected)));
}

void SortChecker::check(const Node& node, Symbol sort, const VariableSorts& variables) {
  const TermId term = draft_.term(node);
  if (terms_.is_variable(term))
    return draft_.error(
        node, about("expected a term of sort {1}, found the variable {0}", node.name(), terms_.name(sort)),
        "a name that starts with a capital is a variable unless it is declared as a constant");
  while (!sorts_.may_have(term, sort, variables)) {
    const Fault fault = locate(node, sort, variables);
    if (!supply(fault)) return report(fault, variables);
  }
}

void SortChecker::check_declared(const Node& node) {
  const TermId term = draft_.term(node);
  if (sorts_.unsorted() || supplies_declarations_ || terms_.is_variable(term)) return;
  const std::span<const ConstantDeclaration> declarations = sorts_.declarations_of(term);
  const auto fits = [&](const ConstantDeclaration& constant) {
    return sorts_.may_have(term, constant.sort, {});
  };
  if (declarations.empty())
    report_undeclared(node);
  else if (std::ranges::none_of(declarations, fits))
    check(node, declarations.front().sort, {});
}

}  // namespace sate::spec
