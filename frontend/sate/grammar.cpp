// Figure 3 of the AVISS report, with formulas for conditions and goals, and with what SATMC added to it.
#include "frontend/sate/grammar.hpp"

#include "frontend/syntax/tree_peg.hpp"

namespace sate::spec {
namespace grammar {

using namespace tao::pegtl;
using syntax::expect;
using syntax::nested;
using syntax::node;

// clang-format off
struct comment : sor<seq<one<'%'>, until<eolf>>,
                     seq<string<'/', '*'>, expect<until<string<'*', '/'>>, "a comment that is closed by */">>> {};
struct blanks : star<sor<space, comment>> {};
template <char... cs> struct token : seq<string<cs...>, blanks> {};
template <class Word> struct opening : seq<Word, not_at<identifier_other>, blanks, token<'('>> {};
struct comma : expect<token<','>, "','"> {};
struct closing : expect<token<')'>, "')'"> {};
struct end_of_arguments : expect<token<')'>, "',' or ')'"> {};
struct full_stop : expect<token<'.'>, "'.' at the end of the assertion"> {};

struct quoted : seq<one<'\''>, expect<seq<plus<not_one<'\'', '\n'>>, one<'\''>>, "a name and its closing quote">> {};
struct name : seq<sor<plus<identifier_other>, quoted>, blanks> {};
struct term;
struct argument : expect<term, "a term"> {};
struct term : node<Part::term, name, opt<token<'('>, nested<list<argument, token<','>>>, end_of_arguments>> {};

// Between round brackets a comma is a conjunction, and binds as one; elsewhere it separates arguments.
template <class And> struct formula_with;
struct and_sign : sor<token<'&'>, token<'/', '\\'>> {};
struct or_sign : sor<token<';'>, token<'|'>, token<'\\', '/'>> {};
struct not_sign : sor<token<'~'>, token<'\\', '+'>> {};
struct formula;
struct formulas : nested<list<formula, token<','>>> {};
struct bracketed : node<Part::all, token<'['>, sor<token<']'>, seq<formulas, expect<token<']'>, "',' or ']'">>>> {};
struct comparison : node<Part::relation, term,
                         opt<sor<node<Part::unequal, sor<token<'\\', '=', '='>, token<'\\', '='>, token<'!', '='>>>,
                                 node<Part::equal, not_at<string<'=', '>'>>, sor<token<'=', '='>, token<'='>>>>,
                             argument>> {};
struct literal : expect<sor<
    bracketed,
    seq<token<'('>, nested<formula_with<sor<and_sign, token<','>>>>, closing>,
    node<Part::negation, not_sign, nested<literal>>,
    node<Part::negation, opening<TAO_PEGTL_STRING("not")>, nested<formula>, closing>,
    node<Part::any, opening<TAO_PEGTL_STRING("or")>, formulas, end_of_arguments>,
    node<Part::all, opening<sor<TAO_PEGTL_STRING("and"), TAO_PEGTL_STRING("on_the_fly_conditions")>>,
         formulas, end_of_arguments>,
    comparison>, "a fluent or a formula"> {};
template <class And> struct disjunction : node<Part::any, list<node<Part::all, list<literal, And>>, or_sign>> {};
template <class And> struct formula_with : node<Part::relation, disjunction<And>,
    opt<sor<node<Part::equivalent, token<'<', '=', '>'>>, node<Part::implies, token<'=', '>'>>>, disjunction<And>>> {};
struct formula : formula_with<and_sign> {};

struct sort_id : expect<node<Part::term, name>, "the name of a sort"> {};
struct arity : expect<node<Part::term, name, opt<token<'('>, list<sort_id, token<','>>, end_of_arguments>>,
                      "the name of a constant"> {};
struct fluents : expect<bracketed, "a list of fluents in square brackets"> {};

template <Part part, class Word, class... Arguments>
struct asserting : node<part, opening<Word>, Arguments..., closing, full_stop> {};
struct sort_decl : asserting<Part::sort, TAO_PEGTL_STRING("sort"), sort_id> {};
struct super_sort_decl : asserting<Part::super_sort, TAO_PEGTL_STRING("super_sort"), sort_id, comma, sort_id> {};
struct constant_decl : asserting<Part::constant, TAO_PEGTL_STRING("constant"), arity, comma, sort_id> {};
struct invariant : asserting<Part::invariant, TAO_PEGTL_STRING("invariant"), formula> {};
struct initial_state : asserting<Part::facts, TAO_PEGTL_STRING("facts"), fluents> {};
struct goal : asserting<Part::goal, TAO_PEGTL_STRING("goal"), formula, rep_opt<2, token<','>, formula>> {};
struct operator_ : asserting<Part::action, TAO_PEGTL_STRING("action"),
                             argument, comma, formula, comma, fluents, comma, fluents, comma, fluents> {};
struct simplification : asserting<Part::simplification, TAO_PEGTL_STRING("simplification"),
                                  argument, comma, fluents, comma, fluents, comma, fluents> {};

// Other Prolog clauses are only delimited.
struct clause_end : seq<one<'.'>, at<sor<space, one<'%'>, eof>>> {};
struct clause_text : sor<comment, seq<one<'\''>, until<one<'\''>>>, seq<one<'"'>, until<one<'"'>>>, any> {};
struct neck : string<':', '-'> {};
struct clause_head : opt<identifier, until<at<sor<neck, clause_end>>, clause_text>> {};
struct prolog_clause : seq<sor<node<Part::prolog_rule, clause_head, neck, until<clause_end, clause_text>>,
                               node<Part::prolog_fact, at<identifier>, clause_head, clause_end>>, blanks> {};

struct assertion : sor<sort_decl, super_sort_decl, constant_decl, invariant, initial_state, goal, operator_,
                       simplification, prolog_clause> {};
struct sate_spec : seq<blanks, until<eof, expect<assertion,
    "an assertion: sort, super_sort, constant, invariant, facts, action or goal">>> {};
// clang-format on

}  // namespace grammar

std::vector<Node> parse_spec(const Source& source, const Budget& budget) {
  syntax::Parsing<Part> parsing{source, budget};
  syntax::parse<grammar::sate_spec>(parsing);
  return std::move(parsing.nodes);
}

}  // namespace sate::spec
