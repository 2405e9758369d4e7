// The rules that our parsing expression grammars (Ford, 2004) add to those of PEGTL: tokens, tree nodes, and
// errors that say what was expected. recovery.hpp adds rules for going on after an error.
//
//   struct term;
//   struct arguments : seq<token<"(">, nested<list<term, token<",">>>, expect<"',' or ')'", token<")">>> {};
//   struct term : node<Kind::term, word, opt<arguments>> {};
//
// The rules work on a state, which is usually a Parser. A grammar that uses only `spelt`, `expect` and `emit`
// builds no tree, and its state needs only `fail` and `take`. Under a look-ahead nothing is built or
// reported.
//
// Three parts of PEGTL come close to these rules, and are not used:
// - parse_tree allocates each node by itself and yields nothing before the whole file has matched, whereas
//   files of many megabytes are read part by part here, and a recovering parse keeps its tree.
// - must_if gives a rule one message wherever it is used, whereas ')' is expected as "')'" in one place and
//   as "',' or ')'" in another.
// - limit_depth needs a special input, and throws a message of its own that names no limit.
// PEGTL's `analyze` does work on these rules, and tests/frontend/syntax runs it on every grammar.
#pragma once

#include <algorithm>
#include <string_view>
#include <tao/pegtl.hpp>

#include "frontend/characters.hpp"

namespace sate::syntax {

using namespace tao::pegtl;
using Cursor = memory_input<tracking_mode::lazy, eol::lf, const char*>;

// A string literal as the argument of a template.
template <std::size_t Size>
struct Text {
  constexpr Text(const char (&literal)[Size]) { std::copy_n(literal, Size, characters); }
  constexpr std::string_view view() const { return {characters, Size - 1}; }
  char characters[Size]{};
};

// Matches `Rules` in turn, and leaves the cursor alone if one fails.
template <apply_mode Mode, class... Rules>
bool attempt(Cursor& in, auto& state) {
  return seq<Rules..., success>::template match<Mode, rewind_mode::required, nothing, normal>(in, state);
}

// The base of a rule that matches by its own function `run`. To `analyze` it looks like `Shape` in sequence.
template <class Rule, class... Shape>
struct Custom : seq<Shape...> {
  template <apply_mode Mode, rewind_mode, template <class...> class, template <class...> class>
  static bool match(Cursor& in, auto& state) {
    return Rule::template run<Mode>(in, state);
  }
};

// Counts one level of recursion for as long as it lives.
struct Level {
  explicit Level(std::size_t& count) : levels(++count) {}
  ~Level() { --levels; }
  std::size_t& levels;
};

// Tokens.

// These characters. If they end in a letter, they must not be the start of a longer name.
template <Text Spelling>
struct spelt : Custom<spelt<Spelling>, any> {
  template <apply_mode>
  static bool run(Cursor& in, auto& /*state*/) {
    constexpr std::string_view spelling = Spelling.view();
    const std::string_view rest(in.current(), in.size());
    if (!rest.starts_with(spelling)) return false;
    if (is_letter(spelling.back()) && rest.size() > spelling.size() &&
        is_name_character(rest[spelling.size()]))
      return false;
    in.bump(spelling.size());
    return true;
  }
};

// `Rules` as one token, which takes the blanks after it.
template <class... Rules>
struct lexeme : Custom<lexeme<Rules...>, Rules...> {
  template <apply_mode Mode, class State>
  static bool run(Cursor& in, State& state) {
    if (!attempt<Mode, Rules...>(in, state)) return false;
    const char* const end = in.current();
    attempt<Mode, typename State::Blanks>(in, state);
    if (Mode == apply_mode::action) state.end_token(end, in.current());
    return true;
  }
};

// Punctuation or a keyword.
template <Text Spelling>
using token = lexeme<spelt<Spelling>>;
template <Text... Spellings>
struct any_of : sor<token<Spellings>...> {};
// A name or a numeral.
struct word : lexeme<alnum, star<identifier_other>> {};
// The blanks with which a file may open.
struct file_start : lexeme<success> {};

// What a match gives.

// A node whose children are the last `Adopted` nodes and those that `Rules` make.
template <auto Kind, std::size_t Adopted, class... Rules>
struct build : Custom<build<Kind, Adopted, Rules...>, Rules...> {
  template <apply_mode Mode>
  static bool run(Cursor& in, auto& state) {
    if constexpr (Mode == apply_mode::nothing) {
      return attempt<Mode, Rules...>(in, state);
    } else {
      const char* const begin = Adopted == 0 ? in.current() : state.stack.back().text.data();
      const std::size_t height = state.stack.size();
      const Level level(state.open_nodes);
      state.begin_node(in.current());
      const bool matched = attempt<Mode, Rules...>(in, state);
      if (matched)
        state.reduce(Kind, height - Adopted, begin);
      else
        state.stack.resize(height);
      return matched;
    }
  }
};

template <auto Kind, class... Rules>
using node = build<Kind, 0, Rules...>;
// An infix or postfix operator, whose first operand has been read.
template <auto Kind, class... Rules>
using operation = build<Kind, 1, Rules...>;

// Hands the text that `Rules` match to `state.take(Tag, text)`, for a reader that works while it parses.
template <auto Tag, class... Rules>
struct emit : Custom<emit<Tag, Rules...>, Rules...> {
  template <apply_mode Mode>
  static bool run(Cursor& in, auto& state) {
    const char* const begin = in.current();
    if (!attempt<Mode, Rules...>(in, state)) return false;
    if (Mode == apply_mode::action) state.take(Tag, std::string_view(begin, in.current()));
    return true;
  }
};

// Errors.

// `Rule`, or else a syntax error that says what was expected.
template <Text Expected, class Rule>
struct expect : Custom<expect<Expected, Rule>, Rule> {
  template <apply_mode Mode>
  static bool run(Cursor& in, auto& state) {
    if (attempt<Mode, Rule>(in, state)) return true;
    if (Mode == apply_mode::action) state.fail(in.current(), Expected.view());
    return false;
  }
};

// One level of the recursion that limits::nesting bounds, so that no input overflows the stack.
template <class... Rules>
struct nested : Custom<nested<Rules...>, Rules...> {
  template <apply_mode Mode>
  static bool run(Cursor& in, auto& state) {
    const Level level(state.nesting);
    state.check_nesting(in.current());
    return attempt<Mode, Rules...>(in, state);
  }
};

// Matches `Grammar`, which must read all of `text` or report why it cannot.
template <class Grammar>
void parse(std::string_view text, auto& state) {
  Cursor in(text.data(), text.size(), "");
  attempt<apply_mode::action, Grammar>(in, state);
}

// The tree of a whole file, for a grammar that makes one node of it.
template <class Grammar>
auto tree_of(auto parser) {
  parse<Grammar>(parser.text(), parser);
  return parser.take_tree();
}

}  // namespace sate::syntax
