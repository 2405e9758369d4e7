// The grammar of ProVerif's typed language, after appendix A of the manual of ProVerif 2.05. It differs from
// that in two ways:
// - One rule reads the terms of processes, of rewrite rules and of queries, so that a later stage can word
//   the errors.
// - Statements in sequence are a list, where the manual nests each in the one before. So a long process takes
//   no more stack than a short one.
// The `mistake` and `omission` rules are the mistakes that people often make.
#pragma once

#include "frontend/code_lines.hpp"
#include "frontend/proverif/syntax/parse.hpp"
#include "frontend/syntax/recovery.hpp"

namespace sate::proverif::reading::grammar {

using namespace syntax;

struct comment : Custom<comment, any> {
  template <apply_mode>
  static bool run(Cursor& in, auto& /*state*/) {
    const std::string_view rest(in.current(), in.size());
    if (!rest.starts_with("(*")) return false;
    in.bump(length_of_nested_comment(rest).value_or(rest.size()));
    return true;
  }
};

// A word that `Accepts`.
template <bool (*Accepts)(std::string_view)>
struct word_that : Custom<word_that<Accepts>, any> {
  template <apply_mode>
  static bool run(Cursor& in, auto& /*state*/) {
    const std::string_view found = leading_word({in.current(), in.size()});
    if (found.empty() || !Accepts(found)) return false;
    in.bump(found.size());
    return true;
  }
};
inline bool is_identifier(std::string_view found) { return !is_keyword(found); }

// Unlike `spelt`, this knows that `in'` is a name.
template <Text Spelling>
struct whole_word : Custom<whole_word<Spelling>, any> {
  template <apply_mode>
  static bool run(Cursor& in, auto& /*state*/) {
    const std::string_view rest(in.current(), in.size());
    if (!rest.starts_with(Spelling.view()) || leading_word(rest) != Spelling.view()) return false;
    in.bump(Spelling.view().size());
    return true;
  }
};

// `Branch`, at most once for each step of a sequence that can have an `else`. A further one belongs to a
// sequence around this one. The list of the steps and what follows them have just been read.
template <class Branch>
struct branches : Custom<branches<Branch>, star<Branch>> {
  template <apply_mode Mode>
  static bool run(Cursor& in, auto& state) {
    for (const Node& step : state.stack[state.stack.size() - 2].children)
      if (takes_else(step[0].kind) && !attempt<Mode, Branch>(in, state)) break;
    return true;
  }
};

// Matches nothing, unless a token starts in the first column.
struct indented : Custom<indented, success> {
  template <apply_mode>
  static bool run(Cursor& in, auto& state) {
    return in.current() != state.text().data() && in.current()[-1] != '\n';
  }
};

struct after_error : Custom<after_error, success> {
  template <apply_mode>
  static bool run(Cursor& /*in*/, auto& state) {
    return state.stack.back().kind == Kind::error;
  }
};

// clang-format off

// Lexical entities.
struct blanks : star<sor<space, comment>> {};
template <Text Spelling>
using keyword = lexeme<whole_word<Spelling>>;
// A sign that is not the start of a longer one.
template <Text Spelling, char... Next>
using sign = lexeme<spelt<Spelling>, not_at<one<Next...>>>;
struct identifier : lexeme<word_that<is_identifier>> {};
struct name : node<Kind::name, identifier> {};
struct a_name : expect<"a name", name> {};
struct number : node<Kind::number, lexeme<plus<digit>>> {};
struct a_number : expect<"a number", number> {};
struct quoted : lexeme<one<'"'>, star<sor<seq<one<'\\'>, any>, not_one<'"'>>>, one<'"'>> {};
struct comma : token<","> {};
struct colon : token<":"> {};
struct semicolon : token<";"> {};
struct dot : token<"."> {};
struct equals : sor<sign<"=", '=', '>'>, mistake<sign<"==", '>'>, "is no operator", "write '='", "=">> {};
struct an_equals : expect<"'='", equals> {};
struct left_arrow : sign<"<-", '>'> {};
struct identifiers : list<identifier, comma> {};
struct names : node<Kind::list, a_name, star<comma, a_name>> {};
struct nothing_listed : node<Kind::list, success> {};
template <class Item, Text Expected>
struct in_brackets : bracketed<"(", opt<Item, star<comma, expect<Expected, Item>>>, ")", "',' or ')'"> {};

// Types, variables and options.
struct type_word : sor<identifier, keyword<"channel">> {};
struct type_name : node<Kind::name, type_word> {};
struct a_type : seq<expect<"':' and a type", colon>, expect<"a type", type_name>> {};
struct types : node<Kind::list, in_brackets<type_name, "a type">> {};
struct some_types : expect<"'('", types> {};
struct variables : node<Kind::variables, at<identifier>, names, a_type,
                        opt<node<Kind::fail, keyword<"or">, expect<"'fail'", keyword<"fail">>>>> {};
struct variable_list : node<Kind::list, list<expect<"a variable", variables>, comma>> {};
struct option : seq<a_name, opt<equals, sor<identifier, seq<token<"{">, identifiers, token<"}">>>>> {};
struct options : node<Kind::list, opt<bracketed<"[", list<option, comma>, "]", "',' or ']'">>> {};
// What only steers ProVerif, as in `new n[x]: key` and `in(c, x: key) [precise]`.
struct advice : opt<token<"[">, star<sor<identifier, comma, colon, keyword<"sync">, any_of<"<", ">">>>, token<"]">> {};

// Patterns.
struct term;
struct sum;
struct pattern;
struct a_term : expect<"a term", term> {};
struct a_pattern : expect<"a pattern", pattern> {};
struct patterns : in_brackets<pattern, "a pattern"> {};
struct choice_keyword : sor<keyword<"choice">, keyword<"diff">> {};
struct binder : node<Kind::binder, node<Kind::name, sor<identifier, token<"_">>>, opt<at<colon>, a_type>> {};
struct simple_pattern
    : sor<node<Kind::call, at<identifier, one<'('>>, name, patterns>, binder, number, node<Kind::tuple, patterns>,
          node<Kind::equal_to, equals, expect<"a term", sum>>,
          node<Kind::choice, choice_keyword, bracketed<"[", list<a_pattern, comma>, "]", "',' or ']'">, opt<at<colon>, a_type>>> {};
struct pattern : nested<simple_pattern, star<operation<Kind::plus, token<"+">, expect<"a pattern", simple_pattern>>>> {};

// The statements that terms and processes share.
struct arguments : in_brackets<term, "a term"> {};
struct some_arguments : expect<"'('", arguments> {};
struct application : seq<name, opt<operation<Kind::call, arguments>>> {};
struct action
    : sor<node<Kind::fresh, keyword<"new">, a_name, advice, a_type>,
          node<Kind::fresh, at<identifier, token<"<-R">>, name, token<"<-R">, expect<"a type", type_name>>,
          node<Kind::assignment, at<sor<identifier, token<"_">>, opt<colon, type_word>, left_arrow>, binder, left_arrow, a_term>,
          node<Kind::event, keyword<"event">, expect<"an event", application>, advice>,
          node<Kind::insert, keyword<"insert">, node<Kind::call, a_name, some_arguments>>> {};
struct test : node<Kind::test, keyword<"if">, expect<"a condition", term>> {};
struct such_that : node<Kind::such_that, keyword<"let">, at<list<seq<identifiers, colon, type_word>, comma>, keyword<"suchthat">>,
                        variable_list, keyword<"suchthat">, a_term, advice> {};
struct let : sor<such_that, node<Kind::let, keyword<"let">, a_pattern, an_equals, a_term>> {};
struct get : node<Kind::get, keyword<"get">, node<Kind::call, a_name, expect<"'('", patterns>>,
                  opt<keyword<"suchthat">, a_term>, advice> {};
// In the first column, `let` and `event` more likely start a declaration.
struct let_or_event : sor<keyword<"let">, keyword<"event">> {};
struct statement_start
    : sor<keyword<"new">, keyword<"out">, keyword<"if">, keyword<"insert">, keyword<"get">, seq<indented, let_or_event>> {};
struct then : expect<"'then'", sor<keyword<"then">, omission<statement_start, "a 'then' is missing here", "", " then">>> {};
struct in_keyword : sor<keyword<"in">, mistake<semicolon, "does not follow 'let' or 'get'", "write 'in'", " in">,
                        omission<statement_start, "an 'in' is missing here", "", " in">> {};
template <class Step, class Rest>
struct sequence : node<Kind::sequence, node<Kind::list, plus<node<Kind::step, Step>>>, Rest, branches<seq<keyword<"else">, Rest>>> {};

// Terms and formulas, from the tightest operator to the loosest.
struct bound_name : node<Kind::bound_name, keyword<"new">, a_name, not_at<advice, colon>,
                         opt<bracketed<"[", opt<list<seq<sor<name, node<Kind::number, token<"!">, lexeme<plus<digit>>>>, an_equals, a_term>,
                                                     semicolon>>, "]", "';' or ']'">>> {};
struct fact_keyword : sor<keyword<"event">, token<"inj-event">, keyword<"table">> {};
struct fact : node<Kind::call, at<fact_keyword, one<'('>>, node<Kind::name, fact_keyword>, arguments> {};
struct term_step : seq<not_at<keyword<"event">, one<'('>>, not_at<keyword<"new">, identifier, not_at<advice, colon>>,
                       sor<seq<action, expect<"';'", semicolon>>, seq<test, then>, seq<sor<let, get>, expect<"'in'", in_keyword>>>> {};
struct primary
    : sor<sequence<term_step, a_term>,
          seq<sor<fact, application>, opt<operation<Kind::in_phase, keyword<"phase">, a_number>>,
              opt<operation<Kind::at_time, token<"@">, a_name>>>,
          number, node<Kind::tuple, arguments>, bound_name, node<Kind::fail, keyword<"fail">>,
          node<Kind::negation, keyword<"not">, expect<"'('", bracketed<"(", a_term, ")", "')'">>>,
          node<Kind::choice, choice_keyword, expect<"'['", bracketed<"[", list<a_term, comma>, "]", "',' or ']'">>>> {};
template <Kind Operator, class Sign, class Operand>
using infix = operation<Operator, Sign, expect<"a term", Operand>>;
struct sum : seq<primary, star<sor<infix<Kind::plus, token<"+">, primary>, operation<Kind::minus, sign<"-", '>'>, a_number>>>> {};
struct differs : sor<token<"<>">, mistake<token<"!=">, "is no operator", "write '<>'", "<>">> {};
struct order : seq<sum, opt<sor<infix<Kind::at_most, token<"<=">, sum>, infix<Kind::at_least, token<">=">, sum>,
                                infix<Kind::less, sign<"<", '>', '-'>, sum>, infix<Kind::greater, token<">">, sum>>>> {};
struct disequality : seq<order, opt<infix<Kind::unequal, differs, order>>> {};
struct equality : seq<disequality, opt<infix<Kind::equal, equals, disequality>>> {};
struct conjunction : seq<equality, opt<operation<Kind::conjunction, plus<token<"&&">, expect<"a term", equality>>>>> {};
struct disjunction : seq<conjunction, opt<operation<Kind::disjunction, plus<token<"||">, expect<"a term", conjunction>>>>> {};
struct arrow : sor<token<"==>">, mistake<any_of<"=>", "->", "-->">, "is no operator", "a correspondence is written with '==>'", "==>">> {};
struct term : nested<disjunction, opt<infix<Kind::implies, arrow, disjunction>>> {};

// Processes. What follows ';', 'in', 'then' or 'else' extends over '|', and what follows '!' does not.
struct process;
struct a_process : expect<"a process", process> {};
template <class Second>
struct channel_and : expect<"'('", bracketed<"(", seq<expect<"a channel", term>, expect<"','", comma>, Second>, ")", "')'">> {};
struct process_action
    : sor<node<Kind::input, keyword<"in">, channel_and<a_pattern>, advice>,
          node<Kind::output, keyword<"out">, channel_and<a_term>, opt<token<"}">>>,
          node<Kind::phase, keyword<"phase">, a_number>, node<Kind::sync, keyword<"sync">, a_number, advice>, action> {};
struct goes_on : sor<semicolon, omission<sor<statement_start, keyword<"in">>, "a ';' is missing here", "", ";">> {};
struct process_step : sor<seq<process_action, goes_on>, seq<test, then>, seq<sor<let, get>, in_keyword>> {};
template <class Statement, class... Rest>
struct last : node<Kind::sequence, node<Kind::list, node<Kind::step, Statement>>, node<Kind::nil, success>, Rest...> {};
struct bound : seq<identifier, token<"<=">, identifier> {};
struct cryptoverif_module : seq<identifier, advice, token<"{">> {};  // an output closes it
struct unit
    : nested<sor<sequence<process_step, a_process>, last<sor<process_action, let>>, last<get, opt<keyword<"else">, a_process>>,
                 node<Kind::nil, sor<lexeme<one<'0'>, not_at<digit>>, keyword<"yield">>>,
                 node<Kind::replication, sor<seq<token<"!">, opt<bound>>, seq<keyword<"foreach">, bound, keyword<"do">>>,
                      expect<"a process", unit>>,
                 seq<cryptoverif_module, a_process>, bracketed<"(", a_process, ")", "')'">, seq<application, advice>>> {};
struct bar : sor<sign<"|", '|'>, mistake<token<"||">, "joins conditions, not processes", "write '|'", "|">> {};
struct process : seq<unit, opt<operation<Kind::parallel, plus<bar, expect<"a process", unit>>>>> {};

// Queries.
struct claim_variables : sor<seq<at<identifiers, colon>, variable_list, expect<"';'", semicolon>>, nothing_listed> {};
struct public_variables : seq<keyword<"public_vars">, names> {};
struct formula : node<Kind::claim, expect<"a query", term>, opt<public_variables>> {};
struct query
    : sor<node<Kind::secret, keyword<"secret">, a_name, sor<public_variables, nothing_listed>, options>,
          node<Kind::ignored, keyword<"putbegin">, fact_keyword, colon, identifiers>, formula> {};
struct lemma : node<Kind::claim, expect<"a query", term>,
                    opt<node<Kind::list, keyword<"for">, token<"{">, until<token<"}">, any_token>>>> {};
struct among : node<Kind::among, a_name, opt<keyword<"among">, some_arguments>> {};
template <Kind Declaration, Text Keyword, class Claim, class Separator = semicolon>
struct claims : node<Declaration, keyword<Keyword>, claim_variables, node<Kind::list, list<Claim, Separator>>, options> {};

// Declarations.
struct rule : node<Kind::rule, sor<seq<keyword<"forall">, variable_list, expect<"';'", semicolon>>, nothing_listed>, a_term> {};
template <class Separator>
struct rules : node<Kind::list, list<rule, Separator>> {};
struct parameters : node<Kind::list, opt<in_brackets<variables, "a variable">>> {};
struct declaration_start : lexeme<word_that<only_starts_declarations>> {};
struct skipped_token : sor<lexeme<plus<digit>, one<'.'>, plus<digit>>, quoted, any_token> {};
struct declaration
    : sor<node<Kind::type, keyword<"type">, a_name, options>,
          node<Kind::free_names, keyword<"free">, names, a_type, options>,
          node<Kind::channels, keyword<"channel">, names>,
          node<Kind::constants, keyword<"const">, names, a_type, options>,
          node<Kind::function, keyword<"fun">, a_name, some_types, a_type, opt<keyword<"reduc">, rules<keyword<"otherwise">>>, options>,
          node<Kind::reductions, keyword<"reduc">, rules<semicolon>, options>,
          node<Kind::equations, keyword<"equation">, rules<semicolon>, options>,
          node<Kind::event_declaration, keyword<"event">, a_name, sor<types, nothing_listed>>,
          node<Kind::table_declaration, keyword<"table">, a_name, some_types>,
          node<Kind::predicate, keyword<"pred">, a_name, sor<types, nothing_listed>, options>,
          node<Kind::process_macro, keyword<"let">, a_name, parameters, an_equals, a_process>,
          node<Kind::term_macro, keyword<"letfun">, a_name, parameters, an_equals, a_term>,
          node<Kind::setting, keyword<"set">, a_name, an_equals, expect<"a value", sor<name, number, node<Kind::name, quoted>>>>,
          node<Kind::expansion, keyword<"expand">, a_name, some_types>,
          node<Kind::weak_secret, keyword<"weaksecret">, a_name>,
          claims<Kind::query, "query", query>, claims<Kind::lemma, "lemma", lemma>, claims<Kind::axiom, "axiom", lemma>,
          claims<Kind::restriction, "restriction", lemma>, claims<Kind::assumption, "not", formula>,
          claims<Kind::noninterference, "noninterf", among, comma>,
          node<Kind::ignored, keyword<"implementation">, star<not_at<dot>, skipped_token>>,
          node<Kind::ignored, lexeme<word_that<starts_ignored_declaration>>, star<not_at<sor<dot, declaration_start>>, skipped_token>>> {};
struct full_stop : sor<dot, omission<sor<declaration_start, let_or_event>, "a '.' is missing here", "", ".">,
                       mistake<seq<semicolon, at<declaration_start>>, "does not end a declaration", "write '.'", ".">> {};
template <class End>
struct declarations;
struct definition : node<Kind::definition, keyword<"def">, a_name, some_types, expect<"'{'", token<"{">>,
                         nested<declarations<token<"}">>>, expect<"'}'", token<"}">>> {};
struct proof : node<Kind::ignored, keyword<"proof">, expect<"'{'", token<"{">>, expect<"'}'", until<token<"}">, skipped_token>>> {};
template <class End>
struct declarations
    : node<Kind::list, star<not_at<sor<End, eof>>,
                            recover<expect<"a declaration", sor<seq<declaration, expect<"'.'", full_stop>>, definition, proof>>,
                                    sor<dot, End, seq<line_start, at<not_at<keyword<"process">>, declaration_start>>>>,
                            opt<after_error, dot>>> {};

// Files.
struct model_end
    : sor<node<Kind::main_process, keyword<"process">, a_process,
               opt<mistake<seq<dot, at<eof>>, "does not follow the main process", "remove it", "">>, expect<"the end of the file", eof>>,
          node<Kind::equivalence, keyword<"equivalence">, star<any>>> {};
struct model : seq<file_start, node<Kind::list, declarations<sor<keyword<"process">, keyword<"equivalence">>>,
                                    recover<expect<"'process' and the main process", model_end>, eof>>> {};
struct library : seq<file_start, node<Kind::list, declarations<eof>>> {};

// clang-format on

using Parser = RecoveringParser<Kind, blanks>;

}  // namespace sate::proverif::reading::grammar
