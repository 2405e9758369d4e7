// Each step of the imagined run adds a transition to one of the roles. The scenario comes last.
#include "tests/support/puzzles/puzzle.hpp"

#include <algorithm>
#include <utility>

#include "frontend/protocol/messages.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/printer.hpp"
#include "sate/subterms.hpp"
#include "tests/support/puzzles/actor.hpp"

namespace sate {
namespace puzzles {
namespace {

struct Part {
  Actor actor;
  TermId parameter = no_term;
  TermId argument = no_term;
  TermId twin_argument = no_term;  // for the parameter of a second instance
  bool needs_twin = false;         // the imagined run uses one
  unsigned state = 0;
  std::vector<std::string> transitions;
};

class Setter {
 public:
  explicit Setter(unsigned seed)
      : dice_(seed), palette_(terms_, dice_), theme_(palette_.theme), algebra_(terms_, theme_.untyped) {}

  std::string write() {
    choose_knowledge();
    const std::size_t steps = theme_.twins ? dice_.pick<std::size_t>({1, 2, 2, 3})
                                           : dice_.pick<std::size_t>({1, 2, 2, 2, 3, 3, 3, 3, 4, 4});
    const std::size_t roles = std::min(steps, dice_.pick<std::size_t>({1, 1, 2, 2, 2, 3}));
    for (std::size_t role = 0; role < roles; ++role) add_part();
    for (std::size_t step = 0; step < steps; ++step)
      add_transition(step < roles ? step : dice_.below(roles), step + 1 == steps);
    std::string text =
        formatted("% check --loops {}{}{}\n\n", has_loop_ && steps < 4 ? 2 : 1,
                  theme_.untyped ? " --untyped" : "", theme_.intruder_keys ? " --intruder-keys" : "");
    for (std::size_t role = 0; role < roles; ++role) text += role_text(role);
    return text + scenario_text(steps);
  }

 private:
  std::string shown(TermId term) const { return in_hlpsl(terms_, term); }
  TermId ground_term() { return palette_.term(dice_.below(3), {}); }

  // Notes a message for the imagined run, with the parts of a pair on their own.
  void overhear(TermId message) {
    for (const TermId part : algebra_.components(algebra_.normal(message))) overheard_.push_back(part);
  }

  void choose_knowledge() {
    knowledge_ = "a, b, c1, c2, h, p, inv(q)";
    if (dice_.chance(85)) knowledge_ += ", g";
    if (dice_.chance(40)) knowledge_ += ", q";
    for (std::size_t count = dice_.pick<std::size_t>({0, 0, 1, 1, 2}); count > 0; --count) {
      const TermId message = palette_.wrapped(palette_.term(1 + dice_.below(2), {}));
      knowledge_ += ", " + shown(message);
      overhear(message);
    }
  }

  void add_part() {
    Part& part = parts_.emplace_back(Part{Actor(algebra_, palette_, dice_)});
    if (!dice_.chance(theme_.twins ? 75 : theme_.rich_types ? 35 : 15)) return;
    part.argument = algebra_.normal(palette_.term(dice_.below(2), {}));
    bool has_zero = false;  // HLPSL has no name for it
    for_each_subterm(terms_, part.argument, [&](TermId term) { has_zero = has_zero || term == xor_zero; });
    if (has_zero) part.argument = palette_.atom();
    part.parameter = part.actor.add_parameter(part.argument);
    const TermId other = palette_.mutated(part.argument);
    const bool fits = terms_.type(part.parameter) == type::message ||
                      (terms_.op(other) == terms_.op(part.argument) &&
                       (terms_.args(other).empty() || terms_.head(other) == terms_.head(part.argument)) &&
                       Algebra(terms_, false).has_type(other, terms_.type(part.parameter)));
    part.twin_argument = fits && dice_.chance(70) ? other : part.argument;
  }

