#include "frontend/anb/roles.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "frontend/anb/exposure.hpp"
#include "frontend/anb/goals.hpp"
#include "frontend/anb/memory.hpp"
#include "frontend/anb/unread.hpp"
#include "frontend/characters.hpp"
#include "sate/format.hpp"

namespace sate::anb {
namespace {

class Projector {
 public:
  Projector(ProtocolDraft& draft, const Narration& narration)
      : draft_(draft), narration_(narration), goals_(draft, narration) {
    for (const TermId agent : narration.agents) introduced_.insert(agent);
    for (const Entry& entry : narration.entries) {
      scripts_.push_back({&entry, {}});
      memories_.emplace_back(draft, initial_knowledge(entry), entry.text);
      require_names(entry, memories_.back());
      for (const TermId known : entry.known)
        for_each_subterm(terms_, known, [&](TermId part) { listed_.insert(part); });
    }
  }

  std::vector<Script> project() {
    for (std::size_t sent = 0; sent <= actions_.size(); ++sent) add_step(sent);
    for (std::size_t role = 0; role < scripts_.size(); ++role)
      warn_of_unread_parts(draft_, narration_, scripts_[role], memories_[role]);
    return filtered(std::move(scripts_), [](const Script& script) { return !script.steps.empty(); });
  }

 private:
  std::vector<TermId> initial_knowledge(const Entry& entry) {
    std::vector<TermId> known = entry.known;
    for (const TermId format : draft_.protocol.notes.spelling.functions.formats) known.push_back(format);
    for (const TermId function : narration_.channel_functions) {
      known.push_back(function);
      known.push_back(draft_.algebra.inverse(draft_.applied(function, entry.role)));
    }
    // Its own pseudonym is the one that a role does not take on trust.
    known.push_back(draft_.applied(draft_.pseudonym, entry.role));
    return known;
  }

  void require_names(const Entry& entry, Memory& memory) {
    for (const auto& [variable, text] : entry.variables)
      if (memory.build(variable) == no_term) {
        const std::string_view name = terms_.name(variable);
        draft_.log.error(text,
                         about("{} knows a term with {} in it, but not {} itself", entry.text, name, name),
                         formatted("add {} to the Knowledge of {}", name, entry.text));
        memory.assume(variable);
      }
  }

  // The role that takes the step before the action of this number, or the last step.
  TermId player(std::size_t sent) const {
    return sent == 0 ? actions_[0].sender.role : actions_[sent - 1].recipient.role;
  }

  // The next step of the same role, or one more than the last step of all.
  std::size_t next_step(std::size_t sent) const {
    std::size_t later = sent + 1;
    while (later <= actions_.size() && player(later) != player(sent)) ++later;
    return later;
  }

  // Users count the messages from 1.
  std::string label(std::size_t sent) const {
    if (sent == 0) return "send1";
    return sent == actions_.size() ? formatted("receive{}", sent)
                                   : formatted("receive{}-send{}", sent, sent + 1);
  }

  std::string deed(std::size_t sent) const {
    if (sent == 0) return "sends message 1";
    return formatted("receives message {}{}", sent,
                     sent == actions_.size() ? "" : formatted(" and sends message {}", sent + 1));
  }

  void add_step(std::size_t sent) {
    const TermId role = player(sent);
    const auto position = static_cast<std::size_t>(narration_.entry_of(role) - narration_.entries.data());
    Memory& memory = memories_[position];
    Script& script = scripts_[position];
    Transition step{.label = label(sent),
                    .place = draft_.log.place(actions_[sent == 0 ? 0 : sent - 1].text),
                    .deed = deed(sent)};
    if (script.steps.empty()) add_conditions(*script.entry, step);
    if (sent > 0) {
      Memory::Receipt receipt = memory.receive(actions_[sent - 1].message.term);
      step.guard.known = {receipt.pattern};
      step.guard.equal = std::move(receipt.checks);
      script.receipts.emplace_back(&actions_[sent - 1], std::move(receipt.account));
      step.sender = name_of(actions_[sent - 1].sender, memory);
    }
    refuse_seen_numbers(script, memory, step);
    if (sent < actions_.size()) send(actions_[sent], memory, step);
    const Moment moment{role, memory, step, next_step(sent) > actions_.size(), sent, next_step(sent)};
    goals_.add_events(moment);
    add_landmarks(draft_, narration_, moment, script.steps);
    add_definitions(position, step);
    script.steps.push_back(std::move(step));
  }

