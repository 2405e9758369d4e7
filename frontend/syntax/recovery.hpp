// Parsing that goes on after a syntax error, so that one run reports many. `mistake` and `omission` are error
// productions, which describe a common mistake and read on as if the text were right. `recover` is panic
// mode, which skips to a token where parsing can resume.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/diagnostic_log.hpp"
#include "frontend/syntax/hints.hpp"
#include "frontend/syntax/parser.hpp"
#include "frontend/syntax/peg.hpp"

namespace sate::syntax {

// Unwinds the parser to the nearest `recover`.
struct SyntaxError {
  const char* at = nullptr;
};

// A likely fix for a syntax error, from the text before and after its place; or nothing.
using HintSource = Hint (*)(std::string_view before, std::string_view after);

// The state for a grammar that recovers. `Kind` needs the value `error`, for the text that was skipped. The
// depth of the tree is limited, so the grammar needs no `nested`. A level of a term takes up `NodesPerLevel`
// levels of the tree.
template <class Kind, class Blanks, std::size_t NodesPerLevel = 1>
class RecoveringParser : public Parser<Kind, Blanks> {
 public:
  RecoveringParser(DiagnosticLog& log, const Budget& budget, HintSource hint_for = nullptr)
      : Parser<Kind, Blanks>(log.source(), budget), log_(log), hint_for_(hint_for) {}

  void begin_node(const char* at) {
    Parser<Kind, Blanks>::begin_node(at);
    // A level of brackets opens a node or two.
    if (this->open_nodes > 3 * limits::nesting)
      log_.require(this->open_nodes, limits::nesting, "levels of nesting", token_at(at));
  }

  void reduce(Kind kind, std::size_t height, const char* begin) {
    Parser<Kind, Blanks>::reduce(kind, height, begin);
    const Node<Kind>& node = this->stack.back();
    log_.require(node.depth / NodesPerLevel, limits::nesting, "levels of nesting", node.text);
    log_.require(++nodes_, 10 * limits::items, "names and operators", node.text);
  }

  // Makes an error node of the text from `begin`, in place of the nodes above `height`. An error at `next`,
  // where parsing resumes, is taken for a consequence of the one that was just reported.
  void resume(std::size_t height, const char* begin, const char* next) {
    resumed_ = next;
    this->stack.resize(height);
    reduce(Kind::error, height, begin);
  }

  bool starts_line(const char* at) const {
    const char* const first = this->text().data();
    while (at != first && (at[-1] == ' ' || at[-1] == '\t')) --at;
    return at == first || at[-1] == '\n';
  }

  [[noreturn]] void fail(const char* at, std::string_view expected, bool expects_closer = false) {
    if (at == resumed_) throw SyntaxError{at};
    const std::string_view before(this->text().data(), std::min(at, this->token_end_));
    const std::string_view rest = this->text_from(at);
    Hint hint = hint_for_ != nullptr ? hint_for_(before, rest) : Hint();
    if (hint.empty() && !rest.empty() && static_cast<unsigned char>(rest[0]) >= 0x80)
      hint = "only a comment can have this character: a name is written in ASCII letters and digits";
    if (hint.empty() && !open_brackets.empty()) hint = hint_on_open_brackets();
    const std::string_view last = before.substr(before.size() - std::min<std::size_t>(1, before.size()));
    const std::string_view signs = rest.substr(0, rest.find_first_not_of("/\\=|<>-:!&"));
    const std::string_view found = signs.empty() ? token_at(at) : signs;
    if (found.empty())
      log_.syntax_error(last, formatted("expected {}, but the file ends here", expected), hint);
    else if (expects_closer && starts_line(at))
      log_.syntax_error(last, formatted("expected {} at the end of this line", expected), hint);
    else
      log_.syntax_error(found, formatted("expected {}, found '{}'", expected, excerpt(found)), hint);
    throw SyntaxError{at};
  }

  // `right` is what belongs in the place of the mistake, if that is certain.
  void report_mistake(const char* begin, std::string_view message, std::string_view hint,
                      std::optional<std::string_view> right = {}) {
    const std::string_view wrong = this->text_since(begin);
    Complaint complaint = about("'{}' {}", excerpt(wrong), message);
    complaint.subject = leading_name(wrong);  // a list of repeats has no room for more
    log_.error(wrong, complaint, {hint, {std::string(wrong), std::string(right.value_or(wrong))}});
  }

