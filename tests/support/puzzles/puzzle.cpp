// Each step of the imagined run adds a transition to one of the roles. The scenario comes last.
#include "tests/support/puzzles/puzzle.hpp"

#include <algorithm>

#include "frontend/avispa/messages.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "tests/support/puzzles/actor.hpp"

namespace sate {
namespace puzzles {
namespace {

struct Part {
  Actor actor;
  TermId parameter = no_term;
  unsigned state = 0;
  std::vector<std::string> transitions;
};

class Setter {
 public:
  explicit Setter(unsigned seed)
      : dice_(seed), palette_(terms_, dice_), theme_(palette_.theme), algebra_(terms_, theme_.untyped) {}

  std::string write() {
    choose_knowledge();
    const std::size_t steps = dice_.pick<std::size_t>({1, 2, 2, 2, 3, 3, 3, 3, 4, 4});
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
  std::string shown(TermId term) const { return avispa::in_hlpsl(terms_, term); }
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
    if (!dice_.chance(theme_.rich_types ? 45 : 20)) return;
    arguments_.resize(parts_.size());
    arguments_.back() = algebra_.normal(palette_.term(dice_.below(2), {}));
    if (arguments_.back() == xor_zero) arguments_.back() = palette_.atom();
    part.parameter = part.actor.add_parameter(arguments_.back());
  }

  void add_transition(std::size_t role, bool is_last) {
    Part& part = parts_[role];
    Actor& actor = part.actor;
    guards_ = {formatted("RCV({})", awaited(actor, is_last))};
    actions_.clear();
    add_tests(actor);
    if (!is_last && dice_.chance(theme_.powers ? 45 : 25))
      actions_.push_back(formatted("{} := new()", actor.text(actor.add_nonce())));
    if (!is_last || dice_.chance(25)) add_answer(actor);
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
    TermId pattern = actor.pattern(perhaps_mutated(delivered(), is_last ? 30 : 12));
    if (dice_.chance(20))
      pattern = terms_.make(sym::pair, {pattern, actor.pattern(algebra_.normal(delivered()))});
    return actor.text(pattern);
  }

  void add_tests(Actor& actor) {
    if (!actor.held().empty() && dice_.chance(15)) {
      const TermId left = palette_.term(dice_.below(2), actor.held());
      const TermId right = actor.pattern(perhaps_mutated(actor.value(left), 25));
      guards_.push_back(formatted("{} = {}", actor.text(left), actor.text(right)));
    }
    for (int count = 0; count < 2 && theme_.negation && !actor.held().empty() && dice_.chance(50); ++count) {
      const TermId left = dice_.chance(50) ? dice_.pick(actor.held()) : palette_.term(1, actor.held());
      const TermId right = dice_.chance(25) ? palette_.term(dice_.below(2), actor.held())
                                            : actor.pattern(perhaps_mutated(actor.value(left), 40), true);
      guards_.push_back(formatted("not({} = {})", actor.text(left), actor.text(right)));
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

  void add_answer(Actor& actor) {
    TermId message = palette_.wrapped(computed(actor));
    if (dice_.chance(25)) message = terms_.make(sym::pair, {palette_.wrapped(computed(actor)), message});
    actions_.push_back(formatted("SND({})", actor.text(message)));
    overhear(actor.value(message));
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
    actions_.push_back(formatted("secret({}, {}, {{A,B}})", actor.text(secret), label));
    goals_.emplace_back("secrecy_of", label);
  }

  // Every role is played by a, so that any of them can be the witness of any other.
  void add_authentication(Actor& actor, bool is_last) {
    if (actor.held().empty()) return;
    if (!has_witness_) {
      has_witness_ = !is_last && dice_.chance(18);
      if (has_witness_) actions_.push_back(formatted("witness(A, B, auth, {})", agreed_value(actor)));
    } else if (!has_request_ && (is_last || dice_.chance(40))) {
      has_request_ = true;
      const bool weak = dice_.chance(50);
      actions_.push_back(formatted("{}(B, A, auth, {})", weak ? "wrequest" : "request", agreed_value(actor)));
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

  // A copy is equal to the first instance, or differs from it in its peer, its parameter or its set.
  std::string call(std::size_t role, bool is_copy) {
    std::string text = formatted("r{}(a, {}", role + 1, is_copy && dice_.chance(15) ? "i" : "b");
    if (const TermId parameter = parts_[role].parameter; parameter != no_term) {
      const TermId other = palette_.mutated(arguments_[role]);
      const bool fits = Algebra(terms_, false).has_type(other, terms_.type(parameter));
      text += ", " + shown(is_copy && fits && dice_.chance(70) ? other : arguments_[role]);
    }
    if (theme_.sets) text += is_copy && dice_.chance(25) ? ", L2" : ", L1";
    return text + ", S, R)";
  }

  std::string scenario_text(std::size_t firings) {
    std::vector<std::string> calls;
    for (std::size_t role = 0; role < parts_.size(); ++role) calls.push_back(call(role, false));
    for (std::size_t percent : {45, 15}) {
      const std::size_t role = dice_.below(parts_.size());
      firings += parts_[role].transitions.size();
      if (firings > (has_loop_ ? 3U : 5U) || !dice_.chance(percent)) break;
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
        joined(calls, " /\\ "), goals);
  }

  Terms terms_;
  Dice dice_;
  Palette palette_;
  const Theme& theme_;
  Algebra algebra_;
  std::vector<Part> parts_;
  std::vector<TermId> arguments_;  // for the parameter of each role that has one
  std::string knowledge_;
  std::vector<std::pair<std::string, std::string>> goals_;  // kind and label
  bool has_loop_ = false;
  bool has_witness_ = false;
  bool has_request_ = false;

  // The imagined run.
  std::vector<TermId> overheard_;
  std::vector<TermId> members_;
  TermId witnessed_ = no_term;

  // The transition that is being written.
  std::vector<std::string> guards_;
  std::vector<std::string> actions_;
};

}  // namespace
}  // namespace puzzles

std::string puzzle(unsigned seed) { return puzzles::Setter(seed).write(); }

}  // namespace sate
