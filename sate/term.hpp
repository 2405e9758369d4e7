// Hash-consed first-order terms. Equal terms have equal ids, so comparing and hashing cost nothing.
//
//   Terms terms;
//   TermId nonce = terms.variable("Na", type::text);
//   TermId message = terms.make(sym::crypt, {terms.constant("kb", type::public_key), nonce});
//   terms.show(message);  // "crypt(kb,Na)"
//
// The store has a signature, which says what its function symbols are. It applies no equations. A leaf may
// carry a type, which is itself a term (see protocol.hpp); leaves of one name and different types are
// different terms.
#pragma once

#include <cstdint>
#include <deque>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "sate/signature.hpp"

namespace sate {

constexpr std::size_t index(Symbol symbol) { return static_cast<std::size_t>(symbol); }
constexpr std::size_t index(TermId term) { return static_cast<std::size_t>(term); }

inline constexpr TermId no_term{0};

// Symbols that every store has: the operators and facts of protocols.
namespace sym {
inline constexpr Symbol pair{1}, crypt{2}, scrypt{3}, apply{4}, inv{5}, exp{6}, xor_{7};
inline constexpr Symbol contains{8}, secret{9}, witness{10}, request{11}, wrequest{12}, set{13},
    enumeration{14};
}  // namespace sym

// Terms that every store has: the simple types, and the constants that the intruder always knows.
namespace type {
inline constexpr TermId message{1}, agent{2}, text{3}, nat{4}, boolean{5}, public_key{6}, symmetric_key{7},
    hash_func{8}, protocol_id{9}, channel{10};
}  // namespace type
inline constexpr TermId intruder_name{11};  // i
inline constexpr TermId start_signal{12};   // start
inline constexpr TermId xor_zero{13};       // the neutral element of xor

// What is at the root of a term. An operator or a constructor needs its symbol and its arity: 1 for inv, 2
// for pair and exp, 2 or more for xor. Any other application, facts included, is `other`.
enum class Op : std::uint8_t { variable, constant, pair, constructor, inv, exp, xor_, other };

// Where a constant comes from: the source text, an honest agent's new(), or the intruder.
enum class Origin : std::uint8_t { declared, fresh, intruder };

class Terms {
 public:
  Terms();
  Terms(const Terms& other);
  Terms(Terms&&) noexcept = default;
  Terms& operator=(const Terms& other) { return *this = Terms(other); }
  Terms& operator=(Terms&&) = default;
  ~Terms() = default;

  Symbol symbol(std::string_view name);
  TermId variable(std::string_view name, TermId type = no_term);
  TermId constant(std::string_view name, TermId type = no_term, Origin origin = Origin::declared);
  // With no arguments this is the untyped constant of that name.
  TermId make(Symbol head, std::span<const TermId> arguments);
  TermId make(Symbol head, std::initializer_list<TermId> arguments) {
    return make(head, std::span(arguments.begin(), arguments.size()));
  }

  Op op(TermId term) const { return node(term).op; }
  Symbol head(TermId term) const { return node(term).head; }
  // Stays valid for as long as the store lives.
  std::span<const TermId> args(TermId term) const { return {node(term).arguments, node(term).arity}; }
  TermId arg(TermId term, std::size_t position) const { return node(term).arguments[position]; }
  TermId type(TermId leaf) const { return node(leaf).type; }
  Origin origin(TermId constant) const { return node(constant).origin; }
  bool is_variable(TermId term) const { return op(term) == Op::variable; }
  bool is(TermId term, Symbol constructor) const {
    return op(term) == Op::constructor && head(term) == constructor;
  }
  // Whether anybody can build it from its arguments: it is a pair, or has a public constructor at its root.
  bool is_composable(TermId term) const { return node(term).composable; }
  // Whether it has a commutative constructor at its root.
  bool commutes(TermId term) const { return commuting(term) > 0; }
  std::size_t commuting(TermId term) const { return node(term).commuting; }  // as in Constructor
  bool is_ground(TermId term) const { return node(term).ground; }
  // A leaf has depth 0.
  std::uint32_t depth(TermId term) const { return node(term).depth; }
  std::string_view name(Symbol head) const { return names_[index(head)]; }
  std::string_view name(TermId term) const { return name(head(term)); }
  // The user's part of a name that the checker made: Na for Na' and for Na#3.
  std::string_view stem(TermId leaf) const { return name(leaf).substr(0, name(leaf).find_first_of("'#")); }
  // One more than the largest id; an argument's id is always below its parent's.
  std::size_t size() const { return nodes_.size(); }

  // Prefix notation: f(a,X).
  std::string show(TermId term) const;
  // Appends the variables of `term` that `found` lacks, from left to right.
  void collect_variables(TermId term, std::vector<TermId>& found) const;

  Signature signature;  // at first that of prelude.hpp

 private:
  struct Node {
    const TermId* arguments = nullptr;
    std::uint32_t arity = 0;
    Symbol head{};
    TermId type = no_term;
    std::uint32_t depth = 0;
    Op op = Op::constant;
    Origin origin = Origin::declared;
    bool ground = true;
    bool composable = false;
    std::uint8_t commuting = 0;
  };

  // The hash is kept here, so that a search of the table need not look at the nodes that it passes.
  struct Slot {
    TermId term = no_term;  // if the slot is free
    std::uint32_t hash = 0;
  };

  const Node& node(TermId term) const { return nodes_[index(term)]; }
  TermId intern(const Node& wanted);
  void classify(Node& application) const;
  const TermId* keep(std::span<const TermId> arguments);
  void grow_table();

  std::deque<std::string> names_;
  std::unordered_map<std::string_view, Symbol> symbols_;
  std::vector<Node> nodes_;
  std::vector<std::vector<TermId>> argument_blocks_;  // never reallocated, so spans into them last
  std::vector<Slot> table_;                           // open addressing
};

struct Comparison {
  TermId left = no_term;
  TermId right = no_term;

  friend bool operator==(Comparison, Comparison) = default;
};

// Values for a rule's few variables.
class Substitution {
 public:
  void bind(TermId variable, TermId value) { entries_.emplace_back(variable, value); }
  // no_term if the variable has no value.
  TermId find(TermId variable) const {
    for (const auto& [bound, value] : entries_)
      if (bound == variable) return value;
    return no_term;
  }
  // Replaces each bound variable once; values are not substituted again.
  TermId apply(Terms& terms, TermId term) const;
  std::size_t size() const { return entries_.size(); }
  // Forgets all but the first `count` bindings.
  void truncate(std::size_t count) { entries_.resize(count); }
  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }

 private:
  std::vector<std::pair<TermId, TermId>> entries_;
};

// `term` with `rewrite` applied to each argument.
template <class Rewrite>
TermId map_arguments(Terms& terms, TermId term, Rewrite rewrite) {
  const std::span<const TermId> old = terms.args(term);
  if (old.empty()) return term;
  if (old.size() == 2) {
    const TermId left = rewrite(old[0]);
    return terms.make(terms.head(term), {left, rewrite(old[1])});
  }
  std::vector<TermId> changed;
  changed.reserve(old.size());
  for (const TermId argument : old) changed.push_back(rewrite(argument));
  return terms.make(terms.head(term), changed);
}

}  // namespace sate
