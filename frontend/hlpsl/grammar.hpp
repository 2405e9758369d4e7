// The grammar of section 2.1.1 of the AVISPA user manual. It is wider in two ways, so that later stages can
// word the errors: primed and unprimed expressions, conditions and actions share their rules, and a role's
// sections come in any order. The `mistake` and `omission` rules are the mistakes that people often make.
#pragma once

#include <type_traits>

#include "frontend/protocol/tree.hpp"
#include "frontend/syntax/recovery.hpp"

namespace sate::hlpsl::grammar {

using namespace syntax;
using protocol::Kind;

// clang-format off

// Lexical entities.
struct blanks : star<sor<space, seq<one<'%'>, until<eolf>>>> {};
struct def : seq<token<"def">, token<"=">> {};
struct section_keyword : any_of<"local", "const", "init", "transition", "composition", "intruder_knowledge",
                                "accept", "owns"> {};
struct reserved_word : sor<section_keyword, any_of<"end", "role", "goal", "played_by">> {};
struct simple_type : any_of<"agent", "text", "nat", "bool", "message", "public_key", "symmetric_key", "hash_func",
                            "protocol_id", "channel"> {};
struct used_as_name : seq<reserved_word, not_at<line_start>,
                          at<sor<any_of<"}", ")", ",", "'">, seq<token<".">, not_at<line_start>>, seq<token<":">, simple_type>>>> {};
struct keyword : sor<seq<not_at<used_as_name>, reserved_word>, def> {};
struct closing_brace : seq<line_start, token<"}">, at<sor<any_of<"role", "goal">, eof>>> {};
struct boundary : sor<keyword, closing_brace, eof> {};
struct name : node<Kind::name, sor<mistake<used_as_name, "is a reserved word", "choose another name">, seq<not_at<keyword>, word>>> {};
struct comma : token<","> {};
struct dot : token<"."> {};
struct label : seq<not_at<keyword>, word, dot> {};
struct next_label : seq<line_start, sor<seq<label, word, token<"=">>,
                                        seq<at<digit>, label, opt<word>, token<"(">>>> {};

struct conjunction
    : sor<mistake<lexeme<one<'/'>, rep_min<2, one<'\\'>>>, "has a backslash too many", "write /\\", "/\\">,
          seq<not_at<token<"/\\">, one<'_'>>, token<"/\\">>,
          mistake<any_of<"\\/", "||">, "is not in HLPSL, which has no 'or'", "write one transition for each case">,
          mistake<sor<seq<token<"/">, token<"\\">>, seq<not_at<any_of<"/=", "//", "/*", "/\\">>, token<"/">>,
                   lexeme<one<'\\'>, at<space>>, any_of<"&&", "&", "and">>,
               "is not how HLPSL writes 'and'", "write /\\", "/\\">> {};
struct wrong_arrow : sor<seq<any_of<"=", "--", "-">, token<"|">, opt<token<">">>>,
                         any_of<"==>", "=>", "-->", "->", "|>">> {};
struct arrow : sor<any_of<"=|>", "--|>">, mistake<wrong_arrow, "is not a transition's arrow", "write =|>", "=|>">> {};

// Expressions and formulas.
struct expression;
struct formula;
struct operand;
struct formulas : opt<formula, star<comma, expect<"an expression", formula>>> {};
struct arguments : bracketed<"(", formulas, ")", "',' or ')'"> {};
struct application : seq<name, opt<operation<Kind::primed, token<"'">>>, opt<operation<Kind::call, arguments>>> {};
struct group : node<Kind::group, bracketed<"(", expect<"an expression", formula>, ")", "')'">> {};
struct braces : node<Kind::braces, bracketed<"{", formulas, "}", "'}'">> {};
struct key : expect<"a key after '}_'", operand> {};
struct encryption : operation<Kind::encryption, token<"_">, key> {};
struct operand : sor<application, group, seq<braces, opt<encryption>>> {};
struct expression
    : seq<operand, opt<operation<Kind::concatenation, plus<dot, expect<"a message after '.'", operand>>>>> {};

struct equals : sor<seq<not_at<wrong_arrow>, mistake<token<"==">, "is not how HLPSL compares", "write =", "=">>,
                    seq<not_at<wrong_arrow>, token<"=">>> {};
struct differs : sor<token<"/=">, mistake<any_of<"!=", "<>">, "is not how HLPSL writes 'differs'", "write /=", "/=">> {};
struct becomes : sor<token<":=">, mistake<seq<token<":">, token<"=">>, "is not an assignment", "write :=", ":=">> {};
struct right_side : expect<"an expression", expression> {};
struct formula : seq<expression, opt<sor<operation<Kind::assignment, becomes, right_side>,
                                         operation<Kind::equal, equals, right_side>,
                                         operation<Kind::unequal, differs, right_side>,
                                         operation<Kind::at_most, token<"<=">, right_side>>>> {};

// Types.
struct type_of;
struct type_atom;
struct a_type : expect<"a type", type_of> {};
struct types : seq<a_type, star<comma, a_type>> {};
struct type_atom
    : sor<seq<name, opt<operation<Kind::call, bracketed<"(", types, ")", "')'">>>>,
          node<Kind::group, bracketed<"(", a_type, ")", "')'">>,
          seq<node<Kind::braces, bracketed<"{", types, "}", "'}'">>,
              opt<operation<Kind::encryption, token<"_">, expect<"the type of a key", type_atom>>>>> {};
struct subtype_of
    : seq<type_atom, star<sor<operation<Kind::concatenation, plus<dot, expect<"a type", type_atom>>>,
                              operation<Kind::set_of, token<"set">>>>> {};
struct type_of
    : seq<subtype_of, opt<operation<Kind::function_type, plus<token<"->">, expect<"a type", subtype_of>>>>> {};

// Declarations.
struct next_declaration : seq<not_at<keyword>, word, any_of<",", ":">> {};
struct missing_comma : omission<next_declaration, "a ',' is missing here", "put a comma between declarations", ","> {};
struct names : node<Kind::list, expect<"a name", name>,
                    star<sor<comma, seq<not_at<simple_type>, missing_comma>>, expect<"a name", name>>> {};
struct colon : sor<token<":">, omission<simple_type, "a ':' is missing here", "a declaration reads 'A, B: agent'", ":">> {};
struct declaration : recover<node<Kind::declaration, names, expect<"',' or ':' and a type", colon>, a_type>,
                             sor<boundary, seq<comma, line_start>>> {};
struct last_comma : mistake<seq<any_of<",", ";", ".">, at<sor<boundary, token<")">>>>,
                         "cannot follow the last declaration", "remove it", ""> {};
struct declarations
    : seq<declaration,
          star<not_at<last_comma>,
               sor<comma, mistake<token<";">, "does not separate declarations", "write a comma", ",">, missing_comma>,
               declaration>,
          opt<last_comma>> {};

// Conjunctions of conditions, actions or initial values.
struct next_transition : sor<label, seq<line_start, word, not_at<wrong_arrow>, token<"=">>> {};
struct conjunct_end : sor<conjunction, arrow, boundary, next_label> {};
struct conjunct_start : seq<not_at<keyword>, not_at<label>, word, sor<any_of<"(", ":=">, equals, differs,
                                                                      seq<token<"'">, sor<token<":=">, equals>>>> {};
struct separator
    : sor<conjunction, mistake<seq<any_of<",", ";">, at<sor<conjunct_start, label, boundary>>>,
                            "does not join conditions or actions", "write /\\">> {};
template <Text... Missing>
struct unjoined : omission<conjunct_start, "a /\\ is missing here", "join conditions, and actions, with /\\", Missing...> {};
// After a condition it may as well be the arrow that is missing, so there is no mend.
template <class Follower>
struct missing_conjunction : std::conditional_t<std::is_same_v<Follower, arrow>, unjoined<>, unjoined<" /\\">> {};
struct missing_becomes : seq<at<word, token<"'">, not_at<keyword>, word>, application,
                             operation<Kind::assignment, omission<success, "a ':=' is missing here", "write X' := Value", " :=">,
                                       right_side>> {};
template <Text What, Text Next, class Follower, class Resume = conjunct_end>
struct conjunct : recover<seq<expect<What, sor<missing_becomes, formula>>,
                              expect<Next, at<sor<separator, missing_conjunction<Follower>, Follower>>>>,
                          Resume> {};
template <class Follower>
struct last_separator
    : sor<mistake<seq<any_of<"/\\", ",", ";">, at<token<"intruder_knowledge">>>, "cannot come before intruder_knowledge",
               "intruder_knowledge is a section of its own: remove this, and put it before 'composition'">,
          mistake<seq<any_of<"/\\", ",", ";">, not_at<line_start>, at<section_keyword>, at<Follower>>, "cannot come before a section", "remove it", "">,
          mistake<seq<any_of<"/\\", ",", ";">, at<Follower>>, "has nothing after it", "remove it", "">> {};
template <class Conjunct, class Follower, class Stop = Follower>
struct conjuncts
    : seq<Conjunct,
          star<not_at<last_separator<Follower>>, not_at<Stop>, sor<separator, missing_conjunction<Follower>>, Conjunct>,
          opt<last_separator<Follower>>> {};
struct predicate : conjunct<"an assignment or a condition", "/\\ or the next section", boundary, boundary> {};
struct predicates : conjuncts<predicate, boundary> {};

// Transitions.
struct after_actions : sor<boundary, label> {};
struct conditions : node<Kind::list, conjuncts<conjunct<"a condition", "/\\ or =|>", arrow>, arrow>> {};
struct actions
    : node<Kind::list, conjuncts<conjunct<"an action", "/\\, the next transition or 'end role'", after_actions>,
                                 after_actions, next_transition>> {};
struct transition_label
    : sor<seq<at<label>, name, dot>,
          seq<at<word, sor<word, any_of<":", ")">>>, name,
              sor<mistake<any_of<":", ")">, "does not end a label", "write a dot, as in '1.'", ".">,
                  omission<word, "a '.' is missing after the label", "write it as in '1. State = 0'", ".">>>,
          node<Kind::name, at<word>>> {};  // an empty label is reported later
struct transition
    : recover<node<Kind::transition, expect<"a transition", transition_label>, conditions, expect<"=|>", arrow>, actions>,
              sor<boundary, next_label>> {};

// Composition.
struct compositions;
struct composition;
struct a_composition : expect<"a call of a role", composition> {};
struct iteration_start : seq<token<"/\\">, token<"_">> {};
struct instantiation : seq<name, operation<Kind::call, expect<"'(' and the role's arguments", arguments>>> {};
struct composition
    : sor<node<Kind::iteration, iteration_start,
               expect<"'{'", bracketed<"{", expect<"in(Variables, Set)", application>, "}", "'}'">>, a_composition>,
          node<Kind::group, bracketed<"(", compositions, ")", "/\\ or ')'">>,
          instantiation> {};
struct in_parallel
    : sor<conjunction, at<iteration_start>, mistake<comma, "does not join roles", "write /\\", " /\\">,
          omission<seq<not_at<keyword>, word, token<"(">>, "a /\\ is missing here", "join roles with /\\", " /\\">> {};
struct parallel
    : node<Kind::parallel, a_composition, star<not_at<last_separator<boundary>>, in_parallel, a_composition>,
           opt<last_separator<boundary>>> {};
struct compositions : seq<parallel, opt<operation<Kind::sequence, plus<token<";">, parallel>>>> {};

// Roles.
struct next_role : seq<token<"role">, not_at<line_start>, word, token<"(">> {};
struct parameters
    : node<Kind::parameters, expect<"'(' and the role's parameters",
                                    bracketed<"(", opt<not_at<token<")">>, declarations>, ")", "',' or ')'">>> {};
struct player : node<Kind::player, token<"played_by">, expect<"the agent who plays the role", name>> {};
struct role_header
    : seq<parameters, opt<player>,
          sor<def, mistake<seq<token<"def">, opt<any_of<":=", ":">>>, "lacks its '='", "write def=", "def=">,
              mistake<token<"{">, "does not open a role's body", "a role's body stands between def= and end role">,
              omission<section_keyword, "'def=' is missing here", "a role's header ends with def=", " def=">,
              expect<"'played_by' or 'def='", def>>> {};
struct knowledge
    : node<Kind::knowledge, token<"intruder_knowledge">,
           sor<token<"=">, mistake<any_of<":=", ":">, "does not follow intruder_knowledge", "write =", "=">,
               expect<"'='", token<"=">>>,
           expect<"'{'", bracketed<"{", formulas, "}", "',' or '}'">>> {};
struct section
    : sor<node<Kind::locals, token<"local">, declarations>,
          node<Kind::owns, token<"owns">, names>,
          node<Kind::constants, token<"const">, declarations>,
          node<Kind::init, token<"init">, predicates>,
          node<Kind::accept, token<"accept">, predicates>,
          knowledge,
          node<Kind::transitions, token<"transition">, star<not_at<boundary>, transition>>,
          node<Kind::composition, token<"composition">, opt<not_at<boundary>, compositions>>,
          player> {};
struct role_end : sor<any_of<"end", "role", "goal">, closing_brace, eof> {};
struct section_end : sor<section_keyword, role_end> {};
struct end_role
    : sor<seq<token<"end">, not_at<line_start, next_role>, token<"role">>,
          mistake<seq<token<"end">, opt<not_at<line_start>, word>>, "does not end a role", "write 'end role'", "end role">,
          mistake<closing_brace, "does not end a role", "write 'end role'", "end role">,
          omission<success, "'end role' is missing here", "every role ends with 'end role'", "\nend role">> {};
struct role
    : node<Kind::role, token<"role">, expect<"the role's name", name>, recover<role_header, section_end>,
           star<not_at<role_end>, recover<expect<"the role's next section or 'end role'", section>, section_end>>,
           end_role> {};

// Goals.
struct goal_keyword : any_of<"secrecy_of", "authentication_on", "weak_authentication_on"> {};
struct goal_end : sor<goal_keyword, token<"[]">, boundary> {};
struct goal_label : expect<"a label", seq<not_at<goal_keyword>, name>> {};
struct goal_formula
    : sor<node<Kind::goal, node<Kind::name, goal_keyword>, goal_label,
               star<comma, not_at<goal_end>, goal_label>, opt<mistake<any_of<",", ";", "/\\">, "does not separate goals", "remove it", "">>>,
          node<Kind::property, token<"[]">, star<not_at<goal_end>, any_token>>> {};
struct last_call : seq<word, token<"(">, token<")">> {};
struct goal_declaration
    : node<Kind::goals, token<"goal">,
           star<not_at<sor<boundary, last_call>>,
                recover<expect<"secrecy_of, authentication_on or weak_authentication_on", goal_formula>, goal_end>>,
           sor<seq<token<"end">, token<"goal">>,
               mistake<seq<token<"end">, opt<not_at<line_start>, word>>, "does not end the goals", "write 'end goal'", "end goal">,
               omission<success, "'end goal' is missing here", "the goal section ends with 'end goal'", "\nend goal">>> {};

// A specification ends with the call of its main role. AVISPA reads nothing after that.
struct main_call : seq<at<word, token<"(">, not_at<next_declaration, star<word, comma>, word, token<":">>,
                          not_at<word, token<":">>>, instantiation> {};
struct rest : node<Kind::ignored, plus<any_token>> {};
struct part : sor<role, goal_declaration, seq<main_call, opt<goal_declaration>, opt<rest>>> {};
struct specification
    : node<Kind::list, star<not_at<eof>, recover<expect<"'role', 'goal' or the call of the main role", part>,
                                                 sor<next_role, seq<line_start, token<"goal">>>>>> {};
struct file : seq<file_start, specification> {};

// clang-format on

using Parser = RecoveringParser<Kind, blanks>;

}  // namespace sate::hlpsl::grammar
