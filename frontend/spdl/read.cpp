#include "frontend/spdl/read.hpp"

#include "frontend/protocol/templates.hpp"
#include "frontend/protocol/weak.hpp"
#include "frontend/spdl/agents.hpp"
#include "frontend/spdl/checks.hpp"
#include "frontend/spdl/exposure.hpp"
#include "frontend/spdl/grammar.hpp"
#include "frontend/spdl/includes.hpp"
#include "frontend/spdl/restrictions.hpp"
#include "frontend/spdl/roles.hpp"
#include "frontend/spdl/scopes.hpp"
#include "frontend/spdl/statements.hpp"
#include "frontend/spdl/warnings.hpp"
#include "frontend/syntax/hints.hpp"

namespace sate {
namespace spdl {
namespace {

Hint syntax_hint(std::string_view before, std::string_view after) {
  if (after.starts_with('%')) return "a comment starts with // or #";
  if (after.starts_with("include")) return "write include \"file\"; on one line";
  if (syntax::is_infix_xor(before, after))
    return "SPDL has no infix operators, and no xor; AnB and HLPSL have xor(a,b)";
  if (const auto sign = syntax::operator_between(before, after); sign != syntax::Operator::none)
    return sign == syntax::Operator::concatenation
               ? "the parts of a message are joined by commas"
               : "SPDL has no arithmetic: declare a function, as in succ(n)";
  if (after.starts_with('\\')) return std::string(syntax::latex_hint(after));
  if (before.ends_with('}') && (after.starts_with(')') || after.starts_with(',')))
    return "braces make a cipher, and its key follows without braces: {m}k";
  const std::string_view word = syntax::leading_name(after);
  if ((word == "and" || word == "AND") && syntax::ends_with_operand(before))
    return "the parts of a message are joined by commas";
  if (contains(reserved_words(), word) && syntax::stands_as_name(after)) return syntax::reserved_hint(word);
  return {};
}

Protocol translated(const Source& source, const Options& options, Budget& budget) {
  Model model(source, budget);
  const auto tree = syntax::tree_of<grammar::file>(grammar::Parser(model.log, budget, syntax_hint));
  read_statements(model, tree.root);
  if (options.untyped) model.switches.matching = Switches::Matching::untyped;
  model.switches.has_guesses = !options.weak.empty();
  for (const Compromise kind : options.compromise) add_once(model.switches.compromise, kind);
  check_events(model);
  model.log.throw_errors();

  inline_assignments(model);
  add_predefined_agents(model);
  add_warnings(model);
  Protocol protocol;
  protocol.is_untyped = model.switches.matching == Switches::Matching::untyped;
  Messages messages(model, protocol);
  model.log.throw_errors();
  const Facts facts = add_goals(model, messages.of(model.untrusted), protocol);
  add_roles(model, messages, facts, protocol);
  add_exposure(model, messages, protocol);
  protocol::add_instances(protocol, options, {.runs = model.switches.runs});
  protocol.notes.warnings = model.log.take_warnings();
  protocol.notes.blocking_warnings = model.log.take_blocking_warnings();
  protocol.omissions = model.log.take_omissions();
  protocol.restrictions = restrictions_of(model);
  protocol::add_guessing(protocol, options, budget,
                         {messages.of(model.untrusted), protocol.notes.spelling.functions.keys});
  return protocol;
}

void restore_places(Protocol& protocol, const SplicedSource& spliced) {
  for (Diagnostic& warning : protocol.notes.warnings) warning = spliced.original(warning);
  for (BlockingWarning& warning : protocol.notes.blocking_warnings)
    warning.place = spliced.original(warning.place);
  for (Omission& omission : protocol.omissions) omission.place = spliced.original(omission.place);
  for (Goal& goal : protocol.goals) goal.place = spliced.original(goal.place);
  for (Role& role : protocol.roles) {
    role.place = spliced.original(role.place);
    for (Transition& transition : role.transitions) transition.place = spliced.original(transition.place);
  }
}

}  // namespace
}  // namespace spdl

Protocol read_spdl(const Source& source, const Options& options, Budget& budget) {
  const spdl::SplicedSource spliced(source, budget);
  try {
    Protocol protocol = spdl::translated(spliced.source(), options, budget);
    spdl::restore_places(protocol, spliced);
    return protocol;
  } catch (const InputError& refusal) {
    throw InputError(
        mapped(refusal.errors(), [&](const Diagnostic& error) { return spliced.original(error); }));
  }
}

}  // namespace sate
