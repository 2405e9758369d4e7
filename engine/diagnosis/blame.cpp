// The questions are asked in the order in which their answers can be trusted. First come the faults that no
// message can mend. Then the awaited message is compared with the one that was most likely meant, and last
// the tests are tried with the values of that message.
#include "engine/diagnosis/blame.hpp"

#include "engine/diagnosis/likeness.hpp"
#include "sate/format.hpp"
#include "sate/logic/agreement.hpp"
#include "sate/prelude.hpp"

namespace sate::causal {
namespace {

using Side = Wording::Side;

Blame blank_blame(const Protocol& protocol, std::size_t role, std::size_t transition) {
  const Transition& stuck = protocol.roles[role].transitions[transition];
  return {{.role = protocol.roles[role].name, .label = stuck.label, .place = stuck.place, .first = true}};
}

// The texts with `separator` between them, or "a, b, c and others" if there are more than `most`.
std::string abridged(std::span<const std::string> texts, std::size_t most, std::string_view separator) {
  return texts.size() <= most ? joined(texts, separator) : joined(texts.first(most), ", ") + " and others";
}

class Blamer {
 public:
  Blamer(CheckContext& context, const Situations& situations, const Situation& stuck)
      : context_(context), situations_(situations), stuck_(stuck) {}

  Blame run() {
    if (!waits_for_sequence() && !has_misfit() && !has_wrong_state() && !has_failing_test()) blame_messages();
    return std::move(blame_);
  }

 private:
  struct Offer {
    const Situation* sender = nullptr;
    TermId message = no_term;
  };

  TermId value(TermId pattern) const { return fitting_.value(stuck_, pattern); }
  std::string written(TermId pattern) const { return wording_.written(stuck_, Side::guard, pattern).text; }

  bool because(std::string reason) {
    report_.reason = std::move(reason);
    return true;
  }

  // Returns the first of them.
  std::string note_unset(const Situation& situation, TermId pattern) {
    std::string first;
    for (const TermId variable : variables_of(terms_, {pattern})) {
      if (!wording_.is_unset(situations_.value(situation, variable))) continue;
      blame_.names.push_back({situation.role, wording_.name_of(variable)});
      if (first.empty()) first = blame_.names.back().name;
    }
    return first;
  }

  void note_names(const Situation& situation, TermId pattern, Side side = Side::guard) {
    const TermId named = wording_.as_written(situation, side, pattern);
    if (terms_.args(named).empty()) blame_.names.push_back({situation.role, wording_.name_of(named)});
  }

  // A role before this one in a sequence, none of whose last transitions can fire.
  bool waits_for_sequence() {
    const auto is_end = [this](TermId fact) { return terms_.head(fact) == protocol_.finished; };
    for (const Instance& instance : protocol_.instances) {
      const auto awaits = [&](TermId fact) {
        return is_end(fact) && value(terms_.arg(fact, 0)) == instance.id;
      };
      if (std::ranges::none_of(guard_.present, awaits)) continue;
      const Situation* ending = nullptr;
      for (const Situation& last : situations_.all())
        if (last.role == instance.role && std::ranges::any_of(last.transition->adds, is_end) &&
            (ending == nullptr || ending->is_dead))
          ending = &last;
      if (ending != nullptr && !ending->is_dead) continue;
      blame_.peer = ending;
      return because(formatted("it is composed after role {}, which never finishes",
                               protocol_.roles[instance.role].name));
    }
    return false;
  }

  bool has_misfit() {
    for (const TermId variable : terms_.args(stuck_.transition->before)) {
      const TermId held = value(variable);
      if (!terms_.is_variable(variable) || terms_.is_variable(held) ||
          theory_.fit(held, terms_.type(variable)) != Fit::no)
        continue;
      note_names(stuck_, variable);
      blame_.hint = "; declare it as message";
      report_.form = "a value of the wrong type";
      return because(formatted("{} holds {}, which is not of its type {}", wording_.name_of(variable),
                               wording_.shown(held), wording_.type_of(variable)));
    }
    return false;
  }

