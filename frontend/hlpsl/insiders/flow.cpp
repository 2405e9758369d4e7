#include "frontend/hlpsl/insiders/flow.hpp"

#include <algorithm>

#include "sate/lists.hpp"

namespace sate::hlpsl::insiders {
namespace {

// The last variable of a list may take all the rest. A key without constants has been learnt in the run, and
// may be any; only a `loose` match counts on that.
bool reads(const Field& received, const Field& sent, bool loose) {
  if (received.head != sent.head) return false;
  const bool is_aligned = received.length == sent.length && received.position == sent.position;
  const bool fits = is_aligned || (received.length < sent.length &&
                                   received.position == std::min(sent.position, received.length - 1));
  if (received.lock == sent.lock) return fits;
  if (!loose || sent.head == sym::xor_) return false;
  return received.lock.empty() ? fits : sent.lock.empty() && is_aligned;
}

// A value in the hands of an instance: a fixed value, one of its variables, or a sum that it computes.
using Holding = std::pair<const Unfolded*, TermId>;

void pass_on(const World& world, const Cast& cast, Holding from, bool loose, std::vector<Holding>& reached) {
  for (const Field& sent : world.usage(from.first).sent) {
    if (sent.value != from.second) continue;
    for (const Member& member : cast.members())
      for (const Unfolded* instance : member.instances) {
        world.spec.budget.poll();
        for (const Field& received : world.usage(instance).received)
          if (instance != from.first && reads(received, sent, loose))
            add_once(reached, {instance, received.value});
      }
  }
}

bool reaches(const World& world, const Cast& cast, const Member& member, TermId value, bool loose) {
  std::vector<Holding> reached;
  for (const Member& sender : cast.members())
    for (const Unfolded* instance : sender.instances)
      if (&sender != &member) pass_on(world, cast, {instance, value}, loose, reached);
  for (std::size_t next = 0; next < reached.size(); ++next) {
    if (contains(member.instances, reached[next].first)) return true;
    pass_on(world, cast, reached[next], loose, reached);
  }
  return false;
}

}  // namespace

Told how_told(const World& world, const Cast& cast, const Member& member, TermId value) {
  if (!reaches(world, cast, member, value, true)) return Told::no;
  return reaches(world, cast, member, value, false) ? Told::yes : Told::perhaps;
}

}  // namespace sate::hlpsl::insiders
