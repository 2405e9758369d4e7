// The first instance of each class is executed symbolically, the others are copied from it with new variables
// and fresh values, and the queries are added last.
#include "symbolic/unrolling/scenario.hpp"

#include <optional>

#include "sate/format.hpp"
#include "sate/query.hpp"
#include "symbolic/guessing/rules.hpp"
#include "symbolic/unrolling/instance.hpp"
#include "symbolic/unrolling/schemas.hpp"
#include "symbolic/unrolling/symmetry.hpp"

namespace sate::symbolic {
namespace {

class ScenarioBuilder {
 public:
  ScenarioBuilder(const Protocol& protocol, Theory& theory, const Budget& budget)
      : protocol_(protocol), theory_(theory), terms_(theory.terms), budget_(budget), leaves_(theory) {
    scenario_.knowledge = {intruder_name, start_signal, xor_zero};
    for (const TermId message : protocol.knowledge) scenario_.knowledge.push_back(theory.normal(message));
    for (const TermId fact : protocol.facts) add_once(scenario_.facts, theory.normal(fact));
  }

  // This comes before the classes.
  void expect_guesses() { guessing_.emplace(protocol_, theory_, leaves_); }

  // Which rules a step needs depends on all the others, so its copies get theirs only now.
  void add_guessing_rules() {
    std::vector<Event*> originals;
    for (EventId id = 0; id < scenario_.events.size(); ++id)
      if (scenario_.is_original(id)) originals.push_back(&scenario_.events[id]);
    guessing_->add_rules(originals, {}, scenario_.knowledge, schemas_);
    for (const Copy& made : copies_)
      for (Event& event : std::span(scenario_.events).first(made.end).subspan(made.begin))
        event.sends = mapped(scenario_.events[event.original].sends,
                             [&](TermId sent) { return renamed_by(made.names, sent); });
  }

  void add_class(const InstanceClass& members, Unrolling how) {
    const Extent begin = extent();
    const TermId start = start_of(members[0]);
    unroll_instance(protocol_, theory_, members[0], theory_.normal(start), how, leaves_, scenario_, budget_);
    if (guessing_)
      for (Event& event : std::span(scenario_.events).subspan(begin.events)) guessing_->add_guesses(event);
    const Extent end = extent();
    // Its first event is then the one by which it starts.
    const bool has_one_start = scenario_.locations[begin.locations].out.size() == 1;
    for (const std::uint32_t member : std::span(members).subspan(1)) {
      budget_.poll();
      const EventId first = extent().events;
      IdMap<TermId, TermId> names = renaming(begin, end, start, start_of(member));
      copy(begin, end, member, names);
      if (guessing_) copies_.push_back({first, extent().events, std::move(names)});
      if (has_one_start && member != members[1])
        scenario_.events[first].after = {first - (end.events - begin.events)};
    }
  }

  void add_intruder() {
    scenario_.most_runs = protocol_.most_runs;
    for (std::uint32_t instance = 0; instance < protocol_.instances.size(); ++instance)
      if (is_leak(protocol_.roles[protocol_.instances[instance].role])) scenario_.uncounted.insert(instance);
    instantiate_schemas(schemas_, theory_, leaves_, scenario_, budget_);
  }

  void add_queries() {
    TermList facts = scenario_.facts;
    IdSet<TermId> is_listed(facts.begin(), facts.end());
    for (EventId event = 0; event < scenario_.events.size(); ++event)
      if (scenario_.is_original(event))
        for (const TermId fact : scenario_.events[event].adds)
          if (is_listed.insert(fact).second) facts.push_back(fact);
    for (std::uint32_t goal = 0; goal < protocol_.goals.size(); ++goal) {
      const Goal& asked = protocol_.goals[goal];
      for (std::uint32_t attack = 0; attack < asked.attacks.size(); ++attack) {
        const Guard& guard = asked.attacks[attack].guard;
        add_queries(Event::Kind::attack, goal, attack, guessing_ ? guessing_->question(goal, guard) : guard,
                    facts);
      }
      if (asked.premise) add_queries(Event::Kind::exercise, goal, 0, *asked.premise, facts);
      for (const Query& query : asked.queries)
        if (query.other_instance != no_term) add_repetitions(goal, query.premises);
      if (const TermList counted = counted_events(asked);
          !counted.empty() && count_additions(counted) > occurrences_covered(asked))
        scenario_.goals_with_more_occurrences.push_back(goal);
    }
  }

