// A role that cannot take a part of a message apart keeps it whole, in a variable of a compound type or of
// type message.
#include "tests/support/narration.hpp"

#include <algorithm>

#include "sate/format.hpp"

namespace sate::narration {
namespace {

using Kind = Message::Kind;

std::string spelt(Kind kind, const std::vector<std::string>& parts) {
  switch (kind) {
    case Kind::pair: return formatted("({}.{})", parts[0], parts[1]);
    case Kind::cipher: return formatted("{{{}}}_{}", parts[0], parts[1]);
    case Kind::hash: return formatted("H({})", parts[0]);
    case Kind::sum: return formatted("xor({},{})", parts[0], parts[1]);
    default: break;
  }
  std::string tower = parts[0];
  for (std::size_t part = 1; part < parts.size(); ++part) tower = formatted("exp({},{})", tower, parts[part]);
  return tower;
}

}  // namespace

Message atom(std::string name, std::string type) {
  return {Kind::atom, std::move(name), std::move(type), {}};
}

Message compound(Kind kind, std::vector<Message> parts) {
  if (kind == Kind::power)
    std::sort(parts.begin() + 1, parts.end(),
              [](const Message& left, const Message& right) { return left.name < right.name; });
  std::vector<std::string> names;
  std::vector<std::string> types;
  for (const Message& part : parts) {
    names.push_back(part.name);
    types.push_back(part.type);
  }
  if (kind == Kind::cipher && types[1].starts_with("hash")) types[1] = formatted("({})", types[1]);
  std::string type = kind == Kind::hash ? formatted("hash({})", types[0]) : spelt(kind, types);
  if (kind == Kind::sum || kind == Kind::power) type = "message";
  return {kind, spelt(kind, names), type, std::move(parts)};
}

void View::hold(const Message& message, const std::string& variable) {
  if (!variables_.contains(message.name)) held_.push_back(message);
  variables_[message.name] = variable;
}

void View::blur() {
  for (const Message& value : values()) {
    if (workshop_->dice.chance(30) || value.type == "public_key") continue;
    variables_.erase(value.name);
    std::erase_if(held_, [&](const Message& held) { return held.name == value.name; });
  }
}

std::vector<Message> View::values(const std::string& type) const {
  std::vector<Message> found;
  for (const Message& held : held_) {
    const auto local = locals.find(variables_.at(held.name));
    if (local != locals.end() && (type.empty() || local->second == type)) found.push_back(held);
  }
  return found;
}

std::string View::learn(const Message& message, const std::string& variable, const std::string& type) {
  hold(message, variable);
  locals[variable] = type;
  primed_.insert(message.name);
  return variable + "'";
}

Message View::fresh_value() {
  const std::size_t roll = workshop_->dice.below(20);
  const std::string type = roll < 16 ? "text" : roll < 19 ? "symmetric_key" : "public_key";
  Message value = atom(formatted("{}{}", roll < 16 ? "N" : "K", ++workshop_->names), type);
  learn(value, value.name, type);
  if (type == "public_key") hold(atom(formatted("inv({})", value.name), "inv(public_key)"), "inv");
  return value;
}

Message View::pick_value() {
  std::vector<Message> own = values();
  for (const Message& value : values())
    if (is_new(value)) own.insert(own.end(), 2, value);
  if (!own.empty() && workshop_->dice.chance(75)) return workshop_->dice.pick(own);
  for (;;)
    if (Message held = pick_held(); held.type == "agent" || held.type == "text" || workshop_->dice.chance(10))
      return held;
}

Message View::invent_power() {
  Dice& dice = workshop_->dice;
  std::vector<Message> bases;
  for (const Message& value : values())
    if (value.kind == Kind::power && value.parts.size() == 2) bases.push_back(value);
  const std::vector<Message> texts = values("text");
  Message exponent = texts.empty() || dice.chance(15) ? pick_value() : dice.pick(texts);
  std::vector<Message> parts{dice.chance(85) ? atom("g", "text") : pick_value()};
  if (!bases.empty() && dice.chance(75)) parts = dice.pick(bases).parts;
  parts.push_back(std::move(exponent));
  return compound(Kind::power, std::move(parts));
}

Message View::invent_key() {
  Dice& dice = workshop_->dice;
  if (workshop_->features.powers && dice.chance(35)) return invent_power();
  if (dice.chance(20)) {
    Message key = invent(dice.below(2));
    if (key.kind != Kind::cipher) return key;
  }
  for (;;)
    if (Message held = pick_held(); held.kind == Kind::atom && held.type.find("key") != std::string::npos)
      return held;
}

Message View::invent(std::size_t depth) {
  Dice& dice = workshop_->dice;
  if (depth == 0 || dice.chance(12)) return pick_value();
  if (workshop_->features.powers && dice.chance(25)) return invent_power();
  const bool is_sum = workshop_->features.sums && dice.chance(35);
  const std::size_t roll = dice.below(20);
  Message first = invent(depth - 1);
  if (is_sum) return compound(Kind::sum, {first, invent(depth - 1)});
  if (roll < 7 || (depth == 1 && roll < 11)) return compound(Kind::pair, {first, invent(depth - 1)});
  if (roll < 18) return compound(Kind::cipher, {first, invent_key()});
  return compound(Kind::hash, {first});
}

std::optional<std::string> View::write(const Message& message) const {
  if (const auto held = variables_.find(message.name); held != variables_.end()) {
    if (held->second != "inv") return held->second + (is_new(message) ? "'" : "");
    const auto key = write(atom(message.name.substr(4, message.name.size() - 5), "public_key"));
    return key ? std::optional(formatted("inv({})", *key)) : std::nullopt;
  }
  if (message.kind == Kind::atom) return std::nullopt;
  if (message.kind == Kind::power && message.parts.size() > 2) return write_power(message);
  std::vector<std::string> parts;
  for (const Message& part : message.parts) {
    const std::optional<std::string> text = write(part);
    if (!text) return std::nullopt;
    parts.push_back(*text);
  }
  return spelt(message.kind, parts);
}

std::optional<std::string> View::write_power(const Message& power) const {
  for (std::size_t last = 1; last < power.parts.size(); ++last) {
    std::vector<Message> others = power.parts;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(last));
    const auto base = write(compound(Kind::power, others));
    const auto exponent = write(power.parts[last]);
    if (base && exponent) return spelt(Kind::power, {*base, *exponent});
  }
  return std::nullopt;
}

