// The state of a parse that builds a tree and stops at the first syntax error. The rules of peg.hpp drive it.
//
// Nodes are made bottom-up, as in a shift-reduce parser: finished nodes wait on a stack until the rule around
// them has matched, and then become the children of its node.
#pragma once

#include <vector>

#include "frontend/limits.hpp"
#include "frontend/source.hpp"
#include "frontend/syntax/tree.hpp"
#include "sate/budget.hpp"

namespace sate::syntax {

// `BlanksRule` matches the white space and comments that may follow a token.
template <class Kind, class BlanksRule>
class Parser {
 public:
  using Blanks = BlanksRule;

  Parser(const Source& source, const Budget& budget) : source_(source), budget_(budget) {}

  std::string_view text() const { return source_.text(); }

  // A token has been read up to `end`, and the next one starts at `next`.
  void end_token(const char* end, const char* next) {
    token_end_ = end;
    next_token_ = next;
  }

  // A rule that makes a node is about to be tried at this place.
  void begin_node(const char* /*at*/) const { budget_.poll(); }
  // Makes the nodes above `height` the children of a new one, whose text runs from `begin` to the last token.
  void reduce(Kind kind, std::size_t height, const char* begin) {
    Node<Kind> node{.kind = kind, .text = text_since(begin)};
    if (const auto waiting = std::span(stack).subspan(height); !waiting.empty()) {
      auto* const kept = std::pmr::polymorphic_allocator<Node<Kind>>(memory_.get()).allocate(waiting.size());
      node.children = {kept, std::uninitialized_copy(waiting.begin(), waiting.end(), kept)};
      for (const Node<Kind>& child : waiting) node.depth = std::max(node.depth, child.depth + 1);
      stack.resize(height);
    }
    stack.push_back(node);
  }
  // The tree of the last node. This ends the parse.
  Tree<Kind> take_tree() { return {stack.back(), std::move(memory_)}; }
  // Frees all nodes, for a reader that is done with each part of a file before it parses the next.
  void forget_nodes() {
    stack.clear();
    memory_->release();
  }

  void check_nesting(const char* at) const {
    if (nesting > limits::nesting)
      limits::require(nesting, limits::nesting, "levels of nesting", source_.place(std::string_view(at, 1)));
  }

  [[noreturn]] void fail(const char* at, std::string_view expected) const {
    const std::string_view rest = text_from(at);
    if (rest.empty()) {
      const std::size_t last = text().find_last_not_of(" \t\n");
      throw InputError(source_.place(last == std::string_view::npos ? 0 : last),
                       formatted("expected {}, but the file ends", expected));
    }
    const std::string_view name = leading_name(rest);
    const std::string_view found = name.empty() ? first_characters(rest, 1) : first_characters(name, 40);
    throw InputError(source_.place(found), found == "\n"
                                               ? formatted("expected {}, but the line ends", expected)
                                               : formatted("expected {}, found '{}'", expected, found));
  }

  std::vector<Node<Kind>> stack;  // the nodes that have no parent yet
  std::size_t open_nodes = 0;     // the `node` rules that are being matched
  std::size_t nesting = 0;        // the `nested` rules that are being matched

 protected:
  std::string_view text_from(const char* at) const { return text().substr(at - text().data()); }
  std::string_view text_since(const char* begin) const { return {begin, std::max(begin, token_end_)}; }

  const Source& source_;
  const char* token_end_ = text().data();
  const char* next_token_ = token_end_;

 private:
  const Budget& budget_;
  std::unique_ptr<std::pmr::monotonic_buffer_resource> memory_ =
      std::make_unique<std::pmr::monotonic_buffer_resource>();
};

}  // namespace sate::syntax
