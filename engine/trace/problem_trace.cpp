#include "engine/trace/problem_trace.hpp"

#include <algorithm>
#include <functional>

#include "engine/trace/builder.hpp"
#include "engine/trace/problem_notation.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

class ProblemTraceBuilder {
 public:
  explicit ProblemTraceBuilder(Terms& terms) : terms_(terms), notation_(terms) {}

  Trace build(const RuleSystem& system, const Replay& run, std::size_t goal) {
    const auto introduce = [&](TermId fluent) {
      if (is_knowledge(fluent) || is_message(fluent)) notation_.introduce(fluent);
    };
    std::ranges::for_each(run.initial, introduce);
    for (const Move& move : run.moves) std::ranges::for_each(move.add, introduce);
    has_network_ = std::ranges::any_of(system.rules, [&](const Rule& rule) { return has_message(rule.add); });
    Trace trace;
    for (const TermId fluent : run.initial)
      if (is_knowledge(fluent)) trace.known_trees.push_back(notation_.item(terms_.arg(fluent, 0)));
    const bool has_agents =
        std::ranges::any_of(run.moves, [&](const Move& move) { return state_in(move.del) != no_term; });
    for (std::size_t number = 0; number < run.moves.size(); ++number) {
      const Move& move = run.moves[number];
      if (!has_agents || !is_the_intruders_own(move))
        trace.steps.push_back(step_of(std::span(run.moves).subspan(number)));
      for (const TermId fluent : move.gained)
        if (is_knowledge(fluent))
          (trace.steps.empty() ? trace.known_trees : trace.steps.back().learnt_trees)
              .push_back(notation_.item(terms_.arg(fluent, 0)));
    }
    trace.steps.push_back(goal_step(system.goals[goal], violation(run.goal_match)));
    add_texts(trace);
    return trace;
  }

  DeadTransition explain(const Rule& rule, const IdleRule& idle) {
    DeadTransition dead{rule.role, std::string(terms_.name(rule.action)), rule.place};
    const TermId message = message_in(rule.pre);
    dead.first = message != no_term &&
                 std::ranges::all_of(idle.missing, [&](TermId fluent) { return fluent == message; });
    if (!dead.first) return dead;
    dead.reason = "the message that it waits for is neither sent nor can it be forged";
    const auto field = [&](std::size_t position) {
      return notation_.message(terms_.arg(message, position)).text;
    };
    dead.awaited = formatted("{} -> {} : {}", field(2), field(3), field(4));
    return dead;
  }

 private:
  bool is_message(TermId fluent) const { return notation_.is(fluent, "m", 6); }
  TermId message_in(const std::vector<TermId>& fluents) const {
    const auto message = std::ranges::find_if(fluents, [&](TermId fluent) { return is_message(fluent); });
    return message == fluents.end() ? no_term : *message;
  }
  bool has_message(const std::vector<TermId>& fluents) const { return message_in(fluents) != no_term; }
  bool is_knowledge(TermId fluent) const {
    return notation_.is(fluent, "i", 1) || notation_.is(fluent, "iknows", 1);
  }
  bool is_counted_state(TermId fluent) const {
    return notation_.is(fluent, "w", 7) || notation_.is(fluent, "wk", 7);
  }
  bool is_state(TermId fluent) const {
    return is_counted_state(fluent) ||
           (terms_.name(fluent).starts_with("state_") && !terms_.args(fluent).empty());
  }

  TermId state_in(const std::vector<TermId>& fluents) const {
    const auto state = std::ranges::find_if(fluents, [&](TermId fluent) { return is_state(fluent); });
    return state == fluents.end() ? no_term : *state;
  }

  std::string owner_of(TermId state) {
    return notation_.message(terms_.arg(state, is_counted_state(state) ? 2 : 0)).text;
  }

  // Whether the move is a deduction, or the intruder's taking of a message. Neither gets a step of its own:
  // the sender's arrow already shows who takes the message.
  bool is_the_intruders_own(const Move& move) const {
    const auto is_public = [&](TermId fluent) {
      return is_knowledge(fluent) || is_message(fluent) || notation_.is(fluent, "h", 1);
    };
    const bool forges = has_message(move.add) && !has_message(move.pre);
    return std::ranges::all_of(move.del, is_public) && std::ranges::all_of(move.add, is_public) && !forges;
  }

