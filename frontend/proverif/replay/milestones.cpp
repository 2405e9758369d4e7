#include "frontend/proverif/replay/milestones.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::proverif {
namespace {

class MilestoneFinder {
 public:
  MilestoneFinder(const Program& program, const Script& script) : program_(program) {
    for (const Assertion& assertion : program.assertions)
      if (assertion.is_lone_fact && assertion.formula.parts.at(0).kind == Formula::Kind::event)
        asked_.insert(assertion.formula.parts[0].terms.at(0).id);
    for (const Assertion& assertion : program.assertions)
      if (assertion.kind == Assertion::Kind::restriction) note_restricted(assertion.formula);
    for (const Deed& deed : script.opening)
      if (has_effect(deed)) executions_[deed.statement->place].is_in_opening = true;
    for (std::size_t role = 0; role < script.deeds.size(); ++role)
      for (std::size_t transition = 0; transition < script.deeds[role].size(); ++transition)
        for (const Deed& deed : script.deeds[role][transition]) {
          if (has_effect(deed)) add_once(executions_[deed.statement->place].transitions, {role, transition});
          if (deed.kind == Deed::Kind::offer) may_wait_.insert(deed.statement);
        }
  }

  std::vector<Milestone> find() {
    Way way{.process = "main"};
    visit(program_.process, way);
    return std::move(found_);
  }

 private:
  // How a process has come to a statement.
  struct Way {
    std::string process;
    std::optional<std::size_t> previous;
    std::vector<std::string> hurdles;
  };

  static bool has_effect(const Deed& deed) {
    using enum Deed::Kind;
    return deed.kind == output || deed.kind == offer || deed.kind == event || deed.kind == insert;
  }

  void note_restricted(const Formula& formula) {
    if (formula.kind == Formula::Kind::event) restricted_.insert(formula.terms.at(0).id);
    for (const Formula& part : formula.parts) note_restricted(part);
  }

  static void add_hurdle(Way& way, std::string_view noun, const Tree& statement) {
    add_once(way.hurdles, formatted("the {} in line {}", noun, statement.place.line));
  }

  // The model puts an event off until the next effect. If the process may wait before that, the event can run
  // although no transition with it fires.
  bool may_wait_first(const Tree& tree) const {
    using enum Tree::Kind;
    if (tree.kind == input || tree.kind == Tree::Kind::get) return true;
    if (tree.kind == event && restricted_.contains(tree.children[0].id)) return true;
    if (tree.kind == parallel || tree.kind == replication) return false;
    const std::size_t skipped =
        tree.kind == output || tree.kind == insert ? 1 : 0;  // the rest of the process
    return std::any_of(tree.children.begin(), tree.children.end() - static_cast<std::ptrdiff_t>(skipped),
                       [&](const Tree& child) { return may_wait_first(child); });
  }

  bool may_fail(const Tree& term) const {
    using enum Tree::Kind;
    if (term.kind == apply && program_.symbols[term.id].kind == Declaration::Kind::destructor) return true;
    return term.kind == fail || term.kind == minus || term.kind == less || term.kind == at_most ||
           std::ranges::any_of(term.children, [&](const Tree& child) { return may_fail(child); });
  }

  void add_milestone(const Tree& statement, Way& way) {
    constexpr std::size_t most_hurdles = 4;
    const auto [position, is_new] = positions_.try_emplace(statement.place, found_.size());
    if (way.hurdles.size() > most_hurdles) {
      const std::size_t others = way.hurdles.size() - most_hurdles + 1;
      way.hurdles.resize(most_hurdles - 1);
      way.hurdles.push_back(formatted("{} more statements", others));
    }
    const Milestone& executed = executions_[statement.place];
    if (is_new)
      found_.push_back({statement.place, way.process, way.previous, in_words(way.hurdles),
                        executed.is_in_opening, executed.transitions});
    way.previous = position->second;
    way.hurdles.clear();
  }

  // Only processes are followed. What a term does lies on the way of the statement that has it.
  void visit(const Tree& tree, Way& way) {
    using enum Tree::Kind;
    const std::vector<Tree>& children = tree.children;
    switch (tree.kind) {
      case parallel:
        for (const Tree& branch : children) {
          Way own = way;
          visit(branch, own);
        }
        return;
      case call: way.process = program_.macros[tree.id]; return visit(children[0], way);
      case replication:
      case phase:
      case Tree::Kind::fresh: return visit(children[0], way);
      case input: add_hurdle(way, "input", tree); return visit(children[2], way);
      case test: add_hurdle(way, "test", tree); return visit(children[1], way);
      case Tree::Kind::get: add_hurdle(way, "'get'", tree); return visit(children[2], way);
      case let:
        if (children[0].kind != bind || may_fail(children[1])) add_hurdle(way, "'let'", tree);
        return visit(children[2], way);
      case output:
      case insert:
      case event:
        if (may_fail(children[0]) || (tree.kind == output && may_fail(children[1])))
          way.hurdles.emplace_back("its own terms");
        if (tree.kind != event || (!asked_.contains(children[0].id) && !may_wait_first(children[1])))
          add_milestone(tree, way);
        if (may_wait_.contains(&tree)) add_hurdle(way, "waiting output", tree);
        return visit(children.back(), way);
      default: return;
    }
  }

  const Program& program_;
  std::set<SymbolId> asked_;
  std::set<SymbolId> restricted_;
  std::set<const Tree*> may_wait_;
  std::map<Place, Milestone> executions_;
  std::map<Place, std::size_t> positions_;
  std::vector<Milestone> found_;
};

}  // namespace

std::vector<Milestone> milestones_of(const Program& program, const Script& script) {
  return MilestoneFinder(program, script).find();
}

}  // namespace sate::proverif