  // For a trace to use the names. A part that the role stores unchecked may be anything, and so gets none.
  void add_definitions(std::size_t role, Transition& step) {
    for (const auto& [name, term] : narration_.abbreviations) {
      if (named_.contains({role, name})) continue;
      const TermId value = memories_[role].build(term);
      if (value == no_term || terms_.args(value).empty()) continue;
      named_.emplace(role, name);
      step.definitions.push_back({terms_.variable(name, type::message), draft_.algebra.normal(value)});
    }
  }

  // A `where` clause holds for the roles that know all its agents from the start.
  void add_conditions(const Entry& entry, Transition& step) const {
    const std::vector<TermId> parameters = mapped(entry.variables, &Mention::term);
    for (const Comparison sides : narration_.unequal)
      if (variables_of(terms_, {sides.left, sides.right}, parameters) == parameters)
        step.guard.unequal.push_back(sides);
  }

  // An agent takes a sequence number in one role instance only, which may then be sent it again.
  void refuse_seen_numbers(const Script& script, Memory& memory, Transition& step) {
    const std::vector<TermId> received = valued_variables(terms_, step.guard);
    for (const TermId number : narration_.sequence_numbers) {
      const TermId value = memory.build(number);
      if (!contains(received, value)) continue;
      const TermId seen = terms_.make(terms_.symbol("seen"), {script.entry->role, value});
      const auto records_it = [&](const Transition& earlier) { return contains(earlier.adds, seen); };
      if (std::ranges::any_of(script.steps, records_it)) continue;
      step.guard.absent.push_back(seen);
      step.adds.push_back(seen);
    }
  }

  void send(const Action& action, Memory& memory, Transition& step) {
    for (const TermId variable : variables_of(terms_, {action.message.term}))
      if (introduced_.insert(variable).second) step.fresh.push_back(memory.create(variable));
    while (memory.build(action.message.term) == no_term)
      for (const TermId part : memory.missing(action.message.term)) {
        draft_.log.error(action.message.text_of(part),
                         about("{} cannot build this message: it lacks {}", terms_.name(action.sender.role),
                               Detail{draft_.shown(part)}),
                         remedy(action, memory, part));
        memory.assume(part);
      }
    step.sends = {memory.send(action.message.term)};
    step.recipients = {name_of(action.recipient, memory)};
  }

  std::string remedy(const Action& action, const Memory& memory, TermId part) const {
    const std::string_view role = terms_.name(action.sender.role);
    const std::string shown = draft_.shown(part);
    if (terms_.op(part) == Op::constant && !listed_.contains(part))
      return formatted(
          "no role knows the constant {}; {}add it to the Knowledge of those that use it", shown,
          is_letter(shown[0])
              ? formatted("a value that {} creates starts with a capital, as in {}{}; if it is fixed, ", role,
                          static_cast<char>(shown[0] - 'a' + 'A'), shown.substr(1))
              : "");
    if (std::string order_hint = hint_on_order(draft_, memory, action.sender.role, part); !order_hint.empty())
      return order_hint;
    if (terms_.op(part) == Op::inv && listed_.contains(part))
      return "that is another role's private key; {M}inv(K) signs, and {M}K encrypts";
    if (variables_of(terms_, {part}, narration_.agents).size() == narration_.agents.size())
      return formatted("add {} to the Knowledge of {}, or send it to {} first", shown, role, role);
    if (terms_.is(part, sym::apply))
      return formatted("to let {} compute it, add the function {} to its Knowledge", role,
                       draft_.shown(terms_.arg(part, 0)));
    if (terms_.op(part) == Op::inv)
      return "a role has a private key if it is sent it, or if it creates a variable of type PublicKey";
    return formatted("another role creates {}, and {} cannot read it in any earlier message", shown, role);
  }

  // no_term if the role does not know who that is.
  TermId name_of(const Peer& peer, Memory& memory) const {
    return terms_.is_variable(peer.role) ? memory.build(peer.role) : peer.role;
  }

  ProtocolDraft& draft_;
  Terms& terms_ = draft_.terms;
  const Narration& narration_;
  const std::vector<Action>& actions_ = narration_.actions;
  GoalWriter goals_;
  std::vector<Script> scripts_;  // by entry
  std::vector<Memory> memories_;
  IdSet<TermId> introduced_;  // the variables that are in Knowledge or have been created
  IdSet<TermId> listed_;      // all that occurs in Knowledge
  std::set<std::pair<std::size_t, std::string_view>> named_;  // an entry, and a definition that its role has
};

}  // namespace

std::vector<Script> project(ProtocolDraft& draft, const Narration& narration) {
  return Projector(draft, narration).project();
}

}  // namespace sate::anb
