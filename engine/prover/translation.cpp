// The nodes are taken in order, each with a copy of its parent's prefix.
#include "engine/prover/translation.hpp"

#include <algorithm>

#include "engine/prover/intruder.hpp"
#include "engine/prover/prefix.hpp"
#include "engine/prover/sessions.hpp"
#include "engine/prover/tickets.hpp"
#include "sate/format.hpp"
#include "sate/logic/matching.hpp"
#include "symbolic/determination.hpp"
#include "symbolic/guessing/words.hpp"

namespace sate::prover {
namespace {

bool is_ever_deleted(const Subject& subject, const symbolic::Theory& theory, TermId fact) {
  return std::ranges::any_of(subject.paths.nodes, [&](const PathNode& node) {
    return std::ranges::any_of(node.event.deletes,
                               [&](TermId deleted) { return !theory.clash(fact, deleted); });
  });
}

// The justifications of an attack state. A fact that it asks to be absent is one too: a derivation that has
// happened(witness(a,b,M)) cannot reach a state without that witness. This does not hold for a fact that can
// be deleted, nor for an element of a set, since the clauses merge the copies of a set.
std::vector<Justification> justifications_of(const Subject& subject, const symbolic::Theory& theory,
                                             const Guard& guard) {
  const Terms& terms = theory.terms;
  std::vector<Justification> all = guard.unless;
  for (const TermId fact : guard.absent) {
    const auto is_plain = [&](TermId part) {
      return !has_variable(terms, part, [&](TermId variable) {
        return subject.paths.universal.contains(variable) &&
               (variable != part || terms.type(part) != type::message);
      });
    };
    if (terms.head(fact) != sym::contains && std::ranges::all_of(terms.args(fact), is_plain) &&
        !is_ever_deleted(subject, theory, fact))
      all.push_back({.events = {fact}});
  }
  return all;
}

class Translator {
 public:
  Translator(const Subject& subject, ClauseTerms& store, Abstraction abstraction,
             const std::vector<std::size_t>& goals, bool with_order)
      : subject_(subject),
        protocol_(subject.protocol),
        nodes_(subject.paths.nodes),
        store_(store),
        terms_(store.terms),
        words_(store.words),
        abstraction_(abstraction),
        goals_(goals),
        tickets_(abstraction.erases_tickets ? Tickets(subject.paths, subject.protocol) : Tickets()) {
    for (const PathNode& node : nodes_) {
      const Guard& guard = node.event.guard;
      if (node.kind == PathNode::Kind::query && !contains(goals, node.event.owner)) continue;
      for (const TermId fact : guard.present)
        if (!tickets_.is_receipt(terms_, fact)) tested_.push_back(fact);
      if (node.kind != PathNode::Kind::query) continue;
      for (const Justification& justification : justifications_of(subject, store.theory, guard)) {
        for (const TermId event : justification.events) add_once(recorded_, event);
        note_wishes(justification);
        for (const auto [earlier, later] : justification.order)
          if (with_order) add_once(timed_, justification.events[later]);
      }
    }
  }

  Translation run() {
    result_.queries.resize(protocol_.goals.size());
    result_.rules.follows_chains = abstraction_.steps == Abstraction::Steps::chained;
    result_.rules.are_of_processes = subject_.has_processes;
    find_disclosures();
    add_initial_state();
    prefixes_.reserve(nodes_.size());
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) add_node(node);
    add_intruder(result_.rules, store_, subject_.intruder_keys);
    return std::move(result_);
  }

 private:
  Prefix empty_prefix() { return {store_, result_.exponents}; }
  void add_rule(HornClause clause) { result_.rules.others.push_back(std::move(clause)); }

