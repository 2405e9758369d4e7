// The syntax of DIMSPEC: sections in the DIMACS format, each with a letter in place of the 'p' of its header.
#pragma once

#include <cstdint>

#include "frontend/syntax/peg.hpp"

namespace sate::dimspec::grammar {

using namespace syntax;

// A stray line is one that fits nowhere.
enum class Token : std::uint8_t { letter, count, literal, stray };

struct comment : seq<one<'c'>, not_at<string<'n', 'f'>>, until<eolf>> {};
struct gap : star<sor<space, comment>> {};
struct count : emit<Token::count, plus<digit>, at<space>> {};
struct letter : emit<Token::letter, one<'i', 'u', 'g', 't'>> {};
struct header : seq<letter, plus<blank>, spelt<"cnf">, plus<blank>, count, plus<blank>, count> {};
struct literal : emit<Token::literal, opt<one<'-'>>, plus<digit>, at<space>> {};
struct section : seq<at<header>, header, gap, star<literal, gap>> {};
struct file : seq<gap, star<section>, sor<eof, emit<Token::stray, plus<not_one<'\n'>>>>> {};

}  // namespace sate::dimspec::grammar
