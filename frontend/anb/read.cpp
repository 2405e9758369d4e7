#include "frontend/anb/read.hpp"

#include "frontend/anb/exposure.hpp"
#include "frontend/anb/grammar.hpp"
#include "frontend/anb/hints.hpp"
#include "frontend/anb/intruder.hpp"
#include "frontend/anb/restrictions.hpp"
#include "frontend/protocol/templates.hpp"
#include "frontend/protocol/weak.hpp"

namespace sate {
namespace anb {
namespace {

constexpr unsigned default_sessions = 2;

void add_templates(ProtocolDraft& draft, const Narration& narration, const std::vector<Script>& scripts) {
  // The players come first, so that they are a and b even if a role lists other agents before them.
  std::vector<TermId> agents;
  for (const Script& script : scripts)
    if (draft.terms.is_variable(script.entry->role)) agents.push_back(script.entry->role);
  agents = variables_of(draft.terms, narration.agents, std::move(agents));
  const auto usual = protocol::usual_agents(draft.terms, agents, narration.constants);
  for (const Script& script : scripts) {
    const Entry& entry = *script.entry;
    Template session{.player = entry.role};
    for (const Mention& variable : entry.variables)
      session.parameters.push_back(usual[position_of(agents, variable.term)]);
    protocol::add_template(
        draft.protocol,
        {.name = std::string(entry.text), .place = draft.log.place(entry.text), .session_template = session},
        mapped(script.steps, [](const Transition& step) { return protocol::Alternatives{step}; }));
  }
}

}  // namespace
}  // namespace anb

Protocol read_anb(const Source& source, const Options& options, Budget& budget) {
  return read_anb_with(Terms(), source, options, budget);
}

Protocol read_anb_with(Terms primitives, const Source& source, const Options& options, Budget& budget) {
  if (!options.weak.empty())
    throw InputError({}, "--weak does not apply to AnB",
                     "add a goal such as 'pw(A,B) guessable secret between A, B'");
  anb::ProtocolDraft draft(std::move(primitives), source, budget);
  Protocol& protocol = draft.protocol;
  protocol.terms.signature.takes_roots = true;
  protocol.notes.spelling.style = TermPrinter::Style::anb;
  protocol.intruder_makes_keys = true;
  protocol.is_untyped = options.untyped;
  protocol.exposure.kinds = options.compromise;

  const auto tree =
      syntax::tree_of<anb::grammar::file>(anb::grammar::Parser(draft.log, budget, anb::syntax_hint));
  if (anb::is_damaged(tree.root)) draft.log.throw_errors();
  const anb::Narration narration = anb::read_narration(draft, tree.root);
  draft.log.throw_errors();
  const std::vector<anb::Script> scripts = anb::project(draft, narration);
  draft.log.throw_errors();

  anb::add_initial_knowledge(draft, narration);
  anb::add_templates(draft, narration, scripts);
  protocol::add_instances(protocol, options, {.sessions = anb::default_sessions});
  anb::add_restrictions(draft, narration, scripts);
  anb::add_exposure(draft, narration, scripts);
  protocol.omissions = draft.log.take_omissions();
  protocol::add_guessing(protocol, options, budget);
  protocol.notes.warnings = draft.log.take_warnings();
  return std::move(protocol);
}

}  // namespace sate
