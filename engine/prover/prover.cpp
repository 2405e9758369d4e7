// For each abstraction, the goals first try one saturation together. Where that does not do, the clauses are
// saturated without any events, which settles secrecy and finds the untracked exponents. If that ends, each
// correspondence gets a saturation with the events that it needs.
#include "engine/prover/prover.hpp"

#include <algorithm>

#include "engine/prover/justification.hpp"
#include "engine/prover/powers.hpp"
#include "sate/format.hpp"
#include "sate/guessing.hpp"
#include "symbolic/guessing/rules.hpp"

namespace sate {
namespace prover {
namespace {

using Outcome = ProofAttempt::Outcome;
using Inputs = Abstraction::Inputs;
using Steps = Abstraction::Steps;

constexpr std::array abstractions{
    Abstraction{Inputs::agents, Steps::repeated}, Abstraction{Inputs::atoms, Steps::repeated},
    Abstraction{Inputs::agents, Steps::once}, Abstraction{Inputs::agents, Steps::chained},
    Abstraction{Inputs::all, Steps::repeated}};

// Processes receive any messages, so `agents` gives a fresh value no inputs. The second is ProVerif's own.
constexpr std::array abstractions_of_processes{
    Abstraction{Inputs::agents, Steps::repeated, true}, Abstraction{Inputs::all, Steps::repeated, true},
    Abstraction{Inputs::agents, Steps::once, true}, Abstraction{Inputs::agents, Steps::once}};

// The likeliest reason for a derivation that is no run.
std::string what_is_lost(const Paths& paths, const symbolic::Theory& theory) {
  std::vector<std::string> losses;
  for (const PathNode& node : paths.nodes) {
    const Event& event = node.event;
    if (node.kind == PathNode::Kind::loop_head) add_once(losses, "may mix up the turns of a loop");
    if (node.kind != PathNode::Kind::step) continue;
    if (!event.deletes.empty()) add_once(losses, "ignores deletions from sets");
    if (!event.guard.absent.empty()) add_once(losses, "ignores most tests that something is not in a set");
    for_each_rule_term(event, [&](TermId term) {
      for_each_subterm(theory.terms, term, [&](TermId part) {
        if (theory.terms.op(part) == Op::xor_) add_once(losses, "gives the intruder more than xor does");
        if (theory.terms.op(part) == Op::exp)
          add_once(losses, "tells only two secret exponents of a power apart");
      });
    });
  }
  return losses.empty() ? "may let a session take a step twice" : joined(losses, " and ");
}

ProofAttempt unsupported(std::string obstacle) {
  return {.outcome = Outcome::unsupported, .obstacle = std::move(obstacle), .may_gain_from_effort = false};
}

// Longer messages make each clause dearer, so a large model gets effort in proportion to its size.
std::uint64_t scaled_to(const Protocol& protocol, std::uint64_t effort) {
  constexpr std::uint64_t usual_size = 1'000;  // subterms of all the messages together
  constexpr std::uint64_t most = 4;
  std::uint64_t size = 0;
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions)
      for (const auto* messages : {&transition.guard.known, &transition.sends})
        for (const TermId message : *messages)
          walk(protocol.terms, message, [&](TermId) { return ++size < most * usual_size; });
  return effort * std::clamp(size, usual_size, most * usual_size) / usual_size;
}

class Prover {
 public:
  Prover(const Protocol& protocol, const Options& options, std::uint64_t effort, const Budget& budget)
      : protocol_(protocol),
        budget_(budget),
        effort_(effort),
        effort_alone_(has_processes_ ? effort : scaled_to(protocol, effort)),
        theory_(protocol_.terms, options.untyped),
        paths_(paths_of(protocol_, theory_, symbolic::reach_of(protocol) && !guessing_goals(protocol).empty(),
                        budget)),
        subject_{protocol_, paths_, options.intruder_keys, has_processes_},
        store_(protocol_.terms, options.untyped),
        attempts_(protocol.goals.size(), {.may_gain_from_effort = false}) {}

