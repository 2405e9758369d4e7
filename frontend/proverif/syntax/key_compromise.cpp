#include "frontend/proverif/syntax/key_compromise.hpp"

#include <map>
#include <utility>

#include "frontend/proverif/syntax/context.hpp"

namespace sate::proverif {
namespace {

using reading::for_each_tree;

Tree around(Tree::Kind kind, std::uint32_t id, Tree inner) {
  Tree outer{.kind = kind, .id = id, .place = inner.place};
  outer.children.push_back(std::move(inner));
  return outer;
}

// Under `approx`, the file knows of one phase only.
void drop_phases(Formula& formula) {
  formula.phase.reset();
  for (Formula& part : formula.parts) drop_phases(part);
}

class Expander {
 public:
  explicit Expander(Program& program) : program_(program) {}

  void expand() {
    double_sessions(program_.process);
    program_.process = around(Tree::Kind::phase, every_phase, std::move(program_.process));
    for (Assertion& assertion : program_.assertions) {
      if (program_.key_compromise == KeyCompromise::approx) drop_phases(assertion.formula);
      if (assertion.formula.kind == Formula::Kind::implies) accept_twins(assertion.formula.parts[1]);
    }
  }

 private:
  using Twins = std::map<std::uint32_t, std::uint32_t>;

  template <class Item>
  static std::uint32_t twin_of(std::uint32_t id, std::vector<Item>& items, Twins& twins) {
    const auto [twin, is_new] = twins.try_emplace(id, items.size());
    if (is_new) items.push_back(Item(items[id]));
    return twin->second;
  }

  void double_sessions(Tree& tree) {
    using enum Tree::Kind;
    if (tree.kind != replication) {
      for (Tree& child : tree.children) double_sessions(child);
      return;
    }
    Tree old = compromised(tree.children[0]);
    if (program_.key_compromise == KeyCompromise::strict) old = around(phase, 0, std::move(old));
    Tree current = around(phase, 1, std::move(tree.children[0]));
    tree = around(parallel, 0, around(replication, 0, std::move(current)));
    tree.children.push_back(around(replication, 0, std::move(old)));
  }

  Tree compromised(Tree session) {
    for_each_tree(session, [&](Tree& tree) {
      using enum Tree::Kind;
      if (tree.kind == bind || tree.kind == fresh) tree.id = twin_of(tree.id, program_.variables, variables_);
      if (tree.kind == fresh) program_.variables[tree.id].is_revealed = true;
      if (tree.kind == event) tree.children[0].id = twin_of(tree.children[0].id, program_.symbols, events_);
      if (tree.kind == call) {
        const std::string name = "compromised_" + program_.macros[tree.id];
        tree.id = twin_of(tree.id, program_.macros, macros_);
        program_.macros[tree.id] = name;
      }
    });
    for_each_tree(session, [&](Tree& tree) {
      if (tree.kind == Tree::Kind::variable && variables_.contains(tree.id)) tree.id = variables_.at(tree.id);
    });
    return session;
  }

  // In a nested correspondence, the event before the arrow is a witness too.
  void accept_twins(Formula& conclusion) {
    const bool is_nested = conclusion.kind == Formula::Kind::implies;
    for (std::size_t part = is_nested ? 1 : 0; part < conclusion.parts.size(); ++part)
      accept_twins(conclusion.parts[part]);
    Formula twin = conclusion;
    Formula& witness = is_nested ? twin.parts[0] : twin;
    if (witness.kind != Formula::Kind::event || !events_.contains(witness.terms[0].id)) return;
    witness.terms[0].id = events_.at(witness.terms[0].id);
    conclusion = {.kind = Formula::Kind::any, .parts = {conclusion, twin}, .place = twin.place};
  }

  Program& program_;
  Twins variables_;
  Twins events_;
  Twins macros_;
};

}  // namespace

void expand_key_compromise(Program& program) {
  if (program.key_compromise != KeyCompromise::none) Expander(program).expand();
}

}  // namespace sate::proverif
