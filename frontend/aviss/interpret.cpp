// What the rules of an IF file mean.
//
// A rule consumes its left side, except what the intruder knows. The clock h(...) only makes values fresh:
// it is dropped, and its variable becomes time(step,owner,counter) of the role state that the rule consumes.
// The loop bound R is the condition that this counter is not s(...s(_)...) with R times s.
#include <algorithm>
#include <map>

#include "frontend/aviss/translation.hpp"
#include "frontend/limits.hpp"
#include "frontend/prolog_names.hpp"
#include "sate/lists.hpp"
#include "sate/logic/matching.hpp"
#include "sate/subterms.hpp"

namespace sate::aviss {
namespace {

class Interpreter {
 public:
  Interpreter(Problem& problem, unsigned loops, bool strip_types)
      : problem_(problem), terms_(problem.terms), words_(terms_), strip_types_(strip_types) {
    for (unsigned turn = 0; turn < loops; ++turn) spent_ = terms_.make(words_.s, {spent_});
    std::vector<TermId> fields;
    fields.reserve(w_field::counter + 1);
    for (std::size_t field = 0; field < w_field::counter; ++field)
      fields.push_back(terms_.variable(formatted("x{}", field)));
    fields.push_back(spent_);
    problem_.bounds.push_back({"loops", loops, {terms_.make(words_.w, fields)}});
  }

  void read_initial_state(const IfRule& rule) {
    refuse_right_side(rule);
    Substitution values;
    for (const TermId variable : variables_of(terms_, clock_of(rule.left)))
      values.bind(variable, terms_.constant("0"));
    fill_in_senders(rule.left, {}, values);
    problem_.initial = side(rule.left, values);
    if (const std::vector<TermId> open = variables_of(terms_, problem_.initial); !open.empty())
      throw InputError(rule.place,
                       formatted("the initial state cannot hold the variable {}", terms_.name(open.front())),
                       "a name that starts with x is a variable");
    counters_tell_runs_apart_ = words_.counters_tell_instances_apart(problem_.initial);
  }

  void read(const IfRule& rule) {
    limits::require(rule.left.size(), limits::nesting, "premises", rule.place);
    limits::require(variables_of(terms_, rule.right, variables_of(terms_, rule.left)).size(), limits::nesting,
                    "variables in a rule", rule.place);
    if (rule.category == Category::goal)
      read_goal(rule);
    else if (rule.category == Category::invariant)
      read_invariant(rule);
    else if (rule.category == Category::simplification)
      problem_.simplifications.push_back(rewriting(rule));
    else
      problem_.rules.push_back(rewriting(rule));
  }

  void supply_decomposition() {
    const TermId key = terms_.variable("x1");
    const TermId body = terms_.variable("x2");
    const TermId inverse = terms_.make(words_.primed, {key});
    const auto knows = [&](TermId term) { return terms_.make(words_.i, {term}); };
    const auto supply = [&](const char* label, const std::vector<TermId>& known,
                            const std::vector<TermId>& learnt) {
      read({label, Category::decomposition, {}, mapped(known, knows), mapped(learnt, knows)});
    };
    supply("Decompose", {terms_.make(words_.c, {key, body})}, {key, body});
    supply("Decrypt_public_key", {terms_.make(sym::crypt, {key, body}), inverse}, {body});
    supply("Decrypt_private_key", {terms_.make(sym::crypt, {inverse, body}), key}, {body});
    supply("Decrypt_symmetric_key", {terms_.make(sym::scrypt, {key, body}), key}, {body});
    problem_.assumptions.emplace_back(
        "the file has no decomposition rules, so the standard four are supplied");
  }

  // A role that comes back to a step without counting would make the same fresh values again.
  void note_uncounted_loops() {
    for (const auto& [label, from, to] : fresh_moves_) {
      std::vector<TermId> reached{to};
      for (std::size_t next = 0; next < reached.size(); ++next)
        for (const TermId step : uncounted_[reached[next]]) add_once(reached, step);
      if (contains(reached, from))
        problem_.caveats.push_back(
            formatted("{} can fire again without a new counter, and then repeats its fresh values", label));
    }
  }

