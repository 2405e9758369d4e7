// The grammar of section 3.1.2 of the AVISPA user manual. A condition has the syntax of a fact.
#pragma once

#include "frontend/protocol/tree.hpp"
#include "frontend/syntax/recovery.hpp"

namespace sate::avispa::grammar {

using namespace syntax;
using protocol::Kind;

// clang-format off

struct blanks : star<sor<space, seq<one<'%'>, until<eolf>>>> {};
struct keyword : any_of<"section", "step", "initial_state", "property", "attack_state"> {};
struct boundary : sor<keyword, eof> {};
struct name : node<Kind::name, not_at<keyword>, word> {};
struct a_name : expect<"a name", name> {};
struct comma : token<","> {};
struct names : seq<a_name, star<comma, a_name>> {};
struct defined_as : expect<"':='", token<":=">> {};

// Terms, and types, which look the same.
struct term;
struct a_term : expect<"a term", term> {};
struct terms : opt<term, star<comma, a_term>> {};
struct term : sor<seq<name, opt<operation<Kind::call, bracketed<"(", terms, ")", "',' or ')'">>>>,
                  node<Kind::braces, bracketed<"{", names, "}", "',' or '}'">>> {};
struct a_type : expect<"a type", term> {};
struct a_fact : expect<"a fact", term> {};
struct state : node<Kind::list, a_fact, star<any_of<".", "&">, a_fact>> {};
struct variables : node<Kind::ignored, opt<bracketed<"(", opt<at<word>, names>, ")", "',' or ')'">>> {};
struct header : seq<a_name, variables, defined_as> {};

struct signature_declaration
    : node<Kind::signature, a_name,
           sor<seq<token<">">, a_type>,
               seq<expect<"':'", token<":">>, a_type, star<token<"*">, a_type>, expect<"'*' or '->'", token<"->">>, a_type>>> {};
struct type_declaration : node<Kind::declaration, node<Kind::list, names>, expect<"',' or ':'", token<":">>, a_type> {};
struct initial_state : node<Kind::init, token<"initial_state">, a_name, defined_as, state> {};
struct exists : node<Kind::list, opt<token<"=[">, expect<"'exists'", token<"exists">>, names, expect<"',' or ']'", token<"]">>>> {};
struct rule : node<Kind::transition, token<"step">, header, state, exists, expect<"'.', '&' or '=>'", token<"=>">>, state> {};
struct property : node<Kind::property, token<"property">, header, star<not_at<boundary>, any_token>> {};
struct attack_state : node<Kind::attack_state, any_of<"attack_state", "goal">, header, state> {};

struct section_end : sor<token<"section">, eof> {};
template <Text Title, Text Expected, class Item, class Resume = section_end>
struct section : seq<token<Title>, expect<"':'", token<":">>,
                     star<not_at<section_end>, recover<expect<Expected, Item>, sor<section_end, Resume>>>> {};
struct prelude_section
    : mistake<seq<any_of<"typeSymbols", "equations", "intruder">, star<not_at<section_end>, any_token>>,
           "is not supported", "the types, the equations and the intruder are those of AVISPA's prelude"> {};
struct known_section
    : sor<section<"signature", "a declaration", signature_declaration>,
          section<"types", "a declaration", type_declaration>,
          section<"inits", "'initial_state'", initial_state>,
          section<"rules", "'step'", rule, token<"step">>,
          section<"properties", "'property'", property, token<"property">>,
          section<"attack_states", "'attack_state'", attack_state, token<"attack_state">>,
          section<"goals", "'goal'", attack_state>,
          prelude_section> {};
// The items of all sections: declarations, initial states, rules, properties and attack states.
struct sections
    : node<Kind::list,
           star<not_at<eof>, recover<seq<expect<"'section'", token<"section">>,
                                         expect<"signature, types, inits, rules, properties or attack_states", known_section>>,
                                     section_end>>> {};
struct file : seq<file_start, sections> {};

// clang-format on

using Parser = RecoveringParser<Kind, blanks>;

}  // namespace sate::avispa::grammar
