#include "sate/replay/protocol/guessing.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "sate/lists.hpp"
#include "sate/prelude.hpp"
#include "sate/replay/protocol/eavesdrop.hpp"
#include "sate/replay/protocol/unify.hpp"

namespace sate {
namespace {

std::vector<Destructor> all_rules(const Terms& terms) {
  std::vector<Destructor> rules = terms.signature.destructors;
  append_all(rules, terms.signature.checks);
  return rules;
}

// Takes the steps of recipes with one value for the guess. A term that no step has made stands for itself.
class RecipeRunner {
 public:
  RecipeRunner(Algebra& algebra, Guess guess, TermId value)
      : algebra_(algebra), gives_noise_(guess.wrong_key == WrongKey::gives_noise) {
    values_[guess.secret] = value;
  }

  TermId value(TermId term) const {
    const auto found = values_.find(term);
    return found == values_.end() ? term : found->second;
  }

  // Returns false if the step fails.
  bool take(const Deduction& step) { return (values_[step.term] = result(step)) != no_term; }

  // no_term if the step fails.
  TermId result(const Deduction& step) {
    std::vector<TermId> given = mapped(step.premises, [&](TermId premise) { return value(premise); });
    if (contains(given, no_term)) return no_term;
    switch (step.rule) {
      case Deduction::Rule::compose:
        if (terms_.is(step.term, sym::scrypt) && terms_.head(given[1]) == noise_ &&
            terms_.arg(given[1], 0) == given[0])
          return terms_.arg(given[1], 1);
        return applied(terms_.head(step.term), given);
      case Deduction::Rule::split:
        if (terms_.op(given[0]) != Op::pair) return no_term;
        return terms_.arg(given[0], position_of(terms_.args(step.premises[0]), step.term));
      case Deduction::Rule::destruct: return destructed(step, given);
      case Deduction::Rule::construct: return constructed(step, given);
      case Deduction::Rule::add: return algebra_.sum(given);
      case Deduction::Rule::root:
        for (TermId& exponent : std::span(given).subspan(1)) exponent = algebra_.inverse(exponent);
        [[fallthrough]];
      case Deduction::Rule::raise: return algebra_.raised(given[0], std::span(given).subspan(1));
      default: return value(step.term);
    }
  }

 private:
  // Premises that no longer fit the construction give a term that equals no other.
  TermId constructed(const Deduction& step, const std::vector<TermId>& given) {
    const Symbol unfit = terms_.symbol("unfit#");
    TermId built = terms_.make(unfit, given);
    for (const Construction& row : terms_.signature.constructions)
      if (terms_.head(row.result) == terms_.head(step.term))
        find_unifier(algebra_, {{terms_.make(unfit, row.needs), terms_.make(unfit, given)}}, unlimited_,
                     [&](const Substitution& values) {
                       built = algebra_.value(row.result, values);
                       return true;
                     });
    return built;
  }

  TermId applied(Symbol function, const std::vector<TermId>& arguments) {
    for (const Destructor& rule : rules_) {
      if (rule.head != function || rule.arguments.size() != arguments.size()) continue;
      TermId opened = no_term;
      const Comparison call{terms_.make(rule.head, rule.arguments), terms_.make(rule.head, arguments)};
      if (find_unifier(algebra_, {call}, unlimited_, [&](const Substitution& values) {
            opened = algebra_.value(rule.result, values);
            return true;
          }))
        return opened;
    }
    const bool fails =
        contains(mapped(rules_, &Destructor::head), function) && !never_fails(terms_, function);
    return fails ? no_term : algebra_.normal(terms_.make(function, arguments));
  }

  TermId destructed(const Deduction& step, const std::vector<TermId>& arguments) {
    if (const TermId opened = applied(step.destructor, arguments); opened != no_term) return opened;
    const bool is_noise = gives_noise_ && terms_.is(step.premises[0], sym::scrypt);
    return is_noise ? terms_.make(noise_, {arguments[1], arguments[0]}) : no_term;
  }

