// The facts, where Run is a value that each run makes for itself:
//
//   claim#N([Run,] agents..., data...)       the run has reached the claim of goal N
//   alive#(player)                           the agent has started a run
//   talks#N(player, other agents...)         the same, with all N agents of the run
//   started#ROLE(player)                     the same, in this role
//   running#N(player, partner, data...)      the run has passed a Running signal
//   sent#LABEL(Run, parts...), received#LABEL(Run, parts...)
#include "frontend/spdl/claims.hpp"

#include "frontend/protocol/messages.hpp"
#include "frontend/spdl/agreement.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/query.hpp"

namespace sate::spdl {
namespace {

// Several claims may ask for the same fact.
void add_fact(std::vector<Fact>& facts, Fact fact) {
  if (std::ranges::count(facts, fact.predicate, &Fact::predicate) == 0) facts.push_back(std::move(fact));
}

std::vector<TermId> joined_lists(std::vector<TermId> first, const std::vector<TermId>& second) {
  append_all(first, second);
  return first;
}

// Makes the goal of one claim.
struct GoalBuilder {
  Goal build(const std::vector<TermId>& untrusted) {
    const ClaimKind kind = *model.name(claim.claim).claim;
    goal.name = formatted("{},{},{}", block.name, role_name(position.role), claim.label);
    goal.label = terms.constant(goal.name, type::protocol_id);
    goal.claim = claim.claimed;
    goal.place = model.log.place(claim.where);
    goal.kind = kind == ClaimKind::secret      ? Goal::Kind::secrecy
                : kind == ClaimKind::reachable ? Goal::Kind::reachability
                                               : Goal::Kind::weak_authentication;
    premises = premise(kind, untrusted);
    goal.why_unexercised = formatted("no run with trusted agents reaches this claim, so {}",
                                     kind == ClaimKind::reachable ? "Reachable fails" : "it holds vacuously");
    if (kind == ClaimKind::secret)
      add_query("the intruder knows {1}, which {0} takes for a secret", {player(), data_tuple()})
          .premises.known = data;
    if (kind == ClaimKind::commit) add_commit_query();
    if (kind == ClaimKind::niagree || kind == ClaimKind::nisynch)
      add_agreement_query(kind == ClaimKind::nisynch);
    for (std::size_t role = 0; role < agents.size(); ++role) {
      // The claiming run counts for its own agent, unless it is a helper's.
      if ((role == position.role && !block.is_helper()) ||
          (claim.partner != no_term && claim.partner != block.roles[role].name))
        continue;
      if (kind == ClaimKind::alive) add_aliveness_query(agents[role]);
      if (kind == ClaimKind::weakagree) add_weak_agreement_query(agents[role]);
    }
    // A claim that nothing can break, such as Reachable, has an alternative that asks for nothing.
    if (goal.queries.empty()) goal.queries.push_back({goal.name, premises, {Justification{}}});
    compile_queries(terms, goal);
    return std::move(goal);
  }

  const std::string& role_name(std::size_t role) const { return model.name(block.roles[role].name).spelling; }
  TermId player() const { return agents[position.role]; }
  TermId fact(const std::string& predicate, const std::vector<TermId>& arguments) {
    model.charge_symbols(arguments.size(), claim.where);
    return terms.make(terms.symbol(predicate), arguments);
  }
  std::vector<TermId> new_variables(std::size_t count, TermId type = type::message) {
    std::vector<TermId> made;
    while (made.size() < count) made.push_back(terms.variable(formatted("Value#{}", ++variables), type));
    return made;
  }

  // A run with trusted agents has reached the claim.
  Guard premise(ClaimKind kind, const std::vector<TermId>& untrusted) {
    for (std::size_t role = 0; role < block.roles.size(); ++role)
      agents.push_back(terms.variable(role_name(role), type::agent));
    const std::vector<TermId> claimed = model.flattened(claim.message);
    data = new_variables(claimed.size());
    Fact reached{formatted("claim#{}", protocol.goals.size()), joined_lists(block.role_names(), claimed)};
    std::vector<TermId> values = joined_lists(agents, data);
    if (kind == ClaimKind::niagree || kind == ClaimKind::nisynch) {
      runs = new_variables(block.roles.size());
      reached.arguments.insert(reached.arguments.begin(), run);
      values.insert(values.begin(), runs[position.role]);
    }
    Guard guard{.present = {fact(reached.predicate, values)}};
    facts.of_event[&claim].push_back(std::move(reached));
    model.charge_symbols(agents.size() * untrusted.size(), claim.where);
    for (const TermId agent : agents)
      for (const TermId other : untrusted) guard.unequal.push_back({agent, other});
    return guard;
  }