// How the role writes the key of a ciphertext that it can open.
std::optional<std::string> View::opening_key(const Message& key) const {
  if (key.type == "public_key" && !write(atom(formatted("inv({})", key.name), ""))) return std::nullopt;
  if (key.type != "inv(public_key)") return write(key);
  const auto verifier = write(atom(key.name.substr(4, key.name.size() - 5), "public_key"));
  return verifier ? std::optional(formatted("inv({})", *verifier)) : std::nullopt;
}

std::string View::receive_whole(const Message& message) {
  const Features& features = workshop_->features;
  const bool any = features.message_variables && workshop_->dice.chance(message.kind == Kind::atom ? 20 : 65);
  return learn(message, formatted("X{}", ++workshop_->names), any ? "message" : message.type);
}

std::string View::receive(const Message& message) {
  Dice& dice = workshop_->dice;
  const std::vector<Message>& parts = message.parts;
  const std::optional<std::string> known = write(message);
  if (known && (is_new(message) || !dice.chance(6))) return *known;
  if (known && variables_.contains(message.name)) {  // it fails to compare
    const std::string unchecked = formatted("X{}", ++workshop_->names);
    return learn(atom(unchecked, message.type), unchecked, message.type);
  }
  if (message.kind == Kind::atom || dice.chance(8)) return receive_whole(message);
  if (message.kind == Kind::pair ||
      (message.kind == Kind::sum && (write(parts[0]) || write(parts[1]) || dice.chance(25))) ||
      (message.kind == Kind::power && parts.size() == 2 && dice.chance(15))) {
    const std::string first = receive(parts[0]);
    return spelt(message.kind, {first, receive(parts[1])});
  }
  if (message.kind == Kind::cipher)
    if (const auto key = opening_key(parts[1])) return spelt(Kind::cipher, {receive(parts[0]), *key});
  if (message.kind == Kind::hash && dice.chance(15)) return spelt(Kind::hash, {receive(parts[0])});
  return receive_whole(message);
}

}  // namespace sate::narration
