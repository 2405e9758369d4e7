// The intruder always knows a, b, c1, c2, h, p and inv(q), and most often g.
#include "tests/support/puzzles/palette.hpp"

#include "frontend/protocol/messages.hpp"

namespace sate::puzzles {
namespace {

constexpr std::size_t envelope_kinds = 12;

Theme draw_theme(Dice& dice) {
  const std::size_t algebra = dice.below(100);
  Theme theme;
  theme.powers = algebra < 40;
  theme.sums = algebra >= 36 && algebra < 56;
  theme.inverses = algebra >= 56 ? algebra < 82 : dice.chance(theme.sums ? 20 : 40);
  theme.negation = dice.chance(35);
  theme.sets = dice.chance(algebra >= 82 ? 40 : 20);
  theme.rich_types = dice.chance(algebra >= 82 ? 80 : 30);
  theme.twins = dice.chance(algebra >= 82 ? 50 : 15);
  theme.untyped = dice.chance(12);
  theme.intruder_keys = dice.chance(theme.inverses ? 20 : 5);
  return theme;
}

}  // namespace

Palette::Palette(Terms& terms, Dice& dice) : theme(draw_theme(dice)), terms_(terms), dice_(dice) {
  atoms_ = {constant("c1"), constant("n1"), constant(dice.pick<const char*>({"c2", "n2", "k2", "a", "g"}))};
  if (theme.twins) atoms_.push_back(constant("n2"));
  if (theme.inverses) atoms_.push_back(constant(dice.chance(50) ? "p" : "q"));
  envelopes_ = {dice.below(4), dice.below(envelope_kinds)};
}

TermId Palette::constant(std::string_view name) const {
  switch (name[0]) {
    case 'a':
    case 'b': return terms_.constant(name, type::agent);
    case 'k': return terms_.constant(name, type::symmetric_key);
    case 'p':
    case 'q': return terms_.constant(name, type::public_key);
    case 'f':
    case 'h': return terms_.constant(name, type::hash_func);
    default: return terms_.constant(name, type::text);
  }
}

TermId Palette::cipher(TermId key, TermId content) {
  const TermId key_type = terms_.args(key).empty() ? terms_.type(key) : key;
  return terms_.make(protocol::cipher_for(terms_, key_type), {key, content});
}

TermId Palette::leaf(const std::vector<TermId>& held) {
  if (held.empty() || dice_.chance(25)) return atom();
  return dice_.chance(55) ? held.back() : dice_.pick(held);
}

Symbol Palette::draw_operator() {
  std::vector<Symbol> choices{sym::pair, sym::apply, dice_.chance(50) ? sym::scrypt : sym::pair};
  if (theme.inverses) choices.insert(choices.end(), theme.powers ? 2 : 6, sym::inv);
  if (theme.powers) choices.insert(choices.end(), 10, sym::exp);
  if (theme.sums) choices.insert(choices.end(), 8, sym::xor_);
  return dice_.pick(choices);
}

TermId Palette::exponent(const std::vector<TermId>& held) {
  std::vector<TermId> nonces = held;
  std::erase_if(nonces, [&](TermId variable) { return terms_.type(variable) != type::text; });
  const TermId plain = dice_.chance(15) ? term(dice_.chance(25) ? 1 : 0, held) : leaf(nonces);
  return theme.inverses && dice_.chance(30) ? terms_.make(sym::inv, {plain}) : plain;
}

TermId Palette::term(std::size_t depth, const std::vector<TermId>& held) {
  if (depth == 0) return leaf(held);
  const TermId inner = term(dice_.chance(35) ? depth - 1 : 0, held);
  const Symbol op = draw_operator();
  if (op == sym::inv) return terms_.make(sym::inv, {inner});
  if (op == sym::apply) return terms_.make(sym::apply, {constant(dice_.chance(70) ? "h" : "f"), inner});
  if (op == sym::exp) {
    const bool is_atomic = terms_.args(inner).empty() && terms_.type(inner) != type::message;
    const TermId base = is_atomic && dice_.chance(70) ? constant("g") : inner;
    return terms_.make(sym::exp, {base, exponent(held)});
  }
  TermId other = dice_.chance(60) ? atom() : term(dice_.chance(25) ? depth - 1 : 0, held);
  if (other == inner && op == sym::xor_) other = atom();
  if (op == sym::scrypt) return terms_.is(other, sym::scrypt) ? other : cipher(other, inner);
  return dice_.chance(50) ? terms_.make(op, {inner, other}) : terms_.make(op, {other, inner});
}

TermId Palette::wrapped(TermId term) {
  if (dice_.chance(30)) return term;
  const TermId key = constant("k1");
  switch (dice_.chance(65) ? envelopes_[0] : envelopes_[1]) {
    case 0:
    case 1:
    case 2: return cipher(key, term);
    case 3: return terms_.make(sym::apply, {constant("f"), term});
    case 4: return cipher(constant("k2"), term);
    case 5: return cipher(key, terms_.make(sym::pair, {term, atoms_[0]}));
    case 6: return cipher(constant("p"), term);
    case 7: return cipher(terms_.make(sym::inv, {constant("p")}), term);
    case 8: return cipher(term, atoms_[0]);
    case 9: return cipher(term, atoms_[1]);
    case 10: return cipher(terms_.make(sym::inv, {term}), atoms_[1]);
    default: return terms_.make(sym::apply, {constant("h"), term});
  }
}

TermId Palette::forgery(const std::vector<TermId>& known) {
  const auto some = [&] { return dice_.chance(40) ? known.back() : dice_.pick(known); };
  const TermId inverse = terms_.make(sym::inv, {constant("q")});
  const TermId own = theme.inverses && dice_.chance(35) ? inverse : constant(dice_.chance(65) ? "c1" : "c2");
  if (dice_.chance(35)) return dice_.chance(50) ? own : some();
  const Symbol op = draw_operator();
  if (op == sym::inv) return inverse;
  if (op == sym::exp) return terms_.make(sym::exp, {dice_.chance(30) ? forgery(known) : some(), own});
  if (op == sym::xor_) return terms_.make(sym::xor_, {some(), dice_.chance(50) ? own : dice_.pick(known)});
  if (op == sym::apply) return terms_.make(sym::apply, {constant("h"), some()});
  return op == sym::scrypt ? cipher(own, some()) : terms_.make(sym::pair, {own, some()});
}

TermId Palette::mutated(TermId term) {
  std::vector<TermId> parts(terms_.args(term).begin(), terms_.args(term).end());
  if (parts.empty() || dice_.chance(15)) return atom();
  const bool keeps_envelope =
      terms_.is(term, sym::apply) || (terms_.is(term, sym::scrypt) && dice_.chance(80));
  TermId& part = parts[keeps_envelope ? 1 : dice_.below(parts.size())];
  part = mutated(part);
  return terms_.make(terms_.head(term), parts);
}

}  // namespace sate::puzzles
