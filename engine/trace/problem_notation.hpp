// Messages of the AVISS IF and of SATMC in Alice-and-Bob notation: crypt(pk(ki),c(nonce(c(Na,T)),mr(a)))
// is {Na, a}ki.
#pragma once

#include "engine/trace/notation.hpp"

namespace sate {

class ProblemNotation {
 public:
  explicit ProblemNotation(Terms& terms) : terms_(terms), notation_(terms) {}

  // Call this for every term of a trace before showing the first, so that namesakes are numbered.
  void introduce(TermId term) { notation_.introduce(plain(term)); }
  Phrase message(TermId term) { return notation_.message(plain(term)); }
  Phrase item(TermId term) { return notation_.item(plain(term)); }
  bool is_intruder(TermId agent) { return plain(agent) == intruder_name; }
  bool is(TermId term, std::string_view name, std::size_t arity) const {
    return terms_.name(term) == name && terms_.args(term).size() == arity;
  }

 private:
  // The same message as a protocol would have it: without wrappers, and with fresh values as constants.
  TermId plain(TermId term);
  TermId translated(TermId term);
  TermId unwrapped(TermId wrapper);
  TermId fresh_constant(TermId name, TermId value);

  Terms& terms_;
  Notation notation_;
  IdMap<TermId, TermId> plain_;
};

}  // namespace sate
