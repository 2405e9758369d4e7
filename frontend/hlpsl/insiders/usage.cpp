#include "frontend/hlpsl/insiders/usage.hpp"

#include <algorithm>

#include "frontend/protocol/goals.hpp"
#include "frontend/protocol/messages.hpp"
#include "sate/lists.hpp"
#include "sate/prelude.hpp"

namespace sate::hlpsl::insiders {
namespace {

class UsageReader {
 public:
  UsageReader(Specification& spec, const SetElements& elements, const Unfolded& instance)
      : spec_(spec), elements_(elements), instance_(instance) {}

  Usage read() {
    usage_.player = instance_.values[*definition_.player];
    read_slots();
    for (const Transition& transition : transitions_) {
      collect_messages(transition);
      read_promises(transition);
    }
    for (const Message& message : messages_) note_first_use(message);
    for (const Message& message : messages_) note_fields_within(message.term, message.is_built);
    for (const Message& message : messages_) note_unmasking(message);
    for (const Message& message : messages_) read_part(message.term, message.is_built, usage_.items);
    for (const Message& message : messages_)
      for (const TermId variable : variables_of(terms_, {message.term}))
        if (!message.is_built && terms_.type(variable) == type::agent && !contains(signed_for_, variable))
          usage_.learns_its_peer = true;
    return std::move(usage_);
  }

 private:
  struct Message {
    TermId term;
    bool is_built;               // or else received and checked
    TermId stored_in = no_term;  // the variable, if the term is assigned to one
  };

  // A variable that no transition changes stands for its first value.
  void read_slots() {
    const std::vector<std::size_t> slots = definition_.slots();
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
      const TermId value = instance_.values[slots[slot]];
      bool changes = false;
      for (const Transition& transition : transitions_)
        changes = changes || terms_.arg(transition.before, slot) != terms_.arg(transition.after, slot);
      for (const TermId part : flattened(terms_, value)) given_whole_.insert(part);
      if (!changes)
        fixed_.emplace(definition_.variables[slots[slot]].name, value);
      else if (slots[slot] < definition_.parameter_count && !is_constant_of(terms_, value, type::agent))
        read_part(value, true, usage_.items);
    }
  }

  // The term with the fixed values filled in, and with one variable for X and X'.
  TermId resolved(TermId term) {
    spec_.budget.poll();
    if (terms_.op(term) == Op::constant) add_once(usage_.written, term);
    if (!terms_.is_variable(term))
      return spec_.limited(map_arguments(terms_, term, [&](TermId part) { return resolved(part); }),
                           instance_.where);
    if (const auto fixed = fixed_.find(terms_.stem(term)); fixed != fixed_.end()) return fixed->second;
    return terms_.variable(terms_.stem(term), terms_.type(term) == type::agent ? type::agent : type::message);
  }

  void collect_messages(const Transition& transition) {
    const Guard& guard = transition.guard;
    for (const TermId message : guard.known) messages_.push_back({resolved(message), false});
    for (const auto& [left, right] : guard.equal)
      for (const TermId side : {left, right}) messages_.push_back({resolved(side), false});
    for (const auto* facts : {&guard.present, &guard.absent, &transition.adds})
      for (const TermId fact : *facts)
        if (terms_.head(fact) == sym::contains) read_part(resolved(terms_.arg(fact, 1)), true, usage_.items);
    for (const TermId message : transition.sends) {
      messages_.push_back({resolved(message), true});
      for (const TermId part : flattened(terms_, messages_.back().term))
        if (terms_.op(part) == Op::constant) add_once(usage_.published, part);
    }
    // What is stored may be sent later. A stored numeral is only a state.
    for (const TermId stored : terms_.args(transition.after)) {
      if (is_constant_of(terms_, stored, type::nat) || contains(terms_.args(transition.before), stored))
        continue;
      messages_.push_back({resolved(stored), true});
      if (terms_.op(messages_.back().term) == Op::constant) usage_.sent.push_back({messages_.back().term});
      const TermId old = terms_.arg(transition.before, position_of(terms_.args(transition.after), stored));
      if (terms_.is_variable(old)) messages_.back().stored_in = resolved(old);
      if (terms_.is(stored, sym::apply) && terms_.arg(stored, 1) == old)
        add_once(usage_.clocks, resolved(terms_.arg(stored, 0)));
    }
  }

