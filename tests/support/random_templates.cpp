// The generator keeps only a rough account of what each role knows. It draws again if the reader refuses a
// protocol, as it does one in which a role cannot build its message.
#include "tests/support/random_templates.hpp"

#include <array>

#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "tests/support/narration.hpp"
#include "tests/support/script.hpp"

namespace sate {
namespace {

using Names = std::vector<std::string>;

struct Line {
  std::size_t from = 0;
  std::size_t to = 0;
  std::string message;
};

class Narrator {
 public:
  Narrator(unsigned seed, bool is_anb) : dice_(seed), is_anb_(is_anb) {
    if (dice_.chance(25)) roles_.emplace_back(is_anb && dice_.chance(70) ? "s" : "S");
    const std::size_t length = roles_.size() - 1 + dice_.below(3);
    for (std::size_t from = 0; lines_.size() < length; from = lines_.back().to) {
      const std::size_t to = (from + 1 + dice_.below(roles_.size() - 1)) % roles_.size();
      lines_.push_back({from, to, message(from, to, 2)});
      for (const std::string& nonce : nonces_)
        if (lines_.back().message.find(nonce) != std::string::npos) add_once(held_[to], nonce);
    }
  }

  std::string anb() {
    const std::size_t sessions = lines_.size() <= 2 && roles_.size() == 2 ? 1 + dice_.below(3) : 1;
    const bool untyped = dice_.chance(15);
    std::string text = formatted(
        "# check --sessions {}{}\nProtocol: P\nTypes: Agent {}; Number {}; Function pk, sk, h, "
        "x\nKnowledge:\n",
        sessions, untyped ? " --untyped" : "", joined(roles_, ", "), joined(with(nonces_, "g"), ", "));
    for (std::size_t role = 0; role < roles_.size(); ++role)
      text += formatted("  {}: {};\n", roles_[role], joined(with_basics(role), ", "));
    if (dice_.chance(40)) text += "  where A != B\n";
    text += "Actions:\n";
    for (const Line& line : lines_) {
      const std::string arrow = dice_.chance(80) ? "->" : dice_.pick(Names{"*->", "->*", "*->*"});
      text += formatted("  {} {} {}: {}\n", roles_[line.from], arrow, roles_[line.to], line.message);
    }
    const auto [from, to, said] = dice_.pick(lines_);
    text += formatted("Goals:\n  {} secret between {}, {}\n", value(to), roles_[from], roles_[to]);
    const std::string strength = dice_.chance(50) ? "weakly " : "";
    return text + formatted("  {} {}authenticates {} on {}\n", roles_[to], strength, roles_[from], value(to));
  }

  std::string spdl() {
    std::string text =
        formatted("# check --runs {}\nhashfunction h;\nprotocol p({}) {{\n",
                  roles_.size() + dice_.below(lines_.size() <= 2 ? 3 : 2), joined(roles_, ", "));
    const Line committed = dice_.pick(lines_);
    const std::string data = value(committed.to);
    for (std::size_t role = 0; role < roles_.size(); ++role) {
      text += formatted("  role {} {{\n{}", roles_[role], declarations(role));
      if (role == 0 && dice_.chance(20)) text += "    not match(A, B);\n";
      for (std::size_t number = 0; number < lines_.size(); ++number) {
        const auto& [from, to, said] = lines_[number];
        if (from == role && said == committed.message)
          text += formatted("    claim({}, Running, {}, {});\n", roles_[role], roles_[committed.to], data);
        if (from == role || to == role)
          text += formatted("    {}_{}({}, {}, {});\n", from == role ? "send" : "recv", number + 1,
                            roles_[from], roles_[to], said);
      }
      for (const std::string& claim : {"Secret, " + value(role), dice_.pick(Names{"Alive", "Weakagree"}),
                                       dice_.pick(Names{"Niagree", "Nisynch"})})
        text += formatted("    claim({}, {});\n", roles_[role], claim);
      if (role == committed.to)
        text += formatted("    claim({}, Commit, {}, {});\n", roles_[role], roles_[committed.from], data);
      text += "  }\n";
    }
    return text + "}\n";
  }

 private:
  static Names with(Names names, const std::string& more) {
    names.push_back(more);
    return names;
  }

