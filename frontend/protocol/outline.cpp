#include "frontend/protocol/outline.hpp"

#include "frontend/protocol/messages.hpp"
#include "sate/format.hpp"

namespace sate::protocol {

void predefine_words(Outline& outline) {
  outline.line_comments = {"%"};
  outline.predefine(Outline::Kind::type, simple_type_names());
  outline.predefine(Outline::Kind::type, words_of("channel set"));
  outline.predefine(Outline::Kind::function, words_of("inv exp xor not secret witness request wrequest"));
  outline.predefine(Outline::Kind::constant, words_of("i start true false"));
}

void declare_names(const Node& node, Outline& outline, std::string_view scope) {
  using enum Outline::Kind;
  if (node.kind == Kind::declaration) {
    const std::string_view its_type = node[1].text;
    for (const Node& name : node[0].children) {
      const auto kind = its_type == "hash_func"         ? function
                        : is_capital(name.text.front()) ? variable
                                                        : constant;
      outline.declare({name.text, kind, formatted("{}: {}", name.text, its_type), scope});
    }
    return;
  }
  if (node.kind == Kind::signature) outline.declare({node[0].text, function, std::string(node.text)});
  if (node.kind == Kind::role)
    outline.declare({node[0].text, role,
                     formatted("role {}{}", node[0].text,
                               node.size() > 1 && node[1].kind == Kind::parameters ? node[1].text : "")});
  for (const Node& child : node.children)
    declare_names(child, outline,
                  node.kind == Kind::role        ? node.text
                  : node.kind == Kind::constants ? ""
                                                 : scope);
}

}  // namespace sate::protocol
