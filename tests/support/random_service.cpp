// All basic roles have the same variables: a parameter P, the environment's sets G and H, and the session's
// own set. The intruder knows c1 and c2, and not n1, k, k1 or f.
#include "tests/support/random_service.hpp"

#include <utility>

#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "tests/support/narration.hpp"

namespace sate {
namespace {

class ServiceWriter {
 public:
  explicit ServiceWriter(unsigned seed) : dice_(seed) {}

  std::vector<std::string_view> ingredients() const {
    std::vector names{ingredient::escaping_set, ingredient::reserved_name, ingredient::shared_init,
                      ingredient::solving_loop, ingredient::blinding};
    keep_where(names, {escapes_, has_reserved_name_, shares_init_, solves_in_loop_, blinds_});
    return names;
  }

  std::string write() {
    std::string text = first_line();
    for (std::size_t oracle = 1; oracle <= oracles_; ++oracle) text += oracle_role(oracle);
    text += gate_role();
    text += session_role();
    return text + environment_role();
  }

 private:
  using Lines = std::vector<std::string>;
  enum class Place : std::uint8_t { network, set, fact };  // where a value comes from or goes to

  std::string one_of(const Lines& choices) { return dice_.pick(choices); }

  std::string first_line() {
    std::string line = formatted("% check --loops {}", dice_.chance(15) ? 2 : 1);
    if (dice_.chance(10)) line += " --untyped";
    if (makes_keys_) line += " --intruder-keys";
    return formatted("{} with {}\n\n", line,
                     ingredients().empty() ? "nothing special" : joined(ingredients(), " "));
  }

  // Terms. A model has one operator, one envelope and one favourite operand, so that its roles fit together.

  std::string atom() { return dice_.chance(60) ? "c1" : one_of({"c2", "c2", "n1"}); }
  std::string some_set() { return one_of({"G", "G", "G", "H", own_}); }
  std::string draw_operand() {
    if (escapes_ && dice_.chance(55)) return own_;
    return dice_.chance(operator_ == "exp" ? 85 : 45) ? "k" : one_of({"P", "c2"});
  }

  std::string applied(const std::string& value) {
    const std::string operand = dice_.chance(90) ? operand_ : draw_operand();
    return operator_ == "pair" ? formatted("({}.{})", value, operand)
                               : formatted("{}({},{})", operator_, value, operand);
  }
  std::string perhaps_applied(const std::string& value, std::size_t percent) {
    return dice_.chance(percent) ? applied(value) : value;
  }

  std::string sealed(const std::string& value) const {
    if (envelope_.empty()) return value;
    return envelope_ == "f" ? formatted("f({})", value) : formatted("{{{}}}_k1", value);
  }

  // Roles.

  void add_transition(unsigned from, unsigned to) {
    actions_.insert(actions_.begin(), formatted("State' := {}", to));
    transitions_.push_back(formatted("    {}. State = {} /\\ {} =|>\n       {}\n", transitions_.size() + 1,
                                     from, joined(std::exchange(guards_, {}), " /\\ "),
                                     joined(std::exchange(actions_, {}), " /\\ ")));
  }

  std::string own_init() { return formatted("{} := {{{}}}", own_, one_of({"", "", "c1", "P"})); }

  std::string basic_role(const std::string& name, std::string_view player) {
    const std::string declaration = formatted(", {} : message set", own_);
    std::string init = formatted("State := 0 /\\ M := {}", dice_.chance(25) ? "P" : atom());
    if (!session_holds_set_ && dice_.chance(90)) init += " /\\ " + own_init();
    return formatted(
        "role {}(A, B : agent, P : message, G, H : message set{}, SND, RCV : channel(dy)) played_by {} def=\n"
        "  local State : nat, M, X, Y, Z : message, N : text, Found : message set{}\n"
        "  init {}\n  transition\n{}end role\n\n",
        name, session_holds_set_ ? declaration : "", player, session_holds_set_ ? "" : declaration, init,
        joined(std::exchange(transitions_, {}), ""));
  }

  // Oracles. The second one often takes up what the first has left.

