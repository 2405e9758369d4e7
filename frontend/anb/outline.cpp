// The names of an AnB file, and for each action what its recipient makes of the message.
#include <algorithm>

#include "frontend/anb/declared_names.hpp"
#include "frontend/anb/grammar.hpp"
#include "frontend/anb/read.hpp"
#include "frontend/anb/roles.hpp"
#include "sate/format.hpp"

namespace sate {
namespace anb {
namespace {

using Class = Outline::Kind;

Class class_of(std::string_view type, std::string_view name) {
  if (type == "Function" || type == "Format") return Class::function;
  if (type == "Agent") return Class::role;
  return is_capital(name.front()) ? Class::variable : Class::constant;
}

void declare_names(const Node& types, Outline& outline) {
  for (const Node& item : types.children) {
    if (item.kind == Kind::declaration)
      for (const Node& name : item.arguments())
        outline.declare(
            {name.text, class_of(item[0].text, name.text), formatted("{} {}", item[0].text, name.text)});
    if (item.kind != Kind::definition) continue;
    outline.declare({item[0][0].text, Class::macro, std::string(item.text)});
    for (const Node& parameter : item[0].arguments())
      outline.declare(
          {parameter.text, Class::variable, formatted("a parameter of {}", item[0][0].text), item.text});
  }
}

// A channel is modelled by a signature and an encryption, which the user has not written.
bool stands_for_a_channel(const ProtocolDraft& draft, TermId term) {
  const Terms& terms = draft.terms;
  if (!terms.is(term, sym::crypt)) return false;
  const TermId key = terms.arg(term, 0);
  const TermId public_key = terms.op(key) == Op::inv ? terms.arg(key, 0) : key;
  const ChannelKeys& channels = draft.protocol.notes.spelling.functions.channels;
  return channels.owner(terms, public_key) != no_term || draft.applies(channels.pseudonym, public_key);
}

std::string explanation_of(const ProtocolDraft& draft, const Action& action, Memory::Account account) {
  std::erase_if(account.opened, [&](TermId term) { return stands_for_a_channel(draft, term); });
  const auto shown = [&](TermId term) { return draft.shown(term); };
  const auto line = [&](std::string_view deed, const std::vector<TermId>& terms) {
    return formatted("\n  {:15}{}", deed, terms.empty() ? "nothing" : joined(terms, ";  ", shown));
  };
  return formatted("On receiving this message, {}{}{}{}{}", action.recipient.text,
                   account.opened.empty() ? "" : line("opens", account.opened),
                   line("checks", account.checked), line("learns", account.learnt),
                   line("stores unread", account.unread));
}

}  // namespace
}  // namespace anb

void outline_anb(const Source& source, Budget& budget, Outline& outline) {
  using namespace anb;
  outline.line_comments = {"#"};
  outline.predefine(Class::keyword, words_of("Protocol Types Definitions Knowledge Actions Goals where "
                                             "authenticates weakly on guessable secret between at"));
  outline.predefine(Class::type, built_in_type_names());
  outline.predefine(Class::function, words_of("inv exp xor"));

  ProtocolDraft draft(Terms(), source, budget);
  draft.protocol.terms.signature.takes_roots = true;
  const auto tree = syntax::tree_of<grammar::file>(grammar::Parser(draft.log, budget, nullptr));
  declare_names(tree.root[1], outline);
  if (is_damaged(tree.root)) return;
  const Narration narration = read_narration(draft, tree.root);
  draft.log.throw_errors();
  // A message that its sender cannot build is an error, and then these notes help most.
  for (const Script& script : project(draft, narration))
    for (const auto& [action, account] : script.receipts)
      outline.notes.push_back({action->text, explanation_of(draft, *action, account)});
}

}  // namespace sate
