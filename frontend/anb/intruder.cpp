#include "frontend/anb/intruder.hpp"

#include <algorithm>

#include "frontend/protocol/messages.hpp"
#include "sate/hash.hpp"

namespace sate::anb {
namespace {

// The term, and what it is if some of its variables are these agents, as far as `where` allows.
std::vector<TermId> with_agents(ProtocolDraft& draft, const Narration& narration, TermId term,
                                const std::vector<TermId>& agents, std::string_view where) {
  constexpr std::size_t most_instances = 200;
  std::vector<TermId> all{term};
  for (const TermId variable : variables_of(draft.terms, {term}))
    for (const TermId general : std::vector(all))
      for (const TermId agent : agents) {
        const auto forbids = [&](Comparison sides) { return sides.left == variable && sides.right == agent; };
        if (std::ranges::any_of(narration.unequal, forbids)) continue;
        if (all.size() == most_instances) {
          draft.log.omit(
              draft.log.place(where),
              "not every way to put constant agents into this role's Knowledge is given to the intruder");
          return all;
        }
        Substitution choice;
        choice.bind(variable, agent);
        all.push_back(draft.algebra.normal(choice.apply(draft.terms, general)));
      }
  return all;
}

}  // namespace

bool is_public(const Terms& terms, TermId term, const IdSet<TermId>& constants) {
  if (terms.op(term) == Op::constant) return constants.contains(term);
  if (terms.op(term) == Op::inv || (terms.op(term) == Op::constructor && !terms.is_composable(term)))
    return false;
  return std::ranges::all_of(terms.args(term),
                             [&](TermId part) { return is_public(terms, part, constants); });
}

std::vector<TermId> unnamed_agents(const Terms& terms, const Narration& narration) {
  std::vector<TermId> agents;
  std::vector<TermId> named{intruder_name};
  for (const Entry& entry : narration.entries)
    for (const TermId known : entry.known) {
      if (terms.is_variable(entry.role)) append_all(named, flattened(terms, known));
      for (const TermId constant : subterms_with(terms, Op::constant, {known}))
        if (terms.type(constant) == type::agent) add_once(agents, constant);
    }
  return filtered(agents, [&](TermId agent) { return !contains(named, agent); });
}

// Each schema costs time in the search, so the intruder is given nothing twice and nothing that it can build
// anyway.
void add_initial_knowledge(ProtocolDraft& draft, const Narration& narration) {
  Terms& terms = draft.terms;
  std::vector<TermId> given;
  const std::vector<TermId> unnamed = unnamed_agents(terms, narration);
  for (const Entry& entry : narration.entries) {
    if (!terms.is_variable(entry.role)) continue;
    Substitution as_player;
    as_player.bind(entry.role, intruder_name);
    std::vector<TermId> parts;
    for (const TermId known : entry.known)
      append_all(parts, flattened(terms, draft.algebra.value(known, as_player)));
    // The intruder's partners may be anybody, but a schema ranges only over the agents whose names the
    // intruder knows.
    for (const TermId part : parts)
      if (!terms.is_variable(part))
        append_all(given, with_agents(draft, narration, part, unnamed, entry.text));
  }
  for (const TermId format : draft.protocol.notes.spelling.functions.formats) given.push_back(format);
  for (const TermId function : narration.channel_functions) {
    given.push_back(function);
    given.push_back(draft.algebra.inverse(draft.applied(function, intruder_name)));
  }

  IdSet<TermId> constants{intruder_name, xor_zero};
  for (const TermId term : given)
    if (terms.op(term) == Op::constant && constants.insert(term).second)
      draft.protocol.knowledge.push_back(term);
  IdSet<TermId> kept;
  for (const TermId term : given)
    if (!is_public(terms, term, constants) && kept.insert(with_numbered_variables(terms, term)).second)
      (terms.is_ground(term) ? draft.protocol.knowledge : draft.protocol.schemas).push_back(term);
}

}  // namespace sate::anb
