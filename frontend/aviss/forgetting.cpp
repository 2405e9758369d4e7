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

class Forgetting {
 public:
  Forgetting(RuleSystem& system, const FormatSymbols& words)
      : system_(system), words_(words), terms_(words.terms) {}

  void run() {
    for (const Rule& rule : system_.rules)
      for (const TermId state : words_.states_in(rule.pre))
        suppose_dead(step_of(state), terms_.arg(state, w_field::acquired), {w_field::acquired});
    do {
      revived_ = false;
      revive();
    } while (revived_);
    blank_all(system_.initial);
    for (Rule& rule : system_.rules) {
      for (std::vector<TermId>* facts : {&rule.pre, &rule.add, &rule.del}) blank_all(*facts);
      const std::vector<TermId> variables = variables_of(terms_, rule.add, variables_of(terms_, rule.pre));
      rule.action = terms_.make(terms_.head(rule.action), variables);
    }
  }

 private:
  TermId step_of(TermId state) const { return terms_.arg(state, w_field::step); }

  void suppose_dead(TermId step, TermId term, Path path) {
    if (terms_.is_variable(term)) dead_[step].insert(path);
    path.push_back(0);
    for (const TermId argument : terms_.args(term)) {
      suppose_dead(step, argument, path);
      ++path.back();
    }
  }

  // no_term if `term` does not spell the place out. With `or_above`, a variable on the way is an answer too.
  TermId at(TermId term, const Path& path, bool or_above = false) const {
    for (const std::size_t position : path) {
      if (position >= terms_.args(term).size()) return or_above && terms_.is_variable(term) ? term : no_term;
      term = terms_.arg(term, position);
    }
    return term;
  }

  TermId blanked(TermId term, std::span<const std::size_t> path) {
    if (path.empty()) return terms_.constant("unused");
    if (path.front() >= terms_.args(term).size()) return term;
    std::vector<TermId> arguments(terms_.args(term).begin(), terms_.args(term).end());
    arguments[path.front()] = blanked(arguments[path.front()], path.subspan(1));
    return terms_.make(terms_.head(term), arguments);
  }

  void blank_all(std::vector<TermId>& facts) {
    for (TermId& fact : facts)
      if (words_.is_state(fact))
        for (const Path& path : dead_[step_of(fact)]) fact = blanked(fact, path);
  }

  template <class IsLive>
  void revive_in(const std::vector<TermId>& facts, IsLive is_live) {
    for (const TermId state : words_.states_in(facts))
      if (std::erase_if(dead_[step_of(state)], [&](const Path& path) { return is_live(state, path); }) > 0)
        revived_ = true;
  }

  bool is_wildcard(TermId term, const std::vector<TermId>& facts) const {
    return terms_.is_variable(term) && occurrences(terms_, term, facts) == 1;
  }

  // The replay must be able to tell what was forgotten.
  bool is_determined(TermId term, const std::vector<TermId>& premises) const {
    const auto is_matched = [&](TermId variable) { return occurrences(terms_, variable, premises) > 0; };
    return term != no_term && std::ranges::all_of(variables_of(terms_, {term}), is_matched);
  }

  void revive() {
    revive_in(system_.initial,
              [&](TermId fact, const Path& path) { return !is_determined(at(fact, path), {}); });
    for (const Rule& rule : system_.rules) {
      revive_in(rule.add,
                [&](TermId fact, const Path& path) { return !is_determined(at(fact, path), rule.pre); });
      std::vector<TermId> kept = rule.add;
      blank_all(kept);
      revive_in(rule.pre, [&](TermId fact, const Path& path) {
        return !is_wildcard(at(fact, path), rule.pre) || occurrences(terms_, at(fact, path), kept) > 0;
      });
    }
    for (const ProblemGoal& goal : system_.goals) {
      const std::vector<TermId> facts = facts_of(goal);
      revive_in(facts,
                [&](TermId fact, const Path& path) { return !is_wildcard(at(fact, path, true), facts); });
    }
  }

  RuleSystem& system_;
  const FormatSymbols& words_;
  Terms& terms_;
  std::map<TermId, std::set<Path>> dead_;  // by step
  bool revived_ = false;
};

}  // namespace

void forget_unread_knowledge(RuleSystem& system, const FormatSymbols& words) {
  Forgetting(system, words).run();
}

}  // namespace sate::aviss
