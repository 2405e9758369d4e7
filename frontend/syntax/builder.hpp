// The state of a parse: the nodes made so far, and how a syntax error is worded. The rules of peg.hpp
// drive it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/diagnostic_log.hpp"
#include "frontend/protocol/tree.hpp"
#include "sate/budget.hpp"

namespace sate::avispa {

// Unwinds the parser to the nearest rule that can recover.
struct SyntaxError {
  const char* at = nullptr;
};

class Builder {
 public:
  // A likely fix for a syntax error, from the text before and after its place; or nothing.
  using Advisor = std::string (*)(std::string_view before, std::string_view after);

  Builder(Findings& findings, Budget& budget, Advisor advisor);

  // The end of the blanks and comments that start at `at`.
  const char* skip_blanks(const char* at) const;
  // The word or character at `at`.
  std::string_view token_at(const char* at) const;
  bool starts_line(const char* at) const;
  void end_token(const char* end) { token_end_ = end; }

  std::size_t height() const { return stack_.size(); }
  void enter(const char* at);
  void leave() { --nesting_; }
  // Makes the nodes above `height` the children of a new node, whose text runs from `begin` to the last
  // token.
  void reduce(Kind kind, std::size_t height, const char* begin);
  void drop_to(std::size_t height) { stack_.resize(height); }
  Node& top() { return stack_.back(); }

  // `opener` is the bracket that is still open, if that is what is expected.
  [[noreturn]] void fail(const char* at, std::string_view expected, const char* opener = nullptr);
  // An error after which parsing goes on as if the text were right.
  void slip(const char* begin, std::string_view message, std::string_view hint);
  // The same for something that should have followed the last token.
  void omission(std::string_view message, std::string_view hint);
  // Errors at `at` are consequences of the one that was just reported.
  void resume_at(const char* at) { resumed_ = at; }

 private:
  Findings& findings_;
  Budget& budget_;
  Advisor advisor_;
  std::string_view text_;
  std::vector<Node> stack_;
  std::size_t nesting_ = 0;
  std::size_t nodes_ = 0;
  const char* token_end_;
  const char* resumed_ = nullptr;
};

}  // namespace sate::avispa
