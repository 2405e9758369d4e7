// The syntax of the AVISS IF, as its translator wrote it from 2001 on.
#pragma once

#include <cstdint>

#include "frontend/syntax/peg.hpp"

namespace sate::aviss::grammar {

using namespace syntax;

enum class Part : std::uint8_t { option, label, category, left, right, term, prime };
// What a file is a list of.
enum class Item : std::uint8_t { option, rule };

// clang-format off
struct blanks : star<sor<space, seq<two<'#'>, until<eolf>>>> {};
struct name : lexeme<plus<identifier_other>> {};

struct term;
struct arguments : seq<token<"(">, nested<list<expect<"a term", term>, token<",">>>, expect<"',' or ')'", token<")">>> {};
struct term : node<Part::term, name, opt<arguments>, star<node<Part::prime, token<"'">>>> {};
struct facts : list<expect<"a fact", term>, token<".">> {};

template <Text Word> struct key : seq<token<Word>, token<"=">> {};
struct option_name : node<Part::option, expect<"'typed' or 'untyped'", any_of<"typed", "untyped">>> {};
struct option : sor<seq<token<"#">, key<"option">, option_name>,
                    seq<token<"(">, option_name, expect<"')'", token<")">>>> {};

struct label : seq<opt<key<"lb">>,
                   expect<"the label of the rule", node<Part::label, lexeme<plus<not_one<',', ' ', '\t', '\n'>>>>>,
                   expect<"', type=' after the label", token<",">>> {};
struct header : seq<token<"#">, sor<at<key<"type">>, label>, expect<"'type='", key<"type">>,
                    expect<"the category of the rule", node<Part::category, name>>> {};
struct rule : seq<header, node<Part::left, facts>, opt<token<"=>">, node<Part::right, sor<at<one<'#'>>, eof, facts>>>> {};

struct item : sor<emit<Item::option, option>, emit<Item::rule, rule>> {};
struct file : seq<file_start, until<eof, expect<"'.', '=>' or a header such as '# lb=Step_1, type=Protocol_Rules'", item>>> {};
// clang-format on

}  // namespace sate::aviss::grammar