  void report_omission(std::string_view message, std::string_view hint, std::string_view missing = {}) {
    if (this->next_token_ != resumed_)
      log_.syntax_error(this->text_since(this->token_end_), message, {hint, {"", std::string(missing)}});
  }

  std::vector<const char*> open_brackets;  // of the `bracketed` rules that are being matched

 private:
  // The brace that ends a block may seem to close an inner bracket, so the outermost one is tried too.
  std::string hint_on_open_brackets() const {
    for (const char* const opener : {open_brackets.back(), open_brackets.front()}) {
      if (!is_never_closed(this->text_from(opener))) continue;
      const std::string_view before(this->text().data(), opener);
      const std::string_view head = before.substr(before.find_last_of(" \t\n,;:.(){}|") + 1);
      const Place open = log_.place({opener, 1});
      return formatted(
          "the '{}' at line {}, column {} is still open{}", *opener, open.line, open.column,
          head.empty() || *opener != '(' ? "" : formatted(", so {} is not closed", excerpt(head)));
    }
    return {};
  }

  // The word or the character at `at`.
  std::string_view token_at(const char* at) const {
    const std::string_view rest = this->text_from(at);
    return !rest.empty() && is_name_character(rest[0]) ? leading_name(rest) : first_characters(rest, 1);
  }

  DiagnosticLog& log_;
  HintSource hint_for_;
  std::size_t nodes_ = 0;
  const char* resumed_ = nullptr;
};

// A word, or else one character of UTF-8.
struct any_token : lexeme<sor<plus<identifier_other>, seq<any, star<range<'\x80', '\xBF'>>>>> {};

// Matches nothing, before the first token of a line.
struct line_start : Custom<line_start, success> {
  template <apply_mode>
  static bool run(Cursor& in, auto& state) {
    return state.starts_line(in.current());
  }
};

// `Rule` between brackets. An error in there names the opening one, if nothing closes it.
template <Text Open, class Rule, Text Close, Text Expected>
struct bracketed : Custom<bracketed<Open, Rule, Close, Expected>, token<Open>, Rule, token<Close>> {
  template <apply_mode Mode>
  static bool run(Cursor& in, auto& state) {
    static_assert(Mode == apply_mode::action, "a look-ahead into brackets would have no limit on its depth");
    state.open_brackets.push_back(in.current());
    const bool matched = attempt<Mode, token<Open>, Rule>(in, state);
    if (matched && !attempt<Mode, token<Close>>(in, state)) state.fail(in.current(), Expected.view(), true);
    state.open_brackets.pop_back();
    return matched;
  }
};

// A wrong spelling: it is reported, and parsing goes on. If just one spelling can be meant, `Right` is that.
template <class Rule, Text Message, Text Advice, Text... Right>
struct mistake : Custom<mistake<Rule, Message, Advice, Right...>, Rule> {
  template <apply_mode Mode>
  static bool run(Cursor& in, auto& state) {
    const char* const begin = in.current();
    if (!attempt<Mode, Rule>(in, state)) return false;
    if (Mode == apply_mode::action)
      state.report_mistake(begin, Message.view(), Advice.view(), Right.view()...);
    return true;
  }
};

// Something left out before `Next`: it is reported, and parsing goes on. If it is certain what belongs
// right after the last token, `Missing` is that.
template <class Next, Text Message, Text Advice, Text... Missing>
struct omission : Custom<omission<Next, Message, Advice, Missing...>, at<Next>> {
  template <apply_mode Mode>
  static bool run(Cursor& in, auto& state) {
    if (!attempt<Mode, at<Next>>(in, state)) return false;
    if (Mode == apply_mode::action) state.report_omission(Message.view(), Advice.view(), Missing.view()...);
    return true;
  }
};

// `Rule`; after a syntax error in it, an error node for the text up to `Resume`. A loop around this rule
// must stop at `Resume` unless `Rule` takes a token there, which `analyze` cannot check.
template <class Rule, class Resume>
struct recover : Custom<recover<Rule, Resume>, Rule> {
  template <apply_mode Mode>
  static bool run(Cursor& in, auto& state) {
    const char* const begin = in.current();
    const std::size_t height = state.stack.size();
    const std::size_t brackets = state.open_brackets.size();
    try {
      return attempt<Mode, Rule>(in, state);
    } catch (const SyntaxError& error) {
      in.bump(static_cast<std::size_t>(error.at - in.current()));
      state.open_brackets.resize(brackets);
    }
    attempt<Mode, star<not_at<Resume>, any_token>>(in, state);
    state.resume(height, begin, in.current());
    return true;
  }
};

}  // namespace sate::syntax
