// A sound over-approximation of the scenario: what may fire, what the intruder may learn, and which values a
// variable may take. It ignores order, negation and the ties between variables, and it merges equal
// instances, so its cost does not grow with the number of sessions.
//
// A variable gets its value at one event, from each part of the guard that mentions it. Seen from one part,
// the value is either supplied by the intruder, who then knew it, or flows from a term that was matched.
// The value must be possible from every part. The sets grow until nothing changes.
//
// With xor, associative pairs or cancelling exponents it answers `true` to everything.
#pragma once

#include <array>
#include <deque>

#include "encodings/causal/survey.hpp"

namespace sate::causal {

class Approximation {
 public:
  Approximation(const Scenario& scenario, const Survey& survey, Theory& theory, bool wanted,
                bool intruder_keys, const Budget& budget);

  bool may_fire(EventId event) const { return !active_ || fired_[scenario_.events[event].original]; }
  bool may_equal(TermId left, TermId right);
  bool may_know(TermId term);
  // Whether the intruder may get `term` out of a message, rather than build it.
  bool may_obtain(TermId term);

 private:
  // One variable as seen from one part of a guard, where a hole stands for it.
  struct Source {
    bool supplied = false;
    bool wild = false;  // from under an exp: anything
    TermList flow;
  };
  // The sources of a variable at one event. The first one decides what leaks when it is sent.
  using Binding = std::vector<Source*>;

  struct Test {
    enum class Kind : std::uint8_t { known, present, equal };
    Kind kind = Kind::known;
    TermId pattern = no_term;  // with holes
    TermId other = no_term;
  };

  // approximation.cpp: the fixed point.
  void prepare(EventId id);
  void visit(EventId id);
  bool passes(const Test& test);
  void feed(const Test& test);
  void supply(TermId pattern);
  void flow(TermId pattern, TermId term);
  void flow_from_variable(TermId pattern, TermId variable);
  void flow_into_power(TermId pattern, TermId term);
  void make_wild(TermId pattern);
  void obtain(TermId term);
  void analyse(TermId term);
  bool has_hole(TermId term) const;
  void raise(bool& flag);

  // possibility.cpp: the questions.
  bool equal(TermId left, TermId right);
  bool decide_equal(TermId left, TermId right);
  bool equal_powers(TermId left, TermId right);
  bool known(TermId term);
  bool decide_known(TermId term);
  bool known_power(TermId term);
  template <class Decide>
  bool remembered(std::uint64_t question, Decide decide);
  template <class Ask>
  bool settled(Ask ask);
  template <class Allows>
  bool every_source(TermId variable, Allows allows);
  void forget_denials();
  TermId abstracted(TermId term);
  const TermList& obtained_like(TermId term) const {
    return by_op_[static_cast<std::size_t>(terms_.op(term))];
  }

  const Scenario& scenario_;
  Theory& theory_;
  Terms& terms_;
  bool active_;
  bool intruder_keys_;
  bool changed_ = false;

  std::vector<bool> fired_;
  std::vector<bool> reached_;
  std::vector<std::vector<Test>> tests_;
  std::deque<Source> sources_;
  IdMap<TermId, Source*> holes_;
  IdMap<TermId, std::vector<Binding>> bindings_;
  TermList facts_;
  TermList obtained_;
  IdSet<TermId> is_obtained_;
  std::array<TermList, static_cast<std::size_t>(Op::other) + 1> by_op_;
  IdSet<std::uint64_t> flowed_;  // in this round

  enum class Answer : std::uint8_t { asking, no, yes };
  IdMap<std::uint64_t, Answer> answers_;
  std::vector<std::uint64_t> denials_;  // may be overturned while the sets still grow
  bool met_cycle_ = false;
  IdMap<TermId, TermId> abstractions_;
};

}  // namespace sate::causal
