// The terms of a process, and the statements that occur in terms too: new, let, if, get, insert and event.
// Evaluating a term on a path gives a path for each of its cases, with the value in that case.
#pragma once

#include <functional>
#include <memory>
#include <set>

#include "frontend/proverif/translation/channels.hpp"
#include "frontend/proverif/translation/path.hpp"
#include "frontend/proverif/translation/watch.hpp"

namespace sate::proverif {

// The variables that are in scope, the innermost first. A value may have variables that the path has since
// given a value.
struct Binding {
  VariableId variable = 0;
  TermId value = no_term;
  std::shared_ptr<const Binding> outer;
};
using Scope = std::shared_ptr<const Binding>;

inline Scope with_binding(const Scope& scope, VariableId variable, TermId value) {
  return std::make_shared<const Binding>(Binding{variable, value, scope});
}

using Outcomes = std::vector<std::pair<Path, TermId>>;

class Evaluator {
 public:
  // Is called with the rest of a process, for each path that gets there.
  using Rest = std::function<void(const Tree&, Path, const Scope&)>;
  using Matched = std::function<void(Path, const Scope&)>;

  Evaluator(const Program& program, Theory& theory, Splitter& splitter, const Watch& watch, Rest rest);

  // One of these statements in a process. That has no value, so a path that fails here ends.
  void execute(const Tree& statement, Path path, const Scope& scope);
  Outcomes evaluate(const Tree& tree, Path path, const Scope& scope);
  // Calls `matched` on each case in which the value fits the pattern, and gives the other cases.
  std::vector<Path> match(const Tree& pattern, TermId value, Path path, const Scope& scope,
                          const Matched& matched);
  // Whether it is a name that is only ever used as a channel.
  bool is_confined(TermId name) const { return confined_.contains(name); }

  bool runs_once = false;  // the role at hand; its names are then constants

 private:
  using Lists = std::vector<std::pair<Path, TermList>>;
  using Shape = std::pair<TermId, std::vector<std::pair<VariableId, TermId>>>;

  Outcomes go_on(const Tree& tree, std::size_t child, Path path, const Scope& scope);
  Lists evaluate_all(const std::vector<Tree>& trees, Path path, const Scope& scope);
  Outcomes compare(Path path, TermId left, TermId right, TermId if_equal, TermId if_not);
  Outcomes compute(const Tree& tree, Path path, const TermList& operands);
  Outcomes order(Path path, TermId smaller, TermId larger);
  Outcomes branch(const Tree& tree, Path path, const Scope& scope);
  Outcomes let(const Tree& tree, Path path, const Scope& scope);
  Outcomes fresh(const Tree& tree, Path path, const Scope& scope);
  Outcomes get(const Tree& tree, Path path, const Scope& scope);
  TermId any_row(const Tree& lookup);
  void with_fitting_row(const Tree& tree, TermId row, Path path, const Scope& scope, const Matched& fits);
  void miss(const Tree& tree, Path path, const Scope& scope, Outcomes& outcomes);
  Outcomes record(const Tree& tree, Path path, const Scope& scope);
  std::vector<Path> raise(const Tree& tree, Path path, const TermList& arguments);
  std::vector<std::pair<Path, Shape>> shapes_of(const Tree& pattern, Path path, const Scope& scope);
  // Like match(), but no query is told of the values that the variables get.
  std::vector<Path> match_shapes(const Tree& pattern, TermId value, Path path, const Scope& scope,
                                 const Matched& matched);
  Matched reporting(const Scope& outer, Matched then);
  void report(const Binding& binding, Path& path, bool is_new);

  const Program& program_;
  Theory& theory_;
  Splitter& splitter_;
  Terms& terms_ = splitter_.terms;
  const Watch& watch_;
  Rest rest_;
  const Tree* statement_ = nullptr;  // that is being executed
  Confinement confinement_{program_};
  IdSet<TermId> confined_;
  std::set<SymbolId> missed_tables_;  // those that a `get` with an `else` reads
  TermId yes_ = theory_.symbols[true_symbol];
  TermId no_ = theory_.symbols[false_symbol];
};

}  // namespace sate::proverif
