#include "frontend/proverif/syntax/terms.hpp"

#include "frontend/limits.hpp"
#include "frontend/proverif/syntax/effects.hpp"
#include "frontend/proverif/syntax/macros.hpp"
#include "frontend/proverif/syntax/processes.hpp"
#include "frontend/proverif/syntax/queries.hpp"
#include "sate/lists.hpp"

namespace sate::proverif::reading {
namespace {

using Sort = Meaning::Sort;
using Mode = Context::Mode;

Checked misplaced(Context& context, const Node& node, std::string_view where) {
  context.error(node, formatted("'{}' can stand only {}", excerpt(node.text), where));
  return {};
}

bool has_argument_count(Context& context, const Node& call, const Meaning* meaning) {
  if (meaning == nullptr) return false;
  if (call.arguments().size() == meaning->parameters.size()) return true;
  context.error(callee(call),
                wrong_argument_count(callee(call).text, meaning->parameters.size(), call.arguments().size()));
  return false;
}

Checked successors(Context& context, const Node& node, Checked term, std::size_t count) {
  for (; count > 0; --count)
    term = context.make(node, Tree::Kind::apply, successor_symbol, nat_type, list_of(std::move(term)));
  return term;
}

Checked numeral(Context& context, const Node& node) {
  return successors(context, node, context.make(node, Tree::Kind::apply, zero_symbol, nat_type),
                    context.number(node, limits::nesting, "number"));
}

// Of a term or a pattern that is made of zero and successors.
std::optional<std::size_t> value_of(const Tree& tree) {
  std::size_t value = 0;
  const Tree* inner = &tree;
  for (; inner->kind == Tree::Kind::apply && inner->id == successor_symbol; inner = inner->children.data())
    ++value;
  return inner->kind == Tree::Kind::apply && inner->id == zero_symbol ? std::optional(value) : std::nullopt;
}

Checked sum_of(Context& context, const Node& node, Checked left, Checked right) {
  if (const auto value = value_of(right.tree)) return successors(context, node, std::move(left), *value);
  if (const auto value = value_of(left.tree)) return successors(context, node, std::move(right), *value);
  context.error(node, "one side of '+' must be a number");
  return {};
}

Checked tuple_from(Context& context, const Node& node, std::vector<Checked> parts) {
  const std::vector<TypeId> types = mapped(parts, &Checked::type);
  if (contains(types, time_type)) context.error(node, "a tuple cannot hold a time");
  return context.make(node, Tree::Kind::apply, context.tuple_of(types), bitstring_type, std::move(parts));
}

Checked converted(std::vector<Checked> arguments, TypeId type) {
  arguments[0].type = type;
  return std::move(arguments[0]);
}

void check_use_of_symbol(Context& context, const Node& name, const Declaration& symbol) {
  const std::string_view where = context.mode == Mode::rule ? "an equation or a rewrite rule" : "a query";
  if (symbol.kind == Declaration::Kind::destructor && context.mode != Mode::process)
    context.error(name, about("'{}' is a destructor, which cannot stand in {}", name.text, where));
  if (symbol.kind == Declaration::Kind::name && context.mode == Mode::rule)
    context.error(name, about("'{}' is a free name, which cannot stand in {}", name.text, where),
                  "declare it with 'const'");
}

Checked application(Context& context, const Node& node) {
  const Node& name = callee(node);
  if (name.text == "event" || name.text == "inj-event" || name.text == "table")
    return misplaced(context, node, "as a fact of a query");
  const Meaning* const found = context.find(name,
                                            {Sort::variable, Sort::alias, Sort::term, Sort::converter,
                                             Sort::is_nat, Sort::predicate, Sort::term_macro},
                                            "a term");
  const Meaning meaning = found != nullptr ? *found : Meaning{};  // the arguments may move the locals
  const bool is_function =
      meaning.sort != Sort::variable && meaning.sort != Sort::alias &&
      (meaning.sort != Sort::term || context.program.symbols[meaning.id].kind != Declaration::Kind::name);
  if (node.kind == Kind::call && !is_function)
    context.error(name, about("'{}' is not a function", name.text));
  std::vector<Checked> arguments = check_arguments(context, node, found != nullptr ? &meaning : nullptr);
  if (found == nullptr || arguments.size() != meaning.parameters.size()) return {{}, meaning.result};
  switch (meaning.sort) {
    case Sort::variable: return context.make(node, Tree::Kind::variable, meaning.id, meaning.result);
    case Sort::alias:
      for_each_tree(context.aliases[meaning.id].tree, [&](const Tree&) { context.count(node, 1); });
      return context.aliases[meaning.id];
    case Sort::converter: return converted(std::move(arguments), meaning.result);
    case Sort::term:
      check_use_of_symbol(context, name, context.program.symbols[meaning.id]);
      return context.make(node, Tree::Kind::apply, meaning.id, meaning.result, std::move(arguments));
    default: break;
  }
  if (context.mode != Mode::process) return misplaced(context, name, "in a process");
  if (meaning.sort == Sort::term_macro) return expand_macro(context, node, meaning, std::move(arguments));
  if (meaning.sort == Sort::is_nat)
    return context.make(node, Tree::Kind::is_nat, 0, bool_type, std::move(arguments));
  context.unsupported(node, "sate does not model predicates that are defined by clauses");
  return context.make(node, Tree::Kind::fail, 0, bool_type);
}

Checked comparison(Context& context, const Node& node, Tree::Kind kind, bool is_reversed = false) {
  const bool is_order = kind == Tree::Kind::less || kind == Tree::Kind::at_most;
  std::vector<Checked> sides = list_of(check_term(context, node[0], is_order ? nat_type : any_type));
  sides.push_back(check_term(context, node[1], is_order ? nat_type : sides[0].type));
  if (!is_reversed) return context.make(node, kind, 0, bool_type, std::move(sides));
  EarlyEffects effects(context, node, sides);
  std::swap(sides[0], sides[1]);
  return std::move(effects).before(context.make(node, kind, 0, bool_type, std::move(sides)));
}

// A && B && C is A && (B && C).
Checked connective(Context& context, const Node& node, Tree::Kind kind) {
  std::vector<Checked> operands =
      mapped(node.children, [&](const Node& operand) { return check_term(context, operand, bool_type); });
  EarlyEffects effects(context, node, operands);
  Checked result = std::move(operands.back());
  for (operands.pop_back(); !operands.empty(); operands.pop_back())
    result = context.make(node, kind, 0, bool_type, list_of(std::move(operands.back()), std::move(result)));
  return std::move(effects).before(std::move(result));
}

// One that is a destructor.
Checked operator_term(Context& context, const Node& node) {
  switch (node.kind) {
    case Kind::equal: return comparison(context, node, Tree::Kind::equal);
    case Kind::unequal: return comparison(context, node, Tree::Kind::unequal);
    case Kind::less: return comparison(context, node, Tree::Kind::less);
    case Kind::at_most: return comparison(context, node, Tree::Kind::at_most);
    case Kind::greater: return comparison(context, node, Tree::Kind::less, true);
    case Kind::at_least: return comparison(context, node, Tree::Kind::at_most, true);
    case Kind::conjunction: return connective(context, node, Tree::Kind::conjunction);
    case Kind::disjunction: return connective(context, node, Tree::Kind::disjunction);
    case Kind::negation:
      return context.make(node, Tree::Kind::negation, 0, bool_type,
                          list_of(check_term(context, node[0], bool_type)));
    default: {
      const unsigned amount = context.number(node[1], limits::nesting, "number");
      Checked term = check_term(context, node[0], nat_type);
      if (amount == 0) return term;
      return context.make(node, Tree::Kind::minus, amount, nat_type, list_of(std::move(term)));
    }
  }
}

Checked term_inside_lets(Context& context, const Node& node) {
  const std::size_t outer = context.locals.size();
  const Node& inner = inside_lets(context, node);
  Checked term = inner.kind == Kind::sequence ? Checked{} : check_term(context, inner);
  context.locals.resize(outer);
  return term;
}

class PatternChecker {
 public:
  explicit PatternChecker(Context& context) : context_(context) {}

