// The run is executed once more, and each firing is put into words as it happens.
#include "engine/trace/protocol_trace.hpp"

#include <algorithm>
#include <charconv>
#include <functional>
#include <map>

#include "engine/trace/builder.hpp"
#include "engine/trace/delivery.hpp"
#include "engine/trace/explain.hpp"
#include "engine/trace/leaks.hpp"
#include "engine/trace/notation.hpp"
#include "engine/trace/partners.hpp"
#include "engine/trace/statements.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/replay/protocol/guessing.hpp"
#include "sate/replay/protocol/replay.hpp"
#include "sate/transform/compromise/disclosure.hpp"

namespace sate {
namespace {

class ProtocolTraceBuilder {
 public:
  ProtocolTraceBuilder(Protocol& protocol, const Options& options, const Budget& budget, bool honest)
      : protocol_(protocol),
        algebra_(protocol.terms, options.untyped),
        execution_(protocol, algebra_, options, budget),
        explain_(options.explain && !honest),
        honest_(honest) {}

  Trace build(const Run& run) {
    if (protocol_.source_replay) return build_of_statements(run);
    introduce(run);
    add_defined_names(run);
    trace_.known_trees = {notation_.item(intruder_name)};
    for (const TermId message : protocol_.knowledge)
      if (message != intruder_name && message != start_signal && !channels_.is_hidden(terms_, message))
        trace_.known_trees.push_back(notation_.item(algebra_.normal(message)));
    for (const TermId schema : protocol_.schemas) trace_.known_trees.push_back(notation_.item(schema));
    abridge(trace_.known_trees, most_known);
    for (const Firing& firing : run.firings) add_step(firing);
    add_texts(trace_);
    return trace_;
  }

  // After build(): the run as an attack with this violation.
  Trace ending_in(const Violation& violation) {
    Trace attack = trace_;
    add_texts(attack.steps.emplace_back(goal_of(violation)));
    return attack;
  }

 private:
  static constexpr std::size_t most_events = 30;  // of one step
  static constexpr std::size_t many_goals = 100;
  static constexpr std::size_t most_known = 100;

  // A message that has been sent, and where its arrow is.
  struct Posted {
    TermId message = no_term;
    std::size_t step = 0;
    std::size_t arrow = 0;
    bool delivered = false;
    TermId recipient = no_term;  // whom its sender means
  };

  static void require(const Refusal& refusal) {
    if (refusal) throw InternalError("a trace does not replay: " + *refusal);
  }

  Trace build_of_statements(const Run& run) {
    using Detail = StatementSteps::Detail;
    StatementSteps& statements = statements_.emplace(protocol_, run, algebra_, notation_,
                                                     honest_    ? Detail::honest
                                                     : explain_ ? Detail::explained
                                                                : Detail::plain);
    Intruder& intruder = execution_.intruder();
    trace_.known_trees = statements.known();
    statements.add_opening(intruder, trace_);
    for (std::size_t position = 0; position < run.firings.size(); ++position) {
      require(execution_.check(run.firings[position]));
      statements.add_firing(position, intruder, trace_);
      const std::size_t known_before = explain_ ? intruder.deductions().size() : 0;
      require(execution_.fire(run.firings[position]));
      if (explain_ && !trace_.steps.empty())
        append_all(trace_.steps.back().learnt_trees, newly_learnt(terms_, notation_, intruder, known_before));
    }
    add_texts(trace_);
    return trace_;
  }

  // Fresh values of one name are numbered. Only those that the trace shows are introduced, so that a value
  // is not numbered because of a namesake that the reader never sees.
  void introduce(const Run& run) {
    introduce_agents(run);
    for (const TermId message : protocol_.knowledge) notation_.introduce(message);
    for (const Firing& firing : run.firings) {
      const Transition& transition = transition_of(protocol_, firing);
      for (const auto* list :
           {&transition.guard.known, &transition.sends, &transition.deletes, &transition.adds})
        for (const TermId pattern : *list) notation_.introduce(algebra_.value(pattern, firing.values));
      for (const auto* list : {&transition.guard.known, &transition.sends})
        for (const TermId pattern : *list)
          walk(terms_, algebra_.value(pattern, firing.values),
               [&](TermId part) { return shown_.insert(part).second; });
    }
    if (run.violation)
      for (const auto& [variable, value] : run.violation->values) notation_.introduce(algebra_.normal(value));
  }

