// A rule replaces the facts on its left by those on its right; the intruder forgets nothing. A state fact's
// first argument is the agent and its last the instance's id, as hlpsl2if writes them.
//
// A file that hlpsl2if wrote should mean what its HLPSL source means. The translated_*.hpp files
// undo the steps of the translation that would change that meaning.
#include "frontend/avispa/read.hpp"

#include <algorithm>

#include "frontend/avispa/grammar.hpp"
#include "frontend/avispa/term_reader.hpp"
#include "frontend/avispa/translated_deletions.hpp"
#include "frontend/avispa/translated_sets.hpp"
#include "frontend/avispa/translated_variables.hpp"
#include "frontend/limits.hpp"
#include "frontend/protocol/audit.hpp"
#include "sate/format.hpp"
#include "sate/hash.hpp"
#include "sate/lists.hpp"
#include "sate/query.hpp"

namespace sate {
namespace avispa {
namespace {

constexpr std::size_t rule_size_limit = 10'000;

// hlpsl2if opens a file with this comment, and states each goal as a property too. sate's IF has neither.
bool is_translated(const Source& source, const Node& file) {
  const std::string_view text = source.text();
  const std::string_view opening = text.substr(0, text.find("\nsection"));
  return opening.find("%% IF specification of") != std::string_view::npos ||
         std::ranges::count(file.children, Kind::property, &Node::kind) != 0;
}

class IfReader {
 public:
  IfReader(const Source& source, Budget& budget) : log_(source), budget_(budget) {}

  Protocol read() {
    for (const Kind kind : {Kind::transition, Kind::init, Kind::attack_state, Kind::property})
      for (const Node& item : file_.children)
        if (item.kind == kind) read_item(item);
    log_.throw_errors();
    if (!has_initial_state_)
      log_.refuse(file_.text.substr(0, 0), "the file has no initial state",
                  "add 'section inits: initial_state ...'");
    for (Role& role : protocol_.roles) name_slots(role);
    if (translated_) {
      for (Role& role : protocol_.roles) restore_set_deletions(role, terms_, budget_);
      renew_set_literals(protocol_, budget_);
    }
    reveal_known_sets(protocol_);
    for (const TermId constant : reader_.public_constants()) add_once(protocol_.knowledge, constant);
    for (Goal& goal : protocol_.goals) compile_queries(terms_, goal);
    if (protocol_.goals.empty()) check_every_event();
    compare_goals_with_events(protocol_, events_, log_, budget_);
    note_dummies(protocol_);
    for (const TermId dummy : protocol_.notes.dummies)  // all unset sets are one
      if (is_set_type(terms_, terms_.type(dummy))) protocol_.shared_sets.push_back(dummy);
    protocol_.restrictions = {{Restriction::Kind::sessions, "the scenario's sessions"}};
    protocol_.omissions = log_.take_omissions();
    protocol_.notes.warnings = log_.take_warnings();
    return std::move(protocol_);
  }

 private:
  void read_item(const Node& item) {
    budget_.poll();
    if (item.kind == Kind::transition) return read_rule(item);
    if (item.kind == Kind::init) return read_initial_state(item);
    if (item.kind == Kind::attack_state) return read_attack_state(item);
    // hlpsl2if states each standard goal twice: as a property and as an attack state.
    if (!goal_by_name_.contains(std::string(item[0].text)) && !damaged_)
      log_.error(item[0].text, about("the LTL property '{}' is not supported", item[0].text),
                 "describe its violation as an attack_state of the same name");
  }

  // Roles.

  std::size_t role_of(TermId state, std::string_view where) {
    const auto [entry, is_new] = role_by_symbol_.try_emplace(terms_.head(state), protocol_.roles.size());
    const std::size_t position = entry->second;
    const std::size_t arity = terms_.args(state).size();
    if (is_new)
      protocol_.roles.push_back({std::string(terms_.name(state).substr(state_prefix.size())),
                                 log_.place(where),
                                 std::vector<std::string>(arity),
                                 {}});
    if (const std::size_t first = protocol_.roles[position].slots.size(); first != arity)
      log_.error(where, about("{} has {} arguments here and {} elsewhere", terms_.name(state), arity, first));
    return position;
  }

