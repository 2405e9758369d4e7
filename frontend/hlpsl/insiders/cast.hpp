// The agents of one session: what each of them holds, and which of them the others have to trust.
#pragma once

#include <vector>

#include "frontend/hlpsl/insiders/world.hpp"

namespace sate::hlpsl::insiders {

struct Member {
  TermId agent = no_term;
  std::vector<const Unfolded*> instances;
  std::vector<TermId> items;  // as in a Usage, with the agent's certificates and rows of the session's tables
  std::vector<TermId> pools;  // the sets in which the agent finds secrets that are listed under no name
  bool is_server = false;     // the agent plays only roles that are called beside the session
};

class Cast {
 public:
  Cast(const World& world, const Session& session);

  const std::vector<Member>& members() const { return members_; }
  // The sets that the calls of the session get, and those within them.
  const std::vector<TermId>& sets() const { return sets_; }
  const std::vector<const Promise*>& promises() const { return promises_; }
  // Whether the member uses this set, and nobody else does.
  bool is_private(TermId set, const Member& member) const;
  // Whether a goal names the member as somebody's peer, and no two other peers depend on that member.
  bool is_user(const Member& member) const;
  // How many members besides this one have the item.
  std::size_t other_holders(TermId item, const Member& member) const;

 private:
  Member& member_for(TermId agent);
  void add_instances(const std::vector<const Unfolded*>& parts, bool are_servers);
  void note_sets(const Unfolded& node);
  void note_sets_in(TermId value);
  void add_statements(Member& member, bool certificates);
  bool is_certificate(TermId statement, const Member& member) const;
  void add_forwarded();
  bool uses(const Member& member, TermId set) const;
  void add_entries(Member& member);
  void add_entry(Member& member, TermId entry, bool is_in_private_set);
  std::vector<TermId> secrets_of(const Member& member) const;
  bool share_a_key(const Member& one, const Member& other) const;
  bool are_neighbours(const Member& one, const Member& other) const;
  bool vouches(const Member& member, const Promise& promise) const;
  bool are_linked(TermId one, TermId other, const Member* without) const;

  const World& world_;
  Terms& terms_;
  std::vector<Member> members_;
  std::vector<TermId> sets_;
  std::vector<const Promise*> promises_;
};

}  // namespace sate::hlpsl::insiders
