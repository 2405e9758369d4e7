// What the type checker knows while it reads a file: the program so far, and what each name means.
#pragma once

#include <deque>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "frontend/diagnostic_log.hpp"
#include "frontend/proverif/program.hpp"
#include "frontend/proverif/syntax/tree.hpp"
#include "sate/budget.hpp"

namespace sate::proverif::reading {

// The type of `fail`, and of a term with an error, which so causes no further ones. It fits everywhere.
inline constexpr TypeId any_type = std::numeric_limits<TypeId>::max();

// A term, a pattern or a process.
struct Checked {
  Tree tree;
  TypeId type = any_type;
  std::size_t depth = 0;
};

// A process macro or a letfun. It is checked once, and copied at each call.
struct Macro {
  VariableId first_variable = 0;    // the number that the first of `variables` has in the body
  std::vector<Variable> variables;  // the parameters come first
  Checked body;
  std::uint32_t number = 0;  // among Program::macros
  unsigned first_phase = 0;  // the least phase that it waits for, or 0
};

struct Meaning {
  enum class Sort : std::uint8_t {
    reserved,
    type,
    term,       // a free name or a function
    converter,  // while types are ignored
    is_nat,
    event,
    table,
    predicate,
    term_macro,
    process_macro,
    variable,
    alias,  // `let` in a rule or a query
  };

  Sort sort = Sort::reserved;
  std::uint32_t id = 0;  // a position in the list of its sort
  std::vector<TypeId> parameters;
  TypeId result = any_type;
  Place place;
  std::size_t order = 0;  // how many global names came before it
};

// One `expand` of a `def`. A name in there is a parameter, or was declared before the `def`, or else belongs
// to this expansion alone. The third expansion's own `k` is known as `k@3`.
struct Expansion {
  std::map<std::string_view, std::string> arguments;
  std::size_t visible_names = 0;
  std::size_t number = 0;
  Place place;  // of the outermost `expand`
};

class Context {
 public:
  // Which terms are allowed.
  enum class Mode : std::uint8_t { process, rule, query };

  Context(DiagnosticLog& errors, Budget& effort);

  // Places and errors. A text in a library has the place of its `expand`, or else none. The first error in a
  // library ends the reading.
  Place place(std::string_view text) const;
  void error(const Node& node, const Complaint& complaint, Hint hint = {});
  void require(std::size_t amount, std::size_t limit, std::string_view what, const Node& node);
  [[noreturn]] void refuse(std::string_view text, const Complaint& complaint, Hint hint = {});
  [[noreturn]] void refuse_equivalence(const Node& node);
  void unsupported(const Node& node, std::string what);

  // Names.
  std::string key_of(const Node& name) const;
  const Meaning* find(const Node& name) const;
  // Reports an error and gives null unless the name has one of these sorts. `what` is like "an event".
  const Meaning* find(const Node& name, std::initializer_list<Meaning::Sort> sorts, std::string_view what);
  void declare(const Node& name, Meaning meaning);
  SymbolId declare_symbol(const Node& name, Meaning::Sort sort, Declaration declaration);
  // It is not in scope before `bind`.
  VariableId new_variable(const Node& name, TypeId type);
  void bind(VariableId variable);
  // Brings a list of `variables` nodes into scope.
  std::vector<VariableId> bind_all(const Node& list, bool allows_failure);

  // Types.
  TypeId type_named(const Node& name);
  std::string_view name_of(TypeId type) const;
  void expect_type(const Node& node, TypeId found, TypeId expected);
  SymbolId tuple_of(std::vector<TypeId> types);

  // Every tree is made here, which keeps all within their limits.
  Checked make(const Node& node, Tree::Kind kind, std::uint32_t id, TypeId type,
               std::vector<Checked> children = {});
  void count(const Node& node, std::size_t trees);
  unsigned number(const Node& numeral, std::size_t limit, std::string_view what);

  DiagnosticLog& log;
  Budget& budget;
  Program program;
  std::deque<Source> libraries;
  std::map<std::string, Meaning> globals;
  std::vector<std::pair<std::string, Meaning>> locals;  // the innermost comes last
  std::vector<Macro> macros;
  std::vector<Checked> aliases;
  std::map<std::string, Place> bound_in_terms;
  std::vector<std::string_view> later_names;  // all that the file declares, for a hint

  const Expansion* expansion = nullptr;
  Mode mode = Mode::process;
  Assertion* assertion = nullptr;  // the one being read
  unsigned phase = 0;
  unsigned first_phase = 0;  // of the macro being read

 private:
  const Source& source_of(std::string_view text) const;

  std::map<std::vector<TypeId>, SymbolId> tuples_;
  std::size_t size_ = 0;
};

// A list that takes its items by moving them, as one in braces cannot.
template <class... Items>
std::vector<Checked> list_of(Items... items) {
  std::vector<Checked> list;
  (list.push_back(std::move(items)), ...);
  return list;
}

// Calls `visit` for the tree, const or not, and for all that are in it.
void for_each_tree(auto& tree, const auto& visit) {
  visit(tree);
  for (auto& child : tree.children) for_each_tree(child, visit);
}

// The name as the file has it.
inline std::string_view written(std::string_view key) { return key.substr(0, key.find('@')); }

}  // namespace sate::proverif::reading
