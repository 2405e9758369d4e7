// The time variables of one query. The model has no clock, but an alternative may ask for an order of its
// events:
//
//   event(e(x))@i && event(f(x))@j ==> j < i    becomes    e(x, I), f(x, J) ==> f(x, J) before e(x, I)
//
// The last argument of each fact tells its occurrences apart, so `i = j` stays a comparison of these.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "frontend/proverif/translation/conclusions.hpp"
#include "frontend/proverif/translation/watch.hpp"

namespace sate::proverif {

class Times {
 public:
  Times(const Assertion& assertion, const Program& program, const std::vector<Formula>& premises,
        Terms& terms, Watch& watch)
      : assertion_(assertion), program_(program), premises_(premises), terms_(terms), watch_(watch) {}

  // Gives an observer (observers.hpp) to each premise attacker(M)@j whose time one of the alternatives
  // compares, and to each other one whose phase must be recorded.
  void choose_observations(const std::vector<Conjunction>& alternatives);
  // Whether the premise names a phase that may be over when the other premises come about.
  bool has_early_phase(const Formula& premise) const;
  // The event that its observer raises, if the fact is such a premise.
  std::optional<Symbol> observation_of(const Formula& fact) const;
  // Replaces each `<` between times. A premise that it names joins the facts. Throws Obstacle.
  void turn_into_order(Conjunction& alternative);

 private:
  [[noreturn]] void refuse(const char* what) const { throw Obstacle{what, assertion_.place}; }
  void observe(const Formula& premise, unsigned phase);
  std::size_t fact_at(VariableId time, Conjunction& alternative) const;
  void watch(const Formula& fact, bool comes_later);
  bool take(const Formula& comparison, Conjunction& alternative);

  const Assertion& assertion_;
  const Program& program_;
  const std::vector<Formula>& premises_;
  Terms& terms_;
  Watch& watch_;
  std::map<const Formula*, Symbol> observations_;  // by premise
};

}  // namespace sate::proverif
