// PEGTL rules from which the grammars of HLPSL and IF are written: tokens, tree building, and recovery from
// syntax errors. Every token takes the blanks after it. Under a look-ahead nothing is built or reported.
#pragma once

#include <algorithm>
#include <string_view>
#include <tao/pegtl.hpp>

#include "frontend/syntax/builder.hpp"
#include "frontend/syntax/text_argument.hpp"

namespace sate::avispa::peg {

using tao::pegtl::apply_mode;
using tao::pegtl::at;
using tao::pegtl::eof;
using tao::pegtl::not_at;
using tao::pegtl::one;
using tao::pegtl::opt;
using tao::pegtl::plus;
using tao::pegtl::seq;
using tao::pegtl::sor;
using tao::pegtl::star;
using tao::pegtl::success;
using Input = tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy, tao::pegtl::eol::lf, const char*>;

// Matches `Rule`, and leaves the input alone if that fails.
template <class Rule, apply_mode Mode>
bool attempt(Input& in, Builder& builder) {
  return Rule::template match<Mode, tao::pegtl::rewind_mode::required, tao::pegtl::nothing,
                              tao::pegtl::normal>(in, builder);
}

// Makes a PEGTL rule of a struct that has `template <apply_mode> static bool run(Input&, Builder&)`.
template <class Rule>
struct Custom {
  template <apply_mode Mode, tao::pegtl::rewind_mode, template <class...> class, template <class...> class>
  static bool match(Input& in, Builder& builder) {
    return Rule::template run<Mode>(in, builder);
  }
};

inline void advance_to(Input& in, const char* to) { in.bump(static_cast<std::size_t>(to - in.current())); }

inline bool take_token(Input& in, Builder& builder, std::size_t length, apply_mode mode) {
  if (mode == apply_mode::action) builder.end_token(in.current() + length);
  advance_to(in, builder.skip_blanks(in.current() + length));
  return true;
}

// Punctuation, or a whole word.
template <Text Spelling>
struct token : Custom<token<Spelling>> {
  template <apply_mode Mode>
  static bool run(Input& in, Builder& builder) {
    constexpr std::string_view spelling = Spelling.view();
    const std::string_view rest(in.current(), in.size());
    if (!rest.starts_with(spelling)) return false;
    if (is_letter(spelling.back()) && rest.size() > spelling.size() &&
        is_name_character(rest[spelling.size()]))
      return false;
    return take_token(in, builder, spelling.size(), Mode);
  }
};

template <Text... Spellings>
struct any_of : sor<token<Spellings>...> {};

// A name or a numeral.
struct word : Custom<word> {
  template <apply_mode Mode>
  static bool run(Input& in, Builder& builder) {
    if (in.empty() || !(is_letter(in.peek_char()) || is_digit(in.peek_char()))) return false;
    return take_token(in, builder, builder.token_at(in.current()).size(), Mode);
  }
};

struct any_token : Custom<any_token> {
  template <apply_mode Mode>
  static bool run(Input& in, Builder& builder) {
    return !in.empty() && take_token(in, builder, builder.token_at(in.current()).size(), Mode);
  }
};

struct line_start : Custom<line_start> {
  template <apply_mode>
  static bool run(Input& in, Builder& builder) {
    return builder.starts_line(in.current());
  }
};

// A node whose children are the last `Adopted` nodes and those that `Rules` make.
template <Kind NodeKind, std::size_t Adopted, class... Rules>
struct build : Custom<build<NodeKind, Adopted, Rules...>> {
  template <apply_mode Mode>
  static bool run(Input& in, Builder& builder) {
    if constexpr (Mode == apply_mode::nothing) {
      return attempt<seq<Rules..., success>, Mode>(in, builder);
    } else {
      const char* const begin = Adopted == 0 ? in.current() : builder.top().text.data();
      const std::size_t height = builder.height();
      builder.enter(in.current());
      const Level level{builder};
      const bool matched = attempt<seq<Rules..., success>, Mode>(in, builder);
      if (matched)
        builder.reduce(NodeKind, height - Adopted, begin);
      else
        builder.drop_to(height);
      return matched;
    }
  }