  // A chosen agent is named after the first role that it plays, or else after one that it is taken to play.
  void introduce_agents(const Run& run) {
    for (const bool is_player : {true, false})
      for (const Firing& firing : run.firings) {
        const std::optional<Template>& started = role_of(firing).session_template;
        if (!started) continue;
        for (const auto [variable, usual] : started->parameters) {
          if (is_player != (variable == started->player)) continue;
          notation_.prefer(firing.values.find(variable), terms_.name(usual));
          notation_.introduce(firing.values.find(variable));
        }
      }
  }

  const Role& role_of(const Firing& firing) const {
    return protocol_.roles[protocol_.instances[firing.instance].role];
  }

  Phrase worded(const Sentence& sentence, const Substitution& values) {
    Phrase text;
    for (std::string_view rest = sentence.text; !rest.empty();) {
      const bool is_hole = rest.size() >= 3 && rest[0] == '{' && rest[2] == '}';
      const std::size_t number = is_hole ? static_cast<std::size_t>(rest[1] - '0') : SIZE_MAX;
      if (number < sentence.terms.size()) {
        const TermId value = algebra_.value(sentence.terms[number], values);
        notation_.introduce(value);
        text += notation_.item(value);
        rest.remove_prefix(3);
      } else {
        text.text += rest.front();
        rest.remove_prefix(1);
      }
    }
    return text;
  }

  void add_step(const Firing& firing) {
    require(execution_.check(firing));
    const Transition& transition = transition_of(protocol_, firing);
    Step step = heading(firing);
    const Role& role = role_of(firing);
    for (const TermId pattern :
         std::span(transition.guard.known).subspan(parameters_chosen_by(role, transition)))
      add_receipt(firing, pattern, step);
    Intruder& intruder = execution_.intruder();
    const std::size_t known_before = explain_ ? intruder.deductions().size() : 0;
    require(execution_.fire(firing));
    const std::vector<TermId> sent = messages_sent(role, transition);
    for (std::size_t number = 0; number < sent.size(); ++number) {
      const TermId message = algebra_.value(sent[number], firing.values);
      if (message == start_signal) continue;
      const TermId recipient = role.session_template ? transition.recipients[number]
                                                     : partner(firing, sent[number], Direction::sent);
      posted_.push_back({message, trace_.steps.size(), step.arrows.size(), false,
                         recipient == no_term ? no_term : algebra_.value(recipient, firing.values)});
      step.arrows.push_back(
          arrow(party_of(step.agent), other_end(firing, recipient, Direction::sent), message));
    }
    for (const Leak& leak : transition.leaks) step.arrows.push_back(leak_arrow(leak, firing, step));
    add_names(firing);
    if (!role.session_template) step.event_trees = events(firing);
    for (const Sentence& remark : transition.remarks)
      step.event_trees.push_back(worded(remark, firing.values));
    abridge(step.event_trees, most_events);
    if (explain_) step.learnt_trees = newly_learnt(terms_, notation_, intruder, known_before);
    trace_.steps.push_back(std::move(step));
  }

  // With hundreds of goals, the attack on each of them would otherwise repeat the claims and constants of
  // all.
  void abridge(std::vector<Phrase>& items, std::size_t most_shown) const {
    if (honest_ || protocol_.goals.size() <= many_goals || items.size() <= most_shown + 1) return;
    items[most_shown] = formatted("and {} more", items.size() - most_shown);
    items.resize(most_shown + 1);
  }

  // A definition may have variables that the role's state has dropped, so an instance's values are gathered.
  void add_defined_names(const Run& run) {
    std::map<std::size_t, Substitution> gathered;  // by instance
    for (const Firing& firing : run.firings) {
      if (!role_of(firing).session_template) continue;
      Substitution& values = gathered[firing.instance];
      for (const auto& [variable, value] : firing.values)
        if (values.find(variable) == no_term) values.bind(variable, value);
      for (const auto [name, pattern] : transition_of(protocol_, firing).definitions) {
        const TermId value = algebra_.value(pattern, values);
        if (terms_.args(value).empty() || !terms_.is_ground(value)) continue;
        notation_.define(value);
        trace_.names.push_back({notation_.message(value).text, std::string(terms_.name(name)), true});
      }
    }
  }

  void add_names(const Firing& firing) {
    const Transition& transition = transition_of(protocol_, firing);
    const std::vector<std::string>& slots = role_of(firing).slots;
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
      const TermId pattern = terms_.arg(transition.after, slot);
      if (pattern == terms_.arg(transition.before, slot) || slots[slot].find('#') != std::string::npos)
        continue;
      const TermId value = algebra_.value(pattern, firing.values);
      if (shown_.contains(value) && !terms_.args(value).empty())
        trace_.names.push_back({notation_.item(value).text, slots[slot]});
    }
  }

