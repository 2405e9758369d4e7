// The messages of a random narration, and what one role can see of them.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace sate::narration {

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  std::size_t below(std::size_t bound) { return engine_() % bound; }
  bool chance(std::size_t percent) { return below(100) < percent; }
  template <class Item>
  Item pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937 engine_;
};

struct Message {
  enum class Kind : std::uint8_t { atom, pair, cipher, hash, sum, power };

  Kind kind = Kind::atom;
  std::string name;  // tells messages apart
  std::string type;
  std::vector<Message> parts;  // a cipher's key comes last, a power's base first
};

Message atom(std::string name, std::string type);
Message compound(Message::Kind kind, std::vector<Message> parts);

struct Features {
  bool untyped = false;
  bool sums = false;
  bool powers = false;
  bool message_variables = false;
  bool sets = false;
};

// What the roles of one protocol share while they are written.
struct Workshop {
  Dice dice;
  Features features;
  unsigned names = 0;
};

// What a role holds, and in which variables.
class View {
 public:
  explicit View(Workshop& workshop) : workshop_(&workshop) {}

  void hold(const Message& message, const std::string& variable);
  void next_transition() { primed_.clear(); }
  // Forgets some of the values that are not parameters.
  void blur();
  Message fresh_value();
  // A random message that the role can build.
  Message invent(std::size_t depth);
  Message pick_held() { return workshop_->dice.pick(held_); }
  // How the role writes the message, if it can build it.
  std::optional<std::string> write(const Message& message) const;
  // The pattern with which it receives the message; it holds what it learns.
  std::string receive(const Message& message);

  // What it holds in local variables, of the given type or of any.
  std::vector<Message> values(const std::string& type = {}) const;
  bool is_new(const Message& message) const { return primed_.contains(message.name); }

  std::map<std::string, std::string> locals;  // to their types

 private:
  Message invent_key();
  Message invent_power();
  Message pick_value();
  std::optional<std::string> write_power(const Message& power) const;
  std::optional<std::string> opening_key(const Message& key) const;
  std::string learn(const Message& message, const std::string& variable, const std::string& type);
  std::string receive_whole(const Message& message);

  Workshop* workshop_;
  std::vector<Message> held_;
  std::map<std::string, std::string> variables_;  // by the message's name
  std::set<std::string> primed_;
};

}  // namespace sate::narration
