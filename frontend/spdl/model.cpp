#include "frontend/spdl/model.hpp"

#include "frontend/limits.hpp"
#include "frontend/protocol/messages.hpp"
#include "sate/format.hpp"
#include "sate/printer.hpp"

namespace sate::spdl {

std::vector<TermId> Event::terms() const {
  return filtered(std::vector{from, to, pattern, message}, [](TermId term) { return term != no_term; });
}

TermId Model::add_name(Name name) {
  const std::string unique = formatted("{}#{}", name.spelling, names.size());
  const bool varies = name.sort == Name::Sort::variable || name.sort == Name::Sort::role;
  const TermId leaf = varies ? terms.variable(unique) : terms.constant(unique);
  names.emplace(leaf, std::move(name));
  return leaf;
}

bool Model::is_ticket(TermId term) const {
  return is(term, Name::Sort::variable) && (name(term).types.empty() || contains(name(term).types, ticket));
}

bool Model::is_always_known(TermId term) const {
  if (terms.op(term) == Op::pair)
    return is_always_known(terms.arg(term, 0)) && is_always_known(terms.arg(term, 1));
  return is_leaf(term) && (name(term).is_public || name(term).sort == Name::Sort::role);
}

bool Model::is_agent(TermId term) const {
  if (!is_leaf(term) || name(term).types != std::vector{agent}) return false;
  return name(term).sort != Name::Sort::variable || switches.matching == Switches::Matching::typed;
}

bool Model::can_hold(TermId variable, TermId value) const {
  if (!is(variable, Name::Sort::variable)) return false;
  if (is_ticket(variable) || switches.matching == Switches::Matching::untyped) return true;
  if (!is_leaf(value)) return false;
  const std::vector<TermId>& types = name(variable).types;
  return switches.matching == Switches::Matching::atoms ||
         std::ranges::find_first_of(types, name(value).types) != types.end();
}

std::vector<TermId> Model::names_in(TermId term, Name::Sort sort) const {
  std::vector<TermId> found =
      filtered(subterms_of(terms, {term}), [&](TermId part) { return is(part, sort); });
  make_set(found);
  return found;
}

std::vector<TermId> Model::flattened(TermId term) const {
  return term == no_term ? std::vector<TermId>{} : sate::flattened(terms, term);
}

TermId Model::tuple(std::span<const TermId> parts, std::string_view where) {
  if (parts.empty()) return no_term;
  const TermId whole = protocol::concatenate(terms, parts);
  log.require(terms.depth(whole), limits::nesting, "levels of nesting", where);
  return whole;
}

void Model::charge(TermId term, std::string_view where) {
  log.require(terms.depth(term), limits::nesting, "levels of nesting", where);
  while (sizes_.size() <= index(term)) {
    std::size_t size = 1;
    for (const TermId part : terms.args(static_cast<TermId>(sizes_.size()))) size += sizes_[index(part)];
    sizes_.push_back(std::min(size, limits::items + 1));
  }
  charge_symbols(sizes_[index(term)], where);
}

void Model::charge_symbols(std::size_t count, std::string_view where) {
  budget.poll();
  symbols_ += count;
  log.require(symbols_, limits::items, "symbols in the expanded terms", where);
}

std::string Model::show(TermId term) const {
  constexpr std::size_t longest = 80;
  const auto spelling = [&](TermId leaf) { return cut_after(name(leaf).spelling, longest); };
  return cut_after(TermPrinter{terms, TermPrinter::Style::alice_and_bob, spelling}.write(term).text, longest);
}

}  // namespace sate::spdl
