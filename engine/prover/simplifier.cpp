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

}  // namespace

// The only argument that is not public, if the intruder can both take it out of the message and build the
// message from it. To know a signature with a public signing key is just to know its content.
TermId Simplifier::transparent_content(TermId message) {
  if (!terms_.is_composable(message)) return no_term;
  const auto is_public = [this](TermId term) { return subsumption_.is_public(term); };
  const std::span<const TermId> parts = terms_.args(message);
  const auto content = std::ranges::find_if_not(parts, is_public);
  const auto position = static_cast<std::size_t>(std::distance(parts.begin(), content));
  if (content == parts.end() || !std::ranges::all_of(parts.subspan(position + 1), is_public)) return no_term;
  const auto [reveals, is_new] = reveals_.try_emplace(key_of(terms_.head(message), position));
  if (is_new) reveals.value() = may_reveal(terms_, terms_.head(message), position);
  if (!reveals->second) return no_term;
  for (const Opening& opening : store_.theory.openings(message))
    if (opening.part == *content && opening.narrowing.empty() &&
        std::ranges::all_of(opening.needs, is_public))
      return *content;
  return no_term;
}

void Simplifier::split(TermId message, bool opens, TermList& parts) {
  if (subsumption_.is_public(message)) return;
  if (store_.theory.is_transparent(message)) {
    store_.effort.spend();
    for (const TermId part : terms_.args(message)) split(part, opens, parts);
  } else if (const TermId content = opens ? transparent_content(message) : no_term; content != no_term) {
    split(content, opens, parts);
  } else if (terms_.head(message) == store_.words.power0) {
    split(terms_.arg(message, 0), opens, parts);
  } else {
    add_once(parts, message);
  }
}

