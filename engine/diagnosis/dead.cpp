// A finding follows from the transition before it in its role, from the peer that it waits for, or from a
// mistake that the reader has warned of. What follows from nothing is the place to mend the model.
#include "engine/diagnosis/dead.hpp"

#include <algorithm>

#include "engine/diagnosis/blame.hpp"
#include "engine/diagnosis/trusted.hpp"
#include "sate/format.hpp"
#include "sate/logic/agreement.hpp"

namespace sate::causal {
namespace {

class Explainer {
 public:
  Explainer(CheckContext& context, const Coverage& coverage, const HonestRun& honest, const Refutes& refutes,
            const std::vector<std::size_t>& stalled_roles, Result& result)
      : context_(context),
        coverage_(coverage),
        situations_(context, coverage, honest),
        trusted_(context, refutes),
        stalled_roles_(stalled_roles),
        result_(result) {}

  void add_dead_transitions() {
    for (std::size_t role = 0; role < protocol_.roles.size(); ++role)
      for (std::size_t transition = 0; transition < protocol_.roles[role].transitions.size(); ++transition)
        if (is_first_of_dead_step(role, transition))
          result_.dead_transitions.push_back(dead_transition(role, transition));
  }

  // The role stalls at the first transition that the honest run lacks, on the way to its end.
  void add_stalled_role(std::size_t role) {
    const Situation* last = nullptr;
    for (const Situation& situation : situations_.all())
      if (situation.role == role && !situation.is_dead && !situation.is_in_honest_run &&
          (last == nullptr || situation.previous == last))
        last = &situation;
    const std::string message =
        formatted("role {} completes only with the intruder's help", protocol_.roles[role].name);
    if (last != nullptr) return add_stall(*last->blocker(), message);
    result_.warnings.push_back({protocol_.roles[role].place, message,
                                "`sate simulate` shows how far the honest run gets", Result::stall_code});
  }

  // A claim may be idle although its role can finish, with the intruder as a partner.
  void add_stop_before(const Goal& idle) {
    if (!idle.premise || !has_helpers_) return;
    for (const Situation& situation : situations_.all()) {
      if (!raises(*situation.transition, *idle.premise)) continue;
      const Situation* blocker = situation.blocker();
      if (blocker == nullptr || blocker->is_dead) return;
      const Situation* stop = trusted_.first_unreached(situation, true);
      if (stop != nullptr) add_once(awaited_, stop);
      return;
    }
  }

  // Those that are only awaited by others get their warnings here.
  void finish() {
    while (!awaited_.empty()) {
      const Situation& peer = *awaited_.back();
      awaited_.pop_back();
      add_stall(peer, formatted("transition {} of role {} {}", peer.transition->label,
                                protocol_.roles[peer.role].name,
                                has_helpers_ ? "never fires with trusted agents"
                                             : "fires only with the intruder's help"));
    }
    break_cycles();
    for (DeadTransition& stall : result_.stalls) {
      Diagnostic& warning = *std::ranges::find_if(result_.warnings, [&](const Diagnostic& one) {
        return one.place == stall.place && one.code == Result::stall_code;
      });
      warning.cause = stall.cause;
      warning.hint = stall.difference.empty() ? stall.reason : stall.difference;
    }
    for (std::size_t goal = 0; goal < result_.goals.size(); ++goal)
      if (!result_.goals[goal].exercised) explain_idle(protocol_.goals[goal], result_.goals[goal]);
  }

 private:
  // A step is reported once, and only if none of its alternatives can fire.
  bool is_first_of_dead_step(std::size_t role, std::size_t transition) const {
    const std::vector<Seen>& seen = coverage_.transitions[role];
    if (seen[transition] != Seen::never_happens) return false;
    for (std::size_t other = 0; other < seen.size(); ++other)
      if (are_alternatives(protocol_.roles[role], transition, other) &&
          (other < transition || seen[other] != Seen::never_happens))
        return false;
    return true;
  }

