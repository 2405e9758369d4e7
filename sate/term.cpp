#include "sate/term.hpp"

#include <algorithm>
#include <utility>

#include "sate/format.hpp"
#include "sate/hash.hpp"
#include "sate/lists.hpp"
#include "sate/prelude.hpp"

namespace sate {

Terms::Terms() : table_(1024) {
  // In the order of the constants in term.hpp.
  for (const char* name : {"", "pair", "crypt", "scrypt", "apply", "inv", "exp", "xor", "contains", "secret",
                           "witness", "request", "wrequest", "set", "enumeration"})
    symbol(name);
  nodes_.emplace_back();
  for (const char* name : {"message", "agent", "text", "nat", "bool", "public_key", "symmetric_key",
                           "hash_func", "protocol_id", "channel"})
    constant(name);
  constant("i", type::agent);
  constant("start", type::message);
  constant("xor()", type::message);
  declare_prelude(*this);
}

Terms::Terms(const Terms& other) : signature(other.signature), nodes_(other.nodes_), table_(other.table_) {
  for (const std::string& name : other.names_) symbol(name);
  for (Node& copied : nodes_) copied.arguments = keep({copied.arguments, copied.arity});
}

Symbol Terms::symbol(std::string_view name) {
  if (const auto known = symbols_.find(name); known != symbols_.end()) return known->second;
  const auto made = static_cast<Symbol>(names_.size());
  symbols_.emplace(names_.emplace_back(name), made);
  return made;
}

TermId Terms::variable(std::string_view name, TermId type) {
  return intern({.head = symbol(name), .type = type, .op = Op::variable, .ground = false});
}

TermId Terms::constant(std::string_view name, TermId type, Origin origin) {
  return intern({.head = symbol(name), .type = type, .origin = origin});
}

TermId Terms::make(Symbol head, std::span<const TermId> arguments) {
  return intern(
      {.arguments = arguments.data(), .arity = static_cast<std::uint32_t>(arguments.size()), .head = head});
}

void Terms::classify(Node& application) const {
  const auto has = [&](Symbol head, unsigned arity) {
    return application.head == head && application.arity == arity;
  };
  application.composable = has(sym::pair, 2);
  application.op = application.composable                                    ? Op::pair
                   : has(sym::inv, 1)                                        ? Op::inv
                   : has(sym::exp, 2)                                        ? Op::exp
                   : application.head == sym::xor_ && application.arity >= 2 ? Op::xor_
                                                                             : Op::other;
  for (const Constructor& constructor : signature.constructors)
    if (has(constructor.head, constructor.arity)) {
      application.op = Op::constructor;
      application.composable = constructor.is_public;
      application.commuting = constructor.commuting;
    }
}

TermId Terms::intern(const Node& wanted) {
  const std::span arguments(wanted.arguments, wanted.arity);
  std::uint64_t hash = scrambled(key_of(wanted.head, wanted.type));
  for (const TermId argument : arguments) hash = scrambled(hash + index(argument));
  const auto short_hash = static_cast<std::uint32_t>(hash);

  const std::size_t mask = table_.size() - 1;
  std::size_t slot = short_hash & mask;
  for (; table_[slot].term != no_term; slot = (slot + 1) & mask) {
    if (table_[slot].hash != short_hash) continue;
    const Node& held = node(table_[slot].term);
    if (held.head == wanted.head && (wanted.arity > 0 || held.op == wanted.op) && held.type == wanted.type &&
        held.origin == wanted.origin && std::ranges::equal(args(table_[slot].term), arguments))
      return table_[slot].term;
  }

  Node added = wanted;
  added.arguments = keep(arguments);
  for (const TermId argument : arguments) {
    added.depth = std::max(added.depth, depth(argument) + 1);
    added.ground = added.ground && is_ground(argument);
  }
  if (added.arity > 0) classify(added);
  const auto made = static_cast<TermId>(nodes_.size());
  nodes_.push_back(added);
  table_[slot] = {made, short_hash};
  if (2 * nodes_.size() > table_.size()) grow_table();
  return made;
}

const TermId* Terms::keep(std::span<const TermId> arguments) {
  constexpr std::size_t block_size = 4096;
  if (arguments.empty()) return nullptr;
  if (argument_blocks_.empty() ||
      argument_blocks_.back().size() + arguments.size() > argument_blocks_.back().capacity())
    argument_blocks_.emplace_back().reserve(std::max(block_size, arguments.size()));
  std::vector<TermId>& block = argument_blocks_.back();
  for (const TermId argument : arguments) block.push_back(argument);
  return &block[block.size() - arguments.size()];
}

void Terms::grow_table() {
  const std::size_t mask = 2 * table_.size() - 1;
  for (const Slot held : std::exchange(table_, std::vector<Slot>(mask + 1))) {
    if (held.term == no_term) continue;
    std::size_t slot = held.hash & mask;
    while (table_[slot].term != no_term) slot = (slot + 1) & mask;
    table_[slot] = held;
  }
}

std::string Terms::show(TermId term) const {
  if (args(term).empty()) return std::string(name(term));
  return formatted("{}({})", name(term), joined(args(term), ",", [&](TermId part) { return show(part); }));
}

void Terms::collect_variables(TermId term, std::vector<TermId>& found) const {
  if (is_variable(term)) add_once(found, term);
  for (const TermId argument : args(term))
    if (!is_ground(argument)) collect_variables(argument, found);
}

TermId Substitution::apply(Terms& terms, TermId term) const {
  if (terms.is_ground(term)) return term;
  if (!terms.is_variable(term))
    return map_arguments(terms, term, [&](TermId argument) { return apply(terms, argument); });
  const TermId value = find(term);
  return value == no_term ? term : value;
}

}  // namespace sate
