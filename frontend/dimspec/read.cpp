#include "frontend/dimspec/read.hpp"

#include <charconv>
#include <optional>

#include "frontend/dimspec/grammar.hpp"
#include "frontend/limits.hpp"

namespace sate {
namespace dimspec {
namespace {

class Reader {
 public:
  Reader(const Source& source, const Budget& budget) : source_(source), budget_(budget) {}

  void take(grammar::Token token, std::string_view text) {
    switch (token) {
      case grammar::Token::letter: return letter(text);
      case grammar::Token::count: return count(text);
      case grammar::Token::literal: return literal(text);
      case grammar::Token::stray: stray(text);
    }
  }

  TransitionSystem finish() && {
    if (seen_.empty()) throw InputError({}, "there is no 'i cnf', 'u cnf', 'g cnf' or 't cnf' section");
    close_section();
    return std::move(system_);
  }

 private:
  void letter(std::string_view text) {
    close_section();
    if (seen_.find(text) != std::string::npos)
      throw InputError(source_.place(text), formatted("this is the second '{} cnf' section", text));
    seen_ += text;
    variables_.reset();
  }

  void count(std::string_view text) {
    const std::size_t value = magnitude(text);
    limits::require(value, limits::count, variables_ ? "clauses" : "variables", source_.place(text));
    if (variables_) {
      announced_ = value;
      announced_at_ = source_.place(text);
    } else {
      variables_ = value;
      settle_width(static_cast<int>(value), source_.place(text));
    }
  }

  void literal(std::string_view text) {
    budget_.poll();
    const bool negative = text.front() == '-';
    const std::size_t variable = magnitude(text.substr(negative ? 1 : 0));
    if (variable > *variables_)
      throw InputError(source_.place(text), formatted("this section has only {} variables", *variables_));
    last_literal_ = text;
    if (variable != 0) return clause_.push_back({static_cast<int>(variable) * (negative ? -1 : 1)});
    section().add_clause(clause_);
    clause_.clear();
  }

  [[noreturn]] void stray(std::string_view line) const {
    const std::string_view header = "a header such as 'i cnf VARIABLES CLAUSES'";
    throw InputError(source_.place(line.substr(0, line.find_first_of(" \t"))),
                     formatted("expected {}{}", seen_.empty() ? "" : "a literal or ", header),
                     "the sections are i (initial), u (universal), g (goal) and t (transition)");
  }

  // Saturates, so that a limit refuses it.
  static std::size_t magnitude(std::string_view digits) {
    std::size_t value = ~std::size_t{0};
    std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return value;
  }

  Cnf& section() {
    switch (seen_.back()) {
      case 'i': return system_.initial;
      case 'u': return system_.universal;
      case 'g': return system_.goal;
      default: return system_.transition;
    }
  }

  void settle_width(int variables, Place place) {
    const int states = seen_.back() == 't' ? 2 : 1;
    if (seen_.size() == 1) system_.width = (variables + states - 1) / states;
    if (variables != states * system_.width)
      throw InputError(place, formatted("expected {} variables", states * system_.width),
                       "i, u and g have the variables of one state, and t those of two");
  }

  void close_section() {
    if (!clause_.empty()) throw InputError(source_.place(last_literal_), "this clause does not end with 0");
    if (!seen_.empty() && section().size() != announced_)
      system_.warnings.push_back(
          {.place = announced_at_,
           .message = formatted("{} clauses are announced, but {} follow", announced_, section().size()),
           .code = "clause-count"});
  }

  const Source& source_;
  const Budget& budget_;
  std::string seen_;  // the letters of the sections so far
  std::optional<std::size_t> variables_;
  std::size_t announced_ = 0;
  Place announced_at_;
  std::vector<Lit> clause_;
  std::string_view last_literal_;
  TransitionSystem system_;
};

}  // namespace
}  // namespace dimspec

TransitionSystem read_dimspec(const Source& source, Budget& budget) {
  dimspec::Reader reader(source, budget);
  syntax::parse<dimspec::grammar::file>(source.text(), reader);
  return std::move(reader).finish();
}

void outline_dimspec(const Source& /*source*/, Budget& /*budget*/, Outline& outline) {
  outline.line_comments = {"c ", "c\t", "c\n"};
  outline.predefine(Outline::Kind::keyword, words_of("i u g t cnf"));
}

}  // namespace sate
