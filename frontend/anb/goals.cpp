// Each role states its events in its own view of names and terms:
//
//   m secret between R1,...,Rn   each Ri claims the secret in its last step
//   m guessable secret ...       each Ri claims it as soon as it can name m and the others
//   A ->* B: m                   A claims it in the first step in which it can build m
//   B authenticates A on m       A is a witness in the first such step, and B makes a request in its last
//
// With `at N`, a role's last step is the last in which it takes part in one of the first N actions, and the
// sender of ->* claims there too. The witness stays where it is, and must have m by action N.
//
// The queries are those of frontend/protocol/goals.cpp, except that a claim lists its peers, and that an
// agent that talks to itself is not authenticated. A pseudonym is honest if it belongs to an agent other than
// i.
#include "frontend/anb/goals.hpp"

#include <algorithm>

#include "frontend/anb/unread.hpp"
#include "frontend/protocol/goals.hpp"
#include "frontend/protocol/templates.hpp"
#include "sate/format.hpp"
#include "sate/guessing.hpp"
#include "sate/query.hpp"

namespace sate::anb {
namespace {

using Form = Requirement::Form;

// Those who may know the secret. Of a transmission only the recipient is named, since the sender claims it.
std::span<const Peer> sharers(const Requirement& goal) {
  return std::span(goal.peers).subspan(goal.form == Form::transmission ? 1 : 0);
}

// claim(secret, label, peers...)
TermId claim(Terms& terms, TermId label, TermId secret, const std::vector<TermId>& peers) {
  std::vector<TermId> arguments{secret, label};
  append_all(arguments, peers);
  return terms.make(terms.symbol(formatted("claim#{}", terms.name(label))), arguments);
}

TermId as_named(ProtocolDraft& draft, const Peer& peer, TermId agent) {
  return peer.is_pseudonymous ? draft.applied(draft.pseudonym, agent) : agent;
}

class QueryWriter {
 public:
  QueryWriter(ProtocolDraft& draft, const Requirement& requirement, Goal& goal)
      : draft_(draft), requirement_(requirement), goal_(goal) {}

  void add_secrecy() {
    Query query{goal_.name, {.known = {value_}}, {}, {.terms = {value_}}};
    if (requirement_.form == Form::guessable_secret)
      query.premises.known = {testable(terms_, {value_, WrongKey::fails})};
    std::vector<TermId> peers;
    for (const Peer& peer : sharers(requirement_)) {
      const TermId agent = any_agent(peer, peers.size());
      query.premises.unequal.push_back({agent, intruder_name});
      peers.push_back(as_named(draft_, peer, agent));
    }
    query.premises.present = {claim(terms_, goal_.label, value_, peers)};
    query.violation.text = "the intruder knows {0}, which is meant " + audience(peers, query);
    goal_.queries.push_back(std::move(query));
  }

  void add_authentication() {
    const TermId sender = any_agent(requirement_.peers[0], 0);
    const TermId recipient = any_agent(requirement_.peers[1], 1);
    const TermId peer = as_named(draft_, requirement_.peers[0], sender);
    const TermId checker = as_named(draft_, requirement_.peers[1], recipient);
    const auto requested = [&](std::string_view id) {
      return Guard{
          .present = {terms_.make(protocol::event_for(goal_.kind),
                                  {checker, peer, goal_.label, value_, terms_.variable(id, type::nat)})},
          .unequal = {{sender, intruder_name}, {sender, recipient}}};
    };
    goal_.queries.push_back(
        {goal_.name,
         requested("SID"),
         {{{terms_.make(sym::witness, {peer, checker, goal_.label, value_})}}},
         {"{0} accepts {2} as coming from {1}, but {1} has not offered it to {0}", {checker, peer, value_}}});
    if (requirement_.authenticity == Authenticity::weak) return;
    goal_.queries.push_back(
        {.name = goal_.name + " (replay)",
         .premises = requested("SID#1"),
         .violation = {"{0} accepts {2} from {1} twice: it was replayed", {checker, peer, value_}},
         .other_instance = terms_.variable("SID#2", type::nat)});
  }

 private:
  // A name that has been received without a type check may be any message.
  TermId any_agent(const Peer& peer, std::size_t number) {
    const bool is_typed = !draft_.protocol.is_untyped || peer.is_pseudonymous;
    const bool is_agent = is_typed && terms_.type(peer.role) == type::agent;
    return terms_.variable(formatted("Peer#{}", number), is_agent ? type::agent : type::message);
  }

  static std::string audience(const std::vector<TermId>& peers, Query& query) {
    constexpr std::size_t most_in_a_sentence = 9;
    if (peers.size() > most_in_a_sentence) return "for honest agents only";
    std::vector<std::string> places;
    for (const TermId peer : peers) {
      places.push_back(formatted("{{{}}}", query.violation.terms.size()));
      query.violation.terms.push_back(peer);
    }
    return "only for " + in_words(places);
  }

