// A sound over-approximation of the scenario: what may fire, what the intruder may learn, and which values a
// variable may take. It ignores order, negation and the ties between variables, and it merges equal
// instances, so its cost does not grow with the number of sessions.
//
// A variable gets its value at one event, from each part of the guard that mentions it. Seen from one part,
// the value is either supplied by the intruder, who then knew it, or flows from a term that was matched.
// The value must be possible from every part. The sets grow until nothing changes.
//
// It is sound by induction on a run: each event that happens is marked, each message that the intruder takes
// apart is an instance of an obtained term, and each value is allowed by all the sources of its variable.
// Merging maps the leaves of an instance to those of the first equal one, and so two occurrences of a
// variable may have different values. That keeps every equation true as long as nothing cancels: terms are
// only compared part by part, and exponents are paired off in every way. With xor, equal instances therefore
// stay apart. Where exponents may cancel, or where it loses track of a value that is sent, it answers `true`
// to everything.
#pragma once

#include <array>
#include <deque>

#include "symbolic/unification/equations.hpp"

namespace sate::symbolic {

class Approximation {
 public:
  Approximation(const Scenario& scenario, const StaticAnalysis& statics, Theory& theory, bool wanted,
                bool intruder_keys, const Budget& budget);

  bool may_fire(EventId event) const {
    return !active_ || fired_[merges_ ? scenario_.events[event].original : event];
  }
  bool may_equal(TermId left, TermId right);
  bool may_know(TermId term);
  // Whether the value of the variable may be an atom that the intruder made.
  bool may_be_made_up(TermId variable);

 private:
  // One variable as seen from one part of a guard, where a hole stands for it.
  struct Source {
    bool supplied = false;
    bool wild = false;  // anything
    TermList flow;
    TermId mask = no_term;  // for a factor of a received sum: what the intruder adds to the other factors
    TermList within;        // untyped lists of which it may be any stretch

    bool is_unknown() const { return wild || !within.empty(); }
  };
  // The sources of a variable at one event. The first one decides what leaks when it is sent.
  using Binding = std::vector<Source*>;

  struct Test {
    enum class Kind : std::uint8_t { known, present, equal };
    Kind kind = Kind::known;
    TermId pattern = no_term;  // with holes
    TermId other = no_term;
  };

  // A rigid factor that the value of an obtained sum may have.
  struct Summand {
    std::uint32_t sum = 0;
    TermId term = no_term;
    bool is_free = false;                 // known, or there twice
    std::vector<std::uint32_t> partners;  // that may cancel it

    friend bool operator==(const Summand&, const Summand&) = default;
  };

  // approximation.cpp: the fixed point.
  void prepare(EventId id);
  TermId with_holes(const Event& event, TermId pattern);
  void visit(EventId id);
  bool passes(const Test& test);
  void feed(const Test& test);
  void supply(TermId pattern);
  void flow(TermId pattern, TermId term);
  void flow(EquationId id);
  void flow_into(TermId variable, TermId value);
  void flow_from_variable(TermId pattern, TermId variable);
  void flow_into_runs(TermId pattern, TermId list);
  void flow_into_power(TermId pattern, TermId term);
  void supply_sum(TermId pattern);
  void make_wild(TermId pattern);
  void obtain(TermId term);
  void analyse(TermId term);
  bool has_hole(TermId term) const;
  void raise(bool& flag);

  // possibility.cpp: the questions.
  bool equal(TermId left, TermId right);
  bool possible(EquationId id);
  bool decide_possible(const Equation& equation);
  bool may_take(TermId variable, TermId value);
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
  // no_term if it has a variable that no event binds, of which nothing is known here.
  TermId abstracted(TermId term);
  const TermList& obtained_like(TermId term) const {
    return by_op_[static_cast<std::size_t>(terms_.op(term))];
  }

  // cancellation.cpp: what sums give away.
  void tabulate_sums();
  bool list_summands(TermId term, TermList& found, unsigned depth = 0);
  bool cancels(TermId term, const std::function<bool(TermId)>& rigid_cancels, unsigned depth = 0);
  std::vector<bool> usable_sums(const TermList& wanted);
  bool known_sum(TermId term);

  const Scenario& scenario_;
  const StaticAnalysis& statics_;
  Theory& theory_;
  Terms& terms_;
  Variants variants_;
  Equations equations_;
  bool active_;
  bool merges_;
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
  IdSet<EquationId> flowed_;  // in this round
  TermList sums_;
  std::vector<Summand> summands_;
  IdMap<std::uint64_t, std::uint32_t> summand_of_;

  enum class Answer : std::uint8_t { asking, no, yes };
  IdMap<std::uint64_t, Answer> answers_;
  std::vector<std::uint64_t> denials_;  // may be overturned while the sets still grow
  bool met_cycle_ = false;
  IdMap<TermId, TermId> abstractions_;
};

}  // namespace sate::symbolic
