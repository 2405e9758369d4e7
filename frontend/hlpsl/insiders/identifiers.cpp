#include "frontend/hlpsl/insiders/identifiers.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "frontend/characters.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl::insiders {
namespace {

// In lower case, and without '_'.
std::string letters_of(std::string_view name) {
  std::string letters;
  for (const char c : name)
    if (c != '_') letters += in_lower_case(c);
  return letters;
}

// Whether the word is "id" or the like, perhaps with a number or with a letter before it, as in "uid2".
bool means_identifier(std::string_view word) {
  constexpr auto words =
      std::to_array<std::string_view>({"id", "ident", "identity", "identifier", "name", "nm", "addr",
                                       "address", "alias", "login", "myid", "ownid", "userid", "username"});
  word = word.substr(0, word.find_last_not_of("0123456789") + 1);
  return contains(words, word) || (word.size() == 3 && word.ends_with("id") && word != "sid");
}

// ida and a_id are named after a, Ia after A, and IDc after Client.
bool is_named_after(std::string_view name, std::string_view agent) {
  const std::string whole = letters_of(name);
  const std::string owner = letters_of(agent);
  for (std::size_t cut = 1; cut < whole.size(); ++cut) {
    const std::string_view front = std::string_view(whole).substr(0, cut);
    const std::string_view back = std::string_view(whole).substr(cut);
    if (((front == "i" && back != "d") || means_identifier(front)) && owner.starts_with(back)) return true;
    if (means_identifier(back) && owner.starts_with(front)) return true;
  }
  return false;
}

// Whether the constant is public, and the file declares its like for the intruder: mac_i beside mac_a.
bool has_twin_for_intruder(const World& world, TermId constant, TermId agent) {
  const std::string name(world.terms.name(constant));
  const std::string_view owner = world.terms.name(agent);
  if (name.size() <= owner.size() || !world.secrets_in(constant).empty()) return false;
  const auto& declared = world.spec.constants;
  return (name.ends_with(owner) && declared.contains(name.substr(0, name.size() - owner.size()) + 'i')) ||
         (name.starts_with(owner) && declared.contains('i' + name.substr(owner.size())));
}

// The constant's own name, and those of the parameters for which the session passes it.
std::vector<std::string_view> names_of(const World& world, const Cast& cast, TermId constant) {
  std::vector<std::string_view> names{world.terms.name(constant)};
  for (const Member& member : cast.members())
    for (const Unfolded* instance : member.instances) {
      const Definition& role = world.spec.definitions[instance->callee];
      for (std::size_t position = 0; position < role.parameter_count; ++position)
        if (instance->values[position] == constant) add_once(names, role.variables[position].name);
    }
  return names;
}

// The values that stand in the place of the constant where another agent plays one of the member's roles.
std::vector<TermId> counterparts_of(const World& world, const Member& member, TermId constant) {
  std::vector<TermId> found;
  for (const Unfolded* own : member.instances)
    if (const std::size_t position = position_of(own->values, constant); position < own->values.size())
      for (const Unfolded* other : world.instances)
        if (other->callee == own->callee && world.usage(other).player != member.agent)
          add_once(found, other->values[position]);
  return found;
}

const Member* only_sender(const World& world, const Cast& cast, TermId constant) {
  std::vector<const Member*> senders;
  for (const Member& member : cast.members())
    for (const Unfolded* instance : member.instances)
      if (world.usage(instance).sends(constant)) add_once(senders, &member);
  return senders.size() == 1 ? senders[0] : nullptr;
}

bool is_party(const World& world, const Cast& cast, TermId constant) {
  return constant == intruder_name || std::ranges::count(cast.members(), constant, &Member::agent) != 0 ||
         std::ranges::any_of(world.instances, [&](const Unfolded* instance) {
           return world.usage(instance).player == constant;
         });
}

}  // namespace

bool may_be_identifier(const World& world, const Cast& cast, TermId constant) {
  if (!world.is_replaceable(constant) || world.is_algorithm(constant) || world.is_protected(constant))
    return false;
  const TermId type = world.terms.type(constant);
  if (type == type::agent) return !is_party(world, cast, constant);
  if (type == type::protocol_id) return !contains(world.spec.goal_labels, constant);
  return type == type::text || type == type::nat || type == type::message;
}

bool is_named_after_pair(const World& world, const Cast& cast, TermId constant) {
  const std::string_view name = world.terms.name(constant);
  for (const Member& last : cast.members()) {
    world.spec.budget.poll();
    const std::string_view ending = world.terms.name(last.agent);
    if (!name.ends_with(ending)) continue;
    const std::string_view rest = name.substr(0, name.size() - ending.size());
    for (const Member& first : cast.members())
      if (&first != &last && rest.ends_with(world.terms.name(first.agent))) return true;
  }
  return false;
}

const Member* identified_by(const World& world, const Cast& cast, TermId constant) {
  if (!may_be_identifier(world, cast, constant)) return nullptr;
  const std::vector<std::string_view> names = names_of(world, cast, constant);
  std::vector<const Member*> namesakes;
  for (const Member& member : cast.members()) {
    world.spec.budget.poll();
    if (has_twin_for_intruder(world, constant, member.agent)) add_once(namesakes, &member);
    for (const std::string_view agent : names_of(world, cast, member.agent))
      if (std::ranges::any_of(names, [&](std::string_view name) { return is_named_after(name, agent); }))
        add_once(namesakes, &member);
  }
  const Member* owner = namesakes.size() == 1 ? namesakes[0] : only_sender(world, cast, constant);
  if (owner == nullptr) return nullptr;
  const std::vector<TermId> counterparts = counterparts_of(world, *owner, constant);
  if (contains(counterparts, constant)) return nullptr;
  if (contains(namesakes, owner)) return owner;
  // A name such as ID or Gid does not say whose it is, and may as well be that of a group or of the protocol.
  if (counterparts.empty() || world.is_public(constant)) return nullptr;
  const bool is_called_so =
      std::ranges::any_of(names, [](std::string_view name) { return means_identifier(letters_of(name)); });
  return is_called_so || world.secrets_in(constant).empty() ? owner : nullptr;
}

}  // namespace sate::hlpsl::insiders
