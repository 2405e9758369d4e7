#include "sate/transform/compromise/excuses.hpp"

#include "sate/format.hpp"
#include "sate/query.hpp"
#include "sate/transform/compromise/cast.hpp"

namespace sate::compromise {
namespace {

// The variables by which a query speaks of one run.
struct View {
  TermId token = no_term;
  std::vector<TermId> entries;  // by position in its history; no_term for one that the query does not have

  TermId at(std::optional<std::size_t> position) const {
    return position && *position < entries.size() ? entries[*position] : no_term;
  }
};

Justification in_order(TermId earlier, TermId later) {
  return {.events = {earlier, later}, .order = {{0, 1}}};
}

// Whether the variable is in the term whatever the values are, which it need not be in a sum.
bool is_surely_in(const Terms& terms, TermId variable, TermId term) {
  const auto has_it = [&](TermId part) { return is_surely_in(terms, variable, part); };
  return term == variable || (terms.op(term) != Op::xor_ && std::ranges::any_of(terms.args(term), has_it));
}

// Makes the queries for the test runs that raise the event of one query in one step.
class TestRun {
 public:
  TestRun(Ledger& ledger, const Leaks& leaks, const Query& query, std::size_t role, std::size_t step)
      : ledger_(ledger), leaks_(leaks), query_(query), role_(role), step_(step) {}

  std::vector<Query> queries() {
    std::vector<Query> made = under_after();
    if (leaks_.stolen) made = under_actor(made);
    for (const Point& point : leaks_.points)
      for (const Justification& excuse : excuses_at(point))
        for (Query& query : made) query.alternatives.push_back(excuse);
    return made;
  }

 private:
  const Part& own() const { return casts_[0][0]; }

  // HLPSL has no first step that a run takes just once, so there the claim makes the token.
  Value token() { return ledger_.token(role_, is_template(ledger_.protocol.roles[role_]) ? 0 : step_); }

  // New variables for the part's history up to the end of the step.
  View view_of(const Part& part, std::size_t step, bool with_messages) {
    View view{ledger_.new_variable()};
    for (const Entry& entry : part.history) {
      if (entry.value.step > step) break;
      const bool is_wanted = entry.is_compared() && (with_messages || entry.kind == Landmark::Kind::agent);
      view.entries.push_back(is_wanted ? ledger_.new_variable() : no_term);
    }
    return view;
  }

  // Appends what the view names to the arguments of a fact, as the role has them and as the query does.
  static void list(const Part& part, const View& view, std::vector<Value>& values,
                   std::vector<TermId>& patterns) {
    for (std::size_t position = 0; position < view.entries.size(); ++position) {
      if (view.entries[position] == no_term) continue;
      values.push_back(part.history[position].value);
      patterns.push_back(view.entries[position]);
    }
  }

  // The query with an event that `step` adds, and that has the view beside the arguments of the old event.
  // The id of an instance must stay out of it (symbolic/unrolling/symmetry.hpp), so a query about two
  // instances keeps its event, and has the new one as a further premise.
  Query told_at(std::size_t step) {
    const TermId event = query_.premises.present[0];
    const bool ends_in_id = terms_.head(event) == sym::request || terms_.head(event) == sym::wrequest;
    const std::span<const TermId> old =
        terms_.args(event).first(terms_.args(event).size() - (ends_in_id ? 1 : 0));
    std::vector<Value> values{token()};
    std::vector<TermId> patterns{view_.token};
    list(own(), view_, values, patterns);
    patterns.insert(patterns.end(), old.begin(), old.end());

    const Symbol predicate = ledger_.new_predicate("tested");
    std::vector<std::vector<TermId>> raised;  // by way
    raised.reserve(ledger_.ways(role_, step_));
    for (std::size_t way = 0; way < ledger_.ways(role_, step_); ++way)
      raised.push_back(filtered(ledger_.transition(role_, step_, way).adds,
                                [&](TermId fact) { return may_agree(terms_, event, fact); }));
    for (std::size_t fact = 0; fact < raised[0].size(); ++fact) {
      std::vector<Value> all = values;
      for (std::size_t argument = 0; argument < old.size(); ++argument)
        all.push_back(
            {step_, mapped(raised, [&](const auto& facts) { return terms_.arg(facts.at(fact), argument); })});
      ledger_.note(role_, step, predicate, all);
    }
    Query query = query_;
    std::vector<TermId>& present = query.premises.present;
    (query.other_instance == no_term ? present[0] : present.emplace_back()) =
        terms_.make(predicate, patterns);
    return query;
  }

  // The event that the run with this token has taken a step of a template.
  TermId stepped(std::size_t role, std::size_t step, TermId run) {
    const Symbol predicate = terms_.symbol(formatted("stepped#{}#{}", role, step));
    ledger_.note(role, step, predicate,
                 {is_template(ledger_.protocol.roles[role]) ? ledger_.token(role, 0) : token()});
    return terms_.make(predicate, {run});
  }

