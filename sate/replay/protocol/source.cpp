// To shorten an attack or to change its parts heeds only the model. It may drop an event that a restriction
// of the source asks for, or put in a message of the wrong type, so the earlier forms are tried too.
#include "sate/replay/protocol/source.hpp"

#include <algorithm>
#include <utility>

namespace sate {
namespace {

// The attack with numbers in the place of some names that the intruder has made up, if both replays then
// accept it. The n-th name becomes n times the `stride`.
std::optional<Run> with_numbers(Protocol& protocol, const Run& attack, std::size_t stride,
                                const Options& options, const Budget& budget) {
  constexpr std::size_t most_names = 6;
  Terms& terms = protocol.terms;
  std::vector<TermId> all_values;
  for (const Firing& firing : attack.firings)
    for (const auto& [variable, value] : firing.values) all_values.push_back(value);
  const std::vector<TermId> names =
      filtered(subterms_with(terms, Op::constant, all_values),
               [&](TermId name) { return terms.origin(name) == Origin::intruder; });
  for (unsigned subset = 1; subset < 1U << std::min(names.size(), most_names); ++subset) {
    IdMap<TermId, TermId> numbers;
    for (std::size_t position = 0; subset >> position != 0; ++position)
      if ((subset >> position) % 2 == 1)
        numbers[names[position]] = protocol.source_replay->number(terms, (position + 1) * stride);
    const auto change = [&](Substitution& values) {
      for (const auto& [variable, value] : std::exchange(values, {}))
        values.bind(variable, with_replacements(terms, value, numbers));
    };
    Run changed = attack;
    for (Firing& firing : changed.firings) change(firing.values);
    change(changed.violation->values);
    if (!replay(protocol, changed, options, budget) && !refusal_by_source(protocol, changed, options))
      return changed;
  }
  return {};
}

}  // namespace

VettedAttack vetted(Protocol& protocol, const Run& attack, const Options& options) {
  const Budget unlimited;  // an attack that was found in time is not lost to the limit
  const Run shorter = shortened(protocol, attack, options, unlimited);
  Run plainest = with_genuine_parts(protocol, shorter, options, unlimited);
  if (!refusal_by_source(protocol, plainest, options)) return {std::move(plainest), {}};
  if (!refusal_by_source(protocol, shorter, options)) return {shorter, {}};
  // Either all are 0, or they differ from each other and from the small numbers that a file is likely to test
  // for.
  for (const std::size_t stride : {0U, 7U})
    if (std::optional<Run> numbered = with_numbers(protocol, shorter, stride, options, unlimited))
      return {std::move(*numbered), {}};
  return {attack, refusal_by_source(protocol, attack, options)};
}

}  // namespace sate
