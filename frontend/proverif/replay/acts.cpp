#include "frontend/proverif/replay/acts.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/logic/matching.hpp"

namespace sate::proverif::concrete {
namespace {

std::string_view noun_for(Deed::Kind kind) {
  switch (kind) {
    case Deed::Kind::spawn:
    case Deed::Kind::start: return "process";
    case Deed::Kind::fresh:
    case Deed::Kind::reveal: return "'new'";
    case Deed::Kind::input:
    case Deed::Kind::take: return "input";
    case Deed::Kind::output:
    case Deed::Kind::offer:
    case Deed::Kind::release: return "output";
    case Deed::Kind::get:
    case Deed::Kind::miss: return "'get'";
    case Deed::Kind::insert: return "'insert'";
    case Deed::Kind::event: break;
  }
  return "event";
}

}  // namespace

std::vector<Act> acts_of(const Script& script, const Protocol& protocol, const Run& run, Algebra& algebra) {
  std::vector<Act> acts;
  const auto add = [&](Deed deed, const Substitution& values) -> Act& {
    for (TermId* term : {&deed.value, &deed.channel, &deed.ticket})
      if (*term != no_term) *term = algebra.value(*term, values);
    return acts.emplace_back(Act{.deed = deed, .time = static_cast<Time>(2 * acts.size() + 2)});
  };
  for (const Deed& deed : script.opening) add(deed, {});
  IdSet<std::size_t> forked;  // any other instance carries on the main process
  for (std::size_t position = 0; position < run.firings.size(); ++position) {
    const Firing& firing = run.firings[position];
    const std::size_t role = protocol.instances[firing.instance].role;
    if (role >= script.deeds.size()) continue;  // it is a rule of the intruder's
    for (const Deed& deed : script.deeds[role][firing.transition]) {
      Act& act = add(deed, firing.values);
      act.firing = position;
      if (deed.kind == Deed::Kind::start) forked.insert(firing.instance);
      if (forked.contains(firing.instance)) act.process = firing.instance;
    }
  }
  return acts;
}

bool is_left_lying(const Act& act, const std::vector<Act>& acts) {
  return act.deed.kind == Deed::Kind::offer && std::ranges::none_of(acts, [&](const Act& other) {
           return other.deed.kind == Deed::Kind::take && other.deed.ticket == act.deed.ticket;
         });
}

void reject(const Act& act, const std::string& words) {
  throw Rejection(
      formatted("the {} in line {} {}", noun_for(act.deed.kind), act.deed.statement->place.line, words));
}

Importer::Importer(const Script& script, Terms& terms, const std::vector<Act>& acts, Values& values)
    : script_(script), terms_(terms), values_(values) {
  for (SymbolId symbol = 0; symbol < script.symbols.size(); ++symbol)
    if (script.symbols[symbol] != no_term) functions_.emplace(terms.head(script.symbols[symbol]), symbol);
  for (const Act& act : acts)
    if (act.deed.kind == Deed::Kind::fresh &&
        !known_.emplace(act.deed.value, values.new_name({act.deed.statement->id, {}})).second)
      reject(act, "gives a name that is not new");
}

Value Importer::value_of(TermId term) {
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  const Value value = imported(term);
  return known_[term] = value;
}

// A name that the model calls fresh, but that no act has made, is one that the intruder cannot have.
Value Importer::imported(TermId term) {
  if (term == no_term || !terms_.is_ground(term)) return failure;
  const std::span<const TermId> parts = terms_.args(term);
  if (parts.empty() &&
      (terms_.origin(term) == Origin::intruder || term == intruder_name || term == start_signal))
    return values_.new_name({});
  for (const auto& [commutative, spelling] : script_.spellings) {
    if (Substitution arguments; match(terms_, commutative, term, arguments))
      return value_of(arguments.apply(terms_, spelling));
  }
  const auto function = functions_.find(terms_.head(term));
  if (function == functions_.end() || terms_.args(script_.symbols[function->second]).size() != parts.size())
    return failure;
  return values_.apply(function->second, mapped(parts, [&](TermId part) { return value_of(part); }));
}

}  // namespace sate::proverif::concrete