  // The test run is over when the keys leak: it has taken the step `last`, and takes none after the leak. In
  // a loop a step may be taken twice, so its events then differ in a token of their own.
  void excuse_early_leak(Query& query, std::size_t last) {
    const bool is_straight = is_template(ledger_.protocol.roles[role_]);
    query.alternatives.push_back(in_order(leaks_.all_keys, stepped(role_, last, view_.token)));
    for (std::size_t step = last + 1; is_straight && step < ledger_.steps(role_); ++step)
      query.alternatives.push_back(in_order(leaks_.all_keys, stepped(role_, step, view_.token)));
    if (is_straight) return;
    const Symbol goes_on = terms_.symbol(formatted("goes_on#{}#{}", role_, step_));
    for (std::size_t step = 0; step < ledger_.steps(role_); ++step)
      if (step != step_) ledger_.note(role_, step, goes_on, {token(), ledger_.token(role_, step)});
    query.alternatives.push_back(
        in_order(leaks_.all_keys, terms_.make(goes_on, {view_.token, ledger_.new_variable()})));
  }

  std::vector<Query> under_after() {
    Query at_claim = told_at(step_);
    if (leaks_.all_keys == no_term) return {at_claim};
    Query without_leak = at_claim;
    without_leak.alternatives.push_back({.events = {leaks_.all_keys}});
    if (query_.premises.known.empty()) return {without_leak};

    const std::size_t last = exposure_.runs_must_finish ? ledger_.steps(role_) - 1 : step_;
    Query with_leak = last == step_ ? std::move(at_claim) : told_at(last);
    excuse_early_leak(with_leak, last);
    if (!is_passive_ && last == step_) return {with_leak};
    std::vector<Query> made{without_leak};
    for (const Cast& cast : std::span(casts_).first(is_passive_ ? casts_.size() : 1))
      if (Query query = with_leak; !is_passive_ || require_matching_runs(cast, query))
        made.push_back(std::move(query));
    return made;
  }

  // Whether the message has a value that its sender makes in the same step. Nobody receives it any earlier.
  bool is_new(const Part& part, const Entry& send) {
    for (std::size_t way = 0; way < send.value.by_way.size(); ++way)
      if (std::ranges::none_of(ledger_.transition(part.role, send.value.step, way).fresh, [&](TermId fresh) {
            return is_surely_in(terms_, fresh, send.value.by_way[way]);
          }))
        return false;
    return true;
  }

  // Adds the premises that one run of each part has sent or received the messages that lead to the claim, and
  // that the two ends of each agree on it and on each other. A receipt before its send excuses the query.
  // Returns false if the test run would have to send one of them after its claim.
  bool require_matching_runs(const Cast& cast, Query& query) {
    const auto entry_at = [&](Exchange::End end) -> const Entry& {
      return cast[end.part].history[end.position];
    };
    const auto exchanges = filtered(exchanges_before(cast, step_), [&](const Exchange& exchange) {
      return entry_at(exchange.send).is_compared() && entry_at(exchange.receipt).is_compared();
    });
    std::map<std::size_t, std::size_t> last_steps;  // by part
    for (const auto [send, receipt] : exchanges)
      for (const Exchange::End end : {send, receipt})
        last_steps[end.part] = std::max(last_steps[end.part], entry_at(end).value.step);
    if (last_steps[0] > step_) return false;
    std::map<std::size_t, View> views{{0, view_}};
    for (const auto& [part, step] : last_steps) {
      if (part == 0) continue;
      const View& view = views[part] = view_of(cast[part], step, true);
      std::vector<Value> values{ledger_.token(cast[part].role, 0)};
      std::vector<TermId> patterns{view.token};
      list(cast[part], view, values, patterns);
      const Symbol reached = terms_.symbol(formatted("reached#{}#{}", cast[part].role, step));
      ledger_.note(cast[part].role, step, reached, values);
      query.premises.present.push_back(terms_.make(reached, patterns));
      if (cast[part].role == role_) query.premises.unequal.push_back({view.token, view_.token});
    }
    for (const auto [send, receipt] : exchanges) {
      const View& sender = views.at(send.part);
      const View& recipient = views.at(receipt.part);
      query.premises.equal.push_back({sender.at(send.position), recipient.at(receipt.position)});
      for (const std::size_t seat : {cast[send.part].seat, cast[receipt.part].seat}) {
        const Comparison agents{sender.at(cast[send.part].find(Landmark::Kind::agent, seat)),
                                recipient.at(cast[receipt.part].find(Landmark::Kind::agent, seat))};
        if (agents.left != no_term && agents.right != no_term) add_once(query.premises.equal, agents);
      }
      if (send.part != receipt.part && !is_new(cast[send.part], entry_at(send)))
        query.alternatives.push_back(
            in_order(stepped(cast[receipt.part].role, entry_at(receipt).value.step, recipient.token),
                     stepped(cast[send.part].role, entry_at(send).value.step, sender.token)));
    }
    return true;
  }

