// What the intruder can compute with the file's public symbols, and since when.
//
// The intruder applies constructors and takes data apart unprompted. Which destructor to apply to what is a
// search, and so comes as a hint: "from enc(s, k) and k, get s". A hint is trusted for nothing. It counts
// only once its premises are known and some public function of the file gives its result from them.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "frontend/proverif/replay/acts.hpp"

namespace sate::proverif::concrete {

// One step of the intruder on some premises.
struct Recipe {
  std::optional<SymbolId> function;    // without one, the step starts from its one argument
  std::vector<std::size_t> arguments;  // positions among the premises
  // It then takes these arguments out of these data constructors, the outermost first.
  std::vector<std::pair<SymbolId, std::size_t>> parts;
};

class Knowledge {
 public:
  struct Hint {
    std::vector<Value> premises;
    Value result = failure;
  };

  Knowledge(const Program& program, Values& values, std::vector<Hint> hints);

  // The times of the calls must not fall.
  void learn(Value message, Time time);
  // `never` if the intruder does not have it yet.
  Time since(Value value);

  // The first that `suits`, if that is given.
  std::optional<Recipe> recipe_for(const std::vector<Value>& premises, Value result,
                                   const std::function<bool(const Recipe&)>& suits = {});
  Value followed(const Recipe& recipe, const std::vector<Value>& premises);

  bool is_complete = false;  // the hints miss nothing, so `never` is sure

 private:
  // Adds to the recipe the way from `whole` to `part`, if there is one.
  bool finds_within(Value whole, Value part, Recipe& recipe) const;
  Time since_composed(Value value) const;
  void saturate(Time now);

  const Program& program_;
  Values& values_;
  std::vector<Hint> hints_;          // those whose premises are not all known
  std::vector<SymbolId> rewriters_;  // the public destructors, and the public roots of equations
  std::vector<Time> since_;          // by value
};

}  // namespace sate::proverif::concrete