  Algebra& algebra_;
  Terms& terms_ = algebra_.terms();
  const std::vector<Destructor> rules_ = all_rules(terms_);
  bool gives_noise_;
  Symbol noise_ = terms_.symbol("noise#");  // of a key and a cipher, which encrypting with the key gives back
  const Budget unlimited_;
  IdMap<TermId, TermId> values_;
};

class TestFinder {
 public:
  // The offline intruder has no schemas, so that nothing is given to it after the guesses.
  TestFinder(Algebra& algebra, Intruder& online, Guess guess, const Budget& budget)
      : algebra_(algebra), budget_(budget), guess_(guess), online_(online) {
    for (const Deduction& step : online.deductions())
      if (step.premises.empty()) offline_.learn(step.term);
  }

  std::optional<GuessTest> find(const std::vector<TermId>& weak) {
    if (online_.knows(guess_.secret)) return GuessTest{guess_.secret, {}, {}, {guess_.secret}};
    first_guess_ = offline_.deductions().size();
    for (const TermId other : weak)
      if (other != guess_.secret && !offline_.knows(other)) offline_.learn(others_.emplace_back(other));
    if (offline_.knows(guess_.secret)) return test_with({guess_.secret});
    offline_.learn(guess_.secret);

    add_own_ciphers();
    add_meeting_powers();
    add_own_rules();
    known_ = offline_.deductions();
    for (const Deduction& step : known_) add_steps_from(step.term);
    add_vanishing_sums();

    RecipeRunner wrong(algebra_, guess_, wrong_guess_);
    for (const Deduction& step : known_) wrong.take(step);
    std::optional<GuessTest> shortest;
    for (const Deduction& check : checks_) {
      budget_.poll();
      if (const TermId result = wrong.result(check); result != no_term && result == wrong.value(check.term))
        continue;
      std::optional<GuessTest> test = tried(test_with(check));
      if (test && (!shortest || test->steps.size() < shortest->steps.size())) shortest = std::move(test);
    }
    return shortest;
  }

 private:
  std::vector<TermId> known_terms() { return mapped(offline_.deductions(), &Deduction::term); }
  bool knows_all(std::span<const TermId> messages) {
    return std::ranges::all_of(messages, [&](TermId message) { return offline_.knows(message); });
  }

  // The two halves of a key pair are tested against each other on a cipher of the intruder's own.
  void add_own_ciphers() {
    std::vector<TermId> keys = known_terms();
    append_all(keys, sample_keys(terms_));
    for (const TermId key : keys) {
      const TermId cipher = terms_.make(sym::crypt, {key, intruder_name});
      for (const DestructorCall& call : calls_on(algebra_, cipher))
        if (call.unknowns.empty() && offline_.knows(call.arguments.back())) offline_.knows(cipher);
    }
  }

  // A rule of the model's own may apply to terms that the intruder builds around one that is at hand. And two
  // constructions may meet in a term that no message has. They are a rule without a head here, whose result
  // then joins the known terms.
  void add_own_rules() {
    constexpr std::size_t most_ways = 8;
    std::vector<Destructor> rules = all_rules(terms_);
    for (const auto& [result, needs] : terms_.signature.constructions) {
      rules.push_back({{}, needs, result});
      for (std::vector<TermId> both : algebra_.constructions(result)) {
        append_all(both, needs);
        rules.push_back({{}, both, result});
      }
    }
    std::erase_if(rules, [&](const Destructor& rule) {
      return rule.arguments.empty() || is_cipher(terms_, rule.arguments[0]);
    });
    const std::vector<TermId> known = known_terms();
    const auto is_known = [&](TermId term) { return terms_.is_ground(term) && offline_.knows(term); };
    for (const TermId term : known)
      for (const Destructor& rule : rules)
        for (const DestructorCall& open : calls_with(algebra_, rule, term))
          for (const DestructorCall& call : completions(algebra_, open, most_ways, known, is_known)) {
            budget_.poll();
            if (!knows_all(call.arguments)) continue;
            const bool can_tell = is_known(call.result) || !never_fails(terms_, rule.head);
            if (can_tell && rule.head != Symbol{})
              checks_.push_back({call.result, Deduction::Rule::destruct, call.arguments, rule.head});
          }
  }

