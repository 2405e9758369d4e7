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

// The keys such as k(A,Srv) that depend on a run's agents, and of which the intruder has no instance.
std::vector<std::string> keys_that_he_lacks(const Model& model) {
  const Terms& terms = model.terms;
  const auto is_shared_key = [&](TermId term) {
    return model.is_encryption(term) && terms.arg(term, 0) == model.k;
  };
  const auto has_instance = [&](TermId key) {
    const std::vector<TermId> owners = model.flattened(terms.arg(key, 1));
    return std::ranges::any_of(model.compromised, [&](TermId known) {
      return is_shared_key(known) && std::ranges::equal(owners, model.flattened(terms.arg(known, 1)),
                                                        [&](TermId owner, TermId agent) {
                                                          return owner == agent || !terms.is_ground(owner);
                                                        });
    });
  };
  std::vector<std::string> lacking;
  std::vector<TermId> written;
  model.for_each_event([&](const Event& event) { append_all(written, event.terms()); });
  for (const TermId part : subterms_of(terms, written))
    if (is_shared_key(part) && !terms.is_ground(part) && !has_instance(part))
      add_once(lacking, model.show(part));
  return lacking;
}

}  // namespace

std::vector<Restriction> restrictions_of(const Model& model) {
  using enum Restriction::Kind;
  std::vector<Restriction> all{dishonest_agents(model),
                               {usual, "i starts with only Eve's keys and what is compromised"}};
  if (const std::vector<std::string> keys = keys_that_he_lacks(model); !keys.empty())
    all.push_back({particular, "i has no key " + joined(keys, " or ")});
  if (model.switches.one_role_per_agent) all.push_back({particular, "there is one role per agent"});
  return all;
}

}  // namespace sate::spdl