  void add_transition(std::size_t role, bool is_last) {
    Part& part = parts_[role];
    Actor& actor = part.actor;
    guards_ = {formatted("RCV({})", awaited(actor, is_last))};
    actions_.clear();
    add_tests(actor);
    if (!is_last && !actor.held().empty() && dice_.chance(10)) add_assignment(actor);
    if (!is_last && dice_.chance(theme_.powers ? 45 : 25))
      actions_.push_back(formatted("{} := new()", actor.text(actor.add_nonce())));
    if (dice_.chance(is_last ? 25 : 92)) add_answer(part);
    if (!is_last && token_ == no_term && dice_.chance(theme_.twins ? 15 : 5)) add_token(actor);
    if (theme_.sets && !is_last && dice_.chance(65)) add_set_change(actor);
    add_authentication(actor, is_last);
    if (dice_.chance(is_last ? (goals_.empty() ? 100 : 60) : 15)) add_secret(actor);
    // Most transitions follow the role's last one. Some loop, and some are another branch beside it.
    const unsigned from = part.state > 0 && dice_.chance(7) ? part.state - 1 : part.state;
    const bool loops = !is_last && !has_loop_ && dice_.chance(8);
    has_loop_ = has_loop_ || loops;
    part.state = loops ? from : static_cast<unsigned>(part.transitions.size()) + 1;
    actions_.insert(actions_.begin(), formatted("State' := {}", part.state));
    part.transitions.push_back(formatted("    {}. State = {} /\\ {} =|>\n       {}\n",
                                         part.transitions.size() + 1, from, joined(guards_, " /\\ "),
                                         joined(actions_, " /\\ ")));
    actor.end_transition();
  }

  // The guard.

  TermId delivered() {
    std::vector<TermId> known{palette_.constant(theme_.powers ? "g" : "c2")};
    known.insert(known.end(), overheard_.begin(), overheard_.end());
    if (overheard_.empty() || dice_.chance(30)) return palette_.forgery(known);
    if (dice_.chance(15)) return palette_.wrapped(ground_term());
    return dice_.chance(60) ? overheard_.back() : dice_.pick(overheard_);
  }

  TermId perhaps_mutated(TermId value, std::size_t percent) {
    return algebra_.normal(dice_.chance(percent) ? palette_.mutated(value) : value);
  }

  std::string awaited(Actor& actor, bool is_last) {
    if (dice_.chance(is_last ? 3 : overheard_.empty() ? 25 : 8)) return "start";
    TermId pattern = !actor.held().empty() && dice_.chance(15)
                         ? palette_.wrapped(computed(actor))
                         : actor.pattern(perhaps_mutated(delivered(), is_last ? 20 : 8));
    const TermId twins = std::exchange(twins_answer_, no_term);
    if (dice_.chance(twins != no_term ? 80 : 20))
      pattern = terms_.make(
          sym::pair, {pattern, actor.pattern(twins != no_term ? twins : algebra_.normal(delivered()))});
    if (dice_.chance(8)) pattern = terms_.make(sym::pair, {actor.add_peer(), pattern});
    return actor.text(pattern);
  }

  void add_tests(Actor& actor) {
    if (!actor.held().empty() && dice_.chance(15)) {
      const TermId left = palette_.term(dice_.below(2), actor.held());
      const TermId right = actor.pattern(perhaps_mutated(actor.value(left), 25));
      if (left != right) guards_.push_back(formatted("{} = {}", actor.text(left), actor.text(right)));
    }
    for (int count = 0; count < 2 && theme_.negation && !actor.held().empty() && dice_.chance(50); ++count) {
      const TermId left = dice_.chance(50) ? dice_.pick(actor.held()) : palette_.term(1, actor.held());
      const TermId right = dice_.chance(25) ? palette_.term(dice_.below(2), actor.held())
                                            : actor.pattern(perhaps_mutated(actor.value(left), 40), true);
      if (left != right && (terms_.type(right) != type::message || contains(actor.held(), right)))
        guards_.push_back(formatted("not({} = {})", actor.text(left), actor.text(right)));
    }
    if (token_ != no_term && dice_.chance(60)) {
      const bool negated = dice_.chance(25);
      const std::string test = formatted("token({})", actor.text(actor.pattern(token_, negated)));
      guards_.push_back(negated ? formatted("not({})", test) : test);
    }
    if (members_.empty() || !dice_.chance(70)) return;
    const bool negated = dice_.chance(55);
    const TermId member = !actor.held().empty() && dice_.chance(35)
                              ? palette_.term(dice_.below(2), actor.held())
                              : actor.pattern(perhaps_mutated(dice_.pick(members_), 30), negated);
    const std::string test = formatted("in({}, L)", actor.text(member));
    guards_.push_back(negated ? formatted("not({})", test) : test);
  }

