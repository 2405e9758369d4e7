// Messages and facts as people write them: Alice-and-Bob notation, `{Na, a}ki`, and the model's own,
// such as `{Na.a}_ki` in HLPSL.
// Terms may hold variables.
//
// The engine calls a made-up constant NAME#n, perhaps with primes. It is shown as NAME if no other constant
// that has been introduced shares that name, and otherwise as NAME_1, NAME_2 in order of introduction. The
// intruder's own values are NAME_i, or NAME_i1, NAME_i2. A variable NAME#n is NAME'. In AnB and SPDL the
// agents that the intruder chooses are a, b, s and so on. A ProVerif file has only its own notation, in which
// a variable has no prime.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "sate/hash.hpp"
#include "sate/protocol.hpp"

namespace sate {

class Notation {
 public:
  explicit Notation(const Terms& terms, Spelling spelling = {});
  explicit Notation(const Protocol& protocol);

  // Call this for every term of a report before showing the first.
  void introduce(TermId term);
  // Before that: an agent whom the intruder has chosen is to be called this, unless the name is taken.
  void prefer(TermId agent, std::string_view name) { preferred_.try_emplace(agent, name); }
  // The model has defined a name for this term, so a phrase has a node for it wherever it stands.
  void define(TermId term) { defined_.insert(term); }

  Phrase message(TermId term) const { return printer(message_style()).write(term); }
  Phrase native(TermId term) const { return printer(spelling_.style).write(term); }
  // Like message(), with a pair in brackets: for use in a list or a sentence.
  Phrase item(TermId term) const { return printer(message_style()).item(term); }
  std::string name(TermId agent) const { return item(agent).text; }
  bool is_signature(TermId term) const;
  bool is_applied() const { return spelling_.style == TermPrinter::Style::applied; }
  std::string_view name(Symbol function) const;
  const ChannelKeys& channels() const { return spelling_.functions.channels; }

 private:
  bool is_hlpsl() const { return spelling_.style == TermPrinter::Style::hlpsl; }
  TermPrinter::Style message_style() const {
    return is_hlpsl() ? TermPrinter::Style::alice_and_bob : spelling_.style;
  }
  bool is_chosen_agent(TermId constant) const;
  TermPrinter printer(TermPrinter::Style style) const;
  bool is_made_up(TermId leaf) const;
  std::string stem_of(TermId leaf) const;
  std::string leaf(TermId term) const;
  Phrase spelled_out(TermId commutative) const;

  const Terms& terms_;
  Spelling spelling_;
  std::vector<Comparison> spellings_;  // of the commutative constructors
  IdSet<TermId> introduced_;
  IdSet<TermId> defined_;
  IdMap<TermId, std::string> preferred_;
  IdMap<TermId, std::string> agents_;
  std::set<std::string> declared_;
  std::map<std::string, std::vector<TermId>> namesakes_;  // the made-up constants
};

}  // namespace sate
