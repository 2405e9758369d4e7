// The sections of Fast Downward's translator output, version 3. They hold names and numbers. The numbers are
// mostly counts of the numbers after them, which no grammar can check, so the reader goes through each
// section once more.
#pragma once

#include <cstdint>

#include "frontend/syntax/peg.hpp"

namespace sate::sas::grammar {

using namespace syntax;

// A count between sections is a section too.
enum class SectionKind : std::uint8_t {
  version,
  metric,
  count,
  variable,
  mutex_group,
  state,
  goal,
  op,
  rule
};
using enum SectionKind;

// What a text in a section is.
enum class Field : std::uint8_t { name, number, end };

// clang-format off
struct gap : star<space> {};
struct number : seq<emit<Field::number, opt<one<'-'>>, plus<digit>, at<space>>, gap> {};
struct numbers : star<number> {};
struct name : seq<emit<Field::name, plus<not_one<'\n'>>>, gap> {};
struct value : seq<not_at<TAO_PEGTL_STRING("end_variable")>, not_at<spelt<"begin_">>, name> {};

template <SectionKind Kind, Text Begin, Text End, class... Body>
struct section : emit<Kind, spelt<Begin>, plus<space>, Body..., expect<End, emit<Field::end, spelt<End>, at<space>>>, gap> {};
template <Text Expected, class Item>
struct counted : seq<expect<Expected, emit<count, number>>, star<Item>> {};

struct variable_section : section<variable, "begin_variable", "end_variable",
                                  expect<"a name", name>, rep<2, expect<"a number", number>>, star<value>> {};
struct file : seq<gap,
    expect<"begin_version", section<version, "begin_version", "end_version", numbers>>,
    expect<"begin_metric", section<metric, "begin_metric", "end_metric", numbers>>,
    counted<"the number of variables", variable_section>,
    counted<"begin_variable or the number of mutex groups", section<mutex_group, "begin_mutex_group", "end_mutex_group", numbers>>,
    expect<"begin_mutex_group or begin_state", section<state, "begin_state", "end_state", numbers>>,
    expect<"begin_goal", section<goal, "begin_goal", "end_goal", numbers>>,
    counted<"the number of operators", section<op, "begin_operator", "end_operator", expect<"a name", name>, numbers>>,
    counted<"begin_operator or the number of axioms", section<rule, "begin_rule", "end_rule", numbers>>,
    expect<"the end of the file", eof>> {};
// clang-format on

}  // namespace sate::sas::grammar