  // The actions.

  TermId computed(Actor& actor) {
    return palette_.term(dice_.pick<std::size_t>({0, 1, 1, 1, 2, 2}), actor.held());
  }

  void add_assignment(Actor& actor) {
    const TermId term = computed(actor);
    const std::string text = actor.text(term);
    actions_.push_back(formatted("{} := {}", actor.text(actor.add_result(actor.value(term))), text));
  }

  // A fact of the user's own, which the transition that tests it uses up.
  void add_token(Actor& actor) {
    const TermId term = computed(actor);
    actions_.push_back(formatted("token({})", actor.text(term)));
    token_ = actor.value(term);
  }

  // A twin may answer too: another message, or the first instance's answer.
  void add_answer(Part& part) {
    Actor& actor = part.actor;
    TermId message = palette_.wrapped(computed(actor));
    if (dice_.chance(25)) message = terms_.make(sym::pair, {palette_.wrapped(computed(actor)), message});
    actions_.push_back(formatted("SND({})", actor.text(message)));
    overhear(actor.value(message));
    if (terms_.is_ground(message) || !part.transitions.empty() || !dice_.chance(theme_.twins ? 70 : 20))
      return;
    part.needs_twin = true;
    const TermId input = dice_.chance(40) ? overheard_.back() : palette_.constant("c2");
    twins_answer_ = actor.value_in_twin(message, part.twin_argument, input);
  }

  void add_set_change(Actor& actor) {
    const TermId member = computed(actor);
    const bool deletes = !members_.empty() && dice_.chance(30);
    actions_.push_back(formatted("L' := {}({}, L)", deletes ? "delete" : "cons", actor.text(member)));
    members_.push_back(actor.value(member));
  }

  // The secret is given away, sent under a key that the role computes, or itself computed.
  void add_secret(Actor& actor) {
    const std::string label = formatted("sec{}", goals_.size() + 1);
    TermId secret = palette_.constant("s");
    const std::size_t kind = dice_.below(10);
    if (kind < 2)
      actions_.emplace_back("SND(s)");
    else if (kind < 7)
      actions_.push_back(formatted("SND({})", actor.text(palette_.cipher(computed(actor), secret))));
    else
      secret = computed(actor);
    actions_.push_back(formatted("secret({}, {}, {{A,{}}})", actor.text(secret), label, actor.peer()));
    goals_.emplace_back("secrecy_of", label);
  }

  // The first instance of every role is played by a, so that any of them can be the witness of any other.
  void add_authentication(Actor& actor, bool is_last) {
    if (actor.held().empty()) return;
    if (!has_witness_) {
      has_witness_ = !is_last && dice_.chance(theme_.twins ? 35 : 18);
      if (has_witness_)
        actions_.push_back(formatted("witness({}, A, auth, {})", actor.peer(), agreed_value(actor)));
    } else if (!has_request_ && (is_last || dice_.chance(40))) {
      has_request_ = true;
      const bool weak = dice_.chance(50);
      actions_.push_back(
          formatted("{}(A, {}, auth, {})", weak ? "wrequest" : "request", actor.peer(), agreed_value(actor)));
      goals_.emplace_back(weak ? "weak_authentication_on" : "authentication_on", "auth");
    }
  }

  // A value that equals the witnessed one in the imagined run, if the role can be seen to have one.
  std::string agreed_value(Actor& actor) {
    TermId term = no_term;
    for (int attempt = 0; attempt < 12; ++attempt) {
      term = palette_.term(dice_.below(2), actor.held());
      if (!terms_.is_ground(term) && (witnessed_ == no_term || actor.value(term) == witnessed_)) break;
    }
    witnessed_ = actor.value(term);
    return actor.text(term);
  }