  std::vector<ProofAttempt> run(const std::vector<std::size_t>& goals) {
    if (paths_.obstacle) return {goals.size(), unsupported(*paths_.obstacle)};
    std::vector<std::size_t> open;
    for (const std::size_t goal : goals)
      if (protocol_.goals[goal].kind == Goal::Kind::reachability)
        attempts_[goal] = unsupported("only a run that reaches the claim would prove it, and none was found");
      else
        open.push_back(goal);
    for (const Abstraction& abstraction : abstractions_) {
      if (open.empty()) break;
      const bool is_first = &abstraction == abstractions_.data();
      const bool has_hope = try_abstraction(abstraction, open);
      if (is_first && (has_processes_ ? has_short_reach() : !has_hope)) break;
      // A goal that the first abstraction leaves open mostly has an attack.
      if (is_first && has_hope && has_processes_) effort_ = effort_alone_ /= 3;
      std::erase_if(open, [&](std::size_t goal) { return attempts_[goal].outcome == Outcome::proved; });
    }
    return mapped(goals, [&](std::size_t goal) { return attempts_[goal]; });
  }

 private:
  // Saturated clauses, with their queries.
  struct Saturated {
    Translation translation;
    std::unique_ptr<Saturation> saturation;
  };

  // Whether a guess is followed only so far. If that fails, a longer reach is likelier to help than more
  // precision.
  bool has_short_reach() const {
    using enum symbolic::GuessReach;
    return symbolic::reach_of(protocol_).value_or(all_steps) != all_steps;
  }

  // Returns false if a more precise abstraction has little hope: even the clauses without events did not
  // saturate, or those of three or more goals were tried and none did.
  bool try_abstraction(const Abstraction& abstraction, const std::vector<std::size_t>& goals) {
    untracked_.clear();
    std::vector<std::size_t> plain;
    std::vector<std::size_t> with_events;
    for (const std::size_t goal : goals) (needs_events(subject_, goal) ? with_events : plain).push_back(goal);
    bool has_ended = try_together(abstraction, plain, with_events);
    if (plain.empty() && with_events.size() == 1) {
      has_ended = try_alone(abstraction, std::exchange(with_events, {}), true) || has_ended;
      if (&abstraction != abstractions_.data()) return has_ended;
    }
    if ((!plain.empty() || !has_ended) && !try_alone(abstraction, plain, false)) {
      for (const std::size_t goal : with_events) note_lack_of_effort(goal);
      return false;
    }
    const auto saturates = [&](std::size_t goal) { return try_alone(abstraction, {goal}, true); };
    return std::ranges::count_if(with_events, saturates) > 0 || with_events.size() < 3;
  }

  // One saturation with the events of many goals serves them all, and mostly costs little more than one
  // without any. The goals that it leaves in the lists still need one of their own. Returns whether any
  // saturation has ended.
  bool try_together(Abstraction abstraction, std::vector<std::size_t>& plain,
                    std::vector<std::size_t>& with_events) {
    const std::vector<std::size_t> all = with_events;
    const std::size_t most_together = has_processes_ ? all.size() : 16;
    if (plain.size() + all.size() < 2 || has_failed_together_) return false;
    const Effort patient{effort_};
    for (std::size_t first = 0; first < all.size(); first += most_together) {
      std::vector<std::size_t> batch = plain;
      for (std::size_t next = first; next < std::min(first + most_together, all.size()); ++next)
        batch.push_back(all[next]);
      const std::optional<Saturated> made = saturated(abstraction, batch, true, patient);
      has_failed_together_ = !made;
      if (!made) return first > 0;
      // A hypothesis is marked as coming before one event only, and the mark for another goal's order may
      // have taken the place of this goal's. So a goal that asks for an order and is not proved here gets a
      // saturation of its own.
      const auto is_answered = [&](std::size_t goal) {
        return contains(batch, goal) && ask(*made, goal, patient) &&
               (attempts_[goal].outcome == Outcome::proved || all.size() == 1 || !asks_for_order(goal));
      };
      std::erase_if(plain, is_answered);
      std::erase_if(with_events, is_answered);
    }
    return !all.empty();
  }

