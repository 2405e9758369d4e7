// The reader says which statements a run executes. What is added here is what the intruder does between them.
#include "engine/trace/statements.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "engine/trace/builder.hpp"
#include "engine/trace/explain.hpp"
#include "sate/applied_names.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

using Happening = Executed::Kind;

Step intruder_step(std::string action, Phrase deed) {
  return {.action = std::move(action), .agent = Party::intruder, .deed_tree = std::move(deed)};
}

}  // namespace

StatementSteps::StatementSteps(Protocol& protocol, const Run& run, Algebra& algebra, Notation& notation,
                               Detail detail)
    : protocol_(protocol),
      run_(run),
      algebra_(algebra),
      notation_(notation),
      detail_(detail),
      statements_(protocol.source_replay->statements(protocol, run)) {
  for (Executed& statement : statements_)
    for (TermId* term : {&statement.channel, &statement.value})
      if (*term != no_term) notation.introduce(*term = algebra.normal(*term));
  name_processes();
}

std::vector<Phrase> StatementSteps::known() const {
  std::vector<Phrase> known;
  for (const TermId given : protocol_.knowledge) {
    const TermId message = algebra_.normal(given);
    const auto sends_it = [&](const Executed& statement) {
      return !statement.firing && statement.kind == Happening::output && statement.value == message;
    };
    if (message != intruder_name && message != start_signal && std::ranges::none_of(statements_, sends_it))
      known.push_back(notation_.item(message));
  }
  return known;
}

// The second role that is made of the macro P is P.2.
std::string StatementSteps::role_of(Process process) const {
  if (!process) return "main";
  const std::string& role = protocol_.roles[protocol_.instances[*process].role].name;
  return role.substr(0, role.find('.'));
}

// A process that is called i gets a number too, since that is the intruder's name.
void StatementSteps::name_processes() {
  std::map<std::string, std::vector<Process>> namesakes;
  for (const Executed& statement : statements_) {
    if (statement.kind == Happening::rendezvous)
      add_once(namesakes[role_of(statement.sender)], statement.sender);
    add_once(namesakes[role_of(statement.process)], statement.process);
  }
  for (const auto& [role, processes] : namesakes)
    for (std::size_t copy = 0; copy < processes.size(); ++copy)
      names_[processes[copy]] =
          processes.size() == 1 && role != Party::intruder ? role : formatted("{}[{}]", role, copy + 1);
}

void StatementSteps::add_firing(std::size_t position, Intruder& intruder, Trace& trace) {
  const Firing& firing = run_.firings[position];
  const Transition& transition = transition_of(protocol_, firing);
  if (transition.phase != any_phase && std::exchange(phase_, transition.phase) != transition.phase)
    trace.steps.push_back(intruder_step(formatted("phase {}", phase_), formatted("starts phase {}", phase_)));
  const Role& role = protocol_.roles[protocol_.instances[firing.instance].role];
  if (!is_auxiliary(role) || transition.sends.empty()) return add_statements(position, intruder, trace);
  const auto shown = [&](TermId pattern) {
    const TermId value = algebra_.value(pattern, firing.values);
    notation_.introduce(value);
    return notation_.item(value);
  };
  const Phrase arguments = joined<Phrase>(transition.guard.known, ", ", shown);
  const std::string_view rule = name_in_source(role.name);
  trace.steps.push_back(intruder_step(
      std::string(rule), phrased("computes {}({}) = {}", rule, arguments, shown(transition.sends.front()))));
}

void StatementSteps::add_statements(std::optional<std::size_t> firing, Intruder& intruder, Trace& trace) {
  for (const Executed& statement : statements_) {
    if (statement.firing != firing) continue;
    if (statement.kind == Happening::input && detail_ == Detail::honest && delivers(statement, trace))
      continue;
    if (statement.kind == Happening::output) undelivered_.emplace_back(&statement, trace.steps.size());
    Step& step = trace.steps.emplace_back(step_of(statement, intruder));
    if (!firing && statement.kind == Happening::output && detail_ == Detail::explained)
      step.learnt_trees = {notation_.item(statement.value)};
  }
}