  // AVISPA IF can write a test into the state fact itself, as a pattern or as a variable that occurs twice.
  bool has_wrong_state() {
    const std::span<const TermId> patterns = terms_.args(stuck_.transition->before);
    Fitting trial = fitting_;
    for (std::size_t slot = 0; slot < patterns.size(); ++slot) {
      const TermId held = terms_.arg(stuck_.state, slot);
      const TermId wanted = trial.value(stuck_, patterns[slot]);
      if (trial.fit(wanted, held)) continue;
      const std::string meaning = terms_.is_variable(patterns[slot]) ? wording_.shown(wanted) : "";
      return because(formatted("argument {} of its state must be {}{}, but it is {}", slot + 1,
                               written(patterns[slot]), meaning.empty() ? "" : ", which is " + meaning,
                               wording_.shown(held)));
    }
    return false;
  }

  bool has_failing_test() {
    return std::ranges::any_of(guard_.equal, [this](Comparison test) { return fails_to_be_equal(test); }) ||
           std::ranges::any_of(guard_.unequal, [this](Comparison test) { return fails_to_differ(test); }) ||
           std::ranges::any_of(guard_.present, [this](TermId fact) { return is_never_there(fact); }) ||
           std::ranges::any_of(guard_.absent, [this](TermId fact) { return is_there(fact); });
  }

  bool fails_to_be_equal(Comparison test) {
    Fitting trial = fitting_;
    const std::optional<Mismatch> mismatch = trial.compare(stuck_, test.left, stuck_, test.right);
    if (!mismatch) return !fitting_.fit(value(test.left), value(test.right));
    const std::string tested = formatted("it tests {} = {}", written(test.left), written(test.right));
    for (const TermId side : {test.left, test.right})
      if (const std::string unset = note_unset(stuck_, part_at(terms_, side, mismatch->path)); !unset.empty())
        return because(formatted("{}, but {} is unset", tested, unset));
    std::vector<std::string> facts;
    for (const TermId side : {test.left, test.right}) {
      const TermId pattern = part_at(terms_, side, mismatch->path);
      note_names(stuck_, pattern);
      if (const std::string meaning = wording_.shown(trial.value(stuck_, pattern));
          terms_.is_variable(pattern) && !meaning.empty())
        facts.push_back(formatted("{} is {}", written(pattern), meaning));
    }
    return because(facts.empty() ? tested + ", which never holds"
                                 : formatted("{}, but {}", tested, joined(facts, " and ")));
  }

  bool fails_to_differ(Comparison test) {
    if (value(test.left) != value(test.right)) return false;
    for (const TermId side : {test.left, test.right}) note_names(stuck_, side);
    return because(formatted(
        "it tests that {} differs from {}, but both are {}", written(test.left), written(test.right),
        terms_.is_variable(value(test.left)) ? "the same" : wording_.shown(value(test.left))));
  }

  std::string test_of(TermId fact) const {
    if (terms_.head(fact) != sym::contains) return written(fact);
    constexpr std::size_t longest = 40;
    const std::string element = written(terms_.arg(fact, 0));
    return formatted("in({}, {})", element.size() > longest ? "..." : element, written(terms_.arg(fact, 1)));
  }

  // Empty if there are none.
  std::string all_tests() const {
    constexpr std::size_t most_shown = 3;
    std::vector<std::string> tests;
    for (const TermId fact : guard_.present)
      if (terms_.head(fact) != protocol_.finished) tests.push_back(test_of(fact));
    for (const TermId fact : guard_.absent) tests.push_back(formatted("not({})", test_of(fact)));
    for (const auto [left, right] : guard_.equal)
      tests.push_back(formatted("{} = {}", written(left), written(right)));
    for (const auto [left, right] : guard_.unequal)
      if (right != intruder_name || !is_template(protocol_.roles[stuck_.role]))
        tests.push_back(formatted("{} /= {}", written(left), written(right)));
    return abridged(tests, most_shown, " and ");
  }

