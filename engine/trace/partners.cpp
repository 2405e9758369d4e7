// A variable names the player of another role if it does so in every session that has both roles.
#include "engine/trace/partners.hpp"

#include <algorithm>

#include "sate/lists.hpp"

namespace sate {
namespace {

// A quick test that leaves out the equations and repeated variables.
bool resembles(const Terms& terms, TermId left, TermId right) {
  const auto is_open = [&](TermId term) {
    if (terms.op(term) == Op::xor_) return true;
    if (!terms.is_variable(term)) return false;
    const TermId type = terms.type(term);
    return type == no_term || type == type::message || !terms.args(type).empty();
  };
  if (left == right || is_open(left) || is_open(right)) return true;
  if (terms.args(left).empty() && terms.args(right).empty())
    return terms.type(left) == terms.type(right) && (terms.is_variable(left) || terms.is_variable(right));
  return terms.head(left) == terms.head(right) &&
         std::ranges::equal(terms.args(left), terms.args(right),
                            [&](TermId one, TermId other) { return resembles(terms, one, other); });
}

bool is_other_end(const Terms& terms, const Role& role, TermId pattern, Direction direction) {
  return std::ranges::any_of(role.transitions, [&](const Transition& transition) {
    return std::ranges::any_of(
        direction == Direction::sent ? transition.guard.known : transition.sends,
        [&](TermId other) { return other != start_signal && resembles(terms, pattern, other); });
  });
}

// The positions of the role's agent variables, without those that always hold its own player.
std::vector<std::size_t> agent_slots(const Protocol& protocol, std::size_t role) {
  const Terms& terms = protocol.terms;
  const std::span<const TermId> state = terms.args(protocol.roles[role].transitions.front().after);
  return positions_where(state.size(), [&](std::size_t slot) {
    const auto names_another = [&](const Instance& instance) {
      return instance.role == role && terms.arg(instance.state, slot) != instance.agent;
    };
    return terms.type(state[slot]) == type::agent && std::ranges::any_of(protocol.instances, names_another);
  });
}

std::optional<std::size_t> slot_of_player(const Protocol& protocol, std::size_t role,
                                          std::size_t other_role) {
  std::vector<std::size_t> slots = agent_slots(protocol, role);
  if (slots.size() == 1 && protocol.roles.size() == 2) return slots[0];
  bool met = false;
  for (const Instance& own : protocol.instances) {
    if (own.role != role) continue;
    for (const Instance& other : protocol.instances) {
      if (other.role != other_role || other.session != own.session) continue;
      met = true;
      std::erase_if(slots,
                    [&](std::size_t slot) { return protocol.terms.arg(own.state, slot) != other.agent; });
    }
  }
  return met && slots.size() == 1 ? std::optional(slots[0]) : std::nullopt;
}

}  // namespace

std::optional<std::size_t> partner_slot(const Protocol& protocol, std::size_t role, TermId pattern,
                                        Direction direction) {
  std::optional<std::size_t> found;
  for (std::size_t other = 0; other < protocol.roles.size(); ++other) {
    if (other == role) continue;
    if (protocol.roles.size() > 2 && !is_other_end(protocol.terms, protocol.roles[other], pattern, direction))
      continue;
    const std::optional<std::size_t> slot = slot_of_player(protocol, role, other);
    if (!slot || (found && found != slot)) return std::nullopt;
    found = slot;
  }
  return found;
}

}  // namespace sate