  // exp(g,x,y) and exp(g,x,z) are tested against each other by raising the one to z and the other to y.
  void add_meeting_powers() {
    const std::vector<TermId> known = known_terms();
    for (const TermId one : known)
      for (const TermId other : terms_.op(one) == Op::exp ? known : std::vector<TermId>{}) {
        budget_.poll();
        const Algebra::Power from = algebra_.power(one);
        const Algebra::Power to = algebra_.power(other);
        if (one == other || from.base != to.base) continue;
        std::vector<TermId> left{one};
        std::vector<TermId> right{other};
        for (const TermId exponent : algebra_.quotient(to, from))
          if (offline_.knows(exponent))
            left.push_back(exponent);
          else
            right.push_back(algebra_.inverse(exponent));
        if (!knows_all(right)) continue;
        const TermId meeting = algebra_.raised(one, std::span(left).subspan(1));
        if (!offline_.knows(meeting)) continue;
        for (const std::vector<TermId>& side : {left, right})
          if (side.size() > 1) checks_.push_back({meeting, Deduction::Rule::raise, side});
      }
  }

  void add_steps_from(TermId term) {
    budget_.poll();
    const std::span<const TermId> parts = terms_.args(term);
    if (terms_.is_composable(term) && knows_all(parts))
      checks_.push_back({term, Deduction::Rule::compose, {parts.begin(), parts.end()}});
    for (const std::vector<TermId>& needs : algebra_.constructions(term))
      if (knows_all(needs)) checks_.push_back({term, Deduction::Rule::construct, needs});
    if (terms_.op(term) == Op::pair)
      for (const TermId half : parts) checks_.push_back({half, Deduction::Rule::split, {term}});
    for (const DestructorCall& call : calls_on(algebra_, term))
      if (call.unknowns.empty() && knows_all(call.arguments) && offline_.knows(call.result))
        checks_.push_back({call.result, Deduction::Rule::destruct, call.arguments, call.destructor});
  }

  // Each known term that is the sum of earlier ones gives a test, and any other equation between sums is a
  // sum of these. A row is a sum, and a sum of names for the terms that add up to it.
  void add_vanishing_sums() {
    const Symbol name_of = terms_.symbol("summand#");
    std::vector<Comparison> rows;
    for (const Deduction& step : known_) {
      Comparison row{step.term, xor_zero};
      for (const auto [sum, names] : rows)
        if (contains(algebra_.factors(row.left), algebra_.factors(sum).front()))
          row = {algebra_.sum({{row.left, sum}}), algebra_.sum({{row.right, names}})};
      if (row.left != xor_zero)
        rows.push_back({row.left, algebra_.sum({{row.right, terms_.make(name_of, {step.term})}})});
      else if (step.term != xor_zero)
        checks_.push_back(
            {step.term, Deduction::Rule::add,
             mapped(algebra_.factors(row.right), [&](TermId name) { return terms_.arg(name, 0); })});
    }
  }

  // The check, with the steps after the first guess that its premises and its term rest on.
  GuessTest test_with(const Deduction& check) {
    GuessTest test{.secret = guess_.secret, .check = check};
    std::vector<std::size_t> used;
    if (offline_.knows(check.term)) used = offline_.derivation(check.term);
    for (const TermId premise : check.premises) append_all(used, offline_.derivation(premise));
    make_set(used);
    for (const std::size_t position : used) {
      const Deduction step = offline_.deductions()[position];
      if (contains(others_, step.term)) test.other_guesses.push_back(step.term);
      if (position >= first_guess_ && !step.premises.empty()) test.steps.push_back(step);
    }
    return test;
  }

  // Runs the test both ways. With the wrong guess it ends at the first step that fails.
  std::optional<GuessTest> tried(GuessTest test) {
    RecipeRunner right(algebra_, guess_, guess_.secret);
    std::vector<TermId> at_hand = test.other_guesses;
    at_hand.push_back(guess_.secret);
    const auto is_at_hand = [&](TermId term) { return contains(at_hand, term) || online_.knows(term); };
    const auto holds = [&](const Deduction& step) {
      return std::ranges::all_of(step.premises, is_at_hand) && right.result(step) == step.term;
    };
    for (const Deduction& step : test.steps) {
      if (!holds(step)) return std::nullopt;
      at_hand.push_back(step.term);
    }
    if (!holds(test.check)) return std::nullopt;

    RecipeRunner wrong(algebra_, guess_, wrong_guess_);
    for (const Deduction& step : test.steps)
      if (!wrong.take(step)) {
        test = test_with(Deduction(step));
        test.steps.pop_back();
        test.fails = true;
        return test;
      }
    const TermId result = wrong.result(test.check);
    test.fails = result == no_term;
    const bool differs = is_at_hand(test.check.term) && result != wrong.value(test.check.term);
    return test.fails || differs ? std::optional(std::move(test)) : std::nullopt;
  }

