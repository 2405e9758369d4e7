// Each thing that is not yet known to happen is one question to a search. A solution settles all the events
// in it, so few questions are needed. The verdict is in hand by now, so each of them has a limit.
#include "engine/portfolio/diagnosis.hpp"

#include <utility>

#include "engine/diagnosis/dead.hpp"
#include "engine/diagnosis/free_choices.hpp"
#include "engine/diagnosis/statements.hpp"
#include "engine/portfolio/check.hpp"
#include "engine/portfolio/efforts.hpp"
#include "engine/prover/prover.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::portfolio {
namespace {

class Explorer {
 public:
  Explorer(CheckContext& context, Coverage& coverage) : context_(context), coverage_(coverage) {}

  void explore(Scopes& scopes) {
    const auto backward_turn = [&](BackwardScope& search, Effort effort) {
      if (effort > efforts::diagnosis_backward) return false;
      ask(search, effort, true);
      return is_left_open();
    };
    for (std::size_t scope = 0; scope < scopes.size() && !coverage_.is_settled(context_); ++scope) {
      CausalSearch* search = scopes.after_turns(scope, backward_turn);
      if (search == nullptr) break;
      ask(*search, efforts::diagnosis_first_try, scopes.is_last(scope));
      if (scopes.is_last(scope) && is_left_open()) ask(*search, efforts::diagnosis_in_the_whole, true);
    }
    if (!coverage_.caveats.empty() && scopes.overlapping() != nullptr) reconsider(*scopes.overlapping());
  }

  // What never happens in any number of sessions never happens in these. Only the first call asks the prover.
  // Each transition in question gets a fact of its own to add, and a goal that this fact breaks. Each goal in
  // question is replaced by one that its premise breaks.
  void rule_out_by_proof() {
    if (std::exchange(has_asked_prover_, true) || !context_.options.uses(Reduction::prover)) return;
    Protocol marked = context_.protocol;
    marked.goals.clear();
    std::vector<Seen*> asked;
    std::vector<std::size_t> numbers;
    for (std::size_t role = 0; role < coverage_.transitions.size(); ++role)
      for (std::size_t transition = 0; transition < coverage_.transitions[role].size(); ++transition) {
        if (coverage_.transitions[role][transition] != Seen::unknown) continue;
        const Symbol fired = marked.terms.symbol(formatted("fired#{}", numbers.emplace_back(asked.size())));
        const TermId mark = marked.terms.make(fired, {intruder_name});
        marked.roles[role].transitions[transition].adds.push_back(mark);
        marked.goals.push_back({.attacks = {{.guard = {.present = {mark}}}}});
        asked.push_back(&coverage_.transitions[role][transition]);
      }
    for (std::size_t goal = 0; goal < coverage_.goals.size(); ++goal) {
      if (!context_.selected[goal] || coverage_.goals[goal] != Seen::unknown) continue;
      const std::optional<Guard>& premise = context_.protocol.goals[goal].premise;
      if (!premise) continue;
      numbers.push_back(asked.size());
      marked.goals.push_back({.attacks = {{.guard = *premise}}});
      asked.push_back(&coverage_.goals[goal]);
    }
    if (asked.empty()) return;
    const std::vector<ProofAttempt> attempts =
        prove(marked, numbers, context_.options, efforts::proof, context_.budget);
    for (const std::size_t number : numbers)
      if (attempts[number].outcome == ProofAttempt::Outcome::proved) *asked[number] = Seen::never_happens;
  }

 private:
  // Asks about all that is still unknown. Only a search of the whole scenario can rule something out.
  void ask(ScopeSearch& search, Effort effort, bool is_whole) {
    unsigned in_vain = 0;
    const auto ask_about = [&](Seen& seen, std::vector<EventId> events) {
      const Reply reply = search.find({.events = std::move(events)}, effort);
      if (reply.answer == Answer::satisfiable) return coverage_.note(context_, search, reply.solution);
      if (reply.answer == Answer::unknown)
        effort /= 2;  // so all the hard ones together take twice the effort
      if (reply.answer == Answer::unsatisfiable && is_whole && !search.has_met_doubt()) {
        seen = Seen::never_happens;
        for (const std::string& caveat : search.caveats()) add_once(coverage_.caveats, caveat);
      }
      if (++in_vain == efforts::searches_before_a_proof) rule_out_by_proof();
    };
    // The last transitions first: a run that reaches one shows those before it.
    for (std::size_t role = 0; role < coverage_.transitions.size(); ++role)
      for (std::size_t transition = coverage_.transitions[role].size(); transition-- > 0;)
        if (Seen& seen = coverage_.transitions[role][transition]; seen == Seen::unknown)
          ask_about(seen, search.iterations(role, transition));
    for (std::size_t goal = 0; goal < coverage_.goals.size(); ++goal)
      if (context_.selected[goal] && coverage_.goals[goal] == Seen::unknown)
        ask_about(coverage_.goals[goal], search.queries(Event::Kind::exercise, goal));
  }

