// SAS+ variables as fluents. One with two values is a single fluent, true for its first value. Any other has
// a fluent for each value, and these form a mutex group.
#pragma once

#include <span>

#include "sate/budget.hpp"
#include "sate/diagnostic.hpp"
#include "sate/task.hpp"

namespace sate::sas {

struct Fact {
  std::uint32_t variable = 0;
  std::uint32_t value = 0;

  friend auto operator<=>(const Fact&, const Fact&) = default;
};

using Facts = std::vector<Fact>;

struct Assignment {
  Facts condition;
  Fact fact;
};

class Variables {
 public:
  void declare(std::uint32_t values) {
    first_.push_back(first_.back() + (values == 2 ? 1 : values));
    values_.push_back(values);
  }

  std::size_t count() const { return values_.size(); }
  std::size_t fluent_count() const { return first_.back(); }
  std::uint32_t values(std::uint32_t variable) const { return values_[variable]; }

  FluentLiteral literal(Fact fact) const;
  std::vector<FluentLiteral> literals(const Facts& facts) const;
  std::vector<std::vector<Fluent>> mutex_groups() const;

  // Of two assignments to one variable that both fire, the later wins, as in Fast Downward. `place` is asked
  // for only if that takes too many cases to express.
  Action action(const Facts& pre, std::span<const Assignment> assignments,
                const std::function<Place()>& place, const Budget& budget) const;

 private:
  void assign(Fact fact, const Facts& pre, const Facts& condition, std::vector<Fluent>& add,
              std::vector<Fluent>& del) const;

  std::vector<std::uint32_t> first_{0};  // by variable: its first fluent
  std::vector<std::uint32_t> values_;
};

}  // namespace sate::sas