  std::vector<TermId> lock_of(const std::vector<TermId>& keys) const {
    std::vector<TermId> lock = subterms_with(terms_, Op::constant, keys);
    make_set(lock);
    return lock;
  }

  // The fields of a list, which are like `around`, and those within its parts.
  void note_fields(TermId list, const Field& around, bool is_built) {
    spec_.budget.poll();
    const std::vector<TermId> parts = flattened(terms_, list);
    for (std::size_t position = 0; position < parts.size(); ++position) {
      note_fields_within(parts[position], is_built);
      if (is_built || terms_.is_variable(parts[position]))
        (is_built ? usage_.sent : usage_.received)
            .push_back({parts[position], around.head, around.lock, position, parts.size()});
    }
  }

  // A role does not read a ticket that it spells out and passes on.
  void note_fields_within(TermId term, bool is_built) {
    const Op op = terms_.op(term);
    if (op == Op::pair)
      for (const TermId part : terms_.args(term)) note_fields_within(part, is_built);
    if (is_cipher(terms_, term) && !passed_on_.contains(term))
      note_fields(terms_.arg(term, 1), {.head = terms_.head(term), .lock = lock_of({terms_.arg(term, 0)})},
                  is_built);
    if (op != Op::xor_) return;
    const std::vector<TermId> summands = flattened(terms_, term, op);
    for (std::size_t position = 0; position < summands.size(); ++position)
      note_fields(summands[position], {.head = sym::xor_, .lock = lock_of(without(summands, position))},
                  is_built);
  }

  // A role may receive a sum as a whole, in X, and take the pad off later, as in Y' := xor(X, h(Kab.N)). What
  // was sent under that pad is then the value of this sum, and of Y.
  void note_unmasking(const Message& message) {
    for_each_subterm(terms_, message.term, [&](TermId sum) {
      spec_.budget.poll();
      if (terms_.op(sum) != Op::xor_) return;
      const std::vector<TermId> summands = flattened(terms_, sum, Op::xor_);
      const std::vector<TermId> lock = lock_of(summands);
      const auto is_received = [&](TermId part) {
        return terms_.is_variable(part) && !first_built_.at(part);
      };
      if (lock.empty() || std::ranges::none_of(summands, is_received)) return;
      usage_.received.push_back({sum, sym::xor_, lock});
      if (sum == message.term && message.stored_in != no_term)
        usage_.received.push_back({message.stored_in, sym::xor_, lock});
    });
  }

  void note_first_use(const Message& message) {
    for_each_subterm(terms_, message.term, [&](TermId part) {
      spec_.budget.poll();
      const bool was_built = first_built_.try_emplace(part, message.is_built).first->second;
      if (!was_built && message.is_built) passed_on_.insert(part);
    });
  }

  bool depends_only_on_names(TermId term) const {
    return !has_variable(terms_, term, [&](TermId variable) { return terms_.type(variable) != type::agent; });
  }

  void read_part(TermId term, bool is_built, std::vector<TermId>& items) {
    spec_.budget.poll();
    const Op op = terms_.op(term);
    if (op == Op::variable) return;
    if (op == Op::constant || op == Op::inv || given_whole_.contains(term) ||
        (terms_.is(term, sym::apply) && depends_only_on_names(term))) {
      if (depends_only_on_names(term)) add_once(elements_.contains(term) ? usage_.sets : items, term);
      return;
    }
    if (is_cipher(terms_, term)) return read_cipher(term, is_built, items);
    const TermId first = terms_.arg(term, 0);
    if ((terms_.is(term, sym::apply) && is_constant_of(terms_, first, type::hash_func)) ||
        (op == Op::exp && terms_.op(first) == Op::constant && terms_.type(first) != type::symmetric_key))
      add_once(usage_.algorithms, first);
    // To write out a public key exp(g,x), a role need not have x.
    if (op == Op::exp && contains(spec_.protocol.knowledge, term)) return read_part(first, true, items);
    const bool is_forwarded = terms_.is(term, sym::apply) && passed_on_.contains(term);
    for (const TermId part : terms_.args(term))
      read_part(part, is_built || terms_.is(term, sym::apply), is_forwarded ? usage_.forwarded : items);
  }

