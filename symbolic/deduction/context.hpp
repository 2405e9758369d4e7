// What the parts of the closure share: the scenario with its analyses, and the list of work still to do.
//
// The closure is a least fixed point, computed with a worklist. A part that learns something new does not act
// on it at once but adds a task, so no part is ever entered while it is in the middle of a change.
#pragma once

#include <deque>

#include "symbolic/approximation/approximation.hpp"

namespace sate::symbolic {

enum class Network : std::uint8_t {
  intruder,
  passive,  // delivers whole messages and nothing else
  // The same, and also what is public from the start. A process has no parameters, and gets the name or the
  // key of its partner by an input.
  prompting,
};

struct ClosureTask {
  enum class Kind : std::uint8_t {
    synthesise,  // find the rules by which the intruder may build a term
    analyse,     // find what a term gives away
    demand,      // find the candidates that an equation gives
    announce,    // tell of a variable's next candidate
  };

  Kind kind = Kind::synthesise;
  std::uint32_t subject = 0;  // a term or an equation
};

// Each part of the closure derives from this, and so has these names at hand.
struct DeductionContext {
  const Scenario& scenario;
  const StaticAnalysis& statics;
  Theory& theory;
  Terms& terms;
  Approximation& approximation;
  Variants& variants;
  Equations& equations;
  Network network;
  bool intruder_keys;
  std::deque<ClosureTask>& tasks;

  bool is_passive() const { return network != Network::intruder; }
  void add_task(ClosureTask::Kind kind, TermId term) {
    tasks.push_back({kind, static_cast<std::uint32_t>(term)});
  }
};

// An entry for some of the terms. References to entries stay valid.
template <class Entry>
class TermTable {
 public:
  Entry& operator[](TermId term) {
    if (index(term) >= positions_.size()) positions_.resize(2 * index(term) + 1);
    if (positions_[index(term)] == 0) {
      positions_[index(term)] = static_cast<std::uint32_t>(entries_.size());
      entries_.emplace_back();
    }
    return entries_[positions_[index(term)]];
  }
  // An empty entry if the term has none.
  const Entry& at(TermId term) const {
    return entries_[index(term) < positions_.size() ? positions_[index(term)] : 0];
  }

 private:
  std::deque<Entry> entries_ = std::deque<Entry>(1);
  std::vector<std::uint32_t> positions_;
};

}  // namespace sate::symbolic
