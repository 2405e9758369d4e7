// The grammar of SPDL, after chapter 4 of the Scyther user manual. It is wider in two ways, so that a later
// stage can word the errors: any statement may stand in any block, and an event takes any number of terms.
// The `mistake` and `omission` rules are the mistakes that people often make. `symmetric-role` is from
// Scyther's branch for compromising adversaries.
#pragma once

#include "frontend/spdl/tree.hpp"
#include "frontend/syntax/recovery.hpp"

namespace sate::spdl::grammar {

using namespace syntax;

// These characters, even before '_', which `spelt` would take for a part of the word.
template <Text Spelling>
struct letters : Custom<letters<Spelling>, any> {
  template <apply_mode>
  static bool run(Cursor& in, auto& /*state*/) {
    if (!std::string_view(in.current(), in.size()).starts_with(Spelling.view())) return false;
    in.bump(Spelling.view().size());
    return true;
  }
};

// clang-format off

// Lexical entities.
struct comment : sor<seq<sor<two<'/'>, one<'#'>>, star<not_one<'\n'>>>,
                     seq<string<'/', '*'>, until<sor<string<'*', '/'>, eof>>>> {};
struct blanks : star<sor<space, comment>> {};
struct name_character : sor<alnum, one<'^', '-', '!', '\''>> {};
struct identifier : seq<opt<one<'@'>>, plus<name_character>> {};
struct quoted : seq<one<'"'>, star<not_one<'"', '\n'>>, one<'"'>> {};
template <Text... Words>
struct keyword : lexeme<sor<seq<spelt<Words>, not_at<name_character>>...>> {};
template <Text... Words>
struct event_keyword : lexeme<sor<seq<letters<Words>, not_at<name_character>>...>> {};
struct protocol_start : keyword<"protocol", "symmetric-role"> {};
struct block_start : sor<protocol_start, keyword<"role", "singular">> {};
struct statement_start
    : sor<block_start, event_keyword<"send", "recv", "read", "claim">,
          keyword<"const", "secret", "fresh", "var", "hashfunction", "function", "usertype", "inversekeys",
                  "inversekeyfunctions", "compromised", "untrusted", "knows", "macro", "run", "option", "match", "not">> {};
struct reserved : sor<statement_start, keyword<"include", "trusted">> {};
struct underscored : lexeme<identifier, one<'_'>, star<sor<name_character, one<'_'>>>> {};
struct any_name : node<Kind::name, sor<mistake<underscored, "has a '_', which no name may have", "write '-' in its place">,
                                       lexeme<identifier>>> {};
struct name : seq<not_at<reserved>, any_name> {};
struct a_name : expect<"a name", name> {};
struct comma : token<","> {};
struct names : node<Kind::list, a_name, star<comma, a_name>> {};
// Where Scyther reads a term that must be a name. A list is one name in brackets.
struct name_term : expect<"a name", sor<name, node<Kind::list, bracketed<"(", name_term, ")", "')'">>>> {};
struct name_terms : node<Kind::list, name_term, star<comma, name_term>> {};

// Terms.
struct term;
struct terms : node<Kind::list, expect<"a term", term>, star<comma, expect<"a term", term>>> {};
struct arguments : bracketed<"(", terms, ")", "',' or ')'"> {};
struct braced_key : seq<mistake<seq<token<"_">, token<"{">>, "does not stand before a key", "write the key right after '}', without braces">,
                        expect<"a key", term>, expect<"'}'", token<"}">>> {};
struct key : sor<braced_key, seq<opt<mistake<token<"_">, "does not stand before a key", "write the key right after '}'", "">>,
                                 expect<"a key after '}'", term>>> {};
struct term : sor<seq<name, opt<operation<Kind::call, arguments>>>,
                  node<Kind::encryption, bracketed<"{", terms, "}", "',' or '}'">, key>,
                  arguments> {};
struct some_arguments : expect<"'('", arguments> {};

// Declarations.
struct types : opt<token<":">, node<Kind::list, expect<"a type", name>, star<comma, expect<"a type", name>>>> {};
struct function_keyword : keyword<"hashfunction", "function"> {};
struct declaration
    : sor<node<Kind::variable, opt<keyword<"secret">>, keyword<"var">, names, types>,
          node<Kind::hash_function, opt<keyword<"secret">>, function_keyword, names>,
          node<Kind::secret, keyword<"secret">, opt<keyword<"const">>, names, types>,
          node<Kind::constant, keyword<"const">, names, types>,
          node<Kind::fresh, keyword<"fresh">, names, types>,
          node<Kind::user_type, keyword<"usertype">, name_terms>,
          node<Kind::inverse_keys, keyword<"inversekeys">, some_arguments>,
          node<Kind::inverse_key_functions, keyword<"inversekeyfunctions">, some_arguments>,
          node<Kind::compromised, keyword<"compromised">, terms>,
          node<Kind::untrusted, keyword<"untrusted">, terms>,
          node<Kind::knows, keyword<"knows">, terms>,
          node<Kind::macro, keyword<"macro">, a_name, expect<"'='", token<"=">>, terms>,
          node<Kind::run, keyword<"run">, a_name, expect<"'.'", token<".">>, a_name, some_arguments>> {};
struct option : node<Kind::option, keyword<"option">, expect<"switches in quotes", node<Kind::string, lexeme<quoted>>>,
                     opt<token<";">>> {};

// Events.
struct label : seq<token<"_">, expect<"a label", name>> {};
struct a_label : expect<"'_' and a label, as in send_1", label> {};
struct event
    : sor<node<Kind::send, event_keyword<"send">, a_label, some_arguments>,
          node<Kind::recv, event_keyword<"recv", "read">, a_label, some_arguments>,
          node<Kind::claim, event_keyword<"claim">, opt<label>, some_arguments>,
          node<Kind::match, keyword<"match">, some_arguments>,
          node<Kind::not_match, keyword<"not">, expect<"'match'", keyword<"match">>, some_arguments>> {};

// Blocks.
struct role;
struct protocol;
struct semicolon : sor<token<";">, omission<sor<statement_start, token<"}">, eof>, "a ';' is missing here", "", ";">> {};
struct statement : sor<seq<sor<declaration, event>, expect<"';'", semicolon>>, option, role, protocol,
                       mistake<token<";">, "ends no statement", "remove it", "">> {};
struct next_statement : sor<statement_start, eof> {};
// `Outer` is what cannot be inside the block, and so shows that its '}' is missing.
template <Text Expected, class Outer>
struct body : seq<star<not_at<sor<token<"}">, Outer, eof>>,
                       recover<expect<Expected, statement>, sor<next_statement, seq<line_start, token<"}">>>>>,
                  sor<seq<token<"}">, opt<token<";">>>, omission<success, "a '}' is missing here", "">>> {};
template <class... Rules>
struct header : recover<node<Kind::list, Rules..., expect<"'{'", token<"{">>>, next_statement> {};
struct role : node<Kind::role, sor<keyword<"role">, seq<keyword<"singular">, expect<"'role'", keyword<"role">>>>,
                   header<expect<"the role's name", name>>, body<"a declaration, an event or '}'", block_start>> {};
struct protocol
    : node<Kind::protocol, sor<keyword<"protocol">, seq<keyword<"symmetric-role">, expect<"'protocol'", keyword<"protocol">>>>,
           header<expect<"the protocol's name", name>,
                  expect<"'(' and the names of the roles", bracketed<"(", name_terms, ")", "',' or ')'">>>,
           body<"a role, a declaration or '}'", protocol_start>> {};
struct file
    : seq<file_start, node<Kind::list, star<not_at<eof>, recover<expect<"a protocol or a declaration", statement>,
                                                                 next_statement>>>> {};

// What is read before all that: the comments and the includes.
enum class Piece : std::uint8_t { comment, include };
struct include : seq<spelt<"include">, star<blank>, quoted, opt<one<';'>>> {};
struct pieces : star<sor<emit<Piece::comment, comment>, emit<Piece::include, include>, identifier, quoted, any>> {};

// clang-format on

using Parser = RecoveringParser<Kind, blanks, 2>;  // h(x) is a call above a list

}  // namespace sate::spdl::grammar
