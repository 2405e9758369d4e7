// Depth first, in rounds: a round follows at most `width` of the ways in which a transition can fire, drawn
// at random, and the next doubles the width. So a search that is cut short has still been deep.
#include "tests/support/naive_search.hpp"

#include <algorithm>
#include <random>

#include "sate/format.hpp"
#include "sate/intruder/replay.hpp"
#include "sate/intruder/unify.hpp"

namespace sate {
namespace {

// Proposes values for the variables of a guard. It may propose too much: Execution has the last word.
class Proposer {
 public:
  Proposer(Algebra& algebra, Execution state, const Budget& budget, std::mt19937& random, std::size_t& effort)
      : algebra_(algebra),
        terms_(algebra.terms()),
        state_(std::move(state)),
        budget_(budget),
        random_(random),
        effort_(effort) {
    for (const Deduction& deduction : state_.intruder().deductions()) known_.push_back(deduction.term);
    for (const TermId term : known_) add_to_universe(term);
    std::shuffle(known_.begin(), known_.end(), random_);
  }

  // At most `limit` of them.
  std::vector<Substitution> propose(const Guard& guard, std::vector<Comparison> equations,
                                    std::size_t limit) {
    found_.clear();
    seen_.clear();
    limit_ = limit;
    equations.insert(equations.end(), guard.equal.begin(), guard.equal.end());
    unify(equations, {}, [&](const Substitution& values) { match_facts(guard, 0, values); });
    return found_;
  }

 private:
  bool stopped() const { return effort_ == 0 || found_.size() >= limit_; }

  void add_to_universe(TermId term) {
    if (!in_universe_.insert(term).second) return;
    universe_.push_back(term);
    for (const TermId part : terms_.args(term)) add_to_universe(part);
  }

  Substitution composed(const Substitution& first, const Substitution& then) {
    Substitution both = then;
    for (const auto& [variable, value] : first) both.bind(variable, algebra_.value(value, then));
    return both;
  }

  void unify(const std::vector<Comparison>& equations, const Substitution& values,
             const std::function<void(const Substitution&)>& next) {
    find_unifier(algebra_, equations, budget_, [&](const Substitution& more) {
      next(composed(values, more));
      return stopped();
    });
  }

  void match_facts(const Guard& guard, std::size_t position, const Substitution& values) {
    if (position == guard.present.size()) return build(guard.known, values);
    const TermId pattern = algebra_.value(guard.present[position], values);
    for (const TermId fact : state_.facts())
      if (terms_.head(fact) == terms_.head(pattern))
        unify({{pattern, fact}}, values,
              [&](const Substitution& more) { match_facts(guard, position + 1, more); });
  }

  // Each awaited message is one that he has, or one that he puts together. Bare variables come last.
  void build(const std::vector<TermId>& patterns, const Substitution& values) {
    if (stopped()) return;
    --effort_;
    std::vector<TermId> open;
    for (const TermId pattern : patterns) {
      const TermId message = algebra_.value(pattern, values);
      if (!terms_.is_ground(message))
        open.push_back(message);
      else if (!state_.intruder().knows(message))
        return;
    }
    if (open.empty()) return offer(values);
    std::ranges::stable_partition(open, [&](TermId term) { return terms_.is_variable(term); });
    const TermId message = open.back();
    const Op op = terms_.op(message);
    if (op == Op::variable) return guess(message, open, values);
    const auto reuse = [&] {
      for (const TermId term : known_)
        if (op != Op::pair && (terms_.op(term) == op || op == Op::xor_ || op == Op::inv))
          unify({{message, term}}, values, [&](const Substitution& more) { build(open, more); });
    };
    const bool reuse_first = random_() % 3 != 0;
    if (reuse_first) reuse();
    if (op == Op::xor_ || op == Op::exp || op == Op::inv) {
      std::vector<TermId> variables;
      terms_.collect_variables(message, variables);
      guess(variables[0], open, values);
    } else {
      std::vector<TermId> parts(open.begin(), open.end() - 1);
      parts.insert(parts.end(), terms_.args(message).begin(), terms_.args(message).end());
      build(parts, values);
    }
    if (!reuse_first) reuse();
  }

  void offer(const Substitution& values) {
    std::vector<std::pair<TermId, TermId>> key(values.begin(), values.end());
    std::ranges::sort(key);
    if (seen_.insert(key).second) found_.push_back(values);
  }

  void guess(TermId variable, const std::vector<TermId>& open, const Substitution& values) {
    std::vector<TermId> choices = candidates(terms_.type(variable));
    std::shuffle(choices.begin(), choices.end(), random_);
    for (const TermId value : choices) {
      if (stopped()) return;
      Substitution step;
      step.bind(variable, value);
      build(open, composed(values, step));
    }
  }

  std::vector<TermId> candidates(TermId type) {
    std::vector<TermId> choices;
    for (const TermId term : universe_)
      if (terms_.origin(term) != Origin::intruder && algebra_.has_type(term, type)) choices.push_back(term);
    if (algebra_.takes_anything(type)) {
      for (const Symbol head : {sym::pair, sym::xor_, sym::exp, sym::scrypt})
        for (int count = 0; count < 3 && is_in_use(head); ++count)
          choices.push_back(algebra_.normal(terms_.make(head, {draw(known_), draw(known_)})));
      type = type::text;
    }
    if (terms_.head(type) == sym::enumeration || terms_.head(type) == sym::set) return choices;
    for (const char* name : {"X#1", "X#2"}) choices.push_back(own_value(name, type));
    for (int count = 0; count < 3 && !terms_.args(type).empty(); ++count)
      choices.push_back(random_value(type));
    return choices;
  }

