#include "symbolic/approximation/approximation.hpp"

#include <algorithm>

namespace sate::symbolic {

namespace {

// How little a test tells about the values of its variables.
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
      statics_(statics),
      theory_(theory),
      terms_(theory.terms),
      variants_(theory, statics.sum_variables, {}),
      equations_(theory, variants_),
      active_(wanted && !theory.powers_cancel),
      merges_(!statics.has_sums),
      intruder_keys_(intruder_keys),
      fired_(scenario.events.size()),
      reached_(scenario.locations.size()),
      tests_(scenario.events.size()),
      facts_(scenario.facts) {
  if (!active_) return;
  std::vector<EventId> originals;
  for (EventId event = 0; event < scenario.events.size(); ++event)
    if (!merges_ || scenario.is_original(event)) originals.push_back(event);
  for (const EventId event : originals) prepare(event);
  for (const TermId message : scenario.knowledge) obtain(message);
  do {
    changed_ = false;
    forget_denials();
    flowed_.clear();
    for (const EventId event : originals) {
      budget.poll();
      visit(event);
    }
    for (std::size_t next = 0; next < obtained_.size(); ++next) analyse(obtained_[next]);  // NOLINT: it grows
    if (statics.has_sums) tabulate_sums();
  } while (changed_ && active_);
  denials_.clear();
}

// Splits the guard into tests, each with holes of its own for the variables that the event binds.
void Approximation::prepare(EventId id) {
  const Event& event = scenario_.events[id];
  const auto is_new = [&](TermId term) { return mentions_any(terms_, term, event.binds); };
  std::vector<Test>& tests = tests_[id];
  TermList parts;
  for (const TermId message : event.guard.known) theory_.split(message, parts);
  for (const TermId part : parts) tests.push_back({Test::Kind::known, part});
  for (const TermId fact : event.guard.present) tests.push_back({Test::Kind::present, fact});
  for (const auto& [left, right] : event.guard.equal) {
    if (!is_new(right))
      tests.push_back({Test::Kind::equal, left, right});
    else if (!is_new(left))
      tests.push_back({Test::Kind::equal, right, left});
  }

  std::ranges::stable_sort(tests, {}, [&](const Test& test) { return obscurity(terms_, test.pattern); });
  for (const TermId variable : event.binds) bindings_[variable].emplace_back();
  for (Test& test : tests) test.pattern = with_holes(event, test.pattern);
  for (const TermId variable : event.binds)
    if (bindings_[variable].back().empty())
      bindings_[variable].back().push_back(&sources_.emplace_back(Source{.wild = true}));
}

TermId Approximation::with_holes(const Event& event, TermId pattern) {
  const auto add_variable = [&](TermId type, bool is_summand) {
    const TermId variable = terms_.variable("?" + std::to_string(terms_.size()), type);
    if (is_summand) variants_.add_sum_variable(variable);
    return variable;
  };
  Substitution holes;
  return theory_.rebuilt(pattern, [&](TermId leaf) {
    if (!terms_.is_variable(leaf) || !contains(event.binds, leaf)) return leaf;
    if (holes.find(leaf) != no_term) return holes.find(leaf);
    holes.bind(leaf, add_variable(terms_.type(leaf), variants_.is_linear(leaf)));
    Source& source = sources_.emplace_back();
    holes_[holes.find(leaf)] = &source;
    bindings_[leaf].back().push_back(&source);
    if (statics_.has_sums) {
      source.mask = add_variable(type::message, true);
      bindings_[source.mask] = {{&sources_.emplace_back(Source{.supplied = true})}};
    }
    return holes.find(leaf);
  });
}

void Approximation::raise(bool& flag) {
  changed_ = changed_ || !flag;
  flag = true;
}

void Approximation::visit(EventId id) {
  const Event& event = scenario_.events[id];
  bool due = event.kind != Event::Kind::step;
  const auto is_reached = [&](LocationId location) {
    return reached_[location] || scenario_.locations[location].in.empty();
  };
  for (const EdgeId edge : event.edges) due = due || is_reached(scenario_.edges[edge].from);
  if (!due || !std::ranges::all_of(tests_[id], [&](const Test& test) { return passes(test); })) return;
  for (const Test& test : tests_[id]) feed(test);
  for (const EdgeId label : event.edges) {
    const Edge& edge = scenario_.edges[label];
    if (is_reached(edge.from) && !reached_[edge.to]) reached_[edge.to] = changed_ = true;
  }
  if (fired_[id]) return;
  fired_[id] = changed_ = true;
  for (const TermId message : event.sends) obtain(message);
  for (const TermId fact : event.adds) add_once(facts_, fact);
}

bool Approximation::passes(const Test& test) {
  if (test.kind == Test::Kind::known) return known(test.pattern);
  if (test.kind == Test::Kind::equal) return equal(test.pattern, test.other);
  return std::ranges::any_of(facts_, [&](TermId fact) { return equal(test.pattern, fact); });
}

void Approximation::feed(const Test& test) {
  if (test.kind == Test::Kind::known) return supply(test.pattern);
  if (test.kind == Test::Kind::equal) return flow(test.pattern, test.other);
  if (has_hole(test.pattern))
    for (const TermId fact : facts_) flow(test.pattern, fact);
}

bool Approximation::has_hole(TermId term) const {
  if (terms_.is_ground(term)) return false;
  if (terms_.is_variable(term)) return holes_.contains(term);
  return std::ranges::any_of(terms_.args(term), [&](TermId part) { return has_hole(part); });
}

void Approximation::make_wild(TermId pattern) {
  walk(terms_, pattern, [&](TermId part) {
    if (holes_.contains(part)) raise(holes_.at(part)->wild);
    return true;
  });
}

// The intruder delivers an instance of `pattern`.
void Approximation::supply(TermId pattern) {
  if (!has_hole(pattern) || !known(pattern)) return;
  if (terms_.is_variable(pattern)) return raise(holes_.at(pattern)->supplied);
  if (terms_.op(pattern) == Op::xor_) return supply_sum(pattern);
  if (terms_.op(pattern) == Op::inv && (intruder_keys_ || theory_.is_open(pattern)))
    return make_wild(pattern);
  const std::span<const TermId> parts = terms_.args(pattern);
  if (terms_.op(pattern) == Op::exp) {
    const Power tower = theory_.power(pattern);
    supply(tower.base);
    for (const TermId exponent : tower.exponents) supply(exponent);
    for (const TermId obtained : obtained_like(pattern)) flow_into_power(pattern, obtained);
    return;
  }
  if (theory_.is_composable(pattern) && std::ranges::all_of(parts, [&](TermId part) { return known(part); }))
    for (const TermId part : parts) supply(part);
  if (terms_.op(pattern) != Op::pair)
    for (const TermId obtained : obtained_like(pattern)) flow(pattern, obtained);
}

// A factor is the other factors plus something that he knows.
void Approximation::supply_sum(TermId pattern) {
  for (const TermId factor : terms_.args(pattern)) {
    if (!holes_.contains(factor)) {
      make_wild(factor);
      continue;
    }
    Source& source = *holes_.at(factor);
    if (add_once(source.flow, theory_.sum(TermList{pattern, factor, source.mask}))) changed_ = true;
  }
}

// An instance of `pattern` equals an instance of `term`.
void Approximation::flow(TermId pattern, TermId term) {
  if (has_hole(pattern)) flow(equations_.between(pattern, term));
}

void Approximation::flow(EquationId id) {
  if (!possible(id) || !flowed_.insert(id).second) return;
  const Equation& equation = equations_[id];
  if (equation.kind == Equation::Kind::overlap) {
    flow_into_runs(equation.left, equation.right);
    flow_into_runs(equation.right, equation.left);
    return;
  }
  for (const Conjunction& parts : equation.cases)
    if (std::ranges::all_of(parts, [&](EquationId part) { return possible(part); }))
      for (const EquationId part : parts) flow(part);
  if (equation.kind == Equation::Kind::value) flow_into(equation.left, equation.right);
  if (equation.kind == Equation::Kind::link) {
    const bool turned = holes_.contains(equation.right);
    flow_into(turned ? equation.right : equation.left, turned ? equation.left : equation.right);
  }
  if (equation.kind == Equation::Kind::unsolved) {
    make_wild(equation.left);
    make_wild(equation.right);
  }
  if (equation.kind != Equation::Kind::linear) return;
  TermList unknowns = theory_.factors(equation.left);
  std::erase_if(unknowns, [&](TermId factor) { return !variants_.is_linear(factor); });
  const auto hole = std::ranges::find_if(unknowns, [&](TermId unknown) { return holes_.contains(unknown); });
  if (hole == unknowns.end() && unknowns.size() != 1) return make_wild(equation.left);
  const TermId solved = hole == unknowns.end() ? unknowns[0] : *hole;
  flow_into(solved, theory_.sum(TermList{equation.left, solved}));
}

void Approximation::flow_into(TermId variable, TermId value) {
  if (!holes_.contains(variable)) return flow_from_variable(value, variable);
  if (add_once(holes_.at(variable)->flow, value)) changed_ = true;
  make_wild(value);
}

void Approximation::flow_from_variable(TermId pattern, TermId variable) {
  if (!has_hole(pattern)) return;
  for (const Binding& binding : bindings_.at(variable)) {
    const Source& source = *binding[0];
    if (source.is_unknown()) make_wild(pattern);
    if (source.supplied) supply(pattern);
    for (const TermId value : TermList(source.flow)) flow(pattern, value);
  }
}

// Where two lists overlap, a part of the one is some stretch of the other.
void Approximation::flow_into_runs(TermId pattern, TermId list) {
  for (const TermId part : theory_.spine(pattern)) {
    if (!holes_.contains(part) || has_hole(list))
      make_wild(part);
    else if (add_once(holes_.at(part)->within, list))
      changed_ = true;
  }
}

// Any exponent of `term` may be any exponent of `pattern`.
void Approximation::flow_into_power(TermId pattern, TermId term) {
  const Power wanted = theory_.power(pattern);
  const Power offered = theory_.power(term);
  if (theory_.is_open(wanted.base) || theory_.is_open(offered.base)) return make_wild(pattern);
  flow(wanted.base, offered.base);
  for (const TermId exponent : wanted.exponents)
    for (const TermId other : offered.exponents) flow(exponent, other);
}

void Approximation::obtain(TermId term) {
  if (statics_.in_clear.contains(term) || !is_obtained_.insert(term).second) return;
  changed_ = true;
  obtained_.push_back(term);
  by_op_[static_cast<std::size_t>(terms_.op(term))].push_back(term);
  if (terms_.op(term) == Op::pair) analyse(term);
}

void Approximation::analyse(TermId term) {
  switch (terms_.op(term)) {
    case Op::pair:
      for (const TermId part : terms_.args(term)) obtain(part);
      break;
    case Op::crypt:
    case Op::scrypt: {
      const TermId key = terms_.arg(term, 0);
      if (known(terms_.op(term) == Op::crypt ? theory_.inverse(key) : key)) obtain(terms_.arg(term, 1));
      break;
    }
    case Op::inv: active_ = active_ && !theory_.is_open(term); break;
    case Op::variable:
      active_ = active_ && !holes_.contains(term);
      if (!active_) break;
      for (const Binding& binding : bindings_.at(term)) {
        active_ = active_ && !binding[0]->wild;
        for (const TermId value : binding[0]->flow)
          if (equal(term, value)) obtain(value);
        for (const TermId list : binding[0]->within) obtain(list);
      }
      break;
    default: break;
  }
}

}  // namespace sate::symbolic