  DeadTransition dead_transition(std::size_t role, std::size_t transition) {
    const Role& owner = protocol_.roles[role];
    const auto after = [&](const char* reason, Place cause) {
      const Transition& dead = owner.transitions[transition];
      return DeadTransition{.role = owner.name,
                            .label = dead.label,
                            .place = dead.place,
                            .first = cause.line == 0,
                            .reason = reason,
                            .cause = cause};
    };
    if (!contains(mapped(protocol_.instances, &Instance::role), role))
      return after("no honest agent plays the role", transition == 0 ? Place{} : owner.transitions[0].place);
    const Situation* situation = situations_.of(role, transition);
    const Transition* before =
        situation == nullptr ? unreached_before(role, transition) : situation->blocker()->transition;
    if (before != nullptr && before != &owner.transitions[transition])
      return after("the role never gets this far", before->place);
    return with_cause(situation == nullptr ? blame_on_state(context_, situations_, role, transition)
                                           : blame_at(context_, situations_, *situation),
                      role);
  }

  // An earlier transition that would lead to this one, if it were ever its own turn.
  const Transition* unreached_before(std::size_t role, std::size_t transition) const {
    const std::vector<Transition>& all = protocol_.roles[role].transitions;
    for (std::size_t earlier = 0; earlier < transition; ++earlier)
      if (situations_.of(role, earlier) == nullptr && all[earlier].after != all[earlier].before &&
          may_agree(terms_, all[earlier].after, all[transition].before))
        return &all[earlier];
    return nullptr;
  }

  void add_stall(const Situation& stalled, std::string message) {
    const Place place = stalled.transition->place;
    if (stalled.is_dead || contains(mapped(result_.stalls, &DeadTransition::place), place)) return;
    result_.stalls.push_back(with_cause(blame_at(context_, situations_, stalled), stalled.role));
    result_.warnings.push_back({place, std::move(message), {}, Result::stall_code});
  }

  // Whether the peer's stall is a mistake in the model. It is not if the intruder only stands in for the
  // world outside, as when it gives a role its time-out.
  bool is_mistake(const Situation& peer) const {
    std::vector<const Situation*> chain{&peer};
    for (const Situation* last = &peer; !last->is_dead && !contains(stalled_roles_, last->role);
         last = chain.back()) {
      const Blame blame = blame_at(context_, situations_, *last);
      if (blame.peer == nullptr) return blame.report.awaited.empty() || !blame.report.nearest.empty();
      if (!add_once(chain, blame.peer)) break;
    }
    return true;
  }

  // That the honest run lacks a transition says nothing if it has to do without the helper protocols.
  const Situation* mistake_behind(const Blame& blame) {
    if (has_helpers_ && !blame.peer->is_dead && blame.sender != nullptr)
      return trusted_.first_unreached(*blame.sender, false);
    return is_mistake(*blame.peer) ? blame.peer : nullptr;
  }

  DeadTransition with_cause(Blame blame, std::size_t role) {
    DeadTransition& report = blame.report;
    if (blame.peer != nullptr) {
      blame.peer = mistake_behind(blame);
      if (blame.peer == nullptr) {
        report.difference = blame.other_values;
        report.waits_for_peer = false;
      }
    }
    if (blame.peer != nullptr) {
      report.cause = blame.peer->transition->place;
      add_once(awaited_, blame.peer);
    } else {
      report.cause = warning_behind(blame, role);
      if (report.cause.line == 0) report.reason += blame.hint;
    }
    return std::move(report);
  }

  // A transition is known by where it begins, so a place belongs to the last of its role that begins before
  // it.
  bool is_within(const BlockingWarning& warning, std::size_t role, Place transition) const {
    const auto has_begun = [&](Place start) {
      return std::pair(start.line, start.column) <= std::pair(warning.place.line, warning.place.column);
    };
    const auto comes_between = [&](const Transition& next) {
      return transition < next.place && has_begun(next.place);
    };
    return warning.role == protocol_.roles[role].name && has_begun(transition) &&
           std::ranges::none_of(protocol_.roles[role].transitions, comes_between);
  }