  // Whether the same instance cannot take the other transition first and then this one.
  bool comes_too_late(const Situation& other) const {
    const auto follows = [&](const Situation* step) {
      while (step != nullptr && step != &other) step = step->previous;
      return step != nullptr;
    };
    const auto leads_back = [&](const Situation& last) {
      return follows(&last) &&
             may_agree(terms_, stuck_.transition->before, situations_.value(last, last.transition->after));
    };
    return other.instance == stuck_.instance && !follows(&stuck_) &&
           std::ranges::none_of(situations_.all(), leads_back);
  }

  // Another instance of the role may add the fact in time. So the instance's own later transitions are ruled
  // out only as a last resort, when the message has turned out to fit.
  bool is_never_there(TermId fact) {
    const auto fits = [&](TermId other) { return Fitting(fitting_).fit(value(fact), other); };
    if (terms_.head(fact) == protocol_.finished || std::ranges::any_of(protocol_.facts, fits)) return false;
    const Situation* adder = nullptr;
    const Situation* later = nullptr;
    for (const Situation& other : situations_.all()) {
      const auto adds_it = [&](TermId added) { return fits(situations_.value(other, added)); };
      if (&other == &stuck_ || std::ranges::none_of(other.transition->adds, adds_it)) continue;
      if (has_message_ && comes_too_late(other)) {
        later = &other;
        continue;
      }
      if (!other.is_dead) return false;
      if (adder == nullptr && other.blocker() != &stuck_) adder = &other;
    }
    blame_.peer = adder;
    const std::string tested = formatted("it tests {}, but ", test_of(fact));
    if (const Situation* only = adder != nullptr ? adder : later)
      return because(formatted("{}only {} would add that, and it {}", tested, wording_.heading(*only),
                               only == adder ? "never fires either" : "comes too late"));
    if (const std::string unset = note_unset(stuck_, fact); !unset.empty())
      return because(formatted("{}{} is unset", tested, unset));
    if (terms_.head(fact) != sym::contains) return because(tested + "nothing ever makes that true");
    const TermId element = value(terms_.arg(fact, 0));
    return because(formatted("{}nothing ever puts {} into {}", tested,
                             terms_.is_ground(element) ? wording_.shown(element) : "such an element",
                             written(terms_.arg(fact, 1))));
  }

  // From the start, or since the instance itself has added it.
  bool is_there(TermId fact) {
    const TermList valued =
        variables_of(terms_, {stuck_.transition->before}, valued_variables(terms_, guard_));
    const auto is_unknown = [&](TermId variable) {
      return contains(valued, variable) && !terms_.is_ground(value(variable));
    };
    if (std::ranges::any_of(variables_of(terms_, {fact}), is_unknown)) return false;
    const auto has_it = [&](const Situation& situation, const TermList& facts) {
      return std::ranges::any_of(facts, [&](TermId other) {
        return Fitting(fitting_).fit(fitting_.value(situation, other), value(fact));
      });
    };
    const auto deletes_it = [&](const Situation& other) {
      return !other.is_dead && std::ranges::any_of(other.transition->deletes, [&](TermId deleted) {
        return Fitting(fitting_).fit(value(fact), situations_.value(other, deleted));
      });
    };
    if (std::ranges::any_of(situations_.all(), deletes_it)) return false;
    const std::string tested = formatted("it tests not({}), but ", test_of(fact));
    if (has_it(stuck_, protocol_.facts)) return because(tested + "that is there from the start");
    for (const Situation* earlier = stuck_.previous; earlier != nullptr; earlier = earlier->previous)
      if (has_it(*earlier, earlier->transition->adds))
        return because(formatted("{}{} has added it", tested, wording_.heading(*earlier)));
    return false;
  }

  bool is_received_in_honest_run(TermId message) const {
    return std::ranges::any_of(situations_.all(), [&](const Situation& other) {
      return other.is_in_honest_run &&
             std::ranges::any_of(other.transition->guard.known, [&](TermId awaited) {
               return situations_.value(other, awaited) == message;
             });
    });
  }