  // `later` are the moves after the one that sends the message.
  Arrow arrow_of(TermId message, std::span<const Move> later) {
    const auto taker =
        std::ranges::find_if(later, [&](const Move& move) { return contains(move.del, message); });
    const bool diverted = taker != later.end() && is_the_intruders_own(*taker) && !has_message(taker->add);
    const auto end = [&](std::size_t field, bool is_guise) {
      const std::string agent = notation_.message(terms_.arg(message, field)).text;
      return is_guise ? intruder_as(agent) : party_of(agent);
    };
    return {.native = terms_.show(terms_.arg(message, 4)),
            .sender = end(2, notation_.is_intruder(terms_.arg(message, 1))),
            .receiver = end(3, diverted),
            .message_tree = notation_.message(terms_.arg(message, 4))};
  }

  void add_arrows_through_intruder(const Move& move, Step& step) {
    const auto add = [&](const std::vector<TermId>& fluents, const std::string& from, const std::string& to) {
      std::vector<TermId> parts;
      for (const TermId fluent : fluents)
        if (is_knowledge(fluent) && terms_.name(terms_.arg(fluent, 0)) != "start")
          parts.push_back(terms_.arg(fluent, 0));
      if (parts.empty()) return;
      step.arrows.push_back({.native = joined(parts, "; ", [&](TermId part) { return terms_.show(part); }),
                             .sender = party_of(from),
                             .receiver = party_of(to),
                             .message_tree = joined<Phrase>(
                                 parts, "; ", [&](TermId part) { return notation_.message(part); })});
    };
    add(move.pre, Party::intruder, step.agent);
    add(move.add, step.agent, Party::intruder);
  }

  Step step_of(std::span<const Move> moves) {
    const Move& move = moves.front();
    Step step{.action = terms_.show(move.action), .place = move.place};
    if (const TermId state = state_in(move.del); state != no_term) {
      step.action = terms_.name(move.action);
      step.agent = owner_of(state);
      if (!is_counted_state(state)) step.role = terms_.name(state).substr(std::string_view("state_").size());
      if (const TermId received = message_in(move.del); is_counted_state(state) && received != no_term)
        step.deed_tree = phrased("accepts {}", notation_.message(terms_.arg(received, 4)));
      if (!has_network_) add_arrows_through_intruder(move, step);
    }
    for (const TermId fluent : move.add) {
      if (is_message(fluent)) step.arrows.push_back(arrow_of(fluent, moves.subspan(1)));
      if (is_message(fluent) && notation_.is_intruder(terms_.arg(fluent, 1))) step.agent = Party::intruder;
      if (!is_message(fluent) && !is_knowledge(fluent) && !is_state(fluent) && !contains(move.pre, fluent))
        step.event_trees.push_back(notation_.message(fluent));
    }
    return step;
  }

  std::string progress_of(TermId state) {
    unsigned runs = 0;
    TermId counter = terms_.arg(state, 6);
    for (; notation_.is(counter, "s", 1); counter = terms_.arg(counter, 0)) ++runs;
    return formatted("{} has finished {} of session {}", owner_of(state), counted(runs, "run"),
                     terms_.show(counter));
  }

  Phrase violation(const GoalMatch& witness) {
    std::vector<Phrase> events;
    for (const TermId fluent : witness.present) {
      const Phrase text = is_counted_state(fluent) ? progress_of(fluent)
                          : is_knowledge(fluent)
                              ? phrased("i knows {}", notation_.item(terms_.arg(fluent, 0)))
                              : notation_.message(fluent);
      add_once(events, text);
    }
    for (const TermId fluent : witness.absent) events.push_back(phrased("no {}", notation_.message(fluent)));
    return joined<Phrase>(events, ", and ", std::identity{});
  }

  Terms& terms_;
  ProblemNotation notation_;
  bool has_network_ = false;
};

}  // namespace

Trace attack_trace(Terms& terms, const RuleSystem& system, const Replay& run, std::size_t goal) {
  return ProblemTraceBuilder(terms).build(system, run, goal);
}

DeadTransition dead_transition(Problem& problem, const IdleRule& idle) {
  return ProblemTraceBuilder(problem.terms).explain(problem.rules[idle.rule], idle);
}

}  // namespace sate
