// Messages and facts as people write them: Alice-and-Bob notation, `{Na, a}ki`, and HLPSL, `{Na.a}_ki`.
// Terms may hold variables.
//
// The engine calls a made-up constant NAME#n, perhaps with primes. It is shown as NAME if no other constant
// that has been introduced shares that name, and otherwise as NAME_1, NAME_2 in order of introduction. The
// intruder's own values are NAME_i, or NAME_i1, NAME_i2. A variable NAME#n is NAME'.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "sate/hash.hpp"
#include "sate/printer.hpp"

namespace sate {

class Notation {
 public:
  explicit Notation(const Terms& terms) : terms_(terms) {}

  // Call this for every term of a report before showing the first.
  void introduce(TermId term);
  std::string message(TermId term) const { return printer(TermPrinter::Style::alice_and_bob).write(term); }
  std::string hlpsl(TermId term) const { return printer(TermPrinter::Style::hlpsl).write(term); }
  // Like message(), with a pair in brackets: for use in a list or a sentence.
  std::string item(TermId term) const { return printer(TermPrinter::Style::alice_and_bob).item(term); }

 private:
  TermPrinter printer(TermPrinter::Style style) const;
  std::string leaf(TermId term) const;

  const Terms& terms_;
  IdSet<TermId> introduced_;
  std::set<std::string> declared_;
  std::map<std::string, std::vector<TermId>> namesakes_;  // the made-up constants
};

}  // namespace sate