  Place warning_behind(const Blame& blame, std::size_t role) const {
    for (const auto& [owner, name] : blame.names)
      for (const BlockingWarning& warning : protocol_.notes.blocking_warnings)
        if (warning.name == name && (warning.role.empty() || warning.role == protocol_.roles[owner].name))
          return warning.place;
    for (const BlockingWarning& warning : protocol_.notes.blocking_warnings)
      if (warning.name.empty() && (is_within(warning, role, blame.report.place) ||
                                   (blame.sender != nullptr &&
                                    is_within(warning, blame.sender->role, blame.sender->transition->place))))
        return warning.place;
    return {};
  }

  DeadTransition* finding_at(Place place) const {
    for (std::vector<DeadTransition>* list : {&result_.dead_transitions, &result_.stalls})
      if (const auto found = std::ranges::find(*list, place, &DeadTransition::place); found != list->end())
        return &*found;
    return nullptr;
  }

  // Of roles that wait for each other, the first in the file stands for all.
  void break_cycles() {
    for (std::vector<DeadTransition>* list : {&result_.dead_transitions, &result_.stalls})
      for (DeadTransition& start : *list) {
        std::vector<const DeadTransition*> seen;
        const DeadTransition* next = finding_at(start.cause);
        while (next != nullptr && next != &start && add_once(seen, next)) next = finding_at(next->cause);
        if (next != &start || !start.first || seen.empty()) continue;
        start.cause = {};
        (start.difference.empty() ? start.reason : start.difference) +=
            ", since it is waiting for this role in turn";
      }
  }

  // Whether it may add the first fact that the guard asks for.
  bool raises(const Transition& transition, const Guard& guard) const {
    return !guard.present.empty() && std::ranges::any_of(transition.adds, [&](TermId fact) {
      return may_agree(terms_, fact, guard.present[0]);
    });
  }

  // The goal needs its first event, and every transition that raises such a one is stuck. Or the
  // reader has warned that none does.
  void explain_idle(const Goal& goal, GoalResult& idle) const {
    if (!goal.premise && goal.attacks.empty()) return;
    const Guard& guard = goal.premise ? *goal.premise : goal.attacks[0].guard;
    Place cause;
    for (std::size_t role = 0; role < protocol_.roles.size(); ++role)
      for (std::size_t number = 0; number < protocol_.roles[role].transitions.size(); ++number) {
        const Transition& transition = protocol_.roles[role].transitions[number];
        if (cause.line != 0 || !raises(transition, guard)) continue;
        if (coverage_.transitions[role][number] == Seen::happens && goal.why_unexercised.empty())
          idle.why_unexercised = "it holds only because its events never happen between honest agents";
        if (finding_at(transition.place) != nullptr) cause = transition.place;
        for (const Situation* step = situations_.of(role, number); step != nullptr && cause.line == 0;
             step = step->previous)
          if (!step->is_in_honest_run && finding_at(step->transition->place) != nullptr)
            cause = step->transition->place;
      }
    idle.cause = cause.line == 0 && contains(mapped(result_.warnings, &Diagnostic::place), goal.place)
                     ? goal.place
                     : cause;
  }

  CheckContext& context_;
  const Protocol& protocol_ = context_.protocol;
  const Terms& terms_ = protocol_.terms;
  const Coverage& coverage_;
  const bool has_helpers_ = std::ranges::any_of(protocol_.roles, is_auxiliary);
  Situations situations_;
  TrustedRuns trusted_;
  const std::vector<std::size_t>& stalled_roles_;
  Result& result_;
  std::vector<const Situation*> awaited_;  // the peers that some finding follows from
};

}  // namespace

void explain_what_never_happens(CheckContext& context, const Coverage& coverage, HonestRun& honest,
                                const Refutes& refutes, Result& result) {
  const std::vector<std::size_t> stalled = honest.roles_needing_intruder(coverage);
  if (stalled.empty() && !coverage.has_dead()) return;
  Explainer explainer(context, coverage, honest, refutes, stalled, result);
  explainer.add_dead_transitions();
  for (const std::size_t role : stalled) explainer.add_stalled_role(role);
  for (std::size_t goal = 0; goal < result.goals.size(); ++goal)
    if (!result.goals[goal].exercised) explainer.add_stop_before(context.protocol.goals[goal]);
  explainer.finish();
}

}  // namespace sate::causal
