#include "frontend/sate/problem_draft.hpp"

#include <algorithm>

#include "frontend/diagnostic_log.hpp"
#include "frontend/limits.hpp"
#include "frontend/sate/grammar.hpp"
#include "frontend/syntax/parser.hpp"
#include "sate/lists.hpp"

namespace sate::spec {
namespace {

Formula joining(bool conjunction, std::vector<Formula> parts) {
  Formula whole{.kind = conjunction ? Formula::Kind::all : Formula::Kind::any};
  for (Formula& part : parts)
    if (part.kind == whole.kind)
      std::ranges::move(part.parts, std::back_inserter(whole.parts));
    else
      whole.parts.push_back(std::move(part));
  return whole.parts.size() == 1 ? std::move(whole.parts.front()) : whole;
}

}  // namespace

const Node& bare(const Node& node) {
  const bool is_wrapper = node.kind == Part::all || node.kind == Part::any || node.kind == Part::relation;
  return is_wrapper && node.size() == 1 ? bare(node[0]) : node;
}

ProblemDraft::ProblemDraft(const Source& text, const Budget& limits)
    : source(text),
      budget(limits),
      tree(syntax::tree_of<grammar::file>(syntax::Parser<Part, grammar::blanks>(text, limits))) {}

std::vector<const Node*> ProblemDraft::assertions(Part part) const {
  std::vector<const Node*> found;
  for (const Node& assertion : tree.root.children)
    if (assertion.kind == part) found.push_back(&assertion);
  if (!found.empty())
    limits::require(found.size(), limits::items, "assertions of one kind", place(*found.back()));
  return found;
}

void ProblemDraft::error(const Node& node, const Complaint& complaint, Hint hint) {
  if (!errors_.empty() && errors_.back().place == place(node)) return;
  errors_.push_back(complaint.at(place(node), std::move(hint)));
  if (errors_.size() >= limits::errors) throw_errors();
}

void ProblemDraft::throw_errors() {
  if (errors_.empty()) return;
  sort_by_place(errors_);
  throw InputError(std::move(errors_));
}

TermId ProblemDraft::term(const Node& node) {
  budget.poll();
  Terms& terms = problem.terms;
  const std::string_view name = node.name();
  const Symbol head = terms.symbol(name);
  const char first = node.text.front();
  if (node.size() == 0 && (first == '_' || is_capital(first)) && !constants.contains(head)) {
    if (name != "_") return terms.variable(name);
    // Each anonymous variable is a different one, so its type records where it stands.
    return terms.variable(name, terms.constant(formatted("#{}", node.text.data() - source.text().data())));
  }
  return terms.make(head, mapped(node.children, [&](const Node& child) { return term(child); }));
}

Formula ProblemDraft::relation(const Node& parts, bool positive, std::vector<Literal>& literals) {
  const Node& left = parts[0];
  const Node& right = parts[2];
  const auto pair = [&](bool conjunction, bool left_sign, bool right_sign) {
    return joining(conjunction, {formula(left, literals, left_sign), formula(right, literals, right_sign)});
  };
  if (parts[1].kind == Part::implies) return pair(!positive, !positive, positive);
  if (parts[1].kind == Part::equivalent)
    return joining(false, {pair(true, true, positive), pair(true, false, !positive)});
  const auto kind =
      (parts[1].kind == Part::equal) == positive ? Formula::Kind::equal : Formula::Kind::unequal;
  literals.push_back({&left, &right, kind});
  return {kind, term(left), term(right)};
}

Formula ProblemDraft::formula(const Node& wrapped, std::vector<Literal>& literals, bool positive) {
  const Node& node = bare(wrapped);
  if (literals.size() > limits::items)
    limits::require(literals.size(), limits::items, "literals in a formula", place(node));
  if (node.kind == Part::negation) return formula(node[0], literals, !positive);
  if (node.kind == Part::relation) return relation(node, positive, literals);
  if (node.kind != Part::term) {
    const auto part = [&](const Node& child) { return formula(child, literals, positive); };
    return joining((node.kind == Part::all) == positive, mapped(node.children, part));
  }
  budget.poll();
  if (node.size() == 0 && node.text.front() != '\'' && (node.name() == "true" || node.name() == "false"))
    return joining((node.name() == "true") == positive, {});
  literals.push_back({&node, nullptr, positive ? Formula::Kind::present : Formula::Kind::absent});
  return {literals.back().kind, term(node)};
}

}  // namespace sate::spec