  // An argument matters if the claim gives it a value, or an event that the claim speaks of has it too.
  void note_wishes(const Justification& justification) {
    const auto is_valued = [&](TermId part) { return !subject_.paths.universal.contains(part); };
    for (const TermId event : justification.events) {
      const std::span<const TermId> parts = terms_.args(event);
      const auto matters = [&](std::size_t position) {
        return is_valued(parts[position]) || std::ranges::any_of(justification.events, [&](TermId other) {
                 return other != event && contains(terms_.args(other), parts[position]) &&
                        std::ranges::any_of(terms_.args(other), is_valued);
               });
      };
      add_once(result_.rules.wishes,
               {terms_.head(event), positions_where(parts.size(), matters),
                contains(justification.injective, position_of(justification.events, event))});
    }
  }

  bool may_be_among(TermId fact, const TermList& patterns) const {
    return std::ranges::any_of(patterns, [&](TermId pattern) { return !store_.theory.clash(pattern, fact); });
  }

  // With templates the intruder gets the name of every agent. If a name is secret, that is more than a run
  // allows, which is sound.
  void add_initial_state() {
    Rules& rules = result_.rules;
    rules.has_public_agents = has_templates(protocol_);
    TermList given{intruder_name, start_signal, xor_zero};
    for (const auto* list : {&protocol_.knowledge, &protocol_.schemas})
      for (const TermId message : *list) store_.theory.split(store_.theory.normal(message), given);
    for (const TermId message : given) {
      Prefix prefix = empty_prefix();
      const TermId form = prefix.form_of(message);
      if (prefix.hypotheses.empty() && terms_.op(form) != Op::xor_ &&
          !symbolic::GuessWords::is_rule(terms_, form))
        rules.public_terms.push_back(form);
      else
        conclude(Predicate::knows, message, prefix);
      add_loose_exponents(prefix, empty_prefix());
    }
    for (const TermId fact : protocol_.facts) {
      Prefix prefix = empty_prefix();
      if (!may_be_among(initial_facts_.emplace_back(store_.theory.normal(fact)), tested_)) continue;
      const TermId form = prefix.form_of(tickets_.erased(terms_, initial_facts_.back()));
      add_rule(prefix.concluding(Predicate::holds, form));
      add_loose_exponents(prefix, empty_prefix());
    }
  }

  // An exponent that is a variable E may hold inv(x) for a written exponent x, which is then no longer
  // tracked (powers.hpp). This adds a query for the values whose inverse E may be. The step that has the
  // exponent may be the very one that brings the inverse about, so the query assumes only what held `before`
  // that step.
  void add_loose_exponents(Prefix& prefix, const Prefix& before) {
    for (const TermId exponent : std::exchange(prefix.loose_exponents, {})) {
      Prefix known = before;
      const TermId inverse = store_.new_variable();
      known.assume(Predicate::holds, words_.inverse, {exponent, inverse});
      result_.inverted_exponents.push_back(known.concluding(Predicate::query, inverse));
    }
  }

  // The steps that send a value outright and add an event about just that value, which some goal takes as an
  // excuse. An event that a goal asks to come before another is left out, since a hypothesis about it will
  // say only that it happens at some time (powers.hpp).
  void find_disclosures() {
    TermList excuses;
    TermList ordered;
    for (const PathNode& node : nodes_)
      for (const Justification& justification : node.event.guard.unless)
        append_all(justification.order.empty() ? excuses : ordered, justification.events);
    if (excuses.empty() || !has_powers(protocol_)) return;
    TermList found;
    for (const PathNode& node : nodes_)
      for (const TermId event : node.event.adds)
        for (const TermId sent : node.event.sends) {
          const TermList variables = variables_of(terms_, {sent});
          if (variables_of(terms_, {event}, variables) != variables || !may_be_among(event, excuses) ||
              may_be_among(event, ordered))
            continue;
          if (!add_once(found, with_numbered_variables(terms_, terms_.make(sym::pair, {sent, event}))))
            continue;
          TermList exponents;
          Prefix prefix(store_, exponents);
          const Disclosure disclosure{prefix.form_of(sent), prefix.form_of(event)};
          if (!prefix.hypotheses.empty()) continue;
          result_.disclosures.push_back(disclosure);
          add_once(recorded_, event);
        }
  }

