#include "symbolic/guessing/words.hpp"

#include "sate/format.hpp"
#include "sate/prelude.hpp"

namespace sate::symbolic {
namespace {

constexpr std::string_view word_prefix = "guess#word_";

}  // namespace

GuessWords::GuessWords(Terms& terms, bool is_alone) : terms_(terms), is_alone_(is_alone) {
  const TermId key = terms.variable("Key#", type::message);
  if (!may_reveal(terms, rule_, 1)) declare_cipher(terms, rule_, key, key);
}

Symbol GuessWords::constructor(std::string_view what, unsigned arity, bool is_public) {
  const Symbol head = terms_.symbol(formatted("{}{}", word_prefix, what));
  if (!contains(mapped(terms_.signature.constructors, &Constructor::head), head))
    declare(terms_, Constructor{head, arity, is_public});
  return head;
}

TermId GuessWords::name(std::string_view what) const {
  return terms_.constant(formatted("{}{}!", word_prefix, what), terms_.constant("guess_word"));
}

TermId GuessWords::note(std::string_view what, TermId about) const {
  return terms_.make(note_, {name(what), about});
}

TermId GuessWords::goal(std::size_t position) const { return name(formatted("goal{}", position)); }

TermId GuessWords::message(const OfflineRule& rule) const {
  TermId locked = rule.gives.back();
  for (std::size_t left = rule.gives.size() - 1; left > 0; --left)
    locked = terms_.make(sym::pair, {rule.gives[left - 1], locked});
  for (std::size_t left = rule.needs.size(); left > 0; --left)
    locked = terms_.make(rule_, {rule.needs[left - 1], locked});
  return locked;
}

bool GuessWords::is_rule(const Terms& terms, TermId term) {
  return is_word(terms, term) && terms.name(term).substr(word_prefix.size()) == "rule";
}

bool GuessWords::is_word(const Terms& terms, TermId term) {
  const std::string_view name = terms.name(term);
  return name.starts_with(word_prefix) && (terms.op(term) == Op::constructor || name.ends_with('!'));
}

}  // namespace sate::symbolic
