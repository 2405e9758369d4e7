// A pattern follows the shape of its value down to places where it puts a variable, bare or under an
// operator.
#include "tests/support/puzzles/actor.hpp"

#include <array>
#include <utility>

#include "frontend/protocol/messages.hpp"
#include "sate/format.hpp"
#include "sate/printer.hpp"

namespace sate::puzzles {

std::string Actor::text(TermId term) { return in_hlpsl(terms_, primes_.apply(terms_, term)); }

void Actor::set(TermId variable, TermId value) {
  Substitution values;
  values.bind(variable, value);
  for (const auto& [other, old] : values_) values.bind(other, old);
  values_ = values;
  primes_.bind(variable, terms_.variable(formatted("{}'", terms_.name(variable)), terms_.type(variable)));
  held_.push_back(variable);
}

// Now and then an earlier variable is overwritten instead.
TermId Actor::add_local(char letter, TermId type, TermId value) {
  TermId variable = held_.empty() ? no_term : dice_.pick(held_);
  if (variable == no_term || terms_.name(variable)[0] != letter || terms_.type(variable) != type ||
      primes_.find(variable) != no_term || negates_ || !dice_.chance(15))
    variable = locals_.emplace_back(terms_.variable(formatted("{}{}", letter, locals_.size() + 1), type));
  set(variable, value);
  return variable;
}

TermId Actor::add_parameter(TermId value) {
  held_.push_back(terms_.variable("P", type_for(value, false)));
  values_.bind(held_.back(), value);
  return held_.back();
}

TermId Actor::nonce_of(TermId type) {
  if (terms_.args(type).empty()) return terms_.constant(formatted("#{}", terms_.size()), type, Origin::fresh);
  return map_arguments(terms_, type, [&](TermId part) { return nonce_of(part); });
}

TermId Actor::value_in_twin(TermId term, TermId parameter, TermId input) {
  Substitution values;
  bool takes_input = true;
  for (const TermId variable : std::vector(held_.rbegin(), held_.rend())) {
    const char letter = terms_.name(variable)[0];
    TermId value = letter == 'P'   ? parameter
                   : letter == 'N' ? nonce_of(terms_.type(variable))
                                   : values_.find(variable);
    if (letter != 'P' && letter != 'N' && algebra_.has_type(input, terms_.type(variable)) &&
        std::exchange(takes_input, false))
      value = input;
    values.bind(variable, value);
  }
  return algebra_.value(term, values);
}

TermId Actor::add_nonce() {
  if (palette_.theme.rich_types && dice_.chance(30)) {
    const TermId type = dice_.chance(60) ? terms_.make(sym::pair, {type::text, type::text})
                                         : terms_.make(sym::apply, {type::hash_func, type::text});
    return add_local('N', type, nonce_of(type));
  }
  const TermId type = dice_.chance(palette_.theme.inverses ? 30 : 5) ? type::public_key
                      : dice_.chance(10)                             ? type::message
                                                                     : type::text;
  return add_local('N', type, nonce_of(type));
}

TermId Actor::type_for(TermId value, bool is_part) {
  const Op op = terms_.op(value);
  if (dice_.chance(palette_.theme.rich_types ? 15 : 50) || op == Op::exp || op == Op::xor_)
    return type::message;
  if (op == Op::constant) {
    const bool has_name = terms_.origin(value) == Origin::declared && value != xor_zero;
    if (!palette_.theme.rich_types || !has_name || !dice_.chance(is_part ? 35 : 45))
      return terms_.type(value);
    const TermId other = palette_.atom();
    return other == value ? terms_.make(sym::enumeration, {value})
                          : terms_.make(sym::enumeration, {other, value});
  }
  if (!palette_.theme.rich_types) return type::message;
  const TermId last = type_for(terms_.args(value).back(), true);
  if (op == Op::inv) return terms_.make(sym::inv, {last});
  if (terms_.is(value, sym::apply)) return terms_.make(sym::apply, {type::hash_func, last});
  if (op == Op::pair) return terms_.make(sym::pair, {type_for(terms_.arg(value, 0), true), last});
  const TermId key = terms_.arg(value, 0);
  const TermId key_type = terms_.op(key) == Op::constant ? terms_.type(key)
                          : terms_.is(value, sym::crypt) ? terms_.make(sym::inv, {type::message})
                                                         : type::message;
  return terms_.make(terms_.head(value), {key_type, last});
}

TermId Actor::variable_for(TermId value) {
  const TermId type = type_for(dice_.chance(5) ? palette_.atom() : value, false);
  return add_local(type == type::message ? 'X' : 'T', type, value);
}

TermId Actor::disguise(TermId value) {
  const Theme& theme = palette_.theme;
  const auto rest = [&](TermId inner) { return dice_.chance(15) ? disguise(inner) : variable_for(inner); };
  if (theme.powers && dice_.chance(theme.inverses || theme.sums ? 15 : 20)) {
    const TermId exponent = palette_.exponent(held_);
    const TermId base = algebra_.raised(value, std::array{algebra_.inverse(this->value(exponent))});
    return terms_.make(sym::exp, {rest(base), exponent});
  }
  if (theme.sums && dice_.chance(35)) {
    const TermId mask = dice_.chance(15) ? variable_for(palette_.atom()) : palette_.term(0, held_);
    return terms_.make(sym::xor_, {rest(algebra_.sum(std::array{value, this->value(mask)})), mask});
  }
  if (theme.inverses && dice_.chance(30)) return terms_.make(sym::inv, {rest(algebra_.inverse(value))});
  return variable_for(value);
}

TermId Actor::structure(TermId value) {
  const std::span<const TermId> parts = terms_.args(value);
  const auto part = [&](TermId inner) { return generalised(inner, 35); };
  const auto function = [&](TermId name) {
    const bool has_name = terms_.op(name) == Op::constant && terms_.origin(name) == Origin::declared;
    return has_name && dice_.chance(95) ? name : add_local('T', type::hash_func, name);
  };
  switch (terms_.op(value)) {
    case Op::constant:
      return terms_.origin(value) == Origin::declared && value != xor_zero ? value : disguise(value);
    case Op::constructor: {
      if (terms_.is(value, sym::apply))
        return terms_.make(sym::apply, {function(parts[0]), generalised(parts[1], 50)});
      const bool is_plain = terms_.args(parts[0]).empty() && dice_.chance(85);
      const TermId key = generalised(parts[0], is_plain ? 0 : 40);
      return palette_.cipher(key, generalised(parts[1], 50));
    }
    case Op::exp: {
      const TermId exponent = dice_.pick(algebra_.power(value).exponents);
      const TermId base = part(algebra_.raised(value, std::array{algebra_.inverse(exponent)}));
      return terms_.make(sym::exp, {base, generalised(exponent, 20)});
    }
    case Op::xor_: {
      const TermId factor = parts[dice_.below(parts.size())];
      return terms_.make(sym::xor_, {part(factor), generalised(algebra_.sum(std::array{value, factor}), 20)});
    }
    default: return map_arguments(terms_, value, part);
  }
}

// `percent` is the chance of a new variable at the root.
TermId Actor::generalised(TermId value, std::size_t percent) {
  for (const TermId variable : held_)
    if (values_.find(variable) == value && dice_.chance(60)) return variable;
  // A variable that has another value in the imagined run: the intruder must have chosen it with foresight.
  if (percent > 10 && !held_.empty() && dice_.chance(18)) {
    const TermId variable = dice_.pick(held_);
    const bool inverts = palette_.theme.inverses && dice_.chance(25);
    return inverts ? terms_.make(sym::inv, {variable}) : variable;
  }
  return dice_.chance(percent) ? disguise(value) : structure(value);
}

TermId Actor::pattern(TermId value, bool negated) {
  const std::size_t count = held_.size();
  const bool is_sealed = terms_.is(value, sym::scrypt) || terms_.is(value, sym::apply);
  negates_ = negated;
  const TermId made = generalised(value, negated ? 20 : is_sealed ? 10 : 60);
  if (std::exchange(negates_, false)) held_.resize(count);
  return made;
}

}  // namespace sate::puzzles