  void read_cipher(TermId cipher, bool is_built, std::vector<TermId>& outer) {
    if (!is_built && first_built_.at(cipher)) return;  // its own message has come back
    const TermId key = terms_.arg(cipher, 0);
    const bool is_forwarded = passed_on_.contains(cipher);
    const bool makes = is_built && !is_forwarded;
    for (const TermId constant : constants_in(terms_, key)) add_once(usage_.keys, constant);
    std::vector<TermId>& items = is_forwarded ? usage_.forwarded : outer;
    if (terms_.op(key) == Op::inv) {
      read_part(terms_.arg(key, 0), makes, items);
      if (!makes)
        terms_.collect_variables(terms_.arg(cipher, 1), signed_for_);
      else if (terms_.is_ground(cipher))
        add_once(usage_.statements, cipher);
      else
        read_part(key, true, items);
    } else {
      read_part(key, true, items);
      if (terms_.is(cipher, sym::crypt) && !makes) read_part(terms_.make(sym::inv, {key}), true, items);
    }
    read_part(terms_.arg(cipher, 1), makes, items);
  }

  std::vector<TermId> sharers_of(TermId secret, const Transition& transition) {
    const TermId set = terms_.arg(secret, 2);
    if (const auto given = elements_.find(resolved(set)); given != elements_.end()) return given->second;
    std::vector<TermId> sharers;
    for (const TermId fact : transition.adds)
      if (terms_.head(fact) == sym::contains && terms_.arg(fact, 1) == set)
        sharers.push_back(resolved(terms_.arg(fact, 0)));
    return sharers;
  }

  // From the first message so far that has a part of the value; all of them if none has.
  std::vector<TermId> evidence_for(TermId value) const {
    const std::vector<TermId> variables = variables_of(terms_, {value});
    std::vector<TermId> evidence;
    bool has_arrived = false;
    for (const Message& message : messages_) {
      spec_.budget.poll();
      if (message.is_built) continue;
      if (!has_arrived && mentions_any(terms_, message.term, variables)) {
        has_arrived = true;
        evidence.clear();
      }
      for (const TermId constant : constants_in(terms_, message.term)) add_once(evidence, constant);
    }
    return evidence;
  }

  void read_promises(const Transition& transition) {
    for (const TermId event : transition.adds) {
      if (protocol::event_label(terms_, event) == no_term) continue;
      const Symbol kind = terms_.head(event);
      const bool is_secret = kind == sym::secret;
      const TermId label = resolved(protocol::event_label(terms_, event));
      if (!spec_.goal_labels.empty() && terms_.is_ground(label) && !contains(spec_.goal_labels, label))
        continue;
      const std::vector<TermId> named =
          is_secret ? sharers_of(event, transition)
                    : std::vector{resolved(terms_.arg(event, 0)), resolved(terms_.arg(event, 1))};
      Promise& promise = usage_.promises.emplace_back();
      promise.is_private = is_secret && std::ranges::count(named, usage_.player) == std::ssize(named);
      if (is_secret) promise.secret = resolved(terms_.arg(event, 0));
      if (kind == sym::request || kind == sym::wrequest)
        promise.evidence = evidence_for(resolved(terms_.arg(event, 3)));
      for (const TermId agent : named)
        if (is_constant_of(terms_, agent, type::agent)) add_once(promise.agents, agent);
    }
  }

  Specification& spec_;
  Terms& terms_ = spec_.terms;
  const SetElements& elements_;
  const Unfolded& instance_;
  const Definition& definition_ = spec_.definitions[instance_.callee];
  const std::vector<Transition>& transitions_ = spec_.protocol.roles[instance_.callee].transitions;
  std::unordered_map<std::string_view, TermId> fixed_;  // by the variable's name
  IdSet<TermId> given_whole_;
  std::vector<Message> messages_;    // in the order of the role's text
  IdMap<TermId, bool> first_built_;  // for each part of a message, whether it is built before it is received
  IdSet<TermId> passed_on_;
  std::vector<TermId> signed_for_;  // the variables in the signatures that it checks
  Usage usage_;
};

}  // namespace

bool Usage::sends(TermId constant) const {
  return contains(published, constant) || std::ranges::count(sent, constant, &Field::value) != 0;
}

Usage usage_of(Specification& spec, const SetElements& elements, const Unfolded& instance) {
  return UsageReader(spec, elements, instance).read();
}

}  // namespace sate::hlpsl::insiders