  std::string oracle_role(std::size_t number) {
    const bool solves = dice_.chance(solves_in_loop_ ? (number == 1 ? 100 : 20) : 8);
    const bool loops = solves ? solves_in_loop_ : dice_.chance(15);
    const std::string input = solves                           ? solution(loops)
                              : number > 1 && dice_.chance(75) ? taken(last_place_)
                                                               : obtained();
    add_filter(input);
    computes_ = dice_.chance(solves ? 15 : blinds_ ? 90 : 35);
    std::string result = computes_ ? applied(input) : input;
    if (solves && loops) actions_.push_back("M' := " + one_of({"Y'", "Y'", result, "h(M)"}));
    unsigned state = 0;
    if (!solves && dice_.chance(15)) {
      actions_.push_back("M' := " + std::exchange(result, "M"));
      add_transition(0, ++state);
      guards_.emplace_back("RCV(start)");
    }
    hand_out(result, number == oracles_);
    add_transition(state, loops ? 0 : state + 1);
    return basic_role(formatted("oracle{}", number), "A");
  }

  std::string solution(bool loops) {
    guards_.emplace_back(loops ? "RCV(Y')" : "RCV(start)");
    guards_.push_back("M = " + applied("X'"));
    return "X'";
  }

  std::string taken(Place place) {
    const std::string pattern = perhaps_applied("X'", place == Place::network ? 15 : escapes_ ? 65 : 35);
    if (place == Place::network) {
      guards_.push_back(formatted("RCV({})", has_output_ ? sealed(pattern) : pattern));
      return "X'";
    }
    guards_.emplace_back("RCV(start)");
    if (place == Place::fact) {
      guards_.push_back(formatted("token({})", pattern));
      has_tokens_ = true;
    } else if (escapes_ && dice_.chance(15)) {
      guards_.push_back(formatted("in(Found', G) /\\ in({}, Found')", pattern));
    } else {
      guards_.push_back(formatted("in({}, {})", pattern, has_output_ ? "G" : some_set()));
    }
    return "X'";
  }

  std::string obtained() {
    if (dice_.chance(blinds_ ? 85 : 20)) return taken(Place::network);
    if (dice_.chance(shares_init_ ? 30 : 55)) return taken(dice_.chance(80) ? Place::set : Place::fact);
    guards_.emplace_back("RCV(start)");
    if (escapes_ && dice_.chance(70)) return own_;
    if (dice_.chance(shares_init_ ? 90 : 50)) return "P";
    actions_.emplace_back("N' := new()");
    return "N'";
  }

  void add_filter(const std::string& value) {
    if (value == "N'") return;
    if (dice_.chance(blinds_ ? 80 : 10)) guards_.push_back(formatted("not({} = {})", value, atom()));
    if (dice_.chance(20)) add_set_test(value, dice_.chance(70));
  }

  // The test may also record the value, or use it up.
  void add_set_test(const std::string& value, bool negated) {
    const std::string set = dice_.chance(35) ? own_ : some_set();
    const std::string test = formatted("in({}, {})", value, set);
    guards_.push_back(negated ? formatted("not({})", test) : test);
    if (dice_.chance(65)) change_set(set, negated ? "cons" : "delete", value);
  }

  // A transition assigns to a variable at most once.
  void change_set(const std::string& set, std::string_view operation, const std::string& value) {
    const std::string target = set + "' := ";
    std::erase_if(actions_, [&](const std::string& action) { return action.starts_with(target); });
    actions_.push_back(formatted("{}{}({}, {})", target, operation, value, set));
  }

  void hand_out(const std::string& result, bool is_last) {
    last_place_ = dice_.chance(is_last ? 90 : 35) ? Place::network
                  : dice_.chance(70)              ? Place::set
                                                  : Place::fact;
    has_output_ = true;
    if (last_place_ == Place::network) actions_.push_back(formatted("SND({})", sealed(result)));
    if (last_place_ == Place::set) change_set("G", "cons", result);
    if (last_place_ == Place::fact) actions_.push_back(formatted("token({})", result));
    if (is_last) actions_.push_back(formatted("witness(A, B, auth, {})", result));
  }

