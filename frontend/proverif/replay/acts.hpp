// A run of the model as a list of the file's statements, and the model's terms as values of the file.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/proverif/replay/values.hpp"
#include "frontend/proverif/script.hpp"
#include "sate/replay/protocol/source.hpp"

namespace sate::proverif::concrete {

// The acts of a run have the times 2, 4, 6 and so on. What the intruder learns from one has the next odd
// time.
using Time = std::uint32_t;
inline constexpr Time never = UINT32_MAX;

// A deed of one firing.
struct Act {
  Deed deed;  // with ground terms in normal form; it is what the model claims
  Time time = 0;
  std::optional<std::size_t> firing;
  Executed::Process process;

  // What the execution of the statement has found.
  bool is_done = false;
  unsigned phase = 0;
  Value value = failure;
  Value channel = failure;
};

std::vector<Act> acts_of(const Script& script, const Protocol& protocol, const Run& run, Algebra& algebra);

// Whether the act is an offer that none of the others takes.
bool is_left_lying(const Act& act, const std::vector<Act>& acts);

// Throws a Rejection: "the output in line 12 " and the words.
[[noreturn]] void reject(const Act& act, const std::string& words);

class Importer {
 public:
  // Makes a name for each `new` among the acts.
  Importer(const Script& script, Terms& terms, const std::vector<Act>& acts, Values& values);

  // A failure if the term has something in it that only the model has.
  Value value_of(TermId term);

 private:
  Value imported(TermId term);

  const Script& script_;
  Terms& terms_;
  Values& values_;
  IdMap<TermId, Value> known_;
  std::map<Symbol, SymbolId> functions_;
};

}  // namespace sate::proverif::concrete