  Checked check(const Node& bracketed, std::optional<TypeId> expected) {
    const Node& node = without_brackets(bracketed);
    Checked pattern = unchecked(node, expected);
    context_.expect_type(node, pattern.type, expected.value_or(any_type));
    return pattern;
  }

  std::vector<Checked> arguments(const Node& call, const Meaning* meaning) {
    const std::vector<TypeId> types = has_argument_count(context_, call, meaning)
                                          ? meaning->parameters
                                          : std::vector<TypeId>(call.arguments().size(), any_type);
    is_inside_ = true;
    std::vector<Checked> patterns;
    for (const Node& argument : call.arguments()) patterns.push_back(check(argument, types[patterns.size()]));
    return patterns;
  }

  void bind_variables() {
    for (const VariableId variable : variables_) context_.bind(variable);
  }

 private:
  Checked unchecked(const Node& node, std::optional<TypeId> expected) {
    switch (node.kind) {
      case Kind::binder: return binder(node, expected);
      case Kind::number: return numeral(context_, node);
      case Kind::call: return data(node);
      case Kind::tuple:
        return tuple_from(context_, node,
                          mapped(node.children, [&](const Node& part) { return check(part, {}); }));
      case Kind::plus: {
        Checked left = check(node[0], nat_type);
        return sum_of(context_, node, std::move(left), check(node[1], nat_type));
      }
      case Kind::equal_to: {
        Checked term = check_term(context_, node[0]);
        const TypeId type = term.type;
        return context_.make(node, Tree::Kind::equal_to, 0, type, list_of(std::move(term)));
      }
      default: context_.refuse_equivalence(node);
    }
  }

