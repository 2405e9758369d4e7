// The ground terms of a file, modulo its equations as they are written. A value is a class of equal terms,
// and is kept as its *forms*: a symbol on older values. Under exp(exp(g, x), y) = exp(exp(g, y), x), one
// value has
//
//   exp(v1, b)  where v1 is exp(g, a)      and      exp(v2, a)  where v2 is exp(g, b)
//
// A new form is closed under the equations at its root. If that leads to a form that is there already, as
// dec(enc(m, k), k) leads to m, it is that value. So equal values have the same number, and a pattern is
// matched modulo the equations by trying each form.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <vector>

#include "frontend/proverif/program.hpp"

namespace sate::proverif::concrete {

// Ends the replay. Its text is a clause that says why the run is no attack on the file.
class Rejection : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Value = std::uint32_t;
inline constexpr Value failure = UINT32_MAX;

using Bindings = std::map<VariableId, Value>;

struct Form {
  SymbolId symbol = 0;
  std::vector<Value> arguments;

  friend auto operator<=>(const Form&, const Form&) = default;
};

class Values {
 public:
  // A value without forms.
  struct Name {
    std::optional<VariableId> binder;  // nothing if the intruder has made it
    Bindings scope;                    // of its process at the `new`
    std::vector<TypeId> types;         // of the variables that have held it
    bool has_one_type = false;         // so it fits no further one
  };

  explicit Values(const Program& program);

  Value new_name(Name name);
  // For a symbol of any kind. An event or a row is a value too.
  Value apply(SymbolId symbol, const std::vector<Value>& arguments);
  Value truth(bool holds) { return apply(holds ? true_symbol : false_symbol, {}); }
  // These two take the trees of a rule or a query.
  Value instance(const Tree& term, const Bindings& bindings);
  // Each way to extend the bindings so that the patterns are the values.
  std::vector<Bindings> matches(const std::vector<Tree>& patterns, const std::vector<Value>& values,
                                const Bindings& bindings = {}) const;
  std::vector<Bindings> matches(const Tree& pattern, Value value, const Bindings& bindings) const;
  // Whether the pattern may be equal to a value although matches() finds no way. Under dec(enc(x, k), k) = x,
  // every value is a dec(...), but none of these endless forms is kept.
  bool has_lost_forms(const Tree& pattern) const;

  Value size() const { return static_cast<Value>(forms_.size()); }
  const std::vector<Form>& forms(Value value) const { return forms_[value]; }
  // Null if it has none with this symbol.
  const Form* form_with(SymbolId symbol, Value value) const;
  // Null if the value is no name of a `new` or of the intruder.
  Name* name(Value value) { return names_.contains(value) ? &names_.at(value) : nullptr; }
  std::optional<unsigned> number(Value value) const;

  // These hold for everything while the file ignores types.
  bool has_type(Value value, TypeId type) const;
  bool is_well_typed(const Form& form) const;

 private:
  // An equation in one direction.
  struct Step {
    const Tree* from = nullptr;
    const Tree* to = nullptr;
  };

  Value rewritten(const Declaration& destructor, const std::vector<Value>& arguments);
  Value value_of(const Form& form);

  const Program& program_;
  std::vector<Step> steps_;
  std::vector<SymbolId> lost_roots_;      // of the sides that no step leads to
  std::vector<std::vector<Form>> forms_;  // by value
  std::map<Form, Value> values_;
  std::map<Value, Name> names_;
  unsigned depth_ = 0;  // of the closures that wait for each other
};

// Whether each variable of the term has a value.
bool is_bound(const Tree& term, const Bindings& bindings);

}  // namespace sate::proverif::concrete