  // The gate. Each of its transitions is another way to open it, with a goal of its own.

  std::string gate_role() {
    std::vector<void (ServiceWriter::*)()> demands{&ServiceWriter::demand_different_results,
                                                   &ServiceWriter::demand_one_result,
                                                   &ServiceWriter::demand_foreign_result};
    if (dice_.chance(50)) demands.back() = &ServiceWriter::demand_one_result;
    for (const auto demand : demands) {
      (this->*demand)();
      const std::string label = labels_.emplace_back(formatted("sec{}", labels_.size()));
      actions_.push_back(formatted("N' := new() /\\ SND(N') /\\ secret(N', {}, {{B}})", label));
      goals_ += formatted("  secrecy_of {}\n", label);
      add_transition(0, 1);
    }
    if (dice_.chance(40)) add_request();
    return basic_role("gate", "B");
  }

  // Finds the values where the last oracle leaves its results.
  void await(const Lines& values) {
    const auto in_envelope = [&](const std::string& value) { return sealed(value); };
    if (last_place_ == Place::network)
      return guards_.push_back(formatted("RCV({})", joined(values, ".", in_envelope)));
    guards_.emplace_back("RCV(start)");
    for (const std::string& value : values)
      guards_.push_back(last_place_ == Place::set ? formatted("in({}, G)", value)
                                                  : formatted("token({})", value));
  }

  void demand_different_results() {
    const Lines values = dice_.chance(80) ? Lines{"X'", "Y'"} : Lines{"X'", "Y'", "Z'"};
    await(values);
    for (std::size_t later = 1; later < values.size(); ++later)
      for (std::size_t earlier = 0; earlier < later; ++earlier)
        guards_.push_back(formatted("not({} = {})", values[earlier], values[later]));
  }

  // The result for some input, or the value that solves an equation.
  void demand_one_result() {
    const std::string input = shares_init_ && dice_.chance(50) ? "c2" : atom();
    if (computes_ || !dice_.chance(solves_in_loop_ ? 80 : 25))
      return await({computes_ ? applied(input) : input});
    await({"X'"});
    guards_.push_back(formatted("{} = {}", applied("X'"), input));
  }

  // A result that the gate's own session would not give.
  void demand_foreign_result() {
    await({computes_ ? applied("X'") : "X'"});
    if (dice_.chance(50)) return add_set_test("X'", dice_.chance(70));
    guards_.push_back(formatted("not(X' = {})", escapes_ ? own_ : one_of({"P", "c1"})));
  }

  // Only a record of what was accepted keeps off a replay, and only if all sessions share the record.
  void add_request() {
    await({"X'"});
    if (dice_.chance(75)) add_set_test("X'", true);
    actions_.emplace_back("request(B, A, auth, X')");
    goals_ += "  authentication_on auth\n";
    add_transition(0, 1);
  }

  // The scenario.

  std::string call(std::string_view role, std::string_view parameter) const {
    return formatted("{}(A, B, {}, G, H{}, S, R)", role, parameter, session_holds_set_ ? ", " + own_ : "");
  }

  Lines session_inits() {
    Lines inits;
    const bool may_escape = escapes_ && session_holds_set_;
    const auto element = [&] { return may_escape && dice_.chance(50) ? own_ : "P"; };
    if (session_holds_set_) inits.push_back(own_init());
    if (shares_init_ && dice_.chance(85)) inits.push_back(formatted("G := cons({}, G)", element()));
    if (shares_init_ && dice_.chance(45))
      inits.push_back(formatted("H := {}(P, H)", one_of({"delete", "delete", "cons"})));
    if (has_tokens_) inits.push_back(formatted("token({})", element()));
    return inits;
  }

