// A search may end in a run that is no attack, in two ways. The rules for guessing may suspect a test that
// the run does not have, and the model of a source may allow a run that the source does not. The same search
// would find the same run again, so each case gets a stricter one.
#include "engine/portfolio/goals.hpp"
#include "engine/result.hpp"
#include "sate/format.hpp"
#include "sate/guessing.hpp"
#include "symbolic/guessing/rules.hpp"

namespace sate::portfolio {
namespace {

// The ground term of one store in another that has the same signature.
TermId copied(const Terms& from, TermId term, Terms& to) {
  if (term == no_term) return no_term;
  if (from.args(term).empty())
    return to.constant(from.name(term), copied(from, from.type(term), to), from.origin(term));
  const std::vector<TermId> parts =
      mapped(from.args(term), [&](TermId part) { return copied(from, part, to); });
  return to.make(to.symbol(from.name(term)), parts);
}

}  // namespace

bool GoalSearch::is_only_suspected(std::size_t goal) const {
  return contains(mapped(supposed_, &Violation::goal), goal);
}

// A worker has a store of terms of its own. The goal's variables are older than that copy.
void GoalSearch::adopt_suspicions(const GoalSearch& worker) {
  for (const Violation& supposed : worker.supposed_) {
    Violation& ours = supposed_.emplace_back(Violation{supposed.goal, supposed.attack, {}});
    for (const auto& [variable, value] : supposed.values)
      ours.values.bind(variable, copied(worker.context.protocol.terms, value, context.protocol.terms));
  }
}

// The search has ended in a run in which no guess can be tested, and would find that run again.
void GoalSearch::note_suspicion(const Violation& supposed, std::string_view engine) {
  const std::size_t goal = supposed.goal;
  supposed_.push_back(supposed);
  goals_[goal].verdict = Verdict::no_attack;
  goals_[goal].engine = engine;
  std::string cause = context.protocol.source_replay
                          ? "a guess gets into a rule or a cipher that may test it, but no test was confirmed"
                          : "a guess gets into a sum, a power or a cipher that is used again";
  if (std::ranges::any_of(context.protocol.roles, is_leak))
    cause += ", or a leak exposes only other runs' secrets";
  caveats_[goal] = {formatted("not every test of a guess was searched for {}: {}", goals_[goal].name, cause)};
}

// The rules do not tell the secrets of one goal apart. Under compromise a run may so test pw(a,b) with a
// leaked nonce, while its test run claims pw(b,a). A search that guesses only the claimed secret cannot end
// like that.
void GoalSearch::try_single_secrets(Effort effort) {
  Terms& terms = context.protocol.terms;
  for (const Violation& supposed : supposed_) {
    Guess guess = *guess_in(terms, context.protocol.goals[supposed.goal].attacks[supposed.attack].guard);
    const GoalResult& goal = goals_[supposed.goal];
    if (!terms.is_variable(guess.secret) || goal.verdict == Verdict::attack || is_obstructed(goal)) continue;
    const Comparison is_claimed{guess.secret, supposed.values.apply(terms, guess.secret)};
    if (!terms.is_ground(is_claimed.right)) continue;
    guess.secret = is_claimed.right;
    Protocol single = context.protocol;
    for (AttackState& state : single.goals[supposed.goal].attacks) {
      state.guard.equal.push_back(is_claimed);
      state.guard.known = {testable(single.terms, guess)};
    }
    goals_[supposed.goal].verdict = Verdict::inconclusive;
    GoalSearch(single, context.options, context.budget, goals_).try_with({supposed.goal}, effort);
  }
}

// Each suspected goal gets a search whose rules follow a guess further. The last has no suspicions, and so
// its only answer is an attack.
void GoalSearch::follow_suspicions(Effort effort) {
  using symbolic::GuessReach;
  const GuessReach reach = symbolic::reach_of(context.protocol).value_or(GuessReach::all_steps);
  if (reach == GuessReach::attacks_only) return try_single_secrets(effort);
  for (const std::size_t goal : unproved()) {
    if (!is_only_suspected(goal)) continue;
    Protocol further = context.protocol;
    set_reach(further, static_cast<GuessReach>(static_cast<int>(reach) + 1));
    GoalSearch again(further, context.options, context.budget, goals_);
    const bool only_attacks = reach == GuessReach::all_steps;
    goals_[goal].verdict = Verdict::inconclusive;
    if (only_attacks || effort != any_effort) {
      again.try_with({goal}, std::min<Effort>(effort, efforts::in_a_part));
    } else {
      again.context.selected.assign(goals_.size(), false);
      again.context.selected[goal] = true;
      again.glance();
      again.settle();
    }
    if (only_attacks && goals_[goal].verdict != Verdict::attack && !is_obstructed(goals_[goal]))
      goals_[goal].verdict = Verdict::no_attack;
    else
      caveats_[goal] = again.caveats_[goal];
  }
}

// The backward search asks about each run that it finds, and goes on to the next if the answer is no. Only an
// attack counts here.
void GoalSearch::search_past_rejections() {
  std::unique_ptr<BackwardScope> strict;
  for (const std::size_t goal : with(Verdict::inconclusive)) {
    if (!is_obstructed(goals_[goal]) || context.protocol.goals[goal].attacks.empty()) continue;
    if (scopes.backward() == nullptr) return;
    if (!strict)
      strict = make_search<BackwardScope>(context, {.classes = scopes.classes(), .loops = context.loops});
    strict->heeds_source = true;
    const Reply reply = strict->find_attack(goal, efforts::past_a_rejection);
    if (reply.answer == Answer::satisfiable)
      accept_attack(strict->run_of(reply.solution), decided_by::backward);
  }
}

}  // namespace sate::portfolio
