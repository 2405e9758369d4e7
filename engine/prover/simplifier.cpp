// The hypotheses are simplified once, and then thinned out for each part of the conclusion.
#include "engine/prover/simplifier.hpp"

#include <algorithm>

namespace sate::prover {
namespace {

// Adds the hypothesis, unless it is there already. If it is, the one that is kept gets the stronger
// conditions of the two: an event that it comes before, and the earlier last phase.
void add_strongest(const Atom& atom, std::vector<Atom>& kept) {
  for (Atom& other : kept) {
    if (other.predicate != atom.predicate || other.term != atom.term) continue;
    other.last_phase = std::min(other.last_phase, atom.last_phase);
    if (other.before == no_term) other.before = atom.before;
    if (other.before == atom.before || atom.before == no_term) return;
  }
  kept.push_back(atom);
}

bool is_selectable(const Terms& terms, const Atom& atom) {
  return atom.predicate <= Predicate::holds && !terms.is_variable(atom.term);
}

bool has_only(const Terms& terms, TermId term, const TermList& variables) {
  return !has_variable(terms, term, [&](TermId variable) { return !contains(variables, variable); });
}

}  // namespace

// The only argument that is not public, if the intruder can both take it out of the message and build the
// message from it. To know a signature with a public signing key is just to know its content.
TermId Simplifier::transparent_content(TermId message) {
  if (!terms_.is_composable(message)) return no_term;
  const auto is_public = [this](TermId term) { return subsumption_.is_public(term); };
  const std::span<const TermId> parts = terms_.args(message);
  const auto content = std::ranges::find_if_not(parts, is_public);
  const auto position = static_cast<std::size_t>(std::distance(parts.begin(), content));
  if (content == parts.end() || !may_reveal(terms_, terms_.head(message), position) ||
      !std::ranges::all_of(parts.subspan(position + 1), is_public))
    return no_term;
  for (const Opening& opening : store_.theory.openings(message))
    if (opening.part == *content && opening.narrowing.empty() &&
        std::ranges::all_of(opening.needs, is_public))
      return *content;
  return no_term;
}

void Simplifier::split(TermId message, TermList& parts) {
  if (subsumption_.is_public(message)) return;
  if (store_.theory.is_transparent(message)) {
    store_.effort.spend();
    for (const TermId part : terms_.args(message)) split(part, parts);
  } else if (const TermId content = transparent_content(message); content != no_term) {
    split(content, parts);
  } else if (terms_.head(message) == store_.words.power0) {
    split(terms_.arg(message, 0), parts);
  } else {
    add_once(parts, message);
  }
}

// Returns false if the hypothesis can never hold.
bool Simplifier::add_hypothesis(Atom atom, std::vector<Atom>& kept) {
  if (atom.predicate == Predicate::knows) {
    parts_.clear();
    split(atom.term, parts_);
    for (const TermId part : parts_)
      add_strongest({Predicate::knows, part, atom.before, atom.last_phase}, kept);
    return true;
  }
  if (atom.predicate == Predicate::differs) {
    if (terms_.arg(atom.term, 0) == terms_.arg(atom.term, 1)) return false;
    if (!unifier_.may_unify(terms_.arg(atom.term, 0), terms_.arg(atom.term, 1))) return true;
  }
  if (atom.predicate == Predicate::once) {
    const auto twin = std::ranges::find_if(kept, [&](const Atom& other) {
      return other.predicate == Predicate::once && terms_.arg(other.term, 0) == terms_.arg(atom.term, 0);
    });
    if (twin != kept.end() && twin->term != atom.term)
      atom = {Predicate::holds,
              store_.make(store_.words.equal, {terms_.arg(twin->term, 1), terms_.arg(atom.term, 1)})};
  }
  add_strongest(atom, kept);
  return true;
}

// Whether another of the hypotheses is an instance of `atom`, in which the `fixed` variables stay as they
// are.
bool Simplifier::has_instance(const Atom& atom, const std::vector<Atom>& hypotheses, const TermList& fixed) {
  return std::ranges::any_of(hypotheses, [&](const Atom& other) {
    return &other != &atom && terms_.head(other.term) == terms_.head(atom.term) &&
           subsumption_.is_instance(other, atom, fixed);
  });
}

// Whether another event says all that this one does. The event sent(Na[s],X) says nothing beside
// sent(Na[s],b), provided that X is not live and occurs in no other event.
bool Simplifier::is_covered(const Atom& event, const std::vector<Atom>& hypotheses, const TermList& live) {
  if (!has_instance(event, hypotheses, {})) return false;
  TermList fixed = variables_of(terms_, {event.term, event.before});
  std::erase_if(fixed, [&](TermId variable) {
    const auto shares = [&](const Atom& other) {
      return &other != &event && other.predicate == Predicate::happened &&
             occurs(terms_, variable, other.term);
    };
    return !contains(live, variable) && std::ranges::none_of(hypotheses, shares);
  });
  return has_instance(event, hypotheses, fixed);
}

// Whether the intruder needs this message only in the sense that another is needed. An intruder who has {a}k
// also has {X}k for some X, so knows({X}k) can go if X occurs nowhere else in the clause.
bool Simplifier::is_repeated(const Atom& need, const HornClause& clause) {
  if (!has_instance(need, clause.hypotheses, {})) return false;
  TermList fixed = variables_of(terms_, {need.term, need.before});
  const auto is_its_own = [&](TermId variable) {
    return !occurs(terms_, variable, clause.conclusion.term) &&
           std::ranges::none_of(clause.hypotheses, [&](const Atom& other) {
             return (&other != &need && occurs(terms_, variable, other.term)) ||
                    (other.before != no_term && occurs(terms_, variable, other.before));
           });
  };
  return std::erase_if(fixed, is_its_own) > 0 && has_instance(need, clause.hypotheses, fixed);
}

// Drops the hypotheses that can never decide anything. In
//
//   knows(X), knows({Y}k), happened(sent(Z))  ->  knows(h(Y))
//
// only the second stays. The first is never selected, and nothing can give X or Z a value.
//
// A variable is live if resolution may still give it a value: it is in the conclusion, in a hypothesis that
// can be selected, or in the value of a `once` atom whose key is live. An event is kept if it shares a
// variable with a live term or with another event that is kept.
void Simplifier::drop_idle_hypotheses(HornClause& clause) {
  std::vector<Atom>& hypotheses = clause.hypotheses;
  if (hypotheses.empty()) return;
  constexpr std::size_t usual_variables = 32;
  TermList live;
  live.reserve(usual_variables);
  terms_.collect_variables(clause.conclusion.term, live);
  std::vector<bool> kept(hypotheses.size());
  const auto spread = [&](TermList& variables, auto matters) {
    for (std::size_t count = SIZE_MAX; count != variables.size();) {
      count = variables.size();
      for (std::size_t position = 0; position < hypotheses.size(); ++position) {
        if (kept[position] || !matters(hypotheses[position])) continue;
        kept[position] = true;
        terms_.collect_variables(hypotheses[position].term, variables);
      }
    }
  };
  spread(live, [&](const Atom& atom) { return is_selectable(terms_, atom); });
  const TermList direct = live;
  spread(live, [&](const Atom& atom) {
    const bool follows_chains = follows_chains_ || clause.conclusion.predicate == Predicate::query;
    return atom.predicate == Predicate::once &&
           has_only(terms_, terms_.arg(atom.term, 0), follows_chains ? live : direct);
  });
  TermList tied = live;
  spread(tied, [&](const Atom& atom) {
    return atom.predicate == Predicate::happened &&
           (terms_.is_ground(atom.term) || mentions_any(terms_, atom.term, tied));
  });
  spread(live, [&](const Atom& atom) {
    return (atom.predicate == Predicate::knows || atom.predicate == Predicate::differs) &&
           has_only(terms_, atom.term, live);
  });
  keep_where(hypotheses, kept);
  for (std::size_t position = hypotheses.size(); position-- > 0;)
    if (hypotheses[position].predicate == Predicate::happened &&
        is_covered(hypotheses[position], hypotheses, live))
      hypotheses = without(std::move(hypotheses), position);
}

bool Simplifier::drop_repeated_needs(HornClause& clause) {
  const std::size_t count = clause.hypotheses.size();
  for (std::size_t position = count; position-- > 0;) {
    const Atom& atom = clause.hypotheses[position];
    if (atom.predicate == Predicate::knows && !terms_.args(atom.term).empty() && is_repeated(atom, clause))
      clause.hypotheses = without(std::move(clause.hypotheses), position);
  }
  return clause.hypotheses.size() < count;
}

std::vector<HornClause> Simplifier::simplified(const HornClause& clause) {
  bool is_void = false;
  for_each_clause_term(clause, [&](TermId term) { is_void = is_void || store_.is_void(term); });
  if (is_void) return {};
  std::vector<Atom> hypotheses;
  hypotheses.reserve(2 * clause.hypotheses.size());
  for (const Atom& hypothesis : clause.hypotheses)
    if (!add_hypothesis(hypothesis, hypotheses)) return {};
  // Subsumption matches the hypotheses in this order. It then comes to knows(X) last, when the others have
  // given X its value.
  std::ranges::stable_sort(hypotheses, {}, [&](const Atom& atom) {
    return terms_.is_variable(atom.term) ? 2 : atom.predicate == Predicate::differs ? 1 : 0;
  });

  const Predicate predicate = clause.conclusion.predicate;
  TermList conclusions;
  if (predicate == Predicate::knows)
    split(clause.conclusion.term, conclusions);
  else
    conclusions = {clause.conclusion.term};
  std::vector<HornClause> clauses;
  for (TermId conclusion : conclusions) {
    const auto is_conclusion = [&](const Atom& atom) {
      return atom.predicate == predicate && atom.term == conclusion;
    };
    if (std::ranges::any_of(hypotheses, is_conclusion)) continue;
    if (predicate == Predicate::knows && store_.is_power(conclusion)) {
      // An intruder who has a power has it with any tag, by raising it to untracked exponents.
      TermList parts(terms_.args(conclusion).begin(), terms_.args(conclusion).end());
      parts.back() = any_tag_;
      conclusion = store_.make(terms_.head(conclusion), parts);
    }
    HornClause& made = clauses.emplace_back(HornClause{hypotheses, {predicate, conclusion}, clause.sources});
    drop_idle_hypotheses(made);
  }
  return clauses;
}

}  // namespace sate::prover