  Query& add_query(std::string_view text, std::vector<TermId> shown) {
    model.charge_symbols(premises.unequal.size(), claim.where);
    Sentence violation{formatted("{} fails: {}", model.name(claim.claim).spelling, text), std::move(shown)};
    return goal.queries.emplace_back(Query{goal.name, premises, {}, std::move(violation)});
  }

  // Each role outside the helper protocols tells as it starts who plays it, and perhaps with whom.
  void note_starts(bool with_partners) {
    for (const ProtocolBlock& other : model.protocols)
      for (std::size_t role = 0; role < other.roles.size() && !other.is_helper(); ++role) {
        Fact started{"alive#", {other.roles[role].name}};
        if (with_partners)
          started = {formatted("talks#{}", other.roles.size()),
                     joined_lists(started.arguments, without(other.role_names(), role))};
        model.budget.poll();
        add_fact(facts.of_start[&other.roles[role]], std::move(started));
      }
  }

  void add_aliveness_query(TermId partner) {
    note_starts(false);
    const TermId alive = fact("alive#", {partner});
    add_query("{0} takes {1} for a partner, but {1} has done nothing", {player(), partner}).alternatives = {
        {.events = {alive}}};
  }

  void add_weak_agreement_query(TermId partner) {
    note_starts(true);
    std::vector<std::size_t> sizes;
    for (const ProtocolBlock& other : model.protocols)
      if (!other.is_helper()) add_once(sizes, other.roles.size());
    std::vector<Justification> justifications;
    for (const std::size_t size : sizes) {
      const std::vector<TermId> others = new_variables(size - 1, type::agent);
      const std::vector<TermId> theirs = joined_lists({partner}, others);
      Justification same_agents{.events = {fact(formatted("talks#{}", size), theirs)}};
      model.charge_symbols(2 * size * agents.size(), claim.where);
      for (const TermId agent : others) same_agents.memberships.push_back({agent, agents});
      for (const TermId agent : agents)
        if (agent != partner) same_agents.memberships.push_back({agent, theirs});
      justifications.push_back(std::move(same_agents));
    }
    add_query("{0} takes {1} for a partner, but {1} has no run with the same agents", {player(), partner})
        .alternatives = std::move(justifications);
  }

  TermId data_tuple() { return protocol::concatenate(terms, data); }

  // Scyther takes two lists of data for equal if they are equally long and the claim's has each item of the
  // signal's. Lists that are written with different lengths can be equal only if a variable holds a tuple.
  std::optional<Justification> by_signal(const Event& signal, const std::string& predicate,
                                         std::size_t partner) {
    const std::vector<TermId> theirs = model.flattened(signal.message);
    const std::vector<TermId> ours = model.flattened(claim.message);
    const std::vector<TermId> pair{block.roles[partner].name, signal.partner};
    const std::vector<TermId> players{agents[partner], player()};
    if (theirs.size() == ours.size()) {
      add_fact(facts.of_event[&signal], {predicate, joined_lists(pair, theirs)});
      const std::vector<TermId> items = ours.size() == 1 ? data : new_variables(ours.size());
      Justification same_items{.events = {fact(predicate, joined_lists(players, items))}};
      model.charge_symbols(items.size() * items.size(), claim.where);
      if (ours.size() > 1)
        for (const TermId item : items) same_items.memberships.push_back({item, data});
      return same_items;
    }
    const bool ours_are_fewer = ours.size() < theirs.size();
    if (!model.can_hold((ours_are_fewer ? ours : theirs).back(), (ours_are_fewer ? signal : claim).message))
      return std::nullopt;
    add_fact(facts.of_event[&signal], {predicate + "#tuple", joined_lists(pair, {signal.message})});
    return Justification{.events = {fact(predicate + "#tuple", joined_lists(players, {data_tuple()}))}};
  }

