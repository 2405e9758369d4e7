// The fixed point is reached by chaotic iteration: every event is tried in each round, until a round changes
// nothing.
#include "symbolic/approximation/approximation.hpp"

#include <algorithm>

namespace sate::symbolic {
namespace {

// How little a test tells about the values of its variables. A bare variable is simply supplied, a pattern is
// matched part by part, and a sum or a power is hard to follow.
int obscurity(const Terms& terms, TermId pattern) {
  int worst = terms.is_variable(pattern) ? 0 : 1;
  walk(terms, pattern, [&](TermId part) {
    if (terms.op(part) == Op::xor_ || terms.op(part) == Op::exp) worst = 2;
    return !terms.is_ground(part);
  });
  return worst;
}

}  // namespace

// Lists that overlap bring in variables of their own, which have no sources here.
Approximation::Approximation(const Scenario& scenario, const StaticAnalysis& statics, Theory& theory,
                             bool wanted, bool intruder_keys, const Budget& budget)
    : scenario_(scenario),
      theory_(theory),
      state_(theory, statics, intruder_keys, budget),
      intruder_keys_(intruder_keys),
      merges_(!statics.has_sums && !theory.powers_cancel),
      fired_(scenario.events.size()),
      reached_(mapped(scenario.locations, [](const Location& location) { return location.in.empty(); })) {
  state_.has_lost_track = !wanted || theory.limits.overlaps > 0;
  if (!state_.has_lost_track) find_fixed_point(budget);
}

void Approximation::find_fixed_point(const Budget& budget) {
  const auto counts = [this](EventId id) { return !merges_ || scenario_.is_original(id); };
  FactIndex facts(scenario_, terms_, counts);
  std::vector<std::pair<EventId, std::vector<Test>>> events;
  for (EventId id = 0; id < scenario_.events.size(); ++id)
    if (counts(id)) events.emplace_back(id, tests_of(scenario_.events[id], facts));
  for (const TermId message : scenario_.knowledge) state_.add_analysed(message);
  for (const SchemaInstance& instance : scenario_.schema_instances) {
    if (!instance.is_generic) continue;
    for (const TermId agent : instance.agents) state_.supply(agent);
    state_.add_analysed(instance.message);
  }
  do {
    state_.has_changed = false;
    state_.answers.forget_noes();
    followed_.clear();
    for (const auto& [id, tests] : events) {
      budget.poll();
      try_event(id, tests);
    }
    // NOLINTNEXTLINE(modernize-loop-convert): analysing a term appends its parts.
    for (std::size_t next = 0; next < state_.analysed().size(); ++next) analyse(state_.analysed()[next]);
    state_.sums.update();
  } while (state_.has_changed && !state_.has_lost_track);
  state_.answers.confirm_noes();
}

// An equation with new variables on both sides is left out, which only allows more. A variable that no test
// mentions may be anything.
std::vector<Approximation::Test> Approximation::tests_of(const Event& event, FactIndex& facts) {
  std::vector<Test> tests;
  TermList parts;
  for (const TermId message : event.guard.known) theory_.split(message, parts);
  for (const TermId part : parts) tests.push_back({part, true});
  for (const TermId fact : event.guard.present) {
    tests.push_back({fact, false, facts.additions(fact)});
    std::erase_if(tests.back().offers, [&](Effect offer) { return theory_.clash(fact, offer.term); });
  }
  for (auto [left, right] : event.guard.equal) {
    if (mentions_any(terms_, right, event.binds)) std::swap(left, right);
    if (!mentions_any(terms_, right, event.binds)) tests.push_back({left, false, {{nothing, right}}});
  }
  std::ranges::stable_sort(tests, {}, [&](const Test& test) { return obscurity(terms_, test.pattern); });
  for (const TermId variable : event.binds) state_.bindings[variable].emplace_back();
  for (Test& test : tests) {
    Substitution holes;
    test.pattern = theory_.rebuilt(test.pattern, [&](TermId leaf) {
      if (!terms_.is_variable(leaf) || !contains(event.binds, leaf)) return leaf;
      if (holes.find(leaf) == no_term) holes.bind(leaf, state_.new_hole(leaf));
      return holes.find(leaf);
    });
  }
  for (const TermId variable : event.binds)
    if (state_.bindings[variable].back().empty()) state_.add_source(variable, {.is_wild = true});
  return tests;
}

void Approximation::try_event(EventId id, const std::vector<Test>& tests) {
  const Event& event = scenario_.events[id];
  const auto is_due = [&](EdgeId edge) -> bool { return reached_[scenario_.edges[edge].from]; };
  const auto is_made = [&](Effect offer) { return offer.event == nothing || fired_[offer.event]; };
  const auto may_pass = [&](const Test& test) {
    const auto fits = [&](Effect offer) {
      return is_made(offer) && state_.may_equal(test.pattern, offer.term);
    };
    return test.is_message ? state_.may_synthesise(test.pattern) : std::ranges::any_of(test.offers, fits);
  };
  if (event.kind == Event::Kind::step && std::ranges::none_of(event.edges, is_due)) return;
  if (!std::ranges::all_of(tests, may_pass)) return;
  for (const Test& test : tests) {
    if (test.is_message) supply(test.pattern);
    for (const Effect offer : test.offers)
      if (is_made(offer)) match(test.pattern, offer.term);
  }
  for (const EdgeId edge : event.edges)
    if (const LocationId to = scenario_.edges[edge].to; is_due(edge) && !reached_[to])
      reached_[to] = state_.has_changed = true;
  if (!fired_[id]) fired_[id] = state_.has_changed = true;
  for (const TermId message : event.sends) state_.add_analysed(message);
}

// Transparent terms and powers are split as they come. A variable gives away what may have flowed into it. A
// value that the intruder supplied is nothing new.
void Approximation::analyse(TermId term) {
  const Op op = terms_.op(term);
  if (theory_.is_transparent(term)) return;
  for (const Opening& opening : theory_.openings(term)) {
    if (!opening.narrowing.empty())  // it may find a value that no source accounts for
      state_.has_lost_track = true;
    else if (state_.may_synthesise_all(opening.needs))
      state_.add_analysed(opening.part);
  }
  if ((op == Op::inv && theory_.is_open(term)) || state_.source_of(term) != nullptr)
    state_.has_lost_track = true;
  if (op != Op::variable || state_.has_lost_track) return;
  for (const Binding& binding : state_.bindings.at(term)) {
    if (binding[0]->is_wild) state_.has_lost_track = true;
    for (const TermId value : binding[0]->flow)
      if (state_.may_equal(term, value)) state_.add_analysed(value);
  }
}

// The term as the first of the equal instances has it. It is no_term if nothing is known here of one of its
// variables, as of those that stand for every value and those of variants.
TermId Approximation::merged(TermId term) {
  if (const auto entry = merged_.find(term); entry != merged_.end()) return entry->second;
  bool is_foreign = false;
  const TermId result = theory_.rebuilt(term, [&](TermId leaf) {
    const auto original = scenario_.original_leaves.find(leaf);
    if (merges_ && original != scenario_.original_leaves.end()) leaf = original->second;
    is_foreign = is_foreign || (terms_.is_variable(leaf) && !state_.bindings.contains(leaf));
    return leaf;
  });
  return merged_[term] = is_foreign ? no_term : result;
}

bool Approximation::may_equal(TermId left, TermId right) {
  if (state_.has_lost_track) return true;
  left = merged(left);
  right = merged(right);
  return left == no_term || right == no_term ||
         state_.answers.final_answer([&] { return state_.may_equal(left, right); });
}

bool Approximation::may_synthesise(TermId term) {
  if (state_.has_lost_track) return true;
  term = merged(term);
  return term == no_term || state_.answers.final_answer([&] { return state_.may_synthesise(term); });
}

}  // namespace sate::symbolic