// The fact of an event has one more argument than the event. A fact that is neither an event nor a row only
// serves the model.
Phrase StatementSteps::what_is_violated(const Violation& violation) {
  const Terms& terms = protocol_.terms;
  const Goal& goal = protocol_.goals[violation.goal];
  const AttackState& state = goal.attacks[violation.attack];
  std::vector<Phrase> clauses;
  for (const TermId pattern : state.guard.present) {
    const TermId fact = algebra_.value(pattern, violation.values);
    const auto source = std::ranges::find_if(statements_, [&](const Executed& statement) {
      if (statement.kind != Happening::event)
        return statement.kind == Happening::insert && statement.value == fact;
      const std::span<const TermId> arguments = terms.args(statement.value);
      return terms.head(statement.value) == terms.head(fact) &&
             std::ranges::mismatch(arguments, terms.args(fact)).in1 == arguments.end();
    });
    if (source != statements_.end())
      add_once(clauses,
               phrased(source->kind == Happening::event ? "event {} is executed" : "the row {} is inserted",
                       notation_.item(source->value)));
  }
  const bool has_conclusion = !clauses.empty() && !goal.asks_if_reachable && !state.guard.unless.empty();
  for (const TermId pattern : state.guard.known) {
    const TermId message = algebra_.value(pattern, violation.values);
    notation_.introduce(message);
    add_once(clauses, phrased("the intruder knows {}", notation_.item(message)));
  }
  Phrase text = clauses.empty() ? "the premise holds" : joined<Phrase>(clauses, ", and ", std::identity{});
  if (state.occurrences > 1)
    return text +=
           formatted("; these {} executions do not each have a witness of their own", state.occurrences);
  return has_conclusion ? text += ", but the conclusion does not hold" : text;
}

// In the honest run, a message that arrives as it was sent is one arrow, in the sender's step.
bool StatementSteps::delivers(const Executed& input, Trace& trace) {
  const auto sent = std::ranges::find_if(undelivered_, [&](const auto& output) {
    return output.first->value == input.value && output.first->channel == input.channel &&
           output.first->process != input.process;
  });
  if (sent == undelivered_.end()) return false;
  trace.steps[sent->second].arrows.front().receiver = {names_.at(input.process)};
  undelivered_.erase(sent);
  return true;
}

Step StatementSteps::step_of(const Executed& statement, Intruder& intruder) const {
  const Party own{names_.at(statement.process)};
  const Phrase value = statement.value == no_term ? Phrase() : notation_.item(statement.value);
  Step step{.agent = own.agent,
            .role = role_of(statement.process),
            .instance = static_cast<unsigned>(statement.process ? *statement.process + 2 : 1),
            .place = statement.place};
  const auto communicate = [&](std::string_view keyword, std::string_view verb, Party from, Party to) {
    const std::string channel = notation_.item(statement.channel).text;
    step.action = formatted("{}({}, {})", keyword, channel, value.text);
    step.deed_tree = formatted("{} on {}", verb, channel);
    step.arrows.push_back({.native = value.text,
                           .channel = formatted("-{}->", channel),
                           .sender = std::move(from),
                           .receiver = std::move(to),
                           .message_tree = value});
  };
  const auto act = [&](std::string_view keyword, std::string_view verb) {
    step.action = formatted("{} {}", keyword, value.text);
    step.deed_tree = phrased("{} {}", verb, value);
  };
  switch (statement.kind) {
    case Happening::input:
      communicate("in", "receives", party_of(Party::intruder), own);
      if (detail_ == Detail::explained && intruder.knows(statement.value))
        step.arrows.front().derivation = how_built(protocol_.terms, notation_, intruder, statement.value);
      break;
    case Happening::output: communicate("out", "sends", own, party_of(Party::intruder)); break;
    case Happening::rendezvous: communicate("in", "receives", {names_.at(statement.sender)}, own); break;
    case Happening::reveal: act("reveal", "reveals"); break;
    case Happening::event: act("event", "executes event"); break;
    case Happening::insert: act("insert", "inserts"); break;
    case Happening::get: act("get", "finds"); break;
    case Happening::miss:
      step.action = "get " + statement.table;
      step.deed_tree = "finds no fitting row in " + statement.table;
  }
  return step;
}

}  // namespace sate
