// Where the intruder of an untyped file may pick any term that it knows. Taken literally, each such field
// multiplies the messages by all that the intruder knows, so message sorts narrow these choices.
#pragma once

#include <map>
#include <vector>

#include "frontend/aviss/file.hpp"
#include "sate/problem.hpp"

namespace sate::aviss {

class IntruderChoices {
 public:
  IntruderChoices(const RuleSystem& system, const FormatSymbols& words);

  // The variables that no premise constrains, beyond the intruder knowing them. For each, whether it stands
  // only in a part of a message that no honest receiver opens.
  std::map<TermId, bool> of(const Rule& rule) const;
  // Something that the intruder knows from the start, or no_term.
  TermId filler() const { return filler_; }

 private:
  void collect_inspected(TermId sent, TermId expected, std::vector<TermId>& variables) const;

  const FormatSymbols& words_;
  std::vector<TermId> awaited_;  // the messages that honest steps take
  TermId filler_ = no_term;
};

}  // namespace sate::aviss
