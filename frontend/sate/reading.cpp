#include "frontend/sate/reading.hpp"

#include <algorithm>
#include <tuple>

#include "frontend/limits.hpp"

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
  const Node* inner = &node;
  const auto is_wrapper = [](Part part) {
    return part == Part::all || part == Part::any || part == Part::relation;
  };
  while (is_wrapper(inner->kind) && inner->size > 1 && inner->size == inner[1].size + 1) ++inner;
  return *inner;
}

std::vector<const Node*> Reading::assertions(Part part) const {
  std::vector<const Node*> found;
  for (std::size_t position = 0; position < nodes.size(); position += nodes[position].size)
    if (nodes[position].kind == part) found.push_back(&nodes[position]);
  if (!found.empty())
    limits::require(found.size(), limits::items, "assertions of one kind", place(*found.back()));
  return found;
}

void Reading::error(const Node& node, std::string message, std::string hint) {
  if (!errors_.empty() && errors_.back().place == place(node)) return;
  errors_.push_back({place(node), std::move(message), std::move(hint), {}});
  if (errors_.size() >= limits::errors) throw_errors();
}

void Reading::throw_errors() {
  if (errors_.empty()) return;
  std::ranges::stable_sort(
      errors_, {}, [](const Diagnostic& error) { return std::tie(error.place.line, error.place.column); });
  throw InputError(std::move(errors_));
}

TermId Reading::term(const Node& node) {
  budget.poll();
  Terms& terms = problem.terms;
  const std::string_view name = node.name();
  const Symbol head = terms.symbol(name);
  const char first = node.text.front();
  if (node.size == 1 && (first == '_' || (first >= 'A' && first <= 'Z')) && !constants.contains(head))
    return terms.variable(name, name == "_" ? terms.constant(std::to_string(&node - nodes.data())) : no_term);
  std::vector<TermId> arguments;
  node.for_each_child([&](const Node& child) { arguments.push_back(term(child)); });
  return terms.make(head, arguments);
}

Formula Reading::relation(const std::vector<const Node*>& parts, bool positive,
                          std::vector<Literal>& literals) {
  const Node& left = *parts[0];
  const Node& right = *parts[2];
  const auto pair = [&](bool conjunction, bool left_sign, bool right_sign) {
    return joining(conjunction, {formula(left, left_sign, literals), formula(right, right_sign, literals)});
  };
  if (parts[1]->kind == Part::implies) return pair(!positive, !positive, positive);
  if (parts[1]->kind == Part::equivalent)
    return joining(false, {pair(true, true, positive), pair(true, false, !positive)});
  const auto kind =
      (parts[1]->kind == Part::equal) == positive ? Formula::Kind::equal : Formula::Kind::unequal;
  literals.push_back({&left, &right, kind});
  return {kind, term(left), term(right)};
}

Formula Reading::formula(const Node& wrapped, bool positive, std::vector<Literal>& literals) {
  const Node& node = bare(wrapped);
  if (literals.size() > limits::items)
    limits::require(literals.size(), limits::items, "literals in a formula", place(node));
  if (node.kind == Part::negation) return formula(*node.children().front(), !positive, literals);
  if (node.kind == Part::relation) return relation(node.children(), positive, literals);
  if (node.kind != Part::term) {
    std::vector<Formula> parts;
    node.for_each_child([&](const Node& child) { parts.push_back(formula(child, positive, literals)); });
    return joining((node.kind == Part::all) == positive, std::move(parts));
  }
  budget.poll();
  if (node.size == 1 && node.text.front() != '\'' && (node.name() == "true" || node.name() == "false"))
    return joining((node.name() == "true") == positive, {});
  literals.push_back({&node, nullptr, positive ? Formula::Kind::present : Formula::Kind::absent});
  return {literals.back().kind, term(node)};
}

}  // namespace sate::spec
