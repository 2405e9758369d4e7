// Knowledge splitting. The state w(step,sender,owner,[a1,...,ak],[i1,...,il],flag,counter) becomes
//
//   wk(step,sender,owner,aj,j,flag,counter)  for each j,  and  inknw(owner,ij,j,counter)  for each j.
//
// The pieces belong together only through owner and counter, so these must tell the role instances apart.
// Initial knowledge never changes, so it is stated at the start for every counter up to the loop bound.
#include <algorithm>
#include <map>

#include "frontend/aviss/translation.hpp"
#include "sate/hash.hpp"
#include "sate/logic/matching.hpp"

namespace sate::aviss {
namespace {

// How the lists at one place are cut: the elements that all of them spell out, then the rest as one more
// piece, unless it is the same constant in all of them.
struct Cut {
  std::size_t elements = SIZE_MAX;
  bool with_rest = false;
};

class Splitter {
 public:
  Splitter(RuleSystem system, const FormatSymbols& words)
      : system_(std::move(system)), words_(words), terms_(words.terms) {}

  bool is_exact() {
    if (!words_.counters_tell_instances_apart(system_.initial)) return false;
    const auto has_state = [&](const Rule& rule) {
      return !words_.states_in(rule.pre).empty() || !words_.states_in(rule.add).empty();
    };
    const auto can_be_split = [&](const Rule& rule) { return !has_state(rule) || moves_one_instance(rule); };
    return std::ranges::none_of(system_.simplifications, has_state) &&
           std::ranges::all_of(system_.rules, can_be_split) && plan_cuts();
  }

  RuleSystem split(unsigned loops, bool forgets) {
    if (forgets) {
      forget_unread_knowledge(system_, words_);
      plan_cuts();
    }
    RuleSystem result = system_;
    result.initial = pieces(system_.initial, false);
    for (const TermId state : words_.states_in(system_.initial)) {
      TermId counter = field(state, w_field::counter);
      for (unsigned turn = 0; turn <= loops; ++turn, counter = terms_.make(words_.s, {counter}))
        append_initial(state, counter, result.initial);
    }
    for (Rule& rule : result.rules) {
      rule.pre = pieces(rule.pre, true);
      rule.add = pieces(rule.add, false);
      rule.del = pieces(rule.del, false);
    }
    for (ProblemGoal& goal : result.goals) {
      wildcards_ = wildcards_in(facts_of(goal));
      goal.formula = conjunction_of(pieces(facts_of(goal), true));
    }
    return result;
  }

 private:
  TermId field(TermId state, std::size_t position) const { return terms_.arg(state, position); }

  // The variables that occur only once, and so ask nothing of a list that they stand for.
  IdSet<TermId> wildcards_in(const std::vector<TermId>& facts) const {
    IdSet<TermId> once;
    for (const TermId state : words_.states_in(facts))
      for (const TermId part : terms_.args(state))
        if (terms_.is_variable(part) && occurrences(terms_, part, facts) == 1) once.insert(part);
    return once;
  }

  TermId role_of(TermId step) const {
    for (auto link = same_role_.find(step); link != same_role_.end(); link = same_role_.find(step))
      step = link->second;
    return step;
  }

  bool moves_one_instance(const Rule& rule) {
    const std::vector<TermId> before = words_.states_in(rule.pre);
    const std::vector<TermId> after = words_.states_in(rule.add);
    if (before.size() != 1 || after.size() != 1) return false;
    const TermId from = role_of(field(before[0], w_field::step));
    const TermId to = role_of(field(after[0], w_field::step));
    if (from != to) same_role_[to] = from;
    const auto keeps = [&](std::size_t position) {
      return field(before[0], position) == field(after[0], position);
    };
    return keeps(w_field::owner) && keeps(w_field::initial) &&
           (keeps(w_field::counter) ||
            field(after[0], w_field::counter) == terms_.make(words_.s, {field(before[0], w_field::counter)}));
  }

  // The first `elements` elements of a list, or as many as it spells out, and then its rest.
  std::vector<TermId> spine(TermId list, std::size_t elements) const {
    std::vector<TermId> parts;
    for (; parts.size() < elements && words_.is(list, words_.c, 2); list = terms_.arg(list, 1))
      parts.push_back(terms_.arg(list, 0));
    parts.push_back(list);
    return parts;
  }