  // A message that fits counts most, unless it has no shape at all. Then one that the honest run has left
  // over.
  int score(TermId awaited, Offer offer) const {
    const TermId sent = situations_.value(*offer.sender, offer.message);
    const bool fits = Fitting(fitting_).fit(value(awaited), sent) &&
                      (!terms_.is_variable(sent) || terms_.args(awaited).empty());
    const bool is_left_over = offer.sender->is_in_honest_run && !is_received_in_honest_run(sent);
    return 4 * likeness(theory_, value(awaited), sent) + (fits ? 12 : 0) + (is_left_over ? 6 : 0) +
           (offer.sender->is_dead ? 0 : 1);
  }

  // A role's own messages are considered only if no other role sends any. Those of a helper protocol are
  // not what an honest run lacks.
  Offer likeliest_offer(TermId awaited) const {
    Offer best;
    std::pair<bool, int> most;
    for (const Situation& sender : situations_.all())
      for (const TermId message : sender.transition->sends) {
        if (sender.transition == stuck_.transition || message == start_signal) continue;
        if (!stuck_.is_dead && is_auxiliary(protocol_.roles[sender.role])) continue;
        const std::pair rank(sender.instance != stuck_.instance, score(awaited, {&sender, message}));
        if (best.sender != nullptr && rank <= most) continue;
        best = {&sender, message};
        most = rank;
      }
    return best;
  }

  void blame_messages() {
    const std::size_t parameters = parameters_chosen_by(protocol_.roles[stuck_.role], *stuck_.transition);
    TermList messages(guard_.known.begin() + static_cast<std::ptrdiff_t>(parameters), guard_.known.end());
    std::erase(messages, start_signal);
    if (messages.empty()) {
      const std::string tests = all_tests();
      because(tests.empty() ? "no run meets all that it asks for"
                            : formatted("it tests {}, which never holds", tests));
      return;
    }
    because(stuck_.is_dead ? "nobody sends or can forge what it waits for"
                           : "nobody else sends what it waits for");
    if (stuck_.is_dead && !all_tests().empty()) because("no message that it accepts passes its tests");
    std::vector<Offer> offers;
    for (const TermId awaited : messages) {
      const Offer offer = offers.emplace_back(likeliest_offer(awaited));
      report_.awaited = written(awaited);
      if (offer.sender == nullptr) return;
      if (const auto mismatch = fitting_.compare(stuck_, awaited, *offer.sender, offer.message))
        return is_unrelated(awaited, offer, *mismatch) ? void() : report_mismatch(awaited, offer, *mismatch);
    }
    report_.awaited.clear();
    has_message_ = true;
    if (has_failing_test()) {
      blame_.sender = offers[0].sender;
      return;
    }
    const auto is_lacking = [](Offer offer) { return offer.sender->blocker() != nullptr; };
    const std::vector<bool> lacking = mapped(offers, is_lacking);
    const std::size_t position = contains(lacking, true) ? position_of(lacking, true) : 0;
    report_match(messages[position], offers[position]);
  }

  void report_match(TermId awaited, Offer offer) {
    const Situation& sender = *offer.sender;
    const std::string from = wording_.heading(sender);
    report_.awaited = written(awaited);
    report_.nearest = wording_.written(sender, Side::actions, offer.message).text;
    blame_.peer = sender.blocker();
    blame_.sender = &sender;
    blame_.other_values = formatted("{} sends the right shape, but never with these values", from);
    report_.waits_for_peer = sender.is_dead || !sender.is_in_honest_run;
    report_.difference =
        report_.waits_for_peer
            ? formatted("{} would send it, but {}", from,
                        sender.is_dead ? "never fires" : "fires only with the intruder's help")
            : blame_.other_values;
    if (stuck_.is_dead && !sender.is_dead && !all_tests().empty()) report_.reason += ": " + all_tests();
  }

