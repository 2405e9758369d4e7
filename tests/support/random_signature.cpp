#include "tests/support/random_signature.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "tests/support/narration.hpp"
#include "tests/support/puzzles/puzzle.hpp"

namespace sate {
namespace {

struct Pattern {
  std::string name;
  std::vector<Pattern> parts;

  bool is_variable() const { return parts.empty() && name[0] <= 'Z'; }
  std::string text() const {
    if (parts.empty()) return name;
    return formatted("{}({})", name, joined(parts, ",", [](const Pattern& part) { return part.text(); }));
  }
  // Appends all that is below the root.
  void collect(std::vector<Pattern>& found) const {
    for (const Pattern& part : parts) {
      found.push_back(part);
      part.collect(found);
    }
  }
};

class SignatureSetter {
 public:
  explicit SignatureSetter(unsigned seed) : dice_(seed) {}

  std::string write() {
    std::string text = formatted("% check --loops 1{}\n", dice_.chance(8) ? " --untyped" : "");
    for (std::size_t number = 0; number < constructors; ++number) {
      arities_.push_back(dice_.pick<std::size_t>({1, 1, 2, 2, 2, 3}));
      text +=
          formatted("% {}constructor f{}/{}\n", dice_.chance(35) ? "private " : "", number, arities_.back());
    }
    for (std::size_t count = 1 + dice_.below(3); count > 0; --count) text += rule(count);
    std::string knowledge = "a, c";
    for (const char* key : {"k1", "n1"})
      if (dice_.chance(25)) knowledge += formatted(", {}", key);
    for (std::size_t count = dice_.below(3); count > 0; --count) knowledge += ", " + piece(Use::given);
    std::vector<std::string> calls;
    for (std::size_t number = 1 + dice_.below(2); number > 0; --number) {
      text += role(number);
      calls.insert(calls.end(), dice_.chance(20) ? 2 : 1, formatted("r{}(a, S, R)", number));
    }
    return text +
           formatted(
               "role environment() def=\n  local S, R : channel(dy)\n"
               "  const a : agent, c, g, n1, n2, s : text, k1 : symmetric_key, f0, f1, f2, f3 : hash_func,\n"
               "        {} : protocol_id\n  intruder_knowledge = {{{}}}\n  composition {}\nend role\n\n"
               "goal secrecy_of {} end goal\n\nenvironment()\n",
               joined(labels_, ", "), knowledge, joined(calls, " /\\ "), joined(labels_, ", "));
  }

 private:
  enum class Use : std::uint8_t { given, sent, awaited };
  static constexpr std::size_t constructors = 4;

  Pattern pattern(std::size_t depth, const std::vector<std::string>& leaves) {
    if (depth == 0) return {dice_.chance(6) ? dice_.pick<std::string>({"k1", "c"}) : dice_.pick(leaves), {}};
    const std::size_t number = dice_.below(constructors);
    Pattern made{formatted("f{}", number), {}};
    for (std::size_t position = 0; position < arities_[number]; ++position)
      made.parts.push_back(pattern(dice_.chance(40) ? depth - 1 : 0, leaves));
    return made;
  }

  std::string rule(std::size_t number) {
    Pattern call{formatted("d{}", number), {pattern(1 + dice_.below(3), {"X", "X", "Y", "Y", "Z"})}};
    std::vector<Pattern> inside;
    call.parts[0].collect(inside);
    std::erase_if(inside,
                  [](const Pattern& part) { return part.text().find_first_of("XYZ") == std::string::npos; });
    if (inside.empty()) return rule(number);
    Pattern result = dice_.pick(inside);
    if (!result.is_variable() && dice_.chance(60)) result = inside.back();
    std::vector<std::string> keys{"W"};
    for (const Pattern& part : inside)
      if (part.is_variable() && part.name != result.name) keys.insert(keys.end(), 3, part.name);
    for (std::size_t count = dice_.pick<std::size_t>({0, 1, 1, 1, 2}); count > 0; --count)
      call.parts.push_back(pattern(dice_.pick<std::size_t>({0, 0, 1, 1, 2}), keys));
    if (dice_.chance(15)) std::ranges::reverse(call.parts);
    call.collect(pieces_);
    std::erase_if(pieces_, [](const Pattern& part) { return part.parts.empty(); });
    return formatted("% {}rule {} -> {}\n", dice_.chance(4) ? "private " : "", call.text(), result.text());
  }