 private:
  struct FreshMove {
    std::string label;
    TermId from = no_term;
    TermId to = no_term;
  };

  static void refuse_right_side(const IfRule& rule) {
    if (!rule.right.empty())
      throw InputError(rule.place, formatted("a rule of type {} has no right side", name_of(rule.category)));
  }

  std::vector<TermId> clock_of(std::vector<TermId> facts) const {
    return filtered(std::move(facts), [&](TermId fact) { return words_.is(fact, words_.h, 1); });
  }

  TermId untyped(TermId term) {
    if (terms_.is_ground(term)) return term;
    if (words_.is_wrapper(term) && terms_.is_variable(terms_.arg(term, 0))) return terms_.arg(term, 0);
    return map_arguments(terms_, term, [&](TermId argument) { return untyped(argument); });
  }

  std::vector<TermId> side(const std::vector<TermId>& facts, const Substitution& values) {
    std::vector<TermId> kept;
    IdSet<TermId> seen;
    for (TermId fact : facts) {
      if (values.size() > 0) fact = values.apply(terms_, fact);
      if (strip_types_) fact = untyped(fact);
      if (!words_.is(fact, words_.h, 1) && seen.insert(fact).second) kept.push_back(fact);
    }
    return kept;
  }

  // A sender that nothing determines is the intruder.
  void fill_in_senders(const std::vector<TermId>& facts, const std::vector<TermId>& determined,
                       Substitution& values) {
    static_assert(std::size_t{w_field::sender} == m_field::real_sender);
    for (const TermId fact : facts) {
      if (!words_.is_state(fact) && !words_.is_message(fact)) continue;
      const TermId sender = terms_.arg(fact, w_field::sender);
      if (terms_.is_variable(sender) && !contains(determined, sender))
        values.bind(sender, terms_.make(words_.mr, {terms_.constant("I")}));
    }
  }

  TermId state_in(const std::vector<TermId>& facts) const {
    const auto found = std::ranges::find_if(facts, [&](TermId fact) { return words_.is_state(fact); });
    return found == facts.end() ? no_term : *found;
  }

  std::string owner_of(TermId state) const {
    if (state == no_term) return {};
    const TermId owner = terms_.arg(state, w_field::owner);
    return terms_.show(words_.is_wrapper(owner) ? terms_.arg(owner, 0) : owner);
  }

  // Returns whether the rule makes a fresh value.
  bool fill_in_time(const IfRule& rule, Substitution& values) {
    for (const TermId clock : variables_of(terms_, clock_of(rule.left))) {
      const auto uses_clock = [&](TermId fact) {
        return !words_.is(fact, words_.h, 1) && occurrences(terms_, clock, {&fact, 1}) > 0;
      };
      if (std::ranges::any_of(rule.left, uses_clock))
        throw InputError(
            rule.place,
            formatted("this rule tests the clock {}, which can only make fresh values", terms_.name(clock)));
      if (std::ranges::none_of(rule.right, uses_clock)) continue;
      const TermId state = state_in(rule.left);
      if (state == no_term)
        throw InputError(rule.place,
                         "this rule makes a fresh value, but belongs to no role: it has no w premise");
      std::vector<TermId> firing{terms_.arg(state, w_field::step), terms_.arg(state, w_field::owner),
                                 terms_.arg(state, w_field::counter)};
      if (!counters_tell_runs_apart_)
        firing.insert(firing.end(),
                      {terms_.arg(state, w_field::sender), terms_.arg(state, w_field::initial)});
      values.bind(clock, terms_.make(terms_.symbol("time"), firing));
    }
    return values.size() > 0;
  }

  void record_move(const IfRule& rule, bool is_fresh) {
    const TermId before = state_in(rule.left);
    const TermId after = state_in(rule.right);
    if (rule.category != Category::protocol || before == no_term || after == no_term ||
        terms_.arg(before, w_field::counter) != terms_.arg(after, w_field::counter))
      return;
    const FreshMove move{rule.label, terms_.arg(before, w_field::step), terms_.arg(after, w_field::step)};
    uncounted_[move.from].push_back(move.to);
    if (is_fresh) fresh_moves_.push_back(move);
  }

