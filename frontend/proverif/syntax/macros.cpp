#include "frontend/proverif/syntax/macros.hpp"

#include <utility>

#include "frontend/proverif/syntax/processes.hpp"
#include "frontend/proverif/syntax/terms.hpp"
#include "sate/lists.hpp"

namespace sate::proverif::reading {
namespace {

// Fits a copy of a macro's body to one call.
struct Instantiation {
  void apply(Tree& tree) const {
    context.count(call, 1);
    if (tree.kind == Tree::Kind::variable || tree.kind == Tree::Kind::bind || tree.kind == Tree::Kind::fresh)
      tree.id = variables[tree.id - macro.first_variable];
    if (tree.place.line == 0) tree.place = place;
    for (Tree& child : tree.children) apply(child);
  }

  Context& context;
  const Node& call;
  const Macro& macro;
  Place place;
  std::vector<VariableId> variables;  // for each of the macro's
};

void check_phases(Context& context, const Node& name, const Macro& macro) {
  if (macro.first_phase == 0) return;
  if (macro.first_phase <= context.phase)
    context.error(name,
                  about("'{}' waits for phase {}, but is called in phase {}", name.text, macro.first_phase,
                        context.phase),
                  "the numbers of the phases must rise along a process");
  note_phase(context, macro.first_phase);
}

}  // namespace

void declare_macro(Context& context, const Node& declaration) {
  Program& program = context.program;
  const bool is_process = declaration.kind == Kind::process_macro;
  Macro macro{.first_variable = static_cast<VariableId>(program.variables.size())};
  Meaning meaning{is_process ? Meaning::Sort::process_macro : Meaning::Sort::term_macro,
                  static_cast<std::uint32_t>(context.macros.size())};
  for (const VariableId parameter : context.bind_all(declaration[1], true))
    meaning.parameters.push_back(program.variables[parameter].type);
  macro.body = is_process ? check_process(context, declaration[2]) : check_term(context, declaration[2]);
  meaning.result = macro.body.type;
  macro.first_phase = std::exchange(context.first_phase, 0);
  macro.variables.assign(program.variables.begin() + macro.first_variable, program.variables.end());
  program.variables.resize(macro.first_variable);
  if (is_process) {
    macro.number = static_cast<std::uint32_t>(program.macros.size());
    program.macros.emplace_back(written(context.key_of(declaration[0])));
  }
  context.macros.push_back(std::move(macro));
  context.declare(declaration[0], std::move(meaning));
}

Checked expand_macro(Context& context, const Node& call, const Meaning& meaning,
                     std::vector<Checked> arguments) {
  std::vector<Variable>& variables = context.program.variables;
  const Macro& macro = context.macros[meaning.id];
  const bool is_process = meaning.sort == Meaning::Sort::process_macro;
  check_phases(context, callee(call), macro);
  // A variable that cannot fail simply takes the place of a letfun's parameter, unless a `new` binds it. The
  // other parameters keep their names, since `query secret` can ask about them in ProVerif too.
  const auto is_passed_on = [&](std::size_t position) {
    return !is_process && position < arguments.size() &&
           arguments[position].tree.kind == Tree::Kind::variable &&
           !variables[arguments[position].tree.id].may_fail &&
           !variables[arguments[position].tree.id].is_name;
  };
  Instantiation instance{context, call, macro, context.place(call.text)};
  for (std::size_t position = 0; position < macro.variables.size(); ++position) {
    if (is_passed_on(position)) {
      instance.variables.push_back(arguments[position].tree.id);
      continue;
    }
    instance.variables.push_back(static_cast<VariableId>(variables.size()));
    variables.push_back(macro.variables[position]);
    if (variables.back().place.line == 0) variables.back().place = instance.place;
  }
  context.count(call, macro.variables.size());
  Checked result = macro.body;
  instance.apply(result.tree);
  for (std::size_t position = arguments.size(); position-- > 0;) {
    if (is_passed_on(position)) continue;
    Checked parameter = context.make(call, Tree::Kind::bind, instance.variables[position], any_type);
    Checked otherwise = context.make(call, is_process ? Tree::Kind::nil : Tree::Kind::fail, 0, any_type);
    result = context.make(call, Tree::Kind::let, 0, meaning.result,
                          list_of(std::move(parameter), std::move(arguments[position]), std::move(result),
                                  std::move(otherwise)));
  }
  if (!is_process) return result;
  return context.make(call, Tree::Kind::call, macro.number, any_type, list_of(std::move(result)));
}

}  // namespace sate::proverif::reading
