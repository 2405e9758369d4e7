// A dead transition is explained at a control location that its role does reach: by the obstacle that
// unrolling met there, by a test that fails with the values of the honest run, or by the sent message that is
// nearest to the awaited one.
#include "engine/causal/dead.hpp"

#include <algorithm>

#include "engine/causal/difference.hpp"
#include "engine/trace/notation.hpp"
#include "sate/format.hpp"

namespace sate::causal {
namespace {

class Diagnosis {
 public:
  Diagnosis(CheckContext& context, const Coverage& coverage, const HonestRun& honest)
      : protocol_(context.protocol),
        theory_(context.theory),
        terms_(protocol_.terms),
        coverage_(coverage),
        honest_(honest),
        scenario_(honest.search().scenario()),
        notation_(terms_, protocol_.spelling) {}

  DeadTransition of(std::size_t role, std::size_t transition) {
    const Transition& dead = protocol_.roles[role].transitions[transition];
    DeadTransition found{.role = protocol_.roles[role].name, .label = dead.label, .place = dead.place};
    bool is_due = false;
    for (const EventId id : honest_.search().iterations(role, transition)) {
      is_due = true;
      const Event& event = scenario_.events[id];
      if (std::ranges::none_of(event.edges,
                               [&](EdgeId edge) { return is_reached(scenario_.edges[edge].from); }))
        continue;
      explain_event(event, found);
      return found;
    }
    for (const Obstacle& obstacle : scenario_.obstacles) {
      if (obstacle.transition != transition || role_at(obstacle.location) != role) continue;
      is_due = true;
      if (!is_reached(obstacle.location)) continue;
      found.first = true;
      found.reason = explain_obstacle(obstacle);
      return found;
    }
    const bool others_stop = std::ranges::count(coverage_.transitions[role], Seen::never_happens) > 1;
    found.first = !is_due && !others_stop;
    found.reason = found.first ? "no transition of the role leads to the state that it starts from"
                               : "the role never gets this far";
    return found;
  }

  Diagnostic stall_of(std::size_t role) {
    const Role& stalled = protocol_.roles[role];
    Diagnostic warning{stalled.place,
                       formatted("role {} completes only with the intruder's help", stalled.name),
                       "`sate simulate` shows how far the honest run gets", "needs-intruder"};
    const auto is_taken = [&](EdgeId edge) {
      return contains(honest_.solution().events, scenario_.edges[edge].event);
    };
    for (const Location& location : scenario_.locations) {
      const bool stops_here = (location.in.empty() || std::ranges::any_of(location.in, is_taken)) &&
                              !location.out.empty() && std::ranges::none_of(location.out, is_taken);
      if (!stops_here || protocol_.instances[location.instance].role != role) continue;
      const Event& event = scenario_.events[scenario_.edges[location.out[0]].event];
      DeadTransition found;
      explain_event(event, found);
      warning.place = stalled.transitions[event.rule].place;
      if (!found.nearest.empty())
        warning.hint = formatted("it waits for {}, and the nearest message sent is {}: {}", found.awaited,
                                 found.nearest, found.difference);
      break;
    }
    return warning;
  }

 private:
  std::size_t role_at(LocationId location) const {
    return protocol_.instances[scenario_.locations[location].instance].role;
  }

  bool fires(const Event& event) const {
    return coverage_.transitions[protocol_.instances[event.owner].role][event.rule] != Seen::never_happens;
  }

  bool is_reached(LocationId location) const {
    const std::vector<EdgeId>& in = scenario_.locations[location].in;
    return in.empty() || std::ranges::any_of(in, [&](EdgeId edge) {
             return fires(scenario_.events[scenario_.edges[edge].event]);
           });
  }

  // With the values of the honest run. The other variables get the user's names, primed if they are
  // `received`.
  TermId value_of(TermId term, const TermList& received = {}) {
    return theory_.rebuilt(honest_.search().value_in(honest_.solution(), term), [&](TermId leaf) {
      if (!terms_.is_variable(leaf)) return leaf;
      return theory_.terms.variable(variable_name(leaf) + (contains(received, leaf) ? "'" : ""),
                                    terms_.type(leaf));
    });
  }

  TermId in_run(TermId term, const TermList& received = {}) {
    const TermId value = value_of(term, received);
    notation_.introduce(value);
    return value;
  }

  std::string variable_name(TermId variable) const {
    const std::string name(terms_.stem(variable));
    return protocol_.aliases.contains(name) ? protocol_.aliases.at(name) : name;
  }

  std::string misfit(TermId variable, TermId value) const {
    return formatted("{} holds {}, which is not of its type {}; declare it as message",
                     variable_name(variable), notation_.native(value), terms_.show(terms_.type(variable)));
  }

  std::string explain_obstacle(const Obstacle& obstacle) {
    const TermId left = in_run(obstacle.left);
    if (obstacle.variable != no_term) return misfit(obstacle.variable, left);
    const TermId right = in_run(obstacle.right);
    if (obstacle.left == obstacle.right)
      return formatted("it tests that {} differs from itself", notation_.native(left));
    return formatted("it tests {} = {}, which never holds", notation_.native(left), notation_.native(right));
  }

  // A role before this one in a sequence, none of whose last transitions can fire.
  const Role* unfinished_before(const Guard& guard) const {
    const auto is_end = [&](TermId fact) { return terms_.head(fact) == protocol_.finished; };
    for (const Instance& instance : protocol_.instances) {
      const auto awaits = [&](TermId fact) { return is_end(fact) && terms_.arg(fact, 0) == instance.id; };
      if (std::ranges::none_of(guard.present, awaits)) continue;
      const Role& role = protocol_.roles[instance.role];
      bool ends = false;
      for (std::size_t last = 0; last < role.transitions.size(); ++last)
        ends = ends || (coverage_.transitions[instance.role][last] != Seen::never_happens &&
                        std::ranges::any_of(role.transitions[last].adds, is_end));
      if (!ends) return &role;
    }
    return nullptr;
  }