  Checked binder(const Node& node, std::optional<TypeId> expected) {
    const Node& name = node[0];
    if (node.size() == 1 && !expected)
      context_.error(
          name, about("'{}' needs a type here", name.text),
          context_.find(name) != nullptr
              ? formatted(
                    "write '={0}' to compare with the {0} that is known, or '{0}: bitstring' for a new one",
                    name.text)
              : formatted("write it as in '{}: bitstring'", name.text));
    if (node.size() == 1 && is_inside_ && name.text != "_") warn_if_known(name);
    const TypeId type = node.size() > 1 ? context_.type_named(node[1]) : expected.value_or(any_type);
    variables_.push_back(context_.new_variable(name, type));
    return context_.make(node, Tree::Kind::bind, variables_.back(), type);
  }

  // In `get keys(A, k)` the author more likely meant the A that is known than a new one.
  void warn_if_known(const Node& name) {
    const Meaning* const known = context_.find(name);
    if (known == nullptr || (known->sort != Sort::variable && known->sort != Sort::term) ||
        !known->parameters.empty())
      return;
    if (const Place place = context_.place(name.text); place.line != 0)
      context_.log.warn(place, "rebound-name",
                        about("this binds a new '{}', and so matches anything", name.text),
                        formatted("to compare with the {0} that is known, write '={0}'", name.text));
  }

  Checked data(const Node& node) {
    const Meaning* const meaning = context_.find(node[0], {Sort::term, Sort::converter}, "a data function");
    std::vector<Checked> parts = arguments(node, meaning);
    if (meaning == nullptr || parts.size() != meaning->parameters.size()) return {};
    if (meaning->sort == Sort::converter) return converted(std::move(parts), meaning->result);
    if (!context_.program.symbols[meaning->id].is_data)
      context_.error(node[0],
                     about("'{}' is not declared [data], so no pattern can take it apart", node[0].text),
                     "to compare with a term, write '=' before it");
    return context_.make(node, Tree::Kind::apply, meaning->id, meaning->result, std::move(parts));
  }