  TermId marker(std::string_view what, std::size_t number) {
    return terms_.constant(formatted("#{}{}", what, number));
  }

  void add_node(std::uint32_t number) {
    const PathNode& node = nodes_[number];
    const bool is_idle = node.kind == PathNode::Kind::query && !contains(goals_, node.event.owner);
    const Prefix before = node.parent == nothing || is_idle ? empty_prefix() : prefixes_[node.parent];
    Prefix& prefix = prefixes_.emplace_back(before);
    if (is_idle) return;
    for (const TermId variable : variables_of(terms_, {node.state}, node.event.binds))
      add_enumeration(variable);
    switch (node.kind) {
      case PathNode::Kind::start: start_session(node, prefix); break;
      case PathNode::Kind::loop_head: start_loop(node, prefix); break;
      case PathNode::Kind::loop_end:
        add_rule(prefix.concluding(Predicate::holds, state_at(node, prefix)));
        break;
      case PathNode::Kind::step: add_step(number, prefix); break;
      case PathNode::Kind::query: add_query(number, prefix); break;
    }
    if (symbolic::may_invent_inverses(store_.theory, node.event))
      prefix.loose_exponents = {store_.new_variable()};
    add_loose_exponents(prefix, before);
  }

  void add_enumeration(TermId variable) {
    const TermId type = terms_.type(variable);
    if (!enumerations_.insert(type).second) return;
    for (const TermId member : store_.theory.members(variable))
      add_rule(empty_prefix().concluding(Predicate::holds, store_.make(words_.member, {member, type})));
  }

  void start_session(const PathNode& node, Prefix& prefix) {
    if (node.instance == nothing) return;
    prefix.session = protocol_.instances[node.instance].is_single
                         ? terms_.constant("#only", words_.session_sort)
                         : store_.new_variable(words_.session_sort);
    prefix.names = {prefix.session};
    prefix.sources.sessions = bit_of_kind(subject_.paths.session_kinds[node.instance]);
    const Symbol id = store_.atom_symbol(formatted("id{}", node.instance), type::nat);
    prefix.define(subject_.paths.own_id, store_.make(id, {prefix.session}));
  }

  // Each turn of a loop has a name of its own.
  void start_loop(const PathNode& node, Prefix& prefix) {
    start_session(node, prefix);
    prefix.names.push_back(store_.new_variable(words_.session_sort));
    prefix.sources.has_loop = true;
    prefix.assume(Predicate::holds, state_at(node, prefix));
    for (const TermId variable : variables_of(terms_, {node.state}))
      if (terms_.type(variable) == type::agent) prefix.inputs.push_back(prefix.form_of(variable));
  }

  TermId state_at(const PathNode& node, Prefix& prefix) {
    return store_.make(words_.tuple,
                       {marker("instance", node.instance), prefix.session, prefix.form_of(node.state)});
  }

  bool is_input(TermId variable) const {
    if (abstraction_.inputs == Abstraction::Inputs::agents) return terms_.type(variable) == type::agent;
    return abstraction_.inputs == Abstraction::Inputs::all || !store_.is_general(variable);
  }

  TermId tuple(TermId first, TermList rest) {
    rest.insert(rest.begin(), first);
    return store_.make(words_.tuple, rest);
  }

  // Whether the step has an equation such as X = h(Na) with a value Na that it makes itself. Na cannot then
  // be written as a function of the step's inputs, because X = h(Na[s,X]) has no solution.
  bool equates_fresh_value(const Event& event) const {
    const auto is_fresh = [&](TermId part) { return contains(event.creates, part); };
    return std::ranges::any_of(event.guard.equal, [&](Comparison sides) {
      return has_subterm(terms_, sides.left, is_fresh) || has_subterm(terms_, sides.right, is_fresh);
    });
  }

