// The sources are listed with the initial knowledge first, so that the search tries that before any event.
#include "engine/backward/sources.hpp"

namespace sate::backward {

Sources::Sources(const Scenario& scenario, Theory& theory, const IdSet<TermId>& in_clear, Sums sums)
    : theory_(theory), terms_(theory.terms), sums_(sums), public_(scenario, theory, false) {
  const IdSet<TermId> received = received_as_parts(scenario);
  const auto add = [&](TermId message, Source source) {
    const auto is_in_clear = [&](TermId term) { return source.sender != nothing && in_clear.contains(term); };
    for (const Part& part : parts_of(message)) {
      note_sent(part, false);
      source.part = &part;
      source.is_passed_on = received.contains(part.term);
      if (!is_in_clear(part.term) && std::ranges::none_of(part.ciphertexts, is_in_clear))
        sources_.push_back(source);
    }
  };
  TermList given;
  for (const TermId message : scenario.knowledge) theory.split(message, given);
  for (const TermId message : given) add(message, {});
  for (const SchemaInstance& instance : scenario.schema_instances)
    if (instance.is_generic) add(instance.message, {.schema = &instance});
  for (EventId id = 0; id < scenario.events.size(); ++id)
    for (const TermId message : scenario.events[id].sends) add(message, {.sender = id});
}

// The variables that no event binds without having them as a part of what it receives. Under a sum a
// variable may cancel, so that does not count.
IdSet<TermId> Sources::received_as_parts(const Scenario& scenario) {
  IdSet<TermId> received;
  TermList others;
  for (const Event& event : scenario.events)
    for (const TermId variable : event.binds) {
      const auto has_it = [&](TermId message) {
        return std::ranges::any_of(parts_of(message), [&](const Part& part) {
          return part.term == variable && !part.is_in_sum && part.narrowing.empty();
        });
      };
      received.insert(variable);
      if (std::ranges::none_of(event.guard.known, has_it)) others.push_back(variable);
    }
  for (const TermId variable : others) received.erase(variable);
  return received;
}

void Sources::note_sent(const Part& part, bool is_in_sum) {
  sent_.insert(part.term);
  if (terms_.op(part.term) == Op::xor_)
    for (const TermId factor : terms_.args(part.term))
      for (const Part& inner : parts_of(factor)) note_sent(inner, true);
  if (!part.may_hold_more && (is_in_sum || !part.ciphertexts.empty())) add_once(hidden_, part.term);
}

void Sources::collect(Part part, std::vector<Part>& found) {
  const TermId whole = part.term;
  const Op op = terms_.op(whole);
  if (theory_.is_transparent(whole) || (op == Op::xor_ && sums_ == Sums::transparent)) {
    part.is_in_sum = part.is_in_sum || op == Op::xor_;
    for (const TermId inner : terms_.args(whole)) {
      part.term = inner;
      collect(part, found);
    }
    return;
  }
  part.may_hold_more = theory_.is_open(whole) || op == Op::xor_;
  if (!add_once(found, part)) return;
  for (const Opening& opening : theory_.openings(whole)) {
    Part inside = part;
    inside.term = opening.part;
    inside.ciphertexts.push_back(whole);
    inside.keys.push_back(opening.needs.empty() ? intruder_name : theory_.concatenated(opening.needs));
    append_all(inside.narrowing, opening.narrowing);
    collect(std::move(inside), found);
  }
}

const std::vector<Part>& Sources::parts_of(TermId message) {
  const auto [entry, is_new] = parts_.try_emplace(message);
  if (is_new) collect({.term = message}, entry->second);
  return entry->second;
}

}  // namespace sate::backward
