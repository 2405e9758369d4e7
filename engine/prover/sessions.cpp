// A session is reduced to a shape: its states and the initial elements of its own sets, with each such set
// replaced by its place among them.
#include "engine/prover/sessions.hpp"

#include <algorithm>
#include <map>

#include "sate/format.hpp"

namespace sate::prover {
namespace {

using symbolic::TermList;
using Sessions = std::map<unsigned, std::vector<std::uint32_t>>;

Sessions sessions_of(const Protocol& protocol) {
  Sessions sessions;
  for (std::uint32_t instance = 0; instance < protocol.instances.size(); ++instance)
    sessions[protocol.instances[instance].session].push_back(instance);
  return sessions;
}

// By session, the sets that a copy gets anew: those that nothing outside the session mentions.
std::map<unsigned, TermList> own_sets(const Protocol& protocol) {
  const Terms& terms = protocol.terms;
  IdMap<TermId, unsigned> owners;
  TermList sets;
  const auto claim = [&](TermId term, unsigned owner) {
    for_each_subterm(terms, term, [&](TermId part) {
      if (!is_set(terms, part)) return;
      if (owners.try_emplace(part, owner).second) sets.push_back(part);
      if (owners.at(part) != owner) owners[part] = nothing;
    });
  };
  for (const Instance& instance : protocol.instances) claim(instance.state, instance.session);
  const auto share = [&](TermId term) { claim(term, nothing); };
  for (const TermList* list : {&protocol.shared_sets, &protocol.knowledge})
    std::ranges::for_each(*list, share);
  for (const TermId fact : protocol.facts)
    share(terms.head(fact) == sym::contains ? terms.arg(fact, 0) : fact);
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions) for_each_term(transition, share);
  for (const Goal& goal : protocol.goals)
    for (const AttackState& attack : goal.attacks) for_each_guard_term(attack.guard, share);
  std::map<unsigned, TermList> by_session;
  for (const TermId set : sets) by_session[owners.at(set)].push_back(set);
  return by_session;
}

std::multimap<TermId, TermId> facts_by_set(const Protocol& protocol) {
  std::multimap<TermId, TermId> facts;
  for (const TermId fact : protocol.facts)
    if (protocol.terms.head(fact) == sym::contains) facts.emplace(protocol.terms.args(fact).back(), fact);
  return facts;
}

// By slot, whether it holds the id of an instance that ends, or that this one waits for, in a sequence.
std::vector<bool> ticket_slots(const Protocol& protocol, const Role& role) {
  const Terms& terms = protocol.terms;
  std::vector<bool> is_ticket(role.slots.size());
  for (const Transition& transition : role.transitions)
    for (const TermList* facts : {&transition.guard.present, &transition.adds})
      for (const TermId fact : *facts)
        if (terms.head(fact) == protocol.finished)
          is_ticket.at(position_of(terms.args(transition.before), terms.arg(fact, 0))) = true;
  return is_ticket;
}

}  // namespace

SessionKinds session_kinds(const Protocol& protocol) {
  const Terms& terms = protocol.terms;
  std::map<unsigned, TermList> sets = own_sets(protocol);
  const std::multimap<TermId, TermId> facts = facts_by_set(protocol);
  SessionKinds kinds{std::vector<unsigned>(protocol.instances.size()), {}};
  std::map<std::vector<std::uint64_t>, unsigned> by_shape;
  for (const auto& [session, instances] : sessions_of(protocol)) {
    const TermList& own = sets[session];
    std::vector<std::uint64_t> shape;
    const auto describe = [&](TermId part) {
      const bool is_own = contains(own, part);
      shape.push_back(key_of(is_own ? 0 : 1, is_own                     ? position_of(own, part)
                                             : terms.args(part).empty() ? index(part)
                                                                        : index(terms.head(part))));
      shape.push_back(terms.args(part).size());
    };
    for (const std::uint32_t number : instances) {
      const Instance& instance = protocol.instances[number];
      shape.push_back(key_of(instance.role, instance.is_single ? number : nothing));
      const std::span<const TermId> slots = terms.args(instance.state);
      for (const TermId slot : slots.first(slots.size() - 1)) for_each_subterm(terms, slot, describe);
    }
    for (const TermId set : own)
      for (auto [fact, end] = facts.equal_range(set); fact != end; ++fact)
        for_each_subterm(terms, fact->second, describe);
    const auto [kind, is_new] = by_shape.try_emplace(std::move(shape), by_shape.size());
    for (const std::uint32_t instance : instances) kinds.by_instance[instance] = kind->second;
    if (is_new) kinds.originals.insert(kinds.originals.end(), instances.begin(), instances.end());
  }
  return kinds;
}

bool has_own_sets(const Protocol& protocol) {
  return std::ranges::any_of(own_sets(protocol), [](const auto& sets) { return sets.first != nothing; });
}

Protocol with_copies(Protocol protocol, std::uint64_t kinds_to_copy, unsigned copies) {
  Terms& terms = protocol.terms;
  const SessionKinds kinds = session_kinds(protocol);
  std::map<unsigned, TermList> sets = own_sets(protocol);
  const std::multimap<TermId, TermId> facts = facts_by_set(protocol);
  const Sessions sessions = sessions_of(protocol);
  unsigned last_session = sessions.empty() ? 0 : sessions.rbegin()->first;
  IdSet<TermId> ids;
  for (const Instance& instance : protocol.instances) ids.insert(instance.id);
  std::size_t last_id = 0;
  const auto new_id = [&] {
    for (;;)
      if (const TermId id = terms.constant(std::to_string(++last_id), type::nat); ids.insert(id).second)
        return id;
  };
  for (const auto& [session, instances] : sessions) {
    if (!contains(kinds.originals, instances[0]) ||
        (bit_of_kind(kinds.by_instance[instances[0]]) & kinds_to_copy) == 0)
      continue;
    for (unsigned count = copies; count > 0; --count) {
      ++last_session;
      IdMap<TermId, TermId> names;
      for (const TermId set : sets[session])
        names[set] = terms.constant(formatted("{}#{}", terms.name(set), last_session), terms.type(set));
      for (const TermId set : sets[session])
        for (auto [fact, end] = facts.equal_range(set); fact != end; ++fact)
          protocol.facts.push_back(with_replacements(terms, fact->second, names));
      IdMap<TermId, TermId> new_ids;
      for (const std::uint32_t number : instances) new_ids[protocol.instances[number].id] = new_id();
      for (const std::uint32_t number : instances) {
        Instance copy = protocol.instances[number];
        if (copy.is_single) continue;
        TermList slots = mapped(terms.args(copy.state),
                                [&](TermId slot) { return with_replacements(terms, slot, names); });
        const std::vector<bool> is_ticket = ticket_slots(protocol, protocol.roles[copy.role]);
        for (std::size_t slot = 0; slot < is_ticket.size(); ++slot)
          if (is_ticket[slot]) slots[slot] = with_replacements(terms, slots[slot], new_ids);
        slots.back() = copy.id = new_ids.at(copy.id);
        copy.state = terms.make(terms.head(copy.state), slots);
        copy.session = last_session;
        protocol.instances.push_back(copy);
      }
    }
  }
  return protocol;
}

}  // namespace sate::prover