  Algebra& algebra_;
  Terms& terms_ = algebra_.terms();
  const Budget& budget_;
  Guess guess_;
  TermId wrong_guess_ = terms_.constant("wrong#", type::message, Origin::intruder);
  Intruder& online_;
  Intruder offline_{algebra_, false};
  std::size_t first_guess_ = 0;  // among the deductions
  std::vector<TermId> others_;   // the other secrets that have been guessed
  std::vector<Deduction> known_;
  std::vector<Deduction> checks_;
};

std::vector<TermId> weak_secrets(const Protocol& protocol, const std::vector<TermId>& facts, Algebra& algebra,
                                 const Budget& budget) {
  std::vector<TermId> found;
  for (const std::size_t goal : guessing_goals(protocol))
    for (const AttackState& state : protocol.goals[goal].attacks)
      for (const TermId fact : facts) {
        if (protocol.terms.head(fact) != protocol.terms.head(state.guard.present[0])) continue;
        find_unifier(algebra, {{state.guard.present[0], fact}}, budget, [&](const Substitution& values) {
          const auto differ = [&](Comparison sides) {
            return algebra.value(sides.left, values) != algebra.value(sides.right, values);
          };
          if (std::ranges::all_of(state.guard.unequal, differ))
            add_once(found, algebra.value(guess_in(protocol.terms, state.guard)->secret, values));
          return false;
        });
      }
  return found;
}

// The intruder takes the instance of a schema only when it needs a part of that instance, but any instance
// may serve in a test. So the intruder is asked for each, as long as they are few.
void ask_for_instances(const std::vector<TermId>& schemas, Intruder& intruder, Algebra& algebra) {
  constexpr std::size_t most_instances = 200;  // of one schema
  const Terms& terms = algebra.terms();
  const std::vector<TermId> agents = filtered(mapped(intruder.deductions(), &Deduction::term),
                                              [&](TermId term) { return terms.type(term) == type::agent; });
  for (const TermId schema : schemas) {
    std::vector<TermId> instances{schema};
    for (const TermId variable : variables_of(terms, {schema}))
      for (const TermId general : std::exchange(instances, {}))
        for (const TermId agent : agents) {
          Substitution choice;
          choice.bind(variable, agent);
          if (instances.size() < most_instances) instances.push_back(algebra.value(general, choice));
        }
    for (const TermId instance : instances) intruder.knows(instance);
  }
}

}  // namespace

std::optional<GuessTest> test_of(const Protocol& protocol, Execution& execution, Algebra& algebra,
                                 const Violation& violation, const Budget& budget) {
  Guess guess = *guess_in(protocol.terms, protocol.goals[violation.goal].attacks[violation.attack].guard);
  guess.secret = algebra.value(guess.secret, violation.values);
  const std::vector<TermId> weak = weak_secrets(protocol, execution.facts(), algebra, budget);
  Intruder online = execution.intruder();
  for (const TermId secret : weak) online.knows(secret);  // this brings in the agents that only it names
  ask_for_instances(protocol.schemas, online, algebra);
  std::optional<GuessTest> alone = TestFinder(algebra, online, guess, budget).find({});
  return alone || guess.is_alone || weak.size() < 2 ? alone
                                                    : TestFinder(algebra, online, guess, budget).find(weak);
}

std::optional<Run> confirmed(Protocol& protocol, Run attack, const Options& options, const Budget& budget) {
  const std::size_t goal = attack.violation.value().goal;
  if (!is_about_guessing(protocol.terms, protocol.goals[goal])) return attack;
  Algebra algebra(protocol.terms, options.untyped);
  Execution execution(protocol, algebra, options, budget);
  if (const Refusal refusal = execution.replay({.firings = attack.firings}))
    throw InternalError("a run does not replay: " + *refusal);
  attack.violation = violation_of(protocol, goal, execution, algebra, budget);
  return attack.violation ? std::optional(std::move(attack)) : std::nullopt;
}

}  // namespace sate
