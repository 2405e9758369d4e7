#include "sate/guessing.hpp"

#include <string_view>

#include "sate/lists.hpp"
#include "sate/prelude.hpp"

namespace sate {
namespace {

constexpr std::string_view testable_name = "testable#";
constexpr std::string_view noise_name = "gives_noise#";
constexpr std::string_view alone_name = "alone#";

}  // namespace

TermId testable(Terms& terms, Guess guess) {
  const Symbol head = terms.symbol(testable_name);
  if (!contains(mapped(terms.signature.constructors, &Constructor::head), head))
    declare(terms, Constructor{head, 3, false});
  const std::string_view mode = guess.wrong_key == WrongKey::gives_noise ? noise_name : "fails#";
  return terms.make(head, {guess.secret, terms.constant(mode, type::protocol_id),
                           terms.constant(guess.is_alone ? alone_name : "together#", type::protocol_id)});
}

std::optional<Guess> guess_in(const Terms& terms, const Guard& guard) {
  if (guard.known.size() != 1 || terms.name(guard.known[0]) != testable_name) return std::nullopt;
  const bool gives_noise = terms.name(terms.arg(guard.known[0], 1)) == noise_name;
  return Guess{terms.arg(guard.known[0], 0), gives_noise ? WrongKey::gives_noise : WrongKey::fails,
               terms.name(terms.arg(guard.known[0], 2)) == alone_name};
}

bool is_about_guessing(const Terms& terms, const Goal& goal) {
  return !goal.attacks.empty() && guess_in(terms, goal.attacks[0].guard);
}

std::vector<std::size_t> guessing_goals(const Protocol& protocol) {
  return positions_where(protocol.goals.size(), [&](std::size_t goal) {
    return is_about_guessing(protocol.terms, protocol.goals[goal]);
  });
}

bool never_fails(const Terms& terms, Symbol destructor) {
  return contains(mapped(terms.signature.constructors, &Constructor::head), destructor);
}

std::vector<TermId> sample_keys(Terms& terms) {
  std::vector<TermId> keys;
  for (const Deconstruction& rule : terms.signature.deconstructions) {
    if (!terms.is(rule.pattern, sym::crypt) || terms.is_variable(terms.arg(rule.pattern, 0))) continue;
    const TermId key = terms.arg(rule.pattern, 0);
    Substitution sample;
    for (const TermId variable : variables_of(terms, {key})) sample.bind(variable, intruder_name);
    keys.push_back(sample.apply(terms, key));
  }
  return keys;
}

}  // namespace sate