  // Only one agent is robbed, so a query with that premise needs no alternative for the others. The prover
  // forgets that, and is told of the test run's peers.
  std::vector<Query> under_actor(const std::vector<Query>& queries) {
    const auto stolen = [&](TermId agent) { return terms_.make(*leaks_.stolen, {agent}); };
    const TermId actor = view_.at(own().find(Landmark::Kind::agent, own().seat));
    std::vector<Query> made;
    for (const Query& query : queries) {
      made.emplace_back(query).alternatives.push_back({.events = {stolen(ledger_.new_variable())}});
      Query& robbed = made.emplace_back(query);
      robbed.premises.present.push_back(stolen(actor));
      for (std::size_t position = 0; position < view_.entries.size(); ++position) {
        const TermId peer = view_.entries[position];
        if (own().history[position].kind != Landmark::Kind::agent || peer == actor) continue;
        robbed.premises.unequal.push_back({actor, peer});
        robbed.alternatives.push_back({.events = {stolen(peer)}});
      }
    }
    return made;
  }

  // What a partner in this part must have at the entry. no_term if anything will do.
  TermId expected_of(const Part& part, const Entry& entry) const {
    if (entry.kind == Landmark::Kind::agent)
      return entry.number == part.seat || entry.number == own().seat
                 ? view_.at(own().find(entry.kind, entry.number))
                 : no_term;
    const bool is_sent = entry.kind == Landmark::Kind::send;
    for (const auto [send, receipt] : leading_)
      if (const Exchange::End end = is_sent ? receipt : send;
          end.part == 0 && own().history[end.position].number == entry.number)
        return view_.at(end.position);
    return no_term;
  }

  // The value has leaked from the test run itself, or from a partner.
  std::vector<Justification> excuses_at(const Point& point) {
    std::vector<Justification> excuses;
    for (const Cast& cast : casts_)
      for (const Part& part : cast) {
        const bool is_own = part.seat == own().seat;
        if (part.role != point.role || (is_own && &part != &own())) continue;
        const TermId id = ledger_.new_variable();
        std::vector<TermId> patterns{id, is_own ? view_.token : ledger_.new_variable()};
        for (const Entry& entry : std::span(part.history).first(point.position)) {
          if (!entry.is_compared()) continue;
          const TermId expected = is_own ? no_term : expected_of(part, entry);
          patterns.push_back(expected == no_term ? ledger_.new_variable() : expected);
        }
        excuses.push_back({.events = {terms_.make(point.passed, patterns), terms_.make(point.leaked, {id})}});
      }
    return excuses;
  }

  Ledger& ledger_;
  Terms& terms_ = ledger_.terms;
  const Exposure& exposure_ = ledger_.protocol.exposure;
  const Leaks& leaks_;
  const Query& query_;
  std::size_t role_;
  std::size_t step_;
  const std::vector<Cast> casts_ = casts_of(ledger_, role_);
  const std::vector<Exchange> leading_ = exchanges_before(casts_[0], step_);
  const bool is_passive_ =
      exposure_.has(Compromise::after_passive) && !exposure_.has(Compromise::after) && !leading_.empty();
  const View view_ = view_of(own(), step_, is_passive_ || !leaks_.points.empty());
};

// The query for a claim that no run makes, so that no leak which depends on a test run is allowed.
Query without_test_run(Ledger& ledger, const Leaks& leaks, Query query) {
  const auto excuse = [&](Symbol event) {
    query.alternatives.push_back({.events = {ledger.terms.make(event, {ledger.new_variable()})}});
  };
  if (leaks.all_keys != no_term) query.alternatives.push_back({.events = {leaks.all_keys}});
  if (leaks.stolen) excuse(*leaks.stolen);
  for (const Point& point : leaks.points) excuse(point.leaked);
  return query;
}

}  // namespace

void add_excuses(Ledger& ledger, const Leaks& leaks, std::size_t goal) {
  Protocol& protocol = ledger.protocol;
  Goal& judged = protocol.goals[goal];
  if (judged.attacks.empty()) return;
  for (const Query& query : std::exchange(judged.queries, {})) {
    const std::vector<TermId>& present = query.premises.present;
    const auto is_event = [&](TermId fact) {
      return !present.empty() && may_agree(ledger.terms, present[0], fact);
    };
    const bool needs_test_run =
        leaks.stolen || !leaks.points.empty() || (leaks.all_keys != no_term && !query.premises.known.empty());
    const std::size_t count = judged.queries.size();
    for (std::size_t role = 0; role < ledger.roles() && needs_test_run; ++role)
      for (std::size_t step = 0; step < ledger.steps(role); ++step)
        if (std::ranges::any_of(ledger.transition(role, step, 0).adds, is_event))
          append_all(judged.queries, TestRun(ledger, leaks, query, role, step).queries());
    const bool is_of_no_run = present.empty() || std::ranges::any_of(protocol.facts, is_event);
    if (is_of_no_run || judged.queries.size() == count)
      judged.queries.push_back(without_test_run(ledger, leaks, query));
    if (is_of_no_run && needs_test_run)
      protocol.omissions.push_back(
          {"no run makes this claim, so attacks with leaks that depend on its run are not searched",
           judged.place, judged.name});
  }
  const std::optional<Guard> premise = judged.premise;
  compile_queries(ledger.terms, judged);
  judged.premise = premise;
}

}  // namespace sate::compromise