  // A child's values depend on its parent's ticket, which stands for all that the child inherits. A child
  // that runs once for each ticket needs no name of its own: if it has the fact spawned(T) in its cache, then
  // this fact tells its execution from all others. Returns that fact, or no_term.
  TermId descend(const Event& event, TermId spawn, Prefix& prefix) {
    for (const TermId fact : event.guard.absent) {
      if (!is_cached(event, fact) || !std::ranges::equal(terms_.args(fact), terms_.args(spawn).first(1)))
        continue;
      if (!terms_.is_ground(prefix.session)) prefix.names = {prefix.form_of(fact)};
      return fact;
    }
    prefix.inputs.push_back(prefix.form_of(terms_.arg(spawn, 0)));
    return no_term;
  }

  // The variables whose values the step chooses. With tickets erased, those that only an equation has are
  // left out as well, since they are parts of earlier inputs.
  TermList choices_of(const Event& event, TermId spawn) const {
    if (!abstraction_.erases_tickets) return event.binds;
    TermList sources = event.guard.known;
    append_all(sources, event.guard.present);
    std::erase(sources, spawn);
    const TermList taken = subterms_with(terms_, Op::variable, sources);
    return filtered(event.binds, [&](TermId variable) {
      return contains(taken, variable) && !tickets_.is_ticket(variable);
    });
  }

  void add_step(std::uint32_t number, Prefix& prefix) {
    const PathNode& node = nodes_[number];
    const Event& event = node.event;
    const TermId spawn = spawn_at(node, subject_.paths, protocol_);
    const TermId naming = spawn == no_term ? no_term : descend(event, spawn, prefix);
    const TermList received =
        mapped(choices_of(event, spawn), [&](TermId variable) { return prefix.form_of(variable); });
    if (!equates_fresh_value(event))
      for (const TermId value : received)
        if (is_input(value)) prefix.inputs.push_back(value);
    TermList arguments = prefix.names;
    arguments.insert(arguments.end(), prefix.inputs.begin(), prefix.inputs.end());
    for (const TermId fresh : event.creates)
      prefix.define(
          fresh,
          store_.make(store_.atom_symbol(std::string(terms_.name(fresh)), terms_.type(fresh)), arguments));
    assume_guard(event.guard, prefix);
    if (event.guard.last_phase != any_phase) prefix.sources.phase = event.guard.last_phase;
    if (abstraction_.steps != Abstraction::Steps::repeated)
      prefix.assume(
          Predicate::once, words_.tuple,
          {tuple(marker("after", node.parent), prefix.names), tuple(marker("step", number), received)});
    for (const TermId fact : event.guard.absent)
      if (is_cached(event, fact) && fact != naming && !tickets_.is_receipt(terms_, fact))
        prefix.assume(Predicate::once, words_.tuple,
                      {prefix.form_of(fact), tuple(marker("step", number), prefix.names)});
    for (const TermId fact : event.adds) record(fact, prefix);
    for (const TermId fact : event.adds)
      if (may_be_among(fact, tested_)) conclude(Predicate::holds, tickets_.erased(terms_, fact), prefix);
    for (const TermId message : event.sends) conclude(Predicate::knows, message, prefix);
  }

  void conclude(Predicate predicate, TermId term, Prefix& prefix) {
    if (symbolic::GuessWords::is_rule(terms_, term)) return add_offline_rule(term, prefix);
    const TermId form = prefix.form_of(term);
    add_rule(prefix.concluding(predicate, form));
  }

  // A rule for guessing is a Horn clause already. The intruder has no other use for the message that holds
  // it.
  void add_offline_rule(TermId message, Prefix& prefix) {
    std::vector<Atom> needs;
    for (; symbolic::GuessWords::is_rule(terms_, message); message = terms_.arg(message, 1))
      needs.push_back({Predicate::knows, prefix.form_of(terms_.arg(message, 0))});
    conclude(Predicate::knows, message, prefix);
    append_all(result_.rules.others.back().hypotheses, needs);
  }

  // Whether the step works like a replay cache: it tests that the fact is absent, and adds it. For each value
  // of the fact it then happens once in a run, provided that nothing deletes the fact and that all copies of
  // the session look at the same set.
  bool is_cached(const Event& event, TermId fact) const {
    return contains(event.adds, fact) && !is_ever_deleted(subject_, store_.theory, fact) &&
           (terms_.head(fact) != sym::contains || contains(protocol_.shared_sets, terms_.args(fact).back()));
  }