  Step heading(const Firing& firing) {
    const TermId agent = protocol_.instances[firing.instance].agent;
    const Transition& transition = transition_of(protocol_, firing);
    const std::string& role = role_of(firing).name;
    Step step{.action = formatted("{}.{}", role, transition.label),
              .agent = agent == no_term ? role : notation_.name(algebra_.value(agent, firing.values)),
              .role = role,
              .instance = static_cast<unsigned>(firing.instance + 1),
              .place = transition.place,
              .deed_tree = transition.deed};
    // An instance whose id is a number goes by that number.
    const std::string_view id = terms_.name(protocol_.instances[firing.instance].id);
    std::from_chars(id.data(), id.data() + id.size(), step.instance);
    return step;
  }

  void add_receipt(const Firing& firing, TermId pattern, Step& step) {
    const TermId message = algebra_.value(pattern, firing.values);
    if (message == start_signal || (honest_ && deliver(message, party_of(step.agent)))) return;
    const TermId sender = role_of(firing).session_template ? transition_of(protocol_, firing).sender
                                                           : partner(firing, pattern, Direction::received);
    Arrow received = arrow(other_end(firing, sender, Direction::received), party_of(step.agent), message);
    if (explain_) received.derivation = how_built(terms_, notation_, execution_.intruder(), message);
    step.arrows.push_back(std::move(received));
    if (!honest_ && is_redirected(message, firing))
      step.hint = formatted(
          "an authentic channel tells {0} who has sent a message, but not to whom, and this one was not for "
          "{0}; put the name {1} in the message",
          step.agent, step.role);
  }

  // Whether an honest agent has sent the message on an authentic channel, but never to the one who gets it.
  bool is_redirected(TermId message, const Firing& firing) {
    const std::optional<Transmission> received = channels_.transmission(terms_, message);
    if (!received || received->signature == no_term) return false;
    if (received->recipient_key != no_term && channels_.owner(terms_, received->recipient_key) == no_term)
      return false;
    std::vector<TermId> meant;
    for (const Posted& posted : posted_)
      if (const auto sent = channels_.transmission(terms_, posted.message);
          sent && sent->signature == received->signature)
        meant.push_back(posted.recipient);
    return !meant.empty() &&
           !contains(meant, algebra_.value(protocol_.instances[firing.instance].agent, firing.values));
  }

  // Points the arrow that sent `message` at its receiver. A second receiver gets an arrow of its own.
  bool deliver(TermId message, const Party& receiver) {
    Posted* source = nullptr;
    for (Posted& posted : posted_)
      if (posted.message == message && (source == nullptr || source->delivered)) source = &posted;
    if (source == nullptr) return false;
    std::vector<Arrow>& arrows = trace_.steps[source->step].arrows;
    if (source->delivered)
      arrows.push_back(arrow(arrows[source->arrow].sender, receiver, message));
    else
      arrows[source->arrow].receiver = receiver;
    source->delivered = true;
    return true;
  }

  Arrow arrow(Party from, Party to, TermId message) const {
    Arrow made{.native = notation_.native(message).text,
               .sender = std::move(from),
               .receiver = std::move(to),
               .message_tree = notation_.message(message)};
    const auto is_at = [&](const Party& end, TermId key) {
      const TermId owner = channels_.owner(terms_, key);
      return key == no_term || (owner != no_term && end.agent == party_of(notation_.name(owner)).agent);
    };
    if (const auto sent = channels_.transmission(terms_, message);
        sent && is_at(made.sender, sent->sender_key) && is_at(made.receiver, sent->recipient_key)) {
      made.channel = sent->arrow();
      made.message_tree = notation_.message(sent->payload);
    }
    if (made.native == made.message_tree.text) made.native.clear();
    return made;
  }

  Arrow leak_arrow(const Leak& leak, const Firing& firing, const Step& step) {
    const TermId value = algebra_.value(leak.value, firing.values);
    const std::string owner =
        leak.owner == no_term ? step.agent : notation_.name(algebra_.value(leak.owner, firing.values));
    Arrow made = arrow(party_of(owner), party_of(Party::intruder), value);
    made.leak = compromise_names.at(static_cast<std::size_t>(leak.kind));
    return made;
  }

