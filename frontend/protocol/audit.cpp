#include "frontend/protocol/audit.hpp"

#include "frontend/spelling.hpp"
#include "sate/format.hpp"

namespace sate::protocol {
namespace {

Symbol other_request(Symbol request) { return request == sym::request ? sym::wrequest : sym::request; }

class GoalAudit {
 public:
  GoalAudit(const Protocol& protocol, const std::vector<Event>& events, DiagnosticLog& log)
      : terms_(protocol.terms), events_(events), log_(log), watched_(tested_events(protocol)) {
    for (const Event& event : events) raised_.insert(terms_, event.kind, event.label);
  }

  void check(const Goal& goal) {
    const Symbol needed = event_for(goal.kind);
    if (goal.kind == Goal::Kind::other || !log_.takes_warnings()) return;
    const std::string_view label = terms_.name(goal.label);
    if (raised_.contains(needed, goal.label)) {
      if (needed != sym::secret && !raised_.contains(sym::witness, goal.label))
        log_.warn(goal.place, "request-without-witness",
                  about("no transition has a witness for '{}', so every {} breaks this goal", label,
                        terms_.name(needed)),
                  formatted("add witness(Sender, Receiver, {}, Value) where the value is sent", label));
      return;
    }
    if (needed != sym::secret && raised_.contains(other_request(needed), goal.label) &&
        !watched_.contains(other_request(needed), goal.label))
      return;  // reported at the event
    std::vector<std::string_view> labels;
    for (const Event& event : events_)
      if (event.kind == needed && !watched_.contains(needed, event.label))
        labels.push_back(terms_.name(event.label));
    log_.warn(goal.place, "goal-without-events",
              about("no transition has a {1} event for '{0}', so this goal cannot fail", label,
                    terms_.name(needed)),
              did_you_mean(label, labels, example(needed, label)));
  }

  void check(const Event& event) {
    if (terms_.is_variable(event.label) || watched_.contains(event.kind, event.label)) return;
    const std::string_view label = terms_.name(event.label);
    const std::string_view name = terms_.name(event.kind);
    const bool is_request = event.kind == sym::request || event.kind == sym::wrequest;
    if (is_request && watched_.contains(other_request(event.kind), event.label)) {
      const Symbol other = other_request(event.kind);
      return log_.warn(event.place, "wrong-request",
                       about("this {1} is never checked: {2} {0} looks only at {3}", label, name,
                             goal_keyword(goal_for(other)), terms_.name(other)),
                       formatted("write {} here, or {} {} as the goal", terms_.name(other),
                                 goal_keyword(goal_for(event.kind)), label));
    }
    if (!reported_.insert(key_of(event.kind == sym::secret, event.label)).second) return;
    const bool weak = event.kind == sym::witness && raised_.contains(sym::wrequest, event.label);
    log_.warn(event.place, "event-without-goal",
              about("no goal looks at this {1} event for '{0}'", label, name),
              formatted("add '{} {}' to the goal section",
                        goal_keyword(goal_for(weak ? sym::wrequest : event.kind)), label));
  }

 private:
  std::string example(Symbol kind, std::string_view label) const {
    if (kind == sym::secret)
      return formatted("add secret(Value, {}, {{A,B}}) where the value is made", label);
    return formatted("add {}(Receiver, Sender, {}, Value) where the value is accepted", terms_.name(kind),
                     label);
  }

  const Terms& terms_;
  const std::vector<Event>& events_;
  DiagnosticLog& log_;
  EventSet raised_;
  EventSet watched_;
  IdSet<std::uint64_t> reported_;
};

}  // namespace

void compare_goals_with_events(const Protocol& protocol, const std::vector<Event>& events, DiagnosticLog& log,
                               Budget& budget) {
  GoalAudit audit(protocol, events, log);
  for (const Goal& goal : protocol.goals) {
    budget.poll();
    audit.check(goal);
  }
  for (const Event& event : events) audit.check(event);
}

}  // namespace sate::protocol
