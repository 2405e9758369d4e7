// Lets a role forget what it will never look at again.
//
// A slot is a place in the acquired knowledge at one step. It is dead if every rule that reads the step has
// there a variable that it tests nowhere and copies only into dead slots. Dead slots are filled with the
// constant `unused`, so states that differ only in them, such as in a ticket that was passed on, are one.
#include <algorithm>
#include <map>
#include <set>

#include "frontend/aviss/translation.hpp"
#include "sate/logic/matching.hpp"
#include "sate/subterms.hpp"

namespace sate::aviss {
namespace {

using Path = std::vector<std::size_t>;  // the argument to take at each level

struct Forgetting {
  void run() {
    for (const Rule& rule : system.rules)
      for (const TermId state : words.states_in(rule.pre))
        suppose_dead(step_of(state), terms.arg(state, w_field::acquired), {w_field::acquired});
    while (revived) revive();
    blank_all(system.initial);
    for (Rule& rule : system.rules) {
      for (std::vector<TermId>* facts : {&rule.pre, &rule.add, &rule.del}) blank_all(*facts);
      const std::vector<TermId> variables = variables_of(terms, rule.add, variables_of(terms, rule.pre));
      rule.action = terms.make(terms.head(rule.action), variables);
    }
  }

  TermId step_of(TermId state) const { return terms.arg(state, w_field::step); }

  void suppose_dead(TermId step, TermId term, Path path) {
    if (terms.is_variable(term)) dead[step].insert(path);
    path.push_back(0);
    for (const TermId argument : terms.args(term)) {
      suppose_dead(step, argument, path);
      ++path.back();
    }
  }

  // no_term if `term` does not spell the place out. With `or_above`, a variable on the way is an answer too.
  TermId at(TermId term, const Path& path, bool or_above = false) const {
    for (const std::size_t position : path) {
      if (position >= terms.args(term).size()) return or_above && terms.is_variable(term) ? term : no_term;
      term = terms.arg(term, position);
    }
    return term;
  }

  TermId blanked(TermId term, std::span<const std::size_t> path) {
    if (path.empty()) return terms.constant("unused");
    if (path.front() >= terms.args(term).size()) return term;
    std::vector<TermId> arguments(terms.args(term).begin(), terms.args(term).end());
    arguments[path.front()] = blanked(arguments[path.front()], path.subspan(1));
    return terms.make(terms.head(term), arguments);
  }

  void blank_all(std::vector<TermId>& facts) {
    for (TermId& fact : facts)
      if (words.is_state(fact))
        for (const Path& path : dead[step_of(fact)]) fact = blanked(fact, path);
  }

  template <class IsLive>
  void revive_in(const std::vector<TermId>& facts, IsLive is_live) {
    for (const TermId state : words.states_in(facts))
      if (std::erase_if(dead[step_of(state)], [&](const Path& path) { return is_live(state, path); }) > 0)
        revived = true;
  }

  bool is_wildcard(TermId term, const std::vector<TermId>& facts) const {
    return terms.is_variable(term) && occurrences(terms, term, facts) == 1;
  }

  // The replay must be able to tell what was forgotten.
  bool is_determined(TermId term, const std::vector<TermId>& premises) const {
    const auto is_matched = [&](TermId variable) { return occurrences(terms, variable, premises) > 0; };
    return term != no_term && std::ranges::all_of(variables_of(terms, {term}), is_matched);
  }

  void revive() {
    revived = false;
    revive_in(system.initial,
              [&](TermId fact, const Path& path) { return !is_determined(at(fact, path), {}); });
    for (const Rule& rule : system.rules) {
      revive_in(rule.add,
                [&](TermId fact, const Path& path) { return !is_determined(at(fact, path), rule.pre); });
      std::vector<TermId> kept = rule.add;
      blank_all(kept);
      revive_in(rule.pre, [&](TermId fact, const Path& path) {
        return !is_wildcard(at(fact, path), rule.pre) || occurrences(terms, at(fact, path), kept) > 0;
      });
    }
    for (const ProblemGoal& goal : system.goals) {
      const std::vector<TermId> facts = facts_of(goal);
      revive_in(facts,
                [&](TermId fact, const Path& path) { return !is_wildcard(at(fact, path, true), facts); });
    }
  }

  RuleSystem& system;
  const FormatSymbols& words;
  Terms& terms = words.terms;
  std::map<TermId, std::set<Path>> dead;  // by step
  bool revived = true;                    // until a round of revive() finds no live slot
};

}  // namespace

void forget_unread_knowledge(RuleSystem& system, const FormatSymbols& words) {
  Forgetting{system, words}.run();
}

}  // namespace sate::aviss
