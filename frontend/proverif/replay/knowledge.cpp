// The arguments of a value's forms are older than the value, so one pass in that order composes all that can
// be composed.
#include "frontend/proverif/replay/knowledge.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "sate/lists.hpp"

namespace sate::proverif::concrete {
namespace {

bool is_public_function(const Declaration& symbol) {
  return !symbol.is_private && symbol.kind != Declaration::Kind::event &&
         symbol.kind != Declaration::Kind::table;
}

bool opens_for_all(const Declaration& symbol) {
  return symbol.is_data || symbol.kind == Declaration::Kind::tuple;
}

// Counts through all lists of positions below `size`. Returns false after the last.
bool next_arrangement(std::vector<std::size_t>& positions, std::size_t size) {
  for (std::size_t& position : positions) {
    if (++position < size) return true;
    position = 0;
  }
  return false;
}

}  // namespace

Knowledge::Knowledge(const Program& program, Values& values, std::vector<Hint> hints)
    : program_(program), values_(values), hints_(std::move(hints)) {
  for (SymbolId symbol = 0; symbol < program.symbols.size(); ++symbol)
    if (program.symbols[symbol].kind == Declaration::Kind::destructor) rewriters_.push_back(symbol);
  for (const Rule& equation : program.equations)
    for (const Tree* side : {&equation.arguments.front(), &equation.result})
      if (side->kind == Tree::Kind::apply) add_once(rewriters_, side->id);
  std::erase_if(rewriters_, [&](SymbolId symbol) { return program.symbols[symbol].is_private; });
  saturate(1);
}

void Knowledge::learn(Value message, Time time) {
  if (since(message) != never) return;
  since_[message] = time;
  saturate(time);
}

Time Knowledge::since(Value value) {
  if (value == failure) return never;
  while (since_.size() < values_.size()) since_.push_back(since_composed(static_cast<Value>(since_.size())));
  return since_[value];
}

Time Knowledge::since_composed(Value value) const {
  if (const Values::Name* name = values_.name(value)) return name->binder ? never : 1;
  Time earliest = never;
  for (const Form& form : values_.forms(value)) {
    if (!is_public_function(program_.symbols[form.symbol]) || !values_.is_well_typed(form)) continue;
    Time latest = 1;
    for (const Value argument : form.arguments) latest = std::max(latest, since_[argument]);
    earliest = std::min(earliest, latest);
  }
  return earliest;
}

void Knowledge::saturate(Time now) {
  const auto is_known = [&](Value value) { return since(value) != never; };
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    const auto add = [&](Value value) {
      if (is_known(value)) return;
      since_[value] = now;
      has_grown = true;
    };
    for (Value value = 0; value < values_.size(); ++value) {
      if (!is_known(value) && since_composed(value) != never) add(value);
      for (const Form& form : values_.forms(value))
        if (is_known(value) && opens_for_all(program_.symbols[form.symbol]))
          std::ranges::for_each(form.arguments, add);
    }
    if (has_grown) continue;
    std::erase_if(hints_, [&](const Hint& hint) {
      if (!std::ranges::all_of(hint.premises, is_known)) return false;
      if (!is_known(hint.result) && recipe_for(hint.premises, hint.result)) add(hint.result);
      return true;
    });
  }
}

Value Knowledge::followed(const Recipe& recipe, const std::vector<Value>& premises) {
  const std::vector<Value> arguments =
      mapped(recipe.arguments, [&](std::size_t position) { return premises[position]; });
  if (contains(arguments, failure)) return failure;
  if (recipe.function && !values_.is_well_typed({*recipe.function, arguments})) return failure;
  Value value = recipe.function ? values_.apply(*recipe.function, arguments) : arguments.front();
  for (const auto& [constructor, position] : recipe.parts) {
    const Form* const whole = value == failure ? nullptr : values_.form_with(constructor, value);
    value = whole == nullptr ? failure : whole->arguments[position];
  }
  return value;
}

bool Knowledge::finds_within(Value whole, Value part, Recipe& recipe) const {
  if (whole == part || whole == failure) return whole == part;
  for (const Form& form : values_.forms(whole)) {
    if (!opens_for_all(program_.symbols[form.symbol])) continue;
    for (std::size_t position = 0; position < form.arguments.size(); ++position) {
      recipe.parts.emplace_back(form.symbol, position);
      if (finds_within(form.arguments[position], part, recipe)) return true;
      recipe.parts.pop_back();
    }
  }
  return false;
}

// As a rule the premises are the arguments in their order. Other arrangements are tried only for few of them.
std::optional<Recipe> Knowledge::recipe_for(const std::vector<Value>& premises, Value result,
                                            const std::function<bool(const Recipe&)>& suits) {
  constexpr std::size_t most_to_arrange = 4;
  if (result == failure || contains(premises, failure)) return {};
  const auto works = [&](Recipe& recipe) {
    recipe.parts.clear();
    return finds_within(followed(recipe, premises), result, recipe) && (!suits || suits(recipe));
  };
  for (std::size_t whole = 0; whole < premises.size(); ++whole)
    if (Recipe recipe{.arguments = {whole}}; premises[whole] != result && works(recipe)) return recipe;
  std::vector<SymbolId> functions = rewriters_;
  for (const Form& form : values_.forms(result))
    if (is_public_function(program_.symbols[form.symbol])) add_once(functions, form.symbol);
  Recipe recipe{.arguments = std::vector<std::size_t>(premises.size())};
  std::iota(recipe.arguments.begin(), recipe.arguments.end(), 0);
  for (const SymbolId function : functions)
    if (recipe.function = function;
        program_.symbols[function].parameters.size() == premises.size() && works(recipe))
      return recipe;
  for (const SymbolId function : functions) {
    recipe = {function, std::vector<std::size_t>(program_.symbols[function].parameters.size()), {}};
    if (premises.empty() || std::max(premises.size(), recipe.arguments.size()) > most_to_arrange) continue;
    do {
      if (works(recipe)) return recipe;
    } while (next_arrangement(recipe.arguments, premises.size()));
  }
  return {};
}

}  // namespace sate::proverif::concrete
