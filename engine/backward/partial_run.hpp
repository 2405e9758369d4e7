// A partial run: some events of the scenario in a partial order, values for some variables, and the flaws
// that still keep it from being a run. The terms are those of partial-order planning (Weld, "An introduction
// to least commitment planning", 1994).
//
// While the search makes a choice, all that it adds is written down as the choice's claim. A claim is a
// statement about a run and about the values of the variables that it mentions, and means the same on every
// branch. For that, a point in time is written as what happens then, and only a choice may bring in a
// variable.
#pragma once

#include <deque>
#include <functional>
#include <limits>
#include <optional>

#include "engine/backward/nogoods.hpp"
#include "engine/backward/order.hpp"
#include "engine/backward/sources.hpp"

namespace sate::backward {

struct Flaw {
  enum class Kind : std::uint8_t {
    // control.cpp
    entry,    // the event `point` has to be reached by one of its edges
    arrival,  // the location `number` has to be reached before `point`
    // equations.cpp
    equation,    // `term` equals `other`; `number` is 1 once its parts have their placements
    membership,  // `term` is one of the members of the variable `other`
    // lists.cpp
    placement,  // `term` is one of the parts of the list `other`
    // knowledge.cpp
    need,        // he knows `term` before `point`
    derivation,  // he first gets `term` at `point`
    origin,      // the same, and he does not compose it, so some message is the first to have it as a part
    extraction,  // the same, and he has to take it out of a message
    inside,      // the same, and out of the value of `other`, which he has from `from` on
    part,        // `term` is a part of `other`, and the event `from` is the first to send it
    raising,     // `term` is `other` raised to exponents that he knows before `point`
    own_key,     // `term` is a public key that he has made
    // tests.cpp
    difference,     // `term` differs from `other`
    presence,       // the fact `term` is there at `point`
    persistence,    // `from` adds `term` for `point`, and the event `number` deletes `other`
    absence,        // `term` is not there at `point`, and `from` adds `other`
    justification,  // the query `point` is without its justification `number`
  };

  static constexpr double idle = std::numeric_limits<double>::infinity();

  Kind kind = Kind::need;
  TermId term = no_term;
  TermId other = no_term;
  Point point = nothing;
  Point from = nothing;
  std::uint32_t number = 0;
  Reason reason;

  // The search repairs the cheapest flaw first.
  double cost = idle;
  bool is_last = false;      // as in Repairs
  TermId weighed = no_term;  // the instance of `term` that the cost is for
};

// The ways to mend one flaw. Every run that extends the partial run takes one of them.
struct Repairs {
  void add(std::function<void()> repair) { ways.push_back(std::move(repair)); }
  void put_last() {
    constexpr double after_all_others = 1e9;
    delay += after_all_others;
    is_last = true;
  }

  std::vector<std::function<void()>> ways;
  // Counts as so many more ways when the search picks a flaw, because waiting is likely to make it easier.
  double delay = 0;
  bool is_last = false;  // it waits however often it has failed
  // Even a single way is no mere consequence: it makes a variable, or it stands for others by symmetry.
  bool takes_a_choice = false;
};

enum class Status : std::uint8_t {
  settled,  // it has been replaced by its consequences, or has led to a contradiction
  idle,     // nothing is wrong unless more is added
  open,     // it needs one of its repairs
};

struct PartialRun {
  // Something that was done to a point for a reason.
  struct Record {
    std::uint32_t subject = 0;
    Reason reason;
  };
  // The point at which the intruder first knows the term.
  struct Moment {
    TermId term = no_term;
    Point point = 0;
    TermId instance = term;  // when it was last looked at
  };
  // What happens at a point that is no event. In a run each of these has one time for each term.
  enum class Happening : std::uint8_t { end, first_knowing, decrypting, having_instance, unmasking };
  // What is added while this lives follows from the claim so far, and is left out of it.
  class Consequences {
   public:
    explicit Consequences(PartialRun& run)
        : run_(run), was_claiming_(std::exchange(run.is_claiming, false)) {}
    Consequences(const Consequences&) = delete;
    Consequences& operator=(const Consequences&) = delete;
    ~Consequences() { run_.is_claiming = was_claiming_; }

   private:
    PartialRun& run_;
    bool was_claiming_;
  };
  enum class Statement : std::uint8_t { flaw, watch, precedence, event, edge, limit };
  struct Mark {
    Bindings::Mark bindings;
    Order::Mark order;
    std::array<std::size_t, 5> sizes{};
    std::vector<Moment> moments;
    std::vector<Flaw> flaws;
    bool is_relaxed = false;
  };

  PartialRun(const Scenario& scenario, Theory& theory)
      : bindings(theory, grounds), order(scenario.events.size(), grounds), events_(scenario.events.size()) {}

  Mark mark() const;
  void undo(const Mark& mark);

  // These give what they add the current grounds as its reason.
  void add(Flaw flaw);
  void equate(TermId left, TermId right) {
    add({.kind = Flaw::Kind::equation, .term = left, .other = right});
  }
  void need(TermId term, Point before) { add({.kind = Flaw::Kind::need, .term = term, .point = before}); }
  // The initial state, as `nothing`, is before everything.
  void put_before(Point earlier, Point later);
  Status fail();
  Point new_point(Happening happening, TermId term);
  TermId new_variable(TermId named_after, TermId type);
  // These add to the claim, if one is being made.
  void state(Statement statement, std::uint32_t subject);
  void state(Statement statement, const Flaw& flaw);

  Grounds grounds;
  Bindings bindings;
  Order order;
  std::deque<Flaw> agenda;  // new flaws, to be taken from the back
  std::vector<Flaw> flaws;  // idle and open ones
  std::vector<Record> instances;
  std::vector<Record> events;
  std::vector<Record> edges;
  std::vector<Moment> moments;
  std::vector<Point> twins;   // moments that have turned out to be the same as an older one
  std::vector<Flaw> watches;  // tests of facts, each with the half that every later event is paired with
  std::optional<Reason> contradiction;
  // A flaw has been dropped. A contradiction still rules out every run, but the lack of one shows none.
  bool is_relaxed = false;
  bool is_claiming = false;
  Claim claim;

 private:
  void name(Point point);

  std::size_t events_;
  std::vector<std::pair<Happening, TermId>> happenings_;  // by point, after those of the events
};

}  // namespace sate::backward
