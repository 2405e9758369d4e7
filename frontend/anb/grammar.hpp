// The grammar of AnB as OFMC reads it (Moedersheim, "Algebraic properties in Alice and Bob notation", 2009).
// It also has the Definitions of AnBx, and our own `at N` after a goal. Neither word is reserved.
// Line ends mean nothing: an action or a goal ends where its message can go no further. They serve only to
// resume after an error. The `mistake` and `omission` rules are the mistakes that people often make.
#pragma once

#include "frontend/anb/tree.hpp"
#include "frontend/syntax/recovery.hpp"
#include "sate/lists.hpp"

namespace sate::anb::grammar {

using namespace syntax;

// clang-format off

// Lexical entities. A comment in the syntax of another language is skipped, and reported by `Parser::take`.
struct foreign_comment
    : sor<seq<emit<0, sor<one<'%'>, two<'/'>, seq<two<'-'>, not_at<one<'>'>>>>>, until<eolf>>,
          seq<emit<0, string<'/', '*'>>, until<sor<string<'*', '/'>, eof>>>,
          seq<emit<0, string<'(', '*'>>, until<sor<string<'*', ')'>, eof>>>> {};
struct blanks : star<sor<space, seq<one<'#'>, until<eolf>>, foreign_comment>> {};
struct heading_word : any_of<"Protocol", "Types", "Knowledge", "Actions", "Goals", "Abstraction"> {};
struct keyword
    : sor<heading_word, any_of<"where", "authenticates", "weakly", "on", "guessable", "secret", "between">> {};
struct boundary : sor<heading_word, eof> {};
struct identifier : seq<not_at<keyword>, word> {};
struct name : node<Kind::name, identifier> {};
struct comma : token<","> {};
struct colon : token<":"> {};
struct semicolon : token<";"> {};

// Channels.
struct right_arrow : seq<not_at<any_of<"*->>", "->>">>, any_of<"*->*", "*->", "->*", "->">> {};
struct wrong_arrow
    : sor<any_of<"*->>*", "*->>", "->>", "-->", "=>", "<->", "<-">,
          seq<opt<token<"*">>, sor<token<"->">, seq<token<"-">, token<">">>>, opt<token<"*">>>> {};
struct any_arrow : sor<right_arrow, wrong_arrow> {};
struct arrow : node<Kind::arrow, sor<seq<right_arrow, not_at<token<"*">>>,
                                     mistake<seq<any_of<"-->", "=>">, not_at<token<"*">>>, "is not a channel", "write ->, *->, ->* or *->*", "->">,
                                     mistake<wrong_arrow, "is not a channel", "write ->, *->, ->* or *->*">>> {};
struct peer : sor<name, node<Kind::pseudonym, bracketed<"[", expect<"a role", name>, "]", "']'">>> {};
struct peer_ahead : sor<identifier, seq<token<"[">, identifier, token<"]">>> {};
struct action_start : seq<peer_ahead, any_arrow> {};
struct authentication_start : seq<peer_ahead, any_of<"authenticates", "weakly">> {};

// Terms.
struct term;
struct a_term : expect<"a term", term> {};
struct last_comma : mistake<seq<comma, at<sor<boundary, action_start, authentication_start, any_of<";", "where">>>>,
                         "has nothing after it", "remove it", ""> {};
struct and_word : mistake<seq<any_of<"and", "AND", "And">, not_at<line_start>, not_at<action_start>, at<sor<identifier, any_of<"{", "[">>>>,
                       "does not join a list", "write a comma"> {};
struct separator : sor<seq<not_at<last_comma>, comma, opt<and_word>>, and_word> {};
template <class Item>
struct items : seq<Item, star<separator, Item>, opt<last_comma>> {};
struct message : node<Kind::list, items<a_term>> {};
struct key : expect<"a key", seq<not_at<action_start>, term>> {};
struct key_mark : mistake<token<"_">, "does not stand before a key in AnB", "write {M}K or {|M|}K", ""> {};
struct braced_key : seq<mistake<seq<token<"_">, token<"{">>, "does not stand before a key in AnB", "write {M}K or {|M|}K">,
                        a_term, expect<"'}'", token<"}">>> {};
struct cipher_key : sor<braced_key, seq<opt<key_mark>, key>> {};
struct term
    : sor<seq<name, opt<operation<Kind::call, bracketed<"(", items<a_term>, ")", "',' or ')'">>>>,
          node<Kind::symmetric, bracketed<"{|", message, "|}", "',' or '|}'">, cipher_key>,
          node<Kind::asymmetric, bracketed<"{", message, "}", "',' or '}'">, cipher_key>,
          bracketed<"(", message, ")", "',' or ')'">> {};

// AnBx (Bugliesi, Calzavara, Moedersheim and Modesti, 2016) extends AnB, and its files look much the same.
struct anbx_dialect : mistake<any_of<"AnBx", "AnB">, "names a dialect, as the header of an AnBx file does",
                           "sate reads plain AnB, not AnBx: remove this word, or export AnB with the AnBx compiler"> {};
struct anbx_signature : mistake<seq<token<"[">, star<not_at<sor<token<"]">, boundary>>, any_token>, token<"]">>,
                             "is the signature of a function",
                             "this is AnBx, and sate reads plain AnB: declare only the function's name"> {};
struct anbx_heading : seq<token<"Equations">, colon> {};
struct anbx_section : seq<mistake<anbx_heading, "is not a section of AnB",
                               "this is AnBx, and sate reads plain AnB, where only inv, exp and xor have laws">,
                          star<not_at<boundary>, any_token>> {};
struct anbx_sharing : seq<mistake<seq<opt<token<"Shares">, colon>, identifier, star<comma, identifier>, any_of<"share", "agree">>,
                               "gives several roles a value at once",
                               "this is AnBx, and sate reads plain AnB: list the value in the knowledge of each role">,
                          star<not_at<sor<semicolon, boundary>>, any_token>, opt<semicolon>> {};
struct anbx_mode : mistake<seq<opt<comma>, at<any_of<"(", "@", "^">>, star<not_at<sor<colon, boundary>>, any_token>, at<colon>>,
                        "is the mode of a channel",
                        "this is AnBx, and sate reads plain AnB, whose channels are ->, *->, ->* and *->*"> {};

// A section is its heading and one or more items. It ends at `End`, and `Resume` finds an item after an error.
template <Text Expected, Text Word, class Wrong>
struct heading
    : seq<expect<Expected, sor<token<Word>, mistake<Wrong, "is not a heading",
                                          "the headings are Protocol, Types, Knowledge, Actions and Goals", Word>>>,
          sor<colon, omission<success, "a ':' is missing here", "a heading ends with a colon", ":">>> {};
template <class Item, class End, class Resume>
struct section_items : seq<recover<Item, sor<End, Resume>>, star<not_at<End>, recover<Item, sor<End, Resume>>>> {};
template <class... Rules>
struct section : recover<node<Kind::list, Rules...>, boundary> {};
template <Text... Words>
struct misspelt : seq<any_of<Words...>, at<colon>> {};
struct wrong_types : misspelt<"types", "Type", "TYPES"> {};
struct wrong_knowledge : misspelt<"knowledge", "KNOWLEDGE"> {};
struct wrong_actions : seq<misspelt<"actions", "Action", "ACTIONS">, at<colon, action_start>> {};
struct wrong_goals : misspelt<"goals", "Goal", "GOALS"> {};

struct title
    : section<heading<"'Protocol:'", "Protocol", misspelt<"protocol", "PROTOCOL">>,
              expect<"the protocol's name", name>, opt<not_at<line_start>, anbx_dialect>,
              opt<mistake<plus<not_at<line_start>, not_at<boundary>, not_at<wrong_types>, any_token>,
                       "cannot be part of the protocol's name", "a name is one word of ASCII letters, digits and '_'">>> {};

// Definitions.
struct wrong_definitions : misspelt<"definitions", "Definition", "DEFINITIONS"> {};
struct definitions_start : sor<seq<token<"Definitions">, colon>, wrong_definitions> {};
struct definitions_end : sor<boundary, wrong_knowledge, anbx_heading> {};
struct next_definition : seq<line_start, identifier, opt<token<"(">, identifier, star<comma, identifier>, token<")">>, colon> {};
struct parameters : bracketed<"(", items<expect<"a parameter", name>>, ")", "',' or ')'"> {};
struct definition
    : seq<node<Kind::definition, node<Kind::list, expect<"a name to define", name>, opt<parameters>>,
               expect<"':' and a term", sor<mistake<any_of<":=", "=">, "does not follow a defined name", "a definition reads 'K: h(N);'", ":">, colon>>,
               message>,
          expect<"',' or ';'", sor<semicolon, at<definitions_end>,
                                   omission<next_definition, "a ';' is missing here", "put a semicolon between definitions", ";">>>> {};
struct definitions
    : seq<sor<seq<token<"Definitions">, at<colon>>, mistake<wrong_definitions, "is not a heading", "write 'Definitions:'", "Definitions">>, colon,
          sor<at<definitions_end>, section_items<definition, definitions_end, next_definition>>> {};

// Types. The definitions follow the declarations in the same list.
struct types_end : sor<definitions_start, definitions_end> {};
struct next_declaration : seq<line_start, identifier, identifier> {};
struct declaration
    : seq<node<Kind::declaration, expect<"a type, such as Agent", name>,
               opt<mistake<colon, "does not follow a type", "a declaration reads 'Agent A, B;'", " ">>,
               opt<anbx_signature>, items<expect<"a name", name>>>,
          expect<"',' or ';'", sor<semicolon, at<types_end>,
                                   omission<next_declaration, "a ';' is missing here",
                                            "put a semicolon between declarations", ";">>>> {};
struct types : section<heading<"'Types:'", "Types", wrong_types>,
                       section_items<declaration, types_end, next_declaration>, opt<definitions>, opt<anbx_section>> {};

// Knowledge.
struct knowledge_end : sor<boundary, token<"where">, wrong_actions> {};
struct entry_start : seq<identifier, colon> {};
struct entry_comma : seq<comma, at<entry_start>> {};
struct entry
    : seq<node<Kind::entry, expect<"a role", name>, expect<"':' and what the role knows", colon>, a_term,
               star<not_at<entry_comma>, separator, a_term>, opt<last_comma>>,
          expect<"',' or ';'", sor<semicolon, at<knowledge_end>,
                                   mistake<entry_comma, "does not end a role's knowledge", "write a semicolon", ";">,
                                   omission<entry_start, "a ';' is missing here",
                                            "put a semicolon between the roles", ";">>>> {};
// The sign for 'not equal' has become /= when the file was decoded.
struct unequal : node<Kind::unequal, a_term, expect<"'!='", any_of<"!=", "/=">>, a_term> {};
struct where : recover<seq<token<"where">, items<unequal>,
                           opt<mistake<semicolon, "does not end a 'where' clause", "put commas between the conditions, and nothing after them">>,
                           expect<"',' or 'Actions:'", at<sor<boundary, wrong_actions>>>>,
                       boundary> {};
struct knowledge : section<heading<"'Knowledge:'", "Knowledge", wrong_knowledge>,
                           section_items<sor<anbx_sharing, entry>, knowledge_end, seq<line_start, entry_start>>, opt<where>> {};

// Actions.
struct transmission
    : node<Kind::transmission, expect<"a role", peer>, expect<"an arrow such as '->'", arrow>,
           expect<"the role that receives", peer>, opt<anbx_mode>, expect<"':' and a message", colon>, message> {};
struct actions_end : sor<boundary, wrong_goals> {};
struct numbering : mistake<seq<at<digit>, word, any_of<".", ")", ":">>, "numbers an action, which AnB does not",
                        "remove it", ""> {};
struct action
    : seq<opt<numbering>, transmission,
          opt<mistake<sor<semicolon, seq<token<".">, line_start>>, "does not end an action", "remove it", "">>,
          expect<"',' or the next action", at<sor<actions_end, action_start, numbering>>>> {};
struct actions : section<heading<"'Actions:'", "Actions", wrong_actions>,
                         section_items<action, actions_end, action_start>> {};

// Goals.
struct authenticated : seq<expect<"'authenticates'", token<"authenticates">>, expect<"a role", peer>,
                           expect<"'on' and a message", token<"on">>, message> {};
struct sharers : seq<token<"secret">, expect<"'between'", token<"between">>, items<expect<"a role", peer>>> {};
struct deadline : operation<Kind::goal_at, token<"at">, at<digit>, name> {};
struct goal
    : seq<sor<seq<at<action_start>, transmission>,
              node<Kind::weak_authentication, at<peer_ahead, token<"weakly">>, peer, token<"weakly">, authenticated>,
              node<Kind::authentication, at<authentication_start>, peer, authenticated>,
              seq<expect<"a goal", at<sor<identifier, any_of<"{", "(">>>>, message,
                  expect<"'secret between', 'authenticates' or an arrow",
                         sor<operation<Kind::guessable_secret, token<"guessable">, expect<"'secret'", sharers>>,
                             operation<Kind::secret, sharers>>>>>,
          opt<deadline>, opt<semicolon>> {};
struct goals : section<heading<"'Goals:'", "Goals", wrong_goals>,
                       section_items<goal, boundary, seq<line_start, sor<action_start, authentication_start>>>> {};

// Abstractions serve only OFMC's fixed-point module.
struct abstraction : seq<token<"Abstraction">, star<any_token>> {};
struct file : seq<file_start, node<Kind::list, title, types, knowledge, actions, goals, opt<abstraction>,
                                   recover<expect<"the end of the file", eof>, eof>>> {};

// clang-format on

class Parser : public RecoveringParser<Kind, blanks> {
 public:
  Parser(DiagnosticLog& log, const Budget& budget, HintSource hint_for)
      : RecoveringParser(log, budget, hint_for), diagnostics_(log) {}

  // Only the first foreign comment of each kind is reported, so that the others hide no error.
  void take(int /*tag*/, std::string_view opener) {
    if (add_once(openers_, opener))
      diagnostics_.error(opener, about("'{}' does not start a comment in AnB", opener),
                         {"start each line of a comment with '#'",
                          opener.ends_with('*') ? Mend{} : Mend{std::string(opener), "#"}});
  }

 private:
  DiagnosticLog& diagnostics_;
  std::vector<std::string_view> openers_;
};

}  // namespace sate::anb::grammar