  void name_slots(Role& role) const {
    for (std::size_t slot = 0; slot < role.slots.size(); ++slot) {
      budget_.poll();
      std::string& name = role.slots[slot];
      for (const Transition& transition : role.transitions)
        for (const TermId state : {transition.before, transition.after})
          if (name.empty() && terms_.is_variable(terms_.arg(state, slot)))
            name = terms_.stem(terms_.arg(state, slot));
      if (name.starts_with(old_value_prefix)) name.erase(0, old_value_prefix.size());
      if (name.empty()) name = "State";
    }
  }

  // Rules.

  // Removes the state facts from the list, and returns the only one; otherwise no_term.
  TermId take_state(std::vector<TermId>& facts) const {
    const auto is_state = [&](TermId fact) { return reader_.is_state(fact); };
    const auto found = std::ranges::find_if(facts, is_state);
    const TermId state = found == facts.end() ? no_term : *found;
    return std::erase_if(facts, is_state) == 1 ? state : no_term;
  }

  void read_rule(const Node& rule) {
    const std::string_view name = rule[0].text;
    log_.require(rule[2].size() + rule[3].size() + rule[4].size(), rule_size_limit, "facts in one rule",
                 name);
    Transition made{.label = std::string(name), .place = log_.place(name), .guard = reader_.guard(rule[2])};
    for (const Node& item : rule[4].children) {
      const TermId fact = reader_.fact(item);
      if (fact == no_term) continue;
      if (reader_.is_knowledge(fact))
        made.sends.push_back(terms_.arg(fact, 0));
      else
        made.adds.push_back(with_set_of_sharers(fact, item.text));
      if (const TermId label = event_label(terms_, fact); label != no_term)
        events_.push_back({terms_.head(fact), label, log_.place(item.text)});
    }
    made.before = take_state(made.guard.present);
    made.after = take_state(made.adds);
    const bool one_role = made.before != no_term && made.after != no_term &&
                          terms_.head(made.before) == terms_.head(made.after);
    Substitution retyped;
    if (one_role && translated_ && terms_.args(made.before).size() == terms_.args(made.after).size()) {
      retyped = variables_.mend_rule(made, rule);
      spell_out_sent_sets(terms_, log_, reader_, made, name);
    }
    if (!one_role || terms_.args(made.before).back() != terms_.args(made.after).back())
      return log_.error(name, "a rule that does not rewrite the state of one role instance is not supported",
                        "each side needs one state_ fact, with the same name and the same last argument");
    role_of(made.after, name);
    const std::size_t role = role_of(made.before, name);
    find_deletions(made);
    bind_variables(made, rule, retyped);
    protocol_.roles[role].transitions.push_back(std::move(made));
  }

  // As in HLPSL, anything but a set has no members, so that nobody may know the secret. Left as it is, the
  // fact would not match the attack state in a typed check.
  TermId with_set_of_sharers(TermId fact, std::string_view where) {
    if (terms_.head(fact) != sym::secret || can_have_type(terms_, terms_.arg(fact, 2), set_type(terms_)))
      return fact;
    log_.warn(where, "type-mismatch",
              "the last argument is not a set, so the intruder may not know this secret even in its own "
              "sessions",
              "in HLPSL, put the agents who share the secret in braces: {A,B}");
    return terms_.make(sym::secret,
                       {terms_.arg(fact, 0), terms_.arg(fact, 1), terms_.constant("{}", set_type(terms_))});
  }

  // A fact that is on both sides is left alone, unless it may equal one that goes. The sets of a translated
  // file wait for restore_set_deletions.
  void find_deletions(Transition& made) const {
    const auto waits = [&](TermId fact) { return translated_ && terms_.head(fact) == sym::contains; };
    for (const TermId fact : made.guard.present)
      if (!contains(made.adds, fact) && !waits(fact)) made.deletes.push_back(fact);
    std::erase_if(made.adds, [&](TermId fact) {
      const auto alike = [&](TermId deleted) { return terms_.head(deleted) == terms_.head(fact); };
      return !waits(fact) && contains(made.guard.present, fact) && std::ranges::none_of(made.deletes, alike);
    });
  }

