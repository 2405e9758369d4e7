#include "frontend/proverif/syntax/check.hpp"

#include <algorithm>
#include <utility>

#include "frontend/included.hpp"
#include "frontend/limits.hpp"
#include "frontend/proverif/syntax/functions.hpp"
#include "frontend/proverif/syntax/key_compromise.hpp"
#include "frontend/proverif/syntax/library.hpp"
#include "frontend/proverif/syntax/macros.hpp"
#include "frontend/proverif/syntax/parse.hpp"
#include "frontend/proverif/syntax/processes.hpp"
#include "frontend/proverif/syntax/queries.hpp"
#include "frontend/proverif/syntax/settings.hpp"
#include "frontend/proverif/syntax/warnings.hpp"
#include "frontend/spelling.hpp"
#include "sate/lists.hpp"

namespace sate::proverif {
namespace reading {
namespace {

bool has_skipped_text(const Node& node) {
  return node.kind == Kind::error || std::ranges::any_of(node.children, has_skipped_text);
}

syntax::Tree<Kind> read_library(Context& context, const Source& model, const std::string& name) {
  const std::string file = library_file(name);
  try {
    if (!model.include_reader()) throw InputError({}, "the model does not come from a file");
    DiagnosticLog log(context.libraries.emplace_back(file, model.include_reader()(file)));
    syntax::Tree<Kind> tree = parse_library(log, context.budget);
    log.throw_errors();
    return tree;
  } catch (const InputError& refusal) {
    throw InputError(mapped(refusal.errors(), [&](Diagnostic error) {
      if (error.place.line == 0)
        return Diagnostic{{}, formatted("cannot read the library '{}': {}", file, error.message), error.hint};
      error.place.file = file;
      return at_include(std::move(error), {});
    }));
  }
}

// Takes the declarations in their order.
class FileChecker {
 public:
  explicit FileChecker(Context& context) : context_(context) {}

  void check(const std::vector<syntax::Tree<Kind>>& files) {
    std::vector<const Node*> settings;
    for (const auto& file : files)
      for (const Node& declaration : file.root[0].children) {
        if (declaration.kind == Kind::setting) settings.push_back(&declaration);
        for (const Node& name : names_declared_by(declaration)) context_.later_names.push_back(name.text);
      }
    const Node& main = files.back().root[1];
    if (main.kind == Kind::equivalence) context_.refuse_equivalence(main);
    apply_settings(context_, settings);
    for (const auto& file : files) declare_all(file.root[0]);
    context_.program.process = check_process(context_, main[0]).tree;
    // A phase of a macro that is never called does not count.
    for_each_tree(context_.program.process, [&program = context_.program](const Tree& tree) {
      if (tree.kind == Tree::Kind::phase) program.last_phase = std::max(program.last_phase, tree.id);
    });
    // So the N-th goal is the N-th query, whatever lemmas help ProVerif with it.
    std::ranges::stable_partition(assertions_,
                                  [](const auto& entry) { return entry.first->kind != Kind::lemma; });
    for (const auto& [declaration, expansion] : assertions_) {
      context_.expansion = expansion;
      add_assertions(context_, *declaration);
    }
    context_.expansion = nullptr;
  }

 private:
  struct Definition {
    const Node* node = nullptr;
    std::size_t visible_names = 0;
    std::size_t order = 0;
  };

  void declare_all(const Node& declarations) {
    for (const Node& declaration : declarations.children) {
      context_.count(declaration, 1);
      declare(declaration);
      context_.locals.clear();
      context_.mode = Context::Mode::process;
    }
  }