  // An invariant is of no use for a fact whose shape depends on what its variables will be.
  void assume_invariants(TermId fact, Prefix& prefix) {
    for (std::uint32_t number = 0; number < protocol_.invariants.size(); ++number) {
      const auto [shape, key, value] = protocol_.invariants[number];
      Substitution parts;
      if (!match(terms_, shape, fact, parts)) continue;
      const auto forms_of = [&](TermId list) {
        return mapped(flattened(terms_, list),
                      [&](TermId part) { return prefix.form_of(parts.apply(terms_, part)); });
      };
      const TermId which = marker("invariant", number);
      prefix.assume(Predicate::once, words_.tuple,
                    {tuple(which, forms_of(key)), tuple(which, forms_of(value))});
    }
  }

  void record(TermId fact, Prefix& prefix) {
    prefix.facts.push_back(fact);
    assume_invariants(fact, prefix);
    if (!may_be_among(fact, recorded_)) return;
    const TermId form = prefix.form_of(fact);
    if (may_be_among(fact, timed_))
      for (Atom& earlier : prefix.hypotheses)
        if (earlier.before == no_term && earlier.predicate <= Predicate::happened) earlier.before = form;
    prefix.assume(Predicate::happened, form);
  }

  // Whether a difference can speak of the term: each variable that stands for every value takes any message,
  // and lies below free symbols only. These variables become wildcards.
  bool define_wildcards(TermId term, Prefix& prefix) {
    const auto is_universal = [&](TermId variable) { return subject_.paths.universal.contains(variable); };
    if (!has_variable(terms_, term, is_universal)) return true;
    if (store_.is_general(term)) prefix.define(term, store_.wildcard(index(term)));
    const Op op = terms_.op(term);
    return store_.is_general(term) ||
           ((op == Op::constructor || op == Op::other || (op == Op::pair && !store_.is_list(term))) &&
            std::ranges::all_of(terms_.args(term),
                                [&](TermId part) { return define_wildcards(part, prefix); }));
  }

  // All that the path has needed came about in this phase at the latest. A path that has been in a later
  // phase gets a hypothesis that never holds. The protocol's last phase is no restriction.
  void keep_to_phase(unsigned phase, Prefix& prefix) const {
    if (phase >= last_phase_) return;
    if (prefix.sources.phase > phase)
      prefix.assume(Predicate::differs, words_.tuple, {intruder_name, intruder_name});
    for (Atom& atom : prefix.hypotheses)
      if (atom.predicate <= Predicate::holds) atom.last_phase = std::min(atom.last_phase, phase);
  }

  // Adds the hypotheses for a guard. Clauses cannot say that a fact is absent. They say only that it differs
  // from the facts that are surely there, which are the initial ones and those that the path has added.
  void assume_guard(const Guard& guard, Prefix& prefix) {
    const auto relate = [&](Predicate predicate, Symbol head, TermId left, TermId right) {
      const TermId first = prefix.form_of(left);
      prefix.assume(predicate, head, {first, prefix.form_of(right)});
    };
    for (const auto [left, right] : guard.equal) relate(Predicate::holds, words_.equal, left, right);
    for (const TermId message : guard.known) prefix.assume(Predicate::knows, prefix.form_of(message));
    for (const TermId fact : guard.present)
      if (!tickets_.is_receipt(terms_, fact))
        prefix.assume(Predicate::holds, prefix.form_of(tickets_.erased(terms_, fact)));
    for (const auto [left, right] : guard.unequal)
      if (define_wildcards(left, prefix) && define_wildcards(right, prefix))
        relate(Predicate::differs, words_.tuple, left, right);
    keep_to_phase(guard.last_phase, prefix);
    for (const TermId fact : guard.absent) {
      if (tickets_.is_receipt(terms_, fact) || is_ever_deleted(subject_, store_.theory, fact) ||
          !define_wildcards(fact, prefix))
        continue;
      for (const TermList* facts : {&initial_facts_, &prefix.facts})
        for (const TermId there : *facts)
          if (!store_.theory.clash(fact, there)) relate(Predicate::differs, words_.tuple, fact, there);
    }
  }

