#include "frontend/hlpsl/insiders/cast.hpp"

#include <algorithm>

#include "sate/lists.hpp"

namespace sate::hlpsl::insiders {

Cast::Cast(const World& world, const Session& session) : world_(world), terms_(world.terms) {
  add_instances(session.parts, false);
  add_instances(session.servers, true);
  // A peer that plays no role in this session has the keys that it uses in others.
  for (const Promise* promise : promises_)
    for (const TermId agent : promise->agents) {
      if (world.is_dummy(agent) || !member_for(agent).instances.empty()) continue;
      for (const Unfolded* instance : world.instances)
        if (world.usage(instance).player == agent) member_for(agent).instances.push_back(instance);
    }
  for (Member& member : members_)
    for (const Unfolded* instance : member.instances)
      for (const TermId item : world.usage(instance).items) add_once(member.items, item);
  for (const bool certificates : {false, true})
    for (Member& member : members_) add_statements(member, certificates);
  add_forwarded();
  for (Member& member : members_) add_entries(member);
}

Member& Cast::member_for(TermId agent) {
  const auto found = std::ranges::find(members_, agent, &Member::agent);
  return found != members_.end() ? *found : members_.emplace_back(Member{.agent = agent});
}

void Cast::add_instances(const std::vector<const Unfolded*>& parts, bool are_servers) {
  std::vector<const Unfolded*> instances;
  for (const Unfolded* part : parts) {
    collect_instances(world_.spec, *part, instances);
    note_sets(*part);
  }
  for (const Unfolded* instance : instances) {
    const Usage& usage = world_.usage(instance);
    Member& member = member_for(usage.player);
    if (member.instances.empty()) member.is_server = are_servers;
    member.instances.push_back(instance);
    for (const Promise& promise : usage.promises) promises_.push_back(&promise);
  }
}

void Cast::note_sets(const Unfolded& node) {
  world_.spec.budget.poll();
  for (const TermId value : node.values) note_sets_in(value);
  for (const Unfolded& part : node.parts) note_sets(part);
}

void Cast::note_sets_in(TermId value) {
  for (const TermId constant : constants_in(terms_, value))
    if (world_.elements.contains(constant) && add_once(sets_, constant))
      for (const TermId element : world_.elements.at(constant)) note_sets_in(element);
}

bool Cast::uses(const Member& member, TermId set) const {
  return std::ranges::any_of(
      member.instances, [&](const Unfolded* instance) { return contains(world_.usage(instance).sets, set); });
}

bool Cast::is_private(TermId set, const Member& member) const {
  return uses(member, set) &&
         std::ranges::count_if(members_, [&](const Member& user) { return uses(user, set); }) == 1;
}

std::size_t Cast::other_holders(TermId item, const Member& member) const {
  world_.spec.budget.poll();
  return std::ranges::count_if(
      members_, [&](const Member& other) { return &other != &member && contains(other.items, item); });
}

// A role that sends {A.Ka}_inv(Ks) seems to sign it, but only shows what an authority has signed.
bool Cast::is_certificate(TermId statement, const Member& member) const {
  const TermId signing_key = terms_.arg(statement, 0);
  if (contains(member.items, signing_key)) return false;
  if (other_holders(signing_key, member) > 0) return true;
  bool is_about_him = false;
  bool has_key = false;
  for_each_subterm(terms_, terms_.arg(statement, 1), [&](TermId part) {
    const bool is_key = world_.is_public_key(part) && part != terms_.arg(signing_key, 0);
    has_key = has_key || is_key;
    is_about_him = is_about_him || part == member.agent ||
                   (is_key && contains(member.items, terms_.make(sym::inv, {part})));
  });
  if (!is_about_him || has_key) return is_about_him;
  for (const Member& other : members_)
    for (const Unfolded* instance : other.instances)
      for (const TermId shown : world_.usage(instance).statements)
        if (&other != &member && terms_.arg(shown, 0) == signing_key) return true;
  return false;
}

void Cast::add_statements(Member& member, bool certificates) {
  for (const Unfolded* instance : member.instances)
    for (const TermId statement : world_.usage(instance).statements) {
      if (is_certificate(statement, member) != certificates) continue;
      add_once(member.items, certificates ? statement : terms_.arg(statement, 0));
      if (certificates) add_entry(member, terms_.arg(statement, 1), false);
    }
}

// A role may spell out a ticket that it cannot open. The key is its own only if an owner is missing: one for
// a private key, and two for a shared one.
void Cast::add_forwarded() {
  std::vector<std::pair<Member*, TermId>> owned;
  for (Member& member : members_)
    for (const Unfolded* instance : member.instances)
      for (const TermId item : world_.usage(instance).forwarded)
        if (world_.is_public(item) || other_holders(item, member) < (terms_.op(item) == Op::inv ? 1U : 2U))
          owned.emplace_back(&member, item);
  for (const auto& [member, item] : owned) add_once(member->items, item);
}

void Cast::add_entries(Member& member) {
  for (const TermId set : sets_) {
    const bool is_his = is_private(set, member);
    const bool reads_it = uses(member, set);
    for (const TermId entry : world_.elements.at(set)) {
      const bool is_pooled = reads_it && !names_an_agent(terms_, entry) && !world_.secrets_in(entry).empty();
      if (is_pooled) add_once(member.pools, set);
      add_entry(member, entry, is_his || is_pooled);
      for (const TermId constant : constants_in(terms_, entry))
        if (reads_it && world_.is_public(constant)) add_once(member.items, constant);
    }
  }
  for (const TermId fact : world_.facts) add_entry(member, fact, false);
}

// The secrets in an entry such as a.password are a's. So is the key pair in a.ka, unless it has an owner.
void Cast::add_entry(Member& member, TermId entry, bool is_in_private_set) {
  world_.spec.budget.poll();
  const Op op = terms_.op(entry);
  if (op != Op::pair && op != Op::other) {
    if (is_in_private_set) add_once(member.items, entry);
    return;
  }
  std::vector<TermId> fields;
  walk(terms_, entry, [&](TermId part) {
    const bool is_list = part == entry || terms_.op(part) == Op::pair;
    if (!is_list && !world_.elements.contains(part)) fields.push_back(part);
    return is_list;
  });
  if (!is_in_private_set && !contains(fields, member.agent)) return;
  const auto is_another = [&](TermId field) {
    return field != member.agent && is_constant_of(terms_, field, type::agent);
  };
  const bool is_only_about_him = contains(fields, member.agent) && std::ranges::none_of(fields, is_another);
  for (const TermId field : fields) {
    add_once(member.items, field);
    if (!is_only_about_him || !world_.is_public_key(field)) continue;
    const TermId private_key = terms_.make(sym::inv, {field});
    if (other_holders(private_key, member) == 0) add_once(member.items, private_key);
  }
}

std::vector<TermId> Cast::secrets_of(const Member& member) const {
  return filtered(member.items,
                  [&](TermId item) { return !world_.is_public(item) && !world_.secrets_in(item).empty(); });
}

// Whether both have one secret, or `one` has a public key of the other's, or one that verifies a certificate
// of the other's.
bool Cast::share_a_key(const Member& one, const Member& other) const {
  world_.spec.budget.poll();
  for (const TermId item : other.items) {
    const TermId signing_key = terms_.is(item, sym::crypt) ? terms_.arg(item, 0) : item;
    if (terms_.op(signing_key) == Op::inv && contains(one.items, terms_.arg(signing_key, 0)) &&
        (item == signing_key || other_holders(signing_key, other) == 0))
      return true;
  }
  for (const TermId own : secrets_of(one))
    for (const TermId theirs : secrets_of(other)) {
      const bool is_made_from = contains(world_.secrets_in(own), theirs);
      const bool fits = !terms_.is_ground(theirs) && world_.secrets_in(own) == world_.secrets_in(theirs);
      if ((own == theirs || is_made_from || fits) && !world_.is_dummy(theirs)) return true;
    }
  return false;
}

bool Cast::are_neighbours(const Member& one, const Member& other) const {
  return share_a_key(one, other) || share_a_key(other, one);
}

// Whether a request between two others rests on this member. It does if the member has keys with both, and
// the request rests on no key of those two.
bool Cast::vouches(const Member& member, const Promise& promise) const {
  if (!promise.evidence || promise.agents.size() != 2 || contains(promise.agents, member.agent)) return false;
  std::vector<const Member*> peers;
  for (const Member& peer : members_)
    if (contains(promise.agents, peer.agent) && are_neighbours(member, peer)) peers.push_back(&peer);
  if (peers.size() != 2) return false;
  for (const TermId key : *promise.evidence) {
    const TermId private_key = terms_.make(sym::inv, {key});
    if (contains(peers[0]->items, private_key) || contains(peers[1]->items, private_key)) return false;
    if (contains(secrets_of(*peers[0]), key) && contains(secrets_of(*peers[1]), key)) return false;
  }
  return true;
}

bool Cast::are_linked(TermId one, TermId other, const Member* without) const {
  std::vector<const Member*> reached;
  for (const Member& member : members_)
    if (member.agent == one) reached.push_back(&member);
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const Member& from = *reached[next];
    if (from.agent == other) return true;
    for (const Member& to : members_)
      if (&to != without && !contains(reached, &to) && are_neighbours(from, to)) reached.push_back(&to);
  }
  return false;
}

bool Cast::is_user(const Member& member) const {
  bool is_named = false;
  std::vector<std::pair<TermId, TermId>> others;
  for (const Promise* promise : promises_) {
    if (vouches(member, *promise)) return false;
    is_named = is_named || (!promise->is_private && contains(promise->agents, member.agent));
    for (const TermId one : promise->agents)
      for (const TermId other : promise->agents)
        if (one < other && one != member.agent && other != member.agent) add_once(others, {one, other});
  }
  if (!is_named || member.is_server || world_.is_dummy(member.agent)) return false;
  for (const auto& [one, other] : others)
    if (are_linked(one, other, nullptr) && !are_linked(one, other, &member)) return false;
  return true;
}

}  // namespace sate::hlpsl::insiders