  std::string atom() { return dice_.pick<std::string>({"s", "s", "n1", "n2", "k1", "c"}); }

  std::string received() {
    const std::string name = formatted("{}{}", dice_.chance(80) ? 'M' : 'T', locals_.size());
    locals_.push_back(name);
    return held_.emplace_back(name + '\'');
  }

  // A variable of a rule most often has the same value everywhere, so that keys fit their locks.
  std::string instance(const Pattern& shape, Use use, bool is_root) {
    if (!is_root && use == Use::awaited && dice_.chance(35)) return received();
    if (!is_root && !held_.empty() && dice_.chance(shape.parts.empty() ? 25 : 45)) return dice_.pick(held_);
    if (!shape.parts.empty())
      return formatted("{}({})", shape.name, joined(shape.parts, ".", [&](const Pattern& part) {
                         return instance(part, use, false);
                       }));
    if (!shape.is_variable()) return shape.name;
    if (dice_.chance(8)) return instance(dice_.pick(pieces_), Use::given, true);
    if (dice_.chance(4)) return dice_.pick<std::string>({"(c.", "xor(n2,", "exp(g,", "inv("}) + atom() + ')';
    if (dice_.chance(20)) return atom();
    return usual_.try_emplace(shape.name, atom()).first->second;
  }

  std::string piece(Use use) { return instance(dice_.pick(pieces_), use, true); }

  std::string role(std::size_t number) {
    locals_.clear();
    std::string transitions;
    for (std::size_t step = 0, steps = 1 + dice_.below(2); step < steps; ++step) {
      const std::string awaited = dice_.chance(20)   ? "start"
                                  : dice_.chance(50) ? received()
                                                     : piece(Use::awaited);
      std::string actions;
      if (dice_.chance(20)) {
        actions = formatted(" /\\ N{}' := new()", locals_.size());
        held_.push_back(locals_.emplace_back(formatted("N{}", locals_.size())) + '\'');
      }
      const std::string secret =
          actions.empty() || dice_.chance(40) ? dice_.pick<std::string>({"s", "s", "n2"}) : held_.back();
      for (std::size_t count = 1 + dice_.below(2); count > 0; --count)
        actions += formatted(" /\\ SND({})", piece(Use::sent));
      labels_.push_back(formatted("sec{}", labels_.size() + 1));
      transitions +=
          formatted("    {0}. State = {0} /\\ RCV({1}) =|> State' := {2}{3} /\\ secret({4}, {5}, {{A}})\n",
                    step, awaited, step + 1, actions, secret, labels_.back());
      for (std::string& variable : held_) std::erase(variable, '\'');
    }
    held_.clear();
    const auto declared = [](const std::string& name) {
      return formatted(", {} : {}", name, name[0] == 'M' ? "message" : "text");
    };
    return formatted(
        "\nrole r{}(A : agent, SND, RCV : channel(dy)) played_by A def=\n  local State : nat{}\n"
        "  init State := 0\n  transition\n{}end role\n\n",
        number, joined(locals_, "", declared), transitions);
  }

  narration::Dice dice_;
  std::vector<std::size_t> arities_;
  std::vector<Pattern> pieces_;
  std::map<std::string, std::string> usual_;
  std::vector<std::string> labels_;
  std::vector<std::string> locals_;  // of the role that is being written
  std::vector<std::string> held_;    // with a prime if they are new in this transition
};

}  // namespace

std::string random_signature(unsigned seed) { return SignatureSetter(seed).write(); }

std::string puzzle_with_roots(unsigned seed) {
  constexpr unsigned seeds_apart = 100;
  for (unsigned tried = seed * seeds_apart;; ++tried)
    if (const std::string text = puzzle(tried); text.find("exp(") != std::string::npos)
      return text + "% roots\n";
}

}  // namespace sate
