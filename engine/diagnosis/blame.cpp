// The questions are asked in the order in which their answers can be trusted. First come the faults that no
// message can mend. Then the awaited message is compared with the one that was most likely meant, and last
// the tests are tried with the values of that message.
#include "engine/diagnosis/blame.hpp"

#include "engine/diagnosis/likeness.hpp"
#include "sate/format.hpp"

namespace sate::causal {
namespace {

using Side = Wording::Side;

Blame blank_blame(const Protocol& protocol, std::size_t role, std::size_t transition) {
  const Transition& stuck = protocol.roles[role].transitions[transition];
  return {{.role = protocol.roles[role].name, .label = stuck.label, .place = stuck.place, .first = true}};
}

class Blamer {
 public:
  Blamer(CheckContext& context, const Situations& situations, const Situation& stuck)
      : protocol_(context.protocol),
        terms_(context.protocol.terms),
        theory_(context.theory),
        situations_(situations),
        stuck_(stuck),
        wording_(context, situations),
        fitting_(theory_, situations),
        blame_(blank_blame(protocol_, stuck.role, stuck.number)) {}

  Blame run() {
    if (!waits_for_sequence() && !has_misfit() && !has_failing_test()) blame_messages();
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

  // What is inside a sum or a power may be what differs, but of another term it is the root.
  void note_names(const Situation& situation, TermId pattern, Side side = Side::guard) {
    if (terms_.op(pattern) == Op::xor_ || terms_.op(pattern) == Op::exp) note_unset(situation, pattern);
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
      blame_.advice = "; declare it as message";
      return because(formatted("{} holds {}, which is not of its type {}", wording_.name_of(variable),
                               wording_.shown(held), wording_.type_of(variable)));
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
    const auto part = [&](TermId side) {
      const TermId pattern = part_at(terms_, side, mismatch->path);
      note_names(stuck_, pattern);
      return wording_.with_value(stuck_, Side::guard, pattern, trial.value(stuck_, pattern));
    };
    const std::string left = part(test.left);
    return because(formatted("{}, but {}{} differs from {}", tested, left,
                             left.find(", which") == std::string::npos ? "" : ",", part(test.right)));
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
    return formatted("in({}, {})", written(terms_.arg(fact, 0)), written(terms_.arg(fact, 1)));
  }

  bool is_never_there(TermId fact) {
    const auto fits = [&](TermId other) { return Fitting(fitting_).fit(value(fact), other); };
    if (terms_.head(fact) == protocol_.finished || std::ranges::any_of(protocol_.facts, fits)) return false;
    const Situation* adder = nullptr;
    for (const Situation& other : situations_.all()) {
      const auto adds_it = [&](TermId added) { return fits(situations_.value(other, added)); };
      if (&other == &stuck_ || std::ranges::none_of(other.transition->adds, adds_it)) continue;
      if (!other.is_dead) return false;
      if (adder == nullptr && other.blocker() != &stuck_) adder = &other;
    }
    blame_.peer = adder;
    const bool is_member = terms_.head(fact) == sym::contains;
    const std::string tested = formatted("it tests {}, but ", test_of(fact));
    if (adder != nullptr)
      return because(
          formatted("{}only {} would add that, and it never fires either", tested, wording_.heading(*adder)));
    if (const std::string unset = note_unset(stuck_, fact); !unset.empty())
      return because(formatted("{}{} is unset", tested, unset));
    if (!is_member) return because(tested + "nothing ever makes that true");
    const TermId element = value(terms_.arg(fact, 0));
    return because(formatted("{}nothing ever puts {} into {}", tested,
                             terms_.is_ground(element) ? wording_.shown(element) : "such an element",
                             written(terms_.arg(fact, 1))));
  }

  // From the start, or since the instance itself has added it.
  bool is_there(TermId fact) {
    const auto has_it = [&](const Situation& situation, const TermList& facts) {
      return std::ranges::any_of(
          facts, [&](TermId other) { return fitting_.value(situation, other) == value(fact); });
    };
    const auto deletes_it = [&](const Situation& other) {
      return !other.is_dead && std::ranges::any_of(other.transition->deletes, [&](TermId deleted) {
        return Fitting(fitting_).fit(value(fact), situations_.value(other, deleted));
      });
    };
    if (std::ranges::any_of(situations_.all(), deletes_it)) return false;
    const std::string tested = formatted("it tests not({}), but ", test_of(fact));
    if (contains(protocol_.facts, value(fact))) return because(tested + "that is there from the start");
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

  // A role's own messages are considered only if no other role sends any.
  Offer likeliest_offer(TermId awaited) const {
    Offer best;
    std::pair<bool, int> most;
    for (const Situation& sender : situations_.all())
      for (const TermId message : sender.transition->sends) {
        if (sender.transition == stuck_.transition || message == start_signal) continue;
        const std::pair rank(sender.instance != stuck_.instance, score(awaited, {&sender, message}));
        if (best.sender != nullptr && rank <= most) continue;
        best = {&sender, message};
        most = rank;
      }
    return best;
  }

  void blame_messages() {
    const bool has_tests =
        !guard_.equal.empty() || !guard_.unequal.empty() || !guard_.present.empty() || !guard_.absent.empty();
    TermList messages = guard_.known;
    messages.erase(messages.begin(),
                   messages.begin() + static_cast<std::ptrdiff_t>(parameters_chosen_by(
                                          protocol_.roles[stuck_.role], *stuck_.transition)));
    std::erase(messages, start_signal);
    if (messages.empty()) {
      because("its tests never hold together");
      return;
    }
    because(!stuck_.is_dead ? "nobody else sends what it waits for"
            : has_tests     ? "no message that it accepts passes its tests"
                            : "nobody sends or can forge what it waits for");
    std::vector<Offer> offers;
    for (const TermId awaited : messages) {
      const Offer offer = offers.emplace_back(likeliest_offer(awaited));
      report_.awaited = written(awaited);
      if (offer.sender == nullptr) return;
      if (const auto mismatch = fitting_.compare(stuck_, awaited, *offer.sender, offer.message))
        return report_mismatch(awaited, offer, *mismatch);
    }
    report_.awaited.clear();
    if (has_failing_test()) {
      blame_.sender = offers[0].sender;
      return;
    }
    const auto lacking =
        std::ranges::find_if(offers, [](Offer offer) { return offer.sender->blocker() != nullptr; });
    const std::size_t position =
        lacking == offers.end() ? 0 : static_cast<std::size_t>(lacking - offers.begin());
    report_match(messages[position], offers[position]);
  }

  void report_match(TermId awaited, Offer offer) {
    const Situation& sender = *offer.sender;
    const std::string from = wording_.heading(sender);
    report_.awaited = written(awaited);
    report_.nearest = wording_.written(sender, Side::actions, offer.message).text;
    blame_.peer = sender.blocker();
    blame_.sender = &sender;
    if (sender.is_dead)
      report_.difference = formatted("{} would send it, but never fires", from);
    else if (!sender.is_in_honest_run)
      report_.difference = formatted("{} would send it, but fires only with the intruder's help", from);
    else
      report_.difference = formatted("{} sends the right shape, but never with these values", from);
  }

  void report_mismatch(TermId awaited, Offer offer, const Mismatch& mismatch) {
    const Situation& sender = *offer.sender;
    const TermId ours = part_at(terms_, awaited, mismatch.path);
    const TermId theirs = part_at(terms_, offer.message, mismatch.path);
    blame_.sender = &sender;
    note_names(stuck_, ours);
    note_names(sender, theirs, Side::actions);
    // Of two lists, what is underlined begins after the parts that agree.
    const auto underlined = [&](const Situation& situation, Side side, TermId message, TermId part) {
      Path path = mismatch.path;
      if (mismatch.common_parts >= theory_.spine(part).size() && mismatch.is_in_length)
        return wording_.written(situation, side, message);
      path.insert(path.end(), mismatch.common_parts, 1);
      return wording_.written(situation, side, message, path);
    };
    const Underlined waited = underlined(stuck_, Side::guard, awaited, ours);
    const Underlined sent = underlined(sender, Side::actions, offer.message, theirs);
    report_.awaited = waited.text;
    report_.awaited_part = waited.part;
    report_.nearest = sent.text;
    report_.nearest_part = sent.part;

    const TermId expected = value(ours);
    const TermId given = fitting_.value(sender, theirs);
    const std::string from = wording_.heading(sender);
    if (!mismatch.is_in_length) {
      const auto [left, right] = contrasted(ours, sender, theirs);
      report_.difference = formatted("it expects {}{} where {} has {}", left,
                                     left.find(", which") == std::string::npos ? "" : ",", from, right);
      return;
    }
    report_.difference =
        formatted("it expects {} where {} has {}", counted(theory_.spine(expected).size(), "part"), from,
                  theory_.spine(given).size());
    if (flat_parts(terms_, expected).size() == flat_parts(terms_, given).size())
      report_.difference += "; a list in brackets or in a variable counts as one part, unless it comes last";
  }

  // Two ciphertexts that read alike differ in the kind of their keys.
  std::pair<std::string, std::string> contrasted(TermId ours, const Situation& sender, TermId theirs) const {
    const auto is_cipher = [this](TermId term) {
      return terms_.op(term) == Op::crypt || terms_.op(term) == Op::scrypt;
    };
    if (is_cipher(ours) && is_cipher(theirs)) return {wording_.described(ours), wording_.described(theirs)};
    return {wording_.with_value(stuck_, Side::guard, ours, value(ours)),
            wording_.with_value(sender, Side::actions, theirs, fitting_.value(sender, theirs))};
  }

  const Protocol& protocol_;
  const Terms& terms_;
  Theory& theory_;
  const Situations& situations_;
  const Situation& stuck_;
  const Guard& guard_ = stuck_.transition->guard;
  Wording wording_;
  Fitting fitting_;
  Blame blame_;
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
    std::vector<std::size_t> slots;
    for (std::size_t slot = 0; slot < std::min(wanted.size(), terms.args(state).size()); ++slot)
      if (terms.op(wanted[slot]) == Op::constant && terms.is_ground(terms.arg(state, slot)) &&
          terms.arg(state, slot) != wanted[slot])
        slots.push_back(slot);
    return slots;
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
  const auto has_it = [&](TermId state) { return terms.arg(state, slot) == wanted[slot]; };
  const Wording wording(context, situations);
  const bool is_unset =
      std::ranges::all_of(states, [&](TermId state) { return wording.is_unset(terms.arg(state, slot)); });
  const bool is_fixed = std::ranges::all_of(
      states, [&](TermId state) { return terms.arg(state, slot) == terms.arg(*nearest, slot); });
  blame.names.push_back({role, name});
  blame.report.reason = formatted("it tests {} = {}, but ", name, terms.name(wanted[slot]));
  if (is_unset || is_fixed || std::ranges::any_of(states, has_it))
    blame.report.reason += formatted("{} is {}{}", name, wording.shown(terms.arg(*nearest, slot)),
                                     is_fixed ? "" : " when its other tests hold");
  else
    blame.report.reason +=
        formatted("no transition of the role leads to {} = {}", name, terms.name(wanted[slot]));
  return blame;
}

}  // namespace sate::causal
