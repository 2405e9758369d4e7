#include "frontend/proverif/translation/channels.hpp"

namespace sate::proverif {
namespace {

// A variable is used only after it is bound, so the rest of a `let` is visited before its term.
void note_uses(const Tree& tree, Confinement& confinement) {
  using enum Tree::Kind;
  const auto is_name = [](const Tree& term) {
    return term.kind == variable || (term.kind == apply && term.children.empty());
  };
  if (is_name(tree))
    (tree.kind == variable ? confinement.of_variables : confinement.of_symbols)[tree.id] = false;
  for (std::size_t position = tree.children.size(); position-- > 0;) {
    const Tree& child = tree.children[position];
    const bool is_channel = position == 0 && (tree.kind == input || tree.kind == output);
    const bool is_alias = position == 1 && tree.kind == let && tree.children[0].kind == bind &&
                          confinement.of_variables[tree.children[0].id];
    if (!is_name(child) || !(is_channel || is_alias)) note_uses(child, confinement);
  }
}

}  // namespace

Confinement::Confinement(const Program& program) : of_variables(program.variables.size(), true) {
  for (const Declaration& symbol : program.symbols)
    of_symbols.push_back(symbol.kind == Declaration::Kind::name && symbol.is_private);
  note_uses(program.process, *this);
}

}  // namespace sate::proverif
