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
class GoalBuilder {
 public:
  GoalBuilder(Model& model, Protocol& protocol, Facts& facts, TermId run, const ProtocolBlock& block,
              EventPosition position)
      : model_(model), protocol_(protocol), facts_(facts), run_(run), block_(block), position_(position) {}

  Goal build(const std::vector<TermId>& untrusted) {
    const ClaimKind kind = *model_.name(claim_.claim).claim;
    goal_.name = formatted("{},{},{}", block_.name, role_name(position_.role), claim_.label);
    goal_.label = terms_.constant(goal_.name, type::protocol_id);
    goal_.claim = claim_.claimed;
    goal_.place = model_.log.place(claim_.where);
    goal_.kind = kind == ClaimKind::secret      ? Goal::Kind::secrecy
                 : kind == ClaimKind::reachable ? Goal::Kind::reachability
                                                : Goal::Kind::weak_authentication;
    premises_ = premise(kind, untrusted);
    goal_.why_unexercised =
        formatted("no run with trusted agents reaches this claim, so {}",
                  kind == ClaimKind::reachable ? "Reachable fails" : "it holds vacuously");
    if (kind == ClaimKind::secret)
      add_query("the intruder knows {1}, which {0} takes for a secret", {player(), data_tuple()})
          .premises.known = data_;
    if (kind == ClaimKind::commit) add_commit_query();
    if (kind == ClaimKind::niagree || kind == ClaimKind::nisynch)
      add_agreement_query(kind == ClaimKind::nisynch);
    for (std::size_t role = 0; role < agents_.size(); ++role) {
      // The claiming run counts for its own agent, unless it is a helper's.
      if ((role == position_.role && !block_.is_helper()) ||
          (claim_.partner != no_term && claim_.partner != block_.roles[role].name))
        continue;
      if (kind == ClaimKind::alive) add_aliveness_query(agents_[role]);
      if (kind == ClaimKind::weakagree) add_weak_agreement_query(agents_[role]);
    }
    // A claim that nothing can break, such as Reachable, has an alternative that asks for nothing.
    if (goal_.queries.empty()) goal_.queries.push_back({goal_.name, premises_, {Justification{}}});
    compile_queries(terms_, goal_);
    return std::move(goal_);
  }

 private:
  const std::string& role_name(std::size_t role) const {
    return model_.name(block_.roles[role].name).spelling;
  }
  TermId player() const { return agents_[position_.role]; }
  TermId fact(const std::string& predicate, const std::vector<TermId>& arguments) {
    model_.charge_symbols(arguments.size(), claim_.where);
    return terms_.make(terms_.symbol(predicate), arguments);
  }
  std::vector<TermId> new_variables(std::size_t count, TermId type = type::message) {
    std::vector<TermId> made;
    while (made.size() < count) made.push_back(terms_.variable(formatted("Value#{}", ++variables_), type));
    return made;
  }

  // A run with trusted agents has reached the claim.
  Guard premise(ClaimKind kind, const std::vector<TermId>& untrusted) {
    for (std::size_t role = 0; role < block_.roles.size(); ++role)
      agents_.push_back(terms_.variable(role_name(role), type::agent));
    const std::vector<TermId> data = model_.flattened(claim_.message);
    data_ = new_variables(data.size());
    Fact reached{formatted("claim#{}", protocol_.goals.size()), joined_lists(block_.role_names(), data)};
    std::vector<TermId> values = joined_lists(agents_, data_);
    if (kind == ClaimKind::niagree || kind == ClaimKind::nisynch) {
      runs_ = new_variables(block_.roles.size());
      reached.arguments.insert(reached.arguments.begin(), run_);
      values.insert(values.begin(), runs_[position_.role]);
    }
    Guard guard{.present = {fact(reached.predicate, values)}};
    facts_.of_event[&claim_].push_back(std::move(reached));
    model_.charge_symbols(agents_.size() * untrusted.size(), claim_.where);
    for (const TermId agent : agents_)
      for (const TermId other : untrusted) guard.unequal.push_back({agent, other});
    return guard;
  }