  ProtocolDraft& draft_;
  Terms& terms_ = draft_.terms;
  const Requirement& requirement_;
  Goal& goal_;
  TermId value_ = terms_.variable("Value#", type::message);
};

void remark(Transition& transition, Sentence sentence) {
  for (const Sentence& made : transition.remarks)
    if (made.text == sentence.text && made.terms == sentence.terms) return;
  transition.remarks.push_back(std::move(sentence));
}

// Whether the goal asks something of this role. Of the recipient of ->* it asks nothing.
bool has_event(const Requirement& goal, TermId role) {
  return goal.form != Form::transmission || goal.authenticity != Authenticity::none ||
         role == goal.peers[0].role;
}

bool takes_part(std::span<const Action> actions, TermId role) {
  return std::ranges::any_of(actions, [&](const Action& action) {
    return action.sender.role == role || action.recipient.role == role;
  });
}

}  // namespace

GoalWriter::GoalWriter(ProtocolDraft& draft, const Narration& narration)
    : draft_(draft), narration_(narration), has_been_offered_(narration.requirements.size()) {
  for (const Requirement& requirement : narration.requirements) {
    const TermId number = terms_.constant(std::to_string(draft.protocol.goals.size() + 1), type::protocol_id);
    Goal goal{requirement.name, Goal::Kind::secrecy, number, draft.log.place(requirement.text)};
    QueryWriter queries(draft, requirement, goal);
    if (requirement.authenticity != Authenticity::none) {
      const bool is_weak = requirement.authenticity == Authenticity::weak;
      goal.kind = is_weak ? Goal::Kind::weak_authentication : Goal::Kind::authentication;
      queries.add_authentication();
    }
    if (requirement.is_confidential || requirement.authenticity == Authenticity::none) queries.add_secrecy();
    compile_queries(terms_, goal);
    draft.protocol.goals.push_back(std::move(goal));

    for (const Peer& peer : requirement.peers)
      if (requirement.form != Form::guessable_secret && !takes_part(narration.actions, peer.role))
        draft.log.error(peer.text, about("'{}' is in no action, so it never has {}", terms_.name(peer.role),
                                         draft.shown(requirement.message.term)));
    if (requirement.at) check_action_number(requirement);
  }
}

void GoalWriter::check_action_number(const Requirement& goal) {
  const std::span<const Action> done = std::span(narration_.actions).first(goal.at.value_or(0));
  for (const Peer& peer : goal.peers)
    if (has_event(goal, peer.role) && !takes_part(done, peer.role))
      draft_.log.error(
          peer.text, about("'{}' has taken no part by action {}", terms_.name(peer.role), done.size()),
          goal.form == Form::secret ? "give a later action; 'A ->* B: M at N' asks for the view of A alone"
                                    : "give a later action");
  // The step that receives message N also creates the values of the next, which come too late.
  const std::vector<TermId> existing = variables_of(
      terms_, mapped(done, [](const Action& action) { return action.message.term; }), narration_.agents);
  for (const TermId variable : variables_of(terms_, {goal.message.term}))
    if (!contains(existing, variable))
      draft_.log.error(goal.message.text_of(variable),
                       about("nobody has created {} by action {}", draft_.shown(variable), done.size()),
                       "give a later action");
}

void GoalWriter::add_events(const Moment& moment) {
  for (std::size_t goal = 0; goal < narration_.requirements.size(); ++goal) {
    const Requirement& requirement = narration_.requirements[goal];
    if (std::ranges::count(requirement.peers, moment.role, &Peer::role) == 0) continue;
    if (requirement.form == Form::guessable_secret) {
      claim_guessable(moment, goal);
      continue;
    }
    const TermId value = moment.memory.build(requirement.message.term);
    if (value == no_term) {
      const bool is_due =
          has_event(requirement, moment.role) ? moment.completes(requirement) : moment.is_last;
      if (is_due) report_unknown(moment, requirement);
      continue;
    }
    const TermId normal = draft_.algebra.normal(value);
    if (requirement.form == Form::transmission)
      add_transmission_events(moment, goal, normal);
    else if (moment.completes(requirement))
      claim_secret(moment, goal, normal);
  }
}

void GoalWriter::add_transmission_events(const Moment& moment, std::size_t goal, TermId value) {
  const Requirement& requirement = narration_.requirements[goal];
  const Goal& checked = draft_.protocol.goals[goal];
  const bool is_sender = moment.role == requirement.peers[0].role;
  const bool offers = is_sender && !has_been_offered_[goal];
  const bool accepts = moment.role == requirement.peers[1].role && moment.completes(requirement);
  const bool claims = requirement.at ? is_sender && moment.completes(requirement) : offers;
  if (offers) has_been_offered_[goal] = true;
  if (claims && requirement.is_confidential) claim_secret(moment, goal, value);
  if (requirement.authenticity == Authenticity::none || (!offers && !accepts)) return;
  const TermId sender = view_of(requirement.peers[0], moment);
  const TermId recipient = view_of(requirement.peers[1], moment);
  Transition& transition = moment.transition;
  if (offers) {
    transition.adds.push_back(terms_.make(sym::witness, {sender, recipient, checked.label, value}));
    remark(transition, {"offers {0} to {1}", {value, recipient}});
  }
  if (accepts) {
    transition.adds.push_back(
        terms_.make(protocol::event_for(checked.kind),
                    {recipient, sender, checked.label, value, protocol::instance_id(terms_)}));
    remark(transition, {"accepts {0} from {1}", {value, sender}});
  }
}

// A role need not hold the secret: a server with h(pw(A)) claims pw(A) once it knows A. It claims a value
// that it has received only in its last step, as it would any secret. Each part of a list is a secret of its
// own.
void GoalWriter::claim_guessable(const Moment& moment, std::size_t goal) {
  const Requirement& requirement = narration_.requirements[goal];
  const TermId secret = requirement.message.term;
  Substitution views;
  bool is_named = true;
  bool is_received = false;
  for (const TermId variable : variables_of(terms_, {secret})) {
    const TermId view = moment.memory.build(variable);
    views.bind(variable, view);
    is_named = is_named && view != no_term;
    if (contains(moment.transition.fresh, view)) own_numbers_.insert({moment.role, variable});
    is_received |= terms_.type(variable) != type::agent && !own_numbers_.contains({moment.role, variable});
  }
  const TermId value = is_named ? views.apply(terms_, secret) : moment.memory.build(secret);
  const bool knows_peers = std::ranges::all_of(requirement.peers, [&](const Peer& peer) {
    return !terms_.is_variable(peer.role) ||
           moment.memory.build(as_named(draft_, peer, peer.role)) != no_term;
  });
  const bool is_due = moment.is_last || (is_named && knows_peers && !is_received);
  if (value == no_term || !is_due || !has_claimed_.insert({goal, moment.role}).second) return;
  for (const TermId part : flattened(terms_, draft_.algebra.normal(value))) claim_secret(moment, goal, part);
}

void GoalWriter::claim_secret(const Moment& moment, std::size_t goal, TermId value) {
  const Requirement& requirement = narration_.requirements[goal];
  const bool is_guessable = requirement.form == Form::guessable_secret;
  const std::vector<TermId> peers =
      mapped(sharers(requirement), [&](const Peer& peer) { return view_of(peer, moment); });
  add_once(moment.transition.adds, claim(terms_, draft_.protocol.goals[goal].label, value, peers));
  remark(moment.transition,
         {is_guessable ? "relies on the guessable {0}" : "takes {0} to be secret", {value}});
}

// A peer whom the role cannot name is an honest agent who takes part in nothing. That agent is a constant
// with the name of the variable, which no constant of the user's can have.
TermId GoalWriter::view_of(const Peer& peer, const Moment& moment) {
  const TermId named = as_named(draft_, peer, peer.role);
  if (const TermId value = moment.memory.build(named); value != no_term) return value;
  if (!terms_.is_variable(peer.role)) return named;
  const std::string_view name = terms_.name(peer.role);
  draft_.log.warn(
      peer.text, "unknown-peer",
      about("{0} does not know who {1} is when this goal applies, so {1} counts as an honest "
            "stranger",
            terms_.name(moment.role), name),
      formatted("put {} in the Knowledge of {}, or in an earlier message", name, terms_.name(moment.role)));
  return as_named(draft_, peer, terms_.constant(name, type::agent));
}

void GoalWriter::report_unknown(const Moment& moment, const Requirement& goal) {
  const TermId part = moment.memory.missing(goal.message.term).front();
  std::string hint = "every role that a goal names must be able to build its message";
  for (const TermId cipher : moment.memory.unread())
    if (terms_.is(cipher, sym::scrypt) && occurs(terms_, part, terms_.arg(cipher, 1)))
      hint = hint_on_order(draft_, moment.memory, moment.role, terms_.arg(cipher, 0), hint);
  const Detail role{std::string(terms_.name(moment.role))};
  draft_.log.error(goal.message.text_of(part),
                   moment.is_last ? about("{1} never learns {0}", draft_.shown(part), role)
                                  : about("{1} has not learnt {0} by action {2}", draft_.shown(part), role,
                                          goal.at.value_or(0)),
                   hint);
}

}  // namespace sate::anb
