// The rules are written for every subterm, and then cut down to those that may fire and may matter.
#include "symbolic/guessing/rules.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "sate/format.hpp"
#include "symbolic/determination.hpp"
#include "symbolic/guessing/checks.hpp"

namespace sate::symbolic {
namespace {

constexpr std::string_view reach_predicate = "guess_reach#";
constexpr unsigned few_steps = 3;

// Statements, by their predicate.
class Statements {
 public:
  explicit Statements(const Theory& theory) : theory_(theory) {}

  void add(const TermList& statements) {
    for (const TermId one : statements)
      if (seen_.insert(one).second) by_head_[theory_.terms.head(one)].push_back(one);
  }
  // A clash rests on no variable having one value, and so holds for all copies of an instance too.
  bool may_have(TermId statement) {
    return std::ranges::any_of(by_head_[theory_.terms.head(statement)],
                               [&](TermId one) { return !theory_.clash(one, statement); });
  }

  bool may_fire(const GuessWords& words, const OfflineRule& rule) {
    return std::ranges::all_of(rule.needs,
                               [&](TermId need) { return !words.needs_rule(need) || may_have(need); });
  }

 private:
  const Theory& theory_;
  IdSet<TermId> seen_;
  IdMap<Symbol, TermList> by_head_;
};

// Moves the rules that pass the test out of the list, until none does, and returns them.
template <class Passes>
std::vector<OfflineRule*> closure_of(std::vector<OfflineRule*> waiting, Passes passes) {
  std::vector<OfflineRule*> passed;
  while (std::erase_if(waiting, [&](OfflineRule* rule) {
           if (!passes(*rule)) return false;
           passed.push_back(rule);
           return true;
         }) > 0) {
  }
  return passed;
}

// Lets the rules that would take one more than so many steps raise a suspicion instead. The first rule to
// fire beyond that reach is one of them.
void cut_after(unsigned steps, const Theory& theory, const GuessWords& words,
               std::vector<OfflineRule*> waiting) {
  Statements given(theory);
  const auto may_fire = [&](const OfflineRule* rule) { return given.may_fire(words, *rule); };
  for (unsigned taken = 0; taken <= steps; ++taken) {
    closure_of(waiting, [&](const OfflineRule& rule) {
      if (rule.is_step || !may_fire(&rule)) return false;
      given.add(rule.gives);
      return true;
    });
    const std::vector<OfflineRule*> ready = filtered(waiting, may_fire);
    std::erase_if(waiting, may_fire);
    for (OfflineRule* rule : ready)
      if (rule->is_step && taken == steps)
        rule->gives = {words.note("suspicion")};
      else
        given.add(rule->gives);
  }
}

// Empties each rule that needs what no rule gives, and drops what a rule gives if nothing needs it.
void prune(const Theory& theory, const GuessWords& words, const std::vector<OfflineRule*>& rules,
           const TermList& asked) {
  Statements given(theory);
  const std::vector<OfflineRule*> firing = closure_of(rules, [&](const OfflineRule& rule) {
    if (!given.may_fire(words, rule)) return false;
    given.add(rule.gives);
    return true;
  });
  Statements needed(theory);
  needed.add(asked);
  const auto is_needed = [&](TermId statement) { return needed.may_have(statement); };
  std::vector<OfflineRule*> useful = closure_of(firing, [&](const OfflineRule& rule) {
    if (std::ranges::none_of(rule.gives, is_needed)) return false;
    needed.add(rule.needs);
    return true;
  });
  std::ranges::sort(useful);
  for (OfflineRule* rule : rules)
    rule->gives = std::ranges::binary_search(useful, rule) ? filtered(rule->gives, is_needed) : TermList{};
}

bool guesses_alone(const Protocol& protocol) {
  return std::ranges::any_of(guessing_goals(protocol), [&](std::size_t goal) {
    return guess_in(protocol.terms, protocol.goals[goal].attacks[0].guard)->is_alone;
  });
}

}  // namespace

GuessingRules::GuessingRules(const Protocol& protocol, Theory& theory, Leaves& leaves)
    : protocol_(protocol), theory_(theory), leaves_(leaves), is_alone_(guesses_alone(protocol)) {
  for (const std::size_t goal : guessing_goals(protocol)) {
    goals_.push_back(words_.goal(goal));
    if (guess_in(terms_, protocol.goals[goal].attacks[0].guard)->wrong_key == WrongKey::fails)
      wrong_key_ = WrongKey::fails;
  }
}

// A secret is weak only if the query's tests hold, as that no peer is i. A rule cannot ask for that. So the
// step receives a further value Choice, the guess needs it to be `yes`, and the step tests that the peer and
// Choice are not i and `yes`. With any other Choice, the step is as it was.
void GuessingRules::add_guesses(const TermList& facts, OfflineSteps& steps, Event* step) {
  const TermId yes = words_.name("yes");
  for (const std::size_t goal : guessing_goals(protocol_))
    for (const AttackState& state : protocol_.goals[goal].attacks)
      for (const TermId fact : facts) {
        if (terms_.head(fact) != terms_.head(state.guard.present[0])) continue;
        Substitution iteration;
        IdSet<TermId> universal;
        Binder binder(theory_, leaves_, iteration, universal);
        if (!binder.match(state.guard.present[0], fact) || !binder.test(state.guard, {})) continue;
        const TermList own = variables_of(terms_, {fact});
        const std::vector<Comparison> tests = filtered(binder.event.guard.unequal, [&](Comparison sides) {
          return variables_of(terms_, {sides.left, sides.right}, own) == own;
        });
        TermList needs;
        if (step != nullptr && !tests.empty()) {
          const TermId choice = leaves_.any_value(terms_.variable("Choice"), terms_.type(yes));
          step->binds.push_back(choice);
          step->guard.known.push_back(choice);
          for (const auto [left, right] : tests)
            step->guard.unequal.push_back({words_.source(left, choice), words_.source(right, yes)});
          needs.push_back(words_.note("chosen", choice));
        }
        steps.add_guess(words_.goal(goal), guess_in(terms_, binder.event.guard)->secret, std::move(needs));
      }
}

void GuessingRules::add_guesses(Event& step) {
  OfflineSteps steps = new_steps();
  add_guesses(step.adds, steps, &step);
  for (const OfflineRule& rule : steps.rules) step.sends.push_back(words_.message(rule));
  append_all(guesses_, steps.rules);
}

// A variable's value is a part of what some step sends or stores, or the intruder has built it, or an
// equation has. Matching a sum or a power with a variable that takes any message can make a new term too.
GuessingRules::Site GuessingRules::site_of(const Event& step, const TermList& held) const {
  Site site{.written = held, .may_invent_inverses = may_invent_inverses(theory_, step)};
  for (const TermId sent : step.sends)
    if (!GuessWords::is_word(terms_, flattened(terms_, sent).front())) site.written.push_back(sent);
  for (const TermId message : std::span(site.written).subspan(held.size()))
    theory_.split(message, site.plain);
  for (const TermId message : step.guard.known) theory_.split(message, site.plain);
  for (const auto [left, right] : step.guard.equal) append_all(site.written, {left, right});
  for (const TermId fact : step.adds)
    for (const Role& role : protocol_.roles)
      for (const Transition& transition : role.transitions)
        for (const TermId test : transition.guard.present)
          if (terms_.head(test) == terms_.head(fact)) add_once(site.written, fact);
  for (const TermList* patterns : {&step.guard.known, &step.guard.present})
    for (const TermId part : subterms_of(terms_, *patterns))
      if ((terms_.op(part) == Op::xor_ || terms_.op(part) == Op::exp) && theory_.has_general(part))
        site.written.push_back(part);
  return site;
}

// What the intruder knows needs no rule to be had. If it is tainted too, then that is a test already.
void GuessingRules::drop_plain_needs(Site& site) const {
  const auto is_plain = [&](TermId term) {
    bool all_are = true;
    walk(terms_, term, [&](TermId part) {
      if (contains(site.plain, part)) return false;
      all_are = all_are && terms_.is_composable(part);
      return all_are;
    });
    return all_are;
  };
  std::erase_if(site.rules, [&](const OfflineRule& rule) {
    if (rule.needs.empty() || !words_.needs_rule(rule.needs[0])) return false;
    const TermId subject = terms_.arg(rule.needs[0], 1);
    const bool is_comparison = contains(rule.needs, subject);
    return contains(goals_, terms_.arg(rule.needs[0], 0)) && !is_comparison && is_plain(subject);
  });
  for (OfflineRule& rule : site.rules) std::erase_if(rule.needs, is_plain);
}

void GuessingRules::add_rules(const std::vector<Event*>& steps, std::map<const Event*, TermList> held,
                              TermList& knowledge, TermList& schemas) {
  const auto normal = [&](const TermList& all) {
    return mapped(all, [&](TermId term) { return theory_.normal(term); });
  };
  std::vector<Site> sites = mapped(steps, [&](const Event* step) { return site_of(*step, held[step]); });
  Site& start = sites.emplace_back(Site{normal(protocol_.knowledge), variables_of(terms_, schemas)});
  append_all(start.written, normal(schemas));
  for (const TermId known : start.written) theory_.split(known, start.plain);
  const TermList facts = normal(protocol_.facts);
  append_all(start.written, facts);
  append_all(start.written, held[nullptr]);
  append_all(start.written, sample_keys(terms_));

  TermList everything;
  for (const Site& site : sites) append_all(everything, site.written);
  const TermList inverses = subterms_with(terms_, Op::inv, everything);
  TermList always = filtered(start.plain, [&](TermId term) { return terms_.is_ground(term); });
  append_all(always, {intruder_name, xor_zero});
  if (is_alone_)
    for (TermList* known : {&always, &knowledge}) append_all(*known, goals_);
  std::vector<OfflineRule*> all;
  for (Site& site : sites) {
    OfflineSteps made = new_steps();
    if (&site == &start) {
      made.add_common_rules();
      made.rules.push_back({{}, {words_.note("chosen", words_.name("yes"))}});
      add_guesses(facts, made, nullptr);
    }
    if (site.may_invent_inverses) made.rules.push_back({{}, {words_.note("blurred")}});
    for (const TermId term : subterms_of(terms_, site.written)) made.add_steps(term, inverses);
    site.rules = std::move(made.rules);
    append_all(site.plain, always);
    drop_plain_needs(site);
    for (OfflineRule& rule : site.rules) all.push_back(&rule);
  }
  for (OfflineRule& rule : guesses_) all.push_back(&rule);
  if (reach_ <= GuessReach::few_steps)
    cut_after(reach_ == GuessReach::no_step ? 0 : few_steps, theory_, words_, all);
  const TermId any = terms_.variable("Any#", type::message);
  TermList asked = declare_checks(terms_, words_);
  if (!asked.empty())
    for (const TermId goal : goals_) knowledge.push_back(words_.sealed(goal, words_.tested(goal)));
  append_all(asked, {words_.source(any, any), words_.tainted_source(any, any, any)});
  prune(theory_, words_, all, asked);

  append_all(knowledge, {words_.name("yes"), words_.name("no")});
  for (std::size_t site = 0; site < sites.size(); ++site)
    for (const OfflineRule& rule : sites[site].rules) {
      if (rule.gives.empty()) continue;
      const TermId message = words_.message(rule);
      add_once(site < steps.size()         ? steps[site]->sends
               : terms_.is_ground(message) ? knowledge
                                           : schemas,
               message);
    }
}

Guard GuessingRules::question(std::size_t goal, Guard guard) const {
  if (!guess_in(terms_, guard)) return guard;
  const TermId term = terms_.variable("Verifier#", type::message);
  const TermId step = terms_.variable("Step#", type::message);
  const TermId other = terms_.variable("OtherStep#", type::message);
  guard.known = {words_.tainted_source(words_.goal(goal), term, step), words_.source(term, other)};
  guard.unequal.push_back({step, other});
  return guard;
}

std::optional<GuessReach> reach_of(const Protocol& protocol) {
  std::optional<GuessReach> latest;
  for (const TermId fact : protocol.facts)
    if (protocol.terms.name(fact) == reach_predicate)
      latest = static_cast<GuessReach>(protocol.terms.name(protocol.terms.arg(fact, 0)).front() - '0');
  return latest;
}

void set_reach(Protocol& protocol, GuessReach reach) {
  Terms& terms = protocol.terms;
  const TermId number = terms.constant(std::to_string(static_cast<int>(reach)), type::protocol_id);
  protocol.facts.push_back(terms.make(terms.symbol(reach_predicate), {number}));
}

TermId without_guess_words(Terms& terms, TermId value) {
  if (GuessWords::is_word(terms, value))
    return terms.constant(formatted("X#{}", index(value)), type::message, Origin::intruder);
  return map_arguments(terms, value, [&](TermId part) { return without_guess_words(terms, part); });
}

}  // namespace sate::symbolic