  void declare(const Node& node) {
    switch (node.kind) {
      case Kind::ignored: break;
      case Kind::type:
        context_.declare(node[0], {Meaning::Sort::type, static_cast<TypeId>(context_.program.types.size())});
        context_.program.types.push_back(context_.key_of(node[0]));
        break;
      case Kind::free_names:
      case Kind::channels:
      case Kind::constants: declare_names(context_, node); break;
      case Kind::function: declare_function(context_, node); break;
      case Kind::reductions: declare_reductions(context_, node); break;
      case Kind::equations: declare_equations(context_, node); break;
      case Kind::event_declaration:
        declare_record(node, Meaning::Sort::event, Declaration::Kind::event);
        break;
      case Kind::table_declaration:
        declare_record(node, Meaning::Sort::table, Declaration::Kind::table);
        break;
      case Kind::predicate: declare_predicate(node); break;
      case Kind::process_macro:
      case Kind::term_macro: declare_macro(context_, node); break;
      case Kind::setting:
      case Kind::definition:
        if (context_.expansion != nullptr)
          context_.error(node[0], formatted("a 'def' cannot hold a '{}'", node.name()));
        else if (node.kind == Kind::definition)
          define(node);
        break;
      case Kind::expansion: expand(node); break;
      default: assertions_.emplace_back(&node, context_.expansion);
    }
  }

  void declare_record(const Node& node, Meaning::Sort sort, Declaration::Kind kind) {
    context_.declare_symbol(node[0], sort,
                            {.kind = kind, .parameters = types_named(context_, node[1]), .is_private = true});
  }

  void declare_predicate(const Node& node) {
    check_options(context_, node[2], "block memberOptim");
    const auto type_of = [&](const Node& name) {
      return name.text == "any_type" ? any_type : context_.type_named(name);
    };
    context_.declare(node[0], {Meaning::Sort::predicate, 0, mapped(node[1].children, type_of), bool_type});
  }

  void define(const Node& node) {
    if (!definitions_.emplace(node[0].text, Definition{&node, context_.globals.size(), definitions_.size()})
             .second)
      context_.error(node[0], about("'{}' is already defined", node[0].text));
  }

  // A `def` sees only those before it, so none can expand itself.
  void expand(const Node& node) {
    const auto found = definitions_.find(node[0].text);
    if (found == definitions_.end() || found->second.order >= visible_definitions_) {
      context_.refuse(
          node[0].text, about("no 'def' of '{}' comes before this", node[0].text),
          did_you_mean(node[0].text, mapped(definitions_, [](const auto& entry) { return entry.first; }),
                       "if a library has it, name that with --lib"));
    }
    const Definition& definition = found->second;
    const Node& parameters = (*definition.node)[1];
    if (parameters.size() != node[1].size())
      context_.refuse(node[0].text, wrong_argument_count(node[0].text, parameters.size(), node[1].size()));
    Expansion& expansion = expansions_.emplace_back(
        Expansion{{},
                  definition.visible_names,
                  expansions_.size() + 1,
                  context_.expansion != nullptr ? context_.expansion->place : context_.place(node.text)});
    context_.count(node, parameters.size());
    for (std::size_t position = 0; position < parameters.size(); ++position)
      if (!expansion.arguments.emplace(parameters[position].text, context_.key_of(node[1][position])).second)
        context_.error(parameters[position],
                       about("'{}' is declared twice in this list", parameters[position].text));
    context_.require(++depth_, limits::nesting, "levels of nesting", node);
    const Expansion* const outer = std::exchange(context_.expansion, &expansion);
    const std::size_t visible = std::exchange(visible_definitions_, definition.order);
    declare_all((*definition.node)[2]);
    visible_definitions_ = visible;
    context_.expansion = outer;
    --depth_;
  }

  Context& context_;
  std::map<std::string_view, Definition> definitions_;
  std::size_t visible_definitions_ = SIZE_MAX;
  std::deque<Expansion> expansions_;
  std::size_t depth_ = 0;
  std::vector<std::pair<const Node*, const Expansion*>> assertions_;
};

}  // namespace
}  // namespace reading

Program read_program(const Source& source, const Options& options, DiagnosticLog& log, Budget& budget) {
  using namespace reading;
  Context context(log, budget);
  auto files =
      mapped(options.libraries, [&](const std::string& name) { return read_library(context, source, name); });
  files.push_back(parse_model(log, budget));
  // What was skipped may declare any name, so that the errors about names would mislead.
  if (has_skipped_text(files.back().root)) log.throw_errors();
  FileChecker(context).check(files);
  log.throw_errors();
  warn_about_queries(context.program, log);
  expand_key_compromise(context.program);
  for (Variable& variable : context.program.variables) variable.name.resize(written(variable.name).size());
  return std::move(context.program);
}

}  // namespace sate::proverif
