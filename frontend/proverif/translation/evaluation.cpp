#include "frontend/proverif/translation/evaluation.hpp"

#include <algorithm>

#include "frontend/proverif/translation/restrictions.hpp"
#include "sate/applied_names.hpp"
#include "sate/format.hpp"

namespace sate::proverif {
namespace {

template <class Item>
void move_all(std::vector<Item>& items, std::vector<Item> more) {
  items.insert(items.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

Outcomes only(Path path, TermId value) {
  Outcomes outcomes;
  outcomes.emplace_back(std::move(path), value);
  return outcomes;
}

TermId value_in(const Scope& scope, VariableId variable) {
  for (const Binding* binding = scope.get(); binding != nullptr; binding = binding->outer.get())
    if (binding->variable == variable) return binding->value;
  return no_term;
}

void find_missed_tables(const Tree& tree, std::set<SymbolId>& tables) {
  if (tree.kind == Tree::Kind::get && tree.children[3].kind != Tree::Kind::nil)
    tables.insert(tree.children[0].id);
  for (const Tree& child : tree.children) find_missed_tables(child, tables);
}

}  // namespace

Evaluator::Evaluator(const Program& program, Theory& theory, Splitter& splitter, const Watch& watch,
                     Rest rest)
    : program_(program), theory_(theory), splitter_(splitter), watch_(watch), rest_(std::move(rest)) {
  find_missed_tables(program.process, missed_tables_);
  for (SymbolId symbol = 0; symbol < program.symbols.size(); ++symbol)
    if (confinement_.of_symbols[symbol]) confined_.insert(theory.symbols[symbol]);
}

Outcomes Evaluator::evaluate(const Tree& tree, Path path, const Scope& scope) {
  using enum Tree::Kind;
  constexpr std::size_t most_cases = 5'000;
  splitter_.budget.poll();
  Outcomes outcomes;
  switch (tree.kind) {
    case variable: return only(std::move(path), value_in(scope, tree.id));
    case fail: return only(std::move(path), theory_.failure);
    case apply:
    case equal:
    case unequal:
    case less:
    case at_most:
    case is_nat:
    case minus:
    case negation:
      for (auto& [next, operands] : evaluate_all(tree.children, std::move(path), scope))
        move_all(outcomes, compute(tree, std::move(next), operands));
      if (outcomes.size() > most_cases) throw Obstacle{"a term has too many cases", tree.place};
      return outcomes;
    case conjunction:
    case disjunction:
    case test: return branch(tree, std::move(path), scope);
    case Tree::Kind::let: return this->let(tree, std::move(path), scope);
    case Tree::Kind::fresh: return this->fresh(tree, std::move(path), scope);
    case Tree::Kind::get: return this->get(tree, std::move(path), scope);
    case insert:
    case event: return record(tree, std::move(path), scope);
    default: throw InternalError("a process stands where a term should");
  }
}

void Evaluator::execute(const Tree& statement, Path path, const Scope& scope) {
  statement_ = &statement;
  for (auto& [stopped, failure] : evaluate(statement, std::move(path), scope)) std::move(stopped).finish();
}

Outcomes Evaluator::go_on(const Tree& tree, std::size_t child, Path path, const Scope& scope) {
  if (&tree != statement_) return evaluate(tree.children[child], std::move(path), scope);
  rest_(tree.children[child], std::move(path), scope);
  return {};
}

Evaluator::Lists Evaluator::evaluate_all(const std::vector<Tree>& trees, Path path, const Scope& scope) {
  Lists lists;
  lists.emplace_back(std::move(path), TermList());
  for (const Tree& tree : trees)
    for (auto& [before, values] : std::exchange(lists, {}))
      for (auto& [after, value] : evaluate(tree, std::move(before), scope))
        lists.emplace_back(std::move(after), values).second.push_back(value);
  return lists;
}

Outcomes Evaluator::compare(Path path, TermId left, TermId right, TermId if_equal, TermId if_not) {
  std::vector<Case> cases = splitter_.equal(path.assumptions(), left, right, if_equal);
  Assumptions otherwise = path.assumptions();
  if (cases.empty() || splitter_.add_difference(otherwise, left, right))
    cases.push_back({std::move(otherwise), if_not});
  return std::move(path).split(std::move(cases));
}

Outcomes Evaluator::compute(const Tree& tree, Path path, const TermList& operands) {
  using enum Tree::Kind;
  if (tree.kind == apply && theory_.has_rules(tree.id)) {
    std::vector<Case> cases = theory_.apply(path.assumptions(), tree.id, operands);
    return std::move(path).split(std::move(cases));
  }
  if (contains(operands, theory_.failure)) return only(std::move(path), theory_.failure);
  switch (tree.kind) {
    case apply: return only(std::move(path), theory_.make(tree.id, operands));
    case equal: return compare(std::move(path), operands[0], operands[1], yes_, no_);
    case unequal: return compare(std::move(path), operands[0], operands[1], no_, yes_);
    case negation: return compare(std::move(path), operands[0], yes_, no_, yes_);
    case less: return order(std::move(path), theory_.make(successor_symbol, {operands[0]}), operands[1]);
    case at_most: return order(std::move(path), operands[0], operands[1]);
    case is_nat: {
      Outcomes outcomes = order(std::move(path), theory_.number(0), operands[0]);
      for (auto& [next, value] : outcomes) value = value == yes_ ? yes_ : no_;
      return outcomes;
    }
    default: break;
  }
  const TermId rest = splitter_.new_placeholder("n");
  TermId sum = rest;
  for (std::uint32_t count = 0; count < tree.id; ++count) sum = theory_.make(successor_symbol, {sum});
  return compare(std::move(path), operands[0], sum, rest, theory_.failure);
}

// The model cannot say that a variable holds a number. So where the answer depends on more than the
// successors that are written, all answers are cases. That only adds runs, and the replay on the source
// refuses an attack that needs a wrong one.
Outcomes Evaluator::order(Path path, TermId smaller, TermId larger) {
  const Symbol successor = terms_.head(theory_.symbols[successor_symbol]);
  const auto parts_of = [&](TermId number) {
    std::size_t count = 0;
    for (number = path.resolved(number); terms_.is(number, successor); ++count)
      number = terms_.arg(number, 0);
    return std::pair(count, number);
  };
  const auto [least, left] = parts_of(smaller);
  const auto [most, right] = parts_of(larger);
  const TermId zero = theory_.number(0);
  const auto is_open = [&](TermId rest) {
    return terms_.is_variable(rest) && terms_.type(rest) == type::message;
  };
  if ((left != zero && !is_open(left)) || (right != zero && !is_open(right)))
    return only(std::move(path), theory_.failure);
  path.is_inexact = path.is_inexact || left != zero || right != zero;
  std::vector<Case> cases;
  const auto add = [&](TermId rest, std::size_t further, TermId answer) {
    TermId shape = splitter_.new_placeholder("n");
    for (; further > 0; --further) shape = theory_.make(successor_symbol, {shape});
    append_all(cases, splitter_.equal(path.assumptions(), rest, shape, answer));
  };
  if (left == right) {
    add(left, 0, least <= most ? yes_ : no_);
  } else {
    add(right, least > most ? least - most : 0, yes_);
    add(left, least <= most ? most - least + 1 : 0, no_);
  }
  if (left != zero || right != zero) cases.push_back({path.assumptions(), theory_.failure});
  return std::move(path).split(std::move(cases));
}

Outcomes Evaluator::branch(const Tree& tree, Path path, const Scope& scope) {
  Outcomes outcomes;
  for (auto& [tested, condition] : evaluate(tree.children[0], std::move(path), scope)) {
    if (condition == theory_.failure) {
      outcomes.emplace_back(std::move(tested), condition);
      continue;
    }
    for (auto& [next, answer] : compare(std::move(tested), condition, yes_, yes_, no_)) {
      if (tree.kind == Tree::Kind::test)
        move_all(outcomes, go_on(tree, answer == yes_ ? 1 : 2, std::move(next), scope));
      else if ((answer == yes_) == (tree.kind == Tree::Kind::conjunction))
        move_all(outcomes, evaluate(tree.children[1], std::move(next), scope));
      else
        outcomes.emplace_back(std::move(next), answer);
    }
  }
  return outcomes;
}

// The pattern as a term, with a placeholder for each variable that it binds. It is `failure` if an =M fails.
std::vector<std::pair<Path, Evaluator::Shape>> Evaluator::shapes_of(const Tree& pattern, Path path,
                                                                    const Scope& scope) {
  std::vector<std::pair<Path, Shape>> shapes;
  if (pattern.kind == Tree::Kind::bind) {
    const TermId placeholder = splitter_.new_placeholder(program_.variables[pattern.id].name);
    shapes.emplace_back(std::move(path), Shape{placeholder, {{pattern.id, placeholder}}});
    return shapes;
  }
  if (pattern.kind == Tree::Kind::equal_to) {
    for (auto& [next, value] : evaluate(pattern.children[0], std::move(path), scope))
      shapes.emplace_back(std::move(next), Shape{value, {}});
    return shapes;
  }
  std::vector<std::tuple<Path, TermList, Shape>> partial;
  partial.emplace_back(std::move(path), TermList(), Shape());
  for (const Tree& child : pattern.children)
    for (auto& [before, parts, whole] : std::exchange(partial, {}))
      for (auto& [after, shape] : shapes_of(child, std::move(before), scope)) {
        auto& [next, more_parts, more] = partial.emplace_back(std::move(after), parts, whole);
        more_parts.push_back(shape.first);
        append_all(more.second, shape.second);
      }
  for (auto& [next, parts, whole] : partial) {
    whole.first = contains(parts, theory_.failure) ? theory_.failure : theory_.make(pattern.id, parts);
    shapes.emplace_back(std::move(next), std::move(whole));
  }
  return shapes;
}

std::vector<Path> Evaluator::match(const Tree& pattern, TermId value, Path path, const Scope& scope,
                                   const Matched& matched) {
  return match_shapes(pattern, value, std::move(path), scope, reporting(scope, matched));
}

// Reports the variables that have come into the scope since `outer`, and then goes on.
Evaluator::Matched Evaluator::reporting(const Scope& outer, Matched then) {
  return [this, outer, then = std::move(then)](Path path, const Scope& inner) {
    for (const Binding* binding = inner.get(); binding != outer.get(); binding = binding->outer.get())
      report(*binding, path, false);
    then(std::move(path), inner);
  };
}

std::vector<Path> Evaluator::match_shapes(const Tree& pattern, TermId value, Path path, const Scope& scope,
                                          const Matched& matched) {
  std::vector<Path> others;
  if (pattern.kind == Tree::Kind::bind &&
      (value != theory_.failure || program_.variables[pattern.id].may_fail)) {
    matched(std::move(path), with_binding(scope, pattern.id, value));
    return others;
  }
  for (auto& [before, shape] : shapes_of(pattern, std::move(path), scope)) {
    if (value == theory_.failure || shape.first == theory_.failure) {
      others.push_back(std::move(before));
      continue;
    }
    TermList parts = mapped(shape.second, [](const auto& part) { return part.second; });
    parts.push_back(start_signal);
    for (auto& [next, found] :
         compare(std::move(before), value, shape.first, splitter_.listed(parts), no_term)) {
      if (found == no_term) {
        others.push_back(std::move(next));
        continue;
      }
      Scope inner = scope;
      for (const auto& part : shape.second) {
        inner = with_binding(inner, part.first, terms_.arg(found, 0));
        found = terms_.arg(found, 1);
      }
      matched(std::move(next), inner);
    }
  }
  return others;
}

// Nobody can have a new name before it is sent, so its fact need not end a step.
void Evaluator::report(const Binding& binding, Path& path, bool is_new) {
  const auto& [variable, value, scope] = binding;
  for (auto [next, end] = watch_.bindings.equal_range(variable); next != end && value != theory_.failure;
       ++next) {
    TermList values{value};
    for (const VariableId other : next->second.others) values.push_back(value_in(scope, other));
    if (contains(values, no_term))
      throw Obstacle{"a query names a variable that is not in scope at its `new`", {}};
    path.step.transition.adds.push_back(terms_.make(next->second.head, values));
    path.step.has_effect = path.step.has_effect || !is_new;
    path.step.has_event = path.step.has_event || next->second.is_witness;
  }
}

Outcomes Evaluator::let(const Tree& tree, Path path, const Scope& scope) {
  Outcomes outcomes;
  const auto matched = [&](Path next, const Scope& inner) {
    move_all(outcomes, go_on(tree, 2, std::move(next), inner));
  };
  for (auto& [evaluated, value] : evaluate(tree.children[1], std::move(path), scope))
    for (Path& other : match(tree.children[0], value, std::move(evaluated), scope, matched))
      move_all(outcomes, go_on(tree, 3, std::move(other), scope));
  return outcomes;
}

Outcomes Evaluator::fresh(const Tree& tree, Path path, const Scope& scope) {
  const std::string& stem = program_.variables[tree.id].name;
  const TermId name = runs_once ? terms_.constant(formatted("{}{}", marked(stem), tree.id), type::text)
                                : splitter_.new_variable(stem, type::text);
  if (!runs_once) path.step.transition.fresh.push_back(name);
  path.step.deeds.push_back({Deed::Kind::fresh, &tree, name});
  if (program_.variables[tree.id].is_revealed) {
    path.step.deeds.push_back({Deed::Kind::reveal, &tree, name});
    path.step.transition.sends.push_back(name);
    path.step.has_effect = true;
  } else if (confinement_.of_variables[tree.id]) {
    confined_.insert(name);
  }
  const Scope inner = with_binding(scope, tree.id, name);
  report(*inner, path, true);
  return go_on(tree, 0, std::move(path), inner);
}

TermId Evaluator::any_row(const Tree& lookup) {
  const Tree& pattern = lookup.children[0];
  return theory_.make(
      pattern.id, mapped(pattern.children, [&](const Tree&) { return splitter_.new_variable("column"); }));
}

Outcomes Evaluator::get(const Tree& tree, Path path, const Scope& scope) {
  Outcomes outcomes;
  path.pause();
  if (tree.children[3].kind != Tree::Kind::nil) miss(tree, path, scope, outcomes);
  const TermId row = any_row(tree);
  path.guard().present.push_back(row);
  path.step.deeds.push_back({Deed::Kind::get, &tree, row});
  const auto found = [&](Path next, const Scope& inner) {
    move_all(outcomes, go_on(tree, 2, std::move(next), inner));
  };
  with_fitting_row(tree, row, std::move(path), scope, reporting(scope, found));
  return outcomes;
}

// A row that fails the condition has given its values to no variable, as far as a query can tell.
void Evaluator::with_fitting_row(const Tree& tree, TermId row, Path path, const Scope& scope,
                                 const Matched& fits) {
  const auto matched = [&](Path before, const Scope& inner) {
    for (auto& [tested, condition] : evaluate(tree.children[1], std::move(before), inner))
      for (auto& [next, answer] :
           condition == theory_.failure ? Outcomes() : compare(std::move(tested), condition, yes_, yes_, no_))
        if (answer == yes_) fits(std::move(next), inner);
  };
  match_shapes(tree.children[0], row, std::move(path), scope, matched);
}

// A guard can forbid the rows of a shape. It cannot forbid those that also pass a test for a difference or
// an order, so these are not forbidden. That only adds runs, and the replay on the source refuses an attack
// that needs one. The pattern and the condition have no effects (syntax/effects.hpp).
void Evaluator::miss(const Tree& tree, Path path, const Scope& scope, Outcomes& outcomes) {
  const TermId first = splitter_.new_variable("column");  // the variables of the path are older
  const TermId row = any_row(tree);
  RoleTree scratch{.start = &tree};
  const Assumptions& before = path.assumptions();
  TermList forbidden;
  Path trial = std::move(Path(scratch, splitter_, 0).split({{before}}).front().first);
  with_fitting_row(tree, row, std::move(trial), scope, [&](const Path& fitting, const Scope&) {
    const Assumptions& after = fitting.assumptions();
    const auto is_ours = [&](Comparison value) { return value.left < first; };
    if (!fitting.is_inexact && after.differences.size() == before.differences.size() &&
        std::none_of(after.values.begin() + static_cast<std::ptrdiff_t>(before.values.size()),
                     after.values.end(), is_ours))
      forbidden.push_back(splitter_.for_all(fitting.resolved(row), first));
  });
  append_all(path.guard().absent, forbidden);
  path.step.deeds.push_back({Deed::Kind::miss, &tree});
  path.end_step();
  move_all(outcomes, go_on(tree, 3, std::move(path), scope));
}

Outcomes Evaluator::record(const Tree& tree, Path path, const Scope& scope) {
  const Tree& subject = tree.children[0];
  Outcomes outcomes;
  for (auto& [next, arguments] : evaluate_all(subject.children, std::move(path), scope)) {
    if (contains(arguments, theory_.failure)) {
      outcomes.emplace_back(std::move(next), theory_.failure);
      continue;
    }
    if (watch_.assumed.contains(subject.id) || watch_.takes_single_effects) next.pause();
    if (tree.kind == Tree::Kind::event) {
      for (Path& raised : raise(tree, std::move(next), arguments))
        move_all(outcomes, go_on(tree, 1, std::move(raised), scope));
      continue;
    }
    if (missed_tables_.contains(subject.id)) next.pause();
    next.step.transition.adds.push_back(theory_.make(subject.id, arguments));
    next.step.deeds.push_back({Deed::Kind::insert, &tree, next.step.transition.adds.back()});
    next.step.has_effect = true;
    move_all(outcomes, go_on(tree, 1, std::move(next), scope));
  }
  return outcomes;
}

std::vector<Path> Evaluator::raise(const Tree& tree, Path path, const TermList& arguments) {
  const SymbolId symbol = tree.children[0].id;
  const auto watched = watch_.events.find(symbol);
  const Watch::Event event = watched == watch_.events.end() ? Watch::Event() : watched->second;
  if (event.is_witness) path.pause();

  // Each path with the facts that the shapes of its arguments add.
  const TermId listed = splitter_.listed(arguments);
  std::vector<std::pair<Path, TermList>> cases;
  cases.emplace_back(std::move(path), TermList());
  for (const Watch::Condition& condition : event.conditions)
    for (auto& [before, facts] : std::exchange(cases, {}))
      for (Path& allowed : paths_that_meet(condition, listed, std::move(before), splitter_))
        cases.emplace_back(std::move(allowed), TermList());
  for (const auto [shape, fact] : event.shapes)
    for (auto& [before, facts] : std::exchange(cases, {}))
      for (auto& [next, found] : compare(std::move(before), listed, shape, fact, no_term)) {
        TermList& more = cases.emplace_back(std::move(next), facts).second;
        if (found == no_term) continue;
        more.push_back(found);
        // A commutative argument has the shape in several ways. If occurrences are counted, then one
        // execution must not serve twice, and so each way is a path of its own.
        const Assumptions& given = cases.back().first.assumptions();
        for (const Case& way :
             event.counts ? std::vector<Case>() : splitter_.equal(given, listed, shape, fact))
          if (way.assumptions.size() == given.size()) add_once(more, way.value);
      }

  std::vector<Path> paths;
  for (auto& [next, facts] : cases) {
    Transition& transition = next.step.transition;
    next.step.deeds.push_back({Deed::Kind::event, &tree, theory_.make(symbol, arguments)});
    if (event.is_premise || event.is_witness) {
      const TermId occurrence =
          event.counts ? transition.fresh.emplace_back(splitter_.new_variable("Occurrence", type::text))
                       : start_signal;
      const auto add = [&](Symbol head, TermList parts) {
        parts.push_back(occurrence);
        transition.adds.push_back(terms_.make(head, parts));
      };
      add(terms_.head(theory_.symbols[symbol]), arguments);
      for (const TermId fact : facts)
        add(terms_.head(fact), {terms_.args(fact).begin(), terms_.args(fact).end()});
      next.step.has_event = true;
      next.step.has_effect = next.step.has_effect || event.is_premise;
    }
    paths.push_back(std::move(next));
  }
  return paths;
}

}  // namespace sate::proverif
