#include "engine/backward/knowledge.hpp"

namespace sate::backward {

Point moment_of(PartialRun& run, TermId term, bool is_derived) {
  term = run.bindings.instance(term);
  const auto known = std::ranges::find(run.moments, term, &PartialRun::Moment::term);
  if (known != run.moments.end()) return known->point;
  const Point point = run.new_point(PartialRun::Happening::first_knowing, term);
  run.moments.push_back({term, point});
  if (!is_derived) run.add(Derivation{term, point});
  return point;
}

// The moments of h(X) and of h(a) become twins when X gets the value a. Twins are one point in time, so
// neither can precede the other. The newer one needs no derivation any more: it is put after the older one,
// and so passes on what that one gets. Such arcs all go from older to newer, so any cycle also has an arc
// that is a true precedence, and is a true contradiction.
void merge_twins(PartialRun& run) {
  std::vector<std::pair<TermId, std::size_t>> values;
  for (std::size_t position = 0; position < run.moments.size(); ++position)
    if (PartialRun::Moment& moment = run.moments[position]; !contains(run.twins, moment.point))
      values.emplace_back(moment.instance = run.bindings.instance(moment.instance), position);
  std::ranges::sort(values);
  for (std::size_t next = 1; next < values.size(); ++next) {
    if (values[next].first != values[next - 1].first) continue;
    const PartialRun::Moment older = run.moments[values[next - 1].second];
    const PartialRun::Moment newer = run.moments[values[next].second];
    run.grounds.reason.reset();
    if (!run.bindings.are_same(older.term, newer.term)) continue;
    if (run.order.precedes(older.point, newer.point)) run.fail();
    run.put_before(older.point, newer.point);
    run.twins.push_back(newer.point);
  }
}

bool is_never_known(PartialRun& run, TermId term) {
  return !run.never_known.empty() && run.grounds.show([&] {
    term = run.bindings.resolved(term);
    if (run.theory.is_transparent(term))
      return std::ranges::any_of(run.terms.args(term),
                                 [&](TermId part) { return is_never_known(run, part); });
    return run.never_known.contains(term) ||
           (!run.terms.is_variable(term) && run.never_known.contains(run.bindings.instance(term)));
  });
}

const Need* need_of(PartialRun& run, TermId variable, const std::function<bool(Point)>& is_in_time) {
  for (const Pending& pending : run.flaws)
    if (const auto* need = std::get_if<Need>(&pending.flaw); need != nullptr && run.grounds.show([&] {
          run.grounds.reason |= pending.reason;
          return run.bindings.resolved(need->term) == variable && is_in_time(need->by);
        }))
      return need;
  return nullptr;
}

bool knew_before(PartialRun& run, TermId variable, Point point) {
  const auto is_in_time = [&](Point needed) { return needed == point || run.order.precedes(needed, point); };
  return point != nothing && need_of(run, variable, is_in_time) != nullptr;
}

TermId without_known(PartialRun& run, TermId sum, Point point) {
  for (const TermId factor : run.theory.factors(sum))
    if (run.sources.is_public(factor) || (run.terms.is_variable(factor) && knew_before(run, factor, point)))
      sum = run.plus(sum, factor);
  return sum;
}

}  // namespace sate::backward
