#include "frontend/protocol/messages.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "frontend/limits.hpp"
#include "sate/format.hpp"
#include "sate/hash.hpp"
#include "sate/lists.hpp"
#include "sate/subterms.hpp"

namespace sate::protocol {
namespace {

constexpr std::uint32_t symbol_limit = 100'000;

// `function` and `hash` are what AVISPA 1.0 called hash_func.
constexpr std::array<std::pair<std::string_view, TermId>, 12> simple_types{{
    {"message", type::message},
    {"agent", type::agent},
    {"text", type::text},
    {"nat", type::nat},
    {"bool", type::boolean},
    {"public_key", type::public_key},
    {"symmetric_key", type::symmetric_key},
    {"hash_func", type::hash_func},
    {"protocol_id", type::protocol_id},
    {"channel", type::channel},
    {"function", type::hash_func},
    {"hash", type::hash_func},
}};

bool is_any_message(const Terms& terms, TermId term) {
  return terms.is_variable(term) && terms.type(term) == type::message;
}

// A sum has a type other than message only if all its summands but one cancel.
bool sum_can_have_type(const Terms& terms, TermId sum, TermId type) {
  const std::vector<TermId> summands = flattened(terms, sum, Op::xor_);
  const auto is_any = [&](TermId summand) { return is_any_message(terms, summand); };
  const auto fits = [&](TermId summand) { return can_have_type(terms, summand, type); };
  return std::ranges::any_of(summands, is_any) ||
         (summands.size() % 2 == 1 && std::ranges::any_of(summands, fits));
}

bool types_overlap(const Terms& terms, TermId first, TermId second) {
  if (first == second || first == type::message || second == type::message) return true;
  if (is_enumeration(terms, first) || is_enumeration(terms, second)) return true;
  if (terms.head(first) != terms.head(second)) return false;
  return std::ranges::equal(terms.args(first), terms.args(second),
                            [&](TermId a, TermId b) { return types_overlap(terms, a, b); });
}

TermId fresh_parts(Terms& terms, const std::string& name, TermId type, std::vector<TermId>& fresh,
                   unsigned& count) {
  if (terms.op(type) != Op::constant && terms.op(type) != Op::other)
    return map_arguments(terms, type,
                         [&](TermId part) { return fresh_parts(terms, name, part, fresh, count); });
  const std::size_t prime = std::min(name.find('\''), name.size());
  return fresh_value(terms, formatted("{}#{}{}", name.substr(0, prime), ++count, name.substr(prime)), type,
                     fresh);
}

}  // namespace

TermId simple_type(std::string_view name) {
  for (const auto& [spelling, meaning] : simple_types)
    if (spelling == name) return meaning;
  return no_term;
}

std::vector<std::string_view> simple_type_names() {
  return mapped(simple_types, [](const auto& entry) { return entry.first; });
}

TermId set_type(Terms& terms) { return terms.make(sym::set, {type::message}); }

bool can_have_type(const Terms& terms, TermId term, TermId type) {
  if (type == type::message) return true;
  const std::span<const TermId> parts = terms.args(term);
  switch (terms.op(term)) {
    case Op::variable: return types_overlap(terms, terms.type(term), type);
    case Op::constant:
      if (is_enumeration(terms, type)) return contains(terms.args(type), term);
      return terms.type(term) == type;
    case Op::xor_: return sum_can_have_type(terms, term, type);
    case Op::exp: return terms.op(parts[1]) == Op::inv;
    case Op::inv:
      if (terms.op(parts[0]) == Op::inv) return can_have_type(terms, terms.arg(parts[0], 0), type);
      if (is_any_message(terms, parts[0])) return true;
      [[fallthrough]];
    default:
      return terms.head(term) == terms.head(type) &&
             std::ranges::equal(parts, terms.args(type), [&](TermId part, TermId wanted) {
               return can_have_type(terms, part, wanted);
             });
  }
}

TermId fold_left(Terms& terms, Symbol operation, std::span<const TermId> operands) {
  TermId folded = operands.front();
  for (const TermId operand : operands.subspan(1)) folded = terms.make(operation, {folded, operand});
  return folded;
}

TermId exp_as_hash(Terms& terms, TermId argument, std::vector<TermId>& known) {
  const TermId function = terms.constant("exp", type::hash_func);
  add_once(known, function);
  return terms.make(sym::apply, {function, argument});
}

TermId concatenate(Terms& terms, std::span<const TermId> parts) {
  TermId tail = parts.back();
  for (std::size_t position = parts.size() - 1; position-- > 0;)
    tail = terms.make(sym::pair, {parts[position], tail});
  return tail;
}

TermId fresh_value(Terms& terms, const std::string& name, TermId type, std::vector<TermId>& fresh) {
  if (terms.op(type) == Op::constant || terms.op(type) == Op::other)
    return fresh.emplace_back(terms.variable(name, is_enumeration(terms, type) ? type::message : type));
  unsigned count = 0;
  return fresh_parts(terms, name, type, fresh, count);
}

void reveal_known_sets(Protocol& protocol) {
  const Terms& terms = protocol.terms;
  IdMap<TermId, std::vector<TermId>> elements;
  for (const TermId fact : protocol.facts)
    if (terms.head(fact) == sym::contains) elements[terms.arg(fact, 1)].push_back(terms.arg(fact, 0));
  std::vector<TermId>& known = protocol.knowledge;
  IdSet<TermId> seen(known.begin(), known.end());
  seen.insert({intruder_name, start_signal});
  for (std::size_t next = 0; next != known.size();)
    for (const TermId element : elements[known[next++]])
      if (seen.insert(element).second) known.push_back(element);
}

TermId SizeLimit::operator()(TermId term, std::string_view where) {
  while (sizes_.size() <= index(term)) {
    std::uint32_t size = 1;
    for (const TermId part : terms_.args(static_cast<TermId>(sizes_.size())))
      size = std::min(size + sizes_[index(part)], symbol_limit + 1);
    sizes_.push_back(size);
  }
  log_.require(terms_.depth(term), limits::nesting, "levels of nesting in one message", where);
  log_.require(sizes_[index(term)], symbol_limit, "symbols in one message", where);
  return term;
}

}  // namespace sate::protocol
