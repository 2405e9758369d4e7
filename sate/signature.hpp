// The cryptographic primitives of a model, as data (Abadi and Blanchet, "Analyzing security protocols with
// secrecy types and logic programs", 2005). A constructor builds a message, and a destructor takes one apart
// by a rewrite rule. Public-key encryption is
//
//   constructors   pk(k)   aenc(m, p)
//   destructor     adec(aenc(m, pk(k)), k) -> m
//
// Every engine derives from these rows what the intruder can build and open, so a new primitive needs no
// code. Pairs, inv, exp and xor are built in, because they have equations. docs/model.md has more.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace sate {

class Terms;
enum class Symbol : std::uint32_t {};
enum class TermId : std::uint32_t {};

inline constexpr std::size_t most_commuting = 3;

struct Constructor {
  Symbol head{};
  unsigned arity = 0;     // at least 1
  bool is_public = true;  // the intruder may apply it
  // So many of its first arguments may stand in any order: none, two or three. With two, for example,
  // f(x, y, z) = f(y, x, z).
  std::uint8_t commuting = 0;
};

// A further way for the intruder to build a term, beside applying its constructor. The Diffie-Hellman
// equation exp(exp(g, x), y) = exp(exp(g, y), x) is a private, commutative constructor dh for both sides, and
//
//   dh(x, y)   is built from   exp(g, x) and y
//
// `result` is a constructor on distinct variables, and the needs have no other variable. No chain of
// constructions leads from a constructor back to itself, so building a term ends.
struct Construction {
  TermId result{};
  std::vector<TermId> needs;
};

// One rewrite rule. Its variables have the type `message`. A destructor never occurs in a term: a reader
// turns an honest agent's use of it into a pattern.
struct Destructor {
  Symbol head{};
  std::vector<TermId> arguments;
  TermId result{};
  bool is_public = true;
};

// A destructor as it is seen from the one message that the intruder takes apart. The rest of its arguments
// is built around that message (Schmidt, Meier, Cremers and Basin, "Automated analysis of Diffie-Hellman
// protocols and advanced security properties", 2012). So if `box` is public, the rule
//
//   unbox(box(seal(m), k), k) -> m
//
// has two deconstructions: of box(seal(m), k), and of a bare seal(m), which is first put in a box.
struct Deconstruction {
  Symbol destructor{};
  TermId pattern{};  // with `hole` in the place of the result
  std::vector<TermId> needs;
  TermId hole{};    // a variable
  TermId result{};  // the same variable, or the shape that its value must have
};

struct Signature {
  std::vector<Constructor> constructors;
  std::vector<Destructor> destructors;
  std::vector<Deconstruction> deconstructions;
  std::vector<Construction> constructions;
  // Further public rules, such as verify(sign(m, k), pk(k)) -> true. They give the intruder no term that the
  // rows above do not. But that one of them applies can tell a right guess from a wrong one.
  std::vector<Destructor> checks;
  // The one rule about a built-in operator that a language may ask for: root(exp(b, x), x) -> b.
  bool takes_roots = false;
};

// Adds a row to the signature of the store. A constructor must be declared before a term is made with it.
void declare(Terms& terms, Constructor constructor);
void declare(Terms& terms, Construction construction);
// The rule must be a subterm rule. Any other becomes a role: see transform/rule_role.hpp.
void declare(Terms& terms, Destructor destructor);

// A rule counts as a subterm rule if its result is inside its arguments, and these have only constructors,
// variables, and ground pairs. Where the first argument holds all the variables and the result directly, as
// in decrypt(crypt(k, m), inv(k)) -> m, the other arguments may have pairs and inverses too.
bool is_subterm_rule(const Terms& terms, const Destructor& rule);

// Whether some public rule takes its result from within that argument of the constructor. If not, nothing
// comes out of that place, whatever is around the term or inside it.
bool may_reveal(const Terms& terms, Symbol constructor, std::size_t position);
// The constants that the rules name. They are a part of every scenario.
std::vector<TermId> constants_of_rules(const Terms& terms);

}  // namespace sate
