// The sources are listed with the initial knowledge first, so that the search tries that before any event.
#include "engine/backward/sources.hpp"

namespace sate::backward {

Sources::Sources(const Scenario& scenario, Theory& theory, const IdSet<TermId>& in_clear, Sums sums)
    : theory_(theory), terms_(theory.terms), sums_(sums) {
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
  given_.insert(given.begin(), given.end());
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
        return std::ranges::any_of(
            parts_of(message), [&](const Part& part) { return part.term == variable && !part.is_in_sum; });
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

void Sources::collect(const Part& part, std::vector<Part>& found) {
  const Op op = terms_.op(part.term);
  if (op == Op::pair || (op == Op::xor_ && sums_ == Sums::transparent)) {
    for (const TermId inner : terms_.args(part.term))
      collect({inner, part.ciphertexts, part.keys, part.is_in_sum || op == Op::xor_}, found);
    return;
  }
  const auto is_the_same = [&](const Part& other) {
    return other.term == part.term && other.ciphertexts == part.ciphertexts &&
           other.is_in_sum == part.is_in_sum;
  };
  if (std::ranges::any_of(found, is_the_same)) return;
  found.emplace_back(part).may_hold_more = theory_.is_open(part.term) || op == Op::xor_;
  if (op != Op::crypt && op != Op::scrypt) return;
  Part inside{terms_.arg(part.term, 1), part.ciphertexts, part.keys, part.is_in_sum};
  inside.ciphertexts.push_back(part.term);
  inside.keys.push_back(theory_.key_that_opens(part.term));
  collect(inside, found);
}

const std::vector<Part>& Sources::parts_of(TermId message) {
  const auto [entry, is_new] = parts_.try_emplace(message);
  if (is_new) collect({.term = message}, entry->second);
  return entry->second;
}

bool Sources::is_public(TermId term) const {
  if (!terms_.is_ground(term)) return false;
  if (given_.contains(term) || terms_.origin(term) == Origin::intruder) return true;
  return (theory_.is_composable(term) || terms_.op(term) == Op::exp || terms_.op(term) == Op::xor_) &&
         std::ranges::all_of(terms_.args(term), [this](TermId part) { return is_public(part); });
}

}  // namespace sate::backward
