// Figure 3 of the AVISS report, with formulas for conditions and goals, and with what SATMC added to it.
#pragma once

#include "frontend/sate/tree.hpp"
#include "frontend/syntax/peg.hpp"

namespace sate::spec::grammar {

using namespace syntax;

// clang-format off
struct comment : sor<seq<one<'%'>, until<eolf>>,
                     seq<spelt<"/*">, expect<"a comment that is closed by */", until<spelt<"*/">>>>> {};
struct blanks : star<sor<space, comment>> {};
template <Text... Words> struct opening : seq<any_of<Words...>, token<"(">> {};
struct comma : expect<"','", token<",">> {};
struct closing : expect<"')'", token<")">> {};
struct end_of_arguments : expect<"',' or ')'", token<")">> {};
struct full_stop : expect<"'.' at the end of the assertion", token<".">> {};

struct quoted : seq<one<'\''>, expect<"a name and its closing quote", seq<plus<not_one<'\'', '\n'>>, one<'\''>>>> {};
struct name : lexeme<sor<plus<identifier_other>, quoted>> {};
struct term;
struct argument : expect<"a term", term> {};
struct term : node<Part::term, name, opt<token<"(">, nested<list<argument, token<",">>>, end_of_arguments>> {};

// Between round brackets a comma is a conjunction, and binds as one; elsewhere it separates arguments.
template <class And> struct formula_with;
struct and_sign : any_of<"&", "/\\"> {};
struct or_sign : any_of<";", "|", "\\/"> {};
struct not_sign : any_of<"~", "\\+"> {};
struct formula;
struct formulas : nested<list<formula, token<",">>> {};
struct conjunct_list : node<Part::all, token<"[">, sor<token<"]">, seq<formulas, expect<"',' or ']'", token<"]">>>>> {};
struct comparison : node<Part::relation, term,
                         opt<sor<node<Part::unequal, any_of<"\\==", "\\=", "!=">>,
                                 node<Part::equal, not_at<spelt<"=>">>, any_of<"==", "=">>>,
                             argument>> {};
struct literal : expect<"a fluent or a formula", sor<
    conjunct_list,
    seq<token<"(">, nested<formula_with<sor<and_sign, token<",">>>>, closing>,
    node<Part::negation, not_sign, nested<literal>>,
    node<Part::negation, opening<"not">, nested<formula>, closing>,
    node<Part::any, opening<"or">, formulas, end_of_arguments>,
    node<Part::all, opening<"and", "on_the_fly_conditions">, formulas, end_of_arguments>,
    comparison>> {};
template <class And> struct disjunction : node<Part::any, list<node<Part::all, list<literal, And>>, or_sign>> {};
template <class And> struct formula_with : node<Part::relation, disjunction<And>,
    opt<sor<node<Part::equivalent, token<"<=>">>, node<Part::implies, token<"=>">>>, disjunction<And>>> {};
struct formula : formula_with<and_sign> {};

struct sort_id : expect<"the name of a sort", node<Part::term, name>> {};
struct arity : expect<"the name of a constant",
                      node<Part::term, name, opt<token<"(">, list<sort_id, token<",">>, end_of_arguments>>> {};
struct fluents : expect<"a list of fluents in square brackets", conjunct_list> {};

template <Part part, Text Word, class... Arguments>
struct asserting : node<part, opening<Word>, Arguments..., closing, full_stop> {};
struct sort_decl : asserting<Part::sort, "sort", sort_id> {};
struct super_sort_decl : asserting<Part::super_sort, "super_sort", sort_id, comma, sort_id> {};
struct constant_decl : asserting<Part::constant, "constant", arity, comma, sort_id> {};
struct invariant : asserting<Part::invariant, "invariant", formula> {};
struct initial_state : asserting<Part::facts, "facts", fluents> {};
struct goal : asserting<Part::goal, "goal", formula, rep_opt<2, token<",">, formula>> {};
struct operator_ : asserting<Part::action, "action",
                             argument, comma, formula, comma, fluents, comma, fluents, comma, fluents> {};
struct simplification : asserting<Part::simplification, "simplification",
                                  argument, comma, fluents, comma, fluents, comma, fluents> {};

// Other Prolog clauses are only delimited.
struct clause_end : seq<one<'.'>, at<sor<space, one<'%'>, eof>>> {};
struct clause_text : sor<comment, seq<one<'\''>, until<one<'\''>>>, seq<one<'"'>, until<one<'"'>>>, any> {};
struct neck : spelt<":-"> {};
struct clause_head : opt<identifier, until<at<sor<neck, clause_end>>, clause_text>> {};
struct prolog_clause : sor<node<Part::prolog_rule, lexeme<clause_head, neck, until<clause_end, clause_text>>>,
                           node<Part::prolog_fact, at<identifier>, lexeme<clause_head, clause_end>>> {};

struct assertion : sor<sort_decl, super_sort_decl, constant_decl, invariant, initial_state, goal, operator_,
                       simplification, prolog_clause> {};
struct file : node<Part::file, file_start, until<eof,
    expect<"an assertion: sort, super_sort, constant, invariant, facts, action or goal", assertion>>> {};
// clang-format on

}  // namespace sate::spec::grammar