  // Asks a search that tries more values about what was ruled out.
  void reconsider(CausalSearch& search) {
    Coverage again(context_.protocol);
    Explorer afresh(context_, again);
    afresh.has_asked_prover_ = true;
    afresh.ask(search, efforts::diagnosis_first_try, false);
    const auto merge = [](std::vector<Seen>& ours, const std::vector<Seen>& theirs) {
      for (std::size_t item = 0; item < ours.size(); ++item)
        if (theirs[item] == Seen::happens) ours[item] = Seen::happens;
    };
    merge(coverage_.goals, again.goals);
    for (std::size_t role = 0; role < again.transitions.size(); ++role)
      merge(coverage_.transitions[role], again.transitions[role]);
  }

  bool is_left_open() {
    if (!coverage_.is_settled(context_)) rule_out_by_proof();
    return !coverage_.is_settled(context_);
  }

  CheckContext& context_;
  Coverage& coverage_;
  bool has_asked_prover_ = false;
};

// Warns of each goal of strong authentication for which one instance can accept the same value twice.
// AVISPA's attack states only count two instances as a replay.
std::vector<Diagnostic> repeated_requests(const CheckContext& context, ScopeSearch& search) {
  std::vector<Diagnostic> warnings;
  for (std::size_t goal = 0; goal < context.protocol.goals.size(); ++goal) {
    if (!context.selected[goal]) continue;
    const Target twice{.events = search.queries(Event::Kind::repetition, goal)};
    if (search.find(twice, efforts::repeated_request).answer != Answer::satisfiable) continue;
    warnings.push_back(
        {context.protocol.goals[goal].place,
         "one role instance can make the same request twice, which " + context.protocol.goals[goal].name +
             " does not count as a replay",
         "if a message must not be accepted twice, this is an attack: add a challenge or a replay cache",
         "repeated-request"});
  }
  return warnings;
}

bool has_no_attack(const Protocol& protocol, const CheckContext& context) {
  Options options = context.options;
  options.goals.clear();
  options.certificate.clear();
  const GoalResult goal =
      search_for_attacks(protocol, {0}, options, efforts::diagnosis_first_try, context.budget).front();
  context.budget.poll();
  return goal.verdict == Verdict::no_attack;
}

void mark_unexercised(const Protocol& protocol, const Coverage& coverage, Result& result) {
  for (std::size_t goal = 0; goal < result.goals.size(); ++goal) {
    result.goals[goal].exercised = coverage.goals[goal] != Seen::never_happens;
    if (const std::string& why = protocol.goals[goal].why_unexercised; !why.empty())
      result.goals[goal].why_unexercised = why;
  }
}

}  // namespace

void diagnose_processes(CheckContext& context, Coverage& coverage, Result& result) {
  Explorer(context, coverage).rule_out_by_proof();
  mark_unexercised(context.protocol, coverage, result);
  add_dead_statements(context.protocol, coverage, result);
}

bool reaches_loop_bound(ScopeSearch& whole) {
  const Scenario& scenario = whole.scenario();
  const auto locations = positions_where<LocationId>(scenario.locations.size(), [&](LocationId id) {
    const Location& at = scenario.locations[id];
    return at.at_bound && (at.in.empty() || scenario.is_original(scenario.edges[at.in[0]].event));
  });
  return !locations.empty() &&
         whole.find({.locations = locations}, efforts::loop_bound).answer != Answer::unsatisfiable;
}

void diagnose(CheckContext& context, Scopes& scopes, Coverage& coverage, HonestRun& honest, Result& result) {
  Explorer(context, coverage).explore(scopes);
  mark_unexercised(context.protocol, coverage, result);
  if (!coverage.is_settled(context)) result.caveats.emplace_back(Result::transitions_unsettled);
  if (std::ranges::any_of(context.protocol.goals, has_replay_protection))
    append_all(result.warnings, repeated_requests(context, scopes.with_all_turns()));
  append_all(result.warnings, free_choices(context.protocol, context.theory));
  const auto refutes = [&](const Protocol& marked) { return has_no_attack(marked, context); };
  explain_what_never_happens(context, coverage, honest, refutes, result);
}

}  // namespace sate::portfolio
