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

Approximation::Approximation(const Scenario& scenario, const StaticAnalysis& statics, Theory& theory,
                             bool wanted, bool intruder_keys, const Budget& budget)
    : scenario_(scenario),
      state_(theory, statics, budget),
      possibility_(state_, intruder_keys),
      flow_(state_, possibility_, intruder_keys),
      merges_(!statics.has_sums),
      fired_(scenario.events.size()),
      reached_(scenario.locations.size()),
      tests_(scenario.events.size()),
      facts_(scenario.facts) {
  state_.has_lost_track = !wanted || theory.powers_cancel;
  if (!state_.has_lost_track) find_fixed_point(statics, budget);
  if (wanted && state_.has_lost_track) exposure_.emplace(scenario, theory.terms);
}

void Approximation::find_fixed_point(const StaticAnalysis& statics, const Budget& budget) {
  std::vector<EventId> events;
  for (EventId event = 0; event < scenario_.events.size(); ++event)
    if (!merges_ || scenario_.is_original(event)) events.push_back(event);
  for (const EventId event : events) tests_[event] = tests_of(scenario_.events[event]);
  for (const TermId message : scenario_.knowledge) state_.add_analysed(message);
  for (const SchemaInstance& instance : scenario_.schema_instances) {
    if (!instance.is_generic) continue;
    for (const TermId agent : instance.agents) state_.supply(agent);
    state_.add_analysed(instance.message);
  }
  do {
    state_.has_changed = false;
    possibility_.answers.forget_noes();
    flow_.start_round();
    for (const EventId event : events) {
      budget.poll();
      try_event(event);
    }
    // NOLINTNEXTLINE(modernize-loop-convert): analysing a term appends its parts.
    for (std::size_t next = 0; next < state_.analysed().size(); ++next) analyse(state_.analysed()[next]);
    if (statics.has_sums) possibility_.sums.update();
  } while (state_.has_changed && !state_.has_lost_track);
  possibility_.answers.confirm_noes();
}

// An equation with new variables on both sides is left out, which only allows more.
std::vector<Approximation::Test> Approximation::tests_of(const Event& event) {
  const Terms& terms = state_.terms;
  std::vector<Test> tests;
  TermList parts;
  for (const TermId message : event.guard.known) state_.theory.split(message, parts);
  for (const TermId part : parts) tests.push_back({Test::Kind::known, part});
  for (const TermId fact : event.guard.present) tests.push_back({Test::Kind::present, fact});
  for (const auto& [left, right] : event.guard.equal) {
    if (!mentions_any(terms, right, event.binds))
      tests.push_back({Test::Kind::equal, left, right});
    else if (!mentions_any(terms, left, event.binds))
      tests.push_back({Test::Kind::equal, right, left});
  }
  std::ranges::stable_sort(tests, {}, [&](const Test& test) { return obscurity(terms, test.pattern); });
  state_.start_bindings(event);
  for (Test& test : tests) test.pattern = state_.with_holes(event, test.pattern);
  state_.finish_bindings(event);
  return tests;
}

void Approximation::try_event(EventId id) {
  const Event& event = scenario_.events[id];
  bool is_due = event.kind != Event::Kind::step;
  for (const EdgeId edge : event.edges) is_due = is_due || is_reached(scenario_.edges[edge].from);
  if (!is_due || !std::ranges::all_of(tests_[id], [&](Test& test) { return may_pass(test); })) return;
  for (const Test& test : tests_[id]) let_values_flow(test);
  for (const EdgeId taken : event.edges) {
    const Edge& edge = scenario_.edges[taken];
    if (is_reached(edge.from) && !reached_[edge.to]) reached_[edge.to] = state_.has_changed = true;
  }
  if (fired_[id]) return;
  fired_[id] = state_.has_changed = true;
  for (const TermId message : event.sends) state_.add_analysed(message);
  for (const TermId fact : event.adds) add_once(facts_, fact);
}

bool Approximation::may_pass(Test& test) {
  if (test.kind == Test::Kind::known) return possibility_.may_synthesise(test.pattern);
  if (test.kind == Test::Kind::equal) return possibility_.may_equal(test.pattern, test.other);
  for (; test.screened < facts_.size(); ++test.screened)
    if (!state_.theory.clash(test.pattern, facts_[test.screened]))
      test.facts.push_back(facts_[test.screened]);
  return possibility_.may_equal_any(test.pattern, test.facts);
}

void Approximation::let_values_flow(const Test& test) {
  if (test.kind == Test::Kind::known) return flow_.supply(test.pattern);
  if (test.kind == Test::Kind::equal) return flow_.match(test.pattern, test.other);
  for (const TermId fact : test.facts) flow_.match(test.pattern, fact);
}

// Pairs are split as they come. A variable gives away what may have flowed into it; what he supplied, he had.
void Approximation::analyse(TermId term) {
  const Op op = state_.terms.op(term);
  if ((op == Op::crypt || op == Op::scrypt) &&
      possibility_.may_synthesise(state_.theory.key_that_opens(term)))
    state_.add_analysed(state_.terms.arg(term, 1));
  if ((op == Op::inv && state_.theory.is_open(term)) || state_.source_of(term) != nullptr)
    state_.has_lost_track = true;
  if (op != Op::variable || state_.has_lost_track) return;
  for (const Binding& binding : *state_.bindings_of(term)) {
    if (binding[0]->is_wild) state_.has_lost_track = true;
    for (const TermId value : binding[0]->flow)
      if (possibility_.may_equal(term, value)) state_.add_analysed(value);
    for (const TermId list : binding[0]->within) state_.add_analysed(list);
  }
}

// The term as the first of the equal instances has it. It is no_term if nothing is known here of one of its
// variables, as of those that stand for every value and those of variants.
TermId Approximation::merged(TermId term) {
  if (const auto entry = merged_.find(term); entry != merged_.end()) return entry->second;
  bool is_foreign = false;
  const TermId result = state_.theory.rebuilt(term, [&](TermId leaf) {
    const auto original = scenario_.original_leaves.find(leaf);
    if (merges_ && original != scenario_.original_leaves.end()) leaf = original->second;
    is_foreign = is_foreign || (state_.terms.is_variable(leaf) && state_.bindings_of(leaf) == nullptr);
    return leaf;
  });
  return merged_[term] = is_foreign ? no_term : result;
}

bool Approximation::may_equal(TermId left, TermId right) {
  if (state_.has_lost_track) return true;
  left = merged(left);
  right = merged(right);
  return left == no_term || right == no_term ||
         possibility_.answers.final_answer([&] { return possibility_.may_equal(left, right); });
}

bool Approximation::may_synthesise(TermId term) {
  if (state_.has_lost_track) return !exposure_ || !exposure_->hides(term);
  term = merged(term);
  return term == no_term ||
         possibility_.answers.final_answer([&] { return possibility_.may_synthesise(term); });
}

bool Approximation::may_be_own(TermId variable) {
  Terms& terms = state_.terms;
  return state_.has_lost_track ||
         may_equal(variable, terms.constant("?", terms.type(variable), Origin::intruder));
}

}  // namespace sate::symbolic