  struct Level {
    Builder& builder;
    ~Level() { builder.leave(); }
  };
};

template <Kind NodeKind, class... Rules>
using node = build<NodeKind, 0, Rules...>;

// An infix or postfix operator: its first operand has been read.
template <Kind NodeKind, class... Rules>
using operation = build<NodeKind, 1, Rules...>;

// `Rule`, or a syntax error.
template <Text Expected, class Rule>
struct expect : Custom<expect<Expected, Rule>> {
  template <apply_mode Mode>
  static bool run(Input& in, Builder& builder) {
    if (attempt<seq<Rule, success>, Mode>(in, builder)) return true;
    if (Mode == apply_mode::action) builder.fail(in.current(), Expected.view());
    return false;
  }
};

// `Rule` between brackets. An error about the closing one names the opening one.
template <Text Open, class Rule, Text Close, Text Expected>
struct bracketed : Custom<bracketed<Open, Rule, Close, Expected>> {
  template <apply_mode Mode>
  static bool run(Input& in, Builder& builder) {
    static_assert(Mode == apply_mode::action, "a look-ahead into brackets would have no limit on its depth");
    const char* const opener = in.current();
    if (!attempt<seq<token<Open>, Rule>, Mode>(in, builder)) return false;
    if (!attempt<token<Close>, Mode>(in, builder)) builder.fail(in.current(), Expected.view(), opener);
    return true;
  }
};

// A wrong spelling: it is reported, and parsing goes on.
template <class Rule, Text Message, Text Hint>
struct slip : Custom<slip<Rule, Message, Hint>> {
  template <apply_mode Mode>
  static bool run(Input& in, Builder& builder) {
    const char* const begin = in.current();
    if (!attempt<seq<Rule, success>, Mode>(in, builder)) return false;
    if (Mode == apply_mode::action) builder.slip(begin, Message.view(), Hint.view());
    return true;
  }
};

// Something left out before `Next`: it is reported, and parsing goes on.
template <class Next, Text Message, Text Hint>
struct omission : Custom<omission<Next, Message, Hint>> {
  template <apply_mode Mode>
  static bool run(Input& in, Builder& builder) {
    if (!attempt<at<Next>, Mode>(in, builder)) return false;
    if (Mode == apply_mode::action) builder.omission(Message.view(), Hint.view());
    return true;
  }
};

// `Rule`; after a syntax error in it, an error node for the text up to `Resume`. A loop around this rule
// must stop at `Resume` unless `Rule` takes a token there.
template <class Rule, class Resume>
struct recover : Custom<recover<Rule, Resume>> {
  template <apply_mode Mode>
  static bool run(Input& in, Builder& builder) {
    const char* const begin = in.current();
    const std::size_t height = builder.height();
    try {
      return attempt<seq<Rule, success>, Mode>(in, builder);
    } catch (const SyntaxError& error) {
      advance_to(in, error.at);
    }
    attempt<star<not_at<Resume>, any_token>, Mode>(in, builder);
    builder.resume_at(in.current());
    builder.drop_to(height);
    builder.reduce(Kind::error, height, begin);
    return true;
  }
};

// The tree of a whole file. `Grammar` makes one node and recovers from every syntax error.
template <class Grammar>
Node parse_with(Findings& findings, Budget& budget, Builder::Advisor advisor) {
  const std::string_view text = findings.source().text();
  Builder builder(findings, budget, advisor);
  Input in(builder.skip_blanks(text.data()), text.data() + text.size(), "");
  tao::pegtl::parse<Grammar>(in, builder);
  return std::move(builder.top());
}

}  // namespace sate::avispa::peg