  // The term of the transition that names the other end of a message, where the language does not say.
  TermId partner(const Firing& firing, TermId pattern, Direction direction) const {
    const auto slot = partner_slot(protocol_, protocol_.instances[firing.instance].role, pattern, direction);
    return slot ? terms_.arg(transition_of(protocol_, firing).after, *slot) : no_term;
  }

  Party other_end(const Firing& firing, TermId named_by, Direction direction) {
    if (named_by == no_term) return party_of(Party::intruder);
    const TermId agent = algebra_.value(named_by, firing.values);
    if (agent == intruder_name || terms_.type(agent) != type::agent || !terms_.is_ground(agent) ||
        contains(protocol_.notes.dummies, agent))
      return party_of(Party::intruder);
    const std::string name = notation_.name(agent);
    return honest_ && direction == Direction::sent ? party_of(name) : intruder_as(name);
  }

  std::vector<Phrase> events(const Firing& firing) {
    const Transition& transition = transition_of(protocol_, firing);
    const auto value = [&](TermId pattern) { return algebra_.value(pattern, firing.values); };
    const auto shares_secret = [&](TermId set) {
      return std::ranges::any_of(transition.adds, [&](TermId fact) {
        return is_fact(fact, sym::secret, 3) && value(terms_.arg(fact, 2)) == set;
      });
    };
    const auto change = [&](TermId fact, std::string_view how) {
      return phrased("{} {} {}", notation_.item(terms_.arg(fact, 0)), how,
                     set_name(firing, terms_.arg(fact, 1)));
    };
    std::vector<Phrase> lines;
    for (const TermId pattern : transition.deletes) {
      const TermId fact = value(pattern);
      if (contains(execution_.facts(), fact)) continue;
      lines.push_back(is_fact(fact, sym::contains, 2) ? change(fact, "leaves")
                                                      : phrased("{} ends", event(fact)));
    }
    for (const TermId pattern : transition.adds) {
      const TermId fact = value(pattern);
      if (!is_fact(fact, sym::contains, 2))
        lines.push_back(event(fact));
      else if (!shares_secret(terms_.arg(fact, 1)) && !contains(transition.guard.present, pattern))
        lines.push_back(change(fact, "joins"));
    }
    return lines;
  }

  bool is_fact(TermId fact, Symbol head, std::size_t arity) const {
    return terms_.head(fact) == head && terms_.args(fact).size() == arity;
  }

  bool is_request(TermId fact) const {
    return is_fact(fact, sym::request, 5) || is_fact(fact, sym::wrequest, 5);
  }

  // The role's variable that holds the set.
  std::string set_name(const Firing& firing, TermId set) const {
    const std::vector<std::string>& names = role_of(firing).slots;
    const std::span<const TermId> state = terms_.args(execution_.state(firing.instance));
    const auto slot = position_of(state, set);
    return slot < state.size() && slot < names.size() ? names[slot] : notation_.name(set);
  }

  std::vector<std::string> members(TermId set) const {
    std::vector<std::string> names;
    for (const TermId fact : execution_.facts())
      if (is_fact(fact, sym::contains, 2) && terms_.arg(fact, 1) == set)
        names.push_back(notation_.native(terms_.arg(fact, 0)).text);
    return names;
  }

  // A fact as HLPSL writes it.
  Phrase event(TermId fact) const {
    const auto hlpsl = [&](TermId term) { return notation_.native(term); };
    const std::span<const TermId> parts = terms_.args(fact);
    if (is_fact(fact, sym::secret, 3))
      return phrased("secret({},{},{{}})", hlpsl(parts[0]), hlpsl(parts[1]), joined(members(parts[2]), ","));
    if (is_request(fact))
      return phrased("{}({})", terms_.name(fact), joined<Phrase>(parts.first(4), ",", hlpsl));
    return hlpsl(fact);
  }

  Step goal_of(const Violation& violation) {
    require(execution_.check(violation));
    const Goal& goal = protocol_.goals[violation.goal];
    const auto& [name, guard, sentence, occurrences, counted] = goal.attacks[violation.attack];
    if (guess_in(terms_, guard)) {
      const GuessTest test = test_of(protocol_, execution_, algebra_, violation, Budget()).value();
      for (const TermId guessed : test.other_guesses) notation_.introduce(guessed);
      return goal_step(goal, how_tested(terms_, notation_, test));
    }
    Step step = goal_step(goal, statements_              ? statements_->what_is_violated(violation)
                                : !sentence.text.empty() ? worded(sentence, violation.values)
                                                         : what_is_violated(goal, guard, violation.values));
    if (goal.asks_if_reachable) step.deed_tree = "is reached";
    if (explain_)
      for (const TermId pattern : guard.known)
        append_all(step.derivation, how_built(terms_, notation_, execution_.intruder(),
                                              algebra_.value(pattern, violation.values)));
    return step;
  }

