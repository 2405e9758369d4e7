// Each message is rewritten to the term that a Protocol would have for it, which Notation then prints.
#include "engine/trace/problem_notation.hpp"

#include <algorithm>
#include <array>

#include "sate/format.hpp"

namespace sate {

TermId ProblemNotation::fresh_constant(TermId name, TermId value) {
  return terms_.constant(formatted("{}#{}", terms_.name(name), index(value)), no_term, Origin::fresh);
}

TermId ProblemNotation::unwrapped(TermId wrapper) {
  const TermId value = terms_.arg(wrapper, 0);
  const std::string_view name = terms_.name(value);
  if (is(wrapper, "mr", 1) && (name == "I" || name == "i" || name == "intruder")) return intruder_name;
  const auto is_named = [&](std::string_view maker, std::size_t arity) {
    return is(value, maker, arity) && terms_.op(terms_.arg(value, 0)) == Op::constant;
  };
  if (is_named("c", 2) && terms_.arg(value, 0) == terms_.arg(value, 1))
    return is(wrapper, "nonce", 1) ? terms_.arg(value, 0)
                                   : terms_.make(terms_.head(wrapper), {terms_.arg(value, 0)});
  if (is_named("c", 2) || is_named("fn", 3) || is_named("fsk", 3) || is_named("fpk", 3))
    return fresh_constant(terms_.arg(value, 0), wrapper);
  return plain(value);
}

TermId ProblemNotation::translated(TermId term) {
  constexpr std::array<std::string_view, 6> wrappers{"mr", "nonce", "pk", "sk", "fu", "pid"};
  if (std::ranges::any_of(wrappers, [&](std::string_view wrapper) { return is(term, wrapper, 1); }))
    return unwrapped(term);
  if (is(term, "primed", 1)) return terms_.make(sym::inv, {plain(terms_.arg(term, 0))});
  if (is(term, "funct", 2) || is(term, "rcrypt", 2))
    return terms_.make(is(term, "funct", 2) ? sym::apply : sym::xor_,
                       {plain(terms_.arg(term, 0)), plain(terms_.arg(term, 1))});
  if (!is(term, "c", 2)) return map_arguments(terms_, term, [&](TermId argument) { return plain(argument); });
  if (terms_.name(terms_.arg(term, 1)) == "time") return fresh_constant(terms_.arg(term, 0), term);
  // The IF nests the fields of a message to the left, and the notation to the right.
  TermId fields = plain(terms_.arg(term, 1));
  for (term = terms_.arg(term, 0); is(term, "c", 2) && terms_.name(terms_.arg(term, 1)) != "time";
       term = terms_.arg(term, 0))
    fields = terms_.make(sym::pair, {plain(terms_.arg(term, 1)), fields});
  return terms_.make(sym::pair, {plain(term), fields});
}

TermId ProblemNotation::plain(TermId term) {
  if (const auto known = plain_.find(term); known != plain_.end()) return known->second;
  const TermId result = translated(term);
  return plain_[term] = result;
}

}  // namespace sate