  std::string session_role() {
    const Lines inits = session_inits();
    Lines calls;
    for (std::size_t oracle = 1; oracle <= oracles_; ++oracle) {
      const std::string name = formatted("oracle{}", oracle);
      const bool iterates = oracle == 1 && dice_.chance(shares_init_ ? 60 : 8);
      calls.push_back(iterates ? formatted("(/\\_{{in(E, {})}} {})", one_of({"G", "G", "H"}), call(name, "E"))
                               : call(name, "P"));
    }
    if (!gate_is_single_) calls.push_back(call("gate", "P"));
    return formatted(
        "role session(A, B : agent, P : message, G, H : message set) def=\n"
        "  local E : message, S, R : channel(dy){}\n{}  composition {}\nend role\n\n",
        session_holds_set_ ? formatted(", {} : message set", own_) : "",
        inits.empty() ? "" : formatted("  init {}\n", joined(inits, " /\\ ")), joined(calls, " /\\ "));
  }

  std::string environment_role() {
    Lines calls{"session(a, b, c1, G, H)"};
    if (dice_.chance(shares_init_ ? 85 : 15)) {
      const std::string agents = one_of({"a, b", "i, b", "i, b", "a, i"});
      const std::string parameter = one_of({"c2", "c2", "c1", "n1"});
      calls.push_back(
          formatted("session({}, {}, {})", agents, parameter, dice_.chance(65) ? "G, H" : "H, G"));
    }
    if (gate_is_single_)
      calls.push_back(formatted("gate(a, b, c1, G, H{}, S, R)", session_holds_set_ ? ", H" : ""));
    const std::string in_g = one_of({"c1", "c1", "c1", ""});
    const std::string in_h = one_of({"", "", "c2"});
    return formatted(
        "role environment() def=\n  local G, H : message set, S, R : channel(dy)\n"
        "  const a, b : agent, c1, c2, n1, k : text, k1 : symmetric_key, q : public_key, f, h : hash_func,\n"
        "        {} : protocol_id\n  init G := {{{}}} /\\ H := {{{}}}\n"
        "  intruder_knowledge = {{a, b, c1, c2, h{}}}\n  composition {}\nend role\n\n"
        "goal\n{}end goal\n\nenvironment()\n",
        joined(labels_, ", "), in_g, in_h, blinds_ && !makes_keys_ ? ", q, inv(q)" : "",
        joined(calls, " /\\ "), goals_);
  }

  narration::Dice dice_;

  // The ingredients.
  bool escapes_ = dice_.chance(35);
  bool has_reserved_name_ = dice_.chance(30);
  bool shares_init_ = dice_.chance(25);
  bool solves_in_loop_ = dice_.chance(20);
  bool blinds_ = dice_.chance(15);

  // What else holds for the whole model.
  bool makes_keys_ = blinds_ && dice_.chance(25);
  std::string own_ = has_reserved_name_ ? one_of({"Dummy", "Dummy_L", "Dummy_Set_1", "Set_1"}) : "L";
  bool session_holds_set_ = dice_.chance(60);  // otherwise each basic role has one
  bool gate_is_single_ = dice_.chance(35);
  std::size_t oracles_ = dice_.chance(25) ? 2 : 1;
  std::string operator_ =
      blinds_ || (solves_in_loop_ && dice_.chance(50)) ? "exp" : one_of({"exp", "xor", "xor", "pair"});
  std::string operand_ = draw_operand();
  std::string envelope_ = dice_.chance(blinds_ ? 75 : 8) ? "" : one_of({"k1", "k1", "f"});

  // What the oracles so far have done.
  bool has_output_ = false;
  Place last_place_ = Place::network;
  bool computes_ = false;  // the last one applies the operator to its input
  bool has_tokens_ = false;

  // The role that is being written, and the goals.
  Lines guards_;
  Lines actions_;
  Lines transitions_;
  Lines labels_{"auth"};
  std::string goals_;
};

}  // namespace

std::string random_service(unsigned seed) { return ServiceWriter(seed).write(); }

std::vector<unsigned> seeds_with(std::string_view ingredient, std::size_t count) {
  std::vector<unsigned> seeds;
  for (unsigned seed = 1; seeds.size() < count; ++seed)
    if (contains(ServiceWriter(seed).ingredients(), ingredient)) seeds.push_back(seed);
  return seeds;
}

}  // namespace sate