  Names with_basics(std::size_t role) const {
    Names known = roles_;
    known.insert(known.end(), {"h", "g"});
    known.insert(known.end(), given_[role].begin(), given_[role].end());
    return known;
  }

  std::string declarations(std::size_t role) {
    std::string text;
    for (const std::string& nonce : held_[role]) {
      const bool is_own = nonce[1] == roles_[role][0];
      text += formatted("    {} {}: {};\n", is_own ? "fresh" : "var", nonce,
                        !is_own && dice_.chance(20) ? "Ticket" : "Nonce");
    }
    return text;
  }

  std::string value(std::size_t role) { return held_[role].empty() ? roles_[role] : dice_.pick(held_[role]); }

  std::string nonce(std::size_t role) {
    if (!held_[role].empty() && dice_.chance(65)) return dice_.pick(held_[role]);
    nonces_.push_back(formatted("N{}{}", roles_[role], nonces_.size()));
    return held_[role].emplace_back(nonces_.back());
  }

  std::string give(std::size_t role, const std::string& term) {
    add_once(given_[role], term);
    return term;
  }

  std::string private_key(std::size_t owner) {
    return give(owner, is_anb_ ? "inv(pk(" + roles_[owner] + "))" : "sk(" + roles_[owner] + ")");
  }

  std::string public_key(std::size_t owner, std::size_t user) {
    std::string key = formatted("pk({})", roles_[owner]);
    give(user, dice_.chance(50) ? "pk" : key);
    return key;
  }

  std::string symmetric_key(std::size_t from, std::size_t to) {
    if (dice_.chance(20)) return nonce(from);
    if (is_anb_ && dice_.chance(20)) {
      for (const auto [own, other] : {std::array{from, to}, {to, from}}) {
        give(own, formatted("x({})", roles_[own]));
        give(own, formatted("exp(g, x({}))", roles_[other]));
      }
      return formatted("exp(exp(g, x({})), x({}))", roles_[to], roles_[from]);
    }
    if (from > to && dice_.chance(80)) std::swap(from, to);
    return give(from, give(to, formatted("{}({}, {})", is_anb_ ? "sk" : "k", roles_[from], roles_[to])));
  }

  std::string message(std::size_t from, std::size_t to, unsigned depth) {
    std::string text = part(from, to, depth);
    for (std::size_t more = dice_.below(depth == 2 ? 2 : 3); more > 0; --more)
      text += ", " + part(from, to, depth);
    return text;
  }

  std::string part(std::size_t from, std::size_t to, unsigned depth) {
    if (depth == 0 || dice_.chance(depth == 2 ? 20 : 80))
      return dice_.chance(35) ? dice_.pick(roles_) : nonce(from);
    const std::size_t kind = dice_.below(10);
    if (kind == 0 && is_anb_ && roles_.size() == 3) {
      public_key(2, to);
      return give(
          from, formatted("{{{0}, {1}, pk({0})}}inv(pk({2}))", roles_[from], dice_.pick(roles_), roles_[2]));
    }
    const std::string body = message(from, to, depth - 1);
    if (kind <= 1) return formatted("h({})", body);
    if (kind <= 5) return formatted("{{{0}{1}{0}}}{2}", is_anb_ ? "|" : "", body, symmetric_key(from, to));
    if (kind <= 7) {
      private_key(to);
      return formatted("{{{}}}{}", body, public_key(to, from));
    }
    public_key(from, to);
    return formatted("{{{}}}{}", body, private_key(from));
  }

  narration::Dice dice_;
  bool is_anb_;
  Names roles_{"A", "B"};
  Names nonces_;
  std::array<Names, 3> held_;   // by role: the nonces that it has made or been sent
  std::array<Names, 3> given_;  // by role: the keys that it starts with
  std::vector<Line> lines_;
};

std::string first_readable(unsigned seed, bool is_anb) {
  for (std::mt19937 seeds(seed);;) {
    Narrator narrator(static_cast<unsigned>(seeds()), is_anb);
    std::string text = is_anb ? narrator.anb() : narrator.spdl();
    try {
      protocol_of(text);
      return text;
    } catch (const InputError&) {
      continue;
    }
  }
}

}  // namespace

std::string random_anb(unsigned seed) { return first_readable(seed, true); }
std::string random_spdl(unsigned seed) { return first_readable(seed, false); }

}  // namespace sate
