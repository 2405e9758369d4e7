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
  SignatureSetter(unsigned seed, bool has_equations) : dice_(seed), has_equations_(has_equations) {}

  std::string write() {
    std::string text = formatted("% check --loops 1{}\n", dice_.chance(8) ? " --untyped" : "");
    for (std::size_t number = 0; number < constructors; ++number) {
      arities_.push_back(dice_.pick<std::size_t>({1, 1, 2, 2, 2, 3}));
      const bool is_private = dice_.chance(35);
      const bool commutes = has_equations_ && arities_.back() > 1 && dice_.chance(60);
      text += formatted("% {}constructor f{}/{}{}\n", is_private ? "private " : "", number, arities_.back(),
                        !commutes                                 ? ""
                        : arities_.back() == 3 && number % 2 == 1 ? " permutes"
                                                                  : " commutes");
      if (has_equations_ && number > 0 && dice_.chance(is_private ? 80 : 15)) text += construction(number);
      if (has_equations_ && !is_private && dice_.chance(20)) text += projections(number);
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

  Pattern on_variables(std::size_t number) const {
    Pattern made{formatted("f{}", number), {}};
    for (std::size_t position = 0; position < arities_[number]; ++position)
      made.parts.push_back({std::string(1, "XYZ"[position]), {}});
    return made;
  }

  std::string projections(std::size_t number) {
    const Pattern& whole = pieces_.emplace_back(on_variables(number));
    return joined(whole.parts, "", [&](const Pattern& part) {
      return formatted("% rule p{}{}({}) -> {}\n", number, part.name, whole.text(), part.name);
    });
  }

  // Each variable is needed as it is, or inside a constructor with a lower number.
  std::string construction(std::size_t number) {
    const Pattern result = pieces_.emplace_back(on_variables(number));
    std::vector<Pattern> needs = result.parts;
    for (Pattern& need : needs) {
      if (!dice_.chance(&need == needs.data() ? 90 : 25)) continue;
      Pattern around = on_variables(dice_.below(number));
      for (Pattern& part : around.parts)
        part = dice_.chance(75) ? Pattern{"c", {}} : dice_.pick(result.parts);
      around.parts[dice_.below(around.parts.size())] = need;
      need = pieces_.emplace_back(around);
    }
    return formatted("% build {} from {}\n", result.text(),
                     joined(needs, " ", [](const Pattern& need) { return need.text(); }));
  }

  std::string rule(std::size_t number) {
    // Each commutative constructor in a pattern doubles its openings, and the formula grows faster still.
    const std::size_t depth = 1 + dice_.below(has_equations_ ? 2 : 3);
    Pattern call{formatted("d{}", number), {pattern(depth, {"X", "X", "Y", "Y", "Z"})}};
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

  // An equation that takes a value apart, or one that must not hold.
  std::string test() {
    if (!has_equations_ || held_.empty() || !dice_.chance(35)) return "";
    const std::string left = dice_.chance(60) ? dice_.pick(held_) : piece(Use::sent);
    return dice_.chance(50) ? formatted(" /\\ {} = {}", left, piece(Use::awaited))
                            : formatted(" /\\ not({} = {})", left, piece(Use::sent));
  }

  std::string role(std::size_t number) {
    locals_.clear();
    std::string transitions;
    for (std::size_t step = 0, steps = 1 + dice_.below(2); step < steps; ++step) {
      const std::string awaited = dice_.chance(20)   ? "start"
                                  : dice_.chance(50) ? received()
                                                     : piece(Use::awaited);
      const std::string tested = test();
      std::string actions;
      if (dice_.chance(20)) {
        actions = formatted(" /\\ N{}' := new()", locals_.size());
        held_.push_back(locals_.emplace_back(formatted("N{}", locals_.size())) + '\'');
      }
      const std::string secret =
          actions.empty() || dice_.chance(40) ? dice_.pick<std::string>({"s", "s", "n2"}) : held_.back();
      for (std::size_t count = 1 + dice_.below(2); count > 0; --count)
        actions += formatted(" /\\ SND({})", piece(Use::sent));
      if (has_equations_ && dice_.chance(40))
        actions += formatted(" /\\ SND({{{}}}_({}))", secret, piece(Use::sent));
      labels_.push_back(formatted("sec{}", labels_.size() + 1));
      transitions +=
          formatted("    {0}. State = {0} /\\ RCV({1}){6} =|> State' := {2}{3} /\\ secret({4}, {5}, {{A}})\n",
                    step, awaited, step + 1, actions, secret, labels_.back(), tested);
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
  bool has_equations_;
  std::vector<std::size_t> arities_;
  std::vector<Pattern> pieces_;
  std::map<std::string, std::string> usual_;
  std::vector<std::string> labels_;
  std::vector<std::string> locals_;  // of the role that is being written
  std::vector<std::string> held_;    // with a prime if they are new in this transition
};

}  // namespace

std::string random_signature(unsigned seed) { return SignatureSetter(seed, false).write(); }

std::string random_equations(unsigned seed) { return SignatureSetter(seed, true).write(); }

std::string puzzle_with_roots(unsigned seed) {
  constexpr unsigned seeds_apart = 100;
  for (unsigned tried = seed * seeds_apart;; ++tried)
    if (const std::string text = puzzle(tried); text.find("exp(") != std::string::npos)
      return text + "% roots\n";
}

}  // namespace sate
