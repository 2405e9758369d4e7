#include "frontend/proverif/syntax/functions.hpp"

#include <algorithm>
#include <set>

#include "frontend/outline.hpp"
#include "frontend/proverif/syntax/terms.hpp"
#include "frontend/spelling.hpp"
#include "sate/lists.hpp"

namespace sate::proverif::reading {
namespace {

void check_result_type(Context& context, const Node& type_name, TypeId type) {
  if (type == bool_type || type == nat_type)
    context.error(type_name, formatted("only a destructor can give a value of the type {}", type_name.text),
                  "declare a type of your own, or define the function with 'reduc'");
}

void declare_constructor(Context& context, const Node& name, Declaration symbol, const Node& options) {
  check_options(context, options, "data private typeConverter projection uniform");
  const bool is_converter = has_option(options, "typeConverter");
  symbol.is_private = has_option(options, "private");
  symbol.is_data = is_converter || has_option(options, "data");
  if (symbol.is_data && symbol.is_private)
    context.error(options, "a private function cannot be 'data' or a 'typeConverter'");
  const bool is_unary = symbol.parameters.size() == 1;
  if (is_converter && !is_unary) context.error(name, "a 'typeConverter' takes one argument");
  if (is_converter && is_unary && context.program.ignores_types)
    context.declare(name, {Meaning::Sort::converter, 0, symbol.parameters, symbol.result});
  else
    context.declare_symbol(name, Meaning::Sort::term, std::move(symbol));
}

// An argument or the result of a rewrite rule. Only there, and not further in, can a failure stand.
Checked rule_term(Context& context, const Node& node, TypeId expected, bool allows_failure) {
  if (allows_failure && without_brackets(node).kind == Kind::fail)
    return context.make(node, Tree::Kind::fail, 0, expected);
  Checked term = check_term(context, node, expected);
  for_each_tree(term.tree, [&](const Tree& part) {
    if (&part == &term.tree || part.kind != Tree::Kind::variable) return;
    if (const Variable& variable = context.program.variables[part.id]; variable.may_fail)
      context.error(node,
                    about("'{}' may fail, so it cannot stand under a function", written(variable.name)));
  });
  return term;
}

void check_variables_of_result(Context& context, const Node& result, const Rule& rule) {
  std::set<VariableId> known;
  for (const Tree& argument : rule.arguments)
    for_each_tree(argument, [&](const Tree& part) {
      if (part.kind == Tree::Kind::variable) known.insert(part.id);
    });
  for_each_tree(rule.result, [&](const Tree& part) {
    if (part.kind == Tree::Kind::variable && !known.contains(part.id))
      context.error(result, about("'{}' is in the result of this rule, but not in its arguments",
                                  written(context.program.variables[part.id].name)));
  });
}

// `name` is null for a `reduc`, and the first rule then also gives the types of `symbol`.
void declare_destructor(Context& context, const Node* name, Declaration symbol, const Node& rules,
                        const Node& options) {
  const bool is_ordered = name != nullptr;
  check_options(context, options, "private");
  symbol.kind = Declaration::Kind::destructor;
  symbol.is_private = has_option(options, "private");
  context.mode = Context::Mode::rule;
  for (const Node& written_rule : rules.children) {
    context.locals.clear();
    context.bind_all(written_rule[0], is_ordered);
    const Node& equation = inside_lets(context, written_rule[1]);
    if (equation.kind != Kind::equal || without_brackets(equation[0]).kind != Kind::call) {
      context.error(equation, "a rewrite rule has the form f(M1, ..., Mn) = M");
      continue;
    }
    const Node& call = without_brackets(equation[0]);
    if (name == nullptr) {
      name = &call[0];
      symbol.parameters.assign(call.arguments().size(), any_type);
      symbol.result = any_type;
    }
    if (call[0].text != name->text) {
      context.error(call[0], formatted("all rules of this declaration must be for '{}'", name->text),
                    "end it with '.', and start another with 'reduc'");
      continue;
    }
    if (call.arguments().size() != symbol.parameters.size()) {
      context.error(call[0],
                    wrong_argument_count(name->text, symbol.parameters.size(), call.arguments().size()));
      continue;
    }
    const auto checked = [&](const Node& node, TypeId& type) {
      Checked term = rule_term(context, node, type, is_ordered);
      if (type == any_type) type = term.type;
      return std::move(term.tree);
    };
    Rule rule{.is_otherwise = is_ordered && !symbol.rules.empty(), .place = context.place(equation.text)};
    for (const Node& argument : call.arguments())
      rule.arguments.push_back(checked(argument, symbol.parameters[rule.arguments.size()]));
    rule.result = checked(equation[1], symbol.result);
    check_variables_of_result(context, equation[1], rule);
    symbol.rules.push_back(std::move(rule));
  }
  if (name != nullptr) context.declare_symbol(*name, Meaning::Sort::term, std::move(symbol));
}

}  // namespace

std::vector<TypeId> types_named(Context& context, const Node& list) {
  return mapped(list.children, [&](const Node& name) { return context.type_named(name); });
}

void check_options(Context& context, const Node& options, std::string_view allowed) {
  const std::vector<std::string_view> words = words_of(allowed);
  for (const Node& option : options.children)
    if (!contains(words, option.text))
      context.error(option, about("'{}' is no option of this declaration", option.text),
                    did_you_mean(option.text, words, formatted("it takes {}", in_words(words))));
}

bool has_option(const Node& options, std::string_view option) {
  return std::ranges::count(options.children, option, &Node::text) != 0;
}

void declare_names(Context& context, const Node& declaration) {
  const bool is_typed = declaration.kind != Kind::channels;
  Declaration symbol{.result = is_typed ? context.type_named(declaration[1]) : channel_type};
  if (is_typed) check_result_type(context, declaration[1], symbol.result);
  if (declaration.kind != Kind::constants) symbol.kind = Declaration::Kind::name;
  if (declaration.kind == Kind::free_names) {
    check_options(context, declaration[2], "private");
    symbol.is_private = has_option(declaration[2], "private");
  }
  for (const Node& name : declaration[0].children) {
    if (declaration.kind == Kind::constants)
      declare_constructor(context, name, symbol, declaration[2]);
    else
      context.declare_symbol(name, Meaning::Sort::term, symbol);
  }
}

void declare_function(Context& context, const Node& declaration) {
  Declaration symbol{.parameters = types_named(context, declaration[1]),
                     .result = context.type_named(declaration[2])};
  const Node& options = declaration.children.back();
  if (declaration.size() == 5) {
    declare_destructor(context, &declaration[0], std::move(symbol), declaration[3], options);
    return;
  }
  check_result_type(context, declaration[2], symbol.result);
  declare_constructor(context, declaration[0], std::move(symbol), options);
}

void declare_reductions(Context& context, const Node& declaration) {
  declare_destructor(context, nullptr, {}, declaration[0], declaration[1]);
}

void declare_equations(Context& context, const Node& declaration) {
  check_options(context, declaration[1], "convergent linear");
  context.mode = Context::Mode::rule;
  for (const Node& rule : declaration[0].children) {
    context.locals.clear();
    context.bind_all(rule[0], false);
    const Node& equation = inside_lets(context, rule[1]);
    if (equation.kind != Kind::equal && equation.kind != Kind::unequal) {
      context.error(equation, "an equation has the form M = N");
      continue;
    }
    Checked left = check_term(context, equation[0]);
    Checked right = check_term(context, equation[1], left.type);
    // `M <> N` is for CryptoVerif. Terms differ anyway unless an equation says otherwise.
    if (equation.kind == Kind::equal)
      context.program.equations.push_back(
          {{std::move(left.tree)}, std::move(right.tree), false, context.place(equation.text)});
  }
}

}  // namespace sate::proverif::reading