  // A message that has nothing in common with the awaited one was not meant for it, unless nobody else takes
  // it.
  bool is_unrelated(TermId awaited, Offer offer, const Mismatch& mismatch) {
    const TermId sent = situations_.value(*offer.sender, offer.message);
    const bool is_unrelated = mismatch.path.empty() && !mismatch.is_in_length &&
                              (offer.sender->is_in_honest_run ? is_received_in_honest_run(sent)
                                                              : likeness(theory_, value(awaited), sent) <= 0);
    if (is_unrelated) note_unset(stuck_, awaited);
    return is_unrelated;
  }

  void report_mismatch(TermId awaited, Offer offer, const Mismatch& mismatch) {
    const Situation& sender = *offer.sender;
    // Of two lists, the first parts that differ are underlined, or all that one has beyond the other.
    const auto underlined = [&](const Situation& situation, Side side, TermId message, TermId other) {
      const std::size_t parts = theory_.spine(part_at(terms_, message, mismatch.path)).size();
      const std::size_t other_parts = theory_.spine(part_at(terms_, other, mismatch.path)).size();
      Path path = mismatch.path;
      if (mismatch.is_in_length) {
        if (mismatch.common_parts >= parts) return wording_.written(situation, side, message);
        path.insert(path.end(), mismatch.common_parts, 1);
        if (mismatch.common_parts + 1 < parts && mismatch.common_parts < other_parts) path.push_back(0);
      }
      note_names(situation, part_at(terms_, message, path), side);
      return wording_.written(situation, side, message, path);
    };
    const Underlined waited = underlined(stuck_, Side::guard, awaited, offer.message);
    const Underlined sent = underlined(sender, Side::actions, offer.message, awaited);
    blame_.sender = &sender;
    report_.awaited = waited.text;
    report_.awaited_part = waited.part;
    report_.nearest = sent.text;
    report_.nearest_part = sent.part;
    const TermId ours = part_at(terms_, awaited, mismatch.path);
    const TermId theirs = part_at(terms_, offer.message, mismatch.path);
    report_.difference =
        mismatch.is_in_length ? difference_in_length(ours, sender, theirs) : difference(ours, sender, theirs);
  }

  std::string difference_in_length(TermId ours, const Situation& sender, TermId theirs) const {
    const TermList expected = theory_.spine(value(ours));
    const TermList given = theory_.spine(fitting_.value(sender, theirs));
    const auto has_list = [this](const TermList& parts) {
      return std::ranges::any_of(parts, [this](TermId part) { return terms_.op(part) == Op::pair; });
    };
    return formatted("it expects {} where {} has {}{}", counted(expected.size(), "part"),
                     wording_.heading(sender), given.size(),
                     has_list(expected) || has_list(given)
                         ? "; a list in brackets or in a variable counts as one part, unless it comes last"
                         : "");
  }

  std::string difference(TermId ours, const Situation& sender, TermId theirs) {
    const auto contrast = [&](const std::string& left, const std::string& right) {
      return formatted("it expects {} where {} has {}", left, wording_.heading(sender), right);
    };
    const TermId expected = value(ours);
    const TermId given = fitting_.value(sender, theirs);
    if (is_cipher(terms_, expected) && is_cipher(terms_, given) &&
        terms_.head(expected) != terms_.head(given))
      return contrast(wording_.described(expected), wording_.described(given));
    // One side has a variable here, and what differs is inside its value.
    if (const std::optional<Mismatch> inner = Fitting(fitting_).compare(stuck_, expected, sender, given);
        inner && !inner->path.empty() && !wording_.is_unset(expected) && !wording_.is_unset(given))
      return "inside this part, " + contrast(wording_.shown(part_at(terms_, expected, inner->path)),
                                             wording_.shown(part_at(terms_, given, inner->path)));
    if (terms_.op(ours) == Op::xor_ && terms_.op(theirs) == Op::xor_) {
      note_unset(stuck_, ours);
      note_unset(sender, theirs);
    }
    std::string text = contrast(wording_.with_value(stuck_, Side::guard, ours, expected, ","),
                                wording_.with_value(sender, Side::actions, theirs, given));
    const bool is_hlpsl = protocol_.notes.spelling.style == TermPrinter::Style::hlpsl;
    if (is_hlpsl && terms_.is_variable(expected) && !terms_.args(given).empty() &&
        terms_.op(given) != Op::pair)
      text += formatted("; declare {} as message", wording_.name_of(expected));
    if (is_hlpsl && is_argument(stuck_, ours) && is_argument(sender, theirs))
      text += "; both are arguments in the composition";
    return text;
  }

