#include "symbolic/approximation/exposure.hpp"

#include <algorithm>

namespace sate::symbolic {
namespace {

enum class Factors : std::uint8_t { count, may_cancel };

// The constants and variables that are parts of `term`.
void add_leaf_parts(const Terms& terms, TermId term, Factors factors, IdSet<TermId>& found) {
  const std::span<const TermId> parts = terms.args(term);
  const Op op = terms.op(term);
  if (parts.empty()) found.insert(term);
  if (op == Op::crypt || op == Op::scrypt) add_leaf_parts(terms, parts[1], factors, found);
  if (op == Op::exp || op == Op::inv) add_leaf_parts(terms, parts[0], factors, found);
  if (op == Op::pair || (op == Op::xor_ && factors == Factors::count))
    for (const TermId part : parts) add_leaf_parts(terms, part, factors, found);
}

}  // namespace

// The variables of a schema need no test, since the intruder knows their values before he has the instance.
Exposure::Exposure(const Scenario& scenario, const Terms& terms) : terms_(terms) {
  for (const TermId message : scenario.knowledge) add_leaf_parts(terms, message, Factors::count, exposed_);
  for (const SchemaInstance& instance : scenario.schema_instances)
    if (instance.is_generic) add_leaf_parts(terms, instance.message, Factors::count, exposed_);
  for (const Event& event : scenario.events)
    for (const TermId message : event.sends) add_leaf_parts(terms, message, Factors::count, exposed_);
  for (const Event& event : scenario.events) {
    IdSet<TermId> received;
    for (const TermId message : event.guard.known)
      add_leaf_parts(terms, message, Factors::may_cancel, received);
    for (const TermId variable : event.binds)
      exposes_all_ = exposes_all_ || (exposed_.contains(variable) && !received.contains(variable));
  }
}

bool Exposure::hides(TermId term) const {
  if (exposes_all_) return false;
  IdSet<TermId> parts;
  add_leaf_parts(terms_, term, Factors::may_cancel, parts);
  return std::ranges::any_of(parts, [&](TermId part) {
    return !terms_.is_variable(part) && terms_.origin(part) != Origin::intruder && !exposed_.contains(part);
  });
}

}  // namespace sate::symbolic
