#include "frontend/hlpsl/insiders/flow.hpp"

#include <algorithm>

#include "sate/lists.hpp"

namespace sate::hlpsl::insiders {
namespace {

// A key without constants has been learnt in the run, and may be any. The last variable of a list may take
// all the rest.
bool reads(const Field& received, const Field& sent) {
  if (received.op != sent.op) return false;
  const bool is_aligned = received.length == sent.length && received.position == sent.position;
  if (received.lock != sent.lock)
    return is_aligned && sent.op != Op::xor_ && (received.lock.empty() || sent.lock.empty());
  return is_aligned ||
         (received.length < sent.length && received.position == std::min(sent.position, received.length - 1));
}

// A value in the hands of an instance: a constant, or one of its variables.
using Holding = std::pair<const Unfolded*, TermId>;

void pass_on(const World& world, const Cast& cast, Holding from, std::vector<Holding>& reached) {
  for (const Field& sent : world.usage(from.first).sent) {
    if (sent.value != from.second) continue;
    for (const Member& member : cast.members())
      for (const Unfolded* instance : member.instances) {
        world.reading.budget.poll();
        for (const Field& received : world.usage(instance).received)
          if (instance != from.first && reads(received, sent)) add_once(reached, {instance, received.value});
      }
  }
}

}  // namespace

bool is_told(const World& world, const Cast& cast, const Member& member, TermId constant) {
  std::vector<Holding> reached;
  for (const Member& sender : cast.members())
    for (const Unfolded* instance : sender.instances)
      if (&sender != &member) pass_on(world, cast, {instance, constant}, reached);
  for (std::size_t next = 0; next < reached.size(); ++next) {
    if (contains(member.instances, reached[next].first)) return true;
    pass_on(world, cast, reached[next], reached);
  }
  return false;
}

}  // namespace sate::hlpsl::insiders
