// The rules themselves are in the files that Flaw::Kind names.
#include "engine/backward/refiner.hpp"

namespace sate::backward {

Refiner::Refiner(const Scenario& scenario, Theory& theory, const Options& options,
                 const StaticAnalysis& statics, Sums sums, PartialRun& run, const Budget& budget)
    : scenario_(scenario),
      theory_(theory),
      terms_(theory.terms),
      intruder_keys_(options.intruder_keys),
      has_sums_(statics.has_sums),
      has_masks_(has_sums_ && sums == Sums::masking),
      run_(run),
      budget_(budget),
      sources_(scenario, theory, statics.in_clear, sums) {
  for (const TermId fact : scenario.facts) additions_[terms_.head(fact)].emplace_back(nothing, fact);
  IdMap<std::uint32_t, std::uint32_t> last_copy;
  for (EventId id = 0; id < scenario.events.size(); ++id) {
    const Event& event = scenario.events[id];
    if (event.kind != Event::Kind::step) continue;
    for (const TermId fact : event.adds) additions_[terms_.head(fact)].emplace_back(id, fact);
    for (const TermId fact : event.deletes) deletions_[terms_.head(fact)].emplace_back(id, fact);
    const std::uint32_t original = scenario.events[event.original].owner;
    std::uint32_t& last = last_copy.try_emplace(original, original).first.value();
    if (last != event.owner) previous_copy_[event.owner] = std::exchange(last, event.owner);
  }
  find_free_turns();
}

Status Refiner::examine(const Flaw& flaw, Repairs& repairs) {
  has_used_symmetry_ = false;
  const Status status = apply_rule(flaw, repairs);
  if (has_used_symmetry_) repairs.takes_a_choice = true;
  return status;
}

Status Refiner::apply_rule(const Flaw& flaw, Repairs& repairs) {
  switch (flaw.kind) {
    case Flaw::Kind::entry: return enter(flaw, repairs);
    case Flaw::Kind::arrival: return arrive(flaw, repairs);
    case Flaw::Kind::equation: return solve(flaw, repairs);
    case Flaw::Kind::membership: return choose_member(flaw, repairs);
    case Flaw::Kind::placement: return place(flaw, repairs);
    case Flaw::Kind::need: return meet_need(flaw, repairs);
    case Flaw::Kind::derivation:
    case Flaw::Kind::origin:
    case Flaw::Kind::extraction: return derive(flaw, repairs);
    case Flaw::Kind::inside:
    case Flaw::Kind::part: return look_inside(flaw, repairs);
    case Flaw::Kind::raising: return raise(flaw, repairs);
    case Flaw::Kind::own_key: return check_own_key(flaw);
    case Flaw::Kind::difference: return must_match(flaw.term, flaw.other) ? run_.fail() : Status::idle;
    case Flaw::Kind::presence: return find_fact(flaw, repairs);
    case Flaw::Kind::persistence: return protect(flaw, repairs);
    case Flaw::Kind::absence: return keep_absent(flaw, repairs);
    case Flaw::Kind::justification: break;
  }
  return refute(flaw, repairs);
}

}  // namespace sate::backward
