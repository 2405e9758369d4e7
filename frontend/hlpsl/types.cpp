#include "frontend/hlpsl/types.hpp"

#include <array>
#include <utility>

#include "frontend/protocol/unset.hpp"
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

TermId read_type(Model& model, const Node& node);

TermId read_named_type(Model& model, std::string_view name) {
  if (const TermId simple = avispa::simple_type(name); simple != no_term) return simple;
  std::string hint = avispa::did_you_mean(
      name, avispa::simple_type_names(),
      "the types are agent, text, nat, bool, message, public_key, symmetric_key, hash_func, protocol_id and "
      "channel(dy)");
  for (const auto& [wrong, right] : type_synonyms)
    if (name == wrong) hint = formatted("write '{}'", right);
  if (name == "private_key") hint = "declare K: public_key, and write inv(K) for its private key";
  if (name == "set") hint = "put the type of the elements first: text set";
  model.findings.error(name, formatted("unknown type '{}'", name), hint);
  return no_term;
}

TermId read_channel(Model& model, const Node& node) {
  const std::string_view attribute = node[1].text;
  if (attribute == "ota")
    model.findings.error(attribute, "ota channels are not supported",
                         "write channel(dy): its intruder can do all that an ota intruder can");
  else if (attribute != "dy" || node.size() != 2)
    model.findings.error(attribute, formatted("unknown kind of channel '{}'", avispa::excerpt(attribute)),
                         "write channel(dy)");
  return type::channel;
}

bool is_fresh_type(const Node& node) { return node.kind == Kind::call && node[1].text == "fresh"; }

// No term if one of the types is in error.
TermId read_concatenated_types(Model& model, const Node& node, std::size_t first) {
  std::vector<TermId> parts;
  for (std::size_t position = first; position < node.size(); ++position) {
    parts.push_back(read_type(model, node[position]));
    if (parts.back() == no_term) return no_term;
  }
  return model.limited(avispa::concatenate(model.terms, parts), node.text);
}

TermId read_applied_type(Model& model, const Node& node) {
  if (node.calls("channel")) return read_channel(model, node);
  if (is_fresh_type(node)) return read_type(model, node[0]);
  if (!node.calls("inv") && !node.calls("hash") && !node.calls("set")) {
    model.findings.error(node[0].text, formatted("unknown type '{}(...)'", node[0].text),
                         avispa::did_you_mean(node[0].text, {"channel", "hash", "inv"},
                                              "write hash(...) for the result of a function, or message"));
    return no_term;
  }
  const TermId inner = read_concatenated_types(model, node, 1);
  if (inner == no_term) return no_term;
  if (node.calls("set")) return model.set_type;
  return node.calls("inv") ? model.terms.make(sym::inv, {inner})
                           : model.terms.make(sym::apply, {type::hash_func, inner});
}

TermId read_enumeration(Model& model, const Node& node) {
  std::vector<TermId> members;
  for (const Node& member : node.children) {
    if (member.kind != Kind::name || is_capital(member.text[0]) ||
        avispa::simple_type(member.text) != no_term) {
      model.findings.error(member.text, "an enumeration lists constants",
                           "a ciphertext's type is {text}_symmetric_key, and a set's is text set");
      return no_term;
    }
    const TermId type = is_digit(member.text[0]) ? type::nat : type::message;
    const Constant undeclared{model.terms.constant(member.text, type), member.text};
    members.push_back(model.constants.try_emplace(member.text, undeclared).first->second.term);
  }
  return model.terms.make(sym::enumeration, members);
}

TermId read_encrypted_type(Model& model, const Node& node) {
  const TermId payload = read_concatenated_types(model, node[0], 0);
  const TermId key = read_type(model, node[1]);
  if (payload == no_term || key == no_term) return no_term;
  return model.terms.make(avispa::cipher_for(model.terms, key), {key, payload});
}

TermId read_type(Model& model, const Node& node) {
  switch (node.kind) {
    case Kind::name: return read_named_type(model, node.text);
    case Kind::group: return read_type(model, node[0]);
    case Kind::call: return read_applied_type(model, node);
    case Kind::braces: return read_enumeration(model, node);
    case Kind::encryption: return read_encrypted_type(model, node);
    case Kind::concatenation: return read_concatenated_types(model, node, 0);
    case Kind::set_of: read_type(model, node[0]); return model.set_type;
    default: read_concatenated_types(model, node, 0); return type::message;
  }
}

// A dummy differs from every constant of the model.
avispa::DummyNamer dummy_namer(const Model& model) {
  return [&model](std::string name) {
    while (model.constants.contains(name)) name += '_';
    return name;
  };
}

}  // namespace

Variable read_variable_type(Model& model, const Node& type) {
  const TermId read = read_type(model, type);
  return {.type = read == no_term ? type::message : read,
          .is_broken = read == no_term,
          .is_function = without_groups(type).kind == Kind::function_type,
          .is_fresh = is_fresh_type(type)};
}

TermId read_constant_type(Model& model, const Node& type) {
  const TermId read = read_type(model, type);
  if (read == no_term) {
    model.damaged = true;
    return type::message;
  }
  if (without_groups(type).kind == Kind::function_type) return type::hash_func;
  if (avispa::is_enumeration(model.terms, read)) return type::message;
  if (model.terms.op(read) != Op::constant && read != model.set_type)
    model.findings.error(type.text, "a constant cannot have a compound type",
                         "declare a constant for each part, and build the message from them");
  return read;
}

TermId dummy_value(Model& model, TermId type) {
  return avispa::dummy_value(model.terms, type, dummy_namer(model));
}

TermId type_of_old_value(Model& model, TermId declared) {
  return avispa::type_of_old_value(model.terms, declared, dummy_namer(model));
}

}  // namespace sate::hlpsl
