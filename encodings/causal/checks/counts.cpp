// An arc from tail to head says count(head) - count(tail) <= bound. A term is a power variable, or none, with
// some written exponents, so the arc is one between the two variables whose weight is the bound less the
// written difference. The terms without a variable share the vertex no_term, whose count is zero.
#include "encodings/causal/checks/counts.hpp"

#include <algorithm>

namespace sate::causal {

CountSolver::CountSolver(ScenarioAnalysis& analysis, Exponents& exponents, const Assignment& model)
    : theory_(analysis.theory), variants_(analysis.variants), exponents_(exponents), model_(model) {
  for (std::size_t constraint = 0; constraint < exponents.constraints().size(); ++constraint)
    if (model(exponents.constraints()[constraint].lit)) true_.push_back(constraint);
  for (const TermId exponent : exponents.all())
    for (const TermId either : {exponent, theory_.inverse(exponent)})
      if (analysis.closure.derivations.is_public(either)) public_.push_back(classes_.of(either));
}

bool CountSolver::solve() {
  if (classes_.contradiction()) {
    exponents_.add_lemma(*classes_.contradiction());
    return false;
  }
  return true_.empty() || (check_forest() && solve_classes() && separate());
}

Counts CountSolver::counts_of(TermId term) const {
  Counts counts = classes_.counts_in(term);
  if (const auto hidden = counts_.find(variable_of(term)); hidden != counts_.end())
    counts.add(hidden->second, 1);
  return counts;
}

CountSolver::Arc CountSolver::forward_arc(std::size_t constraint) const {
  return {constraint, exponents_.constraints()[constraint].from, exponents_.constraints()[constraint].to};
}

bool CountSolver::may_use(const ExponentConstraint& raised, SignedClass exponent) const {
  return contains(public_, exponent) || std::ranges::any_of(raised.uses, [&](const auto& use) {
           return model_(use.second) && classes_.of(use.first) == exponent;
         });
}

CountSolver::Arcs CountSolver::arcs_of(std::size_t constraint, SignedClass exponent) const {
  const ExponentConstraint& stated = exponents_.constraints()[constraint];
  Arc forward = forward_arc(constraint);
  const bool is_about_it =
      stated.exponent != no_term && classes_.of(stated.exponent).representative == exponent.representative;
  if (stated.kind == ExponentKind::same || (stated.kind == ExponentKind::level && is_about_it))
    return {forward, forward.reversed()};
  if ((stated.kind == ExponentKind::more || stated.kind == ExponentKind::no_less) && is_about_it) {
    forward.bound = stated.kind == ExponentKind::more ? -1 : 0;
    return {classes_.of(stated.exponent) == exponent ? forward.reversed() : forward};
  }
  Arcs arcs;
  if (stated.kind == ExponentKind::raised && !may_use(stated, exponent)) arcs.push_back(forward);
  if (stated.kind == ExponentKind::raised && !may_use(stated, -exponent)) arcs.push_back(forward.reversed());
  return arcs;
}

Counts CountSolver::written_difference(const Arc& arc) const {
  Counts difference = classes_.counts_in(arc.head);
  difference.add(classes_.counts_in(arc.tail), -1);
  return difference;
}

// Around a cycle the unknown counts cancel, and these written exponents are left.
TermList CountSolver::exponents_along(const Arcs& cycle) {
  TermId product = xor_zero;
  for (const Arc& arc : cycle) product = theory_.raised(product, theory_.quotient(arc.head, arc.tail));
  return theory_.power(product).exponents;
}

// The class is in surplus around the cycle. In a solution, either a member of the surplus is cancelled by an
// exponent that does not cancel it here, or some member's value is still in surplus and the intruder applies
// it at a step of the cycle. A constraint about one given exponent is only broken while the class stays
// together.
void CountSolver::learn_cycle(const Arcs& cycle, SignedClass exponent) {
  const TermList written = exponents_along(cycle);
  TermList surplus = filtered(written, [&](TermId member) { return classes_.of(member) == exponent; });
  Clause lemma;
  for (const Arc& arc : cycle) {
    const ExponentConstraint& stated = exponents_.constraints()[arc.constraint];
    lemma.push_back(~stated.lit);
    if (stated.exponent == no_term) continue;
    add_once(surplus,
             classes_.of(stated.exponent) == exponent ? stated.exponent : theory_.inverse(stated.exponent));
    for (const TermId member : surplus) classes_.explain(member, lemma);
  }
  for (const TermId member : surplus) {
    const TermId opposite = theory_.inverse(member);
    for (const TermId other : written)
      if (classes_.of(other) != -exponent) lemma.push_back(exponents_.equal(opposite, other));
    for (const Arc& arc : cycle)
      if (exponents_.constraints()[arc.constraint].kind == ExponentKind::raised)
        lemma.push_back(exponents_.uses(arc.constraint, arc.is_forward ? member : opposite));
  }
  exponents_.add_lemma(std::move(lemma));
}

// Breadth first, and from the terms without a power variable, which keeps the lemmas short.
void CountSolver::span_equations() {
  IdMap<TermId, Arcs> leaving{{no_term, {}}};
  TermList variables{no_term};
  for (const std::size_t constraint : true_) {
    if (exponents_.constraints()[constraint].kind != ExponentKind::same) continue;
    for (const Arc& arc : {forward_arc(constraint), forward_arc(constraint).reversed()}) {
      leaving[variable_of(arc.tail)].push_back(arc);
      variables.push_back(variable_of(arc.tail));
    }
  }
  for (const TermId root : variables) {
    if (!forest_.try_emplace(root, Vertex{.tree = root}).second) continue;
    TermList tree{root};
    for (std::size_t next = 0; next < tree.size(); ++next)
      for (const Arc& arc : leaving.at(tree[next])) {
        if (forest_.contains(variable_of(arc.head))) continue;
        Vertex child{root, forest_.at(tree[next]).offset, arc.reversed()};
        child.offset.add(written_difference(arc), -1);
        forest_[tree.emplace_back(variable_of(arc.head))] = std::move(child);
      }
  }
}

// The arc, and the path in the forest from its head back to its tail.
CountSolver::Arcs CountSolver::closed_by(const Arc& arc) const {
  const auto path_to_root = [&](TermId term) {
    Arcs path;
    for (auto vertex = forest_.find(variable_of(term)); vertex != forest_.end() && vertex->second.upwards;
         vertex = forest_.find(variable_of(path.back().head)))
      path.push_back(*vertex->second.upwards);
    return path;
  };
  Arcs cycle = path_to_root(arc.head);
  Arcs from_tail = path_to_root(arc.tail);
  while (!cycle.empty() && !from_tail.empty() && cycle.back().constraint == from_tail.back().constraint) {
    cycle.pop_back();
    from_tail.pop_back();
  }
  for (const Arc& upwards : from_tail) cycle.push_back(upwards.reversed());
  cycle.push_back(arc);
  return cycle;
}

// If the equations alone rule the constraint out, this adds the lemmas that say so.
bool CountSolver::agrees_with_forest(std::size_t constraint) {
  const Arc forward = forward_arc(constraint);
  Counts difference = written_difference(forward);
  if (variable_of(forward.tail) != variable_of(forward.head)) {
    const auto tail = forest_.find(variable_of(forward.tail));
    const auto head = forest_.find(variable_of(forward.head));
    if (tail == forest_.end() || head == forest_.end() || tail->second.tree != head->second.tree) return true;
    difference.add(head->second.offset, 1);
    difference.add(tail->second.offset, -1);
  }
  const ExponentConstraint& stated = exponents_.constraints()[constraint];
  if (stated.kind == ExponentKind::other && difference.empty()) {
    const Arcs cycle = closed_by(forward);
    Clause lemma;
    for (const Arc& arc : cycle) lemma.push_back(~exponents_.constraints()[arc.constraint].lit);
    for (const TermId exponent : exponents_along(cycle)) classes_.explain(exponent, lemma);
    exponents_.add_lemma(std::move(lemma));
    return false;
  }
  TermList relevant;
  for (const auto& [representative, count] : difference) relevant.push_back(representative);
  if (stated.exponent != no_term) relevant = {classes_.of(stated.exponent).representative};
  bool agrees = true;
  for (const TermId representative : relevant)
    for (const Arc& arc : arcs_of(constraint, {representative}))
      if ((arc.is_forward ? 1 : -1) * difference.of({representative}) > arc.bound) {
        learn_cycle(closed_by(arc), {representative});
        agrees = false;
      }
  return agrees;
}

bool CountSolver::check_forest() {
  span_equations();
  IdSet<TermId> involved;
  for (const std::size_t constraint : true_)
    if (!agrees_with_forest(constraint))
      involved.insert({variable_of(forward_arc(constraint).tail), variable_of(forward_arc(constraint).head)});
  if (involved.empty()) return true;
  involved.erase(no_term);
  for (std::size_t constraint = 0; constraint < exponents_.constraints().size(); ++constraint) {
    const ExponentConstraint& stated = exponents_.constraints()[constraint];
    if (!model_(stated.lit) &&
        (involved.contains(variable_of(stated.from)) || involved.contains(variable_of(stated.to))))
      agrees_with_forest(constraint);
  }
  return false;
}

CountSolver::Arcs CountSolver::all_arcs(SignedClass exponent) const {
  Arcs arcs;
  for (const std::size_t constraint : true_) append_all(arcs, arcs_of(constraint, exponent));
  return arcs;
}

// Lowers the `distances` of the variables that have one, and gives one to those that the arcs lead to, until
// all arcs hold. Returns a cycle if that never ends.
CountSolver::Arcs CountSolver::negative_cycle(const Arcs& arcs, SignedClass exponent,
                                              IdMap<TermId, int>& distances) const {
  const std::vector<int> weights =
      mapped(arcs, [&](const Arc& arc) { return arc.bound - written_difference(arc).of(exponent); });
  IdMap<TermId, const Arc*> reasons;
  const Arc* last = nullptr;
  for (std::size_t round = 0; round <= distances.size(); ++round) {
    last = nullptr;
    for (std::size_t position = 0; position < arcs.size(); ++position) {
      const auto tail = distances.find(variable_of(arcs[position].tail));
      if (tail == distances.end()) continue;
      const int distance = tail->second + weights[position];
      const auto [head, is_new] = distances.try_emplace(variable_of(arcs[position].head), distance);
      if (!is_new && head->second <= distance) continue;
      head.value() = distance;
      last = reasons[head->first] = &arcs[position];
    }
    if (last == nullptr) return {};
  }
  // So many steps back from a variable that still changes, the reasons have come round.
  for (std::size_t step = 0; step < distances.size(); ++step) last = reasons.at(variable_of(last->tail));
  Arcs cycle{*last};
  for (const Arc* arc = reasons.at(variable_of(last->tail)); arc != last;
       arc = reasons.at(variable_of(arc->tail)))
    cycle.push_back(*arc);
  return cycle;
}

// Gives each variable a count that is as near to zero as the arcs allow: the least solution that is negative
// only where it has to be. Reversed arcs bound the negated counts.
void CountSolver::assign(const Arcs& arcs, SignedClass exponent) {
  IdMap<TermId, int> upper{{no_term, 0}};
  negative_cycle(arcs, exponent, upper);
  Arcs reversed;
  IdMap<TermId, int> negated;
  for (const Arc& arc : arcs) {
    reversed.push_back(arc.reversed());
    for (const TermId variable : {variable_of(arc.tail), variable_of(arc.head)})
      negated[variable] = upper.contains(variable) ? std::max(0, -upper.at(variable)) : 0;
  }
  negative_cycle(reversed, -exponent, negated);
  for (const auto& [variable, count] : negated)
    counts_[variable].add(exponent.representative, -count - counts_[variable].of(exponent));
}

CountSolver::Arcs CountSolver::conflict_among(const Arcs& arcs, SignedClass exponent) const {
  IdMap<TermId, int> distances;
  for (const Arc& arc : arcs) distances[variable_of(arc.tail)] = 0;
  return negative_cycle(arcs, exponent, distances);
}

// A class that no true constraint mentions has the count zero everywhere.
bool CountSolver::solve_classes() {
  TermList mentioned;
  for (const std::size_t constraint : true_) {
    const ExponentConstraint& stated = exponents_.constraints()[constraint];
    if (stated.exponent != no_term) add_once(mentioned, classes_.of(stated.exponent).representative);
    for (const auto& [representative, count] : written_difference(forward_arc(constraint)))
      add_once(mentioned, representative);
  }
  bool solved = true;
  for (const TermId representative : mentioned) {
    const Arcs arcs = all_arcs({representative});
    const Arcs cycle = conflict_among(arcs, {representative});
    if (cycle.empty())
      assign(arcs, {representative});
    else
      learn_cycle(cycle, {representative});
    solved = solved && cycle.empty();
  }
  return solved;
}

// Terms that must differ get different counts of the intruder's own exponent, as far as the constraints
// allow. Otherwise the solver has to choose the exponent in which they differ.
bool CountSolver::separate() {
  const SignedClass own{exponents_.all()[0]};
  Arcs arcs = all_arcs(own);
  const auto is_broken = [&](std::size_t constraint) {
    const ExponentConstraint& stated = exponents_.constraints()[constraint];
    if (stated.kind != ExponentKind::other) return false;
    Counts difference = counts_of(stated.to);
    difference.add(counts_of(stated.from), -1);
    return difference.empty();
  };
  for (auto broken = std::ranges::find_if(true_, is_broken); broken != true_.end();
       broken = std::ranges::find_if(true_, is_broken)) {
    arcs.push_back(forward_arc(*broken).reversed());
    arcs.back().bound = -1;
    if (!conflict_among(arcs, own).empty()) arcs.back() = arcs.back().reversed();
    if (!conflict_among(arcs, own).empty()) {
      exponents_.split(*broken);
      return false;
    }
    assign(arcs, own);
  }
  return true;
}

}  // namespace sate::causal