  // Returns false if the clauses did not saturate.
  bool try_alone(Abstraction abstraction, const std::vector<std::size_t>& goals, bool with_order) {
    const Effort all{effort_alone_, effort_alone_ / 2};
    const std::optional<Saturated> made = saturated(abstraction, goals, with_order, all);
    for (const std::size_t goal : goals)
      if (!made || !ask(*made, goal, all)) note_lack_of_effort(goal);
    return made.has_value();
  }

  // A file of processes may have dozens of goals and needs much effort for each, so they share a pool. No
  // saturation or query gets more than half of what is left in it, unless that would be very little.
  void grant(Effort effort) {
    if (has_processes_) {
      constexpr std::uint64_t least_share = 16;
      pool_ -= std::min(pool_, granted_ - store_.effort.left);
      granted_ = std::min(effort.left, std::max(pool_ / 2, effort.left / least_share));
      effort = {granted_, std::min(effort.overdue_at, granted_ / 2)};
    }
    store_.effort = effort;
  }

  bool asks_for_order(std::size_t goal) const {
    for (const PathNode& node : paths_.nodes)
      for (const Justification& justification : node.event.guard.unless)
        if (node.event.owner == goal && !justification.order.empty()) return true;
    return false;
  }

  std::optional<Saturated> saturated(Abstraction abstraction, const std::vector<std::size_t>& goals,
                                     bool with_order, Effort effort) {
    grant(effort);
    try {
      Saturated made{translate(subject_, store_, abstraction, goals, with_order), nullptr};
      const Translation& translation = made.translation;
      const bool has_late_powers = paths_.last_phase > 0 && !translation.exponents.empty();
      for (bool with_all_roots = false, is_done = false; !is_done;) {
        Rules rules = translation.rules;
        append_all(rules.fixed, power_rules(store_, untracked_, translation.disclosures));
        if (has_late_powers) add_late_powers(rules, store_, translation.exponents, with_all_roots);
        made.saturation = std::make_unique<Saturation>(store_, budget_);
        if (!made.saturation->saturate(rules)) return std::nullopt;
        if (untrack_exponents(made)) continue;
        is_done = with_all_roots || !has_late_powers || !store_.terms.signature.takes_roots ||
                  !made.saturation->concludes(store_.words.power3);
        with_all_roots = true;
      }
      return made;
    } catch (const OutOfEffort&) {
      return std::nullopt;
    }
  }

  // Whether the clause has an event by which the exponent that it concludes is untracked.
  bool is_disclosed(const Saturated& made, const HornClause& clause) {
    const auto paired = [&](TermId value, TermId event) {
      return store_.make(store_.words.tuple, {value, event});
    };
    for (const auto [value, event] : made.translation.disclosures)
      for (const Atom& hypothesis : clause.hypotheses)
        if (hypothesis.predicate == Predicate::happened &&
            made.saturation->subsumption().is_instance(paired(clause.conclusion.term, hypothesis.term),
                                                       paired(value, event)))
          return true;
    return false;
  }

  // Returns whether a tracked exponent is derivable in phase 0 without being disclosed, or has an inverse
  // that is derivable or is an exponent.
  bool untrack_exponents(const Saturated& made) {
    Saturation& saturation = *made.saturation;
    const std::size_t before = untracked_.size();
    const auto untrack = [&](const HornClause& query, bool may_be_disclosed) {
      const auto is_untracked = [&](const HornClause& clause) {
        return std::ranges::any_of(untracked_,
                                   [&](TermId pattern) {
                                     return saturation.subsumption().is_instance(clause.conclusion.term,
                                                                                 pattern);
                                   }) ||
               (may_be_disclosed && is_disclosed(made, clause));
      };
      while (const std::optional<HornClause> leak = saturation.counterexample(query, is_untracked))
        untracked_.push_back(leak->conclusion.term);
    };
    for (const HornClause& query : made.translation.inverted_exponents) untrack(query, false);
    const unsigned early = paths_.last_phase > 0 ? 0 : any_phase;
    for (const TermId exponent : made.translation.exponents) {
      const Atom asked{Predicate::query, exponent};
      untrack({{{Predicate::knows, exponent, no_term, early}}, asked, {}}, true);
      untrack({{{Predicate::knows, store_.make(sym::inv, {exponent})}}, asked, {}}, false);
    }
    return untracked_.size() > before;
  }

