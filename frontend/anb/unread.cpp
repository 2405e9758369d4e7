#include "frontend/anb/unread.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/hash.hpp"
#include "sate/openings.hpp"
#include "sate/prelude.hpp"

namespace sate::anb {
namespace {

// The variables in what the role sends, and in what its goals are about.
IdSet<TermId> used_by(const Terms& terms, const Script& script) {
  IdSet<TermId> used;
  for (const Transition& step : script.steps)
    for (const TermId variable : variables_of(terms, step.sends, variables_of(terms, step.adds)))
      used.insert(variable);
  return used;
}

// The message in which the role is first sent the part. Null if the file does not write it so.
const Message* message_with(const Narration& narration, TermId role, TermId part) {
  for (const Action& action : narration.actions)
    if (action.recipient.role == role && std::ranges::count(action.message.parts, part, &Mention::term) != 0)
      return &action.message;
  return nullptr;
}

// A narration may end before a ticket is passed on. A ticket is under a key that is not made from the role's
// name, and has a copy of what the role learns from another cipher of the message.
bool is_ticket(const Terms& terms, Memory& memory, TermId role, const Message& message, TermId part) {
  if (!terms.is(part, sym::scrypt) || occurs(terms, role, terms.arg(part, 0))) return false;
  const std::vector<TermId> unread = memory.unread();
  return memory.build(terms.arg(part, 1)) != no_term &&
         std::ranges::any_of(message.parts, [&](const Mention& other) {
           return is_cipher(terms, other.term) && !contains(unread, other.term);
         });
}

}  // namespace

std::string hint_on_order(const ProtocolDraft& draft, const Memory& memory, TermId role, TermId lacking,
                          std::string otherwise) {
  const TermId held = memory.with_other_order(lacking);
  if (held == no_term) return otherwise;
  return formatted("{} has {}, which is not {}: the order of the arguments counts", draft.shown(role),
                   draft.shown(held), draft.shown(lacking));
}

void warn_of_unread_parts(ProtocolDraft& draft, const Narration& narration, const Script& script,
                          Memory& memory) {
  const Terms& terms = draft.terms;
  const Entry& entry = *script.entry;
  const IdSet<TermId> used = used_by(terms, script);
  for (const TermId part : memory.unread()) {
    draft.budget.poll();
    if (!draft.log.takes_warnings()) return;
    if (used.contains(memory.build(part))) continue;
    const Message* message = message_with(narration, entry.role, part);
    const bool is_hash = terms.is(part, sym::apply);
    const std::vector<Opening> openings = openings_of(draft.terms, part);
    if (message == nullptr || (!is_hash && (openings.empty() || openings[0].needs.empty()))) continue;
    const TermId needed = is_hash ? terms.arg(part, 1) : draft.algebra.normal(openings[0].needs[0]);
    const std::vector<TermId> lacking = memory.missing(needed);
    const auto swapped =
        std::ranges::find_if(lacking, [&](TermId key) { return memory.with_other_order(key) != no_term; });
    // A hash that is never checked may well be a commitment or a name.
    const bool may_be_meant = is_hash || is_ticket(terms, memory, entry.role, *message, part);
    if (lacking.empty() || (may_be_meant && swapped == lacking.end())) continue;
    const TermId key = swapped == lacking.end() ? lacking.front() : *swapped;
    const std::string usual_hint =
        formatted("if {0} is meant to open it, use a key that {0} has", entry.text);
    draft.log.warn(message->text_of(part), "unread-part",
                   about("{0} lacks {1}, so {0} stores this part {2} and accepts anything in its place",
                         entry.text, draft.shown(key), is_hash ? "unchecked" : "unread"),
                   hint_on_order(draft, memory, entry.role, key, usual_hint));
  }
}

}  // namespace sate::anb