  void bind_variables(Transition& made, const Node& rule, const Substitution& retyped) {
    std::vector<TermId> bound = variables_of(terms_, {made.before}, valued_variables(terms_, made.guard));
    std::vector<TermId> tested = variables_of(terms_, made.guard.absent, bound);
    for (const Comparison& sides : made.guard.unequal)
      for (const TermId term : {sides.left, sides.right}) terms_.collect_variables(term, tested);

    Substitution fresh;
    for (const Node& name : rule[3].children) {
      const TermId variable = retyped.apply(terms_, reader_.term(name));
      if (!terms_.is_variable(variable)) log_.error(name.text, "only a variable can be fresh");
      if (!terms_.is_variable(variable) || fresh.find(variable) != no_term) continue;
      const bool taken = contains(tested, variable);
      fresh.bind(variable, fresh_value(terms_, formatted("{}{}", name.text, taken ? "'" : ""),
                                       terms_.type(variable), made.fresh));
    }
    append_all(bound, made.fresh);
    const std::size_t count = bound.size();
    const auto complete = [&](TermId& term) {
      budget_.poll();
      term = fresh.apply(terms_, term);
      terms_.collect_variables(term, bound);
    };
    complete(made.after);
    std::ranges::for_each(made.sends, complete);
    std::ranges::for_each(made.adds, complete);
    for (const TermId variable : std::span(bound).subspan(count))
      leave_to_intruder(made, variable, rule[0].text);
  }

  // hlpsl2if writes such variables for functions, channels and some set literals.
  void leave_to_intruder(Transition& made, TermId variable, std::string_view where) {
    const bool is_set = is_set_type(terms_, terms_.type(variable));
    (is_set ? made.fresh : made.guard.known).push_back(variable);
    if (!is_set && terms_.type(variable) != type::channel)
      log_.omit(log_.place(where),
                formatted("runs in which {} has a value that the intruder does not know are not searched",
                          terms_.name(variable)));
    log_.warn(where, "unbound-variable",
              about("'{}' gets no value in this rule, so {}", terms_.name(variable),
                    is_set ? "it is a new set" : "the intruder chooses one"),
              "use it on the left, or list it after 'exists'");
  }

  // The initial state.

  void read_initial_state(const Node& init) {
    if (has_initial_state_)
      return log_.error(init[0].text, "a second initial state is not supported",
                        "check each in a file of its own");
    has_initial_state_ = true;
    IdSet<TermId> seen{intruder_name, start_signal};
    for (const Node& item : init[1].children) {
      budget_.poll();
      const TermId fact = reader_.fact(item);
      if (fact == no_term) continue;
      const TermId held = reader_.is_knowledge(fact) ? terms_.arg(fact, 0) : fact;
      if (!terms_.is_ground(fact))
        log_.error(item.text, "a variable in the initial state is not supported",
                   "a constant starts with a small letter");
      else if (!seen.insert(held).second)
        continue;
      else if (reader_.is_state(fact))
        add_instance(translated_ ? variables_.initial_state(fact, item.text) : fact, item.text);
      else
        (held == fact ? protocol_.facts : protocol_.knowledge).push_back(held);
    }
  }

  // hlpsl2if numbers the calls of sessions too, so a gap between ids, or a role that comes again, starts one.
  void add_instance(TermId state, std::string_view where) {
    std::vector<Instance>& instances = protocol_.instances;
    log_.require(instances.size() + 1, limits::role_instances, "role instances", where);
    Instance made{role_of(state, where), terms_.arg(state, 0), state, terms_.args(state).back(), 1};
    if (terms_.type(made.id) != type::nat || !ids_.insert(made.id).second)
      log_.error(
          where, "a state fact that does not end with a number of its own is not supported",
          "give each role instance a different last argument of type nat; in HLPSL, name no variable SID");
    if (!instances.empty()) {
      const bool continues =
          number_of(made.id) == number_of(instances.back().id) + 1 && !roles_in_session_.contains(made.role);
      made.session = instances.back().session + (continues ? 0 : 1);
      if (!continues) roles_in_session_.clear();
    }
    roles_in_session_.insert(made.role);
    instances.push_back(made);
  }

  std::size_t number_of(TermId numeral) const {
    std::size_t number = 0;
    for (const char digit : terms_.name(numeral))
      number = 10 * number + static_cast<std::size_t>(digit - '0');
    return number;
  }

  // Goals.

