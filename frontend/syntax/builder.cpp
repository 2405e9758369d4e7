#include "frontend/syntax/builder.hpp"

#include <algorithm>
#include <iterator>

#include "frontend/limits.hpp"
#include "sate/format.hpp"

namespace sate::avispa {
namespace {

constexpr std::size_t node_limit = 10 * limits::items;

bool is_operator_character(char c) {
  return std::string_view("/\\=|<>-:!&").find(c) != std::string_view::npos;
}

}  // namespace

Builder::Builder(Findings& findings, Budget& budget, Advisor advisor)
    : findings_(findings),
      budget_(budget),
      advisor_(advisor),
      text_(findings.source().text()),
      token_end_(text_.data()) {}

const char* Builder::skip_blanks(const char* at) const {
  const char* const end = text_.data() + text_.size();
  while (at != end) {
    if (*at == '%')
      at = std::find(at, end, '\n');
    else if (*at == ' ' || (*at >= '\t' && *at <= '\r'))
      ++at;
    else
      break;
  }
  return at;
}

std::string_view Builder::token_at(const char* at) const {
  const std::string_view rest = text_.substr(at - text_.data());
  if (rest.empty()) return rest;
  const auto continues = [&](char c) {
    return is_name_character(rest[0]) ? is_name_character(c) : continues_character(c);
  };
  return {rest.begin(), std::find_if_not(rest.begin() + 1, rest.end(), continues)};
}

bool Builder::starts_line(const char* at) const {
  while (at != text_.data() && (at[-1] == ' ' || at[-1] == '\t')) --at;
  return at == text_.data() || at[-1] == '\n';
}

void Builder::enter(const char* at) {
  // A level of brackets opens a node or two.
  if (++nesting_ > 3 * limits::nesting)
    findings_.require(nesting_, limits::nesting, "levels of nesting", token_at(at));
}

void Builder::reduce(Kind kind, std::size_t height, const char* begin) {
  budget_.poll();
  Node node{.kind = kind, .text = {begin, std::max(begin, token_end_)}};
  const auto first = stack_.begin() + static_cast<std::ptrdiff_t>(height);
  node.children.assign(std::make_move_iterator(first), std::make_move_iterator(stack_.end()));
  for (const Node& child : node.children) node.depth = std::max(node.depth, child.depth + 1);
  findings_.require(node.depth, limits::nesting, "levels of nesting", node.text);
  findings_.require(++nodes_, node_limit, "names and operators", node.text);
  stack_.resize(height);
  stack_.push_back(std::move(node));
}

void Builder::fail(const char* at, std::string_view expected, const char* opener) {
  if (at == resumed_) throw SyntaxError{at};
  const auto offset = static_cast<std::size_t>(at - text_.data());
  const std::string_view rest = text_.substr(offset);
  std::string_view found = token_at(at);
  if (!rest.empty() && is_operator_character(rest[0]))
    found = {rest.begin(), std::find_if_not(rest.begin(), rest.end(), is_operator_character)};
  const std::string_view before = text_.substr(0, std::min(at, token_end_) - text_.data());
  std::string hint = advisor_(before, rest);
  if (hint.empty() && opener != nullptr) {
    const Place open = findings_.place({opener, 1});
    hint = formatted("the '{}' at line {}, column {} is still open", *opener, open.line, open.column);
  }
  const std::string_view last = before.substr(before.size() - std::min<std::size_t>(1, before.size()));
  if (found.empty())
    findings_.syntax_error(last, formatted("expected {}, but the file ends here", expected), hint);
  else if (opener != nullptr && starts_line(at))
    findings_.syntax_error(last, formatted("expected {} at the end of this line", expected), hint);
  else
    findings_.syntax_error(found, formatted("expected {}, found '{}'", expected, excerpt(found)), hint);
  throw SyntaxError{at};
}

void Builder::slip(const char* begin, std::string_view message, std::string_view hint) {
  const std::string_view wrong(begin, std::max(begin, token_end_));
  findings_.error(wrong, formatted("'{}' {}", excerpt(wrong), message), std::string(hint));
}

void Builder::omission(std::string_view message, std::string_view hint) {
  if (skip_blanks(token_end_) != resumed_)
    findings_.syntax_error({token_end_, token_end_}, std::string(message), std::string(hint));
}

}  // namespace sate::avispa