  Cut cut_for(const std::vector<TermId>& lists) const {
    Cut cut;
    for (const TermId list : lists)
      cut.elements = std::min(cut.elements, spine(list, cut.elements).size() - 1);
    const auto rest = [&](TermId list) { return spine(list, cut.elements).back(); };
    cut.with_rest = cut.elements == 0 || std::ranges::any_of(lists, [&](TermId list) {
                      return !terms_.is_ground(rest(list)) || rest(list) != rest(lists.front());
                    });
    return cut;
  }

  bool plan_cuts() {
    std::map<TermId, std::vector<TermId>> acquired;
    std::map<TermId, std::vector<TermId>> initial;
    bool steps_are_ground = true;
    const auto note = [&](const std::vector<TermId>& facts, const IdSet<TermId>& wildcards) {
      for (const TermId state : words_.states_in(facts)) {
        const TermId step = field(state, w_field::step);
        steps_are_ground = steps_are_ground && terms_.is_ground(step);
        if (!wildcards.contains(field(state, w_field::acquired)))
          acquired[step].push_back(field(state, w_field::acquired));
        if (!wildcards.contains(field(state, w_field::initial)))
          initial[role_of(step)].push_back(field(state, w_field::initial));
      }
    };
    note(system_.initial, {});
    for (const Rule& rule : system_.rules) {
      note(rule.pre, {});
      note(rule.add, {});
    }
    for (const ProblemGoal& goal : system_.goals) note(facts_of(goal), wildcards_in(facts_of(goal)));
    for (const auto& [step, lists] : acquired) acquired_cuts_[step] = cut_for(lists);
    for (const auto& [role, lists] : initial) initial_cuts_[role] = cut_for(lists);
    return steps_are_ground;
  }

  std::vector<TermId> cut_up(TermId list, Cut cut) const {
    if (wildcards_.contains(list)) return {list};
    std::vector<TermId> parts = spine(list, cut.elements);
    if (!cut.with_rest) parts.pop_back();
    return parts;
  }

  void append_initial(TermId state, TermId counter, std::vector<TermId>& facts) {
    const TermId list = field(state, w_field::initial);
    if (wildcards_.contains(list)) return;
    std::size_t position = 0;
    for (const TermId known : cut_up(list, initial_cuts_[role_of(field(state, w_field::step))]))
      facts.push_back(terms_.make(words_.inknw, {field(state, w_field::owner), known,
                                                 terms_.constant(std::to_string(++position)), counter}));
  }

  std::vector<TermId> pieces(const std::vector<TermId>& facts, bool with_initial) {
    std::vector<TermId> result;
    for (const TermId fact : facts) {
      if (!words_.is_state(fact)) {
        result.push_back(fact);
        continue;
      }
      std::vector<TermId> fields(terms_.args(fact).begin(), terms_.args(fact).end());
      std::size_t position = 0;
      for (const TermId known :
           cut_up(field(fact, w_field::acquired), acquired_cuts_[field(fact, w_field::step)])) {
        fields[w_field::acquired] = known;
        fields[w_field::initial] = terms_.constant(std::to_string(++position));
        result.push_back(terms_.make(words_.wk, fields));
      }
      if (with_initial) append_initial(fact, field(fact, w_field::counter), result);
    }
    return result;
  }

  RuleSystem system_;
  const FormatSymbols& words_;
  Terms& terms_;
  IdMap<TermId, TermId> same_role_;   // links from step to step
  IdMap<TermId, Cut> acquired_cuts_;  // by step
  IdMap<TermId, Cut> initial_cuts_;   // by role
  IdSet<TermId> wildcards_;           // of the goal being split
};

}  // namespace

std::optional<RuleSystem> split_knowledge(const RuleSystem& system, const FormatSymbols& words,
                                          unsigned loops, bool forgets) {
  for (std::size_t number = 1; number < words.terms.size(); ++number)
    if (const Symbol head = words.terms.head(static_cast<TermId>(number));
        head == words.wk || head == words.inknw)
      return std::nullopt;
  Splitter splitter(system, words);
  if (!splitter.is_exact()) return std::nullopt;
  return splitter.split(loops, forgets);
}

}  // namespace sate::aviss
