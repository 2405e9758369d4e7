#include "frontend/proverif/syntax/processes.hpp"

#include <optional>

#include "frontend/limits.hpp"
#include "frontend/proverif/syntax/effects.hpp"
#include "frontend/proverif/syntax/macros.hpp"
#include "frontend/proverif/syntax/terms.hpp"
#include "sate/lists.hpp"

namespace sate::proverif::reading {
namespace {

// A statement that waits for the rest of its sequence.
struct OpenStatement {
  Tree::Kind kind = Tree::Kind::nil;
  std::uint32_t id = 0;
  std::vector<Checked> children;
  std::optional<EarlyEffects> effects;
  std::size_t outer_locals = 0;
  unsigned outer_phase = 0;
};

OpenStatement open_fresh(Context& context, const Node& node) {
  const TypeId type = context.type_named(node[1]);
  if (type == bool_type || type == nat_type)
    context.error(node[1], formatted("no name can have the type {}", node[1].text));
  const VariableId variable = context.new_variable(node[0], type);
  context.program.variables[variable].is_name = true;
  context.bind(variable);
  return {Tree::Kind::fresh, variable};
}

OpenStatement open_get(Context& context, const Node& node) {
  Checked row = check_row_pattern(context, node[0]);
  Checked condition = node.size() > 1 ? check_term(context, node[1], bool_type)
                                      : context.make(node, Tree::Kind::apply, true_symbol, bool_type);
  for_each_tree(condition.tree, [&](const Tree& part) {
    if (part.kind == Tree::Kind::fresh || part.kind == Tree::Kind::insert || part.kind == Tree::Kind::event)
      context.error(node[1], "the condition of 'get' can have no 'new', 'insert' or 'event'");
  });
  const SymbolId table = row.tree.id;
  EarlyEffects effects(context, node, row, condition);
  return {Tree::Kind::get, table, list_of(std::move(row), std::move(condition)), std::move(effects)};
}

OpenStatement open_output(Context& context, const Node& node) {
  std::vector<Checked> operands = list_of(check_term(context, node[0], channel_type));
  operands.push_back(check_term(context, node[1]));
  EarlyEffects effects(context, node, operands);
  return {Tree::Kind::output, 0, std::move(operands), std::move(effects)};
}

OpenStatement open_phase(Context& context, const Node& node) {
  const unsigned phase = context.number(node[0], limits::items, "phase");
  if (context.program.key_compromise != KeyCompromise::none)
    context.error(node, "a file that sets 'keyCompromise' cannot have phases",
                  "leave the setting out, and let a process send the keys in a later phase");
  else if (phase <= context.phase)
    context.error(node, formatted("this process is already in phase {}", context.phase),
                  "the numbers of the phases must rise along a process");
  context.phase = phase;
  note_phase(context, phase);
  return {Tree::Kind::phase, phase};
}

// What the tree cannot hold becomes a test that takes neither branch.
OpenStatement open_unsupported(Context& context, const Node& node, std::string what) {
  context.unsupported(node, std::move(what));
  return {Tree::Kind::test, 0, list_of(context.make(node, Tree::Kind::fail, 0, bool_type))};
}

// Brings the variables that the statement binds into scope.
OpenStatement open_statement(Context& context, const Node& node) {
  switch (node.kind) {
    case Kind::fresh: return open_fresh(context, node);
    case Kind::get: return open_get(context, node);
    case Kind::phase: return open_phase(context, node);
    case Kind::test: return {Tree::Kind::test, 0, list_of(check_term(context, node[0], bool_type))};
    case Kind::event:
      return {Tree::Kind::event, 0, list_of(check_record(context, node[0], Meaning::Sort::event))};
    case Kind::insert:
      return {Tree::Kind::insert, 0, list_of(check_record(context, node[0], Meaning::Sort::table))};
    case Kind::input: {
      Checked channel = check_term(context, node[0], channel_type);
      return {Tree::Kind::input, 0, list_of(std::move(channel), check_pattern(context, node[1], {}))};
    }
    case Kind::output: return open_output(context, node);
    case Kind::sync: return open_unsupported(context, node, "sate does not model 'sync'");
    case Kind::such_that:
      context.bind_all(node[0], false);
      check_term(context, node[1], bool_type);
      return open_unsupported(context, node, "sate does not model 'let ... suchthat'");
    default: {
      Checked term = check_term(context, node[1]);
      Checked pattern = check_pattern(context, node[0], term.type);
      return {Tree::Kind::let, 0, list_of(std::move(pattern), std::move(term))};
    }
  }
}

Checked check_call(Context& context, const Node& node) {
  const Meaning* const macro = context.find(callee(node), {Meaning::Sort::process_macro}, "a process");
  std::vector<Checked> arguments = check_arguments(context, node, macro);
  if (macro == nullptr || arguments.size() != macro->parameters.size()) return {};
  EarlyEffects effects(context, node, arguments);
  return std::move(effects).before(expand_macro(context, node, *macro, std::move(arguments)));
}

}  // namespace

void note_phase(Context& context, unsigned phase) {
  if (context.first_phase == 0 || phase < context.first_phase) context.first_phase = phase;
}

Checked check_process(Context& context, const Node& node) {
  const auto made_of_children = [&](Tree::Kind kind) {
    return context.make(node, kind, 0, any_type, mapped(node.children, [&](const Node& child) {
                          return check_process(context, child);
                        }));
  };
  switch (node.kind) {
    case Kind::nil: return made_of_children(Tree::Kind::nil);
    case Kind::parallel: return made_of_children(Tree::Kind::parallel);
    case Kind::replication: return made_of_children(Tree::Kind::replication);
    case Kind::sequence: return check_sequence(context, node, Position::process);
    default: return check_call(context, node);
  }
}

Checked check_sequence(Context& context, const Node& node, Position position) {
  const bool is_term = position == Position::term;
  const Node& steps = node[0];
  std::vector<OpenStatement> statements;
  for (const Node& step : steps.children) {
    context.require(statements.size(), limits::process_depth, "statements and terms within each other", step);
    const std::size_t locals = context.locals.size();
    const unsigned phase = context.phase;
    statements.push_back(open_statement(context, step[0]));
    statements.back().outer_locals = locals;
    statements.back().outer_phase = phase;
    if (is_term)
      for (const auto& [key, meaning] : std::span(context.locals).subspan(locals))
        context.bound_in_terms.emplace(key, context.place(step[0].text));
  }
  Checked rest = is_term ? check_term(context, node[1]) : check_process(context, node[1]);
  std::span<const Node> branches = node.children.subspan(2);
  for (; !statements.empty(); statements.pop_back()) {
    OpenStatement& statement = statements.back();
    const Node& words = steps[statements.size() - 1][0];
    context.locals.resize(statement.outer_locals);
    context.phase = statement.outer_phase;
    const TypeId type = rest.type;
    statement.children.push_back(std::move(rest));
    if (takes_else(words.kind) && !branches.empty()) {
      statement.children.push_back(is_term ? check_term(context, branches[0], type)
                                           : check_process(context, branches[0]));
      branches = branches.subspan(1);
    } else if (takes_else(words.kind) || words.kind == Kind::assignment || words.kind == Kind::sync) {
      statement.children.push_back(
          context.make(words, is_term ? Tree::Kind::fail : Tree::Kind::nil, 0, type));
    }
    rest = context.make(words, statement.kind, statement.id, type, std::move(statement.children));
    if (statement.effects) rest = std::move(*statement.effects).before(std::move(rest));
  }
  return rest;
}

}  // namespace sate::proverif::reading
