// The rules by which a partial run is refined: for each kind of flaw, what follows from it and how it can be
// repaired. docs/backward.md gives the argument that no run is lost.
#pragma once

#include "engine/backward/partial_run.hpp"
#include "sate/options.hpp"
#include "symbolic/static_analysis.hpp"

namespace sate::backward {

class Refiner {
 public:
  // In the `theory` no exponents cancel.
  Refiner(const Scenario& scenario, Theory& theory, const Options& options, const StaticAnalysis& statics,
          Sums sums, PartialRun& run, const Budget& budget);

  // Fills in the repairs of an open flaw. The grounds then tell why there are no others.
  Status examine(const Flaw& flaw, Repairs& repairs);
  // The ways to have the event before `end`.
  void add_ways_to(EventId id, Point end, Repairs& repairs);
  // Finds the moments whose terms have become equal.
  void merge_twins();

  std::size_t most_instances = SIZE_MAX;
  IdSet<TermId> never_known;  // in any run, whatever values their variables have

 private:
  using Happening = PartialRun::Happening;
  using Statement = PartialRun::Statement;

  static constexpr double until_others_have_bound_it = 30;  // a Repairs::delay

  Status apply_rule(const Flaw& flaw, Repairs& repairs);

  // control.cpp
  Status enter(const Flaw& flaw, Repairs& repairs);
  Status arrive(const Flaw& flaw, Repairs& repairs);
  void include(EventId id);
  void take(EdgeId id);
  bool is_blocked(EdgeId id);
  bool is_full();
  bool has_started(std::uint32_t instance) const;
  bool may_start(std::uint32_t instance);
  void start(std::uint32_t instance);
  bool may_join(EventId id);
  void find_free_turns();

  // equations.cpp
  Status solve(const Flaw& flaw, Repairs& repairs);
  Status bind(TermId variable, TermId value);
  Status bind_atom(TermId variable, TermId value, Repairs& repairs);
  void equate_again(TermId left, TermId right, std::uint32_t is_placed);
  Status solve_lists(const Flaw& flaw, Repairs& repairs);
  Status split_lists(const Flaw& flaw, TermList left, TermList right, Repairs& repairs);
  Status solve_powers(Power left, Power right, Repairs& repairs);
  Status choose_member(const Flaw& flaw, Repairs& repairs);
  Status split_inverse(const Flaw& flaw, TermId inverse, Repairs& repairs);
  bool needs_splitting(TermId term) const {
    return terms_.op(term) == Op::inv && theory_.has_sort(terms_.arg(term, 0), Sort::message);
  }
  void allow_dropping(Repairs& repairs);

  // knowledge.cpp
  Status meet_need(const Flaw& flaw, Repairs& repairs);
  Status derive(const Flaw& flaw, Repairs& repairs);
  void add_compositions(TermId term, Point moment, Repairs& repairs);
  Status look_inside(const Flaw& flaw, Repairs& repairs);
  Status raise(const Flaw& flaw, Repairs& repairs);
  void add_higher_powers(const Flaw& flaw, Repairs& repairs);
  Status check_own_key(const Flaw& flaw);
  Point moment_of(TermId term, bool is_derived);
  bool is_never_known(TermId term);
  bool cannot_give(const Part& part, TermId wanted, bool needs_keys);
  std::vector<const Source*> sources_of(TermId wanted, bool are_origins);
  std::pair<Part, Point> use(const Source& source);
  void originate(const Part& part, Point from, TermId wanted, std::uint32_t crossed = 0);
  const Flaw* need_of(TermId variable, const std::function<bool(Point)>& is_in_time);
  bool knew_before(TermId variable, Point point);
  void extract(const Part& part, Point from, TermId wanted, Point moment, std::uint32_t crossed = 0);

  // lists.cpp
  bool is_longer(TermList list, const TermList& other) const;
  void add_placements(const TermList& parts, TermId other_list);
  Status place(const Flaw& flaw, Repairs& repairs);
  bool cross_equation(const Flaw& flaw, TermId variable);

  // sums.cpp
  Status solve_sum(TermId sum, Repairs& repairs);
  TermId without_known(TermId sum, Point point);
  Status meet_need_of_sum(const Flaw& flaw, TermId sum, Repairs& repairs);
  Status need_factors(TermId sum, Point point, Repairs& repairs);
  void add_sum_compositions(TermId sum, Point moment, Repairs& repairs);
  Status look_into_sum(const Flaw& flaw, TermId sum, Repairs& repairs);
  bool is_sent_hidden(TermId term);
  bool has_unsent_part(TermId term) const;
  bool sum_cannot_give(TermId sum, TermId wanted);
  // Whether nothing can be said yet about the parts of this resolved value.
  bool is_undecided(TermId value) const { return terms_.op(value) != Op::xor_ && theory_.is_open(value); }
  TermId first_factor(TermId term) const { return term == xor_zero ? term : theory_.factors(term)[0]; }
  TermId plus(TermId left, TermId right) { return theory_.sum(std::array{left, right}); }

  // tests.cpp
  void add_tests(EventId id);
  void watch(Flaw test);
  void pair_up(const Flaw& test, EventId id);
  bool must_match(TermId pattern, TermId term);
  Status find_fact(const Flaw& flaw, Repairs& repairs);
  Status protect(const Flaw& flaw, Repairs& repairs);
  Status keep_absent(const Flaw& flaw, Repairs& repairs);
  struct Offer;
  bool justifies(const Justification& justification, Offer& offer);
  bool is_in_order(const Justification& justification, Offer& offer);
  Status refute(const Flaw& flaw, Repairs& repairs);

  TermId new_variable(TermId named_after, Sort sort) {
    return run_.new_variable(named_after, theory_.type_of(sort));
  }
  bool is_original_adder(EventId adder, TermId fact, TermId subject) const {
    return fact == subject && (adder == nothing || scenario_.is_original(adder));
  }
  const TermList& added_by(EventId id) const {
    return id == nothing ? scenario_.facts : scenario_.events[id].adds;
  }

  const Scenario& scenario_;
  Theory& theory_;
  Theory full_theory_ = theory_.with_cancelling(true);  // for negated tests, which must not miss a match
  Terms& terms_;
  bool intruder_keys_;
  bool has_sums_;
  bool has_masks_;  // there are sums, and they are not transparent
  PartialRun& run_;
  const Budget& budget_;
  Bindings& bindings_ = run_.bindings;
  Grounds& grounds_ = run_.grounds;
  Sources sources_;
  IdMap<std::uint32_t, std::uint32_t> previous_copy_;  // by instance: the equal one that starts before it
  bool has_used_symmetry_ = false;                     // for the flaw that is being examined
  // A turn of a loop after a fork counts as an instance of its own, with a number that no real one has.
  struct FreeTurn {
    std::uint32_t instance = 0;
    LocationId fork = 0;
  };
  IdMap<EventId, FreeTurn> free_turns_;
  IdMap<Symbol, std::vector<std::pair<EventId, TermId>>> additions_;
  IdMap<Symbol, std::vector<std::pair<EventId, TermId>>> deletions_;
};

}  // namespace sate::backward
