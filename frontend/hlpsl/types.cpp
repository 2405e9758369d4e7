#include "frontend/hlpsl/types.hpp"

#include <array>
#include <utility>

#include "sate/format.hpp"

namespace sate::hlpsl {
namespace {

// What people write for a type that HLPSL calls something else.
constexpr std::array<std::pair<std::string_view, std::string_view>, 12> type_synonyms{{
    {"nonce", "text"},
    {"timestamp", "text"},
    {"string", "text"},
    {"int", "nat"},
    {"integer", "nat"},
    {"number", "nat"},
    {"boolean", "bool"},
    {"msg", "message"},
    {"key", "symmetric_key"},
    {"secret_key", "symmetric_key"},
    {"session_key", "symmetric_key"},
    {"hash_function", "hash_func"},
}};

TermId read_type(Specification& spec, const Node& node);

TermId read_named_type(Specification& spec, std::string_view name) {
  if (const TermId simple = protocol::simple_type(name); simple != no_term) return simple;
  Hint hint = did_you_mean(
      name, protocol::simple_type_names(),
      "the types are agent, text, nat, bool, message, public_key, symmetric_key, hash_func, protocol_id and "
      "channel(dy)");
  for (const auto& [wrong, right] : type_synonyms)
    if (name == wrong) hint = {formatted("write '{}'", right), {std::string(wrong), std::string(right)}};
  if (name == "private_key") hint = "declare K: public_key, and write inv(K) for its private key";
  if (name == "set") hint = "put the type of the elements first: text set";
  spec.log.error(name, about("unknown type '{}'", name), hint);
  return no_term;
}

TermId read_channel(Specification& spec, const Node& node) {
  const std::string_view attribute = node[1].text;
  if (attribute == "ota")
    spec.log.error(attribute, "ota channels are not supported",
                   "write channel(dy): its intruder can do all that an ota intruder can");
  else if (attribute != "dy" || node.size() != 2)
    spec.log.error(attribute, about("unknown kind of channel '{}'", excerpt(attribute)), "write channel(dy)");
  return type::channel;
}

bool is_fresh_type(const Node& node) { return node.kind == Kind::call && node[1].text == "fresh"; }

// No term if one of the types is in error.
TermId read_concatenated_types(Specification& spec, const Node& node, std::size_t first) {
  std::vector<TermId> parts;
  for (std::size_t position = first; position < node.size(); ++position) {
    parts.push_back(read_type(spec, node[position]));
    if (parts.back() == no_term) return no_term;
  }
  return spec.limited(protocol::concatenate(spec.terms, parts), node.text);
}

TermId read_applied_type(Specification& spec, const Node& node) {
  if (node.calls("channel")) return read_channel(spec, node);
  if (is_fresh_type(node)) return read_type(spec, node[0]);
  if (!node.calls("inv") && !node.calls("hash") && !node.calls("set")) {
    spec.log.error(node[0].text, about("unknown type '{}(...)'", node[0].text),
                   did_you_mean(node[0].text, {"channel", "hash", "inv"},
                                "write hash(...) for the result of a function, or message"));
    return no_term;
  }
  const TermId inner = read_concatenated_types(spec, node, 1);
  if (inner == no_term) return no_term;
  if (node.calls("set")) return spec.set_type;
  return node.calls("inv") ? spec.terms.make(sym::inv, {inner})
                           : spec.terms.make(sym::apply, {type::hash_func, inner});
}

TermId read_enumeration(Specification& spec, const Node& node) {
  std::vector<TermId> members;
  for (const Node& member : node.children) {
    if (member.kind != Kind::name || is_capital(member.text[0]) ||
        protocol::simple_type(member.text) != no_term) {
      spec.log.error(member.text, "an enumeration lists constants",
                     "a ciphertext's type is {text}_symmetric_key, and a set's is text set");
      return no_term;
    }
    const TermId type = is_digit(member.text[0]) ? type::nat : type::message;
    const Constant undeclared{spec.terms.constant(member.text, type), member.text};
    members.push_back(spec.constants.try_emplace(member.text, undeclared).first->second.term);
  }
  return spec.terms.make(sym::enumeration, members);
}

TermId read_encrypted_type(Specification& spec, const Node& node) {
  const TermId payload = read_concatenated_types(spec, node[0], 0);
  const TermId key = read_type(spec, node[1]);
  if (payload == no_term || key == no_term) return no_term;
  return spec.terms.make(protocol::cipher_for(spec.terms, key), {key, payload});
}

TermId read_type(Specification& spec, const Node& node) {
  switch (node.kind) {
    case Kind::name: return read_named_type(spec, node.text);
    case Kind::group: return read_type(spec, node[0]);
    case Kind::call: return read_applied_type(spec, node);
    case Kind::braces: return read_enumeration(spec, node);
    case Kind::encryption: return read_encrypted_type(spec, node);
    case Kind::concatenation: return read_concatenated_types(spec, node, 0);
    case Kind::set_of: read_type(spec, node[0]); return spec.set_type;
    default: read_concatenated_types(spec, node, 0); return type::message;
  }
}

}  // namespace

Variable read_variable_type(Specification& spec, const Node& type) {
  const TermId read = read_type(spec, type);
  return {.type = read == no_term ? type::message : read,
          .is_broken = read == no_term,
          .is_function = without_groups(type).kind == Kind::function_type,
          .is_fresh = is_fresh_type(type)};
}

TermId read_constant_type(Specification& spec, const Node& type) {
  const TermId read = read_type(spec, type);
  if (read == no_term) {
    spec.damaged = true;
    return type::message;
  }
  if (without_groups(type).kind == Kind::function_type) return type::hash_func;
  if (protocol::is_enumeration(spec.terms, read)) return type::message;
  if (spec.terms.op(read) != Op::constant && read != spec.set_type)
    spec.log.error(type.text, "a constant cannot have a compound type",
                   "declare a constant for each part, and build the message from them");
  return read;
}

}  // namespace sate::hlpsl
