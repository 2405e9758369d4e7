#include "frontend/proverif/read.hpp"
#include "frontend/proverif/syntax/parse.hpp"

namespace sate {
namespace proverif::reading {
namespace {

using Class = Outline::Kind;

Class class_of(Kind declaration) {
  switch (declaration) {
    case Kind::type: return Class::type;
    case Kind::free_names:
    case Kind::channels:
    case Kind::constants: return Class::constant;
    case Kind::process_macro: return Class::role;
    case Kind::term_macro: return Class::macro;
    default: return Class::function;
  }
}

// A macro is shown without its body.
std::string heading_of(const Node& declaration) {
  if (declaration.kind != Kind::process_macro && declaration.kind != Kind::term_macro)
    return on_one_line(declaration.text);
  return formatted("{} {}{}", declaration.name(), declaration[0].text, on_one_line(declaration[1].text));
}

// A variable counts from its binder to the end of the innermost sequence or declaration, which is `scope`.
void declare_variables(const Node& node, std::string_view scope, Outline& outline) {
  const auto declare = [&](const Node& name, std::string declaration) {
    outline.declare({name.text,
                     Class::variable,
                     std::move(declaration),
                     {name.text.data(), scope.data() + scope.size()}});
  };
  if (node.kind == Kind::binder || node.kind == Kind::fresh) declare(node[0], on_one_line(node.text));
  if (node.kind == Kind::variables)
    for (const Node& name : node[0].children) declare(name, formatted("{}: {}", name.text, node[1].text));
  const bool is_scope = node.kind == Kind::sequence || node.kind == Kind::rule;
  for (const Node& child : node.children) declare_variables(child, is_scope ? node.text : scope, outline);
}

void declare_globals(const Node& declarations, std::string_view scope, Outline& outline) {
  for (const Node& declaration : declarations.children) {
    if (declaration.kind == Kind::definition) {
      outline.declare({declaration[0].text, Class::macro,
                       formatted("def {}{}", declaration[0].text, on_one_line(declaration[1].text))});
      declare_globals(declaration[2], declaration.text, outline);
      continue;
    }
    const std::span<const Node> names = names_declared_by(declaration);
    const std::string heading = names.size() > 10 ? excerpt(declaration.text) : heading_of(declaration);
    for (const Node& name : names) outline.declare({name.text, class_of(declaration.kind), heading, scope});
    declare_variables(declaration, declaration.text, outline);
  }
}

}  // namespace
}  // namespace proverif::reading

void outline_proverif(const Source& source, Budget& budget, Outline& outline) {
  using namespace proverif::reading;
  outline.has_nested_comments = true;
  outline.further_name_characters = "'";
  outline.predefine(Class::type, words_of("bitstring bool channel nat time"));
  outline.predefine(Class::keyword, keywords());
  outline.predefine(Class::keyword, words_of("inj private data typeConverter"));
  outline.predefine(Class::function, words_of("attacker mess is_nat"));
  outline.predefine(Class::constant, words_of("true false"));
  DiagnosticLog log(source);
  const auto tree = parse_model(log, budget);
  declare_globals(tree.root[0], {}, outline);
  declare_variables(tree.root[1], tree.root[1].text, outline);
}

}  // namespace sate