  TermId random_value(TermId type) {
    if (terms_.args(type).empty()) return draw(candidates(type));
    return map_arguments(terms_, type, [&](TermId part) { return random_value(part); });
  }

  bool is_in_use(Symbol head) const {
    return std::ranges::any_of(universe_, [&](TermId term) { return terms_.head(term) == head; });
  }

  TermId own_value(const char* name, TermId type) {
    if (terms_.args(type).empty()) return terms_.constant(name, type, Origin::intruder);
    return map_arguments(terms_, type, [&](TermId part) { return own_value(name, part); });
  }

  TermId draw(const std::vector<TermId>& terms) {
    return terms.empty() ? intruder_name : terms[random_() % terms.size()];
  }

  Algebra& algebra_;
  Terms& terms_;
  Execution state_;
  const Budget& budget_;
  std::mt19937& random_;
  std::size_t& effort_;
  std::vector<TermId> known_;
  std::vector<TermId> universe_;
  IdSet<TermId> in_universe_;
  std::size_t limit_ = 0;
  std::vector<Substitution> found_;
  std::set<std::vector<std::pair<TermId, TermId>>> seen_;
};

class Explorer {
 public:
  Explorer(Protocol& protocol, const Options& options, std::size_t effort)
      : protocol_(protocol),
        terms_(protocol.terms),
        algebra_(terms_, options.untyped),
        options_(options),
        effort_(effort) {
    findings_.attacks.resize(protocol.goals.size());
  }

  NaiveFindings explore() {
    for (width_ = 1; effort_ > 0 && !findings_.finished; width_ *= 2) {
      narrowed_ = false;
      visited_.clear();
      Execution start(protocol_, algebra_, options_, budget_);
      visit(start, std::vector(protocol_.instances.size(), start_signal));
      findings_.finished = effort_ > 0 && !narrowed_;
    }
    return std::move(findings_);
  }

 private:
  // `histories` holds all that each instance has done as one term.
  void visit(Execution& state, const std::vector<TermId>& histories) {
    std::vector<TermId> key = state.facts();
    std::ranges::sort(key);
    key.insert(key.end(), histories.begin(), histories.end());
    if (!visited_.insert(key).second) return;
    Proposer proposer(algebra_, state, budget_, random_, effort_);
    look_for_attacks(state, proposer);
    for (const Firing& firing : firings(state, proposer)) {
      if (effort_ == 0) return;
      --effort_;
      Execution next = state;
      if (next.fire(firing)) continue;
      findings_.fired.emplace(protocol_.instances[firing.instance].role, firing.transition);
      std::vector<TermId> longer = histories;
      longer[firing.instance] = terms_.make(terms_.symbol(formatted("step#{}", firing.transition)),
                                            {histories[firing.instance], next.state(firing.instance)});
      path_.push_back(firing);
      visit(next, longer);
      path_.pop_back();
    }
  }

  void look_for_attacks(Execution& state, Proposer& proposer) {
    for (std::size_t goal = 0; goal < protocol_.goals.size(); ++goal) {
      const std::vector<AttackState>& attacks = protocol_.goals[goal].attacks;
      for (std::size_t attack = 0; attack < attacks.size() && !findings_.attacks[goal]; ++attack)
        for (const Substitution& values : proposer.propose(attacks[attack].guard, {}, SIZE_MAX))
          if (const Violation violation{goal, attack, values}; !state.check(violation))
            findings_.attacks[goal] = Run{path_, violation};
    }
  }

  std::vector<Firing> firings(const Execution& state, Proposer& proposer) {
    std::vector<Firing> all;
    for (std::size_t instance = 0; instance < protocol_.instances.size(); ++instance) {
      const Role& role = protocol_.roles[protocol_.instances[instance].role];
      for (std::size_t number = 0; number < role.transitions.size(); ++number) {
        const Transition& transition = role.transitions[number];
        const unsigned turn = state.turns(instance, number);
        if (turn >= options_.loops.value_or(default_protocol_loops)) continue;
        std::vector<Comparison> equations{{transition.before, state.state(instance)}};
        for (const TermId variable : transition.fresh)
          equations.push_back({variable, terms_.constant(formatted("{}#{}.{}.{}", terms_.name(variable),
                                                                   instance, number, turn),
                                                         terms_.type(variable), Origin::fresh)});
        std::vector<Substitution> proposals = proposer.propose(transition.guard, equations, width_);
        narrowed_ = narrowed_ || proposals.size() >= width_;
        for (Substitution& values : proposals) all.push_back({instance, number, std::move(values)});
      }
    }
    std::shuffle(all.begin(), all.end(), random_);
    return all;
  }

  Protocol& protocol_;
  Terms& terms_;
  Algebra algebra_;
  const Options& options_;
  Budget budget_;
  std::mt19937 random_;
  std::size_t effort_;
  std::size_t width_ = 1;
  bool narrowed_ = false;
  std::set<std::vector<TermId>> visited_;
  std::vector<Firing> path_;
  NaiveFindings findings_;
};

}  // namespace

NaiveFindings naive_search(Protocol& protocol, const Options& options, std::size_t effort) {
  return Explorer(protocol, options, effort).explore();
}

}  // namespace sate