  Rule rewriting(const IfRule& written) {
    Substitution values;
    record_move(written, fill_in_time(written, values));
    fill_in_senders(written.right, variables_of(terms_, written.left), values);
    Rule rule{.place = written.place, .pre = side(written.left, {}), .add = side(written.right, values)};
    const std::vector<TermId> variables = variables_of(terms_, rule.add, variables_of(terms_, rule.pre));
    rule.action = terms_.make(terms_.symbol(labels_.claim(written.label)), variables);
    std::erase_if(rule.add,
                  [&](TermId fact) { return words_.is_knowledge(fact) && contains(rule.pre, fact); });
    if (written.category == Category::protocol) rule.role = owner_of(state_in(rule.pre));
    const bool is_simplification = written.category == Category::simplification;
    if (is_simplification && (rule.pre.empty() || variables.size() > variables_of(terms_, rule.pre).size()))
      throw InputError(rule.place, "a simplification needs premises that hold all its variables");
    for (const TermId fact : rule.pre) {
      if (!words_.is_knowledge(fact) && !contains(rule.add, fact)) rule.del.push_back(fact);
      if (words_.is_state(fact) && !is_simplification)
        rule.condition.parts.push_back({Formula::Kind::unequal, terms_.arg(fact, w_field::counter), spent_});
    }
    return rule;
  }

  void read_goal(const IfRule& rule) {
    refuse_right_side(rule);
    problem_.goals.push_back(
        {goal_names_.claim(rule.label), rule.place, conjunction_of(side(rule.left, {}))});
  }

  void read_invariant(const IfRule& rule) {
    if (rule.right.size() == 1 && rule.left == std::vector{rule.right[0], rule.right[0]})
      return;  // states are sets
    if (rule.left.size() != 1 || rule.right.size() != 1 ||
        TermOrder(terms_).size(rule.right[0]) >= TermOrder(terms_).size(rule.left[0]) ||
        variables_of(terms_, rule.right, variables_of(terms_, rule.left)) != variables_of(terms_, rule.left))
      throw InputError(rule.place, "an invariant rule is 'x.x => x', or rewrites one term to a smaller one");
    problem_.invariants.push_back({Invariant::Kind::equal, rule.left[0], rule.right[0], rule.place});
  }

  Problem& problem_;
  Terms& terms_;
  FormatSymbols words_;
  bool strip_types_;
  TermId spent_ = terms_.variable("_");  // a counter that has reached the loop bound
  bool counters_tell_runs_apart_ = true;
  UniqueNames labels_;
  UniqueNames goal_names_;
  std::map<TermId, std::vector<TermId>> uncounted_;  // the steps that follow a step under the same counter
  std::vector<FreshMove> fresh_moves_;
};

}  // namespace

Formula conjunction_of(const std::vector<TermId>& facts) {
  return {.parts = mapped(facts, [](TermId fact) { return Formula{Formula::Kind::present, fact}; })};
}

std::vector<TermId> facts_of(const ProblemGoal& goal) { return mapped(goal.formula.parts, &Formula::left); }

Problem interpret(IfFile file, unsigned loops, bool strip_types, const Budget& budget) {
  Problem problem;
  problem.terms = std::move(file.terms);
  Interpreter interpreter(problem, loops, strip_types);
  const auto start = std::ranges::find(file.rules, Category::init, &IfRule::category);
  if (start == file.rules.end()) throw InputError({}, "the file has no initial state: no rule has type=Init");
  interpreter.read_initial_state(*start);
  for (const IfRule& rule : file.rules) {
    budget.poll();
    if (rule.category != Category::init)
      interpreter.read(rule);
    else if (&rule != &*start)
      throw InputError(rule.place, "the file has a second initial state");
  }
  if (std::ranges::find(file.rules, Category::decomposition, &IfRule::category) == file.rules.end())
    interpreter.supply_decomposition();
  interpreter.note_uncounted_loops();
  return problem;
}

}  // namespace sate::aviss