  std::optional<HornClause> violation(const Saturated& made, std::size_t goal) {
    Justifier justifier(store_, made.translation.rules.public_terms);
    for (const GoalClause& query : made.translation.queries[goal]) {
      const auto is_harmless = [&](const HornClause& clause) {
        return justifier.is_justified(query, clause);
      };
      if (auto derivation = made.saturation->counterexample(query.clause, is_harmless)) return derivation;
    }
    return justifier.shared_event(*made.saturation);
  }

  // Returns false if the effort did not suffice.
  bool ask(const Saturated& made, std::size_t goal, Effort effort) {
    ProofAttempt& attempt = attempts_[goal];
    grant(effort);
    try {
      const std::optional<HornClause> derivation = violation(made, goal);
      if (!derivation) {
        attempt = {.outcome = Outcome::proved};
        return true;
      }
      attempt.outcome = Outcome::derivable;
      attempt.obstacle = "a violation is derivable in the prover's abstraction, which " + lost_;
      attempt.sessions = derivation->sources.sessions;
      attempt.has_loop = derivation->sources.has_loop;
      return true;
    } catch (const OutOfEffort&) {
      return false;
    }
  }

  void note_lack_of_effort(std::size_t goal) {
    ProofAttempt& attempt = attempts_[goal];
    attempt.may_gain_from_effort = true;
    if (attempt.outcome == Outcome::out_of_effort)
      attempt.obstacle =
          "the prover's clauses kept growing, as they do when a role wraps a message again and again";
  }

  Protocol protocol_;  // a copy, because the clauses add terms
  const Budget& budget_;
  const bool has_processes_ = protocol_.source_replay != nullptr;
  std::uint64_t effort_;
  std::uint64_t effort_alone_;  // for a saturation that serves one goal with events, or none
  std::uint64_t pool_ = 3 * effort_;
  std::uint64_t granted_ = 0;  // from the pool, for the work at hand
  const std::span<const Abstraction> abstractions_ =
      has_processes_ ? std::span<const Abstraction>(abstractions_of_processes) : abstractions;
  symbolic::Theory theory_;
  Paths paths_;
  Subject subject_;
  ClauseTerms store_;
  std::string lost_ = what_is_lost(paths_, theory_);
  TermList untracked_;
  bool has_failed_together_ = false;    // a more precise abstraction would fail too
  std::vector<ProofAttempt> attempts_;  // by goal
};

}  // namespace
}  // namespace prover

std::vector<ProofAttempt> prove(const Protocol& protocol, const std::vector<std::size_t>& goals,
                                const Options& options, std::uint64_t effort, const Budget& budget) {
  std::vector<ProofAttempt> attempts(goals.size());
  const auto attempt = [&](const Protocol& model, bool is_for_guesses) {
    const std::vector<std::size_t> chosen = positions_where(goals.size(), [&](std::size_t position) {
      return attempts[position].outcome != ProofAttempt::Outcome::proved &&
             is_about_guessing(model.terms, model.goals[goals[position]]) == is_for_guesses;
    });
    if (chosen.empty()) return;
    std::vector<ProofAttempt> made =
        prover::Prover(model, options_for(model, options), is_for_guesses ? 4 * effort : effort, budget)
            .run(mapped(chosen, [&](std::size_t position) { return goals[position]; }));
    for (std::size_t next = 0; next < chosen.size(); ++next) attempts[chosen[next]] = std::move(made[next]);
  };
  // The rules for guessing make the clauses several times as large, so the other goals do without them.
  attempt(protocol, false);
  if (guessing_goals(protocol).empty()) return attempts;
  Protocol guessing = protocol;
  using enum symbolic::GuessReach;
  for (const symbolic::GuessReach reach : {no_step, few_steps, all_steps}) {
    set_reach(guessing, reach);
    attempt(guessing, true);
  }
  return attempts;
}

}  // namespace sate
