// An instance that others wait for adds finished(its ticket): by one more transition, which fires once when
// its accept conditions hold, or else in each transition that no other can follow. A role that waits has a
// slot for each awaited ticket, and its transitions need those facts. Unused slots hold 0, which has always
// finished. The ticket equals the id, but has a slot of its own, since OFMC reads the id as a session's
// number.
#include "frontend/hlpsl/sequence.hpp"

#include <algorithm>

#include "frontend/hlpsl/expression.hpp"
#include "frontend/hlpsl/transition.hpp"
#include "sate/format.hpp"
#include "sate/logic/agreement.hpp"

namespace sate::hlpsl {
namespace {

class Sequencer {
 public:
  explicit Sequencer(Specification& spec) : spec_(spec), terms_(spec.terms), protocol_(spec.protocol) {}

  void run(const std::vector<InstanceList>& awaited) {
    std::vector<std::size_t> widths(protocol_.roles.size());
    std::vector<bool> is_awaited(protocol_.roles.size());
    std::vector<TermId> tickets(awaited.size(), zero_);
    for (std::size_t instance = 0; instance < awaited.size(); ++instance) {
      std::size_t& width = widths[protocol_.instances[instance].role];
      width = std::max(width, awaited[instance].size());
      for (const std::size_t earlier : awaited[instance]) {
        is_awaited[protocol_.instances[earlier].role] = true;
        tickets[earlier] = protocol_.instances[earlier].id;
      }
    }
    for (std::size_t role = 0; role < widths.size(); ++role) {
      const Definition& definition = spec_.definitions[role];
      spec_.log.require(widths[role], role_size_limit, "instances to wait for", definition.name);
      if (is_awaited[role]) announce_end(definition, protocol_.roles[role]);
      if (widths[role] != 0) wait(definition, protocol_.roles[role], widths[role]);
    }
    for (std::size_t position = 0; position < awaited.size(); ++position) {
      Instance& instance = protocol_.instances[position];
      std::vector<TermId> values;
      if (is_awaited[instance.role]) values.push_back(tickets[position]);
      if (is_awaited[instance.role] && spec_.definitions[instance.role].accept != nullptr)
        values.push_back(zero_);
      const std::size_t count = values.size() + widths[instance.role];
      for (const std::size_t earlier : awaited[position]) values.push_back(tickets[earlier]);
      values.resize(count, zero_);
      instance.state = with_slots(instance.state, values);
    }
    protocol_.facts.push_back(finished(zero_));
    protocol_.finished = finished_;
  }

 private:
  TermId finished(TermId ticket) { return terms_.make(finished_, {ticket}); }

  // The state fact with more arguments before its last.
  TermId with_slots(TermId state, const std::vector<TermId>& values) {
    spec_.budget.poll();
    std::vector<TermId> arguments(terms_.args(state).begin(), terms_.args(state).end());
    arguments.insert(arguments.end() - 1, values.begin(), values.end());
    return terms_.make(terms_.head(state), arguments);
  }

  std::vector<TermId> add_slots(const Definition& definition, Role& role,
                                const std::vector<std::string>& names) {
    std::vector<TermId> variables;
    for (const std::string& name : names) {
      variables.push_back(terms_.variable(definition.unused_name(name), type::nat));
      role.slots.insert(role.slots.end() - 1, definition.unused_name(name));
    }
    for (Transition& transition : role.transitions) {
      transition.before = with_slots(transition.before, variables);
      transition.after = with_slots(transition.after, variables);
    }
    return variables;
  }

  void announce_end(const Definition& definition, Role& role) {
    const TermId ticket = add_slots(definition, role, {"Ticket"})[0];
    const TermId end = finished(ticket);
    if (definition.accept != nullptr) {
      add_slots(definition, role, {"Accepted"});
      Transition accept = make_transition(spec_, definition, read_accept(spec_, definition));
      accept.before = with_slots(accept.before, {ticket, zero_});
      accept.after = with_slots(accept.after, {ticket, terms_.constant("1", type::nat)});
      accept.adds.push_back(end);
      return role.transitions.push_back(std::move(accept));
    }
    bool ends = false;
    for (Transition& transition : role.transitions) {
      spec_.budget.poll();
      const auto follows = [&](const Transition& next) {
        return may_agree(terms_, transition.after, next.before);
      };
      if (std::ranges::any_of(role.transitions, follows)) continue;
      transition.adds.push_back(end);
      ends = true;
    }
    if (!ends)
      spec_.log.error(
          definition.name,
          about("another role waits for '{}' to finish, but it has no last transition", role.name),
          "say when it has finished, as in 'accept State = 2'");
  }

  void wait(const Definition& definition, Role& role, std::size_t width) {
    std::vector<std::string> names;
    for (std::size_t slot = 1; slot <= width; ++slot) names.push_back(formatted("After{}", slot));
    for (const TermId ticket : add_slots(definition, role, names))
      for (Transition& transition : role.transitions) transition.guard.present.push_back(finished(ticket));
  }

  Specification& spec_;
  Terms& terms_;
  Protocol& protocol_;
  Symbol finished_ = terms_.symbol(finished_predicate);
  TermId zero_ = terms_.constant("0", type::nat);
};

}  // namespace

void order_instances(Specification& spec, const std::vector<InstanceList>& awaited) {
  if (std::ranges::any_of(awaited, [](const InstanceList& list) { return !list.empty(); }))
    Sequencer(spec).run(awaited);
}

}  // namespace sate::hlpsl