  bool is_honest_step(const PathNode& node) const {
    return node.kind == PathNode::Kind::step &&
           !is_auxiliary(protocol_.roles[protocol_.instances[node.instance].role]);
  }

  // A name for the occurrence that a query's node stands for, which is the same for each case of the goal.
  // Its first event is one fact of one step, and a session takes that step once in each turn of a loop. Any
  // further events end in fresh values.
  TermId occurrence_of(const PathNode& query, Prefix& prefix) {
    const Event& event = query.event;
    TermList parts{marker("fact", index(event.subject))};
    append_all(parts, prefix.names);
    const std::size_t counted = protocol_.goals[event.owner].attacks[event.rule].counted;
    for (const TermId fact : std::span(event.guard.present).first(counted - 1))
      parts.push_back(prefix.form_of(terms_.args(fact).back()));
    return tuple(marker("occurrence", query.parent), parts);
  }

  void add_query(std::uint32_t number, Prefix& prefix) {
    const Event& event = nodes_[number].event;
    keep_to_phase(nodes_[number].last_phase_of_path, prefix);
    assume_guard(event.guard, prefix);
    GoalClause query{.justifications = justifications_of(subject_, store_.theory, event.guard),
                     .follows_a_step = is_honest_step(nodes_[nodes_[number].parent])};
    TermList values;
    const auto placeholder_for = [&](TermId term) {
      if (subject_.paths.universal.contains(term)) return term;
      if (add_once(values, prefix.form_of(term))) query.placeholders.push_back(store_.new_variable());
      return query.placeholders[position_of(values, prefix.form_of(term))];
    };
    for (Justification& justification : query.justifications) {
      for (TermId& fact : justification.events) fact = map_arguments(terms_, fact, placeholder_for);
      for (auto& [element, members] : justification.memberships) {
        element = placeholder_for(element);
        members = mapped(members, placeholder_for);
      }
    }
    if (std::ranges::any_of(query.justifications,
                            [](const Justification& one) { return !one.injective.empty(); }))
      values.push_back(occurrence_of(nodes_[number], prefix));
    query.clause = prefix.concluding(Predicate::query, store_.make(words_.tuple, values));
    result_.queries[event.owner].push_back(std::move(query));
  }

  const Subject& subject_;
  const Protocol& protocol_;
  const std::vector<PathNode>& nodes_;
  ClauseTerms& store_;
  Terms& terms_;
  const ClauseSymbols& words_;
  Abstraction abstraction_;
  const std::vector<std::size_t>& goals_;
  const Tickets tickets_;
  const unsigned last_phase_ = subject_.paths.last_phase;
  TermList tested_;    // patterns of the facts that a guard looks up
  TermList recorded_;  // of the events that may justify a claim
  TermList timed_;     // of those that must come after another
  TermList initial_facts_;
  IdSet<TermId> enumerations_;
  std::vector<Prefix> prefixes_;  // by node
  Translation result_;
};

}  // namespace

bool needs_events(const Subject& subject, std::size_t goal) {
  const Terms& terms = subject.protocol.terms;
  return std::ranges::any_of(subject.paths.nodes, [&](const PathNode& node) {
    const Guard& guard = node.event.guard;
    return node.kind == PathNode::Kind::query && node.event.owner == goal &&
           (!guard.unless.empty() || std::ranges::any_of(guard.absent, [&](TermId fact) {
             return terms.head(fact) != sym::contains;
           }));
  });
}

Translation translate(const Subject& subject, ClauseTerms& store, Abstraction abstraction,
                      const std::vector<std::size_t>& goals, bool with_order) {
  return Translator(subject, store, abstraction, goals, with_order).run();
}

}  // namespace sate::prover
