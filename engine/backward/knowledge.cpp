#include "engine/backward/knowledge.hpp"

namespace sate::backward {

Point Knowledge::moment_of(TermId term, bool is_derived) {
  term = bindings_.instance(term);
  const auto known = std::ranges::find(run_.moments, term, &PartialRun::Moment::term);
  if (known != run_.moments.end()) return known->point;
  const Point point = run_.new_point(PartialRun::Happening::first_knowing, term);
  run_.moments.push_back({term, point});
  if (!is_derived) run_.add(Derivation{term, point});
  return point;
}

// The moments of h(X) and of h(a) become twins when X gets the value a. Twins are one point in time, so
// neither can precede the other. The newer one needs no derivation any more: it is put after the older one,
// and so passes on what that one gets. Such arcs all go from older to newer, so any cycle also has an arc
// that is a true precedence, and is a true contradiction.
void Knowledge::merge_twins() {
  std::vector<std::pair<TermId, std::size_t>> values;
  for (std::size_t position = 0; position < run_.moments.size(); ++position)
    if (PartialRun::Moment& moment = run_.moments[position]; !contains(run_.twins, moment.point))
      values.emplace_back(moment.instance = bindings_.instance(moment.instance), position);
  std::ranges::sort(values);
  for (std::size_t next = 1; next < values.size(); ++next) {
    if (values[next].first != values[next - 1].first) continue;
    const PartialRun::Moment older = run_.moments[values[next - 1].second];
    const PartialRun::Moment newer = run_.moments[values[next].second];
    run_.grounds.reason.reset();
    if (!bindings_.are_same(older.term, newer.term)) continue;
    if (run_.order.precedes(older.point, newer.point)) run_.fail();
    run_.put_before(older.point, newer.point);
    run_.twins.push_back(newer.point);
  }
}

bool Knowledge::is_never_known(TermId term) {
  return !never_known.empty() && run_.grounds.show([&] {
    term = bindings_.resolved(term);
    if (terms_.op(term) == Op::pair)
      return is_never_known(terms_.arg(term, 0)) || is_never_known(terms_.arg(term, 1));
    return never_known.contains(term) ||
           (!terms_.is_variable(term) && never_known.contains(bindings_.instance(term)));
  });
}

const Need* Knowledge::need_of(TermId variable, const std::function<bool(Point)>& is_in_time) {
  for (const Pending& pending : run_.flaws)
    if (const auto* need = std::get_if<Need>(&pending.flaw); need != nullptr && run_.grounds.show([&] {
          run_.grounds.reason |= pending.reason;
          return bindings_.resolved(need->term) == variable && is_in_time(need->by);
        }))
      return need;
  return nullptr;
}

bool Knowledge::knew_before(TermId variable, Point point) {
  const auto is_in_time = [&](Point needed) { return needed == point || run_.order.precedes(needed, point); };
  return point != nothing && need_of(variable, is_in_time) != nullptr;
}

TermId Knowledge::without_known(TermId sum, Point point) {
  for (const TermId factor : run_.theory.factors(sum))
    if (sources_.is_public(factor) || (terms_.is_variable(factor) && knew_before(factor, point)))
      sum = run_.plus(sum, factor);
  return sum;
}

}  // namespace sate::backward
