#include "frontend/spdl/agents.hpp"

#include "sate/format.hpp"

namespace sate::spdl {
namespace {

// The file's own constant of this name if that can be an agent, and otherwise a new one.
TermId predefined_agent(Model& model, std::string_view spelling) {
  for (auto& [leaf, name] : model.names) {
    if (!name.is_global || name.sort != Name::Sort::constant || name.spelling != spelling) continue;
    if (name.types.empty() || name.types.front() == model.agent) {
      name.types = {model.agent};
      name.is_public = true;
      return leaf;
    }
    model.log.omit(
        model.log.place(name.where),
        formatted("attacks in which {} is also Scyther's public agent of that name are not searched",
                  spelling));
  }
  return model.add_name({.spelling = std::string(spelling), .types = {model.agent}, .is_public = true});
}

}  // namespace

void add_predefined_agents(Model& model) {
  Terms& terms = model.terms;
  std::vector<TermId> written = model.compromised;
  model.for_each_event([&](const Event& event) { append_all(written, event.terms()); });
  const std::vector<TermId> named = subterms_of(terms, written);
  model.eve = predefined_agent(model, "Eve");
  add_once(model.untrusted, model.eve);
  if (contains(named, model.pk) || contains(named, model.sk))
    model.compromised.push_back(terms.make(sym::apply, {model.sk, model.eve}));

  const auto add_shared_key = [&](TermId first, TermId second) {
    if (contains(named, model.k))
      model.compromised.push_back(terms.make(sym::apply, {model.k, terms.make(sym::pair, {first, second})}));
  };
  const TermId alice = predefined_agent(model, "Alice");
  add_shared_key(model.eve, alice);
  add_shared_key(alice, model.eve);
  for (const std::string_view other : {"Bob", "Charlie"})
    add_shared_key(predefined_agent(model, other), model.eve);
  for (const std::string_view other : {"Dave", "Simon", "Pete"}) predefined_agent(model, other);
}

}  // namespace sate::spdl