  void explain_event(const Event& event, DeadTransition& found) {
    found.first = true;
    const Guard& guard = event.guard;
    if (const Role* before = unfinished_before(guard)) {
      found.reason = formatted("it is composed after role {}, which never finishes", before->name);
      return;
    }
    for (const auto& [one, other] : guard.equal)
      if (theory_.clash(in_run(one), in_run(other))) {
        found.reason = contains(event.binds, one)
                           ? misfit(one, in_run(other))
                           : formatted("it tests {} = {}, which fails", notation_.native(in_run(one)),
                                       notation_.native(in_run(other)));
        return;
      }
    const Role& role = protocol_.roles[protocol_.instances[event.owner].role];
    const auto messages =
        std::span(guard.known).subspan(parameters_chosen_by(role, role.transitions[event.rule]));
    const auto awaited =
        std::ranges::find_if(messages, [](TermId message) { return message != start_signal; });
    const bool has_tests =
        !guard.equal.empty() || !guard.unequal.empty() || !guard.present.empty() || !guard.absent.empty();
    if (awaited == messages.end()) {
      found.reason = "its tests never hold";
      return;
    }
    found.reason = has_tests ? "no message that it accepts passes its tests"
                             : "nobody sends the message that it waits for, and the intruder cannot build it";
    compare_with_sent(event, in_run(*awaited, event.binds), found);
  }

  void compare_with_sent(const Event& receiver, TermId awaited, DeadTransition& found) {
    const Event* sender = nullptr;
    TermId nearest = no_term;
    Difference least;
    const auto score = [&](const Event& event, const Difference& gap) {
      return 4 * gap.likeness + (event.owner != receiver.owner ? 6 : 0) + (fires(event) ? 1 : 0);
    };
    for (const Event& event : scenario_.events)
      for (const TermId message : event.sends) {
        if (&event == &receiver) continue;
        const TermId sent = value_of(message, event.binds);
        const Difference gap = difference(theory_, awaited, sent);
        if (sender != nullptr && score(event, gap) <= score(*sender, least)) continue;
        sender = &event;
        nearest = sent;
        least = gap;
      }
    if (sender != nullptr) notation_.introduce(nearest);
    found.awaited = notation_.native(awaited);
    if (sender == nullptr) return;
    found.nearest = notation_.native(nearest);
    const Role& role = protocol_.roles[protocol_.instances[sender->owner].role];
    const Transition& origin = role.transitions[sender->rule];
    const std::string from = formatted("{}.{} (line {})", role.name, origin.label, origin.place.line);
    if (least.awaited != no_term)
      found.difference =
          formatted("it expects {} where {} has {}", described(least.awaited), from, described(least.sent));
    else if (!fires(*sender))
      found.difference = formatted("{} would send it, but never fires either", from);
    else if (!contains(honest_.solution().events, static_cast<EventId>(sender - scenario_.events.data())))
      found.difference = formatted(
          "{} would send it, but fires only with the intruder's help, and then with other values", from);
    else
      found.difference = formatted("{} sends the right shape, but never with these values", from);
  }

  std::string described(TermId part) const {
    const std::string text = notation_.native(part);
    if (terms_.op(part) == Op::pair) return formatted("the {} parts {}", theory_.spine(part).size(), text);
    if (contains(protocol_.dummies, part)) return formatted("an unset variable ({})", text);
    return terms_.args(part).empty() ? formatted("{} ({})", text, terms_.show(terms_.type(part))) : text;
  }

  const Protocol& protocol_;
  Theory& theory_;
  const Terms& terms_;
  const Coverage& coverage_;
  const HonestRun& honest_;
  const Scenario& scenario_;
  Notation notation_;
};

// A step is reported once, and only if none of its alternatives can fire.
bool is_first_of_dead_step(const Role& role, const std::vector<Seen>& seen, std::size_t transition) {
  if (seen[transition] != Seen::never_happens) return false;
  for (std::size_t other = 0; other < seen.size(); ++other)
    if (are_alternatives(role, transition, other) &&
        (other < transition || seen[other] != Seen::never_happens))
      return false;
  return true;
}

}  // namespace

std::vector<DeadTransition> dead_transitions(CheckContext& context, const Coverage& coverage,
                                             const HonestRun& honest) {
  const Protocol& protocol = context.protocol;
  std::vector<DeadTransition> dead;
  for (std::size_t role = 0; role < protocol.roles.size(); ++role) {
    const bool runs =
        std::ranges::any_of(protocol.instances, [&](const Instance& one) { return one.role == role; });
    for (std::size_t transition = 0; transition < protocol.roles[role].transitions.size(); ++transition) {
      if (!is_first_of_dead_step(protocol.roles[role], coverage.transitions[role], transition)) continue;
      dead.push_back(Diagnosis(context, coverage, honest).of(role, transition));
      if (runs) continue;
      dead.back().first = transition == 0;
      dead.back().reason = "no honest agent plays the role";
    }
  }
  return dead;
}

std::vector<Diagnostic> stalled_roles(CheckContext& context, const Coverage& coverage, HonestRun& honest) {
  std::vector<Diagnostic> warnings;
  for (const std::size_t role : honest.roles_needing_intruder(coverage))
    warnings.push_back(Diagnosis(context, coverage, honest).stall_of(role));
  return warnings;
}

}  // namespace sate::causal