  // A step of a later phase than the first adds a fact which says that its phase has begun, and every event
  // asks that no phase after its own has. So the steps of a run are in the order of their phases, and each
  // such run is allowed. The engines need no rule for phases, and a protocol with one phase gains nothing
  // here.
  void add_phases() {
    for (const unsigned phase : without(phases_of(protocol_), 0)) {
      const TermId has_begun = terms_.make(terms_.symbol(formatted("phase#{}", phase)), {intruder_name});
      for (Event& event : scenario_.events) {
        if (event.guard.last_phase < phase) event.guard.absent.push_back(has_begun);
        if (event.guard.last_phase == phase && event.kind == Event::Kind::step)
          event.adds.push_back(has_begun);
      }
    }
  }

  Scenario take() { return std::move(scenario_); }

 private:
  struct Extent {
    std::uint32_t events, edges, locations;
    std::size_t leaves;
  };

  // The events of an instance that is a copy.
  struct Copy {
    EventId begin, end;
    IdMap<TermId, TermId> names;
  };

  Extent extent() const {
    const auto count = [](const auto& items) { return static_cast<std::uint32_t>(items.size()); };
    return {count(scenario_.events), count(scenario_.edges), count(scenario_.locations), leaves_.made.size()};
  }

  // The state in which an instance starts. An opaque id gets a stand-in, because copies are made by renaming
  // it, and the numeral itself may also be a value of State.
  TermId start_of(std::uint32_t number) {
    const Instance& instance = protocol_.instances[number];
    if (!opaque_ids_) return instance.state;
    TermList slots(terms_.args(instance.state).begin(), terms_.args(instance.state).end());
    slots.back() = terms_.constant("#" + std::to_string(number), terms_.type(instance.id));
    scenario_.ids[slots.back()] = instance.id;
    return terms_.make(terms_.head(instance.state), slots);
  }

  IdMap<TermId, TermId> renaming(const Extent& begin, const Extent& end, TermId original, TermId copied) {
    IdMap<TermId, TermId> names;
    pair_leaves(original, copied, names);
    for (std::size_t position = begin.leaves; position < end.leaves; ++position) {
      const TermId leaf = leaves_.made[position];
      if (!scenario_.universal.contains(leaf)) names[leaf] = leaves_.like(leaf, terms_.origin(leaf));
    }
    for (const auto& [leaf, renamed] : names) scenario_.original_leaves[renamed] = leaf;
    return names;
  }

  void pair_leaves(TermId original, TermId copied, IdMap<TermId, TermId>& names) const {
    if (original == copied) return;
    if (terms_.args(original).empty()) names[original] = copied;
    for (std::size_t position = 0; position < terms_.args(original).size(); ++position)
      pair_leaves(terms_.arg(original, position), terms_.arg(copied, position), names);
  }

  TermId renamed_by(const IdMap<TermId, TermId>& names, TermId term) {
    return theory_.rebuilt(term, [&](TermId leaf) {
      const auto entry = names.find(leaf);
      return entry == names.end() ? leaf : entry->second;
    });
  }

  void copy(const Extent& begin, const Extent& end, std::uint32_t instance,
            const IdMap<TermId, TermId>& names) {
    const Extent here = extent();
    const auto renamed = [&](TermId term) { return renamed_by(names, term); };
    const auto shift = [&](std::vector<EdgeId>& edges) {
      for (EdgeId& edge : edges) edge += here.edges - begin.edges;
    };
    for (EventId id = begin.events; id < end.events; ++id) {
      Event event = scenario_.events[id];
      event.owner = instance;
      for_each_rule_term(event, [&](TermId& term) { term = renamed(term); });
      for (TermList* leaves : {&event.binds, &event.creates})
        for (TermId& leaf : *leaves) leaf = renamed(leaf);
      event.values = {};
      for (const auto& [variable, value] : scenario_.events[id].values)
        event.values.bind(variable, renamed(value));
      shift(event.edges);
      scenario_.events.push_back(std::move(event));
    }
    const LocationId offset = here.locations - begin.locations;
    for (EdgeId id = begin.edges; id < end.edges; ++id) {
      const Edge edge = scenario_.edges[id];
      scenario_.edges.push_back(
          {edge.from + offset, edge.to + offset, edge.event + here.events - begin.events});
    }
    for (LocationId id = begin.locations; id < end.locations; ++id) {
      Location location = scenario_.locations[id];
      location.instance = instance;
      shift(location.in);
      shift(location.out);
      scenario_.locations.push_back(std::move(location));
    }
  }

  // One query for each fact that the guard's first test may find.
  void add_queries(Event::Kind kind, std::uint32_t goal, std::uint32_t attack, const Guard& guard,
                   const TermList& facts) {
    const TermId wanted = guard.present.empty() ? no_term : theory_.normal(generalised(guard.present[0]));
    for (const TermId fact : wanted == no_term ? TermList{no_term} : facts) {
      if (theory_.clash(wanted, fact)) continue;
      Substitution iteration;
      Binder binder(theory_, leaves_, iteration, scenario_.universal);
      if (fact != no_term && !binder.match(guard.present[0], fact)) continue;
      if (!binder.test(guard, {})) continue;
      Event& query = scenario_.events.emplace_back(std::move(binder.event));
      query.kind = kind;
      query.owner = goal;
      query.rule = attack;
      query.subject = fact;
      query.original = static_cast<EventId>(scenario_.events.size() - 1);
    }
  }