// Returns false if the hypothesis can never hold.
bool Simplifier::add_hypothesis(Atom atom, std::vector<Atom>& kept) {
  if (atom.predicate == Predicate::knows) {
    parts_.clear();
    split(atom.term, opens_hypotheses_, parts_);
    for (const TermId part : parts_) {
      add_strongest({Predicate::knows, part, atom.before, atom.last_phase}, kept);
      if (notes_knowledge() && !store_.is_general(part) && !terms_.is_composable(part))
        add_strongest({Predicate::happened, store_.make(store_.words.known, {part})}, kept);
    }
    return true;
  }
  if (atom.predicate == Predicate::differs) {
    const std::optional<TermList>& parts = subsumption_.differences().solved(atom.term);
    if (!parts) return false;
    for (const TermId part : *parts) add_strongest({Predicate::differs, part}, kept);
    return true;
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
bool Simplifier::is_covered(const Atom& event, const std::vector<Atom>& hypotheses) {
  if (!has_instance(event, hypotheses, {})) return false;
  tied_.truncate(0);
  for (const Atom& other : hypotheses)
    if (&other != &event && other.predicate == Predicate::happened) store_.mark(other.term, tied_);
  return has_instance(event, hypotheses,
                      filtered(store_.variables_in({event.term, event.before}),
                               [&](TermId variable) { return is_tied(variable); }));
}

// Whether all its variables are marked.
bool Simplifier::has_only(TermId term, Bindings& marks) const {
  if (terms_.is_ground(term) || marks.value(term) != no_term) return true;
  if (terms_.is_variable(term) ||
      !std::ranges::all_of(terms_.args(term), [&](TermId part) { return has_only(part, marks); }))
    return false;
  marks.bind(term, term);
  return true;
}

// Whether one of its variables is live, or is in an event that is kept.
bool Simplifier::is_tied(TermId term) {
  if (terms_.is_ground(term)) return false;
  if (live_.value(term) != no_term || tied_.value(term) != no_term) return true;
  if (terms_.depth(term) > 2) store_.effort.spend();
  return std::ranges::any_of(terms_.args(term), [this](TermId part) { return is_tied(part); });
}

// Whether the event may justify a claim although nothing will give its variables a value. A goal that any
// leaked(a,X) excuses is content with leaked(a,K[s]).
bool Simplifier::is_wished(TermId event) const {
  return terms_.is_ground(event) || std::ranges::any_of(wishes_, [&](const Wish& wish) {
           return wish.head == terms_.head(event) &&
                  std::ranges::all_of(wish.positions, [&](std::size_t position) {
                    return position < terms_.args(event).size() &&
                           terms_.is_ground(terms_.arg(event, position));
                  });
         });
}

bool Simplifier::is_injective(const Atom& atom) const {
  return atom.predicate == Predicate::happened && std::ranges::any_of(wishes_, [&](const Wish& wish) {
           return wish.is_injective && wish.head == terms_.head(atom.term) && !terms_.args(atom.term).empty();
         });
}

// Drops the hypotheses that can never decide anything. In
//
//   knows(X), knows({Y}k), happened(sent(Z))  ->  knows(h(Y))
//
// only the second stays. The first is never selected, and nothing can give X or Z a value.
//
// A variable is live if resolution may still give it a value: it is in the conclusion, in a hypothesis that
// can be selected, or in the value of a `once` atom whose key is live. An event is kept if it shares a
// variable with a live term or with another event that is kept, or if it is wished for as it is.
void Simplifier::drop_idle_hypotheses(HornClause& clause) {
  std::vector<Atom>& hypotheses = clause.hypotheses;
  if (hypotheses.empty()) return;
  live_.truncate(0);
  tied_.truncate(0);
  store_.mark(clause.conclusion.term, live_);
  std::vector<bool> kept(hypotheses.size());
  // Keeps the further hypotheses that matter, marks them afterwards, and returns whether there was one.
  const auto keep = [&](Bindings& marks, auto matters) {
    const std::vector<bool> before = kept;
    for (std::size_t position = 0; position < kept.size(); ++position)
      kept[position] = kept[position] || matters(hypotheses[position]);
    for (std::size_t position = 0; position < kept.size(); ++position)
      if (kept[position] && !before[position]) store_.mark(hypotheses[position].term, marks);
    return kept != before;
  };
  keep(live_, [&](const Atom& atom) { return is_selectable(terms_, atom); });
  const bool follows_chains = follows_chains_ || clause.conclusion.predicate == Predicate::query;
  const auto has_live_key = [&](const Atom& atom) {
    return atom.predicate == Predicate::once && has_only(terms_.arg(atom.term, 0), live_);
  };
  while (keep(live_, has_live_key) && follows_chains) continue;
  const auto is_useful_event = [&](const Atom& atom) {
    return atom.predicate == Predicate::happened && (is_tied(atom.term) || is_wished(atom.term));
  };
  while (keep(tied_, is_useful_event)) continue;
  // To tell whether an event can serve twice, it matters what else its session has done.
  tied_.truncate(0);
  for (std::size_t position = 0; position < kept.size(); ++position)
    if (kept[position] && is_injective(hypotheses[position]))
      store_.mark(terms_.args(hypotheses[position].term).back(), tied_);
  if (tied_.size() > 0)
    keep(live_, [&](const Atom& atom) {
      return atom.predicate == Predicate::once && has_only(terms_.arg(atom.term, 0), tied_);
    });
  keep(live_, [&](const Atom& atom) {
    return (atom.predicate == Predicate::knows || atom.predicate == Predicate::differs) &&
           has_only(atom.term, live_);
  });
  keep_where(hypotheses, kept);
  for (std::size_t position = hypotheses.size(); position-- > 0;)
    if (hypotheses[position].predicate == Predicate::happened && is_covered(hypotheses[position], hypotheses))
      hypotheses = without(std::move(hypotheses), position);
}

// A hypothesis is needless if the clause subsumes what is left without it (Joyner, "Resolution strategies as
// decision procedures", 1976). An intruder who has {a}k and h(a) also has {X}k and h(X) for some X, so these
// two can go if X occurs nowhere else.
bool Simplifier::condense(HornClause& clause) {
  const std::size_t count = clause.hypotheses.size();
  if (count < 2) return false;
  const TermList fixed = store_.variables_in({clause.conclusion.term});
  for (std::size_t position = count; position-- > 0;) {
    const Atom& atom = clause.hypotheses[position];
    if (atom.predicate > Predicate::happened || terms_.args(atom.term).empty() ||
        !has_instance(atom, clause.hypotheses, fixed))
      continue;
    HornClause rest{without(clause.hypotheses, position), clause.conclusion, clause.sources};
    HornClause whole = rest;
    // The hypotheses that the match of this one decides come next, so that a wrong match fails at once.
    const TermList decided = store_.variables_in({clause.conclusion.term, atom.term});
    std::ranges::stable_partition(whole.hypotheses, [&](const Atom& other) {
      return std::ranges::all_of(store_.variables_in({other.term}),
                                 [&](TermId variable) { return contains(decided, variable); });
    });
    whole.hypotheses.insert(whole.hypotheses.begin(), atom);
    if (subsumption_.subsumes(whole, true, rest)) clause = std::move(rest);
  }
  if (clause.hypotheses.size() == count) return false;
  drop_idle_hypotheses(clause);
  return true;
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
    split(clause.conclusion.term, true, conclusions);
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