  bool is_argument(const Situation& situation, TermId variable) const {
    const std::size_t slot = position_of(terms_.args(situation.transition->before), variable);
    const std::span<const TermId> start = terms_.args(protocol_.instances[situation.instance].state);
    return slot < start.size() && start[slot] == situations_.value(situation, variable) &&
           !wording_.is_unset(start[slot]);
  }

  CheckContext& context_;
  const Protocol& protocol_ = context_.protocol;
  const Terms& terms_ = protocol_.terms;
  Theory& theory_ = context_.theory;
  const Situations& situations_;
  const Situation& stuck_;
  const Guard& guard_ = stuck_.transition->guard;
  Wording wording_{context_, situations_};
  Fitting fitting_{theory_, situations_};
  bool has_message_ = false;  // the unknowns have the values of a message that fits
  Blame blame_ = blank_blame(protocol_, stuck_.role, stuck_.number);
  DeadTransition& report_ = blame_.report;
};

}  // namespace

Blame blame_at(CheckContext& context, const Situations& situations, const Situation& stuck) {
  return Blamer(context, situations, stuck).run();
}

// The state that comes nearest shows which test is at fault.
Blame blame_on_state(CheckContext& context, const Situations& situations, std::size_t role,
                     std::size_t transition) {
  const Terms& terms = context.protocol.terms;
  const Role& owner = context.protocol.roles[role];
  const std::span<const TermId> wanted = terms.args(owner.transitions[transition].before);
  const auto wrong_slots = [&](TermId state) {
    return positions_where(std::min(wanted.size(), terms.args(state).size()), [&](std::size_t slot) {
      const TermId held = terms.arg(state, slot);
      return terms.op(wanted[slot]) == Op::constant && terms.is_ground(held) && held != wanted[slot];
    });
  };
  Blame blame = blank_blame(context.protocol, role, transition);
  blame.report.reason = "no transition of the role leads to the state that it starts from";
  const TermList states = situations.states_of(role);
  const auto nearest =
      std::ranges::min_element(states, {}, [&](TermId state) { return wrong_slots(state).size(); });
  const std::vector<std::size_t> slots =
      nearest == states.end() ? std::vector<std::size_t>{} : wrong_slots(*nearest);
  if (slots.empty() || slots[0] >= owner.slots.size()) return blame;
  const std::size_t slot = slots[0];
  const std::string& name = owner.slots[slot];
  const TermList held = mapped(states, [&](TermId state) { return terms.arg(state, slot); });
  const TermId nearest_value = terms.arg(*nearest, slot);
  const Wording wording(context, situations);
  const bool is_unset = std::ranges::all_of(held, [&](TermId value) { return wording.is_unset(value); });
  const bool is_fixed = std::ranges::all_of(held, [&](TermId value) { return value == nearest_value; });
  blame.names.push_back({role, name});
  blame.report.reason = formatted("it tests {} = {}, but ", name, terms.name(wanted[slot]));
  const bool has_other_value = is_unset || is_fixed || contains(held, wanted[slot]);
  blame.report.form = is_unset ? "an unset state" : has_other_value ? "another state" : "an unreached state";
  if (has_other_value) {
    blame.report.reason += formatted("{} is {}{}", name, wording.shown(nearest_value),
                                     is_fixed ? "" : " when its other tests hold");
    return blame;
  }
  std::vector<std::string> values;
  for (const TermId value : held) add_once(values, wording.shown(value));
  constexpr std::size_t most_values = 6;
  blame.report.reason += formatted("no transition of the role leads there; {} only gets to {}", name,
                                   abridged(values, most_values, ", "));
  return blame;
}

}  // namespace sate::causal
