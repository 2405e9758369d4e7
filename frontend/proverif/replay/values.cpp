// ProVerif takes two kinds of equation: those that end in a normal form when they are read from left to
// right, and linear ones, whose classes are finite. So each equation is used from left to right, and also
// backwards unless that would have to invent a value or could go on for ever.
#include "frontend/proverif/replay/values.hpp"

#include <algorithm>

#include "sate/lists.hpp"

namespace sate::proverif::concrete {
namespace {

constexpr std::size_t most_forms = 200;
constexpr unsigned deepest_closure = 50;

void bind_all(const Tree& term, Bindings& bindings) {
  if (term.kind == Tree::Kind::variable) bindings[term.id] = failure;
  for (const Tree& child : term.children) bind_all(child, bindings);
}

std::size_t size_of(const Tree& term) {
  std::size_t size = 1;
  for (const Tree& child : term.children) size += size_of(child);
  return size;
}

bool is_below(SymbolId symbol, const Tree& term) {
  return std::ranges::any_of(term.children, [&](const Tree& child) {
    return (child.kind == Tree::Kind::apply && child.id == symbol) || is_below(symbol, child);
  });
}

bool can_rewrite(const Tree& from, const Tree& to) {
  Bindings given;
  bind_all(from, given);
  return from.kind == Tree::Kind::apply && is_bound(to, given);
}

}  // namespace

bool is_bound(const Tree& term, const Bindings& bindings) {
  if (term.kind == Tree::Kind::variable) return bindings.contains(term.id);
  return std::ranges::all_of(term.children, [&](const Tree& child) { return is_bound(child, bindings); });
}

Values::Values(const Program& program) : program_(program) {
  for (const Rule& equation : program.equations) {
    const Tree& left = equation.arguments.front();
    const Tree& right = equation.result;
    if (can_rewrite(left, right))
      steps_.push_back({&left, &right});
    else if (right.kind == Tree::Kind::apply)
      lost_roots_.push_back(right.id);
    if (can_rewrite(right, left) && (size_of(left) <= size_of(right) || !is_below(right.id, left)))
      steps_.push_back({&right, &left});
    else if (left.kind == Tree::Kind::apply)
      lost_roots_.push_back(left.id);
  }
}

Value Values::new_name(Name name) {
  names_[size()] = std::move(name);
  forms_.emplace_back();
  return size() - 1;
}

Value Values::apply(SymbolId symbol, const std::vector<Value>& arguments) {
  const Declaration& declared = program_.symbols[symbol];
  if (declared.kind == Declaration::Kind::destructor) return rewritten(declared, arguments);
  return contains(arguments, failure) ? failure : value_of({symbol, arguments});
}

// Rules that overlap agree, unless the later one says `otherwise`. So the first that fits decides.
Value Values::rewritten(const Declaration& destructor, const std::vector<Value>& arguments) {
  for (const Rule& rule : destructor.rules)
    if (const std::vector<Bindings> found = matches(rule.arguments, arguments); !found.empty())
      return instance(rule.result, found.front());
  return failure;
}

Value Values::value_of(const Form& form) {
  if (const auto known = values_.find(form); known != values_.end()) return known->second;
  std::vector<Form> equal{form};
  std::optional<Value> older;
  ++depth_;
  for (std::size_t next = 0; next < equal.size() && !older; ++next) {
    if (equal.size() > most_forms || depth_ > deepest_closure)
      throw Rejection("the equations make too many terms equal to one of its messages");
    for (const auto [from, to] : steps_) {
      if (from->id != equal[next].symbol) continue;
      for (const Bindings& bindings : matches(from->children, equal[next].arguments)) {
        if (to->kind == Tree::Kind::variable)
          older = bindings.at(to->id);
        else
          add_once(equal, {to->id,
                           mapped(to->children, [&](const Tree& part) { return instance(part, bindings); })});
      }
    }
    for (const Form& other : equal)
      if (!older && values_.contains(other)) older = values_.at(other);
  }
  --depth_;
  for (const Form& other : equal) values_.emplace(other, older.value_or(size()));
  if (older) return *older;
  forms_.push_back(std::move(equal));
  return size() - 1;
}

Value Values::instance(const Tree& term, const Bindings& bindings) {
  if (term.kind == Tree::Kind::fail) return failure;
  if (term.kind != Tree::Kind::variable)
    return apply(term.id, mapped(term.children, [&](const Tree& part) { return instance(part, bindings); }));
  if (!bindings.contains(term.id))
    throw Rejection("nothing gives a value to " + program_.variables[term.id].name);
  return bindings.at(term.id);
}

std::vector<Bindings> Values::matches(const std::vector<Tree>& patterns, const std::vector<Value>& values,
                                      const Bindings& bindings) const {
  if (patterns.size() != values.size()) return {};
  std::vector<Bindings> found{bindings};
  for (std::size_t position = 0; position < patterns.size(); ++position) {
    std::vector<Bindings> extended;
    for (const Bindings& so_far : found)
      append_all(extended, matches(patterns[position], values[position], so_far));
    found = std::move(extended);
  }
  return found;
}

std::vector<Bindings> Values::matches(const Tree& pattern, Value value, const Bindings& bindings) const {
  std::vector<Bindings> found;
  if (pattern.kind == Tree::Kind::variable) {
    const Variable& variable = program_.variables[pattern.id];
    Bindings extended = bindings;
    const bool may_hold = value == failure ? variable.may_fail : has_type(value, variable.type);
    if (may_hold && extended.emplace(pattern.id, value).first->second == value)
      found.push_back(std::move(extended));
  } else if (pattern.kind == Tree::Kind::fail || value == failure) {
    if (pattern.kind == Tree::Kind::fail && value == failure) found.push_back(bindings);
  } else {
    for (const Form& form : forms_[value])
      if (form.symbol == pattern.id) append_all(found, matches(pattern.children, form.arguments, bindings));
  }
  return found;
}

bool Values::has_lost_forms(const Tree& pattern) const {
  return (pattern.kind == Tree::Kind::apply && contains(lost_roots_, pattern.id)) ||
         std::ranges::any_of(pattern.children, [&](const Tree& child) { return has_lost_forms(child); });
}

const Form* Values::form_with(SymbolId symbol, Value value) const {
  if (value == failure) return nullptr;
  const auto form = std::ranges::find(forms_[value], symbol, &Form::symbol);
  return form == forms_[value].end() ? nullptr : &*form;
}

std::optional<unsigned> Values::number(Value value) const {
  unsigned count = 0;
  for (; const Form* successor = form_with(successor_symbol, value); ++count)
    value = successor->arguments.front();
  return form_with(zero_symbol, value) == nullptr ? std::nullopt : std::optional(count);
}

// A name of the intruder fits every type but nat. A well-typed file compares only values of one type, so the
// same run is possible with one such name for each type at which it is used. That is not so once a process
// hands it to another, since a channel takes any type.
bool Values::has_type(Value value, TypeId type) const {
  if (program_.ignores_types) return true;
  if (!forms_[value].empty()) return program_.symbols[forms_[value].front().symbol].result == type;
  const Name& name = names_.at(value);
  if (name.binder) return program_.variables[*name.binder].type == type;
  return name.has_one_type ? contains(name.types, type) : type != nat_type;
}

bool Values::is_well_typed(const Form& form) const {
  return program_.ignores_types ||
         std::ranges::equal(form.arguments, program_.symbols[form.symbol].parameters,
                            [&](Value argument, TypeId type) { return has_type(argument, type); });
}

}  // namespace sate::proverif::concrete
