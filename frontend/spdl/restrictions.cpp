#include "frontend/spdl/restrictions.hpp"

#include <algorithm>

#include "sate/format.hpp"

namespace sate::spdl {
namespace {

// Dishonest agents can as a rule be merged into one (Comon-Lundh and Cortier, "Security properties: two
// agents are sufficient", 2003). A test that two values differ may tell them apart.
Restriction dishonest_agents(const Model& model) {
  bool tells_apart = false;
  model.for_each_event([&](const Event& event) { tells_apart |= event.type == Event::Type::not_match; });
  const std::vector<std::string> names =
      mapped(model.untrusted, [&](TermId agent) { return agent == model.eve ? "i" : model.show(agent); });
  return {tells_apart ? Restriction::Kind::particular : Restriction::Kind::usual,
          formatted("{} {}", in_words(names),
                    names.size() == 1 ? "is the only dishonest agent" : "are the only dishonest agents")};
}

// The honest agents that the events name, and with whom no dishonest agent has a key k.
std::vector<std::string> agents_without_key(const Model& model) {
  std::vector<TermId> named;
  model.for_each_event([&](const Event& event) {
    for (const TermId term : event.terms()) append(named, model.names_in(term, Name::Sort::constant));
  });
  if (!contains(named, model.k)) return {};
  make_set(named);
  std::erase_if(named, [&](TermId leaf) {
    const auto is_shared_key = [&](TermId known) {
      return model.is_encryption(known) && model.terms.arg(known, 0) == model.k &&
             contains(model.flattened(model.terms.arg(known, 1)), leaf);
    };
    return !model.is_agent(leaf) || contains(model.untrusted, leaf) ||
           std::ranges::any_of(model.compromised, is_shared_key);
  });
  return mapped(named, [&](TermId agent) { return model.show(agent); });
}

}  // namespace

std::vector<Restriction> restrictions_of(const Model& model) {
  using enum Restriction::Kind;
  std::vector<Restriction> all{dishonest_agents(model),
                               {usual, "i starts with only Eve's keys and what is compromised"}};
  if (const std::vector<std::string> agents = agents_without_key(model); !agents.empty())
    all.push_back({particular, "i shares no key with " + joined(agents, " or ")});
  if (model.switches.one_role_per_agent) all.push_back({particular, "there is one role per agent"});
  return all;
}

}  // namespace sate::spdl
