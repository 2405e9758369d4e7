// Names as Prolog reads them: a constant starts in lower case, a variable with a capital, and the intruder
// I is `intruder` (section 3 of the AVISS report). Two different names never get the same spelling.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "sate/hash.hpp"
#include "sate/term.hpp"

namespace sate {

class UniqueNames {
 public:
  // `wanted`, or if that was given out before, the first free one of wanted_2, wanted_3 and so on.
  std::string claim(const std::string& wanted);

 private:
  std::map<std::string, unsigned> claims_;
};

class PrologNames {
 public:
  // With `x_marks_variables`, as in the PIF, no constant starts with x and variables keep their names.
  PrologNames(const Terms& terms, bool x_marks_variables);

  std::string of(Symbol constant);
  std::string of_variable(TermId variable);

 private:
  std::string respelt(std::string_view name) const;

  const Terms& terms_;
  bool x_marks_variables_;
  UniqueNames taken_;
  IdMap<Symbol, std::string> constants_;
  IdMap<TermId, std::string> variables_;
};

// `name` with '_' for every character that cannot be part of a word.
std::string as_word(std::string_view name);

}  // namespace sate