  void add_commit_query() {
    const std::size_t partner = position_of(block.role_names(), claim.partner);
    std::vector<Justification> justifications;
    for (const Event& signal : block.roles[partner].events) {
      if (!model.is_claim(signal, ClaimKind::running)) continue;
      const std::string predicate = formatted("running#{},{}", block.name, signal.label);
      if (auto justification = by_signal(signal, predicate, partner))
        justifications.push_back(std::move(*justification));
    }
    if (justifications.empty())
      model.log.warn(
          claim.where, "commit-without-running",
          about("the role '{}' has no Running signal with as many items of data, so this claim fails "
                "wherever it is reached",
                role_name(partner)),
          formatted("add claim({}, Running, {}, ...) with the same data to that role, before its last send",
                    role_name(partner), role_name(position.role)));
    add_query("{0} commits to {2} with {1}, but {1} has not been running with {0} on these data",
              {player(), agents[partner], data_tuple()})
        .alternatives = std::move(justifications);
  }

  void compare(const Exchange& exchange, bool in_order, Justification& justification) {
    const Event& send = block.at(exchange.send);
    const Event& recv = block.at(exchange.recv);
    const ComparedParts parts = compared_parts(model, send, recv);
    const std::vector<TermId> values = new_variables(parts.sent.size());
    const std::string sent = formatted("sent#{},{}", block.name, send.label);
    const std::string received = formatted("received#{},{}", block.name, send.label);
    add_fact(facts.of_event[&send], {sent, joined_lists({run}, parts.sent)});
    add_fact(facts.of_event[&recv], {received, joined_lists({run}, parts.received)});
    if (in_order && !originates_value(model, block, exchange.send)) facts.reversible.insert({&send, &recv});
    if (in_order)
      justification.order.push_back({justification.events.size(), justification.events.size() + 1});
    justification.events.push_back(fact(sent, joined_lists({runs[exchange.send.role]}, values)));
    justification.events.push_back(fact(received, joined_lists({runs[exchange.recv.role]}, values)));
  }

  void add_agreement_query(bool in_order) {
    Justification justification;
    std::vector<std::size_t> senders;
    std::vector<std::size_t> compared{position.role};
    for (const Exchange& exchange : exchanges_before(block, position)) {
      add_once(senders, exchange.send.role);
      if (!block.at(exchange.recv).is_compared()) continue;
      compare(exchange, in_order, justification);
      append_all(compared, {exchange.send.role, exchange.recv.role});
    }
    // A role whose messages are all exempt must still have some run.
    for (const std::size_t role : senders) {
      if (contains(compared, role)) continue;
      const std::string started = formatted("started#{},{}", block.name, role_name(role));
      add_fact(facts.of_start[&block.roles[role]], {started, {block.roles[role].name}});
      justification.events.push_back(fact(started, new_variables(1, type::agent)));
    }
    if (justification.events.empty())
      return model.log.warn(claim.where, "empty-claim",
                            "this claim holds trivially, since no message of another role precedes it",
                            "it covers only the messages that lead to a recv before the claim");
    add_query(in_order ? "no runs of the other roles have exchanged the same messages as {0}, each sent "
                         "before it was received"
                       : "no runs of the other roles agree with {0} on every message",
              {player()})
        .alternatives = {std::move(justification)};
  }

  Model& model;
  Protocol& protocol;
  Facts& facts;
  const TermId run;  // the Model's name for the value that tells runs apart
  const ProtocolBlock& block;
  const EventPosition position;
  Terms& terms = protocol.terms;
  const Event& claim = block.at(position);
  Goal goal;
  Guard premises;
  // The variables of the queries.
  std::vector<TermId> agents;  // by role
  std::vector<TermId> runs;    // by role
  std::vector<TermId> data;
  std::size_t variables = 0;
};

}  // namespace

Facts add_goals(Model& model, const std::vector<TermId>& untrusted, Protocol& protocol) {
  const TermId run_type = model.add_name({.spelling = "Run#", .sort = Name::Sort::type});
  const TermId run = model.add_name({.spelling = "Run#", .sort = Name::Sort::fresh, .types = {run_type}});
  Facts facts;
  for (const ProtocolBlock& block : model.protocols)
    for (std::size_t role = 0; role < block.roles.size(); ++role)
      for (std::size_t event = 0; event < block.roles[role].events.size(); ++event)
        if (model.has_verdict(block.at({role, event})))
          protocol.goals.push_back(
              GoalBuilder{model, protocol, facts, run, block, {role, event}}.build(untrusted));
  std::ranges::stable_sort(protocol.goals, {},
                           [](const Goal& goal) { return std::pair(goal.place.line, goal.place.column); });
  return facts;
}

}  // namespace sate::spdl
