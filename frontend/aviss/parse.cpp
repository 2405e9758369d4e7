// AVISS IF text to rules over terms.
#include <array>

#include "frontend/aviss/file.hpp"
#include "frontend/aviss/grammar.hpp"
#include "frontend/syntax/parser.hpp"
#include "frontend/wording.hpp"

namespace sate::aviss {
namespace {

using grammar::Part;
using Node = syntax::Node<Part>;

constexpr std::array<std::string_view, 8> category_names{
    "Init",     "Protocol_Rules",  "Intruder_Rules", "Decomposition_Rules",
    "Parallel", "Invariant_Rules", "Simplification", "Goal"};

constexpr std::array<std::pair<std::string_view, std::size_t>, 8> fact_arities{{{"h", 1},
                                                                                {"w", w_field::count},
                                                                                {"m", m_field::count},
                                                                                {"i", 1},
                                                                                {"secret", 2},
                                                                                {"give", 2},
                                                                                {"witness", 4},
                                                                                {"request", 4}}};

// Turns the tree of each rule into terms as soon as the rule is read, so that only one tree is held.
struct FileParser : syntax::Parser<Part, grammar::blanks> {
  using Parser::Parser;

  IfFile file;
  std::vector<TermId> arguments;  // of all the terms that are being built

  void take(grammar::Item item, std::string_view /*text*/) {
    if (item == grammar::Item::option)
      file.typed = stack.front().text == "typed";
    else
      take_rule();
    forget_nodes();
  }

  TermId build(const Node& tree) {
    Terms& terms = file.terms;
    const std::size_t first = arguments.size();
    std::size_t primes = 0;
    for (const Node& child : tree.children) {
      if (child.kind == Part::prime)
        ++primes;
      else
        arguments.push_back(build(child));
    }
    const bool is_variable = arguments.size() == first && tree.text.front() == 'x';
    TermId made = is_variable ? terms.variable(tree.name())
                              : terms.make(terms.symbol(tree.name()), std::span(arguments).subspan(first));
    arguments.resize(first);
    if (primes + terms.depth(made) > limits::nesting)
      limits::require(primes + terms.depth(made), limits::nesting, "levels of nesting",
                      source_.place(tree.mark()));
    for (; primes > 0; --primes) made = terms.make(terms.symbol("primed"), {made});
    return made;
  }

  void check_fact(const Node& tree, TermId fact) const {
    if (file.terms.is_variable(fact))
      throw InputError(source_.place(tree.mark()),
                       formatted("expected a fact, found the variable {}", tree.name()));
    for (const auto& [symbol, arity] : fact_arities)
      if (symbol == file.terms.name(fact) && arity != file.terms.args(fact).size())
        throw InputError({wrong_argument_count(symbol, arity, file.terms.args(fact).size())
                              .at(source_.place(tree.mark()))});
  }

  std::vector<TermId> side(const Node& tree, Category category) {
    std::vector<TermId> found;
    for (const Node& fact : tree.children) {
      found.push_back(build(fact));
      if (category != Category::invariant) check_fact(fact, found.back());
    }
    return found;
  }

  Category category_of(const Node& tree) const {
    const auto known = std::ranges::find(category_names, tree.text);
    if (known != category_names.end()) return static_cast<Category>(known - category_names.begin());
    throw InputError(source_.place(tree.text), formatted("'{}' is no category of rules", tree.text),
                     "the categories are " + joined(category_names, ", "));
  }

  // The first node is the label, or the category if there is none.
  void take_rule() {
    IfRule made{.label = std::string(stack.front().text), .place = source_.place(stack.front().text)};
    for (const Node& part : stack) {
      if (part.kind == Part::category) made.category = category_of(part);
      if (part.kind == Part::left) made.left = side(part, made.category);
      if (part.kind == Part::right) made.right = side(part, made.category);
    }
    limits::require(file.rules.size() + 1, limits::items, "rules", made.place);
    file.rules.push_back(std::move(made));
  }
};

}  // namespace

std::string_view name_of(Category category) { return category_names.at(static_cast<std::size_t>(category)); }

IfFile parse_if(const Source& source, const Budget& budget) {
  FileParser parser(source, budget);
  syntax::parse<grammar::file>(source.text(), parser);
  return std::move(parser.file);
}

}  // namespace sate::aviss
