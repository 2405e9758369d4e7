// Each instance is reduced to a shape: its state with every private constant replaced by its type and its
// place. Instances of the same shape are equal.
#include "symbolic/unrolling/symmetry.hpp"

#include <algorithm>
#include <map>

namespace sate::symbolic {
namespace {

bool is_request(const Terms& terms, TermId fact) {
  return (terms.head(fact) == sym::request || terms.head(fact) == sym::wrequest) && !terms.args(fact).empty();
}

// The variables of `term`, apart from its last argument if that is the place of an id.
void collect_beside_id(const Terms& terms, TermId term, bool ends_in_id, TermList& found) {
  if (!ends_in_id) return terms.collect_variables(term, found);
  for (const TermId part : terms.args(term).first(terms.args(term).size() - 1))
    terms.collect_variables(part, found);
}

bool keeps_id_opaque(const Terms& terms, const Transition& transition) {
  const TermId id = terms.args(transition.before).back();
  bool opaque = terms.is_variable(id) && terms.args(transition.after).back() == id;
  TermList used;
  collect_beside_id(terms, transition.before, true, used);
  collect_beside_id(terms, transition.after, true, used);
  for_each_guard_term(transition.guard, [&](TermId term) { opaque = opaque && !is_request(terms, term); });
  for_each_rule_term(transition, [&](TermId term) {
    opaque = opaque && (!is_request(terms, term) || terms.args(term).back() == id);
    collect_beside_id(terms, term, is_request(terms, term), used);
  });
  return opaque && !contains(used, id);
}

bool keeps_ids_opaque(const Terms& terms, Guard guard) {
  TermList ids;
  for (const auto* facts : {&guard.present, &guard.absent})
    for (const TermId fact : *facts)
      if (is_request(terms, fact)) ids.push_back(terms.args(fact).back());
  std::erase_if(guard.unequal,
                [&](Comparison test) { return contains(ids, test.left) && contains(ids, test.right); });
  TermList used;
  for_each_guard_term(guard,
                      [&](TermId term) { collect_beside_id(terms, term, is_request(terms, term), used); });
  return std::ranges::all_of(ids, [&](TermId id) { return terms.is_variable(id) && !contains(used, id); });
}

// For each constant, the only instance that mentions it, or `nothing`.
IdMap<TermId, std::uint32_t> constant_owners(const Protocol& protocol) {
  const Terms& terms = protocol.terms;
  IdMap<TermId, std::uint32_t> owners{{intruder_name, nothing}, {start_signal, nothing}, {xor_zero, nothing}};
  const auto claim = [&](TermId term, std::uint32_t owner) {
    for_each_subterm(terms, term, [&](TermId part) {
      if (terms.op(part) == Op::constant && owners.try_emplace(part, owner).first->second != owner)
        owners[part] = nothing;
      // A type tells the members of an enumeration from other constants, however deep in it they are.
      if (terms.type(part) != no_term)
        for_each_subterm(terms, terms.type(part), [&](TermId named) { owners[named] = nothing; });
    });
  };
  const auto share = [&](TermId term) { claim(term, nothing); };
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions) for_each_term(transition, share);
  for (const Goal& goal : protocol.goals)
    for (const AttackState& attack : goal.attacks) for_each_guard_term(attack.guard, share);
  for (const TermList& given :
       {protocol.knowledge, protocol.schemas, protocol.facts, constants_of_rules(terms)})
    std::ranges::for_each(given, share);
  for (std::uint32_t instance = 0; instance < protocol.instances.size(); ++instance) {
    const std::span<const TermId> slots = terms.args(protocol.instances[instance].state);
    for (const TermId slot : slots.first(slots.size() - 1)) claim(slot, instance);
  }
  return owners;
}

}  // namespace

bool ids_are_opaque(const Protocol& protocol) {
  const Terms& terms = protocol.terms;
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions)
      if (!keeps_id_opaque(terms, transition)) return false;
  for (const Goal& goal : protocol.goals)
    for (const AttackState& attack : goal.attacks)
      if (!keeps_ids_opaque(terms, attack.guard)) return false;
  IdSet<TermId> ids;
  return std::ranges::none_of(protocol.facts, [&](TermId fact) { return is_request(terms, fact); }) &&
         std::ranges::all_of(protocol.instances,
                             [&](const Instance& one) { return ids.insert(one.id).second; });
}

std::vector<InstanceClass> equal_instances(const Protocol& protocol) {
  if (!ids_are_opaque(protocol)) return single_instances(protocol);
  const Terms& terms = protocol.terms;
  const IdMap<TermId, std::uint32_t> owners = constant_owners(protocol);
  std::vector<InstanceClass> classes;
  std::map<std::vector<std::uint64_t>, std::size_t> by_shape;
  for (std::uint32_t instance = 0; instance < protocol.instances.size(); ++instance) {
    // The state in prefix order, with each private constant as its type and its first position.
    std::vector<std::uint64_t> shape{protocol.instances[instance].role};
    TermList own;
    const std::span<const TermId> slots = terms.args(protocol.instances[instance].state);
    for (const TermId slot : slots.first(slots.size() - 1))
      for_each_subterm(terms, slot, [&](TermId part) {
        if (terms.op(part) != Op::constant) {
          shape.insert(shape.end(), {0, key_of(terms.head(part), terms.args(part).size())});
        } else if (owners.at(part) == nothing) {
          shape.insert(shape.end(), {1, index(part)});
        } else {
          add_once(own, part);
          shape.insert(shape.end(), {2, key_of(terms.type(part), position_of(own, part))});
        }
      });
    const auto [entry, is_new] = by_shape.try_emplace(std::move(shape), classes.size());
    if (is_new) classes.emplace_back();
    classes[entry->second].push_back(instance);
  }
  return classes;
}

std::vector<InstanceClass> single_instances(const Protocol& protocol) {
  std::vector<InstanceClass> classes;
  classes.reserve(protocol.instances.size());
  for (std::uint32_t instance = 0; instance < protocol.instances.size(); ++instance)
    classes.push_back({instance});
  return classes;
}

}  // namespace sate::symbolic
