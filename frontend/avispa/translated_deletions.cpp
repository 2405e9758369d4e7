#include "frontend/avispa/translated_deletions.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "sate/lists.hpp"

namespace sate::avispa {
namespace {

// A question that tells cases apart: whether two terms are equal or, with no second term, whether a fact
// holds. A case is a set of answers.
using Question = std::pair<TermId, TermId>;
using Case = std::map<Question, bool>;

// Longer runs of rules are left as they are, which bounds the depth of `covers_all`.
constexpr std::size_t question_limit = 100;

// Whether one of the cases applies, whatever the answers are.
bool covers_all(const std::vector<Case>& cases, Budget& budget) {
  budget.poll();
  if (cases.empty()) return false;
  if (std::ranges::any_of(cases, &Case::empty)) return true;
  const Question question = cases[0].begin()->first;
  for (const bool answer : {false, true}) {
    std::vector<Case> left;
    for (Case rest : cases)
      if (const auto given = rest.extract(question); !given || given.mapped() == answer) left.push_back(rest);
    if (!covers_all(left, budget)) return false;
  }
  return true;
}

// A run of rules that differ at most in their conditions and in what they do to sets.
class CaseJoiner {
 public:
  CaseJoiner(const Terms& terms, std::span<const Transition> rules, Budget& budget)
      : terms_(terms), rules_(rules), budget_(budget) {}

  // The transition whose cases the rules are, if there is one. hlpsl2if writes the plainest case last: no
  // untested element is there, and no two elements are equal.
  std::optional<Transition> joined() {
    Transition whole = rules_.back();
    for (const Transition& rule : rules_) {
      budget_.poll();
      for (const TermId fact : rule.guard.present)
        if (terms_.head(fact) == sym::contains && uses_up(rule, fact)) add_once(deleted_, fact);
      std::erase_if(whole.guard.absent, [&](TermId fact) { return !contains(rule.guard.absent, fact); });
      std::erase_if(whole.guard.equal, [&](auto sides) { return !contains(rule.guard.equal, sides); });
      std::erase_if(whole.guard.unequal, [&](auto sides) { return !contains(rule.guard.unequal, sides); });
    }
    const std::vector<TermId> bound =
        variables_of(terms_, {whole.before}, valued_variables(terms_, whole.guard));
    if (deleted_.empty() || variables_of(terms_, deleted_, bound).size() != bound.size()) return std::nullopt;
    std::vector<Case> cases;
    for (const Transition& rule : rules_)
      if (!add_case(rule, whole, cases)) return std::nullopt;
    if (questions_.size() > question_limit || !covers_all(cases, budget_)) return std::nullopt;
    whole.label = rules_.front().label;
    whole.place = rules_.front().place;
    append_all(whole.deletes, deleted_);
    return whole;
  }

 private:
  // Version 2.0 may list a deleted fact twice on the left and once on the right.
  static bool uses_up(const Transition& rule, TermId fact) {
    return std::ranges::count(rule.guard.present, fact) > std::ranges::count(rule.adds, fact);
  }

  // Adds what the rule asks beyond `whole`. Fails if the rule is not a case of `whole`.
  bool add_case(const Transition& rule, const Transition& whole, std::vector<Case>& cases) {
    budget_.poll();
    const Guard& guard = rule.guard;
    Case made;
    bool possible = true;
    const auto answer = [&](Question question, bool given) {
      add_once(questions_, question);
      possible = made.try_emplace(question, given).first->second == given && possible;
    };
    for (const bool equal : {true, false})
      for (const Comparison& sides : equal ? guard.equal : guard.unequal) {
        if (contains(equal ? whole.guard.equal : whole.guard.unequal, sides)) continue;
        // The left side must be the element or the set of a deletion.
        const auto has_left = [&](TermId fact) { return contains(terms_.args(fact), sides.left); };
        if (std::ranges::none_of(deleted_, has_left)) return false;
        answer({sides.left, sides.right}, equal);
      }
    for (const bool present : {true, false})
      for (const TermId fact : present ? guard.present : guard.absent) {
        if (contains(present ? whole.guard.present : whole.guard.absent, fact)) continue;
        if (!contains(deleted_, fact)) return false;
        answer({fact, no_term}, present);
      }
    if (possible) cases.push_back(std::move(made));
    // A tested fact is left out only where it equals a deleted one.
    const bool equates = guard.equal.size() > whole.guard.equal.size();
    const auto is_tested = [&](TermId fact) { return equates || contains(guard.present, fact); };
    const auto is_gone = [&](TermId fact) { return uses_up(rule, fact) || contains(guard.absent, fact); };
    return std::ranges::all_of(whole.guard.present, is_tested) && std::ranges::all_of(deleted_, is_gone);
  }

  const Terms& terms_;
  std::span<const Transition> rules_;
  Budget& budget_;
  std::vector<TermId> deleted_;
  std::vector<Question> questions_;
};

// The facts of the right side, but for the elements that the rule only puts back. One that it tests and also
// adds is written twice.
std::vector<TermId> additions(const Terms& terms, const Transition& rule) {
  std::vector<TermId> added;
  for (const TermId fact : rule.adds)
    if (terms.head(fact) != sym::contains ||
        std::ranges::count(rule.adds, fact) > std::ranges::count(rule.guard.present, fact))
      add_once(added, fact);
  return added;
}

bool act_alike(const Terms& terms, const Transition& one, const Transition& other) {
  return one.before == other.before && one.after == other.after && one.guard.known == other.guard.known &&
         one.fresh == other.fresh && one.sends == other.sends && one.deletes == other.deletes &&
         additions(terms, one) == additions(terms, other);
}

}  // namespace

void restore_set_deletions(Role& role, const Terms& terms, Budget& budget) {
  std::vector<Transition> restored;
  for (std::span<const Transition> rest = role.transitions; !rest.empty();) {
    const auto end = std::ranges::find_if_not(rest, [&](const Transition& rule) {
      budget.poll();
      return act_alike(terms, rest[0], rule);
    });
    const std::span<const Transition> run(rest.begin(), end);
    rest = rest.subspan(run.size());
    if (auto whole = run.size() > 1 ? CaseJoiner(terms, run, budget).joined() : std::nullopt) {
      restored.push_back(std::move(*whole));
      continue;
    }
    for (Transition rule : run) {
      for (const TermId fact : rule.guard.present)
        if (terms.head(fact) == sym::contains && !contains(rule.adds, fact)) add_once(rule.deletes, fact);
      restored.push_back(std::move(rule));
    }
  }
  for (Transition& transition : restored) transition.adds = additions(terms, transition);
  role.transitions = std::move(restored);
}

}  // namespace sate::avispa