  Query& add_query(std::string_view text, std::vector<TermId> shown) {
    model_.charge_symbols(premises_.unequal.size(), claim_.where);
    Sentence violation{formatted("{} fails: {}", model_.name(claim_.claim).spelling, text), std::move(shown)};
    return goal_.queries.emplace_back(Query{goal_.name, premises_, {}, std::move(violation)});
  }

  // Each role outside the helper protocols tells as it starts who plays it, and perhaps with whom.
  void note_starts(bool with_partners) {
    for (const ProtocolBlock& block : model_.protocols)
      for (std::size_t role = 0; role < block.roles.size() && !block.is_helper(); ++role) {
        Fact started{"alive#", {block.roles[role].name}};
        if (with_partners)
          started = {formatted("talks#{}", block.roles.size()),
                     joined_lists(started.arguments, without(block.role_names(), role))};
        model_.budget.poll();
        add_fact(facts_.of_start[&block.roles[role]], std::move(started));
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
    for (const ProtocolBlock& block : model_.protocols)
      if (!block.is_helper()) add_once(sizes, block.roles.size());
    std::vector<Justification> justifications;
    for (const std::size_t size : sizes) {
      const std::vector<TermId> others = new_variables(size - 1, type::agent);
      const std::vector<TermId> theirs = joined_lists({partner}, others);
      Justification same_agents{.events = {fact(formatted("talks#{}", size), theirs)}};
      model_.charge_symbols(2 * size * agents_.size(), claim_.where);
      for (const TermId agent : others) same_agents.memberships.push_back({agent, agents_});
      for (const TermId agent : agents_)
        if (agent != partner) same_agents.memberships.push_back({agent, theirs});
      justifications.push_back(std::move(same_agents));
    }
    add_query("{0} takes {1} for a partner, but {1} has no run with the same agents", {player(), partner})
        .alternatives = std::move(justifications);
  }

  TermId data_tuple() { return protocol::concatenate(terms_, data_); }

  // Scyther takes two lists of data for equal if they are equally long and the claim's has each item of the
  // signal's. Lists that are written with different lengths can be equal only if a variable holds a tuple.
  std::optional<Justification> by_signal(const Event& signal, const std::string& predicate,
                                         std::size_t partner) {
    const std::vector<TermId> theirs = model_.flattened(signal.message);
    const std::vector<TermId> ours = model_.flattened(claim_.message);
    const std::vector<TermId> pair{block_.roles[partner].name, signal.partner};
    const std::vector<TermId> agents{agents_[partner], player()};
    if (theirs.size() == ours.size()) {
      add_fact(facts_.of_event[&signal], {predicate, joined_lists(pair, theirs)});
      const std::vector<TermId> items = ours.size() == 1 ? data_ : new_variables(ours.size());
      Justification same_items{.events = {fact(predicate, joined_lists(agents, items))}};
      model_.charge_symbols(items.size() * items.size(), claim_.where);
      if (ours.size() > 1)
        for (const TermId item : items) same_items.memberships.push_back({item, data_});
      return same_items;
    }
    const bool ours_are_fewer = ours.size() < theirs.size();
    if (!model_.can_hold((ours_are_fewer ? ours : theirs).back(), (ours_are_fewer ? signal : claim_).message))
      return std::nullopt;
    add_fact(facts_.of_event[&signal], {predicate + "#tuple", joined_lists(pair, {signal.message})});
    return Justification{.events = {fact(predicate + "#tuple", joined_lists(agents, {data_tuple()}))}};
  }

  void add_commit_query() {
    const std::size_t partner = position_of(block_.role_names(), claim_.partner);
    std::vector<Justification> justifications;
    for (const Event& signal : block_.roles[partner].events) {
      if (!model_.is_claim(signal, ClaimKind::running)) continue;
      const std::string predicate = formatted("running#{},{}", block_.name, signal.label);
      if (auto justification = by_signal(signal, predicate, partner))
        justifications.push_back(std::move(*justification));
    }
    if (justifications.empty())
      model_.log.warn(
          claim_.where, "commit-without-running",
          about("the role '{}' has no Running signal with as many items of data, so this claim fails "
                "wherever it is reached",
                role_name(partner)),
          formatted("add claim({}, Running, {}, ...) with the same data to that role, before its last send",
                    role_name(partner), role_name(position_.role)));
    add_query("{0} commits to {2} with {1}, but {1} has not been running with {0} on these data",
              {player(), agents_[partner], data_tuple()})
        .alternatives = std::move(justifications);
  }

  void compare(const Exchange& exchange, bool in_order, Justification& justification) {
    const Event& send = block_.at(exchange.send);
    const Event& recv = block_.at(exchange.recv);
    const ComparedParts parts = compared_parts(model_, send, recv);
    const std::vector<TermId> values = new_variables(parts.sent.size());
    const std::string sent = formatted("sent#{},{}", block_.name, send.label);
    const std::string received = formatted("received#{},{}", block_.name, send.label);
    add_fact(facts_.of_event[&send], {sent, joined_lists({run_}, parts.sent)});
    add_fact(facts_.of_event[&recv], {received, joined_lists({run_}, parts.received)});
    if (in_order && !originates_value(model_, block_, exchange.send))
      facts_.reversible.insert({&send, &recv});
    if (in_order)
      justification.order.push_back({justification.events.size(), justification.events.size() + 1});
    justification.events.push_back(fact(sent, joined_lists({runs_[exchange.send.role]}, values)));
    justification.events.push_back(fact(received, joined_lists({runs_[exchange.recv.role]}, values)));
  }

  void add_agreement_query(bool in_order) {
    Justification justification;
    std::vector<std::size_t> senders;
    std::vector<std::size_t> compared{position_.role};
    for (const Exchange& exchange : exchanges_before(block_, position_)) {
      add_once(senders, exchange.send.role);
      if (!block_.at(exchange.recv).is_compared()) continue;
      compare(exchange, in_order, justification);
      append_all(compared, {exchange.send.role, exchange.recv.role});
    }
    // A role whose messages are all exempt must still have some run.
    for (const std::size_t role : senders) {
      if (contains(compared, role)) continue;
      const std::string started = formatted("started#{},{}", block_.name, role_name(role));
      add_fact(facts_.of_start[&block_.roles[role]], {started, {block_.roles[role].name}});
      justification.events.push_back(fact(started, new_variables(1, type::agent)));
    }
    if (justification.events.empty())
      return model_.log.warn(claim_.where, "empty-claim",
                             "this claim holds trivially, since no message of another role precedes it",
                             "it covers only the messages that lead to a recv before the claim");
    add_query(in_order ? "no runs of the other roles have exchanged the same messages as {0}, each sent "
                         "before it was received"
                       : "no runs of the other roles agree with {0} on every message",
              {player()})
        .alternatives = {std::move(justification)};
  }

  Model& model_;
  Protocol& protocol_;
  Terms& terms_ = protocol_.terms;
  Facts& facts_;
  const TermId run_;  // the Model's name for the value that tells runs apart
  const ProtocolBlock& block_;
  const EventPosition position_;
  const Event& claim_ = block_.at(position_);
  Goal goal_;
  Guard premises_;
  // The variables of the queries.
  std::vector<TermId> agents_;  // by role
  std::vector<TermId> runs_;    // by role
  std::vector<TermId> data_;
  std::size_t variables_ = 0;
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
              GoalBuilder(model, protocol, facts, run, block, {role, event}).build(untrusted));
  std::ranges::stable_sort(protocol.goals, {},
                           [](const Goal& goal) { return std::pair(goal.place.line, goal.place.column); });
  return facts;
}

}  // namespace sate::spdl
