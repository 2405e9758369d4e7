#include "frontend/proverif/translation/theory.hpp"

#include <algorithm>
#include <array>

#include "frontend/proverif/translation/completion.hpp"
#include "sate/applied_names.hpp"
#include "sate/format.hpp"
#include "sate/subterms.hpp"

namespace sate::proverif {
namespace {

constexpr std::size_t most_variants = 200;  // of one rule
constexpr std::size_t most_steps = 1'000;   // to find them
constexpr std::size_t deepest_variant = 50;

bool is_reducible(TermId term, const std::vector<Comparison>& rules, Splitter& splitter) {
  return std::ranges::any_of(subterms_of(splitter.terms, {term}), [&](TermId part) {
    return std::ranges::any_of(rules, [&](Comparison rule) {
      return splitter.terms.head(rule.left) == splitter.terms.head(part) &&
             splitter.rewritten(part, rule.left, rule.right) != no_term;
    });
  });
}

// The variants of a term whose variables are in normal form, by rewriting from the inside. The terms in the
// list `given` are in normal form too, so a case in which one is not cannot arise. Without that there may be
// no end.
std::vector<Case> narrowed(const Case& start, TermId given, const std::vector<Comparison>& rules,
                           Splitter& splitter, std::size_t& steps) {
  Terms& terms = splitter.terms;
  const TermId term = start.value;
  if (terms.depth(splitter.resolved(start.assumptions, given)) > deepest_variant) steps = most_steps + 1;
  if (terms.is_variable(term) || ++steps > most_steps) return {start};
  std::vector<std::pair<Assumptions, TermList>> partial{{start.assumptions, {}}};
  for (const TermId argument : terms.args(term))
    for (const auto& [assumptions, parts] : std::exchange(partial, {}))
      for (Case& one : narrowed({assumptions, argument}, given, rules, splitter, steps))
        partial.emplace_back(std::move(one.assumptions), parts).second.push_back(one.value);
  std::vector<Case> cases;
  for (auto& [assumptions, parts] : partial) {
    const TermId whole = parts.empty() ? term : terms.make(terms.head(term), parts);
    bool may_stay = true;
    for (const auto [left, right] : rules) {
      for (const Case& step : splitter.equal(assumptions, whole, left, right)) {
        if (is_reducible(splitter.resolved(step.assumptions, given), rules, splitter)) continue;
        // A part of a normal form is one too.
        append_all(cases, has_subterm(terms, left, [part = right](TermId inner) { return inner == part; })
                              ? std::vector{step}
                              : narrowed(step, given, rules, splitter, steps));
      }
      may_stay = may_stay && splitter.add_difference(assumptions, whole, left);
    }
    if (may_stay) cases.push_back({std::move(assumptions), whole});
  }
  return cases;
}

}  // namespace

Theory::Theory(const Program& program, Splitter& splitter)
    : failure(splitter.terms.constant("fail#!", type::text)),
      program_(program),
      splitter_(splitter),
      rewrites_(program.symbols.size()) {
  declare_symbols();
  add_equations();
  for (SymbolId symbol = 0; symbol < program.symbols.size(); ++symbol) add_destructor(symbol);
}

// Tuples of one length differ only while types are not ignored.
void Theory::declare_symbols() {
  terms_.signature = {};
  IdSet<Symbol> taken;
  for (const Declaration& declared : program_.symbols) {
    const std::size_t arity = declared.parameters.size();
    std::string name =
        declared.kind == Declaration::Kind::tuple ? formatted("#{}", arity) : marked(declared.name);
    if (!taken.insert(terms_.symbol(name)).second) name += formatted("#{}", symbols.size());
    const bool is_message = declared.kind < Declaration::Kind::destructor;
    if (declared.kind == Declaration::Kind::destructor) {
      symbols.push_back(no_term);
    } else if (arity == 0) {
      symbols.push_back(terms_.constant(name, type::text));
      if (is_message && !declared.is_private) public_constants_.insert(symbols.back());
    } else {
      if (is_message)
        declare(terms_, Constructor{terms_.symbol(name), static_cast<unsigned>(arity), !declared.is_private});
      symbols.push_back(terms_.make(terms_.symbol(name), mapped(declared.parameters, [&](TypeId) {
                                      return splitter_.new_placeholder("x");
                                    })));
    }
  }
}

TermId Theory::make(SymbolId symbol, const TermList& arguments) const {
  return arguments.empty() ? symbols[symbol] : terms_.make(terms_.head(symbols[symbol]), arguments);
}

TermId Theory::number(std::size_t value) const {
  TermId term = symbols[zero_symbol];
  for (; value > 0; --value) term = make(successor_symbol, {term});
  return term;
}

bool Theory::is_public(TermId term) const {
  return public_constants_.contains(term) ||
         (terms_.is_composable(term) &&
          std::ranges::all_of(terms_.args(term), [&](TermId part) { return is_public(part); }));
}

TermId Theory::as_written(const Tree& tree, Valuation& valuation) {
  if (tree.kind == Tree::Kind::fail) return failure;
  if (tree.kind == Tree::Kind::apply)
    return make(tree.id,
                mapped(tree.children, [&](const Tree& part) { return as_written(part, valuation); }));
  if (!valuation.contains(tree.id))
    valuation[tree.id] = splitter_.new_variable(program_.variables[tree.id].name);
  return valuation.at(tree.id);
}

Rewrite Theory::with_placeholders(Rewrite rule) {
  Substitution names;
  const auto rename = [&](TermId& term) {
    term = full_instance(terms_, term, names,
                         [&](TermId old) { return splitter_.new_placeholder(terms_.stem(old)); });
  };
  std::ranges::for_each(rule.arguments, rename);
  std::ranges::for_each(rule.may_fail, rename);
  rename(rule.result);
  return rule;
}

// The rule with each variant of its right side, so that one step gives a normal form. The variants lose
// their differences here, and stays_normal() puts them back.
std::vector<Rewrite> Theory::variants_of(Comparison rule, const std::vector<Comparison>& rules) {
  Substitution names;
  const auto make_variable = [&](TermId old) { return splitter_.new_variable(terms_.stem(old)); };
  const TermId left = full_instance(terms_, rule.left, names, make_variable);
  const TermId right = names.apply(terms_, rule.right);
  std::size_t steps = 0;
  const TermId given = splitter_.listed({terms_.args(left).begin(), terms_.args(left).end()});
  const bool is_part = has_subterm(terms_, left, [&](TermId part) { return part == right; });
  const std::vector<Case> cases =
      is_part ? std::vector<Case>{{{}, right}} : narrowed({{}, right}, given, rules, splitter_, steps);
  if (cases.size() > most_variants || steps > most_steps)
    throw Obstacle{"the equations give a term too many variants", program_.equations.front().place};
  return mapped(cases, [&](const Case& one) {
    const auto resolved = [&](TermId term) { return splitter_.resolved(one.assumptions, term); };
    return with_placeholders({mapped(terms_.args(left), resolved), resolved(one.value)});
  });
}

// Any order that gives rules will do, since each class of equal terms then has one normal form. The first to
// be tried is the one under which the intruder is less likely to need a role for a rule: mostly that by size.
// But a definition such as hmac(k, m) -> h((k, m)) is best read as it is written, since the intruder can then
// build each result anyway.
void Theory::add_equations() {
  if (program_.equations.empty()) return;
  const std::vector<Comparison> equations = mapped(program_.equations, [&](const Rule& equation) {
    Valuation valuation;
    const TermId left = as_written(equation.arguments.front(), valuation);
    return Comparison{left, as_written(equation.result, valuation)};
  });
  const auto is_open = [&](TermId part) {
    return terms_.is_variable(part) || terms_.is_composable(part) || is_public(part);
  };
  const auto defines_openly = [&](Comparison sides) {
    return is_on_distinct_variables(terms_, sides.left) &&
           terms_.head(sides.left) != terms_.head(sides.right) &&
           std::ranges::all_of(subterms_of(terms_, {sides.right}), is_open);
  };
  std::array orders{ReductionOrder::Kind::by_size, ReductionOrder::Kind::as_written};
  if (std::ranges::any_of(equations, defines_openly)) std::swap(orders[0], orders[1]);
  try {
    add_rules(equations, orders[0]);
  } catch (const Obstacle&) {
    rewrites_.assign(rewrites_.size(), {});
    add_rules(equations, orders[1]);
  }
}

void Theory::add_rules(const std::vector<Comparison>& equations, ReductionOrder::Kind order) {
  const Place place = program_.equations.front().place;
  const std::optional<Completion> completed = complete(equations, order, splitter_);
  if (!completed)
    throw Obstacle{"sate finds no rewrite rules that give normal forms under the equations", place};
  spellings = completed->spellings;
  for (const Comparison rule : completed->rules) {
    // A constructor of the completion that is always rewritten is in no variant of another rule.
    if (terms_.commutes(rule.left) && is_on_distinct_variables(terms_, rule.left)) continue;
    const auto root = std::ranges::find_if(symbols, [&](TermId symbol) {
      return symbol != no_term && terms_.head(symbol) == terms_.head(rule.left);
    });
    const auto symbol = static_cast<SymbolId>(root - symbols.begin());
    if (root == symbols.end() || program_.symbols[symbol].is_data || terms_.args(rule.left).empty() ||
        program_.symbols[symbol].kind != Declaration::Kind::constructor)
      throw Obstacle{"the equations rewrite a constant, a tuple, a data constructor or a commutative one",
                     place};
    append_all(rewrites_[symbol], variants_of(rule, completed->rules));
  }
}

void Theory::add_destructor(SymbolId symbol) {
  for (const Rule& rule : program_.symbols[symbol].rules) {
    std::vector<Tree> trees = rule.arguments;
    trees.push_back(rule.result);
    Valuation valuation;
    for (const Tree& tree : trees) as_written(tree, valuation);
    TermList may_fail;
    for (const auto& [variable, term] : valuation)
      if (program_.variables[variable].may_fail) may_fail.push_back(term);
    bool is_otherwise = rule.is_otherwise;
    for (auto& [assumptions, values] : evaluate({}, trees, valuation)) {
      const TermId result = values.back();
      values.pop_back();
      rewrites_[symbol].push_back(
          with_placeholders({values, result, std::exchange(is_otherwise, false), may_fail}));
    }
  }
  if (program_.equations.empty()) require_one_result(symbol);
}

// Under equations, two variants of one rule may overlap and give the same value in two forms.
void Theory::require_one_result(SymbolId symbol) const {
  const std::vector<Rewrite>& rules = rewrites_[symbol];
  for (std::size_t later = 0; later < rules.size(); ++later)
    for (std::size_t next = later; next > 0 && !rules[next].is_otherwise; --next) {
      const std::size_t earlier = next - 1;
      const TermId results = splitter_.listed({rules[earlier].result, rules[later].result});
      for (const Case& both : splitter_.equal({}, splitter_.listed(rules[earlier].arguments),
                                              splitter_.listed(rules[later].arguments), results))
        if (terms_.arg(both.value, 0) != terms_.arg(both.value, 1))
          throw InputError(
              program_.symbols[symbol].rules[later].place,
              formatted(
                  "this rule and the one at line {} give different results for the same arguments of '{}'",
                  program_.symbols[symbol].rules[earlier].place.line, program_.symbols[symbol].name),
              "write 'otherwise' between them, so that the first has priority");
    }
}

// The constructor with equations that is at the root of the term.
std::optional<SymbolId> Theory::rewriting_root(TermId term) const {
  if (terms_.op(term) != Op::constructor) return std::nullopt;
  for (SymbolId symbol = 0; symbol < symbols.size(); ++symbol)
    if (has_rules(symbol) && terms_.head(symbols[symbol]) == terms_.head(term)) return symbol;
  return std::nullopt;
}

// The parts of the result that the rule builds and that an equation might rewrite, and then the result
// itself.
TermList Theory::made_by(const Rewrite& rule) const {
  TermList made = filtered(subterms_of(terms_, {rule.result}), [&](TermId part) {
    return rewriting_root(part) && !contains(subterms_of(terms_, rule.arguments), part);
  });
  made.push_back(rule.result);
  return made;
}

// A rule has a variant for each way in which its result can be rewritten, so each variant need only cover the
// values for which nothing more is. With dh(x, key(Y)) -> exp(Y, x), that says that Y is no exp(g, _). The
// value of the case is the list of `count` terms from made_by(), and becomes the last of them.
bool Theory::stays_normal(Case& match, std::size_t count) {
  for (; count > 1; --count, match.value = terms_.arg(match.value, 1)) {
    const TermId part = terms_.arg(match.value, 0);
    const TermId given = splitter_.listed({terms_.args(part).begin(), terms_.args(part).end()});
    for (const Rewrite& rule : rewrites_[rewriting_root(part).value_or(0)])
      if (!splitter_.add_difference(match.assumptions, given, splitter_.listed(rule.arguments))) return false;
  }
  return true;
}

bool Theory::agrees_on_failures(const Rewrite& rule, const TermList& arguments) const {
  return std::ranges::equal(rule.arguments, arguments, [&](TermId pattern, TermId value) {
    return contains(rule.may_fail, pattern) || (pattern == failure) == (value == failure);
  });
}

std::vector<Case> Theory::apply(const Assumptions& assumptions, SymbolId symbol, const TermList& arguments) {
  const bool is_destructor = program_.symbols[symbol].kind == Declaration::Kind::destructor;
  if (!is_destructor && contains(arguments, failure)) return {{assumptions, failure}};
  std::vector<Case> cases;
  Assumptions tried = assumptions;  // where a rule may apply
  Assumptions unmatched = assumptions;
  for (const Rewrite& rule : rewrites_[symbol]) {
    if (rule.is_otherwise) tried = unmatched;
    if (!agrees_on_failures(rule, arguments)) continue;
    const TermId given = splitter_.listed(arguments);
    const TermId wanted = splitter_.listed(rule.arguments);
    const TermList made = made_by(rule);
    std::vector<Case> matches = splitter_.equal(tried, given, wanted, splitter_.listed(made));
    if (matches.empty()) continue;
    for (Case& match : matches)
      if (stays_normal(match, made.size())) cases.push_back(std::move(match));
    if (!splitter_.add_difference(unmatched, given, wanted)) return cases;
  }
  cases.push_back({std::move(unmatched), is_destructor ? failure : make(symbol, arguments)});
  return cases;
}

std::vector<std::pair<Assumptions, TermList>> Theory::evaluate(const Assumptions& assumptions,
                                                               const std::vector<Tree>& trees,
                                                               const Valuation& valuation) {
  std::vector<std::pair<Assumptions, TermList>> partial{{assumptions, {}}};
  for (const Tree& tree : trees)
    for (const auto& [before, values] : std::exchange(partial, {})) {
      std::vector<Case> cases;
      if (tree.kind != Tree::Kind::apply)
        cases = {{before, tree.kind == Tree::Kind::fail ? failure : valuation.at(tree.id)}};
      else
        for (const auto& [inner, arguments] : evaluate(before, tree.children, valuation))
          append_all(cases, apply(inner, tree.id, arguments));
      for (Case& one : cases)
        partial.emplace_back(std::move(one.assumptions), values).second.push_back(one.value);
      if (partial.size() > most_variants)
        throw Obstacle{"the equations give a term too many variants", tree.place};
    }
  for (auto& [found, values] : partial)
    for (TermId& value : values) value = splitter_.resolved(found, value);
  return partial;
}

}  // namespace sate::proverif