  Context& context_;
  std::vector<VariableId> variables_;
  bool is_inside_ = false;  // of a data function or a row
};

}  // namespace

Checked check_term(Context& context, const Node& node) {
  switch (node.kind) {
    case Kind::name:
    case Kind::call: return application(context, node);
    case Kind::number: return numeral(context, node);
    case Kind::tuple:
      if (node.size() == 1) return check_term(context, node[0]);
      return tuple_from(context, node,
                        mapped(node.children, [&](const Node& part) { return check_term(context, part); }));
    case Kind::plus: {
      Checked left = check_term(context, node[0], nat_type);
      return sum_of(context, node, std::move(left), check_term(context, node[1], nat_type));
    }
    case Kind::choice: context.refuse_equivalence(node);
    case Kind::fail:
      return misplaced(context, node, "as an argument or the result in a rule of 'fun ... reduc'");
    case Kind::bound_name:
      if (context.mode == Mode::query) return check_bound_name(context, node);
      context.error(node, "'new' needs a type and then a term here", "write it as in 'new n: bitstring; M'");
      return {};
    case Kind::implies:
    case Kind::in_phase:
    case Kind::at_time: return misplaced(context, node, "among the facts of a query");
    case Kind::sequence:
      return context.mode == Mode::process ? check_sequence(context, node, Position::term)
                                           : term_inside_lets(context, node);
    default:
      return context.mode == Mode::process ? operator_term(context, node)
                                           : misplaced(context, node, "in a process");
  }
}

Checked check_term(Context& context, const Node& node, TypeId expected) {
  Checked term = check_term(context, node);
  context.expect_type(node, term.type, expected);
  return term;
}

std::vector<Checked> check_arguments(Context& context, const Node& call, const Meaning* meaning) {
  const bool fits = has_argument_count(context, call, meaning);
  std::vector<Checked> arguments;
  for (const Node& argument : call.arguments())
    arguments.push_back(
        check_term(context, argument, fits ? meaning->parameters[arguments.size()] : any_type));
  return arguments;
}

Checked check_record(Context& context, const Node& node, Meaning::Sort sort) {
  const std::string_view what = sort == Sort::event ? "an event" : "a table";
  if (node.kind != Kind::call && node.kind != Kind::name) {
    context.error(node, formatted("expected {} with its arguments", what));
    return {};
  }
  const Meaning* const meaning = context.find(callee(node), {sort}, what);
  return context.make(node, Tree::Kind::apply, meaning != nullptr ? meaning->id : 0, any_type,
                      check_arguments(context, node, meaning));
}

Checked check_pattern(Context& context, const Node& node, std::optional<TypeId> expected) {
  PatternChecker checker(context);
  Checked pattern = checker.check(node, expected);
  checker.bind_variables();
  return pattern;
}

Checked check_row_pattern(Context& context, const Node& call) {
  PatternChecker checker(context);
  const Meaning* const table = context.find(call[0], {Sort::table}, "a table");
  std::vector<Checked> columns = checker.arguments(call, table);
  checker.bind_variables();
  return context.make(call, Tree::Kind::apply, table != nullptr ? table->id : 0, any_type,
                      std::move(columns));
}

const Node& inside_lets(Context& context, const Node& node) {
  const Node& bare = without_brackets(node);
  if (bare.kind != Kind::sequence) return bare;
  for (const Node& step : bare[0].children) {
    const Node& statement = step[0];
    if ((statement.kind != Kind::let && statement.kind != Kind::assignment) ||
        statement[0].kind != Kind::binder || statement[0].size() != 1 || bare.size() != 2) {
      context.error(statement,
                    "a rule or a query can have no statement but 'let x = M in', without a type or 'else'");
      return bare;
    }
    context.aliases.push_back(check_term(context, statement[1]));
    context.locals.emplace_back(context.key_of(statement[0][0]),
                                Meaning{Sort::alias,
                                        static_cast<std::uint32_t>(context.aliases.size() - 1),
                                        {},
                                        context.aliases.back().type});
  }
  return inside_lets(context, bare[1]);
}

}  // namespace sate::proverif::reading
