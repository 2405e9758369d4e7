#include "frontend/protocol/unset.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "frontend/protocol/messages.hpp"
#include "sate/lists.hpp"

namespace sate::protocol {
namespace {

constexpr std::string_view message_dummy = "dummy_msg";

constexpr std::string_view set_dummy = "dummy_set";
constexpr std::array<std::pair<TermId, std::string_view>, 10> simple_dummies{{
    {type::agent, "dummy_agent"},
    {type::text, "dummy_nonce"},
    {type::nat, "dummy_nat"},
    {type::boolean, "dummy_bool"},
    {type::public_key, "dummy_pk"},
    {type::symmetric_key, "dummy_sk"},
    {type::hash_func, "dummy_hash_func"},
    {type::hash_func, "dummy_hash"},  // in older versions of hlpsl2if
    {type::protocol_id, "dummy_pid"},
    {type::channel, "dummy_chnl"},
}};

std::string_view dummy_name(const Terms& terms, TermId type) {
  for (const auto& [simple, name] : simple_dummies)
    if (simple == type) return name;
  return is_set_type(terms, type) ? set_dummy : message_dummy;
}

// A dummy gets underscores after its name if the model has a constant of that name.
bool is_dummy_name(std::string_view name) {
  name = name.substr(0, name.find_last_not_of('_') + 1);
  return name == set_dummy || name == message_dummy ||
         std::ranges::any_of(simple_dummies, [&](const auto& dummy) { return dummy.second == name; });
}

TermId with_dummy_listed(Terms& terms, TermId type, const DummyNamer& namer) {
  if (!is_enumeration(terms, type))
    return map_arguments(terms, type, [&](TermId part) { return with_dummy_listed(terms, part, namer); });
  std::vector<TermId> members(terms.args(type).begin(), terms.args(type).end());
  add_once(members, dummy_value(terms, type, namer));
  return terms.make(sym::enumeration, members);
}

}  // namespace

TermId dummy_value(Terms& terms, TermId type, const DummyNamer& namer) {
  if (is_enumeration(terms, type)) return dummy_value(terms, type::message, namer);
  if (terms.op(type) != Op::constant && !is_set_type(terms, type))
    return map_arguments(terms, type, [&](TermId part) { return dummy_value(terms, part, namer); });
  return terms.constant(namer(std::string(dummy_name(terms, type))), type);
}

TermId with_typed_dummies(Terms& terms, TermId value, TermId type, const DummyNamer& namer) {
  const bool is_compound = terms.op(type) != Op::constant && terms.op(type) != Op::other;
  if (is_compound && terms.op(value) == Op::constant && terms.name(value) == message_dummy)
    return dummy_value(terms, type, namer);
  const std::size_t arity = terms.args(value).size();
  if (arity == 0 || terms.head(value) != terms.head(type) || arity != terms.args(type).size()) return value;
  std::size_t position = 0;
  return map_arguments(terms, value, [&](TermId part) {
    return with_typed_dummies(terms, part, terms.arg(type, position++), namer);
  });
}

TermId type_of_old_value(Terms& terms, TermId declared, const DummyNamer& namer) {
  return is_enumeration(terms, declared) ? type::message : with_dummy_listed(terms, declared, namer);
}

void note_dummies(Protocol& protocol) {
  const Terms& terms = protocol.terms;
  for (std::size_t number = index(xor_zero) + 1; number < terms.size(); ++number) {
    const auto term = static_cast<TermId>(number);
    if (terms.op(term) == Op::constant && is_dummy_name(terms.name(term)))
      protocol.notes.dummies.push_back(term);
    if (terms.is_variable(term) && terms.name(term).starts_with(old_value_prefix))
      protocol.notes.aliases.emplace(terms.stem(term), terms.stem(term).substr(old_value_prefix.size()));
  }
}

}  // namespace sate::protocol