  // A request may name another agent than the one who makes it.
  std::string on_behalf(TermId request) const {
    const auto maker = std::ranges::find(protocol_.instances, terms_.arg(request, 4), &Instance::id);
    if (maker == protocol_.instances.end() || maker->agent == no_term || !terms_.is_ground(maker->agent) ||
        maker->agent == terms_.arg(request, 0))
      return {};
    return formatted("the {} of {} says that ", terms_.name(request), notation_.name(maker->agent));
  }

  Phrase what_is_violated(const Goal& goal, const Guard& guard, const Substitution& values) {
    const auto value = [&](TermId pattern) { return algebra_.value(pattern, values); };
    const TermId fact = guard.present.empty() ? no_term : value(guard.present[0]);
    const auto part = [&](std::size_t position) { return notation_.item(terms_.arg(fact, position)); };
    if (goal.kind == Goal::Kind::secrecy && is_fact(fact, sym::secret, 3)) {
      const std::vector<std::string> owners = members(terms_.arg(fact, 2));
      return phrased("the intruder knows {}, which {} may know", part(0),
                     owners.empty() ? "nobody" : "only " + joined(owners, " and "));
    }
    if (goal.kind != Goal::Kind::other && is_request(fact)) {
      if (guard.present.size() > 1)
        return phrased("{} accepts {} from {} twice: it was replayed", part(0), part(3), part(1));
      return phrased("{}{} accepts {} as coming from {}, but {} has not offered it to {}", on_behalf(fact),
                     part(0), part(3), part(1), part(1), part(0));
    }
    std::vector<Phrase> clauses = mapped(guard.known, [&](TermId pattern) {
      return phrased("the intruder knows {}", notation_.item(value(pattern)));
    });
    for (const TermId pattern : guard.present) clauses.push_back(phrased("{} holds", event(value(pattern))));
    for (const TermId pattern : guard.absent)
      clauses.push_back(phrased("{} does not hold", event(value(pattern))));
    return clauses.empty() ? "the attack state is reached"
                           : joined<Phrase>(clauses, ", and ", std::identity{});
  }

  Protocol& protocol_;
  Terms& terms_ = protocol_.terms;
  Algebra algebra_;
  Execution execution_;
  Notation notation_{protocol_};
  const ChannelKeys& channels_ = notation_.channels();
  bool explain_;
  bool honest_;
  std::optional<StatementSteps> statements_;  // if the source has statements in place of transitions
  std::vector<Posted> posted_;
  IdSet<TermId> shown_;  // the messages of the run, and all that is in them
  Trace trace_;
};

}  // namespace

Trace attack_trace(Protocol& protocol, const Run& run, const Options& options, const Budget& budget) {
  if (!run.violation) return ProtocolTraceBuilder(protocol, options, budget, false).build(run);
  return attack_traces(protocol, run, {*run.violation}, options, budget).front();
}

std::vector<Trace> attack_traces(Protocol& protocol, const Run& run, const std::vector<Violation>& violations,
                                 const Options& options, const Budget& budget) {
  if (violations.empty()) return {};
  if (protocol.uncompromised)
    return mapped(violations, [&](const Violation& violation) {
      DisclosedAttack plain = disclosed(protocol, {run.firings, violation}, options, budget);
      return attack_trace(plain.protocol, plain.run, options, budget);
    });
  std::optional<SparingRun> sparing = with_needed_leaks(protocol, run, violations, options, budget);
  ProtocolTraceBuilder builder(sparing ? sparing->protocol : protocol, options, budget, false);
  builder.build(sparing ? sparing->run : run);
  return mapped(violations, [&](const Violation& violation) { return builder.ending_in(violation); });
}

Trace honest_trace(Protocol& protocol, const Run& run, const Options& options, const Budget& budget) {
  if (protocol.source_replay) return ProtocolTraceBuilder(protocol, options, budget, true).build(run);
  std::optional<SparingRun> sparing = with_needed_leaks(protocol, run, {}, options, budget);
  Protocol& shown = sparing ? sparing->protocol : protocol;
  return ProtocolTraceBuilder(shown, options, budget, true)
      .build(with_intended_deliveries(shown, sparing ? sparing->run : run, options, budget));
}

}  // namespace sate
