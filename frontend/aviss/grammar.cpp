// The syntax of the AVISS IF, as its translator wrote it from 2001 on.
#include <array>

#include "frontend/aviss/file.hpp"
#include "frontend/syntax/tree_peg.hpp"
#include "frontend/wording.hpp"

namespace sate::aviss {
namespace grammar {

enum class Part : std::uint8_t { option, label, category, left, right, term, prime };
using Node = syntax::Node<Part>;

using namespace tao::pegtl;
using syntax::expect;
using syntax::nested;
using syntax::node;

// clang-format off
struct comment : seq<two<'#'>, until<eolf>> {};
struct blanks : star<sor<space, comment>> {};
template <class Rule> struct token : seq<Rule, blanks> {};
template <char c> struct sign : token<one<c>> {};
struct name : plus<identifier_other> {};

struct term;
struct arguments : seq<sign<'('>, nested<list<expect<term, "a term">, sign<','>>>, expect<sign<')'>, "',' or ')'">> {};
struct term : node<Part::term, token<name>, opt<arguments>, star<node<Part::prime, sign<'\''>>>> {};
struct facts : list<expect<term, "a fact">, sign<'.'>> {};

template <class Word> struct key : seq<token<Word>, sign<'='>> {};
struct option_name : token<node<Part::option, expect<sor<TAO_PEGTL_KEYWORD("typed"), TAO_PEGTL_KEYWORD("untyped")>,
                                                     "'typed' or 'untyped'">>> {};
struct option : sor<seq<sign<'#'>, key<TAO_PEGTL_STRING("option")>, option_name>,
                    seq<sign<'('>, option_name, expect<sign<')'>, "')'">>> {};

struct type_key : key<TAO_PEGTL_STRING("type")> {};
struct label : seq<opt<key<TAO_PEGTL_STRING("lb")>>,
                   token<expect<node<Part::label, plus<not_one<',', ' ', '\t', '\n'>>>, "the label of the rule">>,
                   expect<sign<','>, "', type=' after the label">> {};
struct header : seq<sign<'#'>, sor<at<type_key>, label>, expect<type_key, "'type='">,
                    token<expect<node<Part::category, name>, "the category of the rule">>> {};
struct rule : seq<header, node<Part::left, facts>,
                  opt<token<string<'=', '>'>>, node<Part::right, sor<at<one<'#'>>, eof, facts>>>> {};

struct if_file : seq<blanks, until<eof, expect<sor<option, rule>, "'.', '=>' or a header such as '# lb=Step_1, type=Protocol_Rules'">>> {};
// clang-format on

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
struct Builder : syntax::Parsing<Part> {
  IfFile file;
  std::vector<TermId> stack;

  TermId build(const Node& tree) {
    Terms& terms = file.terms;
    const std::size_t first = stack.size();
    std::size_t primes = 0;
    tree.for_each_child([&](const Node& child) {
      if (child.kind == Part::prime)
        ++primes;
      else
        stack.push_back(build(child));
    });
    const bool is_variable = stack.size() == first && tree.text.front() == 'x';
    TermId made = is_variable ? terms.variable(tree.name())
                              : terms.make(terms.symbol(tree.name()), std::span(stack).subspan(first));
    stack.resize(first);
    if (primes + terms.depth(made) > limits::nesting)
      limits::require(primes + terms.depth(made), limits::nesting, "levels of nesting",
                      source.place(tree.mark()));
    for (; primes > 0; --primes) made = terms.make(terms.symbol("primed"), {made});
    return made;
  }

  void check_fact(const Node& tree, TermId fact) const {
    if (file.terms.is_variable(fact))
      throw InputError(source.place(tree.mark()),
                       formatted("expected a fact, found the variable {}", tree.name()));
    for (const auto& [symbol, arity] : fact_arities)
      if (symbol == file.terms.name(fact) && arity != file.terms.args(fact).size())
        throw InputError(source.place(tree.mark()),
                         wrong_argument_count(symbol, arity, file.terms.args(fact).size()));
  }

  std::vector<TermId> side(const Node& tree, Category category) {
    std::vector<TermId> found;
    tree.for_each_child([&](const Node& fact) {
      found.push_back(build(fact));
      if (category != Category::invariant) check_fact(fact, found.back());
    });
    return found;
  }

  Category category_of(const Node& tree) const {
    const auto* known = std::ranges::find(category_names, tree.text);
    if (known != category_names.end()) return static_cast<Category>(known - category_names.begin());
    throw InputError(source.place(tree.text), formatted("'{}' is no category of rules", tree.text),
                     "the categories are " + joined(category_names, ", "));
  }

  void take_rule() {
    IfRule made;
    for (const Node* part = nodes.data(); part != nodes.data() + nodes.size(); part += part->size) {
      if (part == nodes.data()) made = {.label = std::string(part->text), .place = source.place(part->text)};
      if (part->kind == Part::category) made.category = category_of(*part);
      if (part->kind == Part::left) made.left = side(*part, made.category);
      if (part->kind == Part::right) made.right = side(*part, made.category);
    }
    limits::require(file.rules.size() + 1, limits::items, "rules", made.place);
    file.rules.push_back(std::move(made));
    nodes.clear();
  }
};

template <class Matched>
struct building : nothing<Matched> {};

template <>
struct building<rule> {
  static void apply0(Builder& builder) { builder.take_rule(); }
};

template <>
struct building<option> {
  static void apply0(Builder& builder) {
    builder.file.typed = builder.nodes.front().text == "typed";
    builder.nodes.clear();
  }
};

}  // namespace grammar

std::string_view name_of(Category category) {
  return grammar::category_names.at(static_cast<std::size_t>(category));
}

IfFile parse_if(const Source& source, const Budget& budget) {
  grammar::Builder builder{{source, budget}};
  syntax::parse<grammar::if_file, grammar::building>(builder);
  return std::move(builder.file);
}

}  // namespace sate::aviss
