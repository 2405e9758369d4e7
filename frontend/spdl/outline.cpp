#include "frontend/spdl/grammar.hpp"
#include "frontend/spdl/read.hpp"
#include "frontend/spdl/scopes.hpp"
#include "sate/format.hpp"

namespace sate {
namespace spdl {
namespace {

using Class = Outline::Kind;

// A macro counts to the end of the file, and everything else in its block.
void declare_names(const Node& block, Outline& outline) {
  for (const Node& statement : block.children) {
    const auto declare = [&](const Node& list, Class kind, std::string_view scope) {
      for (const Node& name : list.children)
        if (name.kind == Kind::name) outline.declare({name.text, kind, excerpt(statement.text), scope});
    };
    const auto has_header = [&] { return statement[0].kind != Kind::error; };
    switch (statement.kind) {
      case Kind::protocol:
        if (has_header()) declare(statement[0][1], Class::role, statement.text);
        [[fallthrough]];
      case Kind::role: declare_names(statement, outline); break;
      case Kind::constant:
      case Kind::secret:
        declare(statement[0], Class::constant, block.kind == Kind::list ? "" : block.text);
        break;
      case Kind::fresh:
      case Kind::variable:
        declare(statement[0], Class::variable, block.kind == Kind::list ? "" : block.text);
        break;
      case Kind::hash_function: declare(statement[0], Class::function, {}); break;
      case Kind::user_type: declare(statement[0], Class::type, {}); break;
      case Kind::macro:
        outline.declare({statement[0].text, Class::macro, std::string(statement.text)});
        break;
      default: break;
    }
  }
}

}  // namespace
}  // namespace spdl

void outline_spdl(const Source& source, Budget& budget, Outline& outline) {
  using namespace spdl;
  outline.line_comments = {"//", "#"};
  outline.block_comment_start = "/*";
  outline.block_comment_end = "*/";
  outline.further_name_characters = "^-!'@";
  outline.predefine(Class::keyword, reserved_words());
  outline.predefine(Class::keyword, {"include"});
  outline.predefine(Class::type, words_of("Agent Function Ticket Nonce SessionKey Data"));
  outline.predefine(Class::type, claim_kind_names());
  outline.predefine(Class::function, words_of("pk sk k"));
  DiagnosticLog log(source);
  declare_names(syntax::tree_of<grammar::file>(grammar::Parser(log, budget)).root, outline);
}

}  // namespace sate
