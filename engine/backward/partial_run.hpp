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
#include <limits>
#include <optional>

#include "engine/backward/bindings.hpp"
#include "engine/backward/nogoods.hpp"
#include "engine/backward/sources.hpp"
#include "symbolic/static_analysis.hpp"

namespace sate::backward {

// A flaw as a partial run keeps it.
struct Pending {
  static constexpr double idle = std::numeric_limits<double>::infinity();

  Flaw flaw;
  Reason reason;
  double cost = idle;        // the search repairs the cheapest flaw first
  bool is_last = false;      // as in Repairs
  TermId weighed = no_term;  // the instance of a Derivation's term that the cost is for
};

// What has come of examining a flaw.
enum class Status : std::uint8_t {
  settled,  // it has been replaced by its consequences, or has led to a contradiction
  idle,     // nothing is wrong unless more is added
  open,     // it needs one of its repairs
};

struct PartialRun {
  // An instance, an event or an edge that is in the run, and why.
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
    std::vector<Pending> flaws;
    bool is_relaxed = false;
  };

  PartialRun(const Scenario& unrolled, Theory& algebra, const StaticAnalysis& statics, Sums sums,
             bool makes_keys, const Budget& limits)
      : scenario(unrolled),
        theory(algebra),
        budget(limits),
        has_sums(statics.has_sums),
        has_masks(has_sums && sums == Sums::masking),
        intruder_keys(makes_keys),
        sources(scenario, theory, statics.in_clear, sums) {}

  Mark mark() const;
  void undo(const Mark& mark);

  // These give what they add the current grounds as its reason.
  void add(const Flaw& flaw);
  void equate(TermId left, TermId right) { add(Equality{left, right}); }
  void need(TermId term, Point before) { add(Need{term, before}); }
  // Keeps a Persistence or an Absence that lacks its second fact. Each event of the run, now or later, then
  // gives a flaw for each of its facts that may be that second one.
  void watch(const Flaw& test);
  // Gives those flaws for an event that is about to join the run.
  void show_to_watches(EventId id);
  // The initial state, as `nothing`, is before everything.
  void put_before(Point earlier, Point later);
  Status fail();
  Point new_point(Happening happening, TermId term);
  TermId new_variable(TermId named_after, TermId type);
  TermId new_variable(TermId named_after, Sort sort) {
    return new_variable(named_after, theory.type_of(sort));
  }
  // Adds to the claim, if one is being made.
  void state(Statement statement, std::uint32_t subject);

  TermId plus(TermId left, TermId right) { return theory.sum(std::array{left, right}); }
  const TermList& added_by(EventId id) const {
    return id == nothing ? scenario.facts : scenario.events[id].adds;
  }

  // What is the same on every branch.
  const Scenario& scenario;
  Theory& theory;                                     // in which no exponents cancel
  Theory full_theory = theory.with_cancelling(true);  // for negated tests, which must not miss a match
  Terms& terms = theory.terms;
  const Budget& budget;
  const bool has_sums;
  const bool has_masks;      // there are sums, and they are not transparent (sources.hpp)
  const bool intruder_keys;  // the intruder can make key pairs
  Sources sources;
  IdSet<TermId> never_known;  // in any run, whatever values their variables have

  Grounds grounds;
  Bindings bindings{theory, grounds};
  Order order{scenario.events.size(), grounds};
  std::deque<Pending> agenda;  // new flaws, to be taken from the back
  std::vector<Pending> flaws;  // idle and open ones
  std::vector<Record> instances;
  std::vector<Record> events;
  std::vector<Record> edges;
  std::vector<Moment> moments;
  std::vector<Point> twins;  // moments that have turned out to be the same as an older one
  std::vector<Pending> watches;
  std::optional<Reason> contradiction;
  // A flaw has been dropped. A contradiction still rules out every run, but the lack of one shows none.
  bool is_relaxed = false;
  bool is_claiming = false;
  Claim claim;

 private:
  void name(Point point);
  void state(Statement statement, const Flaw& flaw);
  void pair_up(const Flaw& test, EventId id);

  std::vector<std::pair<Happening, TermId>> happenings_;  // by point, after those of the events
};

}  // namespace sate::backward