  // No run has more occurrences of the events than this.
  std::size_t count_additions(const TermList& events) {
    const TermList wanted = mapped(events, [&](TermId event) { return theory_.normal(generalised(event)); });
    TermList facts = scenario_.facts;
    for (const Event& step : scenario_.events)
      for (const TermId fact : step.adds) add_once(facts, fact);
    return std::ranges::count_if(facts, [&](TermId fact) {
      return std::ranges::any_of(wanted, [&](TermId event) { return !theory_.clash(event, fact); });
    });
  }

  // Replay protection compares the events of different instances. This adds a query for each two that one
  // instance makes, with the premises' tests of their arguments, such as that the peer is not i.
  void add_repetitions(std::uint32_t goal, const Guard& premises) {
    constexpr std::size_t most_of_an_instance = 12;
    const std::span<const TermId> wanted = terms_.args(premises.present[0]);
    const auto fits = [&](TermId pattern, TermId part) {
      return pattern == part || !terms_.is_ground(pattern);
    };
    std::vector<std::pair<EventId, TermId>> earlier;
    for (EventId id = 0; id < scenario_.events.size(); ++id)
      for (const TermId fact : scenario_.is_original(id) ? scenario_.events[id].adds : TermList{}) {
        if (terms_.head(fact) != terms_.head(premises.present[0]) ||
            !std::ranges::equal(wanted, terms_.args(fact), fits))
          continue;
        std::vector<Comparison> tests;
        for (const auto [left, right] : premises.unequal)
          if (contains(wanted, left) && terms_.is_ground(right))
            tests.push_back({terms_.arg(fact, position_of(wanted, left)), right});
        if (!earlier.empty() && scenario_.events[earlier[0].first].owner != scenario_.events[id].owner)
          earlier.clear();
        for (const auto& [other, request] : earlier)
          if (other != id && !theory_.clash(fact, request))
            scenario_.events.push_back({.kind = Event::Kind::repetition,
                                        .owner = goal,
                                        .guard = {.equal = {{fact, request}}, .unequal = tests},
                                        .after = {other, id},
                                        .original = static_cast<EventId>(scenario_.events.size())});
        if (earlier.size() < most_of_an_instance) earlier.emplace_back(id, fact);
      }
  }

  // The fact with a variable that takes anything in place of each argument that is not ground.
  TermId generalised(TermId fact) {
    const TermId anything = terms_.variable("#", type::message);
    return map_arguments(terms_, fact, [&](TermId part) { return terms_.is_ground(part) ? part : anything; });
  }

  const Protocol& protocol_;
  Theory& theory_;
  Terms& terms_;
  const Budget& budget_;
  Leaves leaves_;
  bool opaque_ids_ = ids_are_opaque(protocol_);
  Scenario scenario_;
  TermList schemas_ = protocol_.schemas;
  std::optional<GuessingRules> guessing_;
  std::vector<Copy> copies_;  // with `guessing_`
};

}  // namespace

unsigned fewer_loops(const Protocol& protocol, unsigned loops, TooManyPaths overflow) {
  const Role& role = protocol.roles[protocol.instances[overflow.instance].role];
  if (loops <= 1)
    throw LimitReached(Stop::memory, formatted("role {} has too many paths to unroll", role.name));
  return loops > 8 ? loops / 2 : loops - 1;
}

std::string fewer_loops_caveat(unsigned loops) {
  return formatted("a role has too many paths, so the loop bound was lowered to {}", loops);
}

std::string more_occurrences_caveat(const Goal& goal) {
  if (occurrences_covered(goal) == 1)
    return "injectivity with several cases, premises or witnesses is searched in full only for an event that "
           "happens once";
  return formatted("injectivity was checked for {} occurrences of an event at a time, but more can happen",
                   most_occurrences);
}

Scenario unroll(const Protocol& protocol, Theory& theory, const std::vector<InstanceClass>& classes,
                Unrolling how, const Budget& budget) {
  ScenarioBuilder builder(protocol, theory, budget);
  const bool has_guesses = !how.is_honest && !guessing_goals(protocol).empty();
  if (has_guesses) builder.expect_guesses();
  for (const InstanceClass& members : classes) builder.add_class(members, how);
  if (has_guesses) builder.add_guessing_rules();
  builder.add_queries();
  builder.add_phases();
  if (!how.is_honest) builder.add_intruder();
  return builder.take();
}

}  // namespace sate::symbolic