  void read_attack_state(const Node& item) {
    std::string name(item[0].text);
    log_.require(item[2].size(), rule_size_limit, "facts in one rule", item[0].text);
    Query query{name, reader_.guard(item[2])};
    if (std::ranges::any_of(query.premises.present, [&](TermId fact) { return reader_.is_state(fact); }))
      log_.error(item[0].text, "an attack state that looks at a role's state is not supported",
                 "let the rule that reaches the state add a fact, and look for that fact");
    constexpr std::string_view replay = "replay_protection_on";
    if (name.starts_with(replay)) name.replace(0, replay.size(), goal_keyword(Goal::Kind::authentication));
    const auto [entry, is_new] = goal_by_name_.try_emplace(name, protocol_.goals.size());
    if (is_new) protocol_.goals.push_back(classified(name, query.premises, log_.place(item[0].text)));
    Goal& goal = protocol_.goals[entry->second];
    if (goal.kind != Goal::Kind::other) recognise_witnesses(query);
    if (goal.kind == Goal::Kind::authentication) recognise_replay(query);
    goal.queries.push_back(std::move(query));
  }

  // An attack state is a query without alternatives. In a standard goal, a missing witness is an alternative.
  void recognise_witnesses(Query& query) const {
    const auto is_witness = [&](TermId fact) { return terms_.head(fact) == sym::witness; };
    for (const TermId fact : query.premises.absent)
      if (is_witness(fact)) query.alternatives.push_back({{fact}});
    std::erase_if(query.premises.absent, is_witness);
  }

  // Replay protection has two requests that differ in their ids alone, and says that these differ.
  void recognise_replay(Query& query) {
    Guard& guard = query.premises;
    if (guard.present.size() != 2 || terms_.head(guard.present[0]) != sym::request) return;
    for (std::size_t test = 0; test < guard.unequal.size(); ++test) {
      const auto [id, other] = guard.unequal[test];
      Substitution replay;
      replay.bind(id, other);
      if (!terms_.is_variable(id) ||
          position_of(terms_.args(guard.present[0]), id) + 1 != terms_.args(guard.present[0]).size() ||
          replay.apply(terms_, guard.present[0]) != guard.present[1])
        continue;
      guard.present.pop_back();
      guard.unequal = without(guard.unequal, test);
      query.other_instance = other;
      return;
    }
  }

  // A file without attack states gets the standard goal for each of its events, as HLPSL without goals does.
  void check_every_event() {
    add_standard_goals(protocol_, events_, set_type(terms_));
    log_.warn(Place{}, "no-goals",
              protocol_.goals.empty()
                  ? "the file has no attack states, so there is nothing to attack"
                  : "the file has no attack states, so every secret and request is checked");
  }

  // A standard goal has the standard name and looks for the standard event.
  Goal classified(const std::string& name, const Guard& guard, Place place) const {
    for (const TermId fact : guard.present) {
      const TermId label = event_label(terms_, fact);
      if (label == no_term || terms_.op(label) != Op::constant || terms_.head(fact) == sym::witness) continue;
      const Goal::Kind kind = goal_for(terms_.head(fact));
      if (name.starts_with(goal_keyword(kind))) return {name, kind, label, place, {}};
    }
    return {name, Goal::Kind::other, no_term, place, {}};
  }

  DiagnosticLog log_;
  Budget& budget_;
  Protocol protocol_;
  Terms& terms_ = protocol_.terms;
  Tree tree_ = syntax::tree_of<grammar::file>(grammar::Parser(log_, budget_));
  const Node& file_ = tree_.root;
  bool damaged_ = std::ranges::count(file_.children, Kind::error, &Node::kind) != 0;
  bool translated_ = is_translated(log_.source(), file_);
  TermReader reader_{terms_, log_, file_, translated_};
  TranslatedVariables variables_{terms_, log_, reader_, file_};
  IdMap<Symbol, std::size_t> role_by_symbol_;
  std::unordered_map<std::string, std::size_t> goal_by_name_;
  std::vector<Event> events_;
  IdSet<TermId> ids_;
  IdSet<std::size_t> roles_in_session_;
  bool has_initial_state_ = false;
};

}  // namespace
}  // namespace avispa

Protocol read_avispa_if(const Source& source, Budget& budget) {
  return avispa::IfReader(source, budget).read();
}

}  // namespace sate
