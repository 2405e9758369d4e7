// A scope of the scenario, unrolled, and the questions that a search of it answers. There are two searches:
// the causal formula with its solver (search.hpp), and the backward search (portfolio/backward.hpp).
#pragma once

#include <memory>

#include "encodings/causal/graph.hpp"
#include "engine/solver/solver.hpp"
#include "sate/result.hpp"
#include "symbolic/deduction/context.hpp"

namespace sate::causal {

// What all searches of one check share.
struct CheckContext {
  CheckContext(const Protocol& source, const Options& chosen, Budget& limits);

  Protocol protocol;  // a copy, because the search adds terms
  const Options options;
  Budget& budget;
  Theory theory;
  unsigned loops;
  std::vector<bool> selected;  // by goal
  // Whether the loop bound stops some instance in the scope that was unrolled last; nothing before the first.
  std::optional<bool> has_cut_loop;
  std::uint64_t rounds = 0;
  double solving_seconds = 0;
};

// How hard to try. The unit is about what it takes to find and examine one model of a small formula. Work is
// counted and not timed, so answers are repeatable.
using Effort = std::uint64_t;
inline constexpr Effort any_effort = UINT32_MAX;

struct Reply {
  Answer answer = Answer::unknown;
  Solution solution;  // if satisfiable
};

struct Scope {
  std::vector<InstanceClass> classes;
  unsigned loops = 0;
  Network network = Network::intruder;
  bool is_typed = false;  // even in an untyped check
  UnificationLimits limits;
  bool keep_clauses = false;  // for CausalSearch::clauses()
};

// All instances of the scenario, with the equal ones in one class if the options allow that.
std::vector<InstanceClass> all_instances(const CheckContext& context);
std::vector<InstanceClass> first_of_each(std::vector<InstanceClass> classes);

class ScopeSearch {
 public:
  // Throws TooManyPaths.
  ScopeSearch(CheckContext& context, const Scope& scope);
  ScopeSearch(const ScopeSearch&) = delete;
  ScopeSearch& operator=(const ScopeSearch&) = delete;
  virtual ~ScopeSearch() = default;

  const Scenario& scenario() const { return scenario_; }
  // Of the original instances: by symmetry they speak for their copies.
  std::vector<EventId> queries(Event::Kind kind, std::size_t goal) const;
  std::vector<EventId> iterations(std::size_t role, std::size_t transition) const;

  virtual Reply find(const Target& target, Effort effort) = 0;
  virtual Reply find_attack(std::size_t goal, Effort effort) {
    return find({.events = queries(Event::Kind::attack, goal)}, effort);
  }
  // Replaces an attack on the goal by one that is as plain as the search can make it.
  virtual void simplify(std::size_t /*goal*/, Solution& /*attack*/, Effort /*effort*/) {}
  // Why `unsatisfiable` may not mean that there is no such run, and whether the search has met such a case.
  virtual std::vector<std::string> caveats() const { return {}; }
  virtual bool has_met_doubt() const { return false; }

  // The solution on the protocol's own rules; an attack if it ends in an attack query.
  Run run_of(const Solution& solution) const;
  // `term` with the solution's values, as far as it has them.
  TermId value_in(const Solution& solution, TermId term) const;

 protected:
  CheckContext& context_;
  Theory unrolling_;
  Scenario scenario_;
};

// If a role has too many paths, this lowers the loop bound until it fits.
template <class Search>
std::unique_ptr<Search> make_search(CheckContext& context, Scope scope) {
  for (;;) {
    scope.loops = std::min(scope.loops, context.loops);
    try {
      return std::make_unique<Search>(context, scope);
    } catch (const TooManyPaths& overflow) {
      context.loops = fewer_loops(context.protocol, scope.loops, overflow);
    }
  }
}

// An attack in the user's names.
struct ReplayedAttack {
  std::size_t goal = 0;
  Trace trace;
  std::optional<std::string> rejection;  // why the source does not have it; there is then no trace
};

// The attack on its own goal. If many goals are `open`, it is followed by those on the others that the same
// steps break, which spares each of them a search and a replay. Throws InternalError if it does not replay.
std::vector<ReplayedAttack> replayed_attacks(CheckContext& context, const Run& attack,
                                             std::vector<std::size_t> open);

}  // namespace sate::causal
