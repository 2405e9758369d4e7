// The requests that the outline of a text answers, without any check. Each gives the result of its request.
#pragma once

#include "frontend/outline.hpp"
#include "server/document.hpp"

namespace sate::server {

// A text for the user to read, about a range.
struct Remark {
  Range range;
  std::string text;
};

class Navigation {
 public:
  // Throws InputError if the text is none that sate could read.
  Navigation(const std::string& uri, std::string_view text);
  Navigation(const Navigation&) = delete;  // the outline has views into the document

  Json definition(Position position) const;
  Json completion(Position position) const;
  // The declaration of the name at the position, and then the notes about the text around it.
  std::vector<Remark> remarks(Position position) const;
  Json semantic_tokens() const;
  static Json token_legend();

 private:
  // If the position is between two tokens, a word goes before a sign.
  const Outline::Token* token_at(Position position) const;
  const Outline::Name* declared_name(const Outline::Token* token) const;

  std::string uri_;
  Document document_;
  Outline outline_;
  std::vector<Outline::Token> tokens_;
};

}  // namespace sate::server
