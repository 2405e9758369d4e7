// Two PEGTL combinators for the grammars of SATE and of the AVISS IF: `node` records a syntax tree, and
// `expect` turns a failure into a message that says what was expected.
#pragma once

#include <algorithm>
#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>
#include <tao/pegtl/rules.hpp>

#include "frontend/limits.hpp"
#include "frontend/source.hpp"
#include "frontend/syntax/text_argument.hpp"
#include "frontend/syntax/tree.hpp"
#include "frontend/text.hpp"
#include "sate/budget.hpp"

namespace sate::syntax {

namespace peg = tao::pegtl;

template <class Kind>
struct Parsing {
  const Source& source;
  const Budget& budget;
  std::vector<Node<Kind>> nodes;
  std::size_t nesting = 0;

  std::string_view rest(const char* from) const {
    return source.text().substr(static_cast<std::size_t>(from - source.text().data()));
  }

  [[noreturn]] void fail(const char* at, std::string_view expected) const {
    if (rest(at).empty()) {
      const std::size_t last = source.text().find_last_not_of(" \t\n");
      throw InputError(source.place(last == std::string_view::npos ? 0 : last),
                       formatted("expected {}, but the file ends", expected));
    }
    const std::string_view word = Node<Kind>{.text = rest(at)}.name();
    const std::string_view found = first_characters(word.empty() ? rest(at) : word, word.empty() ? 1 : 40);
    throw InputError(source.place(found), found == "\n"
                                              ? formatted("expected {}, but the line ends", expected)
                                              : formatted("expected {}, found '{}'", expected, found));
  }
};

// A rule whose match is `Derived::run`, which gets a function to match `Rule`.
template <class Derived, class Rule>
struct around {
  using rule_t = around;
  using subs_t = peg::type_list<Rule>;

  template <peg::apply_mode A, peg::rewind_mode M, template <class...> class Action,
            template <class...> class Control, class Input, class State>
  static bool match(Input& in, State& state) {
    return Derived::run(in, state,
                        [&] { return Control<Rule>::template match<A, M, Action, Control>(in, state); });
  }
};

template <auto kind, class... Rules>
struct node : around<node<kind, Rules...>, peg::seq<Rules...>> {
  template <class Input, class State, class Match>
  static bool run(Input& in, State& state, Match inner) {
    state.budget.poll();
    const std::size_t position = state.nodes.size();
    const char* start = in.current();
    state.nodes.emplace_back();
    if (!inner()) {
      state.nodes.resize(position);
      return false;
    }
    state.nodes[position] = {
        kind, static_cast<std::uint32_t>(state.nodes.size() - position), {start, in.current()}};
    return true;
  }
};

// One level of the recursion that the nesting limit counts.
template <class... Rules>
struct nested : around<nested<Rules...>, peg::seq<Rules...>> {
  template <class Input, class State, class Match>
  static bool run(Input& in, State& state, Match inner) {
    if (++state.nesting > limits::nesting)
      limits::require(state.nesting, limits::nesting, "levels of nesting",
                      state.source.place(state.rest(in.current()).substr(0, 1)));
    const bool matched = inner();
    --state.nesting;
    return matched;
  }
};

template <class Rule, Text expected>
struct expect : around<expect<Rule, expected>, Rule> {
  template <class Input, class State, class Match>
  static bool run(Input& in, State& state, Match inner) {
    const char* start = in.current();
    if (!inner()) state.fail(start, expected.view());
    return true;
  }
};

template <class Grammar, template <class...> class Action = peg::nothing, class State>
void parse(State& state) {
  const std::string_view text = state.source.text();
  peg::memory_input<peg::tracking_mode::lazy, peg::eol::lf, const char*> in(text.data(), text.size(), "");
  peg::parse<Grammar, Action>(in, state);
}

}  // namespace sate::syntax