  // The text.

  std::string declared(TermId variable) const {
    return formatted(", {} : {}", terms_.name(variable), shown(terms_.type(variable)));
  }

  std::string role_text(std::size_t role) const {
    const Part& part = parts_[role];
    return formatted(
        "role r{}(A, B : agent{}{}, SND, RCV : channel(dy)) played_by A def=\n  local State : nat{}\n"
        "  init State := 0\n  transition\n{}end role\n\n",
        role + 1, part.parameter == no_term ? "" : declared(part.parameter),
        theme_.sets ? ", L : message set" : "",
        joined(part.actor.locals(), "", [&](TermId variable) { return declared(variable); }),
        joined(part.transitions, ""));
  }

  // A twin is equal to the first instance, or differs from it in its agents, its parameter or its set.
  std::string call(std::size_t role, bool is_twin) {
    const Part& part = parts_[role];
    const char* agents = is_twin && dice_.chance(20) ? dice_.pick<const char*>({"a, i", "b, a"}) : "a, b";
    std::string text = formatted("r{}({}", role + 1, agents);
    if (part.parameter != no_term) text += ", " + shown(is_twin ? part.twin_argument : part.argument);
    if (theme_.sets) text += is_twin && dice_.chance(25) ? ", L2" : ", L1";
    return text + ", S, R)";
  }

  // Twins are added only while the runs stay short.
  std::string scenario_text(std::size_t firings) {
    std::vector<std::string> calls;
    calls.reserve(parts_.size());
    for (std::size_t role = 0; role < parts_.size(); ++role) calls.push_back(call(role, false));
    for (std::size_t role = 0; role < parts_.size(); ++role)
      for (const int percent : {parts_[role].needs_twin || theme_.twins ? 90 : 15, theme_.twins ? 30 : 10}) {
        const std::size_t more = firings + parts_[role].transitions.size();
        if (more > (has_loop_ ? 3U : 5U) || !dice_.chance(percent)) break;
        firings = more;
        calls.insert(dice_.chance(50) ? calls.begin() : calls.end(), call(role, true));
      }
    std::vector<std::string> labels{"auth"};
    std::string goals;
    for (const auto& [kind, label] : goals_) {
      add_once(labels, label);
      goals += formatted("  {} {}\n", kind, label);
    }
    const std::string sets = formatted(", L1, L2 : message set\n  init L1 := {{{}}} /\\ L2 := {{}}",
                                       dice_.chance(35) ? shown(ground_term()) : "");
    return formatted(
        "role environment() def=\n  local S, R : channel(dy){}\n  const {},\n        {} : protocol_id\n"
        "  intruder_knowledge = {{{}}}\n  composition {}\nend role\n\ngoal\n{}end goal\n\nenvironment()\n",
        theme_.sets ? sets : "", Palette::declarations, joined(labels, ", "), knowledge_,
        joined(calls, !has_loop_ && dice_.chance(4) ? " ; " : " /\\ "), goals);
  }

  Terms terms_;
  Dice dice_;
  Palette palette_;
  const Theme& theme_;
  Algebra algebra_;
  std::vector<Part> parts_;

  std::string knowledge_;
  std::vector<std::pair<std::string, std::string>> goals_;  // kind and label
  bool has_loop_ = false;
  bool has_witness_ = false;
  bool has_request_ = false;

  // The imagined run.
  std::vector<TermId> overheard_;
  std::vector<TermId> members_;
  TermId witnessed_ = no_term;
  TermId token_ = no_term;
  TermId twins_answer_ = no_term;  // until a transition awaits it

  // The transition that is being written.
  std::vector<std::string> guards_;
  std::vector<std::string> actions_;
};

}  // namespace
}  // namespace puzzles

std::string puzzle(unsigned seed) { return puzzles::Setter(seed).write(); }

}  // namespace sate
